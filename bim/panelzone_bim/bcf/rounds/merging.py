"""Two archives as one: the one at the output path, and the one that came back from another tool."""

from __future__ import annotations

import copy
from collections.abc import Iterable
from datetime import datetime

from panelzone.model.text import joined, text
from panelzone_bim.bcf.files import guids, vocabulary
from panelzone_bim.bcf.files.archive import VERSION_FILE, Archive
from panelzone_bim.bcf.files.decision import last_state
from panelzone_bim.bcf.files.record import RECORD, amend_record, number_of, read_record, write_record
from panelzone_bim.bcf.files.sent import SENT
from panelzone_bim.bcf.files.topic import LISTS, MARKUP, TOPIC_ORDER, Topic, read_date
from panelzone_bim.bcf.files.xml import Node, child, insert, parse, serialise, squeezed, text_of
from panelzone_bim.bcf.rounds.attachments import keep_file, redirect, take_attachments, take_document, take_view
from panelzone_bim.bcf.rounds.renamed import follow_renaming
from panelzone_bim.language import Voice

_WORDING = ("Title", "Description")
_FIELDS = {
    "Title": text("Title"),
    "Description": text("Description"),
    "Priority": text("Priority"),
    "DueDate": text("DueDate"),
    "AssignedTo": text("AssignedTo"),
    "Stage": text("Stage"),
}
_DOCUMENTS = "documents.xml"


def merge(kept: Archive, returned: Archive, author: str, now: datetime, voice: Voice) -> None:
    """Add to `kept` all that `returned` holds. They are of the same version."""
    vocabulary.allow(kept, vocabulary.read_words(returned))
    follow_renaming(kept, returned)
    renamed = {}
    for name, data in returned.files.items():
        if name == _DOCUMENTS and data and kept.files.get(name):
            _merge_documents(kept, data)
        elif name not in (VERSION_FILE, RECORD, SENT, vocabulary.FILES[kept.version]) or name not in kept.files:
            renamed[name] = keep_file(kept.files, name, data)
    for guid, topic in returned.topics.items():
        redirect(topic, {name: now for name, now in renamed.items() if now != name})
        kept.add(_merge_topics(kept.topics[guid], topic, author, now, voice) if guid in kept.topics else topic)


def fingerprint(topic: Topic) -> str:
    """Of a topic's files. Someone may draw on a snapshot and leave the markup as it was."""
    files = sorted((name, guids.digest(data)) for name, data in topic.files.items() if name != RECORD)
    return guids.digest(repr(files).encode())


def last_edits(archives: Iterable[Archive], author: str) -> dict[str, str]:
    """When a person last changed each topic, in any of its copies."""
    dates: dict[str, str] = {}
    for archive in archives:
        for guid, topic in archive.topics.items():
            dates[guid] = max(dates.get(guid, ""), _last_edit(topic, author), key=read_date)
    return dates


def remember_merged(
    archive: Archive, returned: dict[str, tuple[bytes, str]], edits: dict[str, str], author: str
) -> None:
    """Note what each topic has taken in, so that an old archive given again does not undo later changes."""
    for guid, topic in archive.topics.items():
        if (guid in returned or topic.get("ModifiedAuthor") == author) and topic.tag:
            record = read_record(topic)
            if guid in returned and topic.markup() != returned[guid][0]:
                record = record._replace(merged=returned[guid][1])
            if topic.get("ModifiedAuthor") == author:
                record = record._replace(edited=edits.get(guid, ""))
            write_record(topic, record)


def _last_edit(topic: Topic, author: str) -> str:
    by_person = topic.get("ModifiedAuthor") != author
    return max(read_record(topic).edited, topic.get("ModifiedDate") * by_person, key=read_date)


def _merge_documents(archive: Archive, data: bytes) -> None:
    root = parse(archive.files[_DOCUMENTS], _DOCUMENTS)
    known = {_identity(document) for document in root.iter("Document")}
    others = [document for document in parse(data, _DOCUMENTS).iter("Document") if _identity(document) not in known]
    if others:
        child(root, "Documents", ("Documents",)).extend(others)
        archive.files[_DOCUMENTS] = serialise(root)


