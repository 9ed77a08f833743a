"""What the rules found. Values are in mm, kN, kN·m and MPa."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, Literal

from panelzone.geometry.coordinates import CoordinateSystem
from panelzone.model.given.settings import Settings, Waiver
from panelzone.model.joints import Joint, Point
from panelzone.model.members import Member, Segment
from panelzone.model.parts.sections import Direction
from panelzone.model.scene import Notice
from panelzone.model.site.locating import Locations
from panelzone.model.site.locations import Location
from panelzone.model.stored import Storable
from panelzone.model.structure import AssembledStructure
from panelzone.model.text import joined, sentences, text
from panelzone.model.unknown import Unknown, known
from panelzone.model.working import Step

Status = Literal["pass", "fail", "warn", "unchecked"]
SEVERITY: dict[str, int] = {"pass": 0, "accepted": 1, "unchecked": 2, "warn": 3, "fail": 4}


@dataclass(frozen=True)
class View:
    """Where to look, in the result's frame.

    A section looks along z at height `at`. An elevation has `along` across the page and z up, cut at `at` on the
    other axis. `low` and `high` bound what is shown, in 2D and in 3D.
    """

    kind: Literal["section", "elevation"]
    at: float
    low: Point
    high: Point
    along: Direction = "x"
    is_level: bool = False  # a beam's elevation, which has z across the page and y up


@dataclass(frozen=True)
class Mark:
    """A note on the drawing, in the result's frame.

    dimension: between two points. spot: a ring round each point. box: two opposite corners of something at fault
    or missing. line: a polyline where a bar should be or is at fault.
    """

    kind: Literal["dimension", "spot", "box", "line"]
    points: tuple[Point, ...]
    label: str = ""


@dataclass(frozen=True)
class Chart:
    """An interaction diagram, or what acts along a member and what it can carry."""

    title: str
    x_label: str
    y_label: str
    curves: tuple[tuple[str, tuple[tuple[float, float], ...]], ...]  # name, points
    points: tuple[tuple[str, float, float], ...]  # name, x, y; the governing one first
    is_along_member: bool = False  # x is the member's z, so it can be drawn under its elevation


@dataclass(frozen=True, eq=False)
class Finding:
    """A rule's verdict. It names no element, so that identical members can share one."""

    status: Status
    message: str  # whole sentences: value against limit, or why it was not checked
    value: float | None = None
    limit: float | None = None
    unit: str = ""
    ratio: float | None = None  # above 1 is beyond the limit, whichever way the limit points
    fix: str = ""  # the smallest practical change, or for `unchecked` what to supply
    fix_values: Mapping[str, float] = field(default_factory=dict)  # that change as numbers, as in {"pitch": 100}
    working: tuple[Step, ...] = ()
    clause: str = ""  # where narrower than the rule's
    combination: str = ""  # the governing load combination
    estimated: bool = False  # rests on the gravity estimate
    bars: tuple[int, ...] = ()  # positions in the subject's `bars` of those at fault
    view: View | None = None
    marks: tuple[Mark, ...] = ()
    chart: Chart | None = None
    among: tuple[int, str] | None = None  # of a count: how many were looked at, and what they are


