"""Which lines of the analysis model make up each segment."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from panelzone.alignment.fitting import OFFSET, SAME_TURN, Fit
from panelzone.geometry.boxes import BoxIndex, bounds_of
from panelzone.model.given.analysis import Along, AnalysisModel, Line, Placement
from panelzone.model.members import Segment
from panelzone.model.parts.sections import Direction
from panelzone.model.structure import AssembledStructure
from panelzone.model.text import text
from panelzone.model.unknown import Unknown

_PARALLEL = math.cos(math.radians(10))
_OVERLAP = 1200.0  # mm: less may be only the next member reaching into a joint
_TURNED = Unknown(
    text("The member's axes in the analysis model are turned from its own, so its moments cannot be used."),
    text("Give it the same angle in both models, or map its forces under [forces.labels] in the settings.").asks(
        "settings"
    ),
)
PARTLY = Unknown(
    text("The analysis model has only a part of this member."),
    text("Make the two models agree, or map its forces under [forces.labels] in the settings.").asks("settings"),
)


class _Pair(NamedTuple):
    distance: float
    segment: Segment
    along: Along
    on_segment: tuple[float, float]  # the stretch that they share
    on_line: tuple[float, float]


def place(structure: AssembledStructure, model: AnalysisModel, fit: Fit) -> Placement:
    """The nearest pairs are made first, and no stretch of a line or of a segment is used twice."""
    of_segment: dict[Segment, list[_Pair]] = defaultdict(list)
    of_line: dict[int, list[_Pair]] = defaultdict(list)
    for pair in sorted(_pairs(structure, model.lines, fit), key=lambda pair: pair.distance):
        own, others = of_segment[pair.segment], of_line[id(pair.along.line)]
        if not any(_same(pair.on_segment, one.on_segment) for one in own) and not any(
            _same(pair.on_line, one.on_line) for one in others
        ):
            own.append(pair)
            others.append(pair)
    return _placement(structure, model, fit, of_segment)


def place_own(structure: AssembledStructure, model: AnalysisModel, lines: Mapping[str, Sequence[Line]]) -> Placement:
    """On a frame that was built from the model, whose `lines` are known by GlobalId."""
    of_segment: dict[Segment, list[_Pair]] = defaultdict(list)
    for segment in structure.segments:
        for line in lines.get(segment.member.id, ()):
            start, end = (segment.frame.locate(point)[2] for point in (line.start, line.end))
            shared = max(min(start, end), 0.0), min(max(start, end), segment.clear)
            if shared[0] < shared[1]:
                of_segment[segment].append(_Pair(0.0, segment, Along(line, start, end), shared, shared))
    return _placement(structure, model, Fit(0.0, np.zeros(3)), of_segment)


def _placement(
    structure: AssembledStructure, model: AnalysisModel, fit: Fit, of_segment: Mapping[Segment, Sequence[_Pair]]
) -> Placement:
    lines, axes, unusable = {}, {}, {}
    for segment in structure.segments:
        if pairs := sorted(of_segment[segment], key=lambda pair: pair.on_segment):
            lines[segment] = [pair.along for pair in pairs]
            found = {_axis2(segment, pair.along.line, fit) for pair in pairs}
            if len(found) == 1 and (axis := found.pop()):
                axes[segment] = axis
            else:
                unusable[segment] = _TURNED
            if not _is_covered(segment, [pair.on_segment for pair in pairs]):
                unusable[segment] = PARTLY
    return Placement(model, lines, axes, unusable)


def _is_covered(segment: Segment, stretches: Sequence[tuple[float, float]]) -> bool:
    starts, ends = zip(*stretches)
    gaps = [max(start - end, 0.0) for end, start in zip((0.0, *ends), (*starts, segment.clear))]
    if segment.role == "column":  # it may run on into its footing
        return sum(gaps) <= segment.clear / 2
    return sum(gaps) <= 0.3 * segment.clear and max(gaps) <= _OVERLAP


def _pairs(structure: AssembledStructure, lines: Sequence[Line], fit: Fit) -> Iterator[_Pair]:
    ends = fit.moved([(line.start, line.end) for line in lines])
    index = BoxIndex(np.stack([ends.min(axis=1), ends.max(axis=1)], axis=1))
    for segment in structure.segments:
        box = bounds_of(segment.frame.to_world([(0, 0, 0), (0, 0, segment.clear)]))
        near = index.touching(box, OFFSET + segment.member.size[1] / 2).tolist()
        for number, local in zip(near, segment.frame.to_local(ends[near]).tolist()):
            if lines[number].role == segment.role and (pair := _pair(segment, lines[number], *local)):
                yield pair


def _pair(segment: Segment, line: Line, start: Sequence[float], end: Sequence[float]) -> _Pair | None:
    """`start` and `end` are the line's, in the segment's frame."""
    length, run = math.dist(start, end), end[2] - start[2]
    low, high = max(min(start[2], end[2]), 0.0), min(max(start[2], end[2]), segment.clear)
    if abs(run) < _PARALLEL * length or high - low < min(length / 2, segment.clear / 2, _OVERLAP):
        return None
    first, last = sorted((z - start[2]) / run for z in (low, high))
    x, y = (a + (b - a) * (first + last) / 2 for a, b in zip(start[:2], end[:2]))
    # A beam's line is anywhere from its centre to its top.
    beyond = max(y - segment.member.size[1] / 2, -y, 0.0) if segment.role == "beam" else y
    distance = math.hypot(x, beyond)
    if distance > OFFSET:
        return None
    return _Pair(distance, segment, Along(line, start[2], end[2]), (low, high), (first * length, last * length))


def _same(first: tuple[float, float], second: tuple[float, float]) -> bool:
    shared = min(first[1], second[1]) - max(first[0], second[0])
    return shared > min(first[1] - first[0], second[1] - second[0]) / 2


def _axis2(segment: Segment, line: Line, fit: Fit) -> Direction | None:
    """The segment's axis along which the line's axis 2 lies, if it lies along one."""
    if line.role == "beam":
        return "y" if abs((line.angle + 180) % 360 - 180) <= SAME_TURN else None
    x, y = abs(segment.frame.axes[:2] @ fit.turned(line.axes[1]))
    is_round = segment.kind in ("steel", "filled-tube") and segment.outer_section.shape == "tube"
    if not is_round and min(x, y) > math.sin(math.radians(SAME_TURN)):
        return None
    return "x" if x > y else "y"
