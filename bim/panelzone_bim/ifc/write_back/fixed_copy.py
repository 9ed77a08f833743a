"""Copies of a model in which some bars and plates are replaced. Every other statement is kept byte for byte."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np

from panelzone.analysis_frame import PROJECT
from panelzone.detailing.placing import BentBars, global_id
from panelzone.fixing.result import PROPOSAL, Fixes
from panelzone.geometry.coordinates import CoordinateSystem
from panelzone.geometry.meshes import Floats, Ints
from panelzone.model.scene import Bars, Element, Scene, Solid
from panelzone_bim.atomic import replacing
from panelzone_bim.ifc.export.exporter import write_elements
from panelzone_bim.ifc.export.options import Encoding
from panelzone_bim.ifc.export.project import Project
from panelzone_bim.ifc.export.step_file import StepFile as Lines
from panelzone_bim.ifc.moving import moved
from panelzone_bim.ifc.products.relations import Relations
from panelzone_bim.ifc.source import IfcSource
from panelzone_bim.ifc.step import scan
from panelzone_bim.ifc.step.records import StepFile
from panelzone_bim.ifc.write_back.additions import Additions, say_proposed
from panelzone_bim.ifc.write_back.check_sets import SET_NAME
from panelzone_bim.ifc.write_back.copies import copy_names, text_as_read, write_with
from panelzone_bim.ifc.write_back.old_sets import without_old_sets
from panelzone_bim.ifc.write_back.removal import without_products
from panelzone_bim.language import Voice


def write_fixed_ifc(given: Scene, fixes: Fixes, folder: Path) -> Iterator[Path]:
    """Write NAME.fixed.ifc for each file of the scene that `fix` was given. An analysis model gives its frame."""
    bars = fixes.scene.bars
    added = _with_new_ids(_chosen(bars, np.array(fixes.added_bars, np.intp)), fixes.added_solids, given)
    bar_files, plate_files = _files_for(added, given, fixes)
    removed = np.zeros(len(given.bars), bool)
    removed[list(fixes.removed_bars)] = True
    for number, (source, name) in enumerate(zip(given.sources, copy_names(given.sources, "fixed", folder))):
        plates = tuple(plate for plate, file in zip(added.solids, plate_files) if file == number)
        new = Scene(plates, _chosen(added.bars, np.flatnonzero(bar_files == number)), given.storeys)
        gone = [solid for solid in fixes.removed_solids if solid.element.source == number]
        if isinstance(source, IfcSource):
            own = np.array([element.source == number for element in given.bars.elements], bool)[given.bars.element]
            _write_copy(source, given.bars, removed & own, gone, new, folder / name)
        else:
            # Not the given solids, since a schedule may have completed their sections.
            kept = fixes.scene.solids[: len(fixes.scene.solids) - len(added.solids)]
            frame = [solid for solid in kept if solid.element.source == number]
            _write_frame(replace(new, solids=(*frame, *plates), grid=given.grid), frame, folder / name)
        yield folder / name


def _notes() -> Mapping[str, str]:
    return {"Note": PROPOSAL, "Note_zh_TW": Voice("zh-TW").say(PROPOSAL)}


def _write_copy(source: IfcSource, bars: Bars, removed: Ints, plates: Sequence[Solid], new: Scene, path: Path) -> None:
    data = text_as_read(source)
    if SET_NAME.encode() in data:  # they would state failures that are no longer there
        data = without_old_sets(data, source.name)
    statements: list[str] = []
    if removed.any() or plates or new.solids or len(new.bars):
        # A set of bars that loses only some of them keeps its identity, and is drawn again with the rest.
        touched = np.unique(bars.element[removed])
        rest = Scene(bars=_chosen(bars, np.flatnonzero(np.isin(bars.element, touched) & ~removed)))
        if source.to_scene is not None:
            back = np.linalg.inv(source.to_scene)
            new, rest = (moved(scene, back[:3, :3].T, back[:3, 3]) for scene in (new, rest))
        file = StepFile(bytearray(data), source.name)
        additions = Additions(file, source, new.storeys)
        reshaped = additions.shapes_of(rest)
        additions.add(new)
        say_proposed(additions, additions.products.values(), _notes())
        statements = additions.statements()
        elements = (*(bars.elements[number] for number in touched), *(plate.element for plate in plates))
        products = {f"#{element.number}" for element in elements} - reshaped.keys()
        if elements:
            data = without_products(data, file, Relations(file), products, reshaped)
    write_with(path, data, scan.lay_out(bytearray(data), source.name).end, statements)


def _write_frame(scene: Scene, frame: Sequence[Solid], path: Path) -> None:
    step = Lines(Encoding("IFC4", "mm", "radian", "mapped", "profile", False, False))
    project = Project(step, PROJECT, scene.storeys, CoordinateSystem(np.zeros(3), np.eye(3)), None)
    write_elements(project, scene, None)
    given = {solid.element.id for solid in frame}
    say_proposed(project, (product for id, product in project.products.items() if id not in given), _notes())
    with replacing(path) as stream:
        step.write(stream)


def _chosen(bars: Bars, which: Ints) -> Bars:
    """With only the shapes and the elements that these bars use."""
    shapes, shape = np.unique(bars.shape[which], return_inverse=True)
    elements, element = np.unique(bars.element[which], return_inverse=True)
    return BentBars(
        [bars.shapes[number] for number in shapes],
        shape,
        bars.origin[which],
        bars.diameter[which],
        element,
        [bars.elements[number] for number in elements],
        [bars.arcs[number] if isinstance(bars, BentBars) else () for number in shapes],
    )


def _with_new_ids(bars: Bars, plates: Sequence[Solid], given: Scene) -> Scene:
    """An earlier fix may have used a GlobalId already."""
    taken = {element.id for element in (*given.bars.elements, *(solid.element for solid in given.solids))}

    def distinct(element: Element) -> Element:
        id = element.id
        while id in taken:
            id = global_id(id)
        taken.add(id)
        return element._replace(id=id)

    solids = tuple(replace(plate, element=distinct(plate.element)) for plate in plates)
    return Scene(solids, replace(bars, elements=list(map(distinct, bars.elements))))


def _files_for(added: Scene, given: Scene, fixes: Fixes) -> tuple[Ints, Ints]:
    """Each new bar goes into the file of the nearest bar, or else concrete, and each plate into that of the steel."""
    if len(given.sources) == 1:
        return np.zeros(len(added.bars), np.intp), np.zeros(len(added.solids), np.intp)

    def solids_of(substance: str) -> tuple[Floats, list[int]]:
        found = [part.solid for part in fixes.before.structure.parts if part.substance == substance] or given.solids
        return _centres(found), [solid.element.source for solid in found]

    bars = given.bars
    of_bars = bars.bounds.mean(axis=1), [bars.elements[number].source for number in bars.element.tolist()]
    # A set of bars is one entity, and so goes where its first bar does.
    _, firsts = np.unique(added.bars.element, return_index=True)
    of_sets = _nearest(added.bars.bounds[firsts].mean(axis=1), *(of_bars if len(bars) else solids_of("concrete")))
    return of_sets[added.bars.element], _nearest(_centres(added.solids), *solids_of("steel"))


def _centres(solids: Sequence[Solid]) -> Floats:
    return np.array([solid.bounds.mean(axis=0) for solid in solids]).reshape(-1, 3)


def _nearest(points: Floats, others: Floats, files: list[int]) -> Ints:
    from scipy.spatial import KDTree

    return np.array(files, np.intp)[KDTree(others).query(points)[1]] if len(points) else np.zeros(0, np.intp)
