"""The cages of beams, from their rows. Bars that are in line across a support are one bar."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np
import shapely

from panelzone.detailing.bending import BarPath, cranked, long_bar, main_radius
from panelzone.detailing.placing import BarCollector
from panelzone.detailing.scheduled.beam_sections import Obstacles, Slot, Surround, section_slots
from panelzone.detailing.scheduled.beam_stirrups import add_stirrups
from panelzone.detailing.scheduled.columns import Elements, Planned, flanges_of
from panelzone.detailing.scheduled.fitting import Stretch
from panelzone.detailing.scheduled.hosts import Span, Support
from panelzone.detailing.scheduled.layouts import Details
from panelzone.geometry.boxes import close_pairs
from panelzone.model.given.schedule import BeamRow
from panelzone.model.joints import Joint
from panelzone.model.members import Member, Segment

_TO_CORE = 53.0  # from the face of a support whose own cage is not known
_SHORT_OF_FACE = 150.0  # bars that stop in the span keep this far off, so as not to pass for bars of the joint
_SHORTEST_SPLICED = 2000.0


class _End(NamedTuple):
    z: float
    hooked: bool = False
    meets: Support | None = None  # across which it may carry on


class _Piece(NamedTuple):
    """A bar's share of one span."""

    span: Span
    slot: Slot
    diameter: float
    ends: tuple[_End, _End]
    splice: tuple[float, float] | None  # its middle, and the length of its lap


def add_beams(
    parts: BarCollector,
    spans: Sequence[Span],
    details: Mapping[Segment, Details],
    element: Elements,
    columns: Mapping[Segment, Planned],
) -> None:
    sizes = {span.segment.member: _largest(span.row) for span in spans}
    pieces: list[_Piece] = []
    for span in spans:
        own = details[span.segment]
        row, cover = _oriented(span, own), own.cover(span.segment, span.row.cover)
        slots = section_slots(row, _surround(span, row, cover, own, columns, sizes))
        add_stirrups(parts, element, span, row, cover, own, slots)
        pieces += _pieces(span, slots, cover, own, columns)
        _add_side_bars(parts, element, span, slots, cover)
    bars: dict[tuple[Span, int, BarPath], list[tuple[float, float, float]]] = defaultdict(list)
    for chain in _chains(pieces):
        for piece, path, start in _cut(chain):
            bars[piece.span, piece.slot.side, path].append((piece.slot.x, piece.slot.y, start))
    for (span, side, path), starts in bars.items():
        frame = span.segment.frame
        axes = frame.axes[[2, 1, 0]] * np.array([[1.0], [-side], [side]])
        name = "top bars" if side > 0 else "bottom bars"
        parts.add_bars(element(span.segment, name), path, axes, frame.to_world(starts))


def _largest(row: BeamRow) -> float:
    return max(group.diameter for zone in row.zones for layer in zone.top or () for group in layer)


def _heading(segment: Segment) -> tuple[str, bool]:
    """The model's axis that the beam mostly runs along, and whether it runs backwards."""
    x, y, _ = segment.frame.axes[2].tolist()
    return ("x", x < 0) if abs(x) >= abs(y) - 1e-6 else ("y", y < 0)


def _oriented(span: Span, details: Details) -> BeamRow:
    if span.row.ends_known or details["left_end"] == _heading(span.segment)[1]:
        return span.row
    return span.row.turned()


def _add_side_bars(parts: BarCollector, element: Elements, span: Span, slots: Sequence[Slot], cover: float) -> None:
    group, length = span.row.side_bars, span.end - span.start - 2 * _SHORT_OF_FACE
    if not group or length < 500:
        return
    inset = cover + max(zone.stirrups.diameter for zone in span.row.zones if zone.stirrups) + group.diameter / 2
    low, high = max(slot.y for slot in slots if slot.side < 0), min(slot.y for slot in slots if slot.side > 0)
    levels, frame = np.linspace(low, high, group.count + 2)[1:-1].tolist(), span.segment.frame
    starts = [(x, y, span.start + _SHORT_OF_FACE) for x in (span.box[0] + inset, span.box[2] - inset) for y in levels]
    path = long_bar(round(length, 2), group.diameter)
    parts.add_bars(element(span.segment, "side bars"), path, frame.axes[[2, 0, 1]], frame.to_world(starts))


def _joints(span: Span) -> list[Joint]:
    return [support.owner for support in span.supports if support and isinstance(support.owner, Joint)]


