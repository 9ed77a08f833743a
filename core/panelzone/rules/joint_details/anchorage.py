"""What a bar that ends in a joint lacks of its anchorage, under the SRC code or the RC code."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Literal, NamedTuple

from panelzone.codes.rc_2023 import anchorage as rc
from panelzone.codes.rc_2023.joint_shear import LIGHTWEIGHT
from panelzone.codes.src_2011.joint_details import STRAIGHT_BEFORE_HOOK
from panelzone.model.joints import BeamBar, BeamEnd, Joint, JointDirection
from panelzone.model.text import amount, text
from panelzone.model.unknown import CannotCheck, known
from panelzone.model.working import Working
from panelzone.rules.joint_details import bar_paths
from panelzone.rules.joint_details.connection import flange_levels, is_stiffened
from panelzone.rules.joint_strength.parts import LIGHTEST_NORMAL_CONCRETE

_BEHIND_COVER = 110.0  # the hoop, the column's bars and a second row of hooks lie between a hook and the cover


class Fault(NamedTuple):
    status: Literal["fail", "warn"]
    how: str  # what the bars do
    fix: str
    short: float = 0.0  # the length that they lack


SHORT_HOOK = Fault("fail", text("have hooks shorter than standard"), text("Give the hooks tails of 12 bar diameters."))

_OUTWARDS = Fault("fail", text("hook out of the joint"), text("Bend the hooks of top bars down and of bottom bars up."))


def distinct(faults: Sequence[Fault]) -> list[Fault]:
    """Of those that lack length, the one that lacks most speaks for all."""
    shortest = max(faults, key=lambda fault: fault.short, default=None)
    return list(dict.fromkeys(fault for fault in faults if not fault.short or fault is shortest))


def lightweight_factor(joint: Joint) -> float:
    """λ. Concrete of unknown grade has no unit weight either, and so is normal."""
    weight = getattr(joint.below.concrete, "unit_weight", None)
    return LIGHTWEIGHT if weight is not None and weight < LIGHTEST_NORMAL_CONCRETE else 1.0


def far_side_of(depth: float, joint: Joint) -> float:
    """How far into a joint this deep a hook must be, to be at the far side of the core."""
    return depth - joint.below.options.cover - _BEHIND_COVER


def seismic_hook_length(*, d_b: float, **materials: float) -> float:
    if d_b > rc.LARGEST_SEISMIC_BAR:
        raise CannotCheck(
            text("RC 18.5.5 gives no anchorage length for bars over D36."),
            text("Have the structural engineer check this joint by hand."),
        )
    return rc.seismic_hook_length(d_b=d_b, **materials)


def _is_seismic(along: JointDirection, end: BeamEnd) -> bool:
    return along.joint.below.options.seismic and end.beam.options.seismic


def fault_of(along: JointDirection, end: BeamEnd, bar: BeamBar, working: Working) -> Fault | None:
    far_side = far_side_of(along.joint.below.outer_section.extent(along.direction), along.joint)
    extend = text(
        "Carry them through the joint, or at least {far_side} into it with a standard hook.",
        far_side=amount(far_side, "mm", decimals=0),
    )
    if bar.butted:
        return Fault("warn", text("meet other bars end to end in the joint, and so need couplers"), extend)
    if bar.ending == "through":
        return _stub(along, end, bar, working) if bar.stub else None
    if bar.ending == "at-steel":
        return _at_steel(along, end, bar)
    is_ordinary, is_far_enough = along.kind != "src" and not _is_seismic(along, end), bar.reach >= far_side - 0.05
    if is_ordinary and _is_bottom(end, bar):
        return _short_of("l_min", rc.BOTTOM_BAR_EMBEDMENT, bar.reach, "RC 9.7.3.8", working)
    if is_ordinary and bar.ending == "straight":
        return _developed(along, end, bar, working)
    if bar.ending == "straight":
        if along.kind != "src" and is_far_enough:
            return _straight_in_rc(along, end, bar, working)
        return Fault("fail", text("end without a hook"), extend)
    if not is_far_enough:
        return Fault("fail", text("hook before the far side of the core"), extend)
    if bar.short_hook:
        return SHORT_HOOK
    if along.kind == "src":
        return _hook_in_src(along, end, bar, working)
    if _turns_out(along, end, bar):
        return _OUTWARDS
    return _developed(along, end, bar, working) if is_ordinary else _hook_in_rc(along, end, bar, working)


def _is_bottom(end: BeamEnd, bar: BeamBar) -> bool:
    return bar.z < (end.bottom + end.top) / 2


def _stub(along: JointDirection, end: BeamEnd, bar: BeamBar, working: Working) -> Fault | None:
    """A bar that stops beyond the far face must still be developed from the near one (RC 15.3.3.1)."""
    if not _is_seismic(along, end):
        is_free = along.kind != "src" and _is_bottom(end, bar)
        fault = None if is_free else _developed(along, end, bar, working)
    elif bar.stub == "straight":
        fault = _straight_in_rc(along, end, bar, working)
    else:
        l_dh = seismic_hook_length(**_materials(along.joint, bar, working))
        fault = _short_of("ldh", l_dh, bar.reach + bar.diameter / 2, "RC 18.5.5.1", working)
    if fault is None:
        return None
    more = amount(math.ceil(fault.short), "mm")
    return fault._replace(fix=text("Carry them {more} further past the joint.", more=more))


def require_integrity_bars(along: JointDirection, end: BeamEnd) -> None:
    """Outside the seismic frame, 150 mm serves for a bottom bar unless RC 9.7.7 needs it developed."""
    if along.kind == "src" or _is_seismic(along, end):
        return
    bars = [bar for bar in bar_paths.main_bars(end) if _is_bottom(end, bar)]
    held = [bar for bar in bars if bar.ending == "through" and not bar.stub]
    least = max(2, len(bars) / 4)
    if len(held) < least:
        held += [bar for bar in bars if bar not in held and not _developed(along, end, bar, Working())]
    if len(held) < least:
        raise CannotCheck(
            text("Too few bottom bars are continuous or developed for a beam on the perimeter (RC 9.7.7)."),
            text("Develop a quarter of them, and at least two. An inner beam may have closed stirrups instead."),
        )


def _turns_out(along: JointDirection, end: BeamEnd, bar: BeamBar) -> bool:
    rise = _hook(along, end, bar)[1]
    outwards = -rise if _is_bottom(end, bar) else rise
    return outwards > 3 * bar.diameter and not -bar.diameter < bar.z + rise < along.joint.depth + bar.diameter


def _at_steel(along: JointDirection, end: BeamEnd, bar: BeamBar) -> Fault:
    flanges = flange_levels(end) if end.steel_section else []
    at_flange = any(abs(bar.z - z) <= (thickness + bar.diameter) / 2 for z, thickness in flanges)
    if at_flange or is_stiffened(along.joint, bar.z, bar.diameter):
        return Fault(
            "warn",
            text("end at the steel column, as in welded couplers"),
            text("Pass them beside the steel if there is room."),
        )
    return Fault(
        "fail",
        text("end at the steel column with no stiffener behind them"),
        text("Add a stiffener at their level, or pass them beside the steel."),
    )


def _hook(along: JointDirection, end: BeamEnd, bar: BeamBar) -> tuple[float, float]:
    """The straight length past the column's face, and how far the tail rises."""
    place = along.joint, along.direction, end, bar
    entry, inwards = bar_paths.at_face(*place), bar_paths.heading(along.direction, end)
    ending = bar_paths.ending_of(bar_paths.path_of(*place), entry, inwards)
    return float((ending.bend - entry) @ inwards), float(ending.tip[2] - ending.bend[2])


