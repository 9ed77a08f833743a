"""The shear strength of a reinforced concrete joint (RC 18.5.4)."""

from __future__ import annotations

import math

from panelzone.codes.rc_2023 import joint_shear as rc
from panelzone.model.joints import JointDirection
from panelzone.model.text import amount, joined, text
from panelzone.model.unknown import CannotCheck
from panelzone.model.working import Working
from panelzone.rules.strength.joints.demand import is_ordinary
from panelzone.rules.strength.joints.judging import Strength
from panelzone.rules.strength.joints.parts import (
    Block,
    block_of,
    concrete_strength,
    is_lightweight,
    larger_sizes,
)
from panelzone.rules.strength.joints.restraints import UNREAD, restraints
from panelzone.rules.strength.joints.web import Fix

_RESTRAINTS = {
    "column_continuous": text("column continuous"),
    "beam_continuous": text("beam continuous"),
    "confined": text("confined"),
}


def rc_strength(direction: JointDirection, working: Working) -> Strength:
    if any(end.beam.kind == "steel" for end in direction.moment_ends):
        raise CannotCheck(
            text("A steel beam stops at the face of this RC column, and no clause covers such a joint."),
            text("Model the beam through the column, or set it as pinned."),
        )
    section = direction.joint.below.outer_section
    block = block_of(section, direction.direction)
    f_c = concrete_strength(direction, working)
    factor = working.given(
        "λ", rc.LIGHTWEIGHT if is_lightweight(direction) else 1.0, "", text("0.75 if set as lightweight")
    )

    phi = rc.PHI_ORDINARY if is_ordinary(direction) else rc.PHI

    def nominal(trial: Block, if_unread: bool = False) -> float:
        c = rc.strength_factor(**restraints(direction, trial, if_unread=if_unread))
        return rc.nominal_shear(c=c, f_c=f_c, a_j=trial.h * _width(direction, trial), lightweight_factor=factor)

    def fix(v_u: float) -> Fix | None:
        is_round = section.shape == "circle"
        present = section.extent(direction.direction)
        for size in larger_sizes(present):
            side = size * math.sqrt(math.pi) / 2
            if phi * nominal(Block(side, side) if is_round else Block(size, block.b)) >= v_u:
                old, new = amount(present, "mm", bare=True), amount(size, "mm")
                change = (
                    text("Enlarge the column's diameter from {old} to {new}, or use fewer beam bars.", old=old, new=new)
                    if is_round
                    else text(
                        "Enlarge the column's depth along the beam from {old} to {new}, or use fewer beam bars.",
                        old=old,
                        new=new,
                    )
                )
                return Fix(change, {"column_depth": size})
        return None

    met = restraints(direction, block, if_unread=False)
    names = joined(", ", (_RESTRAINTS[name] for name, holds in met.items() if holds))
    working.given("C", rc.strength_factor(**met), "", names or text("neither continuous nor confined"))
    working.given("h", block.h, "mm", text("column, along the shear"))
    working.given("bj", _width(direction, block), "mm", text("the beam and up to h/4 either side, within the column"))
    working.step("Aj", "h × bj", block.h * _width(direction, block), "mm²", "RC 15.4.2.4")
    v_n = working.step("Vn", "C × λ × vc × Aj", nominal(block), "kN", text("RC table 18.5.4.3"))
    design, utmost = working.step("φVn", f"{phi} × Vn", phi * v_n, "kN", "RC 21.2"), phi * nominal(block, True)
    return Strength(design, fix, UNREAD if utmost > design else None, utmost)


def _width(direction: JointDirection, block: Block) -> float:
    return min(
        rc.effective_width(b_w=end.width, h=block.h, column_width=block.b, offset=end.offset)
        for end in direction.moment_ends
    )
