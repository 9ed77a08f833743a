"""One scene to one file."""

from __future__ import annotations

import io
import os
import random
from functools import partial
from pathlib import Path

import numpy as np

from panelzone.detailing.placing import turned
from panelzone.errors import InputError
from panelzone.geometry.coordinates import CoordinateSystem
from panelzone.model.scene import Scene
from panelzone.parametric.specs import validation
from panelzone_bim.atomic import replacing
from panelzone_bim.ifc.export.bar_writer import BarWriter, bar_groups
from panelzone_bim.ifc.export.grid_writer import write_grid
from panelzone_bim.ifc.export.options import Encoding, MapConversion
from panelzone_bim.ifc.export.project import Project
from panelzone_bim.ifc.export.scene_edits import plates_into_beams
from panelzone_bim.ifc.export.solid_writer import SolidWriter
from panelzone_bim.ifc.export.step_file import StepFile
from panelzone_bim.ifc.moving import moved

_IN_DEGREES = ("revit", "revit-sets", "allplan")


def export_ifc(
    scene: Scene,
    path: str | os.PathLike[str],
    *,
    project: str = "Panelzone frame",
    schema: str = "IFC4",
    unit: str = "mm",
    angle_unit: str | None = None,
    bars: str = "mapped",
    members: str = "profile",
    misleading_classes: bool = False,
    plates_in_beams: bool = False,
    mirror: bool = False,
    rotation: float = 0.0,
    origin: tuple[float, float, float] = (0.0, 0.0, 0.0),
    site_placement: bool = True,
    map_conversion: MapConversion | None = None,
    shuffle: int | None = None,
) -> Path:
    """Write the scene, whole or not at all. The same scene and options always give the same bytes.

    `schema` is IFC2X3, IFC4 or IFC4X3, and `unit` mm, cm, m, in or ft. `angle_unit` is radian or degree, by default as
    the program named by `bars` has it. `BAR_STYLES` and `MEMBER_STYLES` describe `bars` and `members`.
    The scene is mirrored in x, turned by `rotation` degrees and moved to `origin` (mm), in that order: by the site's
    placement, or with `site_placement=False` in every element's own coordinates. `shuffle` seeds the elements' order.
    """
    validation.instance(scene, Scene, "scene")
    angle_unit = angle_unit or ("degree" if bars in _IN_DEGREES else "radian")
    step = StepFile(Encoding(schema, unit, angle_unit, bars, members, misleading_classes, plates_in_beams))
    site = _site(rotation, origin, map_conversion)
    if mirror:
        scene = moved(scene, np.diag([-1.0, 1.0, 1.0]), np.zeros(3))
    if not site_placement:
        scene, site = moved(scene, site.axes, site.origin), CoordinateSystem(np.zeros(3), np.eye(3))
    write_elements(Project(step, project, scene.storeys, site, map_conversion), scene, shuffle)
    with replacing(Path(path)) as stream:
        step.write(stream)
    return Path(path)


def frame_file(scene: Scene, project: str) -> tuple[bytes, dict[str, int]]:
    """The text of a scene's solids and grid as IFC4, and each solid's entity number by its GlobalId."""
    step, stream = StepFile(Encoding("IFC4", "mm", "radian", "mapped", "profile", False, False)), io.BytesIO()
    written = Project(step, project, scene.storeys, CoordinateSystem(np.zeros(3), np.eye(3)), None)
    write_elements(written, Scene(scene.solids, grid=scene.grid), None)
    step.write(stream)
    return stream.getvalue(), {id: int(reference[1:]) for id, reference in written.products.items()}


def _site(rotation: float, origin: tuple[float, float, float], conversion: MapConversion | None) -> CoordinateSystem:
    """Where the scene's own axes lie in the file's."""
    shift = [validation.number(value, "origin", -1e11, 1e11) for value in validation.listed(origin, "origin")]
    if len(shift) != 3:
        raise InputError(f"origin must be a point (x, y, z), not {origin!r}.")
    rotation = validation.number(rotation, "rotation")
    if conversion is None:
        return CoordinateSystem(np.array(shift), turned(rotation))
    validation.instance(conversion, MapConversion, "map_conversion")
    on_map = CoordinateSystem(
        np.array([conversion.eastings, conversion.northings, conversion.height]), turned(conversion.rotation)
    )
    return CoordinateSystem(on_map.to_local(shift), turned(rotation - conversion.rotation))


def write_elements(project: Project, scene: Scene, shuffle: int | None) -> None:
    encoding = project.step.encoding
    solids = plates_into_beams(scene.solids) if encoding.plates_in_beams else scene.solids
    solid_writer, bar_writer = SolidWriter(project, solids), BarWriter(project, scene.bars)
    jobs = [partial(solid_writer.write, solid) for solid in solids]
    jobs += [partial(bar_writer.write, group) for group in bar_groups(scene.bars, encoding.bars)]
    if shuffle is not None:
        random.Random(shuffle).shuffle(jobs)
    for job in jobs:
        job()
    write_grid(project, scene.grid)
    project.finish()
