#! python 3
# Needs the panelzone wheel in Rhino's Python. Written by make_components.py.
# ruff: noqa
# mypy: ignore-errors
# fmt: off
import Grasshopper, Rhino, System
import panelzone_gh


class Column(Grasshopper.Kernel.GH_ScriptInstance):
    def RunScript(self, cage, materials, section, width, depth, shape: str, web_along: str, encased: bool, filled: bool, units: str, steel_offset_x, steel_offset_y, steel_splice, base_plate):
        return panelzone_gh.run("Column", ghenv.Component, locals(), outputs=["column"])
