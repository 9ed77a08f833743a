"""A column's section as the strength formulas see it: a plain value, so that work on it can be shared."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, NamedTuple

from panelzone.codes.rc_2023.section import BAR_MODULUS, GREATEST_BAR_STRESS, Bar, Outline, RcSection
from panelzone.codes.src_2011.bending import steel_moment
from panelzone.codes.src_2011.stiffness import steel_axial_share
from panelzone.geometry.section_properties import edges_of, plastic_moment
from panelzone.model.members import CAGED, Segment
from panelzone.model.parts.cage import LongBar
from panelzone.model.parts.materials import STEEL_MODULUS, Steel
from panelzone.model.parts.sections import Section, Wall
from panelzone.model.parts.stretches import GradedPart
from panelzone.model.text import text
from panelzone.model.unknown import CannotCheck, Unknown, known
from panelzone.model.working import Working
from panelzone.reuse import hashed, plain, reused
from panelzone.rules.declaration import Context
from panelzone.rules.hoops.spirals import spiral_findings
from panelzone.rules.strength.columns.axial_share import concrete_area, mean_modulus

if TYPE_CHECKING:
    from panelzone.rules.development.shares import Development

_STEEL_OF = {"column": text("The column's steel"), "beam": text("The beam's steel")}


@plain
class SteelPart(NamedTuple):
    section: Section
    grade: Steel
    parts: tuple[GradedPart, ...] = ()  # of a beam, where it is more than this section in this grade

    @property
    def f_y(self) -> float:
        return self.grade.fy(self.section.thickness)

    def moment(self, axis: int) -> float:
        return modulus_and_moment(self.section, self.grade, self.parts, axis, self.section.thickness)[1]


def modulus_and_moment(
    section: Section, grade: Steel, parts: Sequence[GradedPart], axis: int, thickness: float
) -> tuple[float, float]:
    """Z and Mns. Parts, if there are any, stand for the section, each at its own Fy."""
    if parts:
        return _of_parts(parts, axis)
    return section.plastic_moduli[axis], steel_moment(z=section.plastic_moduli[axis], f_ys=grade.fy(thickness))


@reused
def _of_parts(parts: Sequence[GradedPart], axis: int) -> tuple[float, float]:
    graded = [(edges_of(part.section.outline), part.fy) for part in parts]
    return plastic_moment([(edges, 1.0) for edges, _ in graded], axis), plastic_moment(graded, axis)


@plain
class ColumnSection(NamedTuple):
    kind: str
    steel: SteelPart | None
    rc: RcSection | None
    a_c: float = 0.0
    e_c: float = 0.0  # needed only beside steel
    spiral: bool = False

    def steel_share(self, *, tension: bool) -> float:
        """Pus/Pu. In tension the concrete is ignored, so the steel shares with the bars alone."""
        if not (self.steel and self.rc):
            return 1.0 if self.steel else 0.0
        a_s = self.steel.section.area
        if tension:
            return a_s / (a_s + self.rc.bar_area)
        return steel_axial_share(e_s=STEEL_MODULUS, a_s=a_s, e_c=self.e_c, a_c=self.a_c)


def pieces_at_joint(segment: Segment, face: float) -> list[Segment]:
    """Those in which the column could hinge: within its depth of the joint's face, which is at this height."""
    depth = max(segment.outer_section.size)
    return [
        segment.made_of(piece.stretch) if piece.extent else piece
        for piece in segment.within(face - depth, face + depth)
    ]


def sections_at_joint(segment: Segment, face: float, context: Context) -> list[ColumnSection]:
    return _sections_at_joint(segment, face, context.without_forces)


@reused
def _sections_at_joint(segment: Segment, face: float, context: Context) -> list[ColumnSection]:
    return list({one: None for piece in pieces_at_joint(segment, face) for one in column_sections(piece, context)})


def column_sections(segment: Segment, context: Context) -> dict[ColumnSection, float]:
    """Each different section of one piece, and a height at which it is found."""
    return {with_modulus(one, segment, context): z for one, z in sections_without_modulus(segment).items()}


def with_modulus(section: ColumnSection, piece: Segment, context: Context) -> ColumnSection:
    if piece.steel_area and piece.concrete_section and piece.kind != "steel":
        return _with_modulus(section, piece.without_cage, context.without_forces)
    return section


@reused
def _with_modulus(section: ColumnSection, piece: Segment, context: Context) -> ColumnSection:
    return section._replace(e_c=mean_modulus(piece, context, Working()))


@reused
def sections_without_modulus(segment: Segment) -> dict[ColumnSection, float]:
    """These are the same in every edition."""
    if segment.doubt:
        known(segment.doubt)
    layouts = known(segment.cage).layouts if segment.kind in CAGED else {}
    heights = {first: (found.bottom + found.top) / 2 for found, first in layouts.items()}
    weak = _weak_places(segment) if layouts else []
    sections: dict[ColumnSection, float] = {}
    for z in [*heights.values(), *weak] or [segment.middle]:
        section = _section_at(segment, z)  # layouts may differ only in their auxiliary bars
        sections[section] = max(z, sections.get(section, z))
    return sections


