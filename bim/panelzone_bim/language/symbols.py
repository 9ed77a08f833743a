"""Symbols of a calculation that are made of English words, as another language shows them. Their keys never change."""

from __future__ import annotations

import re
from collections.abc import Collection

from panelzone.model.text import joined, text
from panelzone_bim.language.voice import Voice

_SYMBOL = re.compile(r"[A-Za-z][A-Za-z0-9_]*")
_WORDS = {
    "above": text("column above"),
    "aggregate": text("aggregate size"),
    "angle": text("hook angle"),
    "assured": text("assured"),
    "at_fault": text("number at fault"),
    "bars": text("number of bars"),
    "beam": text("beam"),
    "beams": text("number of beams"),
    "below": text("column below"),
    "clear": text("clear spacing"),
    "cover": text("cover thickness"),
    "edge": text("edge distance"),
    "estimate": text("estimated value"),
    "face": text("column face"),
    "first": text("first hoop's distance"),
    "flange_levels": text("number of flange levels"),
    "high": text("under high axial load"),
    "hoop": text("hoops"),
    "hoops": text("hoops"),
    "interval": text("interval in layers"),
    "lap": text("lap length"),
    "layers": text("number of layers"),
    "less": text("lesser side"),
    "limit": text("Limit"),
    "long": text("long side"),
    "missing": text("number missing"),
    "moment": text("bending moment"),
    "more": text("greater side"),
    "open": text("number open"),
    "over": text("divided by"),
    "ratio": text("Ratio"),
    "required": text("number required"),
    "share": text("share carried"),
    "short": text("short side"),
    "steel": text("steel part"),
    "tail": text("hook tail"),
    "through_flanges": text("number through flanges"),
    "through_webs": text("number through webs"),
    "turns": text("extra turns"),
    "unanchored": text("number not anchored"),
    "unheld": text("number not held"),
    "zone": text("zone length"),
}
_BOUNDS = {"min": text("lower bound"), "max": text("upper bound")}
_PART = re.compile(rf"(?:{'|'.join(_WORDS)})(?![A-Za-z0-9])|[^_]+")
_WORD = re.compile(rf"(?<![A-Za-z])(?:{'|'.join(_WORDS)})(?![A-Za-z])")


def with_symbols_said(words: str, symbols: Collection[str], voice: Voice) -> str:
    """Only the calculation's own `symbols` are touched, since `words` may quote a user's names."""
    if voice.language == "en":
        return words

    def said_part(part: str) -> str:
        return voice.say(_BOUNDS.get(part, "")) or _WORD.sub(lambda word: voice.say(_WORDS[word.group()]), part)

    def said(match: re.Match[str]) -> str:
        symbol = match.group()
        if symbol not in symbols or not _WORD.search(symbol):
            return symbol
        first, *others = map(said_part, _PART.findall(symbol))
        return (
            voice.say(text("{name} ({qualifiers})", name=first, qualifiers=joined(", ", others))) if others else first
        )

    return _SYMBOL.sub(said, words)
