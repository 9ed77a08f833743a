"""From files to a report."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from panelzone.analysis_frame import analysis_of
from panelzone.checking import check, edition_of
from panelzone.errors import InputError
from panelzone.model.given.settings import Settings
from panelzone.model.results import Report
from panelzone.model.scene import Scene
from panelzone.model.text import text
from panelzone.rules.book import choose_rules
from panelzone_bim.inputs.files import File, as_paths, settings_for
from panelzone_bim.inputs.models import is_etabs, read_model
from panelzone_bim.inputs.rule_files import load_rules
from panelzone_bim.open_models import Model, as_models
from panelzone_bim.progress import Progress


def check_files(
    files: Model | Iterable[Model],
    *,
    config: File | Settings | None = None,
    code: str | None = None,
    forces: File | Iterable[File] = (),
    rebar: File | Iterable[File] = (),
    select: str | Iterable[str] = (),
    ignore: str | Iterable[str] = (),
    progress: Progress | None = None,
    analysis: File | None = None,
    rules: Any = (),
) -> Report:
    """Check one or more IFC files as one model. Each is a path or an open `ifcopenshell.file`.

    An ETABS text model may be given in their place. Without `config`, a panelzone.toml beside the paths is used.
    `analysis` is the ETABS text model of a building that is given as IFC. `rules` are the office's own, as for
    `panelzone.check` or as the paths of Python files, which are run.
    """
    scene, settings, given = read_inputs(files, config, code, forces, rebar, select, ignore, progress, analysis, rules)
    if progress:
        progress(text("Checking"), 0, 1)
    return check(scene, settings, **given)


def read_inputs(
    files: Model | Iterable[Model],
    config: File | Settings | None,
    code: str | None,
    forces: File | Iterable[File],
    rebar: File | Iterable[File],
    select: str | Iterable[str],
    ignore: str | Iterable[str],
    progress: Progress | None,
    analysis: File | None,
    rules: Any,
) -> tuple[Scene, Settings, dict[str, Any]]:
    """The arguments and the keywords of `panelzone.check`."""
    models = as_models(files)
    if not models:
        raise InputError(text("Name at least one IFC file."))
    # Whatever can be refused quickly is, before a large model is read.
    settings, _ = settings_for(models, config)
    code = edition_of(settings, code)
    rules = load_rules(rules)
    chosen = [rule.id for rule in choose_rules(select, ignore, rules)]
    table = analysis_model = None
    # The forces take their units from an ETABS model, which is quick to read.
    scene = read_model(models, progress) if any(map(is_etabs, models)) else None
    if own := scene and analysis_of(scene):
        analysis_model = own.model
    elif analysis:
        from panelzone_bim.inputs.analysis import read_analysis

        analysis_model = read_analysis(analysis)
    if force_files := as_paths(forces):
        from panelzone_bim.inputs.forces import read_forces

        table = read_forces(force_files, units=settings.forces.units, analysis=analysis_model)
    schedule = None
    if schedule_files := as_paths(rebar):
        from panelzone_bim.inputs.schedules import read_schedule

        schedule = read_schedule(schedule_files)
    scene = scene or read_model(models, progress)
    given = {"code": code, "forces": table, "rebar": schedule, "analysis": analysis_model, "select": chosen}
    return scene, settings, {**given, "rules": rules}
