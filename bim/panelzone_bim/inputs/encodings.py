"""Text files, in whichever encoding Notepad or Excel saved them."""

from __future__ import annotations

import codecs
import os
import re
from pathlib import Path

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
}
_NOT_ASCII = re.compile(r"[^\x00-\x7f]+")
_WESTERN = re.compile(r"[ß-ïñ-öø-ý]{1,2}|[À-ÏÑ-ÖØ-Ý]{1,2}|[²³°]?[”’]|[²³·°±×–—‘“€µ§…½º\xa0]")
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x19]")


def read_text(path: str | os.PathLike[str]) -> str:
    try:
        data = Path(path).read_bytes()
    except OSError as error:
        raise InputError(text("Cannot read {path}: {cause}.", path=path, cause=error.strerror or error)) from error
    return decode(data, str(path))


def decode(data: bytes, what: str) -> str:
    """The text, without its byte-order mark. Line ends are left as they are. `what` names it in errors."""
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), None) or _unmarked_utf16(data)
    decoded = _decoded(data, encoding or "utf-8")
    if decoded is None and encoding is None:
        decoded = _from_code_page(data)
    if decoded is None or _CONTROL.search(decoded, 0, 4096):
        raise InputError(text("{what} is not text, or is damaged. Save it again as UTF-8 text.", what=what))
    return decoded.lstrip("\ufeff")


def _decoded(data: bytes, encoding: str) -> str | None:
    try:
        return data.decode(encoding)
    except UnicodeDecodeError:
        return None


def _unmarked_utf16(data: bytes) -> str | None:
    """No other text holds zero bytes, and in UTF-16 they are the high halves of ASCII characters."""
    even, odd = data[0:4096:2].count(0), data[1:4096:2].count(0)
    return None if even == odd else "utf-16-le" if odd > even else "utf-16-be"


def _from_code_page(data: bytes) -> str | None:
    texts = {encoding: text for encoding in ("cp1252", *_EVERYDAY) if (text := _decoded(data, encoding))}
    scores = {encoding: _everyday_share(text, encoding) for encoding, text in texts.items()}
    return texts[max(scores, key=scores.__getitem__)] if texts else None


def _everyday_share(text: str, encoding: str) -> float:
    runs = set(_NOT_ASCII.findall(text))
    if encoding == "cp1252":
        return sum(bool(_WESTERN.fullmatch(run)) for run in runs) / len(runs)
    codes = [int.from_bytes(character.encode(encoding, "replace"), "big") for character in set("".join(runs))]
    return sum(any(low <= code <= high for low, high in _EVERYDAY[encoding]) for code in codes) / max(len(codes), 1)
