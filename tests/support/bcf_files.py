"""Reading BCF without the product, and editing it as another tool would."""

import uuid
import zipfile
from functools import cache

from lxml import etree

from support.outside import outside

_SCHEMAS = {"markup.bcf": "markup", ".bcfv": "visinfo", "bcf.version": "version", "project.bcfp": "project"}
_SCHEMAS.update({"extensions.xml": "extensions", "documents.xml": "documents"})
_BEFORE_ASSIGNEE = ("Title", "Labels", "CreationDate", "CreationAuthor", "ModifiedDate", "ModifiedAuthor")


def unzip(path):
    with zipfile.ZipFile(path) as zipped:
        return {name: zipped.read(name) for name in zipped.namelist() if not name.endswith("/")}


def rezip(path, files):
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as zipped:
        for name, data in files.items():
            zipped.writestr(name, data)
    return path


def markups(path):
    return [etree.fromstring(data) for name, data in sorted(unzip(path).items()) if name.endswith("/markup.bcf")]


def only_markup(path):
    (markup,) = markups(path)
    return markup


def viewpoints(path):
    return [etree.fromstring(data) for name, data in unzip(path).items() if name.endswith(".bcfv")]


def status(markup):
    return markup.find("Topic").get("TopicStatus")


def comments(markup):
    return [comment.text for comment in markup.findall(".//Comment/Comment")]


def version_of(path):
    return etree.fromstring(unzip(path)["bcf.version"]).get("VersionId")


@cache
def _schema(version, name):
    return etree.XMLSchema(etree.parse(str(outside(f"bcf/xsd/{version}/{name}.xsd"))))


def assert_valid(path):
    version = version_of(path)
    for name, data in unzip(path).items():
        for ending, schema in _SCHEMAS.items():
            if name.endswith(ending) and (version, schema) != ("2.1", "documents"):
                _schema(version, schema).assertValid(etree.fromstring(data))


def review(source, target, *, comment="", assignee="", status="", description="", forget=False, new_guids=False):
    """Edit every topic. `forget` drops unknown files and writes upper-case GUIDs; `new_guids` renames the views."""
    files = {}
    for name, data in unzip(source).items():
        if name.endswith("/markup.bcf"):
            root = etree.fromstring(data)
            _edit(root, version_of(source), comment, assignee, status, description)
            for view in root.xpath("//*[Snapshot]") * new_guids:
                view.set("Guid", str(uuid.uuid5(uuid.NAMESPACE_OID, view.get("Guid"))))
            for element in root.xpath("//*[@Guid]") * forget:
                element.set("Guid", element.get("Guid").upper())
            data = etree.tostring(root)
        if not (forget and name.endswith(".json")):
            files[name] = data
    return rezip(target, files)


def renumber(source, target):
    """As a server does that gives the topics GUIDs of its own."""
    files = {}
    for name, data in unzip(source).items():
        old, slash, rest = name.partition("/")
        new = str(uuid.uuid5(uuid.NAMESPACE_OID, old))
        files[f"{new}/{rest}" if slash else name] = (
            data.replace(old.encode(), new.encode()) if rest == "markup.bcf" else data
        )
    return rezip(target, files)


def _edit(root, version, comment, assignee, status, description):
    topic = root.find("Topic")
    if status:
        topic.set("TopicStatus", status)
    if description:
        topic.find("Description").text = description
    if assignee:
        if topic.find("AssignedTo") is None:
            [child for child in topic if child.tag in _BEFORE_ASSIGNEE][-1].addnext(etree.Element("AssignedTo"))
        topic.find("AssignedTo").text = assignee
    if comment:
        added = etree.Element("Comment", Guid=str(uuid.uuid5(uuid.NAMESPACE_OID, topic.get("Guid") + comment)))
        for tag, text in (
            ("Date", "2020-01-01T00:00:00Z"),
            ("Author", "coordinator@example.com"),
            ("Comment", comment),
        ):
            etree.SubElement(added, tag).text = text
        if version == "2.1":
            root.find("Viewpoints").addprevious(added)
            return
        if topic.find("Comments") is None:
            topic.find("Viewpoints").addprevious(etree.Element("Comments"))
        topic.find("Comments").append(added)
