"""From a joint's demand and strength to a finding."""

from __future__ import annotations

from dataclasses import replace
from typing import Any, Callable, NamedTuple

from panelzone.model.joints import JointDirection, Point
from panelzone.model.results import Finding, Mark
from panelzone.model.text import amount, in_unit, sentences, text
from panelzone.model.unknown import Unknown
from panelzone.model.working import Working
from panelzone.rules.strength.joints.demand import unused_column_shear
from panelzone.rules.strength.joints.web import Fix
from panelzone.rules.verdicts import at_most, exceeds
from panelzone.rules.views import joint_elevation

LIGHTER_BEAMS = Fix(text("Use lighter beams: no plate or column of a practical size is enough."), {})


class Strength(NamedTuple):
    design: float  # φVn, counting only what could be read
    fix: Callable[[float], Fix | None]  # the change that would carry a given Vu
    unknown: Unknown | None = None  # why something was left out
    utmost: float = 0.0  # the most that φVn could be with it


def kilonewtons(force: float) -> str:
    return amount(in_unit(force, "kN"), "kN")


def point(direction: JointDirection, along: float, aside: float, z: float) -> Point:
    return (along, aside, z) if direction.direction == "x" else (aside, along, z)


def panel_mark(direction: JointDirection, label: str) -> Mark:
    ends = direction.moment_ends
    half = direction.joint.below.outer_section.extent(direction.direction) / 2
    low = point(direction, -half, min(end.offset - end.width / 2 for end in ends), min(end.bottom for end in ends))
    high = point(direction, half, max(end.offset + end.width / 2 for end in ends), max(end.top for end in ends))
    return Mark("box", (low, high), label)


def unchecked(finding: Finding, reason: str, remedy: str) -> Finding:
    """The finding with its working kept and its verdict withdrawn."""
    return replace(finding, status="unchecked", message=reason, fix=remedy, fix_values={}, ratio=None, marks=())


def judge(
    direction: JointDirection, v_u: float, strength: Strength, working: Working, remarks: str = "", **fields: Any
) -> Finding:
    fails = exceeds(v_u, strength.design)
    demand, limit = kilonewtons(v_u), kilonewtons(strength.design)
    verdict = (
        text("The joint shear of {demand} exceeds the design strength of {limit}.", demand=demand, limit=limit)
        if fails
        else text("The joint shear of {demand} is within the design strength of {limit}.", demand=demand, limit=limit)
    )
    message = sentences(verdict, remarks, unused_column_shear(direction))
    if fails:
        fix = strength.fix(v_u) or LIGHTER_BEAMS
        fields.update(fix=fix.change, fix_values=fix.values)
        fields.setdefault(
            "marks", (panel_mark(direction, text("Vu {demand} > φVn {limit}", demand=demand, limit=limit)),)
        )
    view = joint_elevation(direction.joint, direction.direction, direction.moment_ends[0].offset)
    finding = at_most(v_u, strength.design, "kN", message, working=working, view=view, **fields)
    if fails and strength.unknown and not exceeds(v_u, strength.utmost):
        reason = text(
            "What could be read carries {limit} of the joint shear of {demand}, and the rest may decide.",
            limit=limit,
            demand=demand,
        )
        return unchecked(finding, sentences(reason, strength.unknown.reason), strength.unknown.remedy)
    return finding
