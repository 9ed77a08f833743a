"""Where a beam's bars and stirrups lie, in section. Like spans in a line share places, so that bars run through."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np
import shapely

from panelzone.codes.rc_2023.beam_detailing import clear_spacing
from panelzone.codes.rc_2023.serviceability import crack_spacing
from panelzone.detailing.beams.arrangement import Face, Places, Web, anchored_lines, arrange, fewer_lines, legs_of
from panelzone.detailing.columns.steps import ColumnPlan
from panelzone.detailing.designs import USUAL_FY, BeamDesign
from panelzone.detailing.fitting import Stretch, fit_row, is_blocked, merged, nudged, shadows
from panelzone.detailing.hosts import Footprint, Lift, Span, Support
from panelzone.detailing.spacing import row_places
from panelzone.geometry.boxes import close_pairs
from panelzone.reuse import HashedTuple, plain, reused

_Layers = tuple[tuple[float, ...], ...]  # from the face inwards, each with its bars' diameters, the largest first
_Zone = tuple[_Layers, _Layers]  # the top and the bottom


class Slot(NamedTuple):
    """A place in the section, and the diameter of the bar there in each zone: 0 for none."""

    x: float
    y: float
    side: int  # +1 at the top
    layer: int
    sizes: tuple[float, ...]
    is_alone: bool  # there is no other layer at its side


@plain
class BeamSection(NamedTuple):
    slots: tuple[Slot, ...]
    inside: tuple[float, float, float, float]  # of the outer stirrup: left, bottom, right, top
    inner: tuple[tuple[Stretch, ...], ...]  # in each zone, the two legs of each inner stirrup
    lines: tuple[Places, ...]  # and the places of the bars in their corners

    def side_levels(self, count: int) -> list[float]:
        """Of side bars, evenly between the top and bottom ones."""
        low, high = (side * min(side * slot.y for slot in self.slots if slot.side == side) for side in (-1, 1))
        return np.linspace(low, high, count + 2)[1:-1].tolist()


class _Form(NamedTuple):
    """What spans that share their places have in common. Places are from the middle of the concrete."""

    size: tuple[float, float]
    cover: float
    stirrup: float
    sets: int
    drops: tuple[float, float]
    spacing: float | None
    is_free: bool
    is_tied: bool
    aggregate: float
    steel: Any  # the beam's own


@plain
class _Needs(NamedTuple):
    """What one span, or several, must find room for."""

    zones: tuple[_Zone, ...]
    hinges: tuple[bool, ...]  # for each zone
    layer_gap: float
    room: Stretch  # between the outermost bars of its columns
    bars: tuple[Stretch, ...] = ()  # of those columns
    dowels: tuple[Stretch, ...] = ()  # and of the columns above
    steel: tuple[Stretch, ...] = ()
    flanges: tuple[Stretch, ...] = ()  # the steel without its webs, which may be drilled

    def __or__(self, other: _Needs) -> _Needs:
        room = max(self.room[0], other.room[0]), min(self.room[1], other.room[1])
        obstacles = (merged(a + b) if a and b else a or b for a, b in zip(self[4:], other[4:]))
        gap = max(self.layer_gap, other.layer_gap)
        return _Needs(self.zones + other.zones, self.hinges + other.hinges, gap, room, *obstacles)


@plain
class _Shared(NamedTuple):
    broken: int
    sides: Stretch  # inside the stirrup
    web: Web
    lines: Places
    layers: tuple[tuple[int, int, float, Places], ...]  # side, number, height, and the places in their order


def plan_sections(beams: Mapping[Span, BeamDesign], columns: Mapping[Lift, ColumnPlan]) -> dict[Span, BeamSection]:
    forms, sections = {span: _form(span, design) for span, design in beams.items()}, {}
    for line in _lines_of_spans(beams, forms):
        form = forms[line[0][0]]
        groups: list[tuple[list[tuple[Span, int]], _Needs, int]] = []
        for span, sense in line:
            needs = _needs(span, beams[span], sense, columns)
            broken = _broken(form, needs)
            # It shares the places of the spans before it, unless that would break a limit which it need not.
            if groups and not needs.steel and _broken(form, both := groups[-1][1] | needs) == broken == groups[-1][2]:
                groups[-1] = ([*groups[-1][0], (span, sense)], both, broken)
            else:
                groups.append(([(span, sense)], needs, broken))
        for spans, needs, _ in groups:
            shared = _shared(form, needs)
            sections.update({span: _section(span.box, beams[span], form, shared, sense) for span, sense in spans})
    return sections


def _centre(box: Sequence[float]) -> tuple[float, float]:
    return (box[0] + box[2]) / 2, (box[1] + box[3]) / 2


def _form(span: Span, design: BeamDesign) -> _Form:
    (left, bottom, right, top), steel = span.box, span.steel
    if steel is not None and any(centre := _centre(span.box)):
        steel = shapely.transform(steel, lambda points: points - centre)
    sets = max(hoops.sets for hoops in design.stirrups) if steel is None else 1
    own = design.drops, design.bar_spacing, design.is_free, design.crossties != "none"
    size = round(right - left, 3), round(top - bottom, 3)
    return _Form(size, design.cover, design.stirrup, sets, *own, span.aggregate, steel)


@reused
def _zones(design: BeamDesign) -> tuple[_Zone, ...]:
    """Without the layers that are empty all along."""
    sides = []
    for own in ([zone.top or () for zone in design.zones], [zone.bottom or () for zone in design.zones]):
        sizes = [[sorted(g.diameter for g in layer for _ in range(g.count))[::-1] for layer in zone] for zone in own]
        used = sorted({number for zone in sizes for number, layer in enumerate(zone) if layer})
        sides.append([tuple(tuple(zone[n]) if n < len(zone) else () for n in used) for zone in sizes])
    return HashedTuple(list(zip(*sides)))


def _lines_of_spans(beams: Mapping[Span, BeamDesign], forms: Mapping[Span, _Form]) -> Iterator[list[tuple[Span, int]]]:
    """Like spans that follow one another, each with -1 if it runs against the first."""

    def kind(span: Span) -> object:
        zones = _zones(beams[span])
        return forms[span], [{size for zone in zones for layer in zone[n] for size in layer} for n in (0, 1)]

    free = [span for span, own in beams.items() if own.is_free and own.anchorage == "through" and span.steel is None]
    ends = [(span, support) for span in free for support in span.supports if support]
    points = np.array([span.frame.place((*_centre(span.box), support.middle)) for span, support in ends])
    beside: dict[Span, list[Span]] = {span: [] for span in beams}
    for first, second in close_pairs(points, 1.0) if ends else ():
        one, other = ends[first][0], ends[second][0]
        if abs(one.frame.turn(other.frame.rows[3])[2]) > 1 - 1e-9 and kind(one) == kind(other):
            beside[one].append(other)
            beside[other].append(one)
    seen = set()
    for start in sorted(beams, key=lambda span: len(beside[span]) > 1):
        line, span = [], start
        while span not in seen:
            seen.add(span)
            line.append((span, round(start.frame.turn(span.frame.rows[3])[2])))
            span = next((other for other in beside[span] if other not in seen), span)
        if line:
            yield line


def to_core(support: Support, design: BeamDesign, columns: Mapping[Lift, ColumnPlan]) -> float:
    """From a support's faces to the inside of its hoops."""
    if support.column and support.column in columns:
        return columns[support.column].core.cover + columns[support.column].core.hoop
    return support.to_core or design.cover + design.stirrup


