"""Where the bars of a beam's outer layers sit, and which of them its inner stirrups hold.

Each leg of an inner stirrup stands beside a line, on which a top bar and a bottom bar should both lie.
A few sets of lines are tried, the most even first, and the one that breaks the fewest limits is kept.
"""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache
from itertools import accumulate, combinations, islice
from typing import NamedTuple

from panelzone.codes.rc_2023.beam_detailing import HELD_BAR_SPACING, greatest_leg_spacing
from panelzone.codes.rc_2023.member_strength import close_leg_spacing
from panelzone.detailing.fitting import Stretch, nudged

Places = tuple[float, ...]

UNHELD_CLEAR = 150.0  # RC 25.7.2.3
ON_LINE = 8.0  # a bar this near a line sits in the stirrup's corner
_CORNER_PLAY = 20.0  # and so does one that is this far along from the outer stirrup's
_MOST_TRIED = 80
# The limits that an arrangement can break, as bits, from the least serious.
_CRACKS, _BARE_CORNER, _CLOSE_LEGS, _WIDE_LEGS, _UNHELD, _CROWDED = (1 << n for n in range(6))


class Face(NamedTuple):
    """The top or the bottom layer."""

    corners: Stretch
    size: float
    spacing: float  # the least, between centres
    widest: float  # the most, to control cracks
    counts: tuple[int, ...]  # that its zones have, in rising order
    in_hinges: tuple[int, ...]  # those of them whose bars the stirrups must hold
    places: Places | None = None  # where these are already settled


class Web(NamedTuple):
    legs: Stretch  # of the outer stirrup
    lines: int  # two for each inner stirrup
    offset: float  # from a line to its leg
    closest: float  # between two lines
    depth: float  # effective
    is_tied: bool  # crossties hold the other bars


class Arrangement(NamedTuple):
    broken: int
    misses: int  # how many times, over all faces and zones
    lines: Places
    faces: tuple[Places, ...]  # each face's places, in the order in which zones fill them


@lru_cache(maxsize=8192)
def arrange(faces: tuple[Face, ...], web: Web, blocked: tuple[tuple[Stretch, ...], ...] = ()) -> Arrangement:
    """`blocked` has what bars should miss, such as a column's, from the most that is hoped for to the least."""
    if blocked:
        best = arrange(faces, web)
        for stretches in blocked:
            others = (one for one in islice(_arrangements(faces, web), 1, 4) if one.broken == best.broken)
            for found in (one for some in ([best], others) for one in some):
                if (moved := _moved(found, faces, web, stretches)) and moved.broken == best.broken:
                    return moved
        return best
    tried = []
    for found in _arrangements(faces, web):
        tried.append(found)
        if not found.broken:
            break
    return min(tried, key=lambda one: one[:2])


def _arrangements(faces: Sequence[Face], web: Web) -> Iterator[Arrangement]:
    seen = set()
    for lines in islice(_lines(faces, web), _MOST_TRIED):
        if lines not in seen:
            seen.add(lines)
            yield _judged(faces, web, lines)


def _judged(faces: Sequence[Face], web: Web, lines: Places) -> Arrangement:
    broken, misses, orders = _leg_faults(web, lines), 0, []
    for face in faces:
        own, count, order = _placed(face, lines)
        broken, misses = broken | own, misses + count
        orders.append(order)
    return Arrangement(broken, misses, lines, tuple(orders))


def _moved(found: Arrangement, faces: Sequence[Face], web: Web, blocked: Sequence[Stretch]) -> Arrangement | None:
    """The fuller face moves first and takes the lines with it."""
    lines, settled, size = list(found.lines), list(faces), max(face.size for face in faces)
    blocked, pinned = [(low - size / 2, high + size / 2) for low, high in blocked], set[float]()
    for n in sorted(range(len(faces)), key=lambda n: -len(found.faces[n])):
        row = sorted(lines[found.lines.index(x)] if x in found.lines else x for x in found.faces[n])
        ranges = [(x, x) if x in pinned else (-math.inf, math.inf) for x in row]
        ranges[0], ranges[-1] = (row[0], row[0] + _CORNER_PLAY), (row[-1] - _CORNER_PLAY, row[-1])
        if (moved := nudged(row, ranges, blocked, faces[n].spacing)) is None:
            return None
        lines = [moved[row.index(x)] if x in row else x for x in lines]
        pinned |= set(lines) & set(moved)
        settled[n] = faces[n]._replace(places=tuple(moved))
    return _judged(settled, web, tuple(lines))


def legs_of(web: Web, lines: Sequence[float]) -> list[float]:
    """The inner stirrups lie one within another."""
    return [x + (web.offset if 2 * n >= len(lines) else -web.offset) for n, x in enumerate(lines)]


