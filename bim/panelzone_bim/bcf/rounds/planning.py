"""Deciding how each topic stands in this round. Nothing is changed here."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal

from panelzone.model.editions import EDITIONS, IN_FORCE
from panelzone.model.results import Report, Result
from panelzone.model.site.grids import natural
from panelzone.model.text import sentences, text
from panelzone.problems import is_draft_only, leading_rules, priority, problems
from panelzone_bim.bcf.files import guids, vocabulary
from panelzone_bim.bcf.files.archive import Archive
from panelzone_bim.bcf.files.decision import decision_on, last_state
from panelzone_bim.bcf.files.topic import Topic
from panelzone_bim.bcf.files.xml import squeezed
from panelzone_bim.bcf.rounds import wording
from panelzone_bim.bcf.rounds.grouping import topic_of
from panelzone_bim.bcf.rounds.matching import Match, index_by_rule
from panelzone_bim.bcf.rounds.numbers import Claim, give_numbers, own_claims
from panelzone_bim.bcf.rounds.renamed import find_origins
from panelzone_bim.language import VOICES
from panelzone_bim.review_round import Decision, Number, ReviewRound, RoundEntry

State = Literal["open", "fixed", "accepted", "undecidable", "moved"]
WARNING = "warning"  # the label of a topic that a person opened on a warning, which otherwise has none


@dataclass
class Plan:
    """One of Panelzone's topics, old or new."""

    guid: str
    grouping: str
    topic: Topic | None = None
    matches: list[Match] = field(default_factory=list)
    handed_over: list[Result] = field(default_factory=list)  # to topics of another grouping
    inherited: bool = False  # it took over findings from a topic of another grouping
    state: State = "open"
    note: str = ""
    out_of_scope: bool = False  # this run was not asked about it
    follows_warning: bool = False  # a warning keeps it open, as a failure would
    number: Number | None = None
    priority: str = ""  # the one that its failures would give it
    rule: str = ""  # empty if the run does not know it

    @property
    def results(self) -> list[Result]:
        return list(dict.fromkeys(match.result for match in self.matches if match.result))

    @property
    def failures(self) -> list[Result]:
        """Worst first."""
        outcomes = ("fail", "warn") if self.follows_warning else ("fail",)
        failing = [result for result in self.results if result.outcome in outcomes]
        return sorted(failing, key=_worst_first) if len(failing) > 1 else failing

    @property
    def rule_tag(self) -> bytes:
        tag = self.topic.tag if self.topic else guids.topic_tag(self.guid)
        return tag.rule if tag else b""

    @cached_property
    def title(self) -> str:
        """Of an open topic, once the round is planned."""
        return wording.title(self.failures[0], self.grouping)


def _worst_first(result: Result) -> tuple[bool, float, str]:
    return is_draft_only(result), -round(result.ratio or 0.0, 4), result.key


def plan_round(report: Report, archive: Archive, group_by: str | None, warnings: Sequence[Result] = ()) -> list[Plan]:
    """`warnings` get a topic each, if they have none."""
    members = Counter(member.id for member in report.structure.members)
    indexes = index_by_rule(report, members)
    plans = {}
    find_origins(report, archive)
    for guid, topic in archive.topics.items():
        if tag := topic.tag:
            plans[topic.origin] = plan = Plan(guid, tag.grouping, topic, follows_warning=_follows_warning(topic))
            if last_state(topic) != "moved":
                plan.matches = indexes[tag.rule].of_topic(topic, tag.grouping)
            if group_by not in (None, tag.grouping) and not topic.is_worked_on():
                plan.handed_over = plan.failures
                leaving = set(plan.handed_over)
                plan.matches = [match for match in plan.matches if match.result not in leaving]
    in_use = (plan.grouping for plan in plans.values() if plan.matches)
    _place_failures(report, plans, group_by or max(in_use, key=guids.GROUPINGS.index, default="finding"))
    placed = {result for plan in plans.values() for result in plan.results} if warnings else set()
    for result in (result for result in warnings if result not in placed):
        guid = topic_of(result, "finding")
        plan = plans.setdefault(guid, Plan(guid, "finding"))
        plan.matches, plan.follows_warning = [Match(result.subject, result)], True
    rules = {guids.rule_tag(rule): rule for rule in report.rules}
    for plan in plans.values():
        plan.rule = rules.get(plan.rule_tag, "")
        _decide(plan, report.code, members)
    _rank(report, archive, list(plans.values()))
    return list(plans.values())


def _rank(report: Report, archive: Archive, plans: list[Plan]) -> None:
    """Give each its priority and its number. The worst are numbered first, and equals from the bottom up."""
    ranked = problems(report.results)
    leading = leading_rules(ranked)
    order = {(problem.worst.rule, problem.worst.outcome): place for place, problem in enumerate(ranked)}
    worst = {plan.guid: failures[0] for plan in plans if (failures := plan.failures)}

    def turn(plan: Plan) -> tuple[object, ...]:
        if (result := worst.get(plan.guid)) is None:
            return len(order), plan.guid
        where = round(result.frame.rows[0][2]), natural(result.location.grid), result.key
        return order[result.rule, result.outcome], *_worst_first(result)[:2], *where

    queue = sorted(plans, key=turn)
    claims = [Claim(plan.guid, plan.rule_tag, plan.grouping == "problem", plan.topic) for plan in queue]
    numbers = give_numbers([*claims, *own_claims(archive)])
    for plan in plans:
        plan.number = numbers[plan.guid]
        plan.priority = priority(worst[plan.guid], leading) if plan.guid in worst else ""


