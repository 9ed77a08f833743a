"""`roof-hooks`: how a column's bars end in its top joint."""

from __future__ import annotations

import math

import numpy as np

from panelzone.geometry.meshes import Floats
from panelzone.model.joints import Joint
from panelzone.model.members import CAGED, Segment
from panelzone.model.parts.cage import BarLine, LongBar
from panelzone.model.parts.development import BarEnd
from panelzone.model.results import Finding, Mark
from panelzone.model.text import amount, joined, sentences, text
from panelzone.model.unknown import CannotCheck, Unknown, known
from panelzone.model.working import Working
from panelzone.rules import views
from panelzone.rules.bars import scope
from panelzone.rules.declaration import Context, rule
from panelzone.rules.development.lengths import head_fault, need
from panelzone.rules.joint_details import anchorage, bar_paths
from panelzone.rules.joint_details.anchorage import SHORT_HOOK, Fault
from panelzone.rules.verdicts import exceeds, none_missing

_UP = np.array([0.0, 0.0, 1.0])
_STARTER = 500.0  # a straight bar that runs this far above the joint may be meant for a storey that is not modelled
_HOOK_THEM = text("End them in standard 90° or 180° hooks, bent into the column.")


def _applies(joint: Joint) -> bool:
    is_top = joint.place == "head" and (joint.above is None or joint.above.kind not in CAGED)
    is_framed = joint.below.options.seismic and any(not end.beam.options.pinned for _, end in joint.ends)
    return is_top and scope.is_caged(joint.below) and (joint.below.kind != "rc" or is_framed)


@rule(
    "roof-hooks",
    name="Anchorage of column bars at the roof",
    title="Column bars not anchored at the roof",
    group="joints",
    subject="joint",
    applies=_applies,
    applies_to="the top joints of encased columns, and of seismic RC columns with moment-connected beams",
    measures="The number of the column's bars that are not anchored: the four corner bars of an encased column, and "
    "every main bar of an RC column.",
    clause="SRC 8.6.2(6); RC 18.5.2.2, 18.5.5",
    limit="none. Encased: a standard hook, bent into the column. RC: that hook at the top of the joint, with ldh and "
    "with ldc before the bend, or 2.5 ldh straight",
    covers=("8.6.2(6)", "RC 18.5.2.2"),
    needs=("the column's main bars, modelled to their ends", "in an RC joint: the grades of concrete and bars"),
    readings=(
        "A joint is the top one if no concrete column stands on it. Lengths are taken from the underside of its beams.",
        "Straight bars that run over 500 mm above the joint may be starters, and leave it unchecked.",
        "In an RC joint a hook lies in the top quarter, or within 110 mm of the cover. A bar counts only as far as the "
        "top of the joint, or of the hoops above it.",
    ),
    rests_on=("anchorage", "cover"),
    aspects=("bars",),
)
def roof_hooks(joint: Joint, context: Context) -> Finding:
    column, working = joint.below, Working()
    bars = column.main_bars_at(joint.column_face)
    if column.kind != "rc":
        corners = ((1, 1), (-1, 1), (-1, -1), (1, -1))
        bars = tuple(dict.fromkeys(max(bars, key=lambda bar: i * bar.x + j * bar.y) for i, j in corners))
    paths = bar_paths.paths_in(joint)
    runs = [(run, _foot(run)) for run in bar_paths.column_runs(joint) if min(run.start[2], run.end[2]) <= 0]
    if not runs:
        raise bar_paths.no_column_bars()
    faults: dict[int, tuple[int | None, Fault]] = {}
    tips, starters = [], False
    for number, bar in enumerate(bars):
        # Of bars that lap here, the one that goes higher.
        near = [run for run, foot in runs if math.dist(foot, (bar.x, bar.y)) < 2 * bar.diameter]
        run = max(near, key=lambda run: paths[run.bar][:, 2].max(), default=None)
        if run is None:
            faults[number] = None, Fault("fail", text("stop under the joint"), _HOOK_THEM)
            tips.append((bar.x, bar.y, 0.0))
            continue
        ending = bar_paths.ending_of(paths[run.bar], np.array([*_foot(run), 0.0]), _UP)
        lengths = Working()
        fault = _fault(joint, bar, run.diameter, ending, paths[run.bar], lengths)
        working = working if faults else lengths
        if fault and not ending.tail and ending.tip[2] > joint.depth + _STARTER:
            starters = True
        elif fault:
            faults[number] = run.bar, fault
            tips.append(tuple(ending.bend.tolist()))
    if starters and not faults:
        raise CannotCheck(
            text("The column's bars run on above its top joint, as starters do."),
            text("Add the storey above to the model, or end the bars in hooks."),
        )
    working.given("bars", len(bars))
    working.given("at_fault", len(faults))
    how = joined(" or ", dict.fromkeys(fault.how for _, fault in faults.values()))
    return none_missing(
        len(faults),
        len(bars),
        text(
            "{count} of the {total} column bars that must be anchored {how}.",
            count=len(faults),
            total=len(bars),
            how=how,
        )
        if faults
        else text("The {count} column bars that must be anchored at the roof are.", count=len(bars)),
        working=working,
        clause="RC 18.5.2.2, 18.5.5" if column.kind == "rc" else "SRC 8.6.2(6)",
        fix=sentences(*dict.fromkeys(fault.fix for _, fault in faults.values())),
        fix_values={"bars_to_hook": len(faults)},
        bars=tuple(position for position, _ in faults.values() if position is not None),
        view=views.joint_elevation(joint, joint.ends[0][0]),
        marks=(Mark("spot", tuple(tips), text("bar ends here")),) if faults else (),
    )


