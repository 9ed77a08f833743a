"""The walls, footings, slabs and other concrete that are no members, found by their place."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Literal, NamedTuple

from panelzone.assembly.context import AssemblyContext
from panelzone.assembly.solids.pieces import Piece
from panelzone.assembly.solids.prisms import Prism
from panelzone.assembly.solids.sorting import Sorted
from panelzone.assembly.solids.substances.items import Item
from panelzone.geometry.boxes import BoxIndex
from panelzone.geometry.meshes import Floats
from panelzone.grades import concrete_of
from panelzone.model.parts.materials import Concrete
from panelzone.model.scene import Element
from panelzone.model.unknown import Unknown
from panelzone.settings import options_for

THICKEST_WALL = 600.0  # a wall that is longer than this along a member lies in line with it


class Mass(NamedTuple):
    item: Item
    kind: Literal["wall", "footing", "slab", "other"]

    @property
    def bounds(self) -> Floats:
        return self.item.solid.bounds


class Masses:
    def __init__(self, context: AssemblyContext, solids: Sorted) -> None:
        self._context = context
        in_members = {piece.element for prism in solids.concrete for piece in prism.pieces}
        slabs = {piece.element for piece in solids.slabs}
        self._masses: list[Mass] = []
        for item in solids.items:
            if not item.solid.meshes or item.is_empty or item.element in in_members:
                continue
            category = item.element.category
            if category in ("wall", "footing"):
                self._masses.append(Mass(item, "wall" if category == "wall" else "footing"))
            elif item.substance == "concrete":
                self._masses.append(Mass(item, "slab" if item.element in slabs else "other"))
        self._index = BoxIndex([mass.bounds for mass in self._masses])
        self._pieces: dict[Item, Piece | None] = {}
        self._grades: dict[Element, Concrete | Unknown] = {}
        self.has_walls = any(mass.kind in ("wall", "other") for mass in self._masses)

    def touching(self, bounds: Floats, margin: float = 0.0) -> Iterator[Mass]:
        return (self._masses[number] for number in self._index.touching(bounds, margin).tolist())

    def piece(self, mass: Mass) -> Piece | None:
        item = mass.item
        if item not in self._pieces:
            self._pieces[item] = item.piece or self._context.geometry.piece(item.solid, item.solid.meshes)
        return self._pieces[item]

    def concrete(self, mass: Mass) -> Concrete | Unknown | None:
        """A wall or a footing that names no material is taken to be cast with what it carries."""
        item = mass.item
        is_cast = item.substance == "concrete" or (item.substance == "other" and not item.note)
        return concrete_of(item.element, self._context.settings) if is_cast else None

    def concrete_in(self, member: Prism) -> Concrete | Unknown | None:
        if member.substance != "concrete":
            return None
        lead, settings, levels = member.elements[0], self._context.settings, self._context.levels
        if lead not in self._grades:
            (_, _, low), (_, _, high) = member.bounds.tolist()
            level = levels.carried_at(high) if member.role == "beam" else levels.standing_in(low, high - low)
            given = options_for(settings, member.elements, member.role, level).concrete
            self._grades[lead] = given or concrete_of(lead, settings)
        return self._grades[lead]
