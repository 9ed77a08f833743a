"""Text in a snapshot. Pillow's own font is the same on every machine, but has little beyond ASCII.

Chinese is drawn in a `face` from the system, a character at a time, so that each is rendered only once.
"""

from __future__ import annotations

import math
import re
import unicodedata
from functools import cache, lru_cache
from typing import Any

from PIL import Image, ImageDraw, ImageFont

from panelzone_bim.outputs.drawing.snapshot.system_fonts import Face
from panelzone_bim.outputs.drawing.wrapping import WIDE

SPACE = 0.3  # of the text's size
_HALF, _FULL = 60, 160  # how much of a pixel, out of 255, a letter must cover to tint it and to fill it


def _oval(x: float, y: float, across: float, up: float) -> list[tuple[float, float]]:
    return [(x + across * math.cos(n * math.pi / 10), y + up * math.sin(n * math.pi / 10)) for n in range(21)]


# Signs that the font lacks, as pen strokes in hundredths of the size, from the left end of the baseline.
_STROKES: dict[str, list[list[tuple[float, float]]]] = {
    "≤": [[(54, 60), (10, 40), (54, 20)], [(10, 4), (54, 4)]],
    "≥": [[(10, 60), (54, 40), (10, 20)], [(10, 4), (54, 4)]],
    "×": [[(14, 14), (50, 50)], [(14, 50), (50, 14)]],
    "√": [[(4, 34), (14, 38), (28, 0), (54, 76), (64, 76)]],
    "Σ": [[(56, 66), (10, 66), (34, 35), (10, 4), (56, 4)]],
    "Δ": [[(6, 4), (32, 66), (58, 4), (6, 4)]],
    "Ø": [_oval(32, 34, 26, 32), [(6, -2), (58, 70)]],
    "φ": [_oval(32, 25, 24, 23), [(32, -20), (32, 68)]],
    "λ": [[(14, 68), (22, 66), (54, 0)], [(32, 46), (10, 0)]],
}
_STROKE_WIDTH, _SIGN_WIDTH = 0.075, 0.64
_POWERS = {"²": "2", "³": "3", "⁴": "4"}
_SIGNS = re.compile(f"([{''.join([*_STROKES, *_POWERS])}])")
_IN_FACE = re.compile(f"([{WIDE}α-κμ-υχ-ω])")  # φ and λ have their strokes
_IN_FONT = frozenset("·°±“”’…") | {*_STROKES, *_POWERS}
_SPELLINGS = str.maketrans({"−": "-", "–": "-", "—": "-", "′": "'", "⌀": "Ø", "ϕ": "φ", "`": ""})


def spelled(text: str, face: Face | None = None) -> str:
    """The text in letters that can be drawn, with "?" for any that cannot be spelled out."""
    text = text.translate(_SPELLINGS)
    if text.isascii():
        return text
    return "".join(letter if face and _IN_FACE.match(letter) else _letter(letter) for letter in text)


def _letter(letter: str) -> str:
    if letter.isascii() or letter in _IN_FONT:
        return letter
    name = unicodedata.name(letter, "")
    if name.startswith("GREEK"):
        return name.split()[-1].lower() + "_"
    return unicodedata.normalize("NFKD", letter).encode("ascii", "ignore").decode() or "?"


@cache
def _font(size: int, face: Face | None = None) -> Any:
    if face:
        return ImageFont.truetype(face.path, size, face.number, layout_engine=ImageFont.Layout.BASIC)
    return ImageFont.load_default(size)


@lru_cache(maxsize=4096)
def _stamp(word: str, size: int, face: Face | None) -> tuple[Image.Image, float]:
    """A word's picture and its length. Most words come again, and rendering them is slow."""
    stamp = Image.new("L", (size * (len(word) + 1), 2 * size))
    x, baseline = 1.0, round(1.35 * size)
    for run in filter(None, _SIGNS.split(word)):
        if run in _STROKES:
            stamp.paste(255, (round(x), baseline - size), _sign(run, size))
            x += _SIGN_WIDTH * size
        else:
            font, rise = (_font(size * 2 // 3), size // 3) if run in _POWERS else (_font(size, face), 0)
            ImageDraw.Draw(stamp).text((round(x), baseline - rise), _POWERS.get(run, run), 255, font, anchor="ls")
            x += font.getlength(_POWERS.get(run, run))
    return stamp.crop((0, 0, round(x) + 3, 2 * size)), x - 1


def _sign(sign: str, size: int) -> Image.Image:
    fine = 4 * size
    image = Image.new("L", (fine, 2 * fine))
    for stroke in _STROKES[sign]:
        points = [(x * fine / 100, fine - y * fine / 100) for x, y in stroke]
        ImageDraw.Draw(image).line(points, fill=255, width=round(_STROKE_WIDTH * fine), joint="curve")
    return image.reduce(4)


@lru_cache(maxsize=4096)
def _inked(word: str, size: int, face: Face | None, tones: tuple[int, int]) -> tuple[Image.Image, Image.Image]:
    """A word's picture in those tones, and its mask."""
    stamp = _stamp(word, size, face)[0]
    inked = stamp.point([tones[cover >= _FULL] for cover in range(256)])
    mask = stamp.point([255 * (cover >= _HALF) for cover in range(256)], "1")
    return Image.frombytes("P", stamp.size, inked.tobytes()), mask


@lru_cache(maxsize=4096)
def _laid_out(text: str, size: int, face: Face | None) -> tuple[list[tuple[str, Face | None, float]], float]:
    """Each word with its face and where it starts along the line, and where the last one ends."""
    words, x, end = [], 0.0, 0.0
    for word in spelled(text, face).split():
        for number, piece in enumerate(_IN_FACE.split(word) if face else (word,)):
            if piece:
                own_face = face if number % 2 else None
                words.append((piece, own_face, x))
                x = end = x + _stamp(piece, size, own_face)[1]
        x += SPACE * size
    return words, end


def length_of(text: str, size: int, face: Face | None) -> float:
    return _laid_out(text, size, face)[1]


def write(
    image: Image.Image, x: float, y: float, text: str, size: int, tones: tuple[int, int], face: Face | None
) -> None:
    """`y` is the middle of the line. `tones` are for the pixels that a letter covers in part, and in full."""
    for word, own_face, start in _laid_out(text, size, face)[0]:
        inked, mask = _inked(word, size, own_face, tones)
        image.paste(inked, (round(x + start) - 1, round(y) - size), mask)


def write_smoothly(image: Image.Image, x: float, y: float, text: str, size: int, ink: Any, face: Face | None) -> None:
    """The same on a picture in full colour, which has no palette to keep small."""
    for word, own_face, start in _laid_out(text, size, face)[0]:
        image.paste(ink, (round(x + start) - 1, round(y) - size), _stamp(word, size, own_face)[0])
