"""From a scene to a report."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple

from panelzone.analysis_frame import analysis_of
from panelzone.assembly import Assembly
from panelzone.assembly.bars.sizes import with_least_sizes, with_stated_sizes
from panelzone.errors import InputError
from panelzone.garbage_collector import garbage_collector_paused
from panelzone.loads import ForceTable, build_loading
from panelzone.model.editions import EDITIONS
from panelzone.model.given.analysis import AnalysisModel
from panelzone.model.given.forces import Loading
from panelzone.model.given.schedule import Schedule
from panelzone.model.given.settings import Settings
from panelzone.model.results import Report
from panelzone.model.scene import Scene
from panelzone.model.text import joined, text
from panelzone.own_rules.finding import gather_rules
from panelzone.reuse import Store, reusing
from panelzone.rules.book import all_rules, choose_rules, find_rules, is_own
from panelzone.rules.declaration import Rule
from panelzone.rules.rib_allowance import doubting_ribs
from panelzone.rules.runner import run_rules
from panelzone.schedule_check import FromSchedule, with_sources
from panelzone.schedules import match_schedule
from panelzone.settings import read_settings, unused_settings
from panelzone.waivers import apply_waivers
from panelzone.workers import get_ready, other_cores

# A store is emptied once it holds this many answers, and twice what its first check needed.
_MOST_REMEMBERED = 20_000
_MOST_CHECKS_WORTH = 2
_MANY_SOLIDS = 600  # these take as long to assemble as a worker takes to start


def check(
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
) -> Report:
    """Check a scene. `code` replaces the settings' edition; `select` and `ignore` take rule ids and groups.

    Members with no bars take theirs from the schedule `rebar`, and those with bars are compared with it.
    With `analysis`, rows of forces and of the schedule find their members by place.
    `rules` are the office's own: those declared with `panelzone.rule`, or modules that hold them.
    """
    return Checker().check(
        scene,
        settings or Settings(),
        code=code,
        forces=forces,
        select=select,
        ignore=ignore,
        rebar=rebar,
        analysis=analysis,
        rules=rules,
    )


def parse_settings(mapping: Mapping[str, Any]) -> Settings:
    """Settings from the plain data of a TOML file."""
    return read_settings(mapping, first_rule=lambda name: name if is_own(name) else find_rules(name)[0].id)


class Prepared(NamedTuple):
    """What a check made of its inputs, with which other bars or plates can be judged in the same way."""

    settings: Settings  # with what the analysis model and the schedule supply
    loading: Loading
    rules: tuple[Rule, ...]
    scheduled: FromSchedule | None


class Checker:
    """Checks scene after scene, as a slider or a sweep makes them, without redoing what has not changed."""

    def __init__(self, *, reuse: bool = True) -> None:
        self._store = Store(enabled=reuse)
        self._first_size = 0
        self.prepared: Prepared | None = None  # by the latest check

    @property
    def store(self) -> Store:
        return self._store

    @garbage_collector_paused()
    @other_cores()
    def check(
        self,
        scene: Scene,
        settings: Settings,
        *,
        code: str | None = None,
        forces: ForceTable | None = None,
        select: str | Iterable[str] = (),
        ignore: str | Iterable[str] = (),
        rebar: Schedule | None = None,
        analysis: AnalysisModel | None = None,
        rules: Any = (),
    ) -> Report:
        code = edition_of(settings, code)
        select, ignore = (each if isinstance(each, str) else tuple(each) for each in (select, ignore))
        own_rules = gather_rules(rules)
        chosen = tuple(rule for rule in choose_rules(select, ignore, own_rules) if code in rule.clauses)
        rules = tuple(rule for rule in chosen if rule not in own_rules)
        if len(self._store) > max(_MOST_REMEMBERED, _MOST_CHECKS_WORTH * self._first_size):
            self._store, self._first_size = Store(), 0
        if len(scene.solids) >= _MANY_SOLIDS and not self._first_size:
            get_ready(all_rules)
        with reusing(self._store):
            assembly = Assembly(scene, settings)
            structure = assembly.structure()
            overlay = scheduled = None
            own = analysis_of(scene)
            if model := (own and own.model) or analysis or (forces.analysis if forces is not None else None):
                from panelzone.alignment import Overlay

                overlay = Overlay(structure, model, settings, rebar)
                structure = overlay.structure
            if rebar is not None:
                match = overlay.match(rebar) if overlay else match_schedule(structure, rebar, settings)
                scheduled = FromSchedule(structure, match, overlay.settings if overlay else settings, assembly=assembly)
                structure = scheduled.structure
            loading = build_loading(structure, settings, forces, overlay.on(structure) if overlay else None)
            if scheduled:
                found = scheduled.judge(rules, code, loading)
            else:
                found = with_sources(run_rules(structure, rules, code, loading), structure, rules)
            if office := [rule for rule in chosen if rule in own_rules]:
                from panelzone.own_rules.running import run_own_rules

                found = (*found, *run_own_rules(structure, settings, office, code))
        if structure.scene.bars.unsized.any():
            thinnest = with_least_sizes(with_stated_sizes(scene, settings))
            inputs: dict[str, Any] = {"forces": forces, "rebar": rebar, "analysis": analysis, "rules": own_rules}
            other = self.check(thinnest, settings, code=code, select=select, ignore=ignore, **inputs)
            found = doubting_ribs(found, other.results, structure.scene.bars)
        told = scheduled.assembly.settings if scheduled else overlay.settings if overlay else settings
        self.prepared = Prepared(told, loading, rules, scheduled)
        self._first_size = self._first_size or len(self._store)
        ids = tuple(rule.id for rule in chosen)
        waivers = tuple(waiver for waiver in settings.waivers if waiver.rule in ids)
        results, waiver_notices = apply_waivers(found, waivers, structure.members)
        unused = unused_settings(settings, structure)
        of_inputs = [notice for each in (overlay, scheduled) if each for notice in each.notices]
        notices = (*structure.scene.notices, *structure.notices, *of_inputs, *unused, *loading.notices, *waiver_notices)
        left_out = tuple(rule.id for rule in (*all_rules(), *own_rules) if code in rule.clauses and rule.id not in ids)
        return Report(code, structure, settings, results, notices, ids, left_out, own_rules)


def edition_of(settings: Settings, code: str | None) -> str:
    code = code or settings.code
    if code not in EDITIONS:
        editions = joined(" or ", EDITIONS)
        raise InputError(text('There is no edition "{code}". Choose {editions}.', code=code, editions=editions))
    return code
