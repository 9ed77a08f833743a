"""Merging the files of two copies of a topic: none is dropped, and every reference opens the file that it did."""

from __future__ import annotations

import copy
import posixpath
from collections.abc import Mapping, Sequence

from panelzone_bim.bcf.files import guids
from panelzone_bim.bcf.files.record import RECORD
from panelzone_bim.bcf.files.topic import MARKUP, Topic
from panelzone_bim.bcf.files.xml import Node, Unusable, child, serialise, text_of

_VIEW_FILES = ("Viewpoint", "Snapshot")
_REFERENCES = ".//ReferencedDocument | .//BimSnippet/Reference"


def keep_file(files: dict[str, bytes], name: str, data: bytes) -> str:
    """Store a file, under another name if its own is taken, and return the name."""
    if files.setdefault(name, data) != data:
        stem, extension = posixpath.splitext(name)
        name = f"{stem}-{guids.digest(data)}{extension}"
        files[name] = data
    return name


def take_attachments(winner: Topic, loser: Topic) -> None:
    """Copy the files that are no view's own, and point the loser's references at the copies."""
    of_views = {text_of(view, tag) for view in loser.items("views") for tag in _VIEW_FILES}
    attached = (name for name in loser.files if name not in (MARKUP, RECORD, *of_views))
    redirect(loser, {f"{loser.folder}/{n}": keep_file(winner.files, n, loser.files[n]) for n in attached})


def redirect(topic: Topic, stored: Mapping[str, str]) -> None:
    """`stored` gives, by a file's former path in the archive, the name that it has now."""

    def renamed(references: list[Node]) -> bool:
        changed = False
        for reference in references:
            name = (reference.text or "").strip().replace("\\", "/")
            now = stored.get(posixpath.normpath(f"{topic.folder}/{name}")) or stored.get(name.lstrip("/"))
            if now and posixpath.basename(now) != posixpath.basename(name):
                reference.text, changed = posixpath.join(posixpath.dirname(name), posixpath.basename(now)), True
        return changed

    topic.changed |= renamed(topic.root.xpath(_REFERENCES))
    for view in topic.items("views") if stored else ():
        root = readable_view(topic, view)
        if root is not None and renamed(root.findall(".//Bitmap/Reference")):
            topic.files[text_of(view, "Viewpoint")] = serialise(root)


def take_view(winner: Topic, same: Node | None, loser: Topic, view: Node) -> None:
    """`same` is the winner's view of that GUID. If someone has drawn on either, both are kept."""
    if same is None:
        _take_files(winner, winner.append("views", copy.deepcopy(view)), loser, view)
        return
    _take_files(winner, same, loser, view, [tag for tag in _VIEW_FILES if text_of(same, tag) not in winner.files])
    content = _content(loser, view)
    shown = (_content(winner, other) for other in winner.items("views"))
    if not any(all(not ours or ours == theirs for ours, theirs in zip(content, other)) for other in shown):
        guid = guids.plain_guid(f"{winner.guid}|{guids.digest(b''.join(content))}")
        added = winner.append("views", copy.deepcopy(view))
        added.set("Guid", guid)
        root = readable_view(loser, view)
        if root is not None:
            root.set("Guid", guid)
            loser.files[text_of(view, "Viewpoint")] = serialise(root)
        _take_files(winner, added, loser, view)


def take_document(winner: Topic, reference: Node) -> None:
    """Of two references with one GUID that open different things, the loser's gets a GUID of its own."""

    def target(one: Node) -> bytes:
        name = "".join(text_of(one, tag) for tag in ("ReferencedDocument", "DocumentGuid", "Url"))
        return winner.files.get(name, name.encode())

    opened = target(reference)
    if opened and all(opened != target(other) for other in winner.items("documents")):
        added = winner.append("documents", copy.deepcopy(reference))
        added.set("Guid", guids.plain_guid(f"{winner.guid}|{guids.digest(opened)}"))


def _take_files(winner: Topic, view: Node, loser: Topic, source: Node, tags: Sequence[str] = _VIEW_FILES) -> None:
    for tag in tags:
        name = text_of(source, tag)
        if name in loser.files:
            child(view, tag, (*_VIEW_FILES, "Index")).text = keep_file(winner.files, name, loser.files[name])
            winner.changed = True


def readable_view(topic: Topic, view: Node) -> Node | None:
    try:
        return topic.viewpoint(view)
    except Unusable:
        return None


def _content(topic: Topic, view: Node) -> tuple[bytes, bytes]:
    """What the view shows, however a tool has laid out its XML and rounded its numbers."""

    def plain(words: str) -> str:
        try:
            return f"{round(float(words), 3) + 0.0}"
        except ValueError:
            return words.strip().lower()

    viewpoint, snapshot = (topic.files.get(text_of(view, tag), b"") for tag in _VIEW_FILES)
    root = readable_view(topic, view)
    if root is not None:
        parts = [(one.tag, sorted(one.attrib.items()), plain(one.text or "")) for one in root.iterdescendants("*")]
        viewpoint = repr(parts).encode()
    return viewpoint, snapshot
