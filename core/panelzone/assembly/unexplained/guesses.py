"""Members whose substance rests on shape alone."""

from __future__ import annotations

from collections.abc import Iterable

from panelzone.assembly.solids.pieces import Geometry, Piece
from panelzone.assembly.solids.substances.items import Item, build_of
from panelzone.grades.names import quoted
from panelzone.model.parts.doubt import Doubt
from panelzone.model.scene import Element
from panelzone.model.text import text

_DRAWN_SOLID = Doubt(
    text("The steel is drawn solid, so its walls cannot be measured."),
    text("Export it with its hollow or its flanges."),
)


def doubts_by_element(geometry: Geometry, items: Iterable[Item]) -> dict[Element, Doubt]:
    found = {}
    for item in items:
        if item.is_guess and item.covers:
            found[item.covers.element] = Doubt(
                text("A thin shell round the column was taken as a finish from its shape alone, and could be steel."),
                _remedy(item.element, "other"),
                elements=(item.element.id,),
                failures_stand=True,
            )
        elif item.is_guess and item.substance != "other":
            found[item.element] = Doubt(_reason(item), _remedy(item.element, item.substance))
        elif item.basis == "settings" and item.substance == "steel" and _is_block(geometry, item.piece):
            found[item.element] = _DRAWN_SOLID
    return found


def _is_block(geometry: Geometry, piece: Piece | None) -> bool:
    return piece is not None and piece.form.size[0] >= 200 and build_of(geometry, piece) == "block"


def _reason(item: Item) -> str:
    if item.substance == "steel":
        return text("A part of the member was taken as steel from its shape alone, and could be a finish.")
    return text(
        "The member, or a solid in it, was taken as concrete from its shape alone. "
        "It could be stone, timber, or a steel box drawn solid."
    )


def _remedy(element: Element, likely: str) -> str:
    names = element.material.names
    return text(
        'In the settings, give `substance` (such as "{likely}") under {table} or [[members]].',
        likely=likely,
        table=f"[materials.{quoted(names[0])}]" if len(names) == 1 else "[defaults]",
    ).asks(f"materials.{names[0]}.substance" if len(names) == 1 else "defaults.substance")
