"""Whether an archive is about the building that was checked.

No one sign will do. A new export may change every GlobalId, the project's too, while buildings that began as copies
of one file share theirs, and stand on one grid.
"""

from __future__ import annotations

import math
from collections import Counter, defaultdict
from pathlib import PureWindowsPath
from typing import NamedTuple

import numpy as np

from panelzone.model.results import Report
from panelzone_bim.bcf.files import guids
from panelzone_bim.bcf.files.archive import Archive
from panelzone_bim.bcf.files.building import Building, Landmark, building_of, landmark, read_building
from panelzone_bim.bcf.files.record import Tracked, read_record, track
from panelzone_bim.bcf.files.topic import Topic
from panelzone_bim.bcf.files.viewpoint import selected_ids
from panelzone_bim.bcf.files.vocabulary import is_settled
from panelzone_bim.bcf.files.xml import text_of
from panelzone_bim.bcf.rounds.matching import PLACE_TOLERANCE, SIZE_TOLERANCE, Match, index_by_rule

_REVISED = 0.5  # what a member counts for if it is there, but moved or resized
_NEAR = 300.0  # mm: a deeper beam's centre lies lower, and a longer column's higher
_ANOTHER_PLOT = 5000.0
_FEW = 3  # so few members may all have been taken out of one building


def stated_building(archive: Archive, beside: Archive | None = None) -> Building:
    """What the archive says of its model. If a tool dropped that, another copy of its topics `beside` it may say."""
    stored = read_building(archive)
    ours = _our_topics(archive)
    if not stored.members and beside and any(_is_copy(topic, beside.topics.get(topic.guid)) for topic in ours):
        stored = read_building(beside)
    if stored.members:
        return stored
    files = [file for topic in ours for file in topic.items("files")]
    projects, names = {file.get("IfcProject", "") for file in files}, {text_of(file, "Filename") for file in files}
    return Building(tuple(sorted(projects - {""})), tuple(sorted(names - {""})))


class _Differences(NamedTuple):
    project: bool
    file: bool
    name: bool
    place: bool  # on the map


def _differences(was: Building, now: Building) -> _Differences:
    return _Differences(
        set(was.projects).isdisjoint(now.projects) and bool(was.projects or now.projects),
        _stems(was).isdisjoint(_stems(now)),
        bool(was.names and now.names) and set(was.names).isdisjoint(now.names),
        bool(was.origin and now.origin) and math.dist(was.origin, now.origin) > _ANOTHER_PLOT,
    )


def may_be_twin(report: Report, was: Building) -> bool:
    """Of a building that was taken to be the same: whether little but its members says so."""
    differs = _differences(was, building_of(report))
    return differs.name or differs.place or (differs.project and differs.file and bool(was.members))


def is_same_building(report: Report, archive: Archive, was: Building) -> bool:
    now = building_of(report)
    differs = _differences(was, now)
    # Twins have the same members. A name or a map position may also have been corrected, so neither tells alone.
    if sum(differs) >= (2 if differs.name else 3):
        return False
    same_project, same_name = not differs.project, not differs.file
    # A file that is added or left out, such as the steel's, changes what the members are.
    if same_project and same_name and (not was.members or _stems(was) != _stems(now) or _has_like_columns(was, now)):
        return True
    if was.members:
        if same_project:
            return _likeness(was, report) > 0.25
        # Beams outnumber columns, and two buildings on one grid may well have the same.
        return _likeness(was, report) > 0.5 and _likeness(was, report, "column") >= 0.5
    # Only the topics are left to go by: the archive is from the first release, or has been through another tool.
    ids = Counter(member.id for member in report.structure.members)
    found = _findings(report, archive, ids)
    if not found:
        return True
    share = sum(credit for _, credit in found) / len(found)
    if same_project:
        return share > 0 or len({match.subject for match, _ in found}) < _FEW
    if same_name or not was.projects:
        return share >= 0.5
    # A new export that renews the project's id renews the members' too. A copy made into another building does not.
    copied = any(id in ids for id in _subjects(archive, found))
    still_fails = any(match.result and match.result.status == "fail" for match, _ in found)
    return share >= 0.75 and (still_fails or not copied)


def _our_topics(archive: Archive) -> list[Topic]:
    return [topic for topic in archive.topics.values() if topic.tag]


