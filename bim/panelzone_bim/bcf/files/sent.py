"""panelzone-sent.json at the top of an archive: what its handouts, with a topic for each problem, have said.

With it, what a person changed in a handout can be told from what was only sent out and has come back.
"""

from __future__ import annotations

import json
from dataclasses import asdict, dataclass, field

from panelzone_bim.bcf.files import guids
from panelzone_bim.bcf.files.archive import Archive
from panelzone_bim.bcf.files.xml import Node, squeezed, text_of

SENT = "panelzone-sent.json"
_FORMAT = 1


@dataclass
class Sent:
    """Of one problem's topic."""

    number: str = ""
    topics: list[str] = field(default_factory=list)  # the archive's own, which it stands for
    values: dict[str, list[str]] = field(default_factory=dict)  # each that a field has had, the newest last
    comments: dict[str, str] = field(default_factory=dict)  # each one's GUID in the handout, by its `comment_key`

    def note(self, name: str, value: str) -> None:
        self.values[name] = [*(one for one in self.values.get(name, ()) if one != value), value]


def comment_key(comment: Node) -> str:
    """Without its GUID and its author, which a server may replace."""
    return guids.digest(f"{text_of(comment, 'Date')[:10]}|{squeezed(text_of(comment, 'Comment'))}".encode())


def read_sent(archive: Archive) -> dict[str, Sent]:
    """By the GUID of each problem's topic. Empty if the file is missing or cannot be used."""
    try:
        stored = json.loads(archive.files[SENT])
        return {
            guid: Sent(
                str(one["number"]),
                list(map(str, one["topics"])),
                {name: list(map(str, values)) for name, values in one["values"].items()},
                {key: str(value) for key, value in one["comments"].items()},
            )
            for guid, one in (stored["problems"].items() if stored["format"] == _FORMAT else ())
        }
    except (KeyError, TypeError, ValueError, AttributeError, RecursionError):
        return {}


def write_sent(archive: Archive, sent: dict[str, Sent]) -> None:
    problems = {guid: asdict(one) for guid, one in sent.items()}
    archive.files[SENT] = json.dumps({"format": _FORMAT, "problems": problems}).encode()
