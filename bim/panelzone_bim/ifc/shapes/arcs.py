"""Faceting arcs, with every vertex on the curve."""

from __future__ import annotations

import math
from collections.abc import Sequence

from panelzone_bim.ifc.shapes.affine import Vector, along, cross, dot, minus, scaled, unit

BAR_STEP = math.radians(15)
OUTLINE_STEP = math.radians(7.5)


def arc(centre: Vector, u: Vector, v: Vector, start: float, sweep: float, step: float) -> list[Vector]:
    """Points of centre + u cos t + v sin t."""
    # The slack keeps rounding in the file from adding a facet to a right angle.
    count = max(math.ceil(abs(sweep) / step - 1e-3), 1)
    (x, y, z), (ux, uy, uz), (vx, vy, vz) = centre, u, v
    points = []
    for index in range(count + 1):
        angle = start + sweep * index / count
        c, s = math.cos(angle), math.sin(angle)
        points.append((x + ux * c + vx * s, y + uy * c + vy * s, z + uz * c + vz * s))
    return points


def circle_through(first: Vector, middle: Vector, last: Vector) -> tuple[Vector, Vector, Vector, float] | None:
    """The centre, u, v and sweep that give `arc` from `first` by `middle` to `last`. None if they are in line."""
    a, b = minus(middle, first), minus(last, first)
    normal = cross(a, b)
    square = dot(normal, normal)
    if square <= 1e-14 * dot(a, a) * dot(b, b):
        return None
    to_centre = scaled(along(scaled(cross(normal, a), dot(b, b)), cross(b, normal), dot(a, a)), 0.5 / square)
    u = scaled(to_centre, -1)
    v = cross(scaled(normal, square**-0.5), u)
    end = minus(b, to_centre)
    return minus(first, u), u, v, math.atan2(dot(end, v), dot(end, u)) % math.tau


def arc_through(first: Vector, middle: Vector, last: Vector, step: float) -> list[Vector]:
    circle = circle_through(first, middle, last)
    if circle is None:
        return [first, middle, last]
    centre, u, v, sweep = circle
    return [first, *arc(centre, u, v, 0.0, sweep, step)[1:-1], last]


def rounded_corner(before: Vector, corner: Vector, after: Vector, radius: float, step: float) -> list[Vector]:
    """The fillet that takes the place of a corner. It is made smaller if it would run past `before` or `after`."""
    if radius <= 0:
        return [corner]
    entering, leaving = unit(minus(corner, before)), unit(minus(after, corner))
    turn = math.acos(max(-1.0, min(1.0, dot(entering, leaving))))
    if not 1e-4 < turn < math.pi - 1e-4:
        return [corner]
    reach = min(radius * math.tan(turn / 2), math.dist(before, corner), math.dist(corner, after))
    radius = reach / math.tan(turn / 2)
    inward = unit(along(leaving, entering, -dot(entering, leaving)))
    centre = along(along(corner, entering, -reach), inward, radius)
    return arc(centre, scaled(inward, -radius), scaled(entering, radius), 0.0, turn, step)


def rounded_path(points: Sequence[Vector], radius: float, step: float) -> list[Vector]:
    """An open polyline with a fillet at every corner. Two fillets share a leg that is too short for both."""
    reaches = [0.0]
    for before, corner, after in zip(points, points[1:], points[2:]):
        cosine = dot(unit(minus(corner, before)), unit(minus(after, corner)))
        reaches.append(math.sqrt(max(1 - cosine, 1e-12) / max(1 + cosine, 1e-12)))
    reaches.append(0.0)
    shares = [
        along(start, minus(end, start), first / (first + second))
        for start, end, first, second in zip(points, points[1:], reaches, reaches[1:])
        if first + second
    ]
    path = [points[0]]
    for before, corner, after in zip(shares, points[1:], shares[1:]):
        roomy = min(math.dist(before, corner), math.dist(corner, after)) > 1e-5 * radius
        path += rounded_corner(before, corner, after, radius, step) if roomy else [corner]
    return [*path, points[-1]]


def without_repeats(points: Sequence[Vector], tolerance: float) -> list[Vector]:
    gaps = map(math.dist, points, points[1:])
    return [points[0], *(point for point, gap in zip(points[1:], gaps) if not gap <= tolerance)]
