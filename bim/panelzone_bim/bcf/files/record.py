"""panelzone.json in a topic's folder: which findings it covers, and where they are. Other tools may drop it."""

from __future__ import annotations

import json
import math
from typing import Any, NamedTuple

from panelzone.model.parts.sections import axis
from panelzone.model.results import Result
from panelzone_bim.bcf.files.topic import Topic, split_number
from panelzone_bim.json_text import to_json
from panelzone_bim.review_round import Number

RECORD = "panelzone.json"
_FORMAT = 1
_LATER = ("edited", "priority", "origin", "number", "marked")  # fields that the first release did not write


class Tracked(NamedTuple):
    """A finding as it was when last seen. Lengths are in mm, in the model's world coordinates."""

    key: str
    subject: str
    place: str
    of: str  # column, beam or joint
    centre: tuple[float, ...]
    size: tuple[float, ...]  # of the section, the smaller side first
    heading: tuple[float, ...]  # the unit vector of its direction, or zeros
    estimated: bool  # it failed on the gravity estimate
    shared_id: bool  # another member had the same GlobalId


class Record(NamedTuple):
    findings: tuple[Tracked, ...] = ()
    merged: str = ""  # digest of the other copy of the topic that was last merged in
    edited: str = ""  # when a person last changed the topic, if Panelzone has since put its own date on it
    priority: str = ""  # the one that Panelzone last gave it
    origin: str = ""  # the GUID that Panelzone gave the topic, if it now has another
    number: str = ""  # as in PZ-3.12, in case a person takes it out of the title
    marked: str = ""  # the status that a person had given it when Panelzone reopened it


def track(result: Result, *, estimated: bool, shared_id: bool) -> Tracked:
    frame, member = result.frame, result.member
    centre = frame.place((0.0, 0.0, float(result.joint.depth if result.joint else result.segment.clear) / 2))
    heading = frame.rows[1 + axis(result.direction)] if result.direction else (0.0, 0.0, 0.0)
    return Tracked(
        key=result.key,
        subject=member.id,
        place=result.place,
        of="joint" if result.joint else member.role,
        centre=tuple([round(value, 1) + 0.0 for value in centre]),
        size=tuple(sorted([round(float(side), 1) for side in member.size])),
        heading=tuple([round(value, 4) + 0.0 for value in heading]),
        estimated=bool(estimated),
        shared_id=shared_id,
    )


def read_record(topic: Topic) -> Record:
    """Empty if the file is missing or cannot be used; the topic's GUID and views then have to serve."""
    try:
        stored = json.loads(topic.files[RECORD])
        if stored["format"] == _FORMAT:
            later = (str(stored.get(name, "")) for name in _LATER)
            return Record(tuple(map(_tracked, stored["findings"])), str(stored["merged"]), *later)
    except (KeyError, TypeError, ValueError, OverflowError, RecursionError):
        pass
    return Record()


def has_our_priority(topic: Topic) -> bool:
    """Or never had one. Without the record, any priority is taken for a person's."""
    return topic.get("Priority") == read_record(topic).priority


def number_of(topic: Topic) -> Number | None:
    return split_number(read_record(topic).number)[0] or split_number(topic.get("Title"))[0]


def amend_record(topic: Topic, **fields: Any) -> None:
    write_record(topic, read_record(topic)._replace(**fields))


def write_record(topic: Topic, record: Record) -> None:
    if record != read_record(topic):
        topic.files[RECORD] = record_file(record)


def record_file(record: Record) -> bytes:
    stored = {"format": _FORMAT, "merged": record.merged, "findings": [f._asdict() for f in record.findings]}
    stored.update((name, getattr(record, name)) for name in _LATER if getattr(record, name))
    return to_json(stored, exact=True)


def numbers(stored: Any, count: int) -> tuple[float, ...]:
    values = tuple(map(float, stored))
    if len(values) != count or not all(map(math.isfinite, values)):
        raise ValueError(stored)
    return values


def _tracked(stored: dict[str, Any]) -> Tracked:
    key, subject, place, of = (str(stored[name]) for name in ("key", "subject", "place", "of"))
    vectors = numbers(stored["centre"], 3), numbers(stored["size"], 2), numbers(stored["heading"], 3)
    return Tracked(key, subject, place, of, *vectors, bool(stored["estimated"]), bool(stored["shared_id"]))
