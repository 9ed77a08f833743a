"""Cutting extrusions out of extrusions as meshes, which is some forty times faster than the geometry kernel."""

from __future__ import annotations

from typing import Any

import numpy as np

from panelzone.geometry.meshes import Mesh
from panelzone.geometry.vectors import face_normals
from panelzone_bim.ifc import limits
from panelzone_bim.ifc.problems import FAULTS, Unsupported
from panelzone_bim.ifc.shapes import affine
from panelzone_bim.ifc.shapes.meshes import Mesher
from panelzone_bim.ifc.shapes.placements import Placements
from panelzone_bim.ifc.step.records import StepFile

_BOOLEANS = ("IFCBOOLEANRESULT", "IFCBOOLEANCLIPPINGRESULT")
_FLUSH = 0.001  # mm, as the kernel is told
_FILM = 0.005  # mm
_MOST_FACES = 3000


class Differences:
    def __init__(self, step: StepFile, placements: Placements, mesher: Mesher, millimetres: float) -> None:
        self._step = step
        self._placements = placements
        self._mesher = mesher
        self._millimetres = millimetres
        self._done: dict[str, tuple[Mesh, ...]] = {}

    def meshes(self, item: str) -> tuple[Mesh, ...]:
        """Its one mesh in file units, or none if it is left to the kernel."""
        if item not in self._done:
            self._done[item] = self._meshes(item)
        return self._done[item]

    def _meshes(self, item: str) -> tuple[Mesh, ...]:
        if self._step.kind(item) not in _BOOLEANS:
            return ()
        try:
            shape = self._difference(item)
        except FAULTS:
            return ()
        cut = shape.simplify(_FLUSH).to_mesh64()
        mesh = Mesh(np.array(cut.vert_properties, dtype=float), np.array(cut.tri_verts, dtype=np.intp))
        if not 0 < len(mesh.faces) <= _MOST_FACES or _may_have_a_film(mesh):
            return ()
        return (Mesh(mesh.vertices / self._millimetres, mesh.faces),)

    def _difference(self, item: str) -> Any:
        tools: list[str] = []
        while self._step.kind(item) in _BOOLEANS:
            result = self._step.entity(item)
            if result.Operator != ".DIFFERENCE." or len(tools) > limits.PLACEMENT_DEPTH:
                raise Unsupported(result.Operator)
            item = result.FirstOperand
            tools.append(result.SecondOperand)
        shape = self._extrusion(item)
        for tool in reversed(tools):
            is_half_space = self._step.kind(tool) == "IFCHALFSPACESOLID"
            shape = self._trimmed(shape, tool) if is_half_space else shape - self._extrusion(tool)
        return shape

    def _trimmed(self, shape: Any, half_space: str) -> Any:
        entity = self._step.entity(half_space)
        axes, origin = self._placements.position(self._step.entity(entity.BaseSurface, "IFCPLANE").Position)
        # A normal that agrees points away from the half space, and so towards what is kept.
        kept = affine.scaled(axes[2], -1 if entity.AgreementFlag == ".F." else 1)
        offset = affine.dot(kept, origin) * self._millimetres
        if not abs(offset) < limits.COORDINATE:
            raise ValueError("not finite")
        return shape.trim_by_plane(kept, offset)

    def _extrusion(self, item: str) -> Any:
        from manifold3d import Manifold, Mesh64

        self._step.body(item, "IFCEXTRUDEDAREASOLID")
        (mesh,) = self._mesher.meshes(item)
        vertices = np.ascontiguousarray(mesh.vertices * self._millimetres)
        if not (np.abs(vertices).max() < limits.COORDINATE and len(mesh.faces) <= _MOST_FACES):
            raise ValueError("too large")
        a, b, c = (vertices - vertices[0])[mesh.faces.T]
        faces = mesh.faces if (np.cross(a, b) * c).sum() > 0 else mesh.faces[:, ::-1]
        shape = Manifold(Mesh64(vertices, np.ascontiguousarray(faces, dtype=np.uint64)))
        if shape.is_empty():
            raise ValueError("not closed")
        return shape


def _may_have_a_film(mesh: Mesh) -> bool:
    """A cut that is flush but for rounding leaves a skin or a needle, which only the kernel knows to drop."""
    a, b, c = (mesh.vertices - mesh.vertices[0])[mesh.faces.T]
    normals = face_normals(mesh)
    sizes = np.linalg.norm(normals, axis=1)
    real = sizes > _FLUSH * np.linalg.norm([b - a, c - a], axis=2).max(axis=0)
    if len(np.unique(mesh.faces[real])) < len(mesh.vertices):
        return True
    normals, corners = normals[real] / sizes[real, None], np.stack([a, b, c], axis=1)[real]
    first, second = np.nonzero(normals @ normals.T < -1 + 1e-8)
    one, other = corners[first], corners[second]
    level = np.abs(((other[:, 0] - one[:, 0]) * normals[first]).sum(axis=1)) < _FILM
    one, other = one[level], other[level]
    near = (one.min(axis=1) < other.max(axis=1) + _FILM) & (other.min(axis=1) < one.max(axis=1) + _FILM)
    return bool(near.all(axis=1).any())
