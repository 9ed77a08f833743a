"""Reading IFC files into one scene."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path

import numpy as np

from panelzone.errors import InputError
from panelzone.garbage_collector import garbage_collector_paused
from panelzone.model.scene import Notice, Scene
from panelzone.model.text import text
from panelzone_bim.ifc.federation import federate
from panelzone_bim.ifc.one_file import Progress, read_file
from panelzone_bim.ifc.source import IfcSource
from panelzone_bim.ifc.step.container import same_file
from panelzone_bim.open_models import Model, OpenModel, as_models, name_of


def read_ifc(paths: Model | Iterable[Model], progress: Progress | None = None) -> Scene:
    """The solids and bars of one or more IFC files, in the first file's world frame.

    Each is a path or an open `ifcopenshell.file`, which is read as it stands and is not altered.

    `progress` is called with a stage's name, how much of it is done and its total. Raises `InputError` for a file
    that cannot be used at all. An element that cannot be read is listed in `Scene.unread`.
    """
    files: list[Path | OpenModel] = []
    notices = []
    for model in as_models(paths):
        if any(_is_same(model, other) for other in files):
            notices.append(Notice(text("{name} was given more than once, and was read once.", name=name_of(model))))
        else:
            files.append(model)
    if not files:
        raise InputError(text("No IFC file was given."))
    # Geometry that is not finite is reported for its element, not warned of.
    with garbage_collector_paused(), np.errstate(all="ignore"):
        scene = federate([_read(model, n, progress or _quiet, len(files) == 1) for n, model in enumerate(files)])
    analyses = [
        _of_analysis(each.name) for each in scene.sources if isinstance(each, IfcSource) and each.is_analysis_model
    ]
    if len(analyses) == len(files):
        raise InputError(analyses[0])
    return replace(scene, notices=(*scene.notices, *dict.fromkeys([*notices, *map(Notice, analyses)])))


def _is_same(first: Path | OpenModel, second: Path | OpenModel) -> bool:
    return same_file(first, second) if isinstance(first, Path) and isinstance(second, Path) else first is second


def _of_analysis(name: str) -> str:
    return text(
        "{name} is an analysis model: its members are lines and surfaces, with no solids or bars to check. Export the "
        "physical model from the program that draws it, and give the analysis as a table of forces with --forces.",
        name=name,
    )


def _read(model: Path | OpenModel, index: int, progress: Progress, is_alone: bool) -> Scene:
    try:
        return read_file(model, index, progress, is_alone)
    except MemoryError:
        path = model if isinstance(model, Path) else name_of(model)
        raise InputError(text("There is not enough memory to read {path}. Export it in parts.", path=path)) from None


def _quiet(stage: str, done: int, total: int) -> None:
    pass
