"""The specimens of Denavit's Composite Column Database, as the sections that Panelzone's formulas take."""

from __future__ import annotations

import csv
import math
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import shapely

from panelzone.assembly.solids.section_shapes import steel_section
from panelzone.codes.rc_2023.section import Bar, Outline, RcSection
from panelzone.codes.src_2011.stiffness import concrete_modulus
from panelzone.model.parts.materials import KGF_PER_CM2, STEEL_MODULUS, Steel
from panelzone.rules.strength.columns.column_section import ColumnSection, SteelPart, bore

TABLES = {"Encased H": "SRC_C+PBC.csv", "Filled box": "RCFT_C+PBC.csv", "Filled round tube": "CCFT_C+PBC.csv"}
CYLINDER_OVER_CUBE = 0.8
# Panelzone reads sections at a building's size. Its formulas have no size effect, so each specimen is scaled to this.
LEAST_WIDTH = 600.0

_POUND, _INCH, _TONNE = 4.4482216, 25.4, 9806.65
_UNITS = {
    "mm": 1.0,
    "cm": 10.0,
    "m": 1000.0,
    "in": _INCH,
    "ft": 12 * _INCH,
    "kN": 1e3,
    "MN": 1e6,
    "lbf": _POUND,
    "kips": 1e3 * _POUND,
    "longton": 2240 * _POUND,
    "tonne": _TONNE,
    "MPa": 1.0,
    "kPa": 1e-3,
    "kgscm": KGF_PER_CM2,
    "tscm": 1e3 * KGF_PER_CM2,
    "psi": _POUND / _INCH**2,
    "ksi": 1e3 * _POUND / _INCH**2,
    "longton/in^2": 2240 * _POUND / _INCH**2,
}


class Specimen(NamedTuple):
    """Scaled, in N, mm and MPa. The section's x is its depth."""

    name: str
    section: ColumnSection
    length: float
    axis: int  # along which the load is eccentric
    eccentricities: tuple[float, float]  # at its two ends; of one sign in single curvature
    load: float
    is_lightweight: bool
    has_cage: bool


class _Row:
    def __init__(self, cells: dict[str, str]) -> None:
        self.cells = {name.strip(): cell.strip() for name, cell in cells.items()}

    def __getitem__(self, name: str) -> float:
        if self.cells[name].startswith("#"):  # an American bar, in eighths of an inch
            return int(self.cells[name][1:]) * _INCH / 8
        unit = self.cells[f"{name}_units"]
        factor = self[unit.removeprefix("ratio_")] if unit.startswith("ratio_") else _UNITS[unit]
        return float(self.cells[name].replace(",", "")) * factor


def read_specimens(path: Path) -> Iterator[Specimen]:
    with path.open(encoding="utf-8-sig", errors="replace", newline="") as file:
        yield from (_specimen(_Row(cells)) for cells in csv.DictReader(file))


def _specimen(row: _Row) -> Specimen:
    cells = row.cells
    size = (row["D"], row["D"]) if "D" in cells else (row["H"], row["B"])
    scale = LEAST_WIDTH / min(size)
    outline = Outline("D" in cells, (size[0] * scale, size[1] * scale))
    f_c = row["fc"] * (CYLINDER_OVER_CUBE if cells["fc_type"].lower().startswith("cube") else 1.0)
    grade = Steel("as tested", ((math.inf, row["Fy"]),), "the test")
    section = _encased(row, outline, scale, f_c, grade) if "tw" in cells else _filled(row, outline, scale, f_c, grade)
    return Specimen(
        name=f"{cells['Author']} {cells['Year']}, {cells['Specimen']}",
        section=section._replace(e_c=concrete_modulus(f_c=f_c)),
        length=row["L"] * scale,
        axis=int(cells.get("BendingAxis", "").lower() == "weak"),
        eccentricities=(row["et"] * scale, row["eb" if cells["eb"] else "et"] * scale),
        load=row["Pexp"] * scale**2,
        is_lightweight="Lightweight" in cells["Tags"],
        has_cage="none" not in (cells.get("config_longitudinal"), cells.get("config_lateral")),
    )


def _filled(row: _Row, outline: Outline, scale: float, f_c: float, grade: Steel) -> ColumnSection:
    wall = row["t"] * scale
    outer = shapely.Point(0, 0).buffer(outline.size[0] / 2, quad_segs=32) if outline.is_round else _rectangle(outline)
    steel = steel_section(outer.difference(outer.buffer(-wall, join_style="mitre")))
    fill = bore(steel, wall)
    return ColumnSection("filled-tube", SteelPart(steel, grade), RcSection(fill, f_c, (), STEEL_MODULUS), fill.area)


def _encased(row: _Row, outline: Outline, scale: float, f_c: float, grade: Steel) -> ColumnSection:
    d, b_f, t_w, t_f = (row[name] * scale for name in ("d", "bf", "tw", "tf"))
    flanges = [Outline(False, (t_f, b_f), (side * (d - t_f) / 2, 0.0)) for side in (-1, 1)]
    plates = (*flanges, Outline(False, (d - 2 * t_f, t_w)))
    web = Outline(False, (d, t_w))
    steel = steel_section(shapely.union_all([_rectangle(plate) for plate in (*flanges, web)]).simplify(1e-6))
    bars: tuple[Bar, ...] = ()
    if row.cells["db"]:
        d_b = row["db"] * scale
        x, y = (side / 2 - row["cover"] * scale - d_b / 2 for side in outline.size)
        bars = tuple(Bar(i * x, j * y, math.pi * d_b**2 / 4, row["Fylr"]) for i in (-1, 1) for j in (-1, 1))
    rc = RcSection(outline, f_c, bars, STEEL_MODULUS, steel=plates)
    return ColumnSection("src", SteelPart(steel, grade), rc, outline.area - steel.area - rc.bar_area)


def _rectangle(outline: Outline) -> shapely.Polygon:
    (x, y), (width, depth) = outline.centre, outline.size
    return shapely.box(x - width / 2, y - depth / 2, x + width / 2, y + depth / 2)
