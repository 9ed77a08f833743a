"""Every call into RhinoCommon and Grasshopper. `.ci/rhino_stubs` checks them against the published stubs."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any

from Grasshopper import DataTree
from Grasshopper.Kernel import GH_Component, GH_Document, GH_RuntimeMessageLevel
from Grasshopper.Kernel.Data import GH_Path
from Rhino import RhinoDoc, RhinoMath, UnitSystem
from Rhino.Geometry import Curve, Mesh, Plane, Point3d, Polyline, PolylineCurve, Vector3d

from panelzone.errors import InputError
from panelzone_gh.host import Level, Point, plain

if TYPE_CHECKING:
    from panelzone_gh.shapes import Batch

_LEVELS = {
    "remark": GH_RuntimeMessageLevel.Remark,
    "warning": GH_RuntimeMessageLevel.Warning,
    "error": GH_RuntimeMessageLevel.Error,
}
_STRAIGHT = 1.0  # mm that a line may wander


class RhinoHost:
    def __init__(self, component: GH_Component) -> None:
        self._component = component
        self._meshes: dict[tuple[int, str], tuple[object, Mesh]] = {}  # holding a shape keeps its id its own

    @cached_property
    def _scale(self) -> float:
        document = RhinoDoc.ActiveDoc
        # "None" is a keyword, so that member has no name in Python.
        if document is None or document.ModelUnitSystem in (getattr(UnitSystem, "None", None), UnitSystem.Unset):
            raise InputError("The Rhino document has no units. Set them with Rhino's Units command.")
        if document.ModelUnitSystem == UnitSystem.CustomUnits:
            return 1000 * document.GetCustomUnitSystem(True)[2]
        return RhinoMath.UnitScale(document.ModelUnitSystem, UnitSystem.Millimeters)

    def millimetres_per_unit(self) -> float:
        return self._scale

    def folder(self) -> Path | None:
        definition = self._component.OnPingDocument()
        return Path(definition.FilePath).parent if definition is not None and definition.FilePath else None

    def is_wired(self, port: str) -> bool:
        return any(each.Name == port and each.SourceCount > 0 for each in self._component.Params.Input)

    def run_number(self) -> int:
        """How often the script has already run in this solution, which is once for each item or branch."""
        return max(self._component.RunCount - 1, 0)

    def is_cancelled(self) -> bool:
        return GH_Document.IsEscapeKeyDown()

    def say(self, level: Level, text: str) -> None:
        self._component.AddRuntimeMessage(_LEVELS[level], text)

    def caption(self, text: str) -> None:
        self._component.Message = text

    def line_ends(self, curve: Any) -> tuple[Point, Point] | None:
        if not isinstance(curve, Curve) or not curve.IsLinear(_STRAIGHT / self._scale):
            return None
        return self._millimetres(curve.PointAtStart), self._millimetres(curve.PointAtEnd)

    def _millimetres(self, point: Point3d) -> Point:
        return point.X * self._scale, point.Y * self._scale, point.Z * self._scale

    def tree(self, branches: Sequence[Sequence[Any]]) -> DataTree[object]:
        """Paths are {run; branch}, so that the trees of several inputs stay apart."""
        tree = DataTree[object]()
        run = GH_Path(self.run_number())
        for number, branch in enumerate(branches):
            path = run.AppendElement(number)
            tree.EnsurePath(path)
            for item in branch:
                tree.Add(plain(item), path)
        return tree

    def point(self, point: Sequence[float]) -> Point3d:
        x, y, z = (float(value) / self._scale for value in point)
        return Point3d(x, y, z)

    def plane(self, origin: Sequence[float], x_axis: Sequence[float], y_axis: Sequence[float]) -> Plane:
        x, y = (Vector3d(float(axis[0]), float(axis[1]), float(axis[2])) for axis in (x_axis, y_axis))
        return Plane(self.point(origin), x, y)

    def polyline(self, points: Sequence[Sequence[float]]) -> PolylineCurve:
        """As a curve, since Grasshopper would take a Polyline apart into its points."""
        line = Polyline()
        for x, y, z in points:
            line.Add(x / self._scale, y / self._scale, z / self._scale)
        return line.ToPolylineCurve()

    def mesh(self, batch: Batch) -> Mesh:
        """Each shape is converted once, near the origin, and its copies are moved in double precision."""
        whole = Mesh()
        whole.Vertices.UseDoublePrecisionVertices = True
        for shape, places in batch.shapes:
            first = self._converted(shape, batch)
            for place in places:
                copy = first.DuplicateMesh()
                copy.Translate(Vector3d(self.point(place)))
                whole.Append(copy)
        return whole

    def _converted(self, shape: Any, batch: Batch) -> Mesh:
        from compas_rhino.conversions import vertices_and_faces_to_rhino

        key = (id(shape), batch.status)
        if key not in self._meshes:
            vertices = [[value / self._scale for value in vertex] for vertex in shape.vertices]
            mesh: Mesh = vertices_and_faces_to_rhino(vertices, shape.faces, color=batch.colour, disjoint=batch.faceted)
            mesh.Vertices.UseDoublePrecisionVertices = True
            self._meshes[key] = shape, mesh
        return self._meshes[key][1]
