"""What a member is made of along its length: the sections, grades and kind of each stretch."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import shapely

from panelzone.assembly.solids.grading import NO_CONCRETE, NO_STEEL, common_grade, steel_grades
from panelzone.assembly.solids.pairing import Body
from panelzone.assembly.solids.pieces import Geometry
from panelzone.assembly.solids.prisms import Prism
from panelzone.assembly.solids.section_shapes import bore_of
from panelzone.assembly.solids.steel_lengths import SteelLength, are_alike, concrete_along, range_in, steel_along
from panelzone.geometry.boxes import covered_length
from panelzone.geometry.coordinates import CoordinateSystem
from panelzone.geometry.tolerances import NEAR_MIDDLE
from panelzone.grades import concrete_of
from panelzone.model.given.settings import MemberOptions, Settings
from panelzone.model.members import CAGED
from panelzone.model.parts.materials import Concrete
from panelzone.model.parts.sections import Section
from panelzone.model.parts.stretches import Opening, Span, Stretch, Taper
from panelzone.model.scene import Element
from panelzone.model.unknown import Unknown
from panelzone.reuse import reused

LEAST_STEEL_RATIO = 0.02  # SRC 6.3
_SHORTEST = 300.0  # steel that starts or stops within this of an end, or a gap this short, changes no member's kind
_DIAPHRAGM = 110.0


class Composition(NamedTuple):
    usual: Stretch  # the one that names the member
    stretches: tuple[Stretch, ...]  # from end to end
    elements: tuple[Element, ...]
    openings: tuple[Opening, ...]
    splices: tuple[float, ...]

    @property
    def along(self) -> dict[str, Any]:
        """The fields of a segment that say how it changes."""
        return {
            "steel_parts": self.usual.steel_parts,
            "fill": self.usual.fill,
            "stretches": self.stretches if len(self.stretches) > 1 else (),
            "openings": self.openings,
            "splices": self.splices,
        }

    @property
    def large_openings(self) -> list[Opening]:
        return [one for one in self.openings if one.high - one.low > one.wall.length / 3]


class Composer(NamedTuple):
    """Reads one member, in one frame."""

    geometry: Geometry
    body: Body
    frame: CoordinateSystem
    options: MemberOptions
    settings: Settings

    def column(self, clear: float, taper: Taper = ()) -> Composition:
        """A storey of a column, which takes its kind from its head, where its joint is."""
        body, span = self.body, (0.0, clear)
        gross = _concrete_at(self.geometry, body.prism, self.frame, clear) if body.has_concrete else None
        gross = min((section for _, section in taper), key=lambda section: section.area, default=gross)
        lengths, openings = self._steel(_structural(body.steel, gross, self.frame, span), span, gross is not None)
        stretches = _merged(self._of_column(length, gross, clear) for length in lengths)
        usual = _longest(one for one in stretches if one.kind == stretches[-1].kind)
        if usual.kind not in CAGED and any(one.kind in CAGED and one.steel_section for one in stretches):
            usual = _longest(one for one in stretches if one.kind in CAGED)
        elements = _elements((body.prism, *(prism for length in lengths for prism in length.prisms), *body.cores))
        return Composition(usual, stretches, elements, tuple(openings), self._splices(lengths))

    def panel(self, steel: Sequence[Prism], column: Stretch, depth: float) -> tuple[Stretch, ...]:
        """A column's steel within a joint, in the concrete of the stretch that meets the joint."""
        lengths, _ = steel_along(self.geometry, steel, self.frame, (0.0, depth), _DIAPHRAGM)
        stretches = []
        for length in lengths:
            section, one = length.section, self._graded(length, column)
            if section and column.kind == "filled-tube" and section.is_hollow:
                one = replace(one, concrete_section=bore_of(section))
            elif column.kind == "rc":
                assert column.concrete_section is not None
                one = replace(one, kind=self._column_kind(column.concrete_section, section, -_SHORTEST))
            stretches.append(one)
        return _merged(stretches)

    def beam(self) -> Composition:
        """A concrete beam is of the kind that most of its length is."""
        body, prism = self.body, self.body.prism
        span = (0.0, prism.length)
        sections = [steel for steel in body.steel if steel.section.shape != "tube" or not body.has_concrete]
        lengths, openings = self._steel(sections, span, body.has_concrete)
        bare = encased = Stretch(*span, "steel", None, None, NO_CONCRETE, NO_STEEL)
        plain = bare
        if body.has_concrete:
            plain = Stretch(*span, "rc", prism.section, None, self._concrete([prism]), NO_STEEL)
            encased = replace(bare, concrete=plain.concrete) if self.options.sc else replace(plain, kind="src")
        stretches = _merged(self._graded(length, encased if length.section else plain) for length in lengths)
        with_steel = [one for one in stretches if one.steel_section]
        is_composite = sum(one.end - one.start for one in with_steel) >= 0.6 * prism.length
        usual = _longest(with_steel if is_composite else (one for one in stretches if not one.steel_section))
        if body.has_concrete:
            stretches = tuple(_in_concrete(stretches, concrete_along(self.geometry, prism)))
        return Composition(usual, stretches, _elements((prism, *sections)), tuple(openings), self._splices(lengths))

    def _steel(self, prisms: Sequence[Prism], span: Span, is_encased: bool) -> tuple[list[SteelLength], list[Opening]]:
        if is_encased:
            if not prisms or _covered(prisms, self.frame, span) < min(_SHORTEST, span[1] / 2):
                return [SteelLength(*span, None)], []
            return steel_along(self.geometry, prisms, self.frame, span, _SHORTEST)
        lengths, openings = steel_along(self.geometry, prisms, self.frame, span, float("inf"))
        own = self.body.prism
        return lengths if lengths[0].section else [SteelLength(*span, own.section, (own,))], openings

    def _splices(self, lengths: Sequence[SteelLength]) -> tuple[float, ...]:
        pairs = ((one.prisms, other.prisms) for one, other in zip(lengths, lengths[1:]))
        meeting = ((one[0], other[0]) for one, other in pairs if one and other and set(one).isdisjoint(other))
        return tuple((range_in(one, self.frame)[1] + range_in(other, self.frame)[0]) / 2 for one, other in meeting)

    def _graded(self, length: SteelLength, like: Stretch) -> Stretch:
        steel, parts = (
            steel_grades(self.geometry, length.prisms, self.frame, length.cut_at, self.options, self.settings)
            if length.section
            else (NO_STEEL, ())
        )
        return replace(
            like, start=length.start, end=length.end, steel_section=length.section, steel=steel, steel_parts=parts
        )

    def _concrete(self, prisms: Sequence[Prism]) -> Concrete | Unknown:
        return self.options.concrete or common_grade(prisms, concrete_of, self.settings, "concrete")

    def _of_column(self, length: SteelLength, gross: Section | None, clear: float) -> Stretch:
        body, steel, fill = self.body, length.section, None
        if gross is None:
            is_filled = bool(self.options.filled and steel and steel.is_hollow)
            kind = "filled-tube" if is_filled else "steel"
            given = self.options.concrete or self.settings.defaults.concrete
            concrete = given if is_filled and given else NO_CONCRETE
        else:
            kind = self._column_kind(gross, steel, NEAR_MIDDLE * clear)
            if kind == "encased-filled-tube" and body.cores:
                concrete, fill = self._concrete([body.prism]), self._concrete(body.cores)
            elif kind == "filled-tube" and body.cores:
                concrete = self._concrete(body.cores)
            else:
                cores = [core for core in body.cores if _covered([core], self.frame, length[:2]) > _SHORTEST]
                concrete = self._concrete([body.prism, *cores])
        if isinstance(fill, Concrete) and isinstance(concrete, Concrete):
            fill = None if (fill.fc, fill.unit_weight) == (concrete.fc, concrete.unit_weight) else fill
        section = bore_of(steel) if kind == "filled-tube" and steel else None if kind == "steel" else gross
        return self._graded(length, Stretch(0.0, 0.0, kind, section, None, concrete, NO_STEEL, fill=fill))

    def _column_kind(self, gross: Section, steel: Section | None, z: float) -> str:
        if steel is None:
            return "rc"
        filled = False
        if steel.is_hollow:
            concrete = self.geometry.outline(self.body.prism.pieces, self.frame, z)
            solid = bool(self.body.cores) or _holds(concrete, steel.centre)
            filled = solid if self.options.filled is None else self.options.filled
            if _goes_round(steel, gross):
                return "filled-tube" if filled else "steel"
        if self.options.sc:
            return "filled-tube" if filled else "steel"
        if steel.area < LEAST_STEEL_RATIO * gross.area * (1 - 1e-6):
            return "rc"
        return "encased-filled-tube" if filled else "src"


