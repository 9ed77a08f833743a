"""Nominal moments of the columns and beams at a joint, under sway each way along one direction."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from panelzone.codes.rc_2023.interaction import Curve, nominal_curves
from panelzone.codes.rc_2023.section import BAR_MODULUS, Bar, Outline, RcSection
from panelzone.codes.src_2011.bending import steel_moment_left
from panelzone.codes.src_2011.joint_shear import BAR_OVERSTRENGTH
from panelzone.model.joints import BeamBar, BeamEnd, JointDirection
from panelzone.model.members import Segment
from panelzone.model.parts.materials import STEEL_MODULUS
from panelzone.model.parts.sections import axis
from panelzone.model.results import Mark
from panelzone.model.text import text
from panelzone.model.unknown import CannotCheck, Unknown, known
from panelzone.reuse import hashed, reused
from panelzone.rules.strength.columns.column_section import ColumnSection, SteelPart, steel_part
from panelzone.rules.strength.strong_column.slab_bars import Slab

SWAYS = (1, -1)
UNANCHORED = Unknown(
    text(
        "The result depends on beam bars that end straight inside the joint: they are not anchored, yet may "
        "add strength."
    ),
    text("Hook those bars or carry them through the joint, or stop them short of the column."),
)

_ALIGNED = math.cos(math.radians(5))
_LEAST_SKEW = math.radians(1)
_IN_TENSION, _IN_COMPRESSION = np.linspace(1, 0, 200, endpoint=False), np.linspace(0, 1, 800)


class Column(NamedTuple):
    name: str  # below or above
    segment: Segment
    axis: int  # its own axis that lies along the sway
    sign: int  # the side of that axis which sway towards the positive direction compresses, at the joint
    face: float = 0.0  # where it meets the joint

    @property
    def title(self) -> str:
        return text("column below") if self.name == "below" else text("column above")

    def side(self, sway: int) -> int:
        """An index into a pair of curves."""
        return 0 if self.sign * sway > 0 else 1


class Beam(NamedTuple):
    end: BeamEnd
    along: bool  # else it belongs to the other direction, and is skewed enough to act in this one
    slab: Slab | None = None

    @property
    def component(self) -> float:
        return abs(math.cos(self.end.skew) if self.along else math.sin(self.end.skew))


def columns_at(subject: JointDirection) -> list[Column]:
    joint, along = subject.joint, axis(subject.direction)
    columns = [Column("below", joint.below, along, -1, joint.column_face)]
    if joint.above:
        cosines = joint.above_axes[along]
        own = int(abs(cosines[1]) > abs(cosines[0]))
        if abs(cosines[own]) < _ALIGNED and not _is_round(joint.above):
            raise CannotCheck(
                text(
                    "The column above is turned against the one below, so it does not bend about one of its own axes."
                ),
                text("Check this joint by hand."),
            )
        columns.append(Column("above", joint.above, own, 1 if cosines[own] > 0 else -1))
    return columns


def beams_at(subject: JointDirection) -> list[Beam]:
    beams = [Beam(end, True) for end in subject.moment_ends]
    for direction, end in subject.joint.ends:
        if direction != subject.direction and abs(end.skew) > _LEAST_SKEW and not end.is_pinned:
            beams.append(Beam(end, False))
    for beam in beams:
        if beam.end.beam.doubt:
            known(beam.end.beam.doubt)
    return beams


def beam_steel(beam: Beam) -> SteelPart | None:
    end = beam.end
    if end.beam.kind == "rc":
        return None
    return steel_part(end.steel_section, end.steel, "beam")._replace(parts=end.steel_parts)


def beam_steel_moment(beam: Beam) -> float:
    steel = beam_steel(beam)
    return steel.moment(1) * beam.component if steel else 0.0


@reused
def beam_rc_moment(beam: Beam, sway: int, *, anchored_only: bool = False, hinged: bool = False) -> float:
    """Mnrc, or Mprc if it has `hinged`. Sway towards a beam's side of the column bends it sagging there."""
    end = beam.end
    if end.beam.kind == "steel":
        return 0.0
    bars = known(end.bars)
    if not bars:
        raise CannotCheck(text("A concrete beam has no bars at the column face."), text("Model the beam's bars."))
    section = _beam_section(end, [bar for bar in bars if not (anchored_only and bar.ending == "straight")])
    sagging, hogging = rc_moments(probable(section) if hinged else section, 1)
    if beam.slab:
        # The slab's concrete helps in sagging, and its bars in hogging.
        width, depth = section.outline.size
        added = [Bar(0.0, round(height - depth / 2, 1), area, f_y) for height, area, f_y in beam.slab.bars]
        sagging = rc_moments(section._replace(outline=Outline(False, (width + beam.slab.width, depth))), 1)[0]
        hogging = rc_moments(section._replace(bars=hashed(tuple(sorted([*section.bars, *added])))), 1)[1]
    moment = (sagging if end.sense == sway else hogging) if beam.along else max(sagging, hogging)
    return moment * beam.component


