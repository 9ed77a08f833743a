#! python 3
# Needs the panelzone wheel in Rhino's Python. Written by make_components.py.
# ruff: noqa
# mypy: ignore-errors
# fmt: off
import Grasshopper, Rhino, System
import panelzone_gh


class FlangeCut(Grasshopper.Kernel.GH_ScriptInstance):
    def RunScript(self, start, length, depth, units: str):
        return panelzone_gh.run("Flange Cut", ghenv.Component, locals(), outputs=["flange_cut"])
