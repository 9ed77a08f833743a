"""Which end of a crosstie has the 90° hook, from layer to layer."""

from __future__ import annotations

import math
from itertools import dropwhile, product

from panelzone.model.members import Segment
from panelzone.model.parts.cage import Hook, LayerPattern
from panelzone.model.results import Finding, Mark
from panelzone.model.text import text
from panelzone.model.working import Working
from panelzone.reuse import reused
from panelzone.rules import views
from panelzone.rules.cage import scope
from panelzone.rules.declaration import Context, rule
from panelzone.rules.verdicts import none_missing

_SEISMIC_HOOK = 133.0  # 135°, less what facets take off
_SAME_BAR = 60.0  # between the bends of two ties that go round it from opposite sides


@rule(
    "crosstie-hooks",
    name="Alternation of crosstie hooks",
    title="Crosstie hooks not alternated",
    group="hoops",
    subject="segment",
    applies=scope.is_caged,
    applies_to=scope.CAGED_COLUMNS,
    measures="The 90° hooks of crossties that hold the same bar in two layers running.",
    clause="SRC 9.6.3(3)(4); RC 18.4.5.2(c), 25.3.5(e)",
    limit="none: a crosstie's 90° and 135° ends change places from one layer to the next",
    covers=("9.6.3(3)(4)", "RC 18.4.5.2(a)", "RC 25.3.5"),
    needs=(scope.NEEDS_HOOPS,),
    readings=(
        "Only crossties with one 90° hook and one of 135° or more are judged. `hoop-hooks` and `corner-crossties` "
        "judge the hooks themselves.",
        "In a seismic RC column they also alternate along each face, between neighbouring crossties of one layer.",
    ),
    each_piece=False,
    rests_on=("hooks", "ties", "unlike-hooks"),
    aspects=("hoops",),
)
def crosstie_hooks(segment: Segment, context: Context) -> Finding | None:
    layers = scope.hoop_layers(segment)
    patterns = {pattern: _hooks(pattern) for pattern in {layer.pattern for layer in layers}}
    if not any(pattern.of_role("crosstie", "corner-crosstie") for pattern in patterns):
        return None
    repeated, count = [], 0
    last: list[tuple[Hook, bool]] = []  # the latest hook at each bar, since not every layer has every tie
    with_square = {pattern for pattern, hooks in patterns.items() if any(is_square for _, _, is_square in hooks)}
    for layer in dropwhile(lambda layer: layer.pattern not in with_square, layers):
        hooks = patterns[layer.pattern]
        for (number, hook, is_square), (before, was_square) in product(hooks, last):
            if is_square and was_square and _is_same(hook, before):
                repeated.append((layer.bars[number], (*hook.seat, layer.z)))
        count += sum(is_square for _, _, is_square in hooks)
        last = [one for one in last if not any(_is_same(one[0], hook) for _, hook, _ in hooks)]
        last += [(hook, is_square) for _, hook, is_square in hooks]
    repeated = list(dict.fromkeys(repeated))
    working = Working()
    working.given("n", count)
    working.given("at_fault", len(repeated))
    if count and not repeated and segment.kind == "rc" and segment.options.seismic:
        beside = [
            (layer.bars[n], (*hook.seat, layer.z)) for layer in layers for n, hook in _side_by_side(layer.pattern)
        ]
        if beside:
            return _along_a_face(segment, beside, count)
    if not repeated:
        message = text("No bar is held by 90° crosstie hooks in two layers running.")
        return none_missing(0, count, message, working=working)
    z = repeated[0][1][2]
    return none_missing(
        len(repeated),
        count,
        text(
            "{count} of {total} 90° crosstie hooks are on the same bar as the one below.",
            count=len(repeated),
            total=count,
        ),
        working=working,
        clause="SRC 9.6.3(3)(4)" if segment.kind != "rc" and segment.options.seismic else "RC 25.3.5",
        fix=text("Turn every other crosstie end for end, or give both ends 135° hooks."),
        bars=tuple(bar for bar, _ in repeated),
        view=views.segment_section(segment, z),
        marks=(Mark("spot", tuple(point for _, point in repeated if point[2] == z), text("90° in both layers")),),
    )


def _along_a_face(segment: Segment, beside: list[tuple[int, tuple[float, float, float]]], count: int) -> Finding:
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
        if tie.role == "crosstie" and len(ends) == 2 and max(hook.angle for hook in ends) >= _SEISMIC_HOOK:
            n = int(abs(ends[0].seat[1] - ends[1].seat[1]) > abs(ends[0].seat[0] - ends[1].seat[0]))
            outer = [hook for hook in ends if abs(hook.seat[n]) >= max(abs(end.seat[n]) for end in ends) - _SAME_BAR]
            for hook in outer:
                faces.setdefault((n, hook.seat[n] > 0), []).append((hook.seat[1 - n], number, hook))
    rows = (sorted(face, key=lambda one: one[:2]) for face in faces.values())
    return [
        (number, hook)
        for row in rows
        for (_, _, before), (_, number, hook) in zip(row, row[1:])
        if max(before.angle, hook.angle) < _SEISMIC_HOOK
    ]


def _is_same(one: Hook, other: Hook) -> bool:
    return math.dist(one.seat, other.seat) <= _SAME_BAR


@reused
def _hooks(pattern: LayerPattern) -> list[tuple[int, Hook, bool]]:
    """Of the crossties with a seismic hook: the tie's number, each hook, and whether it is the 90° one."""
    return [
        (number, hook, hook.angle < _SEISMIC_HOOK)
        for number, tie in enumerate(pattern.ties)
        if tie.role in ("crosstie", "corner-crosstie") and any(end and end.angle >= _SEISMIC_HOOK for end in tie.hooks)
        for hook in tie.hooks
        if hook
    ]
