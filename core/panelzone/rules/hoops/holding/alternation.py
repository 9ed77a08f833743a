"""Which end of a crosstie has the 90° hook, from layer to layer."""

from __future__ import annotations

import math
from collections.abc import Sequence
from itertools import dropwhile
from typing import Callable

from panelzone.model.joints import Point
from panelzone.model.members import Segment
from panelzone.model.parts.cage import Cage, Hook, Layer, LayerPattern
from panelzone.model.parts.seating import SEISMIC_HOOK
from panelzone.model.results import Finding, Mark
from panelzone.model.text import text
from panelzone.model.unknown import CannotCheck
from panelzone.model.working import Working
from panelzone.reuse import hashed, reused
from panelzone.rules import views
from panelzone.rules.bars import scope
from panelzone.rules.beams import measures
from panelzone.rules.declaration import Context, rule
from panelzone.rules.verdicts import none_missing

_SAME_BAR = 60.0  # between the bends of two ties that go round it from opposite sides

_Hooks = list[tuple[int, Hook, bool]]  # the tie's number, the hook, and whether it is the 90° one
_Latest = tuple[tuple[Hook, bool], ...]  # the latest hook at each bar, since not every layer has every tie
_Places = list[tuple[int, Point]]  # each hook with its bar


@rule(
    "crosstie-hooks",
    name="Alternation of crosstie hooks",
    title="Crosstie hooks not alternated",
    group="hoops",
    subject="segment",
    applies=lambda segment: scope.is_caged(segment) or (segment.kind == "rc" and measures.is_in_frame(segment)),
    applies_to="encased and RC columns, and the hinge zones of RC frame beams",
    measures="The 90° hooks of crossties that hold the same bar in two layers running.",
    clause="SRC 9.6.3(3)(4); RC 18.3.4.3, 18.4.5.2(c), 25.3.5(e)",
    limit="none: a crosstie's 90° and 135° ends change places from one layer to the next",
    covers=("9.6.3(3)(4)", "RC 18.3.4.3", "RC 18.4.5.2(a)", "RC 25.3.5"),
    needs=(scope.NEEDS_HOOPS,),
    readings=(
        "Only crossties with one 90° hook and one of 135° or more are judged. `hoop-hooks` and `corner-crossties` "
        "judge the hooks themselves.",
        "In a seismic RC column they also alternate along each face, between neighbouring crossties of one layer.",
        "A beam's caps are crossties. Where a slab meets only one side, their 90° hooks go on that side instead.",
    ),
    each_piece=False,
    rests_on=("hooks", "ties", "unlike-hooks"),
    aspects=("hoops",),
)
def crosstie_hooks(segment: Segment, context: Context) -> Finding | None:
    if segment.role == "beam":
        return _in_beam(segment)
    layers = scope.hoop_layers(segment)
    if not any(pattern.of_role("crosstie", "corner-crosstie") for pattern in {layer.pattern for layer in layers}):
        return None
    repeated, count = _repeated(layers, _hooks)
    if count and not repeated and segment.kind == "rc" and segment.options.seismic:
        beside = [
            (layer.bars[n], (*hook.seat, layer.z)) for layer in layers for n, hook in _side_by_side(layer.pattern)
        ]
        if beside:
            return _along_a_face(segment, beside, count)
    return _alternating(segment, repeated, count)


def _repeated(layers: Sequence[Layer], hooks_of: Callable[[LayerPattern], _Hooks]) -> tuple[_Places, int]:
    """The 90° hooks that follow another on the same bar, and how many there are in all."""
    patterns = {pattern: hooks_of(pattern) for pattern in {layer.pattern for layer in layers}}
    repeated, count = [], 0
    last: _Latest = ()
    with_square = {pattern for pattern, hooks in patterns.items() if any(is_square for _, _, is_square in hooks)}
    for layer in dropwhile(lambda layer: layer.pattern not in with_square, layers):
        again, squares, last = _laid_on(last, layer.pattern, hooks_of)
        repeated += [(layer.bars[number], (*hook.seat, layer.z)) for number, hook in again]
        count += squares
    return list(dict.fromkeys(repeated)), count


@reused
def _laid_on(
    last: _Latest, pattern: LayerPattern, hooks_of: Callable[[LayerPattern], _Hooks]
) -> tuple[list[tuple[int, Hook]], int, _Latest]:
    """A layer's 90° hooks that follow another, how many it has in all, and the latest hooks once it is laid."""
    hooks = hooks_of(pattern)
    squares = [(number, hook) for number, hook, is_square in hooks if is_square]
    again = [one for one in squares if any(was_square and _is_same(one[1], before) for before, was_square in last)]
    kept = [one for one in last if not any(_is_same(one[0], hook) for _, hook, _ in hooks)]
    return again, len(squares), hashed((*kept, *((hook, is_square) for _, hook, is_square in hooks)))


