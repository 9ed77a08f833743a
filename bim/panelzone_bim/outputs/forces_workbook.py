"""A table of forces to fill in, which `read_forces` reads back."""

from __future__ import annotations

import io
from collections.abc import Iterator
from datetime import datetime

from panelzone.model.members import Segment
from panelzone.model.site.grids import Grid, natural
from panelzone.model.structure import AssembledStructure
from panelzone.model.text import text
from panelzone_bim.inputs.sheets import NOTES_SHEET
from panelzone_bim.language import ENGLISH, Voice
from panelzone_bim.outputs.spreadsheet import add_sheet

_CASES = ("D", "L", "EX", "EY")
_FORCES = ("P [kN]", "V2 [kN]", "V3 [kN]", "M2 [kN-m]", "M3 [kN-m]")
_HEADINGS = ("Member", "Storey", "Name", "Grid", "Case", "Station [m]", *_FORCES)
_IN_CHINESE = ("構材", "樓層", "名稱", "軸線", "載重工況", "位置 [m]", *_FORCES)
_NOTES = (
    text("Give unfactored forces. P is positive in compression, and a beam's M3 where it sags."),
    text("An empty cell is not known, and is never taken as zero. Write 0 where a force is zero."),
    text("A member whose rows are all left empty is unchecked. Any other needs P in every row."),
    text(
        "Add or delete rows for other cases and stations. The units in the headings may be changed, as to tf and tf-m."
    ),
    text("A column's storey is the one that it stands in, and a beam's is the floor that it carries."),
)


def forces_workbook_of(structure: AssembledStructure, voice: Voice = ENGLISH) -> bytes:
    import xlsxwriter

    buffer, in_chinese = io.BytesIO(), voice.language != "en"
    with xlsxwriter.Workbook(buffer, {"in_memory": True}) as book:
        book.set_properties({"created": datetime(2000, 1, 1)})  # so that the same model gives the same bytes
        add_sheet(book, voice, text("Member forces"), _IN_CHINESE if in_chinese else _HEADINGS, _rows(structure))
        add_sheet(book, voice, NOTES_SHEET[in_chinese], [text("Note")], ([note] for note in _NOTES))
    return buffer.getvalue()


def _rows(structure: AssembledStructure) -> Iterator[tuple[str | float, ...]]:
    grid = Grid(structure)
    heights = {storey.name: storey.elevation for storey in structure.scene.storeys}

    def order(one: Segment) -> tuple[bool, float, list[str]]:
        return one.role != "column", heights.get(one.level, float(one.frame.origin[2])), natural(one.member.name)

    for segment in sorted(structure.segments, key=order):
        named = (
            segment.member.id,
            segment.level,
            segment.member.name,
            "" if grid.derived else grid.place(segment).name,
        )
        yield from ((*named, case, station) for case in _CASES for station in _stations(segment))


def _stations(segment: Segment) -> list[float]:
    """In metres: a column's ends, and the ends and the middle of each span of a beam."""
    spans = [(max(bay.start, 0.0), min(bay.end, segment.clear)) for bay in segment.bays] or [(0.0, segment.clear)]
    shares = (0.0, 1.0) if segment.role == "column" else (0.0, 0.5, 1.0)
    return sorted({round((start + share * (end - start)) / 1000, 3) for start, end in spans for share in shares})
