"""Verdicts on bars that were laid out from a schedule. One stands only if every layout that is still open gives it."""

from __future__ import annotations

from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple

from panelzone.model.editions import IN_FORCE
from panelzone.model.members import Segment
from panelzone.model.results import SEVERITY, Finding, Result
from panelzone.model.text import joined, sentences, text
from panelzone.reuse import reused
from panelzone.rules.declaration import Rule
from panelzone.rules.runner import Target
from panelzone.rules.verdicts import RATIO_CAP
from panelzone.settings.details import BOUNDING_LAYOUTS, DETAILS, PRESETS, UNBOUNDED

# Between its bounds a length can do a little better than at either, as cover does for confinement.
_NEAR_MISS = 1.05
PRESET_OFFER = text('To assume usual practice, write `preset = "usual"` under [details] in the settings.').asks(
    "preset"
)

_OPPOSITE = 2  # the first layouts, in which every factor is at each of its bounds


class Outcome(NamedTuple):
    """What a rule gave in one layout. Where it did not apply, nothing was wrong."""

    status: str = "pass"
    ratio: float | None = None
    in_force: str = "not-required"


_UNCHECKED = Outcome("unchecked", None, "unchecked")


def _outcome(result: Result | None) -> Outcome:
    return Outcome(result.status, result.ratio, result.in_force) if result else Outcome()


def segments_of(result: Result) -> list[Segment]:
    joint = result.joint
    if joint is None:
        return [result.segment, *result.neighbours]
    ends = joint.ends_along(result.direction) if result.direction else [end for _, end in joint.ends]
    return [joint.below, *([joint.above] if joint.above else []), *(end.beam for end in ends), *result.neighbours]


def rests_on(rule: Rule, topics: Collection[str]) -> bool:
    return bool(topics) and (rule.rests_on is None or any(topic in topics for topic in rule.rests_on))


class Bounded:
    """One rule on one target: what it gave in the layouts so far, and which others could still change that."""

    def __init__(self, rule: Rule, target: Target, usual: Result | None, *, applies: bool, lacks_forces: bool) -> None:
        self.rule, self.result = rule, usual
        self._target, self._applies = target, applies
        self._outcomes = [_outcome(usual)]
        self._tried: tuple[int, ...] = ()
        # What is unchecked anyway is tried only to learn whether setting a detail might decide it.
        self._is_probed = self._outcomes[0].status == "unchecked" and not lacks_forces

    def wants(self, layout: int, assumed: frozenset[str]) -> bool:
        """Whether to try the layout of this number, while these details are open in the target and round it."""
        if not _is_new(self.rule, assumed, self._tried, layout):
            return False
        statuses = {outcome.status for outcome in self._outcomes}
        if statuses == {"unchecked"} and self._is_probed and layout < _OPPOSITE:
            return True
        if not (self._applies or self.result):
            return layout < _OPPOSITE
        has_law = IN_FORCE in self.rule.clauses and not self.rule.ignores_edition
        return (len(statuses) == 1 and statuses != {"unchecked"}) or (has_law and self._in_force() != "unchecked")

    def add(self, layout: int, results: Mapping[str, Result] | None) -> None:
        """`results` are the target's in that layout, by rule, or None if it was not found there."""
        result = None if results is None else results.get(self.rule.id)
        self._tried += (layout,)
        self._outcomes.append(_UNCHECKED if results is None else _outcome(result))
        # A rule may have nothing to say of the usual layout, and still object to another.
        if self.result is None and result and result.status != "pass":
            target = self._target
            neighbours = target.subject.neighbours if target.kind == "framed" else ()
            self.result = replace(result, segment=target.segment, joint=target.joint, neighbours=neighbours)

    def verdict(self, own: frozenset[str], around: frozenset[str]) -> Result | None:
        """The usual layout's result if all agree with it. `own` are the open details of the members that it is on."""
        result, rule, outcomes = self.result, self.rule, tuple(self._outcomes)
        if result is None:
            return None
        unbounded = [key for name in rule.rests_on or () for key in UNBOUNDED.get(name, ()) if key in own]
        if unbounded and {outcome.status for outcome in outcomes} == {"pass"}:
            return _withheld(result, *_named(unbounded))
        if len(set(outcomes)) == 1:
            return result
        finding = _over_layouts(result.finding, outcomes, _deciding(rule, own) or _deciding(rule, around))
        return replace(result, finding=finding, in_force=finding.status if rule.ignores_edition else self._in_force())

    def _in_force(self) -> str:
        laws = {outcome.in_force for outcome in self._outcomes}
        laws = laws if len(laws) == 1 else {"pass" if law == "not-required" else law for law in laws}
        return laws.pop() if len(laws) == 1 else "unchecked"


