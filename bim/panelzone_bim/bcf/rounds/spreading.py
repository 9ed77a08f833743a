"""A handout that comes back: what people did to a problem's topic is done to each topic that it stands for."""

from __future__ import annotations

import copy
from collections.abc import Sequence
from datetime import datetime

from panelzone.model.text import joined, text
from panelzone_bim.bcf.files import guids, vocabulary
from panelzone_bim.bcf.files.archive import Archive
from panelzone_bim.bcf.files.decision import TAGS, decision_on, is_closed_by_us, set_field
from panelzone_bim.bcf.files.record import number_of
from panelzone_bim.bcf.files.sent import Sent, comment_key, read_sent, write_sent
from panelzone_bim.bcf.files.topic import Topic
from panelzone_bim.bcf.files.xml import text_of
from panelzone_bim.bcf.rounds.attachments import take_attachments, take_document, take_view
from panelzone_bim.language import Voice

_LABELS = {"assignee": text("Assigned to"), "due": text("Due"), "priority": text("Priority")}


def spread(kept: Archive, returned: Archive, author: str, now: datetime, voice: Voice) -> bool:
    """Take the problems' topics out of `returned`, and say whether it had any."""
    sent, changed = read_sent(kept), []
    by_number = {one.number: one for one in sent.values()}
    for guid, topic in list(returned.topics.items()) if sent else ():
        problem = sent.get(topic.origin) or by_number.get(str(number_of(topic)))
        parts = [kept.topics[part] for part in problem.topics if part in kept.topics] if problem else []
        if problem and parts and guid not in kept.topics:
            del returned.topics[guid]
            _spread(topic, problem, parts, author, now, voice)
            changed += parts
    if changed:
        write_sent(kept, sent)
        vocabulary.allow(kept, vocabulary.words_used(changed))
    return bool(changed)


def _spread(whole: Topic, sent: Sent, parts: Sequence[Topic], author: str, now: datetime, voice: Voice) -> None:
    still_open = [part for part in parts if not is_closed_by_us(part)]
    changes, remarks = _changes(whole, sent)
    for part in still_open if changes else ():
        for name, value in changes.items():
            set_field(part, name, value)
        part.touch(whole.get("ModifiedAuthor") or author, now)
    first, *rest = still_open or parts
    _take_files(first, whole)
    for comment in whole.items("comments"):
        guid, key = comment.get("Guid", "").lower(), comment_key(comment)
        is_ours = guids.comment_tag(guid) or text_of(comment, "Author") == author
        if is_ours or key in sent.comments:
            continue
        sent.comments[key] = guid
        for part in (first, *rest):
            added = part.append("comments", copy.deepcopy(comment))
            added.set("Guid", guids.plain_guid(f"{part.guid}|{guid}|{key}"))
            for view in added.findall("Viewpoint"):
                if view.get("Guid") not in (one.get("Guid") for one in part.items("views")):
                    added.remove(view)
    note = joined("\n", [text("The topic of the whole problem came back with:"), *remarks])
    guid = guids.comment_guid(first.guid, guids.CommentTag(0, "note"), note)
    if remarks and guid not in (comment.get("Guid") for comment in first.items("comments")):
        first.add_comment(guid, voice.say(note), author, now)


def _changes(whole: Topic, sent: Sent) -> tuple[dict[str, str], list[str]]:
    """What to set, and what only to quote: a value that it had before may be from an old copy."""
    decision, changes = decision_on(whole, still_fails=False), {}
    remarks: list[str] = []
    for name in TAGS:
        value, earlier = getattr(decision, name), sent.values.get(name, [])
        if value and value not in earlier:
            changes[name] = value
            sent.note(name, value)
        elif value and value != earlier[-1]:
            remarks.append(joined(": ", (_LABELS[name], value)))
    marked = f"{whole.status} {whole.last_activity().isoformat()}"
    is_theirs = whole.status and not (vocabulary.is_open(whole.status) or is_closed_by_us(whole))
    if is_theirs and marked not in sent.values.get("status", ()):
        changes["status"] = whole.status
        sent.note("status", marked)
    if whole.our_views() and not whole.has_our_wording():
        remarks += [whole.title, whole.get("Description")]
    return changes, remarks


def _take_files(part: Topic, whole: Topic) -> None:
    """People's views and attachments. One topic of the problem gets them."""
    take_attachments(part, whole)
    known = {view.get("Guid"): view for view in part.items("views")}
    for view in whole.items("views"):
        if not guids.view_tag(view.get("Guid", "")):
            take_view(part, known.get(view.get("Guid")), whole, view)
    for reference in whole.items("documents"):
        take_document(part, reference)
