"""What a meeting leaves with: how things stand, what changed, what was accepted, and who does what."""

from __future__ import annotations

import base64
from collections import Counter, defaultdict
from collections.abc import Hashable, Iterable, Mapping, Sequence
from datetime import date
from typing import Any, Callable, NamedTuple

from markupsafe import Markup

from panelzone.model.editions import DISCLAIMER, EDITIONS
from panelzone.model.results import Report, Result
from panelzone.model.text import joined, text
from panelzone.problems import problems, rank
from panelzone.rules.coverage.table import NOT_COVERED
from panelzone_bim.app.acceptances import Lapse, lapsed, orphaned
from panelzone_bim.app.places import Places
from panelzone_bim.app.rounds.records import accepted_places, read_record
from panelzone_bim.app.screens import screen
from panelzone_bim.app.session import Run, Session
from panelzone_bim.atomic import stamp_of
from panelzone_bim.bcf.files.archive import read_archive
from panelzone_bim.language.caveats import accepter, needs_decision, ranked_notices
from panelzone_bim.language.counting import found_in
from panelzone_bim.language.terms import priority_word
from panelzone_bim.outputs.basis import Basis, basis_of
from panelzone_bim.outputs.report.verdict import headline, qualifications
from panelzone_bim.review_round import Comment, Decision, Number, OtherIssue, RoundEntry

TYPED_FIELDS = ("project", "date", "place", "chair", "present", "notes")
_PLACES_LISTED = 40  # where something was decided, each should be on paper
_PLACES_HINTED = 4
_RUNS_LISTED = 12


class Item(NamedTuple):
    """Results of one rule that were decided alike."""

    worst: Result
    size: int
    places: str
    issues: str  # their numbers
    comments: Sequence[Comment]


def basis(run: Run) -> Basis:
    return run.kept("basis", None, lambda: basis_of(run.report))


def lapses(session: Session, run: Run) -> dict[Result, Lapse]:
    return run.kept("lapses", None, lambda: lapsed(run.report, accepted_places(session.project)))


def lapse_in_words(lapse: Lapse) -> str:
    reason = text("{reason} ({who})", reason=lapse.waiver.reason, who=accepter(lapse.waiver))
    return joined(" ", (lapse.why, reason))


def overview(session: Session, run: Run) -> dict[str, Any]:
    report, review_round = run.report, session.standing(run)
    counts = Counter(result.outcome for result in report.results)
    offered = {key for entry in review_round.entries if entry.decision.offered for key in entry.keys}
    items, lost, notices = _Items(run, review_round.by_key()), lapses(session, run), ranked_notices(report)
    return {
        "verdict": report.verdict,
        "headline": headline(report.verdict, counts, partial=False, problems=len(problems(report.results))),
        "qualifications": joined(" ", qualifications(report, counts["unchecked"])),
        "counts": counts,
        "found": found_in(report.structure),
        "states": Counter(entry.state for entry in review_round.entries) if review_round.has_previous else None,
        "offers": items.of(result for result in report.failures if result.key in offered),
        "lapsed": [
            (item, lapse_in_words(lost[item.worst])) for item in items.of(lost, lambda r: lapse_in_words(lost[r]))
        ],
        "to_decide": [notice.message for notice in notices if needs_decision(notice)],
        "notices": [notice.message for notice in notices if not needs_decision(notice)],
    }


def minutes_page(session: Session, run: Run, *, is_copy: bool = False) -> str:
    """A copy stands alone, and cannot be typed in."""
    project, today = session.project, date.today().isoformat()
    typed = {key: value for key, value in project.typed("minutes").items() if value}
    day = project.notes().get("began", today) if is_copy else today
    with session.writing:
        drawings = session.drawings(run)
        return screen(
            session,
            "minutes",
            run,
            str(stamp_of(project.issues)),
            is_copy=is_copy,
            block={"project": project.folder.name, "date": day, **typed},
            today=today,
            files=joined(", ", run.files),
            edition=EDITIONS[run.report.code],
            overview=overview(session, run),
            picture=lambda result: Markup(drawings.svg(result)),
            basis=basis(run),
            derived=joined(" ", run.report.structure.locations.notes),
            not_covered=joined("; ", NOT_COVERED),
            disclaimer=DISCLAIMER,
            **_decisions(session, run),
            **_since_last_round(session, run),
        )


def _decisions(session: Session, run: Run) -> dict[str, Any]:
    report, review_round = run.report, session.standing(run)
    entries = review_round.by_key()
    items, raised = _Items(run, entries), [issue for issue in review_round.others if issue.is_open]

    def decision(result: Result) -> Decision:
        return entries[result.key].decision if result.key in entries else Decision()

    by_person: dict[str, list[Result]] = defaultdict(list)
    warnings: list[Result] = []
    for result in (result for result in report.results if result.outcome in ("fail", "warn")):
        is_action = result.outcome == "fail" or result.key in entries
        (by_person[decision(result).assignee] if is_action else warnings).append(result)
    actions = {}
    people = {*by_person, *(issue.decision.assignee for issue in raised)}
    for person in sorted(people, key=lambda name: (not name, name.casefold(), name)):
        found = items.of(by_person[person], lambda r: (decision(r).due, decision(r).priority, decision(r).marked))
        its_own = [issue for issue in raised if issue.decision.assignee == person]
        actions[person] = [(one, decision(one.worst)) for one in found], its_own
    accepted = (result for result in report.results if result.waiver)
    explained = [lapse.waiver for lapse in lapses(session, run).values()]
    return {
        "actions": actions,
        "snapshots": run.kept("snapshots", raised, lambda: _snapshots(session, raised)),
        "priority_word": priority_word,
        "accepted": items.of(accepted, lambda r: r.waiver and (r.waiver.who, r.waiver.reason, r.waiver.date)),
        "orphaned": {(one.rule, one.reason, accepter(one)): None for one in orphaned(report) if one not in explained},
        "warnings": items.of(warnings),
    }


