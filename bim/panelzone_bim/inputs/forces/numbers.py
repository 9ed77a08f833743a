"""Numbers as spreadsheets write them. The decimal mark is inferred from the whole table, never guessed."""

from __future__ import annotations

import math
import re
import unicodedata
from collections.abc import Sequence

import numpy as np

from panelzone.geometry.meshes import Floats
from panelzone.model.text import text
from panelzone_bim.inputs.workbooks.cells import Worded

_LARGEST = 1e15
_BATCH = 1000
_NOT_GIVEN = ("", "-", "—", "n/a", "na")
_EITHER = re.compile(r"[+-]?[1-9]\d{0,2}[.,]\d{3}")  # 1,234 is a thousand times 1.234
_SPACED = re.compile(r"[+-]?\d{1,3}(?:[ '’]\d{3})+(?:[.,]\d*)?")
_WRITTEN = {
    mark: re.compile(rf"[+-]?(?:(?:\d+|[1-9]\d{{0,2}}(?:[{group}]\d{{3}})+)(?:[{mark}]\d*)?|[{mark}]\d+)(?:e[+-]?\d+)?")
    for mark, group in (".,", ",.")
}


class BadNumber(Exception):
    def __init__(self, place: int, problem: str) -> None:
        super().__init__(problem)
        self.place = place
        self.problem = problem


def parse_numbers(cells: Sequence[str], point_is_decimal: bool) -> Floats:
    """NaN for an empty cell. `point_is_decimal` settles 1.234 where no other cell does."""
    mark = _decimal_mark(cells, point_is_decimal)
    group = "," if mark == "." else "."
    values = np.empty(len(cells))
    for start in range(0, len(cells), _BATCH):
        batch = cells[start : start + _BATCH]
        plain = _plainly(batch, mark, group)
        values[start : start + _BATCH] = (
            [_carefully(cell, place, mark, group) for place, cell in enumerate(batch, start)]
            if plain is None
            else plain
        )
    return values


def _plainly(cells: Sequence[str], mark: str, group: str) -> Floats | None:
    """The quick way, or None if some cell needs care."""
    text = "|".join(cells)
    if any(character in text for character in (group, "_", "n", "N")):  # float() would take 1_000, nan and inf
        return None
    try:
        values = np.array([float(cell.replace(mark, ".")) if cell else math.nan for cell in cells])
    except ValueError:
        return None
    return None if (np.abs(values) >= _LARGEST).any() else values


def _carefully(cell: str, place: int, mark: str, group: str) -> float:
    digits = _tidy(cell)
    if digits in _NOT_GIVEN:
        return math.nan
    if _WRITTEN[mark].fullmatch(digits):
        value = float(digits.replace(group, "").replace(mark, "."))
        if abs(value) < _LARGEST:
            return value
        raise BadNumber(place, text("is too large"))
    if _WRITTEN[group].fullmatch(digits):
        raise BadNumber(
            place,
            text('is ambiguous, as other numbers have "{mark}" for a decimal mark. Use one throughout', mark=mark),
        )
    raise BadNumber(place, text("is not a number"))


def _decimal_mark(cells: Sequence[str], point_is_decimal: bool) -> str:
    doubtful = None
    for place, cell in enumerate(cells):
        if "." in cell or "," in cell:
            digits = _tidy(cell)
            if not _EITHER.fullmatch(digits):
                marks = [mark for mark, written in _WRITTEN.items() if written.fullmatch(digits)]
                if marks:
                    return marks[0]
            elif doubtful is None and ("," in digits or not point_is_decimal):
                doubtful = place
    if doubtful is not None:
        raise BadNumber(
            doubtful,
            text(
                "is ambiguous: the mark may be a decimal or a thousands separator. Save the table as XLSX, or "
                "without thousands separators and with other than three decimals"
            ),
        )
    return "."


def _tidy(cell: str) -> str:
    cell = cell.number if isinstance(cell, Worded) else cell
    text = unicodedata.normalize("NFKC", cell).strip().lower().replace("−", "-").replace("–", "-").lstrip("'")
    if text.startswith("(") and text.endswith(")"):
        text = "-" + text[1:-1].strip()
    return re.sub("[ '’]", "", text) if _SPACED.fullmatch(text) else text
