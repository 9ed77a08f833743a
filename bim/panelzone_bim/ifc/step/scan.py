"""Cutting a STEP file into runs of statements, with bulk byte operations and without parsing their attributes.

Punctuation inside strings is swapped for control characters, so that whatever is left can be split on blindly.
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

import numpy as np

from panelzone.errors import InputError
from panelzone.geometry.meshes import Ints
from panelzone.model.text import sentences, text
from panelzone_bim.ifc.step.text import SHIFTED_QUOTE

_PUNCTUATION = b",();=# "
_STAND_INS = bytes(range(1, len(_PUNCTUATION) + 1))
_CONTROLS = bytes(code for code in range(32) if code not in b"\r\n")
_MASK = bytes.maketrans(_CONTROLS + _PUNCTUATION, _STAND_INS[-1:] * len(_CONTROLS) + _STAND_INS)
UNMASK = bytes.maketrans(_STAND_INS, _PUNCTUATION)

DEFINITION = re.compile(rb"#0*(\d{1,18})\s*=")
_CHUNK = 1 << 20
_NEARBY = 2000  # bytes
_START = re.compile(rb"(?:\xef\xbb\xbf)?\s*ISO-10303-21\s*;")
_DATA = re.compile(rb"ENDSEC\s*;\s*DATA\s*(?:\([^;]*\))?\s*;")
_END = re.compile(rb"ENDSEC\s*;\s*END-ISO-10303-21\s*;(?:\s*SIGNATURE;?[^;]*ENDSEC\s*;)*[\s\0\x1a]*\Z")
_SHIFTED = b"\\S\\'"
_SURELY_SHIFTED = re.compile(rb"\\S\\'(?![,)'])")
_SWALLOWED_LINE = re.compile(rb";\r?\n#\d+ ?= ?IFC")


class Layout(NamedTuple):
    """Where a file's sections are. `text` has the file's length, with comments blanked."""

    text: bytearray
    start: int  # just after DATA;
    end: int  # of the ENDSEC; that closes the last DATA section


def lay_out(source: bytearray, name: str) -> Layout:
    """It works in place, since a copy of a large file is slow to make."""
    is_first_line = len(source) < 1000 and b"ISO-10303-21;".startswith(source.strip())
    is_xml = b"<?xml" in source[:100]
    _mask_shifted_quotes(source)
    _blank_comments(source)
    if not _START.match(source):
        if is_first_line:
            raise InputError(text("{name} is cut off: it ends within its first line.", name=name))
        hint = text("ifcXML is not read: export it as .ifc.") if is_xml else ""
        cause = text("{name} is not an IFC file: it does not start with ISO-10303-21.", name=name)
        raise InputError(sentences(cause, hint))
    end = _END.match(source, max(source.rfind(b"ENDSEC", 0, source.rfind(b"END-ISO-10303-21")), 0))
    if not end:
        raise InputError(
            text("{name} is cut off: it does not end with END-ISO-10303-21. Export or copy it again.", name=name)
        )
    start = _DATA.search(source, 0, end.start())
    if not start:
        raise InputError(text("{name} is damaged: it has no DATA section.", name=name))
    return Layout(source, start.end(), end.start())


def _find(data: bytearray, wanted: bytes, start: int) -> int:
    """One byte is found many times faster than several, and most files have few slashes or none."""
    while (start := data.find(wanted[:1], start)) >= 0:
        if (found := data.find(wanted, start, start + _NEARBY + len(wanted))) >= 0:
            return found
        start += _NEARBY
    return -1


def _mask_shifted_quotes(data: bytearray) -> None:
    """The apostrophe of \\S\\' is the sign §, and ends no string.

    Some exporters double it, and some end a folder's name with those characters. Counting a line's quotes shows that.
    """
    stand_in = _SHIFTED[:-1] + SHIFTED_QUOTE.encode()
    kept = 0
    while (found := _find(data, _SHIFTED, kept)) >= 0:
        start, end = data.rfind(b"\n", kept, found) + 1 or kept, data.find(b"\n", found) + 1 or len(data)
        line = bytes(data[start:end].replace(_SHIFTED, stand_in))
        if line.count(b"'") % 2:
            line = _SURELY_SHIFTED.sub(lambda _: stand_in, data[start:end])
        data[start:end], kept = line, end


def _blank_comments(data: bytearray) -> None:
    seen = quotes = 0
    while (start := _find(data, b"/*", seen)) >= 0:
        quotes += data.count(b"'", seen, start)
        if quotes % 2:
            seen = start + 2
            continue
        end = data.find(b"*/", start + 2)
        seen = end + 2 if end >= 0 else len(data)
        data[start:seen] = b" " * (seen - start)


def statement_end(source: bytearray, start: int, beyond: int, stop: int) -> int:
    """Just after the first semicolon from `beyond` on that is in no string. `start` must be in none."""
    quotes = int(np.count_nonzero(np.frombuffer(source, np.uint8)[start:beyond] == ord("'")))
    while (end := source.find(b";", beyond, stop) + 1) > 0:
        quotes += source.count(b"'", beyond, end)
        if quotes % 2 == 0:
            return end
        beyond = end
    return stop


def outside_strings(matches: Iterable[re.Match[bytes]], layout: Layout) -> Iterator[re.Match[bytes]]:
    source, seen, quotes = layout.text, layout.start, 0
    for match in matches:
        quotes += source.count(b"'", seen, match.start())
        seen = match.start()
        if quotes % 2 == 0:
            yield match


def ranges(starts: Ints, lengths: Ints) -> Ints:
    """The numbers of several ranges, one range after another."""
    return np.repeat(starts + lengths - lengths.cumsum(), lengths) + np.arange(lengths.sum())


def masked(source: bytearray, name: str) -> bytes:
    """Without white space, and with the punctuation in its strings masked. `source` is altered."""
    codes = np.frombuffer(source, np.uint8)
    quotes = np.flatnonzero(codes == ord("'"))
    quoted = ranges(quotes[:-1:2], quotes[1::2] - quotes[:-1:2])
    strings = codes.take(quoted).tobytes()
    if len(quotes) % 2 or _SWALLOWED_LINE.search(strings):
        raise InputError(text("{name} is damaged: a quotation mark is never closed. Export it again.", name=name))
    codes[quoted] = np.frombuffer(strings.translate(_MASK), np.uint8)
    return bytes(source).replace(b"\r", b"").replace(b"\n", b"").replace(b" ", b"").replace(b"\t", b"")


def chunks(layout: Layout, name: str) -> Iterator[tuple[bytes, int]]:
    """The data section as masked runs of whole statements, each with the position that it reaches."""
    source, start, stop = layout
    while start < stop:
        end = statement_end(source, start, start + _CHUNK, stop)
        yield masked(source[start:end], name), end
        start = end
