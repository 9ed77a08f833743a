"""A study as text for a terminal, and as JSON."""

from __future__ import annotations

import json
import textwrap
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

from panelzone.comparison import INPUTS
from panelzone.model.editions import DISCLAIMER, EDITIONS
from panelzone.model.results import Report
from panelzone.model.working import lines
from panelzone_bim.cli.one_joint.study import Row, Study
from panelzone_bim.outputs.results_json import results_document

FORMAT = 1
_WIDTH = 100
_MOST_NOTICES = 5


def as_table(study: Study, code: str, *, working: bool) -> str:
    text = [f"{study.place}: {study.summary}", EDITIONS[code], "", "Code checks"]
    for check in study.checks:
        text.append(f"  {check.outcome.upper():<10}{check.rule}  ({check.clause})")
        text += _wrapped(check.message, 12)
        text += _wrapped(check.fix and f"{'To check it' if check.status == 'unchecked' else 'Fix'}: {check.fix}", 12)
        text += [" " * 12 + line for line in lines(check.finding.working) if working]
    if not study.checks:
        text += _wrapped("None applies: the beams are pinned, or the column is bare steel or not seismic.", 2)
    if study.rows:
        demand = f", against Vu = {study.demand:.0f} kN" if study.demand else ""
        text += ["", f"Shear strength in kN{demand}", *_strengths(study), *_notes(study), *_wanted(study)]
    return "\n".join(text)


def notices(report: Report) -> str:
    """The first few, since a large model has many that do not touch this joint."""
    text = [line for notice in report.notices[:_MOST_NOTICES] for line in _wrapped(notice.message, 2, 2)]
    if len(report.notices) > _MOST_NOTICES:
        text.append(f"  and {len(report.notices) - _MOST_NOTICES} more, which --format json lists")
    return "\n".join(["", "Notices on the model", *text, ""]) if text else ""


def as_json(report: Report, studies: Sequence[Study]) -> str:
    joints = [_joint(report, study) for study in studies]
    notices = [notice.message for notice in report.notices]
    document = {"format": FORMAT, "code": report.code, "joints": joints, "notices": notices, "disclaimer": DISCLAIMER}
    # Escaped, so that a console's encoding cannot spoil it.
    return json.dumps(document, indent=2, allow_nan=False)


def _joint(report: Report, study: Study) -> dict[str, Any]:
    document = results_document(replace(report, results=study.checks))
    joint, workings = study.direction.joint, document["workings"]
    return {
        "column": joint.below.member.id,
        "level": joint.level,
        "direction": study.direction.direction,
        "kind": study.direction.kind,
        "interior": study.direction.interior,
        "checks": [
            {**check, "working": [] if check["working"] is None else workings[check["working"]]}
            for check in document["results"]
        ],
        "models": [
            {
                "name": model.name,
                "basis": model.basis,
                "terms": {name: round(force, 3) for name, force in model.terms},
                "total": None if model.total is None else round(model.total, 3),
                "note": model.note,
                "missing": model.missing,
            }
            for model in study.models
        ],
    }


def _wrapped(text: str, indent: int, hanging: int = 0) -> list[str]:
    return textwrap.wrap(text, _WIDTH, initial_indent=" " * indent, subsequent_indent=" " * (indent + hanging))


def _strengths(study: Study) -> Iterator[str]:
    names = study.term_names
    heads = [name.rpartition(" ")[::2] for name in names] + [("", "total"), ("Vu /", "total")]
    table = [["", "", *(head[0] for head in heads)], ["", "basis", *(head[1] for head in heads)]]
    table += [[row.name, row.basis, *_cells(row, names, study.demand)] for row in study.rows]
    widths = [max(map(len, column)) for column in zip(*table)]
    for cells in table:
        padded = (cell.rjust(n) if at > 1 else cell.ljust(n) for at, (cell, n) in enumerate(zip(cells, widths)))
        yield f"  {'  '.join(padded)}".rstrip()
    if study.models:
        yield "  Only the code checks decide. A design strength has its φ applied; the others do not."
    if "bearing limit" in names:
        yield "  Where bearing governs, its limit takes the place of the steel web and the inner concrete."


def _cells(row: Row, names: list[str], demand: float | None) -> list[str]:
    terms = dict(row.terms)
    return [
        *(f"{terms[name]:.0f}" if name in terms else "" for name in names),
        "?" if row.total is None else f"{row.total:.0f}",
        f"{demand / row.total:.2f}" if demand and row.total and row.basis != "gravity" else "",
    ]


def _notes(study: Study) -> list[str]:
    notes = [line for model in study.models if model.note for line in _wrapped(f"{model.name}: {model.note}", 2, 2)]
    return ["", "Notes", *notes] if notes else []


def _wanted(study: Study) -> list[str]:
    names = dict.fromkeys(name for model in study.models for name in model.missing)
    examples = {name: f'--input "{name}={f"… {INPUTS[name].unit}".strip()}"' for name in names}
    width = max(map(len, examples.values()), default=0)
    wanted = [f"  {example:<{width}}  {INPUTS[name].meaning}" for name, example in examples.items()]
    return ["", "To complete the models, give", *wanted] if wanted else []
