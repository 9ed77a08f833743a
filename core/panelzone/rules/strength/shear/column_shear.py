"""Shear in a column, from the hinges of its frame and from the analysis: SRC 5.5, 9.6.2; RC 18.4.6, 22.5."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from panelzone.codes.src_2011.member_shear import hinge_shear
from panelzone.geometry.meshes import Floats
from panelzone.model.framed import Framed
from panelzone.model.given.forces import Demands, forces_lack
from panelzone.model.members import COMPOSITE, Segment
from panelzone.model.parts.sections import Direction
from panelzone.model.results import Finding, Mark
from panelzone.model.text import amount, sentences, text
from panelzone.model.unknown import Unknown
from panelzone.model.working import Working
from panelzone.reuse import reused
from panelzone.rules import views
from panelzone.rules.declaration import Context, rule
from panelzone.rules.strength.columns.effective_length import possible_axes
from panelzone.rules.strength.shear import readings
from panelzone.rules.strength.shear.column_ends import greatest_between
from panelzone.rules.strength.shear.column_webs import Sway, sways_of
from panelzone.rules.strength.shear.shear_trials import Trial, governing, judged, kindest
from panelzone.rules.strength.wording import shown
from panelzone.rules.wording import bare_length

_LIMIT = "φVn ≥ Vu; in a composite column, for the steel and the RC part each; Ec = {} √fc"
_ANY_FORCE = (-math.inf, math.inf)
_MOST_COMPRESSION = 0.6  # of the squash load: about the most that a column may be designed for


class _Hinges(NamedTuple):
    sway: Sway
    moments: tuple[float, ...]  # at the foot and the head
    is_own: tuple[bool, ...]  # the column's strength sets it, and not the beams'


class _Analysed(NamedTuple):
    sway: Sway
    combination: str
    is_biaxial: bool = False


@rule(
    "column-shear",
    name="Column shear",
    title="Column weak in shear",
    group="strength",
    subject="framed",
    applies=lambda one: one.segment.role == "column" and any(p.kind in (*COMPOSITE, "rc") for p in one.segment.pieces),
    applies_to="composite and RC columns",
    measures="the shear once the frame has hinged, or the analysis's if that is more, in each direction",
    clause="SRC 5.5, 9.6.2, 9.6.3; RC 18.4.6, 22.5",
    limit=lambda edition: _LIMIT.format(edition.stiffness.MODULUS_FACTOR),
    covers=("9.6.2", "9.6.3(3)(1)", "RC 18.4.6.1", "RC 18.4.6.2", "RC 10.5.3", "RC 10.6.2", "RC 10.7.6.5"),
    needs=(
        "sections, grades, main bars and hoops, and the beams at both ends",
        "P where the verdict depends on it, and V2 and V3 for a direction with no moment beams",
    ),
    readings=(
        "The beams' probable moments go to the columns above and below by stiffness, (Es Is + 0.35 Ec Ig)/h. No end "
        "takes more than the column's own probable moment, the greatest over its axial forces, and a base takes that.",
        "Without axial forces, a column fails only if it fails under every compression, and passes only if it would "
        "under any tension too. A pass without V2 and V3 says so.",
        "The steel and the RC part share the shear by their moments at zero axial force, so a filled tube's steel "
        "takes it all. The hoops of the end zones are judged too, as SRC 9.6.3 asks of Ash.",
        "d runs to the centroid of the bars in the outer quarter of the depth, and is 0.8 of a round column's "
        "diameter. The steel's plates along the shear are those of `joint-shear`.",
        "An RC column's shears from the analysis are also judged together (RC 22.5.1.11). The φ of 0.6 for members "
        "that shear controls (RC 21.2.4.1) is not applied, since the shear is that of the hinges.",
        "A wall within 1/100 of its height of the column holds it, and hn is the longest height that walls leave free. "
        "Past a wall taller than its depth, the column takes its own probable moment. Masonry, or a wall of no stated "
        "material, can only withhold a pass.",
        readings.HOOPS,
    ),
    restored=readings.RESTORED,
    uses_forces=True,
    aspects=("concrete", "steel", "bars", "hoops", "length"),
)
def column_shear(subject: Framed, context: Context) -> Finding:
    column, forces = subject.segment, context.loading.of(subject.segment)
    sways, axial = sways_of(subject, context.without_forces), _axial_range(forces)
    # For each way that the analysis axes may lie: the trials, and the directions whose shear was not given.
    analysed = [_from_analysis(sways, forces, axis2) for axis2 in possible_axes(column)]
    unloaded = [sway for sway in sways if any(sway.direction in lacking for _, lacking in analysed)]
    hinged = [sway for sway in sways if sway.in_frame or (sway.ends and sway in unloaded)]
    trials = [trial for sway in hinged for trial in _from_hinges(sway, axial or _ANY_FORCE, at_most=True)]
    trials += [trial for found, _ in analysed for trial in found]
    most = governing(trials) if trials else None
    if most and not most.fails and (column.options.seismic or not unloaded):
        note = text("The analysis's shear was not given, and is taken to be no more.") if unloaded else ""
        return _finding(column, most, note)
    certain = [_least_from_hinges(sway.at_least, axial) for sway in sways if sway.in_frame]
    if all(found for found, _ in analysed):
        certain.append(kindest(governing(found) for found, _ in analysed))
    if certain and (least := governing(certain)).fails:
        note = "" if axial else text("This is with the axial force that is best for it, since none was given.")
        return _finding(column, least, note)
    why = _undecided(most, forces, axial is not None)
    return Finding("unchecked", why.reason, fix=why.remedy)


def _axial_range(forces: Demands | Unknown) -> tuple[float, float] | None:
    """Under earthquake."""
    if isinstance(forces, Unknown) or not len(forces.p) or not np.isfinite(forces.p).all():
        return None
    p = forces.p[forces.seismic] if forces.seismic.any() else forces.p
    return float(p.min()), float(p.max())


def _trials(sway: Sway, v_u: float, p: float, source: _Hinges | _Analysed, is_seismic: bool) -> Iterator[Trial]:
    for web, m_rc in sway.webs:
        is_light = is_seismic and web.rc is not None and p < web.rc.a_g * web.rc.concrete.fc / 20
        yield Trial(web, v_u, m_rc, p, is_light, source)


def _from_hinges(sway: Sway, axial: tuple[float, float], *, at_most: bool) -> Iterator[Trial]:
    own = [greatest_between(end.own, *axial) for end in sway.ends]
    each_sense = zip(*(end.most if at_most else end.least for end in sway.ends))
    moments = max((tuple(map(min, beams, own)) for beams in each_sense), key=sum)
    v_u = hinge_shear(m_1=moments[0], m_2=moments[1], length=sway.height)
    return _trials(sway, v_u, axial[0], _Hinges(sway, moments, tuple(a == b for a, b in zip(moments, own))), True)


def _least_from_hinges(sway: Sway, axial: tuple[float, float] | None) -> Trial:
    if axial:
        return governing(_from_hinges(sway, axial, at_most=False))
    step = _MOST_COMPRESSION * min(float(end.own.p[-1]) for end in sway.ends) / 15
    levels = [n * step for n in range(16)]
    levels += {web.rc.a_g * web.rc.concrete.fc / 20 for web, _ in sway.webs if web.rc}
    trials = []
    for p in levels:
        trials.append(governing(_from_hinges(sway, (p, p), at_most=False)))
        if not trials[-1].fails:
            return trials[-1]  # no failure is certain, however kind the other forces are
    return kindest(trials)


def _from_analysis(
    sways: Sequence[Sway], forces: Demands | Unknown, axis2: Direction
) -> tuple[list[Trial], list[Direction]]:
    if isinstance(forces, Unknown):
        return [], [sway.direction for sway in sways]
    shears = [abs(forces.v2 if sway.direction == axis2 else forces.v3) for sway in sways]
    given = [np.isfinite(v + forces.p) for v in shears]

    def in_row(number: int, row: int) -> Iterator[Trial]:
        sway, p = sways[number], float(forces.p[row])
        is_seismic = sway.in_frame and bool(forces.seismic[row])
        return _trials(sway, float(shears[number][row]), p, _Analysed(sway, forces.combinations[row]), is_seismic)

    # A row with earthquake may lose its concrete, so one without cannot stand for it.
    kinds = (forces.seismic, ~forces.seismic)
    adverse = ((n, row) for n in (0, 1) for kind in kinds for row in _adverse(shears[n], forces.p, given[n] & kind))
    trials = [one for n, row in adverse for one in in_row(n, row)]
    lacking = [sway.direction for sway, rows in zip(sways, given) if not (len(rows) and rows.all())]
    if not lacking and all(web.steel is None for sway in sways for web, _ in sway.webs):
        worst = [governing(one for one in trials if one.source.sway is sway) for sway in sways]
        if all(one.v_u for one in worst) and math.hypot(*(one.ratio for one in worst)) > 1:
            row = int(np.hypot(*(v * one.ratio / one.v_u for v, one in zip(shears, worst))).argmax())
            trials.append(_biaxial(*(governing(in_row(n, row)) for n in (0, 1))))
    return trials, lacking


@reused
def _adverse(shear: Floats, p: Floats, given: np.ndarray) -> list[int]:
    """The rows that no other outdoes with both more shear and less compression."""
    rows = given.nonzero()[0]
    rows = rows[np.lexsort((p[rows], -shear[rows]))]
    least = np.minimum.accumulate(p[rows])
    return [*rows[:1].tolist(), *rows[1:][least[1:] < least[:-1]].tolist()]


def _biaxial(*both: Trial) -> Trial:
    """The greater shear, raised by the other: RC eq. 22.5.1.11, or the resultant in a round column."""
    first, (x, y) = governing(both), (one.ratio for one in both)
    part = first.web.rc
    assert part
    together = math.hypot(x, y) if part.a_g < 0.8 * part.b * part.h else (x + y) / 1.5
    factor = together / first.ratio if first.ratio else 1.0
    return first._replace(v_u=first.v_u * factor, source=first.source._replace(is_biaxial=True))


def _undecided(most: Trial | None, forces: Demands | Unknown, has_axial: bool) -> Unknown:
    source = most.source if most and most.fails else None
    if isinstance(source, _Analysed):
        return Unknown(
            text("The result depends on how the analysis model's axis 2 lies in the column."),
            text('Set `axis2` to "x" or "y" for this column in the settings.').asks("axis2"),
        )
    if source and source.sway.in_frame and source.sway.without_walls:
        return Unknown(
            text("The column is too weak in shear if the wall against it holds it, and that wall may be masonry."),
            text("Give the wall its material or a slit at the column, or have the short column checked by hand."),
        )
    if source and source.sway.in_frame and source.sway.open_end:
        return source.sway.open_end
    if isinstance(forces, Unknown):
        if source and source.sway.in_frame:
            depends = text("The shear strength and the hinges' moments depend on the axial force.")
            return Unknown(sentences(depends, forces.reason), forces.remedy)
        return forces
    return forces_lack("V2, V3" if has_axial else "P")


def _finding(column: Segment, trial: Trial, note: str) -> Finding:
    source, web, working = trial.source, trial.web, Working()
    along: Direction = source.sway.direction
    marks: list[Mark] = []
    if isinstance(source, _Hinges):
        for symbol, moment, is_own in zip(("Mcb", "Mct"), source.moments, source.is_own):
            origin = (
                text("the column's probable moment") if is_own else text("its share of the beams' probable moments")
            )
            working.given(symbol, moment, "kN·m", origin)
        working.given("hn", source.sway.height, "mm")
        working.step("Vu", "(Mct + Mcb) / hn", trial.v_u, "kN", "SRC 9.6.2" if web.steel else "RC 18.4.6.1")
        cause: str = text(
            "Hinges at its ends load the column with {shear} along {along}.", shear=shown(trial.v_u, "kN"), along=along
        )
        if free := source.sway.free:
            height = amount(source.sway.height, "mm", decimals=0)
            cause = sentences(text("A wall leaves only {height} of the column free.", height=height), cause)
            edge = column.outer_section.extent(along) / 2
            ends = [(edge, 0.0, z) if along == "x" else (0.0, edge, z) for z in (free.bottom, free.top)]
            marks.append(Mark("dimension", tuple(ends), bare_length(source.sway.height)))
    else:
        both = text("{combination}, raised for the shear across it (RC 22.5.1.11)", combination=source.combination)
        working.given("Vu", trial.v_u, "kN", both if source.is_biaxial else source.combination)
        cause = text(
            "{combination} loads the column with {shear} along {along}.",
            combination=both if source.is_biaxial else source.combination,
            shear=shown(trial.v_u, "kN"),
            along=along,
        )
    where = text(
        "It is weakest from {start} to {end} up.",
        start=amount(web.start, "mm", bare=True, decimals=0),
        end=amount(web.end, "mm", decimals=0),
    )
    x, y = (extent / 2 for extent in column.outer_section.size)
    seismic, ordinary = ("SRC 9.6.2", "SRC 5.5") if web.steel else ("RC 18.4.6", "RC 22.5")
    marks.append(
        Mark("box", ((-x, -y, web.start), (x, y, web.end)), text("Vu = {shear}", shear=shown(trial.v_u, "kN")))
    )
    return judged(
        trial,
        working,
        lambda compared: sentences(cause, compared, where if web.rc else "", note),
        clause=seismic if isinstance(source, _Hinges) else ordinary,
        combination="" if isinstance(source, _Hinges) else source.combination,
        view=views.segment_elevation(column, 0.0, column.clear, along),
        marks=tuple(marks) if trial.fails else (),
    )
