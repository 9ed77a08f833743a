"""Where a file's world lies on the map."""

from __future__ import annotations

import contextlib
import math

import numpy as np

from panelzone.geometry.meshes import Floats
from panelzone.model.text import text
from panelzone_bim.ifc import limits
from panelzone_bim.ifc.problems import FAULTS, NoticeBoard, Unreadable
from panelzone_bim.ifc.shapes.affine import to_matrix
from panelzone_bim.ifc.shapes.placements import Placements
from panelzone_bim.ifc.step.records import UNSET, StepFile, members, number_or, typed
from panelzone_bim.ifc.step.units import si_factor

_TERMS = ("Eastings", "Northings", "OrthogonalHeight", "XAxisAbscissa", "XAxisOrdinate", "Scale")
_DEFAULTS = (0.0, 0.0, 0.0, 1.0, 0.0, 1.0)
_GRID_METRES = (1e5, 2e7)  # what national grids give as the larger of easting and northing
_METRE = 1000.0


def read_map_conversion(
    step: StepFile, placements: Placements, millimetres: float, board: NoticeBoard
) -> Floats | None:
    """(4, 4) from the file's world to the map, both in millimetres."""
    try:
        for reference in step.of_kind("IFCMAPCONVERSION", "IFCMAPCONVERSIONSCALED"):
            conversion = step.entity(reference)
            unit = step.entity(conversion.TargetCRS).get("MapUnit")
            values = [getattr(conversion, term) for term in _TERMS]
            matrix = _matrix(values, None if unit == UNSET else si_factor(step, unit) * _METRE, millimetres)
            return matrix @ _from_context(step, placements, conversion.SourceCRS, millimetres)
        for operation in map(step.entity, step.of_kind("IFCRIGIDOPERATION")):
            shift = (operation.FirstCoordinate, operation.SecondCoordinate, operation.Height)
            (kind, east), (_, north), (_, height) = map(typed, shift)
            if kind == "IFCLENGTHMEASURE":
                return _matrix([east, north, height, UNSET, UNSET, UNSET], None, millimetres)
        terms = _property_set(step, "epset_mapconversion") if "2X3" in step.schema else {}
        if terms:
            unit_name = step.text(_property_set(step, "epset_projectedcrs").get("mapunit", UNSET)).lower()
            map_unit = {"metre": _METRE, "meter": _METRE, "m": _METRE, "millimetre": 1.0, "mm": 1.0}.get(unit_name)
            return _matrix([terms.get(term.lower(), UNSET) for term in _TERMS], map_unit, millimetres)
    except FAULTS:
        board.add(text("its map conversion is damaged and was left out"))
    return None


def read_crs(step: StepFile) -> str:
    with contextlib.suppress(*FAULTS):
        for reference in step.of_kind("IFCPROJECTEDCRS"):
            return step.text(step.entity(reference).Name)
        if "2X3" in step.schema:
            return step.text(_property_set(step, "epset_projectedcrs").get("name", UNSET))
    return ""


def _from_context(step: StepFile, placements: Placements, context: str, millimetres: float) -> Floats:
    """A conversion starts from its context's coordinate system, which is nearly always the world's own."""
    entity = step.entity(context)
    is_main = entity.kind == "IFCGEOMETRICREPRESENTATIONCONTEXT"
    system = to_matrix(placements.position(entity.WorldCoordinateSystem if is_main else UNSET))
    system[:3, 3] *= millimetres
    return np.asarray(np.linalg.inv(_finite(system)), dtype=np.float64)


def _property_set(step: StepFile, name: str) -> dict[str, str]:
    for reference, record in step.records_of("IFCPROPERTYSET"):
        if name in record.lower():
            rows = map(step.entity, members(step.entity(reference).HasProperties))
            return {step.text(row.Name).lower(): typed(row.get("NominalValue"))[1] for row in rows}
    return {}


def _matrix(values: list[str], map_unit: float | None, millimetres: float) -> Floats:
    east, north, height, cosine, sine, scale = map(number_or, values, _DEFAULTS)
    if map_unit is None:
        # It should then be the project's unit, but exporters write metres regardless.
        scale_says_metres = math.isclose(scale * _METRE, millimetres, rel_tol=0.01)
        on_a_grid = _GRID_METRES[0] <= max(abs(east), abs(north)) <= _GRID_METRES[1]
        map_unit = _METRE if scale_says_metres or on_a_grid else millimetres
    # Scale holds the change of unit, or the projection's own factor near 1, or their product.
    factor = next((f for f in (scale * map_unit / millimetres, scale) if abs(f - 1) < 0.01), 1.0)
    angle = math.atan2(sine, cosine)
    matrix = np.eye(4)
    matrix[:2, :2] = factor * np.array([[math.cos(angle), -math.sin(angle)], [math.sin(angle), math.cos(angle)]])
    matrix[:3, 3] = np.array([east, north, height]) * map_unit
    return _finite(matrix)


def _finite(matrix: Floats) -> Floats:
    if not np.abs(matrix).max() < limits.COORDINATE:
        raise Unreadable(text("it is not finite"))
    return matrix
