"""What a bar that ends in a joint lacks of its anchorage, under the SRC code or the RC code."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Literal, NamedTuple

from panelzone.codes.rc_2023 import anchorage as rc
from panelzone.codes.rc_2023.laps import TOP_BAR
from panelzone.codes.src_2011.joint_details import STRAIGHT_BEFORE_HOOK
from panelzone.geometry.tolerances import LENGTH_TOLERANCE
from panelzone.model.joints import BeamBar, BeamEnd, Joint, JointDirection
from panelzone.model.parts.cage import STARTER_REACH
from panelzone.model.parts.development import BarEnd
from panelzone.model.parts.materials import Rebar
from panelzone.model.text import amount, text
from panelzone.model.unknown import CannotCheck, Unknown, known
from panelzone.model.working import Working
from panelzone.rules.development.lengths import Bond, head_fault, lightweight_factor, need
from panelzone.rules.joint_details import bar_paths
from panelzone.rules.joint_details.bar_seats import BEHIND_COVER, Seat, seat_of
from panelzone.rules.joint_details.connection import flange_levels, is_stiffened
from panelzone.rules.joint_details.outside_core import is_confined_beside
from panelzone.rules.verdicts import exceeds

_NEEDS_HOOPS = text("The bars are anchored only if the joint's hoops help, and the model does not show that they do.")


class Fault(NamedTuple):
    status: Literal["fail", "warn"]
    how: str  # what the bars do
    fix: str
    short: float = 0.0  # the length that they lack


SHORT_HOOK = Fault("fail", text("have hooks shorter than standard"), text("Give the hooks tails of 12 bar diameters."))

_OUTWARDS = Fault("fail", text("hook out of the joint"), text("Bend the hooks of top bars down and of bottom bars up."))
_IN_THE_AIR = Fault("fail", text("end outside the concrete"), text("Bring their ends and hooks within the column."))
_OUTSIDE_THE_CORE = Fault(
    "fail", text("end outside the column's confined core"), text("Bring their ends and hooks within the column.")
)


def distinct(faults: Sequence[Fault]) -> list[Fault]:
    """Of those that lack length, the one that lacks most speaks for all."""
    shortest = max(faults, key=lambda fault: fault.short, default=None)
    return list(dict.fromkeys(fault for fault in faults if not fault.short or fault is shortest))


def far_side_of(depth: float, joint: Joint) -> float:
    """How far into a joint this deep a hook must be, to be at the far side of the core."""
    return depth - joint.below.options.cover - BEHIND_COVER


def require_seismic_size(d_b: float) -> None:
    if d_b > rc.LARGEST_SEISMIC_BAR:
        raise CannotCheck(
            text("RC 18.5.5 gives no anchorage length for bars over D36."),
            text("Have the structural engineer check this joint by hand."),
        )


def _is_seismic(along: JointDirection, end: BeamEnd) -> bool:
    return along.joint.below.options.seismic and end.beam.options.seismic


def fault_of(along: JointDirection, end: BeamEnd, bar: BeamBar, working: Working) -> Fault | None:
    if bar.ending == "through" and not (bar.butted or bar.stub):
        return None
    if bar.ending == "at-steel":
        return _at_steel(along, end, bar)
    seat = seat_of(along, end, bar)
    extend = text(
        "Carry them through the joint, or at least {far_side} into it with a standard hook.",
        far_side=amount(bar.reach + seat.short, "mm", decimals=0),
    )
    if bar.butted:
        return Fault("warn", text("meet other bars end to end in the joint, and so need couplers"), extend)
    is_seismic = _is_seismic(along, end)
    is_ordinary, is_far_enough = along.kind != "src" and not is_seismic, not exceeds(seat.short, 0.0, "mm")
    if is_ordinary and _is_bottom(end, bar):
        given = seat.embedded - (bar.end.exposed if bar.end else 0.0)
        return _short_of("l_min", rc.BOTTOM_BAR_EMBEDMENT, given, "RC 9.7.3.8", working)
    if bar.stub:
        return _past_the_joint(_developed(along, end, bar, seat, working))
    if not (bar.end.is_buried if bar.end else seat.room > 0) and bar.reach > 0:
        return _IN_THE_AIR
    is_outside = is_seismic and along.kind != "src" and exceeds(along.joint.below.options.cover, seat.room, "mm")
    if is_outside and not is_confined_beside(along, end, bar):
        return _OUTSIDE_THE_CORE if bar.reach > along.joint.below.options.cover else _no_hook(extend)
    if bar.ending == "straight":
        is_allowed = is_ordinary or (along.kind != "src" and is_far_enough)
        return _developed(along, end, bar, seat, working) if is_allowed else _no_hook(extend)
    if not is_far_enough:
        is_hooked = bar.ending == "hooked"
        how = (
            text("hook before the far side of the core") if is_hooked else text("stop before the far side of the core")
        )
        return Fault("fail", how, extend)
    if bar.short_hook:
        return SHORT_HOOK
    straight, rise = (seat.embedded, 0.0) if bar.ending == "headed" else _hook(along, end, bar)
    if along.kind == "src" and bar.ending == "hooked":
        return _hook_in_src(bar, straight, working)
    if bar.ending == "hooked" and _turns_out(along, end, bar, rise):
        return _OUTWARDS
    fault = _developed(along, end, bar, seat, working)
    if not fault and bar.ending == "headed" and not _is_bottom(end, bar) and along.joint.above is None:
        raise CannotCheck(
            text("Headed top bars end in a joint with no column over it, whose top must be held down (RC 25.4.4.6)."),
            text("Have the structural engineer check this joint by hand."),
        )
    return fault or (_in_compression(along, bar, min(straight, seat.embedded), working) if is_seismic else None)


def _no_hook(extend: str) -> Fault:
    return Fault("fail", text("end without a hook"), extend)


def _is_bottom(end: BeamEnd, bar: BeamBar) -> bool:
    return bar.z < (end.bottom + end.top) / 2


def _past_the_joint(fault: Fault | None) -> Fault | None:
    """A bar that stops beyond the far face must still be developed from the near one (RC 15.3.3.1)."""
    if fault is None or not fault.short:
        return fault
    more = amount(math.ceil(fault.short), "mm")
    return fault._replace(fix=text("Carry them {more} further past the joint, in concrete.", more=more))


def _turns_out(along: JointDirection, end: BeamEnd, bar: BeamBar, rise: float) -> bool:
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
    if given >= needed - LENGTH_TOLERANCE:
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


def _hook_in_src(bar: BeamBar, straight: float, working: Working) -> Fault | None:
    d_b = working.given("db", bar.diameter, "mm")
    return _short_of("l_min", STRAIGHT_BEFORE_HOOK * d_b, straight, "SRC 8.6.2(5)", working)


def bond_in(joint: Joint, grade: Rebar | Unknown, d_b: float, working: Working) -> Bond:
    steel, concrete = known(grade), known(joint.below.concrete)
    working.given("db", d_b, "mm")
    working.given("fy", steel.fy, "MPa", steel.source)
    working.given("fc", concrete.fc, "MPa", concrete.source)
    return Bond(d_b, steel, concrete)


def _hoop_pitch(joint: Joint) -> float | None:
    """The widest in the joint. None if the column has no hoops in the model, and so may have any."""
    heights = [layer.z for layer in known(joint.layers) if -100 <= layer.z <= joint.depth + 100]
    if not heights and not known(joint.below.cage).layers:
        return None
    pitch = max((high - low for low, high in zip(heights, heights[1:])), default=math.inf)
    return pitch if pitch * len(heights) >= joint.depth - 200 else math.inf


def compression_length(joint: Joint, straight: float, bond: Bond) -> float:
    """ldc. The joint's hoops are asked for only if a bar with this straight length needs them."""
    given = {"f_y": known(bond.grade).fy, "f_c": known(bond.concrete).fc, "lam": lightweight_factor(bond.concrete)}
    loose, confined = (rc.compression_length(**given, d_b=bond.d_b, confined=held) for held in (False, True))
    if straight >= loose:
        return loose
    pitch = _hoop_pitch(joint)
    if pitch is None and not exceeds(confined, straight, "mm"):
        raise CannotCheck(_NEEDS_HOOPS, text("Model the column's cage, or give it a row in the schedule."))
    return confined if pitch is None or pitch <= 100.5 else loose


