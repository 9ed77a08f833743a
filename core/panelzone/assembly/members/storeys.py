"""Dividing a stack of columns into clear heights, between its joints and floors."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Callable, NamedTuple, Optional

from panelzone.assembly.levels import Levels
from panelzone.assembly.members.framing import Site
from panelzone.assembly.members.stacks import Stack, heights
from panelzone.assembly.solids.pairing import Body

_SHORTEST = 100.0
_SHORTEST_STUB = 450.0
_AT_BREAK = 400.0  # concrete may stop a slab's thickness short of a joint

# The underside and top of the slab that meets a column at a floor, if one does.
SlabFinder = Callable[[Body, float], Optional[tuple[float, float]]]


class Break(NamedTuple):
    """What bounds a clear height. Heights are world Z."""

    bottom: float
    top: float
    kind: str  # base, joint, slab, floor, splice or free
    site: Site | None = None


@dataclass(eq=False)
class ClearHeight:
    """One column element's share of one clear height."""

    column: Body
    bottom: float
    top: float
    foot: Break
    head: Break
    whole: tuple[float, float]  # the clear height that it is part of
    height: float  # floor to floor


def divide(stack: Stack, sites: list[Site], levels: Levels, find_slab: SlabFinder) -> list[ClearHeight]:
    breaks = _breaks(stack, sites, levels, find_slab)
    clear_heights = []
    for below, above in zip(breaks, breaks[1:]):
        if above.kind == "free" and below.kind != "base" and above.bottom - below.top < _SHORTEST_STUB:
            continue
        shares = [
            (column, max(heights(column)[0], below.top), min(heights(column)[1], above.bottom))
            for column in stack.columns
        ]
        shares = [share for share in shares if share[2] - share[1] >= _SHORTEST]
        # A sliver of the next element, where the concrete is split just off the joint, is not judged on its own.
        shares = [share for share in shares if share[2] - share[1] >= _AT_BREAK] or shares
        height = _floor(above.top, levels) - _floor(below.top, levels)
        for number, (column, bottom, top) in enumerate(shares):
            if number == 0:
                bottom = _start_above(below, column, bottom, levels, find_slab)
            top = above.bottom if number == len(shares) - 1 and _is_concrete_at(stack, above.bottom - 1) else top
            foot = below if number == 0 else Break(bottom, bottom, "splice")
            head = above if number == len(shares) - 1 else Break(top, top, "splice")
            whole = (min(bottom, shares[0][1]), max(top, shares[-1][2]))
            clear_heights.append(ClearHeight(column, bottom, top, foot, head, whole, max(height, whole[1] - whole[0])))
    return clear_heights


def _start_above(below: Break, column: Body, bottom: float, levels: Levels, find_slab: SlabFinder) -> float:
    """Where beams lie under a slab, the clear height starts on top of the slab."""
    floor = levels.floor_near(below.top)
    if below.kind != "joint" or floor is None or not 1 < floor - bottom <= _AT_BREAK:
        return bottom
    slab = find_slab(column, floor)
    return slab[1] if slab and 0 < slab[1] - bottom <= _AT_BREAK else bottom


def _is_concrete_at(stack: Stack, z: float) -> bool:
    return any(foot <= z <= head for foot, head in stack.ranges)


def _floor(z: float, levels: Levels) -> float:
    floor = levels.floor_near(z)
    return z if floor is None else floor


def _breaks(stack: Stack, sites: list[Site], levels: Levels, find_slab: SlabFinder) -> list[Break]:
    ranges = stack.ranges
    foot, head = ranges[0][0], max(end for _, end in ranges)
    # Beams with no column under them, as at a foundation, only raise the base.
    base = max([foot, *(site.top for site in sites if site.bottom < foot + _SHORTEST)])
    found = [Break(site.bottom, site.top, "joint", site) for site in sites if site.bottom >= base + _SHORTEST]
    has_joints = bool(found)

    def is_new(z: float) -> bool:
        return base + _AT_BREAK < z and all(not other.bottom - 800 < z < other.top + 800 for other in found)

    for (_, lower), (upper, _) in zip(ranges, ranges[1:]):
        if is_new(upper) and (upper - lower > 20 or levels.floor_near(upper) is not None or not levels.has_storeys):
            found.append(Break(min(lower, upper), max(lower, upper), "slab" if upper - lower > 20 else "floor"))
    for column, (start, end) in zip(stack.columns, ranges):
        for z in filter(is_new, levels.floors_within(start, end)):
            slab = find_slab(column, z)
            # A column that has joints elsewhere and meets nothing here passes through a void.
            if slab or not has_joints:
                found.append(Break(*slab, "slab") if slab else Break(z, z, "floor"))
    inner = sorted(found, key=lambda found_break: found_break.bottom)
    return [Break(foot, base, "base"), *inner, Break(head, head, "free")]
