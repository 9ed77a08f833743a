"""STEP strings: their escapes, and the encodings that exporters write in place of them."""

from __future__ import annotations

import re

SHIFTED_QUOTE = "\x7f"  # stands in for the apostrophe of \S\', which does not end its string
_ESCAPE = re.compile(
    r"\\X2\\((?:[0-9A-Fa-f]{4})*)\\X0\\|\\X4\\((?:[0-9A-Fa-f]{8})*)\\X0\\|\\X\\([0-9A-Fa-f]{2})"
    r"|\\S\\([ -\x7f])|\\P([A-I])\\|\\\\"
)
_UNPRINTABLE = re.compile(r"[^ -~]+")
_FORBIDDEN = re.compile(r"[\x00\ud800-\udfff]")

# For each encoding, the two-byte codes of its everyday characters. The first wins a tie.
_EVERYDAY = {
    "cp950": ((0xA140, 0xC67E),),
    "cp932": ((0x8140, 0x9872),),
    "gbk": ((0xA1A1, 0xA3FE), (0xB0A1, 0xD7F9)),
}
_BUILDING_WORDS = frozenset("混凝土砼鋼钢鉄筋柱梁樑板版牆墙壁層层階樓楼箍基礎础結结構构コンクリート")
# An accented letter or a degree sign among plain letters, and the pairs of Portuguese.
_WESTERN = re.compile(
    rb"[\xc0-\xff](?![\x80-\xff\\])(?<![\x80-\xff].)|[\xaa\xb0\xb2\xb3\xba](?![@-\xff])|\xe7[\xe3\xf5]|\xc7[\xc3\xd5]"
)


def guess_encoding(sample: bytes) -> str:
    """The encoding of unescaped names. They are too short for a statistical detector, but their subject is known."""
    try:
        sample.decode("utf-8")
    except UnicodeDecodeError:
        scores = {encoding: _plausibility(sample, encoding) for encoding in _EVERYDAY}
        scores["cp1252"] = 0.9 * len(b"".join(_WESTERN.findall(sample))) / sum(byte > 127 for byte in sample)
        return max(scores, key=lambda encoding: scores[encoding])
    return "utf-8"


def _plausibility(sample: bytes, encoding: str) -> float:
    def score(character: str) -> float:
        code = int.from_bytes(character.encode(encoding, "ignore"), "big")
        everyday = any(low <= code <= high for low, high in _EVERYDAY[encoding])
        return -2 if character == "\ufffd" else 0.8 * everyday + (character in _BUILDING_WORDS)

    characters = [character for character in sample.decode(encoding, "replace") if not character.isascii()]
    return sum(map(score, characters)) / max(len(characters), 1)


def unescape(text: str) -> str:
    page = "iso8859-1"

    def replace(match: re.Match[str]) -> str:
        nonlocal page
        wide, widest, byte, shifted, new_page = match.groups()
        if wide is not None:
            return bytes.fromhex(wide).decode("utf-16-be", "replace")
        if widest is not None:
            return bytes.fromhex(widest).decode("utf-32-be", "replace")
        if byte:
            return chr(int(byte, 16))
        if shifted:
            return bytes([ord(shifted.replace(SHIFTED_QUOTE, "'")) + 128]).decode(page, "replace")
        if new_page:
            page = f"iso8859-{ord(new_page) - ord('A') + 1}"
            return ""
        return "\\"

    return _ESCAPE.sub(replace, text.replace("''", "'"))


def quote(text: str) -> str:
    """`text` as a STEP string, in plain ASCII."""
    plain = text.replace("\\", "\\\\").replace("'", "''")
    return f"'{_UNPRINTABLE.sub(_escaped, plain)}'"


def _escaped(run: re.Match[str]) -> str:
    """Half a surrogate pair, or a null, would make other readers refuse the string."""
    characters = _FORBIDDEN.sub("\ufffd", run[0])
    width, encoding = (2, "utf-16-be") if max(characters) <= "\uffff" else (4, "utf-32-be")
    return f"\\X{width}\\{characters.encode(encoding).hex().upper()}\\X0\\"
