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
from panelzone_bim.inputs.bands import storey_in
from panelzone_bim.inputs.files import File, as_paths
from panelzone_bim.inputs.forces.block import Block
from panelzone_bim.inputs.forces.headers import Header, is_title, read_header
from panelzone_bim.inputs.sheets import NOTES_SHEET, Sheet, hidden_sheets, read_sheets
from panelzone_bim.inputs.workbooks.cells import Below, letters, unmerged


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
        headers, hidden = found.headers, []
        for sheet in read_sheets(path, lambda row: read_header(row, "", "")):
            if sheet.hidden:
                hidden.append(sheet.page)
            else:
                found.read(sheet)
        found.doubts += filter(None, [hidden_sheets(path.name, hidden)])
        if found.headers == headers:
            problem = text(
                "{name} holds no table of forces. It needs a header row with member, case and P [unit], or an "
                'ETABS table "Element Forces - Columns" or "Element Forces - Beams".',
                name=path.name,
            )
            raise InputError(sentences(problem, hidden_sheets(path.name, hidden)))
    if not any(len(table) for table in found.tables):
        raise InputError(
            text(
                "There are no rows of forces in {files}.",
                files=listing(path.name for path in files) or text("an empty list"),
            )
        )
    said = list(dict.fromkeys(found.doubts))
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
            ).asks("units")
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
        """The leftmost tables first, and then whatever stood beside them, as a sheet of its own."""
        headers = self.headers
        strip = _Strip(self, sheet)
        if strip.loose and sheet.page not in NOTES_SHEET and not strip.title and headers == self.headers:
            self.skipped.append(sheet.name)
        loose = strip.loose
        while strip.beside:
            strip = _Strip(self, sheet._replace(rows=strip.beside, ends_abruptly=False))
            loose += strip.loose
        if headers < self.headers:
            unused = {line for line, cells in loose if sum(any(map(str.isdigit, cell)) for cell in cells) > 1}
            self.doubts += sheet.about(text("Rows with cells that are in no table, and were not read"), unused)
            self.doubts += sheet.remarks()

    def map(self, header: Header, row: list[str], where: str) -> None:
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


class _Strip:
    """Reads the tables that stand one under another."""

    def __init__(self, found: _Found, sheet: Sheet) -> None:
        self._found, self._sheet = found, sheet
        self.title = ""
        self.beside: list[tuple[int, list[str]]] = []  # the rows again, with only the cells outside these tables
        self.loose: list[tuple[int, list[str]]] = []  # the cells under no header
        self._header: Header | None = None
        self._block: Block | None = None
        self._blocks: list[Block] = []
        self._storey = storey_in(sheet.page or "")
        self._cut_at = 0
        for line, row in sheet.rows:
            self._cut_at, block = 0, self._block
            if block and (block.header.start or len(row) != block.header.width):
                row = self._inside(block, row, line)
            if block and block.add_familiar(row, line):
                continue
            if block and block.has_case(row):
                block.add(row, line)
            else:
                self._read(row, line)
        if self._cut_at and sheet.ends_abruptly:
            where = sheet.place(self._cut_at)
            raise InputError(text("{where}: the file ends in the middle of a row. It may be cut off.", where=where))
        for block in self._blocks:
            found.tables.append(block.table())
            found.unitless += [sheet.name] * block.lacks_units
            found.doubts += sheet.about(text("Rows that are struck through were not read"), block.struck)
            found.doubts += sheet.about(text("Rows whose forces are not filled in were not used"), block.unfilled)

    def _inside(self, block: Block, row: list[str], line: int) -> list[str]:
        """The row without what stands beside the table, unless it is the title or the header of a wider one."""
        start, width = block.header.start, block.header.width
        if self._sheet.page is None and not block.header.has_neighbour:
            width = max(width, len(row))  # in CSV, further cells more likely come of a stray separator
        inside = [*[""] * start, *row[start:width]]
        if self._sheet.page is not None:
            inside += [""] * (width - len(inside))
        if not "".join((*row[:start], *row[width:])).strip():
            return inside
        if not block.has_case(inside) and "".join(inside).strip():
            own = unmerged(row)
            is_alone = sum(bool(cell.strip()) for cell in own) == 1
            header = None if is_alone else read_header(own, self.title, self._sheet.place(line))
            places = header.columns.values() if header else ()
            has_room = self.beside and all(start <= place < width for place in places)
            if is_alone or (any(start <= place < width for place in places) and not has_room):
                return row
        elif not "".join(inside).strip() and (is_title(row) or storey_in("".join(row))) and not self.beside:
            return row
        self.beside.append((line, [*row[:start], *[""] * (width - start), *row[width:]]))
        return inside

    def _read(self, row: list[str], line: int) -> None:
        found, block, own = self._found, self._block, unmerged(row)
        cells = [cell for cell in own if cell.strip().strip("-")]
        where = self._sheet.place(line)
        if not cells or cells[0].startswith("# "):
            return
        if is_title(own):
            self._block, self._header, self.title = None, None, cells[0].strip()
            found.skipped.append(self.title)
        elif header := read_header(own, self.title, where, self._sheet.hidden_columns):
            self._start(header, row, line)
        elif len(cells) == 1 and (storey := storey_in(cells[0])):
            self._storey = storey
            if block:
                block.start_band(storey)
        elif block:
            self._cut_at = line if len(row) < block.header.width else 0
            # Under a merged member and case, one cell may be a whole row of forces.
            if _is_remark(cells) and not (len(cells) == 1 and any(isinstance(cell, Below) for cell in row)):
                found.skipped.append(where)
            else:
                block.add(row, line)
        elif self._header:
            found.map(self._header, row, where)
        elif not self.title:
            self.loose.append((line, cells))

    def _start(self, header: Header, row: list[str], line: int) -> None:
        found, sheet = self._found, self._sheet
        if self.title and self._header is None:
            found.skipped.pop()
        found.headers += 1
        self._header, self._block = header, None
        if header.has_neighbour:
            self.beside.append((line, [*[""] * header.width, *row[header.width :]]))
        if header.unseen:
            found.doubts.append(
                text(
                    "{name}: these columns are hidden, but were read, since no other has their heading: {columns}.",
                    name=sheet.name,
                    columns=listing(map(letters, header.unseen)),
                )
            )
        if header.kind != "mapping":
            self._block = Block(header, sheet, line, found.fallback)
            self._block.start_band(self._storey)
            self._blocks.append(self._block)
