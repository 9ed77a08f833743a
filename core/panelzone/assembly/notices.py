"""What each solid was taken to be, and the notices that follow from that."""

from __future__ import annotations

from typing import Any

import numpy as np

from panelzone.assembly.context import AssemblyContext
from panelzone.assembly.solids.sorting import Sorted
from panelzone.assembly.solids.substances.items import MEMBER_CLASSES
from panelzone.model.members import Segment
from panelzone.model.scene import Solid
from panelzone.model.structure import Part
from panelzone.model.text import text


def parts_of(context: AssemblyContext, found: Sorted) -> tuple[Part, ...]:
    roles: dict[Solid, Any] = {piece.solid: "plate" for piece in found.plates}
    roles.update((piece.solid, "slab") for piece in found.slabs)
    in_members = {element: member.role for member in context.members for element in member.elements}
    guesses = {(item.element, item.substance) for item in found.items if item.is_guess}
    parts = []
    for solid, substance in found.substances.items():
        role = roles.get(solid, "other")
        role = role if substance == "other" else in_members.get(solid.element, role)
        misled = solid.element.category in MEMBER_CLASSES and role not in MEMBER_CLASSES
        note = found.notes.get(solid, text("it is a small or cast-in part")) if misled else ""
        parts.append(Part(solid, substance, role, note, (solid.element, substance) in guesses))
    return tuple(parts)


def note_gaps(context: AssemblyContext, found: Sorted, parts: tuple[Part, ...], segments: list[Segment]) -> None:
    """Everything that was set aside, so that nothing is passed over in silence."""
    in_members = {element for member in context.members for element in member.elements}
    member_ids = {(element.source, element.number, element.id) for element in in_members}
    for part in parts:
        element = part.solid.element
        if part.note and part.role != "plate" and (element.source, element.number, element.id) not in member_ids:
            if part.solid.element.category == "column":
                heading = text("Elements classed as a column but not checked as one, since {why}", why=part.note).asks(
                    "model"
                )
            else:
                heading = text("Elements classed as a beam but not checked as one, since {why}", why=part.note).asks(
                    "model"
                )
            context.note(heading, part.solid.element.id)
    context.note(text("Elements whose geometry encloses nothing"), *(item.element.id for item in found.hollow))
    mislabelled = (item.element for item in found.items if item.is_mislabelled)
    context.note(
        text("Elements whose shape rules out the material named, and were judged by their shape"),
        *(element.id for element in mislabelled if element in in_members),
    )
    context.note(
        text("Finishes and other coverings round a column or beam, which are not counted as part of it"),
        *(item.element.id for item in found.items if item.covers),
    )
    context.note(
        text(
            "Elements whose substance is only a guess from their shape; give `substance` for them in the settings"
        ).asks("substance"),
        *(item.element.id for item in found.items if item.is_guess and item.element in in_members),
    )
    counted = in_members.union(piece.element for piece in found.plates)
    twins = [element for group in found.twins if group[0] in counted for element in group]
    twins += [element for prism in found.concrete if prism.twins for element in prism.elements]
    context.note(
        text("Elements that model the same member or plate twice (duplicates), counted once"),
        *(element.id for element in twins),
    )
    columns = [segment for segment in segments if segment.role == "column"]
    context.note(
        text(
            "Bare steel columns, whose strength is not checked; set `filled = true` for a tube that holds concrete"
        ).asks("filled"),
        *(segment.member.id for segment in columns if segment.kind == "steel" and not segment.options.sc),
    )
    if len(columns) == len(segments):
        context.note(
            text(
                "Columns with no joint checked, since the model holds no beams; if they are in another file, add it"
            ).asks("model"),
            *(segment.member.id for segment in columns),
        )
    bars = context.scene.bars
    if len(bars) and (context.bar_hosts < 0).all():
        heading = text(
            "Bar elements that lie in no concrete column or beam; if the concrete is in another file, add it"
        )
        context.note(heading, *(bars.elements[number].id for number in np.unique(bars.element).tolist()))
