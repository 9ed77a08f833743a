"""Measuring the concrete round the ends of a member's bars."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from panelzone.assembly.development.concrete import Cast, joined, passes
from panelzone.geometry.boxes import overlap
from panelzone.model.parts.cage import BarLine
from panelzone.model.parts.development import AMPLE_COVER, BarEnd
from panelzone.model.parts.stretches import Span
from panelzone.reuse import Memo

_JOINT_GAP = 40.0  # along a bar, a seam between two solids or a plate that it passes through takes nothing from it
_SEAM = 1.0
_INSIDE = 300.0  # this far back from its member's face, a bar is clear of a skew or rounded end
_ENTERED = 100.0
_FURTHEST = 150  # bar diameters past the member, beyond which an end is another member's


class Probe(NamedTuple):
    """Where to look for one end."""

    line: int
    side: int
    face: float  # of the last clear span that the bar runs in
    x: float
    y: float


def probes(lines: Sequence[BarLine], spans: Sequence[Span], top: float) -> list[Probe]:
    """A beam that is drawn up to its slab has top bars above `top`. They are followed in the concrete under them."""
    found = []
    for number, line in enumerate(lines):
        own = [span for span in spans if overlap(span, (line.start, line.end)) > 0] or spans
        for side, end in enumerate(line.ends if line.row != "side" else ()):
            face = own[-side][side]
            if (end.tip - face) * (1 if side else -1) < _FURTHEST * line.diameter:
                y = top - 2 * line.diameter if line.row == "top" and end.y > top - line.diameter else end.y
                found.append(Probe(number, side, face, end.x, y))
    return found


def region_of(lines: Sequence[BarLine], found: Sequence[Probe], spans: Sequence[Span]) -> tuple[float, ...]:
    """The low and high corners of all that is looked at."""
    points = [(one.x, one.y, z) for one in found for z in (one.face, lines[one.line].ends[one.side].tip)]
    points += [tail for one in found if (tail := lines[one.line].ends[one.side].tail)]
    points += [(line.x, line.y, z) for line in lines for z in (spans[0][0], spans[-1][1])]
    across = (AMPLE_COVER + 1) * max(line.diameter for line in lines)
    sides = list(zip(zip(*points), (across, across, across + _INSIDE)))
    corners = [min(side) - margin for side, margin in sides] + [max(side) + margin for side, margin in sides]
    return tuple([round(float(corner), 0) for corner in corners])


def measured(lines: Sequence[BarLine], found: Sequence[Probe], casts: Sequence[Cast]) -> list[BarLine]:
    ends = [lines[one.line].ends[one.side] for one in found]
    # Cover is taken a little short of the tip, which may lie in the very face of the concrete.
    seats = np.array(
        [(one.x, one.y, end.tip - (1 if one.side else -1) * lines[one.line].diameter) for one, end in zip(found, ends)]
    )
    tails = np.array([(end.tail[0], end.tail[1] + one.y - end.y, end.tail[2]) if end.tail else seat
                      for one, end, seat in zip(found, ends, seats)])  # fmt: skip
    along_x, along_y = passes(casts, 0, np.concatenate([seats, tails])), passes(casts, 1, seats)
    along_z, spacings, tail_xs = passes(casts, 2, seats), _spacings(lines, found, ends), tails[:, 0].tolist()
    new = [list(line.ends) for line in lines]
    # Most ends lie in the same solids as their neighbours.
    room_of = Memo[tuple[Any, ...], float](lambda key: _room(key[1:], key[0]))
    solid_of = Memo[tuple[Any, ...], list[Span]](lambda spans: joined(spans, _JOINT_GAP))
    for n, (one, end) in enumerate(zip(found, ends)):
        d_b, sense = lines[one.line].diameter, 1 if one.side else -1
        rooms = room_of[(one.x, *along_x[n])], room_of[(one.y, *along_y[n])]
        covers = [round(min(max(room - d_b / 2, 0.0), AMPLE_COVER * d_b), 1) for room in rooms]
        solid = solid_of[tuple(along_z[n])]
        inner = one.face - sense * _INSIDE * (lines[one.line].row != "slab")  # many models leave the slab out
        past = (inner, end.tip) if one.side else (end.tip, inner)
        exposed = max(past[1] - past[0], 0.0) - sum(max(overlap(span, past), 0.0) for span in solid)
        behind = max((sense * (span[one.side] - end.tip) for span in solid if span[0] <= end.tip <= span[1]), default=0)
        entry = one.face + sense * min(max(sense * (end.tip - one.face), 5 * _SEAM), _ENTERED)
        entered = min((number for low, high, number in along_z[n] if low <= entry <= high), default=None)
        new[one.line][one.side] = end._replace(
            exposed=round(exposed, 1) + 0.0,
            is_buried=min(*rooms, room_of[(tail_xs[n], *along_x[len(found) + n])] + _SEAM) > 0,
            covers=(covers[0], covers[1]),
            behind=round(min(behind, AMPLE_COVER * d_b), 1),
            spacing=spacings[n],
            concrete=None if entered is None else casts[entered].concrete,
        )
    return [line._replace(ends=(first, second)) for line, (first, second) in zip(lines, new)]


def _room(spans: Sequence[tuple[float, float, int]], at: float) -> float:
    """From a point to the nearer face of the concrete that it lies in."""
    return max((min(at - low, high - at) for low, high in joined(spans, _SEAM)), default=-math.inf)


def _spacings(lines: Sequence[BarLine], found: Sequence[Probe], ends: Sequence[BarEnd]) -> list[float]:
    """Only bars that are being developed over the same length split the concrete together."""
    x, y, z, side, d_b = np.array(
        [(end.x, end.y, end.tip, one.side, lines[one.line].diameter) for one, end in zip(found, ends)]
    ).T
    apart = np.hypot(x - x[:, None], y - y[:, None])
    is_beside = (side == side[:, None]) & (abs(z - z[:, None]) < 40 * d_b) & (apart > d_b / 2)
    return np.minimum(np.where(is_beside, apart, np.inf).min(axis=1), 2 * AMPLE_COVER * d_b).round(1).tolist()
