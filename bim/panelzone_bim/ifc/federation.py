"""Putting the scenes of several files into the first one's world frame."""

from __future__ import annotations

import itertools
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from panelzone.geometry.boxes import bounds_of
from panelzone.geometry.meshes import Floats
from panelzone.model.scene import Bars, Element, Notice, Scene, Source, Storey, Unread
from panelzone.model.text import amount, sentences, text
from panelzone_bim.ifc import moving
from panelzone_bim.ifc.grids import distinct_lines
from panelzone_bim.ifc.source import IfcSource
from panelzone_bim.ifc.storeys import distinctly_named

_SAME_LEVEL = 10.0  # mm
_TOUCHING = 500.0  # mm


def federate(scenes: Sequence[Scene]) -> Scene:
    if len(scenes) == 1:
        return scenes[0]
    matrices, to_map, notices = _alignment(scenes)
    moved = [_moved(scene, matrix) for scene, matrix in zip(scenes, matrices)]
    notices += _strays(moved) + _level_disagreements(moved)
    storeys, renamings = _merged_storeys(moved)
    moved = [_renamed(scene, names) for scene, names in zip(moved, renamings)]
    return Scene(
        solids=tuple(solid for scene in moved for solid in scene.solids),
        bars=_all_bars([scene.bars for scene in moved]),
        storeys=storeys,
        unread=tuple(unread for scene in moved for unread in scene.unread),
        notices=(*(notice for scene in moved for notice in scene.notices), *notices),
        sources=tuple(_placed(scene.sources[0], matrix, to_map) for scene, matrix in zip(moved, matrices)),
        grid=distinct_lines(line for scene in moved for line in scene.grid),
        mentions=tuple(mention for scene in moved for mention in scene.mentions),
    )


def _placed(source: Source, to_scene: Floats, to_map: Floats | None) -> Source:
    assert isinstance(source, IfcSource)
    return replace(source, to_scene=to_scene, to_map=to_map)


def _alignment(scenes: Sequence[Scene]) -> tuple[list[Floats], Floats | None, list[Notice]]:
    """Each file's matrix into the scene, and the scene's onto the map.

    A file with no map conversion either shares the local origin of one that has, or is drawn in map coordinates.
    It is put wherever it meets the others.
    """
    conversions = [scene.sources[0].to_map for scene in scenes]
    known = [conversion for conversion in conversions if conversion is not None]
    if not known:
        return [np.eye(4)] * len(scenes), None, []
    boxes = [_extent(scene) for scene in scenes]
    mapped = [_moved_box(box, to_map) for box, to_map in zip(boxes, conversions) if to_map is not None]
    lender = next(scene.sources[0].name for scene in scenes if scene.sources[0].to_map is not None)
    to_maps, notices = [], []
    for scene, box, to_map in zip(scenes, boxes, conversions):
        if to_map is None:
            choices = [*known, np.eye(4)]
            to_map = next((c for c in choices if any(_meet(_moved_box(box, c), other) for other in mapped)), known[0])
            how = (
                text("It was taken to be in map coordinates.")
                if to_map is choices[-1]
                else text("It was taken to share the other files' local origin.")
            )
            lack = text("{name} has no map conversion, though {other} has.", name=scene.sources[0].name, other=lender)
            notices.append(Notice(sentences(lack, how)))
        to_maps.append(to_map)
    back = np.linalg.inv(to_maps[0])
    return [np.eye(4) if np.array_equal(m, to_maps[0]) else back @ m for m in to_maps], to_maps[0], notices


def _extent(scene: Scene) -> Floats | None:
    corners = np.vstack([scene.bars.bounds.reshape(-1, 3), *(solid.bounds for solid in scene.solids)])
    return bounds_of(corners) if len(corners) else None


def _meet(first: Floats | None, second: Floats | None) -> bool:
    if first is None or second is None:
        return False
    return bool((first[0] <= second[1] + _TOUCHING).all() and (second[0] <= first[1] + _TOUCHING).all())


def _turn_and_shift(matrix: Floats) -> tuple[Floats, Floats]:
    return matrix[:3, :3].T, matrix[:3, 3]


def _moved_box(box: Floats | None, matrix: Floats) -> Floats | None:
    return moving.moved_box(box, *_turn_and_shift(matrix))


