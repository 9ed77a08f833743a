"""Which findings share a topic. A topic is always about one rule."""

from __future__ import annotations

from panelzone.model.results import Result
from panelzone.model.text import amount, text
from panelzone_bim.bcf.files import guids
from panelzone_bim.language.terms import KINDS, ROLES


def topic_of(result: Result, grouping: str) -> str:
    """The GUID of the topic that a finding opens."""
    if grouping == "finding":
        return guids.topic_guid(grouping, result.rule, result.key)
    if grouping == "problem":
        return guids.topic_guid(grouping, result.rule, result.rule)
    name = result.subject if grouping == "member" else result.level if grouping == "storey" else type_of(result)
    return guids.topic_guid(grouping, result.rule, f"{result.rule}|{name}")


def type_of(result: Result) -> str:
    """The member's type in the model, or else its kind and size. Its English is part of the topic's GUID."""
    member = result.member
    b, h = (amount(side, "mm", bare=True, decimals=0) for side in member.size)
    name = member.elements[0].type_name or text("{kind} {b} × {h}", kind=KINDS[member.kind], b=b, h=h)
    return text("{role} type {name}", role=ROLES[member.role], name=name)
