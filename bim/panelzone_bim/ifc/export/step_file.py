"""Numbered STEP lines. Writing the text directly is many times faster than building a model in ifcopenshell."""

from __future__ import annotations

import math
from collections.abc import Iterable
from itertools import islice
from typing import BinaryIO

import numpy as np

from panelzone.geometry.meshes import Floats
from panelzone_bim.ifc.export.options import LENGTH_UNITS, SCHEMAS, Encoding
from panelzone_bim.ifc.step.text import quote

_LABEL_LENGTH = 255
_LINES_PER_WRITE = 20_000


def label(value: str) -> str:
    """A STEP string, or $ for an empty one."""
    return quote(value[:_LABEL_LENGTH]) if value else "$"


def real(value: float, decimals: int = 12) -> str:
    digits = f"{value:.{decimals}f}".rstrip("0")
    return "0." if digits == "-0." else digits


def refs(entities: Iterable[str]) -> str:
    return f"({','.join(entities)})"


class StepFile:
    """Lengths come in millimetres and angles in radians; they are written in the file's units."""

    def __init__(self, encoding: Encoding, *, after: int = 0, millimetres: float | None = None) -> None:
        """Lines for another program's file are numbered `after` its own, in its unit of so many `millimetres`."""
        self.encoding = encoding
        self.is_2x3 = encoding.schema == "IFC2X3"
        self.owner = "$"
        self.context = "$"
        self.square_metres = 1.0  # the unit of area
        self._after = after
        self._unit = millimetres or LENGTH_UNITS[encoding.unit]
        self._decimals = 4 + math.ceil(math.log10(self._unit))
        self.lines: list[str] = []
        self._shared: dict[str, str] = {}

    def add(self, entity: str) -> str:
        reference = f"#{self._after + len(self.lines) + 1}"
        self.lines.append(f"{reference}={entity};\n")
        return reference

    def shared(self, entity: str) -> str:
        """Written once, however often it is asked for."""
        if entity not in self._shared:
            self._shared[entity] = self.add(entity)
        return self._shared[entity]

    def since_ifc4(self, attributes: str) -> str:
        return "" if self.is_2x3 else attributes

    def length(self, value: float) -> str:
        return real(value / self._unit, self._decimals)

    def lengths(self, values: Iterable[float]) -> str:
        return ",".join(map(self.length, values))

    def in_unit(self, length: float) -> float:
        return length / self._unit

    def in_angle_unit(self, angle: float) -> float:
        return math.degrees(angle) if self.encoding.angle_unit == "degree" else angle

    def point(self, point: Iterable[float]) -> str:
        return self.shared(f"IFCCARTESIANPOINT(({self.lengths(point)}))")

    def point_list(self, points: Floats) -> str:
        """Formatted in one step, since most of a large file is these."""
        values = (points / self._unit).round(self._decimals - 1) + 0.0
        coordinates = ",".join(["(%r,%r,%r)"] * len(points)) % tuple(values.ravel().tolist())
        if "e" in coordinates:
            coordinates = ",".join(f"({self.lengths(point)})" for point in points.tolist())
        return self.add(f"IFCCARTESIANPOINTLIST3D(({coordinates}){',$' * (self.encoding.schema == 'IFC4X3')})")

    def polyline(self, points: Iterable[Iterable[float]]) -> str:
        return self.add(f"IFCPOLYLINE({refs(map(self.point, points))})")

    def direction(self, vector: Iterable[float]) -> str:
        return self.shared(f"IFCDIRECTION(({','.join(real(part, 9) for part in vector)}))")

    def axes(self, origin: Iterable[float] = (0, 0, 0), axes: Floats | None = None) -> str:
        turned = axes is not None and not np.array_equal(axes, np.eye(3))
        directions = f"{self.direction(axes[2])},{self.direction(axes[0])}" if turned and axes is not None else "$,$"
        return self.shared(f"IFCAXIS2PLACEMENT3D({self.point(origin)},{directions})")

    def placement(self, parent: str, axes: str) -> str:
        return self.add(f"IFCLOCALPLACEMENT({parent},{axes})")

    def representation(self, kind: str, items: Iterable[str]) -> str:
        return self.add(f"IFCSHAPEREPRESENTATION({self.context},'Body','{kind}',{refs(items)})")

    def representation_map(self, kind: str, items: Iterable[str]) -> str:
        return self.add(f"IFCREPRESENTATIONMAP({self.axes()},{self.representation(kind, items)})")

    def mapped_item(self, source: str, origin: Iterable[float]) -> str:
        operator = self.shared(f"IFCCARTESIANTRANSFORMATIONOPERATOR3D($,$,{self.point(origin)},$,$)")
        return self.add(f"IFCMAPPEDITEM({source},{operator})")

    def write(self, stream: BinaryIO) -> None:
        """The header holds no clock time and no file name, so that one scene always gives the same bytes."""
        view = "CoordinationView" if self.is_2x3 else "DesignTransferView"
        header = (
            f"ISO-10303-21;\nHEADER;\nFILE_DESCRIPTION(('ViewDefinition [{view}]'),'2;1');\n"
            "FILE_NAME('','2000-01-01T00:00:00',(''),(''),'Panelzone','Panelzone','');\n"
            f"FILE_SCHEMA(('{SCHEMAS[self.encoding.schema]}'));\nENDSEC;\nDATA;\n"
        )
        stream.write(header.encode("ascii"))
        lines = iter(self.lines)
        while chunk := "".join(islice(lines, _LINES_PER_WRITE)):
            stream.write(chunk.encode("ascii"))
        stream.write(b"ENDSEC;\nEND-ISO-10303-21;\n")
