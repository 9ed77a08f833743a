"""How a hoop's ends are anchored."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from typing import Literal

import numpy as np
import shapely
from shapely.ops import substring

from panelzone.codes.rc_2023.detailing import hook_tail
from panelzone.codes.src_2011.beam_detailing import HINGE_DEPTHS
from panelzone.model.members import Segment
from panelzone.model.parts.cage import Hook, Layer, Tie
from panelzone.model.results import Finding, Mark
from panelzone.model.text import amount, text
from panelzone.model.unknown import known
from panelzone.model.working import Working
from panelzone.rules import views
from panelzone.rules.bars import scope
from panelzone.rules.beams import measures
from panelzone.rules.declaration import Context, rule
from panelzone.rules.hoops.holding.seating import unseated
from panelzone.rules.verdicts import Candidate, Measure, at_least, badness, measure_at_least, worded
from panelzone.rules.wording import bare_length

_ANGLE_TOLERANCE = 2.0  # a hoop that climbs or is faceted shows a slightly different angle in plan
_FACET = 8.0  # half the facet of a round hoop
_LAP = 10  # bar diameters
_SPARE_TURNS = 1.5

_Zone = Literal["column", "joint", "hinge", "frame", "ordinary"]  # the last three are a beam's


@rule(
    "hoop-hooks",
    name="Hoop anchorage",
    title="Hoop ends not anchored",
    group="hoops",
    subject="segment",
    applies=scope.is_caged_member,
    applies_to=scope.CAGED_MEMBERS,
    measures="The angle and tail of the hook at each end of each hoop or stirrup, in a column's joint too.",
    clause="SRC 8.5.2(2), 9.6.3(3)(4); RC 25.3.2, 25.3.4, 25.7.1",
    limit="135° with a tail of max(6 db, 75 mm), or 180° with max(4 db, 65 mm); 90° on round hoops; 1.5 spare turns on "
    "spirals. In a joint, pieces with a 90° and a 180° hook serve with corner ties (SRC figure C8.5.3). Pieces lapped "
    "10 db serve if welded (figure C8.5.2)",
    covers=("8.5.2(2)", "9.5.3(3)", "9.6.3(3)(4)", "RC 25.3.2", "RC 25.3.5", "RC 25.7.1"),
    needs=(scope.NEEDS_HOOPS, "for lapped pieces: `welded_hoops`"),
    readings=(
        "A non-seismic RC column may have 90° hooks, as RC 25.3.2 allows outside chapter 18.",
        "A beam needs 135° hooks in its hinge zones (SRC figure C4.3.5), and an RC frame beam all along (RC 18.3.4.6). "
        "Elsewhere 90° serves, as it does at one end of a cap.",
        "Angles within 2° of the limit pass.",
        "A through crosstie warns unless it has a 135° hook and one of 90° or more, with full tails (RC 25.3.5).",
        "In a seismic encased column, each hook of a crosstie that reaches the hoop must hold a longitudinal bar, "
        "within 15 mm of where that would rest. An auxiliary bar serves.",
        "In an RC beam each bend of a stirrup must have a bar within 40 mm of where that would rest. An inner stirrup "
        "or a crosstie only warns. A column's hoop may not be bent round an inside corner.",
        "Welded laps are SRC's detail. They serve in RC too, except within two depths of a seismic joint (RC 18.2.8).",
    ),
    rests_on=("hooks", "ties", "positions", "cut-offs"),
    aspects=("hoops",),
)
def hoop_hooks(segment: Segment, context: Context) -> Finding:
    layers = {(layer.pattern, zone): layer for layer, zone in reversed(list(_zones(segment)))}
    findings: list[tuple[Candidate, Layer, int]] = [
        (finding, layer, bar)
        for (pattern, zone), layer in layers.items()
        for tie, bar in zip(pattern.ties, layer.bars)
        if tie.role in ("hoop", "spiral", "inner-hoop")
        for finding in _ends(segment, layer, tie, zone)
    ]
    findings += [
        (finding, layer, bar)
        for (pattern, zone), layer in layers.items()
        for tie, bar in zip(pattern.ties, layer.bars)
        if tie.role == "crosstie" and (finding := _crosstie(segment, layer, tie, zone))
    ]
    findings += unseated(segment)
    governing, layer, bar = max(findings, key=lambda found: badness(found[0]))
    return replace(worded(governing), bars=(bar,), view=views.segment_section(segment, layer.z))


def _zones(segment: Segment) -> Iterator[tuple[Layer, _Zone]]:
    if segment.role == "column":
        yield from ((layer, "joint") for layer in known(segment.cage).joint_layers)
        yield from ((layer, "column") for layer in scope.hoop_layers(segment))
        return
    layers, bays = measures.own_stirrups(segment), measures.frame_bays(segment)
    hinges = measures.hinge_zones(segment, measures.web(segment).depth) if bays else []
    frames = [bay[:2] for bay in bays if segment.kind == "rc"]
    for layer in layers:
        if measures.lies_in(layer.z, hinges):
            yield layer, "hinge"
        else:
            yield layer, "frame" if measures.lies_in(layer.z, frames) else "ordinary"


def _ends(segment: Segment, layer: Layer, tie: Tie, zone: _Zone) -> Iterator[Candidate]:
    if tie.role == "spiral":
        working = Working()
        yield at_least(
            working.given("turns", round(tie.spare_turns + 0.02, 1)),
            working.given("turns_min", _SPARE_TURNS, "", "RC 25.7.3.5"),
            "turns",
            text(
                "The spiral ends with {spare_turns:.1f} spare turns, against a minimum of 1.5.",
                spare_turns=tie.spare_turns,
            ),
            working=working,
            clause="RC 25.7.3.5",
            fix=text("Give the spiral 1.5 flat turns at each end."),
            fix_values={"turns": _SPARE_TURNS},
            marks=(Mark("spot", (_end_of(tie, 0, layer),), text("spiral end")),),
        )
        return
    returns = any(hook and hook.angle >= 180 - _ANGLE_TOLERANCE for hook in tie.hooks)
    tied_in_joint = zone == "joint" and returns and len(layer.pattern.of_role("corner-crosstie")) >= 4
    square_serves = not tie.legs or tied_in_joint or (segment.kind == "rc" and not segment.options.seismic)
    is_cap = segment.role == "beam" and len(tie.legs) == 1
    square_serves = square_serves or zone == "ordinary" or (is_cap and zone == "frame")
    angles = [hook.angle if hook else 0.0 for hook in tie.hooks]
    square_end = angles.index(min(angles)) if is_cap else None
    for end, hook in enumerate(tie.hooks):
        is_square = hook is not None and hook.angle < 135 - _ANGLE_TOLERANCE
        welded_round_corner = (
            is_square and segment.options.welded_hoops and _lap(layer, tie, end) >= _LAP * tie.diameter
        )
        if hook and not welded_round_corner:
            yield _hook(hook, tie, layer.z, 90.0 if square_serves or end == square_end else 135.0)
        else:
            yield _lapped(segment, layer, tie, end)


def _crosstie(segment: Segment, layer: Layer, tie: Tie, zone: _Zone) -> Finding | None:
    """A warning, if a through crosstie's hooks are not those of RC 25.3.5."""
    (x0, y0, x1, y1), size = tie.legs[0], segment.outer_section.size
    if segment.role == "beam" and not any(tie.hooks):
        return None  # a spacer between two layers of bars
    if max(abs(x1 - x0) / size[0], abs(y1 - y0) / size[1]) < 0.55:
        return None  # it stops at the steel, or is one of a lapped pair
    lesser, greater = sorted(hook.angle if hook else 0.0 for hook in tie.hooks)
    least = 135.0 if segment.options.seismic and zone != "ordinary" else 90.0
    tails = all(hook and hook.tail >= hook_tail(angle=hook.angle, d_b=tie.diameter) - 0.5 for hook in tie.hooks)
    if lesser >= 90 - _ANGLE_TOLERANCE and greater >= least - _ANGLE_TOLERANCE and tails:
        return None
    tail = math.ceil(hook_tail(angle=90, d_b=tie.diameter))
    return Finding(
        "warn",
        text(
            "A through crosstie has hooks of {greater:.0f}° and {lesser:.0f}°, with tails down to {tail}.",
            greater=greater,
            lesser=lesser,
            tail=amount(min(hook.tail if hook else 0.0 for hook in tie.hooks), "mm"),
        ),
        fix=text("Give it a 135° hook and one of 90° or more, with tails of {tail}.", tail=amount(tail, "mm")),
        fix_values={"hook_angle": 135, "hook_tail": tail},
        clause="RC 25.3.5",
        marks=(Mark("spot", tuple((x, y, layer.z) for x, y in tie.plan[[0, -1]].tolist()), text("crosstie hooks")),),
    )


