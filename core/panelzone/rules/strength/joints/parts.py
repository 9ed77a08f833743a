"""The dimensions and materials that the joint strength formulas take from a joint."""

from __future__ import annotations

import math
from typing import NamedTuple

from panelzone.codes.src_2011.joint_shear import CONFINING_SHARE, root_fc
from panelzone.geometry.tolerances import LENGTH_TOLERANCE
from panelzone.model.joints import BeamEnd, JointDirection, at_one_height
from panelzone.model.parts.materials import KGF_PER_CM2, Concrete, Steel
from panelzone.model.parts.sections import Direction, Section, across
from panelzone.model.parts.stretches import grade_of
from panelzone.model.text import amount, text
from panelzone.model.unknown import CannotCheck, known
from panelzone.model.working import Working
from panelzone.reuse import reused
from panelzone.rules.strength.columns.column_section import modulus_and_moment

BY_HAND = text("Have the structural engineer check this joint by hand.")
_ROOT_FC = text("√(fc × {unit})", unit=amount(KGF_PER_CM2, "MPa", decimals=7))
LIGHTEST_NORMAL_CONCRETE = 2160.0  # kgf/m³


class Block(NamedTuple):
    """A column's section as a rectangle."""

    h: float  # along the shear
    b: float


class SteelBeam(NamedTuple):
    """The sizes are those of its own section. Z, Mns and the outer flanges take in what is welded on."""

    d: float
    bf: float
    tw: float  # both sides of a box
    tf: float
    z: float
    steel: Steel  # of its flanges
    web_steel: Steel
    mns: float
    overall: float  # db, over its outer flanges
    outer_flange: float  # their mean thickness

    @property
    def dj(self) -> float:
        return self.overall - self.outer_flange

    @property
    def dw(self) -> float:
        return self.d - 2 * self.tf


def block_of(section: Section | None, along: Direction) -> Block:
    """A round column is the square of equal area."""
    if section is None or section.shape not in ("rectangle", "circle", "box", "tube"):
        raise CannotCheck(
            text("The column is neither rectangular nor round, so its joint area is not defined."), BY_HAND
        )
    if section.shape in ("circle", "tube"):
        side = section.size[0] * math.sqrt(math.pi) / 2
        return Block(side, side)
    return Block(section.extent(along), section.extent(across(along)))


@reused
def steel_beam(end: BeamEnd, shapes: tuple[str, ...] = ("H", "box")) -> SteelBeam:
    section = end.steel_section
    if section is None or end.steel is None:
        raise CannotCheck(
            text("A beam's steel section could not be read at the column face."), text("Model it up to the column.")
        )
    flanges = [wall.thickness for wall in section.walls if wall.along == "x" and wall.role != "web"]
    webs = [wall.thickness for wall in section.walls if wall.along == "y" and wall.role != "flange"]
    if section.shape not in shapes or len(flanges) != 2:
        reason = (
            text("A beam's steel is not an upright H or box section.")
            if "box" in shapes
            else text("A beam's steel is not an upright H section.")
        )
        raise CannotCheck(reason, BY_HAND)
    if "box" not in shapes and (end.roll or len(end.flanges) > 2):
        raise CannotCheck(text("A beam's steel is not an upright H section."), BY_HAND)
    if "box" not in shapes and max(flanges) - min(flanges) > 0.5:
        raise CannotCheck(
            text("A beam's two flanges differ in thickness, which the joint formulas leave out."), BY_HAND
        )
    steel, parts, lowest, highest = (
        known(end.steel),
        () if end.roll else end.steel_parts,
        end.flanges[0],
        end.flanges[-1],
    )
    by_wall = {wall.along: grade_of(wall, steel, parts) for wall in section.walls}
    z, mns = modulus_and_moment(section, steel, end.steel_parts, 1, max(flanges))
    outer = (lowest.thickness + highest.thickness) / 2
    bf, d = section.size
    overall = round(highest.z - lowest.z + outer, 2)
    return SteelBeam(d, bf, sum(webs), max(flanges), z, by_wall["x"], by_wall["y"], mns, overall, outer)


def _concretes(direction: JointDirection) -> list[Concrete]:
    column = direction.joint.below
    return [known(concrete) for concrete in (column.concrete, column.fill) if concrete]


def is_lightweight(direction: JointDirection) -> bool:
    weights = (concrete.unit_weight for concrete in _concretes(direction))
    return any(weight is not None and weight < LIGHTEST_NORMAL_CONCRETE for weight in weights)


def concrete_strength(direction: JointDirection, working: Working) -> float:
    """fc of the column below. Also records vc, the codes' √fc."""
    concrete = min(_concretes(direction), key=lambda concrete: concrete.fc)
    if direction.kind != "rc" and is_lightweight(direction):
        raise CannotCheck(
            text("The clause covers normal-weight concrete only, and this concrete is lightweight."), BY_HAND
        )
    working.given("fc", concrete.fc, "MPa", concrete.source)
    working.step("vc", _ROOT_FC, root_fc(f_c=concrete.fc), "MPa", text("the root is taken in kgf/cm²"))
    return concrete.fc


def confined_faces(ends: tuple[BeamEnd, ...], face: float) -> int:
    """How many of two opposite faces, each this wide, have a beam over three quarters of their width."""

    def covered(end: BeamEnd) -> float:
        return min(end.offset + end.width / 2, face / 2) - max(end.offset - end.width / 2, -face / 2)

    wide = [end for end in ends if covered(end) >= CONFINING_SHARE * face - LENGTH_TOLERANCE]
    return max((len({end.sense for end in level}) for level in at_one_height(wide)), default=0)


def cross_ends(direction: JointDirection) -> tuple[BeamEnd, ...]:
    """The beams on the other two faces, but for those that lie wholly above or below one of this direction's."""
    others = direction.joint.ends_along(across(direction.direction))
    return tuple(one for one in others if all(one.bottom < own.top and own.bottom < one.top for own in direction.ends))


def has_moment_beams_in_rcs(direction: JointDirection) -> bool:
    return direction.kind == "rcs" and bool(direction.moment_ends)


def larger_sizes(size: float) -> range:
    """Column sizes to try in a fix, in steps of 50 mm."""
    return range(50 * (int(size + LENGTH_TOLERANCE) // 50 + 1), int(3 * size), 50)
