"""The marks by which drawings and schedules know an element."""

from __future__ import annotations

from panelzone_bim.ifc.problems import FAULTS
from panelzone_bim.ifc.products.properties import MARKS, Properties
from panelzone_bim.ifc.products.relations import Relations
from panelzone_bim.ifc.step.records import UNSET, StepFile, members


def read_marks(step: StepFile, relations: Relations, properties: Properties, reference: str) -> tuple[str, ...]:
    """Its own, then its assembly's, then its type's. A damaged mark is no mark."""
    marks: list[str] = []
    try:
        for each in (reference, *relations.ancestors(reference), relations.type.get(reference, "")):
            facts = properties.marks.get(each, ())
            if each and each != reference:
                entity = step.entity(each)
                if (sets := entity.get("HasPropertySets")) != UNSET:
                    facts += properties.in_sets(members(sets))
                if entity.kind == "IFCELEMENTASSEMBLY":  # Tekla puts the assembly's mark here
                    marks.append(step.text(entity.Tag).strip())
            marks += (str(value) for kind in MARKS for meaning, value in facts if meaning == kind)
    except FAULTS:
        pass
    # Tekla writes (?) after the mark of a part that has not been numbered.
    return tuple(dict.fromkeys(mark for mark in marks if mark and "(?)" not in mark))
