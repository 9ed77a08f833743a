#! python 3
# Needs the panelzone wheel in Rhino's Python. Written by make_components.py.
# ruff: noqa
# mypy: ignore-errors
# fmt: off
import Grasshopper, Rhino, System
import panelzone_gh


class Fix(Grasshopper.Kernel.GH_ScriptInstance):
    def RunScript(self, model, settings, forces: System.Collections.Generic.List[object], select: System.Collections.Generic.List[str], ignore: System.Collections.Generic.List[str], rebar, rules: System.Collections.Generic.List[str]):
        return panelzone_gh.run("Fix", ghenv.Component, locals(), outputs=["fixed", "report", "changes", "left", "weight", "column", "beam", "beam_y", "plates", "details", "schedule", "summary"])
