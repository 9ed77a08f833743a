"""Finding a font with Traditional Chinese among those installed."""

from __future__ import annotations

import itertools
from functools import cache
from typing import NamedTuple

from PIL import ImageFont

# Pillow looks for these names in the system's font folders: Windows, then macOS, then Linux.
FONT_FILES = (
    "msjh.ttc",
    "msjh.ttf",
    "PingFang.ttc",
    "STHeiti Medium.ttc",
    "STHeiti Light.ttc",
    "NotoSansCJK-Regular.ttc",
    "NotoSansCJKtc-Regular.otf",
    "NotoSansTC-Regular.otf",
)


class Face(NamedTuple):
    path: str
    number: int  # in a file that holds several


def chinese_face() -> Face | None:
    return next(filter(None, map(_traditional_face, FONT_FILES)), None)


@cache
def _traditional_face(file: str) -> Face | None:
    """The face named "TC", since a file's others draw the characters as Japan or China do. Failing that, its first."""
    first = None
    for number in itertools.count():
        try:
            font = ImageFont.truetype(first.path if first else file, index=number)
        except OSError:
            break
        face = Face(str(font.path), number)
        family, style = font.getname()
        if (family or "").endswith(" TC") and style in ("Regular", "Medium", "Light"):
            return face
        first = first or face
    return first