def _follows_warning(topic: Topic) -> bool:
    """Unlike a failure, a warning may be closed by a person."""
    by_person = vocabulary.is_settled(topic.status) and last_state(topic) == "open"
    return not by_person and any(label.text == WARNING for label in topic.items("labels"))


def summarise(plans: list[Plan], settled: dict[str, bool] | None) -> ReviewRound:
    """`settled` tells of each topic of the previous round whether it was closed."""
    entries = []
    for plan in plans:
        if plan.state == "moved":
            continue
        keys = tuple(result.key for result in plan.results)
        decision = (
            decision_on(plan.topic, still_fails=plan.state == "open")
            if plan.topic
            else Decision(priority=plan.priority)
        )
        more = decision, plan.number, plan.rule
        if plan.state != "open":
            entries.append(RoundEntry(plan.state, plan.guid, _last_title(plan), plan.note, keys, *more))
            continue
        closed = False if plan.inherited else (settled or {}).get(plan.guid)
        state: Literal["new", "reopened", "still-open"] = (
            "new" if closed is None else "reopened" if closed else "still-open"
        )
        failing = tuple(result.key for result in plan.failures)
        entries.append(RoundEntry(state, plan.guid, plan.title, plan.note, failing, *more))
    return ReviewRound(tuple(sorted(entries, key=lambda entry: (entry.title, entry.topic))), settled is not None)


def tellings(words: str) -> list[str]:
    """How an earlier round may have put these words, in whichever language and units."""
    return [squeezed(voice.say(words)) for voice in VOICES]


def _last_title(plan: Plan) -> str:
    """The topic's own, in a form that can be said in any voice if it is still Panelzone's."""
    stored = plan.topic.title if plan.topic else ""
    ours = wording.title(plan.results[0], plan.grouping) if plan.results else ""
    return ours if squeezed(stored) in tellings(ours) else stored


def _place_failures(report: Report, plans: dict[str, Plan], grouping: str) -> None:
    """Give a topic to each failure that has none."""
    placed = {result for plan in plans.values() for result in plan.results}
    handed_over = {result for plan in plans.values() for result in plan.handed_over}
    for result in report.failures:
        if result not in placed:
            guid = topic_of(result, grouping)
            plan = plans.setdefault(guid, Plan(guid, grouping))
            plan.matches.append(Match(result.subject, result))
            plan.inherited |= result in handed_over


def _decide(plan: Plan, code: str, members: Counter[str]) -> None:
    if not plan.matches:
        plan.state = "moved"
        return
    if plan.failures:
        plan.state, plan.note = "open", wording.still_failing(plan.failures)
        return
    waived = [result for result in plan.results if result.waiver]
    beyond = _beyond_this_run(plan, code) if len(waived) < len(plan.matches) else ""
    doubts = [doubt for doubt in dict.fromkeys(_doubt(match, members) for match in plan.matches) if doubt]
    if beyond or doubts:
        plan.state, plan.note, plan.out_of_scope = "undecidable", beyond or wording.listing(doubts), bool(beyond)
    elif waived:
        plan.state, plan.note = "accepted", wording.accepted(waived)
    else:
        plan.state, plan.note = "fixed", wording.values(plan.results)


def _beyond_this_run(plan: Plan, code: str) -> str:
    raised_under = _edition(plan.topic) if plan.topic else code
    if raised_under is None:
        passes_both = code != IN_FORCE and all(result.in_force in ("pass", "not-required") for result in plan.results)
        if not passes_both:
            return text("The topic no longer says which edition it was raised under.")
    elif raised_under != code:
        return text(
            "It was raised under {raised_under}, and this run checked {code}.", raised_under=raised_under, code=code
        )
    return "" if plan.rule else text("Its rule was not run.")


def _edition(topic: Topic) -> str | None:
    """The one that it last failed under."""
    views = topic.our_views()
    if views:
        return views[-1][0].code
    # The first release worded the draft's standing otherwise in Chinese.
    description = squeezed(topic.get("Description")).replace("尚無法規效力", "尚不具法規效力")
    return next((code for code, name in EDITIONS.items() if any(told in description for told in tellings(name))), None)


def _doubt(match: Match, members: Counter[str]) -> str:
    """Why a finding that does not fail cannot be called fixed either."""
    result, before = match.result, match.before
    if result is None:
        name = wording.stored_place(before.place) if before else sentences(text("The member"), match.subject)
        if match.subject in members:
            return text(
                "{name} has no result of this rule any more: its kind, its storeys or its settings have changed.",
                name=name,
            )
        return text("{name} was not found in the model, by its GlobalId or by its place and shape.", name=name)
    if result.status == "unchecked":
        return text("{place} could not be checked. {message}", place=result.place, message=result.message)
    if result.outcome == "warn":
        return text("{place} now gives a warning. {message}", place=result.place, message=result.message)
    if result.status == "pass" and result.finding.estimated and not (before and before.estimated):
        return text("{place} passes only on the gravity estimate. Supply the forces again.", place=result.place)
    return ""
