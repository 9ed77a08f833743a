"""Frame sections, with the grades of their materials."""

from __future__ import annotations

import re
from dataclasses import replace
from typing import Any

from panelzone.grades.concrete import concrete_with
from panelzone.grades.names import UnclearGrade, agree, is_bare, quoted
from panelzone.grades.rebar import read_rebar, rebar_with
from panelzone.grades.steel import read_steel, steel_with
from panelzone.loads.analysis.units import Units
from panelzone.loads.names import fold
from panelzone.model.given.analysis import FrameSection, Outline
from panelzone.model.given.schedule import Grades
from panelzone.model.parts.materials import KGF_PER_CM2, Concrete
from panelzone.model.text import text
from panelzone_bim.inputs.analysis.records import Record, Records

# Version 9 has "Rectangular" and "Box/Tube" where later ones have "Concrete Rectangular" and "Steel Tube".
_SHAPES = {
    "rectangle": r"(concrete |concrete encasement )?rectang\w+",
    "circle": r"(concrete |concrete encasement )?circle",
    "H": r"(steel )?i/wide flange",
    "box": r"box/tube|(filled )?steel tube",
    "tube": r"((filled )?steel )?pipe",
}
_GRADES: dict[str, Any] = {
    "concrete": (concrete_with, lambda _: ()),
    "steel": (steel_with, read_steel),
    "rebar": (rebar_with, read_rebar),
}


class Sections:
    def __init__(self, records: Records, units: Units) -> None:
        self._records, self._units = records, units
        self._read: dict[tuple[str, str], FrameSection] = {}

    def named(self, name: str, material: str = "") -> FrameSection:
        """`material` replaces the section's own."""
        if (name, material) not in self._read:
            record = self._records["FRAMESECTION"].get(fold(name))
            self._read[name, material] = self._section(record, material) if record else FrameSection(name)
        return self._read[name, material]

    def _section(self, record: Record, instead: str) -> FrameSection:
        core = self._records["FRAMESECTION"].get(fold(record.get("EMBEDDEDSECTION")))
        names = [instead or record.get("MATERIAL"), record.get("FILLMATERIAL", "ENCASEMENTMATERIAL")]
        names = [core.get("MATERIAL"), *names] if core else names
        materials = [found for name in names if (found := self._records["MATERIAL"].get(fold(name)))]
        concrete, steel = (next((one for one in materials if _is(one, kind)), None) for kind in ("concrete", "steel"))
        bars = self._records["CONCRETESECTION"].get(fold(record.name))
        main, hoops = (
            self._records["MATERIAL"].get(fold(bars.get(key))) if bars else None
            for key in ("LONGBARMATERIAL", "CONFINEBARMATERIAL")
        )
        outlines = [outline for each in (record, core) if each and (outline := self._outline(each))]
        return FrameSection(
            record.name,
            next((one for one in outlines if one.shape in ("rectangle", "circle") and concrete), None),
            next((one for one in outlines if one.shape in ("H", "box", "tube") and steel), None),
            Grades(
                self._grade("concrete", concrete, "FC"),
                self._grade("rebar", main or concrete, "FY"),
                self._grade("rebar", hoops, "FY") or self._grade("rebar", concrete, "FYS"),
            ),
            self._grade("steel", steel, "FY"),
            is_filled=fold(record.get("SHAPE")).startswith("filled"),
            is_partial="encasement" in fold(record.get("SHAPE")) and not (concrete and steel and len(outlines) == 2),
        )

    def concrete(self, material: str) -> Concrete | None:
        return self._grade("concrete", self._records["MATERIAL"].get(fold(material)), "FC")

    def _outline(self, record: Record) -> Outline | None:
        written = fold(record.get("SHAPE"))
        shape: Any = next((shape for shape, names in _SHAPES.items() if re.fullmatch(names, written)), None)
        depth, width, flange, web = (
            record.number(*keys) * self._units.length for keys in (["D"], ["B"], ["TF"], ["TW", "T"])
        )
        if shape in ("circle", "tube"):
            width, flange = depth, web
        return Outline(shape, depth, width, flange, web) if shape and depth > 0 and width > 0 else None

    def _grade(self, kind: str, material: Record | None, key: str) -> Any:
        """From its strength. A designation in its name counts only if that strength bears it out."""
        if material is None:
            return None
        with_strength, read_name = _GRADES[kind]
        scale = self._units.force / self._units.length**2
        strength = material.number(key) * scale
        grade = with_strength(strength, f"{strength / KGF_PER_CM2:.0f} kgf/cm²")
        if isinstance(grade, UnclearGrade):
            return None
        named = [one for one in read_name(material.name) if not isinstance(one, UnclearGrade) and not is_bare(one)]
        if named and agree(named[0], grade):
            grade = named[0]
        elif kind == "steel" and strength <= (fu := material.number("FU") * scale) <= 2.5 * strength:
            grade = replace(grade, fu=fu)
        return replace(grade, source=text("the analysis model's material {name}", name=quoted(material.name)))


def _is(material: Record, kind: str) -> bool:
    return any(key in ("TYPE", "DESIGNTYPE") and fold(value) == kind for key, value in material.pairs)
