"""Between BCF 2.1 and 3.0. What the other version cannot hold is refused, not dropped."""

from __future__ import annotations

import posixpath

from panelzone.model.text import text
from panelzone_bim.bcf.files import guids, vocabulary
from panelzone_bim.bcf.files.archive import VERSION_FILE, Archive, version_file
from panelzone_bim.bcf.files.topic import LISTS, Topic
from panelzone_bim.bcf.files.xml import Node, Unusable, add, child, insert, node, parse, serialise, text_of

_PROJECT = "project.bcfp"
_DOCUMENTS = "documents.xml"
_COMPONENTS_ORDER = ("ViewSetupHints", "Selection", "Visibility", "Coloring")
_LIST_TAGS = (
    *("Files", "Header", "ReferenceLinks", "Labels", "DocumentReferences", "RelatedTopics", "Comments", "Viewpoints"),
    *("Selection", "Exceptions", "Coloring", "Lines", "ClippingPlanes", "Bitmaps"),
)
_OPTIONAL_TEXT = (
    *("ReferenceLink", "Priority", "Label", "ModifiedAuthor", "AssignedTo", "Stage", "Description", "Filename"),
    *("Reference", "Comment", "Viewpoint", "Snapshot", "OriginatingSystem", "AuthoringToolId"),
)


def convert(archive: Archive, version: str) -> None:
    """In place. Raises `Unusable` with what stands in the way."""
    if archive.version == version:
        return
    words = vocabulary.read_words(archive)
    archive.files.pop(vocabulary.FILES[archive.version], None)
    archive.version = version
    archive.files[VERSION_FILE] = version_file(version)
    for topic in archive.topics.values():
        try:
            _convert_topic(topic, archive)
        except Unusable as error:
            raise Unusable(
                text("the topic {title} {problem}", title=repr(topic.get("Title")), problem=error.args[0])
            ) from error
    _convert_project(archive)
    if version == "3.0":
        vocabulary.allow(archive, words)
    else:
        archive.files[vocabulary.FILES[version]] = vocabulary.extension_schema(words)
    vocabulary.allow(archive, vocabulary.words_used(list(archive.topics.values())))


def _convert_project(archive: Archive) -> None:
    data = archive.files.pop(_PROJECT, None)
    project = parse(data, _PROJECT).find("Project") if data else None
    root = node("ProjectInfo" if archive.version == "3.0" else "ProjectExtension")
    if project is not None:
        root.append(project)
        _prune(project, ("Name",))
    if archive.version == "2.1":
        add(root, "ExtensionSchema", vocabulary.FILES["2.1"])
    if len(root):
        archive.files[_PROJECT] = serialise(root)


def _convert_topic(topic: Topic, archive: Archive) -> None:
    upward = archive.version == "3.0"
    lists = {kind: topic.items(kind) for kind in LISTS}
    for items in lists.values():
        for item in items:
            item.getparent().remove(item)
    _prune(topic.root, _LIST_TAGS)
    topic.version, topic.changed = archive.version, True
    for kind, items in lists.items():
        for item in items:
            topic.append(kind, item)
    for reference in lists["documents"]:
        (_document_up if upward else _document_down)(reference, topic, archive)
    old, new = ("isExternal", "IsExternal") if upward else ("IsExternal", "isExternal")
    for element in topic.root.xpath(f".//*[@{old}]"):
        element.set(new, element.attrib.pop(old))
    if upward:
        _tighten(topic)
    elif topic.node.get("ServerAssignedId"):
        raise Unusable(text("has a number given by a server"))
    else:
        topic.node.attrib.pop("ServerAssignedId", None)
        for comment in lists["comments"]:
            child(comment, "Comment", ("Comment", "Viewpoint", "ModifiedDate", "ModifiedAuthor"))
    for view in lists["views"]:
        root = topic.viewpoint(view)
        if root is not None:
            _prune(root, _LIST_TAGS)
            (_view_up if upward else _view_down)(root)
            topic.files[text_of(view, "Viewpoint")] = serialise(root)


def _prune(root: Node, tags: tuple[str, ...]) -> None:
    """Remove elements of these names that hold nothing, which one version allows and the other does not."""
    for element in reversed(list(root.iterdescendants(*tags))):
        if not (len(element) or element.attrib or (element.text or "").strip()):
            element.getparent().remove(element)


def _tighten(topic: Topic) -> None:
    """Meet what 3.0 requires and 2.1 does not."""
    _lower_guids(topic.root)
    _prune(topic.root, _OPTIONAL_TEXT)
    for name, default in (("TopicType", "Issue"), ("TopicStatus", "Open")):
        topic.set_attribute(name, topic.node.get(name, "").strip() or default)
    for element in topic.root.iter("Title", "CreationAuthor", "Author"):
        if not (element.text or "").strip():
            element.text = "-"


