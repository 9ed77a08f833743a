"""What the components hand to one another."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

from panelzone.fixing.result import Fixes
from panelzone.loads import ForceTable
from panelzone.model.given.schedule import Schedule
from panelzone.model.given.settings import Answer, Selector, Settings
from panelzone.model.joints import Joint
from panelzone.model.members import Segment
from panelzone.model.results import Report, Result
from panelzone.model.scene import Scene
from panelzone.rules.declaration import Rule
from panelzone.settings.selection import matches
from panelzone_gh.declaration import Part, Wire
from panelzone_gh.kinds import wire


class Pick(NamedTuple):
    selector: Selector
    joints_only: bool

    def holds(self, segment: Segment, joint: Joint | None) -> bool:
        if self.joints_only and joint is None:
            return False
        level = joint.level if joint and self.joints_only else segment.level
        return matches(self.selector, (*segment.member.elements, *segment.elements), segment.role, level)


@dataclass(frozen=True, eq=False, repr=False)
class Model(Wire):
    """A pick narrows what is reported. The scene stays whole, since a member is judged with its neighbours."""

    name: str
    scene: Scene
    settings: Settings = field(default_factory=Settings)  # those beside its files
    picks: tuple[Pick, ...] = ()
    recipe: Part | None = None  # of a parametric one
    fixed: tuple[Model, Fixes] | None = None  # what Fix made it from, and how

    def holds(self, segment: Segment, joint: Joint | None = None) -> bool:
        return all(pick.holds(segment, joint) for pick in self.picks)

    @property
    def label(self) -> str:
        return f"Panelzone model: {self.name}{', picked' if self.picks else ''}"


@dataclass(frozen=True, repr=False)
class Options(Wire):
    """A settings file, or else the model's own, with some values replaced."""

    base: Settings | None = None
    code: str | None = None
    members: Mapping[str, Any] = field(default_factory=dict)
    forces: Mapping[str, Any] = field(default_factory=dict)
    cases: Mapping[str, str] = field(default_factory=dict)
    details: Mapping[str, Any] = field(default_factory=dict)
    answers: tuple[Answer, ...] = ()  # those values, as the report lists them

    def over(self, own: Settings) -> Settings:
        base = self.base or own
        forces = replace(base.forces, cases={**base.forces.cases, **self.cases}, **self.forces)
        replaced = {one.path for one in self.answers}
        return replace(
            base,
            code=self.code or base.code,
            defaults=replace(base.defaults, **self.members),
            forces=forces,
            details={**base.details, **self.details},
            answers=(*(one for one in base.answers if one.path not in replaced), *self.answers),
        )

    @property
    def label(self) -> str:
        return "Panelzone settings"


@dataclass(frozen=True, repr=False)
class Forces(Wire):
    table: ForceTable

    @property
    def label(self) -> str:
        return f"Panelzone forces: {len(self.table)} rows"


@dataclass(frozen=True, repr=False)
class Scheduled(Wire):
    schedule: Schedule

    @property
    def label(self) -> str:
        return f"Panelzone schedule: {len(self.schedule.rows)} rows"


@dataclass(frozen=True, eq=False, repr=False)
class Checked(Wire):
    model: Model
    forces: ForceTable | None
    whole: Report
    report: Report  # with the results of what was picked
    rebar: Schedule | None = None

    @property
    def label(self) -> str:
        scope = " (partial run)" if self.report.left_out else ""
        return f"Panelzone report: {self.report.verdict}{scope}, {len(self.report.results)} results"


@dataclass(frozen=True, eq=False, repr=False)
class OneResult(Wire):
    result: Result
    rule: Rule | None = None

    @property
    def label(self) -> str:
        return f"{self.result.outcome}: {self.result.rule}: {self.result.place}"


MODEL = wire(Model, "Joint, Frame, Read IFC or a Pick")
OPTIONS = wire(Options, "Settings")
FORCES = wire(Forces, "Read Forces or Member Forces")
REBAR = wire(Scheduled, "Read Schedule")
REPORT = wire(Checked, "Check")
