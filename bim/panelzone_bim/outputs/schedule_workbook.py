"""A model's reinforcement schedule, as a workbook that `read_schedule` reads back."""

from __future__ import annotations

import io
from collections.abc import Iterable, Mapping, Sequence
from datetime import datetime
from pathlib import Path
from typing import Any, Callable, NamedTuple

from panelzone.assembly import assemble
from panelzone.errors import InputError
from panelzone.model.given.schedule import BeamRow, ColumnRow, Row
from panelzone.model.given.settings import Settings
from panelzone.model.members import Segment
from panelzone.model.site.grids import DERIVED
from panelzone.model.structure import AssembledStructure
from panelzone.model.text import text
from panelzone.schedules.template import template_of
from panelzone_bim.atomic import write_atomically
from panelzone_bim.inputs.files import File, as_paths, settings_for
from panelzone_bim.inputs.schedules.headings import BEAM_HEADINGS, COLUMN_HEADINGS, ZONES
from panelzone_bim.inputs.schedules.notation import write_bars, write_hoops, write_steel
from panelzone_bim.inputs.sheets import NOTES_SHEET
from panelzone_bim.language import ENGLISH, Voice
from panelzone_bim.outputs.spreadsheet import add_sheet

CREATED = datetime(2000, 1, 1)  # so that the same model gives the same bytes
_IN_MM = ("x", "y", "diameter", "cover", "confined length")
_NOTES = (
    text("A column's storey is the one that it stands in, and a beam's is the floor that it carries."),
    text("X is the building's X. A beam's left end is its west end, or its south end if it runs nearer to north."),
    text("Write bars as 12-D25 or 12-#8, two sizes as 4-D32+8-D25, and a beam's layers as 5-D25 / 2-D25."),
    text("Write hoops as D13@100, and a double stirrup as 2-D13@100."),
    text("Bars X counts the bars on one face along X, with its corners. Ties X run along X, without the hoop's legs."),
    text("An empty cell is not known. Write 0 where there are no ties."),
    text("A row with a GlobalId is for that member alone. Where a mark's bars change, split its storeys, as in 1F~3F."),
)
_SIZED = ("top ", "bottom ", "stirrups ", "side bars", "end hoops", "middle hoops", "joint hoops")
_UNSIZED = text(
    "Bars and hoops are left empty for members with bars that state no size, since Tekla draws bars over their ribs. "
    "Export the bars' Size property, or give each true size under [bar_sizes] in the settings."
)


class Line(NamedTuple):
    role: str
    cells: Mapping[str, object]  # by field
    changes: Mapping[str, str]  # a comment for each cell that is marked as changed


def write_rebar_schedule(
    files: File | Iterable[File], out: File, *, config: File | Settings | None = None, lang: str = "en"
) -> Path:
    """Write a model's schedule, filled in wherever bars are modelled. An existing file is never replaced."""
    return write_to_fill_in(workbook_of, files, Path(out), config, Voice(lang))


def write_to_fill_in(
    make: Callable[[AssembledStructure, Voice, Settings], bytes],
    files: File | Iterable[File],
    path: Path,
    config: File | Settings | None,
    voice: Voice,
) -> Path:
    from panelzone_bim.inputs.models import read_model

    models = as_paths(files)
    if path.suffix.lower() != ".xlsx":
        raise InputError(text("This is a workbook, so its name must end in .xlsx: {path}.", path=path))
    if path.exists():  # it may hold an engineer's work
        raise InputError(text("{path} exists already, and was left as it is. Choose another name.", path=path))
    settings, _ = settings_for(models, config)
    structure = assemble(read_model(models), settings)
    if not structure.segments:
        raise InputError(text("The model has no columns or beams to schedule. `panelzone inspect` shows what it has."))
    write_atomically(path, make(structure, voice, settings))
    return path


def workbook_of(structure: AssembledStructure, voice: Voice = ENGLISH, settings: Settings | None = None) -> bytes:
    unsure = unsized_in(structure)
    lines = [
        Line(row.role, cells_of(row, is_sized=unsure.isdisjoint(segments)), {})
        for row, segments in template_of(structure, settings or Settings())
    ]
    return workbook(lines, notes_on(structure, unsure), voice)