def _lower_guids(root: Node) -> None:
    for element in root.xpath("//*[@Guid]"):
        element.set("Guid", element.get("Guid").lower())


def _document_up(reference: Node, topic: Topic, archive: Archive) -> None:
    target = child(reference, "ReferencedDocument", ("ReferencedDocument", "Description"))
    name = (target.text or "").strip()
    reference.set("Guid", reference.get("Guid") or guids.plain_guid(f"{topic.guid}|{name}"))
    external = reference.attrib.pop("isExternal", "false") in ("true", "1")
    data = topic.files.get(name, archive.files.get(posixpath.normpath(f"{topic.folder}/{name}")))
    if not name:
        reference.remove(target)
    elif external or data is None:
        target.tag = "Url"
    else:
        target.tag, target.text = "DocumentGuid", _store_document(archive, name, data)


def _store_document(archive: Archive, name: str, data: bytes) -> str:
    listing = parse(archive.files[_DOCUMENTS], _DOCUMENTS) if archive.files.get(_DOCUMENTS) else node("DocumentInfo")
    known = {document.get("Guid") for document in listing.iter("Document")}
    filename = posixpath.basename(name)
    guid = filename if filename in known else guids.plain_guid(f"{filename}|{guids.digest(data)}")
    if guid not in known:
        add(add(child(listing, "Documents", ("Documents",)), "Document", Guid=guid), "Filename", filename)
        archive.files.update({_DOCUMENTS: serialise(listing), f"documents/{guid}": data})
    return guid


def _document_down(reference: Node, topic: Topic, archive: Archive) -> None:
    for target in reference.findall("Url"):
        target.tag = "ReferencedDocument"
        reference.set("isExternal", "true")
    for target in reference.findall("DocumentGuid"):
        ending = f"documents/{(target.text or '').strip()}"
        stored = next((name for name in archive.files if name.lower() == ending.lower()), ending)
        target.tag, target.text = "ReferencedDocument", f"../{stored}"


def _view_up(root: Node) -> None:
    cameras = list(root.iter("OrthogonalCamera", "PerspectiveCamera"))
    if len(cameras) != 1:
        raise Unusable(text("has a view with two cameras") if cameras else text("has a view with no camera"))
    if cameras[0].find("AspectRatio") is None:
        add(cameras[0], "AspectRatio", "1.0")  # as 3.0 prescribes for a view from an earlier version
    _lower_guids(root)
    _prune(root, _OPTIONAL_TEXT)
    for components in root.findall("Components"):
        visibility = child(components, "Visibility", _COMPONENTS_ORDER)
        visibility.set("DefaultVisibility", visibility.get("DefaultVisibility", "true"))
        visibility[:0] = components.findall("ViewSetupHints")
    for colour in root.findall("Components/Coloring/Color"):
        members = colour.findall("Component")
        add(colour, "Components").extend(members)
    bitmaps = root.findall("Bitmap")
    if bitmaps:
        add(root, "Bitmaps").extend(bitmaps)
    for kind in root.findall("Bitmaps/Bitmap/Bitmap"):
        kind.tag, kind.text = "Format", (kind.text or "").lower()


def _view_down(root: Node) -> None:
    for angle in root.iter("FieldOfView"):
        if not root.xpath("number($angle) >= 45 and number($angle) <= 60", angle=angle.text or ""):
            raise Unusable(text("has a view whose field of view is {angle}°, outside 45° to 60°", angle=angle.text))
    for ratio in root.findall("*/AspectRatio"):  # 2.1 leaves it to the viewer's window
        ratio.getparent().remove(ratio)
    for components in root.findall("Components"):
        if components.find("Visibility") is None:
            insert(components, node("Visibility", DefaultVisibility="true"), _COMPONENTS_ORDER)
        visibility = components.find("Visibility")
        visibility.set("DefaultVisibility", visibility.get("DefaultVisibility", "false"))
        components[:0] = visibility.findall("ViewSetupHints")
    for colour in root.findall("Components/Coloring/Color"):
        colour.set("Color", colour.get("Color", "").upper())
        colour[:] = colour.findall("Components/Component")
    for kind in root.findall("Bitmaps/Bitmap/Format"):
        kind.tag, kind.text = "Bitmap", (kind.text or "").upper()
    for bitmaps in root.findall("Bitmaps"):
        root.extend(list(bitmaps))
        root.remove(bitmaps)