def _structural(prisms: Sequence[Prism], gross: Section | None, frame: CoordinateSystem, span: Span) -> Sequence[Prism]:
    """Without bands round the concrete and small inserts in it, unless they run along much of the storey."""
    if gross is None or not prisms:
        return prisms
    bands = [prism for prism in prisms if _goes_round(prism.section, gross)]
    if bands and _covered(bands, frame, span) < 0.6 * span[1]:
        prisms = [prism for prism in prisms if prism not in bands]
    is_small = sum(prism.section.area for prism in prisms) < LEAST_STEEL_RATIO * gross.area * (1 - 1e-6)
    return [] if is_small and _covered(prisms, frame, span) < 0.35 * span[1] else prisms


@reused
def _holds(area: Any, point: tuple[float, float]) -> bool:
    return bool(shapely.contains_xy(area, *point))


def _goes_round(steel: Section, gross: Section) -> bool:
    return steel.is_hollow and all(outer <= inner + 5 for outer, inner in zip(sorted(gross.size), sorted(steel.size)))


def _covered(prisms: Sequence[Prism], frame: CoordinateSystem, span: Span) -> float:
    return covered_length((range_in(prism, frame) for prism in prisms), span)


def _concrete_at(geometry: Geometry, prism: Prism, frame: CoordinateSystem, clear: float) -> Section:
    """One element may change its section from storey to storey."""
    if prism.uniform:
        return prism.section
    cuts = (
        geometry.section("concrete", geometry.outline(prism.pieces, frame, s * clear)) for s in (NEAR_MIDDLE, 0.2, 0.8)
    )
    sections = [section for section in cuts if section and section.shape != "other"]
    return min(sections, key=lambda section: round(section.area), default=prism.section)


