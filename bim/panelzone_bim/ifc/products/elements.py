"""Which of a file's products matter, and who each one is."""

from __future__ import annotations

import re
from typing import Any, NamedTuple

from panelzone.model.scene import Element, MaterialData
from panelzone.model.text import text
from panelzone.reuse import Memo
from panelzone_bim.ifc.problems import FAULTS, NoticeBoard
from panelzone_bim.ifc.products.marks import read_marks
from panelzone_bim.ifc.products.materials import Materials
from panelzone_bim.ifc.products.properties import Fact, Facts, Properties
from panelzone_bim.ifc.products.relations import Relations
from panelzone_bim.ifc.step.records import UNSET, StepFile, members
from panelzone_bim.ifc.step.schemas import picker

_CLASSES = {
    "column": "COLUMN COLUMNSTANDARDCASE",
    "beam": "BEAM BEAMSTANDARDCASE",
    "member": "MEMBER MEMBERSTANDARDCASE",
    "plate": "PLATE PLATESTANDARDCASE",
    "slab": "SLAB SLABSTANDARDCASE SLABELEMENTEDCASE",
    "wall": "WALL WALLSTANDARDCASE WALLELEMENTEDCASE",
    "footing": "FOOTING PILE CAISSONFOUNDATION DEEPFOUNDATION",
    "accessory": "DISCRETEACCESSORY MECHANICALFASTENER",
    "proxy": "BUILDINGELEMENTPROXY BUILDINGELEMENTPART ELEMENTASSEMBLY BUILTELEMENT CIVILELEMENT",
    "duct": "FLOWSEGMENT PIPESEGMENT DUCTSEGMENT CABLECARRIERSEGMENT",
    "bar": "REINFORCINGBAR REINFORCINGMESH",
}
CATEGORIES = {f"IFC{name}": category for category, names in _CLASSES.items() for name in names.split()}
_IDENTITY = picker("IFCELEMENT", "GlobalId", "Name", "ObjectType", "ObjectPlacement", "Representation", "Tag")
_GRADE_AND_SIZE = picker("IFCREINFORCINGBAR", "SteelGrade", "NominalDiameter")
_GRADE = picker("IFCREINFORCINGMESH", "SteelGrade")
_NO_MATERIAL = MaterialData()
_ON_A_BAR = re.compile(r"coupler|\bt.?head|terminator|續接|续接|套筒|擴頭|扩头|錨定頭|端錨", re.IGNORECASE)


_WORDS = re.compile(r"(?<=,)'[^,]*'")  # the texts after its GlobalId


def is_bolt(record: str, step: StepFile) -> bool:
    """A fastener whose name and type do not call it a bar's coupler or head. There are many, and none is read."""
    if not record.startswith("IFCMECHANICALFASTENER("):
        return False
    return not (
        record.rstrip(");").endswith(".COUPLER.") or any(map(_ON_A_BAR.search, map(step.text, _WORDS.findall(record))))
    )


class Product(NamedTuple):
    element: Element
    reference: str
    kind: str
    placement: str
    shape: str
    sizes: Facts = ()  # what it and its type say of a bar's size


class _Traits(NamedTuple):
    """What elements with the same type, materials and properties share."""

    type_name: str
    material: MaterialData
    sizes: Facts
    damaged: bool = False


class _Family(NamedTuple):
    """What the parts of one parent share."""

    assembly: str = ""
    assembly_name: str = ""
    storey: str = ""
    category: str = ""
    material: MaterialData = _NO_MATERIAL
    has_body: bool = False  # the element that gives the material has a shape of its own


