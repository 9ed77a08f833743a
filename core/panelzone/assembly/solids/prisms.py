"""Pieces that run along one axis with one section: the raw stuff of columns and beams."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from panelzone.assembly.solids.pieces import Form, Geometry, Piece, moved
from panelzone.geometry.boxes import bounds_of
from panelzone.geometry.coordinates import CoordinateSystem
from panelzone.geometry.meshes import Floats
from panelzone.geometry.tolerances import NEAR_MIDDLE
from panelzone.geometry.vectors import cross, square_to
from panelzone.model.parts.sections import Section
from panelzone.model.scene import Element
from panelzone.reuse import like_length, reused

UP = np.array([0.0, 0.0, 1.0])
_PLUMB = math.cos(math.radians(20))
_RAKED = math.cos(math.radians(45))  # only for what the model itself calls a column
_LEVEL = math.sin(math.radians(35))


@dataclass(eq=False)
class Prism:
    substance: str
    role: str  # column or beam
    pieces: Sequence[Piece]
    frame: CoordinateSystem  # from the centre of the section at its start
    length: float
    section: Section
    measured_at: float  # where along it that section was cut
    uniform: bool  # it has no corners but those at its ends, and if it is steel, does not taper
    twins: list[Element] = field(default_factory=list)  # other elements that model the same thing

    @cached_property
    def own_elements(self) -> tuple[Element, ...]:
        """That of the largest piece first."""
        if len(self.pieces) == 1:
            return (self.pieces[0].element,)
        pieces = sorted(self.pieces, key=lambda p: (-round(p.form.size[1] * p.form.size[2], -2), p.element.id))
        return tuple(dict.fromkeys(piece.element for piece in pieces))

    @property
    def elements(self) -> tuple[Element, ...]:
        return (*self.own_elements, *self.twins)

    @cached_property
    def bounds(self) -> Floats:
        boxes = [piece.bounds for piece in self.pieces]
        return boxes[0] if len(boxes) == 1 else bounds_of(np.concatenate(boxes))

    @cached_property
    def ends(self) -> tuple[list[float], list[float]]:
        """Of its axis."""
        return self.frame.rows[0], list(self.frame.place((0.0, 0.0, self.length)))

    @cached_property
    def middle(self) -> list[float]:
        return [(start + end) / 2 for start, end in zip(*self.ends)]

    def holds(self, point: Sequence[float], margin: float = 0.0) -> bool:
        """Whether the world point lies within its section's bounding box, carried on for ever both ways."""
        x, y, _ = self.frame.locate(point)
        return abs(x) <= self.section.size[0] / 2 + margin and abs(y) <= self.section.size[1] / 2 + margin

    def range_of(self, other: Prism) -> tuple[float, float]:
        """Where the other's axis starts and ends along this one's."""
        first, second = self.frame.locate(other.ends[0])[2], self.frame.locate(other.ends[1])[2]
        return (first, second) if first < second else (second, first)

    def cosine_to(self, other: CoordinateSystem) -> float:
        """Between its axis and that frame's z, without a sign."""
        return abs(other.turn(self.frame.rows[3])[2])


def role_along(axis: Floats, category: str) -> str | None:
    rise = abs(axis[2])
    if rise >= (_RAKED if category == "column" else _PLUMB):
        return "column"
    return "beam" if rise <= _LEVEL else None


def make_prism(geometry: Geometry, substance: str, pieces: Sequence[Piece], along: int) -> Prism | None:
    """The prism along axis `along` of the first piece's box, or None if that is neither upright nor level."""
    lead = pieces[0]
    if len(pieces) > 1:
        return _new_prism(geometry, substance, pieces, along)
    like = _at_origin(geometry, substance, lead.form, along, lead.element.category, lead.solid.x_axis)
    if like is None:
        return None
    frame = like.frame.at(like.frame.origin + lead.origin)
    return Prism(substance, like.role, pieces, frame, like.length, like.section, like.measured_at, like.uniform)


