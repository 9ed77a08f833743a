"""`beam-torsion`."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from panelzone.codes.rc_2023 import torsion as code
from panelzone.codes.rc_2023.laps import USUAL_CONFINEMENT, development_length
from panelzone.codes.rc_2023.member_strength import least_hoop_force
from panelzone.geometry.meshes import Floats
from panelzone.model.framed import Framed
from panelzone.model.given.forces import Demands, forces_lack
from panelzone.model.members import Segment
from panelzone.model.parts.cage import BarLine
from panelzone.model.parts.materials import bar_area
from panelzone.model.results import Finding
from panelzone.model.text import amount, number, sentences, text
from panelzone.model.unknown import known
from panelzone.model.working import Working
from panelzone.rules import views
from panelzone.rules.beams import measures
from panelzone.rules.declaration import Context, rule
from panelzone.rules.development.shares import developments
from panelzone.rules.strength.beams import beam_sections as sections
from panelzone.rules.strength.beams.beam_webs import BayWebs, bays_of
from panelzone.rules.strength.beams.diagrams import Diagram, diagrams
from panelzone.rules.strength.shear.webs import BY_HAND, Web, normal_concrete, rc_shear
from panelzone.rules.strength.wording import shown
from panelzone.rules.verdicts import RATIO_CAP, at_most, exceeds
from panelzone.rules.wording import along_beam

_IN_LINE = 40.0  # bars this near the outermost lie along the same face
_HOOKED = 0.4  # of ld: about what a hook or a head needs
# What is used up, and the fix.
_PARTS = {
    "section": (text("the section's size"), text("Enlarge the beam.")),
    "stirrups": (text("the outer stirrups"), text("Use larger or closer closed stirrups there.")),
    "bars": (text("the longitudinal bars"), text("Add longitudinal bars round the section, developed at both ends.")),
    "closed": (text("the stirrups' hooks"), text("Close the stirrups there, with 135° hooks.")),
    "pitch": (text("the stirrups' pitch"), text("Close the stirrups to ph/8 and 300 mm at most.")),
    "spacing": (
        text("the bars' spacing and size"),
        text("Put a bar of at least 0.042 s every 300 mm round the stirrups."),
    ),
}


class _Use(NamedTuple):
    ratio: float
    part: str
    row: int
    web: Web


@rule(
    "beam-torsion",
    name="Beam torsion",
    title="Beam weak in torsion",
    group="strength",
    subject="framed",
    applies=lambda subject: subject.segment.kind == "rc" and sections.is_judged(subject),
    applies_to="RC beams whose forces give T",
    measures="the torque of every combination, with its shear and moment, all along each clear span",
    clause="RC 9.5.4, 9.6.4, 9.7.5, 9.7.6.3, 22.7",
    limit="Tu < φTth, or else a section, closed stirrups and bars that carry it with Vu and Mu, at the least amounts "
    "and spacings",
    covers=("RC 9.5.4",),
    needs=("T in the forces, best at stations along the beam", "above φTth: main bars, side bars and stirrups"),
    readings=(
        "Struts lie at 45°. Only the outer stirrups carry torque, and inner legs take the shear first.",
        "A beam passes with the whole torque, and fails only if it would at φTcr, to which a redundant frame may shed "
        "it (RC 22.7.3.2). The torque acts with the analysis's shear, and not with that of hinges.",
    ),
    uses_forces=True,
    aspects=("concrete", "bars", "hoops", "length"),
)
def beam_torsion(subject: Framed, context: Context) -> Finding | None:
    beam, forces = subject.segment, context.loading.of(subject.segment)
    if not isinstance(forces, Demands) or forces.t is None:
        return None
    if np.isnan(forces.t).any():
        known(forces_lack("T"))
    limits: Floats = np.array([_thresholds(piece, forces) for piece in beam.pieces]).min(axis=0)
    row, working = int((forces.t - limits).argmax()), Working()
    if forces.t[row] <= limits[row]:
        t_u = working.given("Tu", forces.t[row], "kN·m", forces.combinations[row])
        limit = working.given("phi_Tth", limits[row], "kN·m", "RC 22.7.4")
        message = text(
            "The torque is {torque}, and up to {limit} may be neglected.", torque=shown(t_u), limit=shown(limit)
        )
        return at_most(t_u, limit, "kN·m", message, working=working, clause="RC 9.5.4.1")
    for name, values in (("V2", forces.v2), ("M3", forces.m3)):
        if np.isnan(values).any():
            known(forces_lack(name))
    bays = bays_of(beam, subject.is_ground_beam)
    most = max((use for bay in bays for use in _at_most(beam, bay, forces, limits)), key=_size)
    if not exceeds(most.ratio, 1.0):
        return _finding(beam, most, forces)
    least = _at_least(beam, bays, forces, limits)
    if exceeds(least.ratio, 1.0):
        return _finding(beam, least, forces)
    reason = text("That is at its worst: the torque may act elsewhere, or be shed once the beam cracks (RC 22.7.3.2).")
    return Finding("unchecked", sentences(_finding(beam, most, forces).message, reason), fix=BY_HAND)


def _size(use: _Use) -> float:
    return round(use.ratio, 9)


def _thresholds(piece: Segment, forces: Demands) -> Floats:
    """φTth under each row's axial force."""
    box, floor = measures.web(piece), piece.floor
    shape = code.shape_factor(b=box.width, h=box.depth, slab=floor.thickness, sides=len(floor.overhangs))
    f_c, n_u = normal_concrete(piece).fc, np.nan_to_num(forces.p)
    return code.PHI * code.threshold(f_c=f_c, shape=shape, n_u=n_u, a_g=box.width * box.depth)


