"""Dividing a scene between files, and regrouping its solids."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from panelzone.errors import InputError
from panelzone.geometry.meshes import Floats
from panelzone.geometry.prisms import Prism
from panelzone.model.scene import Scene, Solid


def split_scene(scene: Scene) -> tuple[Scene, Scene, Scene]:
    """The steel, the concrete and the bars of a parametric scene, as three trades would deliver them."""
    steel: list[Solid] = []
    concrete: list[Solid] = []
    for solid in scene.solids:
        if not isinstance(solid.meshes[0], Prism):
            raise InputError("Only a joint or frame built from parameters can be split by material.")
        (steel if solid.meshes[0].is_steel else concrete).append(solid)
    empty = Scene(storeys=scene.storeys)
    return replace(empty, solids=tuple(steel)), replace(empty, solids=tuple(concrete)), replace(empty, bars=scene.bars)


def plates_into_beams(solids: tuple[Solid, ...]) -> tuple[Solid, ...]:
    """Plates that lie between a steel beam's flanges become further solids of that beam."""
    hosts = [
        (index, mesh)
        for index, solid in enumerate(solids)
        if solid.element.category == "beam" and isinstance(mesh := solid.meshes[0], Prism) and mesh.is_steel
    ]
    result: dict[int, Solid] = dict(enumerate(solids))
    for index, plate in enumerate(solids):
        if plate.element.category == "plate":
            host = next((number for number, beam in hosts if _encloses(beam, plate.vertices)), None)
            if host is not None and solids[host].element.material == plate.element.material:
                result[host] = replace(result[host], meshes=result[host].meshes + result.pop(index).meshes)
    return tuple(result.values())


def _encloses(prism: Prism, points: Floats) -> bool:
    local, own = prism.frame.to_local(points), prism.frame.to_local(prism.vertices)
    return bool(np.all((local >= own.min(axis=0) - 0.01) & (local <= own.max(axis=0) + 0.01)))
