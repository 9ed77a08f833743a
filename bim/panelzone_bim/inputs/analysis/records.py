"""The lines of an .e2k file: a keyword, some fields in fixed places, then keys and values."""

from __future__ import annotations

import io
import math
import re
from collections import defaultdict
from pathlib import Path
from typing import NamedTuple

from panelzone.errors import InputError
from panelzone.loads.names import fold
from panelzone.model.scene import Notice
from panelzone.model.text import text
from panelzone_bim.inputs.encodings import Decoded, decode

MOST_BYTES = 100 * 2**20
MOST_RECORDS = 500_000
_LONGEST_LINE = 4000
# How many fields come before the keys. The first is the name, and the first two of an assignment are.
_FIELDS = {
    **dict.fromkeys(("STORY", "MATERIAL", "FRAMESECTION", "CONCRETESECTION"), 1),
    **dict.fromkeys(("LOADPATTERN", "LOADCASE", "RSCASE", "COMBO"), 1),
    "UNITS": 2,
    "LINEASSIGN": 2,
    "POINT": 4,
    "LINE": 5,
}
# The frame can be checked without these, so one that is incomplete is passed over.
_BESIDES = {
    **dict.fromkeys(("SHELLPROP", "GRID", "GENGRID", "GRIDSYSTEM", "COORDSYSTEM"), 1),
    "AREAASSIGN": 2,
    "AREA": _LONGEST_LINE,  # it has no keys, and as many fields as its corners need
}
_TOKEN = re.compile(r'"((?:[^"]|"")*)"|([^\s"]+)')
_NUMBER = re.compile(r"[-+]?(?:\d+[.,]?\d*|[.,]\d+)(?:[eE][-+]?\d+)?")
_FREE_TEXT = re.compile(rb"(?ms)^[ \t]*STARTCOMMENTS.*?(?:ENDCOMMENTS|\Z)|^[ \t]*(?:\$ File|TITLE\d)[^\r\n]*")
_END = re.compile(r"\s*(?:END\s*$|\$ END OF MODEL)", re.I)


class Record(NamedTuple):
    """All the lines with one keyword and name."""

    file: str
    line: int
    fields: list[str]
    pairs: list[tuple[str, str]]

    @property
    def name(self) -> str:
        return self.fields[0]

    @property
    def where(self) -> str:
        return text("{file}, line {line}", file=self.file, line=self.line)

    def get(self, *keys: str) -> str:
        return next((value for key, value in self.pairs if key in keys), "")

    def number(self, *keys: str) -> float:
        """Zero if it is not there."""
        return self.parsed(self.get(*keys) or "0")

    def parsed(self, written: str) -> float:
        # ETABS writes the decimal mark of Windows, and never groups digits.
        value = float(written.replace(",", ".")) if _NUMBER.fullmatch(written) else math.inf
        if abs(value) > 1e15:
            raise InputError(text('{what}: "{digits}" is not a number.', what=self.where, digits=written[:40]))
        return value


Records = dict[str, dict[str, Record]]  # by keyword, then by folded name


def read_records(path: Path) -> tuple[Records, tuple[Notice, ...]]:
    records: Records = defaultdict(dict)
    count, ended, in_log = 0, False, False
    content, doubt = _content(path)
    tower = ""
    for number, line in enumerate(io.StringIO(content, newline=None), 1):
        keyword = "".join(line[:200].split(None, 1)[:1]).upper()
        in_log = keyword == "STARTCOMMENTS" or (in_log and keyword != "ENDCOMMENTS")
        ended = ended or bool(keyword in ("END", "$") and _END.match(line))
        places = _FIELDS.get(keyword) or _BESIDES.get(keyword)
        if in_log or not places:
            continue
        count += keyword in _FIELDS
        if count > MOST_RECORDS:
            raise InputError(
                text(
                    "{name} has more than the limit of {most:,} lines of frame data.", name=path.name, most=MOST_RECORDS
                )
            )
        tokens = [bare or quoted.replace('""', '"').strip() for quoted, bare in _TOKEN.findall(line[:_LONGEST_LINE])]
        fields, rest = tokens[1 : 1 + places], tokens[1 + places :]
        record = Record(path.name, number, fields, [(key.upper(), value) for key, value in zip(rest[::2], rest[1::2])])
        if len(fields) < {"POINT": 3, "AREA": 3}.get(keyword, places) or line.count('"') % 2:
            if keyword in _BESIDES:
                continue
            raise InputError(text("{where}: the line is incomplete. Export the model again.", where=record.where))
        if keyword == "STORY":
            tower = _only_tower(record, tower)
        elif tower and keyword.endswith("ASSIGN") and fold(fields[1]) not in records["STORY"]:
            fields[1] = fields[1].removeprefix(f"{tower}-")
        first = records[keyword].setdefault("\n".join(map(fold, fields[: 1 + keyword.endswith("ASSIGN")])), record)
        if first is not record:
            first.pairs.extend(record.pairs)
    cut = "" if ended else text("{name} has no END line, and may be cut off.", name=path.name)
    return records, tuple(Notice(said) for said in (doubt, cut) if said)


def _only_tower(storey: Record, before: str) -> str:
    """Each tower has its own storeys, which may share their names with another's."""
    tower = storey.get("TOWER") or before
    if before and tower != before:
        raise InputError(
            text(
                "{where}: the model has several towers ({first}, {second}), which cannot be read together. Save each "
                "tower as a model of its own.",
                where=storey.where,
                first=before,
                second=tower,
            )
        )
    return tower


def _content(path: Path) -> Decoded:
    try:
        with path.open("rb") as file:
            data = file.read(MOST_BYTES + 1)
    except OSError as error:
        raise InputError(text("Cannot read {path}: {cause}.", path=path, cause=error.strerror or error)) from error
    if len(data) > MOST_BYTES:
        raise InputError(text("{name} is larger than the limit of {size} MB.", name=path.name, size=MOST_BYTES >> 20))
    if path.suffix.lower() in (".edb", ".ebk"):
        raise not_a_model(path)
    # The log gathers paths from many computers, in several encodings at once.
    return decode(_FREE_TEXT.sub(lambda found: b"\n" * found[0].count(b"\n"), data), path.name)


def not_a_model(path: Path) -> InputError:
    return InputError(
        text(
            "{name} is not an ETABS text model with storeys and columns. Export one from ETABS as an .e2k file.",
            name=path.name,
        )
    )
