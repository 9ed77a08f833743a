"""Confinement over the whole height of a column whose point of inflection lies near one end."""

from __future__ import annotations

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from panelzone.geometry.meshes import Floats
from panelzone.model.given.forces import Demands, forces_lack
from panelzone.model.members import Segment
from panelzone.model.results import Finding
from panelzone.model.text import amount, sentences, text
from panelzone.model.unknown import CannotCheck, known
from panelzone.model.working import Working
from panelzone.reuse import reused
from panelzone.rules import views
from panelzone.rules.bars import scope
from panelzone.rules.declaration import Context, rule
from panelzone.rules.hoops import hoop_geometry
from panelzone.rules.hoops.confinement import cases_of, judge_in_column
from panelzone.rules.hoops.hoop_geometry import Gap, PitchLimit
from panelzone.rules.hoops.pitch import seismic_limit
from panelzone.rules.verdicts import RATIO_CAP, Measure, at_most, exceeds, measure_at_most, worst
from panelzone.rules.wording import bare_length

_LEAST_SHARE = 0.5  # of the greatest earthquake moment in its plane or its row, below which a moment is incidental
_LEAST_ARM = 0.4  # of the clear height: a half, less what rigid zones and rounding take off


class _Inflection(NamedTuple):
    """Its distance from the farther end of the clear height."""

    least: float
    most: float
    name: str
    incomplete: str  # a case whose rows cannot hold its greater end moment


@rule(
    "whole-height-hoops",
    name="Confinement over the whole height",
    title="Column not confined over its whole height",
    group="hoops",
    subject="segment",
    applies=lambda segment: scope.is_encased(segment) and segment.options.seismic,
    applies_to="seismic encased columns",
    measures="Where the point of inflection lies under earthquake, and the hoops between the end zones.",
    clause="SRC 9.6.3(3)(2)",
    limit="if the point of inflection is outside the middle half of the clear height, the end zones' pitch and Ash "
    "hold all the way up",
    covers=("9.6.3(3)(2)",),
    needs=(scope.NEEDS_HOOPS, "unless the hoops are close all the way: the shears and moments"),
    readings=(
        "The point of inflection lies M/V from the end with the greater moment, in each earthquake case, or in each "
        "seismic combination if the forces came factored. Moments under half the greatest are passed over.",
        "Rows without stations are taken to hold the column's greatest moments, as for its strength. At the greater "
        "end M/V is half the clear height or more, so a case in which it is under 0.4 of it leaves the "
        "result unchecked.",
    ),
    uses_forces=True,
    rests_on=("cover", "zones", "ties", "positions", "hooks"),
    aspects=("concrete", "steel", "hoops", "length"),
)
def whole_height_hoops(segment: Segment, context: Context) -> Finding | None:
    hoops = between_zones(segment)
    if hoops is None or hoops.status == "pass":
        return hoops
    clear = segment.clear + sum(segment.beyond)
    try:
        point = _inflection(segment, known(context.loading.of(segment)), clear)
    except CannotCheck as missing:
        reason = text("The hoops between the end zones serve only if the point of inflection is in the middle half.")
        raise CannotCheck(sentences(reason, missing.reason), missing.remedy) from None
    working = Working()
    limit = working.step("a_max", "0.75 × hn", 0.75 * working.given("hn", clear, "mm"), "mm", "SRC 9.6.3(3)(2)")
    is_outside = exceeds(point.least, limit, "mm")
    distance = working.given(
        "a", point.least if is_outside else point.most, "mm", text("M/V in {case}", case=point.name)
    )
    where = text(
        "In {case} the point of inflection is {distance} from one end, and the middle half ends at {most}.",
        case=point.name,
        distance=amount(distance, "mm", decimals=0),
        most=amount(limit, "mm", decimals=0),
    )
    if is_outside:
        fix = sentences(text("Carry the end zones' hoops over the whole height."), hoops.fix)
        steps = (*working.steps, *hoops.working)
        message = sentences(where, hoops.message)
        return replace(hoops, message=message, fix=fix, working=steps, combination=point.name, clause="")
    if point.incomplete:
        raise CannotCheck(
            text("The forces of {case} do not hold the column's greater end moment.", case=point.incomplete),
            text("Give the forces at both ends of the column, with their stations.").asks("forces"),
        )
    if exceeds(distance, limit, "mm"):
        raise CannotCheck(
            sentences(where, text("That may be measured from inside the joint.")),
            text("Supply the analysis model with --analysis, or carry the end zones' hoops over the whole height."),
        )
    view = views.segment_elevation(segment, 0.0, segment.clear)
    return at_most(distance, limit, "mm", where, working=working, combination=point.name, view=view)