def _hook(hook: Hook, tie: Tie, z: float, least_angle: float) -> Measure:
    if hook.angle < least_angle - (_ANGLE_TOLERANCE if tie.legs else _FACET):
        return measure_at_least(hook.angle, least_angle, "°", partial(_too_open, hook, tie, z))
    least = hook_tail(angle=hook.angle, d_b=tie.diameter)
    # Where the bend ends is known only to within a fraction of a facet.
    tail = least if least - 0.5 <= hook.tail < least else hook.tail
    return measure_at_least(tail, least, "mm", partial(_short_tail, hook, tie, z))


def _measured(hook: Hook, tie: Tie) -> Working:
    working = Working()
    working.given("angle", hook.angle, "°")
    working.given("tail", hook.tail, "mm")
    working.given("db", tie.diameter, "mm")
    return working


def _too_open(hook: Hook, tie: Tie, z: float, angle: Measure) -> Finding:
    tail = math.ceil(hook_tail(angle=135, d_b=tie.diameter))
    return angle.finding(
        text(
            "A hoop ends in a {angle:.0f}° hook, against a minimum of {least_angle:.0f}°.",
            angle=hook.angle,
            least_angle=angle.limit,
        ),
        working=_measured(hook, tie),
        fix=text("Bend the hooks to 135°, with tails of {tail}.", tail=amount(tail, "mm")),
        fix_values={"hook_angle": 135, "hook_tail": tail},
        marks=(Mark("spot", ((*hook.seat, z),), text("{angle:.0f}° hook", angle=hook.angle)),),
    )


