"""From the records of an .e2k file to its columns and beams."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping, Sequence
from functools import partial
from pathlib import Path
from typing import TypeVar

import numpy as np

from panelzone.errors import InputError
from panelzone.loads.analysis.units import Units, parse_units
from panelzone.loads.names import fold
from panelzone.model.given.analysis import AnalysisModel, Line, Point
from panelzone.model.scene import Storey
from panelzone.model.text import text
from panelzone_bim.inputs.analysis.combinations import combinations, load_cases, spectra
from panelzone_bim.inputs.analysis.records import Record, Records, not_a_model, read_records
from panelzone_bim.inputs.analysis.sections import Sections
from panelzone_bim.inputs.analysis.surroundings import Locate, read_areas, read_grid
from panelzone_bim.inputs.files import File

T = TypeVar("T")
_FARTHEST = 1e10  # mm from the origin; map coordinates are nearer
_LARGEST = 1e7  # mm across


def read_analysis(path: File) -> AnalysisModel:
    """The frame and the load cases of an ETABS text model, .e2k or .$et, of version 9 or later."""
    path = Path(path)
    records, notices = read_records(path)
    if not records["STORY"] or not records["LINEASSIGN"]:
        raise not_a_model(path)
    stated = next(iter(records["UNITS"].values()), None)
    if stated is None:
        raise InputError(text("{name} has no UNITS line. Export the model again.", name=path.name))
    units = parse_units(" ".join(stated.fields), stated.where)
    storeys = _storeys(list(records["STORY"].values()), units)
    point = partial(_point, records, storeys, units)
    lines = tuple(_lines(records, storeys, units, point))
    if not any(line.role == "column" for line in lines):
        raise not_a_model(path)
    areas, unread = read_areas(records, storeys, units, point)
    ends = [end for line in lines for end in (line.start, line.end)]
    ends += [tuple(np.add(line.start, offset)) for line in lines for offset in line.offsets if any(offset)]
    for along in zip(*ends, *(corner for area in areas for corner in area.points)):
        if max(along) - min(along) > _LARGEST or abs(along[0]) > _FARTHEST:
            raise InputError(text("{name} is too large to be a building. Check its UNITS line.", name=path.name))
    braces = (
        f"{one.fields[1]}/{one.name}"
        for one in records["LINEASSIGN"].values()
        if fold(records["LINE"][fold(one.name)].fields[1]) == "brace"
    )
    return AnalysisModel(
        path.name,
        units.name,
        storeys,
        lines,
        combinations(records),
        spectra(records),
        notices,
        load_cases(records),
        areas,
        read_grid(records, units, lines),
        (*braces, *unread),
    )


def _storeys(from_top: Sequence[Record], units: Units) -> tuple[Storey, ...]:
    base, *others = reversed(from_top)
    storeys = [Storey(base.name, base.number("ELEV") * units.length)]
    for record in others:
        if record.number("HEIGHT") <= 0:
            raise InputError(text('{where}: the storey "{name}" has no height.', where=record.where, name=record.name))
        storeys.append(Storey(record.name, storeys[-1].elevation + record.number("HEIGHT") * units.length))
    return tuple(storeys)


def _point(records: Records, storeys: Sequence[Storey], units: Units, user: Record, name: str, storey: int) -> Point:
    record = _defined(records["POINT"], name, user)
    x, y, below = (record.parsed(field) * units.length for field in (*record.fields[1:], "0")[:3])
    return x, y, storeys[storey].elevation - below


def _lines(records: Records, storeys: Sequence[Storey], units: Units, point: Locate) -> Iterator[Line]:
    sections = Sections(records, units)
    numbers = {fold(storey.name): number for number, storey in enumerate(storeys)}
    for assigned in records["LINEASSIGN"].values():
        line, top = _defined(records["LINE"], assigned.name, assigned), _defined(numbers, assigned.fields[1], assigned)
        label, kind, first, last, down = line.fields
        section = assigned.get("SECTION")
        if fold(kind) not in ("column", "beam") or fold(section) in ("", "none"):
            continue
        foot = min(max(top - int(line.parsed(down)), 0), top)
        start, end = point(line, first, foot), point(line, last, top)
        if math.dist(start, end) > 1:
            releases = assigned.get("RELEASE").upper().split()
            found = Line(
                label,
                storeys[top].name,
                fold(kind),
                start,
                end,
                sections.named(section, assigned.get("MATERIALOVERWRITE")),
                assigned.number("ANG"),
                ("M3I" in releases or "PINNED" in releases, "M3J" in releases or "PINNED" in releases),
            )
            yield _inserted(found, assigned, units)


def _inserted(line: Line, assigned: Record, units: Units) -> Line:
    """With its insertion point, and the offsets of its ends."""
    insertion = int(assigned.number("CARDINALPT")) or line.insertion
    if 1 <= insertion <= 9 and fold(assigned.get("MIRROR2")) == "yes":
        insertion += 2 - 2 * ((insertion - 1) % 3)
    if not any(key.startswith("OFFSET") for key, _ in assigned.pairs):
        return line._replace(insertion=insertion)
    along_xyz, along_123 = (
        np.array([[assigned.number(f"OFFSET{axis}{end}") for axis in axes] for end in "IJ"]) for axes in ("XYZ", "123")
    )
    if fold(assigned.get("OFFSETSYS", "OFFSETCSYS")) == "local":
        along_xyz = along_xyz @ line.axes
    start, end = ((along_xyz + along_123 @ line.axes) * units.length).round(6).tolist()
    return line._replace(insertion=insertion, offsets=(tuple(start), tuple(end)))


def _defined(named: Mapping[str, T], name: str, user: Record) -> T:
    if fold(name) not in named:
        raise InputError(
            text(
                '{where}: "{name}" is not defined in the file. Export the model again.',
                where=user.where,
                name=name[:40],
            )
        )
    return named[fold(name)]
