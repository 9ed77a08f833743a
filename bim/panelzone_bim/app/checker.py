"""Checking a project again and again, reading only the files that have changed."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any, Callable, NamedTuple

from panelzone.analysis_frame import analysis_of
from panelzone.checking import Checker
from panelzone.errors import InputError
from panelzone.loads import ForceTable
from panelzone.model.given.settings import Settings
from panelzone.model.results import Report
from panelzone.model.scene import Scene
from panelzone.model.text import text
from panelzone.rules.declaration import Rule
from panelzone.waivers import apply_waivers
from panelzone_bim.app.project import INPUT_KINDS, Project, kind_of
from panelzone_bim.atomic import stamp_of
from panelzone_bim.inputs.analysis import read_analysis
from panelzone_bim.inputs.files import settings_for
from panelzone_bim.inputs.forces import read_forces
from panelzone_bim.inputs.models import read_model
from panelzone_bim.inputs.schedules import read_schedule
from panelzone_bim.progress import Progress


class Checked(NamedTuple):
    """With no report and no error, there is no model yet."""

    report: Report | None = None
    error: str = ""
    settings: Settings | None = None  # None if they could not be read
    forces: ForceTable | None = None
    kinds: frozenset[str] = frozenset()  # of the files in use
    given: tuple[Scene, dict[str, Any]] | None = None  # what was checked, and the keywords that it was checked with


class ProjectChecker:
    def __init__(self, project: Project, rules: Sequence[Rule] = ()) -> None:
        self._project, self._rules = project, rules
        self._checker = Checker()
        self._read: dict[str, tuple[Any, Any]] = {}

    def check(self, progress: Progress) -> Checked:
        project, settings, forces = self._project, None, None
        paths: dict[str, list[Path]] = {kind: [] for kind in INPUT_KINDS}
        try:
            # With no file of its own, the folder is still searched, for one that Notepad has misnamed.
            settings, _ = settings_for([project.settings], project.settings if project.settings.exists() else None)
            for path in map(project.inside, project.in_use()):
                paths.get(kind_of(path), []).append(path)
            if not paths["model"]:  # an analysis model is then the model
                paths["model"], paths["analysis"] = paths["analysis"], []
            if not paths["model"]:
                return Checked(settings=settings)
            units = settings.forces.units
            scene = self._once("model", paths["model"], lambda files: read_model(files, progress))
            progress(text("Checking"), 0, 1)
            analysis = self._once("analysis", paths["analysis"], lambda files: read_analysis(files[0]))
            analysis = own.model if (own := analysis_of(scene)) else analysis
            rebar = self._once("schedule", paths["schedule"], read_schedule)
            forces = self._once(
                "forces",
                paths["forces"],
                lambda files: read_forces(files, units=units, analysis=analysis),
                (units, analysis),
            )
            # Accepting a finding changes no verdict, so it needs no new check.
            plain = replace(settings, waivers=())
            report = self._once(
                "report",
                [path for listed in paths.values() for path in listed],
                lambda _: self._checker.check(
                    scene, plain, forces=forces, rebar=rebar, analysis=analysis, rules=self._rules
                ),
                (plain, [self._read[kind][0] for kind in INPUT_KINDS]),
            )
            report = _with_waivers(report, settings)
        except InputError as error:
            return Checked(None, error.args[0], settings, forces)
        given = {"forces": forces, "rebar": rebar, "analysis": analysis, "rules": self._rules}
        return Checked(report, "", settings, forces, frozenset(kind for kind in paths if paths[kind]), (scene, given))

    def _once(self, kind: str, paths: list[Path], read: Callable[[list[Path]], Any], how: Any = None) -> Any:
        stamps = [(path, stamp_of(path)) for path in paths], how
        if self._read.get(kind, (None,))[0] != stamps:
            self._read.pop(kind, None)
            self._read[kind] = stamps, read(paths) if paths else None
        return self._read[kind][1]


def _with_waivers(report: Report, settings: Settings) -> Report:
    waivers = (one for one in settings.waivers if one.rule in report.rules)
    results, notices = apply_waivers(report.results, waivers, report.structure.members)
    return replace(report, settings=settings, results=results, notices=(*report.notices, *notices))