def _snapshots(session: Session, issues: Sequence[OtherIssue]) -> dict[str, str]:
    """The picture of each topic that a person opened, as base64."""
    topics = read_archive(session.project.issues).topics if issues else {}
    return {
        issue.topic: base64.b64encode(data).decode()
        for issue in issues
        if issue.topic in topics
        for name, data in topics[issue.topic].files.items()
        if name.lower().endswith((".png", ".jpg", ".jpeg"))
    }


def _since_last_round(session: Session, run: Run) -> dict[str, Any]:
    review_round, last = session.standing(run), read_record(session.project, session.project.round - 1)
    items, changes = _Items(run, review_round.by_key()), {}
    for state in ("fixed", "new", "reopened") if review_round.has_previous else ():
        keys = (key for entry in review_round.entries if entry.state == state for key in entry.keys)
        changes[state] = items.of(run.results[key] for key in keys)
    answers = {one.id: joined(": ", (one.what, one.value)) for one in basis(run).given if one.is_answer}
    fresh = {id: words for id, words in answers.items() if last.headline and id not in last.answers}
    return {
        "last": last if last.headline else None,
        "last_files": joined(", ", last.files),
        "changes": changes,
        "fresh": fresh,
        "new_answers": joined("; ", fresh.values()),
        "old_answers": joined("; ", (words for id, words in last.answers.items() if id not in answers)),
        "undecidable": _undecidable(review_round.entries),
    }


def _undecidable(entries: Sequence[RoundEntry]) -> list[tuple[RoundEntry, int, str]]:
    """For each problem and person: the first topic, how many there are, and their numbers."""
    every = Counter(entry.number.whole for entry in entries if entry.number)
    groups: dict[Hashable, list[RoundEntry]] = defaultdict(list)
    for entry in (entry for entry in entries if entry.state == "undecidable"):
        groups[entry.number.whole if entry.number else entry.topic, entry.decision.assignee].append(entry)
    return [
        (group[0], len(group), _numbers({one.number for one in group if one.number}, every))
        for group in groups.values()
    ]


class _Items:
    def __init__(self, run: Run, entries: Mapping[str, RoundEntry]) -> None:
        self._places: Places = run.kept("places", None, lambda: Places(run.report.structure))
        self._entries = entries
        self._order = run.kept("order", None, lambda: _order_of(run.report))
        self._topics = Counter(number.whole for number in {entry.number for entry in entries.values()} if number)

    def of(self, results: Iterable[Result], alike: Callable[[Result], Hashable] = lambda _: None) -> list[Item]:
        """In the order of the report's problems."""
        groups: dict[Hashable, list[Result]] = defaultdict(list)
        for result in sorted(results, key=rank):
            groups[result.rule, result.status, alike(result)].append(result)
        ranked = sorted(groups.values(), key=lambda group: self._order.get(_problem(group[0]), len(self._order)))
        return list(map(self._item, ranked))

    def _item(self, group: Sequence[Result]) -> Item:
        entries = {result: self._entries[result.key] for result in group if result.key in self._entries}
        is_decided = group[0].outcome != "fail" or (group[0] in entries and entries[group[0]].decision.assignee)
        places = self._places.of(group, _PLACES_LISTED if is_decided else _PLACES_HINTED)
        said: dict[Comment, list[Result]] = defaultdict(list)
        for result, entry in entries.items():
            for comment in entry.decision.comments:
                said[comment].append(result)
        comments = [
            Comment(one.author, one.date, joined(": ", (on[0].place, one.words))) if len(on) == 1 < len(group) else one
            for one, on in said.items()
        ]
        numbers = _numbers({entry.number for entry in entries.values() if entry.number}, self._topics)
        return Item(group[0], len(group), places, numbers, sorted(comments, key=lambda one: one.date))


def _problem(result: Result) -> tuple[str, str]:
    return result.rule, result.outcome


def _order_of(report: Report) -> dict[tuple[str, str], int]:
    return {_problem(problem.worst): place for place, problem in enumerate(problems(report.results))}


def _numbers(numbers: set[Number], every: Counter[Number]) -> str:
    """As in "PZ-3" for all of that problem's topics, or "PZ-3.1–4, PZ-3.7" for some."""
    held = Counter(number.whole for number in numbers)
    runs: list[list[Number]] = []
    for number in sorted({one.whole if held[one.whole] == every[one.whole] else one for one in numbers}):
        if runs and number.part > 1 and runs[-1][-1] == (number.problem, number.part - 1):
            runs[-1].append(number)
        else:
            runs.append([number])
    listed = joined(", ", (f"{run[0]}–{run[-1].part}" if run[1:] else str(run[0]) for run in runs[:_RUNS_LISTED]))
    more = sum(map(len, runs[_RUNS_LISTED:]))
    return text("{places}; and {count:,} more", places=listed, count=more) if more else listed
