"""`deep-beam`."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial

import numpy as np

from panelzone.codes.rc_2023 import deep_beams as code
from panelzone.codes.src_2011.member_shear import PHI_RC_SHEAR
from panelzone.model.given.forces import forces_lack
from panelzone.model.members import Segment
from panelzone.model.parts.stretches import Bay
from panelzone.model.results import Finding, Mark
from panelzone.model.text import amount, text
from panelzone.model.unknown import known
from panelzone.model.working import Working
from panelzone.rules import views
from panelzone.rules.beams import measures
from panelzone.rules.declaration import Context, rule
from panelzone.rules.hoops.hoop_geometry import confinement_of
from panelzone.rules.materials.shared import attempt
from panelzone.rules.strength.wording import shown
from panelzone.rules.verdicts import at_most, worst
from panelzone.rules.wording import bare_length

_SAME_LEVEL = 40.0  # bars this near in height are one set


def deep_bays(beam: Segment) -> list[Bay]:
    if beam.role != "beam" or beam.kind != "rc":
        return []
    most = code.DEEP_SPAN * max(beam.outer_section.size[1], beam.floor.top)
    return [
        bay
        for bay in measures.bays_of(beam)
        if all(one and one.carries for one in bay.supports) and bay.end - bay.start <= most
    ]


@rule(
    "deep-beam",
    name="Deep beams",
    title="Deep beam short of web bars or too thin",
    group="bars",
    subject="segment",
    applies=lambda segment: bool(deep_bays(segment)),
    applies_to="RC beams whose clear span is at most 4 times their depth",
    measures="The spacing of the stirrups and of the side bars, and the shear.",
    clause="RC 9.9",
    limit="web bars of 0.0025 bw s each way, at most d/5 and 300 mm apart; Vu ≤ φ 2.65 √fc bw d",
    partly={"RC 9.9": "the strut-and-tie design of deep beams, and beams that are deep only near a point load"},
    needs=(measures.NEEDS_BARS, measures.NEEDS_STIRRUPS, "V2"),
    readings=(
        "The clause is for beams that are loaded on top and carried from below. One that a column or a wall carries "
        "at both ends fails, and any other warns.",
    ),
    uses_forces=True,
    aspects=("size", "bars", "hoops", "length"),
)
def deep_beam(segment: Segment, context: Context) -> Finding:
    parts = (_stirrups, _side_bars, partial(_shear, context=context))
    return worst(*(attempt(partial(part, segment, bay)) for bay in deep_bays(segment) for part in parts))


def _depth(segment: Segment, bay: Bay) -> float:
    return measures.least_depth(segment, known(segment.cage).set_at((bay.start + bay.end) / 2))


def _spaced(segment: Segment, bay: Bay, what: str, area: float, mark: Mark) -> Finding:
    working = Working()
    spacing = working.given("s", float(np.ptp(mark.points, axis=0).max()), "mm")
    b, d = working.given("b", measures.web(segment).width, "mm"), working.given("d", _depth(segment, bay), "mm")
    most = code.web_bar_spacing(d=d, area=working.given("Av", area, "mm²"), b=b)
    working.given("s_max", most, "mm", "RC 9.9.3.1, 9.9.4.3")
    is_borne = all(one and one.kind in ("column", "wall") for one in bay.supports)
    return at_most(
        spacing,
        most,
        "mm",
        text(
            "In this deep beam the {what} are {spacing} apart, against a limit of {most}.",
            what=what,
            spacing=amount(spacing, "mm"),
            most=amount(most, "mm"),
        ),
        otherwise="fail" if is_borne else "warn",
        working=working,
        fix=text("Give the web 0.25 % of bars each way, at most d/5 and 300 mm apart."),
        fix_values={"spacing": most},
        view=views.beam_elevation(segment, bay.start, bay.end),
        marks=(Mark(mark.kind, mark.points, bare_length(spacing)),),
    )


def _stirrups(segment: Segment, bay: Bay) -> Finding:
    measures.require_stirrups_throughout(segment)

    def each() -> Iterator[Finding]:
        for gap in measures.gaps_in(segment, bay):
            area = min(confinement_of(layer.pattern).area("y") for layer in gap.layers)
            mark = Mark("dimension", ((0.0, 0.0, gap.bottom), (0.0, 0.0, gap.top)))
            yield _spaced(segment, bay, text("stirrups"), area, mark)

    return worst(*each())


def _side_bars(segment: Segment, bay: Bay) -> Finding:
    z, _ = (bay.start + bay.end) / 2, _depth(segment, bay)
    bars = sorted((bar for bar in known(segment.cage).bars_at(z) if bar.row != "slab"), key=lambda bar: bar.y)
    found = []
    for low, high in zip(bars, bars[1:]):
        if high.y - low.y > _SAME_LEVEL:
            area = min(sum(bar.area for bar in bars if abs(bar.y - one.y) <= _SAME_LEVEL) for one in (low, high))
            mark = Mark("dimension", ((0.0, low.y, z), (0.0, high.y, z)))
            found.append(_spaced(segment, bay, text("side bars"), area, mark))
    box = measures.web(segment)
    whole = Mark("dimension", ((0.0, box.bottom, z), (0.0, box.top, z)))
    return worst(*found) if found else _spaced(segment, bay, text("side bars"), sum(bar.area for bar in bars), whole)


def _shear(segment: Segment, bay: Bay, context: Context) -> Finding:
    forces, working = known(context.loading.of(segment)), Working()
    if not len(forces.v2) or np.isnan(forces.v2).any():
        known(forces_lack("V2"))
    row = int(abs(forces.v2).argmax())
    v_u = working.given("Vu", abs(forces.v2[row]), "kN", forces.combinations[row])
    most = code.greatest_shear(f_c=known(segment.concrete).fc, b=measures.web(segment).width, d=_depth(segment, bay))
    most = working.given("Vu_max", PHI_RC_SHEAR * most, "kN", "RC 9.9.2.1")
    return at_most(
        v_u,
        most,
        "kN",
        text(
            "The shear is {shear}, and this deep beam's size allows {most}.",
            shear=shown(v_u, "kN"),
            most=shown(most, "kN"),
        ),
        otherwise="fail" if len(segment.bays) == 1 else "warn",  # it may act in another bay
        working=working,
        fix=text("Enlarge the beam."),
        combination=forces.combinations[row],
    )
