"""What a snapshot says above its drawing."""

from __future__ import annotations

from typing import NamedTuple

from panelzone.model.results import Result
from panelzone.model.text import joined, text
from panelzone_bim.language import Voice
from panelzone_bim.language.measures import measure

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
        source = text("Schedule, with the preset details") if result.details_preset else text("Bars from the schedule")
        message = joined(": ", (source, message))
    return Caption(result.status, *voice.say_all((result.title, _verdict(result), result.clause, message)))


def _verdict(result: Result) -> str:
    return joined(": ", (STATUS_WORDS[result.status], measure(result)))
