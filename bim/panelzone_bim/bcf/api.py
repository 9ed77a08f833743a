"""From a report and the previous round to this round's archive."""

from __future__ import annotations

import itertools
import os
import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from datetime import datetime, timezone
from pathlib import Path, PureWindowsPath
from typing import Callable, NamedTuple

from panelzone.errors import InputError
from panelzone.model.results import Report, Result
from panelzone.model.text import joined, text
from panelzone_bim.atomic import retried, stamp_of, write_atomically
from panelzone_bim.bcf.files.archive import VERSIONS, Archive, read_archive, write_archive
from panelzone_bim.bcf.files.building import Building, write_building
from panelzone_bim.bcf.files.conversion import convert
from panelzone_bim.bcf.files.decision import last_state
from panelzone_bim.bcf.files.guids import GROUPINGS
from panelzone_bim.bcf.files.topic import MARKUP
from panelzone_bim.bcf.files.vocabulary import is_closed, is_settled
from panelzone_bim.bcf.files.xml import Unusable
from panelzone_bim.bcf.others import other_issues
from panelzone_bim.bcf.rounds.merging import fingerprint, last_edits, merge, remember_merged
from panelzone_bim.bcf.rounds.planning import Plan, plan_round, summarise
from panelzone_bim.bcf.rounds.recognition import is_same_building, may_be_twin, stated_building
from panelzone_bim.bcf.rounds.renamed import find_origins
from panelzone_bim.bcf.rounds.spreading import spread
from panelzone_bim.bcf.rounds.updating import Snapshot, Updater
from panelzone_bim.inputs.files import File
from panelzone_bim.language import ENGLISH, Voice
from panelzone_bim.review_round import ReviewRound

AUTHOR = "checker@panelzone.invalid"  # some importers insist on an e-mail address


class _Start(NamedTuple):
    archive: Archive
    settled: dict[str, bool] | None  # whether each topic of the previous round was closed
    returned: dict[str, tuple[bytes, str]]  # each topic's markup and fingerprint in `previous`
    edits: dict[str, str]  # when a person last changed each topic


@retried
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
    warnings: Sequence[Result] = (),
    prepare: Callable[[list[Result]], None] | None = None,
) -> ReviewRound:
    """Write a topic for each failure, carrying on from `previous` and from any archive already at `path`.

    `version` and `group_by` follow the previous round unless given. A first round is 2.1, with a topic per finding.
    Another building's archive is not carried on. If it is at `path`, it is kept under another name.
    Each of `warnings` gets a topic too, which later rounds carry on.
    `prepare` is told ahead which results will need snapshots.
    """
    _choose(text("grouping"), group_by, GROUPINGS)
    author, now = author.strip() or AUTHOR, datetime.now(timezone.utc)
    found = stamp_of(Path(path))
    archives = _read(path, previous)
    others = _other_buildings(report, archives)
    own = {source: archive for source, archive in archives.items() if source not in others}
    archive, settled, returned, edits = _start(own, path, version, author, now, voice)
    was = stated_building(archive)
    plans = plan_round(report, archive, group_by, warnings)
    if prepare:
        prepare([plan.failures[0] for plan in plans if plan.topic is None])
    updater = Updater(
        report, archive, map_coordinates=map_coordinates, author=author, now=now, voice=voice, snapshot=snapshot
    )
    updater.apply(plans)
    if prepare:
        prepare(updater.viewed_again)
    remember_merged(archive, returned, edits, author)
    write_building(archive, report)
    notices = tuple(
        _set_aside(Path(path), building) if _is_at(source, path) else _not_used(source, building)
        for source, building in others.items()
    )
    write_archive(archive, Path(path), found)
    notices += _on_twins(report, was, plans)
    return replace(summarise(plans, settled), notices=notices, others=other_issues(report.structure, archive))


def compare_round(report: Report, *, previous: File, group_by: str | None = None) -> ReviewRound:
    """How the report stands against a previous round. Nothing is written, so its words suit any voice."""
    _choose(text("grouping"), group_by, GROUPINGS)
    archive = read_archive(Path(previous))
    for source, building in _other_buildings(report, {Path(previous): archive}).items():
        first = summarise(plan_round(report, Archive.empty(archive.version), group_by), None)
        return replace(first, notices=(_not_used(source, building),))
    plans = plan_round(report, archive, group_by)
    notices, others = _on_twins(report, stated_building(archive), plans), other_issues(report.structure, archive)
    return replace(summarise(plans, _settled(archive)), notices=notices, others=others)


def round_start(report: Report, path: Path) -> dict[str, str] | None:
    """Whether each topic is "open", "settled" or "fixed". None if there is no archive of this building at `path`."""
    archive = own_archive(report, path)
    if archive is None:
        return None
    return {
        guid: "open" if not is_settled(topic.status) else "fixed" if last_state(topic) == "fixed" else "settled"
        for guid, topic in archive.topics.items()
    }


