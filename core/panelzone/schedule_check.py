"""Judging a structure whose bars come from a schedule: every rule, on every layout that bounds the open details."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, Any

from panelzone.assembly import Assembly
from panelzone.grades import with_default
from panelzone.model.given.forces import Loading
from panelzone.model.given.schedule import BeamRow, ColumnRow, ScheduleMatch
from panelzone.model.given.settings import MemberSetting, Selector, Settings
from panelzone.model.laid_out import any_laid_out, basis_of
from panelzone.model.members import CAGED, Segment
from panelzone.model.parts.cage import Cage
from panelzone.model.results import Result
from panelzone.model.scene import Notice
from panelzone.model.structure import AssembledStructure
from panelzone.model.text import joined, sentences, text
from panelzone.model.unknown import Unknown
from panelzone.rechecking import assembled_for, in_batches, judged_in, loading_on, targets_with, touching, within_reach
from panelzone.reuse import Memo, for_a_while
from panelzone.rules import open_details
from panelzone.rules.bars.schedule import Scheduled, matches_schedule
from panelzone.rules.causes import with_cause
from panelzone.rules.declaration import Rule
from panelzone.rules.open_details import Bounded, segments_of
from panelzone.rules.runner import (
    SegmentKey,
    Target,
    is_loaded,
    judge_targets,
    might_judge,
    rules_for,
    run_rules,
    segment_key,
    targets_of,
    told_apart,
)
from panelzone.settings.details import BOUNDING_LAYOUTS, DETAILS, PRESETS

if TYPE_CHECKING:
    from panelzone.detailing.scheduled.layouts import Layout


class FromSchedule:
    """`structure` has the cages in it, with usual values for the details that are not set.

    With `only`, just what the bars of those segments can change is read and judged, as in trying other rows for them.
    An earlier `assembly` of the same solids serves again if its settings are the same.
    """

    def __init__(
        self,
        bare: AssembledStructure,
        match: ScheduleMatch,
        settings: Settings,
        only: Collection[Segment] | None = None,
        assembly: Assembly | None = None,
    ) -> None:
        from panelzone.detailing.scheduled.cages import Cages  # slow to import, and most checks have no schedule

        self._bare, self.match, self.cages = bare, match, Cages(bare, match, settings)
        wanted = [] if only is None else targets_with(bare, only)
        scene, assumed = self.cages.lay_out(None, None if only is None else within_reach(bare, wanted))
        self._assumed = {segment_key(segment): frozenset(keys) for segment, keys in assumed.items()}
        self._settings = _as_scheduled(settings, match, bare)
        if assembly is None or assembly.settings != self._settings:
            assembly = Assembly(bare.scene, self._settings)
        self.assembly = assembly
        if only is None:
            changed = scene.bars is not bare.scene.bars or self._settings is not settings
            self.structure = self.assembly.structure(scene.bars) if changed else bare
            self._targets = list(targets_of(self.structure))
        else:
            self.structure, keys = assembled_for(wanted, scene.bars, self.assembly), {target.key for target in wanted}
            self._targets = [target for target in targets_of(self.structure) if target.key in keys]

    @property
    def notices(self) -> list[Notice]:
        reasons: dict[Unknown, list[str]] = defaultdict(list)
        for segment, why in self.cages.left_out.items():
            if not isinstance(self.match.rows[segment], Unknown):
                reasons[why].append(segment.member.id)
        notices = [
            Notice(
                sentences(
                    text("Members given no cage: {count}.", count=len(ids)).asks("schedule"), why.reason, why.remedy
                ),
                tuple(ids),
            )
            for why, ids in reasons.items()
        ]
        ids = tuple(dict.fromkeys(place[0] for place in self._assumed))
        if ids:
            notices.append(Notice(text("Members with bars laid out from the schedule: {count}.", count=len(ids)), ids))
        assumed = frozenset().union(*self._assumed.values())
        if keys := [f"`{key}`" for key, detail in DETAILS.items() if key in assumed and detail.read]:
            said = text(
                "Typical details that are not set under [details], and are drawn with usual values: {names}.",
                names=joined(", ", keys),
            ).asks("details")
            notices.append(Notice(said))
        offer = [Notice(open_details.PRESET_OFFER)] if assumed & PRESETS["usual"].keys() else []
        return [*offer, *self.match.notices, *notices]

    def judge(self, rules: Sequence[Rule], code: str, loading: Loading) -> tuple[Result, ...]:
        """`loading` may be on any assembly of the same solids."""
        results = list(told_apart(self._over_layouts(rules, code, loading_on(self.structure, loading))))
        left_out = {segment_key(segment): why for segment, why in self.cages.left_out.items()}
        if left_out:
            results = [_saying_why(result, left_out) for result in results]
        results = self._with_causes(results, rules)
        if matches_schedule in rules:
            results += self._against_rows(code)
        return with_sources(results, self.structure, rules, self._assumed)

    def _with_causes(self, results: Sequence[Result], rules: Sequence[Rule]) -> list[Result]:
        by_id, taken = {rule.id: rule for rule in rules}, self.cages.details_taken()
        rows = ((segment, row) for segment, row in self.match.rows.items() if not isinstance(row, Unknown))
        sources = {segment_key(one): (row.address.where, taken[one]) for one, row in rows if one in taken}
        return [with_cause(one, by_id[one.rule], sources) if one.status in ("fail", "warn") else one for one in results]

    def _over_layouts(self, rules: Sequence[Rule], code: str, loading: Loading) -> list[Result]:
        asked = rules_for(self._targets, rules, code)
        if not any(self._assumed.values()):
            return [result for results in judge_targets(self.structure, asked, code, loading) for result in results]
        with for_a_while():
            usual = judge_targets(self.structure, asked, code, loading)
        bounded = {
            target: _bounded(target, its_rules, results, loading) for (target, its_rules), results in zip(asked, usual)
        }
        meeting = touching(self.structure, self.structure.segments)
        around = {target: set(map(segment_key, meeting[target.segment].union(target.seen))) for target in bounded}
        assumed, shared = dict(self._assumed), Memo[frozenset[str], frozenset[str]](lambda keys: keys)

        def open_in(places: Iterable[SegmentKey]) -> frozenset[str]:
            return shared[frozenset().union(*(assumed[place] for place in places if place in assumed))]

        open_around = {target: open_in(places) for target, places in around.items()}
        for number, layout in enumerate(BOUNDING_LAYOUTS):
            wanting = {
                target: some
                for target, every in bounded.items()
                if (some := [one for one in every if one.wants(number, open_around[target])])
            }
            for some_storeys in in_batches(wanting):
                with for_a_while():
                    asked_for = self._try(number, layout, {one: wanting[one] for one in some_storeys}, code, loading)
                # Some details are asked for only in some layouts, as a lap's length is.
                assumed.update({place: assumed[place] | keys for place, keys in asked_for.items()})
            if wanting:
                open_around = {target: open_in(places) for target, places in around.items()}
        verdicts = (
            one.verdict(open_in(map(segment_key, segments_of(one.result))), open_around[target])
            for target, every in bounded.items()
            for one in every
            if one.result
        )
        return list(filter(None, verdicts))

    def _try(
        self, number: int, layout: Layout, wanting: Mapping[Target, Sequence[Bounded]], code: str, loading: Loading
    ) -> dict[SegmentKey, set[str]]:
        """Tell each of `wanting` its outcome in a layout, and give the details that were assumed there."""
        scene, assumed = self.cages.lay_out(layout, within_reach(self._bare, wanting))
        structure = assembled_for(wanting, scene.bars, self.assembly)
        asked = {target: [one.rule for one in some] for target, some in wanting.items()}
        found = judged_in(structure, asked, code, loading)
        for target, some in wanting.items():
            results = {result.rule: result for result in found[target]} if target in found else None
            for one in some:
                one.add(number, results)
        return {segment_key(segment): keys for segment, keys in assumed.items()}

    def _against_rows(self, code: str) -> list[Result]:
        rows = {segment_key(segment): row for segment, row in self.match.rows.items()}
        segments = [one.segment for one in self._targets if one.kind == "segment" and segment_key(one.segment) in rows]
        bare = self._assumed.keys() | map(segment_key, self.cages.left_out)
        subjects: dict[Segment, Segment] = {
            Scheduled.of(one, rows[segment_key(one)], segment_key(one) not in bare): one for one in segments
        }
        alone = replace(self.structure, segments=tuple(subjects), joints=(), joint_directions=())
        results = []
        for result in run_rules(alone, [matches_schedule], code):
            row, finding = rows[segment_key(result.segment)], result.finding
            if not isinstance(row, Unknown) and result.status == "fail":
                where = text("The row is {where}.", where=row.address.where)
                finding = replace(finding, message=sentences(finding.message, where))
            results.append(replace(result, segment=subjects[result.segment], finding=finding))
        return results


def with_sources(
    results: Iterable[Result],
    structure: AssembledStructure,
    rules: Sequence[Rule],
    bounded: Mapping[SegmentKey, Any] | None = None,
) -> tuple[Result, ...]:
    """Mark the results on laid-out bars. Those that are not `bounded` came in a file, with only one layout."""
    bars = structure.scene.bars
    if not any_laid_out(bars):
        return tuple(results)
    laid = {segment_key(one): found for one in structure.segments if (found := basis_of(one, bars))}
    by_id, bounded, marked = {rule.id: rule for rule in rules}, bounded or {}, []
    for result in results:
        if places := [place for place in map(segment_key, segments_of(result)) if place in laid]:
            topics = {topic for place in places if place not in bounded for topic in laid[place].assumed}
            rule = by_id[result.rule]
            preset = "" if rule.rests_on == () else max(laid[place].preset for place in places)
            result = open_details.without_invented_clash(open_details.as_exported(result, rule, topics), rule)
            result = replace(result, bars_from="schedule", details_preset=preset)
        marked.append(result)
    return tuple(marked)


def _bounded(target: Target, rules: Sequence[Rule], results: Sequence[Result], loading: Loading) -> list[Bounded]:
    usual, has_forces = {result.rule: result for result in results}, is_loaded(target, loading)
    return [
        Bounded(
            rule,
            target,
            usual.get(rule.id),
            applies=rule.id in usual or might_judge(rule, target),
            lacks_forces=rule.uses_forces and not has_forces,
        )
        for rule in rules
    ]


def _saying_why(result: Result, left_out: Mapping[SegmentKey, Unknown]) -> Result:
    if result.status != "unchecked":
        return result
    why = next((left_out[place] for place in map(segment_key, segments_of(result)) if place in left_out), None)
    if why is None:
        return result
    message = sentences(result.message, text("No cage could be laid out from the schedule."), why.reason)
    return replace(result, finding=replace(result.finding, message=message, fix=sentences(why.remedy, result.fix)))


def _as_scheduled(settings: Settings, match: ScheduleMatch, bare: AssembledStructure) -> Settings:
    """With what the schedule tells and the model does not: grades, and that a member with a cage is concrete."""
    groups: dict[tuple[str, str, Any], set[str]] = defaultdict(set)
    guessed = {part.solid.element.id for part in bare.parts if part.is_guess and part.substance == "concrete"}
    for segment, row in match.rows.items():
        has_cage = row.bars if isinstance(row, ColumnRow) else isinstance(row, BeamRow) and row.zones[1].top
        if has_cage and segment.kind in CAGED and segment.member.id in guessed:
            groups["", "substance", "concrete"].add(segment.member.id)
    for segment, grades in match.grades.items():
        cage, defaults = segment.cage if isinstance(segment.cage, Cage) else Cage((), ()), settings.defaults
        stated: dict[str, list[Any]] = {
            "concrete": [segment.concrete],
            "rebar": [defaults.rebar, *(bar.grade for found in cage.bar_sets for bar in found.bars)],
            "hoops": [defaults.hoops, *(tie.grade for layer in cage.layers[:1] for tie in layer.pattern.ties)],
        }
        for key, grade in grades._asdict().items():
            if grade and all(one is None or with_default(one, grade) is grade for one in stated[key]):
                groups[segment.level, key, grade].add(segment.member.id)
    entries = (
        MemberSetting(Selector(ids=frozenset(ids), storeys=(level,) if level else ()), {key: grade})  # type: ignore[arg-type]
        for (level, key, grade), ids in groups.items()
    )
    return replace(settings, members=(*entries, *settings.members)) if groups else settings
