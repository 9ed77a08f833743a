"""A member's hoops as the shear formulas take them: one area, strength and pitch for each length."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from panelzone.model.parts.cage import Layer
from panelzone.model.parts.sections import Direction
from panelzone.model.parts.stretches import Span
from panelzone.rules.hoops.hoop_geometry import confinement_of

_SERVED = 75.0  # the last close hoop may stop this far short of the end of its zone
_ALIKE = 0.03
_SHORTEST = 20.0


class Hoops(NamedTuple):
    a_v: float
    f_y: float
    s: float

    @property
    def force(self) -> float:
        """For each mm of the member."""
        return self.a_v * self.f_y / self.s


class Run(NamedTuple):
    start: float
    end: float
    hoops: Hoops


def runs_of(layers: Sequence[Layer], span: Span, along: Direction) -> list[Run]:
    """Lengths of even pitch, over the whole span. A gap at either end counts if it is over the pitch next to it."""
    ties = {pattern: confinement_of(pattern) for pattern in {layer.pattern for layer in layers}}
    legs = {pattern: (found.area(along), found.yield_strength) for pattern, found in ties.items()}
    # Plain tuples until the end, since a member has many gaps and few runs.
    gaps = [
        (low.z, high.z, min(legs[low.pattern], legs[high.pattern]), high.z - low.z)
        for low, high in zip(layers, layers[1:])
        if high.z - low.z > 1
    ]
    first, last = layers[0], layers[-1]
    before, after = (gaps[0][3], gaps[-1][3]) if gaps else (span[1] - span[0],) * 2
    runs = [(min(span[0], first.z), first.z, legs[first.pattern], max(first.z - span[0], before))]
    for gap in (*gaps, (last.z, max(span[1], last.z), legs[last.pattern], max(span[1] - last.z, after))):
        start, _, steel, pitch = runs[-1]
        if steel == gap[2] and abs(gap[3] / pitch - 1) < _ALIKE:
            runs[-1] = (start, gap[1], steel, max(pitch, gap[3]))
        else:
            runs.append(gap)
    return [Run(start, end, Hoops(*steel, pitch)) for start, end, steel, pitch in runs if end > start]


def lengths_of(
    runs: Sequence[Run], span: Span, zones: Sequence[Span], cuts: Iterable[float]
) -> Iterator[tuple[Span, Span | None]]:
    """The span, cut wherever the hoops change, at `cuts` and at the hinge zones' ends, with the zone of each."""
    zones = [(a + _SERVED, b) if b >= span[1] else (a, b - _SERVED) for a, b in zones]
    places = [span[0]]
    for z in sorted({*cuts, *(run.start for run in runs), *(z for zone in zones for z in zone)}):
        if places[-1] + _SHORTEST < z < span[1] - _SHORTEST:
            places.append(z)
    for start, end in zip(places, [*places[1:], span[1]]):
        yield (start, end), next((zone for zone in zones if zone[0] <= (start + end) / 2 <= zone[1]), None)


def hoops_across(runs: Sequence[Run], length: Span, bounds: Span, d: float) -> Hoops:
    """Those that a crack crosses. It is d long, so one odd gap counts only for its share. It stays within `bounds`."""
    reach = min(max(length[1] - length[0], d), bounds[1] - bounds[0])
    start = min(max(sum(length) / 2 - reach / 2, bounds[0]), bounds[1] - reach)
    end = start + reach
    crossed = [(hoops, min(high, end) - max(low, start)) for low, high, hoops in runs if low < end and start < high]
    if len(crossed) == 1:
        return crossed[0][0]
    force = sum(hoops.force * met for hoops, met in crossed) / sum(met for _, met in crossed)
    a_v, f_y, s = max(crossed, key=lambda pair: pair[1])[0]
    return Hoops(a_v, f_y, a_v * f_y / force if force and a_v else s)
