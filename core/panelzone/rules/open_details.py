"""Verdicts on bars that were laid out from a schedule. One stands only if every layout that is still open gives it."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from itertools import combinations
from typing import NamedTuple

from panelzone.frozen import replace
from panelzone.model.members import Segment
from panelzone.model.results import SEVERITY, Finding, Result
from panelzone.model.text import joined, sentences, text
from panelzone.reuse import reused
from panelzone.rules.declaration import Rule
from panelzone.settings.details import DETAILS, PRESETS

# Between its bounds a length can do a little better than at either, as cover does for confinement.
_NEAR_MISS = 1.05
PRESET_OFFER = text('To assume usual practice, write `preset = "usual"` under [details] in the settings.')

Layout = tuple[tuple[str, int], ...]  # each factor, and which of its bounds it is at


class Outcome(NamedTuple):
    """What a rule gave in one layout. Where it did not apply, nothing was wrong."""

    status: str = "pass"
    ratio: float | None = None
    in_force: str = "not-required"


def outcome_of(result: Result) -> Outcome:
    return Outcome(result.status, result.ratio, result.in_force)


def segments_of(result: Result) -> list[Segment]:
    joint = result.joint
    if joint is None:
        return [result.segment, *result.neighbours]
    ends = joint.ends_along(result.direction) if result.direction else [end for _, end in joint.ends]
    return [joint.below, *([joint.above] if joint.above else []), *(end.beam for end in ends)]


def rests_on(rule: Rule, topics: Collection[str]) -> bool:
    return bool(topics) and (rule.rests_on is None or any(topic in topics for topic in rule.rests_on))


def over_layouts(
    result: Result, usual: Outcome, bounds: Sequence[tuple[Layout, Outcome]], rule: Rule, assumed: frozenset[str]
) -> Result:
    """The result of the usual layout, if those at the bounds of the `assumed` details agree with it."""
    outcomes = [usual, *(outcome for _, outcome in bounds)]
    anywhere = [key for key in DETAILS if key in assumed and DETAILS[key].topic == "splices"]
    if anywhere and "anywhere" in (rule.rests_on or ()) and usual.status == "pass":
        names, remedy = _named(anywhere)
        reason = text("The verdict depends on what the schedule does not say: {names}.", names=names)
        return _withheld(result, reason, remedy)
    if outcomes.count(usual) == len(outcomes):
        return result
    laws = {outcome.in_force for outcome in outcomes}
    laws = laws if len(laws) == 1 else {"pass" if law == "not-required" else law for law in laws}
    finding = _over_layouts(result.finding, usual, tuple(bounds), rule, assumed)
    in_force = laws.pop() if len(laws) == 1 else "unchecked"
    return replace(result, finding=finding, in_force=finding.status if rule.same_in_both else in_force)


@reused
def _over_layouts(
    finding: Finding, usual: Outcome, bounds: Sequence[tuple[Layout, Outcome]], rule: Rule, assumed: frozenset[str]
) -> Finding:
    outcomes = [usual, *(outcome for _, outcome in bounds)]
    statuses = {outcome.status for outcome in outcomes}
    ratios = [outcome.ratio for outcome in outcomes if outcome.ratio is not None]
    varies = bool(ratios) and max(ratios) - min(ratios) > 0.005
    if len(statuses) == 1 and (usual.status == "unchecked" or not varies):
        return finding
    if len(statuses) == 1 and (usual.status == "pass" or min(ratios) >= _NEAR_MISS):
        note = text(
            "These figures assume usual details. Over all that are not set, the ratio runs from {least} to {most}.",
            least=f"{min(ratios):.2f}",
            most=f"{max(ratios):.2f}",
        )
        return replace(finding, message=sentences(finding.message, note))
    names, remedy = _named(_deciding(rule, assumed, bounds))
    if usual.status == "unchecked":
        return replace(finding, fix=sentences(finding.fix, remedy))
    reason = text("The verdict depends on what the schedule does not say: {names}.", names=names)
    if SEVERITY[usual.status] > SEVERITY["unchecked"]:
        reason = sentences(reason, text("With usual details it is not met:"), finding.message)  # type: ignore[assignment]
    return Finding("unchecked", reason, fix=remedy, clause=finding.clause, view=finding.view)


def _deciding(rule: Rule, assumed: Collection[str], bounds: Sequence[tuple[Layout, Outcome]]) -> list[str]:
    """Of the assumed details that the rule rests on, those of the fewest factors that account for its verdicts."""
    keys = [key for key in DETAILS if key in assumed and rests_on(rule, [DETAILS[key].topic])]
    keys.sort(key=lambda key: rule.rests_on.index(DETAILS[key].topic) if rule.rests_on else 0)
    keys = keys or [key for key in DETAILS if key in assumed]
    factors = list(dict.fromkeys(DETAILS[key].factor for key in keys))
    if len({outcome.status for _, outcome in bounds}) > 1:
        for chosen in (some for count in (1, 2) for some in combinations(factors, count)):
            cases = {(tuple(pair for pair in layout if pair[0] in chosen), one.status) for layout, one in bounds}
            if len(cases) == len(dict(cases)):
                return [key for key in keys if DETAILS[key].factor in chosen]
    return keys


def _named(keys: Sequence[str]) -> tuple[str, str]:
    own = joined(", ", (f"`{key}`" for key in keys if key != "left_end"))
    remedy = sentences(
        text("Give the office's typical details under [details] in the settings: {names}.", names=own) if own else "",
        PRESET_OFFER if PRESETS["usual"].keys() & keys else "",
        text("Set `left_end` under [schedule] in the settings.") if "left_end" in keys else "",
    )
    return joined(", ", (f"`{key}`" for key in keys)), remedy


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
        text("Check the model with --rebar in place of this file, or set [details] and write the cages again."),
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