class Elements:
    def __init__(
        self,
        step: StepFile,
        relations: Relations,
        properties: Properties,
        board: NoticeBoard,
        storeys: dict[str, str],
        source: int,
    ) -> None:
        self._step = step
        self._relations = relations
        self._properties = properties
        self.materials = Materials(step, properties, board)
        self._board = board
        self._texts: Memo[str, str] = Memo(lambda field: step.text(field).strip())
        self._storeys = dict(storeys)
        self._source = source
        self._traits: dict[tuple[object, ...], _Traits] = {}
        self._families: dict[str, _Family] = {"": _Family()}

    def product(self, reference: str, record: str) -> Product:
        kind, _, body = record.partition("(")
        values = body.split(",")
        guid, name, object_type, placement, shape, tag = _IDENTITY(values)
        labels, category = self._texts, CATEGORIES[kind]
        if kind == "IFCREINFORCINGBAR":
            traits = self._traits_of(reference, *_GRADE_AND_SIZE(values))
        else:
            traits = self._traits_of(reference, _GRADE(values) if category == "bar" else UNSET)
        parent = self._relations.parent.get(reference, "")
        family = self._families.get(parent) or self._family(reference, parent)
        material = traits.material
        if parent:
            # A plate or a bar fixed to a member is not a piece of it, and need not be of its grade.
            is_piece = kind == "IFCBUILDINGELEMENTPART" or not (
                family.has_body or (category == "bar" and family.category)
            )
            if material == _NO_MATERIAL and is_piece and not traits.damaged:
                material = family.material
            if category != "bar":
                category = family.category or category
        container = self._relations.container.get(reference, "")
        element = Element(
            self._step.text(guid) or reference,
            labels[name],
            category,
            material,
            traits.type_name or labels[object_type],
            self._storeys.get(container) or self._storey(container) or family.storey,
            family.assembly,
            self._source,
            int(reference[1:]),
            labels[tag],
            assembly_name=family.assembly_name,
        )
        if category != "bar" and (marks := read_marks(self._step, self._relations, self._properties, reference)):
            element = element._replace(marks=marks)
        if traits.damaged:
            self._board.add(text("the type or material of these elements is missing or damaged"), element.id)
        return Product(element, reference, kind, placement, shape, traits.sizes)

    def _traits_of(self, reference: str, grade: str = UNSET, diameter: str = UNSET) -> _Traits:
        key: tuple[Any, ...] = (
            self._relations.type.get(reference, ""),
            self._relations.materials.get(reference, ()),
            self._properties.of_object.get(reference, ()),
            grade,
            diameter,
        )
        traits = self._traits.get(key)
        if traits is None:
            try:
                traits = self._new_traits(*key)
            except FAULTS:
                traits = _Traits("", _NO_MATERIAL, (), damaged=True)
            self._traits[key] = traits
        return traits

    def _new_traits(self, of_type: str, materials: tuple[str, ...], facts: Facts, grade: str, diameter: str) -> _Traits:
        facts = (*_bar_facts(self._step.text(grade), diameter), *facts)
        type_name = ""
        if of_type:
            entity = self._step.entity(of_type)
            type_name = self._step.text(entity.Name).strip()
            inherited = _bar_facts("", entity.NominalDiameter) if entity.kind == "IFCREINFORCINGBARTYPE" else ()
            inherited += self._properties.in_sets(members(entity.HasPropertySets))
            inherited += self._properties.of_object.get(of_type, ())
            # What an element says overrides what its type says, except that grade texts are all kept.
            own = {fact.meaning for fact in facts} - {"grade"}
            facts += tuple(fact for fact in inherited if fact.meaning not in own)
            materials = materials or self._relations.materials.get(of_type, ())
        sizes = tuple(fact for fact in facts if fact.meaning in ("size", "diameter"))
        return _Traits(type_name, self.materials.describe(materials, facts), sizes)

    def _storey(self, place: str) -> str:
        """The storey that a spatial element is, or is in."""
        if place not in self._storeys:
            above = (self._storeys.get(each) for each in self._relations.ancestors(place))
            self._storeys[place] = next(filter(None, above), "")
        return self._storeys[place]

    def _family(self, part: str, parent: str) -> _Family:
        family = _Family()
        for ancestor in reversed(self._relations.ancestors(part)):
            storey = self._storey(self._relations.container.get(ancestor, ancestor))
            family = family._replace(storey=storey or family.storey)
            whole = self._step.entity(ancestor) if ancestor in self._step.records else None
            if whole is None or whole.kind not in CATEGORIES or not hasattr(whole, "Representation"):
                continue
            family = family._replace(
                assembly=self._step.text(whole.GlobalId), assembly_name=self._step.text(whole.Name)
            )
            if CATEGORIES[whole.kind] in ("column", "beam"):
                family = family._replace(category=CATEGORIES[whole.kind])
            if (material := self._traits_of(ancestor).material) != _NO_MATERIAL:
                family = family._replace(material=material, has_body=whole.Representation != UNSET)
        self._families[parent] = family
        return family


def _bar_facts(grade: str, diameter: str) -> Facts:
    facts = (Fact("grade", grade.strip()), Fact("diameter", 0.0 if diameter == UNSET else float(diameter)))
    return tuple(fact for fact in facts if fact.value)