def standing(report: Report, path: Path, start: Mapping[str, str] | None) -> ReviewRound:
    """How the report stands against the archive at `path`, if there is one. Nothing is written.

    What is new is told from a `round_start`, so that checking again within a round changes no state. What was already
    fixed by then is left out, and so is an undecidable topic that a person has closed.
    """
    archive = own_archive(report, path) or Archive.empty(VERSIONS[0])
    plans = plan_round(report, archive, None)
    plans = [one for one in plans if not (one.state == "undecidable" and one.topic and is_closed(one.topic.status))]
    news = [plan for plan in plans if not plan.state == (start or {}).get(plan.guid) == "fixed"]
    settled = None if start is None else {guid: state != "open" for guid, state in start.items()}
    return replace(summarise(news, settled), others=other_issues(report.structure, archive))


def own_archive(report: Report, path: Path) -> Archive | None:
    archives = _read(path, None)
    return archives[path] if archives and not _other_buildings(report, archives) else None


@retried
def take_back(returned: Path, path: Path, report: Report | None, voice: Voice = ENGLISH) -> None:
    """Merge an archive that came back into the one at `path`. No topic is judged: the revision may be yet to come."""
    found, archives = stamp_of(path), _read(path, returned)
    if report and (building := _other_buildings(report, archives).get(returned)):
        raise InputError(_not_used(returned, building))
    archive, _, merged, edits = _start(archives, path, None, AUTHOR, datetime.now(timezone.utc), voice)
    remember_merged(archive, merged, edits, AUTHOR)
    write_archive(archive, path, found)


def check_previous(path: File | None = None, *, previous: File | None = None, version: str | None = None) -> None:
    """Raise now the `InputError` that `write_bcf` would raise over these archives, before a long check is run."""
    _start(_read(path, previous), path, version, AUTHOR, datetime.now(timezone.utc), ENGLISH)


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


def _is_at(source: Path, path: File | None) -> bool:
    return path is not None and os.path.isfile(path) and os.path.samefile(source, path)


def _read(path: File | None, previous: File | None) -> dict[Path, Archive]:
    """The previous round first, then the archive at the output path if that is another file."""
    archives = {Path(previous): read_archive(Path(previous))} if previous is not None else {}
    at_output = path is not None and os.path.isfile(path) and os.path.getsize(path) > 0
    if path is not None and at_output and not any(_is_at(source, path) for source in archives):
        archives[Path(path)] = read_archive(Path(path))
    return archives


def _other_buildings(report: Report, archives: dict[Path, Archive]) -> dict[Path, Building]:
    for archive in archives.values():
        find_origins(report, archive)
    stated = {
        source: stated_building(archive, next((one for one in archives.values() if one is not archive), None))
        for source, archive in archives.items()
    }
    return {source: was for source, was in stated.items() if not is_same_building(report, archives[source], was)}


def _set_aside(path: Path, building: Building) -> str:
    """Copy the archive to a name that no other file has, and return the notice."""
    model = PureWindowsPath(building.files[0]).stem if building.files else ""
    stem = f"{path.stem}-{re.sub(r'[^-_0-9A-Za-z一-鿿]', '_', model)[:40] or 'other'}"
    names = (f"{stem}{f'-{count}' * (count > 1)}{path.suffix}" for count in itertools.count(1))
    aside = next(one for one in map(path.with_name, names) if not os.path.lexists(one))
    try:
        write_atomically(aside, path.read_bytes())
    except OSError as error:
        raise InputError(
            text("Cannot read the previous round {path}: {cause}.", path=path, cause=error.strerror or error)
        ) from error
    return text(
        "{name} was about another building ({model}). It was set aside whole as {aside}, and none of its topics was "
        "judged.",
        name=path.name,
        model=_named(building),
        aside=aside.name,
    )


def _not_used(source: Path, building: Building) -> str:
    return text(
        "{name} is about another building ({model}). It was left as it is, and none of its topics was judged.",
        name=source.name,
        model=_named(building),
    )


def _on_twins(report: Report, was: Building, plans: Sequence[Plan]) -> tuple[str, ...]:
    if not (any(plan.state == "fixed" for plan in plans) and may_be_twin(report, was)):
        return ()
    return (
        text(
            "This model was taken for a revision of {model}, whose members it shares. If it is a twin of that "
            "building, the topics called fixed are not: check that building again, and give each its own folder.",
            model=_named(was),
        ),
    )


def _named(building: Building) -> str:
    return joined(", ", building.files) or text("its model is not named")


def _start(
    archives: dict[Path, Archive], path: File | None, version: str | None, author: str, now: datetime, voice: Voice
) -> _Start:
    _choose(text("version"), version, VERSIONS)
    if not archives:
        return _Start(Archive.empty(version or VERSIONS[0]), None, {}, {})
    last_round, *others = archives.values()
    elsewhere = not _is_at(next(iter(archives)), path)
    version = version or last_round.version
    for source, archive in archives.items():
        _convert(archive, version, source)
    is_handout = bool(others) and spread(others[0], last_round, author, now, voice)
    edits = last_edits(archives.values(), author)
    settled = _settled(others[0] if is_handout else last_round)
    returned = {
        guid: (topic.files[MARKUP], fingerprint(topic)) for guid, topic in last_round.topics.items() if elsewhere
    }
    for kept in others:
        merge(kept, last_round, author, now, voice)
    return _Start(others[0] if others else last_round, settled, returned, edits)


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
