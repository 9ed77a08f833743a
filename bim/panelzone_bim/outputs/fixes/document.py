"""fixes.json. Its names are a public format: add to them, never rename."""

from __future__ import annotations

import json
import math
from collections import Counter
from typing import Any

from panelzone.fixing.result import PROPOSAL, Change
from panelzone.model.editions import DISCLAIMER
from panelzone.model.results import SEVERITY, Report, Result
from panelzone.version import __version__
from panelzone_bim.language import LANGUAGES, Voice
from panelzone_bim.outputs.fixes.proof import Proved

FORMAT = 1
Json = dict[str, Any]


def fixes_json(proved: Proved) -> bytes:
    fixes = proved.fixes
    document = {
        "format": FORMAT,
        "version": __version__,
        "proposal": {language: Voice(language).say(PROPOSAL) for language in LANGUAGES},
        "disclaimer": DISCLAIMER,
        "code": proved.proof.code,
        "before": _tally(proved.before),
        "proof": _tally(proved.proof),
        "kilograms": _number(fixes.kilograms),
        "changes": [_change(number, change, proved) for number, change in enumerate(fixes.changes, 1)],
        "left": [{**_result(left.result), "blocker": left.blocker, "proposal": left.proposal} for left in proved.left],
        "unproved": list(map(_result, proved.unproved)),
        "notices": [notice.message for notice in fixes.notices if notice.message != PROPOSAL],
    }
    written = json.dumps(document, ensure_ascii=False, indent=1, default=lambda value: value.tolist())
    return f"{written}\n".encode("utf-8", "replace")


def _tally(report: Report) -> Json:
    outcomes = Counter(result.outcome for result in report.results)
    return {
        "files": [source.name for source in report.structure.scene.sources],
        "verdict": report.verdict,
        "summary": {outcome: outcomes[outcome] for outcome in SEVERITY},
        **({"partial": True, "rules_left_out": report.left_out} if report.left_out else {}),
        **({"details_preset": report.details_preset} if report.details_preset else {}),
    }


def _change(number: int, change: Change, proved: Proved) -> Json:
    locations = proved.fixes.before.structure.locations
    return {
        "number": number,
        "mark": change.mark,
        "level": change.level,
        "kind": change.kind,
        "members": [
            {"id": one.member.id, "name": one.member.name, "role": one.role, "place": locations.of(one).name}
            for one in change.segments
        ],
        "items": [item._asdict() for item in change.items],
        "values": dict(change.values),
        "cleared": list(map(_result, proved.cleared_by(change))),
        "warnings": list(map(_result, change.warnings)),
        "kilograms": _number(change.kilograms),
    }


def _result(result: Result) -> Json:
    said = {name: getattr(result, name) for name in ("key", "rule", "title", "place", "message")}
    return {**said, "ratio": _number(result.ratio)}


def _number(value: float | None) -> float | None:
    return round(float(value), 3) + 0.0 if value is not None and math.isfinite(value) else None
