"""From drawn lines to a skeleton: columns cut at each floor, and beams cut at each column."""

from __future__ import annotations

import bisect
import math
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, NamedTuple, Union

import numpy as np

from panelzone.detailing.placing import turned
from panelzone.errors import InputError
from panelzone.geometry.meshes import Floats
from panelzone.model.scene import Storey
from panelzone.parametric.skeleton import Bay, Crossing, Lift, Run, Skeleton
from panelzone.parametric.specs.beams import Beam
from panelzone.parametric.specs.columns import Column
from panelzone.parametric.specs.joints import JointDetails
from panelzone.parametric.specs.lines import SNAP, BeamLine, ColumnLine

MemberKey = Union[str, tuple[str, str]]  # a name, or a name and a storey


class Specs:
    """The spec of each member: an override, else its line's, else the frame's."""

    def __init__(self, defaults: Iterable[Any], *overrides: Mapping[MemberKey, Any]) -> None:
        self._defaults = {type(spec): spec for spec in defaults}
        self._overrides = {(type(spec), key): spec for given in overrides for key, spec in given.items()}
        self._unused = dict.fromkeys(self._overrides)

    def of(self, kind: type, name: str, storey: str, own: Any) -> Any:
        found = [key for key in ((kind, (name, storey)), (kind, name)) if key in self._overrides]
        for key in found:
            self._unused.pop(key, None)
        return self._overrides[found[0]] if found else own or self._defaults[kind]

    def check_all_used(self) -> None:
        for kind, key in self._unused:
            raise InputError(f"The {kind.__name__} given for {key!r} matches no member of the frame.")


class _Levels:
    def __init__(self, heights: Iterable[float], names: Sequence[str] | None) -> None:
        self.heights: list[float] = []
        for z in sorted(heights):
            if not self.heights or z - self.heights[-1] > SNAP:
                self.heights.append(z)
        count = len(self.heights)
        self.names = list(names or [*(f"{i}F" for i in range(1, count)), "RF"])
        if len(self.names) != count or len(set(self.names)) != count:
            raise InputError(f"The lines lie on {count} levels, so storey_names must be {count} different names.")

    def index(self, z: float) -> int:
        return bisect.bisect_right(self.heights, z) - 1


class _Segment(NamedTuple):
    name: str
    spec: Beam
    start: Floats
    along: Floats
    length: float
    level: int


def lay_out(
    columns: Sequence[ColumnLine], beams: Sequence[BeamLine], specs: Specs, names: Sequence[str] | None, slab: float
) -> Skeleton:
    heights = [*(point[2] for line in columns for point in (line.start, line.end)), *(line.start[2] for line in beams)]
    levels = _Levels(heights, names)
    floors = _lifts(columns, levels, specs)
    runs = []
    for chain in _chains([_segment(line, i + 1, levels, specs) for i, line in enumerate(beams)]):
        first = chain[0]
        top = levels.heights[first.level] - first.spec.drop - slab * (first.spec.kind == "steel")
        run = Run(first.spec, first.start, first.along, top, levels.names[first.level])
        _cut_into_bays(run, chain, floors.get(first.level))
        runs.append(run)
    specs.check_all_used()
    stacks = _stacks([lift for floor in floors.values() for lift in floor.lifts])
    return Skeleton(stacks, runs, [Storey(*pair) for pair in zip(levels.names, levels.heights)])


class _Floor:
    """The columns that carry one level."""

    def __init__(self, lifts: list[Lift]) -> None:
        self.lifts = lifts
        self._centres = np.array([lift.centre for lift in lifts])
        self._radii = np.array([math.hypot(*lift.spec.outer_size) / 2 for lift in lifts])

    def near(self, run: Run) -> list[Lift]:
        aside = abs((self._centres - run.origin) @ run.axes[0])
        return [self.lifts[i] for i in np.flatnonzero(aside < self._radii)]


def _lifts(columns: Sequence[ColumnLine], levels: _Levels, specs: Specs) -> dict[int, _Floor]:
    places: list[tuple[float, float]] = []
    known: dict[tuple[float, float], int] = {}
    lifts: dict[tuple[int, int], Lift] = {}
    for line in columns:
        point = line.start[:2]
        if point not in known:
            known[point] = next((i for i, other in enumerate(places) if math.dist(point, other) <= SNAP), len(places))
            places += [point] * (known[point] == len(places))
        place = known[point]
        name, centre, axes = line.name or f"C{place + 1}", np.array([*places[place], 0.0]), turned(line.rotation)
        low, high = sorted(levels.index(point[2]) for point in (line.start, line.end))
        for i in range(low, high):
            storey, level = levels.names[i : i + 2]
            if (i + 1, place) in lifts:
                raise InputError(f"Two column lines overlap at ({point[0]:g}, {point[1]:g}) in storey {storey}.")
            spec, details = specs.of(Column, name, storey, line.spec), specs.of(JointDetails, name, level, line.details)
            bottom, top = levels.heights[i : i + 2]
            lifts[i + 1, place] = Lift(name, spec, details, centre, axes, bottom, top, storey, level)
    floors = defaultdict(list)
    for (index, place), lift in sorted(lifts.items()):
        lift.below, lift.above = lifts.get((index - 1, place)), lifts.get((index + 1, place))
        floors[index].append(lift)
    return {index: _Floor(members) for index, members in floors.items()}


