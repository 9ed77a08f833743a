"""The part that each transverse bar plays in its layer, from its shape and place alone."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np
import shapely

from panelzone.assembly.bars.library import Kind
from panelzone.assembly.cages.bends import Bent
from panelzone.geometry.boxes import covered_length
from panelzone.model.parts.cage import Hook, LayerPattern, Tie
from panelzone.model.parts.materials import Rebar, bar_area
from panelzone.model.unknown import Unknown

_Box = tuple[float, float, float, float]

_AGAINST = 2.2  # diameters between two legs that lie side by side


class PlacedTie(NamedTuple):
    tie: Tie  # with no role yet
    box: _Box
    is_spiral: bool


def layer_pattern(placed: Sequence[PlacedTie], size: tuple[float, float]) -> LayerPattern:
    """The ties with their roles. Hoops are the outermost loops, or pieces that together make one."""
    ties, boxes = [one.tie for one in placed], [one.box for one in placed]
    core = _core(ties, size)
    sides = [_sides_followed(tie, core) if core else {} for tie in ties]
    follows = [
        bool(core and followed) and not _in_one_corner(box, tie, size) and _length_along(followed) >= 0.3 * min(size)
        for tie, box, followed in zip(ties, boxes, sides)
    ]
    has_corner = any(ok and len(tie.legs) > 1 for tie, ok in zip(ties, follows))
    closed = (
        core is not None
        and has_corner
        and _goes_round(core, [followed for followed, ok in zip(sides, follows) if ok], ties)
    )

    def role(number: int) -> str:
        if closed and follows[number] and not _is_inner(sides[number], ties[number]):
            return "spiral" if placed[number].is_spiral else "hoop"
        if _in_one_corner(boxes[number], ties[number], size):
            return "corner-crosstie"
        if len(ties[number].legs) == 1:
            return "crosstie"
        return "inner-hoop" if ties[number].turns >= 0.7 else "other"

    roles: list[Any] = [role(number) for number in range(len(ties))]
    if any(tie.is_loop and role in ("inner-hoop", "other") for tie, role in zip(ties, roles)):
        roles = _with_outer_loops(placed, roles)
    return LayerPattern(tuple(replace(tie, role=role) for tie, role in zip(ties, roles)))


def _with_outer_loops(placed: Sequence[PlacedTie], roles: Sequence[str]) -> list[str]:
    """A closed tie is a hoop, whatever its size, shape and angle, unless it lies within a larger one."""
    hulls = [shapely.convex_hull(shapely.linestrings(one.tie.plan)) for one in placed]
    loops = {n: hulls[n] for n, one in enumerate(placed) if one.tie.is_loop and roles[n] != "corner-crosstie"}
    pieces = shapely.convex_hull(shapely.union_all([hulls[n] for n, role in enumerate(roles) if role == "hoop"]))
    found = list(roles)
    for number, hull in loops.items():
        reach = _AGAINST * placed[number].tie.diameter
        rivals = [*loops.values()] if roles[number] == "hoop" else [*loops.values(), pieces]
        others = (one for one in rivals if one is not hull)
        is_inner = any(one.buffer(reach).contains(hull) and not hull.buffer(reach).contains(one) for one in others)
        found[number] = "inner-hoop" if is_inner else "spiral" if placed[number].is_spiral else "hoop"
    return found


def placed_tie(bar: Kind, bent: Bent, grade: Rebar | Unknown) -> PlacedTie:
    shape, x, y, diameter = bar.shape, bar.x, bar.y, bar.diameter

    def moved(hook: Hook) -> Hook:
        return Hook(hook.angle, hook.tail, (hook.seat[0] + x, hook.seat[1] + y), hook.inward, hook.radius)

    first, last = (hook and moved(hook) for hook in bent.hooks)
    assert shape.plan is not None
    tie = Tie(
        role="other",
        plan=shape.plan + np.array([x, y]),
        diameter=diameter,
        area=bar_area(diameter),
        grade=grade,
        legs=tuple((x0 + x, y0 + y, x1 + x, y1 + y) for x0, y0, x1, y1 in bent.legs),
        bends=tuple(moved(bend) for bend in bent.bends),
        hooks=(first, last),
        turns=bent.turns,
        spare_turns=shape.spare_turns,
        slope=shape.slope,
    )
    x0, y0, _, x1, y1, _ = shape.box
    return PlacedTie(tie, (x0 + x, y0 + y, x1 + x, y1 + y), bool(shape.turns))


def _core(ties: Sequence[Tie], size: tuple[float, float]) -> _Box | None:
    """The rectangle of the outermost legs, if it is big enough to be the column's hoop."""
    across: list[list[float]] = [[], []]
    for tie in ties:
        for leg in tie.legs:
            for axis in (0, 1):
                if _runs_along(leg, 1 - axis) and abs(leg[3 - axis] - leg[1 - axis]) >= 0.15 * size[1 - axis]:
                    across[axis].append((leg[axis] + leg[axis + 2]) / 2)
    if not all(places and max(places) - min(places) >= 0.4 * extent for places, extent in zip(across, size)):
        return None
    return min(across[0]), min(across[1]), max(across[0]), max(across[1])


