#! python 3
# Needs the panelzone wheel in Rhino's Python. Written by make_components.py.
# ruff: noqa
# mypy: ignore-errors
# fmt: off
import Grasshopper, Rhino, System
import panelzone_gh


class Check(Grasshopper.Kernel.GH_ScriptInstance):
    def RunScript(self, model, settings, forces: System.Collections.Generic.List[object], select: System.Collections.Generic.List[str], ignore: System.Collections.Generic.List[str], strict: bool, rebar, rules: System.Collections.Generic.List[str]):
        return panelzone_gh.run("Check", ghenv.Component, locals(), outputs=["report", "verdict", "ratio", "summary", "notices"])
