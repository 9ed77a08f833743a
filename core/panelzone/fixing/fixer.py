"""From a scene to its fixes: search, check the whole building again, and take back whatever did harm."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Generator, Hashable, Iterable, Sequence
from typing import Any, Callable

from panelzone.checking import Checker
from panelzone.fixing import handing_back
from panelzone.fixing.cages import PROPOSED
from panelzone.fixing.edits import PLATES, Edits, merged
from panelzone.fixing.remedies import has_remedy
from panelzone.fixing.result import Fixes
from panelzone.fixing.rows import Rows
from panelzone.fixing.search import QUICK, THOROUGH, Found, Outcome, Search, key_of
from panelzone.fixing.site import Built, Site
from panelzone.fixing.trials import Trial, Trials
from panelzone.garbage_collector import garbage_collector_paused
from panelzone.loads import ForceTable
from panelzone.model.given.analysis import AnalysisModel
from panelzone.model.given.schedule import Schedule
from panelzone.model.given.settings import Settings
from panelzone.model.results import Report, Result
from panelzone.model.scene import Scene
from panelzone.model.text import text
from panelzone.rechecking import touching
from panelzone.reuse import reusing
from panelzone.rules.book import choose_rules
from panelzone.rules.open_details import segments_of
from panelzone.rules.runner import SegmentKey, segment_key

Progress = Callable[[str, int, int], None]

HEADLINES = ("bar-spacing-max", "bar-spacing-high-axial", "corner-crossties", "bearing-plate", "joint-shear")
_MOST_PASSES = 4
_FEW = 12  # marks with failures. Trials cost the most where there are many, so each then gets fewer


def fix(
    scene: Scene,
    settings: Settings | None = None,
    *,
    code: str | None = None,
    forces: ForceTable | None = None,
    select: str | Iterable[str] = (),
    ignore: str | Iterable[str] = (),
    rebar: Schedule | None = None,
    analysis: AnalysisModel | None = None,
    rules: Any = (),
    progress: Progress | None = None,
) -> Fixes:
    """Propose the least change to bars and plates that clears each failure and brings no other.

    It takes what `check` takes. `select` and `ignore` choose the failures to clear, but every rule judges a change.
    `progress` is called with a stage's name, how much of it is done, and its total.
    """
    inputs = {"code": code, "forces": forces, "analysis": analysis, "rules": rules}
    fixer = _Fixer(scene, settings or Settings(), rebar, inputs, progress or (lambda *_: None))
    return fixer.run({rule.id for rule in choose_rules(select, ignore, fixer.before.own_rules)})


class _Fixer:
    def __init__(
        self, scene: Scene, settings: Settings, rebar: Schedule | None, inputs: dict[str, Any], progress: Progress
    ) -> None:
        self._checker, self._settings, self._inputs, self._progress = Checker(), settings, inputs, progress
        progress(text("Checking"), 0, 1)
        self.before = self._checker.check(scene, settings, rebar=rebar, **inputs)
        prepared = self._checker.prepared
        assert prepared
        with reusing(self._checker.store):
            self._site = Site(self.before.structure, len(scene.bars), prepared)
            self._trials = Trials(self._site, prepared, self.before)
        self._rows = Rows(self._site, rebar, prepared.scheduled.match if prepared.scheduled else None)
        self._found: list[Found] = []
        self._blocked: dict[Hashable, Outcome | None] = {}
        self._searched: set[Hashable] = set()

    @property
    def _made(self) -> Edits:
        return merged(*(found.edits for found in self._found))

    def run(self, chosen: set[str]) -> Fixes:
        # Bars from a schedule are handed back as drawn, so what its open details left undecided is decided first.
        is_open = any(PROPOSED in tag for tag in self._site.cages.tags.values())
        built, start = self._check(None if is_open else self.before)
        earlier, report = {key_of(one): one for one in start.results}, start
        for number in range(2 * _MOST_PASSES):
            harms = [one for one in report.results if self._trials.is_harmed(one, earlier.get(key_of(one)))]
            goals = [one for one in report.failures if one.rule in chosen or one in harms]
            is_changed = number < _MOST_PASSES and self._search(goals, report)
            if not is_changed and not harms:
                break
            if not is_changed:
                self._take_back(harms, everything=number == 2 * _MOST_PASSES - 1)
            built, report = self._check()
        with reusing(self._checker.store):
            reports = self.before, start, report
            return handing_back.fixes(self._site, self._found, self._blocked, self._rows, built, reports, chosen)

    def _check(self, known: Report | None = None) -> tuple[Built, Report]:
        self._progress(text("Checking the changes"), 0, 1)
        with reusing(self._checker.store):
            built, schedule = self._site.build(self._made), self._rows.schedule(self._made)
        return built, known or self._checker.check(built.scene, self._settings, rebar=schedule, **self._inputs)

    def _search(self, failures: Sequence[Result], report: Report) -> bool:
        """Whether it found anything. A failure is searched again only once something has changed it."""
        site, by_group = self._site, defaultdict(list)
        for failure in sorted(failures, key=lambda one: one.rule not in HEADLINES):
            if has_remedy(failure):
                by_group[site.group_of[segment_key(failure.segment)]].append(failure)
        made, count = self._made, len(self._found)
        results = {key_of(one): one for one in report.results}
        searches = [
            Search(site, made, own, THOROUGH if len(by_group) <= _FEW else QUICK)
            for _, own in sorted(by_group.items())
            if any((key_of(one), one.value, one.limit) not in self._searched for one in own)
        ]
        self._searched.update((key_of(one), one.value, one.limit) for one in failures)
        running = {search: search.run() for search in searches}
        asked: dict[Search, Trial] = {}
        seen: dict[Search, dict[frozenset[object], list[Result]]] = defaultdict(dict)

        def advance(search: Search, steps: Generator[Edits, Outcome, Found], outcome: Outcome | None) -> None:
            try:
                trial = self._trials.plan(made, steps.send(outcome), search.failures)  # type: ignore[arg-type]
                while trial.objection:
                    trial = self._trials.plan(made, steps.send(Outcome((), (), trial.objection)), search.failures)
                asked[search] = trial
            except StopIteration as end:
                found: Found = end.value
                self._blocked.update(found.blocked)
                if found.edits:
                    self._found.append(found)
                    results.update((key_of(one), one) for one in seen[search][frozenset(found.edits.items())])
                asked.pop(search, None)
                seen.pop(search, None)

        with reusing(self._checker.store):
            for search, steps in running.items():
                advance(search, steps, None)
            while asked:
                self._progress(text("Trying changes"), len(running) - len(asked), len(running))
                made, batch = self._made, _apart(asked)
                with garbage_collector_paused():
                    outcomes = self._trials.judge(made, [asked[search] for search in batch], results)
                for search, (outcome, around) in zip(batch, outcomes):
                    if not outcome.harms and not outcome.objection:
                        seen[search][frozenset(asked[search].edits.items())] = around
                    advance(search, running[search], outcome)
        return len(self._found) > count

    def _take_back(self, harms: Sequence[Result], everything: bool) -> None:
        """Changes that were sound by themselves may do harm together, or further off than was looked."""
        site = self._site
        changed = [self._trials.plan({}, found.edits, ()).changed for found in self._found]
        blamed: dict[int, Result] = dict.fromkeys(range(len(changed)) if everything else (), harms[0])
        for harm in harms:
            own = [
                site.cages.segments[key] for key in map(segment_key, segments_of(harm)) if key in site.cages.segments
            ]
            near = {segment_key(one) for some in touching(site.structure, own).values() for one in some}
            plated = [n for n, found in enumerate(self._found) if any(knob.name in PLATES for knob in found.edits)]
            for keys in ({segment_key(harm.segment)}, set(map(segment_key, own)), near):
                if culprits := [number for number, its in enumerate(changed) if its & keys][-1:]:
                    break
            blamed.update(dict.fromkeys(culprits or plated or range(len(changed)), harm))
        for number, harm in blamed.items():
            self._blocked.update(dict.fromkeys(map(key_of, self._found[number].cleared), Outcome((), (harm,))))
        self._found = [found for number, found in enumerate(self._found) if number not in blamed]


def _apart(asked: dict[Search, Trial]) -> list[Search]:
    """Those that can be tried at once, since none would be blamed for another."""
    batch: list[Search] = []
    changed: set[SegmentKey] = set()
    widely_changed: set[SegmentKey] = set()
    judged: set[SegmentKey] = set()
    for search, trial in sorted(asked.items(), key=lambda pair: pair[1].is_wide):
        own = {segment_key(one) for target in trial.watched if target.joint for one in target.segments} | trial.changed
        if trial.changed & changed or own & widely_changed or (trial.is_wide and trial.changed & judged):
            continue
        batch.append(search)
        changed |= trial.changed
        judged |= own
        widely_changed |= trial.changed if trial.is_wide else set()
    return batch