def _short_of(name: str, needed: float, given: float, clause: str, working: Working) -> Fault | None:
    working.given("l", given, "mm", text("model, past the column's face"))
    working.given(name, needed, "mm", clause)
    if given >= needed - 0.05:
        return None
    return Fault(
        "fail",
        text(
            "have {given} of the {needed} that {clause} asks for",
            given=amount(given, "mm", decimals=0),
            needed=amount(needed, "mm", decimals=0),
            clause=clause,
        ),
        text(
            "Give them {more} more length in the joint, in a deeper column if need be, or use smaller bars.",
            more=amount(math.ceil(needed - given), "mm"),
        ),
        needed - given,
    )


def _hook_in_src(along: JointDirection, end: BeamEnd, bar: BeamBar, working: Working) -> Fault | None:
    d_b = working.given("db", bar.diameter, "mm")
    return _short_of("l_min", STRAIGHT_BEFORE_HOOK * d_b, _hook(along, end, bar)[0], "SRC 8.6.2(5)", working)


def _materials(joint: Joint, bar: BeamBar, working: Working) -> dict[str, float]:
    grade, concrete = known(bar.grade), known(joint.below.concrete)
    return {
        "d_b": working.given("db", bar.diameter, "mm"),
        "f_y": working.given("fy", grade.fy, "MPa", grade.source),
        "f_c": working.given("fc", concrete.fc, "MPa", concrete.source),
        "lam": lightweight_factor(joint),
    }


