"""Where a file says SRC: in any name, description, property or classification."""

from __future__ import annotations

import contextlib
import re
from collections.abc import Iterable, Iterator

from panelzone.grades.composite import MAY_SAY_COMPOSITE, says_composite
from panelzone.model.scene import Mention
from panelzone_bim.ifc.problems import FAULTS
from panelzone_bim.ifc.step.records import REFERENCE, UNSET, StepFile, members, typed
from panelzone_bim.ifc.step.schemas import attribute_names

_STRING = re.compile(r"'[^,()]*'")  # commas and brackets in strings are masked
_PROPERTIES = ("IFCPROPERTYSINGLEVALUE", "IFCPROPERTYENUMERATEDVALUE", "IFCPROPERTYLISTVALUE")
_WORDY = {"Name", "ProfileName"}
# Who made the file says nothing of the building, and nor does a list of choices. The core reads the bars' names.
_PASSED_OVER = ("IFCREL", "IFCORGANI", "IFCREINFORCING", "IFCPROPERTYENUMERATION", "IFCSIUNIT", "IFCSIMPLEPROPERTYT")
_DENIALS = {"", "0", "0.", "-", ".f.", ".u.", "no", "false", "none", "n/a", "否", "無", "无", "なし"}
_LINKS = {
    "IFCRELDEFINESBYPROPERTIES": "RelatingPropertyDefinition",
    "IFCRELASSOCIATESCLASSIFICATION": "RelatingClassification",
    "IFCRELASSIGNSTOGROUP": "RelatingGroup",
    "IFCRELDEFINESBYTYPE": "RelatingType",  # last, since the others may lead to a type
}


def read_mentions(step: StepFile) -> tuple[Mention, ...]:
    said = dict(_saying_so(step))
    if said:
        _hand_on(step, said)
    mentions = []
    for reference, words in said.items():
        if reference in step.records and step.kind(reference) not in _PROPERTIES:
            with contextlib.suppress(*FAULTS):
                mentions.append(Mention(words, step.text(step.entity(reference).get("GlobalId"))))
    return tuple(dict.fromkeys(mentions))


def _saying_so(step: StepFile) -> Iterator[tuple[str, str]]:
    for kind in step.kinds:
        if kind.startswith(_PASSED_OVER) or not any(_WORDY.intersection(names) for names in attribute_names(kind)):
            continue
        if kind == "IFCPROPERTYSET":
            continue  # a template gives every member the set, filled in or not
        found: dict[str, str] = {}
        for reference, record in step.index.records(step.index.with_text(step.index.kinds[kind])):
            if record not in found:
                found[record] = ""
                if MAY_SAY_COMPOSITE.search(record, len(kind)):
                    with contextlib.suppress(*FAULTS):
                        found[record] = _words(step, reference)
            if words := found.get(record):
                yield reference, words


def _words(step: StepFile, reference: str) -> str:
    entity = step.entity(reference)
    if entity.kind in _PROPERTIES:
        fields = (entity.get(name) for name in ("NominalValue", "EnumerationValues", "ListValues"))
        values = [typed(each)[1] for field in fields if field != UNSET for each in members(field)]
        values = [step.text(value) if value[:1] == "'" else value for value in values]
        name = step.text(entity.Name)
        is_affirmed = says_composite(name) and any(value.strip().lower() not in _DENIALS for value in values)
        return next(filter(says_composite, values), name if is_affirmed else "")
    strings = (each for each in _STRING.findall(step.records[reference]) if each != entity.get("GlobalId"))
    return next(filter(says_composite, map(step.text, strings)), "")


def _hand_on(step: StepFile, said: dict[str, str]) -> None:
    """From properties to their sets, and from sets, types and groups to the elements."""
    types = [kind for kind in step.kinds if kind.endswith("TYPE") and not kind.startswith("IFCREL")]
    holders = (holder for kinds in (["IFCPROPERTYSET"], types) for holder in step.referring_to(said, *kinds))
    for reference, record in holders:
        with contextlib.suppress(*FAULTS):
            words = _first(said, REFERENCE.findall(record))
            # Our own results, written into a checked copy, cite the SRC code.
            if words and not step.text(step.entity(reference).Name).startswith("Panelzone"):
                said.setdefault(reference, words)
    for kind, relating in _LINKS.items():
        for reference, _ in step.referring_to(said, kind):
            with contextlib.suppress(*FAULTS):
                entity = step.entity(reference)
                if words := _first(said, REFERENCE.findall(entity.get(relating))):
                    said.update({each: said.get(each, words) for each in members(entity.RelatedObjects)})


def _first(said: dict[str, str], references: Iterable[str]) -> str:
    return next(filter(None, map(said.get, references)), "")
