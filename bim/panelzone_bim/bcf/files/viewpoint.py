"""A view of a finding: what is selected and hidden, the camera, the section box and the marks."""

from __future__ import annotations

import math
import re
from collections.abc import Iterable, Sequence
from functools import cached_property
from itertools import chain, combinations, product
from operator import lt, ne
from xml.sax.saxutils import escape

import numpy as np

from panelzone.errors import InputError
from panelzone.geometry.boxes import BoxIndex, world_bounds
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
        self._to_metres = transform[:3].T / 1000
        self._stages: dict[bytes, _Stage] = {}

    def write(self, guid: str, result: Result, selection: Iterable[str]) -> bytes:
        frame, view = result.frame, result.view
        lying = frame.rounded_axes.tobytes()
        if lying not in self._stages:
            self._stages[lying] = _Stage(frame.rounded_axes @ self._to_metres[:3], self._version)
        stage = self._stages[lying]
        ends = list(chain.from_iterable(map(_line_ends, result.finding.marks)))[: 6 * _MAX_LINES]
        points = frame.to_world(np.array([*view.low, *view.high, *_sides(view), *ends]).reshape(-1, 3))
        placed = (points @ self._to_metres[:3] + self._to_metres[3]).ravel().tolist()
        parts = (
            f'<?xml version="1.0" encoding="UTF-8"?>\n<VisualizationInfo Guid="{guid}">',
            f"<Components>{_components('Selection', selection)}",
            f'<Visibility DefaultVisibility="true">{_components("Exceptions", self._hidden(result))}</Visibility>',
            "</Components>",
            stage.camera(view, placed[:3], placed[3:6]),
            _lines(placed[24:]),
            stage.section_box % tuple(placed[6:24]),
            "</VisualizationInfo>\n",
        )
        return "\n".join(filter(None, parts)).encode()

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
    """What the views have in common whose frames lie the same way."""

    def __init__(self, turn: Floats, version: str) -> None:
        self._turn = turn
        # Each normal points at the side that is cut away. The places are to be filled in with `_sides`.
        directions = _NORMALS @ (turn / np.linalg.norm(turn, axis=1, keepdims=True))
        planes = (f"<ClippingPlane>{_blank('Location')}{_vector('Direction', each)}" for each in directions.tolist())
        self.section_box = "<ClippingPlanes>\n" + "</ClippingPlane>\n".join([*planes, "</ClippingPlanes>"])
        self._aspect = f"<AspectRatio>{ASPECT_RATIO}</AspectRatio>" * (version == "3.0")
        self._headings: dict[tuple[float, ...], tuple[list[float], str]] = {}

    def camera(self, view: View, corner: Sequence[float], opposite: Sequence[float]) -> str:
        direction, heading = self._heading(view)
        distance = math.dist(corner, opposite) / 2 / math.sin(_NARROWEST_HALF_ANGLE)
        eye = [(start + end) / 2 - step * distance for start, end, step in zip(corner, opposite, direction)]
        return f"<PerspectiveCamera>{_vector('CameraViewPoint', eye)}{heading}</PerspectiveCamera>"

    def _heading(self, view: View) -> tuple[list[float], str]:
        """From the side that the drawing is seen from, but obliquely, so that depth shows."""
        towards = (0.3, -0.5, 1.0) if view.kind == "section" else (0.4, -1.0, 0.45)
        if view.kind == "elevation" and view.along == "y":
            towards = (1.0, 0.4, 0.45)
        if towards not in self._headings:
            direction = -_unit(np.array(towards) @ self._turn)
            upward = np.array([0.0, 0.0, 1.0] if abs(direction[2]) < 0.99 else [0.0, 1.0, 0.0])
            up = _vector("CameraUpVector", _unit(upward - direction * (upward @ direction)).tolist())
            lens = f"<FieldOfView>{_FIELD_OF_VIEW}</FieldOfView>{self._aspect}"
            ahead = direction.tolist()
            self._headings[towards] = ahead, _vector("CameraDirection", ahead) + up + lens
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


def _sides(view: View) -> list[float]:
    """The middle of each side of its box, in the order of `_NORMALS`."""
    (x0, y0, z0), (x1, y1, z1) = view.low, view.high
    x, y, z = (x0 + x1) / 2, (y0 + y1) / 2, (z0 + z1) / 2
    return [x0, y, z, x, y0, z, x, y, z0, x1, y, z, x, y1, z, x, y, z1]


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


def _lines(ends: Sequence[float]) -> str:
    lines = f"<Line>{_blank('StartPoint')}{_blank('EndPoint')}</Line>\n" * (len(ends) // 6)
    return lines and f"<Lines>\n{lines}</Lines>" % tuple(ends)


def _line_ends(mark: Mark) -> list[float]:
    """Six numbers for each line that shows it."""
    if mark.kind == "spot":
        arms = ((x - u, y - v, z - w, x + u, y + v, z + w) for x, y, z in mark.points for u, v, w in _SPOT_ARMS)
        return list(chain.from_iterable(arms))
    pairs: Iterable[tuple[Sequence[float], Sequence[float]]] = zip(mark.points, mark.points[1:])
    if mark.kind == "box":
        corners = sorted(set(product(*zip(*mark.points[:2]))))
        pairs = ((a, b) for a, b in combinations(corners, 2) if sum(map(ne, a, b)) == 1)
    return [value for start, end in pairs for value in (*start, *end)]