def compression_length(joint: Joint, straight: float, **materials: float) -> float:
    """ldc. The joint's hoops are asked for only if a bar with this straight length needs them."""
    l_dc = rc.compression_length(**materials, confined=False)
    if straight >= l_dc:
        return l_dc
    heights = [layer.z for layer in known(joint.layers) if -100 <= layer.z <= joint.depth + 100]
    pitch = max((high - low for low, high in zip(heights, heights[1:])), default=math.inf)
    return rc.compression_length(**materials, confined=pitch <= 100.5 and 100 * len(heights) >= joint.depth - 200)


def _hook_in_rc(along: JointDirection, end: BeamEnd, bar: BeamBar, working: Working) -> Fault | None:
    joint, straight = along.joint, _hook(along, end, bar)[0]
    given = _materials(joint, bar, working)
    l_dh = seismic_hook_length(**given)
    if fault := _short_of("ldh", l_dh, bar.reach + bar.diameter / 2, "RC 18.5.5.1", working):
        return fault
    l_dc = compression_length(joint, straight, **given)
    in_compression = Working()
    in_compression.steps = working.steps[:-2]
    if fault := _short_of("ldc", l_dc, straight, "RC 25.4.9", in_compression):
        working.steps = in_compression.steps
    return fault


def _straight_in_rc(along: JointDirection, end: BeamEnd, bar: BeamBar, working: Working) -> Fault | None:
    l_dh = seismic_hook_length(**_materials(along.joint, bar, working))
    l_d = rc.seismic_straight_length(l_dh=l_dh, top_bar=bar.z - end.bottom > 300)
    fault = _short_of("ld", l_d, bar.reach, "RC 18.5.5.3", working)
    return fault and fault._replace(fix=text("Give them standard hooks. Heads are not read, so waive headed bars."))


def _developed(along: JointDirection, end: BeamEnd, bar: BeamBar, working: Working) -> Fault | None:
    """By RC 25.4, outside the seismic frame."""
    given = _materials(along.joint, bar, working)
    if "hooked" not in (bar.ending, bar.stub):
        l_d = rc.straight_length(**given, top_bar=bar.z - end.bottom > 300)
        return _short_of("ld", l_d, bar.reach, "RC 25.4.2", working)
    if bar.short_hook:
        return SHORT_HOOK
    size, reach = along.joint.below.outer_section.size, bar.reach + bar.diameter / 2
    depth, width = size if along.direction == "x" else size[::-1]
    covered = (width - bar.diameter) / 2 - abs(bar.offset) >= 65 and (bool(bar.stub) or depth - reach >= 50)
    others = (other for other in bar_paths.main_bars(end) if other is not bar)
    spaced = all(math.hypot(bar.offset - other.offset, bar.z - other.z) >= 6 * bar.diameter for other in others)
    return _short_of("ldh", rc.hook_length(**given, covered=covered, spaced=spaced), reach, "RC 25.4.3", working)
