"""GUIDs that say who made them.

Other tools drop unknown files and rewrite text, but keep GUIDs. Ours hold nine bytes of a name's hash, a four-byte
tag and a three-byte check. Stored archives depend on every constant here: add to the tuples, never reorder them.
"""

from __future__ import annotations

import hashlib
import uuid
from functools import cache
from typing import NamedTuple

from panelzone.model.editions import EDITIONS

GROUPINGS = ("finding", "member", "type", "storey", "problem")
_STATES = ("note", "open", "fixed", "accepted", "undecidable", "moved", "offered")


class TopicTag(NamedTuple):
    grouping: str
    rule: bytes  # see `rule_tag`


class ViewTag(NamedTuple):
    number: int  # counts the topic's views
    code: str


class CommentTag(NamedTuple):
    number: int  # counts the topic's comments
    state: str


@cache
def rule_tag(rule: str) -> bytes:
    return _hash(rule)[:3]


def topic_guid(grouping: str, rule: str, name: str) -> str:
    return _signed("topic", f"{grouping}|{name}", bytes([GROUPINGS.index(grouping)]) + rule_tag(rule))


def view_guid(topic: str, tag: ViewTag, text: str) -> str:
    """`text` is the title and description that go with the view, so that a later edit of them can be told."""
    return _signed("view", f"{topic}|{' '.join(text.split())}", _numbered(list(EDITIONS).index(tag.code), tag.number))


def comment_guid(topic: str, tag: CommentTag, text: str) -> str:
    return _signed("comment", f"{topic}|{text}", _numbered(_STATES.index(tag.state), tag.number))


def topic_tag(guid: str) -> TopicTag | None:
    tag = _tag("topic", guid, len(GROUPINGS))
    return TopicTag(GROUPINGS[tag[0]], tag[1:]) if tag else None


def view_tag(guid: str) -> ViewTag | None:
    tag = _tag("view", guid, len(EDITIONS))
    return ViewTag(int.from_bytes(tag[1:], "big"), list(EDITIONS)[tag[0]]) if tag else None


def comment_tag(guid: str) -> CommentTag | None:
    tag = _tag("comment", guid, len(_STATES))
    return CommentTag(int.from_bytes(tag[1:], "big"), _STATES[tag[0]]) if tag else None


def plain_guid(name: str) -> str:
    return str(uuid.UUID(bytes=_hash(name)[:16], version=5))


def digest(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()[:12]


def _hash(text: str) -> bytes:
    return hashlib.sha256(f"panelzone|{text}".encode("utf-8", "replace")).digest()


def _numbered(kind: int, number: int) -> bytes:
    return bytes([kind]) + (number % 2**24).to_bytes(3, "big")


def _signed(purpose: str, name: str, tag: bytes) -> str:
    raw = _hash(name)
    body = raw[:6] + bytes([raw[6] & 0x0F | 0x50, raw[7], raw[8] & 0x3F | 0x80]) + tag  # as `plain_guid` starts
    digits = (body + _hash(purpose + body.hex())[:3]).hex()
    return f"{digits[:8]}-{digits[8:12]}-{digits[12:16]}-{digits[16:20]}-{digits[20:]}"


def _tag(purpose: str, guid: str, kinds: int) -> bytes | None:
    try:
        raw = uuid.UUID(guid).bytes
    except ValueError:
        return None
    return raw[9:13] if raw[9] < kinds and raw[13:] == _hash(purpose + raw[:13].hex())[:3] else None
