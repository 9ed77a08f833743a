"""Reading IFC files into one scene."""

from __future__ import annotations

import os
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
from panelzone_bim.ifc.step.container import same_file


def read_ifc(
    paths: str | os.PathLike[str] | Iterable[str | os.PathLike[str]], progress: Progress | None = None
) -> Scene:
    """The solids and bars of one or more IFC files, in the first file's world frame.

    `progress` is called with a stage's name, how much of it is done and its total. Raises `InputError` for a file
    that cannot be used at all. An element that cannot be read is listed in `Scene.unread`.
    """
    files: list[Path] = []
    notices = []
    for path in map(Path, [paths] if isinstance(paths, (str, os.PathLike)) else paths):
        if any(same_file(path, other) for other in files):
            notices.append(Notice(text("{name} was given more than once, and was read once.", name=path.name)))
        else:
            files.append(path)
    if not files:
        raise InputError(text("No IFC file was given."))
    # Geometry that is not finite is reported for its element, not warned of.
    with garbage_collector_paused(), np.errstate(all="ignore"):
        scene = federate([_read(path, index, progress or _quiet) for index, path in enumerate(files)])
    return replace(scene, notices=(*scene.notices, *dict.fromkeys(notices)))


def _read(path: Path, index: int, progress: Progress) -> Scene:
    try:
        return read_file(path, index, progress)
    except MemoryError:
        raise InputError(text("There is not enough memory to read {path}. Export it in parts.", path=path)) from None


def _quiet(stage: str, done: int, total: int) -> None:
    pass
