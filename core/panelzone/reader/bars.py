"""A member's bars, each with the role that its cage gives it."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from typing import Any

import numpy as np

from panelzone.grades import rebar_of, with_default
from panelzone.model.given.settings import Settings
from panelzone.model.members import Member, Segment
from panelzone.model.parts.cage import Layer
from panelzone.model.scene import Bars
from panelzone.model.unknown import Unknown
from panelzone.reader.geometry import polyline_of
from panelzone.reader.objects import Bar, later
from panelzone.reader.sections import grade_name

_Known = tuple[str, Any]  # a role and a grade


def bars_of(
    bars: Bars, member: Member, segments: Sequence[Segment], hosted: Sequence[int], settings: Settings
) -> tuple[Bar, ...]:
    """Those in its cages, and the rest that lie in it. A bar that runs through two members is in both."""
    known = {int(one.bars[position]): what for one in segments for position, what in _in_cage(one)}
    # The cage leaves out hoops at a column's foot, and a beam's bars that miss its middle.
    like = {(bars.shape[number], bars.diameter[number]): role for number, (role, _) in known.items()}
    options = segments[0].options
    for number in hosted:
        if number not in known:
            role = like.get((bars.shape[number], bars.diameter[number])) or _role_by_shape(bars, number, member)
            is_tie = role not in ("main", "auxiliary", "other")
            own = with_default(rebar_of(bars.element_of(number), settings), settings.defaults.rebar)
            known[number] = role, (is_tie and options.hoops) or options.rebar or own
    return tuple(
        Bar(
            bars.element_of(number).id,
            "stirrup" if role == "hoop" and member.role == "beam" else role,
            float(bars.diameter[number]),
            grade_name(grade),
            later(_centreline, bars, number),
        )
        for number, (role, grade) in sorted(known.items())
    )


def _centreline(bars: Bars, number: int) -> Any:
    return polyline_of(bars.centreline(number))


def _in_cage(segment: Segment) -> Iterator[tuple[int, _Known]]:
    cage = segment.cage
    if isinstance(cage, Unknown):
        return
    yield from _ties((*cage.layers, *cage.loose_ties, *cage.joint_layers))
    for bar in (bar for bar_set in cage.bar_sets for bar in bar_set.bars):
        for position in bar.bars:
            yield position, ("main" if bar.main else "auxiliary", bar.grade)


def _ties(layers: Iterable[Layer]) -> Iterator[tuple[int, _Known]]:
    for layer in layers:
        for position, tie in zip(layer.bars, layer.pattern.ties):
            yield position, (tie.role, tie.grade)


def _role_by_shape(bars: Bars, number: int, member: Member) -> str:
    """Every bar along a beam is a main bar. In a column, shape alone does not tell."""
    x, y, z = np.ptp(bars.shapes[bars.shape[number]] @ member.frame.axes.T, axis=0)
    return "main" if member.role == "beam" and z > max(x, y) else "other"
