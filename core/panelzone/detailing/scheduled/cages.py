"""Laying a schedule's cages into a scene."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Mapping
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from panelzone.detailing.builder import add_cages
from panelzone.detailing.columns.places import face_counts
from panelzone.detailing.designs import BeamDesign, ColumnDesign
from panelzone.detailing.hosts import Host, Lift, Span
from panelzone.detailing.placing import BarCollector, BentBars, global_id
from panelzone.detailing.scheduled.designs import beam_design, column_design, largest_bars
from panelzone.detailing.scheduled.hosts import find_lifts, find_spans, is_boxlike
from panelzone.detailing.scheduled.layouts import Details, Layout, stated_details
from panelzone.model.given.schedule import BeamRow, ColumnRow, Grades, Row, ScheduleMatch
from panelzone.model.given.settings import Settings
from panelzone.model.idealised import traits_of
from panelzone.model.members import CAGED, Segment
from panelzone.model.parts.cage import Cage
from panelzone.model.scene import Bars, Element, MaterialData, Scene
from panelzone.model.structure import AssembledStructure
from panelzone.model.text import text
from panelzone.model.unknown import Unknown

_SMALLEST_CORE = 60.0  # inside the hoops


class Laid(NamedTuple):
    scene: Scene
    assumed: Mapping[Segment, set[str]]  # the details that were wanted and are not set


class Designs(NamedTuple):
    columns: dict[Lift, ColumnDesign]
    beams: dict[Span, BeamDesign]
    segments: Mapping[Host, Segment]
    details: Mapping[Segment, Details]  # that the designs took


def has_bars(segment: Segment) -> bool:
    """Starter bars and a slab's bars are no cage. One that could not be read still is."""
    cage = segment.cage
    if not isinstance(cage, Cage) or len(cage.layers) >= 3:
        return True
    bars = cage.bars_at(segment.clear / 2)
    return len({bar.y > 0 for bar in bars}) == 2 if segment.role == "beam" else bool(bars)


class Cages:
    """The cages of those members of a structure that have a row and no bars."""

    def __init__(self, structure: AssembledStructure, match: ScheduleMatch, settings: Settings) -> None:
        self._scene = structure.scene
        # A grade on a bar would win over the settings' default, and the settings win over a schedule.
        stated_grades = {key: None for key in ("rebar", "hoops") if getattr(settings.defaults, key)}
        self._grades = {segment: grades._replace(**stated_grades) for segment, grades in match.grades.items()}
        self.left_out: dict[Segment, Unknown] = {}
        self._stated = {}
        columns, beams = {}, {}
        for segment, row in match.rows.items():
            if segment.kind not in CAGED or has_bars(segment):
                continue
            stated = stated_details(settings, segment)
            if problem := row if isinstance(row, Unknown) else _problem(segment, row, Details(stated, None)):
                self.left_out[segment] = problem
                continue
            self._stated[segment] = stated
            if isinstance(row, ColumnRow):
                columns[segment] = row
            elif isinstance(row, BeamRow):
                beams[segment] = row
        self._rows, self._lifts = columns, find_lifts(structure, columns)
        self._spans = find_spans(structure, beams, self._lifts)
        self._sizes = {segment.member: largest_bars(row) for segment, row in beams.items()}
        self._segments: dict[Host, Segment] = {lift: segment for segment, lift in self._lifts.items()}
        self._segments.update({span: own.segment for span, own in self._spans.items()})

    def _column(self, segment: Segment, details: Details) -> ColumnDesign:
        grades = self._grades.get(segment, Grades())
        return column_design(segment, self._lifts[segment], self._rows[segment], details, grades)

    def _beam(self, span: Span, details: Details) -> BeamDesign:
        own = self._spans[span]
        return beam_design(span, own, details, self._grades.get(own.segment, Grades()), self._sizes)

    def details_taken(self) -> dict[Segment, set[str]]:
        """The typical details that shape each cage, whether they are set or not."""
        return {segment: own.asked for segment, own in self.designs().details.items()}

    def designs(self, layout: Layout = None) -> Designs:
        details = {segment: Details(stated, layout) for segment, stated in self._stated.items()}
        columns = {lift: self._column(segment, details[segment]) for segment, lift in self._lifts.items()}
        beams = {span: self._beam(span, details[own.segment]) for span, own in self._spans.items()}
        return Designs(columns, beams, self._segments, details)

    def lay_out(self, layout: Layout = None, only: Collection[Segment] | None = None) -> Laid:
        """With `only`, just the bars that lie in those segments, as they are in the whole layout."""
        parts, owners = BarCollector(), {}
        columns, beams, _, details = self.designs(layout)
        made: dict[Segment, dict[str, Element]] = defaultdict(dict)

        def element(host: Host, what: str, grade: str) -> Element:
            segment = self._segments[host]
            if what not in made[segment]:
                made[segment][what] = found = bar_element(segment, what, grade)
                owners[found] = segment
            return made[segment][what]

        wanted = None if only is None else {host for host, segment in self._segments.items() if segment in only}
        add_cages(parts, columns, beams, element, wanted)
        bars, tags = (
            parts.bars(),
            {segment: own.tag for segment, own in details.items()},
        )
        bars = replace(bars, elements=[one._replace(tag=tags[owners[one]]) for one in bars.elements])
        assumed = {segment: own.assumed for segment, own in details.items()}
        return Laid(replace(self._scene, bars=joined_bars(self._scene.bars, bars)), assumed)


