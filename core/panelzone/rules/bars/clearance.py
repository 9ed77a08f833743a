"""Cover to the bars and to the steel, and the space between the two."""

from __future__ import annotations

import math
from collections.abc import Iterator
from functools import partial
from typing import Any, NamedTuple

import numpy as np
import shapely

from panelzone.codes.src_2011 import detailing
from panelzone.geometry.meshes import Floats
from panelzone.model.joints import JointDirection
from panelzone.model.members import Segment
from panelzone.model.parts.cage import Layer, LayerPattern
from panelzone.model.parts.sections import Section, axis
from panelzone.model.results import Finding, Mark
from panelzone.model.text import amount, text
from panelzone.model.unknown import CannotCheck, known
from panelzone.model.working import Working
from panelzone.rules import views
from panelzone.rules.beams import bar_ends, surround
from panelzone.rules.cage import scope
from panelzone.rules.declaration import Context, rule
from panelzone.rules.joint_details.bar_clearance import clearance_in_joint, has_beam_bars_beside_steel
from panelzone.rules.materials.shared import attempt
from panelzone.rules.verdicts import at_least, exceeds, worst
from panelzone.rules.wording import bare_length

_NUDGE = 0.2  # a stirrup drawn flat may have its two ends set this far apart, so that it does not cross itself
_LONG_BAR, _HOOP, _CROSSTIE = text("A longitudinal bar"), text("A hoop"), text("A crosstie")


class _Item(NamedTuple):
    """A bar, or the part of one, in plan."""

    what: str
    points: Floats
    radius: float
    z: float
    bars: tuple[int, ...]


def _long_bars(segment: Segment) -> Iterator[_Item]:
    for found in known(segment.cage).bar_sets:
        for bar in found.bars:
            if bar.row == "slab" and not segment.beam_concrete.with_slab:
                continue
            for x, y, diameter in bar.circles:
                yield _Item(_LONG_BAR, np.array([[x, y]]), diameter / 2, (found.bottom + found.top) / 2, bar.bars)


def _ends_of_plumb_bars(segment: Segment) -> Iterator[_Item]:
    for found in known(segment.cage).bar_sets:
        for bar in (bar for bar in found.bars if len(bar.places) == 1):
            for z in (found.bottom, found.top):
                yield _Item(_LONG_BAR, np.array([[bar.x, bar.y]]), bar.diameter / 2, z, bar.bars)


def _distinct_layers(segment: Segment) -> list[Layer]:
    cage = known(segment.cage)
    by_pattern: dict[LayerPattern, Layer] = {}
    for layer in (*cage.layers, *cage.loose_ties):
        by_pattern.setdefault(layer.pattern, layer)
    return list(by_pattern.values())


def _to_face(section: Section, points: Floats) -> tuple[float, Floats, Floats]:
    """The least distance from the points to the concrete's face (negative outside), that point, and its foot there."""
    centre = np.array(section.centre)
    local, half = points - centre, np.array(section.size) / 2
    if section.shape == "circle":
        radii = np.hypot(*local.T)
        nearest = int(radii.argmax())
        return (
            float(half[0] - radii[nearest]),
            points[nearest],
            centre + local[nearest] * half[0] / max(radii[nearest], 1e-9),
        )
    if section.shape == "rectangle":
        nearest, side = divmod(int((half - abs(local)).round(2).argmin()), 2)
        foot = points[nearest].copy()
        foot[side] = centre[side] + math.copysign(half[side], local[nearest, side])
        return float(half[side] - abs(local[nearest, side])), points[nearest], foot
    line = shapely.linestrings(points) if len(points) > 1 else shapely.points(points[0])
    near, foot = shapely.get_coordinates(shapely.shortest_line(line, section.outline.exterior))
    return math.dist(near, foot) * (1 if section.outline.contains(line) else -1), near, foot


