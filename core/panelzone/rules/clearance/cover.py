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
from panelzone.model.parts.cage import Layer, LayerPattern, Tie
from panelzone.model.parts.sections import Direction, Section
from panelzone.model.results import Finding
from panelzone.model.text import amount, text
from panelzone.model.unknown import CannotCheck, known
from panelzone.model.working import Working
from panelzone.reuse import reused
from panelzone.rules import views
from panelzone.rules.bars import scope
from panelzone.rules.beams import bar_ends, surround
from panelzone.rules.clearance.bar_clearance import clearance_in_joint, has_beam_bars_beside_steel
from panelzone.rules.clearance.clear_distances import (
    clearance_finding,
    cover_finding,
    cover_label,
    from_surface,
    shortfall,
)
from panelzone.rules.declaration import Context, rule
from panelzone.rules.materials.shared import attempt
from panelzone.rules.verdicts import Measure, at_least, badness, exceeds, measure_at_least, worst
from panelzone.rules.wording import unless_set

_NUDGE = 0.2  # a stirrup drawn flat may have its two ends set this far apart, so that it does not cross itself
_LONG_BAR, _HOOP, _CROSSTIE = text("A longitudinal bar"), text("A hoop"), text("A crosstie")


class _Item(NamedTuple):
    """A bar, or the part of one, in plan."""

    what: str
    points: Floats  # (n, 2)
    radius: float
    z: float
    bars: tuple[int, ...]


class _Leg(NamedTuple):
    """A tie's leg, with the steel that it must keep clear of."""

    clear: float
    tie: int  # its number in the layer
    line: Any
    plates: Any


def _tie_item(tie: Tie, z: float, bar: int) -> _Item:
    return _Item(_HOOP if tie.role in ("hoop", "spiral") else _CROSSTIE, tie.plan, tie.diameter / 2, z, (bar,))


@reused
def _long_bars(segment: Segment) -> list[_Item]:
    """A bar that runs on through several sets stands for itself in all, unless the concrete tapers."""
    first: dict[Any, tuple[tuple[float, float, float], float, tuple[int, ...]]] = {}
    for found in known(segment.cage).bar_sets:
        z = (found.bottom + found.top) / 2
        for bar in found.bars:
            for circle in bar.circles if bar.row != "slab" or segment.beam_concrete.with_slab else ():
                first.setdefault((circle, z) if segment.taper else circle, (circle, z, bar.bars))
    centres = np.array([circle[:2] for circle, _, _ in first.values()]).reshape(-1, 1, 2)
    return [
        _Item(_LONG_BAR, centre, circle[2] / 2, z, bars) for centre, (circle, z, bars) in zip(centres, first.values())
    ]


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


def _to_face(section: Section, points: Floats) -> tuple[float, list[float], list[float]]:
    """The least distance from the points to the concrete's face (negative outside), that point, and its foot there."""
    centre, (width, depth) = section.centre, section.size
    if section.shape == "circle":
        radii = np.hypot(*(points - centre).T)
        point, radius = points[radii.argmax()].tolist(), float(radii.max())
        foot = [centre[n] + (point[n] - centre[n]) * (width / 2) / max(radius, 1e-9) for n in (0, 1)]
        return width / 2 - radius, point, foot
    if section.shape == "rectangle":
        depths = (width / 2, depth / 2) - abs(points - centre)
        nearest, side = divmod(int(np.rint(100 * depths).argmin()), 2)
        point, foot = points[nearest].tolist(), points[nearest].tolist()
        foot[side] = centre[side] + math.copysign(section.size[side] / 2, point[side] - centre[side])
        return float(depths[nearest, side]), point, foot
    line = shapely.linestrings(points) if len(points) > 1 else shapely.points(points[0])
    point, foot = shapely.get_coordinates(shapely.shortest_line(line, section.outline.exterior)).tolist()
    return math.dist(point, foot) * (1 if section.outline.contains(line) else -1), point, foot


def _outermost(section: Section, items: list[_Item]) -> _Item:
    if section.shape == "other":
        return min(items, key=lambda item: round(_to_face(section, item.points)[0] - item.radius, 2))
    _, points, radii, _, _ = zip(*items)
    owners, (width, depth) = np.arange(len(items)).repeat([*map(len, points)]), section.size
    x, y = abs(np.concatenate(points) - section.centre).T
    depths = width / 2 - np.hypot(x, y) if section.shape == "circle" else np.minimum(width / 2 - x, depth / 2 - y)
    return items[owners[np.rint(100 * (depths - np.array(radii)[owners])).argmin()]]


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
    covers=("4.5(2)", "4.5 beams", "RC 9.7.1.1"),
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


def _in_section(segment: Segment) -> Measure:
    cage, whole = known(segment.cage), segment
    segment = surround.with_slab(whole)
    ties = (
        _tie_item(tie, layer.z, bar)
        for layer in ((*cage.layers, *cage.loose_ties) if segment.taper else _distinct_layers(segment))
        for tie, bar in zip(layer.pattern.ties, layer.bars)
        if segment.role == "column" or surround.is_own(tie)
    )
    items = [*ties, *_long_bars(whole), *(_ends_of_plumb_bars(segment) if segment.taper else ())]
    outside = whole.beam_concrete.bars_outside
    items += [_Item(_LONG_BAR, np.array([[x, y]]), diameter / 2, z, ()) for x, y, z, diameter in outside]
    if not items:
        scope.bar_sets(segment)
    if segment.taper:
        item = min(items, key=lambda item: round(_to_face(segment.outer_at(item.z), item.points)[0] - item.radius, 2))
    else:
        item = _outermost(segment.outer_section, items)
    distance, point, foot = _to_face(segment.outer_at(item.z), item.points)
    cover, least = distance - item.radius, segment.options.cover
    if item.what == _HOOP and segment.role == "beam" and 0 < least - cover <= _NUDGE:
        cover = least
    if not exceeds(least, cover, "mm"):
        # The outermost bar may be one that the model lacks.
        scope.hoop_layers(segment)
        scope.bar_sets(segment)
        surround.require_slab(whole)
    return measure_at_least(cover, least, "mm", partial(_thin_cover, whole, item, point, foot))