def _at_most(beam: Segment, bay: BayWebs, forces: Demands, limits: Floats) -> Iterator[_Use]:
    ways: Sequence[Diagram | None] = diagrams(forces.stations, beam, bay.bay) or [None]
    for web in bay.webs:
        assert web.rc and forces.t is not None
        # Torsion steel goes on for bt + d past where it is needed (RC 9.7.5.3, 9.7.6.3.2).
        reach = web.rc.b + web.rc.d
        longer = np.clip([[web.start - reach, web.end + reach]], bay.bay.start, bay.bay.end)
        for way in ways:
            for part, ratios in _ratios(beam, web, forces, forces.t, limits, way, sure=True).items():
                lengths = longer if part in ("closed", "pitch", "spacing") else np.array([[web.start, web.end]])
                if way is None:
                    yield _Use(float(ratios.max()), part, int(ratios.argmax()), web)
                else:
                    ratio = min(float(way.over(ratios, lengths)[1][0]), RATIO_CAP)
                    yield _Use(ratio, part, way.row_at(ratios, tuple(lengths[0])), web)


def _at_least(beam: Segment, bays: Sequence[BayWebs], forces: Demands, limits: Floats) -> _Use:
    """The worst that is sure, with the rows lying the kinder way round, or with none placed, in the kindest place."""
    assert forces.t is not None
    t_u = np.minimum(forces.t, code.CRACKING_OVER_THRESHOLD * limits)

    def worst_in(web: Web, length: Floats, way: Diagram | None) -> _Use:
        uses = (
            _Use(float(way.over(ratios, length[None])[0][0]), part, way.row_at(ratios, tuple(length)), web)
            if way
            else _Use(float(ratios.max()), part, int(ratios.argmax()), web)
            for part, ratios in _ratios(beam, web, forces, t_u, limits, way, sure=False).items()
        )
        return max(uses, key=_size)

    laid = [diagrams(forces.stations, beam, bay.bay) for bay in bays]
    if not all(laid):
        return min((worst_in(web, at, None) for bay in bays for web, at in zip(bay.webs, bay.lengths)), key=_size)
    by_way = (
        [worst_in(web, at, way) for bay, way in zip(bays, ways) for web, at in zip(bay.webs, bay.beyond_d)]
        for ways in zip(*laid)
    )
    return min((max(uses, key=_size) for uses in by_way), key=_size)


def _ratios(
    beam: Segment, web: Web, forces: Demands, t_u: Floats, limits: Floats, way: Diagram | None, *, sure: bool
) -> dict[str, Floats]:
    """For each of `_PARTS`, how much of it each row uses. With `sure`, only what surely helps is counted."""
    assert web.rc
    z, (concrete, b, h, d, *_), hoops = (web.start + web.end) / 2, web.rc, web.rc.hoops
    pattern = min(measures.own_stirrups(beam), key=lambda layer: abs(layer.z - z)).pattern
    outer = pattern.hoops or pattern.ties
    width, depth = np.ptp(np.concatenate([tie.plan for tie in outer]), axis=0).tolist()
    a_oh, p_h, v_u = width * depth, 2 * (width + depth), abs(forces.v2)
    v_c = rc_shear(web, float(np.nan_to_num(forces.p).min()), False).concrete
    wall = code.wall_force(t_u=t_u, a_oh=a_oh)
    f_yt = min(hoops.f_y, code.GREATEST_STRESS)
    pair = 2 * min(tie.area for tie in outer) * f_yt / hoops.s
    shear = np.maximum((v_u / code.PHI - v_c) / d - max(hoops.a_v * f_yt / hoops.s - pair, 0.0), 0.0)
    is_closed = pattern.is_closed and all(any(not hook or hook.angle >= 130 for hook in tie.hooks) for tie in outer)
    lines = [line for line in known(beam.cage).lines if line.start < z < line.end]
    pull = np.maximum(wall * p_h, code.least_bar_force(f_c=concrete.fc, a_cp=b * h, b=b, p_h=p_h, wall=wall))
    counted = _shares(beam, web, lines, sure)
    ratios: dict[str, Floats | float] = {
        "section": code.section_ratio(v_u=v_u, t_u=t_u, v_c=v_c, f_c=concrete.fc, b=b, d=d, a_oh=a_oh, p_h=p_h),
        "stirrups": np.maximum(2 * wall + shear, least_hoop_force(f_c=concrete.fc, b=b)) / pair,
        "bars": _bars_used(beam.at(z), counted, pull, forces.m3, bool(way and way.sags_positive(forces.m3)), sure),
        "closed": 0.0 if is_closed else 2.0,
        "pitch": hoops.s / code.greatest_pitch(p_h=p_h),
        "spacing": _spacing_used([line for line in lines if line.row != "slab"], hoops.s),
    }
    return {part: np.where(t_u > limits, np.minimum(ratio, RATIO_CAP), 0.0) for part, ratio in ratios.items()}


