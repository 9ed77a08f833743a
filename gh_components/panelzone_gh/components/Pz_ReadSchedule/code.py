#! python 3
# Needs the panelzone wheel in Rhino's Python. Written by make_components.py.
# ruff: noqa
# mypy: ignore-errors
# fmt: off
import Grasshopper, Rhino, System
import panelzone_gh


class ReadSchedule(Grasshopper.Kernel.GH_ScriptInstance):
    def RunScript(self, paths: System.Collections.Generic.List[str]):
        return panelzone_gh.run("Read Schedule", ghenv.Component, locals(), outputs=["rebar", "marks", "storeys", "notices"])
