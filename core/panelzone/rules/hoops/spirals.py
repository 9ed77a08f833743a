"""What makes a continuous round bar the spiral of an RC column, and not just its ties: RC 10.7.6.3, 25.7.3."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from functools import partial
from typing import Any

from panelzone.codes.rc_2023 import detailing as rc
from panelzone.model.members import Segment
from panelzone.model.parts.cage import Layer
from panelzone.model.results import Finding, Status
from panelzone.model.text import amount, number, text
from panelzone.model.unknown import CannotCheck, known
from panelzone.model.working import Working
from panelzone.reuse import reused
from panelzone.rules import views
from panelzone.rules.bars import scope
from panelzone.rules.hoops import hoop_geometry
from panelzone.rules.hoops.hoop_geometry import Gap
from panelzone.rules.materials.shared import attempt
from panelzone.rules.verdicts import at_least, at_most
from panelzone.rules.wording import bare_length

READING = (
    "An RC column's spiral must be 25 to 75 mm clear, come that near the ends of the clear height, and lap 48 "
    "diameters unless `welded_hoops` is set. Outside the moment frame one that falls short only warns, and counts as "
    "ties. In a joint, hoops may take over from it."
)


@reused
def spiral_findings(segment: Segment) -> list[Finding]:
    """Empty if the column has no spiral."""
    return list(_findings(segment))


def _findings(segment: Segment) -> Iterator[Finding]:
    turns = [layer for layer in scope.hoop_layers(segment) if _is_turn(layer)]
    if segment.kind != "rc" or len(turns) < 2:
        return
    status: Status = "fail" if segment.options.seismic else "warn"
    gaps = [
        gap
        for gap in hoop_geometry.column_gaps(segment)
        if all(map(_is_turn, gap.layers)) and not hoop_geometry.may_be_a_joint(gap)
    ]
    if gaps:
        yield _widest(segment, max(gaps, key=lambda gap: round(_clear(gap), 1)), status)
    bars = _by_bar(turns)
    for own in (own for own in bars if len(own) > 1):
        # A spiral's last turn is a part of one, so its pitch is that of the turn in the middle.
        gap = sorted(hoop_geometry.gaps_between(own), key=lambda gap: gap.pitch)[(len(own) - 1) // 2]
        yield _closest(segment, gap)
        if not segment.options.seismic:  # `hoop-confinement` asks for more
            yield attempt(partial(_ratio, segment, gap))
    for lower, upper in zip(bars, bars[1:]) if not segment.options.welded_hoops else ():
        if upper[0].z > (lower[0].z + lower[-1].z) / 2 and len(lower) > 1:
            yield _lap(segment, lower, upper, status)


def _is_turn(layer: Layer) -> bool:
    return layer.pattern.is_round and layer.pattern.hoops[0].role == "spiral"


def _by_bar(turns: Sequence[Layer]) -> list[list[Layer]]:
    """From the bottom up. Where two lengths touch, they share a layer."""
    lengths: dict[int, list[Layer]] = {}
    for layer in turns:
        for position in {bar for bar, tie in zip(layer.bars, layer.pattern.ties) if tie.role == "spiral"}:
            lengths.setdefault(position, []).append(layer)
    return list(lengths.values())


def _clear(gap: Gap) -> float:
    return gap.pitch - gap.layers[0].pattern.hoop_diameter / (2 if gap.end else 1)


def _shown(segment: Segment, gap: Gap, label: str) -> dict[str, Any]:
    mark = hoop_geometry.pitch_mark(gap, segment.outer_section.size[0], label)
    return {"bars": gap.bars, "view": views.segment_elevation(segment, gap.bottom, gap.top), "marks": (mark,)}


def _widest(segment: Segment, gap: Gap, status: Status) -> Finding:
    working, clause = Working(), "RC 10.7.6.3" if gap.end else "RC 25.7.3.1"
    clear = working.given("clear", _clear(gap), "mm")
    most = working.given("clear_max", rc.GREATEST_SPIRAL_GAP, "mm", clause)
    said = {"clear": amount(clear, "mm"), "where": gap.where, "limit": amount(most, "mm")}
    pitch = hoop_geometry.practical_pitch(most + gap.layers[0].pattern.hoop_diameter)
    return at_most(
        clear,
        most,
        "mm",
        text("The spiral stops {clear} short of the column's end, {where}, against a limit of {limit}.", **said)
        if gap.end
        else text("The spiral's turns are {clear} clear, {where}, against a limit of {limit}.", **said),
        otherwise=status,
        working=working,
        clause=clause,
        fix=text("Wind the spiral at {pitch} or less, from floor to beam.", pitch=amount(pitch, "mm", decimals=0)),
        fix_values={"pitch": pitch},
        **_shown(segment, gap, bare_length(clear)),
    )


def _closest(segment: Segment, gap: Gap) -> Finding:
    working = Working()
    clear = working.given("clear", _clear(gap), "mm")
    least = working.given("clear_min", rc.least_spiral_gap(aggregate=segment.options.aggregate), "mm", "RC 25.7.3.1")
    pitch = math.ceil(least + gap.layers[0].pattern.hoop_diameter)
    return at_least(
        clear,
        least,
        "mm",
        text(
            "The spiral's turns are {clear} clear, against a minimum of {least}.",
            clear=amount(clear, "mm"),
            least=amount(least, "mm"),
        ),
        working=working,
        clause="RC 25.7.3.1",
        fix=text("Open the pitch to {pitch}, with larger hoops if confinement needs them.", pitch=amount(pitch, "mm")),
        fix_values={"pitch": pitch},
        **_shown(segment, gap, bare_length(clear)),
    )


def _ratio(segment: Segment, gap: Gap) -> Finding:
    given, working = hoop_geometry.confinement_of(gap.layers[0].pattern), Working()
    least = rc.spiral_ratio(
        f_c=working.given("fc", known(segment.concrete).fc, "MPa"),
        f_yh=working.given("Fyh", given.yield_strength, "MPa"),
        a_g=working.given("Ag", segment.outer_section.area, "mm²"),
        a_ch=working.given("Ach", given.core_area, "mm²"),
    )
    ratio = 2 * given.areas[0] / (given.core[0] * gap.pitch)
    pitch = hoop_geometry.practical_pitch(gap.pitch * ratio / max(least, 1e-9))
    return at_least(
        working.given("rho_s", ratio, "%"),
        working.step("rho_min", "0.45 × (Ag / Ach − 1) × fc / Fyh", least, "%", "RC 25.7.3.3"),
        "%",
        text(
            "The spiral gives ρs = {value} %, against a minimum of {least} %.",
            value=number(100 * ratio),
            least=number(100 * least),
        ),
        otherwise="warn",
        working=working,
        clause="RC 25.7.3.3",
        fix=text("Wind the spiral at {pitch} or less, from floor to beam.", pitch=amount(pitch, "mm", decimals=0)),
        fix_values={"pitch": pitch},
        **_shown(segment, gap, bare_length(gap.pitch)),
    )


def _lap(segment: Segment, lower: Sequence[Layer], upper: Sequence[Layer], status: Status) -> Finding:
    """Two lengths lap by the turns over which they share their heights, and by their flat closing turns."""
    ends, working = [own[0].pattern.hoops[0] for own in (lower, upper)], Working()
    size, pitch = ends[0].diameter, (lower[-1].z - lower[0].z) / (len(lower) - 1)
    shared, (low, high) = lower[-1].z - upper[0].z, sorted((lower[-1].z, upper[0].z))
    turns = max(shared, 0.0) / pitch + min(tie.spare_turns for tie in ends) * (shared >= -2 * size)
    lap = working.given("lap", turns * math.pi * (hoop_geometry.confinement_of(lower[0].pattern).core[0] - size), "mm")
    least = working.given("lap_min", rc.spiral_lap(d_b=size), "mm", "RC 25.7.3.7")
    finding = at_least(
        lap,
        least,
        "mm",
        text(
            "Two lengths of the spiral lap by {lap}, against a minimum of {least}.",
            lap=amount(lap, "mm"),
            least=amount(least, "mm"),
        ),
        otherwise=status,
        working=working,
        clause="RC 25.7.3.7",
        fix=text("Lap them by {least}, or weld or couple them and set `welded_hoops`.", least=amount(least, "mm")).asks(
            "welded_hoops"
        ),
        **_shown(segment, Gap(low, high, (lower[-1], upper[0])), bare_length(lap)),
    )
    return attempt(lambda: _if_lappable(finding, lower[0])) if finding.status == "pass" else finding


def _if_lappable(finding: Finding, layer: Layer) -> Finding:
    if known(layer.pattern.hoops[0].grade).fy > rc.GREATEST_LAPPED_SPIRAL:
        raise CannotCheck(
            text("A spiral stronger than SD420 may not be lapped (RC 25.7.3.6)."),
            text("Set `welded_hoops = true` for the member if its lengths are welded or coupled.").asks("welded_hoops"),
        )
    return finding
