"""`beam-bar-clash`: beam bars that cannot be placed, since other bars are in their way."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from panelzone.geometry.meshes import Floats
from panelzone.model.joints import BeamEnd, Joint
from panelzone.model.parts.materials import OVER_RIBS
from panelzone.model.parts.sections import DIRECTIONS, Direction, axis
from panelzone.model.results import Finding, Mark, Status
from panelzone.model.text import amount, sentences, text
from panelzone.model.unknown import known
from panelzone.model.working import Working
from panelzone.rules import views
from panelzone.rules.bars import scope
from panelzone.rules.declaration import Context, rule
from panelzone.rules.joint_details.bar_paths import Run, beam_runs, column_runs, main_bars, no_column_bars
from panelzone.rules.verdicts import none_missing


class _Clash(NamedTuple):
    bar: int
    other: int
    overlap: float
    place: Floats


@rule(
    "beam-bar-clash",
    name="Passage of beam bars",
    title="Beam bars collide in the joint",
    group="joints",
    subject="joint",
    applies=lambda joint: scope.is_caged(joint.below) and any(end.beam.kind != "steel" for _, end in joint.ends),
    applies_to="joints of encased and RC columns with concrete beams",
    measures="The number of the beams' main bars that run into a column bar, or into a bar of a crossing beam.",
    clause="SRC 8.5.1(2); RC 15, 25.2",
    limit="none. In a plain RC joint they only warn, unless their layer has no room between the column's bars",
    covers=("8.5.1(2)",),
    needs=("the main bars of the column and the beams, modelled through the joint",),
    readings=(
        "Bars may touch, or overlap by a fifth of their mean diameter, since some programs draw them over the ribs.",
        "Hook tails, hoops, and bars that lap those of the beam opposite are not judged, as they are sprung aside.",
        "The RC code has no clause on this, and RC cages are seldom drawn as they are fixed. There, crossing bars may "
        "drop under one another, and a layer may shift within its own width and one diameter more, 25 mm apart.",
    ),
    rests_on=("positions", "cover", "anchorage", "clashes", "drawing"),
    aspects=("beams", "bars"),
)
def beam_bar_clash(joint: Joint, context: Context) -> Finding:
    along_x, along_y = (
        [run for end in joint.ends_along(direction) for run in beam_runs(joint, direction, end)]
        for direction in DIRECTIONS
    )
    runs, uprights = [*along_x, *along_y], column_runs(joint)
    with_column, crossing = _clashes(runs, uprights), _clashes(along_y, along_x)
    total = len({run.bar for run in runs})
    if not (with_column or crossing):
        return _clear(joint, uprights, total)
    if _has_steel(joint):
        return _finding(joint, with_column, crossing, total, "fail", *_moves(with_column, crossing))
    crowded = {bar for direction, end in joint.ends for bar in _without_room(joint, direction, end, uprights)}
    if stuck := [clash for clash in with_column if clash.bar in crowded]:
        fix = text("Put fewer bars in a layer, widen the beam, or regroup the column's bars.")
        return _finding(joint, stuck, [], total, "fail", fix, {})
    if not with_column:
        return _clear(joint, uprights, total)
    moves, values = _moves(with_column, [])
    return _finding(
        joint, with_column, [], total, "warn", sentences(text("There is room to shift them."), moves), values
    )


def _has_steel(joint: Joint) -> bool:
    return bool(joint.column_steel) or any(end.steel_section for _, end in joint.ends)


def _clear(joint: Joint, uprights: Sequence[Run], total: int) -> Finding:
    for _, end in joint.ends:
        known(end.bars)
    if not uprights:
        raise no_column_bars()
    return _finding(joint, [], [], total, "fail", "", {})


def _moves(with_column: Sequence[_Clash], crossing: Sequence[_Clash]) -> tuple[str, dict[str, float]]:
    """The fix, and the same as numbers."""
    words, values = [], {}
    if with_column:
        values["sideways"] = by = float(math.ceil(max(clash.overlap for clash in with_column)))
        words.append(text("Move them up to {by} sideways, to pass between the column's bars.", by=amount(by, "mm")))
    if crossing:
        values["further_in"] = by = float(math.ceil(max(clash.overlap for clash in crossing)))
        words.append(
            text("Set one direction's bars {by} further from the beam's top or underside.", by=amount(by, "mm"))
        )
    return sentences(*words), values


def _message(with_column: Sequence[_Clash], crossing: Sequence[_Clash]) -> str:
    first, second = (len({clash.bar for clash in found}) for found in (with_column, crossing))
    return sentences(
        text("Beam bars that run into the column's bars: {count}.", count=first) if first else "",
        text("Beam bars that run into those of a crossing beam: {count}.", count=second) if second else "",
    ) or text("The beams' bars pass the column's bars and one another.")


def _marks(clashes: Sequence[_Clash], z: float) -> tuple[Mark, ...]:
    level = {tuple(clash.place[:2].round().tolist()) for clash in clashes if abs(clash.place[2] - z) < 100}
    return (Mark("spot", tuple((x, y, z) for x, y in sorted(level)), text("bars collide")),)


def _finding(
    joint: Joint,
    with_column: Sequence[_Clash],
    crossing: Sequence[_Clash],
    total: int,
    otherwise: Status,
    fix: str,
    fix_values: dict[str, float],
) -> Finding:
    clashes, working = [*with_column, *crossing], Working()
    at_fault = tuple(dict.fromkeys(clash.bar for clash in clashes))
    working.given("bars", total)
    working.given("at_fault", len(at_fault))
    z = float(clashes[0].place[2]) if clashes else None
    return none_missing(
        len(at_fault),
        total,
        _message(with_column, crossing),
        otherwise=otherwise,
        working=working,
        clause="SRC 8.5.1(2)" if _has_steel(joint) else "RC 15, 25.2",
        fix=fix,
        fix_values=fix_values,
        bars=tuple(dict.fromkeys((*at_fault, *(clash.other for clash in clashes)))),
        view=views.joint_section(joint, z),
        marks=() if z is None else _marks(clashes, z),
    )


def _without_room(joint: Joint, direction: Direction, end: BeamEnd, uprights: Sequence[Run]) -> Iterator[int]:
    """The bars of each layer that cannot all be threaded between the column's."""
    n, bars = axis(direction), main_bars(end)
    face = end.sense * joint.below.outer_section.size[n] / 2
    for z, diameter in {(bar.z, bar.diameter) for bar in bars}:
        layer = sorted(other.offset for other in bars if abs(other.z - z) < diameter / 2)
        pitch = min([diameter + 25, *(after - before for before, after in zip(layer, layer[1:]))])
        taken = sorted(
            (run.start[1 - n] - math.tan(end.skew) * (run.start[n] - face), (run.diameter + diameter) / 2)
            for run in uprights
            if min(run.start[2], run.end[2]) <= z <= max(run.start[2], run.end[2])
        )
        place = layer[0] - diameter - pitch
        for _ in layer:
            place += pitch
            for middle, reach in taken:
                place = middle + reach if abs(place - middle) < reach else place
        if place > layer[-1] + diameter:
            yield from (bar.bar for bar in bars if (bar.z, bar.diameter) == (z, diameter))


