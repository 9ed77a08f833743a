"""Cutting a STEP file into its records, with bulk byte operations and without parsing their attributes.

Punctuation inside strings is swapped for control characters, so that whatever is left can be split on blindly.
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

import numpy as np

from panelzone.errors import InputError
from panelzone.model.text import sentences, text
from panelzone_bim.ifc.step.text import SHIFTED_QUOTE

_PUNCTUATION = b",();=# "
_STAND_INS = bytes(range(1, len(_PUNCTUATION) + 1))
_CONTROLS = bytes(code for code in range(32) if code not in b"\r\n")
_MASK = bytes.maketrans(_CONTROLS + _PUNCTUATION, _STAND_INS[-1:] * len(_CONTROLS) + _STAND_INS)
UNMASK = bytes.maketrans(_STAND_INS, _PUNCTUATION)

DEFINITION = re.compile(rb"#0*(\d{1,18})\s*=")
_CHUNK = 1 << 20
_START = re.compile(rb"(?:\xef\xbb\xbf)?\s*ISO-10303-21\s*;")
_DATA = re.compile(rb"ENDSEC\s*;\s*DATA\s*(?:\([^;]*\))?\s*;")
_END = re.compile(rb"ENDSEC\s*;\s*END-ISO-10303-21\s*;(?:\s*SIGNATURE;?[^;]*ENDSEC\s*;)*[\s\0\x1a]*\Z")
_SHIFTED = b"\\S\\'"
_SURELY_SHIFTED = re.compile(rb"\\S\\'(?![,)'])")
_SWALLOWED_LINE = re.compile(rb";\r?\n#\d+ ?= ?IFC")
_RECORD = re.compile(r"#0*(\d{1,18})=([A-Za-z]\w*)\((.*)\)", re.DOTALL | re.ASCII)
_KEYS = re.compile(r"(?:#[1-9][0-9]{0,17};)*")
_BETWEEN_SECTIONS = re.compile(r"|ENDSEC|DATA(\([^=]*\))?")
_PADDED_REFERENCE = re.compile(r"#0+(?=\d)")


class Layout(NamedTuple):
    """Where a file's sections are. `text` has the file's length, with comments blanked."""

    text: bytes
    start: int  # just after DATA;
    end: int  # of the ENDSEC; that closes the last DATA section


def lay_out(data: bytes, name: str) -> Layout:
    source = _blank_comments(_mask_shifted_quotes(data))
    if not _START.match(source):
        if b"ISO-10303-21;".startswith(data.strip()):
            raise InputError(text("{name} is cut off: it ends within its first line.", name=name))
        hint = text("ifcXML is not read: export it as .ifc.") if b"<?xml" in data[:100] else ""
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


def _mask_shifted_quotes(data: bytes) -> bytes:
    """The apostrophe of \\S\\' is the sign §, and ends no string.

    Some exporters double it, and some end a folder's name with those characters. Counting a line's quotes shows that.
    """
    stand_in = _SHIFTED[:-1] + SHIFTED_QUOTE.encode()
    pieces, kept = [], 0
    while (found := data.find(_SHIFTED, kept)) >= 0:
        start, end = data.rfind(b"\n", kept, found) + 1 or kept, data.find(b"\n", found) + 1 or len(data)
        line = data[start:end].replace(_SHIFTED, stand_in)
        if line.count(b"'") % 2:
            line = _SURELY_SHIFTED.sub(lambda _: stand_in, data[start:end])
        pieces += [data[kept:start], line]
        kept = end
    return b"".join([*pieces, memoryview(data)[kept:]]) if pieces else data


def _blank_comments(data: bytes) -> bytes:
    pieces, kept, seen, quotes = [], 0, 0, 0
    # One byte is found many times faster than two, and most files have few slashes or none.
    while (slash := data.find(b"/", seen)) >= 0 and (start := data.find(b"/*", slash)) >= 0:
        quotes += data.count(b"'", seen, start)
        if quotes % 2:
            seen = start + 2
            continue
        end = data.find(b"*/", start + 2)
        seen = end + 2 if end >= 0 else len(data)
        pieces += [data[kept:start], b" " * (seen - start)]
        kept = seen
    return b"".join([*pieces, memoryview(data)[kept:]]) if pieces else data


def statement_end(source: bytes, start: int, beyond: int, stop: int) -> int:
    """Just after the first semicolon from `beyond` on that is in no string. `start` must be in none."""
    quotes = 0
    while (end := source.find(b";", beyond, stop) + 1) > 0:
        quotes += source.count(b"'", start, end)
        if quotes % 2 == 0:
            return end
        start = beyond = end
    return stop


def outside_strings(matches: Iterable[re.Match[bytes]], layout: Layout) -> Iterator[re.Match[bytes]]:
    source, seen, quotes = layout.text, layout.start, 0
    for match in matches:
        quotes += source.count(b"'", seen, match.start())
        seen = match.start()
        if quotes % 2 == 0:
            yield match


def masked(source: bytes, name: str) -> str:
    """Without white space, and with the punctuation in its strings masked. Each byte is one character."""
    pieces = source.split(b"'")
    strings = b"'".join(pieces[1::2])
    if len(pieces) % 2 == 0 or _SWALLOWED_LINE.search(strings):
        raise InputError(text("{name} is damaged: a quotation mark is never closed. Export it again.", name=name))
    if len(pieces) > 1:
        pieces[1::2] = strings.translate(_MASK).split(b"'")
    return b"'".join(pieces).translate(None, b" \t\r\n").decode("latin-1")


def chunks(layout: Layout, name: str) -> Iterator[tuple[str, int]]:
    """The data section as masked runs of whole statements, each with the position that it reaches."""
    source, start, stop = layout
    while start < stop:
        end = statement_end(source, start, start + _CHUNK, stop)
        yield masked(source[start:end], name), end
        start = end


def split_records(chunk: str) -> tuple[list[str], list[str], list[str]]:
    """References such as "#12", their records such as "IFCLINE(#3,#4", and the statements that are damaged."""
    pieces = chunk.replace(");", "=").split("=")
    keys, records = pieces[:-1:2], pieces[1::2]
    codes = np.frombuffer(chunk.encode("latin-1"), dtype=np.uint8)  # counts several times faster than str.count
    if (
        not pieces[-1]
        and len(keys) == len(records) == np.count_nonzero(codes == ord(";"))
        and np.count_nonzero(codes == ord("(")) == np.count_nonzero(codes == ord(")"))
        and _KEYS.fullmatch(";".join([*keys, ""]))
    ):
        return keys, records, []
    return _split_with_care(chunk)


def _split_with_care(chunk: str) -> tuple[list[str], list[str], list[str]]:
    keys, records, damaged = [], [], []
    for statement in _PADDED_REFERENCE.sub("#", chunk).split(";"):
        match = _RECORD.fullmatch(statement)
        if match and "=" not in match[3] and statement.count("(") == statement.count(")"):
            keys.append(f"#{match[1]}")
            records.append(f"{match[2]}({match[3]}")
        elif not _BETWEEN_SECTIONS.fullmatch(statement):
            damaged.append(statement)
    return keys, records, damaged
