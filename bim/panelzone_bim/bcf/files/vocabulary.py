"""The statuses, labels and other words that an archive allows: extensions.xml in 3.0, extensions.xsd in 2.1."""

from __future__ import annotations

from panelzone_bim.bcf.files.archive import Archive
from panelzone_bim.bcf.files.topic import Topic
from panelzone_bim.bcf.files.xml import add, child, node, parse, serialise

Words = dict[str, list[str]]  # by the list's name in 3.0

FILES = {"2.1": "extensions.xsd", "3.0": "extensions.xml"}

# Each list of 3.0 in schema order, with the name of its entries.
_LISTS = {
    "TopicTypes": "TopicType",
    "TopicStatuses": "TopicStatus",
    "Priorities": "Priority",
    "TopicLabels": "TopicLabel",
    "Users": "User",
    "SnippetTypes": "SnippetType",
    "Stages": "Stage",
}
_TYPES = {**_LISTS, "Users": "UserIdType"}  # their names in 2.1
_USERS = ("CreationAuthor", "ModifiedAuthor", "AssignedTo", "Author")
_XS = "{http://www.w3.org/2001/XMLSchema}"

# Tools write statuses in their user's language.
_OPEN = {"open", "active", "offen", "ouvert", "abierto", "aperto", "åpen", "öppen", "avoin", "開啟", "进行中", "進行中"}
_CLOSED = {
    *("closed", "geschlossen", "gesloten", "fermé", "clos", "cerrado", "chiuso", "fechado", "lukket", "stängd"),
    *("suljettu", "zamknięty", "закрыто", "關閉", "已關閉", "結案", "已結案", "关闭", "已关闭", "クローズ", "終了"),
}
_SETTLED = {
    *("resolved", "solved", "done", "fixed", "completed", "complete", "finished", "approved", "accepted", "rejected"),
    *("cancelled", "canceled", "archived", "gelöst", "erledigt", "behoben", "opgelost", "résolu", "resuelto"),
    *(
        "risolto",
        "resolvido",
        "løst",
        "löst",
        "ratkaistu",
        "解決",
        "已解決",
        "完成",
        "已完成",
        "已解决",
        "完了",
        "解決済み",
    ),
}
_ACCEPTED = {
    "accepted",
    "approved",
    "waived",
    "akzeptiert",
    "accepté",
    "aceptado",
    "接受",
    "已接受",
    "同意",
    "核准",
    "承認",
}


def is_accepted(status: str) -> bool:
    return status.strip().casefold() in _ACCEPTED


def is_open(status: str) -> bool:
    return status.strip().casefold() in _OPEN


def is_closed(status: str) -> bool:
    return status.strip().casefold() in _CLOSED


def is_settled(status: str) -> bool:
    """Closed, or marked as needing no more work."""
    return is_closed(status) or is_accepted(status) or status.strip().casefold() in _SETTLED


def status_words(archive: Archive) -> tuple[str, str]:
    """The archive's own words for open and for closed."""
    listed = read_words(archive).get("TopicStatuses", [])
    return (
        next((word for word in listed if is_open(word)), "Open"),
        next((word for word in listed if is_closed(word)), "Closed"),
    )


def read_words(archive: Archive) -> Words:
    name = FILES[archive.version]
    if not archive.files.get(name):
        return {}
    root = parse(archive.files[name], name)
    if archive.version == "3.0":
        return {kind: [word.text or "" for word in root.findall(f"{kind}/{entry}")] for kind, entry in _LISTS.items()}
    return {
        kind: [word.get("value", "") for word in root.findall(f"{_restriction(kind)}/{_XS}enumeration")]
        for kind in _LISTS
    }


def words_used(topics: list[Topic]) -> Words:
    return {
        "TopicTypes": [topic.node.get("TopicType", "") for topic in topics],
        "TopicStatuses": [topic.status for topic in topics],
        "TopicLabels": [label.text or "" for topic in topics for label in topic.items("labels")],
        "Priorities": [topic.get("Priority") for topic in topics],
        "Stages": [topic.get("Stage") for topic in topics],
        "SnippetTypes": [one.get("SnippetType", "") for topic in topics for one in topic.node.findall("BimSnippet")],
        "Users": [(user.text or "").strip() for topic in topics for user in topic.root.iter(*_USERS)],
    }


def allow(archive: Archive, words: Words) -> None:
    """Add to the archive's lists what they lack. In 2.1 a list that is absent or empty allows anything."""
    name, listed = FILES[archive.version], read_words(archive)
    missing = {
        kind: [word for word in dict.fromkeys(wanted) if word.strip() and word not in listed.get(kind, ())]
        for kind, wanted in words.items()
        if archive.version == "3.0" or listed.get(kind)
    }
    if not any(missing.values()) and (listed or archive.version == "2.1"):
        return
    root = parse(archive.files[name], name) if listed else node("Extensions")
    for kind, wanted in missing.items():
        for word in wanted:
            if archive.version == "3.0":
                add(child(root, kind, list(_LISTS)), _LISTS[kind], word)
            else:
                add(root.find(f"{_restriction(kind)}/{_XS}enumeration/.."), f"{_XS}enumeration", value=word)
    archive.files[name] = serialise(root)


def extension_schema(words: Words) -> bytes:
    """The lists as 2.1 holds them."""
    root = node(f"{_XS}schema")
    redefine = add(root, f"{_XS}redefine", schemaLocation="markup.xsd")
    for kind, listed in words.items():
        if listed:
            restriction = add(add(redefine, f"{_XS}simpleType", name=_TYPES[kind]), f"{_XS}restriction")
            restriction.set("base", _TYPES[kind])
            for word in listed:
                add(restriction, f"{_XS}enumeration", value=word)
    return serialise(root)


def _restriction(kind: str) -> str:
    return f".//{_XS}simpleType[@name='{_TYPES[kind]}']/{_XS}restriction"
