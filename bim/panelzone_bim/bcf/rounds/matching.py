"""Finding, among this run's results, the ones that an earlier topic is about."""

from __future__ import annotations

import math
from collections import Counter, defaultdict
from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from panelzone.geometry.meshes import Floats
from panelzone.model.results import Report, Result
from panelzone_bim.bcf.files import guids
from panelzone_bim.bcf.files.record import Tracked, read_record, track
from panelzone_bim.bcf.files.topic import Topic
from panelzone_bim.bcf.files.viewpoint import MAX_COMPONENTS, clipping_planes, map_transform, selected_ids
from panelzone_bim.bcf.files.xml import Node
from panelzone_bim.bcf.rounds.grouping import topic_of

PLACE_TOLERANCE = 50.0
SIZE_TOLERANCE = 5.0
_PARALLEL = 0.999
_NEIGHBOURS = 24  # how many results are tried against a section box


class Match(NamedTuple):
    """One finding of a topic."""

    subject: str  # its GlobalId now if it was found, else as it was; empty if even that is lost
    result: Result | None
    before: Tracked | None = None


class RuleResults:
    """This run's results of one rule."""

    def __init__(self, results: list[Result], members: Counter[str], to_map: Floats | None) -> None:
        self._results = results
        self._members = members
        self._to_map = to_map

    def of_topic(self, topic: Topic, grouping: str) -> list[Match]:
        tracked = read_record(topic).findings
        if tracked:
            found = ((before, self._follow(before)) for before in tracked)
            return [Match((result or before).subject, result, before) for before, result in found]
        if topic.origin in self._by_topic:
            return _matches([self._by_topic[topic.origin]])
        views = [view for _, view in topic.our_views()] or topic.items("views")[:1]
        roots = [root for root in map(topic.viewpoint, views) if root is not None]
        if roots and grouping == "finding":
            return self._by_view(topic, roots)
        return (self._group(topic, grouping, roots[-1]) if roots else []) or [Match("", None)]

    def on(self, subjects: Sequence[str]) -> list[Result]:
        return [result for subject in subjects for result in self._by_subject.get(subject, ())]

    def framed_by(self, view: Node) -> list[Result]:
        """Those in its section box: on the member that it selects, unless that has left the model."""
        subject = "".join(selected_ids(view)[:1])
        found = dict.fromkeys(self._in_box(clipping_planes(view)))
        return [result for result in found if result.subject == subject or subject not in self._members]

    @cached_property
    def _by_key(self) -> dict[str, Result]:
        return {result.key: result for result in self._results}

    @cached_property
    def _by_topic(self) -> dict[str, Result]:
        return {topic_of(result, "finding"): result for result in self._results}

    @cached_property
    def _by_subject(self) -> dict[str, list[Result]]:
        found = defaultdict(list)
        for result in self._results:
            found[result.subject].append(result)
        return dict(found)

    @cached_property
    def _places(self) -> list[Tracked]:
        return [track(result, estimated=False, shared_id=False) for result in self._results]

    @cached_property
    def _centres(self) -> Floats:
        return np.array([place.centre for place in self._places]).reshape(-1, 3)

    def _near(self, point: Floats, reach: float) -> list[int]:
        return np.flatnonzero((abs(self._centres - point) <= reach).all(axis=1)).tolist()

    def _nearest(self, point: Floats) -> list[int]:
        """The results whose members or joints are nearest to a point."""
        return np.argsort(np.linalg.norm(self._centres - point, axis=1))[:_NEIGHBOURS].tolist()

    def _follow(self, before: Tracked) -> Result | None:
        """By key; else by place and shape, as when a GlobalId, a storey's name or a local axis has changed."""
        ambiguous = before.shared_id or self._members[before.subject] > 1
        if before.key in self._by_key and not ambiguous:
            return self._by_key[before.key]
        near = self._near(np.array(before.centre), PLACE_TOLERANCE)
        alike = [self._results[index] for index in near if _is_alike(before, self._places[index])]
        same = [result for result in alike if result.key == before.key]
        if before.subject in self._members and not ambiguous:
            alike = [result for result in alike if result.subject == before.subject]
        return _only(same or alike)

    def _by_view(self, topic: Topic, roots: list[Node]) -> list[Match]:
        """Without a record, the GUID confirms the storey and direction, and the section box gives place and shape."""
        first, last = selected_ids(roots[0]), selected_ids(roots[-1])

        def first_subject(result: Result) -> str | None:
            keys = {id: result.key.replace(f"|{result.subject}|", f"|{id}|", 1) for id in first}
            return next(
                (i for i, k in keys.items() if guids.topic_guid("finding", result.rule, k) == topic.origin), None
            )

        subject = last[0] if last else ""
        result = _only([result for result in self._by_subject.get(subject, ()) if first_subject(result)])
        if result is None:
            gone = ((found, first_subject(found)) for found in self._in_box(clipping_planes(roots[-1])))
            result = _only([found for found, was in gone if was and was not in self._members])
        return _matches([result]) if result else [Match(subject, None)]

    def _in_box(self, planes: Floats) -> list[Result]:
        if len(planes) != 6:
            return []
        choices = [planes]
        if self._to_map is not None:
            back = np.linalg.inv(self._to_map)
            choices.append(planes @ back[:3, :3].T + [back[:3, 3], np.zeros(3)])
        return [
            self._results[index]
            for choice in choices
            for index in self._nearest(choice[:, 0].mean(axis=0))
            if _is_framed(self._results[index], choice)
        ]

    def _group(self, topic: Topic, grouping: str, latest: Node) -> list[Match]:
        """Without a record, a group is taken to cover every result of its rule on the members that it selects."""
        subjects = selected_ids(latest)
        matches = [Match("", None)] * (len(subjects) >= MAX_COMPONENTS)  # the list was cut short
        for subject in subjects:
            results = self._by_subject.get(subject, [])
            own = [result for result in results if grouping != "storey" or topic_of(result, grouping) == topic.origin]
            matches += _matches(own) or [Match(subject, None)]
        return matches


