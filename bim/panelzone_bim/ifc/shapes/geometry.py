"""One file's geometry readers, which share their caches."""

from __future__ import annotations

import contextlib

import numpy as np

from panelzone.geometry.boxes import bounds_of, corners
from panelzone.geometry.meshes import Floats
from panelzone_bim.ifc import limits
from panelzone_bim.ifc.problems import FAULTS, Unsupported
from panelzone_bim.ifc.products.elements import Product
from panelzone_bim.ifc.shapes import affine, arcs
from panelzone_bim.ifc.shapes.bodies import Bodies
from panelzone_bim.ifc.shapes.curves import Curves
from panelzone_bim.ifc.shapes.differences import Differences
from panelzone_bim.ifc.shapes.indexed import point_list
from panelzone_bim.ifc.shapes.meshes import Mesher
from panelzone_bim.ifc.shapes.placements import Placements
from panelzone_bim.ifc.step.records import Entity, StepFile
from panelzone_bim.ifc.step.units import Units

# How far in mm, in plan and in height, an element may run from where it starts.
_REACHES = {"column": (2000.0, 300_000.0), "beam": (300_000.0, 2000.0), "plate": (2000.0, 2000.0)}
_CENTRED_PROFILES = ("SHAPEPROFILEDEF", "RECTANGLEPROFILEDEF", "CIRCLEPROFILEDEF", "HOLLOWPROFILEDEF")
_MADE_OF_POINTS = ("BREP", "BREPWITHVOIDS", "FACESET", "SURFACEMODEL")


def _reaching(starts: list[affine.Affine], reach: tuple[float, float]) -> Floats:
    points = np.array([affine.apply(start, (0.0, 0.0, 0.0)) for start in starts])
    if not np.abs(points).max() < limits.COORDINATE:
        raise ValueError("not finite")
    margin = np.array([reach[0], reach[0], reach[1]])
    return bounds_of(points) + [-margin, margin]


class Geometry:
    def __init__(self, step: StepFile, units: Units) -> None:
        self.step = step
        self.units = units
        self.placements = Placements(step, units.length)
        self.bodies = Bodies(step, self.placements)
        self.bar_curves = Curves(step, self.placements, units, arcs.BAR_STEP)
        self.mesher = Mesher(step, self.placements, Curves(step, self.placements, units, arcs.OUTLINE_STEP))
        self.differences = Differences(step, self.placements, self.mesher, units.length)

    def rough_bounds(self, product: Product, items: list[str]) -> Floats | None:
        """A box round an element that could not be read, from what is left of its body or from its box or axis."""
        with contextlib.suppress(*FAULTS):
            place = self.placements.world(product.placement)
            with contextlib.suppress(*FAULTS):
                return self._box(self.bodies.expand(items, place))
            for heading, others in self.bodies.representations(product.shape):
                if "box" in heading.identifier + heading.type or heading.identifier == "axis":
                    with contextlib.suppress(*FAULTS):
                        return self._box([(item, place) for item in others])
            return self._round_its_start(product, items, place)
        return None

    def _round_its_start(self, product: Product, items: list[str], place: affine.Affine) -> Floats | None:
        """As far as such an element could reach from where it starts. One that starts at no place could be anywhere."""
        reach = _REACHES.get(product.element.category)
        starts = [place]
        with contextlib.suppress(*FAULTS):
            bodies = [(self.step.entity(item), at) for item, at in self.bodies.expand(items, place)]
            if bodies and all(body.kind == "IFCEXTRUDEDAREASOLID" for body, _ in bodies):
                starts = [affine.compose(at, self.placements.position(body.Position)) for body, at in bodies]
                if reach and all(self.step.kind(body.SweptArea).endswith(_CENTRED_PROFILES) for body, _ in bodies):
                    return self._along_extrusions(product, [body for body, _ in bodies], starts, reach)
        parent = self.placements.parent(product.placement)
        origin = np.array(affine.apply(parent, (0.0, 0.0, 0.0)))
        box = _reaching(starts, (0.0, 0.0))
        return _reaching(starts, reach) if reach and np.hypot(*(box - origin)[:, :2].T).min() > 1 else None

    def _along_extrusions(
        self, product: Product, bodies: list[Entity], starts: list[affine.Affine], reach: tuple[float, float]
    ) -> Floats:
        """A beam whose direction can be read stays on its line, and ends where its length says if it has one."""
        with contextlib.suppress(*FAULTS):
            if product.element.category == "beam":
                ends = []
                for body, start in zip(bodies, starts):
                    length = reach[0]
                    with contextlib.suppress(*FAULTS):
                        length = max(float(body.Depth) * self.units.length, 0.0) or length
                    x, y, z = (length * part for part in self.placements.direction(body.ExtrudedDirection))
                    ends.append(affine.apply(start, (x, y, z)))
                tips = np.array([*ends, *(affine.apply(start, (0.0, 0.0, 0.0)) for start in starts)])
                if np.abs(tips).max() < limits.COORDINATE:
                    return bounds_of(tips) + [[-reach[1]], [reach[1]]]
        return _reaching(starts, reach)

    def _box(self, placed: list[tuple[str, affine.Affine]]) -> Floats:
        points = np.vstack([affine.apply_to_all(place, self._rough_points(item)) for item, place in placed])
        if not np.abs(points).max() < limits.COORDINATE:
            raise ValueError("not finite")
        return bounds_of(points)

    def _rough_points(self, item: str) -> Floats:
        entity = self.step.entity(item)
        for _ in range(limits.PLACEMENT_DEPTH):
            if not entity.kind.startswith("IFCBOOLEAN") or entity.Operator == ".UNION.":
                break
            item = entity.FirstOperand
            entity = self.step.entity(item)
        if entity.kind == "IFCBOUNDINGBOX":
            size = np.array([entity.XDim, entity.YDim, entity.ZDim], dtype=float)
            return self.placements.point(entity.Corner) + corners(0.0, size)
        if entity.kind.startswith("IFCSWEPTDISKSOLID"):
            return np.array(self.bar_curves.points(entity.Directrix))
        if entity.kind.endswith(_MADE_OF_POINTS):
            return self._points_in(item)
        try:
            return np.vstack([mesh.vertices for mesh in self.mesher.meshes(item)])
        except Unsupported:
            return np.array(self.bar_curves.points(item))

    def _points_in(self, item: str) -> Floats:
        step = self.step
        parts = [(step.kind(part), part) for part in step.closure([item])]
        lists = [point_list(step, part) for kind, part in parts if kind == "IFCCARTESIANPOINTLIST3D"]
        vertices = [step.entity(part).VertexGeometry for kind, part in parts if kind == "IFCVERTEXPOINT"]
        vertices = vertices or [part for kind, part in parts if kind == "IFCCARTESIANPOINT"]
        return np.vstack([*lists, *map(self.placements.point, vertices)])