def _is_copy(topic: Topic, other: Topic | None) -> bool:
    """Two buildings' topics have one GUID if their members have one GlobalId."""

    def origin(one: Topic) -> tuple[str, list[str]]:
        return one.get("CreationDate")[:19], [file.get("IfcProject", "") for file in one.items("files")]

    return other is not None and origin(topic) in (origin(other), (origin(other)[0], []))


def _stems(building: Building) -> set[str]:
    names = (PureWindowsPath(name).stem.casefold() for name in building.files)
    return {name.replace(".checked", "") for name in names}


def _has_like_columns(was: Building, now: Building) -> bool:
    """Whether half of its columns are of a kind and size that is still there, wherever the building has moved to."""
    sections = {(one.kind, one.size) for one in now.landmarks}
    kept = [(one.kind, one.size) in sections for one in was.landmarks if one.kind.endswith("column")]
    return 2 * sum(kept) >= len(kept) > 0


def _likeness(was: Building, report: Report, role: str = "") -> float:
    """The share of the two models' members, or of those in one role, that is in both."""
    members = [member for member in report.structure.members if role in ("", member.role)]
    landmarks = [one for one in was.landmarks if one.kind.endswith(role)]
    by_kind: dict[str, list[Landmark]] = defaultdict(list)
    for one in map(landmark, members):
        by_kind[one.kind].append(one)
    centres = {kind: np.array([one.centre for one in found]) for kind, found in by_kind.items()}
    by_id = {(one.kind, one.id): one for found in by_kind.values() for one in found}

    def credit(old: Landmark) -> float:
        if old.kind not in by_kind:
            return 0.0
        near = np.flatnonzero((abs(centres[old.kind] - old.centre) <= _NEAR).all(axis=1))
        candidates = [by_kind[old.kind][index] for index in near] or filter(None, [by_id.get((old.kind, old.id))])
        if not len(near):  # generators name members by their grid lines, so an id alone tells little
            candidates = [one for one in candidates if math.dist(old.size, one.size) <= SIZE_TOLERANCE]
        return max((1.0 if _is_unchanged(old, one) else _REVISED for one in candidates), default=0.0)

    each = was.members / max(len(was.landmarks), 1)  # how many members a landmark stands for
    total = each * len(landmarks) + len(members)
    return 2 * each * sum(map(credit, landmarks)) / total if total else 1.0


def _is_unchanged(old: Landmark | Tracked, now: Landmark | Tracked) -> bool:
    return math.dist(old.centre, now.centre) <= PLACE_TOLERANCE and math.dist(old.size, now.size) <= SIZE_TOLERANCE


def _findings(report: Report, archive: Archive, ids: Counter[str]) -> list[tuple[Match, float]]:
    """Those of the open topics, or else of all, each with how fully it is found again, from 0 to 1."""
    indexes, rules = index_by_rule(report, ids), {guids.rule_tag(rule) for rule in report.rules}
    structure, ours = report.structure, _our_topics(archive)
    places = [(one.frame, one.clear) for one in structure.segments] + [(j.frame, j.depth) for j in structure.joints]
    centres = np.array([frame.origin + frame.axes[2] * length / 2 for frame, length in places]).reshape(-1, 3)

    def credit(match: Match, was_run: bool) -> float:
        _, result, before = match
        if result:
            unchanged = not before or _is_unchanged(before, track(result, estimated=False, shared_id=False))
            return 1.0 if unchanged else _REVISED
        in_place = before and (abs(centres - before.centre) <= PLACE_TOLERANCE).all(axis=1).any()
        if in_place or match.subject in ids:
            return _REVISED / 2 if was_run else 1.0  # its rule no longer applies, so it is of another kind
        return 0.0

    found = []
    for topic in [topic for topic in ours if not is_settled(topic.status)] or ours:
        tag = topic.tag
        assert tag is not None
        # Without its record or its rule's results, a topic whose ids have changed cannot be looked for.
        matches = indexes[tag.rule].of_topic(topic, tag.grouping)
        searchable = tag.rule in rules or read_record(topic).findings
        found += [(m, credit(m, tag.rule in rules)) for m in matches if searchable or m.subject in ids]
    return found


def _subjects(archive: Archive, found: list[tuple[Match, float]]) -> set[str]:
    """The GlobalIds that the members had when the topics were last written."""
    recorded = {match.before.subject for match, _ in found if match.before}
    views = (topic.viewpoint(view) for topic in _our_topics(archive) for view in topic.items("views")[-1:])
    return recorded or {id for root in views if root is not None for id in selected_ids(root)[:1]}
