"""Writing people's decisions into an archive."""

from __future__ import annotations

import uuid
from collections.abc import Collection, Iterable, Mapping
from datetime import datetime, timezone
from pathlib import Path
from typing import NamedTuple

from panelzone.errors import InputError
from panelzone.model.text import text
from panelzone_bim.atomic import retried, stamp_of
from panelzone_bim.bcf.api import AUTHOR
from panelzone_bim.bcf.files import guids, vocabulary
from panelzone_bim.bcf.files.archive import read_archive, write_archive
from panelzone_bim.bcf.files.decision import TAGS, decision_on, is_offered, set_field
from panelzone_bim.bcf.files.record import has_our_priority
from panelzone_bim.bcf.files.topic import Topic
from panelzone_bim.language import ENGLISH, Voice
from panelzone_bim.review_round import Decision

FIELDS = (*TAGS, "status")


class Change(NamedTuple):
    value: str  # empty clears it; a due date is YYYY-MM-DD
    seen: Collection[str] = ("",)  # the values that the person had before them, which alone may be replaced


@retried
def decide(
    path: Path,
    topics: Iterable[str],
    author: str,
    changes: Mapping[str, Change],
    comment: str | Mapping[str, str] = "",
    *,
    decline: bool = False,
    voice: Voice = ENGLISH,
) -> dict[str, Decision]:
    """Change all these topics in the archive as it is now, or none, and say how each then stands.

    `comment` is for them all, or for each by its GUID. `decline` answers a mark of "Accepted".
    """
    found, now = stamp_of(path), datetime.now(timezone.utc)
    archive = read_archive(path)
    if not set(topics) <= set(archive.topics):
        raise InputError(text("{name} no longer has this topic. Nothing was saved.", name=path.name))
    chosen = [archive.topics[guid] for guid in dict.fromkeys(topics)]
    own_words = dict(zip(("Open", "Closed"), vocabulary.status_words(archive)))
    for topic in chosen:
        for field, change in changes.items():
            value = own_words.get(change.value, change.value) if field == "status" else change.value
            _change(topic, field, value, change.seen, author, now)
        if decline and is_offered(topic):
            topic.set_attribute("TopicStatus", vocabulary.status_words(archive)[0])
            _decline(topic, author, now, voice)
        if words := comment if isinstance(comment, str) else comment[topic.guid]:
            topic.add_comment(str(uuid.uuid4()), words, author, now)
    vocabulary.allow(archive, vocabulary.words_used(chosen))
    write_archive(archive, path, found)
    return {topic.guid: decision_on(topic, still_fails=True) for topic in chosen}


def _change(topic: Topic, field: str, value: str, seen: Collection[str], author: str, now: datetime) -> None:
    decision = decision_on(topic, still_fails=True)
    current = getattr(decision, field)
    if current == value and not (field == "status" and decision.marked):
        return
    is_ours = has_our_priority(topic) if field == "priority" else field == "status" and vocabulary.is_open(current)
    if current and current not in seen and not is_ours:
        raise InputError(
            text(
                'Someone has set this to "{value}" in the meantime. Nothing was saved. Save again to replace it.',
                value=current,
            )
        )
    set_field(topic, field, value)
    topic.touch(author, now)


def _decline(topic: Topic, author: str, now: datetime, voice: Voice) -> None:
    topic.add_comment(str(uuid.uuid4()), voice.say(text("The acceptance was not confirmed.")), author, now)
    ours, words = topic.our_comments(), text("Still fails.")
    tag = guids.CommentTag(ours[-1][0].number + 1 if ours else 0, "open")
    topic.add_comment(guids.comment_guid(topic.guid, tag, words), voice.say(words), AUTHOR, now)
    topic.touch(author, now)
