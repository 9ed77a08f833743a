"""Text for a terminal, where a Chinese character takes two cells and a legacy code page lacks some symbols."""

from __future__ import annotations

import codecs
import io
import os
import re
import sys
import unicodedata

_STAND_INS = {
    "²": "^2",
    "³": "^3",
    "⁴": "^4",
    "·": "*",
    "×": "x",
    "÷": "/",
    "−": "-",
    "±": "+/-",
    "√": "sqrt",
    "∞": "inf",
    "≥": ">=",
    "≤": "<=",
    "≠": "!=",
    "≈": "~",
    "Ø": "D",
    "°": " deg",
    "′": "'",
    "–": "-",
    "—": "-",
    "→": "->",
    "‘": "'",
    "’": "'",
    "“": '"',
    "”": '"',
    "½": "1/2",
    "¼": "1/4",
    "¾": "3/4",
    "Σ": "Sum",
    "∑": "Sum",
}
_GREEK = re.compile(r"GREEK (?:SMALL LETTER |CAPITAL LETTER )?(\w+)")
_WIDE = "\u2e80-\ua4cf\uf900-\ufaff\uff00-\uff60"
# What stays on one line: a word or a Chinese character, with the brackets and stops that belong to it.
_PIECE = re.compile(rf"\s*[（「『]*(?:[{_WIDE}]|[^\s{_WIDE}]+)[，。、；：？！）」』]*")


def survive_legacy_consoles() -> None:
    """Windows redirects output in the system's code page. Taiwan's is kept, and UTF-8 replaces the others."""
    codecs.register_error("panelzone-stand-ins", _stand_ins)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            is_kept = stream.isatty() or "PYTHONIOENCODING" in os.environ or stream.encoding == "cp950"
            stream.reconfigure(encoding=stream.encoding if is_kept else "utf-8", errors="panelzone-stand-ins")


def _stand_ins(error: UnicodeError) -> tuple[str, int]:
    if not isinstance(error, UnicodeEncodeError):
        raise error
    return "".join(map(_stand_in, error.object[error.start : error.end])), error.end


def _stand_in(character: str) -> str:
    if character in _STAND_INS:
        return _STAND_INS[character]
    if greek := _GREEK.match(unicodedata.name(character, "")):
        return greek[1].lower() if character.islower() else greek[1].capitalize()
    return unicodedata.normalize("NFKD", character).encode("ascii", "ignore").decode() or "?" * cells(character)


def cells(words: str) -> int:
    if words.isascii():
        return len(words)
    from rich.cells import cell_len

    return cell_len(words)


def padded(words: str, width: int, *, right: bool = False) -> str:
    spaces = " " * (width - cells(words))
    return spaces + words if right else words + spaces


def wrapped(words: str, width: int, first: str = "") -> list[str]:
    """Lines that hang under the end of `first`. Chinese may break between characters, and other words stay whole."""
    lines = [first]
    for number, piece in enumerate(_PIECE.findall(re.sub(r"\s", " ", words).strip())):
        if number and cells(lines[-1]) + cells(piece) > width:
            lines.append(" " * cells(first) + piece.lstrip())
        else:
            lines[-1] += piece
    return lines