def _moved(scene: Scene, matrix: Floats) -> Scene:
    return scene if np.array_equal(matrix, np.eye(4)) else moving.moved(scene, *_turn_and_shift(matrix))


def _strays(scenes: Sequence[Scene]) -> list[Notice]:
    """A notice for each file that is not linked to the first by files that meet."""
    boxes = {scene: box for scene in scenes if (box := _extent(scene)) is not None}
    linked = list(boxes)[:1]
    for scene in linked:
        linked += [other for other in boxes if other not in linked and _meet(boxes[scene], boxes[other])]
    notices = []
    for scene, box in boxes.items():
        if scene not in linked:
            first = boxes[linked[0]]
            gap = np.linalg.norm(np.maximum(0, np.maximum(box[0] - first[1], first[0] - box[1])))
            notices.append(
                Notice(
                    text(
                        "{name} does not line up with {other}: it lies "
                        "{gap:,.1f} m away. Export the files with the same origin or with map conversions.",
                        name=scene.sources[0].name,
                        other=linked[0].sources[0].name,
                        gap=gap / 1000,
                    ).asks("model")
                )
            )
    return notices


def _level_disagreements(scenes: Sequence[Scene]) -> list[Notice]:
    seen: dict[str, tuple[float, str]] = {}
    notices: dict[Scene, Notice] = {}
    for scene in scenes:
        name = scene.sources[0].name
        for storey in scene.storeys:
            elevation, other = seen.setdefault(storey.name, (storey.elevation, name))
            if abs(offset := storey.elevation - elevation) > _SAME_LEVEL:
                facts = {"name": name, "other": other, "storey": storey.name, "offset": amount(abs(offset), "mm")}
                message = (
                    text(
                        '{name} may not line up with {other}: its storey "{storey}" is {offset} higher.', **facts
                    ).asks("model")
                    if offset > 0
                    else text(
                        '{name} may not line up with {other}: its storey "{storey}" is {offset} lower.', **facts
                    ).asks("model")
                )
                notices.setdefault(scene, Notice(message))
    return list(notices.values())


def _merged_storeys(scenes: Sequence[Scene]) -> tuple[tuple[Storey, ...], list[dict[str, str]]]:
    """The storeys, and for each file what its own are now called. The earliest file names a level."""
    merged: list[Storey] = []
    places = []
    for scene in scenes:
        earlier = list(enumerate(merged))
        place = {}
        for storey in scene.storeys:
            alike = (index for index, other in earlier if abs(other.elevation - storey.elevation) <= _SAME_LEVEL)
            place[storey.name] = next(alike, len(merged))
            if place[storey.name] == len(merged):
                merged.append(storey)
        places.append(place)
    merged = distinctly_named(merged)
    renamings = [{old: merged[at].name for old, at in place.items() if merged[at].name != old} for place in places]
    return tuple(sorted(merged, key=lambda storey: storey.elevation)), renamings


def _renamed(scene: Scene, names: dict[str, str]) -> Scene:
    def renamed(element: Element) -> Element:
        return element._replace(storey=names[element.storey]) if element.storey in names else element

    if not names:
        return scene
    return replace(
        scene,
        solids=tuple(replace(solid, element=renamed(solid.element)) for solid in scene.solids),
        bars=replace(scene.bars, elements=list(map(renamed, scene.bars.elements))),
        unread=tuple(Unread(renamed(unread.element), unread.reason, unread.bounds) for unread in scene.unread),
    )


def _all_bars(tables: Sequence[Bars]) -> Bars:
    shape_starts = itertools.accumulate((len(bars.shapes) for bars in tables), initial=0)
    element_starts = itertools.accumulate((len(bars.elements) for bars in tables), initial=0)
    return Bars(
        shapes=[shape for bars in tables for shape in bars.shapes],
        shape=np.concatenate([bars.shape + start for bars, start in zip(tables, shape_starts)]),
        origin=np.concatenate([bars.origin for bars in tables]),
        diameter=np.concatenate([bars.diameter for bars in tables]),
        element=np.concatenate([bars.element + start for bars, start in zip(tables, element_starts)]),
        elements=[element for bars in tables for element in bars.elements],
    )
