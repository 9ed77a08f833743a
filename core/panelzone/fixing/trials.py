"""Making the changes that searches ask for, and judging what they could alter."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Collection, Hashable, Iterator, Mapping, Sequence
from typing import NamedTuple

from panelzone.assembly import Assembly
from panelzone.checking import Prepared
from panelzone.fixing.edits import LIGHTER, MAIN_BARS, PLATES, Edits, merged
from panelzone.fixing.search import Outcome, key_of
from panelzone.fixing.site import Site
from panelzone.model.given.forces import NO_FORCES
from panelzone.model.members import Segment
from panelzone.model.parts.cage import Cage
from panelzone.model.results import Report, Result
from panelzone.model.text import text
from panelzone.rechecking import assembled_for, judged_in, within_reach
from panelzone.rules.runner import SegmentKey, Target, rules_for, segment_key, targets_of
from panelzone.schedule_check import with_sources
from panelzone.waivers import apply_waivers

_STRENGTHS = {"column": ("column-strength", "column-shear"), "beam": ("beam-bending", "beam-shear")}
_STATIONS = (0.04, 0.5, 0.96)
_LESS = {"bars": 0.99, "hoops": 0.88}  # hoops that were spread evenly lie a little closer than their pitch


class Trial(NamedTuple):
    edits: Edits
    changed: set[SegmentKey]  # whose cages or plates differ
    watched: list[Target]
    is_wide: bool  # it can change what other members must carry
    objection: str = ""


class Trials:
    def __init__(self, site: Site, prepared: Prepared, report: Report) -> None:
        self._site, self._prepared, self._code = site, prepared, report.code
        self._lacking = {(segment_key(one.segment), one.message) for one in report.results if one.status == "unchecked"}
        self._assembly: tuple[object, Assembly] | None = None
        if prepared.scheduled:
            self._assembly = site.plates.plating({}), prepared.scheduled.assembly
        self._own: dict[SegmentKey, list[Target]] = defaultdict(list)
        self._seeing: dict[SegmentKey, list[Target]] = defaultdict(list)
        for target in targets_of(site.structure):
            for segment in target.segments:
                if not target.joint or segment.role == "column":
                    self._own[segment_key(segment)].append(target)
            for key in dict.fromkeys(map(segment_key, target.seen)):
                self._seeing[key].append(target)

    def is_harmed(self, result: Result, earlier: Result | None) -> bool:
        if result.outcome not in ("fail", "unchecked") or (earlier and earlier.outcome == result.outcome):
            return False
        # A member may fail whatever its forces or its grade. Once it is sound, it waits for those like any other.
        is_met = result.status == "unchecked" and (result.ratio or 0.0) <= 1
        is_waiting = NO_FORCES.remedy in result.fix or (segment_key(result.segment), result.message) in self._lacking
        return not (earlier and earlier.status == "fail" and is_met and is_waiting)

    def plan(self, made: Edits, edits: Edits, failures: Sequence[Result]) -> Trial:
        site, groups = self._site, {knob.group for knob in edits}
        own = merged({knob: value for knob, value in made.items() if knob.group in groups}, edits)
        parts = site.cages.parts(site.spread(own).members)
        changed = {*parts, *(key for key, _, _ in site.spread(edits).joints)}
        is_wide = any(knob.name in MAIN_BARS for knob in edits) or any(
            "main" in own and (key not in site.cages.scheduled or any(k.name == "anchorage" for k in edits))
            for key, own in parts.items()
        )
        near = self._seeing if is_wide or any(knob.name in PLATES for knob in edits) else self._own
        watched = [target for key in sorted(changed) for target in near[key]]
        for failure in failures:
            watched += [
                one for one in self._own[segment_key(failure.segment)] if bool(one.joint) == bool(failure.joint)
            ]
        objection = ""
        if not changed.isdisjoint(site.locked):
            objection = text("It would change a member that the settings lock.")
        elif any(key not in site.cages.hosts for key in parts):
            objection = text("Its bars run on into a member whose cage cannot be drawn again.")
        return Trial(edits, changed, list({one.key: one for one in watched}.values()), is_wide, objection)

    def judge(
        self, made: Edits, trials: Sequence[Trial], results: Mapping[Hashable, Result]
    ) -> list[tuple[Outcome, list[Result]]]:
        """Each trial's outcome against `results`, and all that was found round it. They are made together."""
        site, prepared = self._site, self._prepared
        targets = list({one.key: one for trial in trials for one in trial.watched}.values())
        near = set(map(segment_key, within_reach(site.structure, targets)))
        built = site.build(merged(made, *(trial.edits for trial in trials)), near)
        if self._assembly is None or self._assembly[0] != built.plating:
            self._assembly = built.plating, Assembly(built.scene, prepared.settings)
        structure = assembled_for(targets, built.scene.bars, self._assembly[1])
        found = judged_in(structure, dict(rules_for(targets, prepared.rules, self._code)), self._code, prepared.loading)
        listed = with_sources([one for own in found.values() for one in own], structure, prepared.rules)
        marked = iter(apply_waivers(listed, prepared.settings.waivers)[0])
        by_target = {target.key: [next(marked) for _ in own] for target, own in found.items()}
        segments, outcomes = {segment_key(one): one for one in structure.segments}, []
        for trial in trials:
            own = [one for target in trial.watched for one in by_target.get(target.key, ())]
            objection = next(self._objections(trial, segments, by_target, own), "")
            harms = [one for one in own if self.is_harmed(one, results.get(key_of(one)))]
            outcomes.append((Outcome([one for one in own if one.outcome == "fail"], harms, objection), own))
        return outcomes

    def _objections(
        self,
        trial: Trial,
        segments: Mapping[SegmentKey, Segment],
        judged: Collection[Hashable],
        results: Sequence[Result],
    ) -> Iterator[str]:
        if any(target.key not in judged for target in trial.watched):
            yield text("The member would no longer be read as it is now.")
        lightened = self._site.spread(
            {knob: value for knob, value in trial.edits.items() if knob.name in LIGHTER}
        ).members
        for key in sorted(trial.changed):
            old, new = self._site.cages.segments[key], segments[key]
            passed = {one.rule for one in results if one.status == "pass" and segment_key(one.segment) == key}
            is_less = key in lightened if key in self._site.cages.scheduled else _has_less_steel(old, new)
            if is_less and not passed.issuperset(_STRENGTHS[old.role]):
                yield text("It would take steel away, and no forces have verified the member's strength without it.")


