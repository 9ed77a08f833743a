"""Telling a table's kind and columns from its header row."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Collection, Sequence
from typing import NamedTuple

from panelzone.errors import InputError
from panelzone.loads.names import fold
from panelzone.model.text import text
from panelzone.units import unit_factor

NUMBERS = ("station", "P", "V2", "V3", "M2", "M3", "T")
_SPELLINGS = {
    "member": ("member", "globalid", "構件", "桿件", "構材", "構件編號", "桿件編號"),
    "storey": ("storey", "story", "level", "floor", "樓層"),
    "case": ("case", "loadcase", "load", "combination", "載重", "載重案例", "載重組合", "載重工況", "工況"),
    "output case": ("outputcase", "loadcase/combo"),
    "combo": ("combo",),
    "analysis": ("casetype",),
    "step": ("step", "steptype"),
    "step number": ("stepnumber", "stepnum"),
    "unique": ("uniquename",),
    "station": ("station", "loc", "位置", "測站"),
    "P": ("p", "軸力"),
    **{name: (name.lower(),) for name in ("column", "beam", "label", *NUMBERS[2:])},
}
_FIELDS = {spelling: name for name, spellings in _SPELLINGS.items() for spelling in spellings}
_WITH_UNIT = re.compile(
    r"(p|t|v[ _]?[23]|m[ _]?[23]|station|loc|軸力|位置|測站)(?:\s*[\[(](.*)[\])]|[\s_,/]+(\S.*))", re.I | re.S
)
_NAMED_IN_CHINESE = re.compile(r"^(軸力\s*(?=p)|剪力\s*(?=v)|彎矩\s*(?=m)|扭[力矩]\s*(?=t))", re.I)  # as in 彎矩 M3
_LONGEST_NAME = 80
_NAMING = frozenset(("member", "storey", "column", "beam", "label"))


class Header(NamedTuple):
    kind: str  # own, etabs or mapping
    columns: dict[str, int]
    units: dict[str, str]
    role: str
    width: int  # to its last column, from the sheet's first
    start: int = 0  # its first column
    has_neighbour: bool = False  # another table's header follows in the same row
    unseen: tuple[int, ...] = ()  # the hidden columns that are read, since no other has their heading


def is_title(row: Sequence[str]) -> bool:
    """ETABS starts each table with one."""
    return next(filter(None, map(str.strip, row)), "").upper().startswith("TABLE:")


def read_header(row: Sequence[str], title: str, where: str, hidden: Collection[int] = ()) -> Header | None:
    """That of the first table in the row. None if the row is no header."""
    named = [(place, *_field(cell)) for place, cell in enumerate(row) if len(cell) < _LONGEST_NAME]
    has_units = any(unit for _, name, unit in named if name != "T")
    # A column called T may be a thickness or a temperature, which its unit then tells.
    named = [(place, name, unit) for place, name, unit in named if name != "T" or is_moment(unit) or not has_units]
    shown = {name for place, name, _ in named if place not in hidden}
    named = [each for each in named if each[1] and not (each[0] in hidden and each[1] in shown)]
    width = _next_table(named) or len(row)
    named = [each for each in named if each[0] < width]
    names = [name for _, name, _ in named if name]
    columns = {name: place for place, name, _ in named if name}
    kind = _kind(set(names), title, "station" in columns and "loc" in fold(row[columns["station"]]))
    if kind is None:
        return None
    repeated = [name for name in names if names.count(name) > 1]
    cases = [name for name in ("case", "output case", "combo") if name in columns]
    if repeated or len(cases) > 1:
        raise InputError(
            text(
                "{where}: there are two columns for {column}. Keep one.", where=where, column=(repeated or ["case"])[0]
            )
        )
    if kind != "mapping":
        if not cases or "P" not in columns:
            raise InputError(
                text(
                    "{where}: the header has no {column} column. It needs case and P.",
                    where=where,
                    column="P" if cases else "case",
                )
            )
        columns["case"] = columns[cases[0]]
    role = ""
    if kind == "etabs":
        role = next(name for name in ("column", "beam") if name in columns or name in title.lower())
        columns["member"] = columns[role if role in columns else "label"]
    units = {name: unit for _, name, unit in named if unit}
    start = min(columns.values())
    while start and row[start - 1].strip():
        start -= 1
    unseen = tuple(sorted(set(columns.values()).intersection(hidden)))
    return Header(kind, columns, units, role, width, start, width < len(row), unseen)


def _next_table(named: Sequence[tuple[int, str, str]]) -> int:
    """The column at which the headings start over, if a whole table lies on each side of it."""
    names = [name for _, name, _ in named]
    again = next((number for number, name in enumerate(names) if name in names[:number]), 0)
    while again and names[again - 1] in _NAMING and "P" in names[: again - 1]:
        again -= 1
    is_whole = all("P" in side and not _NAMING.isdisjoint(side) for side in (names[:again], names[again:]))
    return named[again][0] if is_whole else 0


def is_moment(unit: str) -> bool:
    try:
        return bool(unit and unit_factor(unit, "N·mm", "T"))
    except InputError:
        return False


def _kind(names: set[str], title: str, has_loc: bool) -> str | None:
    if "member" in names:
        if names & {"P", "case", "output case"}:
            return "own"
        return "mapping" if "label" in names else None
    # The sign of P hangs on this, so a column called "column" is not enough. ETABS 9 is known by its "Loc".
    exported = bool(title or has_loc or names & {"output case", "unique"}) and {"storey", "P"} <= names
    titled = "label" in names and re.search(r"forces - (column|beam)|(column|beam) forces", title.lower())
    return "etabs" if exported and (names & {"column", "beam"} or titled) else None


def _field(cell: str) -> tuple[str, str]:
    text = _NAMED_IN_CHINESE.sub("", unicodedata.normalize("NFKC", cell).strip())
    match = _WITH_UNIT.fullmatch(text)
    name, unit = (match[1], match[2] or match[3] or "") if match else (text, "")
    return _FIELDS.get(re.sub(r"[\s_]", "", name).lower(), ""), unit.strip()