def _in_compression(along: JointDirection, bar: BeamBar, straight: float, working: Working) -> Fault | None:
    """Neither a hook nor a head counts in compression (RC 25.4.1.2)."""
    own = Working()
    l_dc = compression_length(along.joint, straight, bond_in(along.joint, bar.grade, bar.diameter, own))
    if fault := _short_of("ldc", l_dc, straight, "RC 25.4.9", own):
        working.steps = own.steps
    return fault


def _developed(along: JointDirection, end: BeamEnd, bar: BeamBar, seat: Seat, working: Working) -> Fault | None:
    joint, d_b, is_seismic = along.joint, bar.diameter, _is_seismic(along, end)
    tip = bar.end or _as_drawn(bar, seat)
    bond = bond_in(joint, bar.grade, d_b, working)._replace(
        is_top=bar.z - d_b / 2 - end.bottom > TOP_BAR,
        joint="seismic" if is_seismic else "ordinary",
        core=joint.below.outer_section.extent(along.direction),
    )
    if is_seismic:
        require_seismic_size(d_b)
    elif tip.form == "hook" and (pitch := _hoop_pitch(joint)) is not None:
        bond = bond._replace(is_hooped=pitch <= rc.HOOK_HOOP_DIAMETERS * d_b)
    wanted, drawn = need(tip, bond), seat.embedded + d_b / 2 * (tip.form == "hook")
    given = drawn - tip.exposed
    if exceeds(wanted.most, given, "mm"):
        if not exceeds(wanted.least, given, "mm"):
            raise CannotCheck(_NEEDS_HOOPS, text("Have the structural engineer check this joint by hand."))
        whole = need(tip._replace(is_buried=True), bond).least
        if bar.stub and (tip.goes_on or (tip.exposed > STARTER_REACH and not exceeds(whole, drawn, "mm"))):
            raise CannotCheck(
                text("Beam bars run on past the joint into something that is not in the model."),
                text("Model the concrete that they run into, or stop them short of the face."),
            )
    fault = _short_of(wanted.symbol, wanted.most, given, wanted.clause, working)
    if fault and tip.form == "head" and (why := head_fault(tip, bond)):
        return Fault("fail", why, text("Give them standard hooks, or heads that meet RC 25.4.4.1."))
    if fault and bar.short_hook:
        return SHORT_HOOK
    return fault._replace(fix=text("Give them standard hooks.")) if fault and bar.ending == "straight" else fault


def _as_drawn(bar: BeamBar, seat: Seat) -> BarEnd:
    """For a bar that is in no beam's cage, of which only the column's concrete is known."""
    is_hooked, room = "hooked" in (bar.ending, bar.stub) and not bar.short_hook, max(seat.room - bar.diameter / 2, 0.0)
    tail = (0.0, 1.0, 0.0) if is_hooked else None
    return BarEnd(
        "hook" if is_hooked else "straight", 0.0, 0.0, 0.0, tail, covers=(room, room), behind=room, spacing=0.0
    )
