"""A language and a system of units."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from panelzone.errors import InputError
from panelzone.model.text import Amount, Joined, Text, number, text, with_unit

LANGUAGES = ("en", "zh-TW")
UNIT_SYSTEMS = ("si", "kgf")

_GRAVITY = 9.80665
_KGF_UNITS = {
    "mm": ("cm", 1e-1),
    "mm²": ("cm²", 1e-2),
    "mm³": ("cm³", 1e-3),
    "mm⁴": ("cm⁴", 1e-4),
    "kN": ("tf", 1 / _GRAVITY),
    "kN·m": ("tf·m", 1 / _GRAVITY),
    "MPa": ("kgf/cm²", 100 / _GRAVITY),
}
_SEPARATORS = {"zh-TW": {" ": "", ", ": "、", "; ": "；", " and ": " 及 ", " or ": " 或 ", ": ": "："}}


@dataclass(frozen=True)
class Voice:
    language: str = "en"
    units: str = "si"

    def __post_init__(self) -> None:
        for field, choices in (("language", LANGUAGES), ("units", UNIT_SYSTEMS)):
            value = getattr(self, field)
            chosen = next((choice for choice in choices if choice.lower() == str(value).lower()), None)
            if chosen is None:
                raise InputError(text('"{value}" is not one of {choices}.', value=value, choices=", ".join(choices)))
            object.__setattr__(self, field, chosen)

    def say(self, words: Any) -> Any:
        """Words made by `panelzone.model.text`, in this voice. Anything else, such as a name, comes back as it is."""
        if not isinstance(words, (Text, Amount, Joined)):
            return words
        if self.language == "en" and self.units == "si":
            return str.__str__(words)
        if isinstance(words, Amount):
            return self._amount(words)
        if isinstance(words, Joined):
            return (
                _SEPARATORS.get(self.language, {})
                .get(words.separator, words.separator)
                .join(map(self.say, words.parts))
            )
        template = self._translated(words.template)
        arguments = {name: self.say(value) for name, value in words.arguments.items()}
        return template.format(**arguments) if arguments else template

    def convert(self, value: float, unit: str) -> tuple[float, str]:
        """A value in a result's unit, and that unit, in this voice's units."""
        shown, factor = _KGF_UNITS.get(unit, (unit, 1.0)) if self.units == "kgf" else (unit, 1.0)
        return value * factor, shown

    def say_all(self, parts: Iterable[Any]) -> list[Any]:
        return [self.say(part) for part in parts]

    def _amount(self, words: Amount) -> str:
        value, unit = self.convert(words.value, words.unit)
        if unit == words.unit:
            return str.__str__(words)
        # A centimetre is coarse, so it keeps the tenth of a millimetre that decides a limit.
        figures = f"{round(value, 2) + 0.0:g}" if unit in ("cm", "cm²") and abs(value) < 1000 else number(value)
        return figures if words.bare else with_unit(figures, unit)

    def _translated(self, template: str) -> str:
        if self.language == "en":
            return template
        from panelzone_bim.language.catalogue import catalogue

        return catalogue(self.language).get(template, template)


ENGLISH = Voice()
VOICES = tuple(Voice(language, units) for language in LANGUAGES for units in UNIT_SYSTEMS)
