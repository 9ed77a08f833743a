#! python 3
# Needs the panelzone wheel in Rhino's Python. Written by make_components.py.
# ruff: noqa
# mypy: ignore-errors
# fmt: off
import Grasshopper, Rhino, System
import panelzone_gh


class Haunch(Grasshopper.Kernel.GH_ScriptInstance):
    def RunScript(self, depth, length, grade: str, units: str):
        return panelzone_gh.run("Haunch", ghenv.Component, locals(), outputs=["haunch"])
