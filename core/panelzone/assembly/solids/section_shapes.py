"""Recognising a cut outline as a rectangle, a circle or a steel shape, and measuring it."""

from __future__ import annotations

import math
from typing import Any, NamedTuple

import numpy as np
import shapely

from panelzone.geometry.section_properties import Edge, bending_properties, edges_of, material_along
from panelzone.model.parts.sections import DIRECTIONS, WELD_GAP, Section, Shape, Wall

_RECTANGLE_FILL = 0.95  # leaves room for chamfers
_WALL_MISFIT = 0.2  # leaves room for fillets, rounded corners and tapered flanges


def concrete_section(outline: Any) -> Section:
    """The gross section: holes left for steel or ducts are filled."""
    # Pieces apart are one section cut by its steel.
    gross = shapely.polygons(outline.exterior) if outline.geom_type == "Polygon" else outline.convex_hull
    circle = _circle(gross)
    if circle:
        return _round_section("circle", circle, 0.0)
    filled = gross.area / shapely.envelope(gross).area
    return _section("rectangle" if filled >= _RECTANGLE_FILL else "other", gross)


def steel_section(outline: Any) -> Section:
    """Plates may stand a weld's gap apart. In a box, one such gap leaves it all of a piece but not closed."""
    if outline.geom_type == "Polygon" and (known := _known_section(outline)):
        return known
    joined = outline.buffer(WELD_GAP / 2, join_style="mitre").buffer(-WELD_GAP / 2, join_style="mitre")
    if joined.geom_type != "Polygon":
        return _section("other", outline)
    return _known_section(joined) or _section("other", outline if outline.geom_type == "Polygon" else joined)


def _known_section(joined: Any) -> Section | None:
    # Fillets and snipes can leave slivers between plates; they are no bore.
    bores = [ring for ring in joined.interiors if shapely.polygons(ring).area > 0.02 * shapely.envelope(joined).area]
    if len(bores) == 1:
        outer, inner = _circle(shapely.polygons(joined.exterior)), _circle(shapely.polygons(bores[0]))
        if outer and inner:
            return _round_section("tube", outer, inner.radius)
    shape, walls = _walls(edges_of(joined).tolist(), joined.bounds, len(bores))
    wall_area = sum(wall.length * wall.thickness for wall in walls)
    if shape == "box":
        wall_area += sum(a.thickness * b.thickness for a in walls[:2] for b in walls[2:])
    if shape == "other" or abs(wall_area - joined.area) > _WALL_MISFIT * joined.area:
        return None
    return _section(shape, joined, tuple(walls))


def bore_of(tube: Section) -> Section:
    """The section of the concrete that fills a hollow steel section."""
    return concrete_section(max((shapely.polygons(ring) for ring in tube.outline.interiors), key=lambda p: p.area))


class _Circle(NamedTuple):
    x: float
    y: float
    radius: float


class _Side(NamedTuple):
    """A plate that lies along one side of the bounding box."""

    normal: int
    outside: float
    inside: float
    start: float
    end: float


def _circle(polygon: Any) -> _Circle | None:
    points = shapely.get_coordinates(polygon.exterior)[:-1]
    if len(points) < 10:
        return None
    x, y = shapely.get_coordinates(polygon.centroid)[0].tolist()
    radii = np.hypot(points[:, 0] - x, points[:, 1] - y)
    radius = float(radii.max())
    is_round = radii.min() > 0.96 * radius and polygon.area > 0.93 * math.pi * radius**2
    return _Circle(round(x, 2) + 0.0, round(y, 2) + 0.0, round(radius, 2)) if is_round else None


def _round_section(shape: Shape, circle: _Circle, bore: float) -> Section:
    """Exact properties, since the mesh's facets lie inside the true circle."""
    x, y, radius = circle
    centre = shapely.points(x, y)
    holes = [centre.buffer(bore, quad_segs=64).exterior] if bore else []
    inertia, modulus = math.pi / 4 * (radius**4 - bore**4), 4 / 3 * (radius**3 - bore**3)
    return Section(
        shape=shape,
        size=(2 * radius, 2 * radius),
        centre=(x, y),
        area=math.pi * (radius**2 - bore**2),
        inertias=(inertia, inertia),
        plastic_moduli=(modulus, modulus),
        outline=shapely.Polygon(centre.buffer(radius, quad_segs=64).exterior, holes),
        thickness=round(radius - bore, 2) if bore else 0.0,
    )