def _outermost(section: Section, items: list[_Item]) -> _Item:
    if section.shape == "other":
        return min(items, key=lambda item: round(_to_face(section, item.points)[0] - item.radius, 2))
    owners = np.repeat(np.arange(len(items)), [len(item.points) for item in items])
    local, half = np.concatenate([item.points for item in items]) - section.centre, np.array(section.size) / 2
    depths = half[0] - np.hypot(*local.T) if section.shape == "circle" else (half - abs(local)).min(axis=1)
    return items[owners[(depths - np.array([item.radius for item in items])[owners]).round(2).argmin()]]


def _dimension(start: Floats, end: Floats, trim: float, z: float, label: str) -> Mark:
    """From a bar's surface, `trim` from its centre."""
    start = start + (end - start) * min(trim / max(math.dist(start, end), 1e-9), 1.0)
    return Mark("dimension", ((float(start[0]), float(start[1]), z), (float(end[0]), float(end[1]), z)), label)


@rule(
    "bar-cover",
    name="Cover to the bars",
    title="Too little cover to the bars",
    group="bars",
    subject="segment",
    applies=scope.is_caged_member,
    applies_to=scope.CAGED_MEMBERS,
    measures="The least distance from any hoop, crosstie, hook or longitudinal bar to the concrete's face.",
    clause="RC 20.5.1.3.1",
    limit="at least 40 mm, unless `cover` is set",
    covers=("4.5(2)", "4.5 beams"),
    needs=(scope.NEEDS_BARS, scope.NEEDS_HOOPS),
    readings=(
        "Bars have their nominal diameter, without ribs. Chamfers are ignored.",
        scope.TAPER,
        surround.SLAB,
        bar_ends.READING,
    ),
    rests_on=("cover", "hooks", "anchorage"),
    aspects=("cover", "bars", "hoops"),
)
def bar_cover(segment: Segment, context: Context) -> Finding:
    return worst(attempt(partial(_in_section, segment)), *bar_ends.thin_ends(segment))


def _in_section(segment: Segment) -> Finding:
    cage, whole = known(segment.cage), segment
    segment = surround.with_slab(whole)
    ties = (
        _Item(_HOOP if tie.role in ("hoop", "spiral") else _CROSSTIE, tie.plan, tie.diameter / 2, layer.z, (bar,))
        for layer in ((*cage.layers, *cage.loose_ties) if segment.taper else _distinct_layers(segment))
        for tie, bar in zip(layer.pattern.ties, layer.bars)
        if segment.role == "column" or surround.is_own(tie)
    )
    items = [*ties, *_long_bars(segment), *(_ends_of_plumb_bars(segment) if segment.taper else ())]
    outside = whole.beam_concrete.bars_outside
    items += [_Item(_LONG_BAR, np.array([[x, y]]), diameter / 2, z, ()) for x, y, z, diameter in outside]
    if not items:
        scope.bar_sets(segment)
    if segment.taper:
        item = min(items, key=lambda item: round(_to_face(segment.outer_at(item.z), item.points)[0] - item.radius, 2))
    else:
        item = _outermost(segment.outer_section, items)
    distance, point, foot = _to_face(segment.outer_at(item.z), item.points)
    working = Working()
    cover = distance - item.radius
    if item.what == _HOOP and segment.role == "beam" and 0 < segment.options.cover - cover <= _NUDGE:
        cover = segment.options.cover
    working.given("cover", cover, "mm")
    least = working.given(
        "cover_min", segment.options.cover, "mm", text("settings, {default} unless set", default=amount(40, "mm"))
    )
    if not exceeds(least, cover, "mm"):
        # The outermost bar may be one that the model lacks.
        scope.hoop_layers(segment)
        scope.bar_sets(segment)
        surround.require_slab(whole)
    more = math.ceil(least - cover - 0.05)
    moves = {"more": amount(more, "mm"), "growth": amount(2 * more, "mm")}
    return at_least(
        cover,
        least,
        "mm",
        text(
            "{what} has {cover} of cover, against a minimum of {least}.",
            what=item.what,
            cover=amount(cover, "mm"),
            least=amount(least, "mm"),
        ),
        working=working,
        fix=text("Move it {more} inwards, or enlarge the beam by {growth}.", **moves)
        if segment.role == "beam"
        else text("Move it {more} inwards, or enlarge the column by {growth}.", **moves),
        fix_values={"further_in": more},
        bars=item.bars,
        view=views.segment_section(whole, item.z, abs(float(point[0]))),
        marks=(_dimension(point, foot, item.radius, item.z, text("{cover} cover", cover=bare_length(cover))),),
    )


