"""The short account of a check that the terminal shows."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from pathlib import Path

from panelzone.model.editions import DISCLAIMER, DRAFT, EDITIONS, IN_FORCE
from panelzone.model.results import Report, Result
from panelzone.model.site.grids import DERIVED
from panelzone.model.site.locating import DERIVED_STOREYS
from panelzone.model.text import joined, text
from panelzone.problems import Problem, problems
from panelzone.rules.coverage.table import NOT_COVERED
from panelzone_bim.language import ENGLISH, Voice
from panelzone_bim.language.caveats import on_preset, partial_run, ranked_notices
from panelzone_bim.language.counting import counted, found_in
from panelzone_bim.language.measures import measure
from panelzone_bim.language.terminal import cells, padded, wrapped
from panelzone_bim.language.terms import IN_FORCE_STATUSES, OUTCOMES, ROUND_STATES
from panelzone_bim.outputs.writing import Outputs
from panelzone_bim.review_round import ReviewRound

_WIDTH = 110
_MOST_FAILURES = 5
_MOST_REASONS = 4
_MOST_NOTICES = 3
_NOTICE_LINES = 3
_MANY_TOPICS = 20
_DERIVED: dict[str, str] = {DERIVED: text("grid"), DERIVED_STOREYS: text("storeys")}
_VERDICTS = {
    "fail": text("FAILED"),
    "incomplete": text("NO FAILURES, BUT NOT EVERYTHING WAS CHECKED"),
    "nothing-checked": text("NOTHING COULD BE CHECKED"),
    "pass": text("PASSED"),
}


def summary_lines(report: Report, outputs: Outputs, settings_path: Path | None, *, voice: Voice = ENGLISH) -> list[str]:
    not_covered = text(
        "Not covered: {count} subjects, which `panelzone rule` and the report list.", count=len(NOT_COVERED)
    )
    ranked = problems(report.results, ("fail", "warn", "accepted"))
    failing = [problem for problem in ranked if problem.worst.outcome == "fail"]
    sections = (
        _heading(report, settings_path, voice),
        _by_rule(report, ranked, voice),
        _listed(text("Worst failures"), list(map(_worst, failing)), _MOST_FAILURES, voice),
        _listed(text("Not checked"), _unchecked(report, voice), _MOST_REASONS, voice),
        _listed(text("Notices"), [one.message for one in ranked_notices(report)], _MOST_NOTICES, voice, _NOTICE_LINES),
        (not_covered, DISCLAIMER),
        _verdict(report, outputs, voice),
    )
    lines = [line for section in map(list, sections) if section for line in (*section, "")]
    return _printable(lines[:-1], voice)


def draft_change_lines(report: Report, *, voice: Voice = ENGLISH) -> list[str]:
    if report.code == IN_FORCE:
        return [voice.say(text("Check with --code {code} to see what the draft would change.", code=DRAFT))]
    changes = report.draft_changes
    count = counted(len(changes), "result")
    lines = [text("What changes if the draft is adopted: {count}", count=count)]
    for result in changes:
        was, now = IN_FORCE_STATUSES[result.in_force], OUTCOMES[result.status]
        lines.append(
            text(
                "  {rule}: {place}: {was} in force, {now} under the draft",
                rule=joined(" ", (result.rule, text("({words})", words=result.title))),
                place=result.place,
                was=was,
                now=now,
            )
        )
    return _printable(lines, voice)


def _printable(lines: Iterable[str], voice: Voice) -> list[str]:
    """Names come from the model, and must not carry terminal escapes."""
    return ["".join(letter if letter.isprintable() else " " for letter in voice.say(line)) for line in lines]


def _heading(report: Report, settings_path: Path | None, voice: Voice) -> Iterator[str]:
    structure = report.structure
    rows = (
        (text("Model"), joined(", ", (source.name for source in structure.scene.sources))),
        (text("Read"), joined(", ", found_in(structure))),
        (text("Edition"), EDITIONS[report.code]),
        (text("Settings"), settings_path or text("none (`panelzone init` writes a file to fill in)")),
    )
    yield from (f"{padded(voice.say(label), 10)}{voice.say(value)}" for label, value in rows)
    if derived := [_DERIVED[note] for note in structure.locations.notes if report.results]:
        note = text("{what} derived from the members, and may differ from the drawings", what=joined(" and ", derived))
        yield padded(voice.say(text("Places")), 10) + voice.say(note)


def _by_rule(report: Report, ranked: Sequence[Problem], voice: Voice) -> Iterator[str]:
    counts: dict[str, Counter[str]] = defaultdict(Counter)
    for result in report.results:
        counts[result.rule][result.outcome] += 1
    troubled = {problem.worst.rule: problem.worst.title for problem in ranked}
    shown = [outcome for outcome in OUTCOMES if outcome != "accepted" or any(c[outcome] for c in counts.values())]
    rows: list[list[str]] = [[text("Rule"), *(OUTCOMES[outcome] for outcome in shown), ""]]
    rows += [[rule, *(str(counts[rule][each] or "-") for each in shown), title] for rule, title in troubled.items()]
    others = [tally for rule, tally in counts.items() if rule not in troubled]
    undecided = sum(bool(tally["unchecked"]) for tally in others)
    passed = len(others) - undecided
    if troubled:
        yield from _table([voice.say_all(row) for row in rows])
    if undecided:
        yield text("Rules that found no fault, but could not check everything: {count}.", count=undecided)
    if passed and (troubled or undecided):
        yield _count(
            passed,
            text("1 other rule passed everywhere."),
            text("{passed} other rules passed everywhere.", passed=passed),
        )
    elif passed:
        yield _count(
            passed, text("1 rule passed everywhere."), text("{passed} rules passed everywhere.", passed=passed)
        )


def _table(rows: Sequence[Sequence[str]]) -> Iterator[str]:
    widths = [max(map(cells, column)) + 2 for column in zip(*rows)]
    for rule, *counts, title in rows:
        figures = "".join(padded(count, width, right=True) for count, width in zip(counts, widths[1:]))
        yield f"{padded(rule, 24)}{figures}  {title}".rstrip()


def _worst(problem: Problem) -> str:
    worst, others = problem.worst, len(problem.results) - 1
    more = text("and {count:,} more", count=others) if others else ""
    return joined("; ", (joined(": ", (worst.title, worst.place, measure(worst))), more))


def _unchecked(report: Report, voice: Voice) -> list[str]:
    by_remedy: dict[str, list[Result]] = defaultdict(list)
    for result in report.results:
        if result.outcome == "unchecked":
            by_remedy[result.fix].append(result)
    reasons: list[str] = []
    for remedy, results in sorted(by_remedy.items(), key=lambda item: -len(item[1])):
        ids = {result.rule: result.rule_name for result in results}
        names = ids if voice.language == ENGLISH.language else ids.values()  # an id reads well enough in English
        rules = joined("; ", names) if len(ids) <= 2 else text("{count} rules", count=len(ids))
        messages = Counter(result.message for result in results)
        reason = messages.most_common(1)[0][0]
        if len(messages) > 1:
            reason = text("For example: {reason}", reason=reason)
        reasons.append(
            text(
                "{count} × {rules}. {reason} To check: {remedy}",
                count=len(results),
                rules=rules,
                reason=reason,
                remedy=remedy,
            )
        )
    return reasons


def _listed(heading: str, items: Sequence[str], most: int, voice: Voice, rows: int | None = None) -> Iterator[str]:
    if items:
        yield heading
    for item in items[:most]:
        lines = wrapped(voice.say(item), _WIDTH, "  - ")
        yield from [*lines[: rows - 1], lines[rows - 1] + " …"] if rows and len(lines) > rows else lines
    if len(items) > most:
        yield text("  - and {count} more, in the report", count=len(items) - most)


def _verdict(report: Report, outputs: Outputs, voice: Voice) -> Iterator[str]:
    verdict, tally = _VERDICTS[report.verdict], _tally(Counter(result.outcome for result in report.results), OUTCOMES)
    if report.left_out and report.verdict == "pass":
        verdict = text("NO FAILURES IN A PARTIAL RUN")
    yield joined(": ", (verdict, tally)) if tally else _nothing_applies(report, verdict)
    if report.left_out:
        yield partial_run(report)
    if report.details_preset:
        yield from wrapped(voice.say(on_preset(report.details_preset)), _WIDTH)
    if report.lacks_beams:
        yield text("No joint was checked, since the model has no beams. If they are in another file, add it.")
    if unread := len(report.structure.scene.unread):
        yield _count(
            unread,
            text("1 element could not be read; see the notices."),
            text("{unread:,} elements could not be read; see the notices.", unread=unread),
        )
    if report.code != IN_FORCE and report.failures:
        yield from _law_and_proposal(report.failures)
    if outputs.review_round and outputs.review_round.has_previous:
        yield from _since_last_round(outputs.review_round)
    if outputs.review_round and outputs.review_round.notices:
        for notice in outputs.review_round.notices:
            yield from wrapped(voice.say(notice), _WIDTH)
        yield text("Give each building its own --out.")
    if outputs.review_round:
        yield from _grouping_hint(report, outputs.review_round)
    for path in outputs.files:
        yield text("Wrote {path}", path=path)


def _grouping_hint(report: Report, review_round: ReviewRound) -> Iterator[str]:
    topics = sum(entry.state in ("new", "still-open", "reopened") for entry in review_round.entries)
    rules = len({result.rule for result in report.failures})
    if topics > max(_MANY_TOPICS, 2 * rules):
        yield text(
            "{topics:,} topics are open. --group-by problem would make {count}, one for each rule that fails.",
            topics=topics,
            count=rules,
        )


def _nothing_applies(report: Report, verdict: str) -> str:
    if any(member.kind != "steel" for member in report.structure.members):
        return text(
            "{verdict}. None of the rules that were run applies to these members. See `panelzone rule`.",
            verdict=verdict,
        )
    return text(
        "{verdict}. The model has no concrete or composite member that a rule could judge. See `panelzone inspect`.",
        verdict=verdict,
    )


def _law_and_proposal(failures: Sequence[Result]) -> Iterator[str]:
    in_force = Counter(result.in_force for result in failures)
    yield text(
        "Of the failures, {by_law} also fail the code in force and {by_draft} only the draft.",
        by_law=in_force["fail"],
        by_draft=len(failures) - in_force["fail"] - in_force["unchecked"],
    )
    if in_force["unchecked"]:
        yield text("{count} of the failures could not be checked under the code in force.", count=in_force["unchecked"])


def _since_last_round(review_round: ReviewRound) -> Iterator[str]:
    states: Counter[str] = Counter(entry.state for entry in review_round.entries)
    yield text("Topics since the last round: {states}.", states=_tally(states, ROUND_STATES) or text("none"))
    if offered := sum(entry.decision.offered for entry in review_round.entries):
        yield text(
            "Topics that came back marked as accepted, and fail until that is confirmed: {count}.", count=offered
        )
        yield text("Confirm them with `panelzone review`, or add waivers to the settings.")


def _tally(counts: Counter[str], words: Mapping[str, str]) -> str:
    return joined(
        ", ", (text("{count} {state}", count=counts[key], state=word) for key, word in words.items() if counts[key])
    )


def _count(number: int, one: str, several: str) -> str:
    return one if number == 1 else several