def _needs(span: Span, design: BeamDesign, sense: int, columns: Mapping[Lift, ColumnPlan]) -> _Needs:
    first, last = (bool(support and support.footprint) for support in span.supports)
    # The middle's bars reach into a hinge, unless they stop well short.
    reaches = design.middle_bars_stop < 2 * (span.box[3] - span.box[1]) and (first or last)
    room = (
        (span.box[2] - span.box[0]) / 2 - design.cover - design.stirrup - design.side_inset
        if design.side_inset
        else np.inf
    )
    needs = _Needs(_zones(design), (first, reaches, last), design.layer_gap, (-room, room))
    for support in span.supports if design.is_free else ():
        if support and (seen := support.footprint):
            (x, _), (a, b), (c, d) = seen.centre, *seen.axes
            centre = round(sense * (x - _centre(span.box)[0]), 2), 0.0
            seen = seen._replace(centre=centre, axes=((sense * a, b), (sense * c, d)))
            plan = columns.get(support.column) if support.column else None
            bars = (plan.bars, plan.step.upper) if plan else ((), ())
            needs |= _column(seen, to_core(support, design, columns), *bars, design.anchorage != "coupler")
    return needs


@reused
def _column(seen: Footprint, inset: float, bars: Sequence[Any], dowels: Sequence[Any], with_steel: bool) -> _Needs:
    """What a column puts in the way of a beam's bars."""
    found = [
        merged((x - bar.diameter / 2, x + bar.diameter / 2) for bar in own if bar.main for x in [seen.across(*bar[:2])])
        for own in (bars, dowels)
    ]
    for shape in (seen.steel, seen.steel_flanges):
        parts = shapely.get_parts(shape) if with_steel and shape is not None else ()
        places = [seen.across(*shapely.get_coordinates(part).T) for part in parts]
        found.append(merged((float(own.min()), float(own.max())) for own in places))
    corner = max((bar.diameter for bar in bars), default=0.0)
    return _Needs((), (), 0.0, seen.sides(inset + corner + 5 * bool(corner)), *found)


