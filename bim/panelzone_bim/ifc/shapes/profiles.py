"""Profiles as rings of points, in file units."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Callable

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
_LEFT_TO_THE_KERNEL = ("FlangeEdgeRadius", "WebEdgeRadius", "FlangeSlope", "WebSlope", "LegSlope")
_DEEPEST = 4
_MOST_AREAS = 1000


class Profiles:
    def __init__(self, step: StepFile, placements: Placements, curves: Curves) -> None:
        self._step = step
        self._placements = placements
        self._curves = curves

    def areas(self, reference: str, depth: int = 0) -> list[Area]:
        """One area, or several for a composite profile."""
        profile = self._step.entity(reference)
        kind = profile.kind
        if depth > _DEEPEST:
            raise Unreadable(text("its profile is a part of itself"))
        if kind in ("IFCARBITRARYCLOSEDPROFILEDEF", "IFCARBITRARYPROFILEDEFWITHVOIDS"):
            curves = [profile.OuterCurve, *members(profile.get("InnerCurves"))]
            return [[self._ring(self._curves.points(curve)) for curve in curves]]
        if kind == "IFCCOMPOSITEPROFILEDEF":
            areas: list[Area] = []
            for part in members(profile.Profiles):
                areas += self.areas(part, depth + 1)
                if len(areas) > _MOST_AREAS:
                    raise Unreadable(text("its profile has more than {limit:,} parts", limit=_MOST_AREAS))
            return areas
        if kind in ("IFCDERIVEDPROFILEDEF", "IFCMIRROREDPROFILEDEF"):
            transform = _MIRROR if kind == "IFCMIRROREDPROFILEDEF" else self._placements.operator(profile.Operator)
            return [_moved(area, transform) for area in self.areas(profile.ParentProfile, depth + 1)]
        if kind not in _SHAPES:
            raise Unsupported(kind[:60])
        outline, required, optional = _SHAPES[kind]
        sizes = [number_or(profile.get(name), 0.0) for name in f"{required} {optional}".split()]
        if not all(0 < number_or(profile.get(name), 0.0) < math.inf for name in required.split()):
            raise Unreadable(text("a size of its profile is zero, negative or not finite"))
        if any(number_or(profile.get(name), 0.0) for name in _LEFT_TO_THE_KERNEL):
            raise Unsupported(text("{entity} with slopes or rounded edges", entity=kind))
        area = [self._ring(ring) for ring in outline(*sizes)]
        return [_moved(area, self._placements.position(profile.Position))]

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


def _box(width: float, depth: float, radius: float = 0.0) -> list[Vector]:
    return _rounded([(x * width / 2, y * depth / 2, radius) for x, y in ((-1, -1), (1, -1), (1, 1), (-1, 1))])


def _disc(radius: float) -> list[Vector]:
    return arcs.arc(affine.ORIGIN, (radius, 0.0, 0.0), (0.0, radius, 0.0), 0.0, math.tau, arcs.OUTLINE_STEP)


def _hollow_box(width: float, depth: float, wall: float, inner_radius: float, outer_radius: float) -> _Rings:
    hole = [_box(width - 2 * wall, depth - 2 * wall, inner_radius)] if 2 * wall < min(width, depth) else []
    return [_box(width, depth, outer_radius), *hole]


def _tube(outer_radius: float, wall: float) -> _Rings:
    return [_disc(radius) for radius in (outer_radius, outer_radius - wall) if radius > 0]


def _i_shape(width: float, depth: float, web: float, flange: float, fillet: float) -> _Rings:
    x, y = width / 2, depth / 2
    half = [(x, -y, 0.0), (x, flange - y, 0.0), (web / 2, flange - y, fillet)]
    half += [(across, -up, radius) for across, up, radius in reversed(half)]
    return [_rounded(half + [(-across, -up, radius) for across, up, radius in half])]


def _t_shape(depth: float, width: float, web: float, flange: float, fillet: float) -> _Rings:
    x, y = width / 2, depth / 2
    half = [(web / 2, -y, 0.0), (web / 2, y - flange, fillet), (x, y - flange, 0.0), (x, y, 0.0)]
    return [_rounded(half + [(-across, up, radius) for across, up, radius in reversed(half)])]


def _l_shape(depth: float, width: float, leg: float, fillet: float, edge: float) -> _Rings:
    x, y = (width or depth) / 2, depth / 2
    corners = [(-x, -y, 0.0), (x, -y, 0.0), (x, leg - y, edge), (leg - x, leg - y, fillet), (leg - x, y, edge)]
    return [_rounded([*corners, (-x, y, 0.0)])]


# The outline, and its arguments: the sizes that must be positive, then those that may be unset.
_SHAPES: dict[str, tuple[Callable[..., _Rings], str, str]] = {
    "IFCRECTANGLEPROFILEDEF": (lambda *sizes: [_box(*sizes)], "XDim YDim", ""),
    "IFCROUNDEDRECTANGLEPROFILEDEF": (lambda *sizes: [_box(*sizes)], "XDim YDim", "RoundingRadius"),
    "IFCRECTANGLEHOLLOWPROFILEDEF": (_hollow_box, "XDim YDim WallThickness", "InnerFilletRadius OuterFilletRadius"),
    "IFCCIRCLEPROFILEDEF": (lambda radius: [_disc(radius)], "Radius", ""),
    "IFCCIRCLEHOLLOWPROFILEDEF": (_tube, "Radius WallThickness", ""),
    "IFCISHAPEPROFILEDEF": (_i_shape, "OverallWidth OverallDepth WebThickness FlangeThickness", "FilletRadius"),
    "IFCTSHAPEPROFILEDEF": (_t_shape, "Depth FlangeWidth WebThickness FlangeThickness", "FilletRadius"),
    "IFCLSHAPEPROFILEDEF": (_l_shape, "Depth", "Width Thickness FilletRadius EdgeRadius"),
}
