"""Concrete, steel and plates: cut by the view's plane, with the steel beyond it in a lighter tone."""

from __future__ import annotations

from collections.abc import Hashable, Iterator, Sequence
from typing import Any

import numpy as np
import shapely

from panelzone.geometry.boxes import BoxIndex, rounded, world_bounds
from panelzone.geometry.coordinates import CoordinateSystem
from panelzone.geometry.meshes import Floats, Ints
from panelzone.geometry.slicing import cut
from panelzone.model.structure import Part
from panelzone_bim.outputs.drawing.figures import Area, Figure, Layer, Line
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
_Areas = dict[tuple[str, bytes], Any]  # shapely areas, by their pen and their bytes


def is_drawn(part: Part) -> bool:
    return part.substance != "other" and (part.role != "other" or bool(part.note))


class SolidDrawer:
    def __init__(self, parts: Sequence[Part]) -> None:
        self.parts = [part for part in parts if is_drawn(part)]
        self.index = BoxIndex([part.solid.bounds for part in self.parts])
        self._seen: dict[Hashable, _Areas] = {}
        self._layers: dict[Hashable, Layer] = {}

    def draw(self, frame: CoordinateSystem, page: Page) -> Layer:
        in_plan = abs(frame.axes[page.depth, 2]) > 0.7
        areas: _Areas = {}
        for number in self.index.touching(world_bounds(frame, page.low, page.high)):
            part = self.parts[number]
            if part.role == "slab" and in_plan:
                continue
            pen = part.role if part.role in ("slab", "plate") else part.substance
            for mesh in part.solid.meshes:
                vertices = rounded(frame.to_local(mesh.vertices))
                key = (pen, page.view, vertices.tobytes(), mesh.faces.tobytes())
                if key not in self._seen:
                    self._seen[key] = {(tone, area.wkb): area for tone, area in _seen(pen, vertices, mesh.faces, page)}
                areas.update(self._seen[key])
        look = (page.key, *areas)
        if look not in self._layers:
            self._layers[look] = Layer(list(_back_to_front(areas, page)))
        return self._layers[look]


def _back_to_front(areas: _Areas, page: Page) -> Iterator[Figure]:
    for pen in _OUTLINES:
        own = [area for (tone, _), area in areas.items() if tone == pen]
        for area in [shapely.union_all(own)] if pen == "concrete" else own:  # concrete is one pour
            yield from _filled(area, pen, page)


def _seen(pen: str, vertices: Floats, faces: Ints, page: Page) -> Iterator[tuple[str, Any]]:
    if not len(faces):
        return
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


def _filled(area: Any, pen: str, page: Page) -> Iterator[Figure]:
    for polygon in getattr(area, "geoms", [area]):
        if isinstance(polygon, shapely.Polygon) and not polygon.is_empty:
            rings = [page.place(np.asarray(shapely.get_coordinates(ring))) for ring in shapely.get_rings(polygon)]
            yield Area(rings, pen)
            yield from (Line(ring, _OUTLINES[pen], 1.5 if pen == "concrete" else 1.0) for ring in rings)