def fewer_lines(web: Web, lines: Places, count: int, rows: Iterable[Sequence[float]], size: float) -> Places:
    """Those to keep in a zone with fewer stirrups, whose outer layers have these places."""
    rows = list(rows)

    def badness(kept: Places) -> tuple[int, float]:
        unheld = sum(_unheld(row, kept, size) for row in rows)
        return _leg_faults(web, kept) + _UNHELD * unheld, _unevenness([web.legs[0], *kept, web.legs[1]])

    return lines if count >= len(lines) else min(combinations(lines, count), key=badness)


def anchored_lines(web: Web, lines: Places, rows: Sequence[Sequence[float]]) -> Places:
    """An inner stirrup with no bar in its top or bottom would hold nothing, so it goes round them all if it may."""
    middle = len(lines) // 2
    while lines and not all(
        any(lines[middle - 1] - ON_LINE <= x <= lines[middle] + ON_LINE for x in row) for row in rows
    ):
        fewer = lines[: middle - 1] + lines[middle + 1 :]
        if _leg_faults(web, fewer) & _WIDE_LEGS:
            break
        lines, middle = fewer, middle - 1
    return lines


def _gaps(places: Sequence[float]) -> list[float]:
    return [after - before for before, after in zip(places, places[1:])]


def _unevenness(places: Sequence[float]) -> float:
    lopsided = abs(sum(places) - len(places) * (places[0] + places[-1]) / 2)
    return round(sum(gap * gap for gap in _gaps(places)) + lopsided, 1)


def _leg_faults(web: Web, lines: Places) -> int:
    if min(_gaps(lines), default=math.inf) < web.closest:
        return _CROWDED
    widest = max(_gaps([web.legs[0], *legs_of(web, lines), web.legs[1]]))
    return _WIDE_LEGS * (widest > greatest_leg_spacing(d=web.depth)) | _CLOSE_LEGS * (
        widest > close_leg_spacing(d=web.depth)
    )


def _is_on(x: float, lines: Iterable[float]) -> bool:
    return any(abs(x - line) <= ON_LINE for line in lines)


def _unheld(row: Sequence[float], lines: Places, size: float) -> bool:
    """Whether a bar that must be held is not (RC 18.3.4.2)."""
    held = [n for n, x in enumerate(row) if n in (0, len(row) - 1) or _is_on(x, lines)]
    return any(
        b - a > 2
        or row[b] - row[a] > HELD_BAR_SPACING
        or (b - a == 2 and max(_gaps(row[a : b + 1])) - size > UNHELD_CLEAR)
        for a, b in zip(held, held[1:])
    )


def _zone_faults(face: Face, row: Sequence[float], lines: Places) -> int:
    broken = _CRACKS * (max(_gaps(row), default=0.0) > face.widest)
    broken |= _UNHELD * (len(row) in face.in_hinges and _unheld(row, lines, face.size))
    return broken | _BARE_CORNER * (sum(_is_on(line, row) for line in lines) < min(len(lines), len(row) - 2))


@lru_cache(maxsize=16384)
def _placed(face: Face, lines: Places) -> tuple[int, int, Places]:
    """The limits that the best places for these lines break, how often, and the places in their order."""
    tried = []
    for places in dict.fromkeys([face.places] if face.places else _places(face, lines)):
        broken = _CROWDED * (min(_gaps(places), default=math.inf) < face.spacing - 1e-6)
        misses, order = bool(broken) + 0, tuple(dict.fromkeys((places[0], places[-1])))
        for count in face.counts:
            order = _extended(face, lines, order, places, count)
            own = _zone_faults(face, sorted(order[:count]), lines)
            broken, misses = broken | own, misses + bin(own).count("1")
        tried.append((broken, misses, order))
        if not broken:
            break
    return min(tried, key=lambda one: one[:2])


def _extended(face: Face, lines: Places, order: Places, places: Places, count: int) -> Places:
    """With more of the places, up to `count`. A zone keeps the bars of any that has fewer, so that they run on."""

    def badness(more: Places) -> tuple[int, float]:
        row = sorted(order + more)
        return _zone_faults(face, row, lines), _unevenness(row)

    while len(order) < min(count, len(places)):
        rest, wanted = [x for x in places if x not in order], count - len(order)
        step = min(wanted, len(rest)) if math.comb(len(rest), wanted) <= _MOST_TRIED else 1
        order += min(combinations(rest, step), key=badness)
    return order


