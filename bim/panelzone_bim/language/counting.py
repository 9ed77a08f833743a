"""Counting things in the terminal and in settings files. English has plurals, and Chinese a word for each kind."""

from __future__ import annotations

from typing import TYPE_CHECKING

from panelzone.model.text import text

if TYPE_CHECKING:
    from panelzone.model.structure import AssembledStructure

SUBSTANCES = {"concrete": text("concrete"), "steel": text("steel"), "rebar": text("rebar"), "other": text("other")}


def counted(count: int, thing: str) -> str:
    one, several = {
        "column": (text("1 column"), text("{count:,} columns", count=count)),
        "beam": (text("1 beam"), text("{count:,} beams", count=count)),
        "joint": (text("1 joint"), text("{count:,} joints", count=count)),
        "bar": (text("1 bar"), text("{count:,} bars", count=count)),
        "member": (text("1 member"), text("{count:,} members", count=count)),
        "solid": (text("1 solid"), text("{count:,} solids", count=count)),
        "element": (text("1 element"), text("{count:,} elements", count=count)),
        "result": (text("1 result"), text("{count:,} results", count=count)),
    }[thing]
    return one if count == 1 else several


def columns_found(count: int, by_storey: int) -> str:
    """Results are by storey, and one element may run through several."""
    columns = counted(count, "column")
    return text("{columns} ({count:,} by storey)", columns=columns, count=by_storey) if by_storey > count else columns


def beams_found(pieces: int, brackets: int) -> str:
    beams = counted(pieces - brackets, "beam")
    return text("{beams} (brackets: {count:,})", beams=beams, count=brackets) if brackets else beams


def found_in(structure: AssembledStructure) -> tuple[str, ...]:
    columns = sum(member.role == "column" for member in structure.members)
    return (
        columns_found(columns, sum(segment.role == "column" for segment in structure.segments)),
        beams_found(len(structure.members) - columns, len(structure.brackets)),
        counted(len(structure.joints), "joint"),
        counted(len(structure.scene.bars), "bar"),
    )


def elements_of(count: int, substance: str) -> str:
    word = SUBSTANCES[substance]
    if count == 1:
        return text("1 {substance} element", substance=word)
    return text("{count:,} {substance} elements", count=count, substance=word)
