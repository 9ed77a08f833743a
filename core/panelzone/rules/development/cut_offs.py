"""Where a beam's bars may stop in its span: RC 9.7.3.5, 9.7.3.8.4."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from panelzone.codes.rc_2023 import laps as rc
from panelzone.codes.rc_2023.anchorage import LARGEST_SEISMIC_BAR
from panelzone.codes.rc_2023.member_strength import least_hoop_force
from panelzone.geometry.meshes import Floats
from panelzone.model.framed import Framed
from panelzone.model.given.forces import Demands, forces_lack
from panelzone.model.members import Segment
from panelzone.model.parts.materials import bar_area
from panelzone.model.parts.stretches import Bay
from panelzone.model.results import Finding, Mark
from panelzone.model.text import amount, text
from panelzone.model.unknown import known
from panelzone.model.working import Working
from panelzone.reuse import reused
from panelzone.rules import views
from panelzone.rules.declaration import Context, rule
from panelzone.rules.development.shares import Development, developments
from panelzone.rules.splices import seen
from panelzone.rules.strength.beams import beam_sections as sections
from panelzone.rules.strength.beams.beam_webs import bays_of
from panelzone.rules.strength.beams.diagrams import NO_STATIONS, Diagram, diagrams
from panelzone.rules.strength.shear import readings
from panelzone.rules.strength.shear.shear_trials import PHI_RC_SHEAR
from panelzone.rules.strength.shear.webs import rc_shear
from panelzone.rules.strength.wording import shown
from panelzone.rules.verdicts import at_most, badness, worst

_Cut = tuple[float, int, tuple[Development, ...]]  # where, 1 for top bars or 0 for bottom bars, and which stop there
_SLIGHT = 0.02  # of the greatest moment: less than this is a point of inflection


@rule(
    "bar-cut-offs",
    name="Cut-off points of beam bars",
    title="Beam bars stop in the wrong place",
    group="strength",
    subject="framed",
    applies=lambda subject: subject.segment.role == "beam" and subject.segment.kind == "rc",
    applies_to="RC beams with bars that stop in the span",
    measures="The shear where bars stop in a tension zone, and how far the top bars run past the point of inflection.",
    clause="RC 9.7.3.5, 9.7.3.8.4",
    limit="Vu ≤ 2/3 φVn; or 3/4 φVn with twice the bars that are needed; or spare stirrups of 4.2 bw s/fyt at "
    "d/(8 βb). A third of the top bars run d, 12 db and ln/16 past the point of inflection",
    covers=("RC 9.7.3.5", "RC 9.7.3.8"),
    needs=("sections, grades, main bars and stirrups", "M3 and V2 at stations along the beam"),
    readings=(readings.STATIONS, "Whether the bars that are left are strong enough is judged by `beam-bending`."),
    uses_forces=True,
    rests_on=("cut-offs", "cover", "zones", "ties"),
    aspects=("concrete", "bars", "hoops"),
)
def bar_cut_offs(subject: Framed, context: Context) -> Finding | None:
    beam = subject.segment
    bays = [bay for bay in sections.own_bays(beam) if _cuts(beam, bay)] if seen.has_bars(beam) else []
    if not bays:
        return None
    forces = known(context.loading.of(beam))
    for name, values in (("M3", forces.m3), ("V2", forces.v2)):
        if not (len(values) and np.isfinite(values).all()):
            known(forces_lack(name))
    return worst(*(_in_bay(subject, bay, forces) for bay in bays))


@reused
def _cuts(beam: Segment, bay: Bay) -> list[_Cut]:
    found: dict[tuple[int, int], list[Development]] = {}
    for one in developments(beam, bay):
        for anchor, end in zip(one.anchors, one.line.ends):
            if anchor.is_cut_off and 0 <= end.tip <= beam.clear:
                found.setdefault((round(end.tip), int(one.line.row != "bottom")), []).append(one)
    return [(z, sense, tuple(bars)) for (z, sense), bars in sorted(found.items(), key=lambda item: item[0])]


def _in_bay(subject: Framed, bay: Bay, forces: Demands) -> Finding:
    beam, ways = subject.segment, []
    for way in diagrams(forces.stations, beam, bay):
        is_signed = way.sags_positive(forces.m3)
        pulls = (forces.m3, -forces.m3) if is_signed else (abs(forces.m3),) * 2
        found = [_shear_at(subject, bay, cut, way, pulls[cut[1]], forces) for cut in _cuts(beam, bay)]
        ways.append((worst(*found, *_past_inflection(beam, bay, way, pulls[1])), is_signed))
    failing = [finding for finding, is_signed in ways if finding.status == "fail" and is_signed]
    if ways and (len(failing) == len(ways) or all(finding.status == "pass" for finding, _ in ways)):
        return min(failing, key=badness) if failing else worst(*(finding for finding, _ in ways))
    return Finding("unchecked", NO_STATIONS.reason, fix=NO_STATIONS.remedy)


def _shear_at(subject: Framed, bay: Bay, cut: _Cut, way: Diagram, pulls: Floats, forces: Demands) -> Finding:
    beam, (z, sense, bars), working = subject.segment, cut, Working()
    rows, (moments, shears) = way.each_at(z, forces.combinations, (pulls, abs(forces.v2)))
    in_tension = moments > _SLIGHT * abs(forces.m3).max()
    v_u, row = float((shears * in_tension).max()), int(rows[(shears * in_tension).argmax()])
    webs = next(one.webs for one in bays_of(beam, subject.is_ground_beam) if one.bay == bay)
    beside = [one for one in webs if one.start - 1 <= z <= one.end + 1] or webs
    web = min((one for one in beside if one.rc), key=lambda one: rc_shear(one, 0.0, False).total)
    assert web.rc
    shear, there = rc_shear(web, 0.0, False), sections.counted(beam, bay, z, sure=True)
    phi_v_n = working.given("phi_Vn", PHI_RC_SHEAR * shear.total, "kN", "RC 22.5")
    stopping = sum(bar_area(one.line.diameter) for one in bars)
    going_on = sum(bar_area(line.diameter) for line, _ in there if (line.row != "bottom") == sense)
    used = max((v_u / PHI_RC_SHEAR - shear.concrete) / web.rc.d, least_hoop_force(f_c=web.rc.concrete.fc, b=web.rc.b))
    share = rc.cut_off_shear_share(
        has_twice_the_bars=max(one.line.diameter for one in bars) <= LARGEST_SEISMIC_BAR
        and sections.flexure(beam.at(z), there)[sense].design >= 2 * float(moments.max()),
        spare_hoop_stress=(shear.hoops / web.rc.d - used) / web.rc.b,
        pitch_over_d=web.rc.hoops.s / web.rc.d,
        beta_b=stopping / (stopping + going_on),
    )
    working.given("Vu", v_u, "kN", forces.combinations[row])
    limit = working.given("V_max", share * phi_v_n, "kN", "RC 9.7.3.5")
    message = text(
        "Where bars stop in tension, {place} along the beam, the shear is {shear}, against a limit of {limit}.",
        place=amount(z, "mm", decimals=0),
        shear=shown(v_u, "kN"),
        limit=shown(limit, "kN"),
    )
    return at_most(
        v_u,
        limit,
        "kN",
        message if v_u else text("No bar stops in a tension zone."),
        working=working,
        clause="RC 9.7.3.5",
        combination=forces.combinations[row],
        fix=text("Carry the bars out of the tension zone, or add stirrups over 3/4 d from where they stop."),
        **_shown(beam, bars, z),
    )


def _past_inflection(beam: Segment, bay: Bay, way: Diagram, hogging: Floats) -> Iterator[Finding]:
    for side, face in enumerate((bay.start, bay.end)):
        bars = [one for one in developments(beam, bay) if one.line.row != "bottom" and one.share(face, sure=False)]
        bars.sort(key=lambda one: one.anchors[1 - side].embedded, reverse=True)
        areas = np.cumsum([bar_area(one.line.diameter) for one in bars])
        last = bars[int(areas.searchsorted(areas[-1] / 3 - 1))] if bars else None
        if last is None or not last.anchors[1 - side].is_cut_off or bay.root is not None:
            continue
        tip, d = last.line.ends[1 - side].tip, last.line.y - beam.outer_section.bounds[1]
        extension = max(rc.cut_off_extension(d=d, d_b=last.line.diameter), (bay.end - bay.start) / 16)
        z = tip + extension * (1 if side else -1)
        if way.over(hogging, np.array([[z, z]]))[0][0] > _SLIGHT * abs(hogging).max():
            message = text(
                "Under a third of the top bars run {length} past the point of inflection.",
                length=amount(extension, "mm", decimals=0),
            )
            fix = text("Carry a third of the top bars further, or right across the span.")
            yield Finding("fail", message, fix=fix, clause="RC 9.7.3.8.4", **_shown(beam, [last], tip))


def _shown(beam: Segment, bars: Sequence[Development], z: float) -> dict[str, Any]:
    return {
        "bars": tuple(position for one in bars for position in one.line.bars),
        "view": views.beam_elevation(beam, z, z),
        "marks": (Mark("spot", tuple((one.line.x, one.line.y, z) for one in bars), text("bar ends here")),),
    }
