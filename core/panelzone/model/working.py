"""A calculation that can be shown: each formula, the numbers put in, the answer and where each input came from."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from typing import Callable, NamedTuple

from panelzone.model.text import amount, in_unit, text

FROM_MODEL = text("model")
_SYMBOL = re.compile(r"[^\W\d]\w*")

Say = Callable[[str], str]


class Step(NamedTuple):
    symbol: str
    value: float  # in `unit`
    unit: str
    formula: str  # empty for an input
    source: str  # where an input came from, or a formula's equation number


class Working:
    """Collects steps. Values go in and come back in N, mm and MPa, and are kept in the unit named."""

    def __init__(self, earlier: Iterable[Step] = ()) -> None:
        self.steps = list(earlier)

    def given(self, symbol: str, value: float, unit: str = "", source: str = FROM_MODEL) -> float:
        self.steps.append(Step(symbol, in_unit(value, unit), unit, "", source))
        return value

    def step(self, symbol: str, formula: str, value: float, unit: str = "", source: str = "") -> float:
        """Record a result. Write `formula` with earlier symbols and ×, so that their numbers can be put in."""
        self.steps.append(Step(symbol, in_unit(value, unit), unit, formula, source))
        return value


def with_numbers(step: Step, steps: Sequence[Step], say: Say = str) -> str:
    """The step's formula with the other steps' values in place of their symbols."""
    values = {other.symbol: other for other in steps if other is not step}

    def put_in(match: re.Match[str]) -> str:
        other = values.get(match.group())
        return say(amount(other.value, other.unit)) if other else match.group()

    return _SYMBOL.sub(put_in, say(step.formula))


def lines(steps: Sequence[Step], say: Say = str) -> list[str]:
    """The working as text, a line for each step."""
    shown = []
    for step in steps:
        formula, filled = say(step.formula), with_numbers(step, steps, say)
        parts = [step.symbol, formula, filled if filled != formula else "", say(amount(step.value, step.unit))]
        shown.append(" = ".join(part for part in parts if part) + (f"  ({say(step.source)})" if step.source else ""))
    return shown
