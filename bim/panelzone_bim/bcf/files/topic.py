"""One topic's folder, in either version. Its markup is written anew only if it was changed."""

from __future__ import annotations

import re
from datetime import datetime, timedelta, timezone
from typing import Callable

from panelzone.model.text import text
from panelzone_bim.bcf.files import guids
from panelzone_bim.bcf.files.xml import (
    Node,
    Unusable,
    add,
    child,
    clean,
    insert,
    node,
    parse,
    serialise,
    squeezed,
    text_of,
)
from panelzone_bim.review_round import Number

MARKUP = "markup.bcf"

MARKUP_ORDER = ("Header", "Topic", "Comment", "Viewpoints")
TOPIC_ORDER = (
    *("ReferenceLink", "ReferenceLinks", "Title", "Priority", "Index", "Labels", "CreationDate", "CreationAuthor"),
    *("ModifiedDate", "ModifiedAuthor", "DueDate", "AssignedTo", "Stage", "Description", "BimSnippet"),
    *("DocumentReference", "DocumentReferences", "RelatedTopic", "RelatedTopics", "Comments", "Viewpoints"),
)
# Where each list lives under Markup, in 2.1 and in 3.0.
LISTS = {
    "files": ("Header/File", "Header/Files/File"),
    "links": ("Topic/ReferenceLink", "Topic/ReferenceLinks/ReferenceLink"),
    "labels": ("Topic/Labels", "Topic/Labels/Label"),
    "documents": ("Topic/DocumentReference", "Topic/DocumentReferences/DocumentReference"),
    "related": ("Topic/RelatedTopic", "Topic/RelatedTopics/RelatedTopic"),
    "comments": ("Comment", "Topic/Comments/Comment"),
    "views": ("Viewpoints", "Topic/Viewpoints/ViewPoint"),
}
_DATE = re.compile(r"(\d{4}-\d\d-\d\d[T ]\d\d:\d\d(?::\d\d)?)(?:[.,]\d+)? ?(?:([+-]\d\d):?(\d\d)?)?")
_NUMBERED = re.compile(r"PZ-([1-9][0-9]{0,8})(?:\.([0-9]{1,9}))?(?:\s+|$)")
_LONG_AGO = datetime(1900, 1, 1, tzinfo=timezone.utc)


