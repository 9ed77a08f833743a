"""What a member is made of over one stretch: its sections, grades and kind."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import shapely

from panelzone.assembly.solids.grading import NO_CONCRETE, NO_STEEL, common_grade
from panelzone.assembly.solids.pairing import Body
from panelzone.assembly.solids.pieces import Geometry
from panelzone.assembly.solids.prisms import Prism
from panelzone.assembly.solids.section_shapes import bore_of
from panelzone.geometry.boxes import covered_length, overlap
from panelzone.geometry.coordinates import CoordinateSystem
from panelzone.grades import concrete_of, steel_of
from panelzone.model.materials import Concrete, Steel
from panelzone.model.scene import Element
from panelzone.model.sections import Section
from panelzone.model.settings import MemberOptions, Settings
from panelzone.model.text import text
from panelzone.model.unknown import Unknown

LEAST_STEEL_RATIO = 0.02  # SRC 6.3

_STOPS_PART_WAY = Unknown(
    text("The steel inside the column stops part of the way up the storey."),
    text("Model the steel over the whole height, or split the column where the steel stops."),
)


class Composition(NamedTuple):
    kind: str
    concrete_section: Section | None
    steel_section: Section | None
    concrete: Concrete | Unknown
    steel: Steel | Unknown
    elements: tuple[Element, ...]
    doubt: Unknown | None = None
    spliced: tuple[tuple[Section, Steel | Unknown], ...] = ()


class SteelCut(NamedTuple):
    section: Section
    prisms: list[Prism]


def cut_steel(geometry: Geometry, candidates: Sequence[Prism], frame: CoordinateSystem, z: float) -> SteelCut | None:
    """The steel section at this height, leaving out ducts and inserts beside it."""
    point = frame.to_world([0.0, 0.0, z]).tolist()
    here = [prism for prism in candidates if 0 <= prism.frame.locate(point)[2] <= prism.length]
    largest = max((prism.section.area for prism in here), default=0.0)
    here = [prism for prism in here if prism.section.area >= 0.2 * largest]
    pieces = [piece for prism in here for piece in prism.pieces]
    if not here:
        return None

    def cut_at(height: float) -> Section | None:
        return geometry.section("steel", geometry.outline(pieces, frame, height))

    lone = here[0] if len(here) == 1 else None
    # One cut serves every height of a plain prism. Elsewhere a cut may meet a hole or a stiffener.
    section = None if lone and lone.uniform else cut_at(z)
    if lone and (section is None or (section.shape == "other" and lone.section.shape != "other")):
        section = cut_at(frame.locate(lone.frame.to_world([0.0, 0.0, lone.measured_at]).tolist())[2])
    return SteelCut(section, here) if section else None


def compose_column(
    geometry: Geometry, column: Body, frame: CoordinateSystem, clear: float, options: MemberOptions, settings: Settings
) -> Composition:
    cuts = _steel_cuts(geometry, column, frame, clear)
    if not cuts and not column.has_concrete:
        cuts = [SteelCut(column.prism.section, [column.prism])]
    present = len(cuts)
    if present > 1 or not column.has_concrete:
        cuts += _cuts_of_short_pieces(geometry, column, frame, clear, cuts)
    weakest = min(cuts, key=lambda cut: round(cut.section.area)) if present > 1 or not column.has_concrete else None
    steel_section = weakest.section if weakest else None
    steel = _steel_grade(weakest.prisms if weakest else (), options, settings)
    steel_elements = tuple(e for cut in cuts if weakest for prism in cut.prisms for e in prism.elements)
    elements = tuple(
        dict.fromkeys((*column.prism.elements, *steel_elements, *(e for c in column.cores for e in c.elements)))
    )
    others = {
        (cut.section, _steel_grade(cut.prisms, options, settings)): None
        for cut in cuts
        if weakest and cut is not weakest
    }
    spliced = tuple(other for other in others if other != (steel_section, steel))
    if not column.has_concrete:
        assert steel_section is not None
        if options.filled and steel_section.is_hollow:
            fill = options.concrete or settings.defaults.concrete or NO_CONCRETE
            return Composition(
                "filled-tube", bore_of(steel_section), steel_section, fill, steel, elements, None, spliced
            )
        return Composition("steel", None, steel_section, NO_CONCRETE, steel, elements)

    gross = _concrete_at(geometry, column.prism, frame, clear)
    kind = _column_kind(geometry, column, gross, steel_section, options, frame, clear)
    prisms = [column.prism, *column.cores] if kind != "filled-tube" or not column.cores else column.cores
    concrete = options.concrete or common_grade(prisms, concrete_of, settings, "concrete")
    if kind == "filled-tube":
        assert steel_section is not None
        gross = bore_of(steel_section)
    doubt = _STOPS_PART_WAY if kind != "rc" and present < 3 else None
    return Composition(
        kind, None if kind == "steel" else gross, steel_section, concrete, steel, elements, doubt, spliced
    )


def _steel_cuts(geometry: Geometry, column: Body, frame: CoordinateSystem, clear: float) -> list[SteelCut]:
    """Near the middle and near each end of the clear height, wherever there is steel."""
    heights = [share * clear for share in (0.47, 0.12, 0.88)]
    if len(column.steel) == 1 and column.steel[0].uniform:
        low, high = sorted(frame.locate(end)[2] for end in column.steel[0].ends)
        heights = [z for z in heights if low <= z <= high]
        cut = cut_steel(geometry, column.steel, frame, heights[0]) if heights else None
        return [cut] * len(heights) if cut else []
    return [cut for z in heights if (cut := cut_steel(geometry, column.steel, frame, z))]


def _cuts_of_short_pieces(
    geometry: Geometry, column: Body, frame: CoordinateSystem, clear: float, cuts: Sequence[SteelCut]
) -> list[SteelCut]:
    """Of steel spliced into the clear height that the usual cuts miss."""
    missed = (prism for prism in column.steel if not any(prism in cut.prisms for cut in cuts))
    ranges = (sorted(frame.locate(end)[2] for end in prism.ends) for prism in missed)
    middles = [(max(low, 0) + min(high, clear)) / 2 for low, high in ranges if overlap((low, high), (0, clear)) > 100]
    found = (cut_steel(geometry, column.steel, frame, z) for z in middles)
    return [cut for cut in found if cut and cut.section.shape != "other"]


def _concrete_at(geometry: Geometry, prism: Prism, frame: CoordinateSystem, clear: float) -> Section:
    """One element may change its section from storey to storey."""
    if prism.uniform:
        return prism.section
    cuts = (geometry.section("concrete", geometry.outline(prism.pieces, frame, s * clear)) for s in (0.47, 0.2, 0.8))
    sections = [section for section in cuts if section and section.shape != "other"]
    return min(sections, key=lambda section: round(section.area), default=prism.section)


def _column_kind(
    geometry: Geometry,
    column: Body,
    gross: Section,
    steel: Section | None,
    options: MemberOptions,
    frame: CoordinateSystem,
    clear: float,
) -> str:
    if steel is None:
        return "rc"
    filled = False
    if steel.is_hollow:
        middle = shapely.points(steel.centre)
        solid = bool(column.cores) or geometry.outline(column.prism.pieces, frame, 0.47 * clear).contains(middle)
        filled = solid if options.filled is None else options.filled
        if all(outer <= inner + 5 for outer, inner in zip(gross.size, steel.size)):
            return "filled-tube" if filled else "steel"
    if options.sc:
        return "filled-tube" if filled else "steel"
    if steel.area < LEAST_STEEL_RATIO * gross.area * (1 - 1e-6):
        return "rc"
    return "encased-filled-tube" if filled else "src"


def compose_beam(
    geometry: Geometry, body: Body, frame: CoordinateSystem, options: MemberOptions, settings: Settings
) -> Composition:
    prism = body.prism
    if not body.has_concrete:
        grade = _steel_grade([prism], options, settings)
        return Composition("steel", None, prism.section, NO_CONCRETE, grade, prism.elements)
    concrete = options.concrete or common_grade([prism], concrete_of, settings, "concrete")
    sections = [steel for steel in body.steel if steel.section.shape != "tube"]
    steel_length = covered_length((prism.range_of(steel) for steel in sections), (0.0, prism.length))
    cuts = (cut_steel(geometry, sections, frame, share * prism.length) for share in (0.47, 0.29))
    cut = next(filter(None, cuts), None) if steel_length >= 0.6 * prism.length else None
    elements = tuple(dict.fromkeys((*prism.elements, *(element for steel in sections for element in steel.elements))))
    if cut is None:
        return Composition("rc", prism.section, None, concrete, NO_STEEL, elements)
    kind, gross = ("steel", None) if options.sc else ("src", prism.section)
    return Composition(kind, gross, cut.section, concrete, _steel_grade(cut.prisms, options, settings), elements)


def _steel_grade(prisms: Sequence[Prism], options: MemberOptions, settings: Settings) -> Steel | Unknown:
    return (options.steel or common_grade(prisms, steel_of, settings, "steel")) if prisms else NO_STEEL