@dataclass(frozen=True, eq=False)
class Result(Storable):
    """One rule's finding on one member in one storey, or on one joint."""

    rule: str
    title: str  # the rule's, as in "Bars too far apart"
    clause: str
    finding: Finding
    segment: Segment  # for a joint, the column below
    joint: Joint | None
    level: str
    direction: Direction | None
    elements: tuple[str, ...]  # GlobalIds: the subject, then what else is involved
    view: View
    in_force: str  # its status under the 2011 code, or "not-required"
    locations: Locations = field(repr=False)
    waiver: Waiver | None = None
    occurrence: int = 0  # tells apart results that would share a key
    bars_from: str = "model"  # "schedule" if any member that it looks at has bars laid out from one
    neighbours: tuple[Segment, ...] = field(default=(), repr=False)  # other members that its demand comes from
    details_preset: str = ""  # the preset of typical details that those bars rest on, if the rule looks at bars
    rule_name: str = ""  # in place of the title where there is no fault, as in "Largest bar spacing"

    _stored = (
        *("key", "rule", "title", "clause", "status", "outcome", "in_force", "subject", "level", "direction", "place"),
        *("elements", "value", "limit", "unit", "ratio", "message", "fix", "terms", "bars_from", "details_preset"),
    )

    def __repr__(self) -> str:
        # Written out field by field it would hold its joint, and that every member and bar at it.
        return f"<Result {self.key}: {self.outcome}>"

    @property
    def member(self) -> Member:
        return self.segment.member

    @property
    def subject(self) -> str:
        return self.segment.member.id

    @property
    def frame(self) -> CoordinateSystem:
        """That of `view` and of the finding's marks."""
        return (self.joint or self.segment).frame

    @property
    def key(self) -> str:
        """Unique in a run, and the same in the next."""
        key = f"{self.rule}|{self.segment.member.id}|{self.level}|{self.direction or ''}"
        return f"{key}|{self.occurrence}" if self.occurrence else key

    @property
    def status(self) -> Status:
        return self.finding.status

    @property
    def outcome(self) -> str:
        """The status, or "accepted" under a waiver."""
        return "accepted" if self.waiver else self.finding.status

    @property
    def value(self) -> float | None:
        return self.finding.value

    @property
    def limit(self) -> float | None:
        return self.finding.limit

    @property
    def unit(self) -> str:
        return self.finding.unit

    @property
    def ratio(self) -> float | None:
        return self.finding.ratio

    @property
    def beams(self) -> tuple[Member, ...]:
        """Those whose bars are at fault in the joint. The result counts against them as well as the column."""
        if not (self.joint and self.finding.bars and self.status in ("fail", "warn")):
            return ()
        ends = (end for _, end in self.joint.ends if not isinstance(end.bars, Unknown))
        at_fault = set(self.finding.bars)
        return tuple(dict.fromkeys(end.beam.member for end in ends if any(b.bar in at_fault for b in known(end.bars))))

    @property
    def whose_bars(self) -> str:
        """A sentence that names `beams`, which a finding cannot, since like joints share it."""
        if not (beams := self.beams):
            return ""
        names = joined("; ", (self.locations.of(beam).name for beam in beams))
        return text("Beams whose bars are at fault: {names}.", names=names)

    @property
    def message(self) -> str:
        whose = self.whose_bars
        return sentences(self.finding.message, whose) if whose else self.finding.message

    @property
    def fix(self) -> str:
        return self.finding.fix

    @property
    def terms(self) -> dict[str, float]:
        return {step.symbol: step.value for step in self.finding.working}

    @property
    def location(self) -> Location:
        return self.locations.of(self.joint or self.segment)

    @property
    def place(self) -> str:
        """Where it is, for a title: "Joint on C1 at B/3, 2F, direction x"."""
        return self.locations.title(self.joint or self.segment, self.direction)


@dataclass(frozen=True, eq=False)
class Report(Storable):
    code: str
    structure: AssembledStructure
    settings: Settings
    results: tuple[Result, ...]
    notices: tuple[Notice, ...]
    rules: tuple[str, ...]  # the ids of the rules that were run
    left_out: tuple[str, ...] = ()  # and of the edition's other rules: with any, the run is partial
    own_rules: tuple[Any, ...] = ()  # the declarations of the office's rules, which no other place holds

    _stored = ("code", "verdict", "results", "notices", "rules", "left_out")

    def __repr__(self) -> str:
        return f"<Report {self.code}: {self.verdict}, {len(self.results)} results>"

    @property
    def failures(self) -> tuple[Result, ...]:
        return tuple(result for result in self.results if result.outcome == "fail")

    @property
    def details_preset(self) -> str:
        """The preset of typical details that any result rests on."""
        return next((result.details_preset for result in self.results if result.details_preset), "")

    @property
    def draft_changes(self) -> tuple[Result, ...]:
        """Results whose status would be another under the code in force, leaving out new rules that pass."""
        return tuple(
            result
            for result in self.results
            if result.in_force != result.status and (result.in_force, result.status) != ("not-required", "pass")
        )

    @property
    def worst_ratio(self) -> float | None:
        ratios = (result.ratio for result in self.results if result.outcome in ("pass", "fail"))
        return max((ratio for ratio in ratios if ratio is not None), default=None)

    @property
    def verdict(self) -> Literal["fail", "nothing-checked", "incomplete", "pass"]:
        """Never "pass" while anything is unchecked, unread or plainly missing."""
        outcomes = {result.outcome for result in self.results}
        if "fail" in outcomes:
            return "fail"
        if not outcomes - {"unchecked"}:
            return "nothing-checked"
        return "incomplete" if "unchecked" in outcomes or self.structure.scene.unread or self.lacks_beams else "pass"

    @property
    def lacks_beams(self) -> bool:
        """Columns with no beam anywhere are a frame whose beams are in a file that was left out."""
        return "joint-shear" in self.rules and {member.role for member in self.structure.members} == {"column"}
