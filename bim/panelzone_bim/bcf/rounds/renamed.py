"""Panelzone's topics, after a server has given them GUIDs of its own. They keep those, or it would see duplicates."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence

from panelzone.model.results import Report, Result
from panelzone_bim.bcf.files import guids
from panelzone_bim.bcf.files.archive import Archive
from panelzone_bim.bcf.files.record import amend_record, read_record
from panelzone_bim.bcf.files.topic import Topic
from panelzone_bim.bcf.files.viewpoint import selected_ids
from panelzone_bim.bcf.files.xml import squeezed
from panelzone_bim.bcf.rounds import wording
from panelzone_bim.bcf.rounds.grouping import topic_of
from panelzone_bim.bcf.rounds.matching import RuleResults, index_by_rule
from panelzone_bim.language import VOICES


def find_origins(report: Report, archive: Archive) -> None:
    """Give each such topic the `origin` that it had. A copy of a topic that is still there stays a person's."""
    strangers = [topic for topic in archive.topics.values() if not topic.tag and _may_be_ours(topic)]
    if not strangers:
        return
    taken = {topic.origin for topic in archive.topics.values()}
    indexes = index_by_rule(report, Counter(member.id for member in report.structure.members))
    for topic in strangers:
        rules = [rule for rule in report.rules if any(label.text == rule for label in topic.items("labels"))]
        origins = _origins(topic, [indexes[guids.rule_tag(rule)] for rule in rules or report.rules])
        origin = read_record(topic).origin or next(origins, "")
        if origin and origin not in taken:
            _note_origin(topic, origin)
            taken.add(origin)
        elif rules and not origin:  # its member is gone, which the round should say
            topic.origin = guids.topic_guid("finding", rules[0], topic.guid)


def follow_renaming(kept: Archive, returned: Archive) -> None:
    """Before the two are merged, give the topics of `kept` the GUIDs under which they came back."""
    gone: dict[str, list[Topic]] = defaultdict(list)
    for guid, topic in kept.topics.items():
        origin = topic.origin if topic.tag else read_record(topic).origin
        if origin and guid not in returned.topics:
            topic.origin = origin
            for sign in _signs(topic):
                gone[sign].append(topic)
        elif origin:
            topic.origin = returned.topics[guid].origin = origin
    for guid, topic in returned.topics.items():
        if gone and guid not in kept.topics and not guids.topic_tag(guid) and _may_be_ours(topic):
            old = next((gone[sign][0] for sign in _signs(topic) if len(gone.get(sign, ())) == 1), None)
            if old and old.guid not in returned.topics:
                del kept.topics[old.guid]
                old.guid, old.folder, topic.origin = guid, topic.folder, old.origin
                old.set_attribute("Guid", guid)
                _note_origin(old, old.origin)
                kept.add(old)


def _note_origin(topic: Topic, origin: str) -> None:
    topic.origin = origin
    amend_record(topic, origin=origin)


def _signs(topic: Topic) -> list[str]:
    return [topic.origin, *(view.get("Guid").lower() for _, view in topic.our_views()), squeezed(topic.title)]


def _may_be_ours(topic: Topic) -> bool:
    record, description = read_record(topic), topic.get("Description")
    # Our description names the rule, which is also a label.
    names_rule = any("-" in (label.text or "") and f" {label.text} " in description for label in topic.items("labels"))
    by_us = topic.get("CreationAuthor").endswith("@panelzone.invalid")
    return bool(topic.our_views() or record.findings or record.origin or by_us or names_rule)


def _origins(topic: Topic, indexes: Sequence[RuleResults]) -> Iterator[str]:
    """The likeliest first: by the hash in a view's GUID, by the title, and by the section box."""
    views = [view for _, view in topic.our_views()] or topic.items("views")[:1]
    roots = [root for root in map(topic.viewpoint, views) if root is not None]
    if not roots:
        return
    framed = [result for index in indexes for result in index.framed_by(roots[-1])]
    selected = [result for index in indexes for result in index.on(selected_ids(roots[-1])[:1])]
    candidates = [(result, grouping) for grouping in guids.GROUPINGS for result in dict.fromkeys(framed + selected)]
    title, description = topic.title, topic.get("Description")
    for result, grouping in candidates:
        origin = topic_of(result, grouping)
        if any(topic.goes_with(view, title, description, origin) for view in topic.our_views()):
            yield origin
    for result, grouping in candidates:
        if _is_title(title, result, grouping):
            yield topic_of(result, grouping)
    if len(framed) == 1:
        yield topic_of(framed[0], "finding")


def _is_title(title: str, result: Result, grouping: str) -> bool:
    ours = wording.title(result, grouping)
    return any(squeezed(title) == squeezed(voice.say(ours)) for voice in VOICES)