@reused
def _at_origin(
    geometry: Geometry, substance: str, form: Form, along: int, category: str, x_axis: tuple[float, float, float]
) -> Prism | None:
    return _new_prism(geometry, substance, [Piece.at_origin(form, category, x_axis)], along)


def _new_prism(geometry: Geometry, substance: str, pieces: Sequence[Piece], along: int) -> Prism | None:
    lead = pieces[0]
    role = role_along(lead.form.axes[along], lead.element.category)
    if role is None:
        return None
    z, sides = lead.form.axes[along], lead.form.axes[[other for other in range(3) if other != along]]
    hint = np.array(lead.solid.x_axis) if role == "column" else UP
    prism = _measure(geometry, substance, role, pieces, _axes(role, z, sides, hint))
    if prism and prism.section.shape in ("circle", "tube") and abs(hint @ z) < 0.9:
        # A facet of a round section points nowhere in particular.
        sides = square_to(hint, z)[None, :]
        return _measure(geometry, substance, role, pieces, _axes(role, z, sides, hint))
    return prism


def carrying_on(geometry: Geometry, member: Prism, pieces: Sequence[Piece]) -> Prism | None:
    """The prism that these pieces make along the member's own axes, whichever way their boxes lie."""
    return _measure(geometry, member.substance, member.role, pieces, member.frame.axes)


def turned(geometry: Geometry, prism: Prism, x_axis: Floats) -> Prism:
    """A round column with its axes along and across `x_axis`, as near as they can be to what they were."""
    z = prism.frame.axes[2]
    side = square_to(x_axis, z)
    axes = _axes("column", z, np.array([side, cross(z, side)]), prism.frame.axes[0])
    result = _measure(geometry, prism.substance, prism.role, prism.pieces, axes) or prism
    result.twins = prism.twins
    return result


def _axes(role: str, z: Floats, sides: Floats, hint: Floats) -> Floats:
    """A column's x is the side nearest its placement's; a beam's y is the side nearest to up."""
    agreement = sides @ hint
    nearest = abs(agreement).argmax()
    side = sides[nearest] * (1 if agreement[nearest] >= 0 else -1)
    if role == "column":
        z = z if z[2] > 0 else -z
        return np.array([side, cross(z, side), z])
    z = z if (round(z[0], 6), z[1]) > (0, 0) else -z
    return np.array([cross(side, z), side, z])


def _measure(geometry: Geometry, substance: str, role: str, pieces: Sequence[Piece], axes: Floats) -> Prism | None:
    frame = CoordinateSystem(pieces[0].origin, axes)
    stations = sorted(z for piece in pieces for z in piece.heights_in(frame, 3))
    start, end = stations[0], stations[-1]
    uniform = all(min(z - start, end - z) < 1.0 for z in stations)
    if uniform and substance == "steel":
        points = frame.to_local(np.concatenate([piece.vertices for piece in pieces]))
        first, last = (bounds_of(points[at_end, :2]) for at_end in (points[:, 2] < start + 1, points[:, 2] > end - 1))
        uniform = bool(abs(first - last).max() < 1.0)
    # Odd shares miss the stiffeners, splices and holes that sit at halves and quarters.
    heights = [start + share * (end - start) for share in ((NEAR_MIDDLE,) if uniform else (NEAR_MIDDLE, 0.29, 0.71))]
    outlines = [(z, outline) for z in heights if (outline := geometry.outline(pieces, frame, z)).area >= 1]
    if len(outlines) > 1:
        sections = {z: geometry.section(substance, outline) for z, outline in outlines}
        outlines = [pair for pair in outlines if getattr(sections[pair[0]], "shape", "") != "other"] or outlines
    if not outlines:
        return None
    height, typical = sorted(outlines, key=lambda pair: round(pair[1].area))[(len(outlines) - 1) // 2]
    x0, y0, x1, y1 = typical.bounds
    centred = frame.at(frame.to_world([(x0 + x1) / 2, (y0 + y1) / 2, start]))
    section = geometry.section(substance, moved(typical, -(x0 + x1) / 2, -(y0 + y1) / 2))
    if section is None:
        return None
    return Prism(substance, role, pieces, centred, like_length(end - start), section, height - start, uniform)