@rule(
    "steel-cover",
    name="Cover to the steel",
    title="Too little cover to the steel",
    group="bars",
    subject="segment",
    applies=scope.is_encased_member,
    applies_to=scope.ENCASED_MEMBERS,
    measures="The least distance from the steel section to the concrete's face.",
    clause="SRC 4.5(1)",
    limit="at least 100 mm; 125 mm with main bars of D22 or larger",
    covers=("4.5(1)", "4.5 beams"),
    needs=("the concrete and the steel", "between 100 and 125 mm: the main bars"),
    readings=(surround.SLAB, surround.PLATES),
    rests_on=(),
    aspects=("cover", "steel", "clearance"),
)
def steel_cover(segment: Segment, context: Context) -> Finding:
    finding = worst(*map(_steel_cover, surround.with_plates(segment)))
    if finding.status == "pass":
        surround.require_slab(segment)
    return finding


def _steel_cover(whole: Segment) -> Finding:
    segment = surround.with_slab(whole)
    assert segment.steel_section is not None
    corners = shapely.get_coordinates(segment.steel_section.outline)
    cover, point, foot = min((_to_face(segment.outer_at(z), corners) for z in segment.span), key=lambda found: found[0])
    working = Working()
    working.given("cover", cover, "mm")
    try:
        scope.smallest_main_bar(segment)
        largest = max(size for found in scope.bar_sets(segment) for bar in found.main_bars for size in bar.sizes)
        least = detailing.steel_cover(d_b=working.given("db", largest, "mm", text("model, the largest main bar")))
    except CannotCheck:
        least = 100.0 if exceeds(100.0, cover, "mm") else 125.0
        if least == 125.0 and exceeds(least, cover, "mm"):
            raise
    working.given("cover_min", least, "mm", "SRC 4.5(1)")
    more = 10 * math.ceil((2 * (least - cover) - 0.1) / 10)
    return at_least(
        cover,
        least,
        "mm",
        text(
            "The steel has {cover} of cover, against a minimum of {least}.",
            cover=amount(cover, "mm"),
            least=amount(least, "mm"),
        ),
        working=working,
        fix=text("Enlarge the beam by {more} that way, or use a smaller steel section.", more=amount(more, "mm"))
        if segment.role == "beam"
        else text("Enlarge the column by {more} that way, or use a shallower steel section.", more=amount(more, "mm")),
        view=views.segment_section(whole),
        fix_values={"enlarge_by": more},
        marks=(_dimension(point, foot, 0.0, segment.middle, text("{cover} cover", cover=bare_length(cover))),),
    )


@rule(
    "bar-steel-clearance",
    name="Clearance from bars to steel",
    title="Bar too close to the steel",
    group="bars",
    subject=("segment", "joint-direction"),
    applies=lambda one: scope.is_encased_member(one) if isinstance(one, Segment) else has_beam_bars_beside_steel(one),
    applies_to="encased columns and SRC beams, and beam bars within a composite joint",
    measures="The least clear distance from a longitudinal bar or a hoop's leg to the member's steel.",
    clause="SRC 4.4",
    limit="bars: at least 25 mm and 1.25 × the aggregate; hoops: at least 25 mm; none for a bar square to the plate",
    covers=("4.4 columns", "4.4 beams"),
    needs=(scope.NEEDS_BARS, scope.NEEDS_HOOPS),
    readings=(
        "A crosstie is judged, as a hoop, only against the plates that it runs along. Hook tails are not judged.",
        "In a joint, beam bars are judged against the column's plates that they run along. They may touch a diaphragm "
        "or a crossing beam.",
        surround.PLATES,
    ),
    rests_on=("positions", "cover", "splices"),
    aspects=("steel", "clearance", "bars", "hoops", "beams"),
)
def bar_steel_clearance(subject: Segment | JointDirection, context: Context) -> Finding | None:
    if isinstance(subject, JointDirection):
        return clearance_in_joint(subject)
    scope.bar_sets(subject)
    return worst(*map(_clear_of_steel, surround.with_plates(subject)))


