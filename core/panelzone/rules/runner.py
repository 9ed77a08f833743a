"""Applying rules to a structure. Identical members and joints are judged once."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from typing import Any, NamedTuple

from shapely.errors import ShapelyError

from panelzone.model.editions import IN_FORCE
from panelzone.model.framed import framed_members
from panelzone.model.given.forces import Loading
from panelzone.model.joints import Joint
from panelzone.model.laid_out import TAG
from panelzone.model.members import Segment
from panelzone.model.parts.sections import Direction
from panelzone.model.results import Finding, Result, View
from panelzone.model.structure import AssembledStructure
from panelzone.model.text import amount, joined, sentences, text
from panelzone.model.unknown import CannotCheck, Unknown
from panelzone.reuse import HashedTuple, answer_ahead, hashed, reused, reusing
from panelzone.rules import views
from panelzone.rules.declaration import Context, Rule
from panelzone.rules.doubts import doubts_on, withheld
from panelzone.rules.earthquake import needing_earthquake
from panelzone.rules.unplaced import needing_stations
from panelzone.rules.verdicts import worst

_MOST_BARS_NAMED = 200
_TOGETHER = 60  # subjects in one task for a worker
# One odd member must not cost the results of all the others.
UNFORESEEN: tuple[type[Exception], ...] = (ArithmeticError, AssertionError, LookupError, ValueError, ShapelyError)


SegmentKey = tuple[str, int, str]


def segment_key(segment: Segment) -> SegmentKey:
    """The same in every assembly of the same solids, whatever their bars."""
    return segment.member.id, segment.member.occurrence, segment.level


class Target(NamedTuple):
    """A subject of one of the kinds that rules are declared for."""

    kind: str
    subject: Any
    segment: Segment
    joint: Joint | None
    direction: Direction | None

    @property
    def key(self) -> Hashable:
        return self.kind, segment_key(self.segment), self.joint and self.joint.level, self.direction

    @property
    def segments(self) -> list[Segment]:
        """The member, or those that meet in the joint."""
        joint = self.joint
        segments = [joint.below, joint.above, *(end.beam for _, end in joint.ends)] if joint else [self.segment]
        return [segment for segment in segments if segment]

    @property
    def seen(self) -> list[Segment]:
        """Every segment that a rule can reach from it."""
        joints = (along.joint for end in self.subject.ends for along in end.directions) if self.kind == "framed" else ()
        return [*self.segments, *(one for joint in joints for one in self._replace(joint=joint).segments)]


class _Verdict(NamedTuple):
    finding: Finding
    clause: str
    view: View
    in_force: str


def run_rules(
    structure: AssembledStructure, rules: Sequence[Rule], code: str, loading: Loading | None = None
) -> tuple[Result, ...]:
    found = judge_targets(structure, rules_for(targets_of(structure), rules, code), code, loading or Loading())
    return told_apart([result for results in found for result in results])


def rules_for(targets: Iterable[Target], rules: Sequence[Rule], code: str) -> list[tuple[Target, Sequence[Rule]]]:
    """Each target, with those of the rules that are declared for its kind."""
    by_kind = {
        kind: HashedTuple(rule for rule in rules if kind in rule.subjects and code in rule.clauses)
        for kind in ("segment", "framed", "joint", "joint-direction")
    }
    return [(target, by_kind[target.kind]) for target in targets]


@reusing()
def judge_targets(
    structure: AssembledStructure, asked: Iterable[tuple[Target, Sequence[Rule]]], code: str, loading: Loading
) -> list[list[Result]]:
    """For each target, the results of its rules."""
    with_forces = Context(code, loading), Context(IN_FORCE, loading)
    calls = [(hashed(tuple(rules)), target, code, is_loaded(target, loading)) for target, rules in asked]
    # A column and its joint go to the same worker, since their rules reuse many of the same answers.
    numbers = {segment: number for number, segment in enumerate(structure.segments)}
    answer_ahead(_without_forces, sorted(calls, key=lambda call: numbers.get(call[1].segment, 0)), _TOGETHER)
    found: list[list[Result]] = []
    for rules, target, _, loaded in calls:
        involved = _involved(target)
        found.append([])
        for rule, verdict in zip(rules, _without_forces(rules, target, code, loaded)):
            if loaded and rule.uses_forces:
                verdict = _judge(rule, target, *with_forces)
            if verdict:
                found[-1].append(_result(structure, rule, target, verdict, involved))
    return found


def judge_afresh(structure: AssembledStructure, rule: Rule, target: Target, code: str) -> Result | None:
    """With no forces, and no answer borrowed from a like target."""
    verdict = _judge(rule, target, Context(code), Context(IN_FORCE))
    return _result(structure, rule, target, verdict, _involved(target)) if verdict else None


def targets_of(structure: AssembledStructure) -> Iterator[Target]:
    for framed in framed_members(structure):
        yield Target("segment", framed.segment, framed.segment, None, None)
        yield Target("framed", framed, framed.segment, None, None)
    for joint in structure.joints:
        yield Target("joint", joint, joint.below, joint, None)
    for along in structure.joint_directions:
        yield Target("joint-direction", along, along.joint.below, along.joint, along.direction)


def is_loaded(target: Target, loading: Loading) -> bool:
    """Whether forces or an estimate bear on it, so that it is like no other."""
    if not (loading.demands or loading.estimates):
        return False
    return any(segment in loading.demands or segment in loading.estimates for segment in target.segments)


def might_judge(rule: Rule, target: Target) -> bool:
    """Whether the rule is for such a member or joint, whatever its bars."""
    return any(map(rule.applies, _subjects(rule, target)))


def _subjects(rule: Rule, target: Target) -> Sequence[Any]:
    return target.segment.pieces if target.kind == "segment" and rule.each_piece else (target.subject,)


@reused
def _without_forces(rules: Sequence[Rule], target: Target, code: str, loaded: bool) -> list[_Verdict | None]:
    """A verdict for each rule, but for those that will be judged with the target's forces."""
    contexts = Context(code), Context(IN_FORCE)
    return [None if loaded and rule.uses_forces else _judge(rule, target, *contexts) for rule in rules]


