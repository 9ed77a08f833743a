"""A view of a finding: what is selected and hidden, the camera, the section box and the marks."""

from __future__ import annotations

import math
import re
from collections.abc import Iterable, Sequence
from functools import cached_property
from itertools import combinations, product
from operator import lt
from xml.sax.saxutils import escape

import numpy as np

from panelzone.errors import InputError
from panelzone.geometry.boxes import BoxIndex, world_bounds
from panelzone.geometry.coordinates import CoordinateSystem
from panelzone.geometry.meshes import Floats
from panelzone.model.results import Mark, Report, Result, View
from panelzone.model.scene import Scene
from panelzone.model.text import text
from panelzone_bim.bcf.files.xml import Node, clean, text_of

MAX_COMPONENTS = 999  # viewers balk at longer lists
ASPECT_RATIO = "1.3333"
IFC_GUID = re.compile(r"[0-9A-Za-z_$]{22}")

_FIELD_OF_VIEW = 60.0
# The angle may be taken as horizontal, which leaves less of it upright in a wide window.
_NARROWEST_HALF_ANGLE = math.atan(math.tan(math.radians(_FIELD_OF_VIEW / 2)) * 9 / 16)
_SPOT_ARMS = (30.0 * np.eye(3)).tolist()  # of the cross that marks a point, in mm
_NORMALS = np.vstack([-np.eye(3), np.eye(3)])
_MAX_LINES = 400


def map_transform(scene: Scene) -> Floats | None:
    return next((source.to_map for source in scene.sources if source.to_map is not None), None)


class Viewpoints:
    def __init__(self, report: Report, *, version: str, map_coordinates: bool) -> None:
        self._structure = report.structure
        self._version = version
        transform = map_transform(report.structure.scene) if map_coordinates else np.eye(4)
        if transform is None:
            raise InputError(
                text("Map coordinates were asked for, but the model has no map conversion (IfcMapConversion).")
            )
        self._transform = transform
        self._stages: dict[CoordinateSystem, _Stage] = {}

    def write(self, guid: str, result: Result, selection: Iterable[str]) -> bytes:
        stage = self._stages.get(result.frame)
        if stage is None:
            stage = self._stages[result.frame] = _Stage(result.frame, self._transform, self._version)
        camera, section_box = stage.looking_at(result.view)
        parts = (
            f'<?xml version="1.0" encoding="UTF-8"?>\n<VisualizationInfo Guid="{guid}">',
            f"<Components>{_components('Selection', selection)}",
            f'<Visibility DefaultVisibility="true">{_components("Exceptions", self._hidden(result))}</Visibility>',
            "</Components>",
            camera,
            _lines(result.finding.marks, stage.to_metres),
            section_box,
            "</VisualizationInfo>\n",
        )
        return "\n".join(part for part in parts if part).encode()

    @cached_property
    def _concrete(self) -> tuple[list[tuple[str, list[list[float]]]], BoxIndex]:
        solids = [part.solid for part in self._structure.parts if part.substance == "concrete"]
        bounds = [solid.bounds for solid in solids]
        return [(solid.element.id, box.tolist()) for solid, box in zip(solids, bounds)], BoxIndex(bounds)

    def _hidden(self, result: Result) -> list[str]:
        """The concrete in the section box, unless there is nothing inside it to show."""
        if not len(result.segment.bars) and result.segment.steel_section is None:
            return []
        (solids, index), box = self._concrete, world_bounds(result.frame, result.view.low, result.view.high)
        low, high = box.tolist()
        near = map(solids.__getitem__, index.touching(box).tolist())
        return [id for id, (start, end) in near if all(map(lt, start, high)) and all(map(lt, low, end))]


