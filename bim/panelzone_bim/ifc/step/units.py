"""A file's units."""

from __future__ import annotations

import math
from typing import NamedTuple

from panelzone.errors import InputError
from panelzone.model.text import text
from panelzone_bim.ifc import limits
from panelzone_bim.ifc.problems import FAULTS, NoticeBoard, Unreadable
from panelzone_bim.ifc.step.records import UNSET, StepFile, members, typed

_PREFIXES = {
    UNSET: 0, ".EXA.": 18, ".PETA.": 15, ".TERA.": 12, ".GIGA.": 9, ".MEGA.": 6, ".KILO.": 3, ".HECTO.": 2,
    ".DECA.": 1, ".DECI.": -1, ".CENTI.": -2, ".MILLI.": -3, ".MICRO.": -6, ".NANO.": -9, ".PICO.": -12,
}  # fmt: skip
_POWERS = {".SQUARE_METRE.": 2, ".CUBIC_METRE.": 3}


class Units(NamedTuple):
    length: float  # mm
    angle: float  # radians
    pressure: float  # Pa; NaN if it cannot be read


def si_factor(step: StepFile, unit: str, depth: int = 0) -> float:
    """How many metres, radians, pascals, newtons or kilograms one of this unit is."""
    entity = step.entity(unit)
    if entity.kind == "IFCSIUNIT" and entity.Prefix in _PREFIXES:
        return 10.0 ** (_PREFIXES[entity.Prefix] * _POWERS.get(entity.Name, 1) - 3 * (entity.Name == ".GRAM."))
    if depth < limits.NESTING and entity.kind.startswith("IFCCONVERSIONBASEDUNIT"):
        factor = step.entity(entity.ConversionFactor, "IFCMEASUREWITHUNIT")
        return float(typed(factor.ValueComponent)[1]) * si_factor(step, factor.UnitComponent, depth + 1)
    if depth < 2 and entity.kind == "IFCDERIVEDUNIT":
        parts = [step.entity(part, "IFCDERIVEDUNITELEMENT") for part in members(entity.Elements)]
        return math.prod(si_factor(step, part.Unit, depth + 2) ** int(part.Exponent) for part in parts)
    raise Unreadable(text("its unit is not defined"))


def read_units(step: StepFile, board: NoticeBoard) -> Units:
    try:
        assigned = _assigned(step)
        if ".LENGTHUNIT." not in assigned:
            raise InputError(
                text("{name} states no length unit, so no size in it is known. Export it again.", name=step.name)
            )
        length = si_factor(step, assigned[".LENGTHUNIT."]) * 1000
        angle = si_factor(step, assigned[".PLANEANGLEUNIT."]) if ".PLANEANGLEUNIT." in assigned else 1.0
        if not (1e-6 < length < 1e9 and 1e-9 < angle < 1e3):
            raise Unreadable(text("a unit has no size"))
    except FAULTS as fault:
        raise InputError(
            text("{name} is damaged: its units cannot be read. Export it again.", name=step.name)
        ) from fault
    try:
        pressure = si_factor(step, assigned[".PRESSUREUNIT."]) if ".PRESSUREUNIT." in assigned else 1.0
    except FAULTS:
        board.add(text("its pressure unit cannot be read, so numeric strengths are left out"))
        pressure = math.nan
    # Exporters round the degree, some to three figures.
    return Units(length, math.radians(1) if abs(math.degrees(angle) - 1) < 0.005 else angle, pressure)


def area_unit(step: StepFile) -> float:
    """In square metres."""
    try:
        size = si_factor(step, _assigned(step).get(".AREAUNIT.", UNSET))
    except FAULTS:
        return 1.0
    return size if 0 < size < math.inf else 1.0


def _assigned(step: StepFile) -> dict[str, str]:
    of_projects = [step.entity(project).UnitsInContext for project in step.of_kind("IFCPROJECT")]
    assignments = [unit for unit in of_projects if unit != UNSET] or list(step.of_kind("IFCUNITASSIGNMENT"))
    by_type: dict[str, str] = {}
    for unit in members(step.entity(assignments[0], "IFCUNITASSIGNMENT").Units) if assignments else ():
        entity = step.entity(unit)
        if entity.kind != "IFCMONETARYUNIT":
            by_type.setdefault(entity.UnitType, unit)
    return by_type
