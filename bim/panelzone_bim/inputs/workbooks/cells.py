"""Cells that are more than their text."""

from __future__ import annotations

import re
from collections.abc import Sequence

from panelzone.model.text import text

# Written as Excel's own error values are, so that nothing can take them for a number, a name or an empty cell.
UNCALCULATED, STRUCK, HIDDEN = "#UNCALCULATED!", "#STRUCK!", "#HIDDEN!"
_PROBLEMS = {
    UNCALCULATED: text("is a formula with no calculated value. Open the workbook in Excel and save it again"),
    STRUCK: text("is struck through. Give its new value, or strike out the whole row"),
    HIDDEN: text("is hidden, so it may be out of date. Show the column, or delete it"),
}
_ERROR = re.compile(r"#(?:N/A|[A-Z][A-Z_/0]+[!?]|#{2,})")  # a CSV file saved from Excel has them too


class Beside(str):
    """The text of a merged cell, in a later column of its first row."""


class Below(str):
    """The text of a merged cell, in a later row."""


class Worded(str):
    """A number that its format puts words round, as "D13@"0 does."""

    number: str


def unmerged(row: Sequence[str]) -> list[str]:
    """With each merged cell's text in its first place only."""
    return ["" if isinstance(cell, (Beside, Below)) else cell for cell in row]


def is_unreadable(cell: str) -> bool:
    return cell[:1] == "#" and bool(_ERROR.fullmatch(cell))


def is_withheld(cell: str) -> bool:
    """Whether it stands for a value that the workbook holds, but that is not to be trusted."""
    return cell in _PROBLEMS


def why_unreadable(where: str, place: int, cell: str) -> str:
    problem = _PROBLEMS.get(cell) or text("shows the error {error}", error=str(cell))
    return text("{where}: the cell in column {column} {problem}.", where=where, column=letters(place), problem=problem)


def letters(place: int) -> str:
    """A column's name in Excel, from 0 for A."""
    return (letters(place // 26 - 1) if place >= 26 else "") + chr(ord("A") + place % 26)
