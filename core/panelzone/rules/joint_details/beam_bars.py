"""How a concrete beam's main bars get through a joint, or are anchored in it."""

from __future__ import annotations

from panelzone.model.joints import BeamBar, BeamEnd, JointDirection
from panelzone.model.results import Finding, Mark
from panelzone.model.text import joined, sentences, text
from panelzone.model.unknown import CannotCheck, known
from panelzone.model.working import Working
from panelzone.rules import views
from panelzone.rules.declaration import Context, rule
from panelzone.rules.joint_details.anchorage import Fault, distinct, fault_of
from panelzone.rules.joint_details.bar_paths import main_bars
from panelzone.rules.joint_details.connection import face_name, point
from panelzone.rules.verdicts import none_missing


@rule(
    "beam-bar-continuity",
    name="Continuity of beam bars",
    title="Beam bars not carried through the joint",
    group="joints",
    subject="joint-direction",
    applies=lambda along: along.kind != "steel" and any(end.beam.kind != "steel" for end in along.moment_ends),
    applies_to="joints of composite and RC columns with moment-connected SRC or RC beams",
    measures="The number of the beams' main bars that neither pass through the joint nor are anchored in it.",
    clause="SRC 8.5.1, 8.6.2(5), 9.7.2; RC 18.5.2.2, 18.5.5, 25.4",
    limit="none. A bar that stops must reach the far side of the core. In a composite column it needs 10 db straight "
    "and a standard hook. In an RC column it needs ldh with the hook turned into the joint and ldc before the bend, "
    "or ld if it is straight. A bar that ends at the steel column, as in a welded coupler, warns if a flange or "
    "stiffener lies at its level, and fails if not",
    covers=(
        "8.4.1(2)(2)",
        "8.5.1(1)",
        "8.6.1(4)",
        "8.6.2(5)",
        "RC 18.5.2.2",
        "RC 18.5.5.3",
        "RC 15.3.3",
        "RC 25.4.9",
        "RC 18.5.5.1",
        "RC 18.5.5.2",
    ),
    partly={"RC 25.4.3": "the further conditions of RC 25.4.3.4 on hooks"},
    needs=("the beams' main bars, modelled into the joint", "in an RC joint: the grades of concrete and bars"),
    readings=(
        "A hook or a head is at the far side of the core if it comes within 110 mm of the cover, measured along the "
        "bar. An inner layer may stop a bar and a gap sooner. In a seismic RC joint it is inside the cover, or "
        "confined beside the core as RC 18.5.3.3 asks.",
        "A standard hook has a tail of 12 db, or of 4 db after a 180° bend, in concrete. A head is a small solid on "
        "the bar's end. Bars are taken as uncoated.",
        "A bar that runs 100 mm past the far face passes through. If it stops within 80 db of the near face, and is "
        "not coupled there, it needs ld or ldh in concrete from that face, in a composite column too.",
        "A beam's side bars are not judged.",
        "In an RC joint that is not seismic, top bars need ldh, ldt or ld of RC 25.4, and bottom bars 150 mm. A top "
        "bar's hook lies at the far side and turns into the joint (RC 15.3.3.2).",
    ),
    rests_on=("anchorage", "cover", "positions", "cut-offs", "joint-hoops"),
    aspects=("beams", "panel"),
)
def beam_bar_continuity(along: JointDirection, context: Context) -> Finding:
    ends = [end for end in along.moment_ends if end.beam.kind != "steel"]
    bars = [(end, bar) for end in ends for bar in main_bars(end)]
    faults: list[tuple[BeamEnd, BeamBar, Fault]] = []
    missing, working = None, Working()
    for end, bar in bars:
        lengths = Working()
        try:
            fault = fault_of(along, end, bar, lengths)
        except CannotCheck as error:
            missing = error
            continue
        is_worst = not faults or (fault and fault.short > max(other.short for _, _, other in faults))
        working = lengths if lengths.steps and is_worst else working
        faults += [(end, bar, fault)] if fault else []
    faults = [found for found in faults if found[2].status == "fail"] or faults
    if not faults or faults[0][2].status != "fail":
        for end in ends:
            known(end.bars)
        if missing:
            raise missing
    half = along.joint.below.outer_section.extent(along.direction) / 2
    working.given("bars", len(bars))
    working.given("at_fault", len(faults))
    faces = joined(" and ", dict.fromkeys(face_name(along, end) for end, _, _ in faults))
    kinds = distinct([fault for _, _, fault in faults])
    how = joined(" or ", dict.fromkeys(fault.how for fault in kinds))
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
        else text("All {count} beam bars pass through the joint or are anchored in it.", count=len(bars)),
        working=working,
        otherwise=faults[0][2].status if faults else "fail",
        fix=sentences(*dict.fromkeys(fault.fix for fault in kinds)),
        fix_values={"bars_to_extend": len(faults)},
        clause="SRC 8.5.1, 8.6.2, 9.7.2" if along.kind == "src" else "RC 18.5.2.2, 18.5.5, 25.4",
        bars=tuple(bar.bar for _, bar, _ in faults),
        view=views.joint_elevation(along.joint, along.direction),
        marks=(Mark("spot", tips, text("bar ends here")),) if faults else (),
        things=text("bars"),
    )
