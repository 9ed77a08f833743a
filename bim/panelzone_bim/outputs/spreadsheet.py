"""The schedule of members, joints and findings, as a spreadsheet."""

from __future__ import annotations

import io
import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from datetime import datetime
from functools import partial
from pathlib import Path
from typing import Any

from panelzone.model.editions import DISCLAIMER, EDITIONS
from panelzone.model.laid_out import bars_from
from panelzone.model.results import SEVERITY, Report, Result
from panelzone.model.site.locations import Location
from panelzone.model.text import joined, sentences, text
from panelzone.problems import rank
from panelzone.rules.coverage.table import NOT_COVERED
from panelzone_bim.atomic import write_atomically
from panelzone_bim.inputs.files import File
from panelzone_bim.language import ENGLISH, Voice
from panelzone_bim.language.caveats import on_preset, open_ended, partial_run
from panelzone_bim.language.measures import is_count, measure, shown_ratio
from panelzone_bim.language.terminal import cells
from panelzone_bim.language.terms import (
    IN_FORCE_STATUSES,
    KINDS,
    OUTCOMES,
    ROLES,
    ROUND_STATES,
    VERDICTS,
    priority_word,
)
from panelzone_bim.review_round import Decision, ReviewRound

Row = Sequence[Any]

_OUTCOME, _BARS_FROM = text("Outcome"), text("Bars from")
_SOURCES = {"model": text("model"), "schedule": text("Schedule")}
_STANDING = (_OUTCOME, text("Worst ratio"), text("Failed rules"), text("Unchecked rules"), "GlobalId")
_DECISION = (text("Assigned to"), text("Due"), text("Priority"), text("Comments"))
_WHERE = (text("Mark"), text("On the grid"), text("Storey"))
_JOINTS = (text("Column"), *_WHERE, text("Direction"), text("Kind"), text("Beams"), *_STANDING)
_FINDINGS = (
    _OUTCOME,
    text("Rule"),
    text("Title"),
    text("Name"),
    text("Of"),
    *_WHERE,
    text("Direction"),
    text("Measured"),
    text("Value"),
    text("Limit"),
    text("Unit"),
    text("Ratio"),
    text("Clause"),
    text("Code in force"),
    text("Message"),
    text("Fix"),
    text("Combination"),
    text("Estimated"),
    text("Accepted by"),
    text("Reason"),
    text("Round"),
    text("Topic"),
    "GlobalId",
    _BARS_FROM,
    text("Accepted on"),
    *_DECISION,
    text("No."),
)
_ROUND = (text("State"), text("Title"), text("Note"), text("Topic"), *_DECISION, text("No."))
_NOTES = (text("Subject"), text("Text"))
_WIDEST = 80  # characters
_COLOURS = {"fail": "#F8CBCB", "warn": "#FCE4B6", "unchecked": "#E2E2E2", "accepted": "#D6E4F7", "pass": "#D5EDD5"}


def write_schedule(
    report: Report, path: File, review_round: ReviewRound | None = None, *, voice: Voice = ENGLISH
) -> None:
    import xlsxwriter

    review_round = review_round or ReviewRound()
    buffer = io.BytesIO()
    with xlsxwriter.Workbook(buffer, {"in_memory": True}) as book:
        book.set_properties({"created": datetime(2000, 1, 1)})  # so that the same results give the same bytes
        add = partial(add_sheet, book, voice)
        add(text("Members"), *_with_scope(report, _member_headings(voice), _members(report, voice)))
        add(text("Joints"), *_with_scope(report, _JOINTS, _joints(report, voice)))
        add(text("Findings"), _FINDINGS, _findings(report, review_round, voice))
        if review_round.has_previous:
            add(
                text("Round"),
                _ROUND,
                (
                    (ROUND_STATES[e.state], e.title, e.note, e.topic, *_decision(e.decision), str(e.number or ""))
                    for e in review_round.entries
                ),
            )
        add(text("Not covered"), _NOTES, _notes(report))
    write_atomically(Path(path), buffer.getvalue())


def _with_scope(report: Report, headings: Row, rows: Iterable[Row]) -> tuple[Row, Iterable[Row]]:
    """A partial run says so on every row, since rows get filtered and copied."""
    caveat = partial_run(report)
    return ((*headings, text("Scope of the run")), ((*row, caveat) for row in rows)) if caveat else (headings, rows)


def add_sheet(
    book: Any, voice: Voice, name: str, headings: Sequence[str], rows: Iterable[Row], typed_into: bool = False
) -> Any:
    """The cells of a sheet that is `typed_into` are formatted as text, or Excel would make a date of 2-3."""
    sheet = book.add_worksheet(voice.say(name))
    said = voice.say_all(headings)
    sheet.write_row(0, 0, said, book.add_format({"bold": True, "bottom": 1}))
    widths = [cells(heading) + 2 for heading in said]  # with room for the filter's button
    last = 0
    for last, row in enumerate(rows, 1):
        for column, value in enumerate(voice.say_all(row)):
            if isinstance(value, str):
                if value:  # never `write`, which takes text for a formula or a link
                    sheet.write_string(last, column, _plain(value))
                    widths[column] = max(widths[column], cells(value[:_WIDEST]))
            elif value is not None and math.isfinite(value):
                sheet.write_number(last, column, float(f"{value:.7g}"))
    for column, heading in enumerate(headings):
        style = book.add_format({"num_format": "0.00"}) if heading.lower().endswith("ratio") else None
        style = book.add_format({"num_format": "@"}) if typed_into else style
        sheet.set_column(column, column, min(widths[column] + 3, _WIDEST), style)
    if _OUTCOME in headings and last:
        _colour_outcomes(book, sheet, headings.index(_OUTCOME), last, voice)
    sheet.autofilter(0, 0, last, len(headings) - 1)
    sheet.freeze_panes(1, 0)
    return sheet


