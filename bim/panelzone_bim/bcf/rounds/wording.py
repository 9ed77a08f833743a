"""What topics and comments say."""

from __future__ import annotations

import re
from collections.abc import Sequence

from panelzone.model.editions import EDITIONS, IN_FORCE
from panelzone.model.results import Result
from panelzone.model.site.locations import Location, along
from panelzone.model.text import joined, number, sentences, text
from panelzone_bim.bcf.rounds.grouping import type_of
from panelzone_bim.language.caveats import accepter, on_preset, open_ended
from panelzone_bim.language.measures import is_unbounded, measure, shown_ratio

_LISTED = 20
_PLACE = re.compile(
    r"(Joint on|Column|Beam) (.*?)(?: (at|near) (?:(.*?), (?!direction [xy]$))?(.*?))?(?:, direction ([xy]))?", re.S
)
_UNDER_LAW = {
    "fail": text("It also fails the code in force (2011)."),
    "warn": text("Under the code in force (2011) it is a warning."),
    "pass": text("It passes the code in force (2011), and fails only the draft."),
    "not-required": text("The code in force (2011) does not require this; only the draft does."),
    "unchecked": text("It could not be checked against the code in force (2011)."),
}


def title(worst: Result, grouping: str) -> str:
    where = ""  # a problem's members come and go, and its title should not
    if grouping == "finding":
        where = worst.place
    elif grouping == "member":
        where = worst.locations.title(worst.member)
    elif grouping == "type":
        where = type_of(worst)
    elif grouping == "storey":
        where = text("storey {level}", level=worst.level) if worst.level else text("no storey")
    return joined(": ", (worst.title, where))


def stored_place(place: str) -> str:
    """`Result.place` as a record holds it, in English, made sayable again."""
    match = _PLACE.fullmatch(place)
    if not match:
        return place
    what, name, how, grid, storey, direction = match.groups("")
    return along(Location(what.split()[0].lower(), name, grid, how == "at", storey).title, direction)


def description(failures: Sequence[Result], code: str, grouping: str) -> str:
    """Of the failures, worst first."""
    worst = failures[0]
    x, y, z = (round(value / 1000, 2) + 0.0 for value in worst.frame.rows[0])
    lines = [
        text("{count} findings. The worst is shown: {place}.", count=len(failures), place=worst.place)
        if len(failures) > 1
        else "",
        _sentence(worst.place) if len(failures) == 1 and grouping != "finding" else "",
        worst.message,
        text("Value: {value}", value=against_limit(worst)) if _is_measured(worst) else "",
        text("Load combination: {combination}", combination=worst.finding.combination)
        if worst.finding.combination
        else "",
        text("The forces are a gravity estimate.") if worst.finding.estimated else "",
        text("The bars are not in the model. They were laid out from the schedule.")
        if worst.bars_from == "schedule"
        else "",
        on_preset(max(result.details_preset for result in failures)),
        text("Fix: {fix}", fix=worst.fix) if worst.fix else "",
        text("Clause: {clause}", clause=worst.clause),
        text("This is a warning, not a failure.") if worst.outcome == "warn" else "",
        _UNDER_LAW.get(worst.in_force, "") if code != IN_FORCE and worst.outcome != "warn" else "",
        text("Checked against: {edition}", edition=EDITIONS[code]),
        text(
            "Rule {rule} on {subject}, at {x:g}, {y:g}, {z:g} m.", rule=worst.rule, subject=worst.subject, x=x, y=y, z=z
        ),
        *worst.locations.notes,
    ]
    if len(failures) > 1:
        lines += [text("All findings:"), listing([_failure(result, code) for result in failures])]
    return joined("\n", lines)


def against_limit(result: Result) -> str:
    """Its message, if it has no value and limit."""
    words, ratio = measure(result) or result.message, shown_ratio(result)
    if ratio is None or not result.limit or is_unbounded(result):
        return words
    return text("{words} (ratio {ratio})", words=words, ratio=number(ratio))


def values(results: Sequence[Result]) -> str:
    if len(results) == 1:
        return _standing(results[0])
    return listing([joined(": ", (result.place, _standing(result))) for result in results])


def still_failing(failures: Sequence[Result]) -> str:
    standing = _standing(failures[0])
    if len(failures) == 1:
        return standing
    return text(
        "{count} findings fail. The worst is {place}: {standing}",
        count=len(failures),
        place=failures[0].place,
        standing=standing,
    )


def accepted(results: Sequence[Result]) -> str:
    waivers = dict.fromkeys(
        joined("\n", (text("By {who}: {reason}", who=accepter(r.waiver), reason=r.waiver.reason), open_ended(r.waiver)))
        for r in results
        if r.waiver
    )
    return joined("\n", [*waivers, values(results)])


def listing(lines: Sequence[str]) -> str:
    more = [text("and {count} more, listed in results.json.", count=len(lines) - _LISTED)] * (len(lines) > _LISTED)
    return joined("\n", [*lines[:_LISTED], *more])


def _is_measured(result: Result) -> bool:
    return result.value is not None and result.limit is not None


def _standing(result: Result) -> str:
    return _sentence(against_limit(result)) if _is_measured(result) else result.message


def _sentence(words: str) -> str:
    return text("{words}.", words=words)


def _failure(result: Result, code: str) -> str:
    line = joined(": ", (result.place, against_limit(result)))
    if code == IN_FORCE or result.in_force != "fail":
        return line
    return (
        text("{line}; also fails the code in force", line=line)
        if _is_measured(result)
        else sentences(line, _UNDER_LAW["fail"])
    )
