"""The stirrups and upright crossties of a beam's span."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from itertools import groupby

import numpy as np

from panelzone.codes.rc_2023.beam_detailing import HELD_BAR_SPACING
from panelzone.codes.src_2011.beam_detailing import HINGE_DEPTHS
from panelzone.detailing.beams.arrangement import ON_LINE, UNHELD_CLEAR
from panelzone.detailing.beams.sections import BeamSection
from panelzone.detailing.bending import BarPath, crosstie, rectangular_hoop, tie_radius
from panelzone.detailing.designs import BeamDesign
from panelzone.detailing.fitting import Stretch
from panelzone.detailing.hosts import Span
from panelzone.detailing.placing import BarCollector, Elements
from panelzone.detailing.spacing import EndZone, zoned_layers
from panelzone.geometry.meshes import Floats
from panelzone.reuse import reused

_Bar = tuple[float, float, float]  # x, y and diameter


def add_stirrups(parts: BarCollector, element: Elements, span: Span, design: BeamDesign, section: BeamSection) -> None:
    first, last = (one.stirrups_enter if one else 0.0 for one in span.supports)
    for what, path, places in _pieces(
        round(span.end - span.start, 2), (first, last), design, section, span.steel is None
    ):
        origins = span.frame.to_world(places + (0.0, 0.0, span.start))
        parts.add_bars(element(span, what, design.hoop_grade), path, span.frame.axes, origins)


@reused
def _pieces(
    clear: float, beyond: Stretch, design: BeamDesign, section: BeamSection, is_plain: bool
) -> list[tuple[str, BarPath, Floats]]:
    """Each bent bar, with what it is and the places that it goes. Only a beam without steel has inner ties.

    `beyond` is how far they go on into a beam that crosses at each end.
    """
    (left, bottom, right, top), stirrups, pieces = section.inside, design.stirrups, []
    foot, head = map(EndZone, design.end_zones, (hoops.pitch for hoops in stirrups[::2]), design.first_stirrups)
    foot, head = (
        end._replace(length=end.length + more, first=end.pitch / 2) if more else end
        for end, more in zip((foot, head), beyond)
    )
    zones = zoned_layers(clear + sum(beyond), foot, stirrups[1].pitch, head, exact=design.is_free)
    for zone, along in enumerate([z - beyond[0] for z in zone] for zone in zones):
        (size, _, sets), angle = stirrups[zone], design.hooks.angle
        tail, places, legs = design.hooks.tail(size), np.outer(along, (0.0, 0.0, 1.0)), section.inner[zone]
        outer = left - size / 2, right + size / 2
        for number, (start, end) in enumerate((outer, *legs, *[outer] * (sets - 1 - len(legs)))):
            width, depth = round(end - start + size, 3), round(top - bottom + 2 * size, 3)
            path = rectangular_hoop(width, depth, size, angle, tail, (start, end) == outer)
            pieces.append(("stirrups", path, places + ((start + end) / 2, (bottom + top) / 2, number * size)))
        for bars, own in _by_bars(along, clear, design, section) if is_plain and design.crossties != "none" else ():
            ties = _upright_ties(*bars, section.lines[zone], design.crossties == "all", size, angle, tail)
            pieces += [("crossties", tie, np.outer(own, (0.0, 0.0, 1.0))) for tie in ties]
        if design.side_ties and design.side_bars and is_plain:
            back = tie_radius(size) - size / 2
            for y in section.side_levels(design.side_bars.count):
                pieces.append(
                    ("crossties", crosstie((left + back, y), (right - back, y), size, angle, tail, -size), places)
                )
    return [piece for piece in pieces if len(piece[2])]


def _by_bars(
    along: Sequence[float], clear: float, design: BeamDesign, section: BeamSection
) -> Iterator[tuple[tuple[list[_Bar], list[_Bar]], list[float]]]:
    """These places, grouped by the top and bottom bars that are there. The zones' bars run into one another's."""
    reach, stop = design.cut_offs(clear)
    outer = [slot for slot in section.slots if not slot.layer]
    hinge = HINGE_DEPTHS * (
        section.inside[3] - section.inside[1] + 2 * (design.cover + design.stirrup) + sum(design.drops)
    )

    def stretch(z: float) -> tuple[int, bool, bool, bool]:
        from_face = min(z, clear - z)
        return 2 * (z > clear / 2), from_face <= reach, from_face >= stop, from_face <= hinge

    for (end, has_ends, has_middle, in_hinge), own in groupby(along, key=stretch):
        bars: dict[int, list[_Bar]] = {1: [], -1: []}
        for slot in outer:
            at_end, middle = slot.sizes[end], slot.sizes[1]
            if size := (at_end if has_ends else middle) if at_end else middle * has_middle:
                bars[slot.side].append((slot.x, slot.y, size))
        # A tie needs a bar in both hooks, unless it is there to hold a hinge's bars.
        if in_hinge or not design.is_free or min(map(len, bars.values())) > 2:
            yield (bars[1], bars[-1]), list(own)


@reused
def _upright_ties(
    top: Sequence[_Bar],
    bottom: Sequence[_Bar],
    held: Sequence[float],
    every: bool,
    size: float,
    angle: float,
    tail: float,
) -> list[BarPath]:
    """Ties to every bar between the corners, or to alternate ones. Those at `held` have an inner stirrup already."""
    pairs: list[tuple[_Bar, _Bar]] = []
    for side, own, other in ((1, top, bottom), (-1, bottom, top)):
        tied = [*held, *(pair[side > 0][0] for pair in pairs)]
        for bar in _to_hold(own, tied, every) if other else ():
            free = [one for one in other[1:-1] if all(abs(one[0] - x) > ON_LINE for x in held)]
            facing = min(free or other[1:-1] or [(bar[0], *other[0][1:])], key=lambda one: abs(one[0] - bar[0]))
            pairs.append((facing, bar) if side > 0 else (bar, facing))
    # Each hook's bend lies against the far side of its bar.
    back = tie_radius(size) - size / 2
    return [
        crosstie((x0, y0 + back - d0 / 2), (x1, y1 - back + d1 / 2), size, angle, tail, size * (1 + number % 2))
        for number, ((x0, y0, d0), (x1, y1, d1)) in enumerate(pairs)
    ]


def _to_hold(layer: Sequence[_Bar], held: Sequence[float], every: bool) -> Iterator[_Bar]:
    """Alternate bars, and those that are too far from a neighbour to go unheld (RC 18.3.4.2, 25.7.2.3)."""
    follows_held = True
    for before, bar, after in zip(layer, layer[1:], layer[2:]):
        if any(abs(bar[0] - x) <= ON_LINE for x in held):
            follows_held = True
            continue
        is_far = max(math.dist(bar[:2], one[:2]) for one in (before, after)) - bar[2] > UNHELD_CLEAR
        follows_held = every or not follows_held or is_far or after[0] - before[0] > HELD_BAR_SPACING
        if follows_held:
            yield bar