@lru_cache(maxsize=20_000)
def _is_new(rule: Rule, assumed: frozenset[str], tried: tuple[int, ...], layout: int) -> bool:
    """Whether a layout sets the details that the rule rests on as neither the usual one nor any tried one did."""
    details = [DETAILS[key] for key in _deciding(rule, assumed)]

    def values(number: int) -> list[object]:
        return [detail.bounds[BOUNDING_LAYOUTS[number][detail.factor]] for detail in details]

    def corner(number: int) -> list[int]:
        return [BOUNDING_LAYOUTS[number][detail.factor] for detail in details]

    return values(layout) != [detail.usual for detail in details] and corner(layout) not in map(corner, tried)


@lru_cache(maxsize=2000)
def _deciding(rule: Rule, assumed: frozenset[str]) -> tuple[str, ...]:
    """The assumed details that the rule rests on, in the order of its topics."""
    keys = [key for key in DETAILS if key in assumed and rests_on(rule, [DETAILS[key].topic])]
    return tuple(sorted(keys, key=lambda key: rule.rests_on.index(DETAILS[key].topic) if rule.rests_on else 0))


@reused
def _over_layouts(finding: Finding, outcomes: Sequence[Outcome], keys: Sequence[str]) -> Finding:
    usual, statuses = outcomes[0], {outcome.status for outcome in outcomes}
    ratios = [outcome.ratio for outcome in outcomes if outcome.ratio is not None]
    varies = bool(ratios) and max(ratios) - min(ratios) > 0.005
    if len(statuses) == 1 and (usual.status == "unchecked" or not varies):
        return finding
    if len(statuses) == 1 and (usual.status == "pass" or min(ratios) >= _NEAR_MISS):
        return replace(finding, message=sentences(finding.message, _spread(min(ratios), max(ratios))))
    reason, remedy = _named(keys)
    if usual.status == "unchecked":
        return replace(finding, fix=sentences(finding.fix, remedy))
    if SEVERITY[usual.status] > SEVERITY["unchecked"]:
        reason = sentences(reason, text("With usual details it is not met:"), finding.message)
    return Finding("unchecked", reason, fix=remedy, clause=finding.clause, view=finding.view)


def _spread(least: float, most: float) -> str:
    if most >= RATIO_CAP:
        return text(
            "These figures assume usual details. Over all that are not set, the ratio is {least} or more.",
            least=f"{least:.2f}",
        )
    return text(
        "These figures assume usual details. Over all that are not set, the ratio runs from {least} to {most}.",
        least=f"{least:.2f}",
        most=f"{most:.2f}",
    )


def _named(keys: Sequence[str]) -> tuple[str, str]:
    """The reason and the remedy."""
    own = joined(", ", (f"`{key}`" for key in keys if key != "left_end"))
    remedy = sentences(
        text("Give the office's typical details under [details] in the settings: {names}.", names=own).asks(*keys)
        if own
        else "",
        PRESET_OFFER if PRESETS["usual"].keys() & keys else "",
        text("Set `left_end` under [schedule] in the settings.").asks("left_end") if "left_end" in keys else "",
    )
    names = joined(", ", (f"`{key}`" for key in keys))
    return text("The verdict depends on what the schedule does not say: {names}.", names=names), remedy


def as_exported(result: Result, rule: Rule, topics: Collection[str]) -> Result:
    """For bars that were laid out in another run, and so in only one of their layouts."""
    if result.status == "unchecked" or not rests_on(rule, topics):
        return result
    return _withheld(
        result,
        text(
            "These bars were laid out from a schedule, with typical details assumed ({topics}).",
            topics=joined(", ", (topic for topic in sorted(topics) if rests_on(rule, [topic]))),
        ),
        text("Check the model with --rebar in place of this file, or set [details] and write the cages again.").asks(
            "rebar"
        ),
    )


def without_invented_clash(result: Result, rule: Rule) -> Result:
    if result.status in ("pass", "unchecked") or "clashes" not in (rule.rests_on or ()):
        return result
    return _withheld(
        result,
        sentences(text("These bars were laid out from a schedule, and fixers may shift them."), result.message),
        text("Model the bars here as they will be fixed."),
    )


def _withheld(result: Result, reason: str, remedy: str) -> Result:
    finding = Finding("unchecked", reason, fix=remedy, clause=result.finding.clause, view=result.finding.view)
    return replace(
        result, finding=finding, in_force=result.in_force if result.in_force == "not-required" else "unchecked"
    )
