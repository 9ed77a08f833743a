"""Text files, in whichever encoding Notepad or Excel saved them."""

from __future__ import annotations

import codecs
import io
import itertools
import os
import re
from pathlib import Path
from typing import NamedTuple

from panelzone.errors import InputError
from panelzone.model.text import text

# UTF-32 first: its little-endian mark starts with UTF-16's.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# Each code page's punctuation and everyday characters. Text read in the wrong one falls mostly outside them.
# Statistical detectors need more than the few names that a settings file or a force table holds.
_EVERYDAY = {
    "cp950": ((0xA140, 0xA3BF), (0xA440, 0xC67E)),
    "cp932": ((0x8140, 0x8396), (0x889F, 0x9872)),
    "gbk": ((0xA1A1, 0xA3FE), (0xB0A1, 0xD7F9)),
    "cp949": ((0xA1A1, 0xA3FE), (0xB0A1, 0xC8FE)),
}
_OUR_SUBJECT = frozenset(
    "混凝土鋼钢鉄骨筋柱梁板牆墙壁層层階樓楼箍基礎础構构靜静活載载荷重地震風风編编號号コンクリート"
    "기둥보층벽철근골콘크리트하중고정활지진풍"
)
# With few characters, the first wins a tie.
_NAMES = {
    "cp1252": "Windows-1252",
    "cp950": "Big5",
    "cp932": "Shift-JIS",
    "gbk": "GBK",
    "cp949": "CP949",
    "cp1251": "Windows-1251",
}
# With several characters, a tie goes to the smaller alphabet: other text would seldom fall wholly inside it.
_SMALLEST_FIRST = ("cp1252", "cp1251", "cp949", "cp932", "gbk", "cp950")
_SEVERAL = 4
_CLEAR_LEAD = 0.25
_LINES_SAMPLED = 5000
_NOT_ASCII = re.compile(r"[^\x00-\x7f]+")
_WESTERN = re.compile(r"[ß-ïñ-öø-ý]{1,2}|[À-ÏÑ-ÖØ-Ý]{1,2}|[²³°]?[”’]|[²³·°±×–—‘“€µ§…½º\xa0]")
_WORDS = {"cp1252": _WESTERN, "cp1251": re.compile("[А-ЯЁ]?[а-яё]+|[А-ЯЁ]+|№")}
_STRAY = re.compile(r"[\udc80-\udcff]+")
# What is not UTF-8, and the odd scripts that pairs of Chinese bytes make when they happen to be.
_UNLIKELY = re.compile(r"[\ufffd\u0180-\u0390\u03ca-\u040f\u0452-\u07ff]")
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x19]")


class Decoded(NamedTuple):
    content: str  # without its byte-order mark. Line ends are left as they are
    doubt: str = ""  # a notice, if another code page would fit about as well


def read_text(path: str | os.PathLike[str]) -> str:
    return read_decoded(path).content


def read_decoded(path: str | os.PathLike[str]) -> Decoded:
    try:
        data = Path(path).read_bytes()
    except OSError as error:
        raise InputError(text("Cannot read {path}: {cause}.", path=path, cause=error.strerror or error)) from error
    return decode(data, str(path))


def decode(data: bytes, what: str) -> Decoded:
    """`what` names it in errors."""
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), None) or _unmarked_utf16(data)
    content, doubt = _decoded(data, encoding or "utf-8"), ""
    if content is None and encoding is None:
        content, doubt = _from_code_page(data, what)
    if content is None or _CONTROL.search(content, 0, 4096):
        raise InputError(text("{what} is not text, or is damaged. Save it again as UTF-8 text.", what=what))
    return Decoded(content.lstrip("\ufeff"), doubt)


def _decoded(data: bytes, encoding: str) -> str | None:
    try:
        return data.decode(encoding)
    except UnicodeDecodeError:
        return None


def _unmarked_utf16(data: bytes) -> str | None:
    """No other text holds zero bytes, and in UTF-16 they are the high halves of ASCII characters."""
    even, odd = data[0:4096:2].count(0), data[1:4096:2].count(0)
    return None if even == odd else "utf-16-le" if odd > even else "utf-16-be"


def _from_code_page(data: bytes, what: str) -> tuple[str | None, str]:
    lines = (line for line in io.BytesIO(data) if not line.isascii())
    sample = b"".join(dict.fromkeys(itertools.islice(lines, _LINES_SAMPLED)))
    if _is_mostly_utf8(sample):
        return _with_stray_bytes(data, what)
    readings = {encoding: reading for encoding in _NAMES if (reading := _decoded(sample, encoding))}
    scores = {encoding: _plausibility(reading, encoding) for encoding, reading in readings.items()}
    has_several = len(set(re.findall(rb"[\x80-\xff].", sample))) >= _SEVERAL
    order = [encoding for encoding in (_SMALLEST_FIRST if has_several else _NAMES) if encoding in scores]
    for encoding in sorted(order, key=lambda encoding: -scores[encoding]):
        if content := _decoded(data, encoding):
            rivals = [score for other, score in scores.items() if other != encoding]
            if scores[encoding] - max(rivals, default=0.0) >= _CLEAR_LEAD:
                return content, ""
            return content, text(
                '{what} is not UTF-8, and was taken to be {encoding}, which gives "{words}". If that is not what it '
                "says, save it as UTF-8.",
                what=Path(what).name,
                encoding=_NAMES[encoding],
                words=" ".join(dict.fromkeys(_NOT_ASCII.findall(readings[encoding])))[:30],
            )
    return None, ""


def _is_mostly_utf8(sample: bytes) -> bool:
    """A code page would then garble all its other letters."""
    letters = "".join(_NOT_ASCII.findall(sample.decode("utf-8", "replace")))
    return 4 * len(_UNLIKELY.findall(letters)) <= len(letters)


def _with_stray_bytes(data: bytes, what: str) -> tuple[str, str]:
    content = data.decode("utf-8", "surrogateescape")
    before = _STRAY.split(content, maxsplit=1)[0]
    doubt = text(
        "{what} is UTF-8 but for some characters, the first in line {line}. Check them, and save it as UTF-8.",
        what=Path(what).name,
        line=before.count("\n") + 1,
    )
    return _STRAY.sub(lambda run: run[0].encode("utf-8", "surrogateescape").decode("cp1252", "replace"), content), doubt


def _plausibility(reading: str, encoding: str) -> float:
    """The share of its characters that are everyday ones, and as much again for those of our subject."""
    runs = set(_NOT_ASCII.findall(reading))
    if encoding == "cp1251" and not any(len(run) > 2 and run.isalpha() for run in runs):
        return 0.0  # Western accents and signs are Cyrillic letters too, but make no words
    if encoding in _WORDS:
        return sum(bool(_WORDS[encoding].fullmatch(run)) for run in runs) / len(runs)
    characters = set("".join(runs))
    codes = [int.from_bytes(character.encode(encoding, "replace"), "big") for character in characters]
    everyday = sum(any(low <= code <= high for low, high in _EVERYDAY[encoding]) for code in codes)
    return (everyday + len(characters & _OUR_SUBJECT)) / max(len(codes), 1)
