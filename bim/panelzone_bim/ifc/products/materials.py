"""What a file says of materials: names and numbers, as found. The core works out what they mean."""

from __future__ import annotations

import math
from collections import defaultdict

from panelzone.model.scene import MaterialData
from panelzone.model.text import amount, text
from panelzone_bim.ifc.problems import FAULTS, NoticeBoard
from panelzone_bim.ifc.products.properties import STRENGTHS, Fact, Facts, Properties
from panelzone_bim.ifc.step.records import UNSET, StepFile, members

# The attribute that leads from each kind of material definition towards its materials.
_LEADS_ON = {
    "IFCMATERIALLIST": "Materials",
    "IFCMATERIALLAYERSETUSAGE": "ForLayerSet",
    "IFCMATERIALLAYERSET": "MaterialLayers",
    "IFCMATERIALLAYER": "Material",
    "IFCMATERIALLAYERWITHOFFSETS": "Material",
    "IFCMATERIALPROFILESETUSAGE": "ForProfileSet",
    "IFCMATERIALPROFILESETUSAGETAPERING": "ForProfileSet",
    "IFCMATERIALPROFILESET": "MaterialProfiles",
    "IFCMATERIALPROFILE": "Material",
    "IFCMATERIALPROFILEWITHOFFSETS": "Material",
    "IFCMATERIALCONSTITUENTSET": "MaterialConstituents",
    "IFCMATERIALCONSTITUENT": "Material",
}
_IFC2X3_STRENGTHS = {
    "IFCMECHANICALCONCRETEMATERIALPROPERTIES": {"fc": "CompressiveStrength"},
    "IFCMECHANICALSTEELMATERIALPROPERTIES": {"fy": "YieldStress", "fu": "UltimateStress"},
}
_PLAUSIBLE = {"fc": (5.0, 250.0), "fy": (100.0, 2500.0), "fu": (100.0, 3000.0)}  # MPa


class Materials:
    def __init__(self, step: StepFile, properties: Properties, board: NoticeBoard) -> None:
        self._step = step
        self._board = board
        self._facts: dict[str, Facts] = defaultdict(tuple)
        for reference in step.of_kind("IFCMATERIALPROPERTIES", "IFCEXTENDEDMATERIALPROPERTIES", *_IFC2X3_STRENGTHS):
            try:
                self._read_properties(reference, properties)
            except FAULTS:
                board.add(text("the properties of a material are damaged and were left out"))

    def _read_properties(self, reference: str, properties: Properties) -> None:
        entity = self._step.entity(reference)
        if entity.kind == "IFCMATERIALPROPERTIES":
            facts = properties.listed(members(entity.Properties))
        elif entity.kind == "IFCEXTENDEDMATERIALPROPERTIES":
            facts = properties.listed(members(entity.ExtendedProperties))
        else:
            given = {meaning: entity.get(name) for meaning, name in _IFC2X3_STRENGTHS[entity.kind].items()}
            facts = tuple(properties.strength(meaning, value) for meaning, value in given.items() if value != UNSET)
        self._facts[entity.Material] += facts

    def reached_from(self, definitions: tuple[str, ...]) -> list[str]:
        """These definitions and all within them, down to the materials."""
        queue = list(dict.fromkeys(definitions))
        for reference in queue:
            entity = self._step.entity(reference)
            if entity.kind in _LEADS_ON:
                onward = members(getattr(entity, _LEADS_ON[entity.kind]))
                queue += [each for each in dict.fromkeys(onward) if each not in queue]
        return queue

    def describe(self, definitions: tuple[str, ...], facts: Facts) -> MaterialData:
        """From material definitions, and the facts on the element that has them."""
        found: list[Fact] = []
        categories = []
        for reference in self.reached_from(definitions):
            entity = self._step.entity(reference)
            if entity.kind == "IFCMATERIAL":
                found.append(Fact("grade", self._step.text(entity.Name).strip()))
                categories.append(self._step.text(entity.get("Category")))
            found += self._facts.get(reference, ())
        return self._gather([*found, *facts], next(filter(None, categories), ""))

    def _gather(self, facts: list[Fact], category: str) -> MaterialData:
        names = [str(value) for meaning, value in facts if meaning == "grade" and value]
        strengths: dict[str, float] = {}
        for meaning, value in facts:
            if meaning not in STRENGTHS or not value:
                continue
            if isinstance(value, str):
                names.append(f"{meaning}={value}" if value[0].isdigit() else value)
            elif not _PLAUSIBLE[meaning][0] <= value <= _PLAUSIBLE[meaning][1]:
                self._board.add(
                    text(
                        "a strength of {symbol} = {value} is not plausible and was left out; "
                        "check the file's pressure unit",
                        symbol=meaning,
                        value=amount(value, "MPa"),
                    ).asks("model")
                )
            elif not math.isclose(strengths.setdefault(meaning, value), value, rel_tol=0.005):
                # As a name it reaches the grade reader, which reports the conflict.
                names.append(f"{meaning}={value:.4g} MPa")
        return MaterialData(tuple(dict.fromkeys(names)), category, *map(strengths.get, STRENGTHS))
