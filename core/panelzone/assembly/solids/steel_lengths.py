"""Following a member's steel or concrete along it, and cutting it wherever it changes."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
import shapely

from panelzone.assembly.solids.pieces import Geometry
from panelzone.assembly.solids.prisms import Prism
from panelzone.geometry.boxes import overlap
from panelzone.geometry.coordinates import CoordinateSystem
from panelzone.geometry.tolerances import NEAR_MIDDLE
from panelzone.model.parts.sections import Section, axis
from panelzone.model.parts.stretches import Opening, Span
from panelzone.reuse import like_length

_CLOSE = 60.0  # corners this near each other belong to one hole, curve, stiffener or weld gap
_FLATTEST_MITRE = 0.25  # one across for four along
_LOCAL = 400.0  # an odd shape no longer than this is a connection, and no piece of the member
_SMALLEST_OPENING = 65.0  # above the holes for bolts and bars


class SteelLength(NamedTuple):
    start: float
    end: float
    section: Section | None  # None where there is no steel
    prisms: tuple[Prism, ...] = ()
    cut_at: float = 0.0


def steel_along(
    geometry: Geometry, prisms: Sequence[Prism], frame: CoordinateSystem, span: Span, longest_gap: float
) -> tuple[list[SteelLength], list[Opening]]:
    """Lengths that cover the span from end to end, and the openings in them. Shorter gaps are passed over."""
    ranges = {prism: found for prism in prisms if overlap(found := range_in(prism, frame), span) > 1}
    lengths: list[SteelLength] = []
    openings: list[Opening] = []
    for start, end, is_curve in _intervals(ranges, frame, span):
        here = [prism for prism, (low, high) in ranges.items() if low <= (start + end) / 2 <= high]
        if not here:
            lengths += [SteelLength(start, end, None)] * (end - start > longest_gap)
            continue
        # Ducts and inserts beside the section are no part of it.
        largest = max(here, key=lambda prism: prism.section.area)
        own = tuple(prism for prism in here if prism.section.area >= 0.2 * largest.section.area)
        middle = _cut(geometry, own, frame, start, end, start + (0.5 if is_curve else NEAR_MIDDLE) * (end - start))
        usual = _usual(geometry, own, largest, frame) if not largest.uniform else None
        if usual and middle.section and (holes := list(_openings(middle, usual))):
            openings += holes
        elif not _is_drilled(middle, usual) and not _is_local(middle, largest, ranges[largest], is_curve):
            lengths += [middle] if is_curve else _with_taper(geometry, middle, frame)
    if not lengths:
        largest_anywhere = max(ranges, key=lambda prism: overlap(ranges[prism], span), default=None)
        usual = _usual(geometry, [largest_anywhere], largest_anywhere, frame) if largest_anywhere else None
        lengths = [usual or SteelLength(*span, None)]
    starts = [span[0], *(length.start for length in lengths[1:]), span[1]]
    return [one._replace(start=a, end=b) for one, a, b in zip(lengths, starts, starts[1:])], _joined(openings)


def concrete_along(geometry: Geometry, beam: Prism) -> list[tuple[float, Section]]:
    """Where each of a concrete beam's sections starts. Its cuts round columns and slabs start none."""
    found: list[tuple[float, Section]] = []
    span = (0.0, beam.length)
    for start, end, is_curve in () if beam.uniform else _intervals({beam: span}, beam.frame, span):
        if is_curve or end - start <= _LOCAL:
            continue
        cuts = [
            geometry.section("concrete", geometry.outline(beam.pieces, beam.frame, z)) for z in (start + 0.5, end - 0.5)
        ]
        if _is_mitre(beam, (start, end), cuts):
            continue
        for place, section in zip((start, round((start + end) / 2, 2)), cuts):
            if section and section.shape == beam.section.shape and not (found and are_alike(found[-1][1], section)):
                found.append((place if found else 0.0, section))
    return found if len(found) > 1 else [(0.0, beam.section)]


def _is_mitre(beam: Prism, span: Span, cuts: Sequence[Section | None]) -> bool:
    """An end that is cut off in plan, where it joins a skew member."""
    width, depth = beam.section.size
    is_at_end = span[0] < 1 or span[1] > beam.length - 1
    sizes = [cut.size for cut in cuts if cut]
    is_cut_in_plan = all(abs(size[1] - depth) <= 1 and size[0] <= width + 1 for size in sizes)
    narrowing = width - min((size[0] for size in sizes), default=0.0) if len(sizes) == 2 else width
    return is_at_end and is_cut_in_plan and narrowing >= _FLATTEST_MITRE * (span[1] - span[0])


def range_in(prism: Prism, frame: CoordinateSystem) -> Span:
    first, second = like_length(frame.locate(prism.ends[0])[2]), like_length(frame.locate(prism.ends[1])[2])
    return (first, second) if first < second else (second, first)


def are_alike(one: Section | None, other: Section | None) -> bool:
    """Apart from the noise of cutting them at different places."""
    if one is None or other is None or one is other:
        return one is other
    sizes = zip((*one.size, *one.centre), (*other.size, *other.centre))
    properties = zip((one.area, *one.plastic_moduli), (other.area, *other.plastic_moduli))
    return (
        one.shape == other.shape
        and all(abs(a - b) <= 1.0 for a, b in sizes)
        and all(math.isclose(a, b, rel_tol=2e-3) for a, b in properties)
    )


