"""A beam's longitudinal bars. Those that are in line across a support are one bar."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Container, Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np
import shapely

from panelzone.detailing.beams.sections import BeamSection, Slot, to_core
from panelzone.detailing.bending import BarPath, cranked, long_bar, main_radius
from panelzone.detailing.columns.steps import ColumnPlan
from panelzone.detailing.designs import BeamDesign
from panelzone.detailing.hosts import Host, Lift, Span, Support
from panelzone.detailing.placing import BarCollector, Elements
from panelzone.geometry.boxes import close_pairs, connected_groups

_OUT_OF_LINE = 1000.0  # beams whose axes are further apart than this have no bar in common
_SIDE_BARS_GAP = 50.0  # they stop this short of a support, so as not to pass for bars of the joint
_AMPLE_HOOK = 24.0  # diameters: more than a hooked bar needs in any usual concrete


class _End(NamedTuple):
    z: float
    hooked: bool = False
    meets: Support | None = None  # across which it may carry on


class _Piece(NamedTuple):
    """A bar's share of one span."""

    span: Span
    slot: Slot
    diameter: float
    grade: str
    ends: tuple[_End, _End]
    splice: tuple[float, float] | None  # its middle, and the length of its lap


def add_beam_bars(
    parts: BarCollector,
    element: Elements,
    beams: Mapping[Span, BeamDesign],
    sections: Mapping[Span, BeamSection],
    columns: Mapping[Lift, ColumnPlan],
    wanted: Container[Host],
) -> None:
    pieces = [piece for span, design in beams.items() for piece in _pieces(span, design, sections[span], columns)]
    bars: dict[tuple[Span, int, BarPath], list[tuple[float, float, float]]] = defaultdict(list)
    for chain in _chains(pieces):
        for piece, path, start in _cut(chain) if any(piece.span in wanted for piece, _ in chain) else ():
            bars[piece.span, piece.slot.side, path].append((piece.slot.x, piece.slot.y, start))
    for (span, side, path), starts in bars.items():
        axes = span.frame.axes[[2, 1, 0]] * np.array([[1.0], [-side], [side]])
        own = element(span, "top bars" if side > 0 else "bottom bars", beams[span].bar_grade)
        parts.add_bars(own, path, axes, span.frame.to_world(starts))


def in_line_with(beams: Mapping[Span, BeamDesign], wanted: Container[Host]) -> dict[Span, BeamDesign]:
    """The spans whose bars could run on into the wanted ones, or share their places."""
    spans = list(beams)
    ends = [(number, support) for number, span in enumerate(spans) for support in span.supports if support]
    points = np.array([spans[number].frame.place((0.0, 0.0, support.middle)) for number, support in ends])
    pairs = ((ends[a][0], ends[b][0]) for a, b in (close_pairs(points, _OUT_OF_LINE) if ends else ()))
    links = [(a, b) for a, b in pairs if abs(spans[a].frame.turn(spans[b].frame.rows[3])[2]) > 1 - 1e-9]
    lines = (line for line in connected_groups(len(spans), links) if any(spans[number] in wanted for number in line))
    return {spans[number]: beams[spans[number]] for number in sorted(number for line in lines for number in line)}


def add_side_bars(parts: BarCollector, element: Elements, span: Span, design: BeamDesign, section: BeamSection) -> None:
    first, last = (_SIDE_BARS_GAP if support else design.cover for support in span.supports)
    group, length = design.side_bars, span.end - span.start - first - last
    if not group or length < 500 or len({slot.side for slot in section.slots}) < 2:
        return
    (left, _, right, _), frame = section.inside, span.frame
    levels, inset = section.side_levels(group.count), group.diameter / 2
    starts = [(x, y, span.start + first) for x in (left + inset, right - inset) for y in levels]
    path = long_bar(round(length, 2), group.diameter)
    parts.add_bars(element(span, "side bars", design.bar_grade), path, frame.axes[[2, 0, 1]], frame.to_world(starts))


def _pieces(
    span: Span, design: BeamDesign, section: BeamSection, columns: Mapping[Lift, ColumnPlan]
) -> Iterator[_Piece]:
    (reach, stop), numbers = design.cut_offs(span.end - span.start), {1: 0, -1: 0}
    insets = [to_core(support, design, columns) if support else design.cover for support in span.supports]

    def end(slot: Slot, zone: int, side: int) -> _End:
        """Of the bar that is in this zone, towards the span's start or its end."""
        if zone == 2 * side:
            return _anchored(span, design, slot, slot.sizes[zone], side, insets[side])
        edge = zone if zone != 1 else 2 * side  # the end zone whose boundary it stops at
        inset = reach if slot.sizes[edge] else stop
        return _End(span.end - inset if edge else span.start + inset)

    for slot in section.slots:
        first, splices = 0, design.top_splices if slot.side > 0 else design.bottom_splices
        for zone, size in enumerate(slot.sizes):
            if zone < 2 and slot.sizes[zone + 1] == size:
                continue
            if size:
                splice = None
                if (first, zone) == (0, 2) and splices:
                    numbers[slot.side] += 1
                    splice = span.start + splices.middles[numbers[slot.side] % 2], splices.lap
                yield _Piece(span, slot, size, design.bar_grade, (end(slot, first, 0), end(slot, zone, 1)), splice)
            first = zone + 1


