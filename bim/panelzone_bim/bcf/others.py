"""Issues that people open themselves, in the app or in another tool."""

from __future__ import annotations

import math
import uuid
from collections.abc import Mapping
from datetime import datetime, timezone
from pathlib import Path

from panelzone.geometry.meshes import Floats
from panelzone.model.joints import Joint
from panelzone.model.members import Segment
from panelzone.model.results import Finding, Report, Result, View
from panelzone.model.structure import AssembledStructure
from panelzone_bim.atomic import retried, stamp_of
from panelzone_bim.bcf.files import vocabulary
from panelzone_bim.bcf.files.archive import Archive, read_archive, write_archive
from panelzone_bim.bcf.files.decision import decision_on, set_field
from panelzone_bim.bcf.files.record import amend_record, number_of
from panelzone_bim.bcf.files.topic import Topic
from panelzone_bim.bcf.files.viewpoint import Viewpoints, clipping_planes, selected_ids
from panelzone_bim.bcf.rounds.attachments import readable_view
from panelzone_bim.bcf.rounds.matching import PLACE_TOLERANCE
from panelzone_bim.bcf.rounds.numbers import next_number
from panelzone_bim.bcf.rounds.updating import SNAPSHOT, VIEWPOINT, Snapshot, list_sources, list_view
from panelzone_bim.review_round import Number, OtherIssue

_MARGIN = 300.0  # mm of its surroundings that an issue's view shows


def other_issues(structure: AssembledStructure, archive: Archive) -> tuple[OtherIssue, ...]:
    issues = []
    for topic in (topic for topic in archive.topics.values() if not topic.tag):
        on, is_open = _subject(structure, topic), not vocabulary.is_settled(topic.status)
        said = topic.guid, topic.title, topic.get("Description"), number_of(topic)
        place = structure.locations.title(on) if on else ""
        issues.append(OtherIssue(*said, decision_on(topic, still_fails=False), is_open, on, place))
    return tuple(sorted(issues, key=lambda one: (one.number or (math.inf,), one.title)))


@retried
def open_issue(
    path: Path,
    report: Report,
    on: Segment | Joint,
    snapshot: Snapshot,
    *,
    author: str,
    title: str,
    description: str,
    fields: Mapping[str, str],
) -> Number:
    """Add a topic on this member or joint, with the next free number."""
    found, archive = stamp_of(path), read_archive(path)
    topic = Topic.create(str(uuid.uuid4()), archive.version, author, datetime.now(timezone.utc))
    number, view, shown = next_number(archive), str(uuid.uuid4()), _as_result(report, on, title, description)
    topic.set_attribute("TopicStatus", vocabulary.status_words(archive)[0])
    topic.set_title(title, number)
    if description:
        topic.set("Description", description)
    for field, value in fields.items():
        set_field(topic, field, value)
    list_sources(topic, report)
    list_view(topic, view, VIEWPOINT, SNAPSHOT)
    viewpoints = Viewpoints(report, version=archive.version, map_coordinates=False)
    topic.files.update({VIEWPOINT: viewpoints.write(view, shown, shown.elements), SNAPSHOT: snapshot(shown)})
    amend_record(topic, number=str(number))
    archive.add(topic)
    vocabulary.allow(archive, vocabulary.words_used([topic]))
    write_archive(archive, path, found)
    return number


def _length(subject: Segment | Joint) -> float:
    return float(subject.depth if isinstance(subject, Joint) else subject.clear)


def _segment(subject: Segment | Joint) -> Segment:
    return subject.below if isinstance(subject, Joint) else subject


def _as_result(report: Report, on: Segment | Joint, title: str, description: str) -> Result:
    """Views and drawings are made of results. This one shows the whole of the member, and is in no report."""
    segment = _segment(on)
    x, y = (side / 2 + _MARGIN for side in segment.outer_section.size)
    is_beam = segment.role == "beam"
    view = View("elevation", 0.0, (-x, -y, -_MARGIN), (x, y, _length(on) + _MARGIN), "y" if is_beam else "x", is_beam)
    joint, elements = on if isinstance(on, Joint) else None, tuple(one.id for one in segment.member.elements)
    finding = Finding("warn", description)
    return Result("", title, "", finding, segment, joint, "", None, elements, view, "", report.structure.locations)


def _subject(structure: AssembledStructure, topic: Topic) -> Segment | Joint | None:
    """What its first view selects: the storey or joint nearest its section box. A new GlobalId is found by that box."""
    roots = (readable_view(topic, view) for view in topic.items("views"))
    root = next((root for root in roots if root is not None), None)
    if root is None:
        return None
    ids, planes = set(selected_ids(root)), clipping_planes(root)
    subjects: list[Segment | Joint] = [*structure.segments, *structure.joints]
    selected = [one for one in subjects if any(element.id in ids for element in _segment(one).member.elements)]
    if len(planes) != 6:
        return next(iter(selected), None)
    centre: Floats = planes[:, 0].mean(axis=0)

    def distance(subject: Segment | Joint) -> float:
        return math.dist(subject.frame.place((0.0, 0.0, _length(subject) / 2)), centre)

    return min(selected or (one for one in subjects if distance(one) <= PLACE_TOLERANCE), key=distance, default=None)