def _colour_outcomes(book: Any, sheet: Any, column: int, last: int, voice: Voice) -> None:
    for outcome, colour in _COLOURS.items():
        style = book.add_format({"bg_color": colour})
        rule = {"type": "cell", "criteria": "==", "value": f'"{voice.say(OUTCOMES[outcome])}"', "format": style}
        sheet.conditional_format(1, column, last, column, rule)


def _plain(text: str) -> str:
    """XlsxWriter takes text between <r> and </r> for markup, and cannot encode a lone surrogate."""
    return (text + " " * text.endswith("</r>")).encode("utf-8", "replace").decode()


def _where(location: Location) -> Row:
    return location.mark, location.position, location.storey


def _standing(results: Sequence[Result], voice: Voice) -> Row:
    def rules(outcome: str) -> str:
        found = {result.rule: result.rule_name for result in results if result.outcome == outcome}
        return ", ".join(found) if voice.language == ENGLISH.language else joined("; ", found.values())

    ratios = [ratio for r in results if (ratio := shown_ratio(r)) is not None and r.outcome in ("pass", "fail")]
    outcome = max((result.outcome for result in results), key=SEVERITY.__getitem__, default="")
    return OUTCOMES.get(outcome, text("no rule run")), max(ratios, default=None), rules("fail"), rules("unchecked")


def _member_headings(voice: Voice) -> Row:
    unit = voice.convert(0, "mm")[1]
    sizes = (f"b ({unit})", f"h ({unit})", text("Length ({unit})", unit=unit))
    return (
        text("Name"),
        text("Role"),
        text("Kind"),
        *_WHERE,
        *sizes,
        text("Main bars"),
        text("Hoop layers"),
        *_STANDING,
        _BARS_FROM,
    )


def _members(report: Report, voice: Voice) -> Iterator[Row]:
    results = defaultdict(list)
    for result in report.results:
        for member in (result.member, *result.beams):
            results[member].append(result)
    locations = report.structure.locations
    for m, source in bars_from(report.structure).items():
        sizes = (voice.convert(size, "mm")[0] for size in (*m.size, m.length))
        described = (m.name, ROLES[m.role], KINDS[m.kind], *_where(locations.of(m)), *sizes, m.main_bars, m.hoops)
        yield *described, *_standing(results[m], voice), m.id, _SOURCES[source]


def _joints(report: Report, voice: Voice) -> Iterator[Row]:
    results = defaultdict(list)
    for result in report.results:
        results[result.joint].append(result)
    locations = report.structure.locations
    for way in report.structure.joint_directions:
        column = way.joint.below.member
        beams = ", ".join(locations.of(beam).mark for beam in dict.fromkeys(end.beam.member for end in way.ends))
        own = [result for result in results[way.joint] if result.direction in (None, way.direction)]
        yield (
            column.name,
            *_where(locations.of(way.joint)),
            way.direction,
            KINDS[way.kind],
            beams,
            *_standing(own, voice),
            column.id,
        )


def _findings(report: Report, review_round: ReviewRound, voice: Voice) -> Iterator[Row]:
    entries = review_round.by_key()
    for r in sorted(report.results, key=rank):
        entry = entries.get(r.key)
        message = sentences(r.message, open_ended(r.waiver)) if r.waiver else r.message
        factor, unit = voice.convert(1.0, r.unit)
        value, limit = (
            None if number is None else number * factor for number in (r.value, None if is_count(r) else r.limit)
        )
        yield (
            *(
                OUTCOMES[r.outcome],
                r.rule,
                r.title if r.status in ("fail", "warn") else r.rule_name,
                r.member.name,
                ROLES["joint" if r.joint else r.member.role],
                *_where(r.location),
                r.direction,
                measure(r),
            ),
            *(value, limit, unit, shown_ratio(r), r.clause, IN_FORCE_STATUSES[r.in_force], message, r.fix),
            *(r.finding.combination, text("yes") if r.finding.estimated else ""),
            *((r.waiver.who, r.waiver.reason) if r.waiver else ("", "")),
            *((ROUND_STATES[entry.state], entry.topic) if entry else ("", "")),
            r.subject,
            text("Schedule, with the preset details") if r.details_preset else _SOURCES[r.bars_from],
            r.waiver.date if r.waiver else "",
            *_decision(entry.decision if entry else Decision()),
            str(entry.number or "") if entry else "",
        )


def _decision(decision: Decision) -> Row:
    comments = "\n".join(f"{one.author} ({one.date}): {one.words}" for one in decision.comments)
    return decision.assignee, decision.due, priority_word(decision.priority), comments


def _notes(report: Report) -> Iterator[Row]:
    yield text("Edition"), EDITIONS[report.code]
    yield text("Verdict"), VERDICTS[report.verdict]
    if report.left_out:
        yield text("Scope of the run"), partial_run(report)
        yield text("Rules left out"), ", ".join(report.left_out)
    if report.details_preset:
        yield text("Typical details"), on_preset(report.details_preset)
    yield text("Disclaimer"), DISCLAIMER
    yield from ((text("Not covered"), subject) for subject in NOT_COVERED)
    yield from ((text("Notice"), note) for note in report.structure.locations.notes)
    yield from ((text("Notice"), notice.message) for notice in report.notices)
