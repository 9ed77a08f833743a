"""From a report and the previous round to this round's archive."""

from __future__ import annotations

import os
from datetime import datetime, timezone
from pathlib import Path
from typing import NamedTuple

from panelzone.errors import InputError
from panelzone.model.results import Report
from panelzone.model.text import text
from panelzone_bim.bcf.files.archive import VERSIONS, Archive, read_archive, write_archive
from panelzone_bim.bcf.files.conversion import convert
from panelzone_bim.bcf.files.guids import GROUPINGS
from panelzone_bim.bcf.files.topic import MARKUP
from panelzone_bim.bcf.files.vocabulary import is_settled
from panelzone_bim.bcf.files.xml import Unusable
from panelzone_bim.bcf.rounds.merging import merge, remember_merged
from panelzone_bim.bcf.rounds.planning import plan_round, summarise
from panelzone_bim.bcf.rounds.updating import Snapshot, Updater
from panelzone_bim.inputs.files import File
from panelzone_bim.language import ENGLISH, Voice
from panelzone_bim.review_round import ReviewRound

AUTHOR = "checker@panelzone.invalid"  # some importers insist on an e-mail address


class _Start(NamedTuple):
    archive: Archive
    settled: dict[str, bool] | None  # whether each topic of the previous round was closed
    returned: dict[str, bytes]  # each topic's markup in `previous`


def write_bcf(
    report: Report,
    path: File,
    snapshot: Snapshot,
    *,
    version: str | None = None,
    previous: File | None = None,
    group_by: str | None = None,
    map_coordinates: bool = False,
    author: str = AUTHOR,
    voice: Voice = ENGLISH,
) -> ReviewRound:
    """Write a topic for each failure, carrying on from `previous` and from any archive already at `path`.

    `version` and `group_by` follow the previous round unless given. A first round is 2.1, with a topic per finding.
    """
    _choose(text("grouping"), group_by, GROUPINGS)
    author, now = author.strip() or AUTHOR, datetime.now(timezone.utc)
    archive, settled, returned = _start(path, previous, version, author, now, voice)
    plans = plan_round(report, archive, group_by)
    Updater(
        report, archive, map_coordinates=map_coordinates, author=author, now=now, voice=voice, snapshot=snapshot
    ).apply(plans)
    remember_merged(archive, returned)
    write_archive(archive, Path(path))
    return summarise(plans, settled)


def compare_round(report: Report, *, previous: File, group_by: str | None = None) -> ReviewRound:
    """How the report stands against a previous round. Nothing is written, so its words suit any voice."""
    _choose(text("grouping"), group_by, GROUPINGS)
    archive = read_archive(Path(previous))
    return summarise(plan_round(report, archive, group_by), _settled(archive))


def check_previous(path: File | None = None, *, previous: File | None = None, version: str | None = None) -> None:
    """Raise now the `InputError` that `write_bcf` would raise over these archives, before a long check is run."""
    _start(path, previous, version, AUTHOR, datetime.now(timezone.utc), ENGLISH)


def _choose(what: str, value: str | None, choices: tuple[str, ...]) -> None:
    if value is not None and value not in choices:
        raise InputError(
            text(
                'There is no BCF {what} "{value}". Choose from {choices}.',
                what=what,
                value=value,
                choices=", ".join(choices),
            )
        )


def _settled(archive: Archive) -> dict[str, bool]:
    return {guid: is_settled(topic.status) for guid, topic in archive.topics.items()}


def _start(
    path: File | None, previous: File | None, version: str | None, author: str, now: datetime, voice: Voice
) -> _Start:
    _choose(text("version"), version, VERSIONS)
    archives = {Path(previous): read_archive(Path(previous))} if previous is not None else {}
    at_output = path is not None and os.path.isfile(path) and os.path.getsize(path) > 0
    if path is not None and at_output and not any(os.path.samefile(path, other) for other in archives):
        archives[Path(path)] = read_archive(Path(path))
    if not archives:
        return _Start(Archive.empty(version or VERSIONS[0]), None, {})
    last_round, *others = archives.values()
    elsewhere = bool(others) or not at_output
    returned = {guid: topic.files[MARKUP] for guid, topic in last_round.topics.items() if elsewhere}
    settled = _settled(last_round)
    version = version or last_round.version
    for source, archive in archives.items():
        _convert(archive, version, source)
    for kept in others:
        merge(kept, last_round, author, now, voice)
    return _Start(others[0] if others else last_round, settled, returned)


def _convert(archive: Archive, version: str, source: Path) -> None:
    was = archive.version
    try:
        convert(archive, version)
    except Unusable as error:
        raise InputError(
            text(
                "Cannot turn {source} into BCF {version} without loss: {problem}. Ask for BCF {was} instead.",
                source=source,
                version=version,
                problem=error.args[0],
                was=was,
            )
        ) from error
