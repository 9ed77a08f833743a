"""Profiles as rings of points, in file units."""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np

from panelzone.geometry.meshes import Floats
from panelzone.model.text import text
from panelzone_bim.ifc.problems import Unreadable, Unsupported
from panelzone_bim.ifc.shapes import affine, arcs
from panelzone_bim.ifc.shapes.affine import Affine, Vector
from panelzone_bim.ifc.shapes.curves import Curves
from panelzone_bim.ifc.shapes.placements import Placements
from panelzone_bim.ifc.step.records import StepFile, members, number_or

Area = list[Floats]  # the outer ring, then its holes; each is (n, 3) and does not repeat its first point
_Rings = list[list[Vector]]
_MIRROR: Affine = (((-1.0, 0.0, 0.0), affine.Y, affine.Z), affine.ORIGIN)
_DEEPEST = 4
_MOST_AREAS = 1000


class Profiles:
    def __init__(self, step: StepFile, placements: Placements, curves: Curves) -> None:
        self._step = step
        self._placements = placements
        self._curves = curves

    def areas(self, reference: str, depth: int = 0) -> list[Area]:
        """One area, or several for a composite profile."""
        kind, fields = self._step.entity(reference)
        if depth > _DEEPEST:
            raise Unreadable(text("its profile is a part of itself"))
        if kind in ("IFCARBITRARYCLOSEDPROFILEDEF", "IFCARBITRARYPROFILEDEFWITHVOIDS"):
            curves = [fields[2], *(members(fields[3]) if len(fields) > 3 else ())]
            return [[self._ring(self._curves.points(curve)) for curve in curves]]
        if kind == "IFCCOMPOSITEPROFILEDEF":
            areas: list[Area] = []
            for part in members(fields[2]):
                areas += self.areas(part, depth + 1)
                if len(areas) > _MOST_AREAS:
                    raise Unreadable(text("its profile has more than {limit:,} parts", limit=_MOST_AREAS))
            return areas
        if kind in ("IFCDERIVEDPROFILEDEF", "IFCMIRROREDPROFILEDEF"):
            transform = _MIRROR if kind == "IFCMIRROREDPROFILEDEF" else self._placements.operator(fields[3])
            return [_moved(area, transform) for area in self.areas(fields[2], depth + 1)]
        if kind not in _SHAPES:
            raise Unsupported(kind[:60])
        outline, required, plain = _SHAPES[kind]
        sizes = [*(number_or(field, 0.0) for field in fields[3:]), 0.0, 0.0]
        if not all(0 < size < math.inf for size in sizes[:required]):
            raise Unreadable(text("a size of its profile is zero, negative or not finite"))
        if any(sizes[plain:]):
            raise Unsupported(text("{entity} with slopes or rounded edges", entity=kind))
        area = [self._ring(ring) for ring in outline(sizes)]
        return [_moved(area, self._placements.position(fields[2]))]

    def _ring(self, points: list[Vector]) -> Floats:
        points = arcs.without_repeats(points, self._curves.tolerance)
        if math.dist(points[0], points[-1]) <= self._curves.tolerance:
            points.pop()
        if len(points) < 3:
            raise Unreadable(text("its profile has no area"))
        return np.array(points)


def _moved(area: Area, transform: Affine) -> Area:
    return [affine.apply_to_all(transform, ring) for ring in area]


def _rounded(corners: Sequence[tuple[float, float, float]]) -> list[Vector]:
    """A ring from the x, y and fillet radius of each corner."""
    points = [(x, y, 0.0) for x, y, _ in corners]
    return [
        point
        for before, corner, after, (_, _, radius) in zip(
            points[-1:] + points[:-1], points, points[1:] + points[:1], corners
        )
        for point in arcs.rounded_corner(before, corner, after, radius, arcs.OUTLINE_STEP)
    ]


def _box(width: float, depth: float, radius: float) -> list[Vector]:
    return _rounded([(x * width / 2, y * depth / 2, radius) for x, y in ((-1, -1), (1, -1), (1, 1), (-1, 1))])


def _disc(radius: float) -> list[Vector]:
    return arcs.arc(affine.ORIGIN, (radius, 0.0, 0.0), (0.0, radius, 0.0), 0.0, math.tau, arcs.OUTLINE_STEP)


def _hollow_box(sizes: list[float]) -> _Rings:
    width, depth, wall, inner_radius, outer_radius = sizes[:5]
    hole = [_box(width - 2 * wall, depth - 2 * wall, inner_radius)] if 2 * wall < min(width, depth) else []
    return [_box(width, depth, outer_radius), *hole]


def _tube(sizes: list[float]) -> _Rings:
    return [_disc(radius) for radius in (sizes[0], sizes[0] - sizes[1]) if radius > 0]


def _i_shape(sizes: list[float]) -> _Rings:
    width, depth, web, flange, fillet = sizes[:5]
    x, y = width / 2, depth / 2
    half = [(x, -y, 0.0), (x, flange - y, 0.0), (web / 2, flange - y, fillet)]
    half += [(across, -up, radius) for across, up, radius in reversed(half)]
    return [_rounded(half + [(-across, -up, radius) for across, up, radius in half])]


def _t_shape(sizes: list[float]) -> _Rings:
    depth, width, web, flange, fillet = sizes[:5]
    x, y = width / 2, depth / 2
    half = [(web / 2, -y, 0.0), (web / 2, y - flange, fillet), (x, y - flange, 0.0), (x, y, 0.0)]
    return [_rounded(half + [(-across, up, radius) for across, up, radius in reversed(half)])]


def _l_shape(sizes: list[float]) -> _Rings:
    depth, width, leg, fillet, edge = sizes[:5]
    x, y = (width or depth) / 2, depth / 2
    corners = [(-x, -y, 0.0), (x, -y, 0.0), (x, leg - y, edge), (leg - x, leg - y, fillet), (leg - x, y, edge)]
    return [_rounded([*corners, (-x, y, 0.0)])]


# The outline, how many of its sizes must be positive, and how many it knows of.
_SHAPES = {
    "IFCRECTANGLEPROFILEDEF": (lambda sizes: [_box(sizes[0], sizes[1], 0.0)], 2, 2),
    "IFCROUNDEDRECTANGLEPROFILEDEF": (lambda sizes: [_box(*sizes[:3])], 2, 3),
    "IFCRECTANGLEHOLLOWPROFILEDEF": (_hollow_box, 3, 5),
    "IFCCIRCLEPROFILEDEF": (lambda sizes: [_disc(sizes[0])], 1, 1),
    "IFCCIRCLEHOLLOWPROFILEDEF": (_tube, 2, 2),
    "IFCISHAPEPROFILEDEF": (_i_shape, 4, 5),
    "IFCTSHAPEPROFILEDEF": (_t_shape, 4, 5),
    "IFCLSHAPEPROFILEDEF": (_l_shape, 1, 5),
}
