"""The model for the 3D view, in whole millimetres, with each shape stored once. The page cuts out what it shows."""

from __future__ import annotations

from typing import Any

import numpy as np

from panelzone.geometry.meshes import Floats, Ints
from panelzone.model.structure import Structure
from panelzone_bim.outputs.drawing.solids import is_drawn
from panelzone_bim.outputs.report.numbering import Numbered


def geometry_data(structure: Structure) -> dict[str, Any]:
    return {**_solids(structure), **_bars(structure)}


def _whole(values: Floats) -> Ints:
    return np.rint(values).astype(np.int64)


def _flat(*arrays: Ints) -> list[list[int]]:
    return [array.ravel().tolist() for array in arrays]


def _solids(structure: Structure) -> dict[str, Any]:
    meshes, solids = Numbered(), []
    for part in structure.parts:
        if not is_drawn(part) or part.role == "slab":
            continue
        for mesh in part.solid.meshes:
            if len(mesh.faces):
                vertices = _whole(mesh.vertices - mesh.vertices[0])
                shape = meshes.number((vertices.tobytes(), mesh.faces.tobytes()), _flat, vertices, mesh.faces)
                kind = "plate" if part.role == "plate" else part.substance
                solids.append([kind, shape, _whole(mesh.vertices[0]).tolist()])
    return {"meshes": meshes.items, "solids": solids}


def _bars(structure: Structure) -> dict[str, Any]:
    """Those of members and joints. Slab and wall bars would only weigh the file down."""
    bars = structure.scene.bars
    wanted = np.asarray(structure.bar_hosts) >= 0
    for numbers in (*(segment.bars for segment in structure.segments), *(joint.bars for joint in structure.joints)):
        wanted[np.asarray(numbers, dtype=np.intp)] = True
    numbers = np.flatnonzero(wanted)
    paths, path_of = Numbered(), np.zeros(len(bars.shapes), dtype=int)
    for shape in np.unique(bars.shape[numbers]).tolist():
        points = _whole(bars.shapes[shape]).ravel()
        path_of[shape] = paths.number(points.tobytes(), points.tolist)
    # Differences between neighbours repeat, and so compress well.
    columns = {
        "number": numbers,
        "path": path_of[bars.shape[numbers]],
        "diameter": _whole(bars.diameter[numbers]),
        **dict(zip("xyz", _whole(bars.origin[numbers]).T)),
    }
    return {"paths": paths.items, "barSteps": {name: np.diff(row, prepend=0).tolist() for name, row in columns.items()}}
