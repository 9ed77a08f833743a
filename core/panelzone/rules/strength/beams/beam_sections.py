"""A beam's bars and its strength in bending, place by place."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from panelzone.codes.rc_2023.interaction import PHI_TENSION, PHI_TIED, strength_reduction
from panelzone.codes.rc_2023.member_strength import least_tension_bars, tension_controlled_strain
from panelzone.codes.rc_2023.section import BAR_MODULUS, GREATEST_BAR_STRESS, Bar, Outline, RcSection, section_forces
from panelzone.codes.src_2011.bending import PHI_STEEL_BENDING
from panelzone.geometry.boxes import overlap
from panelzone.model.framed import Framed
from panelzone.model.members import Segment
from panelzone.model.parts.cage import BarLine
from panelzone.model.parts.materials import STEEL_MODULUS, bar_area
from panelzone.model.parts.stretches import Bay, Fitting, GradedPart, Span
from panelzone.model.results import Mark
from panelzone.model.text import text
from panelzone.model.unknown import CannotCheck, known
from panelzone.model.working import Working
from panelzone.reuse import reused
from panelzone.rules.beams import measures
from panelzone.rules.development.shares import AT_SUPPORT, developments
from panelzone.rules.strength.beams.buckling import Buckling
from panelzone.rules.strength.columns.column_section import modulus_and_moment, steel_part

SENSES = (0, 1)  # sagging and hogging


class RcMoment(NamedTuple):
    """In one sense."""

    m_n: float = 0.0
    phi: float = PHI_TENSION
    a_s: float = 0.0
    d: float = 0.0
    a_min: float = 0.0  # zero beside steel, where it is not asked for
    strain: float = 0.0  # εt, likewise
    least_strain: float = 0.0


class Flexure(NamedTuple):
    """One section's strength in one sense."""

    z: float
    m_ns: float
    rc: RcMoment | None
    buckling: Buckling | None = None

    @property
    def design(self) -> float:
        # With less than As,min, the bars must be a third more than is needed (RC 9.6.1.3).
        rc = self.rc.phi * self.rc.m_n * (0.75 if self.rc.a_s < self.rc.a_min else 1.0) if self.rc else 0.0
        return PHI_STEEL_BENDING * self.m_ns * (self.buckling.share if self.buckling else 1.0) + rc


def is_judged(subject: Framed) -> bool:
    beam = subject.segment
    if beam.role != "beam" or not beam.bays:
        return False
    is_fixed = subject.meets_concrete and not beam.options.pinned
    return is_fixed or any(piece.kind != "steel" for piece in beam.pieces)


def own_span(beam: Segment, bay: Bay) -> Span:
    """The part of the bay that this member spans."""
    return max(bay.start, 0.0), min(bay.end, beam.clear)


def own_bays(beam: Segment) -> list[Bay]:
    return [bay for bay in beam.bays if overlap((bay.start, bay.end), (0.0, beam.clear)) > 1]


def main_lines(beam: Segment, bay: Bay) -> list[BarLine]:
    if all(piece.kind == "steel" for piece in beam.pieces):
        return []
    lines = [line for line in known(beam.cage).lines if line.row != "side"]
    lines = [line for line in lines if overlap((line.start, line.end), own_span(beam, bay)) > AT_SUPPORT]
    if not lines:
        raise CannotCheck(
            beam.no_main_bars, text("Model the beam's main bars, or add the file that holds them.").asks("rebar")
        )
    return lines


def counted(beam: Segment, bay: Bay, z: float, *, sure: bool) -> list[tuple[BarLine, float]]:
    """The bars at a place, each with the share of its strength that it surely has there, or that it may have."""
    found = developments(beam, bay) if main_lines(beam, bay) else ()
    return [(one.line, share) for one in found if (share := round(one.share(z, sure=sure), 3))]


def rc_section(piece: Segment, lines: Sequence[tuple[BarLine, float]], *, capped: bool = True) -> RcSection:
    """Each bar yields at its share of fy."""
    box = measures.web(piece)
    cap, middle = GREATEST_BAR_STRESS if capped else np.inf, (box.top + box.bottom) / 2
    bars = (
        Bar(0.0, round(one.y - middle, 1), bar_area(one.diameter), share * min(known(one.grade).fy, cap))
        for one, share in lines
    )
    outline = Outline(False, (round(box.width, 1), round(box.depth, 1)))
    modulus = BAR_MODULUS if piece.kind == "rc" else STEEL_MODULUS
    return RcSection(outline, known(piece.concrete).fc, tuple(sorted(bars)), modulus)


