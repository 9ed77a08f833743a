#! python 3
# Needs the panelzone wheel in Rhino's Python. Written by make_components.py.
# ruff: noqa
# mypy: ignore-errors
# fmt: off
import Grasshopper, Rhino, System
import panelzone_gh


class CoverPlates(Grasshopper.Kernel.GH_ScriptInstance):
    def RunScript(self, thickness, length, width, grade: str, units: str):
        return panelzone_gh.run("Cover Plates", ghenv.Component, locals(), outputs=["cover_plates"])
