"""The model for the 3D view, in whole millimetres, with each shape stored once. The page cuts out what it shows."""

from __future__ import annotations

from collections.abc import Iterable
from itertools import accumulate
from typing import Any

import numpy as np

from panelzone.geometry.meshes import Floats, Ints
from panelzone.model.structure import AssembledStructure, Part
from panelzone_bim.outputs.drawing.solids import is_drawn
from panelzone_bim.outputs.report.numbering import Numbered


def geometry_data(structure: AssembledStructure) -> tuple[dict[str, Any], list[dict[str, Any]]]:
    """The solids and where each member's bars lie; and the packs of those bars, which the page opens one by one."""
    bar_sets, packs = _bars(structure)
    parts = (part for part in structure.parts if is_drawn(part) and part.role != "slab")
    return {**_solids(parts), "barSets": bar_sets}, packs


def backdrop_data(structure: AssembledStructure) -> dict[str, Any]:
    """The slabs and walls, which the building shows faintly."""
    others = (part for part in structure.parts if part.role in ("slab", "other"))
    return _solids(part for part in others if part.role == "slab" or part.solid.element.category in ("slab", "wall"))


def _whole(values: Floats) -> Ints:
    return np.rint(values).astype(np.int64)


def _flat(*arrays: Ints) -> list[list[int]]:
    return [array.ravel().tolist() for array in arrays]


def _solids(parts: Iterable[Part]) -> dict[str, Any]:
    meshes, solids = Numbered(), []
    for part in parts:
        for mesh in part.solid.meshes:
            if len(mesh.faces):
                vertices = _whole(mesh.vertices - mesh.vertices[0])
                shape = meshes.number((vertices.tobytes(), mesh.faces.tobytes()), _flat, vertices, mesh.faces)
                kind = "plate" if part.role == "plate" else part.substance
                solids.append([kind, shape, _whole(mesh.vertices[0]).tolist()])
    return {"meshes": meshes.items, "solids": solids}


def _bars_by_owner(structure: AssembledStructure) -> list[Ints]:
    """Those of members and joints, each bar once. Slab and wall bars would only weigh the file down."""
    owners = np.array(structure.bar_hosts, dtype=np.int64)
    judged = (*(joint.bars for joint in structure.joints), *(segment.bars for segment in structure.segments))
    for owner, numbers in enumerate(judged, len(structure.members)):
        owners[np.asarray(numbers, dtype=np.intp)] = owner
    numbers = np.flatnonzero(owners >= 0)
    numbers = numbers[np.argsort(owners[numbers], kind="stable")]
    return np.split(numbers, np.flatnonzero(np.diff(owners[numbers])) + 1) if len(numbers) else []


def _bars(structure: AssembledStructure) -> tuple[list[list[Any]], list[dict[str, Any]]]:
    """For each owner: its pack, its first bar's number, and its box as a corner and a size. Like cages share a pack."""
    bars, owned = structure.scene.bars, _bars_by_owner(structure)
    if not owned:
        return [], []
    numbers, sizes = np.concatenate(owned), list(map(len, owned))
    paths, path_of = Numbered(), np.zeros(len(bars.shapes), dtype=int)
    for shape in np.unique(bars.shape[numbers]).tolist():
        points = _whole(bars.shapes[shape])
        path_of[shape] = paths.number(points.tobytes(), points.copy)
    boxes = np.array([(points.min(axis=0), points.max(axis=0)) for points in paths.items])
    listed = _flat(*paths.items)

    def pack(columns: Ints) -> dict[str, Any]:
        used, columns[1] = np.unique(columns[1], return_inverse=True)
        # Differences between neighbours repeat, and so compress well.
        steps = columns.copy()
        steps[:, 1:] -= columns[:, :-1]
        return {"paths": [listed[path] for path in used.tolist()], "steps": steps.tolist()}

    starts = [0, *accumulate(sizes)][:-1]
    path, origins = path_of[bars.shape[numbers]], _whole(bars.origin[numbers])
    lows = np.minimum.reduceat(origins + boxes[path, 0], starts)
    highs = np.maximum.reduceat(origins + boxes[path, 1], starts)
    firsts = numbers[starts]
    table = np.vstack([numbers - firsts.repeat(sizes), path, _whole(bars.diameter[numbers]), origins.T])
    table[3:] -= lows.repeat(sizes, axis=0).T
    packs = Numbered()
    own = (table[:, start : start + size] for start, size in zip(starts, sizes))
    chosen = [packs.number(columns.tobytes(), pack, columns) for columns in own]
    return list(map(list, zip(chosen, firsts.tolist(), lows.tolist(), (highs - lows).tolist()))), packs.items
