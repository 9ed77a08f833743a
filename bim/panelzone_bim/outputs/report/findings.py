"""The findings, as the data that the page's scripts show."""

from __future__ import annotations

import math
import re
from collections.abc import Iterable, Sequence
from typing import Any, Callable

from panelzone.model.editions import DRAFT, EDITIONS, IN_FORCE
from panelzone.model.results import SEVERITY, Chart, Report, Result
from panelzone.model.text import amount, joined, text
from panelzone.model.working import Step, with_numbers
from panelzone.problems import is_draft_only, leading_rules, priority, problems, rank
from panelzone.rules.book import rules_of
from panelzone.rules.declaration import Rule
from panelzone.rules.verdicts import RATIO_CAP
from panelzone_bim.language import Voice
from panelzone_bim.language.caveats import accepter, on_preset, open_ended
from panelzone_bim.language.measures import is_count, is_unbounded, measure
from panelzone_bim.language.symbols import with_symbols_said
from panelzone_bim.outputs.drawing import MOST_DRAWINGS, Drawings
from panelzone_bim.outputs.drawing.bars import marked_bars
from panelzone_bim.outputs.report.comparisons import Comparisons
from panelzone_bim.outputs.report.grouping import Group
from panelzone_bim.outputs.report.numbering import Numbered
from panelzone_bim.outputs.report.subjects import site_data
from panelzone_bim.outputs.report.words import figure
from panelzone_bim.review_round import RoundEntry

# A result left without a drawing keeps its 3D view.
MOST_DRAWINGS_WITHOUT_FAULT = 60
DRAWINGS_ALWAYS_MADE = 400  # so that a small model has them all
_AXIS_LABEL = re.compile(r"(.*) \[(.*)\]")  # as in "M [kN·m]"


def findings_data(
    report: Report,
    groups: Sequence[Group],
    rounds: Iterable[RoundEntry],
    drawings: Drawings,
    labelled: Callable[[str], str],
) -> dict[str, Any]:
    """In the drawings' voice. "drawn" has a result for each drawing, which is begun here."""
    voice = drawings.voice
    numbers, site = site_data(report.structure, voice)
    ranked = problems(report.results, SEVERITY)
    problem_of = {result: number for number, problem in enumerate(ranked) for result in problem.results}
    drawn, sheet_of = _drawn(groups, drawings)
    drawings.prepare_svgs(drawn)
    states = {key: entry.state for entry in rounds for key in entry.keys}
    changed = set(report.draft_changes)
    comparisons, views, steps, ranks = Comparisons(report, voice), Numbered(), Numbered(), Numbered()

    def place(result: Result) -> dict[str, Any]:
        finding, key, joint = result.finding, result.key, result.joint
        found: dict[str, Any] = {
            "key": key,
            "subject": numbers[joint or result.segment],
            "view": views.number((result.view, finding.marks), _view, result),
        }
        if result.direction:
            found["direction"] = result.direction
        if result in sheet_of:
            found["drawing"] = sheet_of[result]
        if finding.bars and (finding.status != "pass" or result in sheet_of):
            found["bars"] = marked_bars(result).tolist()
        if key in states:
            found["round"] = states[key]
        if joint and (comparison := comparisons.number(result)) is not None:
            found["comparison"] = comparison
        if joint and (beams := result.beams):
            found["whose"] = voice.say(result.whose_bars)
            found["beams"] = [numbers[end.beam] for _, end in joint.ends if end.beam.member in beams]
        return found

    rules, leading = rules_of(report), leading_rules(ranked)
    return {
        "groups": [
            {
                **_statement(group[0], steps, voice),
                **_present(message=labelled(group[0].finding.message), fix=labelled(group[0].fix)),
                "changed": group[0] in changed,
                "problem": problem_of[group[0]],
                "rank": ranks.number(rank(group[0]), int),
                "priority": priority(group[0], leading),
                "usage": _usage(group[0]),
                "places": [place(result) for result in group],
            }
            for group in groups
        ],
        "problems": [problem.key for problem in ranked],
        **site,
        "rules": {rule.id: _explanation(rule, voice) for rule in rules.values()},
        "ruleNames": {rule.id: voice.say(rule.name) for rule in rules.values()},
        "drawn": drawn,
        "views": views.items,
        "steps": [[*cells, labelled(source)] for *cells, source in steps.items],
        "comparisons": comparisons.charts.items,
        "notes": comparisons.notes.items,
    }


def _usage(result: Result) -> float | None:
    """The ratio as a number, to colour by."""
    ratio = result.ratio
    return None if ratio is None else round(ratio, 3) if ratio < RATIO_CAP else RATIO_CAP


def _present(**fields: Any) -> dict[str, Any]:
    return {name: value for name, value in fields.items() if value is not None and value != ""}


