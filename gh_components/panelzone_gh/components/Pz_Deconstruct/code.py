#! python 3
# Needs the panelzone wheel in Rhino's Python. Written by make_components.py.
# ruff: noqa
# mypy: ignore-errors
# fmt: off
import Grasshopper, Rhino, System
import panelzone_gh


class Deconstruct(Grasshopper.Kernel.GH_ScriptInstance):
    def RunScript(self, model, settings, most_bars: float):
        return panelzone_gh.run("Deconstruct", ghenv.Component, locals(), outputs=["structure", "name", "global_id", "role", "kind", "storey", "plane", "axis", "sections", "grades", "concrete", "steel", "bars", "bar_roles", "bar_diameters", "bar_grades", "joint_plane", "joint_members", "plates", "notices"])
