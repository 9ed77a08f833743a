"""Finding the tables in force files."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace

from panelzone.errors import InputError
from panelzone.loads.analysis.table import ForceTable
from panelzone.loads.analysis.units import Units, parse_units
from panelzone.loads.names import fold, listing
from panelzone.model.given.analysis import AnalysisModel
from panelzone.model.scene import Notice
from panelzone.model.text import sentences, text
from panelzone_bim.inputs.files import File, as_paths
from panelzone_bim.inputs.forces.block import Block
from panelzone_bim.inputs.forces.headers import Header, is_title, read_header
from panelzone_bim.inputs.sheets import Sheet, read_sheets


def read_forces(
    paths: File | Iterable[File], *, units: str | None = None, analysis: AnalysisModel | None = None
) -> ForceTable:
    """The forces in CSV and XLSX files: Panelzone's table, ETABS element forces, and mapping tables.

    `units`, as in "tf, m", are those of any ETABS table that states none. Without them it takes those of
    `analysis`, which the table then carries to `check`.
    """
    files = as_paths(paths)
    written = units or (analysis.units if analysis else None)
    fallback = parse_units(written, "units") if written else None
    found = _Found(fallback)
    for path in files:
        headers = found.headers
        for sheet in read_sheets(path, lambda row: read_header(row, "", "")):
            found.read(sheet)
        if found.headers == headers:
            raise InputError(
                text(
                    "{name} holds no table of forces. It needs a header row with member, case and P [unit], or an "
                    'ETABS table "Element Forces - Columns" or "Element Forces - Beams".',
                    name=path.name,
                )
            )
    if not any(len(table) for table in found.tables):
        raise InputError(
            text(
                "There are no rows of forces in {files}.",
                files=listing(path.name for path in files) or text("an empty list"),
            )
        )
    said = found.doubts
    if found.skipped:
        said.append(
            text("These hold no column or beam forces and were skipped: {skipped}.", skipped=listing(found.skipped))
        )
    if fallback and found.unitless:
        said.append(
            text(
                "These state no units, and were read in {units}: {files}.",
                units=fallback.name,
                files=listing(found.unitless),
            )
        )
        if analysis and not units:
            whose = text(
                "Those are the units of {name}. If the table's differ, set `units` under [forces].", name=analysis.name
            )
            said[-1] = sentences(said[-1], whose)
    notices, assumed = tuple(map(Notice, said)), frozenset([fallback.name] if fallback and found.unitless else [])
    return replace(
        ForceTable.joined(found.tables),
        mapping=found.mapping,
        notices=notices,
        analysis=analysis,
        assumed_units=assumed,
    )


def _is_remark(cells: list[str]) -> bool:
    """A note or a sum under a table. A cell of many lines is rather the rest of the file, after a stray quote."""
    return (len(cells) == 1 and "\n" not in cells[0].strip()) or fold(cells[0]) in ("total", "sum", "合計", "總計")


class _Found:
    def __init__(self, fallback: Units | None) -> None:
        self.fallback = fallback
        self.unitless: list[str] = []
        self.tables: list[ForceTable] = []
        self.mapping: dict[str, str] = {}
        self.skipped: list[str] = []
        self.doubts: list[str] = []
        self.headers = 0

    def read(self, sheet: Sheet) -> None:
        blocks: list[Block] = []
        self.doubts += filter(None, [sheet.doubt])
        block, header, title, cut_at = None, None, "", 0
        headers, filled = self.headers, 0
        for line, row in sheet.rows:
            cut_at = 0
            if block and block.add_familiar(row, line):
                continue
            if block and block.has_case(row):
                block.add(row, line)
                continue
            cells = [cell for cell in row if cell.strip().strip("-")]
            where = sheet.place(line)
            if not cells or cells[0].startswith("# "):
                continue
            filled = filled or line
            if is_title(row):
                block, header, title = None, None, cells[0].strip()
                self.skipped.append(title)
            elif new := read_header(row, title, where):
                if title and header is None:
                    self.skipped.pop()
                self.headers += 1
                header, block = new, None if new.kind == "mapping" else Block(new, sheet, line, self.fallback)
                blocks += filter(None, [block])
            elif block:
                cut_at = line if len(row) < block.header.width else 0
                if _is_remark(cells):
                    self.skipped.append(where)
                else:
                    block.add(row, line)
            elif header:
                self._map(header, row, where)
        if cut_at and sheet.ends_abruptly:
            raise InputError(
                text("{where}: the file ends in the middle of a row. It may be cut off.", where=sheet.place(cut_at))
            )
        if filled and not title and headers == self.headers:
            self.skipped.append(sheet.name)
        self.tables += (each.table() for each in blocks)
        self.unitless += (sheet.name for each in blocks if each.lacks_units)

    def _map(self, header: Header, row: list[str], where: str) -> None:
        cells = {name: row[place].strip() for name, place in header.columns.items() if place < len(row)}
        if not cells.get("label") or not cells.get("member"):
            raise InputError(text("{where}: a mapping needs both a label and a member.", where=where))
        key = f"{cells['storey']}/{cells['label']}" if cells.get("storey") else cells["label"]
        if self.mapping.setdefault(key, cells["member"]) != cells["member"]:
            raise InputError(
                text(
                    '{where}: "{key}" is ambiguous, being mapped to {member} as well.',
                    where=where,
                    key=key,
                    member=self.mapping[key],
                )
            )