def _judge(rule: Rule, target: Target, context: Context, in_force: Context) -> _Verdict | None:
    finding = _find_seismic(rule, target, context)
    if finding is None:
        return None
    if rule.partly and finding.status == "pass":
        finding = _with_what_is_left(finding, rule, finding.clause or rule.clauses[context.code], target.segment.kind)
    if rule.ignores_edition or context.code == IN_FORCE:
        under_law: Finding | None = finding
    else:
        under_law = _find_seismic(rule, target, in_force) if IN_FORCE in rule.clauses else None
    return _Verdict(
        finding,
        finding.clause or rule.clauses[context.code],
        finding.view or _usual_view(target),
        under_law.status if under_law else "not-required",
    )


def _with_what_is_left(finding: Finding, rule: Rule, clause: str, kind: str) -> Finding:
    """A pass says which parts of its clauses it leaves out, in the code that the member is judged by."""
    is_rc = clause.startswith("RC ") or kind == "rc"
    left = [
        text(
            "{subject} ({clauses})",
            subject=words,
            clauses=" ".join(key.split()[:2]) if is_rc else f"SRC {key.split()[0]}",
        )
        for key, words in rule.partly.items()
        if key.startswith("RC ") == is_rc
    ]
    if not left:
        return finding
    return replace(finding, message=sentences(finding.message, text("Not checked: {parts}.", parts=joined("; ", left))))


def _find_seismic(rule: Rule, target: Target, context: Context) -> Finding | None:
    if not context.loading.demands:
        return _find(rule, target, context)
    judge = partial(needing_earthquake, partial(_find, rule, target), target.segments)
    return judge(context) if target.joint else needing_stations(judge, target.segment, context)


def _find(rule: Rule, target: Target, context: Context) -> Finding | None:
    doubt: Unknown | None = (target.joint or target.segment).doubt
    subjects = [subject for subject in _subjects(rule, target) if rule.applies(subject)]
    if not subjects and not (doubt and _might_apply(rule, target)):
        return None
    if doubt:
        return Finding("unchecked", doubt.reason, fix=doubt.remedy)
    findings = [finding for subject in subjects if (finding := _checked(rule, subject, context))]
    owner = target.joint or target.segment
    doubts = doubts_on(rule, owner)
    findings = findings or [Finding("unchecked", one.reason, fix=one.remedy) for one in doubts if one.is_unseen]
    return withheld(worst(*findings), doubts, owner) if findings else None


