"""Couplers and heads: small solids that are centred on a bar."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from panelzone.model.parts.cage import BarLine, Splice
from panelzone.model.parts.development import BarEnd
from panelzone.reuse import plain

LARGEST = (150.0, 700.0)  # the width and the length of a grouted sleeve
_SHORTEST_SLEEVE = 2.0  # bar diameters


@plain
class Fitting(NamedTuple):
    x: float
    y: float
    start: float
    end: float
    width: float  # the lesser
    area: float  # of its outline, seen along the bar


def with_fittings(line: BarLine, fittings: Sequence[Fitting]) -> BarLine:
    d_b, ends, splices = line.diameter, list(line.ends), list(line.splices)
    for one in (one for one in fittings if 1.2 * d_b <= one.width <= 5 * d_b):
        on = [n for n, (x, y) in enumerate(_places(line)) if max(abs(one.x - x), abs(one.y - y)) <= d_b / 2]
        if not on or one.end < line.start - d_b / 2 or one.start > line.end + d_b / 2:
            continue
        is_sleeve = one.end - one.start >= _SHORTEST_SLEEVE * d_b
        side = next((n for n in (0, 1) if one.start - d_b <= ends[n].tip <= one.end + d_b), None)
        held = [n for n, splice in enumerate(splices) if one.start <= splice.start and splice.end <= one.end]
        if side is not None:
            ends[side] = _fitted(ends[side], side, one, is_sleeve) if side in on else ends[side]
        elif held:
            splices[held[0]] = splices[held[0]]._replace(is_lap=False, is_gap=False, is_sleeved=True)
        elif is_sleeve and not any(splice.start <= one.end and one.start <= splice.end for splice in splices):
            z = (one.start + one.end) / 2
            bar = line.bars[sum(splice.end < z for splice in line.splices)]
            splices.append(Splice(False, z, z, one.x, one.y, d_b, (bar, bar), d_b, line.grade, is_sleeved=True))
    return line._replace(ends=(ends[0], ends[1]), splices=tuple(sorted(splices, key=lambda splice: splice.start)))


def _places(line: BarLine) -> Iterator[tuple[float, float]]:
    """Its two ends come first."""
    yield from ((end.x, end.y) for end in line.ends)
    yield line.x, line.y
    yield from ((splice.x, splice.y) for splice in line.splices)
    yield from ((crank.x, crank.y) for crank in line.cranks)


def _fitted(end: BarEnd, side: int, fitting: Fitting, is_sleeve: bool) -> BarEnd:
    if end.form != "straight":
        return end
    if is_sleeve and fitting.end - fitting.start > 1.2 * fitting.width:
        return end._replace(goes_on=True)  # a coupler, for a bar that is not this member's
    return end._replace(form="head", tip=fitting.start if side else fitting.end, head_area=fitting.area)