@reused
def beam_moments(beams: Sequence[Beam], anchored_only: bool) -> list[list[float]]:
    """Mn of each beam, under each sway."""
    steel = [beam_steel_moment(beam) for beam in beams]
    return [
        [own + beam_rc_moment(beam, sway, anchored_only=anchored_only) for own, beam in zip(steel, beams)]
        for sway in SWAYS
    ]


@reused
def probable(section: RcSection) -> RcSection:
    """With its bars at 1.25 Fyr, as they are in a hinge (SRC 9.5.2, RC 18.3.5)."""
    return section._replace(
        bars=hashed(tuple([Bar(x, y, area, BAR_OVERSTRENGTH * f_y) for x, y, area, f_y in section.bars]))
    )


@reused
def rc_moments(section: RcSection, along: int) -> tuple[float, float]:
    """Mn without axial force, with the positive and then the negative side in compression."""
    if not section.bars:
        return 0.0, 0.0
    positive, negative = _rc_curves(_facing_x(section, along))
    return float(positive.moment_at(0.0)), float(negative.moment_at(0.0))


@reused
def column_curves(section: ColumnSection, along: int) -> tuple[Curve, Curve]:
    """Mc against the column's whole axial force, each part at its share of it."""
    rc, steel = section.rc and _facing_x(section.rc, along), section.steel
    if steel is None:
        return _rc_curves(rc)
    shares = section.steel_share(tension=True), section.steel_share(tension=False)
    return _with_steel(rc, steel.section.area * steel.f_y, steel.moment(along), *shares)


@reused
def _facing_x(section: RcSection, along: int) -> RcSection:
    """So that a section that is the same both ways is worked out once."""
    return section.transposed() if along else section


@reused
def _rc_curves(section: RcSection | None) -> tuple[Curve, Curve]:
    nothing = Curve(np.zeros(1), np.zeros(1))
    return nominal_curves(section, axis=0) if section else (nothing, nothing)


@reused
def _with_steel(
    rc: RcSection | None, squash: float, m_ns: float, in_tension: float, in_compression: float
) -> tuple[Curve, Curve]:
    """The last two are the steel's shares of the axial force."""
    curves = _rc_curves(rc)
    least, greatest = curves[0].p[0], curves[0].p[-1]
    tension, compression = (least - squash) * _IN_TENSION, (greatest + squash) * _IN_COMPRESSION
    p, p_s = (
        np.concatenate([tension, compression]),
        np.concatenate([in_tension * tension, in_compression * compression]),
    )
    # Once a part is used up, the other takes the rest.
    p_rc = (p - p_s.clip(-squash, squash)).clip(least, greatest)
    steel = m_ns * steel_moment_left(p=abs(p - p_rc) / squash)
    return Curve(p, steel + curves[0].moment_at(p_rc)), Curve(p, steel + curves[1].moment_at(p_rc))


def face_marks(subject: JointDirection, labels: Sequence[str]) -> tuple[Mark, ...]:
    """A labelled box on each column where it meets the joint, the one below first."""
    x, y = (extent / 2 for extent in subject.joint.below.outer_section.size)
    stretches = ((-300.0, 0.0), (subject.joint.depth, subject.joint.depth + 300.0))
    return tuple(Mark("box", ((-x, -y, low), (x, y, high)), label) for (low, high), label in zip(stretches, labels))


def _is_round(segment: Segment) -> bool:
    sections = (segment.outer_section, segment.steel_section if segment.steel_area else None)
    return all(section.shape in ("circle", "tube") for section in sections if section)


def _beam_section(end: BeamEnd, bars: Sequence[BeamBar]) -> RcSection:
    gross = end.beam.concrete_section
    if gross is None or gross.shape != "rectangle":
        raise CannotCheck(
            text("A beam's concrete is not rectangular, so its moment was not worked out."),
            text("Model the beam as a rectangle, with the slab apart, or check this joint by hand."),
        )
    middle = (end.top + end.bottom) / 2
    return RcSection(
        Outline(False, (round(end.width, 1), round(end.top - end.bottom, 1))),
        known(end.beam.concrete).fc,
        hashed(tuple(sorted(Bar(0.0, round(bar.z - middle, 1), bar.area, known(bar.grade).fy) for bar in bars))),
        BAR_MODULUS if end.beam.kind == "rc" else STEEL_MODULUS,
    )
