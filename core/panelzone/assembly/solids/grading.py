"""The grade of something made of one or more elements."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import Callable, TypeVar

from panelzone.assembly.solids.prisms import Prism
from panelzone.model.materials import Concrete, Steel
from panelzone.model.scene import Element
from panelzone.model.settings import Settings
from panelzone.model.text import joined, text
from panelzone.model.unknown import Unknown

Grade = TypeVar("Grade", Concrete, Steel)

NO_CONCRETE = Unknown(
    text("The member has no concrete in the model."), text("Give `concrete` for it under [[members]].")
)
NO_STEEL = Unknown(text("The member has no steel section in the model."), text("Add the file that holds the steel."))


def common_grade(
    prisms: Sequence[Prism], read: Callable[[Element, Settings], Grade | Unknown], settings: Settings, key: str
) -> Grade | Unknown:
    """One grade for all the prisms. A twin may supply a grade that its original lacks, but not contradict it."""
    grades: list[Grade] = []
    for prism in prisms:
        own = [read(element, settings) for element in prism.own_elements]
        stated = [grade for twin in prism.twins if not isinstance(grade := read(twin, settings), Unknown)]
        for grade in own:
            if not isinstance(grade, Unknown):
                grades.append(grade)
            elif not stated:
                return grade
        grades += stated
    if len({replace(grade, grade="", source="") for grade in grades}) > 1:
        names = joined(" and ", sorted({grade.grade for grade in grades}))
        return Unknown(
            text("The elements that make up the member are of different grades: {names}.", names=names),
            text("Make them agree, or give `{key}` for the member under [[members]].", key=key),
        )
    return grades[0]
