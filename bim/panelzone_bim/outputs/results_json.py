"""results.json. Its names are a public format: add to them, never rename."""

from __future__ import annotations

import json
import math
import os
from collections import Counter
from collections.abc import Iterator, Mapping
from functools import lru_cache, partial
from itertools import islice
from pathlib import Path
from typing import Any

from panelzone.model.editions import DISCLAIMER, EDITIONS
from panelzone.model.given.settings import Waiver
from panelzone.model.laid_out import bars_from
from panelzone.model.members import Member
from panelzone.model.results import SEVERITY, Finding, Report, Result
from panelzone.model.site.locations import Location
from panelzone.model.structure import AssembledStructure
from panelzone.model.working import Step
from panelzone.reuse import Memo
from panelzone.rules.coverage.table import NOT_COVERED
from panelzone.version import __version__
from panelzone_bim.atomic import replacing
from panelzone_bim.json_text import to_json
from panelzone_bim.review_round import ReviewRound

FORMAT = 1
_ROWS_AT_ONCE = 200

Json = dict[str, Any]
Workings = dict[tuple[Step, ...], int]  # each one's position


def results_document(report: Report, review_round: ReviewRound | None = None) -> Json:
    """What `write_results` writes, as plain dicts and lists."""
    return json.loads(b"".join(_pieces(report, review_round)))


def write_results(report: Report, path: str | os.PathLike[str], review_round: ReviewRound | None = None) -> None:
    with replacing(Path(path)) as stream:
        stream.writelines(_pieces(report, review_round))


def _pieces(report: Report, review_round: ReviewRound | None) -> Iterator[bytes]:
    """The text, with a line for each result so that two files can be compared."""
    structure = report.structure
    workings: Workings = {}
    findings = Memo(partial(_finding, workings))  # like members share theirs
    yield b"{\n"
    for name, value in _head(report, review_round).items():
        yield b'"%b":%b,\n' % (name.encode(), to_json(value))
    yield from _rows(b"members", (_member(*pair, structure) for pair in bars_from(structure).items()))
    yield from _rows(b"joints", _joints(structure))
    yield from _rows(b"results", (_result(result, findings) for result in report.results))
    yield from _rows(b"workings", (list(map(_step, steps)) for steps in workings), end=b"\n}\n")


def _rows(name: bytes, rows: Iterator[Any], end: bytes = b",\n") -> Iterator[bytes]:
    yield b'"%b":[' % name
    separator = b"\n"
    while batch := b",\n".join(map(to_json, islice(rows, _ROWS_AT_ONCE))):
        yield from (separator, batch)
        separator = b",\n"
    yield b"\n]" + end


def _head(report: Report, review_round: ReviewRound | None) -> Json:
    structure, scene = report.structure, report.structure.scene
    outcomes = Counter(result.outcome for result in report.results)
    return {
        "format": FORMAT,
        "version": __version__,
        "code": report.code,
        "edition": EDITIONS[report.code],
        "verdict": report.verdict,
        "summary": {outcome: outcomes[outcome] for outcome in SEVERITY},
        "counts": {"bars": len(scene.bars), "members": len(structure.members), "joints": len(structure.joints)},
        "files": [source.name for source in scene.sources],
        "rules": report.rules,
        **({"partial": True, "rules_left_out": report.left_out} if report.left_out else {}),
        **({"details_preset": preset} if (preset := report.details_preset) else {}),
        **({"own_rules": [rule.id for rule in report.own_rules]} if report.own_rules else {}),
        "not_covered": NOT_COVERED,
        "disclaimer": DISCLAIMER,
        "notices": [{"message": notice.message, "elements": notice.elements} for notice in report.notices],
        "derived": structure.locations.notes,
        "unread": [{"id": item.element.id, "name": item.element.name, "reason": item.reason} for item in scene.unread],
        "round": review_round and _round(review_round),
    }