def unsized_in(structure: AssembledStructure) -> set[Segment]:
    over_ribs = structure.scene.bars.unsized
    return {segment for segment in structure.segments if over_ribs[segment.bars].any()}


def notes_on(structure: AssembledStructure, unsure: set[Segment]) -> list[str]:
    return [*([_UNSIZED] if unsure else []), *_NOTES, *([] if structure.scene.grid else [DERIVED])]


def workbook(lines: Sequence[Line], notes: Sequence[str], voice: Voice, title: str = "") -> bytes:
    import xlsxwriter

    buffer = io.BytesIO()
    with xlsxwriter.Workbook(buffer, {"in_memory": True}) as book:
        book.set_properties({"created": CREATED, "title": title})
        for role, name, headings in (
            ("column", text("Columns"), COLUMN_HEADINGS),
            ("beam", text("Beams"), BEAM_HEADINGS),
        ):
            if own := [line for line in lines if line.role == role]:
                cells = ([line.cells.get(field) for field in headings] for line in own)
                sheet = add_sheet(book, voice, name, _headings(headings, voice), cells, typed_into=True)
                _mark(book, sheet, own, list(headings), voice)
        add_sheet(book, voice, NOTES_SHEET[voice.language != "en"], [text("Note")], ([note] for note in notes))
    return buffer.getvalue()


def _mark(book: Any, sheet: Any, lines: Sequence[Line], fields: list[str], voice: Voice) -> None:
    marked = [(row, field, line) for row, line in enumerate(lines, 1) for field in line.changes]
    style = marked and book.add_format({"bg_color": "#FFE699", "bold": True, "num_format": "@"})
    for row, field, line in marked:
        cell, column = line.cells.get(field), fields.index(field)
        (sheet.write_string if isinstance(cell, str) else sheet.write)(row, column, cell, style)
        sheet.write_comment(row, column, voice.say(line.changes[field]))


def cells_of(row: Row, *, is_sized: bool = True) -> dict[str, object]:
    """A size that is written here would be read back as the true one, so one that may be over the ribs is not."""
    cells = _column(row) if isinstance(row, ColumnRow) else _beam(row)
    return {
        field: cell for field, cell in cells.items() if is_sized or not (field == "bars" or field.startswith(_SIZED))
    }


def _headings(headings: Mapping[str, Sequence[str]], voice: Voice) -> list[str]:
    def is_length(field: str) -> bool:
        return field in _IN_MM or "hoops" in field or "stirrups" in field

    return [each[voice.language != "en"] + " (mm)" * is_length(field) for field, each in headings.items()]


def _common(row: Row) -> dict[str, object]:
    address = row.address
    named = {"storey": address.storey, "mark": address.mark, "grid": address.grid, "id": address.id}
    return {**named, **dict(zip("xy", row.size or ())), "steel": write_steel(row.steel)}


def _column(row: ColumnRow) -> dict[str, object]:
    cells = _common(row)
    if row.round:
        cells.update(diameter=cells["x"], x=None, y=None)
    for field, pair in (("bars", row.faces), ("ties", row.crossties), ("short ties", row.short_ties)):
        cells.update(zip((f"{field} x", f"{field} y"), pair or ()))
    for zone, hoops in (("end", row.end_hoops), ("middle", row.middle_hoops), ("joint", row.joint_hoops)):
        cells[f"{zone} hoops"] = write_hoops(hoops, row.spiral)
    return {**cells, "bars": write_bars(row.bars)}


def _beam(row: BeamRow) -> dict[str, object]:
    cells = _common(row)
    for name, zone in zip(ZONES, row.zones):
        for face, layers in (("top", zone.top), ("bottom", zone.bottom)):
            cells[f"{face} {name}"] = None if layers is None else " / ".join(map(write_bars, layers)) or "0"
        cells[f"stirrups {name}"] = write_hoops(zone.stirrups)
    return {**cells, "side bars": row.side_bars and write_bars([row.side_bars]) + " EF"}