def _section(shape: Shape, outline: Any, walls: tuple[Wall, ...] = ()) -> Section:
    x0, y0, x1, y1 = outline.bounds
    edges = edges_of(outline)
    inertias, moduli = zip(bending_properties(edges, 0), bending_properties(edges, 1))
    return Section(
        shape=shape,
        size=(round(x1 - x0, 2), round(y1 - y0, 2)),
        centre=(round((x0 + x1) / 2, 2) + 0.0, round((y0 + y1) / 2, 2) + 0.0),
        area=outline.area,
        inertias=inertias,
        plastic_moduli=moduli,
        outline=outline,
        walls=walls,
        thickness=max((wall.thickness for wall in walls), default=2 * outline.area / outline.length),
    )


def _walls(edges: list[Edge], bounds: tuple[float, ...], bores: int) -> tuple[Shape, list[Wall]]:
    low, high = list(bounds[:2]), list(bounds[2:])
    if bores:
        return _box_walls(edges, low, high) if bores == 1 else ("other", [])
    found = (
        _side(edges, normal, outside, inward, high[normal] - low[normal])
        for normal in (0, 1)
        for outside, inward in ((low[normal], 1), (high[normal], -1))
    )
    flanges = [side for side in found if side]
    webs = [web for normal in (0, 1) if (web := _web(edges, flanges, normal, low[normal], high[normal]))]
    if len(webs) != len({flange.normal for flange in flanges}):
        return "other", []
    shapes: dict[tuple[int, int], Shape] = {(2, 1): "H", (4, 2): "cross-H", (1, 1): "T", (3, 2): "T"}
    walls = [_wall("flange", side.normal, (side.outside, side.inside), (side.start, side.end)) for side in flanges]
    return shapes.get((len(flanges), len(webs)), "other"), walls + webs


def _side(edges: list[Edge], normal: int, outside: float, inward: int, depth: float) -> _Side | None:
    runs = material_along(edges, normal, outside + inward * 0.5)
    if len(runs) != 1:
        return None
    start, end = runs[0]
    # Near the quarter points a flange is clear of its fillets and has its mean thickness.
    thicknesses = []
    for share in (0.22, 0.78):
        probe = material_along(edges, 1 - normal, start + share * (end - start))
        if not probe:
            return None
        first, last = probe[0] if inward > 0 else probe[-1]
        thicknesses.append(last - first)
    thickness = min(thicknesses)
    if end - start < 2.5 * thickness or max(thicknesses) > 0.4 * depth:
        return None
    return _Side(normal, outside, outside + inward * thickness, start, end)


def _web(edges: list[Edge], flanges: list[_Side], normal: int, low: float, high: float) -> Wall | None:
    """The web that runs along axis `normal` from the middle of the flanges square to it."""
    own = [flange for flange in flanges if flange.normal == normal]
    if not own:
        return None
    start = max([low, *(flange.inside for flange in own if flange.outside == low)])
    end = min([high, *(flange.inside for flange in own if flange.outside == high)])
    middle = (own[0].start + own[0].end) / 2
    crossing = [flange for flange in flanges if flange.normal != normal]
    if len(own) == 1 and crossing:
        # In an H with a tee, the tee's stem stops at the H's web, not at the bounding box.
        web_middle = (crossing[0].start + crossing[0].end) / 2
        across = (crossing[0].inside + middle) / 2
        faces = [run for run in material_along(edges, 1 - normal, across) if run[0] <= web_middle <= run[1]]
        if not faces:
            return None
        start, end = (start, faces[0][0]) if own[0].outside == low else (faces[0][1], end)
    probes = (material_along(edges, normal, start + share * (end - start)) for share in (0.2, 0.35, 0.65, 0.8))
    runs = [run for probe in probes for run in probe if run[0] - 1 <= middle <= run[1] + 1]
    if len(runs) < 4:
        return None
    return _wall("web", 1 - normal, min(runs, key=lambda run: round(run[1] - run[0], 2)), (start, end))


def _box_walls(edges: list[Edge], low: list[float], high: list[float]) -> tuple[Shape, list[Wall]]:
    runs = [material_along(edges, 1 - normal, (low[1 - normal] + high[1 - normal]) / 2) for normal in (0, 1)]
    if any(len(pair) != 2 for pair in runs):
        return "other", []
    clear = [(pair[0][1], pair[1][0]) for pair in runs]
    return "box", [_wall("wall", normal, run, clear[1 - normal]) for normal in (0, 1) for run in runs[normal]]


def _wall(role: Any, normal: int, through: tuple[float, float], along: tuple[float, float]) -> Wall:
    across, middle = round(sum(through) / 2, 2) + 0.0, round(sum(along) / 2, 2) + 0.0
    return Wall(
        role=role,
        along=DIRECTIONS[1 - normal],
        centre=(across, middle) if normal == 0 else (middle, across),
        length=round(abs(along[1] - along[0]), 2),
        thickness=round(abs(through[1] - through[0]), 2),
    )