def bar_element(segment: Segment, what: str, grade: str) -> Element:
    member = segment.member
    id = global_id(f"{member.id}/{member.occurrence}/{segment.level}/{what}")
    storey = segment.level if segment.role == "column" else member.elements[0].storey or segment.level
    material = MaterialData((grade,) if grade else ())
    return Element(id, f"{member.name} {what}".strip(), "bar", material, storey=storey)


def _problem(segment: Segment, row: Row, details: Details) -> Unknown | None:
    section, where = segment.outer_section, row.address.where
    complete = text("Complete the row.")
    if segment.doubt and "unsized" in traits_of(segment.elements):
        return segment.doubt
    if any(one.outer_section.size[n] < section.size[n] - 1 for one in segment.pieces for n in (0, 1)):
        return Unknown(
            text("Bars are not laid out in concrete that narrows along its length."), text("Model its bars.")
        )
    if isinstance(row, ColumnRow):
        hoops = [row.end_hoops, row.middle_hoops]
        if not row.bars or not all(hoops):
            return Unknown(text("Its row ({where}) does not give its bars and its hoops.", where=where), complete)
        if section.shape != "circle" and not is_boxlike(section):
            return Unknown(text("Bars are laid out only in rectangular and round columns."), text("Model its bars."))
        if row.total < 3 or (section.shape != "circle" and not face_counts(row.total, row.faces, section.size)):
            return Unknown(
                text("Its row ({where}) has too few bars in all for its faces.", where=where), text("Correct the row.")
            )
        counts = zip(row.crossties or (), (row.faces or ())[::-1])
        if segment.kind == "rc" and section.shape != "circle" and any(ties > bars - 2 for ties, bars in counts):
            reason = text("Its row ({where}) has more crossties than bars for them to hook.", where=where)
            return Unknown(reason, text("Correct the row."))
    else:
        hoops = [zone.stirrups for zone in row.zones]
        if not all(hoops) or not all(any(zone.top or ()) and any(zone.bottom or ()) for zone in row.zones):
            reason = text("Its row ({where}) does not give top bars, bottom bars and stirrups throughout.", where=where)
            return Unknown(reason, complete)
    inside = min(section.size) - 2 * details.cover(segment, row.cover) - 2 * max(h.diameter for h in hoops if h)
    if inside < _SMALLEST_CORE or (segment.role == "beam" and section.shape == "circle"):
        return Unknown(
            text("Its section has no room for the cage of its row ({where}).", where=where),
            text("Check the member's size and the cover, or model its bars."),
        )
    return None


def joined_bars(own: Bars, added: BentBars) -> Bars:
    if not len(own) or not len(added):
        return added if len(added) else own
    return BentBars(
        shapes=[*own.shapes, *added.shapes],
        shape=np.concatenate([own.shape, added.shape + len(own.shapes)]),
        origin=np.concatenate([own.origin, added.origin]),
        diameter=np.concatenate([own.diameter, added.diameter]),
        element=np.concatenate([own.element, added.element + len(own.elements)]),
        elements=[*own.elements, *added.elements],
        arcs=[*(own.arcs if isinstance(own, BentBars) else [()] * len(own.shapes)), *added.arcs],
    )