def _in_concrete(stretches: Sequence[Stretch], concrete: Sequence[tuple[float, Section]]) -> Iterator[Stretch]:
    """Divided again wherever the concrete changes, as at a haunch."""
    ends = [*(start for start, _ in concrete[1:]), stretches[-1].end]
    for one in stretches:
        for (start, section), end in zip(concrete, ends):
            if start < one.end and one.start < end:
                gross = one.concrete_section and section
                yield replace(one, start=max(start, one.start), end=min(end, one.end), concrete_section=gross)


def _merged(stretches: Iterable[Stretch]) -> tuple[Stretch, ...]:
    merged: list[Stretch] = []
    for one in stretches:
        last = merged[-1] if merged else None
        if last and are_alike(last.steel_section, one.steel_section) and _grades(last) == _grades(one):
            merged[-1] = replace(last, end=one.end)
        else:
            merged.append(one)
    return tuple(merged)


def _grades(one: Stretch) -> list[object]:
    """Whatever the model called them."""
    steels = (one.steel, *(part.steel for part in one.steel_parts))
    return [one.kind, *(steel if isinstance(steel, Unknown) else replace(steel, source="") for steel in steels)]


def _longest(stretches: Iterable[Stretch]) -> Stretch:
    return max(stretches, key=lambda one: round(one.end - one.start))


def _elements(prisms: Iterable[Prism]) -> tuple[Element, ...]:
    return tuple(dict.fromkeys(element for prism in prisms for element in prism.elements))