class _Stage:
    """What the views of one member or joint have in common."""

    def __init__(self, frame: CoordinateSystem, transform: Floats, version: str) -> None:
        axes, origin = frame.axes @ transform[:3, :3].T, transform[:3, :3] @ frame.origin + transform[:3, 3]
        self.to_metres = np.vstack([axes, origin]) / 1000
        turn = self.to_metres[:3]
        directions = _NORMALS @ (turn / np.linalg.norm(turn, axis=1, keepdims=True))
        planes = (f"<ClippingPlane>{_blank('Location')}{_vector('Direction', each)}" for each in directions.tolist())
        self._section_box = "<ClippingPlanes>\n" + "</ClippingPlane>\n".join([*planes, "</ClippingPlanes>"])
        self._aspect = f"<AspectRatio>{ASPECT_RATIO}</AspectRatio>" * (version == "3.0")
        self._headings: dict[tuple[float, ...], tuple[Floats, str]] = {}

    def looking_at(self, view: View) -> tuple[str, str]:
        """The camera and the section box, each of whose normals points at the side that is cut away."""
        low, high = np.array([view.low, view.high], dtype=float)
        middle, size = (low + high) / 2, high - low
        direction, heading = self._heading(view)
        distance = math.hypot(*(size @ self.to_metres[:3]).tolist()) / 2 / math.sin(_NARROWEST_HALF_ANGLE)
        eye = _vector("CameraViewPoint", (_placed(middle, self.to_metres) - direction * distance).tolist())
        sides = tuple(_placed(middle + _NORMALS * size / 2, self.to_metres).ravel().tolist())
        return f"<PerspectiveCamera>{eye}{heading}</PerspectiveCamera>", self._section_box % sides

    def _heading(self, view: View) -> tuple[Floats, str]:
        """From the side that the drawing is seen from, but obliquely, so that depth shows."""
        towards = (0.3, -0.5, 1.0) if view.kind == "section" else (0.4, -1.0, 0.45)
        if view.kind == "elevation" and view.along == "y":
            towards = (1.0, 0.4, 0.45)
        if towards not in self._headings:
            direction = -_unit(np.array(towards) @ self.to_metres[:3])
            upward = np.array([0.0, 0.0, 1.0] if abs(direction[2]) < 0.99 else [0.0, 1.0, 0.0])
            up = _vector("CameraUpVector", _unit(upward - direction * (upward @ direction)).tolist())
            lens = f"<FieldOfView>{_FIELD_OF_VIEW}</FieldOfView>{self._aspect}"
            self._headings[towards] = direction, _vector("CameraDirection", direction.tolist()) + up + lens
        return self._headings[towards]


def selected_ids(root: Node) -> list[str]:
    components = root.findall("Components/Selection/Component")
    return [component.get("IfcGuid") or text_of(component, "AuthoringToolId") for component in components]


def clipping_planes(root: Node) -> Floats:
    """(n, 2, 3): a point in millimetres and the normal of each. Empty if any cannot be read."""
    try:
        rows = [
            [[float(text_of(plane, f"{vector}/{letter}")) for letter in "XYZ"] for vector in ("Location", "Direction")]
            for plane in root.findall("ClippingPlanes/ClippingPlane")
        ]
    except ValueError:
        rows = []
    planes = np.array(rows).reshape(-1, 2, 3)
    return planes * [[1000.0], [1.0]] if (abs(planes) < 1e12).all() else planes[:0]


def _unit(vector: Floats) -> Floats:
    return vector / math.hypot(*vector)


def _placed(points: Floats, to_metres: Floats) -> Floats:
    return points @ to_metres[:3] + to_metres[3]


def _blank(tag: str) -> str:
    """A vector to fill in with %, which writes many numbers at once far quicker than one by one."""
    return f"<{tag}><X>%.6f</X><Y>%.6f</Y><Z>%.6f</Z></{tag}>"


def _vector(tag: str, vector: Iterable[float]) -> str:
    return _blank(tag) % tuple(vector)


def _components(tag: str, ids: Iterable[str]) -> str:
    listed = "".join(
        f'<Component IfcGuid="{id}"/>'
        if IFC_GUID.fullmatch(id)
        else f"<Component><AuthoringToolId>{escape(clean(id))}</AuthoringToolId></Component>"
        for id in [id for id in dict.fromkeys(ids) if id.strip()][:MAX_COMPONENTS]
    )
    return f"<{tag}>{listed}</{tag}>" if listed else ""


def _lines(marks: Sequence[Mark], to_metres: Floats) -> str:
    segments = [segment for mark in marks for segment in _segments(mark)][:_MAX_LINES]
    if not segments:
        return ""
    lines = f"<Line>{_blank('StartPoint')}{_blank('EndPoint')}</Line>\n" * len(segments)
    return f"<Lines>\n{lines}</Lines>" % tuple(_placed(np.array(segments), to_metres).ravel().tolist())


def _segments(mark: Mark) -> list[tuple[Sequence[float], Sequence[float]]]:
    if mark.kind == "spot":
        return [((x - u, y - v, z - w), (x + u, y + v, z + w)) for x, y, z in mark.points for u, v, w in _SPOT_ARMS]
    if mark.kind == "box":
        corners = sorted(set(product(*zip(*mark.points[:2]))))
        return [(a, b) for a, b in combinations(corners, 2) if sum(p != q for p, q in zip(a, b)) == 1]
    return list(zip(mark.points, mark.points[1:]))