def _in_beam(segment: Segment) -> Finding | None:
    cage = segment.cage
    if not isinstance(cage, Cage) or not any(
        is_square for pattern in {layer.pattern for layer in cage.layers} for *_, is_square in _with_caps(pattern)
    ):
        return None
    spans, sides = measures.hinge_zones(segment, measures.web(segment).depth), segment.beam_concrete.slab_sides
    zones = [[layer for layer in measures.own_stirrups(segment) if low <= layer.z <= high] for low, high in spans]
    caps = [
        (layer.bars[number], (*hook.seat, layer.z))
        for zone in zones
        for layer in zone
        for number, hook, is_square in _with_caps(layer.pattern)
        if is_square and layer.pattern.ties[number].role == "hoop"
    ]
    used = {1 if x > 0 else -1 for _, (x, _, _) in caps}
    is_edge = sides is not None and len(sides) == 1
    if sides and is_edge and used - {*sides}:
        return _off_the_slab(segment, [cap for cap in caps if cap[1][0] * sides[0] <= 0], len(caps))
    may_be_edge = sides is None and len(used) == 1
    found = [_repeated(zone, _hooks if is_edge or may_be_edge else _with_caps) for zone in zones]
    repeated = list(dict.fromkeys(place for places, _ in found for place in places))
    if may_be_edge and not repeated and len(caps) > len(zones):
        raise CannotCheck(
            text("Every cap has its 90° hook on one side, which serves only if that side alone has a slab."),
            text("Add the slabs to the model, or turn every other cap end for end."),
        )
    return _alternating(segment, repeated, max(sum(count for _, count in found), len(caps)))


def _off_the_slab(segment: Segment, wrong: _Places, count: int) -> Finding:
    working, (_, place) = Working(), wrong[0]
    working.given("n", count)
    working.given("at_fault", len(wrong))
    return none_missing(
        len(wrong),
        count,
        text("{count} of {total} caps have their 90° hook on the side with no slab.", count=len(wrong), total=count),
        working=working,
        clause="RC 18.3.4.3",
        fix=text("Turn the caps so that every 90° hook is on the slab's side."),
        bars=tuple(bar for bar, _ in wrong),
        view=views.segment_section(segment, place[2]),
        marks=(Mark("spot", (place,), text("{angle:.0f}° hook", angle=90)),),
    )


def _alternating(segment: Segment, repeated: _Places, count: int) -> Finding:
    working = Working()
    working.given("n", count)
    working.given("at_fault", len(repeated))
    clause = "SRC 9.6.3(3)(4)" if segment.kind != "rc" and segment.options.seismic else "RC 25.3.5"
    if not repeated:
        message = text("No bar is held by 90° crosstie hooks in two layers running.")
        return none_missing(0, count, message, working=working)
    z = repeated[0][1][2]
    return none_missing(
        len(repeated),
        count,
        text(
            "{count} of {total} 90° crosstie hooks are on the same bar as the one before.",
            count=len(repeated),
            total=count,
        ),
        working=working,
        clause="RC 18.3.4.3" if segment.role == "beam" else clause,
        fix=text("Turn every other crosstie end for end, or give both ends 135° hooks."),
        bars=tuple(bar for bar, _ in repeated),
        view=views.segment_section(segment, z),
        marks=(Mark("spot", tuple(point for _, point in repeated if point[2] == z), text("90° in both layers")),),
    )


def _along_a_face(segment: Segment, beside: _Places, count: int) -> Finding:
    working, z = Working(), beside[0][1][2]
    working.given("n", count)
    working.given("at_fault", len(beside))
    return none_missing(
        len(beside),
        count,
        text(
            "{count} of {total} 90° crosstie hooks are next to another in their layer.", count=len(beside), total=count
        ),
        working=working,
        clause="RC 18.4.5.2(c)",
        fix=text("Turn every other crosstie end for end, or give both ends 135° hooks."),
        bars=tuple(bar for bar, _ in beside),
        view=views.segment_section(segment, z),
        marks=(Mark("spot", tuple((x, y, at) for _, (x, y, at) in beside if at == z)),),
    )


@reused
def _side_by_side(pattern: LayerPattern) -> list[tuple[int, Hook]]:
    """The 90° hooks that follow another along a face, with their ties' numbers."""
    faces: dict[tuple[int, bool], list[tuple[float, int, Hook]]] = {}
    for number, tie in enumerate(pattern.ties):
        ends = [hook for hook in tie.hooks if hook]
        if tie.role == "crosstie" and len(ends) == 2 and max(hook.angle for hook in ends) >= SEISMIC_HOOK:
            n = int(abs(ends[0].seat[1] - ends[1].seat[1]) > abs(ends[0].seat[0] - ends[1].seat[0]))
            outer = [hook for hook in ends if abs(hook.seat[n]) >= max(abs(end.seat[n]) for end in ends) - _SAME_BAR]
            for hook in outer:
                faces.setdefault((n, hook.seat[n] > 0), []).append((hook.seat[1 - n], number, hook))
    rows = (sorted(face, key=lambda one: one[:2]) for face in faces.values())
    return [
        (number, hook)
        for row in rows
        for (_, _, before), (_, number, hook) in zip(row, row[1:])
        if max(before.angle, hook.angle) < SEISMIC_HOOK
    ]


def _is_same(one: Hook, other: Hook) -> bool:
    return math.dist(one.seat, other.seat) <= _SAME_BAR


@reused
def _with_caps(pattern: LayerPattern) -> _Hooks:
    """Of the ties with one leg and a seismic hook."""
    return [
        (number, hook, hook.angle < SEISMIC_HOOK)
        for number, tie in enumerate(pattern.ties)
        if (len(tie.legs) == 1 or tie.role == "corner-crosstie")
        and any(end and end.angle >= SEISMIC_HOOK for end in tie.hooks)
        for hook in tie.hooks
        if hook
    ]


def _hooks(pattern: LayerPattern) -> _Hooks:
    return [one for one in _with_caps(pattern) if pattern.ties[one[0]].role != "hoop"]
