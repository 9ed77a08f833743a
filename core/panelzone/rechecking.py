"""Reading other bars in some members of a building, and judging only those members and their joints."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from panelzone.assembly import Assembly
from panelzone.assembly.cages.beam_rows import SLAB_DEPTH, SLAB_REACH
from panelzone.geometry.boxes import BoxIndex, world_bounds
from panelzone.geometry.meshes import Floats
from panelzone.model.given.forces import Loading
from panelzone.model.members import Segment
from panelzone.model.results import Result
from panelzone.model.scene import Bars
from panelzone.model.structure import AssembledStructure
from panelzone.rules.declaration import Rule
from panelzone.rules.runner import Target, judge_targets, segment_key, targets_of

_BAR_REACH = SLAB_REACH + SLAB_DEPTH  # no bar further than this from a member or a joint is read with it
_TOUCHING = 50.0
_MOST_AT_ONCE = 1600  # targets; their cages and answers take some 300 MB


def targets_with(structure: AssembledStructure, segments: Iterable[Segment]) -> list[Target]:
    """Those whose verdicts the bars of these segments can change: their own, their joints' and their neighbours'."""
    keys = set(map(segment_key, segments))
    changed = [one for one in structure.segments if segment_key(one) in keys]
    near = set().union(*touching(structure, changed).values())
    return [one for one in targets_of(structure) if one.segment in near or not set(one.seen).isdisjoint(changed)]


def touching(
    structure: AssembledStructure, segments: Iterable[Segment], margin: float = _TOUCHING
) -> dict[Segment, set[Segment]]:
    """For each, the structure's segments that meet it or stand in its place."""
    index = BoxIndex([_bounds(one) for one in structure.segments])
    return {one: {structure.segments[n] for n in index.touching(_bounds(one), margin).tolist()} for one in segments}


def in_batches(targets: Iterable[Target]) -> Iterator[list[Target]]:
    """From the bottom up, in equal parts that are small enough to be read at once."""
    rising = sorted(targets, key=lambda target: (target.joint or target.segment).frame.rows[0][2])
    parts = -(-len(rising) // _MOST_AT_ONCE)
    return (rising[n * len(rising) // parts : (n + 1) * len(rising) // parts] for n in range(parts))


def within_reach(structure: AssembledStructure, targets: Iterable[Target]) -> set[Segment]:
    """The segments whose bars may be read with these targets."""
    return set().union(*touching(structure, {one for target in targets for one in target.seen}, _BAR_REACH).values())


def assembled_for(targets: Collection[Target], bars: Bars, assembly: Assembly) -> AssembledStructure:
    """The assembly with only those of the bars that these targets need.

    Its other members lack some or all of their bars, and must not be judged.
    """
    kept = np.zeros(len(bars), dtype=bool)
    for segment in {segment for target in targets for segment in target.seen}:
        kept[bars.index.touching(_bounds(segment), _BAR_REACH)] = True
    if not kept.all():
        bars = replace(bars, **{name: getattr(bars, name)[kept] for name in ("shape", "origin", "diameter", "element")})
    return assembly.structure(bars)


def judged_in(
    structure: AssembledStructure, asked: Mapping[Target, Sequence[Rule]], code: str, loading: Loading
) -> dict[Target, list[Result]]:
    """The results in this structure, for targets and a loading of another. A target that it lacks is left out."""
    here = {target.key: target for target in targets_of(structure)}
    found = [target for target in asked if target.key in here]
    calls = [(here[target.key], asked[target]) for target in found]
    return dict(zip(found, judge_targets(structure, calls, code, loading_on(structure, loading))))


def loading_on(structure: AssembledStructure, loading: Loading) -> Loading:
    """The loading of another assembly of the same solids, on this one's segments."""
    segments = {segment_key(segment): segment for segment in structure.segments}

    def moved(values: Mapping[Segment, Any]) -> dict[Segment, Any]:
        return {segments[key]: value for one, value in values.items() if (key := segment_key(one)) in segments}

    return replace(loading, demands=moved(loading.demands), estimates=moved(loading.estimates))


def _bounds(segment: Segment) -> Floats:
    """With the joints at a column's ends, and the whole of a bay that a beam shares."""
    x, y = (side / 2 for side in segment.outer_section.size)
    joint = max(segment.height - segment.clear, 0.0)
    start = min([-joint, *(bay.start for bay in segment.bays)])
    end = max([segment.clear + joint, *(bay.end for bay in segment.bays)])
    return world_bounds(segment.frame, (-x, -y, start), (x, y, end))
