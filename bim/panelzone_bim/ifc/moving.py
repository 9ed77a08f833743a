"""Moving a scene."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from panelzone.geometry.boxes import bounds_of, corners
from panelzone.geometry.meshes import Floats
from panelzone.geometry.prisms import moved_mesh
from panelzone.geometry.vectors import unit
from panelzone.model.scene import GridLine, Scene, Solid, Storey


def moved(scene: Scene, turn: Floats, shift: Floats) -> Scene:
    """Each point p goes to p @ turn + shift. `turn` keeps z upright, and may be a reflection."""

    def moved_solid(solid: Solid) -> Solid:
        x, y, z = unit(solid.x_axis @ turn).tolist()
        return replace(solid, meshes=tuple(moved_mesh(mesh, turn, shift) for mesh in solid.meshes), x_axis=(x, y, z))

    def moved_line(line: GridLine) -> GridLine:
        return GridLine(line.name, tuple(map(tuple, (np.array(line.points) @ turn[:2, :2] + shift[:2]).tolist())))

    bars = scene.bars
    return replace(
        scene,
        solids=tuple(map(moved_solid, scene.solids)),
        bars=replace(bars, shapes=[shape @ turn for shape in bars.shapes], origin=bars.origin @ turn + shift),
        storeys=tuple(Storey(storey.name, storey.elevation + float(shift[2])) for storey in scene.storeys),
        grid=tuple(map(moved_line, scene.grid)),
        unread=tuple(replace(unread, bounds=moved_box(unread.bounds, turn, shift)) for unread in scene.unread),
    )


def moved_box(box: Floats | None, turn: Floats, shift: Floats) -> Floats | None:
    return None if box is None else bounds_of(corners(*box) @ turn + shift)
