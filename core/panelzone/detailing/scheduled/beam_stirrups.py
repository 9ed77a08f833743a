"""The stirrups and crossties of a beam's span, from its row."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import numpy as np

from panelzone.detailing.beam_ties import Bar, upright_ties
from panelzone.detailing.bending import rectangular_hoop
from panelzone.detailing.placing import BarCollector
from panelzone.detailing.scheduled.beam_sections import Slot
from panelzone.detailing.scheduled.columns import Elements
from panelzone.detailing.scheduled.hosts import Span
from panelzone.detailing.scheduled.layouts import Details
from panelzone.detailing.spacing import EndZone, zoned_layers
from panelzone.model.given.schedule import BeamRow


def add_stirrups(
    parts: BarCollector,
    element: Elements,
    span: Span,
    row: BeamRow,
    cover: float,
    details: Details,
    slots: Sequence[Slot],
) -> None:
    (left, bottom, right, top), frame = span.box, span.segment.frame
    stirrups = [zone.stirrups for zone in row.zones if zone.stirrups]
    largest, centre = max(hoops.diameter for hoops in stirrups), (left + right) / 2
    for zone, (hoops, places) in enumerate(zip(stirrups, _places(span, row, details))):
        size, angle, tail = hoops.diameter, details["hook_angle"], details.tail(hoops.diameter)
        width, depth = (side - 2 * (cover + largest - size) for side in (right - left, top - bottom))
        origins = frame.to_world((0.0, 0.0, span.start)) + np.outer(places, frame.axes[2])
        upper, lower = (_outer_layer(slots, side, zone) for side in (1, -1))
        # Inner stirrups and upright ties would cut the steel.
        is_plain = span.segment.steel_section is None
        inner = list(_inner(hoops.sets, width, size, centre, upper)) if is_plain else []
        widths = [width, *(across for across, _ in inner), *[width] * (hoops.sets - 1 - len(inner))]
        for number, across in enumerate(widths):
            shift = np.array([centre, (bottom + top) / 2, number * size]) @ frame.axes
            path = rectangular_hoop(across, depth, size, angle, tail)
            parts.add_bars(element(span.segment, "stirrups"), path, frame.axes, origins + shift)
        if is_plain and max(len(upper), len(lower)) > 2 and (which := details["beam_crossties"]) != "none":
            held = [centre + side * offset for _, offset in inner for side in (-1, 1)]
            for tie in upright_ties(upper, lower, 1 if which == "all" else 2, size, angle, tail, held):
                parts.add_bars(element(span.segment, "crossties"), tie, frame.axes, origins)


def _places(span: Span, row: BeamRow, details: Details) -> tuple[list[float], list[float], list[float]]:
    clear, length = span.end - span.start, 2 * (span.box[3] - span.box[1])
    stirrups = [zone.stirrups for zone in row.zones if zone.stirrups]
    if len(set(stirrups)) > 1 and (stated := details["beam_end_zone"]) != "code":
        length = max(length, clear / 3) if stated == "long" else stated.of(whole=clear)
    first = details["first_stirrup"]
    foot, head = (EndZone(length, end.pitch, first.of(whole=end.pitch)) for end in stirrups[::2])
    return zoned_layers(round(clear, 2), foot, stirrups[1].pitch, head, exact=True)


def _outer_layer(slots: Sequence[Slot], side: int, zone: int) -> list[Bar]:
    own = (slot for slot in slots if (slot.side, slot.layer) == (side, 0) and slot.sizes[zone])
    return [(slot.x, slot.y, slot.sizes[zone]) for slot in own]


def _inner(sets: int, width: float, size: float, centre: float, top: Sequence[Bar]) -> Iterator[tuple[float, float]]:
    """The width of each inner stirrup that has room, and how far from the centre the bars in its corners lie."""
    free = [(x - centre, diameter) for x, _, diameter in top[1:-1] if 2 * (x - centre) + diameter >= 6 * size]
    for number in range(1, sets):
        even = (width - size) * (1 - 2 * number / (2 * sets - 1)) + size
        if free:
            offset, diameter = min(free, key=lambda bar: abs(2 * bar[0] + bar[1] + 2 * size - even))
            free.remove((offset, diameter))
            yield round(2 * offset + diameter + 2 * size, 2), offset
        elif even >= 8 * size:
            yield even, even / 2 - 2 * size
