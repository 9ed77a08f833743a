"""The rows under one header, gathered into a force table."""

from __future__ import annotations

import re
from collections.abc import Sequence
from itertools import compress
from operator import itemgetter

import numpy as np

from panelzone.errors import InputError
from panelzone.geometry.meshes import Floats
from panelzone.loads.analysis.table import Case, ForceTable, Label
from panelzone.loads.analysis.units import Units
from panelzone.loads.names import fold, tidy
from panelzone.model.text import text
from panelzone.units import unit_factor
from panelzone_bim.inputs.forces.headers import NUMBERS, Header, is_moment
from panelzone_bim.inputs.forces.numbers import BadNumber, parse_numbers
from panelzone_bim.inputs.sheets import Sheet
from panelzone_bim.inputs.workbooks.cells import STRUCK, Below, is_unreadable, is_withheld, unmerged, why_unreadable

_ANALYSES = {"resp": "spectrum", "spec": "spectrum", "comb": "combination", "buckling": "modal", "static": "static"}
_UNITS = {"s": ("mm", "m"), "P": ("N", "kN"), "V": ("N", "kN"), "M": ("N·mm", "kN-m")}  # ours, and the usual one
_MODAL = re.compile(r"modal(?!.*hist)|eigen|ritz")
_COMBINATION = re.compile(r"(?:u?comb[a-z]?|u?dcon|u?dstls?)[ _-]?\d+")  # as ETABS 9 names them; it has no case type
_STEP_IN_NAME = re.compile(r"(.+) (max|min)", re.I)


