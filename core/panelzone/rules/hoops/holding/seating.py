"""The parts of `hoop-hooks` that look at what a tie's bends bear on."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from functools import partial

import shapely

from panelzone.codes.rc_2023.beam_detailing import stirrup_embedment
from panelzone.model.members import Segment
from panelzone.model.parts.cage import Hook, Layer, LayerPattern, LongBar, Tie
from panelzone.model.parts.materials import BAR_DIAMETERS
from panelzone.model.parts.seating import LOOSELY, holds
from panelzone.model.parts.sections import Section
from panelzone.model.results import Finding, Mark, Status
from panelzone.model.text import amount, text
from panelzone.model.unknown import known
from panelzone.model.working import Working
from panelzone.reuse import reused
from panelzone.rules.bars import scope
from panelzone.rules.beams import measures, surround
from panelzone.rules.development.lengths import lightweight_factor
from panelzone.rules.materials.shared import attempt
from panelzone.rules.verdicts import at_least

_AT_THE_HOOP = 50.0  # a hook further inside the cover than this is at the steel, or laps another tie
_PULL_OUT = 150.0  # a bend with no more concrete than this to pull on bears only on cover

_Found = tuple[Finding, Layer, int]  # with the tie's position


def unseated(segment: Segment) -> Iterator[_Found]:
    if segment.role == "beam":
        yield from _in_stirrups(segment) if segment.kind == "rc" else ()
        return
    if segment.outer_section.shape == "other":
        yield from _round_inside_corners(segment)
    if segment.kind != "rc" and segment.options.seismic:  # `bar-support` judges what an RC column's ties hold
        yield from _hooks_on_nothing(segment)


def _distinct(segment: Segment, layers: Sequence[Layer]) -> Iterator[tuple[Layer, tuple[LongBar, ...]]]:
    cage = known(segment.cage)
    first = {(one.pattern, one.around or cage.layout_at(one.z)): one for one in reversed(layers)}
    return ((layer, bars) for (_, bars), layer in first.items())


def _hooks_on_nothing(segment: Segment) -> Iterator[_Found]:
    cage, reach = known(segment.cage), segment.options.cover + _AT_THE_HOOP
    for layer, bars in _distinct(segment, (*cage.layers, *cage.loose_ties)):
        for number, hooks in _empty_hooks(layer.pattern, bars):
            if outer := [hook for hook in hooks if _depth(segment.outer_at(layer.z), hook.seat) <= reach]:
                yield attempt(partial(_not_hooked, segment, layer, outer)), layer, layer.bars[number]


@reused
def _empty_hooks(pattern: LayerPattern, bars: Sequence[LongBar]) -> list[tuple[int, list[Hook]]]:
    """Each crosstie's number, with those of its hooks that hold no bar."""
    return [
        (number, [hook for hook in tie.hooks if hook and not holds(hook, tie.diameter, *bars)])
        for number, tie in enumerate(pattern.ties)
        if tie.role == "crosstie"
    ]


@reused
def _depth(section: Section, place: tuple[float, float]) -> float:
    return section.outline.exterior.distance(shapely.points(place))


def _not_hooked(segment: Segment, layer: Layer, hooks: list[Hook]) -> Finding:
    # The bar that it should hold may be one that the model lacks.
    scope.bar_sets(segment)
    scope.require_bars_throughout(segment)
    return Finding(
        "fail",
        text("A crosstie's hook holds no longitudinal bar, at {z} up.", z=amount(layer.z, "mm", decimals=0)),
        fix=text("Move the crosstie so that each of its hooks goes round a bar, or add a bar in the hook."),
        clause="SRC 9.6.3(3)(4)",
        marks=(Mark("spot", tuple((*hook.seat, layer.z) for hook in hooks), text("no bar in this hook")),),
    )


def _round_inside_corners(segment: Segment) -> Iterator[_Found]:
    cage, outline = known(segment.cage), segment.outer_section.outline
    notches = outline.convex_hull.difference(outline)
    for layer in {one.pattern: one for one in reversed((*cage.layers, *cage.joint_layers))}.values():
        for tie, position in zip(layer.pattern.ties, layer.bars):
            ends = [hook.seat for hook in tie.hooks if hook]
            for bend in (bend for bend in tie.bends if bend.seat not in ends):
                (x, y), (dx, dy) = bend.seat, bend.inward
                pull = shapely.linestrings([(x, y), (x + _PULL_OUT * dx, y + _PULL_OUT * dy)])
                if notches.intersection(pull).length > 1:
                    yield _bent_round(layer, bend), layer, position