def _surround(
    span: Span,
    row: BeamRow,
    cover: float,
    details: Details,
    columns: Mapping[Segment, Planned],
    sizes: Mapping[Member, float],
) -> Surround:
    segment, joints, size = span.segment, _joints(span), sizes[span.segment.member]
    layers = [layers for zone in row.zones for layers in (zone.top or (), zone.bottom or ())]
    gap = details["layer_gap"].of(size) if any(any(found[1:]) for found in layers) else 0.0
    composite = [joint for joint in joints if joint.below.steel_section]
    spacing, obstacles = None, Obstacles()
    if segment.steel_section or composite:
        if any(sum(group.count for group in layer) > 2 for found in layers for layer in found):
            spacing = details["beam_bar_spacing"].of(size)
        if composite and details["beam_anchorage"] != "coupler":
            obstacles = _obstacles(segment, composite, columns)
    drops = _under_crossing_bars(span, joints, sizes)
    if any(drops) and details["outer_bars"] in ("both", _heading(segment)[0]):
        drops = (0.0, 0.0)
    steel = segment.steel_section.outline if segment.steel_section else None
    return Surround(span.box, cover, gap, drops, spacing, segment.options.aggregate, steel, obstacles)


def _under_crossing_bars(span: Span, joints: Sequence[Joint], sizes: Mapping[Member, float]) -> tuple[float, float]:
    """How far its top and bottom bars must move in, to pass those of beams that cross it at the same level."""
    member, drops = span.segment.member, [0.0, 0.0]
    for joint in joints:
        direction, own = next(pair for pair in joint.ends if pair[1].beam.member is member or pair is joint.ends[-1])
        for along, end in joint.ends:
            if along != direction and end.beam.concrete_section:
                size = sizes.get(end.beam.member, sizes[member])
                for side, apart in enumerate((end.top - own.top, end.bottom - own.bottom)):
                    drops[side] = max(drops[side], size if abs(apart) < size else 0.0)
    return drops[0], drops[1]


def _obstacles(beam: Segment, joints: Sequence[Joint], columns: Mapping[Segment, Planned]) -> Obstacles:
    bars: set[Stretch] = set()
    whole: set[Stretch] = set()
    flanges: set[Stretch] = set()
    for joint in joints:
        across, centre = joint.frame.axes[:2] @ beam.frame.axes[0], beam.frame.locate(joint.frame.origin.tolist())[0]
        steel = joint.column_steel or joint.below.steel_section
        assert steel
        for found, shape in ((whole, steel.outline), (flanges, flanges_of(steel))):
            for part in shapely.get_parts(shape):
                places = shapely.get_coordinates(part) @ across + centre
                found.add((round(float(places.min()), 1), round(float(places.max()), 1)))
        for bar in columns[joint.below].bars if joint.below in columns else ():
            place = bar.x * across[0] + bar.y * across[1] + centre
            bars.update([(round(place - bar.diameter / 2, 1), round(place + bar.diameter / 2, 1))] * bar.main)
    return Obstacles(tuple(sorted(bars)), tuple(sorted(whole)), tuple(sorted(flanges)))


def _pieces(
    span: Span, slots: Sequence[Slot], cover: float, details: Details, columns: Mapping[Segment, Planned]
) -> Iterator[_Piece]:
    clear, numbers = span.end - span.start, {1: 0, -1: 0}

    def cut_off(key: str) -> float:
        return min(max(details[key].of(whole=clear), _SHORT_OF_FACE), 0.45 * clear)

    def end(slot: Slot, zone: int, side: int) -> _End:
        """Of the bar that is in this zone, towards the span's start or its end."""
        if zone == 2 * side:
            return _anchored(span, slot, slot.sizes[zone], side, cover, details, columns)
        edge = zone if zone != 1 else 2 * side  # the end zone whose boundary it stops at
        inset = cut_off("end_bars_reach" if slot.sizes[edge] else "middle_bars_stop")
        return _End(span.end - inset if edge else span.start + inset)

    for slot in slots:
        first = 0
        for zone, size in enumerate(slot.sizes):
            if zone < 2 and slot.sizes[zone + 1] == size:
                continue
            if size:
                splice = None
                if (first, zone) == (0, 2) and clear >= _SHORTEST_SPLICED:
                    place = "top_splice_at" if slot.side > 0 else "bottom_splice_at"
                    if found := details.splices("beam_splice", place, clear, size):
                        numbers[slot.side] += 1
                        splice = span.start + found[1][numbers[slot.side] % 2], found[0]
                yield _Piece(span, slot, size, (end(slot, first, 0), end(slot, zone, 1)), splice)
            first = zone + 1