def _foot(run: bar_paths.Run) -> tuple[float, float]:
    return min(run.start, run.end, key=lambda point: point[2])[:2]


def _fault(
    joint: Joint, bar: LongBar, d_b: float, ending: bar_paths.Ending, path: Floats, working: Working
) -> Fault | None:
    is_hooked, line = ending.tail >= d_b, _line_of(joint.below, bar)
    is_headed = line is not None and line.ends[1].form == "head" and joint.below.kind == "rc"
    if is_hooked and not ending.is_standard(d_b):
        return SHORT_HOOK
    if is_hooked and (ending.tip - ending.bend)[:2] @ ending.bend[:2] >= 0:
        return Fault("fail", text("hook outwards"), _HOOK_THEM)
    if is_hooked and line and line.ends[1].tail and not line.ends[1].is_buried:
        return Fault("fail", text("end outside the concrete"), text("Bring their ends and hooks within the column."))
    if joint.below.kind != "rc":
        return None if is_hooked else Fault("fail", text("end without a hook"), _HOOK_THEM)
    bond = anchorage.bond_in(joint, bar.grade, d_b, working)._replace(joint="seismic")
    anchorage.require_seismic_size(d_b)
    end = BarEnd("hook", 0.0, 0.0, 0.0, (1.0, 0.0, 0.0)) if is_hooked else BarEnd("straight", 0.0, 0.0, 0.0)
    if line and is_headed and (why := head_fault(end := line.ends[1], bond, is_column_bar=True)):
        return Fault("fail", why, text("Give them standard hooks, or heads that meet RC 25.4.4.1."))
    wanted, top = need(end, bond, is_column_bar=True), float(path[:, 2].max())
    needed = working.given(wanted.symbol, wanted.most, "mm", wanted.clause)
    given = min(top + is_hooked * d_b / 2 - (line.ends[1].exposed if line else 0.0), _confined_height(joint))
    working.given("l", given, "mm", text("model, above the beams' underside"))
    if not (is_hooked or is_headed) and exceeds(needed, given, "mm"):
        lengths = {"given": amount(given, "mm", decimals=0), "needed": amount(needed, "mm", decimals=0)}
        return Fault("fail", text("end straight, with {given} of the {needed} needed", **lengths), _HOOK_THEM)
    far_side = min(anchorage.far_side_of(joint.depth, joint), 0.75 * joint.depth)
    if exceeds(far_side, top, "mm"):
        fix = text("Carry them at least {height} above the beams' underside.", height=amount(math.ceil(far_side), "mm"))
        return Fault("fail", text("stop short of the top of the joint"), fix)
    if not (is_hooked or is_headed):
        return None
    if exceeds(needed, given, "mm"):
        return _too_short(given, needed, wanted.clause)
    straight = working.given("ls", min(float(ending.bend[2]), given), "mm", text("model, before the bend"))
    l_dc = working.given("ldc", anchorage.compression_length(joint, straight, bond), "mm", "RC 25.4.9")
    return _too_short(straight, l_dc, "RC 25.4.9") if exceeds(l_dc, straight, "mm") else None


def _line_of(column: Segment, bar: LongBar) -> BarLine | None:
    return next((line for line in known(column.cage).lines if not set(line.bars).isdisjoint(bar.bars)), None)


def _confined_height(joint: Joint) -> float:
    """Above it a bar may stand in the air. Hoops are read for only a beam's depth above the joint."""
    layers = () if isinstance(joint.layers, Unknown) else joint.layers
    return max([joint.depth, *(layer.z + 100 for layer in layers if layer.z > joint.depth)])


def _too_short(given: float, needed: float, clause: str) -> Fault:
    lengths = {"given": amount(given, "mm", decimals=0), "needed": amount(needed, "mm", decimals=0)}
    return Fault(
        "fail",
        text("have {given} of the {needed} that {clause} asks for", **lengths, clause=clause),
        text(
            "Carry the column and its bars {more} higher, or use smaller bars.",
            more=amount(math.ceil(needed - given), "mm"),
        ),
    )