def _runs_along(leg: _Box, axis: int) -> bool:
    return abs(leg[3 - axis] - leg[1 - axis]) <= 0.15 * abs(leg[axis + 2] - leg[axis])


def _sides_followed(tie: Tie, core: _Box) -> dict[int, list[tuple[float, float]]]:
    """For each side of the core, numbered as in the box, the stretches that the tie's legs follow."""
    followed: dict[int, list[tuple[float, float]]] = {}
    for leg in tie.legs:
        for side, place in enumerate(core):
            normal, along = side % 2, 1 - side % 2
            if _runs_along(leg, along) and abs((leg[normal] + leg[normal + 2]) / 2 - place) <= _AGAINST * tie.diameter:
                ends = leg[along], leg[along + 2]
                followed.setdefault(side, []).append((min(ends), max(ends)))
    return followed


def _length_along(followed: dict[int, list[tuple[float, float]]]) -> float:
    return sum(end - start for stretches in followed.values() for start, end in stretches)


def _goes_round(core: _Box, pieces: list[dict[int, list[tuple[float, float]]]], ties: Sequence[Tie]) -> bool:
    bends = 8 * max(tie.diameter for tie in ties)
    for side in range(4):
        along = 1 - side % 2
        whole = core[along], core[along + 2]
        stretches = [stretch for piece in pieces for stretch in piece.get(side, ())]
        if not stretches or covered_length(stretches, whole) < 0.7 * (whole[1] - whole[0] - bends):
            return False
        if any(start < whole[0] - bends or end > whole[1] + bends for start, end in stretches):
            return False  # a crosstie part of the way up an open U does not close it
    return True


def _is_inner(followed: dict[int, list[tuple[float, float]]], tie: Tie) -> bool:
    """A narrow closed hoop across the middle touches two opposite sides and no corner."""
    return set(followed) in ({0, 2}, {1, 3}) and tie.turns >= 0.7


def _in_one_corner(box: _Box, tie: Tie, size: tuple[float, float]) -> bool:
    """Short, and off both centre lines. An open L that follows the perimeter is a piece of hoop instead."""
    slack = 5 * tie.diameter
    if len(tie.legs) == 1:
        x0, y0, x1, y1 = tie.legs[0]
        if _runs_along(tie.legs[0], 0) or _runs_along(tie.legs[0], 1):
            return False
        box = min(x0, x1), min(y0, y1), max(x0, x1), max(y0, y1)
    off_centre = all(box[axis] >= -slack or box[axis + 2] <= slack for axis in (0, 1))
    cornered = all(abs(box[axis] + box[axis + 2]) / 2 >= 0.15 * size[axis] for axis in (0, 1))
    is_quarter_hoop = len(tie.legs) == 2 and all(min(abs(box[axis]), abs(box[axis + 2])) <= slack for axis in (0, 1))
    return off_centre and cornered and not is_quarter_hoop
