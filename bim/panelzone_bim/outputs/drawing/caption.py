"""What a snapshot says above its drawing."""

from __future__ import annotations

from typing import NamedTuple

from panelzone.model.results import Result
from panelzone.model.text import amount, joined, text
from panelzone_bim.language import Voice

STATUS_WORDS = {
    "fail": text("Fails"),
    "warn": text("Warning"),
    "unchecked": text("Not checked"),
    "accepted": text("Accepted"),
    "pass": text("Passes"),
}


class Caption(NamedTuple):
    status: str
    title: str
    verdict: str
    clause: str
    message: str


def caption_of(result: Result, voice: Voice) -> Caption:
    message = result.finding.message  # without names, since like members share a snapshot
    if result.bars_from == "schedule":
        message = joined(": ", (text("Bars from the schedule"), message))
    return Caption(result.status, *voice.say_all((result.title, _verdict(result), result.clause, message)))


def _verdict(result: Result) -> str:
    status, value, limit = STATUS_WORDS[result.status], result.value, result.limit
    if value is None or limit is None:
        return status
    if limit == 0 and not result.unit:  # a count of things missing or at fault
        if value == 1:
            return text("{status} in 1 place", status=status)
        return text("{status} in {count:g} places", status=status, count=value) if value else status
    value_words, limit_words = amount(value, result.unit), amount(limit, result.unit)
    return joined(": ", (status, text("{value} against a limit of {limit}", value=value_words, limit=limit_words)))