def _round(review_round: ReviewRound) -> Json:
    topics = [
        {"topic": entry.topic, "state": entry.state, "title": entry.title, "note": entry.note, "keys": entry.keys}
        | {"number": entry.number and str(entry.number)}
        for entry in review_round.entries
    ]
    return {"has_previous": review_round.has_previous, "topics": topics}


def _member(member: Member, source: str, structure: AssembledStructure) -> Json:
    return {
        "id": member.id,
        "name": member.name,
        "role": member.role,
        "kind": member.kind,
        "level": member.level,
        "location": _location(structure.locations.of(member)),
        "size": [_number(round(side, 3)) for side in member.size],
        "length": _number(round(member.length, 3)),
        "main_bars": int(member.main_bars),
        "hoops": int(member.hoops),
        "bars_from": source,
        "elements": list(dict.fromkeys(element.id for element in member.elements)),
    }


def _joints(structure: AssembledStructure) -> Iterator[Json]:
    directions: dict[Any, list[Json]] = {joint: [] for joint in structure.joints}
    for way in structure.joint_directions:
        beams = list(dict.fromkeys(end.beam.member.id for end in way.ends))
        directions[way.joint].append({"direction": way.direction, "kind": way.kind, "beams": beams})
    for joint, found in directions.items():
        column = joint.below.member
        where = _location(structure.locations.of(joint))
        yield {"column": column.id, "name": column.name, "level": joint.level, "location": where, "directions": found}


def _location(where: Location) -> Json:
    return {
        "name": where.name,
        "mark": where.mark,
        "grid": where.grid,
        "on_grid": where.on_grid,
        "storey": where.storey,
    }


def _result(result: Result, findings: Mapping[Finding, Json]) -> Json:
    finding, member, beams = result.finding, result.member, result.beams
    row = {
        "key": result.key,
        "rule": result.rule,
        "title": result.title,
        "subject": member.id,
        "name": member.name,
        "joint": result.joint is not None,
        "level": result.level,
        "place": result.place,
        "direction": result.direction,
        "elements": result.elements,
        "clause": result.clause,
        "in_force": result.in_force,
        "bars_from": result.bars_from,
        "outcome": result.outcome,
        "waiver": result.waiver and _waiver(result.waiver),
        **findings[finding],
    }
    if result.details_preset:
        row["details_preset"] = result.details_preset
    if beams:
        row["message"] = result.message
        row["beams"] = [beam.id for beam in beams]
    return row


def _finding(workings: Workings, finding: Finding) -> Json:
    row = {
        "status": finding.status,
        "value": _number(finding.value),
        "limit": _number(finding.limit),
        "unit": finding.unit,
        "ratio": _number(finding.ratio),
        "message": finding.message,
        "fix": finding.fix,
        "fix_values": _numbers(finding.fix_values),
        "combination": finding.combination,
        "estimated": bool(finding.estimated),
        "terms": _numbers({step.symbol: step.value for step in finding.working}),
        "working": workings.setdefault(finding.working, len(workings)) if finding.working else None,
    }
    if finding.among:
        row["out_of"] = int(finding.among[0])
    return row


def _waiver(waiver: Waiver) -> Json:
    terms = {"value": _number(waiver.value), "limit": _number(waiver.limit)}
    return {"reason": waiver.reason, "who": waiver.who, **terms, **({"date": waiver.date} if waiver.date else {})}


def _step(step: Step) -> Json:
    symbol, value, unit, formula, source = step
    return {"symbol": symbol, "value": _number(value), "unit": unit, "formula": formula, "source": source}


def _numbers(values: Mapping[str, float]) -> dict[str, float]:
    return {name: kept for name, value in values.items() if (kept := _number(value)) is not None}


@lru_cache(maxsize=4096)
def _number(value: float | None) -> float | None:
    """To nine figures, which drops the noise of floating point. JSON has no NaN or infinity."""
    return float(f"{value:.9g}") + 0.0 if value is not None and math.isfinite(value) else None