def _shares(beam: Segment, web: Web, lines: Sequence[BarLine], sure: bool) -> list[tuple[BarLine, float]]:
    """How far each bar is developed over this length: surely, or at best (RC 9.7.5.4)."""
    z = (web.start + web.end) / 2
    bay = min(beam.bays, key=lambda one: max(one.start - z, z - one.end))
    places = (web.start, web.end) if sure else (z,)
    mains = [
        (one.line, min(one.share(place, sure=sure) for place in places))
        for one in developments(beam, bay)
        if one.line.start < z < one.line.end
    ]
    sides = [(line, 1.0) for line in lines if line.row == "side" and (not sure or _is_developed(line, web))]
    return [one for one in mains if one[1] > 0] + sides


def _is_developed(side_bar: BarLine, web: Web) -> bool:
    assert web.rc
    f_y, f_c = known(side_bar.grade).fy, web.rc.concrete.fc
    l_d = development_length(f_y=f_y, f_c=f_c, d_b=side_bar.diameter, confinement=USUAL_CONFINEMENT, factor=1.3)
    beyond = (web.start - side_bar.start, side_bar.end - web.end)
    return all(
        length >= (1.0 if end.form == "straight" else _HOOKED) * l_d for length, end in zip(beyond, side_bar.ends)
    )


def _bars_used(
    piece: Segment, lines: Sequence[tuple[BarLine, float]], pull: Floats, m_u: Floats, is_signed: bool, sure: bool
) -> Floats:
    """Top and bottom each take half of the pull that the side bars leave, with their share of the moment."""
    force = dict.fromkeys(("top", "slab", "bottom", "side"), 0.0)
    for line, share in lines:
        force[line.row] += bar_area(line.diameter) * min(share * known(line.grade).fy, code.GREATEST_STRESS)
    chord = np.maximum(pull - force["side"], 0.0) / 2
    senses = sections.rc_bending(sections.rc_section(piece, [one for one in lines if one[0].row != "side"]), True)
    faces = list(zip((1, -1), (force["bottom"], force["top"] + force["slab"]), senses))

    def used(sagging: Floats) -> Floats:
        shares = [chord / max(own, 1.0) + sign * sagging / max(one.phi * one.m_n, 1.0) for sign, own, one in faces]
        return np.maximum(*shares)

    return used(m_u) if is_signed else (np.maximum if sure else np.minimum)(used(m_u), used(-m_u))


def _spacing_used(lines: Sequence[BarLine], pitch: float) -> float:
    if len(lines) < 4:
        return RATIO_CAP
    places, widest = np.array([(line.x, line.y) for line in lines]), 0.0
    for n in (0, 1):
        for edge in (places[:, n].min(), places[:, n].max()):
            along = [*places[abs(places[:, n] - edge) <= _IN_LINE, 1 - n], *np.percentile(places[:, 1 - n], (0, 100))]
            widest = max(widest, float(np.diff(np.sort(along)).max()))
    return max(widest / code.BAR_SPACING, code.least_bar(s=pitch) / min(line.diameter for line in lines))


def _finding(beam: Segment, use: _Use, forces: Demands) -> Finding:
    assert forces.t is not None
    (part, fix), combination, working = _PARTS[use.part], forces.combinations[use.row], Working()
    t_u, length = working.given("Tu", forces.t[use.row], "kN·m", combination), (use.web.start, use.web.end)
    working.given("Vu", abs(forces.v2[use.row]), "kN", combination)
    working.given("Mu", abs(forces.m3[use.row]), "kN·m", combination)
    message = text(
        "Under a torque of {torque} {where}, the demand on {part} is {ratio} times the limit.",
        torque=shown(t_u),
        where=along_beam(*length),
        part=part,
        ratio=number(use.ratio),
    )
    label = text("Tu = {torque}", torque=amount(t_u / 1e6, "kN·m"))
    return at_most(
        use.ratio,
        1.0,
        "",
        message,
        working=working,
        fix=fix,
        combination=combination,
        view=views.beam_elevation(beam, 0.0, beam.clear),
        marks=(sections.length_mark(beam, length, label),) if exceeds(use.ratio, 1.0) else (),
    )