@reused
def rc_bending(section: RcSection, is_alone: bool, f_y: float = 0.0) -> tuple[RcMoment, ...]:
    """Sagging and hogging. `is_alone` is for an RC beam, whose φ follows the strain in its bars (RC 21.2.2).

    `f_y` is the bars' full strength, where the section has only a share of it.
    """
    if not section.bars:
        return RcMoment(), RcMoment()
    forces = section_forces(section, towards=np.array([[0.0, 1.0], [0.0, -1.0]]), steps=256)
    (b, h), f_y, found = section.outline.size, max(f_y, *(bar.f_y for bar in section.bars)), []
    for sense, sign in zip(SENSES, (1, -1)):
        p = np.maximum.accumulate(forces.p[sense])
        m_n = max(sign * float(np.interp(0.0, p, forces.m_y[sense])), 0.0)
        pulled = [bar for bar in section.bars if sign * bar.y < 0]
        a_s = sum(bar.area for bar in pulled)
        d = h / 2 - sign * sum(bar.area * bar.y for bar in pulled) / a_s if pulled else 0.0
        moment = RcMoment(m_n, PHI_TENSION, a_s, d)
        if is_alone:
            strain = np.interp([0.0], p, forces.tension_strain[sense])
            phi = float(strength_reduction(strain=strain, yield_strain=f_y / section.e_s, phi_compression=PHI_TIED)[0])
            a_min = least_tension_bars(f_c=section.f_c, f_y=f_y, b=b, d=d or h)
            least_strain = tension_controlled_strain(f_y=f_y, e_s=section.e_s)
            moment = RcMoment(m_n, phi, a_s, d, a_min, float(strain[0]), least_strain)
        found.append(moment)
    return tuple(found)


def steel_bending(piece: Segment, plates: Sequence[Fitting] = ()) -> tuple[float, float]:
    """Z and Mns, with these plates welded on."""
    if piece.kind == "rc":
        return 0.0, 0.0
    section, steel, _ = steel_part(piece.steel_section, piece.steel, "beam")
    parts = piece.steel_parts
    if plates:
        added = (GradedPart(one.section, known(one.steel), one.thickness) for one in plates if one.section)
        parts = (*(parts or [GradedPart(section, steel, section.thickness)]), *added)
    return modulus_and_moment(section, steel, parts, 1, section.thickness)


def flexure(
    piece: Segment, lines: Sequence[tuple[BarLine, float]], plates: Sequence[Fitting] = ()
) -> tuple[Flexure, ...]:
    """Sagging and hogging."""
    steel = steel_bending(piece, plates)
    if piece.kind == "steel":
        return (Flexure(*steel, None),) * 2
    f_y = min(max((known(line.grade).fy for line, _ in lines), default=0.0), GREATEST_BAR_STRESS)
    return tuple(Flexure(*steel, one) for one in rc_bending(rc_section(piece, lines), piece.kind == "rc", f_y))


def between(first: Flexure, last: Flexure, share: float) -> Flexure:
    """Part of the way along a length in which only the bars' shares change. The chord errs on the safe side."""
    if not (first.rc and last.rc) or first == last:
        return first
    m_n = first.rc.m_n + share * (last.rc.m_n - first.rc.m_n)
    phi = first.rc.phi + share * (last.rc.phi - first.rc.phi)
    return first._replace(rc=max(first.rc, last.rc)._replace(m_n=m_n, phi=phi))


def length_mark(beam: Segment, span: Span, label: str) -> Mark:
    x, y = (extent / 2 for extent in beam.outer_section.size)
    return Mark("box", ((-x, -y, span[0]), (x, y, span[1])), label)


def note_strength(section: Flexure, working: Working) -> None:
    terms, part = [], section.rc
    if section.m_ns:
        working.given("Z", section.z, "mm³")
        working.given("Fys", section.m_ns / section.z, "MPa")
        working.step("Mns", "Z × Fys", section.m_ns, "kN·m", "SRC 5.4.1")
        terms.append("0.9 × Mns")
    if lost := section.buckling:
        working.given("Lb", lost.l_b, "mm", lost.source)
        working.given("Cb", lost.c_b, "", text("Steel {clause}", clause="7.2.2"))
        working.given("Mn_over_Mp", lost.share, "", text("Steel {clause}", clause="7.2"))
        terms[-1] += " × Mn_over_Mp"
    if part:
        working.given("Ar", part.a_s, "mm²", text("the tension bars that count"))
        working.given("d", part.d, "mm")
        working.given("Mnrc", part.m_n, "kN·m", "RC 22.2")
        working.given("phi", part.phi, "", "SRC 5.4.1" if section.m_ns else "RC 21.2.2")
        terms.append("phi × Mnrc")
        if part.a_s < part.a_min:
            working.given("Ar_min", part.a_min, "mm²", "RC 9.6.1.2, 9.6.1.3")
            terms[-1] += " × 3 / 4"
    working.step("phi_Mn", " + ".join(terms), section.design, "kN·m")
