#! python 3
# Needs the panelzone wheel in Rhino's Python. Written by make_components.py.
# ruff: noqa
# mypy: ignore-errors
# fmt: off
import Grasshopper, Rhino, System
import panelzone_gh


class BeamCage(Grasshopper.Kernel.GH_ScriptInstance):
    def RunScript(self, bar: str, top_bars: float, bottom_bars: float, stirrup: str, pitch, cover, anchorage: str, units: str, end_pitch, crossties: bool):
        return panelzone_gh.run("Beam Cage", ghenv.Component, locals(), outputs=["cage"])
