#! python 3
# Needs the panelzone wheel in Rhino's Python. Written by make_components.py.
# ruff: noqa
# mypy: ignore-errors
# fmt: off
import Grasshopper, Rhino, System
import panelzone_gh


class ReadForces(Grasshopper.Kernel.GH_ScriptInstance):
    def RunScript(self, paths: System.Collections.Generic.List[str], analysis: str, table_units: str):
        return panelzone_gh.run("Read Forces", ghenv.Component, locals(), outputs=["forces", "members", "cases"])
