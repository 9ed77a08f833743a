"""A view of a finding: what is selected and hidden, the camera, the section box and the marks."""

from __future__ import annotations

import math
import re
from collections.abc import Iterable, Sequence
from functools import cached_property
from itertools import combinations, product
from xml.sax.saxutils import escape

import numpy as np

from panelzone.errors import InputError
from panelzone.geometry.meshes import Floats
from panelzone.model.results import Mark, Report, Result
from panelzone.model.scene import Scene
from panelzone.model.text import text
from panelzone_bim.bcf.files.xml import Node, clean, text_of

MAX_COMPONENTS = 999  # viewers balk at longer lists
ASPECT_RATIO = "1.3333"
IFC_GUID = re.compile(r"[0-9A-Za-z_$]{22}")

_FIELD_OF_VIEW = 60.0
# The angle may be taken as horizontal, which leaves less of it upright in a wide window.
_NARROWEST_HALF_ANGLE = math.atan(math.tan(math.radians(_FIELD_OF_VIEW / 2)) * 9 / 16)
_SPOT = 30.0  # half the width of the cross that marks a point, in mm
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

    def write(self, guid: str, result: Result, selection: Iterable[str]) -> bytes:
        low, high = np.array(result.view.low, dtype=float), np.array(result.view.high, dtype=float)
        axes = result.frame.axes @ self._transform[:3, :3].T
        origin = self._transform[:3, :3] @ result.frame.origin + self._transform[:3, 3]
        to_metres = np.vstack([axes, origin]) / 1000
        parts = (
            f'<?xml version="1.0" encoding="UTF-8"?>\n<VisualizationInfo Guid="{guid}">',
            f"<Components>{_components('Selection', selection)}",
            f'<Visibility DefaultVisibility="true">{_components("Exceptions", self._hidden(result))}</Visibility>',
            "</Components>",
            self._camera(result, low, high, to_metres),
            _lines(result.finding.marks, to_metres),
            _section_box(low, high, to_metres),
            "</VisualizationInfo>\n",
        )
        return "\n".join(part for part in parts if part).encode()

    @cached_property
    def _concrete(self) -> tuple[list[str], Floats]:
        solids = [part.solid for part in self._structure.parts if part.substance == "concrete"]
        return [solid.element.id for solid in solids], np.array([solid.bounds for solid in solids]).reshape(-1, 2, 3)

    def _hidden(self, result: Result) -> list[str]:
        """The concrete in the section box, unless there is nothing inside it to show."""
        if not len(result.segment.bars) and result.segment.steel_section is None:
            return []
        corners = result.frame.to_world(list(product(*zip(result.view.low, result.view.high))))
        ids, bounds = self._concrete
        touching = ((bounds[:, 0] < corners.max(axis=0)) & (bounds[:, 1] > corners.min(axis=0))).all(axis=1)
        return [ids[index] for index in np.flatnonzero(touching)]

    def _camera(self, result: Result, low: Floats, high: Floats, to_metres: Floats) -> str:
        """From the side that the drawing is seen from, but obliquely, so that depth shows."""
        view = result.view
        towards = (0.3, -0.5, 1.0) if view.kind == "section" else (0.4, -1.0, 0.45)
        if view.kind == "elevation" and view.along == "y":
            towards = (1.0, 0.4, 0.45)
        direction = -_unit(np.array(towards) @ to_metres[:3])
        upward = np.array([0.0, 0.0, 1.0] if abs(direction[2]) < 0.99 else [0.0, 1.0, 0.0])
        up = _unit(upward - direction * (upward @ direction))
        distance = math.hypot(*(high - low) @ to_metres[:3]) / 2 / math.sin(_NARROWEST_HALF_ANGLE)
        eye = _placed((low + high) / 2, to_metres) - direction * distance
        aspect = f"<AspectRatio>{ASPECT_RATIO}</AspectRatio>" * (self._version == "3.0")
        return (
            f"<PerspectiveCamera>{_vector('CameraViewPoint', eye)}{_vector('CameraDirection', direction)}"
            f"{_vector('CameraUpVector', up)}<FieldOfView>{_FIELD_OF_VIEW}</FieldOfView>{aspect}</PerspectiveCamera>"
        )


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


def _vector(tag: str, vector: Iterable[float]) -> str:
    x, y, z = vector
    return f"<{tag}><X>{x:.6f}</X><Y>{y:.6f}</Y><Z>{z:.6f}</Z></{tag}>"


def _components(tag: str, ids: Iterable[str]) -> str:
    listed = "".join(
        f'<Component IfcGuid="{id}"/>'
        if IFC_GUID.fullmatch(id)
        else f"<Component><AuthoringToolId>{escape(clean(id))}</AuthoringToolId></Component>"
        for id in [id for id in dict.fromkeys(ids) if id.strip()][:MAX_COMPONENTS]
    )
    return f"<{tag}>{listed}</{tag}>" if listed else ""


def _section_box(low: Floats, high: Floats, to_metres: Floats) -> str:
    """Each normal points at the side that is cut away."""
    normals = np.vstack([-np.eye(3), np.eye(3)])
    locations = _placed((low + high) / 2 + normals * (high - low) / 2, to_metres)
    directions = normals @ (to_metres[:3] / np.linalg.norm(to_metres[:3], axis=1, keepdims=True))
    planes = "".join(
        f"<ClippingPlane>{_vector('Location', location)}{_vector('Direction', direction)}</ClippingPlane>\n"
        for location, direction in zip(locations.tolist(), directions.tolist())
    )
    return f"<ClippingPlanes>\n{planes}</ClippingPlanes>"


def _lines(marks: Sequence[Mark], to_metres: Floats) -> str:
    segments = np.array([segment for mark in marks for segment in _segments(mark)][:_MAX_LINES]).reshape(-1, 2, 3)
    lines = "".join(
        f"<Line>{_vector('StartPoint', start)}{_vector('EndPoint', end)}</Line>\n"
        for start, end in _placed(segments, to_metres).tolist()
    )
    return f"<Lines>\n{lines}</Lines>" if lines else ""


def _segments(mark: Mark) -> list[tuple[Sequence[float], Sequence[float]]]:
    if mark.kind == "spot":
        return [(point - arm, point + arm) for point in np.array(mark.points) for arm in np.eye(3) * _SPOT]
    if mark.kind == "box":
        corners = sorted(set(product(*zip(*mark.points[:2]))))
        return [(a, b) for a, b in combinations(corners, 2) if sum(p != q for p, q in zip(a, b)) == 1]
    return list(zip(mark.points, mark.points[1:]))