def _checked(rule: Rule, subject: Any, context: Context) -> Finding | None:
    try:
        return _placed(rule.check(subject, context), subject)
    except CannotCheck as missing:
        return _placed(Finding("unchecked", missing.reason, fix=missing.remedy), subject)
    except UNFORESEEN as error:
        reason = text("Panelzone could not work this rule out on this geometry ({error}).", error=repr(error))
        return Finding(
            "unchecked", reason, fix=text("Check it by hand, and report the model to Panelzone's maintainers.")
        )


def _placed(finding: Finding | None, subject: Any) -> Finding | None:
    """A finding on one piece of a member shows that piece, and unless it passes, says which it is."""
    if finding is None or not isinstance(subject, Segment) or subject.extent is None:
        return finding
    start, end = amount(subject.span[0], "mm", bare=True, decimals=0), amount(subject.span[1], "mm", decimals=0)
    where = text("This is the piece from {start} to {end} along the member.", start=start, end=end)
    message = finding.message if finding.status == "pass" else sentences(finding.message, where)
    return replace(finding, message=message, view=finding.view or views.segment_section(subject))


def _might_apply(rule: Rule, target: Target) -> bool:
    """A column of doubtful kind may really be an encased one."""
    segment = replace(target.segment, kind="src", concrete_section=target.segment.outer_section)
    if target.kind == "segment":
        return rule.applies(segment)
    if target.kind == "framed":
        return rule.applies(replace(target.subject, segment=segment))
    assert target.joint is not None
    joint = replace(target.joint, below=segment)
    return rule.applies(joint if target.kind == "joint" else replace(target.subject, joint=joint, kind="src"))


def _usual_view(target: Target) -> View:
    if target.joint is None:
        return views.segment_section(target.segment)
    return views.joint_elevation(target.joint, target.direction or target.joint.ends[0][0])


def _involved(target: Target) -> tuple[str, ...]:
    elements = (target.joint or target.segment).elements
    if target.joint and target.direction:
        own = {element for end in target.subject.ends for element in end.beam.elements}
        crossing = {element for _, end in target.joint.ends for element in end.beam.elements} - own
        elements = tuple(element for element in elements if element not in crossing)
    return tuple(dict.fromkeys((target.segment.member.id, *(element.id for element in elements))))


def _result(
    structure: AssembledStructure, rule: Rule, target: Target, verdict: _Verdict, involved: tuple[str, ...]
) -> Result:
    finding, owner = verdict.finding, target.joint or target.segment
    if finding.status == "warn" and "drawing" in (rule.rests_on or ()) and _are_laid_out(structure, owner, finding):
        message = text("These bars were laid out from a schedule, and there is room to fix them clear of one another.")
        finding = Finding("pass", message)
        verdict = verdict._replace(in_force="pass")
    if finding.bars and finding.status != "pass":
        at_fault = owner.bars[list(finding.bars[:_MOST_BARS_NAMED])].tolist()
        involved = tuple(dict.fromkeys((*involved, *(structure.scene.bars.element_of(bar).id for bar in at_fault))))
    if finding.status == "unchecked" and (doubts := doubts_on(rule, owner)):
        doubted = (doubt.elements for doubt in doubts if doubt.reason == finding.message)
        involved = tuple(dict.fromkeys((*involved, *(each for ids in doubted for each in ids))))
    return Result(
        rule=rule.id,
        title=rule.title,
        rule_name=rule.name,
        clause=verdict.clause,
        finding=finding,
        segment=target.segment,
        joint=target.joint,
        level=owner.level,
        direction=target.direction,
        elements=involved,
        view=verdict.view,
        in_force=verdict.in_force,
        locations=structure.locations,
        occurrence=target.segment.member.occurrence,
        neighbours=target.subject.neighbours if target.kind == "framed" else (),
    )


def _are_laid_out(structure: AssembledStructure, owner: Segment | Joint, finding: Finding) -> bool:
    bars = structure.scene.bars
    return any(bars.element_of(bar).tag.startswith(TAG) for bar in owner.bars[list(finding.bars)].tolist())


def told_apart(results: list[Result]) -> tuple[Result, ...]:
    """Every key is unique, even if two results should come to share a member, level and direction."""
    seen: dict[str, int] = {}
    for number, result in enumerate(results):
        key = result.key
        if before := seen.get(key, 0):
            results[number] = replace(result, occurrence=result.occurrence + 1000 * before)
        seen[key] = before + 1
    return tuple(results)
