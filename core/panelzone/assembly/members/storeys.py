"""Dividing a stack of columns into clear heights, between its joints and floors."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Callable, NamedTuple, Optional

from panelzone.assembly.levels import Levels
from panelzone.assembly.members.sites import Site
from panelzone.assembly.members.stacks import Stack, heights
from panelzone.assembly.solids.pairing import Body
from panelzone.model.members import Unbraced
from panelzone.reuse import like_length

_SHORTEST = 100.0
_ALONG = 0.7  # a beam holds the directions within about 45° of its own
_SHORTEST_STUB = 450.0
_AT_BREAK = 400.0  # concrete may stop a slab's thickness short of a joint

_Vector = Sequence[float]
# The underside and top of the slab that meets a column at a floor, if one does.
SlabFinder = Callable[[Body, float], Optional[tuple[float, float]]]


class Break(NamedTuple):
    """What bounds a clear height. Heights are world Z."""

    bottom: float
    top: float
    kind: str  # base, joint, slab, floor, splice or free
    site: Site | None = None
    ties: tuple[_Vector, ...] | None = None  # the directions in which it holds the column; None for all

    def holds(self, direction: _Vector) -> bool:
        x, y, z = direction
        return self.ties is None or any(abs(a * x + b * y + c * z) >= _ALONG for a, b, c in self.ties)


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
    unbraced: tuple[Unbraced, Unbraced]  # along the column's x and y
    is_mid_storey: bool  # it starts on beams between floors
    landings: list[Site]  # pinned beams between floors, which do not divide it


def divide(stack: Stack, sites: list[Site], levels: Levels, find_slab: SlabFinder) -> list[ClearHeight]:
    floors = _at_floors(stack, sites, levels)
    landings = [site for site in sites if site.is_pinned and site not in floors and not _is_at_foot(stack, site)]
    breaks = _breaks(stack, [site for site in sites if site not in landings], levels, find_slab)
    ways = {tuple(end.beam.frame.rows[3]) for floor in floors for end in floor.ends}
    breaks = [one._replace(ties=_ties(stack, one, floors, ways, levels, find_slab)) for one in breaks]
    clear_heights = []
    for at, (below, above) in enumerate(zip(breaks, breaks[1:])):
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
            own = Unbraced(max(height, whole[1] - whole[0]), whole[1] - whole[0])
            x, y = (_unbraced(breaks, at, own, direction, levels) for direction in column.prism.frame.rows[1:3])
            within = [site for site in landings if bottom <= (site.bottom + site.top) / 2 < top]
            is_mid_storey = below.kind == "joint" and below.site not in floors
            clear_heights.append(
                ClearHeight(column, bottom, top, foot, head, whole, own.height, (x, y), is_mid_storey, within)
            )
    return clear_heights


def _is_at_foot(stack: Stack, site: Site) -> bool:
    return site.bottom < stack.ranges[0][0] + _SHORTEST


def _at_floors(stack: Stack, sites: Sequence[Site], levels: Levels) -> list[Site]:
    """The sites that carry a floor: all of them, where the model's storeys do not tell."""
    raised = [site for site in sites if not _is_at_foot(stack, site)]
    floors = [site for site in raised if levels.floor_near(site.top) is not None]
    head = max(end for _, end in stack.ranges)
    if raised and raised[-1] not in floors and head - raised[-1].top < _SHORTEST_STUB:
        return [*floors, raised[-1]] if floors or levels.has_storeys else raised
    return floors if floors or levels.floor_near(head) is not None else raised


def _ties(
    stack: Stack, found: Break, floors: Sequence[Site], ways: Iterable[_Vector], levels: Levels, find_slab: SlabFinder
) -> tuple[_Vector, ...] | None:
    """Between floors only a moment beam to another column holds. A floor holds all ways, unless it is open one way."""
    site = found.site
    if site is None or found.kind != "joint":
        return None
    if site not in floors:
        return tuple(end.beam.frame.rows[3] for end in site.ends if end.is_supported and not end.is_pinned)
    own = found._replace(ties=tuple(end.beam.frame.rows[3] for end in site.ends))
    # A frame that has no beams one way at any floor is a plane frame, cut from a building that holds it.
    if site is floors[-1] or all(map(own.holds, ways)):
        return None
    column = min(
        stack.columns, key=lambda column: max(heights(column)[0] - site.bottom, site.bottom - heights(column)[1])
    )
    return None if find_slab(column, _floor(site.top, levels)) else own.ties


def _unbraced(breaks: Sequence[Break], at: int, own: Unbraced, direction: _Vector, levels: Levels) -> Unbraced:
    """The stretch above break number `at`, carried on each way to what holds this direction."""
    below, above = breaks[at], breaks[at + 1]
    lowest = next(one for one in breaks[at::-1] if one.holds(direction))
    highest = next(one for one in breaks[at + 1 :] if one.holds(direction))
    height = own.height + _floor(below.top, levels) - _floor(lowest.top, levels)
    height += _floor(highest.top, levels) - _floor(above.top, levels)
    clear = own.clear + below.top - lowest.top + highest.bottom - above.bottom
    return Unbraced(like_length(max(height, clear)), like_length(clear))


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
    # Beams with no column under them, as at a foundation, raise the base.
    ground = max((site for site in sites if _is_at_foot(stack, site)), key=lambda site: site.top, default=None)
    base = max(foot, ground.top) if ground else foot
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
    return [Break(foot, base, "base", ground), *inner, Break(head, head, "free")]