def _short_tail(hook: Hook, tie: Tie, z: float, tail: Measure) -> Finding:
    working = _measured(hook, tie)
    least = working.given("tail_min", tail.limit, "mm", text("RC table 25.3.2"))
    return tail.finding(
        text(
            "A hoop's {angle:.0f}° hook has a tail of {tail}, against a minimum of {least}.",
            angle=hook.angle,
            tail=amount(tail.value, "mm"),
            least=amount(least, "mm"),
        ),
        working=working,
        fix=text("Lengthen the hooks' tails to {least}.", least=amount(math.ceil(least), "mm")),
        fix_values={"hook_tail": math.ceil(least)},
        marks=(Mark("spot", ((*hook.seat, z),), text("tail {tail}", tail=bare_length(tail.value))),),
    )


def _lapped(segment: Segment, layer: Layer, tie: Tie, end: int) -> Finding:
    working = Working()
    lap = working.given("lap", _lap(layer, tie, end), "mm")
    least = working.step(
        "lap_min", "10 × db", _LAP * working.given("db", tie.diameter, "mm"), "mm", text("SRC figure C8.5.2")
    )
    tail = math.ceil(hook_tail(angle=135, d_b=tie.diameter))
    finding = at_least(
        lap,
        least,
        "mm",
        text(
            "A hoop ends without a hook, lapped by {lap} against a minimum of {least}.",
            lap=amount(lap, "mm"),
            least=amount(least, "mm"),
        ),
        working=working,
        fix=text(
            "End it in a 135° hook with a {tail} tail, or lap it by {least} and weld it.",
            tail=amount(tail, "mm"),
            least=amount(math.ceil(least), "mm"),
        ),
        fix_values={"hook_angle": 135, "hook_tail": tail},
        marks=(Mark("spot", (_end_of(tie, -end, layer),), text("no hook")),),
    )
    if finding.status == "pass" and _may_yield(segment, layer.z):
        return Finding(
            "fail",
            text("The hoops are lapped pieces, which may not be welded within two depths of a seismic RC joint."),
            fix=text("Bend the hooks to 135°, with tails of {tail}.", tail=amount(tail, "mm")),
            clause="RC 18.2.8.1",
            marks=finding.marks,
        )
    if finding.status == "pass" and not segment.options.welded_hoops:
        return replace(
            finding,
            status="unchecked",
            message=text("The hoops are pieces lapped by {lap}, which serve only if welded.", lap=amount(lap, "mm")),
            fix=text(
                "Set `welded_hoops = true` for the member if the laps are welded; else give the pieces hooks."
            ).asks("welded_hoops"),
        )
    return finding


def _may_yield(segment: Segment, z: float) -> bool:
    if segment.kind != "rc" or not segment.resists_earthquake:
        return False
    if segment.role == "beam":
        return measures.lies_in(z, measures.hinge_zones(segment, measures.web(segment).depth))
    return min(z, segment.clear - z) < HINGE_DEPTHS * max(segment.outer_section.size)


def _lap(layer: Layer, tie: Tie, end: int) -> float:
    """How far back from this end the bar lies against another piece of hoop, or against its own other end."""
    points = tie.plan[::-1] if end else tie.plan
    own = shapely.linestrings(points)
    others = [
        shapely.linestrings(other.plan) for other in layer.pattern.of_role("hoop", "inner-hoop") if other is not tie
    ]
    others.append(substring(own, 0.6 * own.length, own.length))
    stations = np.arange(0.0, 0.4 * own.length, 1.0)
    samples = shapely.line_interpolate_point(own, stations)
    laps = [0.0]
    for other in others:
        # Past the other bar's tip, the nearest point on it stops moving.
        beside = shapely.distance(samples, other) <= 1.6 * tie.diameter
        count = len(beside) if beside.all() else int(beside.argmin())
        if count > 1:
            laps.append(float(np.ptp(shapely.line_locate_point(other, samples[:count]))))
    return max(laps)


def _end_of(tie: Tie, index: int, layer: Layer) -> tuple[float, float, float]:
    x, y = tie.plan[index].tolist()
    return x, y, layer.z