def _thin_cover(segment: Segment, item: _Item, point: list[float], foot: list[float], cover: Measure) -> Finding:
    moves = {"more": amount(shortfall(cover), "mm"), "growth": amount(2 * shortfall(cover), "mm")}
    return cover_finding(
        cover,
        item.what,
        fix=text("Move it {more} inwards, or enlarge the beam by {growth}.", **moves)
        if segment.role == "beam"
        else text("Move it {more} inwards, or enlarge the column by {growth}.", **moves),
        bars=item.bars,
        view=views.segment_section(segment, item.z, abs(point[0])),
        marks=(from_surface(point, foot, item.radius, item.z, cover_label(cover.value)),),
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
    ends = (_steel_to_face(segment.outer_at(z), segment.steel_section) for z in segment.span)
    cover, point, foot = min(ends, key=lambda found: found[0])
    working = Working()
    working.given("cover", cover, "mm")
    try:
        scope.smallest_main_bar(segment)
        largest = max(known(segment.cage).main_sizes)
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
        marks=(from_surface(point, foot, 0.0, segment.middle, cover_label(cover)),),
    )


@reused
def _steel_to_face(concrete: Section, steel: Section) -> tuple[float, list[float], list[float]]:
    return _to_face(concrete, shapely.get_coordinates(steel.outline))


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


def _clear_of_steel(segment: Segment) -> Measure:
    steel = segment.steel_section
    assert steel is not None
    scope.bar_sets(segment)
    bars = _long_bars(segment)
    points = shapely.points(np.concatenate([item.points for item in bars]))
    gaps = shapely.distance(points, steel.outline) - [item.radius for item in bars]
    n, least = int(np.rint(100 * gaps).argmin()), detailing.bar_clearance(aggregate=segment.options.aggregate)
    word = partial(_clearance, segment, bars[n], points[n], steel.outline)
    measures = [measure_at_least(float(gaps[n]), least, "mm", word)]
    legs = [(leg, layer) for layer in _distinct_layers(segment) if (leg := _nearest_leg(layer.pattern, steel))]
    if legs:
        leg, layer = min(legs, key=lambda pair: round(100 * pair[0].clear))
        tie = layer.pattern.ties[leg.tie]
        item = _tie_item(tie, layer.z, layer.bars[leg.tie])
        word = partial(_clearance, segment, item, leg.line, leg.plates)
        measures.append(measure_at_least(leg.clear, detailing.HOOP_CLEARANCE, "mm", word))
    nearest = max(measures, key=badness)
    if nearest.status == "pass":
        scope.hoop_layers(segment)
    return nearest


@reused
def _nearest_leg(pattern: LayerPattern, steel: Section) -> _Leg | None:
    legs = [(number, *leg) for number, tie in enumerate(pattern.ties) for leg in _legs_and_plates(tie, steel)]
    if not legs:
        return None
    numbers, points, plates = zip(*legs)
    lines = shapely.linestrings(np.concatenate(points), indices=np.arange(len(legs)).repeat([*map(len, points)]))
    gaps = shapely.distance(lines, plates) - [pattern.ties[number].diameter / 2 for number in numbers]
    n = int(np.rint(100 * gaps).argmin())
    return _Leg(float(gaps[n]), numbers[n], lines[n], plates[n])


def _legs_and_plates(tie: Tie, steel: Section) -> Iterator[tuple[Any, Any]]:
    is_hoop = tie.role in ("hoop", "spiral")
    if is_hoop and not tie.legs:
        # A round hoop's hooks are its first and last few points.
        radii = np.hypot(*tie.plan.T)
        yield tie.plan[radii > 0.98 * np.median(radii)], steel.outline
    for x0, y0, x1, y1 in tie.legs:
        x, y = abs(x1 - x0), abs(y1 - y0)
        if is_hoop:
            yield ((x0, y0), (x1, y1)), steel.outline
        elif min(x, y) <= 0.2 * max(x, y) and (plates := _plates_along(steel, "x" if x >= y else "y")):
            yield ((x0, y0), (x1, y1)), plates


@reused
def _plates_along(steel: Section, along: Direction) -> Any:
    plates = [wall.outline for wall in steel.walls if wall.along == along]
    return shapely.multipolygons(plates) if plates else None


def _clearance(segment: Segment, item: _Item, centreline: Any, plates: Any, clear: Measure) -> Finding:
    working, formula, more = Working(), "", amount(shortfall(clear), "mm")
    working.given("clear", clear.value, "mm")
    if item.what == _LONG_BAR:
        working.given("aggregate", segment.options.aggregate, "mm", unless_set(20))
        formula = text("max({least}, 1.25 × aggregate)", least=amount(25, "mm"))
    working.step("clear_min", formula, clear.limit, "mm", "SRC 4.4")
    return clearance_finding(
        clear,
        item.what,
        centreline,
        plates,
        item.radius,
        item.z,
        working=working,
        fix=text("Move it {more} away from the steel, enlarging the beam if the cover needs it.", more=more)
        if segment.role == "beam"
        else text("Move it {more} away from the steel, enlarging the column if the cover needs it.", more=more),
        bars=item.bars,
        view=views.segment_section(segment, item.z),
    )
