"""Writing people's decisions into an archive."""

from __future__ import annotations

import uuid
from collections.abc import Collection, Iterable, Mapping
from datetime import date, datetime, time, timezone
from pathlib import Path
from typing import NamedTuple

from panelzone.errors import InputError
from panelzone.model.text import text
from panelzone_bim.atomic import retried, stamp_of
from panelzone_bim.bcf.api import AUTHOR
from panelzone_bim.bcf.files import guids, vocabulary
from panelzone_bim.bcf.files.archive import read_archive, write_archive
from panelzone_bim.bcf.files.decision import decision_on, is_offered
from panelzone_bim.bcf.files.record import has_our_priority
from panelzone_bim.bcf.files.topic import Topic
from panelzone_bim.language import ENGLISH, Voice
from panelzone_bim.review_round import Decision

_TAGS = {"assignee": "AssignedTo", "due": "DueDate", "priority": "Priority"}
FIELDS = tuple(_TAGS)


class Change(NamedTuple):
    value: str  # empty clears it; a due date is YYYY-MM-DD
    seen: Collection[str] = ("",)  # the values that the person had before them, which alone may be replaced


@retried
def decide(
    path: Path,
    topics: Iterable[str],
    author: str,
    changes: Mapping[str, Change],
    comment: str = "",
    *,
    decline: bool = False,
    voice: Voice = ENGLISH,
) -> dict[str, Decision]:
    """Change all these topics in the archive as it is now, or none, and say how each then stands.

    `decline` answers a mark of "Accepted".
    """
    found, now = stamp_of(path), datetime.now(timezone.utc)
    archive = read_archive(path)
    if not set(topics) <= set(archive.topics):
        raise InputError(text("{name} no longer has this topic. Nothing was saved.", name=path.name))
    chosen = [archive.topics[guid] for guid in dict.fromkeys(topics)]
    for topic in chosen:
        for field, change in changes.items():
            _change(topic, field, change, author, now)
        if decline and is_offered(topic):
            topic.set_attribute("TopicStatus", vocabulary.status_words(archive)[0])
            _decline(topic, author, now, voice)
        if comment:
            topic.add_comment(str(uuid.uuid4()), comment, author, now)
    vocabulary.allow(archive, vocabulary.words_used(chosen))
    write_archive(archive, path, found)
    return {topic.guid: decision_on(topic, still_fails=True) for topic in chosen}


def _change(topic: Topic, field: str, change: Change, author: str, now: datetime) -> None:
    current = getattr(decision_on(topic, still_fails=False), field)
    if current == change.value:
        return
    if current and current not in change.seen and not (field == "priority" and has_our_priority(topic)):
        raise InputError(
            text(
                'Someone has set this to "{value}" in the meantime. Nothing was saved. Save again to replace it.',
                value=current,
            )
        )
    if change.value:
        topic.set(_TAGS[field], _noon(change.value) if field == "due" else change.value)
    else:
        topic.node.remove(topic.node.find(_TAGS[field]))
    topic.touch(author, now)


def _noon(day: str) -> str:
    """Local noon is the same day for whoever reads it, here or nearby."""
    try:
        parsed = date.fromisoformat(day)
    except ValueError:
        parsed = date.min
    if not 2000 <= parsed.year < 2200:
        raise InputError(text('"{value}" is not a date. Give it as in 2027-03-31.', value=day))
    return datetime.combine(parsed, time(12)).astimezone().isoformat()


def _decline(topic: Topic, author: str, now: datetime, voice: Voice) -> None:
    topic.add_comment(str(uuid.uuid4()), voice.say(text("The acceptance was not confirmed.")), author, now)
    ours, words = topic.our_comments(), text("Still fails.")
    tag = guids.CommentTag(ours[-1][0].number + 1 if ours else 0, "open")
    topic.add_comment(guids.comment_guid(topic.guid, tag, words), voice.say(words), AUTHOR, now)
    topic.touch(author, now)