class Block:
    def __init__(self, header: Header, sheet: Sheet, line: int, fallback: Units | None) -> None:
        """`fallback` is for an ETABS table that states no unit."""
        self.header, self.sheet, self.header_line, self.fallback = header, sheet, line, fallback
        self.units = dict(header.units)
        self.numbered = [name for name in NUMBERS if name in header.columns]

        def cells(*names: str) -> itemgetter:
            return itemgetter(*(header.columns.get(name, -1) for name in names))  # `add` leaves the last cell empty

        self._label_cells = cells("member", "storey", "unique")
        self._case_cells = cells("case", "step", "step number", "analysis")
        self._number_places = [header.columns[name] for name in self.numbered]
        self._known_labels: dict[tuple[str, ...], int] = {}
        self._known_cases: dict[tuple[str, ...], int] = {}
        self._labels: dict[Label, int] = {}
        self._cases: dict[Case, int] = {}
        self._index: list[int] = []  # the line, label and case of each row
        self._numbers: list[str] = []
        self._storey = ""  # of rows that give none
        self.struck: list[int] = []  # the lines whose member or case is struck through
        self.unfilled: list[int] = []

    def start_band(self, storey: str) -> None:
        self._storey = storey
        self._known_labels.clear()

    def add_familiar(self, row: list[str], line: int) -> bool:
        """The quick way, for a row whose member and case have both been seen."""
        if len(row) != self.header.width:
            return False
        row.append("")
        label, case = self._known_labels.get(self._label_cells(row)), self._known_cases.get(self._case_cells(row))
        row.pop()
        if label is None or case is None:
            return False
        self._keep(row, line, label, case)
        return True

    def has_case(self, row: list[str]) -> bool:
        """Whether its case has been seen, which no title or header has."""
        return len(row) == self.header.width and self._case_cells([*row, ""]) in self._known_cases

    def add(self, row: list[str], line: int) -> None:
        width = self.header.width
        if any(cell.strip() for cell in row[width:]):
            raise InputError(
                text(
                    "{where}: the row has more cells than the header. If a number or a name holds the separator, put "
                    "it in quotes.",
                    where=self.sheet.place(line),
                )
            )
        row = [*row[:width], *[""] * (max(width - len(row), 0) + 1)]
        label_key, case_key = self._label_cells(row), self._case_cells(row)
        name, storey, unique = map(tidy, label_key)
        if not self._index and not "".join(unmerged([label_key[0], case_key[0]])).strip() and self._take_units(row):
            return
        if STRUCK in (name, case_key[0]):
            self.struck.append(line)
            return
        for cell in filter(is_unreadable, (*label_key, *case_key)):
            raise InputError(why_unreadable(self.sheet.place(line), row.index(cell), cell))
        if not name or not case_key[0].strip():
            column = text("case") if name else text("member")
            raise InputError(
                text("{where}: the {column} is empty. Fill it in.", where=self.sheet.place(line), column=column)
            )
        label = Label(name, storey or self._storey, unique, self.header.role, self.header.kind == "etabs")
        self._known_labels[label_key] = self._labels.setdefault(label, len(self._labels))
        if case_key not in self._known_cases:
            self._known_cases[case_key] = self._cases.setdefault(self._case(*case_key), len(self._cases))
        self._keep(row, line, self._known_labels[label_key], self._known_cases[case_key])

    @property
    def lacks_units(self) -> bool:
        return self.header.kind == "etabs" and not self.units

    def table(self) -> ForceTable:
        lines, label, case = np.array(self._index, dtype=np.intp).reshape(-1, 3).T
        values = np.full((len(lines), len(NUMBERS)), np.nan)
        for name, column in zip(self.numbered, self._parsed(lines.tolist()).T):
            if not np.isnan(column).all() and (name != "T" or self.lacks_units or is_moment(self.units.get(name, ""))):
                values[:, NUMBERS.index(name)] = column * self._scale(name)
        # A member with no forces at all is yet to be filled in.
        is_filled = np.bincount(label, ~np.isnan(values[:, 1:]).all(axis=1), len(self._labels)) > 0
        kept = is_filled[label]
        self.unfilled = lines[~kept].tolist()
        empty = kept & np.isnan(values[:, 1])
        if empty.any():
            raise InputError(
                text("{where}: P is empty. Give a number, zero if it is zero.", where=self.sheet.place(lines[empty][0]))
            )
        if self.header.kind == "etabs":
            values[:, 1] = 0.0 - values[:, 1]
        labels, cases = tuple(self._labels), tuple(self._cases)
        if self.unfilled:
            used, case = np.unique(case[kept], return_inverse=True)
            labels, cases = tuple(compress(labels, is_filled)), tuple(cases[number] for number in used)
            label, values = (np.cumsum(is_filled) - 1)[label[kept]], values[kept]
        return ForceTable.of_values(labels, cases, label, case, values)

    def _keep(self, row: list[str], line: int, label: int, case: int) -> None:
        self._index += (line, label, case)
        self._numbers += [row[place] for place in self._number_places]

    def _take_units(self, row: list[str]) -> bool:
        cells = {name: row[self.header.columns[name]] for name in self.numbered}
        units = {name: "" if isinstance(cell, Below) else cell.strip(" []()") for name, cell in cells.items()}
        if not units["P"][:1].isalpha():
            return False
        for name, unit in units.items():
            if unit and fold(self.units.setdefault(name, unit)) != fold(unit):
                raise InputError(
                    text(
                        "{where}: {name} has two units, {first} and {unit}. Keep one.",
                        where=self._where,
                        name=name,
                        first=self.units[name],
                        unit=unit,
                    )
                )
        return True

    def _case(self, name: str, step: str, number: str, analysis: str) -> Case:
        name, step, analysis = tidy(name), fold(step), fold(analysis)
        suffixed = _STEP_IN_NAME.fullmatch(name)
        if suffixed and self.header.kind == "etabs" and "step" not in self.header.columns:  # before ETABS 18
            name, step = suffixed[1], suffixed[2].lower()
        step = step[:3] if step in ("max", "min", "maximum", "minimum") else number.strip() or step
        kind = next((kind for word, kind in _ANALYSES.items() if word in analysis), "")
        if _MODAL.search(analysis):
            kind = "modal"
        elif self.header.kind == "etabs" and (
            "combo" in self.header.columns or (not analysis and _COMBINATION.fullmatch(fold(name)))
        ):
            kind = "combination"
        return Case(name, step, kind)

    def _parsed(self, lines: Sequence[int]) -> Floats:
        try:
            return parse_numbers(self._numbers, self.sheet.point_is_decimal).reshape(-1, len(self.numbered))
        except BadNumber as bad:
            row, column = divmod(bad.place, len(self.numbered))
            cell = self._numbers[bad.place].strip()[:40]
            if is_withheld(cell):
                where = self.sheet.place(lines[row])
                raise InputError(why_unreadable(where, self._number_places[column], cell)) from None
            raise InputError(
                text(
                    '{where}: "{cell}" under {column} {problem}.',
                    where=self.sheet.place(lines[row]),
                    cell=cell,
                    column=self.numbered[column],
                    problem=bad.problem,
                )
            ) from None

    def _scale(self, name: str) -> float:
        kind = "M" if name == "T" else name[0]
        unit, usual = _UNITS[kind]
        if self.lacks_units and self.fallback:
            _, force, length = self.fallback
            return {"s": length, "M": force * length}.get(kind, force)
        if self.lacks_units:
            raise InputError(
                text(
                    '{where}: the unit of {name} is missing, as in all tables of ETABS 9. Set units = "tf, m", or '
                    "whichever they are, under [forces] in the settings, or supply the analysis model with --analysis. "
                    "`loads envelope` takes --table-units, and Read Forces has table_units.",
                    where=self._where,
                    name=name,
                ).asks("table-units")
            )
        if name not in self.units:
            raise InputError(
                text(
                    '{where}: the unit of {name} is missing. Write it in the header, as "{name} [{usual}]", or in a '
                    "row of units under it.",
                    where=self._where,
                    name=name,
                    usual=usual,
                )
            )
        return unit_factor(self.units[name], unit, text("{where}, unit of {name}", where=self._where, name=name))

    @property
    def _where(self) -> str:
        return self.sheet.place(self.header_line)
