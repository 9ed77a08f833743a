"""The grade of something made of one or more elements."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import Callable, TypeVar

from panelzone.assembly.solids.pieces import Geometry, Piece
from panelzone.assembly.solids.prisms import Prism
from panelzone.geometry.coordinates import CoordinateSystem
from panelzone.grades import steel_of
from panelzone.model.given.settings import MemberOptions, Settings
from panelzone.model.parts.materials import Concrete, Steel
from panelzone.model.parts.stretches import GradedPart
from panelzone.model.scene import Element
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
    if len(grades) > 1 and len({replace(grade, grade="", source="") for grade in grades}) > 1:
        names = joined(" and ", sorted({grade.grade for grade in grades}))
        return Unknown(
            text("The elements that make up the member are of different grades: {names}.", names=names),
            text("Make them agree, or give `{key}` for the member under [[members]].", key=key),
        )
    return grades[0]


def steel_grades(
    geometry: Geometry,
    prisms: Sequence[Prism],
    frame: CoordinateSystem,
    z: float,
    options: MemberOptions,
    settings: Settings,
) -> tuple[Steel | Unknown, tuple[GradedPart, ...]]:
    """The weakest grade in the cut at `z`, and if there are several, the part that is of each."""
    if options.steel:
        return options.steel, ()
    pieces = [(prism, piece) for prism in prisms for piece in prism.pieces]
    if len(pieces) > 1:
        pieces = [pair for pair in pieces if geometry.outline([pair[1]], frame, z).area >= 1] or pieces
    by_grade: dict[Steel, tuple[Steel, list[Piece]]] = {}
    for prism, piece in pieces:
        grade = common_grade([prism], steel_of, settings, "steel") if prism.twins else steel_of(piece.element, settings)
        if isinstance(grade, Unknown) or len(pieces) == 1:
            return grade, ()
        by_grade.setdefault(replace(grade, source=""), (grade, []))[1].append(piece)
    groups = sorted(by_grade.values(), key=lambda group: (group[0].yields[0][1], group[0].grade))
    parts: list[GradedPart] = []
    for grade, own in groups if len(groups) > 1 else ():
        outline = geometry.outline(own, frame, z)
        for weaker in parts:
            outline = outline.difference(weaker.section.outline)
        if section := geometry.section("steel", outline):
            thickness = max(piece.form.size[0] if piece.form.is_flat else section.thickness for piece in own)
            parts.append(GradedPart(section, grade, round(thickness, 2)))
    return groups[0][0], tuple(parts)
