"""The few properties that matter: grades, strengths, bar sizes and marks."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterable
from typing import NamedTuple

from panelzone.model.text import text
from panelzone.reuse import Memo
from panelzone_bim.ifc.problems import FAULTS, NoticeBoard
from panelzone_bim.ifc.step.records import REFERENCE, UNSET, StepFile, last_list, members, split, typed
from panelzone_bim.ifc.step.schemas import picker
from panelzone_bim.ifc.step.units import Units, si_factor

_NAMES = {
    "grade": "grade steelgrade concretegrade materialgrade rebargrade bargrade strengthclass strengthgrade "
    "concreteclass structuralgrade material materialname structuralmaterial "
    "材質 材质 材料 結構材料 结构材质 構造マテリアル 鋼種 強度等級 强度等级 混凝土强度等级",
    "fc": "fc compressivestrength concretecompression concretestrength concretecompressivestrength "
    "specifiedcompressivestrength 抗壓強度 抗压强度 混凝土強度 混凝土抗壓強度 設計基準強度",
    "fy": "fy yieldstress yieldstrength minimumyieldstress 降伏強度 屈服强度 降伏点",
    "fu": "fu ultimatestress ultimatestrength minimumtensilestrength",
    "size": "size barsize rebarsize 號數 呼び名",
    "diameter": "nominaldiameter bardiameter 標稱直徑 鋼筋直徑 钢筋直径",
    "mark": "mark membermark columnmark beammark 標註 標記 标记 編號 编号 柱編號 梁編號 構件編號 符号 マーク marca",
    "assembly mark": "assemblymark castunitmark assemblycastunitmark assemblypos castunitpos",
    "part mark": "partmark partpos",
    "type mark": "typemark 類型標記 類型標註 类型标记",
}
MARKS = ("mark", "assembly mark", "part mark", "type mark")
_MEANINGS = {name: meaning for meaning, names in _NAMES.items() for name in names.split()}
_NOT_A_LETTER = re.compile(r"[\W_]+")
_PRESSURES = ("IFCPRESSUREMEASURE", "IFCPLANARFORCEMEASURE", "IFCMODULUSOFELASTICITYMEASURE")
_NAME = picker("IFCPROPERTY", "Name")
_PROPERTIES = last_list("IFCPROPERTYSET", "HasProperties")
_OBJECTS_AND_SETS = picker("IFCRELDEFINESBYPROPERTIES", "RelatedObjects", "RelatingPropertyDefinition")
STRENGTHS = ("fc", "fy", "fu")


class Fact(NamedTuple):
    meaning: str  # a key of _NAMES
    value: str | float  # a strength is in MPa; a diameter is as written, unless it has a unit of its own


Facts = tuple[Fact, ...]


class Properties:
    def __init__(self, step: StepFile, units: Units, board: NoticeBoard) -> None:
        self._step = step
        self._units = units
        self._board = board
        self._facts = self._read_facts()
        self._sets = self._read_sets() if self._facts else {}
        self.of_object: dict[str, Facts] = defaultdict(tuple)
        self.marks: dict[str, Facts] = defaultdict(tuple)  # apart, so that like elements still share the rest
        if self._sets:
            self._attach()

    def listed(self, properties: Iterable[str]) -> Facts:
        return tuple(filter(None, map(self._facts.get, properties)))

    def in_sets(self, sets: Iterable[str]) -> Facts:
        return tuple(fact for each in sets for fact in self._sets.get(each, ()))

    def strength(self, meaning: str, value: str, unit: str = UNSET) -> Fact:
        pascals = self._units.pressure if unit == UNSET else si_factor(self._step, unit)
        return Fact(meaning, float(value) * pascals / 1e6)

    def _read_facts(self) -> dict[str, Fact]:
        step = self._step
        meanings: dict[str, str] = {}
        known: dict[str, Fact | None] = {}
        facts = {}
        for reference, record in step.records_of("IFCPROPERTYSINGLEVALUE", "IFCPROPERTYENUMERATEDVALUE"):
            name = _NAME(record.partition("(")[2].split(","))
            meaning = meanings.get(name)
            if meaning is None:
                meaning = meanings[name] = _MEANINGS.get(_NOT_A_LETTER.sub("", step.text(name)).lower(), "")
            if meaning:
                if record not in known:
                    known[record] = self._fact(meaning, reference)
                if fact := known[record]:
                    facts[reference] = fact
        return facts

    def _fact(self, meaning: str, reference: str) -> Fact | None:
        try:
            entity = self._step.entity(reference)
            if entity.kind == "IFCPROPERTYENUMERATEDVALUE":
                field, unit = next(iter(members(entity.EnumerationValues)), UNSET), UNSET
            else:
                field, unit = entity.NominalValue, entity.Unit
            kind, value = typed(field)
            if value[0] in "'.$":
                label = self._step.text(value).strip()
                return Fact(meaning, label) if label else None
            if meaning in STRENGTHS and (kind in _PRESSURES or unit != UNSET):
                return self.strength(meaning, value, unit)
            if meaning in ("size", "diameter"):
                scale = 1.0 if unit == UNSET else si_factor(self._step, unit) * 1000 / self._units.length
                return Fact(meaning, float(value) * scale)
            return Fact(meaning, f"{float(value):g}") if float(value) else None
        except FAULTS:
            self._board.add(text("a property that holds a grade, strength or bar size is damaged and was left out"))
            return None

    def _read_sets(self) -> dict[str, Facts]:
        holders = self._step.referring_to(self._facts, "IFCPROPERTYSET")
        return {reference: self.listed(_PROPERTIES(record)[1]) for reference, record in holders}

    def _attach(self) -> None:
        sets, parted = self._sets, Memo(_marks_and_others)
        for _, record in self._step.referring_to(sets, "IFCRELDEFINESBYPROPERTIES"):
            try:
                objects, definition = _OBJECTS_AND_SETS(split(record.partition("(")[2]))
            except FAULTS:
                continue
            if facts := sets.get(definition) or self.in_sets(REFERENCE.findall(definition)):
                marks, others = parted[facts]
                for each in members(objects):
                    self.of_object[each] += others
                    if marks:
                        self.marks[each] += marks


def _marks_and_others(facts: Facts) -> tuple[Facts, Facts]:
    marks = tuple(fact for fact in facts if fact.meaning in MARKS)
    return marks, tuple(fact for fact in facts if fact not in marks)
