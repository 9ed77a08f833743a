"""A bar's centreline as lines and true arcs, and the solids that are swept along it."""

from __future__ import annotations

import math
from functools import cached_property
from typing import NamedTuple

import numpy as np

from panelzone.detailing.bending import Arcs
from panelzone.geometry.meshes import Floats, Mesh
from panelzone.geometry.vectors import axes_along, cross, unit
from panelzone_bim.ifc.shapes.arcs import circle_through

_TUBE_SIDES = 12
_SHARPEST_FILLET = math.radians(170)


class Arc(NamedTuple):
    centre: Floats
    axes: Floats  # x points at its start, and it turns anticlockwise about z
    radius: float
    angle: float


class Centreline:
    """One shape of bar, starting at the origin."""

    def __init__(self, points: Floats, arcs: Arcs) -> None:
        self.points = points
        ends = dict(arcs)
        self.pieces: list[tuple[int, ...]] = []  # the vertices of each line (two) or arc (three)
        at = 0
        while at < len(points) - 1:
            self.pieces.append((at, (at + ends[at]) // 2, ends[at]) if at in ends else (at, at + 1))
            at = self.pieces[-1][-1]
        self.has_arcs = bool(arcs)

    @cached_property
    def indexed(self) -> tuple[Floats, str]:
        """The points and the Segments attribute of an indexed curve."""
        if not self.has_arcs:
            return self.points, "$"
        kept = sorted({vertex for piece in self.pieces for vertex in piece})
        number = {vertex: str(position) for position, vertex in enumerate(kept, 1)}
        kinds = {2: "IFCLINEINDEX", 3: "IFCARCINDEX"}
        segments = (f"{kinds[len(piece)]}(({','.join(number[v] for v in piece)}))" for piece in self.pieces)
        return self.points[kept], f"({','.join(segments)})"

    @cached_property
    def arcs(self) -> dict[tuple[int, ...], Arc]:
        return {piece: _arc_through(self.points[list(piece)]) for piece in self.pieces if len(piece) == 3}

    @cached_property
    def sharp(self) -> tuple[Floats, float | None]:
        """The polygon whose corners, filleted to one radius, give the bar; else the faceted bar and no radius."""
        radii = [arc.radius for arc in self.arcs.values()]
        lines = [self.points[list(piece)] for piece in self.pieces if len(piece) == 2]
        turning = np.cumsum([self.arcs[piece].angle if piece in self.arcs else 0.0 for piece in self.pieces])
        bends = np.diff([angle for angle, piece in zip(turning, self.pieces) if len(piece) == 2])
        ends_straight = len(self.pieces[0]) == len(self.pieces[-1]) == 2
        if not radii or not ends_straight or np.ptp(radii) > 0.1 or bends.max() > _SHARPEST_FILLET:
            return self.points, None
        corners = [
            end + unit(end - start) * radii[0] * math.tan(angle / 2) for (start, end), angle in zip(lines, bends)
        ]
        return np.array([self.points[0], *corners, self.points[-1]]), radii[0]

    def tube(self, radius: float) -> Mesh:
        """Mitred at each vertex, and closed at both ends."""
        tangents = np.array([unit(step) for step in np.diff(self.points, axis=0)])
        angles = np.arange(_TUBE_SIDES) * 2 * math.pi / _TUBE_SIDES
        ring = radius * np.column_stack([np.cos(angles), np.sin(angles)]) @ axes_along(tangents[0])[:2]
        rings = [self.points[0] + ring]
        for point, before, after in zip(self.points[1:], tangents, [*tangents[1:], tangents[-1]]):
            mitre = before + after
            ring = ring - np.outer(ring @ mitre / (before @ mitre), before)
            rings.append(point + ring)
        faces, last = [], _TUBE_SIDES * len(tangents)
        for start in range(0, last, _TUBE_SIDES):
            for i, j in ((start + k, start + (k + 1) % _TUBE_SIDES) for k in range(_TUBE_SIDES)):
                faces += [(i, j, j + _TUBE_SIDES), (i, j + _TUBE_SIDES, i + _TUBE_SIDES)]
        for k in range(1, _TUBE_SIDES - 1):
            faces += [(0, k + 1, k), (last, last + k, last + k + 1)]
        return Mesh(np.concatenate(rings), np.array(faces))


def _arc_through(points: Floats) -> Arc:
    circle = circle_through(*points.tolist())
    if circle is None:
        raise ValueError("the points of a bend are in line")
    centre, u, v, angle = circle
    x, z = unit(points[0] - centre), unit(cross(np.array(u), np.array(v)))
    return Arc(np.array(centre), np.array([x, cross(z, x), z]), math.hypot(*u), angle)