def _has_less_steel(old: Segment, new: Segment) -> bool:
    """As the cages are read, so that nothing is lost in drawing one again."""
    if not isinstance(old.cage, Cage) or not isinstance(new.cage, Cage):
        return False
    lengths = [(bay.start, bay.end) for bay in old.bays] or [(0.0, old.clear)]
    for z in (start + share * (end - start) for start, end in lengths for share in _STATIONS):
        before, after = _steel_at(old.cage, z), _steel_at(new.cage, z)
        if any(after[name] < _LESS["hoops" if name == "hoops" else "bars"] * has for name, has in before.items()):
            return True
    return False


def _steel_at(cage: Cage, z: float) -> dict[object, float]:
    """The main bars' area in each row, and the hoops' volume for each mm."""
    found: dict[object, float] = defaultdict(float)
    for bar in cage.main_bars_at(z):
        found["top" if bar.row == "slab" else bar.row] += bar.area
    layers = sorted(sorted(cage.layers, key=lambda layer: abs(layer.z - z))[:6], key=lambda layer: layer.z)
    if len(layers) > 1:
        volume = min(
            sum(
                tie.area * (sum(math.dist(leg[:2], leg[2:]) for leg in tie.legs) or 1000.0)
                for tie in layer.pattern.ties
            )
            for layer in layers
        )
        found["hoops"] = volume / max(max(b.z - a.z for a, b in zip(layers, layers[1:])), 1.0)
    return found
