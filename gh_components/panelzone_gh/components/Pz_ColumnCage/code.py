#! python 3
# Needs the panelzone wheel in Rhino's Python. Written by make_components.py.
# ruff: noqa
# mypy: ignore-errors
# fmt: off
import Grasshopper, Rhino, System
import panelzone_gh


class ColumnCage(Grasshopper.Kernel.GH_ScriptInstance):
    def RunScript(self, bar: str, bars_per_corner: float, corner_spacing, intermediate_bars: float, auxiliary_bars: float, auxiliary_bar: str, round_bars: float, hoop: str, end_pitch, middle_pitch, joint_pitch, first_hoop, cover, hook_angle: float, corner_crossties: bool, spiral: bool, units: str, couplers: bool):
        return panelzone_gh.run("Column Cage", ghenv.Component, locals(), outputs=["cage"])
