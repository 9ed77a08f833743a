"""Lengths and strengths in a table's cells. A unit that is worked out from the numbers is always announced."""

from __future__ import annotations

import re
import statistics
from collections.abc import Iterator
from dataclasses import replace
from typing import Callable, TypeVar

from panelzone.errors import InputError
from panelzone.model.parts.materials import Concrete, Rebar
from panelzone.model.scene import Notice
from panelzone.model.text import amount, text
from panelzone_bim.inputs.schedules.notation import NUMBER, BadCell, plain
from panelzone_bim.inputs.schedules.tables import SIZES, Table

Material = TypeVar("Material", Concrete, Rebar)

_MILLIMETRES = {"mm": 1.0, "公釐": 1.0, "cm": 10.0, "公分": 10.0, "m": 1000.0, "in": 25.4}
_LENGTH = re.compile(rf"({NUMBER})({'|'.join(_MILLIMETRES)})?")
_GROUPED = re.compile(r"[1-9]\d?[.,]\d{3}")
_PLAUSIBLE = {"size": (100, 6000), "pitch": (25, 1000), "cover": (10, 200), "length": (100, 20000), "steel": (2, 3000)}
# No hoops are 35 mm or 70 cm apart. Between the two, a bare pitch could be either.
_MOST_CM, _LEAST_MM = 35, 70


class Quantities:
    def __init__(self, table: Table) -> None:
        self._table = table
        self._stated = table.keys.get("unit.len", "")
        if self._stated and self._stated not in _MILLIMETRES:
            raise InputError(
                text('{name}: unit.len is "{unit}". Give mm, cm or m.', name=table.sheet.name, unit=self._stated[:20])
            )
        self._size_unit = next(filter(None, map(table.header.units.get, SIZES)), "")
        self._likely_size_unit = _likely_size_unit(table)
        self._pitch_units = {unit for pitch in _bare_pitches(table) if (unit := _pitch_unit(pitch))}
        self._worked_out: dict[tuple[str, str], str] = {}

    def length(self, kind: str, field: str, words: str) -> float:
        """In mm. `kind` is a key of `_PLAUSIBLE`."""
        match = _LENGTH.fullmatch(words)
        if not match:
            raise BadCell(text("is not a length"))
        value = float(match[1].replace(",", "."))
        unit = match[2] or self._table.header.units.get(field) or self._stated or self._unit_of(kind, value)
        low, high = _PLAUSIBLE[kind]
        # The range is narrower than a thousandfold, so 1,200 can be read only one way.
        for reading in (value, value * 1000) if _GROUPED.fullmatch(match[1]) else (value,):
            if low <= (millimetres := round(reading * _MILLIMETRES.get(unit, 0), 3)) <= high:
                return millimetres
        raise BadCell(
            text(
                "is not from {low} to {high} when read in {unit}",
                low=amount(low, "mm"),
                high=amount(high, "mm"),
                unit=unit,
            )
        )

    def _unit_of(self, kind: str, value: float) -> str:
        if kind != "pitch":
            if not self._size_unit:
                said = text("Sizes with no unit were read in {unit}.", unit=self._likely_size_unit)
                self._worked_out["size", ""] = said
            return self._size_unit or self._likely_size_unit
        unit = _pitch_unit(value) or (min(self._pitch_units) if len(self._pitch_units) == 1 else "")
        if not unit:
            raise BadCell(text("has a pitch that could be in cm or in mm. Write the unit after it, or in the heading"))
        if ("pitch", unit) not in self._worked_out:
            self._worked_out["pitch", unit] = text(
                "Pitches such as @{value:g} have no unit, and were read in {unit}.", value=value, unit=unit
            )
        return unit

    def grade(self, parse: Callable[[str], Material], field: str, cell: str, where: str, most_mpa: float) -> Material:
        """A grade's name or a strength. A bare strength above `most_mpa` is in kgf/cm²."""
        words = plain(cell)
        if re.fullmatch(NUMBER, words):
            value = float(words.replace(",", ".")) * (1000 if _GROUPED.fullmatch(words) else 1)
            unit = self._table.header.units.get(field)
            if not unit:
                unit = "kgf/cm2" if value > most_mpa else "MPa"
                self._worked_out["strength", unit] = text("Strengths with no unit were read in {unit}.", unit=unit)
            cell = f"{value:g} {unit}"
        try:
            return replace(parse(cell), source=text("the schedule ({where})", where=where))
        except InputError:
            raise BadCell(text("is not a grade or a strength that is known")) from None

    def notices(self) -> list[Notice]:
        name = self._table.sheet.name
        return [Notice(text("{where}: {problem}", where=name, problem=said)) for said in self._worked_out.values()]


def _number(words: str) -> float | None:
    return float(words.replace(",", ".")) if re.fullmatch(NUMBER, words) else None


def _likely_size_unit(table: Table) -> str:
    """From the lesser side of the typical member."""
    sides = ([_number(plain(record.cells.get(field, ""))) for field in SIZES] for record in table.records)
    typical = statistics.median([min(filter(None, each)) for each in sides if any(each)] or [0])
    return "m" if typical < 5 else "cm" if typical <= 150 else "mm"


def _bare_pitches(table: Table) -> Iterator[float]:
    fields = [field for field in table.header.columns if "hoops" in field or "stirrups" in field]
    for cell in {record.cells.get(field, "") for record in table.records for field in fields}:
        if pitch := _number(plain(cell).rpartition("@")[2]):
            yield pitch


def _pitch_unit(value: float) -> str:
    return "cm" if value <= _MOST_CM else "mm" if value >= _LEAST_MM else ""