class Topic:
    def __init__(self, folder: str, files: dict[str, bytes], version: str, root: Node = None) -> None:
        self.folder = folder
        self.files = files  # by name within the folder
        self.later: dict[str, Callable[[], bytes]] = {}  # those that are made only as the archive is written
        self.version = version
        self.changed = root is not None
        self.root = parse(files[MARKUP], f"{folder}/{MARKUP}") if root is None else root
        if self.root.tag.startswith("{"):  # BCF has no namespace, but some tools give it one
            plain = node("Markup")
            plain.extend(self.root)
            for element in plain.iter("{*}*"):
                element.tag = element.tag.rpartition("}")[2]
            self.root = plain
        self.node = self.root.find("Topic")
        if self.node is None:
            raise Unusable(text("{name} holds no topic", name=repr(f"{folder}/{MARKUP}")))
        self.guid = (self.node.get("Guid") or folder).strip("{} ").lower()
        self.origin = self.guid  # the GUID that Panelzone gave it, if another tool has since replaced that

    @classmethod
    def create(cls, guid: str, version: str, author: str, now: datetime) -> Topic:
        root = node("Markup")
        add(root, "Topic", Guid=guid, TopicType="Issue")
        topic = cls(guid, {}, version, root)
        topic.set("CreationDate", _stamp(now))
        topic.set("CreationAuthor", author)
        return topic

    @property
    def tag(self) -> guids.TopicTag | None:
        """None unless the topic is Panelzone's."""
        return guids.topic_tag(self.origin)

    def markup(self) -> bytes:
        return serialise(self.root) if self.changed else self.files[MARKUP]

    def get(self, field: str) -> str:
        return text_of(self.node, field)

    def set(self, field: str, text: str) -> None:
        child(self.node, field, TOPIC_ORDER).text = clean(text)
        self.changed = True

    @property
    def title(self) -> str:
        """Without its number."""
        return split_number(self.get("Title"))[1]

    def set_title(self, title: str, number: Number | None) -> None:
        """The number leads the title, since that is the one field that every tool shows and keeps."""
        self.set("Title", f"{number} {title}" if number else title)

    @property
    def status(self) -> str:
        return self.node.get("TopicStatus", "")

    def set_attribute(self, name: str, value: str) -> None:
        self.node.set(name, clean(value))
        self.changed = True

    def items(self, kind: str) -> list[Node]:
        """The entries of one of `LISTS`."""
        return self.root.findall(LISTS[kind][self.version == "3.0"])

    def append(self, kind: str, item: Node) -> Node:
        *path, item.tag = LISTS[kind][self.version == "3.0"].split("/")
        parent = self.root
        for tag in path:
            parent = child(parent, tag, self._order(parent, tag))
        self.changed = True
        return insert(parent, item, self._order(parent, item.tag))

    def _order(self, parent: Node, tag: str) -> tuple[str, ...]:
        return {"Markup": MARKUP_ORDER, "Topic": TOPIC_ORDER}.get(parent.tag, (tag,))

    def last_activity(self) -> datetime:
        holders = [self.node, *self.items("comments")]
        fields = ("CreationDate", "Date", "ModifiedDate")
        return max(read_date(text_of(holder, field)) for holder in holders for field in fields)

    def touch(self, author: str, now: datetime) -> None:
        """Stamp a change. Tools take the later of two copies, so it must come last even if a clock was wrong."""
        self.set("ModifiedDate", _stamp(max(now, self.last_activity() + timedelta(seconds=1))))
        self.set("ModifiedAuthor", author)

    def add_comment(self, guid: str, text: str, author: str, now: datetime, view: str = "") -> None:
        self.touch(author, now)
        comment = self.append("comments", node("Comment", Guid=guid))
        add(comment, "Date", self.get("ModifiedDate"))
        add(comment, "Author", author)
        add(comment, "Comment", text)
        if view:
            add(comment, "Viewpoint", Guid=view)

    def our_comments(self) -> list[tuple[guids.CommentTag, str]]:
        """What Panelzone has said of the finding, oldest first."""
        tagged = ((guids.comment_tag(c.get("Guid", "")), text_of(c, "Comment")) for c in self.items("comments"))
        return sorted((tag, text) for tag, text in tagged if tag and tag.state != "note")

    def our_views(self) -> list[tuple[guids.ViewTag, Node]]:
        """Oldest first."""
        tagged = ((guids.view_tag(view.get("Guid", "")), view) for view in self.items("views"))
        return sorted(((tag, view) for tag, view in tagged if tag), key=lambda pair: pair[0])

    def goes_with(self, view: tuple[guids.ViewTag, Node], title: str, description: str, origin: str = "") -> bool:
        """Whether Panelzone wrote this title and description along with that view."""
        guid = guids.view_guid(origin or self.origin, view[0], squeezed(f"{title} {description}"))
        return bool(view[1].get("Guid").lower() == guid)

    def has_our_wording(self) -> bool:
        return any(self.goes_with(view, self.title, self.get("Description")) for view in self.our_views())

    def is_worked_on(self) -> bool:
        """Whether anyone has commented on it, taken it on or given it a date."""
        theirs = any(not guids.comment_tag(comment.get("Guid", "")) for comment in self.items("comments"))
        return theirs or bool(self.get("AssignedTo") or self.get("DueDate"))

    def viewpoint(self, view: Node) -> Node | None:
        """The view's parsed file, if the archive has it."""
        name = text_of(view, "Viewpoint")
        return parse(self.files[name], f"{self.folder}/{name}") if self.files.get(name) else None


def split_number(title: str) -> tuple[Number | None, str]:
    match = _NUMBERED.match(title)
    return (Number(int(match[1]), int(match[2] or 0)), title[match.end() :]) if match else (None, title)


def _stamp(moment: datetime) -> str:
    return moment.astimezone(timezone.utc).strftime("%Y-%m-%dT%H:%M:%SZ")


def read_date(text: str) -> datetime:
    match = _DATE.match(text)
    try:
        moment = datetime.fromisoformat(f"{match[1]}{match[2] or '+00'}:{match[3] or '00'}") if match else _LONG_AGO
    except ValueError:
        return _LONG_AGO
    return moment if 1900 < moment.year < 9999 else _LONG_AGO  # tools write the extremes for "no date"
