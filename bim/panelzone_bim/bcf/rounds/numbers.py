"""Short numbers. A rule has one for all rounds, and each of its topics a second one under that."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from panelzone_bim.bcf.files.archive import Archive
from panelzone_bim.bcf.files.record import number_of, read_record
from panelzone_bim.bcf.files.topic import Topic, read_date
from panelzone_bim.review_round import Number


class Claim(NamedTuple):
    guid: str
    family: bytes  # the rule's tag, or the GUID of a person's own issue
    is_whole: bool  # it stands for its whole problem
    topic: Topic | None


def own_claims(archive: Archive) -> list[Claim]:
    """Of the issues that people opened in the app. Other tools' topics are left as they are."""
    theirs = (topic for topic in archive.topics.values() if not topic.tag)
    return [Claim(one.guid, one.guid.encode(), True, one) for one in theirs if _has_own_number(one)]


def _has_own_number(topic: Topic) -> bool:
    number = number_of(topic)
    return bool(number and not number.part)


def give_numbers(claims: Sequence[Claim]) -> dict[str, Number]:
    """By GUID. New ones are given in the order of `claims`. If merged archives used one twice, the older keeps it."""
    problems: dict[bytes, int] = {}
    owners: dict[int, bytes] = {}
    holders: dict[Number, str] = {}
    last_parts: Counter[int] = Counter()
    for claim, number in _held(claims):
        last_parts[number.problem] = max(last_parts[number.problem], number.part)
        if claim.family not in problems and number.problem not in owners:
            problems[claim.family], owners[number.problem] = number.problem, claim.family
        if problems.get(claim.family) == number.problem:
            holders.setdefault(number, claim.guid)
    given, last = {guid: number for number, guid in holders.items()}, max(last_parts, default=0)
    for claim in claims:
        if claim.guid in given:
            continue
        if claim.family not in problems:
            problems[claim.family] = last = last + 1
        problem = problems[claim.family]
        last_parts[problem] += not claim.is_whole
        given[claim.guid] = Number(problem, 0 if claim.is_whole else last_parts[problem])
    return given


def next_number(archive: Archive) -> Number:
    """Topics are closed and never deleted, so no number is used twice."""
    return Number(max((one.problem for one in map(number_of, archive.topics.values()) if one), default=0) + 1)


def _held(claims: Iterable[Claim]) -> list[tuple[Claim, Number]]:
    """Oldest first. A person's copy of one of our topics has its title, and no right to its number."""
    held = ((claim, claim.topic, number_of(claim.topic)) for claim in claims if claim.topic)
    dated = (
        (
            (not (topic.tag or read_record(topic).number), read_date(topic.get("CreationDate")), claim.guid),
            claim,
            number,
        )
        for claim, topic, number in held
        if number
    )
    return [(claim, number) for _, claim, number in sorted(dated, key=lambda row: row[0])]
