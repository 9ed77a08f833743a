"""Judging a structure whose bars come from a schedule: every rule, on every layout that bounds the open details."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from panelzone.assembly import assemble
from panelzone.detailing.scheduled.cages import Cages
from panelzone.detailing.scheduled.layouts import bounding_layouts
from panelzone.frozen import replace
from panelzone.grades import with_default
from panelzone.model.given.forces import Loading
from panelzone.model.given.schedule import BeamRow, ColumnRow, ScheduleMatch
from panelzone.model.given.settings import MemberSetting, Selector, Settings
from panelzone.model.laid_out import any_laid_out, basis_of
from panelzone.model.members import CAGED, Segment
from panelzone.model.parts.cage import Cage
from panelzone.model.results import Result
from panelzone.model.scene import Notice
from panelzone.model.structure import Structure
from panelzone.model.text import joined, sentences, text
from panelzone.model.unknown import Unknown
from panelzone.rules import open_details
from panelzone.rules.bars.schedule import Scheduled, matches_schedule
from panelzone.rules.declaration import Rule
from panelzone.rules.open_details import Outcome, outcome_of, segments_of
from panelzone.rules.runner import run_rules
from panelzone.settings.details import DETAILS, PRESETS

_Place = tuple[str, int, str]


def _place(segment: Segment) -> _Place:
    """The same in every layout."""
    return segment.member.id, segment.member.occurrence, segment.level


class FromSchedule:
    """`structure` has the cages in it, with usual values for the details that are not set."""

    def __init__(self, bare: Structure, match: ScheduleMatch, settings: Settings) -> None:
        self._match, self._cages = match, Cages(bare, match, settings)
        scene, assumed = self._cages.lay_out()
        self._assumed = {_place(segment): frozenset(keys) for segment, keys in assumed.items()}
        self._settings = _as_scheduled(settings, match, bare)
        changed = scene.bars is not bare.scene.bars or self._settings is not settings
        self.structure = assemble(scene, self._settings) if changed else bare

    @property
    def notices(self) -> list[Notice]:
        reasons: dict[Unknown, list[str]] = defaultdict(list)
        for segment, why in self._cages.left_out.items():
            if not isinstance(self._match.rows[segment], Unknown):
                reasons[why].append(segment.member.id)
        notices = [
            Notice(
                sentences(text("Members given no cage: {count}.", count=len(ids)), why.reason, why.remedy), tuple(ids)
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
            )
            notices.append(Notice(said))
        offer = [Notice(open_details.PRESET_OFFER)] if assumed & PRESETS["usual"].keys() else []
        return [*offer, *self._match.notices, *notices]

    def judge(self, rules: Sequence[Rule], code: str, loading: Loading) -> tuple[Result, ...]:
        results = self._over_layouts(rules, code, loading)
        left_out = {_place(segment): why for segment, why in self._cages.left_out.items()}
        if left_out:
            results = [_saying_why(result, left_out) for result in results]
        if matches_schedule in rules:
            results += self._against_rows(code)
        return with_sources(results, self.structure, rules, self._assumed)

    def _over_layouts(self, rules: Sequence[Rule], code: str, loading: Loading) -> list[Result]:
        results = {result.key: result for result in run_rules(self.structure, rules, code, loading)}
        usual = {key: outcome_of(result) for key, result in results.items()}
        assumed = frozenset().union(*self._assumed.values())
        topics = {DETAILS[key].topic for key in assumed}
        resting = {rule.id: rule for rule in rules if open_details.rests_on(rule, topics)}
        bounds = []
        for layout in bounding_layouts(assumed) if resting else ():
            structure = assemble(self._cages.lay_out(layout).scene, self._settings)
            found = run_rules(structure, list(resting.values()), code, _moved(loading, structure))
            by_key = {result.key: result for result in found}
            bounds.append((tuple(layout.items()), {key: outcome_of(result) for key, result in by_key.items()}))
            # A rule may have nothing to say of the usual layout, and still object to another.
            objections = [result for key, result in by_key.items() if key not in results and result.status != "pass"]
            results.update((result.key, result) for result in _put_on(self.structure, objections))
        for key, result in results.items() if bounds else ():
            own = [self._assumed[place] for place in map(_place, segments_of(result)) if place in self._assumed]
            if result.rule in resting and any(own):
                outcomes = [(layout, found.get(key, Outcome())) for layout, found in bounds]
                results[key] = open_details.over_layouts(
                    result, usual.get(key, Outcome()), outcomes, resting[result.rule], frozenset().union(*own)
                )
        return list(results.values())

    def _against_rows(self, code: str) -> list[Result]:
        rows = {_place(segment): row for segment, row in self._match.rows.items()}
        segments = [segment for segment in self.structure.segments if _place(segment) in rows]
        bare = self._assumed.keys() | map(_place, self._cages.left_out)
        subjects: dict[Segment, Segment] = {
            Scheduled.of(one, rows[_place(one)], _place(one) not in bare): one for one in segments
        }
        alone = replace(self.structure, segments=tuple(subjects), joints=(), joint_directions=())
        results = []
        for result in run_rules(alone, [matches_schedule], code):
            row, finding = rows[_place(result.segment)], result.finding
            if not isinstance(row, Unknown) and result.status == "fail":
                where = text("The row is {where}.", where=row.address.where)
                finding = replace(finding, message=sentences(finding.message, where))
            results.append(replace(result, segment=subjects[result.segment], finding=finding))
        return results


def with_sources(
    results: Iterable[Result], structure: Structure, rules: Sequence[Rule], bounded: Mapping[_Place, Any] | None = None
) -> tuple[Result, ...]:
    """Mark the results on laid-out bars. Those that are not `bounded` came in a file, with only one layout."""
    bars = structure.scene.bars
    if not any_laid_out(bars):
        return tuple(results)
    laid = {_place(one): found for one in structure.segments if (found := basis_of(one, bars))}
    by_id, bounded, marked = {rule.id: rule for rule in rules}, bounded or {}, []
    for result in results:
        if places := [place for place in map(_place, segments_of(result)) if place in laid]:
            topics = {topic for place in places if place not in bounded for topic in laid[place].assumed}
            rule = by_id[result.rule]
            preset = "" if rule.rests_on == () else max(laid[place].preset for place in places)
            result = open_details.without_invented_clash(open_details.as_exported(result, rule, topics), rule)
            result = replace(result, bars_from="schedule", details_preset=preset)
        marked.append(result)
    return tuple(marked)


def _moved(loading: Loading, structure: Structure) -> Loading:
    segments = {_place(segment): segment for segment in structure.segments}

    def moved(values: Mapping[Segment, Any]) -> dict[Segment, Any]:
        return {segments[place]: value for one, value in values.items() if (place := _place(one)) in segments}

    return replace(loading, demands=moved(loading.demands), estimates=moved(loading.estimates))


def _put_on(structure: Structure, results: Sequence[Result]) -> list[Result]:
    """The results of another layout, on this structure's segments and joints."""
    if not results:
        return []
    segments = {_place(segment): segment for segment in structure.segments}
    joints = {(_place(joint.below), joint.level): joint for joint in structure.joints}
    return [
        replace(result, segment=segments[place], joint=joints.get((place, result.level)) if result.joint else None)
        for result in results
        if (place := _place(result.segment)) in segments and (not result.joint or (place, result.level) in joints)
    ]


def _saying_why(result: Result, left_out: Mapping[_Place, Unknown]) -> Result:
    if result.status != "unchecked":
        return result
    why = next((left_out[place] for place in map(_place, segments_of(result)) if place in left_out), None)
    if why is None:
        return result
    message = sentences(result.message, text("No cage could be laid out from the schedule."), why.reason)
    return replace(result, finding=replace(result.finding, message=message, fix=sentences(why.remedy, result.fix)))


def _as_scheduled(settings: Settings, match: ScheduleMatch, bare: Structure) -> Settings:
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
