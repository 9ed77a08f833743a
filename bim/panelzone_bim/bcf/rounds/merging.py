"""Two archives as one: the one at the output path, and the one that came back from another tool."""

from __future__ import annotations

import copy
import posixpath
from collections.abc import Iterable
from datetime import datetime

from panelzone.model.text import joined, text
from panelzone_bim.bcf.files import guids, vocabulary
from panelzone_bim.bcf.files.archive import VERSION_FILE, Archive
from panelzone_bim.bcf.files.record import RECORD, read_record, write_record
from panelzone_bim.bcf.files.topic import LISTS, MARKUP, TOPIC_ORDER, Topic
from panelzone_bim.bcf.files.xml import Node, child, insert, parse, serialise, squeezed, text_of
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
_VIEW_FILES = ("Viewpoint", "Snapshot")
_DOCUMENTS = "documents.xml"


def merge(kept: Archive, returned: Archive, author: str, now: datetime, voice: Voice) -> None:
    """Add to `kept` all that `returned` holds. They are of the same version."""
    vocabulary.allow(kept, vocabulary.read_words(returned))
    for name, data in returned.files.items():
        if name == _DOCUMENTS and data and kept.files.get(name):
            _merge_documents(kept, data)
        elif name not in (VERSION_FILE, vocabulary.FILES[kept.version]) or name not in kept.files:
            _keep_file(kept.files, name, data)
    for guid, topic in returned.topics.items():
        kept.add(_merge_topics(kept.topics[guid], topic, author, now, voice) if guid in kept.topics else topic)


def remember_merged(archive: Archive, returned: dict[str, bytes]) -> None:
    """Note which markup each topic has taken in, so that the same archive given again does not undo later changes."""
    for guid, markup in returned.items():
        topic = archive.topics[guid]
        if guids.topic_tag(guid) and topic.markup() != markup:
            write_record(topic, read_record(topic)._replace(merged=guids.digest(markup)))


def _keep_file(files: dict[str, bytes], name: str, data: bytes) -> str:
    """Store a file, under another name if its own is taken, and return the name."""
    if files.setdefault(name, data) != data:
        stem, extension = posixpath.splitext(name)
        name = f"{stem}-{guids.digest(data)}{extension}"
        files[name] = data
    return name


def _merge_documents(archive: Archive, data: bytes) -> None:
    root = parse(archive.files[_DOCUMENTS], _DOCUMENTS)
    known = {_identity(document) for document in root.iter("Document")}
    others = [document for document in parse(data, _DOCUMENTS).iter("Document") if _identity(document) not in known]
    if others:
        child(root, "Documents", ("Documents",)).extend(others)
        archive.files[_DOCUMENTS] = serialise(root)


def _merge_topics(kept: Topic, returned: Topic, author: str, now: datetime, voice: Voice) -> Topic:
    if read_record(kept).merged == guids.digest(returned.files[MARKUP]):
        return kept
    edited_since = kept.last_activity() > returned.last_activity() and (
        kept.get("ModifiedAuthor") != author or not guids.topic_tag(kept.guid)
    )
    winner, loser = (kept, returned) if edited_since else (returned, kept)
    _take_record(winner, loser)
    differences = _take_fields(winner, loser) + _take_lists(winner, loser)
    views = {text_of(view, tag) for view in loser.items("views") for tag in _VIEW_FILES}
    for name, data in loser.files.items():
        if name not in (MARKUP, RECORD, *views):
            _keep_file(winner.files, name, data)
    if differences:
        note = joined("\n", [text("Two copies of this topic were merged. The other one had:"), *differences])
        guid = guids.comment_guid(winner.guid, guids.CommentTag(0, "note"), note)
        if guid not in map(_identity, winner.items("comments")):
            winner.add_comment(guid, voice.say(note), author, now)
    return winner


def _take_record(winner: Topic, loser: Topic) -> None:
    """Keep the record of the copy that Panelzone saw last, or none if that copy has lost it."""
    ours = [len(topic.our_comments()) + len(topic.our_views()) for topic in (winner, loser)]
    if ours[1] > ours[0] or (ours[1] == ours[0] and RECORD not in winner.files):
        winner.files.pop(RECORD, None)
        if RECORD in loser.files:
            winner.files[RECORD] = loser.files[RECORD]


def _take_fields(winner: Topic, loser: Topic) -> list[str]:
    """Fill in what the winner lacks, and return what it contradicts."""
    differences: list[str] = []
    for field, label in _FIELDS.items():
        value = loser.get(field)
        if not value or squeezed(value) == squeezed(winner.get(field)):
            continue
        if not winner.get(field):
            winner.set(field, value)
        elif not (field in _WORDING and loser.has_our_wording()):
            differences.append(joined(": ", (label, value)))
    for name, value in loser.node.attrib.items():
        if name not in winner.node.attrib:
            winner.set_attribute(name, value)
    snippet = loser.node.find("BimSnippet")
    if snippet is not None and winner.node.find("BimSnippet") is None:
        insert(winner.node, copy.deepcopy(snippet), TOPIC_ORDER)
        winner.changed = True
    return differences


def _take_lists(winner: Topic, loser: Topic) -> list[str]:
    """Add the comments, views and the like that the winner lacks, and return comments that it words otherwise."""
    differences: list[str] = []
    for kind in LISTS:
        known = {_identity(item): item for item in winner.items(kind)}
        for item in loser.items(kind):
            same = known.get(_identity(item))
            if same is None:
                same = winner.append(kind, copy.deepcopy(item))
                if kind == "views":
                    _take_files(winner, same, loser, item, _VIEW_FILES)
            elif kind == "views":
                lost = [tag for tag in _VIEW_FILES if text_of(same, tag) not in winner.files]
                _take_files(winner, same, loser, item, lost)
            elif squeezed(text_of(item, "Comment")) not in squeezed(text_of(same, "Comment")):
                differences.append(
                    text(
                        "Comment by {author}: {comment}",
                        author=text_of(item, "Author"),
                        comment=text_of(item, "Comment"),
                    )
                )
    return differences


def _take_files(winner: Topic, view: Node, loser: Topic, source: Node, tags: Iterable[str]) -> None:
    for tag in tags:
        name = text_of(source, tag)
        if name in loser.files:
            child(view, tag, (*_VIEW_FILES, "Index")).text = _keep_file(winner.files, name, loser.files[name])
            winner.changed = True


def _identity(item: Node) -> str:
    return item.get("Guid", "").lower() or text_of(item, "Filename") or squeezed(" ".join(item.itertext()))
