"""Findings that an engineer has accepted."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import replace

from panelzone.model.given.settings import Waiver
from panelzone.model.members import Member
from panelzone.model.results import Result
from panelzone.model.scene import Notice
from panelzone.model.text import amount, number, sentences, text
from panelzone.settings import matches


def apply_waivers(
    results: Sequence[Result], waivers: Iterable[Waiver], members: Sequence[Member] = ()
) -> tuple[tuple[Result, ...], tuple[Notice, ...]]:
    """The results with `waiver` set where one holds, and notices of lapsed, open-ended and unused waivers.

    With the model's `members`, a waiver that names others says so.
    """
    covered = [(waiver, [result for result in results if covers(waiver, result)]) for waiver in waivers]
    accepted: dict[Result, Waiver] = {}
    # A waiver that states a value overrides one that does not, which would otherwise keep it from ever lapsing.
    bounded = {result for waiver, found in covered if _is_bounded(waiver) for result in found}
    for waiver, found in covered:
        for result in filter(_is_fault, found):
            holds = not _is_worse(result, waiver) if _is_bounded(waiver) else result not in bounded
            if holds:
                accepted[result] = waiver
    present = ids_in(members) if covered else set()
    notices = []
    for waiver, found in covered:
        gone = [id for id in waiver.selector.ids if present and id not in present]
        notices += [
            _dropped(waiver, gone) if gone else None,
            _notice(waiver, found, accepted) if found or not gone else None,
        ]
    return (
        tuple(replace(result, waiver=accepted[result]) if result in accepted else result for result in results),
        tuple(notice for notice in notices if notice),
    )


def covers(waiver: Waiver, result: Result) -> bool:
    return (
        waiver.rule == result.rule
        and waiver.direction in (None, result.direction)
        and matches(waiver.selector, result.member.elements, result.member.role, result.level)
    )


def ids_in(members: Iterable[Member]) -> set[str]:
    """Every GlobalId by which a waiver can name one of them."""
    return {id for member in members for element in member.elements for id in (element.id, element.assembly) if id}


def _is_bounded(waiver: Waiver) -> bool:
    return waiver.value is not None or waiver.limit is not None


def _is_fault(result: Result) -> bool:
    return result.status in ("fail", "warn")


def _is_worse(result: Result, waiver: Waiver) -> bool:
    """Whether the value has moved away from the limit, or the limit away from the value."""
    if result.value is None or result.limit is None:
        return True
    side = result.value - result.limit
    return _has_moved(waiver.value, result.value, side) or _has_moved(waiver.limit, result.limit, -side)


def _has_moved(accepted: float | None, now: float, side: float) -> bool:
    # People copy the number as it is printed, so one that prints the same has not moved.
    if accepted is None or number(accepted) == number(now):
        return False
    return not (now - accepted) * side < 0


def _name(waiver: Waiver) -> str:
    return text('The waiver of {rule} by {who} ("{reason}")', rule=waiver.rule, who=waiver.who, reason=waiver.reason)


def _dropped(waiver: Waiver, gone: list[str]) -> Notice:
    said = text(
        "{waiver} names members that are no longer in the model: {count}. A member that is redrawn gets a new "
        "GlobalId, and has to be accepted again.",
        waiver=_name(waiver),
        count=len(gone),
    )
    return Notice(said.asks("waivers"), tuple(gone))


def _notice(waiver: Waiver, found: list[Result], accepted: dict[Result, Waiver]) -> Notice | None:
    name = _name(waiver)
    faults = [result for result in found if _is_fault(result)]
    if not faults:
        return Notice(text("{waiver} is unused: {why}.", waiver=name, why=_why_unused(found)))
    lapsed = [result for result in faults if result not in accepted]
    if lapsed and _is_bounded(waiver):
        return _lapse(name, waiver, lapsed)
    pairs = [(result.value, result.limit) for result in faults if result.value is not None and result.limit is not None]
    if waiver.value is not None or not pairs:
        return None
    values, limits = zip(*pairs)
    value, limit = (max(values), min(limits)) if values[0] >= limits[0] else (min(values), max(limits))
    return Notice(
        text(
            "{waiver} gives no value, so it does not lapse if the value gets worse. Add `value = {value}` and "
            "`limit = {limit}` to it.",
            waiver=name,
            value=number(value),
            limit=number(limit),
        ).asks("waivers"),
        _subjects(faults),
    )


def _why_unused(found: list[Result]) -> str:
    if not found:
        return text("this run has no result of that rule on those members")
    if any(result.status == "unchecked" for result in found):
        return text("what it names could not be checked, and that cannot be waived")
    return text("everything that it names passes")


def _lapse(name: str, waiver: Waiver, lapsed: list[Result]) -> Notice:
    worst = max(lapsed, key=lambda result: result.ratio or 0.0)
    was = _against(waiver.value, waiver.limit, worst.unit)
    now = _against(worst.value, None if waiver.limit is None else worst.limit, worst.unit)
    others = text("It has lapsed on {count} findings in all.", count=len(lapsed)) if len(lapsed) > 1 else ""
    return Notice(
        sentences(
            text(
                "{waiver} has lapsed. It accepted {was}; {place} now has {now}.",
                waiver=name,
                was=was,
                place=worst.place,
                now=now,
            ).asks("waivers"),
            others,
        ),
        _subjects(lapsed),
    )


def _against(value: float | None, limit: float | None, unit: str) -> str:
    shown = text("no stated value") if value is None else amount(value, unit)
    return shown if limit is None else text("{value} against {limit}", value=shown, limit=amount(limit, unit))


def _subjects(results: list[Result]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(result.subject for result in results))