def _bent_round(layer: Layer, bend: Hook) -> Finding:
    return Finding(
        "fail",
        text("A hoop is bent round an inside corner of the column, where it would pull out through the cover."),
        fix=text("Use a closed hoop for each arm of the column, so that they cross at the inside corner."),
        clause="RC 18.4.5.2(b), 25.7.2.3",
        marks=(Mark("spot", ((*bend.seat, layer.z),), text("inside corner")),),
    )


def _in_stirrups(segment: Segment) -> Iterator[_Found]:
    for layer, bars in _distinct(segment, measures.own_stirrups(segment)):
        for number, bends in _empty_bends(layer.pattern, bars) if bars else ():
            status: Status = "fail" if layer.pattern.ties[number].role == "hoop" else "warn"
            yield attempt(partial(_no_bar, segment, layer, bends, status)), layer, layer.bars[number]
        for tie, position in zip(layer.pattern.ties, layer.bars):
            if tie.diameter > (BAR_DIAMETERS["D16"] + BAR_DIAMETERS["D19"]) / 2 and surround.is_own(tie):
                finding = attempt(partial(_embedment, segment, layer, tie))
                yield from [(finding, layer, position)] * (finding.status != "pass")


@reused
def _empty_bends(pattern: LayerPattern, bars: Sequence[LongBar]) -> list[tuple[int, list[Hook]]]:
    """A cap lies on the stirrup, and a level crosstie carries no shear."""
    found = [
        (number, [bend for bend in tie.bends if not holds(bend, tie.diameter, *bars, slack=LOOSELY)])
        for number, tie in enumerate(pattern.ties)
        if surround.is_own(tie) and any(abs(y1 - y0) > abs(x1 - x0) for x0, y0, x1, y1 in tie.legs)
    ]
    return [(number, bends) for number, bends in found if bends]


def _no_bar(segment: Segment, layer: Layer, bends: Sequence[Hook], status: Status) -> Finding:
    scope.require_bars_throughout(segment)
    z = amount(layer.z, "mm", decimals=0)
    return Finding(
        status,
        text("A stirrup's bend holds no longitudinal bar, at {z} along the beam.", z=z)
        if status == "fail"
        else text("An inner stirrup or crosstie has a bend with no bar in it, at {z} along the beam.", z=z),
        fix=text("Put a bar in each bend, or move the stirrup's legs to the bars."),
        clause="RC 25.7.1.2, 25.7.1.3",
        marks=(Mark("spot", tuple((*bend.seat, layer.z) for bend in bends), text("no bar in this hook")),),
    )


def _embedment(segment: Segment, layer: Layer, tie: Tie) -> Finding:
    """Of a heavy stirrup's hooks, from the middle of the beam's depth."""
    box, working = measures.web(segment), Working()
    middle, heights = (box.bottom + box.top) / 2, tie.plan[:, 1]
    reaches = (
        heights.max() - middle if hook.seat[1] > middle else middle - heights.min() for hook in tie.hooks if hook
    )
    length = working.given("embedment", float(min(reaches, default=box.depth)) + tie.diameter / 2, "mm")
    f_c, lam = known(segment.concrete).fc, lightweight_factor(segment.concrete)
    least = stirrup_embedment(d_b=tie.diameter, f_y=known(tie.grade).fy, f_c=f_c, lam=lam)
    return at_least(
        length,
        working.given("embedment_min", least, "mm", "RC 25.7.1.3(b)"),
        "mm",
        text(
            "A heavy stirrup's hook is {length} from the middle of the beam's depth, against a minimum of {least}.",
            length=amount(length, "mm"),
            least=amount(math.ceil(least), "mm"),
        ),
        working=working,
        clause="RC 25.7.1.3(b)",
        fix=text("Use stirrups of D16 or less, with more legs or a closer pitch."),
        marks=(Mark("spot", tuple((*hook.seat, layer.z) for hook in tie.hooks if hook)),),
    )