def _broken(form: _Form, needs: _Needs) -> int:
    return _shared(form, needs._replace(bars=(), dowels=())).broken


@reused
def _shared(form: _Form, needs: _Needs) -> _Shared:
    (width, depth), inset = form.size, form.cover + form.stirrup
    rows = []  # side, number, height, largest diameter, and the count in each zone
    for n, side in enumerate((1, -1)):
        y = depth / 2 - inset - form.drops[n]
        for number in range(max(len(zone[n]) for zone in needs.zones)):
            bars = [zone[n][number] if number < len(zone[n]) else () for zone in needs.zones]
            size = max(max(own, default=0.0) for own in bars)
            rows.append((side, number, side * (y - size / 2), size, [len(own) for own in bars]))
            y -= size + needs.layer_gap

    def spacing(size: float) -> float:
        return size + clear_spacing(d_b=size, aggregate=form.aggregate)

    # Bars beside a column would be anchored in nothing, so the cage is narrowed to enter it, if they then fit.
    sides = max(inset - width / 2, needs.room[0]), min(width / 2 - inset, needs.room[1])
    if any(sides[1] - sides[0] < size + (max(counts) - 1) * spacing(size) for *_, size, counts in rows):
        sides = inset - width / 2, width / 2 - inset
    is_settled = not form.is_free or form.spacing is not None or form.steel is not None or bool(needs.steel)
    faces = {}
    for side, number, y, size, counts in rows:
        corners = sides[0] + size / 2, sides[1] - size / 2
        places = tuple(_beside_steel(max(counts), corners, y, size, form, needs)) if is_settled else None
        in_hinges = {count for count, is_in in zip(counts, needs.hinges) if is_in and not form.is_tied and not number}
        widest = np.inf if number else crack_spacing(f_y=USUAL_FY, c_c=depth / 2 - abs(y) - size / 2)
        own = tuple(sorted(set(counts) - {0})), tuple(sorted(in_hinges))
        faces[side, number] = Face(corners, size, spacing(size), widest, *own, places)
    outer = [row for row in rows if row[1] == 0]
    largest = max((row[3] for row in outer), default=0.0)
    legs = sides[0] - form.stirrup / 2, sides[1] + form.stirrup / 2
    # To the bars' centroid, in the layer that makes it least.
    effective = depth / 2 + min((_centroid([row for row in rows if row[0] == side]) for side, *_ in outer), default=0)
    offset, closest = (largest + form.stirrup) / 2, max(4 * form.stirrup - largest, form.stirrup)
    web = Web(legs, 2 * (form.sets - 1), offset, closest, round(effective, 1), form.is_tied)
    if not outer:
        return _Shared(0, sides, web, (), ())
    blocked = (
        () if is_settled or not needs.bars else tuple(dict.fromkeys((merged(needs.bars + needs.dowels), needs.bars)))
    )
    found = arrange(tuple(faces[row[:2]] for row in outer), web, blocked)
    orders = {row[:2]: order for row, order in zip(outer, found.faces)}
    for side, number, *_ in rows:
        if number:
            orders[side, number] = _behind(faces[side, number], orders[side, 0], web, needs.bars)
    return _Shared(found.broken, sides, web, found.lines, tuple((*row[:3], orders[row[:2]]) for row in rows))


