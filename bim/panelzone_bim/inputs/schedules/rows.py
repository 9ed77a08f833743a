"""Records as schedule rows, for each layout."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial
from typing import Callable, TypeVar

from panelzone.grades import parse_concrete, parse_rebar
from panelzone.model.given.schedule import (
    Address,
    BarGroup,
    BeamRow,
    BeamZone,
    ColumnRow,
    Grades,
    Hoops,
    SteelShape,
    StoreyGrades,
)
from panelzone.model.parts.materials import Concrete, Rebar
from panelzone.model.text import text
from panelzone_bim.inputs.schedules import notation
from panelzone_bim.inputs.schedules.headings import ZONES
from panelzone_bim.inputs.schedules.notation import BadCell, count, plain
from panelzone_bim.inputs.schedules.quantities import Quantities
from panelzone_bim.inputs.schedules.tables import ADDRESS, MOST_CHARACTERS, Record, Table
from panelzone_bim.inputs.workbooks.cells import is_unreadable, is_withheld, letters, why_unreadable

T = TypeVar("T")
_CORNER_GROUPS = {"a": 3, "b": 5}
LAYERS = 4  # rows for each beam of the RC sheet


class BadRecord(Exception):
    """Its argument is a whole message, with the place."""


class Cells:
    """One record's cells. Each reading is None where the cell is empty, and raises `BadRecord` where it is wrong."""

    def __init__(self, table: Table, record: Record, quantities: Quantities) -> None:
        self.table, self._record, self._quantities = table, record, quantities
        if record.problem:
            raise self.wrong(record.problem)
        for field, cell in record.cells.items():
            if is_withheld(cell) or (field in ADDRESS and is_unreadable(cell)):
                raise BadRecord(why_unreadable(record.where, table.header.columns[field], cell))
            if len(cell) > MOST_CHARACTERS:
                raise self._bad(field, text("is longer than the limit of {most} characters", most=MOST_CHARACTERS))

    def wrong(self, problem: str) -> BadRecord:
        return BadRecord(text("{where}: {problem}", where=self._record.where, problem=problem))

    def _bad(self, field: str, problem: str) -> BadRecord:
        return BadRecord(
            text(
                '{where}: "{cell}" in column {column} {problem}.',
                where=self._record.where,
                cell=self._record.cells[field][:40],
                column=letters(self.table.header.columns[field]),
                problem=problem,
            )
        )

    def first(self, *fields: str) -> str:
        """The first of these that is filled."""
        return next((field for field in fields if field in self._record.cells), fields[0])

    def read(self, field: str, parse: Callable[[str], T]) -> T | None:
        if field not in self._record.cells:
            return None
        try:
            return parse(plain(self._record.cells[field]))
        except BadCell as bad:
            raise self._bad(field, bad.args[0]) from None

    def length(self, field: str, kind: str) -> float | None:
        return self.read(field, lambda words: None if words == "-" else self._quantities.length(kind, field, words))

    def size(self) -> tuple[float, float] | None:
        return self._both(self.length("x", "size"), self.length("y", "size"))

    def counts(self, field: str) -> tuple[int, int] | None:
        return self._both(self.read(f"{field} x", count), self.read(f"{field} y", count))

    def _both(self, x: T | None, y: T | None) -> tuple[T, T] | None:
        if (x is None) != (y is None):
            raise self.wrong(text("Only one of a pair of sizes or counts is given. Give both, with 0 for no ties."))
        return None if x is None or y is None else (x, y)

    def hoops(self, *fields: str) -> Hoops | None:
        field = self.first(*fields)
        return self.read(field, lambda words: notation.hoops(words, partial(self._quantities.length, "pitch", field)))

    def steel(self) -> SteelShape | None:
        return self.read("steel", lambda w: notation.steel(w, partial(self._quantities.length, "steel", "steel")))

    def grades(self, concrete: str = "concrete") -> Grades:
        return Grades(self._concrete(self.first(concrete, "concrete")), self._rebar("rebar"), self._rebar("hoop grade"))

    def _concrete(self, field: str) -> Concrete | None:
        grade = partial(self._quantities.grade, parse_concrete, field, where=self._record.where, most_mpa=120)
        return self.read(field, lambda words: None if words == "-" else grade(self._record.cells[field]))

    def _rebar(self, field: str) -> Rebar | None:
        grade = partial(self._quantities.grade, parse_rebar, field, where=self._record.where, most_mpa=1300)
        return self.read(field, lambda words: None if words == "-" else grade(self._record.cells[field]))


