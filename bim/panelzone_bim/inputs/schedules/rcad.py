"""RCAD's text schedule of columns, which draws a box for each storey of each column line."""

from __future__ import annotations

import re
from collections.abc import Iterator

from panelzone.model.text import text
from panelzone_bim.inputs.schedules.headings import Header
from panelzone_bim.inputs.schedules.notation import NUMBER
from panelzone_bim.inputs.schedules.tables import Record, Table
from panelzone_bim.inputs.sheets import Sheet

_SIGNATURE = "$RCAD_ASCO"
_LINE = re.compile(r'\s*"([^"]+)"')
_STOREY = re.compile(r"\bFL\s*:\s*([^\s(]+)")
_SIZE = re.compile(rf"\(\s*({NUMBER})\s*\)\s*x\s*\(\s*({NUMBER})\s*\)", re.I)
_GRADES = {"concrete": r"\bFc'?", "rebar": r"\bFy", "hoop grade": r"\bFyh"}
_BARS = re.compile(r"\bo\s*(\d+)\s*-\s*([#D]\d+)")
_FACE = re.compile(r"\b([XY])\s*-\s*(\d+)\s*\(")
_HOOP = re.compile(r"Hoop\s*:\s*(\d+)\s*-\s*([#D]\d+)")
_TIES = re.compile(
    rf"Ties\s*:\s*(\d+)\s*-\s*([#D]\d+)\s*@\s*({NUMBER})\s*-\s*({NUMBER})[\s|]*\n.*\s(\d+)\s*-\s*([#D]\d+)"
)
_FIELDS = ("storey", "mark", "x", "y", "bars", "bars x", "bars y", "end hoops", "middle hoops", "ties x", "ties y")
_HEADER = Header(
    layout="column",
    columns={field: place for place, field in enumerate((*_FIELDS, *_GRADES))},
    units={**dict.fromkeys(("x", "y", "end hoops", "middle hoops"), "cm"), **dict.fromkeys(_GRADES, "kgf/cm2")},
    own=False,
    repeated="",
    unread=(),
)


def read_rcad(sheet: Sheet) -> Table | None:
    """None if it is not such a file."""
    if _SIGNATURE not in sheet.content[:10_000].upper():
        return None
    records = [_record(sheet, *box) for box in _boxes(sheet.content)]
    return Table(sheet, _HEADER, {}, [], records=records) if records else None


def _boxes(content: str) -> Iterator[tuple[int, str, str]]:
    """The first line, the column's mark and the text of each."""
    mark, start = "", 0
    box: list[str] = []
    for number, line in enumerate([*content.splitlines(), '"end"'], 1):
        named = _LINE.match(line)
        if named or _STOREY.search(line):
            if box:
                yield start, mark, "\n".join(box)
            mark, start, box = (named[1].strip(), 0, []) if named else (mark, number, [line])
        elif box:
            box.append(line)


def _record(sheet: Sheet, line: int, mark: str, box: str) -> Record:
    storey, size, hoop, ties = (pattern.search(box) for pattern in (_STOREY, _SIZE, _HOOP, _TIES))
    cells = {"mark": mark, "storey": storey[1] if storey else ""}
    bars = "+".join(f"{count}-{bar}" for count, bar in _BARS.findall(box) if int(count))
    faces = dict(_FACE.findall(box))
    problem = ""
    if not (size and hoop and ties and bars and len(faces) == 2 and "RECT" in box.upper()):
        problem = text("It is not a rectangular column with its size, bars, hoop and ties.")
    elif hoop[1] != "1" or any(int(count) and bar != hoop[2] for count, bar in (ties.group(1, 2), ties.group(5, 6))):
        problem = text("It has several hoops, or ties of another size than its hoop, which a row cannot describe.")
    else:
        hoops = (f"{hoop[2]}@{pitch}" for pitch in ties.group(3, 4))
        cells.update(zip(_FIELDS[2:], (*size.groups(), bars, faces["X"], faces["Y"], *hoops, ties[1], ties[5])))
        grades = ((field, re.search(rf"{name}\s*=\s*({NUMBER})", box)) for field, name in _GRADES.items())
        cells.update((field, found[1]) for field, found in grades if found)
    return Record(line, sheet.place(line), cells, problem=problem)
