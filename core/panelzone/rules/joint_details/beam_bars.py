"""How a concrete beam's main bars get through a composite column."""

from __future__ import annotations

from typing import Literal

from panelzone.model.joints import BeamBar, BeamEnd, JointDirection
from panelzone.model.materials import SMALLEST_MAIN
from panelzone.model.results import Finding, Mark
from panelzone.model.text import amount, joined, sentences, text
from panelzone.model.unknown import Unknown, known
from panelzone.model.working import Working
from panelzone.rules import views
from panelzone.rules.declaration import Context, rule
from panelzone.rules.joint_details.connection import face_name, flange_levels, is_stiffened, point
from panelzone.rules.verdicts import none_missing

_Fault = tuple[Literal["fail", "warn"], str, str]  # status, what the bars do, the fix
_BEHIND_COVER = 110.0  # the hoop, the column's bars and a second row of hooks lie between a hook and the cover


@rule(
    "beam-bar-continuity",
    title="Beam bars not carried through the joint",
    group="joints",
    subject="joint-direction",
    applies=lambda along: along.kind == "src" and any(end.beam.kind != "steel" for end in along.moment_ends),
    applies_to="joints of composite columns with moment-connected SRC or RC beams",
    measures="The number of the beams' main bars that neither pass through the joint nor hook at its far side.",
    clause="SRC 8.5.1, 8.6.2, 9.7.2",
    limit="none. A bar that ends at the steel column, as in a welded coupler, warns if a flange or stiffener lies at "
    "its level, and fails if not",
    needs=("the beams' main bars, modelled into the joint",),
    readings=(
        "A hook is at the far side of the core if it comes within 110 mm of the cover.",
        "A hook whose tail is under 12 db, or 4 db after a 180° bend, warns (SRC 8.6.2(5)).",
        "Bars under D16 in the middle half of the beam's depth are side bars, and are not judged.",
    ),
    rests_on=("anchorage", "cover", "positions", "cut-offs"),
)
def beam_bar_continuity(along: JointDirection, context: Context) -> Finding:
    ends = [end for end in along.moment_ends if end.beam.kind != "steel"]
    bars = [(end, bar) for end in ends if not isinstance(end.bars, Unknown) for bar in end.bars if _is_main(end, bar)]
    faults = [(end, bar, fault) for end, bar in bars if (fault := _fault(along, end, bar))]
    faults = [found for found in faults if found[2][0] == "fail"] or faults
    if not faults or faults[0][2][0] != "fail":
        for end in ends:
            known(end.bars)
    half = along.joint.below.outer_section.extent(along.direction) / 2
    working = Working()
    working.given("bars", len(bars))
    working.given("at_fault", len(faults))
    faces = joined(" and ", dict.fromkeys(face_name(along, end) for end, _, _ in faults))
    how = joined(" or ", dict.fromkeys(fault[1] for _, _, fault in faults))
    tips = tuple(point(along, end.sense * (half - bar.reach), bar.offset, bar.z) for end, bar, _ in faults)
    return none_missing(
        len(faults),
        len(bars),
        text(
            "{count} of {total} beam bars, from the {faces} side, {how}.",
            count=len(faults),
            total=len(bars),
            faces=faces,
            how=how,
        )
        if faults
        else text("All {count} beam bars pass through the joint or hook at its far side.", count=len(bars)),
        working=working,
        otherwise=faults[0][2][0] if faults else "fail",
        fix=sentences(*dict.fromkeys(fault[2] for _, _, fault in faults)),
        fix_values={"bars_to_extend": len(faults)},
        bars=tuple(bar.bar for _, bar, _ in faults),
        view=views.joint_elevation(along.joint, along.direction),
        marks=(Mark("spot", tips, text("bar ends here")),) if faults else (),
        things=text("bars"),
    )


def _is_main(end: BeamEnd, bar: BeamBar) -> bool:
    at_side = abs(bar.z - (end.bottom + end.top) / 2) < (end.top - end.bottom) / 4
    return not (at_side and bar.diameter < SMALLEST_MAIN)


def _fault(along: JointDirection, end: BeamEnd, bar: BeamBar) -> _Fault | None:
    column = along.joint.below
    far_side = column.outer_section.extent(along.direction) - column.options.cover - _BEHIND_COVER
    extend = text(
        "Carry them through the joint, or at least {far_side} into it with a standard hook.",
        far_side=amount(far_side, "mm", decimals=0),
    )
    is_far_enough = bar.ending == "hooked" and bar.reach >= far_side - 0.05
    if is_far_enough and bar.short_hook:
        return "warn", text("have hooks shorter than standard"), text("Give the hooks tails of 12 bar diameters.")
    if bar.butted:
        return "warn", text("meet other bars end to end in the joint, and so need couplers"), extend
    if bar.ending == "through" or is_far_enough:
        return None
    if bar.ending == "hooked":
        return "fail", text("hook before the far side of the core"), extend
    if bar.ending == "straight":
        return "fail", text("end without a hook"), extend
    flanges = flange_levels(end) if end.steel_section else []
    at_flange = any(abs(bar.z - z) <= (thickness + bar.diameter) / 2 for z, thickness in flanges)
    if at_flange or is_stiffened(along.joint, bar.z, bar.diameter):
        return (
            "warn",
            text("end at the steel column, as in welded couplers"),
            text("Pass them beside the steel if there is room."),
        )
    return (
        "fail",
        text("end at the steel column with no stiffener behind them"),
        text("Add a stiffener at their level, or pass them beside the steel."),
    )