def steel_part(section: Section | None, grade: Steel | Unknown | None, role: str) -> SteelPart:
    if section is None or grade is None:
        raise CannotCheck(
            text("{steel} was not found at the joint.", steel=_STEEL_OF[role]),
            text("Model that steel up to the joint."),
        )
    if section.shape == "other":
        raise CannotCheck(
            text(
                "{steel} is not an H, a cross-H, a T, a box or a tube, so its strength was not worked out.",
                steel=_STEEL_OF[role],
            ),
            text("Check it by hand, or model it as one of these shapes."),
        )
    return SteelPart(section, known(grade))


def bare_section(segment: Segment) -> ColumnSection:
    """The steel alone, which can be judged even where the cage or the concrete is unknown."""
    if segment.doubt:
        known(segment.doubt)
    steel = None if segment.kind == "rc" else steel_part(segment.steel_section, segment.steel, "column")
    return ColumnSection(segment.kind, steel, None)


@reused
def _short_bars(segment: Segment) -> list[Development]:
    """The main bars that surely lack strength somewhere, at a lap or at the foot."""
    from panelzone.rules.development.shares import developments  # laps rest on hoops, whose limits rest on strength

    bars = developments(segment, None) if segment.role == "column" and segment.kind in CAGED else ()
    return [one for one in bars if any(one.share(z, sure=False) < 1 for z in _dips(one, segment))]


def _dips(bar: Development, segment: Segment) -> list[float]:
    laps = ((one.start + one.end) / 2 for one in bar.line.splices)
    return [z for z in (0.0, *laps) if segment.span[0] <= z <= segment.span[1]]


def _weak_places(segment: Segment) -> list[float]:
    return sorted({z for one in _short_bars(segment) for z in _dips(one, segment) if one.share(z, sure=False) < 1})


def _share(bar: LongBar, short: Mapping[int, float]) -> float:
    return max(round(min(short.get(position, 1.0) for position in bar.bars), 2), 0.01) if short else 1.0


def _section_at(segment: Segment, z: float) -> ColumnSection:
    steel, gross = bare_section(segment).steel, segment.concrete_section
    if segment.kind == "steel" or gross is None:
        return ColumnSection(segment.kind, steel, None)
    if gross.shape not in ("rectangle", "circle"):
        raise CannotCheck(
            text("The column's concrete is neither rectangular nor round, so its strength was not worked out."),
            text("Check it by hand."),
        )
    concrete, (x, y) = known(segment.concrete), gross.centre
    short = {
        position: share
        for one in _short_bars(segment)
        if (share := one.share(z, sure=False)) < 1
        for position in one.line.bars
    }
    bars = sorted(
        Bar(
            round(bar.x - x, 1),
            round(bar.y - y, 1),
            bar.area,
            _share(bar, short) * min(known(bar.grade).fy, GREATEST_BAR_STRESS),
        )
        for bar in segment.main_bars_at(z)
    )
    rc = RcSection(_outline(gross), concrete.fc, hashed(tuple(bars)), STEEL_MODULUS if steel else BAR_MODULUS)
    if steel and segment.kind != "filled-tube":
        rc = _without_steel(rc, steel.section, gross.centre, is_filled=segment.kind != "src")
        rc = rc._replace(fill_f_c=known(segment.fill).fc) if segment.fill else rc
    return ColumnSection(segment.kind, steel, rc, concrete_area(segment, z), spiral=_has_spiral(segment))


def _without_steel(rc: RcSection, steel: Section, origin: tuple[float, float], *, is_filled: bool) -> RcSection:
    def placed(centre: tuple[float, float]) -> tuple[float, float]:
        return round(centre[0] - origin[0], 1), round(centre[1] - origin[1], 1)

    def size(wall: Wall) -> tuple[float, float]:
        return (wall.length, wall.thickness) if wall.along == "x" else (wall.thickness, wall.length)

    if not steel.is_hollow:
        return rc._replace(steel=tuple(sorted(Outline(False, size(wall), placed(wall.centre)) for wall in steel.walls)))
    tube = Outline(steel.shape == "tube", steel.size, placed(steel.centre))
    if not is_filled:
        return rc._replace(void=tube)
    return rc._replace(steel=(tube,), fill=bore(steel, steel.thickness)._replace(centre=tube.centre))


def bore(tube: Section, thickness: float) -> Outline:
    return Outline(tube.shape == "tube", (tube.size[0] - 2 * thickness, tube.size[1] - 2 * thickness))


def _outline(section: Section) -> Outline:
    """Shrunk to the true area where chamfers or notches take some away."""
    whole = Outline(section.shape == "circle", section.size)
    scale = math.sqrt(min(section.area / whole.area, 1.0))
    return Outline(whole.is_round, (round(section.size[0] * scale, 2), round(section.size[1] * scale, 2)))


def _has_spiral(segment: Segment) -> bool:
    layers = known(segment.cage).layers if segment.kind in CAGED else ()
    if len(layers) < 2 or not all(layer.pattern.of_role("spiral") for layer in layers):
        return False
    return segment.outer_section.shape == "circle" and all(one.status == "pass" for one in spiral_findings(segment))
