"""Where an encased member turns into an RC one."""

from __future__ import annotations

import math
from dataclasses import replace

import numpy as np

from panelzone.codes.rc_2023.interaction import PHI_TIED, design_surface
from panelzone.codes.rc_2023.section import GREATEST_BAR_STRESS, Bar, Outline, RcSection
from panelzone.codes.src_2011.splices import TRANSITION_FACTOR
from panelzone.geometry.meshes import Floats, Ints
from panelzone.geometry.tolerances import LENGTH_TOLERANCE
from panelzone.model.given.forces import Demands, forces_lack
from panelzone.model.members import Segment
from panelzone.model.results import Finding, Mark
from panelzone.model.text import amount, sentences, text
from panelzone.model.unknown import CannotCheck, known
from panelzone.model.working import Working
from panelzone.reuse import hashed, reused
from panelzone.rules import views
from panelzone.rules.bars import scope
from panelzone.rules.beams import measures
from panelzone.rules.declaration import Context, rule
from panelzone.rules.strength.columns.column_capacity import capacity_of
from panelzone.rules.strength.columns.column_section import column_sections
from panelzone.rules.strength.columns.effective_length import possible_axes
from panelzone.rules.strength.wording import shown, times
from panelzone.rules.verdicts import RATIO_CAP, at_most, rounded_up, worst


@rule(
    "steel-transition",
    name="Transition from SRC to RC",
    title="Weak transition from SRC to RC",
    group="strength",
    subject="segment",
    applies=lambda segment: bool(segment.steelwork.transitions),
    applies_to="columns and beams in which the encased steel stops, and RC columns next to encased ones",
    measures="The moment where the steel stops, against the strength of the RC section; its place; its studs.",
    clause="SRC 8.7(1)",
    limit="the RC section resists 1.1 Mu, and there are studs and hoops. A column's steel should stop in its "
    "middle half",
    covers=("8.7(1)",),
    needs=("the bars and hoops", "the forces", "`studs`"),
    readings=(
        "The design strength is used, in a column with its axial force. The moment is the greater of those at the "
        "stations on either side, which need --analysis. Without them the member's greatest is taken, which can "
        "only pass.",
        "A column's point of inflection is taken to be in the middle half of its clear height; a transition outside "
        "that gives a warning. The code gives no number of studs.",
        "A beam's moment is greatest at its columns. A transition warns within twice the beam's depth of a column's "
        "face, or a fifth of the span if that is less, since gravity puts the point of inflection about there.",
    ),
    uses_forces=True,
    each_piece=False,
    rests_on=("cover", "positions", "cut-offs"),
    aspects=("concrete", "steel", "bars", "connections"),
)
def steel_transition(segment: Segment, context: Context) -> Finding:
    return worst(*(_judged(segment, segment.at(inside), z, context) for z, inside in segment.steelwork.transitions))


def _judged(segment: Segment, piece: Segment, z: float, context: Context) -> Finding:
    x, y = (extent / 2 for extent in segment.outer_section.size)
    where = text("The steel stops {z} along the member.", z=amount(z, "mm", decimals=0))
    try:
        finding = _strength(piece, z, context)
        scope.hoop_layers(segment)
    except CannotCheck as missing:
        finding = Finding("unchecked", missing.reason, fix=missing.remedy)
    notes = [finding]
    if segment.options.studs:
        said = text("The settings say that the drawings show studs. Their number is left to the engineer.")
        notes.append(Finding("pass", said))
    else:
        seen = text(
            "The studs must pass the steel's forces to the concrete, and the code gives no way to count them "
            "({count} in the model).",
            count=segment.steelwork.studs,
        )
        fix = text("Set `studs = true` if the engineer's drawings show them.").asks("studs")
        notes.append(Finding("unchecked", seen, fix=fix))
    bottom, top = -segment.beyond[0], segment.clear + segment.beyond[1]
    if segment.role == "column" and abs(z - (bottom + top) / 2) > (top - bottom) / 4 + LENGTH_TOLERANCE:
        message = text("That is outside the middle half of the clear height, where the moment is least.")
        notes.insert(0, Finding("warn", message, fix=text("Stop the steel near mid-height if that can be done.")))
    if segment.role == "beam" and (short := _short_of_inflection(segment, z, 2 * y)):
        fix = text("Carry the steel {more} further from the column if that can be done.", more=amount(short, "mm"))
        notes.insert(0, Finding("warn", text("That is close to the column, where the moment is greatest."), fix=fix))
    status = worst(*notes).status
    return replace(
        finding,
        status=status,
        ratio=None if status == "unchecked" else finding.ratio,
        message=sentences(where, *(one.message for one in notes)),
        fix=sentences(*(one.fix for one in notes)),
        view=views.segment_elevation(segment, z - 2 * y, z + 2 * y),
        marks=(Mark("box", ((-x, -y, z - 10), (x, y, z + 10)), text("end of the steel")),),
    )