def _anchored(
    span: Span, slot: Slot, size: float, side: int, cover: float, details: Details, columns: Mapping[Segment, Planned]
) -> _End:
    support, sense = span.supports[side], 2 * side - 1
    kind = details["beam_anchorage"]
    # A tail must not come out of the far face of a shallow beam.
    has_room = main_radius(size) + 12 * size <= slot.side * (slot.y - span.box[2 - slot.side]) - cover
    setback = size * (0.5 + slot.layer + (slot.side < 0))
    if support is None:
        hooked = has_room and kind != "straight"
        return _End((span.end if side else span.start) - sense * (cover + setback * hooked), hooked)
    joint = support.owner if isinstance(support.owner, Joint) else None
    middle, far = (support.enters + support.leaves) / 2, support.leaves if side else support.enters
    if kind == "straight":
        return _End(middle - sense * 2 * size)
    if kind == "coupler" and joint and (steel := joint.column_steel or joint.below.steel_section):
        frame = span.segment.frame
        line = shapely.linestrings(
            joint.frame.to_local(frame.to_world([(slot.x, slot.y, z) for z in (2 * middle - far, far)]))[:, :2]
        )
        met = shapely.get_coordinates(shapely.intersection(line, shapely.buffer(steel.outline, size / 2)))
        if len(met):
            reach = float(shapely.line_locate_point(line, shapely.points(met)).min())
            return _End(2 * middle - far + sense * (reach + size / 2))
    core = columns[joint.below].core if joint and joint.below in columns else None
    hooked = has_room or joint is not None
    z = far - sense * ((core.cover + core.hoop if core else _TO_CORE) + setback * hooked)
    return _End(z, hooked, None if kind == "hooked" else support)


def _chains(pieces: Sequence[_Piece]) -> Iterator[list[tuple[_Piece, bool]]]:
    """Pieces that carry on from one another, each with whether it runs against the first."""
    meeting = [(number, side) for number, piece in enumerate(pieces) for side in (0, 1) if piece.ends[side].meets]
    links: dict[tuple[int, int], tuple[int, int]] = {}
    if meeting:
        frames = [pieces[number].span.segment.frame for number, _ in meeting]
        axes, origins = np.array([frame.axes for frame in frames]), np.array([frame.origin for frame in frames])
        local = np.array([_in_support(pieces[number], side) for number, side in meeting])
        points = np.einsum("ni,nij->nj", local, axes) + origins
        outwards = (axes[:, 2] * [[2 * side - 1] for _, side in meeting]).tolist()
        for i, j in close_pairs(points, 1.0):
            one, other = meeting[i], meeting[j]
            in_line = sum(a * b for a, b in zip(outwards[i], outwards[j])) < -1 + 1e-9
            if in_line and pieces[one[0]].diameter == pieces[other[0]].diameter and not {one, other} & links.keys():
                links[one], links[other] = other, one
    seen: set[int] = set()
    for number in range(len(pieces)):
        if number in seen:
            continue
        start = (number, 0)
        while start in links:
            start = (links[start][0], 1 - links[start][1])
        chain = [start]
        while (far := (chain[-1][0], 1 - chain[-1][1])) in links:
            chain.append(links[far])
        seen.update(found for found, _ in chain)
        # Start from a piece that runs forwards, since the bars are placed in its frame.
        if chain[0][1]:
            chain = [(found, 1 - side) for found, side in reversed(chain)]
        yield [(pieces[found], bool(side)) for found, side in chain]


def _in_support(piece: _Piece, side: int) -> tuple[float, float, float]:
    support = piece.ends[side].meets
    assert support
    return piece.slot.x, piece.slot.y, (support.enters + support.leaves) / 2


def _cut(chain: Sequence[tuple[_Piece, bool]]) -> Iterator[tuple[_Piece, BarPath, float]]:
    """The bars between a chain's splices, each with the piece in whose frame it starts, and where."""
    home = next(piece for piece, backwards in chain if not backwards)

    def along(piece: _Piece, backwards: bool, z: float) -> float:
        if piece.span.segment is home.span.segment:
            return z
        shift = home.span.segment.frame.locate(piece.span.segment.frame.origin.tolist())[2]
        return shift - z if backwards else shift + z

    def bar(start: float, end: float, hooks: tuple[bool, bool], lap: float) -> tuple[_Piece, BarPath, float]:
        path = long_bar(round(end - start, 2), home.diameter, *hooks)
        inwards = (1.0, 0.0) if home.slot.is_alone else (0.0, -1.0 if home.slot.x * home.slot.side > 0 else 1.0)
        return home, cranked(path, lap, *inwards) if lap else path, start

    (first, first_back), (last, last_back) = chain[0], chain[-1]
    start, hooked, lap = along(first, first_back, first.ends[first_back].z), first.ends[first_back].hooked, 0.0
    for piece, backwards in chain:
        if piece.splice:
            middle, following = along(piece, backwards, piece.splice[0]), piece.splice[1]
            yield bar(start, middle + following / 2, (hooked, False), lap)
            start, hooked, lap = middle - following / 2, False, following
    end = last.ends[not last_back]
    yield bar(start, along(last, last_back, end.z), (hooked, end.hooked), lap)
