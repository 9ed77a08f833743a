#! python 3
# Needs the panelzone wheel in Rhino's Python. Written by make_components.py.
# ruff: noqa
# mypy: ignore-errors
# fmt: off
import Grasshopper, Rhino, System
import panelzone_gh


class SidePlates(Grasshopper.Kernel.GH_ScriptInstance):
    def RunScript(self, width, length, taper, grade: str, units: str):
        return panelzone_gh.run("Side Plates", ghenv.Component, locals(), outputs=["side_plates"])
