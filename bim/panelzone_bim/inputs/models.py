"""The files that are given as the model: IFC, or an ETABS text model."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path

from panelzone.errors import InputError
from panelzone.model.scene import Scene
from panelzone.model.text import text
from panelzone_bim.ifc import read_ifc
from panelzone_bim.open_models import Model, as_models
from panelzone_bim.progress import Progress

_ETABS = (".e2k", ".$et", ".edb", ".ebk")  # the last two are binary, and are refused with what to export


def is_etabs(model: Model) -> bool:
    return isinstance(model, Path) and model.suffix.lower() in _ETABS


def read_model(paths: Model | Iterable[Model], progress: Progress | None = None) -> Scene:
    """The scene of IFC files, as from `read_ifc`, or of one ETABS text model, which may have IFC files of bars."""
    models = as_models(paths)
    etabs = list(dict.fromkeys(one for one in models if isinstance(one, Path) and is_etabs(one)))
    if not etabs:
        return read_ifc(models, progress)
    from panelzone.analysis_frame import build_scene
    from panelzone_bim.inputs.analysis import read_analysis

    if len(etabs) > 1:
        raise InputError(text("Give one ETABS model at a time."))
    if progress:
        progress(text("Reading {name}", name=etabs[0].name), 0, 1)
    frame = build_scene(read_analysis(etabs[0]), str(etabs[0].absolute()))
    others = [one for one in models if one not in etabs]
    if not others:
        return frame
    bars = read_ifc(others, progress)
    if bars.solids:
        raise InputError(text("The IFC model has its own members, so give {name} with --analysis.", name=etabs[0].name))
    solids = (replace(one, element=one.element._replace(source=len(bars.sources))) for one in frame.solids)
    return replace(
        frame,
        solids=tuple(solids),
        bars=bars.bars,
        unread=bars.unread,
        notices=(*frame.notices, *bars.notices),
        sources=(*bars.sources, *frame.sources),
    )
