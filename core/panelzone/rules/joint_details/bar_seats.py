"""Where a beam's bar ends within the plan of a column of any shape, whichever way the beam runs."""

from __future__ import annotations

import math
from typing import NamedTuple

import shapely

from panelzone.model.joints import BeamBar, BeamEnd, JointDirection
from panelzone.model.parts.sections import Section
from panelzone.reuse import reused
from panelzone.rules.joint_details import bar_paths

BEHIND_COVER = 110.0  # the hoop, the column's bars and a second row of hooks lie between a hook and the cover
_CAGE = 40.0  # of that, the hoop and the column's bars
_LAYER_GAP = 35.0  # clear, between the tails of two layers


class Seat(NamedTuple):
    embedded: float  # along the bar, from where it enters the column to the centreline of its end
    room: float  # from there to the column's nearest face; negative outside it
    short: float  # how much further it should run to be at the far side of the core


def seat_of(along: JointDirection, end: BeamEnd, bar: BeamBar) -> Seat:
    column = along.joint.below
    x, y, _ = bar_paths.at_face(along.joint, along.direction, end, bar).tolist()
    u, v, _ = bar_paths.heading(along.direction, end).tolist()
    seat = _seat(column.outer_section, (x, y), (u, v), bar.reach / math.cos(end.skew), column.options.cover)
    # An inner layer's hooks lie inside those of each layer that is nearer the beam's face.
    outwards = 1 if bar.z > (end.bottom + end.top) / 2 else -1
    outer = [one for one in bar_paths.main_bars(end) if outwards * (one.z - bar.z) > bar.diameter]
    layers = {round(one.z / bar.diameter): one.diameter for one in outer if one.ending == "hooked"}
    return seat._replace(short=seat.short - sum(size + max(size, _LAYER_GAP) for size in layers.values()))


@reused
def _seat(section: Section, face: tuple[float, float], heading: tuple[float, float], run: float, cover: float) -> Seat:
    outline, (x, y), (u, v) = section.outline, face, heading
    tip, (line, chord), edge = shapely.Point(x + run * u, y + run * v), _chord(section, face, heading), _edge(section)
    room = edge.distance(tip) * (1 if outline.contains(tip) else -1)
    if not chord:
        return Seat(run, room, section.extent("x" if abs(u) > abs(v) else "y") - cover - BEHIND_COVER - run)
    # A bar that runs close to a side can go as far as the others, and a skew one only until it meets that side.
    middle = line.interpolate(min(max(run, (min(chord) + max(chord)) / 2), max(chord) - cover - BEHIND_COVER))
    inset = max(min(cover + _CAGE, edge.distance(middle) - 1), 0.0)
    reach = max(_chord(section, face, heading, inset)[1], default=max(chord))
    return Seat(run - min(chord), room, reach - (cover + BEHIND_COVER - inset) - run)


@reused
def _chord(
    section: Section, face: tuple[float, float], heading: tuple[float, float], inset: float | None = None
) -> tuple[shapely.LineString, list[float]]:
    """The line from a face, and how far along it the section, less any inset, starts and ends. Layers share it."""
    (x, y), (u, v), far = face, heading, 2 * max(section.size)
    line = shapely.LineString([face, (x + far * u, y + far * v)])
    within = line.intersection(section.outline if inset is None else _inside(section, inset))
    return line, [(a - x) * u + (b - y) * v for a, b in shapely.get_coordinates(within).tolist()]


@reused
def _edge(section: Section) -> shapely.Geometry:
    return section.outline.boundary


@reused
def _inside(section: Section, inset: float) -> shapely.Geometry:
    return section.outline.buffer(-inset, join_style="mitre")
