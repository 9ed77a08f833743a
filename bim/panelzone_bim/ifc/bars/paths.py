"""The centreline and drawn radius of a body item that is a bar."""

from __future__ import annotations

import math

import numpy as np

from panelzone.geometry.meshes import Floats, Mesh
from panelzone.model.text import text
from panelzone_bim.ifc.bars.breps import brep_centreline
from panelzone_bim.ifc.bars.copies import find_copies, likeness
from panelzone_bim.ifc.bars.meshes import centrelines
from panelzone_bim.ifc.bars.trims import cut_to, kept_stretch
from panelzone_bim.ifc.problems import Unreadable
from panelzone_bim.ifc.shapes import affine, arcs
from panelzone_bim.ifc.shapes.affine import Vector
from panelzone_bim.ifc.shapes.geometry import Geometry
from panelzone_bim.ifc.shapes.indexed import point_list
from panelzone_bim.ifc.step.records import UNSET, Entity, typed

_SWEPT_ALONG_CURVE = ("IFCSURFACECURVESWEPTAREASOLID", "IFCFIXEDREFERENCESWEPTAREASOLID")
_ALIKE = 1e-3  # mm

# An index into `BarPaths.forms`, its start and its radius, in file units and in the item's own coordinates.
Path = tuple[int, Vector, float]


class BarPaths:
    def __init__(self, geometry: Geometry) -> None:
        self._geometry = geometry
        self._step = geometry.step
        self._curves = geometry.bar_curves
        self._grid = geometry.units.length / _ALIKE
        self.copies = find_copies(self._step.index, self._grid)
        self.forms: list[Floats] = []  # centrelines, each from its own start
        self._numbers: dict[tuple[bytes, str], int] = {}
        self._tubes: dict[tuple[bytes, bytes], list[tuple[Floats, float]]] = {}
        self._paths: dict[str, list[Path]] = {}
        self._stretches: dict[tuple[int, str, str, str], tuple[tuple[float, float] | None, str]] = {}
        self.notices: dict[str, str] = {}  # by item

    def of(self, item: str) -> list[Path]:
        paths = self._paths.get(item)
        if paths is None:
            paths = self._paths[item] = self._read(item)
        return paths

    def _read(self, item: str) -> list[Path]:
        if copy := self.copies.get(item):
            paths = [(form, copy.moved(start), radius) for form, start, radius in self.of(copy.original)]
            if copy.original in self.notices:
                self.notices[item] = self.notices[copy.original]
            return paths
        solid = self._step.entity(item)
        if solid.kind == "IFCSWEPTDISKSOLID":
            return [(*self._trimmed(item, solid.Directrix, solid.StartParam, solid.EndParam), float(solid.Radius))]
        if solid.kind == "IFCSWEPTDISKSOLIDPOLYGONAL":
            points = self._swept_along(item, solid)
            if solid.FilletRadius != UNSET and len(points) > 2:
                points = arcs.rounded_path(points, float(solid.FilletRadius), arcs.BAR_STEP)
            return [(*self._form(np.array(points)), float(solid.Radius))]
        if solid.kind.endswith("AREASOLID") and (swept := self._swept_circle(item, solid)):
            return [swept]
        if solid.kind == "IFCADVANCEDBREP":
            points, radius = brep_centreline(self._geometry, solid.Outer)
            return [(*self._form(np.array(points)), radius)]
        return [path for mesh in self._geometry.mesher.meshes(item) for path in self._in_mesh(mesh)]

    def _trimmed(self, item: str, curve: str, first: str, last: str) -> tuple[int, Vector]:
        kind = self._step.kind(curve)
        if kind == "IFCLINE" and (first, last) != (UNSET, UNSET):
            ends = [float(typed(end)[1]) for end in (first, last)]
            return self._form(np.array(self._curves.on_line(self._step.entity(curve), ends)))
        form, start = self._directrix(curve)
        key = (form, kind, first, last)
        if key not in self._stretches:
            self._stretches[key] = kept_stretch(self._geometry, curve, first, last)
        stretch, notice = self._stretches[key]
        if notice:
            self.notices[item] = notice
        return self._form(cut_to(self.forms[form], stretch) + start) if stretch else (form, start)

    def _swept_along(self, item: str, solid: Entity) -> list[Vector]:
        form, start = self._trimmed(item, solid.Directrix, solid.StartParam, solid.EndParam)
        return [(x, y, z) for x, y, z in (self.forms[form] + start).tolist()]

    def _in_mesh(self, mesh: Mesh) -> list[Path]:
        origin = mesh.vertices[0]
        key = (likeness(mesh.vertices - origin, self._grid), mesh.faces.tobytes())
        if key not in self._tubes:
            self._tubes[key] = centrelines(mesh.vertices - origin, mesh.faces, self._curves.tolerance)
        if not self._tubes[key]:
            raise Unreadable(text("its mesh is not shaped like a round bar"))
        return [(*self._form(points + origin), radius) for points, radius in self._tubes[key]]

    def _directrix(self, reference: str) -> tuple[int, Vector]:
        curve = self._step.entity(reference)
        if curve.kind == "IFCINDEXEDPOLYCURVE":  # its arcs are faceted only if its points are new
            return self._form(point_list(self._step, curve.Points), curve.Segments)
        return self._form(np.array(self._curves.points(reference)))

    def _form(self, points: Floats, segments: str = UNSET) -> tuple[int, Vector]:
        x, y, z = points[0].tolist()
        relative = points - points[0]
        key = (likeness(relative, self._grid), segments)
        number = self._numbers.get(key)
        if number is None:
            path = self._curves.indexed([(u, v, w) for u, v, w in relative.tolist()], segments)
            path = arcs.without_repeats(path, self._curves.tolerance)
            if len(path) < 2:
                raise Unreadable(text("its centreline has no length"))
            number = self._numbers[key] = len(self.forms)
            self.forms.append(np.array(path))
        return number, (x, y, z)

    def _swept_circle(self, item: str, solid: Entity) -> Path | None:
        placements = self._geometry.placements
        profile = self._step.entity(solid.SweptArea)
        if profile.kind != "IFCCIRCLEPROFILEDEF":
            return None
        _, centre = placements.position(profile.Position)
        if solid.kind == "IFCEXTRUDEDAREASOLID":
            points = [centre, affine.along(centre, placements.direction(solid.ExtrudedDirection), float(solid.Depth))]
        elif solid.kind == "IFCREVOLVEDAREASOLID":
            points = self._revolved(centre, solid.Axis, float(solid.Angle) * self._geometry.units.angle)
        elif solid.kind in _SWEPT_ALONG_CURVE and centre == affine.ORIGIN:
            points = self._swept_along(item, solid)
        else:
            return None
        placed = affine.apply_to_all(placements.position(solid.Position), np.array(points))
        return (*self._form(placed), float(profile.Radius))

    def _revolved(self, point: Vector, axis: str, angle: float) -> list[Vector]:
        if not abs(angle) <= 1.001 * math.tau:
            raise Unreadable(text("it is revolved by more than a full turn"))
        placement = self._step.entity(axis, "IFCAXIS1PLACEMENT")
        origin = self._geometry.placements.point(placement.Location)
        spindle = affine.Z if placement.Axis == UNSET else self._geometry.placements.direction(placement.Axis)
        centre = affine.along(origin, spindle, affine.dot(affine.minus(point, origin), spindle))
        spoke = affine.minus(point, centre)
        return arcs.arc(centre, spoke, affine.cross(spindle, spoke), 0.0, angle, arcs.BAR_STEP)
