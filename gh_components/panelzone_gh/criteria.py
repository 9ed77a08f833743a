"""All that a check depends on, besides the scene."""

from __future__ import annotations

from typing import NamedTuple

from panelzone.checking import Checker
from panelzone.loads import ForceTable
from panelzone.model.given.schedule import Schedule
from panelzone.model.given.settings import Settings
from panelzone.model.results import Report
from panelzone.model.scene import Scene
from panelzone.rules.declaration import Rule


class Criteria(NamedTuple):
    settings: Settings
    forces: ForceTable | None
    select: tuple[str, ...]
    ignore: tuple[str, ...]
    rebar: Schedule | None = None
    rules: tuple[Rule, ...] = ()

    def check(self, scene: Scene, checker: Checker) -> Report:
        return checker.check(
            scene,
            self.settings,
            forces=self.forces,
            rebar=self.rebar,
            select=self.select,
            ignore=self.ignore,
            rules=self.rules,
        )