def _drawn(groups: Sequence[Group], drawings: Drawings) -> tuple[list[Result], dict[Result, int]]:
    """One place of every group is drawn before the second place of any."""
    sheets, sheet_of = Numbered(), {}
    ordered = [*(group[0] for group in groups), *(result for group in groups for result in group[1:])]
    for statuses, most in ((("fail", "warn"), MOST_DRAWINGS), (("unchecked", "pass"), MOST_DRAWINGS_WITHOUT_FAULT)):
        most = max(len(sheets.items) + most, DRAWINGS_ALWAYS_MADE)
        for result in ordered:
            if result.status in statuses:
                has_room = len(sheets.items) < most
                identity = (drawings.identity if has_room or "fail" in statuses else drawings.known_identity)(result)
                if has_room or identity in sheets:
                    sheet_of[result] = sheets.add(identity, result)
    return sheets.items, sheet_of


def _statement(result: Result, steps: Numbered, voice: Voice) -> dict[str, Any]:
    finding, waiver, say = result.finding, result.waiver, voice.say
    return _present(
        rule=result.rule,
        title=say(result.title if finding.status in ("fail", "warn") else result.rule_name),
        draftOnly=is_draft_only(result) or None,
        outcome=result.outcome,
        status=finding.status,
        inForce=result.in_force,
        clause=say(result.clause),
        **_figures(result, voice),
        combination=say(finding.combination),
        estimated=finding.estimated or None,
        laidOut=result.bars_from == "schedule" or None,
        preset=say(on_preset(result.details_preset)) or None,
        waiver=waiver and {"reason": waiver.reason, "who": say(accepter(waiver)), "caveat": say(open_ended(waiver))},
        chart=finding.chart and _chart(finding.chart, voice),
        working=[_step_number(step, finding.working, steps, voice) for step in finding.working],
    )


def _figures(result: Result, voice: Voice) -> dict[str, str | None]:
    """A count stands alone. `figure` is what a list shows."""
    shown = voice.say(figure(result)) or None
    if is_count(result):
        among = shown and result.finding.among
        return {"value": voice.say(measure(result)), "figure": f"{result.value:g} / {among[0]}" if among else shown}
    value, limit = (
        None if one is None else voice.say(amount(one, result.unit)) for one in (result.value, result.limit)
    )
    return {"value": value, "limit": limit, "ratio": None if is_unbounded(result) else shown, "figure": shown}


def _step_number(step: Step, working: Sequence[Step], steps: Numbered, voice: Voice) -> int:
    used = tuple(other for other in working if other.symbol in step.formula) if step.formula else ()
    return steps.number((step, used), _step, step, used, working, voice)


def _step(step: Step, used: Sequence[Step], working: Sequence[Step], voice: Voice) -> list[str]:
    symbol, formula, value, source = voice.say_all(
        (step.symbol, step.formula, amount(step.value, step.unit), step.source)
    )
    filled = with_numbers(step, used, voice.say) if used else formula
    symbols = {other.symbol for other in working}
    cells = (symbol, formula, filled * (filled != formula), value, source)
    return [with_symbols_said(cell, symbols, voice) for cell in cells]


def _view(result: Result) -> dict[str, Any]:
    def whole(points: Iterable[Sequence[float]]) -> list[list[int]]:
        return [[round(value) for value in point] for point in points]

    view = result.view
    return {
        "box": whole((view.low, view.high)),
        "kind": view.kind,
        "along": view.along,
        "marks": [[mark.kind, whole(mark.points)] for mark in result.finding.marks],
    }


def _chart(chart: Chart, voice: Voice) -> dict[str, Any]:
    (x_label, across), (y_label, up) = _axis(chart.x_label, voice), _axis(chart.y_label, voice)

    def finite(points: Iterable[Sequence[Any]]) -> list[list[Any]]:
        return [
            [*map(voice.say, name), round(x * across, 2), round(y * up, 2)]
            for *name, x, y in points
            if math.isfinite(x + y)
        ]

    return {
        "title": voice.say(chart.title),
        "labels": [x_label, y_label],
        "curves": [[voice.say(name), finite(points)] for name, points in chart.curves],
        "points": finite(chart.points),
    }


def _axis(label: str, voice: Voice) -> tuple[str, float]:
    """The label, and the factor that puts values into its unit."""
    said = voice.say(label)
    named = _AXIS_LABEL.fullmatch(said)
    if not named:
        return said, 1.0
    factor, unit = voice.convert(1.0, named[2])
    return f"{named[1]} [{unit}]", factor


def _explanation(rule: Rule, voice: Voice) -> list[tuple[str, list[str]]]:
    """Each heading with its paragraphs."""
    limits = {
        code: text("{limit} ({clause})", limit=rule.limits[code], clause=rule.clauses[code])
        if code in rule.clauses
        else text("not in this edition")
        for code in EDITIONS
    }
    headings = {DRAFT: text("Limit, 2021 draft"), IN_FORCE: text("Limit, in force")}
    by_edition = [(headings.get(code) or joined(", ", (text("Limit"), code)), [one]) for code, one in limits.items()]
    rows: list[tuple[str, Sequence[str]]] = [
        (text("Applies to"), [rule.applies_to]),
        (text("Measures"), [rule.measures]),
        *([(text("Limit"), [limits[IN_FORCE]])] if len(set(limits.values())) == 1 else by_edition),
        (text("Needs"), [joined("; ", rule.needs)]),
        (text("Our reading"), rule.readings),
        (text("Restored formula"), rule.restored),
    ]
    return [(voice.say(heading), voice.say_all(paragraphs)) for heading, paragraphs in rows if any(paragraphs)]
