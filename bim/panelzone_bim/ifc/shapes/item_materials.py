"""Which of an element's several materials each item of its body has: by profile, by shape aspect or by style."""

from __future__ import annotations

import contextlib
from collections import defaultdict
from collections.abc import Iterable, Iterator
from functools import cached_property

from panelzone.grades.names import folded
from panelzone.grades.substance import substance_named
from panelzone.model.scene import MaterialData
from panelzone.reuse import Memo
from panelzone_bim.ifc import limits
from panelzone_bim.ifc.problems import FAULTS
from panelzone_bim.ifc.products.elements import Product
from panelzone_bim.ifc.products.materials import Materials
from panelzone_bim.ifc.products.relations import Relations
from panelzone_bim.ifc.shapes import affine
from panelzone_bim.ifc.shapes.bodies import Bodies
from panelzone_bim.ifc.step.records import UNSET, StepFile, members

_Clue = tuple[str, str]  # its kind, and a reference, a record or a name
_DEEPEST_PROFILE = 4


class ItemMaterials:
    """What cannot be tied is left to the core, which tells concrete from steel and finishes by their shapes."""

    def __init__(self, step: StepFile, relations: Relations, materials: Materials, bodies: Bodies) -> None:
        self._step, self._relations, self._materials, self._bodies = step, relations, materials, bodies
        self._owners = Memo(self._materials_by_clue)

    def of(self, product: Product, item: str, count: int) -> list[MaterialData | None]:
        """For each of the item's `count` meshes."""
        if len(product.element.material.names) > 1:
            with contextlib.suppress(*FAULTS):
                definitions = self._definitions(product.reference)
                if owners := self._owners[definitions]:
                    found = (_first_owner(owners, clues) for clues in self._clues(product, item, count))
                    return [self._narrowed(product, definitions, one) if one else None for one in found]
        return [None] * count

    def _definitions(self, reference: str) -> tuple[str, ...]:
        relations = self._relations
        wholes = (reference, *relations.ancestors(reference))
        holders = (holder for whole in wholes for holder in (whole, relations.type.get(whole, "")))
        return next(filter(None, map(relations.materials.get, holders)), ())

    def _materials_by_clue(self, definitions: tuple[str, ...]) -> dict[_Clue, set[str]]:
        owners: dict[_Clue, set[str]] = defaultdict(set)
        for reference in self._materials.reached_from(definitions):
            entity = self._step.entity(reference)
            material = reference if entity.kind == "IFCMATERIAL" else entity.get("Material")
            if material != UNSET:
                clues = [*self._named(entity.get("Name")), *self._material_styles.get(reference, ())]
                if entity.get("Profile") != UNSET:
                    clues += self._profile_clues(entity.Profile)
                for clue in clues:
                    owners[clue].add(material)
        return owners if len(set().union(*owners.values())) > 1 else {}

    def _clues(self, product: Product, item: str, count: int) -> Iterator[list[_Clue]]:
        """The surest first."""
        entity = self._step.entity(item)
        own = [*self._aspects.get(item, ()), *self._item_styles.get(item, ())]
        if product.kind == "IFCBUILDINGELEMENTPART":
            own.append(("name", folded(product.element.name)))
        for _ in range(limits.PLACEMENT_DEPTH):
            if entity.get("FirstOperand") == UNSET:
                break
            entity = self._step.entity(entity.FirstOperand)
        profile = entity.get("SweptArea")
        parts = self._parts_of(profile, 0) if profile != UNSET else []
        for index in range(count):
            by_profile = self._profile_clues(parts[index]) if len(parts) == count else []
            yield by_profile + own if len(parts) > 1 else own + by_profile

    def _parts_of(self, profile: str, depth: int) -> list[str]:
        entity = self._step.entity(profile)
        inner = members(entity.get("Profiles")) or members(entity.get("ParentProfile"))
        parts = [part for each in inner if depth < _DEEPEST_PROFILE for part in self._parts_of(each, depth + 1)]
        return parts if len(parts) > 1 else [profile]

    def _profile_clues(self, profile: str) -> list[_Clue]:
        """Exporters may write the profile again for the body, or place it by deriving from it."""
        entity = self._step.entity(profile)
        same = [profile, *members(entity.get("ParentProfile"))]
        name = folded(self._step.text(entity.get("ProfileName")))
        return [
            *(("profile", each) for each in same),
            *(("record", self._step.records[each]) for each in same),
            *([("profile name", name)] if name else []),
        ]

    def _named(self, field: str) -> list[_Clue]:
        name = folded(self._step.text(field))
        return [("name", name)] if name else []

    def _styles(self, styled_item: str) -> list[_Clue]:
        styles = members(self._step.entity(styled_item).get("Styles"))
        styles += [each for style in styles for each in members(self._step.entity(style).get("Styles"))]
        names = (clue for style in styles for clue in self._named(self._step.entity(style).get("Name")))
        return [*(("style", style) for style in styles), *names]

    @cached_property
    def _item_styles(self) -> dict[str, list[_Clue]]:
        found: dict[str, list[_Clue]] = defaultdict(list)
        for reference in self._step.of_kind("IFCSTYLEDITEM"):
            with contextlib.suppress(*FAULTS):
                if (item := self._step.entity(reference).Item) != UNSET:
                    for leaf in self._leaves([item]):
                        found[leaf] += self._styles(reference)
        return found

    @cached_property
    def _material_styles(self) -> dict[str, list[_Clue]]:
        found: dict[str, list[_Clue]] = defaultdict(list)
        for reference in self._step.of_kind("IFCMATERIALDEFINITIONREPRESENTATION"):
            with contextlib.suppress(*FAULTS):
                entity = self._step.entity(reference)
                for item in self._items_in(entity.Representations):
                    found[entity.RepresentedMaterial] += self._styles(item)
        return found

    @cached_property
    def _aspects(self) -> dict[str, list[_Clue]]:
        found: dict[str, list[_Clue]] = defaultdict(list)
        for reference in self._step.of_kind("IFCSHAPEASPECT"):
            with contextlib.suppress(*FAULTS):
                entity = self._step.entity(reference)
                for leaf in self._leaves(self._items_in(entity.ShapeRepresentations)):
                    found[leaf] += self._named(entity.Name)
        return found

    def _items_in(self, representations: str) -> list[str]:
        return [item for each in members(representations) for item in members(self._step.entity(each).Items)]

    def _leaves(self, items: list[str]) -> list[str]:
        if self._bodies.count(items) > 1000:
            return []
        return [leaf for leaf, _ in self._bodies.expand(items, affine.IDENTITY)]

    def _narrowed(self, product: Product, definitions: tuple[str, ...], material: str) -> MaterialData:
        """With those of the element's own properties that could be about this material."""
        whole = product.element.material
        own, defined = self._materials.describe((material,), ()), self._materials.describe(definitions, ())
        substance = next(filter(None, map(substance_named, (*own.names, own.category))), None)
        if substance == "other":
            return own
        extra = (name for name in whole.names if name not in defined.names)
        names = (name for name in extra if not substance or substance_named(name) in (substance, None))
        strengths = (
            mine or (None if of_any else given) for mine, of_any, given in zip(own[2:], defined[2:], whole[2:])
        )
        return MaterialData((*own.names, *names), own.category, *strengths)


def _first_owner(owners: dict[_Clue, set[str]], clues: Iterable[_Clue]) -> str | None:
    """A clue that fits several materials tells only that a weaker one cannot be trusted outside them."""
    possible: set[str] | None = None
    for clue in clues:
        if clue in owners:
            possible = owners[clue] if possible is None else possible & owners[clue]
            if len(possible) == 1:
                return next(iter(possible))
    return None