def _short_of_inflection(beam: Segment, z: float, depth: float) -> int:
    """By how many millimetres. A cantilever has no point of inflection, and a pinned beam's is at its end."""
    shortfalls = [
        min(2 * depth, (bay.end - bay.start) / 5) - abs(z - face)
        for bay in beam.bays
        for face, is_column in zip((bay.start, bay.end), bay.supported)
        if is_column and bay.kind == "frame" and bay.start <= z <= bay.end
    ]
    return max(rounded_up(max(shortfalls, default=0.0)), 0)


def _strength(piece: Segment, z: float, context: Context) -> Finding:
    demands = known(context.loading.of(piece))
    rows, is_placed = rows_at(demands, z)
    given = {"M3": demands.m3} if piece.role == "beam" else {"P": demands.p, "M2": demands.m2, "M3": demands.m3}
    for name, values in given.items():
        if not len(rows) or not np.isfinite(values[rows]).all():
            known(forces_lack(name))
    working = Working()
    if piece.role == "beam":
        ratios, row = _in_beam(piece, z, demands.m3[rows], working)
    else:
        ratios, row = _in_column(piece, z, np.column_stack([demands.p, demands.m2, demands.m3])[rows], context, working)
    ratio, combination = max(ratios), demands.combinations[rows[row]]
    message = text(
        "With 1.1 times the moment of {moment} in {combination}, the RC section takes {ratio} its design strength.",
        moment=shown(float(np.hypot(demands.m3, np.nan_to_num(demands.m2) * (piece.role == "column"))[rows[row]])),
        combination=combination,
        ratio=times(ratio),
    )
    if ratio > 1 and not is_placed:
        raise CannotCheck(
            sentences(message, text("That is the member's greatest moment, since the forces have no places.")),
            text("Supply the analysis model with --analysis, and forces at stations near the steel's end.").asks(
                "forces"
            ),
        )
    if min(ratios) <= 1 < ratio:
        raise CannotCheck(
            sentences(message, text("It would pass with the moment acting the other way.")),
            text("Check it by hand, or for a column set `axis2`.").asks("axis2"),
        )
    fix = text("Add bars across the transition, for {factor} the strength.", factor=times(ratio))
    factor = {"strength_factor": math.ceil(100 * ratio) / 100}
    return at_most(ratio, 1.0, "", message, working=working, combination=combination, fix=fix, fix_values=factor)


def rows_at(demands: Demands, z: float) -> tuple[Ints, bool]:
    """Those at the stations on either side, or all of them if their places are not known."""
    places = None if demands.stations is None else demands.stations.z
    if places is None or not len(places) or np.isnan(places).any():
        return np.arange(len(demands.p)), False
    low, high = places[places <= z + 1].max(initial=-np.inf), places[places >= z - 1].min(initial=np.inf)
    return np.flatnonzero((places >= low - 1) & (places <= high + 1)), True


def _in_column(piece: Segment, z: float, forces: Floats, context: Context, working: Working) -> tuple[list[float], int]:
    """The ratio for each way that the axes may lie, and the governing row."""
    sections = column_sections(piece, context)
    capacity = capacity_of(min(sections, key=lambda section: abs(sections[section] - z)), (0.0, 0.0))
    forces = np.column_stack([forces[:, 0], TRANSITION_FACTOR * abs(forces[:, 1:])])
    outcomes = [capacity.judge(forces[:, [0, 2, 1]] if way == "x" else forces) for way in possible_axes(piece)]
    row = max(outcomes, key=lambda one: one.ratio).row
    for symbol, force, unit in zip(("Pu", "M2", "M3"), forces[row].tolist(), ("kN", "kN·m", "kN·m")):
        working.given(symbol, force, unit, text("the forces given") if unit == "kN" else text("1.1 × the forces given"))
    working.given("Ar", capacity.rc.bar_area, "mm²")
    return [one.ratio for one in outcomes], row


def _in_beam(piece: Segment, z: float, moments: Floats, working: Working) -> tuple[list[float], int]:
    """The ratio for each sign that sagging may have in the table, and the governing row."""
    box = measures.web(piece)
    x, y = (box.left + box.right) / 2, (box.bottom + box.top) / 2
    bars = (
        Bar(round(bar.x - x, 1), round(bar.y - y, 1), bar.area, min(known(bar.grade).fy, GREATEST_BAR_STRESS))
        for bar in piece.main_bars_at(z)
    )
    section = RcSection(Outline(False, (box.width, box.depth)), known(piece.concrete).fc, hashed(tuple(bars)))
    strengths = _design_moments(section)
    ways = [TRANSITION_FACTOR * abs(moments) / np.where(moments > 0, *pair) for pair in (strengths, strengths[::-1])]
    worse = max(ways, key=np.max)
    row = int(worse.argmax())
    moment = working.given("Mu", abs(float(moments[row])), "kN·m", text("the forces given"))
    working.given("φMn", TRANSITION_FACTOR * moment / worse[row] if moment else min(strengths), "kN·m", "RC 22.2")
    return [min(float(way.max()), RATIO_CAP) for way in ways], row


@reused
def _design_moments(section: RcSection) -> tuple[float, float]:
    surface = design_surface(section, phi_compression=PHI_TIED)
    one, other = (float(np.interp(0.0, surface.levels, surface.section(side * np.pi / 2))) for side in (1, -1))
    return max(one, 1.0), max(other, 1.0)
