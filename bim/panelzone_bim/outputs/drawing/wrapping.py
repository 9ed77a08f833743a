"""Breaking text into rows. Chinese has no spaces, so it breaks between any two characters."""

from __future__ import annotations

import re
from typing import Callable

WIDE = "\u2e80-\u9fff\uf900-\ufaff\uff00-\uff60"  # characters that are as wide as they are high
_WIDE = re.compile(f"[{WIDE}]")
# No row ends with an opening bracket, or starts with punctuation.
_UNBROKEN = re.compile(rf"[（「]*(?:[{WIDE}]|[^\s{WIDE}]{{1,17}})[，。、；：）」]*\s*")


def count_wide(words: str) -> int:
    return 0 if words.isascii() else len(_WIDE.findall(words))


def wrapped(words: str, room: float, width_of: Callable[[str], float], space: float) -> list[str]:
    rows, left = [""], room
    for piece in _UNBROKEN.findall(words):
        bare = piece.rstrip()
        width, spaced = width_of(bare), bare != piece
        if width > left and rows[-1]:
            rows.append("")
            left = room
        rows[-1] += bare + " " * spaced
        left -= width + space * spaced
    return [row.rstrip() for row in rows]
