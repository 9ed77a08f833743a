#! python 3
# Needs the panelzone wheel in Rhino's Python. Written by make_components.py.
# ruff: noqa
# mypy: ignore-errors
# fmt: off
import Grasshopper, Rhino, System
import panelzone_gh


class Settings(Grasshopper.Kernel.GH_ScriptInstance):
    def RunScript(self, path: str, code: str, k2: float, k3: float, axis2: str, second_order: bool, seismic: bool, ductility: str, cover, aggregate, concrete: str, steel: str, rebar: str, combinations: str, live_load_exception: bool, case_types: System.Collections.Generic.List[str], units: str, brace_spacing, details_preset: str, starter_bars: bool):
        return panelzone_gh.run("Settings", ghenv.Component, locals(), outputs=["settings"])
