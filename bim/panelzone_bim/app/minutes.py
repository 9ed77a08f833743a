"""What a meeting leaves with: how things stand, what was accepted, and who does what."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Hashable, Iterable, Sequence
from datetime import date
from typing import Any, Callable, NamedTuple

from panelzone.model.results import Result
from panelzone.model.text import joined, text
from panelzone.problems import problems, rank
from panelzone_bim.app.acceptances import lapsed
from panelzone_bim.app.session import Run, Session
from panelzone_bim.language.counting import found_in
from panelzone_bim.language.terms import priority_word
from panelzone_bim.outputs.report.verdict import headline, qualifications
from panelzone_bim.review_round import Comment, Decision

TYPED_FIELDS = ("project", "date", "place", "chair", "present", "notes")
_PLACES_LISTED = 40  # where something was decided, each should be on paper
_PLACES_HINTED = 4


class Item(NamedTuple):
    """Results of one rule that were decided alike."""

    worst: Result
    size: int
    places: str
    comments: Sequence[Comment]


def overview(session: Session, run: Run) -> dict[str, Any]:
    report, review_round = run.report, session.standing(run)
    counts = Counter(result.outcome for result in report.results)
    offered = {key for entry in review_round.entries if entry.decision.offered for key in entry.keys}
    entries = review_round.by_key()
    return {
        "verdict": report.verdict,
        "headline": headline(report.verdict, counts, partial=False, problems=len(problems(report.results))),
        "qualifications": joined(" ", qualifications(report, counts["unchecked"])),
        "counts": counts,
        "found": found_in(report.structure),
        "states": Counter(entry.state for entry in review_round.entries) if review_round.has_previous else None,
        "offers": _items((result for result in report.failures if result.key in offered), lambda _: None, entries),
        "notices": [notice.message for notice in report.notices],
    }


def minutes_of(session: Session, run: Run) -> dict[str, Any]:
    report, review_round = run.report, session.standing(run)
    entries = review_round.by_key()
    typed = {key: value for key, value in session.project.notes().get("minutes", {}).items() if value}

    def decision(result: Result) -> Decision:
        return entries[result.key].decision if result.key in entries else Decision()

    by_person: dict[str, list[Result]] = defaultdict(list)
    warnings: list[Result] = []
    for result in (result for result in report.results if result.outcome in ("fail", "warn")):
        is_action = result.outcome == "fail" or result.key in entries
        (by_person[decision(result).assignee] if is_action else warnings).append(result)
    actions = {}
    for person, results in sorted(by_person.items(), key=lambda pair: (not pair[0], pair[0].casefold())):
        items = _items(results, lambda result: (decision(result).due, decision(result).priority), entries)
        actions[person] = [(one, decision(one.worst).due, priority_word(decision(one.worst).priority)) for one in items]
    accepted = (result for result in report.results if result.waiver)
    worse = lapsed(report)
    changes = {}
    for state in ("fixed", "new", "reopened") if review_round.has_previous else ():
        keys = (key for entry in review_round.entries if entry.state == state for key in entry.keys)
        changes[state] = _items((run.results[key] for key in keys), lambda _: None, {})
    return {
        "block": {"project": session.project.folder.name, "date": date.today().isoformat(), **typed},
        "today": date.today().isoformat(),
        "files": joined(", ", session.project.in_use()),
        "derived": joined(" ", report.structure.locations.notes),
        "actions": actions,
        "accepted": _items(accepted, lambda r: r.waiver and (r.waiver.who, r.waiver.reason, r.waiver.date), entries),
        "lapsed": [(item, worse[item.worst]) for item in _items(worse, lambda r: (worse[r].who, worse[r].date), {})],
        "changes": changes,
        "undecidable": [entry for entry in review_round.entries if entry.state == "undecidable"],
        "warnings": _items(warnings, lambda _: None, {}),
    }


def _items(results: Iterable[Result], alike: Callable[[Result], Hashable], entries: dict[str, Any]) -> list[Item]:
    """Worst first."""
    groups: dict[Hashable, list[Result]] = defaultdict(list)
    for result in sorted(results, key=rank):
        groups[result.rule, result.status, alike(result)].append(result)
    return [_item(group, entries) for group in groups.values()]


def _item(group: Sequence[Result], entries: dict[str, Any]) -> Item:
    first = entries.get(group[0].key)
    is_decided = group[0].outcome != "fail" or bool(first and first.decision.assignee)
    places = _places(group, _PLACES_LISTED if is_decided else _PLACES_HINTED)
    said: dict[Comment, list[Result]] = defaultdict(list)
    for result in group:
        for comment in entries[result.key].decision.comments if result.key in entries else ():
            said[comment].append(result)
    comments = [
        Comment(one.author, one.date, joined(": ", (on[0].place, one.words))) if len(on) == 1 < len(group) else one
        for one, on in said.items()
    ]
    return Item(group[0], len(group), places, sorted(comments, key=lambda one: one.date))


def _places(group: Sequence[Result], most: int) -> str:
    """The worst ones, by storey, as in "2F: C3 at B/3, C4 at B/4"."""
    if len(group) == 1:
        return group[0].place
    locations = list(dict.fromkeys(result.location for result in group))
    by_storey = defaultdict(list)
    for location in locations[:most]:
        by_storey[location.storey].append(location._replace(storey="").name)
    order = {storey.name: number for number, storey in enumerate(group[0].locations.storeys)}
    storeys = sorted(by_storey, key=lambda name: order.get(name, 0))
    listed = joined("; ", (joined(": ", (name, joined(", ", sorted(by_storey[name])))) for name in storeys))
    more = len(locations) - most
    return text("{places}; and {count:,} more", places=listed, count=more) if more > 0 else listed