def column_row(address: Address, cells: Cells) -> ColumnRow:
    diameter, faces, steel = cells.length("diameter", "size"), _faces(cells), cells.steel()
    corner_group = cells.read("corner group", count) or None
    if corner_group not in (None, 1, 3, 5):
        raise cells.wrong(text("A corner group has 1, 3 or 5 bars."))

    def bars(words: str) -> tuple[BarGroup, ...]:
        if faces and notation.is_size(words):
            return (BarGroup(2 * sum(faces) - 4, notation.bar_size(words)),)
        return notation.bars(words)

    return ColumnRow(
        address,
        size=(diameter, diameter) if diameter else cells.size(),
        round=bool(diameter),
        steel=steel,
        bars=cells.read("bars", bars) or (),
        faces=faces,
        even=steel is None and corner_group in (None, 1),
        corner_group=corner_group,
        end_hoops=cells.hoops("end hoops", "hoops"),
        middle_hoops=cells.hoops("middle hoops", "hoops"),
        joint_hoops=cells.hoops("joint hoops"),
        spiral=bool(cells.read(cells.first("end hoops", "hoops", "middle hoops"), notation.is_spiral)),
        crossties=cells.counts("ties"),
        short_ties=cells.counts("short ties"),
        cover=cells.length("cover", "cover"),
        confined_length=cells.length("confined length", "length"),
        grades=cells.grades(),
    )


def _faces(cells: Cells) -> tuple[int, int] | None:
    faces = cells.counts("bars")
    if faces and max(faces) > 0 and min(faces) < 2:
        raise cells.wrong(text("A face has at least 2 bars, since its corners count."))
    return faces if faces and max(faces) else None


def _corner_group(words: str) -> int:
    if (group := _CORNER_GROUPS.get(words.removeprefix("type"))) is None:
        raise BadCell(text("is neither A nor B"))
    return group


def src_row(address: Address, cells: Cells) -> ColumnRow:
    version = cells.table.keys.get("format") or ("src2" if "type" in cells.table.header.columns else "src2.1")
    group = cells.read("type", _corner_group)
    if version in ("src2", "src2.0"):
        if group is None:
            raise cells.wrong(text("In format SRC2 the counts leave out the corner groups, so TYPE must be A or B."))
        inner = cells.counts("bars")
        faces = inner and (inner[0] + group + 1, inner[1] + group + 1)
    elif version in ("src2.1", "src2,1"):
        faces = _faces(cells)
    else:
        raise cells.wrong(text('The format "{format}" is neither SRC2 nor SRC2.1.', format=version[:20]))
    total, size = cells.read("total", count), cells.read("bar size", notation.bar_size)
    hoop = cells.read("hoop size", notation.bar_size)

    def hoops(field: str) -> Hoops | None:
        pitch = cells.length(field, "pitch")
        return Hoops(hoop, pitch) if hoop and pitch else None

    return ColumnRow(
        address,
        size=cells.size(),
        steel=cells.steel(),
        bars=(BarGroup(total, size),) if total and size else (),
        faces=faces,
        corner_group=group,
        end_hoops=hoops("end hoops"),
        middle_hoops=hoops("middle hoops"),
        joint_hoops=hoops("joint hoops"),
        short_ties=cells.counts("short ties"),
    )


def beam_row(address: Address, rows: Sequence[Cells]) -> BeamRow:
    """From our own single row, or from the RC sheet's four, which are told by their order and never by their labels."""
    cells = rows[0]
    layered = "layer left" in cells.table.header.columns
    if layered and len(rows) != LAYERS:
        raise cells.wrong(
            text("A beam has four rows, two for the top and two for the bottom. This has {rows}.", rows=len(rows))
        )

    def face(name: str, zone: str) -> tuple[tuple[BarGroup, ...], ...] | None:
        if not layered:
            return cells.read(cells.first(f"{name} {zone}", name), notation.layers)
        outer, inner = (
            row.read(f"layer {zone}", notation.bars) for row in (rows[:2] if name == "top" else rows[:1:-1])
        )
        if inner and not outer:
            raise cells.wrong(
                text("A second layer has bars and the first has none. The order is top 1, top 2, bottom 2, bottom 1.")
            )
        return None if outer is None else tuple(filter(None, (outer, inner)))

    left, middle, right = (
        BeamZone(face("top", zone), face("bottom", zone), cells.hoops(f"stirrups {zone}", "stirrups")) for zone in ZONES
    )
    return BeamRow(
        address,
        size=cells.size(),
        steel=cells.steel(),
        zones=(left, middle, right),
        side_bars=cells.read("side bars", partial(notation.side_bars, each_face=cells.table.header.own)),
        cover=cells.length("cover", "cover"),
        grades=cells.grades(),
    )


def grades_row(address: Address, cells: Cells) -> StoreyGrades:
    return StoreyGrades(address, cells.grades("column concrete"), cells.grades("beam concrete"))