def _places(face: Face, lines: Places) -> Iterator[Places]:
    """With bars on the lines, and then evenly spaced in each zone in turn."""
    (left, right), most = face.corners, face.counts[-1]
    if most == 1:
        yield ((left + right) / 2,)
        return
    lines = tuple(x for x in lines if left < x < right)
    for held in islice(combinations(lines, min(len(lines), most - 2)), 6):
        for count in reversed(face.counts):
            yield _filled(_filled((left, *held, right), count, face.spacing), most, face.spacing)
    for count in reversed(face.counts):
        even = _filled((left, right), count, face.spacing)
        free = [line for line in lines if all(abs(line - x) >= face.spacing for x in even)]
        yield _filled(tuple(sorted([*even, *free[: most - len(even)]])), most, face.spacing)
        yield _filled(even, most, face.spacing)


def _filled(places: Places, count: int, spacing: float) -> Places:
    """With bars between these, up to `count`. Each gap that has room takes one before any takes a second."""
    gaps, parts = _gaps(places), [1] * (len(places) - 1)

    def claim(n: int) -> tuple[bool, int, float]:
        has_room = gaps[n] / (parts[n] + 1) >= spacing - 1e-6
        return has_room, -parts[n] * has_room, round(gaps[n] / (parts[n] + 1), 1) - 0.01 * abs(2 * n + 1 - len(gaps))

    for _ in range(count - len(places)):
        parts[max(range(len(gaps)), key=claim)] += 1
    return (*(x + gap * n / many for x, gap, many in zip(places, gaps, parts) for n in range(many)), places[-1])


def _lines(faces: Sequence[Face], web: Web) -> Iterator[Places]:
    if not web.lines:
        yield ()
        return
    left, right = max(face.corners[0] for face in faces), min(face.corners[1] for face in faces)
    gaps, width = web.lines + 1, right - left
    if settled := sorted({x for face in faces for x in (face.places or ())[1:-1]}):
        yield from sorted(combinations(settled, web.lines), key=lambda some: _unevenness([left, *some, right]))[:60]
    shares = [
        (face, parts)
        for count, face in sorted(((count, face) for face in faces for count in face.counts), key=lambda one: -one[0])
        for parts in _shares(count - 1, gaps)
    ]
    for leg_limit in (close_leg_spacing(d=web.depth), greatest_leg_spacing(d=web.depth), math.inf):
        for face, parts in (*shares, (faces[0], [1.0] * gaps)):
            least = [max(face.spacing * math.ceil(part), web.closest + 0.01) for part in parts]
            most = [leg_limit - 0.5 - 2 * web.offset * (2 * n + 1 == gaps) for n in range(gaps)]
            most = [
                min(limit, face.widest * max(part, 1), math.inf if web.is_tied else _widest_held(face, part))
                for limit, part in zip(most, parts)
            ]
            if widths := _widths(width, parts, least, most if leg_limit < math.inf else [math.inf] * gaps):
                yield tuple(round(left + x, 6) for x in accumulate(widths[:-1]))
    yield tuple(left + width * n / gaps for n in range(1, gaps))


def _widest_held(face: Face, parts: float) -> float:
    return (min(HELD_BAR_SPACING, 2 * (UNHELD_CLEAR + face.size)) if parts == 2 else HELD_BAR_SPACING) - 0.1


def _shares(spaces: int, gaps: int) -> list[list[float]]:
    """Ways to give the spaces between evenly spaced bars to the gaps between lines, the symmetrical ones first."""
    many, few = max(spaces, gaps), max(min(spaces, gaps), 1)
    ways = [
        [many // few + (n in some) for n in range(few)] for some in islice(combinations(range(few), many % few), 200)
    ]
    ways.sort(key=lambda way: (way != way[::-1], way[0] == max(way)))
    if spaces >= gaps:
        return [[float(part) for part in way] for way in ways[:4]]
    return [[1 / part for part in way for _ in range(part)] for way in ways[:2]]


def _widths(total: float, parts: Sequence[float], least: Sequence[float], most: Sequence[float]) -> list[float] | None:
    """In proportion to `parts`, as far as their limits allow."""
    if not sum(least) <= total <= sum(most) or any(low > high for low, high in zip(least, most)):
        return None

    def at(scale: float) -> list[float]:
        return [min(max(scale * part, low), high) for part, low, high in zip(parts, least, most)]

    # The sum is linear in the scale between these.
    knees = sorted(min(limit, total) / part for part, *limits in zip(parts, least, most) for limit in limits)
    for low, high in zip(knees, knees[1:]):
        start, end = sum(at(low)), sum(at(high))
        if end >= total - 1e-9 and end > start:
            return at(low + (high - low) * (total - start) / (end - start))
    return None
