"""Dropping and rewriting some of a file's statements, and keeping every other byte."""

from __future__ import annotations

import re
from collections.abc import Collection
from typing import Callable

from panelzone_bim.ifc.step import scan

_LINE_END = re.compile(rb"(?:\r\n|\n|\r)?")


def spliced(
    data: bytes | bytearray,
    name: str,
    dropped: Collection[str],
    rewritten: Collection[str],
    rewrite: Callable[[str, bytes], bytes],
) -> bytes:
    """Both collections hold references. `rewrite` is given one, and its statement as it stands."""
    layout = scan.lay_out(bytearray(data), name)
    wanted = {reference[1:].encode() for reference in (*dropped, *rewritten)}
    matches = (match for match in scan.DEFINITION.finditer(*layout) if match[1] in wanted)
    pieces: list[bytes | bytearray] = []
    kept = 0
    for match in scan.outside_strings(matches, layout):
        reference, start = f"#{match[1].decode()}", match.start()
        end = scan.statement_end(layout.text, start, start, layout.end)
        pieces.append(data[kept:start])
        if reference in rewritten:
            pieces.append(rewrite(reference, bytes(data[start:end])))
        elif line_end := _LINE_END.match(data, end):
            end = line_end.end()
        kept = end
    return b"".join([*pieces, data[kept:]])
