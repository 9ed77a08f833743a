"""A study as text for a terminal, and as JSON."""

from __future__ import annotations

import json
from collections.abc import Iterator, Sequence
from dataclasses import asdict, replace
from typing import Any

from panelzone.comparison import INPUTS
from panelzone.comparison.splices import said_forces
from panelzone.model.editions import DISCLAIMER, EDITIONS
from panelzone.model.results import Report
from panelzone.model.text import joined, text
from panelzone.model.working import lines
from panelzone_bim.cli.one_joint.study import Row, Study
from panelzone_bim.language import Voice
from panelzone_bim.language.symbols import with_symbols_said
from panelzone_bim.language.terminal import cells, padded, wrapped
from panelzone_bim.language.terms import OUTCOMES
from panelzone_bim.outputs.results_json import results_document

FORMAT = 1
_WIDTH = 100
_MOST_NOTICES = 5


def as_table(study: Study, code: str, voice: Voice, *, working: bool) -> str:
    shown = [joined(": ", (study.place, study.summary)), EDITIONS[code], "", text("Code checks")]
    for check in study.checks:
        outcome, title, clause = voice.say_all((OUTCOMES[check.outcome], check.title, check.clause))
        shown.append(f"  {padded(outcome.upper(), 10)}{check.rule}  {title}  ({clause})")
        shown += _wrapped(check.message, voice, 12)
        if check.fix:
            remedy = text("To check it: {fix}", fix=check.fix)
            shown += _wrapped(remedy if check.status == "unchecked" else text("Fix: {fix}", fix=check.fix), voice, 12)
        steps = lines(check.finding.working, voice.say) if working else []
        shown += [" " * 12 + with_symbols_said(step, check.terms, voice) for step in steps]
    if not study.checks:
        shown += _wrapped(text("None applies: the beams are pinned, or the column is not seismic."), voice, 2)
    if study.rows:
        heading = text("Shear strength in kN")
        if study.demand:
            heading = text("Shear strength in kN, against Vu = {demand:.0f} kN", demand=study.demand)
        shown += ["", heading, *_strengths(study, voice), *_notes(study, voice)]
        shown += [*_splices(study, voice), *_wanted(study, voice)]
    return "\n".join(voice.say_all(shown))


def notices(report: Report, voice: Voice) -> str:
    """The first few, since a large model has many that do not touch this joint."""
    shown = [line for notice in report.notices[:_MOST_NOTICES] for line in _wrapped(notice.message, voice, 2)]
    if (more := len(report.notices) - _MOST_NOTICES) > 0:
        shown += _wrapped(text("and {count} more, which --format json lists", count=more), voice, 2)
    return "\n".join(["", voice.say(text("Notices on the model")), *shown, ""]) if shown else ""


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
        "splices": [asdict(splice) for splice in study.splices],
    }


def _wrapped(words: str, voice: Voice, indent: int) -> list[str]:
    return wrapped(voice.say(words), _WIDTH, " " * indent)


def _strengths(study: Study, voice: Voice) -> Iterator[str]:
    names, total = study.term_names, voice.say(text("total"))
    heads = [name.rpartition(" ")[::2] for name in voice.say_all(names)] + [("", total), ("Vu /", total)]
    table = [["", "", *(head[0] for head in heads)], ["", voice.say(text("basis")), *(head[1] for head in heads)]]
    table += [[*voice.say_all((row.name, row.basis)), *_cells(row, names, study.demand)] for row in study.rows]
    widths = [max(map(cells, column)) for column in zip(*table)]
    for row in table:
        yield "".join(f"  {padded(cell, n, right=at > 1)}" for at, (cell, n) in enumerate(zip(row, widths))).rstrip()
    if study.models:
        yield from _wrapped(
            text("Only the code checks decide. A design strength has its φ applied; the others do not."), voice, 2
        )
    if "bearing limit" in names:
        yield from _wrapped(
            text("Where bearing governs, its limit takes the place of the steel web and the inner concrete."), voice, 2
        )


def _cells(row: Row, names: list[str], demand: float | None) -> list[str]:
    terms = dict(row.terms)
    return [
        *(f"{terms[name]:.0f}" if name in terms else "" for name in names),
        "?" if row.total is None else f"{row.total:.0f}",
        f"{demand / row.total:.2f}" if demand and row.total and row.basis != "gravity" else "",
    ]


def _notes(study: Study, voice: Voice) -> list[str]:
    notes = (joined(": ", (model.name, model.note)) for model in study.models if model.note)
    shown = [line for note in notes for line in wrapped(voice.say(note), _WIDTH, "  - ")]
    return ["", text("Notes"), *shown] if shown else []


def _splices(study: Study, voice: Voice) -> Iterator[str]:
    if study.splices:
        yield from ("", text("Design forces at the steel's splices, for information"))
    for splice in study.splices:
        name = text("{name}, eq. {equation}", name=splice.name, equation=splice.equation)
        yield from _wrapped(joined(": ", (name, said_forces(splice))), voice, 2)
        yield from _wrapped(splice.note, voice, 4)


def _wanted(study: Study, voice: Voice) -> list[str]:
    asked = [*(model.missing for model in study.models), *(splice.missing for splice in study.splices)]
    names = dict.fromkeys(name for missing in asked for name in missing)
    examples = {name: f'--input "{name}={f"… {INPUTS[name].unit}".strip()}"' for name in names}
    width = max(map(len, examples.values()), default=0)
    wanted = [f"  {example:<{width}}  {voice.say(INPUTS[name].meaning)}" for name, example in examples.items()]
    return ["", text("To complete the models, give"), *wanted] if wanted else []