@reused
def between_zones(segment: Segment, p_u: float | None = None) -> Finding | None:
    """The hoops there against what the end zones need. None if nothing lies between the zones.

    `p_u` is the axial load of an RC column, where that is high enough to ask for more.
    """
    scope.least_side(segment)
    (_, bottom), (top, _) = hoop_geometry.end_zones(segment)[1]
    gaps = [gap for gap in hoop_geometry.column_gaps(segment) if not gap.end and gap.reaches_into(bottom, top, 100.0)]
    if not gaps:
        return None
    gap = max(gaps, key=lambda gap: round(gap.pitch, 1))
    layer = gap.layers[0]
    by_pitch = hoop_geometry.by_bar_grade(
        segment, lambda diameters: _pitch(segment, gap, seismic_limit(segment, diameters, layer.pattern, layer.z))
    )
    cases = cases_of(segment, hoop_geometry.widest_by_pattern(gaps))
    return replace(worst(by_pitch, *(judge_in_column(segment, case, p_u) for case in cases)), clause="")


def _pitch(segment: Segment, gap: Gap, limit: PitchLimit) -> Measure:

    def word(measure: Measure) -> Finding:
        working = Working()
        working.given("s", gap.pitch, "mm")
        working.steps += limit.working.steps
        pitch = hoop_geometry.practical_pitch(limit.pitch)
        return measure.finding(
            text(
                "Hoops are {pitch} apart between the end zones, against the end zones' limit of {most}.",
                pitch=amount(gap.pitch, "mm"),
                most=amount(limit.pitch, "mm"),
            ),
            working=working,
            fix=text("Space the hoops at {pitch} or less.", pitch=amount(pitch, "mm", decimals=0)),
            fix_values={"pitch": pitch},
            bars=gap.bars,
            view=views.segment_elevation(segment, gap.bottom, gap.top),
            marks=(hoop_geometry.pitch_mark(gap, segment.outer_section.size[0], bare_length(gap.pitch)),),
        )

    return measure_at_most(gap.pitch, limit.pitch, "mm", word)


def _inflection(segment: Segment, demands: Demands, clear: float) -> _Inflection:
    """Signs are not used, since a spectrum has none."""
    cases, stations = demands.unfactored, demands.stations
    if cases and "E" in cases.types:
        chosen = [number for number, kind in enumerate(cases.types) if kind == "E"]
        forces = (abs(cases.middle) + cases.reach)[:, chosen, 1:5].reshape(-1, 4)
        names = [cases.names[number] for number in chosen] * len(cases.middle)
        stations = cases.stations.at(np.repeat(np.arange(len(cases.middle)), len(chosen)))
    else:
        rows = np.flatnonzero(demands.seismic)
        forces = abs(np.column_stack([demands.v2, demands.v3, demands.m2, demands.m3]))[rows]
        names, stations = [demands.combinations[row] for row in rows.tolist()], stations and stations.at(rows)
    if not len(forces):
        known(demands.lacks_earthquake)
    shears, moments = forces[:, [0, 1]], forces[:, [3, 2]]
    matters = (moments > 0) & (moments >= _LEAST_SHARE * np.maximum(moments.max(axis=0), moments.max(axis=1)[:, None]))
    if np.isnan(moments).any() or np.isnan(shears[matters]).any():
        known(forces_lack("V2, V3, M2, M3"))
    levers = np.where(matters, moments / np.maximum(shears, moments / (RATIO_CAP * clear) + 1e-9), 0.0)
    arms, longest = levers.max(axis=1), dict[str, Floats]()
    for case, lever in zip(names, levers):
        longest[case] = np.maximum(longest.get(case, lever), lever)
    incomplete = next((case for case, lever in longest.items() if 0 < lever.max() < _LEAST_ARM * clear), "")
    row = int(arms.argmax())
    arm, name = float(arms[row]), names[row]
    # How far the station of that moment may lie outside the clear height, and inside it.
    outside, inside = max(segment.height - clear, 0.0), 0.0
    if stations is not None and not np.isnan(stations.z[row]):
        z = float(stations.z[row])
        beyond = max(-segment.beyond[0] - z, z - segment.clear - segment.beyond[1])
        outside, inside = beyond, -beyond
    elif stations is not None and len(set(stations.line.tolist())) == 1 and np.ptp(stations.station) > 0:
        covered = float(np.ptp(stations.station))
        outside, inside = max(covered - clear, 0.0), max(clear - covered, 0.0)
    return _Inflection(arm - outside, arm + inside, name, incomplete)