def index_by_rule(report: Report, members: Counter[str]) -> defaultdict[bytes, RuleResults]:
    """By each rule's tag in a topic's GUID."""
    results = defaultdict(list)
    for result in report.results:
        results[result.rule].append(result)
    to_map = map_transform(report.structure.scene)
    indexes = {guids.rule_tag(rule): RuleResults(found, members, to_map) for rule, found in results.items()}
    return defaultdict(lambda: RuleResults([], members, to_map), indexes)


def _matches(results: list[Result]) -> list[Match]:
    return [Match(result.subject, result) for result in results]


def _only(results: list[Result]) -> Result | None:
    distinct = list(dict.fromkeys(results))
    return distinct[0] if len(distinct) == 1 else None


def _is_alike(before: Tracked, now: Tracked) -> bool:
    along = abs(sum(a * b for a, b in zip(before.heading, now.heading)))
    return (
        before.of == now.of
        and math.dist(before.size, now.size) <= SIZE_TOLERANCE
        and (along > _PARALLEL or not any(before.heading + now.heading))
    )


def _is_framed(result: Result, planes: Floats) -> bool:
    """Whether a section box has the sides of this result's, and lies on its member or joint."""
    points, normals = result.frame.to_local(planes[:, 0]), planes[:, 1] @ result.frame.axes.T
    for axis in range(3):
        sides = np.sort(points[abs(normals[:, axis]) > _PARALLEL, axis])
        if len(sides) != 2:
            return False
        if axis < 2 and abs(sides - (result.view.low[axis], result.view.high[axis])).max() > SIZE_TOLERANCE:
            return False
    length = result.joint.depth if result.joint else result.segment.clear
    return bool(sides[0] < length and sides[1] > 0)
