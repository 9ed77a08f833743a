#! python 3
# Needs the panelzone wheel in Rhino's Python. Written by make_components.py.
# ruff: noqa
# mypy: ignore-errors
# fmt: off
import Grasshopper, Rhino, System
import panelzone_gh


class Bracket(Grasshopper.Kernel.GH_ScriptInstance):
    def RunScript(self, section, grade: str, length, gap, flange_splice, flange_splice_length, web_splice, web_splice_length, units: str):
        return panelzone_gh.run("Bracket", ghenv.Component, locals(), outputs=["bracket"])
