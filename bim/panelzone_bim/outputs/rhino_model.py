"""The checked model as a Rhino file, in millimetres, with a layer for each status."""

from __future__ import annotations

import base64
import os
import re
from pathlib import Path
from typing import Any

import rhino3dm

from panelzone.geometry.meshes import Floats, Mesh
from panelzone.model.results import Report
from panelzone.model.scene import Element
from panelzone_bim.atomic import write_atomically
from panelzone_bim.language.caveats import on_preset, partial_run
from panelzone_bim.outputs.coloured_model import (
    COLOURS,
    NO_VERDICT,
    STATUSES,
    bar_statuses,
    coloured_solids,
    markers,
    without_repeats,
)

_VERSION = 7  # Rhino 7 and later open it
_CONCRETE_TRANSPARENCY = 0.7


def write_3dm(report: Report, path: str | os.PathLike[str]) -> None:
    """Solids are meshes and bars are centrelines. Each carries its GlobalId and status as user text."""
    document = _Document(partial_run(report))
    objects, locations = document.file.Objects, report.structure.locations
    places = {each.id: locations.of(member).title for member in report.structure.members for each in member.elements}
    if locations.notes:
        document.file.Strings["Derived"] = " ".join(locations.notes)
    for solid, kind, status, rules in coloured_solids(report):
        attributes = document.attributes(
            status, kind, solid.element, Rules=", ".join(rules), Place=places.get(solid.element.id, "")
        )
        for mesh in filter(None, map(_mesh, solid.meshes)):
            objects.AddMesh(mesh, attributes)
    bars = report.structure.scene.bars
    for bar, number in enumerate(bar_statuses(report).tolist()):
        points = without_repeats(bars.centreline(bar))
        if len(points) > 1:
            diameter = f"{bars.diameter[bar]:g} mm"
            attributes = document.attributes(STATUSES[number], "bars", bars.element_of(bar), Diameter=diameter)
            objects.AddCurve(_curve(points), attributes)
    for result, point, lines in markers(report):
        texts = {"Rules": result.rule, "Place": result.place, "Message": result.message, "Fix": result.fix}
        attributes = document.attributes(result.outcome, "markers", result.member.elements[0], **texts)
        objects.AddTextDot(result.rule, rhino3dm.Point3d(*point.tolist()), attributes)
        for line in lines:
            objects.AddCurve(_curve(line), attributes)
    if report.details_preset:
        document.file.Strings["DetailsPreset"] = str(on_preset(report.details_preset))
    if report.left_out:
        document.file.Strings["Scope"] = str(partial_run(report))
        document.file.Strings["RulesLeftOut"] = ", ".join(report.left_out)
        top = max(
            (solid.bounds[1].tolist() for solid in report.structure.scene.solids), key=lambda at: at[2], default=None
        )
        if top:
            attributes = document.attributes(NO_VERDICT, "notes", Element(""))
            objects.AddTextDot(partial_run(report), rhino3dm.Point3d(*top), attributes)
    write_atomically(Path(path), document.content())


class _Document:
    def __init__(self, scope: str) -> None:
        self._scope = scope
        self.file = rhino3dm.File3dm()
        self.file.ApplicationName = "Panelzone"
        self.file.Settings.ModelUnitSystem = rhino3dm.UnitSystem.Millimeters
        self._layers: dict[tuple[str, str], int] = {}
        for status in COLOURS:
            self._layer(status)

    def attributes(self, status: str, kind: str, element: Element, **texts: str) -> Any:
        attributes = rhino3dm.ObjectAttributes()
        attributes.LayerIndex = self._layer(status, kind)
        attributes.Name = _printable(element.name)
        common = {"GlobalId": element.id, "Status": status, "Scope": self._scope, "Storey": element.storey}
        for key, text in {**common, **texts}.items():
            if text:
                attributes.SetUserString(key, _printable(text))
        return attributes

    def content(self) -> bytes:
        options = rhino3dm.File3dmWriteOptions()
        options.Version = _VERSION
        return base64.b64decode(self.file.Encode(options))

    def _layer(self, status: str, kind: str = "") -> int:
        if (status, kind) not in self._layers:
            layer = rhino3dm.Layer()
            layer.Name, layer.Color = kind or status, (*COLOURS[status], 255)
            if kind:
                layer.ParentLayerId = self.file.Layers[self._layer(status)].Id
                layer.RenderMaterialIndex = self._material(status, kind)
            self._layers[status, kind] = self.file.Layers.Add(layer)
        return self._layers[status, kind]

    def _material(self, status: str, kind: str) -> int:
        material = rhino3dm.Material()
        material.Name, material.DiffuseColor = f"{status} {kind}", (*COLOURS[status], 255)
        material.Transparency = _CONCRETE_TRANSPARENCY if kind == "concrete" else 0.0
        self.file.Materials.Add(material)
        return len(self.file.Materials) - 1


def _printable(text: str) -> str:
    return re.sub("[\x00-\x1f\ud800-\udfff]", " ", text)


def _mesh(source: Mesh) -> Any:
    """Each face has its own vertices, so that edges stay sharp. None if no face has three distinct corners."""
    corners = source.vertices[source.faces]
    corners = corners[(corners != corners[:, [1, 2, 0]]).any(axis=2).all(axis=1)]
    mesh = rhino3dm.Mesh()
    # Single precision would lose whole centimetres at map coordinates.
    mesh.Vertices.UseDoublePrecisionVertices = True
    for number, face in enumerate(corners.tolist()):
        for corner in face:
            mesh.Vertices.AddPoint3d(*corner)
        mesh.Faces.AddFace(3 * number, 3 * number + 1, 3 * number + 2)
    mesh.Normals.ComputeNormals()
    return mesh if len(corners) else None


def _curve(points: Floats) -> Any:
    return rhino3dm.PolylineCurve([rhino3dm.Point3d(*point) for point in points.tolist()])
