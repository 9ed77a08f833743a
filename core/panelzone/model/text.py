"""Words for the user. They are English strings that remember how they were made, so a writer can say them again in
another language or in other units.

An f-string, `+` or `str.join` forgets all that. Build with `text`, `amount` and `joined` instead.
"""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

# Internal units to the units that results are given in.
_SCALES = {"kN": 1e-3, "kN·m": 1e-6, "%": 100.0}


class Text(str):
    __slots__ = ("arguments", "asked", "template")
    template: str
    arguments: dict[str, Any]
    asked: tuple[str, ...]

    def asks(self, *keys: str) -> Text:
        """Marks a remedy or a notice with what it asks for: a setting's key, or an input such as "forces"."""
        self.asked = keys
        return self


class Amount(str):
    __slots__ = ("bare", "unit", "value")
    value: float  # in `unit`
    unit: str
    bare: bool


class Joined(str):
    __slots__ = ("parts", "separator")
    separator: str
    parts: tuple[str, ...]


def text(template: str, /, **arguments: Any) -> Text:
    """`template` is a literal, and the catalogue's key. Plain strings among the arguments are never translated."""
    made = Text(template.format_map(arguments) if arguments else template)
    made.template, made.arguments = template, arguments
    return made


def phrase(words: str) -> Text:
    """For a rule's declaration, whose words the catalogue's test finds through the rule itself."""
    made = Text(words)
    made.template, made.arguments = words, {}
    return made


def amount(value: float, unit: str, *, bare: bool = False, decimals: int | None = None) -> Amount:
    """A value that is already in `unit`: mm, mm², kN, kN·m, MPa or any that never changes. `bare` hides the unit."""
    figures = number(value) if decimals is None else f"{round(value, decimals) + 0.0:.{decimals}f}"
    made = Amount(figures if bare else with_unit(figures, unit))
    made.value, made.unit, made.bare = value, unit, bare
    return made


def joined(separator: str, parts: Iterable[str]) -> Joined:
    """The parts that are not empty, with " " between sentences, or ", ", "; ", " and " or " or " between items."""
    kept = tuple(filter(None, parts))
    made = Joined(separator.join(kept))
    made.separator, made.parts = separator, kept
    return made


def sentences(*parts: str) -> Joined:
    return joined(" ", parts)


def asked_for(words: object) -> frozenset[str]:
    """The keys of these words, and of all that they were made from."""
    if isinstance(words, Text):
        return frozenset(getattr(words, "asked", ())).union(*map(asked_for, words.arguments.values()))
    return frozenset[str]().union(*map(asked_for, words.parts if isinstance(words, Joined) else ()))


def in_unit(value: float, unit: str) -> float:
    """A value in N, N·mm or a plain fraction, in kN, kN·m or %. Other units are already the internal ones."""
    return float(value) * _SCALES.get(unit, 1.0)


def number(value: float) -> str:
    """A number as people read it: one decimal from 10 up, three figures below, no trailing zeros."""
    if abs(value) >= 1e7:
        return f"{value:.4g}"
    return f"{value:.1f}".removesuffix(".0") if abs(value) >= 10 else f"{round(value, 6) + 0.0:.3g}"


def with_unit(figures: str, unit: str) -> str:
    return figures + unit if unit in ("", "°") else f"{figures} {unit}"
