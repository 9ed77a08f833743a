"""Concrete, steel and plates: cut by the view's plane, with the steel beyond it in a lighter tone."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import shapely

from panelzone.geometry.boxes import rounded
from panelzone.geometry.meshes import Floats, Ints
from panelzone.geometry.slicing import cut
from panelzone.model.structure import Part
from panelzone.reuse import reused
from panelzone_bim.outputs.drawing.figures import Area, Figure, Line
from panelzone_bim.outputs.drawing.page import Page

# From the back of the picture to the front, with the pen of each one's outline.
_OUTLINES = {
    "slab": "faint",
    "concrete": "tie",
    "steel-beyond": "faint",
    "plate-beyond": "plate",
    "steel": "steel",
    "plate": "plate",
}
_BESIDE_WEB = 45.0  # an elevation is cut this far beside a web, as a detailer would, to show flanges and plates
_THICKEST_PLATE = 120.0
_OFF_FACE = 0.13  # keeps the plane off faces that lie at round numbers


class SeenSolid(NamedTuple):
    pen: str
    vertices: Floats  # in the result's frame
    faces: Ints


def is_drawn(part: Part) -> bool:
    return part.substance != "other" and (part.role != "other" or bool(part.note))


def pen_of(part: Part) -> str:
    return part.role if part.role in ("slab", "plate") else part.substance


def draw_solids(solids: Sequence[SeenSolid], page: Page) -> list[Figure]:
    seen = (_areas(pen, rounded(vertices), faces, page) for pen, vertices, faces in solids)
    areas = {key: area for found in seen for key, area in found.items()}
    figures = []
    for pen in _OUTLINES:
        own = [area for (tone, _), area in areas.items() if tone == pen]
        for together in [own] if pen == "concrete" else zip(own):  # concrete is one pour
            figures += _filled(together, pen, page)
    return figures


@reused
def _areas(pen: str, vertices: Floats, faces: Ints, page: Page) -> dict[tuple[str, bytes], Any]:
    """By their pen and their bytes, so that one that lies exactly behind another is drawn once."""
    return {(tone, area.wkb): area for tone, area in _seen(pen, vertices, faces, page)}


def _seen(pen: str, vertices: Floats, faces: Ints, page: Page) -> Iterator[tuple[str, Any]]:
    low, high, depth = vertices.min(axis=0), vertices.max(axis=0), page.depth
    if (low >= page.high).any() or (high <= page.low).any():
        return
    at = page.view.at + _OFF_FACE
    if page.view.is_level:
        vertices = vertices[:, [0, 2, 1]]  # a cut keeps the order of the other two axes
    if pen in ("concrete", "slab"):
        yield pen, cut(vertices, faces, depth, at)
        return
    if high[depth] - low[depth] < 0.7 * (high - low).max():  # seen from the side
        yield f"{pen}-beyond", shapely.multipoints(vertices[:, sorted(page.plane)]).convex_hull
    elif not low[depth] < at < high[depth]:
        middle = (max(low[depth], page.low[depth]) + min(high[depth], page.high[depth])) / 2
        yield f"{pen}-beyond", cut(vertices, faces, depth, middle)
    for plane in (at - _BESIDE_WEB, at + _BESIDE_WEB) if page.view.kind == "elevation" else (at,):
        if low[depth] < plane < high[depth]:
            area = cut(vertices, faces, depth, plane)
            width, height = (high - low)[page.plane]
            along_a_web = min(width, height) > _THICKEST_PLATE and area.area > 0.9 * width * height
            if page.view.kind == "section" or not along_a_web:
                yield pen, area
                return


@reused
def _filled(areas: Sequence[Any], pen: str, page: Page) -> list[Figure]:
    area = areas[0] if len(areas) == 1 else shapely.union_all(areas)
    figures: list[Figure] = []
    for polygon in getattr(area, "geoms", [area]):
        if isinstance(polygon, shapely.Polygon) and not polygon.is_empty:
            rings = [page.place(shapely.get_coordinates(ring)) for ring in shapely.get_rings(polygon)]
            figures += [
                Area(rings, pen),
                *(Line(one, _OUTLINES[pen], 1.5 if pen == "concrete" else 1) for one in rings),
            ]
    return figures
