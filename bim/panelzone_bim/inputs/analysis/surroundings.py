"""The slabs, walls and grid of an .e2k file. One that cannot be read costs only itself."""

from __future__ import annotations

import contextlib
import math
from collections.abc import Iterator, Sequence
from typing import Callable

from panelzone.errors import InputError
from panelzone.loads.analysis.units import Units
from panelzone.loads.names import fold
from panelzone.model.given.analysis import Area, Line, Point
from panelzone.model.scene import GridLine, Storey
from panelzone_bim.inputs.analysis.records import Record, Records
from panelzone_bim.inputs.analysis.sections import Sections

# Version 9 has one for membrane action and one for bending.
_THICKNESSES = ("TM", "TB", "SLABTHICKNESS", "WALLTHICKNESS", "SLABDEPTH", "DECKSLABDEPTH", "OVERALLDEPTH")
_THICKNESS = (20.0, 10_000.0)  # mm. Thinner areas only carry loads or cladding
_OVERRUN = 2000.0  # of a grid line, past the frame

Locate = Callable[[Record, str, int], Point]  # a point by its name and the number of its storey


def read_areas(
    records: Records, storeys: Sequence[Storey], units: Units, point: Locate
) -> tuple[tuple[Area, ...], list[str]]:
    """Also the names of those that could not be read."""
    sections, numbers = Sections(records, units), {fold(storey.name): n for n, storey in enumerate(storeys)}
    areas, unread = [], []
    for assigned in records["AREAASSIGN"].values():
        is_opening, name = fold(assigned.get("OPENING")) == "yes", assigned.get("SECTION")
        if not is_opening and fold(name) in ("", "none"):
            continue
        try:
            record, top = records["AREA"][fold(assigned.name)], numbers[fold(assigned.fields[1])]
            label, _, count, *rest = record.fields
            corners, downs = rest[: int(count)], [*rest[int(count) :], *"0" * len(rest)]
            points = tuple(point(record, one, max(top - abs(int(down)), 0)) for one, down in zip(corners, downs))
            if len(points) < max(int(count), 3):
                raise ValueError("too few corners")
            if is_opening:
                areas.append(Area(label, storeys[top].name, points, is_opening=True))
                continue
            section = records["SHELLPROP"][fold(name)]
            thickness = section.number(*_THICKNESSES) * units.length
            if _THICKNESS[0] <= thickness <= _THICKNESS[1]:
                concrete = sections.concrete(section.get("MATERIAL", "CONCMATERIAL"))
                areas.append(Area(label, storeys[top].name, points, section.name, thickness, concrete))
        except (InputError, KeyError, ValueError):
            unread.append(f"{assigned.fields[1]}/{assigned.name}")
    return tuple(areas), unread


def read_grid(records: Records, units: Units, lines: Sequence[Line]) -> tuple[GridLine, ...]:
    """The straight lines that the model shows, drawn across the whole frame."""
    plan = {end[:2] for line in lines for end in (line.start, line.end)}
    found: list[GridLine] = []
    for name in dict.fromkeys((*records["GRID"], *records["GENGRID"])):
        system = records["GRIDSYSTEM"].get(name) or records["COORDSYSTEM"].get(name) or Record("", 0, [name], [])
        if fold(system.get("TYPE")) != "cylindrical":
            with contextlib.suppress(InputError):
                own = [one for key in ("GRID", "GENGRID") if name in records[key] for one in _each(records[key][name])]
                found += list(_grid_lines(system, own, units, plan))
    return tuple(found)


def _each(grid: Record) -> Iterator[Record]:
    """A system's lines share its name, and each begins with its label."""
    starts = [number for number, (key, _) in enumerate(grid.pairs) if key == "LABEL"]
    for start, end in zip(starts, [*starts[1:], len(grid.pairs)]):
        one = grid._replace(pairs=grid.pairs[start:end])
        if one.get("LABEL") and fold(one.get("GRIDHIDE")) != "yes" and fold(one.get("VISIBLE")) != "no":
            yield one


def _grid_lines(
    system: Record, own: Sequence[Record], units: Units, plan: set[tuple[float, float]]
) -> Iterator[GridLine]:
    x0, y0, angle = system.number("UX") * units.length, system.number("UY") * units.length, system.number("RZ")
    cos, sin = math.cos(math.radians(angle)), math.sin(math.radians(angle))
    xs, ys = zip(*(((x - x0) * cos + (y - y0) * sin, (y - y0) * cos - (x - x0) * sin) for x, y in plan))
    across, up = ((min(values) - _OVERRUN, max(values) + _OVERRUN) for values in (xs, ys))
    for line in own:
        at, direction = line.number("COORD") * units.length, fold(line.get("DIR"))
        if direction in ("x", "y"):
            ends = [(at, y) for y in up] if direction == "x" else [(x, at) for x in across]
        else:
            ends = [(line.number(f"X{n}") * units.length, line.number(f"Y{n}") * units.length) for n in (1, 2)]
        if math.dist(*ends) > 1:
            yield GridLine(line.get("LABEL"), tuple((x0 + x * cos - y * sin, y0 + x * sin + y * cos) for x, y in ends))
