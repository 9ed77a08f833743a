"""Turning products into placed solids."""

from __future__ import annotations

from contextlib import suppress
from typing import Callable, Union

import numpy as np

from panelzone.errors import InputError
from panelzone.geometry.boxes import BoxIndex, bounds_of, corners
from panelzone.geometry.meshes import Floats, Mesh
from panelzone.model.scene import Solid
from panelzone.model.text import text
from panelzone_bim.ifc import limits
from panelzone_bim.ifc.problems import Unreadable, Unsupported
from panelzone_bim.ifc.products.elements import Product
from panelzone_bim.ifc.shapes import affine
from panelzone_bim.ifc.shapes.affine import Affine
from panelzone_bim.ifc.shapes.bodies import Placed
from panelzone_bim.ifc.shapes.geometry import Geometry
from panelzone_bim.ifc.shapes.item_materials import ItemMaterials
from panelzone_bim.ifc.shapes.kernel import process as kernel
from panelzone_bim.ifc.shapes.kernel.models import kernel_model

_BESIDE_COLUMN = 400.0
_FAR = 4000.0
_THINNEST = 1e-3  # mm
_Piece = tuple[Union[tuple[Mesh, ...], str], Affine]  # meshes, or the model that the kernel is to mesh


class SolidReader:
    """`add` every product, then `run_kernel`, then ask for each `solid`."""

    def __init__(self, geometry: Geometry, *, has_all_columns: bool) -> None:
        self._geometry = geometry
        self._has_all_columns = has_all_columns
        self._pieces: dict[str, list[_Piece]] = {}
        self._items: dict[str, list[str]] = {}
        self._plain_models: dict[str, str] = {}
        self._meshed: dict[str, Mesh | str] = {}
        self._columns: list[Floats] = []  # their world boxes
        self._walls: list[tuple[str, list[Placed], list[tuple[Placed, Floats]]]] = []

    def add(self, product: Product, placed: list[Placed], openings: list[Placed]) -> None:
        if product.element.category == "column":
            self._columns += [self._world_box(one) for one in placed]
        elif product.element.category == "wall" and openings:
            self._walls.append((product.reference, placed, [(one, self._world_box(one)) for one in openings]))
            openings = []
        self._pieces[product.reference] = [(self._piece(item, place, openings), place) for item, place in placed]
        self._items[product.reference] = [item for item, _ in placed]

    def _world_box(self, placed: Placed) -> Floats:
        """For a body that only the kernel can mesh, a generous one round its origin."""
        item, place = placed
        try:
            meshes = self._geometry.mesher.meshes(item)
        except Unsupported:
            meshes = ()
        points = np.vstack([mesh.vertices for mesh in meshes]) if meshes else corners([-_FAR] * 3, [_FAR] * 3)
        return bounds_of(affine.apply_to_all(place, points))

    def _cut_walls(self) -> None:
        """Only by the openings beside a column, which may shorten it. The rest are most of a model's cuts.

        Any opening may be beside a column of another file.
        """
        columns = BoxIndex(self._columns if self._walls else [])
        for reference, placed, openings in self._walls:
            near = [
                opening
                for opening, box in openings
                if not self._has_all_columns or len(columns.touching(box, _BESIDE_COLUMN))
            ]
            if near:
                with suppress(Unreadable):
                    self._pieces[reference] = [(self._piece(item, place, near), place) for item, place in placed]

    def _piece(self, item: str, place: Affine, openings: list[Placed]) -> tuple[Mesh, ...] | str:
        geometry = self._geometry
        try:
            meshes = geometry.mesher.meshes(item)
        except Unsupported:
            meshes = geometry.differences.meshes(item)
        cuts = self._cuts(meshes, place, openings) if openings else []
        if cuts:
            return kernel_model(geometry.step, geometry.units, item, cuts)
        if not meshes and item not in self._plain_models:
            self._plain_models[item] = kernel_model(geometry.step, geometry.units, item, ())
        return meshes or self._plain_models[item]

    def _cuts(self, meshes: tuple[Mesh, ...], place: Affine, openings: list[Placed]) -> list[tuple[str, Floats]]:
        """The openings that may reach an item, each with the matrix into the item's coordinates."""
        inverse = np.linalg.inv(affine.to_matrix(place))
        cuts = []
        for opening, opening_place in openings:
            matrix = inverse @ affine.to_matrix(opening_place)
            if not np.isfinite(matrix).all():
                raise Unreadable(text("its geometry is not finite"))
            try:
                tool = np.vstack([mesh.vertices for mesh in self._geometry.mesher.meshes(opening)])
            except Unsupported:
                cuts.append((opening, matrix))
                continue
            tool = tool @ matrix[:3, :3].T + matrix[:3, 3]
            if not meshes or any(_boxes_overlap(mesh.vertices, tool) for mesh in meshes):
                cuts.append((opening, matrix))
        return cuts

    def run_kernel(self, on_progress: Callable[[int, int], None]) -> None:
        self._cut_walls()
        wanted = (piece for pieces in self._pieces.values() for piece, _ in pieces if isinstance(piece, str))
        models = list(dict.fromkeys(wanted))
        to_file_units = 1000 / self._geometry.units.length
        for done, outcome in enumerate(kernel.tessellate(models)):
            if isinstance(outcome, Mesh):
                outcome = Mesh(outcome.vertices * to_file_units, outcome.faces)
            self._meshed[models[done]] = outcome
            on_progress(done + 1, len(models))
        self._refuse_if_vast()

    def _refuse_if_vast(self) -> None:
        count = 0
        for pieces in self._pieces.values():
            for piece, _ in pieces:
                meshes = (self._meshed[piece],) if isinstance(piece, str) else piece
                count += sum(len(mesh.vertices) for mesh in meshes if isinstance(mesh, Mesh))
        if count > limits.VERTICES:
            raise InputError(
                text(
                    "{name} holds {count:,} mesh vertices after mapping, "
                    "over the limit of {limit:,}. Export the structure alone.",
                    name=self._geometry.step.name,
                    count=count,
                    limit=limits.VERTICES,
                )
            )

    def solid(self, product: Product, item_materials: ItemMaterials) -> Solid:
        meshes, materials = [], []
        for item, (piece, place) in zip(self._items[product.reference], self._pieces[product.reference]):
            materials += item_materials.of(product, item, 1 if isinstance(piece, str) else len(piece))
            for mesh in (self._meshed[piece],) if isinstance(piece, str) else piece:
                if isinstance(mesh, str):
                    raise Unreadable(mesh)
                meshes.append(Mesh(affine.apply_to_all(place, mesh.vertices), mesh.faces))
        x_axis = affine.unit(self._geometry.placements.world(product.placement)[0][0])
        solid = Solid(product.element, tuple(meshes), x_axis, tuple(materials) if any(materials) else ())
        if not np.abs(solid.bounds).max() < limits.COORDINATE:
            raise Unreadable(text("its geometry is not finite"))
        if np.sort(solid.bounds[1] - solid.bounds[0])[1] < _THINNEST:
            raise Unreadable(text("its body has no size"))
        return solid


def _boxes_overlap(first: Floats, second: Floats) -> bool:
    return bool((first.min(axis=0) < second.max(axis=0)).all() and (second.min(axis=0) < first.max(axis=0)).all())
