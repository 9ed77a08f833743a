"""The centreline and drawn radius of a body item that is a bar."""

from __future__ import annotations

import math

import numpy as np

from panelzone.geometry.meshes import Floats, Mesh
from panelzone.model.text import text
from panelzone_bim.ifc.bars.breps import brep_centreline
from panelzone_bim.ifc.bars.curve_sketches import sketch
from panelzone_bim.ifc.bars.meshes import centrelines
from panelzone_bim.ifc.bars.trims import cut_to, kept_stretch
from panelzone_bim.ifc.problems import Unreadable
from panelzone_bim.ifc.shapes import affine, arcs
from panelzone_bim.ifc.shapes.affine import Vector
from panelzone_bim.ifc.shapes.geometry import Geometry
from panelzone_bim.ifc.shapes.indexed import point_list
from panelzone_bim.ifc.step.records import UNSET, Entity, typed
from panelzone_bim.ifc.step.schemas import picker, position

_INDEXED = "IFCINDEXEDPOLYCURVE("
_COMPOSITE = "IFCCOMPOSITECURVE(("
_SWEPT_DISK = "IFCSWEPTDISKSOLID("
_SWEPT_ALONG_CURVE = ("IFCSURFACECURVESWEPTAREASOLID", "IFCFIXEDREFERENCESWEPTAREASOLID")
_DISK = picker("IFCSWEPTDISKSOLID", "Directrix", "Radius", "StartParam", "EndParam")
_POINTS = position("IFCINDEXEDPOLYCURVE", "Points")
_ALIKE = 1e-3  # mm

# An index into `BarPaths.forms`, its start and its radius, in file units and in the item's own coordinates.
Path = tuple[int, Vector, float]


class BarPaths:
    def __init__(self, geometry: Geometry) -> None:
        self._geometry = geometry
        self._step = geometry.step
        self._curves = geometry.bar_curves
        self._grid = geometry.units.length / _ALIKE
        self.forms: list[Floats] = []  # centrelines, each from its own start
        self._numbers: dict[tuple[bytes, str], int] = {}
        self._by_text: dict[str, tuple[list[str], tuple[int, Vector]]] = {}
        self._segments: dict[str, str] = {}  # by all that an indexed curve says besides its points
        self._by_sketch: dict[tuple[bytes, str], tuple[int, Floats]] = {}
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
        record = self._step.records[item]
        if record.startswith(_SWEPT_DISK):
            curve, size, first, last = _DISK(record[len(_SWEPT_DISK) :].split(","))
            if first == last == UNSET:
                return [(*self._directrix(curve), float(size))]
            return [(*self._trimmed(item, curve, first, last), float(size))]
        solid = self._step.entity(item)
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
        if kind == "IFCLINE":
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
        key = (self._likeness(mesh.vertices - origin), mesh.faces.tobytes())
        if key not in self._tubes:
            self._tubes[key] = centrelines(mesh.vertices - origin, mesh.faces, self._curves.tolerance)
        if not self._tubes[key]:
            raise Unreadable(text("its mesh is not shaped like a round bar"))
        return [(*self._form(points + origin), radius) for points, radius in self._tubes[key]]

    def _likeness(self, points: Floats) -> bytes:
        return (np.rint(points * self._grid) + 0.0).tobytes()

    def _directrix(self, curve: str) -> tuple[int, Vector]:
        record = self._step.records[curve]
        if not record.startswith(_INDEXED):
            return self._by_pieces(curve, record)
        # Most bars repeat, so arcs are faceted only for a set of points that has not been seen.
        rest = record[len(_INDEXED) :].split(",", _POINTS + 1)
        points = rest.pop(_POINTS)
        listed = self._step.records[points]
        found = self._by_text.get(listed)
        if found is None or found[0] != rest:
            listed_points, joins = point_list(self._step, points), ",".join(rest)
            if joins not in self._segments:
                self._segments[joins] = self._step.entity(curve).Segments
            form = self._form(listed_points, self._segments[joins])
            found = self._by_text[listed] = rest, form
        return found[1]

    def _by_pieces(self, curve: str, record: str) -> tuple[int, Vector]:
        sketched = sketch(self._step.records, record) if record.startswith(_COMPOSITE) else None
        if sketched is None:
            return self._form(np.array(self._curves.points(curve)))
        points, rest = sketched
        key = (self._likeness(points - points[0]), rest)
        found = self._by_sketch.get(key)
        if found is None:
            number, start = self._form(np.array(self._curves.points(curve)))
            found = self._by_sketch[key] = number, start - points[0]
        x, y, z = (points[0] + found[1]).tolist()
        return found[0], (x, y, z)

    def _form(self, points: Floats, segments: str = UNSET) -> tuple[int, Vector]:
        x, y, z = points[0].tolist()
        relative = points - points[0]
        key = (self._likeness(relative), segments)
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
