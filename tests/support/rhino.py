"""A stand-in for Rhino and Grasshopper, with only what the components and COMPAS's conversions call."""

from __future__ import annotations

import contextlib
import enum
import sys
from types import ModuleType, SimpleNamespace
from unittest.mock import Mock

import compas.geometry  # noqa: F401  (COMPAS must not take the stand-in for Rhino)
import numpy as np

UnitSystem = enum.Enum("UnitSystem", "None Millimeters Centimeters Meters Inches Feet CustomUnits Unset")
MILLIMETRES = {"Millimeters": 1.0, "Centimeters": 10.0, "Meters": 1000.0, "Inches": 25.4, "Feet": 304.8}


class NetList:
    """As a .NET list, it can be iterated and is no Python list."""

    def __init__(self, items=()):
        self._items = tuple(items)

    def __iter__(self):
        return iter(self._items)

    def __class_getitem__(cls, kind):
        return cls


class Point3d:
    def __init__(self, x, y, z):
        assert all(type(value) in (int, float) for value in (x, y, z)), ".NET takes no numpy numbers"
        self.X, self.Y, self.Z = self.xyz = x, y, z


class Curve:
    def __init__(self, *points):
        self.PointAtStart, self.PointAtEnd, self._count = Point3d(*points[0]), Point3d(*points[-1]), len(points)
        self.points = points

    def IsLinear(self, tolerance):
        return self._count == 2


class Polyline:
    def __init__(self):
        self._points = []

    def Add(self, *point):
        self._points.append(Point3d(*point).xyz)

    def ToPolylineCurve(self):
        return Curve(*self._points)


class Plane:
    def __init__(self, origin, x_axis, y_axis):
        self.Origin, self.XAxis, self.YAxis = origin, x_axis, y_axis


class Mesh:
    def __init__(self):
        self.points, self.faces, self.colours = [], [], set()
        self.Vertices = SimpleNamespace(Add=self._add, UseDoublePrecisionVertices=False)
        self.Faces = SimpleNamespace(AddFace=lambda *face: self.faces.append(face))
        self.VertexColors = SimpleNamespace(CreateMonotoneMesh=self.colours.add)
        self.Normals = SimpleNamespace(ComputeNormals=lambda: True)
        self.face_count = 0

    def _add(self, *point):
        self.points.append(np.array([Point3d(*point).xyz], dtype=np.float32).astype(float))
        return len(self.points) - 1

    def Compact(self):
        assert max(map(max, self.faces)) < len(self.points)
        self.points, self.face_count = [self.vertices], len(self.faces)

    @property
    def vertices(self):
        return np.concatenate(self.points)

    def DuplicateMesh(self):
        copy = Mesh()
        copy.Vertices.UseDoublePrecisionVertices = self.Vertices.UseDoublePrecisionVertices
        copy.Append(self)
        return copy

    def Translate(self, vector):
        precision = float if self.Vertices.UseDoublePrecisionVertices else np.float32
        self.points = [(self.vertices + vector.xyz).astype(precision)]

    def Append(self, other):
        self.points += other.points
        self.colours |= other.colours
        self.face_count += other.face_count


class Path(tuple):
    def __new__(cls, *indexes):
        return super().__new__(cls, indexes)

    def AppendElement(self, index):
        return Path(*self, index)


class DataTree:
    def __init__(self):
        self.branches = {}

    def __class_getitem__(cls, kind):
        return cls

    def EnsurePath(self, path):
        self.branches.setdefault(path, [])

    def Add(self, item, path):
        self.branches.setdefault(path, []).append(item)


class Component:
    """What a script sees as `ghenv.Component`."""

    def __init__(self, file=None):
        self.Params, self.Message, self.RunCount, self.messages = SimpleNamespace(Input=[]), "", 0, []
        self._definition = SimpleNamespace(FilePath=file and str(file))

    def AddRuntimeMessage(self, level, text):
        self.messages.append((level, text))

    def OnPingDocument(self):
        return self._definition


def _members(state):
    def document_units():
        return SimpleNamespace(
            ModelUnitSystem=UnitSystem[state.units], GetCustomUnitSystem=lambda _: (True, "尺", 0.303)
        )

    class RhinoDoc:
        ActiveDoc = property(lambda self: document_units())

    return {
        "Rhino": {
            "RhinoDoc": RhinoDoc(),
            "RhinoMath": SimpleNamespace(UnitScale=lambda a, b: MILLIMETRES[a.name] / MILLIMETRES[b.name]),
            "UnitSystem": UnitSystem,
        },
        "Rhino.Geometry": {
            "Curve": Curve,
            "Mesh": Mesh,
            "Point3d": Point3d,
            "Plane": Plane,
            "Polyline": Polyline,
            "PolylineCurve": Curve,
            "Vector3d": lambda *given: given[0] if len(given) == 1 else Point3d(*given),
        },
        "Grasshopper": {"DataTree": DataTree},
        "Grasshopper.Kernel": {
            "GH_Component": Component,
            "GH_Document": SimpleNamespace(IsEscapeKeyDown=lambda: state.escape),
            "GH_RuntimeMessageLevel": SimpleNamespace(Remark="remark", Warning="warning", Error="error"),
            "GH_ScriptInstance": type("GH_ScriptInstance", (), {}),
        },
        "Grasshopper.Kernel.Data": {"GH_Path": Path},
        "System": {"Collections": SimpleNamespace(Generic=SimpleNamespace(List=NetList))},
        "System.Drawing": {"Color": SimpleNamespace(FromArgb=lambda *rgb: rgb)},
        "scriptcontext": {"doc": Mock()},
        "rhinoscriptsyntax": {},
    }


@contextlib.contextmanager
def running_rhino():
    """Makes the stand-in importable, and gives the document's `units` and the `escape` key to set."""
    state = SimpleNamespace(units="Millimeters", escape=False)
    members = _members(state)
    for name, values in members.items():
        sys.modules[name] = module = ModuleType(name)
        vars(module).update(values)
        parent, _, child = name.rpartition(".")
        if parent:
            setattr(sys.modules[parent], child, module)
    try:
        yield state
    finally:
        for name in list(sys.modules):
            if name in members or name.startswith(("compas_rhino", "panelzone_gh.rhino_host")):
                del sys.modules[name]
