"""Moving a scene, and dividing it between files."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from panelzone.errors import InputError
from panelzone.geometry.meshes import Floats, Mesh
from panelzone.geometry.prisms import Prism, Profile, Ring, extrude
from panelzone.model.scene import Scene, Solid, Storey


def moved(scene: Scene, turn: Floats, shift: Floats) -> Scene:
    """Each point p goes to p @ turn + shift. `turn` keeps z upright, and may be a reflection."""
    solids = []
    for solid in scene.solids:
        x, y, z = (solid.x_axis @ turn).tolist()
        solids.append(Solid(solid.element, tuple(moved_mesh(mesh, turn, shift) for mesh in solid.meshes), (x, y, z)))
    bars = replace(scene.bars, shapes=[s @ turn for s in scene.bars.shapes], origin=scene.bars.origin @ turn + shift)
    storeys = tuple(Storey(storey.name, storey.elevation + shift[2]) for storey in scene.storeys)
    return replace(scene, solids=tuple(solids), bars=bars, storeys=storeys)


def moved_mesh(mesh: Mesh, turn: Floats, shift: Floats) -> Mesh:
    reflects = turn[0, 0] * turn[1, 1] < turn[0, 1] * turn[1, 0]
    if not isinstance(mesh, Prism):
        return Mesh(mesh.vertices @ turn + shift, mesh.faces[:, ::-1] if reflects else mesh.faces)
    axes, profile = mesh.frame.axes @ turn, mesh.profile
    if reflects:
        axes, profile = axes * [[-1], [1], [1]], _reflected(profile)
    return extrude(profile, mesh.frame.origin @ turn + shift, axes, mesh.length, steel=mesh.is_steel)


def _reflected(profile: Profile) -> Profile:
    def ring(points: Ring) -> Ring:
        return tuple((-x, y) for x, y in reversed(points))

    if profile.kind != "other":
        return profile
    plates = tuple((-x1, y0, -x0, y1) for x0, y0, x1, y1 in profile.plates)
    return Profile(ring(profile.outer), ring(profile.hole), plates=plates)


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
