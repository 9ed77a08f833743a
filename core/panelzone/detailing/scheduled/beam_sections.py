"""Where a row and the typical details put a beam's bars, in section."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple

from panelzone.detailing.scheduled.fitting import Stretch, fit_row, is_blocked, shadows
from panelzone.detailing.spacing import row_places
from panelzone.model.given.schedule import BeamRow
from panelzone.reuse import reused


class Obstacles(NamedTuple):
    """What the columns at a span's ends put in the way of its bars, across the beam."""

    bars: tuple[Stretch, ...] = ()
    steel: tuple[Stretch, ...] = ()
    flanges: tuple[Stretch, ...] = ()  # the steel without its webs, which may be drilled


class Surround(NamedTuple):
    box: tuple[float, float, float, float]
    cover: float
    layer_gap: float
    drops: tuple[float, float]  # of the top and bottom bars, to pass under those of crossing beams
    spacing: float | None  # from the corners inwards; None is evenly
    aggregate: float
    steel: Any  # the beam's own
    obstacles: Obstacles


class Slot(NamedTuple):
    """A place in the section, and the diameter of the bar there in each zone: 0 for none."""

    x: float
    y: float
    side: int  # +1 at the top
    layer: int
    sizes: tuple[float, ...]
    is_alone: bool  # there is no other layer at its side


@reused
def section_slots(row: BeamRow, around: Surround) -> list[Slot]:
    left, bottom, right, top = around.box
    inset = around.cover + max(zone.stirrups.diameter for zone in row.zones if zone.stirrups)
    slots = []
    for side, face, drop in ((1, top, around.drops[0]), (-1, bottom, around.drops[1])):
        zones = [(zone.top if side > 0 else zone.bottom) or () for zone in row.zones]
        layers = [
            [[g.diameter for g in zone[n] for _ in range(g.count)] if n < len(zone) else [] for zone in zones]
            for n in range(max(map(len, zones)))
        ]
        layers, depth = [layer for layer in layers if any(layer)], inset + drop
        for number, layer in enumerate(layers):
            size, count = max(map(_largest, layer)), max(map(len, layer))
            y = face - side * (depth + size / 2)
            places = _places(count, (left + inset + size / 2, right - inset - size / 2), y, size, around)
            for rank, place in enumerate(_in_order(places, min(len(zone) for zone in layer if zone))):
                sizes = tuple(sorted(zone, reverse=True)[rank] if rank < len(zone) else 0.0 for zone in layer)
                slots.append(Slot(place, y, side, number, sizes, len(layers) == 1))
            depth += size + around.layer_gap
    return sorted(slots, key=lambda slot: (slot.side, slot.layer, slot.x))


def _largest(sizes: Sequence[float]) -> float:
    return max(sizes, default=0.0)


def _in_order(places: Sequence[float], fewest: int) -> list[float]:
    """As they are filled: the corners first, so that a zone with fewer bars keeps them."""
    order = sorted(range(len(places)), key=lambda n: min(n, len(places) - 1 - n))
    if fewest > 1 and fewest % 2 and len(places) % 2:
        order.insert(2, order.pop())
    return [places[n] for n in order]


def _places(count: int, corners: Stretch, y: float, size: float, around: Surround) -> list[float]:
    middle, edge = sum(corners) / 2, (corners[1] - corners[0]) / 2
    wanted = [middle + place for place in row_places(count, edge, around.spacing)]
    spacing, clear = size + max(25.0, size, 4 / 3 * around.aggregate), max(25.0, 1.25 * around.aggregate)

    def widened(stretches: Sequence[Stretch], gap: float) -> list[Stretch]:
        return [(low - gap - size / 2, high + gap + size / 2) for low, high in stretches]

    def own(gap: float) -> list[Stretch]:
        reach = gap + size / 2 - 0.1
        return shadows(around.steel, 0, (y - reach, y + reach), gap + size / 2) if around.steel is not None else []

    bars, steel, flanges = around.obstacles
    # Each try gives something up: the columns' bars, then their webs, then the clearances.
    for blocked in (
        [*own(clear), *widened(steel, clear), *widened(bars, 1.0)],
        [*own(clear), *widened(steel, clear)],
        [*own(clear), *widened(flanges, clear)],
        [*own(1.0), *widened(flanges, 1.0)],
        own(1.0),
    ):
        if count == 1:
            wanted = [corners[0]] if is_blocked(middle, blocked) else wanted
        elif fitted := fit_row(wanted, [True] * count, blocked, spacing):
            return fitted
    return wanted
