"""Accounting for what a file holds or mentions but cannot give, so that nothing vanishes without a word."""

from __future__ import annotations

import re
from collections.abc import Iterator

from panelzone.model.scene import Element, Unread
from panelzone.model.text import text
from panelzone_bim.ifc.problems import NoticeBoard
from panelzone_bim.ifc.products.elements import CATEGORIES
from panelzone_bim.ifc.products.relations import Relations
from panelzone_bim.ifc.step.records import REFERENCE, StepFile
from panelzone_bim.ifc.step.schemas import is_class, picker

_STATEMENT = re.compile(r"(?:#(\d{1,18})\W*)?(IFC\w+)\W?\(?('[\w$]{22}')?", re.IGNORECASE | re.ASCII)
_NUMBER = re.compile(r"#[0-9]{1,18}")
_SHAPE = "IFCPRODUCTDEFINITIONSHAPE"
_GLOBAL_ID = picker("IFCROOT", "GlobalId")
_MISSING = text("a storey or an assembly lists it, but it is not in the file")
_DAMAGED_LINE = text("its line in the file is damaged, or its number is used twice")


def lost_elements(
    step: StepFile, relations: Relations, shapes_read: set[str], source: int, board: NoticeBoard
) -> list[Unread]:
    damaged = step.index.damaged
    lost = [unread for statement in damaged for unread in _in_damaged(step, statement, source)]
    named = {f"#{unread.element.number}" for unread in lost}
    unknown = {each: _MISSING for each in relations.missing if each not in named and _NUMBER.fullmatch(each)}
    owners = _other_owners(step, shapes_read)
    for owner in filter(None, owners.values()):
        if step.kind(owner) not in CATEGORIES and not is_class(step.kind(owner)):
            unknown[owner] = text("its class is not one that IFC defines")
    orphans = [shape for shape, owner in owners.items() if not owner]
    if orphans and damaged and not lost and not unknown:
        unknown = dict.fromkeys(orphans, text("the line of the element that has this shape is damaged"))
    elif orphans and not lost:
        # Deleting an element with a script leaves its shape behind, so this alone casts no doubt.
        board.add(text("{count} of its shapes belong to no element and were left out", count=len(orphans)))
    # Nothing tells whether such a thing was a bar or a member, so it casts doubt as both.
    for reference, reason in unknown.items():
        element = stand_in(step, reference, source)
        lost += [Unread(element._replace(category=category), reason) for category in ("bar", "member")]
    if count := len(damaged) + len(relations.damaged):
        first = [*damaged, *relations.damaged][0].partition("=")[0][:20]
        board.add(
            text("1 damaged line could not be read, at {first!a}", first=first).asks("model")
            if count == 1
            else text("{count} damaged lines could not be read, the first at {first!a}", count=count, first=first).asks(
                "model"
            )
        )
    return lost


def stand_in(step: StepFile, reference: str, source: int) -> Element:
    """The little that is known of an element whose attributes cannot be trusted."""
    kind, _, body = (step.index.record(reference) or "").partition("(")
    guid = step.text(_GLOBAL_ID(body.split(",")))
    return Element(guid or reference, category=CATEGORIES.get(kind, "proxy"), source=source, number=int(reference[1:]))


def _in_damaged(step: StepFile, statement: str, source: int) -> Iterator[Unread]:
    """Damaged geometry shows up in the element that uses it. A damaged element, or opening, has to be found here."""
    for number, kind, guid in _STATEMENT.findall(statement):
        category = "member" if kind.upper() == "IFCRELVOIDSELEMENT" else CATEGORIES.get(kind.upper())
        if category and kind.upper() not in ("IFCELEMENTASSEMBLY", "IFCMECHANICALFASTENER"):
            name = step.text(guid) or f"#{number}"
            yield Unread(Element(name, category=category, source=source, number=int(number or 0)), _DAMAGED_LINE)


def _other_owners(step: StepFile, shapes_read: set[str]) -> dict[str, str]:
    """Each shape that was not read, and the object that has it, or ""."""
    owners = {shape: "" for shape in step.of_kind(_SHAPE) if shape not in shapes_read}
    kinds = (kind for kind in step.kinds if not kind.startswith(("IFCREL", "IFCPROPERTY")))
    index = step.index
    for reference, record in index.records(index.referring_to(owners, index.with_text(index.rows_of(*kinds)))):
        if record.partition("(")[2].startswith("'"):
            owners.update({each: reference for each in REFERENCE.findall(record) if each in owners})
    return owners
