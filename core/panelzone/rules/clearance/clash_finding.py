"""What to say of bars that meet the steel, by the part that each plays."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Sequence
from typing import Callable

import shapely

from panelzone.model.joints import Point
from panelzone.model.parts.cage import Layer, Tie
from panelzone.model.results import Finding, Mark, View
from panelzone.model.text import sentences, text
from panelzone.model.working import Working
from panelzone.rules.clearance.piercing import Hits
from panelzone.rules.verdicts import none_missing

_FIXES = {
    "bar": text(
        "Move these bars clear of the flanges. A column bar that cannot be moved may stop at the joint as an "
        "auxiliary bar."
    ),
    "beam bar": text("Move these bars clear of the flanges."),
    "tie": text("Reshape or move these hoops and crossties so that they pass round the steel, or stop short of it."),
    "hook": text("Turn these hooks so that their tails clear the steel, or move the ties. Keep the tails' length."),
    "other": text("Stop these bars short of the steel."),
}


def through_flanges(hits: Iterable[Hits]) -> dict[int, list[Point]]:
    """For each bar, the places where it meets a flange."""
    places: dict[int, list[Point]] = {}
    for hit in hits:
        for bar, _, point in hit.holes if hit.is_flange else ():
            places.setdefault(bar, []).append(point)
    return places


def clash_finding(
    hits: Sequence[Hits],
    layers: Iterable[Layer],
    others: Collection[int],
    view_at: Callable[[float | None], View],
    in_beam: bool = False,
) -> Finding:
    """`others` are the bars of slabs and walls."""
    places = through_flanges(hits)
    places = {bar: points for bar, points in places.items() if bar not in others} or places
    ties = {bar: tie for layer in layers for bar, tie in zip(layer.bars, layer.pattern.ties)} if places else {}
    parts = ["other" if bar in others else _part(ties.get(bar), points) for bar, points in places.items()]
    parts = ["beam bar" if in_beam and part == "bar" else part for part in parts]
    count, hooks, slab_bars = len(places), parts.count("hook"), parts.count("other")
    through_webs = len({hole.bar for hit in hits if not hit.is_flange for hole in hit.holes})
    working = Working()
    working.given("through_flanges", count)
    working.given("through_webs", through_webs)
    z = next((points[-1][2] for points in places.values()), None)
    spots = {(round(x), round(y)): (x, y, z or 0.0) for *_, (x, y, _) in places.values()}
    in_plates = len(places.keys() & {hole.bar for hit in hits if hit.is_diaphragm for hole in hit.holes})
    label = text("hook meets the steel") if hooks == count else text("through a flange")
    label = text("through a plate") if in_plates == count else label
    return none_missing(
        count,
        max(count, 12),
        sentences(
            "" if 0 < count == hooks else _through_flanges(count - hooks),
            _hooks(hooks),
            text("Diaphragms and continuity plates count as flanges, and are met by {count}.", count=in_plates)
            if in_plates
            else "",
            text("Only slab or wall bars do.") if slab_bars else "",
            _through_webs(through_webs),
        ),
        working=working,
        otherwise="warn" if slab_bars else "fail",
        fix=sentences(*(fix for part, fix in _FIXES.items() if part in parts)),
        fix_values={"bars_to_move": count},
        bars=tuple(places),
        view=view_at(z),
        marks=(Mark("spot", tuple(spots.values()), label),) if spots else (),
    )


def _part(tie: Tie | None, points: list[Point]) -> str:
    if tie is None:
        return "bar"
    if not any(tie.hooks):
        return "tie"
    ends = (tie.plan[:2], tie.plan[-2:])
    tails = shapely.multilinestrings([end for end, hook in zip(ends, tie.hooks) if hook])
    return "hook" if (shapely.distance(shapely.points(points), tails) < tie.diameter).all() else "tie"


def _hooks(count: int) -> str:
    if count > 1:
        return text("The hooks of {count} ties run into the steel.", count=count)
    return text("The hook of 1 tie runs into the steel.") if count else ""


def _through_flanges(count: int) -> str:
    if count > 1:
        return text("{count} bars pass through a steel flange.", count=count)
    return text("1 bar passes through a steel flange.") if count else text("No bar passes through a steel flange.")


def _through_webs(count: int) -> str:
    if count > 1:
        return text("{count} pass through a web, which is allowed with shop-drilled holes.", count=count)
    return text("1 passes through a web, which is allowed with shop-drilled holes.") if count else ""
