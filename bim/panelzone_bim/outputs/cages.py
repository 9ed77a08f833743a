"""The cages that a schedule gives a model, as an IFC file to open beside it."""

from __future__ import annotations

import math
from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path

import numpy as np

from panelzone.alignment import Overlay
from panelzone.analysis_frame import analysis_of
from panelzone.assembly import assemble
from panelzone.detailing.placing import BentBars
from panelzone.detailing.scheduled.cages import Cages
from panelzone.errors import InputError
from panelzone.model.given.schedule import Grades, Schedule, ScheduleMatch
from panelzone.model.given.settings import Settings
from panelzone.model.laid_out import TAG, preset_in
from panelzone.model.scene import Scene
from panelzone.model.structure import AssembledStructure
from panelzone.model.text import sentences, text
from panelzone.reuse import reusing
from panelzone.schedules import match_schedule
from panelzone_bim.ifc.export import export_ifc
from panelzone_bim.ifc.export.options import MapConversion
from panelzone_bim.inputs.files import File, as_paths, settings_for


def write_cages(
    files: File | Iterable[File],
    out: File,
    *,
    rebar: File | Iterable[File] | Schedule,
    config: File | Settings | None = None,
) -> Path:
    """Write the cages of the members that have a row and no bars, in the model's coordinates and storeys.

    Each bar's tag says what was assumed, so that checking the file gives no pass that the schedule would not.
    """
    return written_cages(files, out, rebar, config)[0]


@reusing()
def written_cages(
    files: File | Iterable[File], out: File, rebar: File | Iterable[File] | Schedule, config: File | Settings | None
) -> tuple[Path, str]:
    """The file, and the preset of typical details that its bars rest on."""
    from panelzone_bim.inputs.models import read_model
    from panelzone_bim.inputs.schedules import read_schedule

    models, path = as_paths(files), Path(out)
    if path.suffix.lower() != ".ifc":
        raise InputError(text("The cages are an IFC file, so its name must end in .ifc: {path}.", path=path))
    if path.exists() and (any(model.exists() and path.samefile(model) for model in models) or not _holds_cages(path)):
        raise InputError(text("{path} exists already, and was left as it is. Choose another name.", path=path))
    settings, _ = settings_for(models, config)
    schedule = rebar if isinstance(rebar, Schedule) else read_schedule(rebar)
    scene = read_model(models)
    cages = Cages(*_matched(assemble(scene, settings), schedule, settings), settings)
    bars, first = cages.lay_out().scene.bars, len(scene.bars)
    if len(bars) == first:
        why = next(iter(cages.left_out.values()), None)
        hint = why.reason if why else text("`panelzone check` with --rebar lists the rows and members left unmatched.")
        raise InputError(sentences(text("No member without bars could be given a cage, so nothing was written."), hint))
    assert isinstance(bars, BentBars)
    own = replace(bars, **{name: getattr(bars, name)[first:] for name in ("shape", "origin", "diameter", "element")})
    source, conversion = scene.sources[0], _conversion(scene)
    path = export_ifc(
        Scene(bars=own, storeys=scene.storeys),
        path,
        project=f"{Path(source.name).stem} cages",
        schema=next((schema for schema in ("IFC2X3", "IFC4X3") if source.schema.upper().startswith(schema)), "IFC4"),
        # The file's own coordinates are the model's, which lie on the map where the model's do.
        origin=(conversion.eastings, conversion.northings, conversion.height) if conversion else (0.0, 0.0, 0.0),
        rotation=conversion.rotation if conversion else 0.0,
        map_conversion=conversion,
    )
    return path, preset_in(own.tags)


def _matched(
    structure: AssembledStructure, schedule: Schedule, settings: Settings
) -> tuple[AssembledStructure, ScheduleMatch]:
    """An analysis model gives its bars' grades where the schedule does not."""
    own = analysis_of(structure.scene)
    if own is None:
        return structure, match_schedule(structure, schedule, settings)
    overlay = Overlay(structure, own.model, settings, schedule)
    match, grades = overlay.match(schedule), {}
    for segment in match.rows:
        stated, options = match.grades.get(segment, Grades()), segment.options
        grades[segment] = stated._replace(rebar=stated.rebar or options.rebar, hoops=stated.hoops or options.hoops)
    return overlay.structure, replace(match, grades=grades)


def _holds_cages(path: Path) -> bool:
    """Whether it is an earlier file of cages and nothing else, which may be replaced."""
    try:
        content = path.read_bytes()
    except OSError:
        return False
    return TAG.encode() in content and b" cages'" in content[:5000] and b"=IFCCOLUMN(" not in content


def _conversion(scene: Scene) -> MapConversion | None:
    source = scene.sources[0]
    if source.to_map is None:
        return None
    (cosine, sine), (east, north, height) = source.to_map[:2, 0].tolist(), source.to_map[:3, 3].tolist()
    crs = next((name for one in scene.sources if (name := getattr(one, "crs", ""))), "")
    return MapConversion(
        east, north, height, math.degrees(math.atan2(sine, cosine)), crs, float(np.hypot(cosine, sine))
    )