def _clear_of_steel(segment: Segment) -> Finding:
    assert segment.steel_section is not None
    scope.bar_sets(segment)
    steel = segment.steel_section.outline
    bars = list(_long_bars(segment))
    points = shapely.points([item.points[0] for item in bars])
    least = detailing.bar_clearance(aggregate=segment.options.aggregate)
    finding = _clearance(
        segment,
        bars,
        points,
        [steel] * len(bars),
        least,
        text("max({least}, 1.25 × aggregate)", least=amount(25, "mm")),
    )
    legs = list(_legs_and_plates(segment, segment.steel_section))
    if legs:
        items, plates = zip(*legs)
        lines = [shapely.linestrings(item.points) for item in items]
        finding = worst(finding, _clearance(segment, items, lines, plates, detailing.HOOP_CLEARANCE, ""))
    if finding.status == "pass":
        scope.hoop_layers(segment)
    return finding


def _legs_and_plates(segment: Segment, steel: Section) -> Iterator[tuple[_Item, Any]]:
    boxes = ([_wall_box(wall) for wall in steel.walls if axis(wall.along) == n] for n in (0, 1))
    plates = [shapely.multipolygons(along) if along else None for along in boxes]
    for layer in _distinct_layers(segment):
        for tie, bar in zip(layer.pattern.ties, layer.bars):
            legs = [np.array(leg).reshape(2, 2) for leg in tie.legs]
            if tie.role in ("hoop", "spiral"):
                # A round hoop's hooks are its first and last few points.
                radii = np.hypot(*tie.plan.T)
                for points in legs or [tie.plan[radii > 0.98 * np.median(radii)]]:
                    yield _Item(_HOOP, points, tie.diameter / 2, layer.z, (bar,)), steel.outline
                continue
            for points in legs:
                run = abs(points[1] - points[0])
                along = int(run.argmax())
                if run[1 - along] <= 0.2 * run[along] and plates[along] is not None:
                    yield _Item(_CROSSTIE, points, tie.diameter / 2, layer.z, (bar,)), plates[along]


def _wall_box(wall: Any) -> Any:
    x, y = (wall.length / 2, wall.thickness / 2)[:: 1 if wall.along == "x" else -1]
    return shapely.box(wall.centre[0] - x, wall.centre[1] - y, wall.centre[0] + x, wall.centre[1] + y)


def _clearance(segment: Segment, items: Any, shapes: Any, plates: Any, least: float, formula: str) -> Finding:
    gaps = shapely.distance(shapes, plates) - [item.radius for item in items]
    nearest = int(gaps.round(2).argmin())
    item, working = items[nearest], Working()
    clear = working.given("clear", float(gaps[nearest]), "mm")
    if formula:
        working.given(
            "aggregate",
            segment.options.aggregate,
            "mm",
            text("settings, {default} unless set", default=amount(20, "mm")),
        )
    working.step("clear_min", formula, least, "mm", "SRC 4.4")
    start, end = shapely.get_coordinates(shapely.shortest_line(shapes[nearest], plates[nearest]))
    more = math.ceil(least - clear - 0.05)
    further = amount(more, "mm")
    return at_least(
        clear,
        least,
        "mm",
        text(
            "{what} is {clear} clear of the steel, against a minimum of {least}.",
            what=item.what,
            clear=amount(clear, "mm"),
            least=amount(least, "mm"),
        )
        if clear > -0.05
        else text(
            "{what} runs into the steel, against a minimum of {least}.", what=item.what, least=amount(least, "mm")
        ),
        working=working,
        fix=text("Move it {more} away from the steel, enlarging the beam if the cover needs it.", more=further)
        if segment.role == "beam"
        else text("Move it {more} away from the steel, enlarging the column if the cover needs it.", more=further),
        fix_values={"further_out": more},
        bars=item.bars,
        view=views.segment_section(segment, item.z),
        marks=(_dimension(start, end, item.radius, item.z, text("{clear} clear", clear=bare_length(clear))),),
    )
