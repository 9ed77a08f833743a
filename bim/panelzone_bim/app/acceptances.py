"""Accepting findings, as waivers in the settings, and withdrawing that."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace
from datetime import date
from pathlib import Path
from typing import Any, NamedTuple

from panelzone import parse_settings
from panelzone.errors import InputError
from panelzone.model.given.settings import Waiver
from panelzone.model.results import Report, Result
from panelzone.model.text import number, text
from panelzone.waivers import apply_waivers, covers, ids_in
from panelzone_bim.app.settings_edits import Document, add_entry, edit_settings, ids_of, remove_entry, remove_ids
from panelzone_bim.bcf.files.building import landmark

_SAME_PLACE = 500.0  # mm between centres: a member that is redrawn may also be resized
_WORSE = text("Acceptance lapsed, since it got worse:")
_REDRAWN = text("Acceptance dropped, since the member was redrawn and has a new GlobalId:")


def accept(path: Path, report: Report, results: Sequence[Result], who: str, reason: str, today: date) -> None:
    """Each waiver names its members, their storey and their value, so it covers nothing else and nothing worse."""
    if any(result.status not in ("fail", "warn") for result in results):
        raise InputError(text("Only a failure or a warning can be accepted."))
    alike: dict[tuple[tuple[str, Any], ...], list[str]] = {}
    for result in results:
        if not result.waiver:
            alike.setdefault(tuple(_terms(result).items()), []).append(result.subject)
    entries = [
        {"rule": dict(terms)["rule"], "ids": list(dict.fromkeys(ids)), **dict(terms)}
        | {"reason": reason, "who": who, "date": today}
        for terms, ids in alike.items()
    ]
    asked, rules = {result.key for result in results}, {result.rule for result in results}
    others = [r for r in report.results if r.rule in rules and r.outcome in ("fail", "warn") and r.key not in asked]
    for result in apply_waivers(others, parse_settings({"waivers": entries}).waivers)[0]:
        if result.waiver:
            raise InputError(
                text(
                    "That would also accept {place}, which the model does not tell apart from it. Accept the whole "
                    "problem, or give each member its own GlobalId.",
                    place=result.place,
                )
            )

    def change(document: Document) -> None:
        for entry in entries:
            add_entry(document, "waivers", entry)

    edit_settings(path, change)


def withdraw(path: Path, report: Report, results: Sequence[Result]) -> None:
    """Take these results out of every waiver that names them, and leave all others accepted."""
    leaving = {result.key for result in results}
    staying = [result for result in report.results if result.waiver and result.key not in leaving]

    def change(document: Document) -> None:
        for index, waiver in reversed(list(enumerate(parse_settings(document.unwrap()).waivers))):
            named = {result.subject for result in results if covers(waiver, result)}
            if not named:
                continue
            kept = [result for result in staying if result.waiver == waiver]
            if named <= set(ids_of(document["waivers"][index])) and not named & {result.subject for result in kept}:
                remove_ids(document, "waivers", index, named)
            elif not kept:
                remove_entry(document, "waivers", index)
            else:
                raise InputError(
                    text(
                        "The same acceptance also covers {place}. Withdraw it for the whole problem.",
                        place=kept[0].place,
                    )
                )

    edit_settings(path, change)


class Lapse(NamedTuple):
    waiver: Waiver
    why: str


def lapsed(report: Report, centres: Mapping[str, Sequence[float]]) -> dict[Result, Lapse]:
    """Each fault that was accepted and no longer is. `centres` are where accepted members stood, by GlobalId."""
    faults: dict[str, list[Result]] = defaultdict(list)
    for result in report.results:
        if result.outcome in ("fail", "warn"):
            faults[result.rule].append(result)
    present, found = ids_in(report.structure.members), {}
    for waiver in report.settings.waivers:
        vacated = [centres[id] for id in waiver.selector.ids if id not in present and id in centres]
        on_any_member = replace(waiver, selector=replace(waiver.selector, ids=()))
        for result in faults[waiver.rule]:
            if covers(waiver, result):
                found[result] = Lapse(waiver, _WORSE)
            elif vacated and covers(on_any_member, result):
                centre = landmark(result.member).centre
                if any(math.dist(centre, old) <= _SAME_PLACE for old in vacated):
                    found.setdefault(result, Lapse(waiver, _REDRAWN))
    return found


def orphaned(report: Report) -> list[Waiver]:
    """Those that name a member which is no longer in the model."""
    present = ids_in(report.structure.members)
    return [waiver for waiver in report.settings.waivers if not present.issuperset(waiver.selector.ids)]


def _terms(result: Result) -> dict[str, Any]:
    terms: dict[str, Any] = {"rule": result.rule}
    if result.level.strip():
        terms["storeys"] = result.level
    if result.direction:
        terms["direction"] = result.direction
    if result.value is not None and result.limit is not None and math.isfinite(result.value + result.limit):
        terms.update(value=float(number(result.value)), limit=float(number(result.limit)))
    return terms