def _anchored(span: Span, design: BeamDesign, slot: Slot, size: float, side: int, inset: float) -> _End:
    """`inset` is from the far face to the outside of a hook."""
    support, sense, kind, face = span.supports[side], 2 * side - 1, design.anchorage, span.end if side else span.start
    # A tail must not come out of the far face of a shallow beam.
    tail = main_radius(size) + 12 * size
    has_room = tail <= slot.side * (slot.y - span.box[2 - slot.side]) - design.cover
    setback = size * (0.5 + slot.layer)
    # Where the tails of top and bottom bars would meet, the bottom ones pass in front.
    passing = size * (design.is_free and slot.side < 0 and 2 * tail > span.box[3] + span.box[1] - 2 * slot.y)
    if support is None:
        hooked = has_room and design.tip_hooks and kind != "straight"
        return _End(face - sense * (inset + (setback + passing) * hooked), hooked)
    if kind == "straight":
        return _End(support.middle - sense * 2 * size * design.is_free)
    if kind == "coupler" and (coupler := _coupler(support, slot.x, size, side)) is not None:
        return _End(coupler)
    # The whole bar stays in the core, where that is round or askew too.
    core = support.footprint.crossed(slot.x, inset + size / 2) if support.footprint else None
    far = (support.enters + inset, support.leaves - inset)[side]
    far = sense * min(sense * far, sense * core[side] + size / 2) if core else far
    hooked = has_room or bool(support.footprint) or not design.is_free
    # A short hook needs all of its length, and fixers then turn the tails aside instead.
    setback += passing * (sense * (far - face) - setback >= _AMPLE_HOOK * size)
    return _End(far - sense * setback * hooked, hooked, None if kind == "hooked" else support)


def _coupler(support: Support, x: float, size: float, side: int) -> float | None:
    """Where a bar meets the column's steel, if it does."""
    seen, sense = support.footprint, 2 * side - 1
    if support.coupled_at is not None or seen is None or seen.steel is None:
        return support.coupled_at
    near, far = (support.enters, support.leaves)[::sense]
    line = shapely.linestrings([seen.within(x, near), seen.within(x, far)])
    met = shapely.get_coordinates(shapely.intersection(line, shapely.buffer(seen.steel, size / 2)))
    if not len(met):
        return None
    return near + sense * (float(shapely.line_locate_point(line, shapely.points(met)).min()) + size / 2)


def _chains(pieces: Sequence[_Piece]) -> Iterator[list[tuple[_Piece, bool]]]:
    """Pieces that carry on from one another, each with whether it runs against the first."""
    meeting = [(number, side) for number, piece in enumerate(pieces) for side in (0, 1) if piece.ends[side].meets]
    links: dict[tuple[int, int], tuple[int, int]] = {}
    if meeting:
        frames = [pieces[number].span.frame for number, _ in meeting]
        axes, origins = np.array([frame.axes for frame in frames]), np.array([frame.origin for frame in frames])
        local = np.array([_in_support(pieces[number], side) for number, side in meeting])
        points = np.einsum("ni,nij->nj", local, axes) + origins
        outwards = (axes[:, 2] * [[2 * side - 1] for _, side in meeting]).tolist()
        for i, j in close_pairs(points, 1.0):
            one, other = meeting[i], meeting[j]
            in_line = sum(a * b for a, b in zip(outwards[i], outwards[j])) < -1 + 1e-9
            if in_line and _kind(pieces[one[0]]) == _kind(pieces[other[0]]) and not {one, other} & links.keys():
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


def _kind(piece: _Piece) -> tuple[float, str, object]:
    return piece.diameter, piece.grade, piece.span.line


def _in_support(piece: _Piece, side: int) -> tuple[float, float, float]:
    support = piece.ends[side].meets
    assert support
    return piece.slot.x, piece.slot.y, support.middle


def _cut(chain: Sequence[tuple[_Piece, bool]]) -> Iterator[tuple[_Piece, BarPath, float]]:
    """The bars between a chain's splices, each with the piece in whose frame it starts, and where."""
    home = next(piece for piece, backwards in chain if not backwards)

    def along(piece: _Piece, backwards: bool, z: float) -> float:
        if piece.span.frame is home.span.frame:
            return z
        shift = home.span.frame.locate(piece.span.frame.origin.tolist())[2]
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