def _clashes(runs: Sequence[Run], others: Sequence[Run]) -> list[_Clash]:
    """The pairs of crossing legs that overlap by more than their ribs."""
    if not runs or not others:
        return []
    (p, u, d), (q, v, e) = (_arrays(found) for found in (runs, others))
    # Only legs whose boxes come within a diameter can touch.
    apart = abs((p + u / 2)[..., None] - (q + v / 2)[:, None])
    rows, columns = (apart <= (abs(u) / 2 + d)[..., None] + (abs(v) / 2 + e)[:, None]).all(axis=0).nonzero()
    p, u, q, v = p[:, rows], u[:, rows], q[:, columns], v[:, columns]
    uu, uv, vv, uw, vw = ((a * b).sum(axis=0) for a, b in ((u, u), (u, v), (v, v), (u, p - q), (v, p - q)))
    s = ((uv * vw - vv * uw) / np.maximum(uu * vv - uv**2, 1e-9)).clip(0, 1)
    t = ((uv * s + vw) / vv).clip(0, 1)
    s = ((uv * t - uw) / uu).clip(0, 1)
    first, second = p + s * u, q + t * v
    touching, apart = (d[rows] + e[columns]) / 2, np.sqrt(((first - second) ** 2).sum(axis=0))
    return [
        _Clash(run.bar, other.bar, round(float(touching[n] - apart[n]), 1), second[:, n])
        for n in (apart < touching / OVER_RIBS).nonzero()[0].tolist()
        if (run := runs[rows[n]]).bar != (other := others[columns[n]]).bar
    ]


def _arrays(runs: Sequence[Run]) -> tuple[Floats, Floats, Floats]:
    """Their starts and steps, with a row for each coordinate, and their diameters."""
    table = np.array([*zip(*[(*start, *end, diameter) for _, diameter, start, end in runs])])
    return table[:3], table[3:6] - table[:3], table[6]