def _intervals(ranges: dict[Prism, Span], frame: CoordinateSystem, span: Span) -> Iterator[tuple[float, float, bool]]:
    """Between the corners, and over each run of close ones that is long enough to be a curve."""
    corners = {z for ends in ranges.values() for z in ends}
    for piece in (piece for prism in ranges if not prism.uniform for piece in prism.pieces):
        corners.update(piece.heights_in(frame, 1))
    stations = [span[0], *sorted(z + 0.0 for z in corners if span[0] < z < span[1]), span[1]]
    first = span[0]
    for start, end in zip(stations, stations[1:]):
        if end - start >= _CLOSE:
            if start - first >= _CLOSE:
                yield first, start, True
            yield start, end, False
            first = end
    if span[1] - first >= _CLOSE:
        yield first, span[1], True


def _cut(
    geometry: Geometry, prisms: Sequence[Prism], frame: CoordinateSystem, start: float, end: float, z: float
) -> SteelLength:
    outline = geometry.outline([piece for prism in prisms for piece in prism.pieces], frame, z)
    return SteelLength(start, end, geometry.section("steel", outline), tuple(prisms), z)


def _usual(geometry: Geometry, prisms: Sequence[Prism], largest: Prism, frame: CoordinateSystem) -> SteelLength:
    """Where the prism's own section was measured, clear of its holes and stiffeners."""
    z = frame.locate(largest.frame.place((0.0, 0.0, largest.measured_at)))[2]
    return _cut(geometry, prisms, frame, *range_in(largest, frame), z)


def _is_drilled(length: SteelLength, usual: SteelLength | None) -> bool:
    """Whether it is the usual section, but for holes for bolts or bars."""
    section, whole = length.section, usual and usual.section
    if section is None or not whole or section.shape != "other" or whole.shape == "other":
        return False
    return bool(section.area >= 0.9 * whole.area and section.outline.difference(whole.outline).area < 0.01 * whole.area)


def _is_local(length: SteelLength, prism: Prism, ends: Span, is_curve: bool) -> bool:
    """Whether the cut met bolt holes, a cope, a slanted end or a stiffener."""
    section = length.section
    if section is None:
        return True
    if prism.uniform and len(length.prisms) == 1:
        return False
    reach = max(prism.section.size) / 2
    is_at_end = length.end <= ends[0] + reach or length.start >= ends[1] - reach
    if is_at_end and section.area < 0.99 * prism.section.area and len(prism.pieces) == 1:
        return True
    is_odd = section.shape != prism.section.shape and (section.shape == "other" or len(length.prisms) == 1)
    return is_odd and (is_curve or length.end - length.start <= _LOCAL)


def _with_taper(geometry: Geometry, middle: SteelLength, frame: CoordinateSystem) -> list[SteelLength]:
    if all(prism.uniform and prism.cosine_to(frame) > 1 - 1e-7 for prism in middle.prisms):
        return [middle]
    start, end, half_way = middle.start, middle.end, round((middle.start + middle.end) / 2, 2)
    assert middle.section is not None
    # A prism that leans has its ends cut on the slant.
    inset = max(max(p.section.size) * math.sqrt(max(1 - p.cosine_to(frame) ** 2, 0.0)) for p in middle.prisms)
    halves = []
    for low, high, tip, inwards in ((start, half_way, start, 1), (half_way, end, end, -1)):
        at_tip, half = (
            _cut(geometry, middle.prisms, frame, low, high, tip + inwards * min(distance, high - low))
            for distance in (0.5, 0.5 + inset)
        )
        half = at_tip if at_tip.section and half.section and at_tip.section.area >= half.section.area else half
        differs = half.section and half.section.shape == middle.section.shape
        halves.append(half if differs and not are_alike(half.section, middle.section) else middle._replace(start=low))
    return halves


def _openings(length: SteelLength, usual: SteelLength) -> Iterator[Opening]:
    assert length.section is not None
    if usual.section is None or length.section.shape != "other":
        return
    for wall in (wall for wall in usual.section.walls if wall.role != "flange"):
        along = axis(wall.along)
        line = np.array([wall.centre, wall.centre])
        line[:, along] += (-wall.length / 2, wall.length / 2)
        for gap in shapely.get_parts(shapely.linestrings(line).difference(length.section.outline)):
            low, high = gap.bounds[along::2]
            if gap.length >= _SMALLEST_OPENING and low > line[0, along] + 1 and high < line[1, along] - 1:
                yield Opening(length.start, length.end, round(low, 1), round(high, 1), wall)


def _joined(openings: Sequence[Opening]) -> list[Opening]:
    """A hole with rounded corners or long facets is met by several cuts."""
    joined: list[Opening] = []
    for one in openings:
        for number, other in enumerate(joined):
            is_level = overlap((one.low, one.high), (other.low, other.high)) > 0
            if one.wall == other.wall and is_level and one.start - other.end < _CLOSE:
                joined[number] = other._replace(
                    end=one.end, low=min(one.low, other.low), high=max(one.high, other.high)
                )
                break
        else:
            joined.append(one)
    return joined
