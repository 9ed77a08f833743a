"""A sheet's storeys, and ranges of them, among the model's."""

from __future__ import annotations

import math
import re
from collections.abc import Mapping
from typing import Literal

from panelzone.errors import InputError
from panelzone.loads.names import fold, suggestion
from panelzone.model.members import Segment
from panelzone.model.scene import FLOOR_ZONE
from panelzone.model.structure import AssembledStructure
from panelzone.model.text import text

End = Literal["top", "foot"]
ENDS: tuple[End, End] = ("top", "foot")

_ALL = ("", "*", "all", "全", "全部", "各層", "各樓層")
_ABOVE = "above "
_FLOOR_FINISH = 300.0  # mm between levels such as a floor's structure and its finish

_ROOF = 1000  # the rank of RF, which is R1F
_LIST = re.compile(r"[,、;&]|\band\b")
_RANGE = re.compile(r"~|〜|至|到|\bto\b|\.\.|[-–—]")
_NUMBERED = re.compile(
    r"(?:level|lvl?|story|storey|floor|fl?|l|地上|第)?(b|地下|r|ph?|屋突)?(\d{1,3})(?:f|fl|樓|楼|層|层|階)?"
)
_QUALIFIER = re.compile(
    r"(?<=[fl樓層階])[_.]?(?:\([^()]*\d[^()]*\)|s\.?l\.?|f\.?l\.?|結構層?|樓[板版])$"
)  # as in "2F SL"
_DIGITS = "一二三四五六七八九"


def rank(name: str) -> int | None:
    """3 for 3F, 3FL, Level 3 or 三樓; -1 for B1F. P2 is R2, a penthouse. None for a name with no such number."""
    words = re.sub(f"[{_DIGITS}]?十[{_DIGITS}]?|[{_DIGITS}]", _in_figures, fold(name).replace(" ", ""))
    words = _QUALIFIER.sub("", words)
    if words in ("r", "rf", "rfl", "roof", "屋頂", "屋頂層", "屋根", "r階"):
        return _ROOF
    if words in ("pr", "prf", "prfl"):
        return 2 * _ROOF
    match = _NUMBERED.fullmatch(words)
    if not match:
        return None
    number = int(match[2])
    return -number if match[1] in ("b", "地下") else _ROOF + number - 1 if match[1] else number


def _in_figures(match: re.Match[str]) -> str:
    tens, ten, ones = match[0].rpartition("十")
    return str(10 * (_DIGITS.index(tens) + 1 if ten else 0) + (_DIGITS.index(ones) + 1 if ones else 0))


class Floors:
    """Floors are known by their folded names. One more lies above the highest, for the tops of its columns."""

    def __init__(self, structure: AssembledStructure, renamed: Mapping[str, str]) -> None:
        storeys = sorted(structure.scene.storeys, key=lambda storey: storey.elevation)
        self._heights = {fold(storey.name): storey.elevation for storey in storeys}
        self._ranks = {name: number for name in self._heights if (number := rank(name)) is not None}
        # Under a numbered storey, P2 is for parking.
        top = max((self._heights[name] for name, number in self._ranks.items() if number < _ROOF), default=-math.inf)
        self._ranks = {name: n for name, n in self._ranks.items() if n < _ROOF or self._heights[name] >= top}
        self._highest = fold(storeys[-1].name) if storeys else ""
        self._heights[_ABOVE + self._highest] = math.inf
        self._levels = {fold(segment.level) for segment in structure.segments}
        self._renamed = {}
        for theirs, ours in renamed.items():
            if (floor := self._own(fold(ours))) is None:
                hint = suggestion(ours, [storey.name for storey in storeys] or self._levels)
                raise InputError(
                    text(
                        'The model has no storey "{ours}", which the settings give for "{theirs}". {hint}',
                        ours=ours,
                        theirs=theirs,
                        hint=hint,
                    )
                )
            self._renamed[fold(theirs)] = floor

    def named(self, written: str) -> frozenset[str] | None:
        """The floors of a storey, a range or a list. None is every floor."""
        words = fold(written)
        if words in _ALL:
            return None
        if whole := self._one(words):
            return frozenset([whole])
        return frozenset(floor for part in _LIST.split(words) for floor in self._several(part.strip()))

    def of(self, segment: Segment) -> dict[End, frozenset[str]]:
        """The floors that name a segment, if a column goes by its top, and if by its foot."""
        level = fold(segment.level)
        base = level if level in self._heights else level.rpartition(" (")[0]
        if base not in self._heights:
            return dict.fromkeys(ENDS, frozenset([level]))
        foot = self._heights[base]
        if segment.role == "beam":
            return dict.fromkeys(ENDS, self._between(foot - _FLOOR_FINISH, foot + _FLOOR_FINISH))
        low = float(segment.frame.origin[2])
        high = low + segment.clear * float(segment.frame.axes[2, 2])
        least = foot if (low + high) / 2 < foot else max(foot + _FLOOR_FINISH, high - FLOOR_ZONE)
        top = min(height for height in self._heights.values() if height >= least)
        passed = self._between(foot + _FLOOR_FINISH + 1, min(top - _FLOOR_FINISH, high) - 1)
        own = {level} - {base}
        return {
            "top": self._between(top - _FLOOR_FINISH, top + _FLOOR_FINISH) | passed,
            "foot": self._between(foot - _FLOOR_FINISH, foot + _FLOOR_FINISH) | passed | own,
        }

    def _between(self, low: float, high: float) -> frozenset[str]:
        return frozenset(name for name, height in self._heights.items() if low <= height <= high)

    def _own(self, words: str) -> str | None:
        if words in self._heights or words in self._levels:
            return words
        under = self._heights.get(words.removeprefix(_ABOVE))
        return None if under is None else next(name for name, height in self._heights.items() if height > under + 1)

    def _one(self, words: str) -> str | None:
        if floor := self._renamed.get(words) or self._own(words):
            return floor
        if (number := rank(words)) is None:
            return None
        alike = [name for name, other in self._ranks.items() if other == number]
        if alike:
            return alike[0] if self._heights[alike[-1]] - self._heights[alike[0]] <= _FLOOR_FINISH else None
        highest = self._ranks.get(self._highest)
        return _ABOVE + self._highest if highest is not None and number == highest + 1 else None

    def _several(self, words: str) -> frozenset[str]:
        if floor := self._one(words):
            return frozenset([floor])
        for mark in _RANGE.finditer(words):
            ends = words[: mark.start()].strip(), words[mark.end() :].strip()
            heights = [self._heights[floor] for floor in map(self._one, ends) if floor in self._heights]
            if len(heights) == 2:
                return self._between(min(heights), max(heights))
            ranks = [number for number in map(rank, ends) if number is not None]
            if len(ranks) == 2:  # it runs beyond a model of a part of the building
                numbers = (*self._ranks.values(), self._ranks.get(self._highest, -_ROOF) + 1)
                inside = {self._one(_name_of(number)) for number in numbers if min(ranks) <= number <= max(ranks)}
                return frozenset(filter(None, inside))
        return frozenset()


def _name_of(number: int) -> str:
    if number >= 2 * _ROOF:
        return "prf"
    return f"r{number - _ROOF + 1}" if number >= _ROOF else f"b{-number}" if number < 0 else f"{number}f"