def _stacks(lifts: list[Lift]) -> list[list[Lift]]:
    """A column that only passes another's floor, with nothing changing there, is not cut at it."""
    stacks = [[lift] for lift in lifts if lift.below is None]
    for stack in stacks:
        while upper := stack[-1].above:
            lower = stack[-1]
            if (
                lower.crossings
                or (lower.name, lower.spec) != (upper.name, upper.spec)
                or (lower.axes != upper.axes).any()
            ):
                stack.append(upper)
                continue
            upper.bottom, upper.storey, upper.below = lower.bottom, lower.storey, lower.below
            stack[-1] = upper
            if lower.below:
                lower.below.above = upper
        for lift in stack:
            if lift.joint_bottom <= lift.clear_bottom:
                raise InputError(f"The beams at {lift.level} are deeper than the storey of {lift.name} below them.")
    return stacks


def _segment(line: BeamLine, number: int, levels: _Levels, specs: Specs) -> _Segment:
    name, level = line.name or f"B{number}", levels.index(line.start[2])
    spec = specs.of(Beam, name, levels.names[level], line.spec)
    if spec.skew:
        raise InputError(f"Beam {name} has a skew, which only build_joint uses. In a frame, draw its line askew.")
    start, x, y = np.array([*line.start[:2], 0.0]), line.end[0] - line.start[0], line.end[1] - line.start[1]
    length = math.hypot(x, y)
    along = np.array([x / length, y / length, 0.0])
    start += spec.offset * np.array([-along[1], along[0], 0.0])
    # Lines drawn either way must chain alike.
    if (x if abs(x) >= abs(y) else y) < 0:
        start, along = start + length * along, 0.0 - along
    return _Segment(name, spec, start, along, length, level)


def _chains(segments: list[_Segment]) -> list[list[_Segment]]:
    groups = defaultdict(list)
    for segment in segments:
        groups[segment.level, segment.spec, round(segment.along[0], 2), round(segment.along[1], 2)].append(segment)
    chains: list[list[_Segment]] = []
    for group in groups.values():
        own: list[list[_Segment]] = []
        for segment in sorted(group, key=lambda segment: segment.start @ group[0].along):
            chain = next((chain for chain in own if _continues(chain, segment)), None)
            if chain:
                chain.append(segment)
            else:
                own.append([segment])
        chains += own
    return chains


def _continues(chain: list[_Segment], segment: _Segment) -> bool:
    first, last = chain[0], chain[-1]
    (x, y, _), (cos, sin, _) = (segment.start - first.start).tolist(), first.along.tolist()
    aside = y * cos - x * sin
    if max(abs(aside), abs(aside + segment.length * (segment.along[1] * cos - segment.along[0] * sin))) > SNAP:
        return False
    gap = (segment.start - last.start) @ first.along - last.length
    if gap < -SNAP:
        raise InputError(f"The lines of beams {last.name} and {segment.name} overlap.")
    return bool(gap <= SNAP)


def _cut_into_bays(run: Run, chain: list[_Segment], floor: _Floor | None) -> None:
    starts = [float((segment.start - run.origin) @ run.along) for segment in chain]
    length = starts[-1] + chain[-1].length
    found = (_crossing(run, lift) for lift in (floor.near(run) if floor else ()))
    crossings = sorted(
        (c for c in found if c and c.leaves > -SNAP and c.enters < length + SNAP), key=lambda c: c.enters
    )
    for first, last in zip([None, *crossings], [*crossings, None]):
        start, end = first.leaves if first else 0.0, last.enters if last else length
        if end - start > SNAP:
            name = chain[bisect.bisect_right(starts, (start + end) / 2) - 1].name
            run.bays.append(Bay(name, start, end, first, last))
            for crossing, sense in ((first, 1), (last, -1)):
                if crossing:
                    crossing.senses.append(sense)
    if not run.bays:
        raise InputError(f"Beam {chain[0].name} at {run.level} lies wholly inside columns.")
    for crossing in crossings:
        if crossing.senses:
            crossing.lift.crossings.append(crossing)


def _crossing(run: Run, lift: Lift) -> Crossing | None:
    point, direction = (lift.axes @ (run.origin - lift.centre)).tolist(), (lift.axes @ run.along).tolist()
    if lift.spec.is_round:
        nearest = -(point[0] * direction[0] + point[1] * direction[1])
        square = lift.spec.outer_size[0] ** 2 / 4 - (point[0] * direction[1] - point[1] * direction[0]) ** 2
        return Crossing(run, lift, nearest - math.sqrt(square), nearest + math.sqrt(square)) if square > 0 else None
    enters, leaves = -math.inf, math.inf
    for place, step, size in zip(point, direction, lift.spec.outer_size):
        if abs(step) > 1e-9:
            near, far = sorted((side * size / 2 - place) / step for side in (-1, 1))
            enters, leaves = max(enters, near), min(leaves, far)
        elif abs(place) >= size / 2:
            return None
    return Crossing(run, lift, enters, leaves) if leaves > enters else None