def _merge_topics(kept: Topic, returned: Topic, author: str, now: datetime, voice: Voice) -> Topic:
    # The first release noted the markup alone.
    if read_record(kept).merged in (fingerprint(returned), guids.digest(returned.files[MARKUP])):
        return kept
    by_person = kept.get("ModifiedAuthor") != author or not kept.tag
    edited = kept.last_activity() if by_person else read_date(_last_edit(kept, author))
    winner, loser = (kept, returned) if edited > returned.last_activity() else (returned, kept)
    # A copy that is older, and that nobody has edited, lacks a field only because it never had it.
    may_clear = winner.last_activity() >= loser.last_activity() or bool(_last_edit(winner, author))
    _take_priority(winner, loser, may_clear)
    number = number_of(kept) or number_of(returned)
    _take_record(winner, loser)
    if number and number != number_of(winner):  # the copy that went out keeps the number that people know
        amend_record(winner, number=str(number))
    take_attachments(winner, loser)
    differences = _take_fields(winner, loser, may_clear) + _take_attributes(winner, loser) + _take_lists(winner, loser)
    if differences:
        note = joined("\n", [text("Two copies of this topic were merged. The other one had:"), *differences])
        guid = guids.comment_guid(winner.guid, guids.CommentTag(0, "note"), note)
        if guid not in map(_identity, winner.items("comments")):
            winner.add_comment(guid, voice.say(note), author, now)
    return winner


def _take_priority(winner: Topic, loser: Topic, may_clear: bool) -> None:
    """The one that Panelzone gave is nobody's word: it gives way to a person's, whichever copy is later."""
    given = {read_record(topic).priority for topic in (winner, loser)} - {""}
    kept, other = winner.get("Priority"), loser.get("Priority")
    if other in given:
        if not (kept or may_clear):
            winner.set("Priority", other)
        loser.set("Priority", "")  # so that it is not quoted as a difference
    elif other and kept in given:
        winner.set("Priority", other)


def _take_record(winner: Topic, loser: Topic) -> None:
    """Keep the record of the copy that Panelzone saw last, or none if that copy has lost it."""
    ours = [len(topic.our_comments()) + len(topic.our_views()) for topic in (winner, loser)]
    is_lost = RECORD not in winner.files or (winner.origin != winner.guid and not read_record(winner).findings)
    if ours[1] > ours[0] or (ours[1] == ours[0] and is_lost):
        winner.files.pop(RECORD, None)
        if RECORD in loser.files:
            winner.files[RECORD] = loser.files[RECORD]


def _take_fields(winner: Topic, loser: Topic, may_clear: bool) -> list[str]:
    """Fill in what the winner never had, and return what it contradicts or has cleared."""
    differences: list[str] = []
    for field, label in _FIELDS.items():
        value = loser.get(field)
        compared = (loser.title, winner.title) if field == "Title" else (value, winner.get(field))
        if not value or squeezed(compared[0]) == squeezed(compared[1]):
            continue
        is_ours = field in _WORDING and loser.has_our_wording()
        if not winner.get(field) and (is_ours or field == "Title" or not may_clear):
            winner.set(field, value)
        elif not is_ours:
            differences.append(joined(": ", (label, value)))
    snippet = loser.node.find("BimSnippet")
    if snippet is not None and winner.node.find("BimSnippet") is None:
        insert(winner.node, copy.deepcopy(snippet), TOPIC_ORDER)
        winner.changed = True
    elif snippet is not None and text_of(snippet, "Reference") != winner.get("BimSnippet/Reference"):
        differences.append(joined(": ", ("BimSnippet", text_of(snippet, "Reference"))))
    return differences


def _take_attributes(winner: Topic, loser: Topic) -> list[str]:
    """Return the status and the type that the winner contradicts, unless they are only what Panelzone had set."""
    for name, value in loser.node.attrib.items():
        if name not in winner.node.attrib:
            winner.set_attribute(name, value)
    as_we_left_it = vocabulary.is_closed if last_state(loser) in ("fixed", "accepted", "moved") else vocabulary.is_open
    ours = bool(loser.tag)
    attributes = (
        ("TopicStatus", text("Topic status"), as_we_left_it(loser.status)),
        ("TopicType", text("Topic type"), loser.node.get("TopicType") == "Issue"),
    )
    return [
        joined(": ", (label, loser.node.get(name)))
        for name, label, is_default in attributes
        if not (ours and is_default)
        and loser.node.get(name, "").casefold() not in ("", winner.node.get(name, "").casefold())
    ]


def _take_lists(winner: Topic, loser: Topic) -> list[str]:
    """Add the comments, views and the like that the winner lacks, and return comments that it words otherwise."""
    differences: list[str] = []
    for kind in LISTS:
        known = {_identity(item): item for item in winner.items(kind)}
        for item in loser.items(kind):
            same = known.get(_identity(item))
            if kind == "views":
                take_view(winner, same, loser, item)
            elif same is None:
                winner.append(kind, copy.deepcopy(item))
            elif kind == "documents":
                take_document(winner, item)
            elif squeezed(text_of(item, "Comment")) not in squeezed(text_of(same, "Comment")):
                differences.append(
                    text(
                        "Comment by {author}: {comment}",
                        author=text_of(item, "Author"),
                        comment=text_of(item, "Comment"),
                    )
                )
    return differences


def _identity(item: Node) -> str:
    return item.get("Guid", "").lower() or text_of(item, "Filename") or squeezed(" ".join(item.itertext()))
