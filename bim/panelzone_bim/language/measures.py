"""A result's value and limit in words, the same in every output."""

from __future__ import annotations

from panelzone.model.results import Result
from panelzone.model.text import amount, text
from panelzone.rules.verdicts import RATIO_CAP


def is_count(result: Result) -> bool:
    """Of things missing or at fault. Its limit is zero and its ratio only ranks it, so neither is shown."""
    return result.limit == 0 and not result.unit and result.value is not None


def measure(result: Result) -> str:
    """As in "450 mm against a limit of 300 mm" or "4 of 4 bars". Empty if nothing was measured."""
    value, limit, among = result.value, result.limit, result.finding.among
    if value is None or limit is None:
        return ""
    if not is_count(result):
        return text(
            "{value} against a limit of {limit}", value=amount(value, result.unit), limit=amount(limit, result.unit)
        )
    if not value:
        return text("none at fault")
    if among and among[0] >= value:
        return text("{count:g} of {total} {things}", count=value, total=among[0], things=among[1])
    return text("1 place") if value == 1 else text("{count:g} places", count=value)


def shown_ratio(result: Result) -> float | None:
    return None if is_count(result) else result.ratio


def is_unbounded(result: Result) -> bool:
    """Nothing is provided, or nothing can be carried. Its ratio then only ranks it, and is no figure to read."""
    return result.ratio is not None and not is_count(result) and not result.ratio < RATIO_CAP


def unbounded_words(result: Result) -> str:
    if result.value == 0:
        return text("None provided")
    return text("No strength") if result.limit == 0 and result.unit in ("kN", "kN·m") else text("Far beyond")