def _centroid(rows: Sequence[tuple[int, int, float, float, list[int]]]) -> float:
    zones = ([(abs(y), counts[n] * size**2) for _, _, y, size, counts in rows] for n in range(len(rows[0][4])))
    return min(sum(y * area for y, area in zone) / total for zone in zones if (total := sum(a for _, a in zone)))


def _behind(face: Face, outer: Places, web: Web, bars: Sequence[Stretch]) -> Places:
    """A layer's bars lie right behind the outer layer's, where that has enough (RC 25.2.2)."""
    row = sorted(outer)
    if face.places is None and face.counts[-1] <= len(row):
        face = face._replace(places=tuple(row))
    elif face.places is None and bars:
        even = sorted(arrange((face,), web._replace(lines=0)).faces[0])
        blocked = [(low - face.size / 2, high + face.size / 2) for low, high in bars]
        moved = nudged(even, [face.corners] * len(even), blocked, face.spacing)
        face = face._replace(places=tuple(moved or even))
    return arrange((face,), web._replace(lines=0)).faces[0]


def _beside_steel(count: int, corners: Stretch, y: float, size: float, form: _Form, needs: _Needs) -> list[float]:
    middle, edge = sum(corners) / 2, (corners[1] - corners[0]) / 2
    wanted = [middle + place for place in row_places(count, edge, form.spacing)]
    if not form.is_free:
        return wanted
    spacing, clear = size + clear_spacing(d_b=size, aggregate=form.aggregate), max(25.0, 1.25 * form.aggregate)

    def widened(stretches: Sequence[Stretch], gap: float) -> list[Stretch]:
        return [(low - gap - size / 2, high + gap + size / 2) for low, high in stretches]

    def own(gap: float) -> list[Stretch]:
        reach = gap + size / 2 - 0.1
        return shadows(form.steel, 0, (y - reach, y + reach), gap + size / 2) if form.steel is not None else []

    # Each try gives something up: the columns' bars, then their webs, then the clearances.
    for blocked in (
        [*own(clear), *widened(needs.steel, clear), *widened(needs.bars, 1.0)],
        [*own(clear), *widened(needs.steel, clear)],
        [*own(clear), *widened(needs.flanges, clear)],
        [*own(1.0), *widened(needs.flanges, 1.0)],
        own(1.0),
    ):
        if count == 1:
            wanted = [corners[0]] if is_blocked(middle, blocked) else wanted
        elif fitted := fit_row(wanted, [True] * count, blocked, spacing):
            return fitted
    return wanted


@reused
def _section(box: Sequence[float], design: BeamDesign, form: _Form, shared: _Shared, sense: int) -> BeamSection:
    """One span's share, in its own frame."""
    (x, y), zones, slots = _centre(box), _zones(design), []
    for side, number, height, order in shared.layers:
        layers = [zone[side < 0] for zone in zones]
        for rank, place in enumerate(order if number < len(layers[0]) else ()):
            sizes = tuple(own[number][rank] if rank < len(own[number]) else 0.0 for own in layers)
            if any(sizes):
                slots.append(Slot(x + sense * place, y + height, side, number, sizes, len(layers[0]) == 1))
    inner, lines = [], []
    for zone, hoops in zip(zones, design.stirrups):
        rows = [sorted(order[: len(zone[side < 0][0])]) for side, number, _, order in shared.layers if not number]
        kept = fewer_lines(shared.web, shared.lines, 2 * (hoops.sets - 1), rows, 2 * shared.web.offset - form.stirrup)
        kept = anchored_lines(shared.web, kept, rows)
        web = shared.web._replace(offset=shared.web.offset - (form.stirrup - hoops.diameter) / 2)
        legs = sorted(x + sense * leg for leg in legs_of(web, kept))
        inner.append(tuple(zip(legs[: len(legs) // 2], reversed(legs))))
        lines.append(tuple(x + sense * line for line in kept))
    left, right = sorted(x + sense * side for side in shared.sides)
    half = form.size[1] / 2 - form.cover - form.stirrup
    # The stirrup follows the bars inwards, but keeps its stated cover on one side at least.
    is_narrow = max(map(abs, shared.sides)) < form.size[0] / 2 - form.cover - form.stirrup - 0.01
    inside = left, y - half + form.drops[1] * (not is_narrow), right, y + half - form.drops[0]
    slots.sort(key=lambda slot: (slot.side, slot.layer, slot.x))
    return BeamSection(HashedTuple(slots), inside, tuple(inner), tuple(lines))
