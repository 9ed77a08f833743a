#! python 3
# Needs the panelzone wheel in Rhino's Python. Written by make_components.py.
# ruff: noqa
# mypy: ignore-errors
# fmt: off
import Grasshopper, Rhino, System
import panelzone_gh


class Beam(Grasshopper.Kernel.GH_ScriptInstance):
    def RunScript(self, cage, materials, section, width, depth, offset, drop, embedment, units: str, bracket, side_plates, cover_plates, flange_cut, haunch):
        return panelzone_gh.run("Beam", ghenv.Component, locals(), outputs=["beam"])
