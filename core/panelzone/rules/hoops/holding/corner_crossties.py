"""The Draft's crosstie across each corner of an encased column."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import groupby
from typing import Callable

import shapely

from panelzone.geometry.tolerances import LENGTH_TOLERANCE
from panelzone.model.editions import DRAFT
from panelzone.model.members import Segment
from panelzone.model.parts.cage import BarSet, Layer, LayerPattern, LongBar, Tie
from panelzone.model.parts.seating import LEAST_HOOK, holds
from panelzone.model.results import Finding, Mark
from panelzone.model.text import amount, joined, sentences, text
from panelzone.model.unknown import known
from panelzone.model.working import Working
from panelzone.reuse import reused
from panelzone.rules import views
from panelzone.rules.bars import scope
from panelzone.rules.bars.amount import CORNERS
from panelzone.rules.declaration import Context, rule
from panelzone.rules.hoops.holding.perimeter import at
from panelzone.rules.verdicts import none_missing

_Corner = tuple[int, int]
_Served = dict[_Corner, set[Layer]]
_Lacking = dict[_Corner, list[Layer]]
_HEIGHTS_LISTED = 6


@rule(
    "corner-crossties",
    name="Corner crossties",
    title="Corner crossties missing",
    group="hoops",
    subject="segment",
    applies=lambda segment: scope.is_encased(segment) and segment.outer_section.shape != "circle",
    applies_to="encased columns that are not round",
    measures="The number of corner crossties missing from the hoop layers of the clear height.",
    clause={DRAFT: "Draft figures C4.3.3, C4.3.4, C4.3.6"},
    limit={DRAFT: "one at each corner of each hoop layer, or of every nth with `crosstie_interval`"},
    needs=(scope.NEEDS_HOOPS, scope.NEEDS_BARS),
    readings=(
        "The Draft shows these ties in commentary figures only. Panelzone fails a missing one, and a waiver covers "
        "the exceptions.",
        "A corner crosstie is a short bar whose two ends, bent 90° or more, each hook a longitudinal bar, one on each "
        "face of the corner. A small closed hoop or spiral round those bars serves too. A straight bar, a hook that "
        "holds no bar and a through crosstie do not.",
        "A tie serves the hoop layer that it is nearest to, within half a pitch.",
    ),
    rests_on=("ties", "positions", "cover"),
    aspects=("bars", "hoops"),
)
def corner_crossties(segment: Segment, context: Context) -> Finding:
    scope.regular_section(segment)
    layers = scope.hoop_layers(segment)
    scope.bar_sets(segment)
    served, astray = _served_layers(segment, layers)
    interval = segment.options.crosstie_interval
    missing = {corner: _missing(layers, served[corner], interval) for corner in CORNERS}
    missing = {corner: lacking for corner, lacking in missing.items() if lacking}
    count, required = sum(map(len, missing.values())), 4 * (len(layers) // interval)
    working = Working()
    working.given("layers", len(layers))
    working.given("interval", interval, "", text("settings, 1 unless set"))
    working.step("required", "4 × floor(layers / interval)", required)
    working.given("missing", count)
    first = min((layer.z for lacking in missing.values() for layer in lacking), default=layers[len(layers) // 2].z)
    here = [corner for corner, lacking in missing.items() if lacking[0].z == first]
    bars = known(segment.cage).layout_at(first)
    absent = _those(missing, lambda corner, layer: layer not in astray[corner])
    unhooked = _those(missing, lambda corner, layer: layer in astray[corner])
    return none_missing(
        count,
        required,
        sentences(_absent(absent, layers, required), _unhooked(unhooked, layers, required))
        or text("All {count} hoop layers have the corner crossties that they need.", count=len(layers)),
        working=working,
        fix=sentences(
            _add_ties(bars, absent) if absent else "",
            text(
                "Lengthen or move the ties that are there, so that each hook turns 90° or more round the first bar "
                "on its face."
            )
            if unhooked
            else "",
        ),
        fix_values={
            "crossties_to_add": _count(absent),
            **({"crossties_to_move": _count(unhooked)} if unhooked else {}),
        },
        view=views.segment_section(segment, first),
        marks=tuple(_mark(segment, bars, corner, first, missing[corner][0] in astray[corner]) for corner in here),
        things=text("corner crossties"),
    )


def _served_layers(segment: Segment, layers: Sequence[Layer]) -> tuple[_Served, _Served]:
    """The layers whose corner is tied, and those where a tie lies across it without hooking both faces."""
    cage = known(segment.cage)
    served: _Served = {corner: set() for corner in CORNERS}
    astray: _Served = {corner: set() for corner in CORNERS}
    widest = max((high.z - low.z for low, high in zip(layers, layers[1:])), default=100.0)
    alike: dict[tuple[LayerPattern, BarSet | None], list[Layer]] = {}
    for number, layer in enumerate((*layers, *cage.loose_ties)):
        nearest = layer if number < len(layers) else min(layers, key=lambda hoop: abs(hoop.z - layer.z))
        if abs(nearest.z - layer.z) <= widest / 2 + LENGTH_TOLERANCE:
            alike.setdefault((layer.pattern, cage.set_at(layer.z)), []).append(nearest)
    for (pattern, found), those in alike.items():
        for corner, is_tied in _corners(pattern, cage.layouts[found].bars if found else ()):
            (served if is_tied else astray)[corner].update(those)
    return served, astray


@reused
def _corners(pattern: LayerPattern, bars: Sequence[LongBar]) -> list[tuple[_Corner, bool]]:
    """The corner of each corner crosstie, and whether it ties it."""
    return [(corner, _ties_across(tie, bars, corner)) for tie, corner in _corner_ties(pattern)]


@reused
def _corner_ties(pattern: LayerPattern) -> list[tuple[Tie, _Corner]]:
    sums = ((tie, tie.plan.sum(axis=0).tolist()) for tie in pattern.of_role("corner-crosstie"))
    return [(tie, (1 if x > 0 else -1, 1 if y > 0 else -1)) for tie, (x, y) in sums]


@reused
def _face_bars(bars: Sequence[LongBar], corner: _Corner) -> tuple[list[LongBar], list[LongBar]]:
    """The bars of each face that meets at the corner, from the corner out, without the corner bar."""
    i, j = corner
    outermost = [
        (max([i * x for x, _, _ in bar.places]), max([j * y for _, y, _ in bar.places]), bar)
        for bar in bars
        if i * bar.x >= -bar.diameter and j * bar.y >= -bar.diameter
    ]
    outer_x, outer_y = max([x for x, _, _ in outermost], default=0), max([y for _, y, _ in outermost], default=0)
    faces: tuple[list[LongBar], list[LongBar]] = ([], [])
    for x, y, bar in sorted(outermost, key=lambda place: -place[0] - place[1]):
        reach = max(bar.diameter, 25.0) + 5
        if (outer_x - x <= reach) != (is_on_second := outer_y - y <= reach):
            faces[is_on_second].append(bar)
    return faces


def _ties_across(tie: Tie, bars: Sequence[LongBar], corner: _Corner) -> bool:
    faces = _face_bars(bars, corner)
    if len(tie.legs) not in (1, 2) and tie.turns >= 0.9:
        inside = shapely.convex_hull(shapely.multipoints(tie.plan))
        return all(any(shapely.contains_xy(inside, bar.x, bar.y) for bar in face) for face in faces)
    first, last = tie.hooks
    if first is None or last is None or min(first.angle, last.angle) < LEAST_HOOK:
        return False
    ways = (faces, faces[::-1])
    return any(holds(first, tie.diameter, *one) and holds(last, tie.diameter, *other) for one, other in ways)


def _missing(layers: Sequence[Layer], served: set[Layer], interval: int) -> list[Layer]:
    """The fewest layers that must be tied so that no `interval` in a row are bare."""
    runs = (list(run) for is_served, run in groupby(layers, served.__contains__) if not is_served)
    return [layer for run in runs for layer in run[interval - 1 :: interval]]


def _those(missing: _Lacking, test: Callable[[_Corner, Layer], bool]) -> _Lacking:
    kept = {corner: [layer for layer in lacking if test(corner, layer)] for corner, lacking in missing.items()}
    return {corner: lacking for corner, lacking in kept.items() if lacking}


def _count(lacking: _Lacking) -> int:
    return sum(map(len, lacking.values()))


def _absent(absent: _Lacking, layers: Sequence[Layer], required: int) -> str:
    count, where = _count(absent), _where(absent, layers)
    if count > 1:
        return text(
            "{count} of {required} corner crossties are missing: {where}.", count=count, required=required, where=where
        )
    return (
        text("1 of {required} corner crossties is missing: {where}.", required=required, where=where) if count else ""
    )


def _unhooked(unhooked: _Lacking, layers: Sequence[Layer], required: int) -> str:
    if not unhooked:
        return ""
    return text(
        "In {count} of {required} places the corner crosstie is there, but a hook misses its bar: {where}.",
        count=_count(unhooked),
        required=required,
        where=_where(unhooked, layers),
    )


def _add_ties(bars: Sequence[LongBar], absent: _Lacking) -> str:
    if all(all(_face_bars(bars, corner)) for corner in absent):
        return text("Add a tie with 90° hooks across each of those corners, hooking the first bar on each face.")
    return text(
        "Add a tie with 90° hooks across each of those corners, hooking the first bar on each face; add "
        "those bars first, as the corner has none beside it."
    )


def _where(missing: _Lacking, layers: Sequence[Layer]) -> str:
    if len(missing) == 4 and len({tuple(lacking) for lacking in missing.values()}) == 1:
        return text("all four corners {heights}", heights=_heights(missing[1, 1], layers))
    return joined(
        "; ",
        (
            text("corner {corner} {heights}", corner=CORNERS[corner], heights=_heights(lacking, layers))
            for corner, lacking in missing.items()
        ),
    )


def _heights(lacking: Sequence[Layer], layers: Sequence[Layer]) -> str:
    if len(lacking) == len(layers):
        return text("at every layer")
    if len(lacking) > _HEIGHTS_LISTED:
        return text(
            "at {count} layers from {bottom} to {top} up the clear height",
            count=len(lacking),
            bottom=amount(lacking[0].z, "mm", bare=True, decimals=0),
            top=amount(lacking[-1].z, "mm", decimals=0),
        )
    heights = (amount(layer.z, "mm", bare=layer is not lacking[-1], decimals=0) for layer in lacking)
    return text("at {heights} up the clear height", heights=joined(", ", heights))


def _mark(segment: Segment, bars: Sequence[LongBar], corner: _Corner, z: float, is_astray: bool) -> Mark:
    label = text("hook these bars") if is_astray else text("crosstie missing")
    faces = _face_bars(bars, corner)
    if all(faces):
        return Mark("line", tuple(at(face[0], z) for face in faces), label)
    x, y = (sign * (extent / 2 - 70) for sign, extent in zip(corner, segment.outer_section.size))
    return Mark("spot", ((x, y, z),), label)
