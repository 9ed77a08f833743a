"""The relationships between a file's objects, as look-ups from the object."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator

from panelzone_bim.ifc.step.records import StepFile, members, split
from panelzone_bim.ifc.step.schemas import picker


class Relations:
    def __init__(self, step: StepFile) -> None:
        self._step = step
        self.damaged: list[str] = []
        self.type = self._lookup("IFCRELDEFINESBYTYPE", "RelatedObjects", "RelatingType")
        self.container = self._lookup("IFCRELCONTAINEDINSPATIALSTRUCTURE", "RelatedElements", "RelatingStructure")
        self.parent = self._lookup("IFCRELNESTS", "RelatedObjects", "RelatingObject")
        self.parent.update(self._lookup("IFCRELAGGREGATES", "RelatedObjects", "RelatingObject"))
        self.materials: dict[str, tuple[str, ...]] = {}
        for objects, material in self._pairs("IFCRELASSOCIATESMATERIAL", "RelatedObjects", "RelatingMaterial"):
            again = {each: (*self.materials[each], material) for each in self.materials.keys() & objects}
            self.materials.update(dict.fromkeys(objects, (material,)))
            self.materials.update(again)
        self.openings: dict[str, list[str]] = defaultdict(list)
        for openings, host in self._pairs("IFCRELVOIDSELEMENT", "RelatedOpeningElement", "RelatingBuildingElement"):
            self.openings[host] += openings
        # Said to be in a storey or an assembly, but not in the file.
        dangling = step.index.dangling()
        self.missing = dict.fromkeys(filter(dangling.__contains__, [*self.container, *self.parent]))

    def _lookup(self, kind: str, many: str, one: str) -> dict[str, str]:
        found: dict[str, str] = {}
        for objects, other in self._pairs(kind, many, one):
            found.update(dict.fromkeys(objects, other))
        return found

    def _pairs(self, kind: str, many: str, one: str) -> Iterator[tuple[list[str], str]]:
        pick = picker(kind, many, one)
        for reference, record in self._step.records_of(kind):
            try:
                objects, other = pick(split(record.partition("(")[2]))
                yield members(objects), other
            except (ValueError, IndexError):
                self.damaged.append(reference)

    def ancestors(self, reference: str) -> list[str]:
        """What it is a part of, nearest first."""
        chain = {reference: None}
        while (reference := self.parent.get(reference, "")) and reference not in chain:
            chain[reference] = None
        return list(chain)[1:]
