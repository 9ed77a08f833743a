"""Reading and building the XML in an archive."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import Any

from lxml import etree

from panelzone.model.text import text

Node = Any  # an lxml element

_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


class Unusable(Exception):
    """Why an archive cannot be used, as a clause without a full stop."""


def parse(data: bytes, name: str) -> Node:
    parser = etree.XMLParser(resolve_entities=False, no_network=True, load_dtd=False)
    try:
        root: Node = etree.fromstring(data, parser)
    except (etree.XMLSyntaxError, ValueError, LookupError) as error:
        if b"<!ENTITY" in data:
            raise Unusable(text("{name} declares XML entities, which BCF does not use", name=repr(name))) from error
        raise Unusable(text("{name} is damaged ({detail})", name=repr(name), detail=str(error))) from error
    if root.getroottree().docinfo.doctype:
        raise Unusable(text("{name} declares a document type or XML entities, which BCF does not use", name=repr(name)))
    return root


def serialise(root: Node) -> bytes:
    etree.indent(root)
    return etree.tostring(root.getroottree(), xml_declaration=True, encoding="UTF-8") + b"\n"


def clean(text: str) -> str:
    """With U+FFFD for each character that XML cannot hold."""
    return _NOT_XML.sub("\ufffd", text)


def node(tag: str, text: str | None = None, **attributes: str) -> Node:
    return _filled(etree.Element(tag), text, attributes)


def add(parent: Node, tag: str, text: str | None = None, **attributes: str) -> Node:
    return _filled(etree.SubElement(parent, tag), text, attributes)


def _filled(made: Node, text: str | None, attributes: dict[str, str]) -> Node:
    for name, value in attributes.items():
        made.set(name, clean(value))
    if text:
        made.text = clean(text)
    return made


def insert(parent: Node, child: Node, order: Sequence[str]) -> Node:
    """Add a child where the schema wants it, after any others of its name."""
    later = order[order.index(child.tag) + 1 :]
    parent.insert(next((i for i, other in enumerate(parent) if other.tag in later), len(parent)), child)
    return child


def child(parent: Node, tag: str, order: Sequence[str]) -> Node:
    """The child of this name, added if there is none."""
    found = next(parent.iterchildren(tag), None)
    return insert(parent, node(tag), order) if found is None else found


def text_of(parent: Node, path: str) -> str:
    return (parent.findtext(path) or "").strip()


def squeezed(text: str) -> str:
    """For comparing text, since tools change line ends and BCF 3.0 collapses white space."""
    return " ".join(clean(text).split())
