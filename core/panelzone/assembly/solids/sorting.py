"""Sorting solids into columns, beams, plates and the rest, by shape and material. The class is only a hint."""

from __future__ import annotations

import math
from dataclasses import dataclass, field
from itertools import chain
from typing import Any

from panelzone.assembly.bars.nearby import BarFinder
from panelzone.assembly.solids.built_up import haunches, pieces_of_plates, welded_groups
from panelzone.assembly.solids.duplicates import twin_groups
from panelzone.assembly.solids.pieces import Geometry, Piece
from panelzone.assembly.solids.prisms import Prism, make_prism
from panelzone.assembly.solids.substances.items import MEMBER_CLASSES, Item, read_items
from panelzone.assembly.solids.substances.nesting import settle
from panelzone.assembly.solids.substances.regrouping import regrouped
from panelzone.model.given.settings import Settings
from panelzone.model.idealised import is_idealised
from panelzone.model.scene import Element, Solid, Unread
from panelzone.model.text import text

_SMALLEST_STEEL = 75.0
_THICKEST_PRECAST_FLOOR = 450.0  # precast floors are often classed as beams
_SHORTEST_MISCLASSED_COLUMN = 2400.0  # some exporters class columns as beams


@dataclass
class Sorted:
    """Its solids are those of the scene, each split into one for every material and substance."""

    concrete: list[Prism] = field(default_factory=list)
    steel: list[Prism] = field(default_factory=list)
    plates: list[Piece] = field(default_factory=list)
    loose: list[Piece] = field(default_factory=list)  # steel that is neither a section nor a plate
    slabs: list[Piece] = field(default_factory=list)
    items: list[Item] = field(default_factory=list)
    substances: dict[Solid, Any] = field(default_factory=dict)
    notes: dict[Solid, str] = field(default_factory=dict)  # why a solid is no member
    twins: list[tuple[Element, ...]] = field(default_factory=list)
    hollow: list[Unread] = field(default_factory=list)  # geometry that encloses nothing


def sort_solids(geometry: Geometry, solids: tuple[Solid, ...], settings: Settings, finder: BarFinder) -> Sorted:
    by_solid = [read_items(geometry, solid, settings, finder) for solid in solids]
    found = Sorted(items=[item for items in by_solid for item in items])
    settle(geometry, found.items, settings, finder)
    pieces: dict[str, list[Piece]] = {"concrete": [], "steel": []}
    for items in by_solid:
        for solid, lead, own in regrouped(geometry, items):
            found.substances[solid] = lead.substance
            pieces.get(lead.substance, []).extend(own)
            if lead.note:
                found.notes[solid] = lead.note
            if lead.is_empty:
                found.hollow.append(Unread(solid.element, text("its geometry encloses nothing")))

    twins: dict[Piece, list[Element]] = {}
    for substance, all_pieces in pieces.items():
        groups = twin_groups(geometry, all_pieces)
        twins.update((kept, [piece.element for piece in others]) for kept, *others in groups)
        found.twins += [tuple(piece.element for piece in group) for group in groups]
        dropped = {piece for group in groups for piece in group[1:]}
        pieces[substance] = [piece for piece in all_pieces if piece not in dropped]
    _sort_concrete(geometry, pieces["concrete"], found)
    _set_piles_aside(found)
    _sort_steel(geometry, pieces["steel"], found)
    for prism in (*found.concrete, *found.steel):
        prism.twins = [element for piece in prism.pieces for element in twins.get(piece, ())]
    return found


def _sort_concrete(geometry: Geometry, pieces: list[Piece], found: Sorted) -> None:
    for piece in pieces:
        size, category = piece.form.size, piece.element.category
        upright = int(abs(piece.form.axes[:, 2]).argmax())
        along = upright if category == "column" and size[upright] >= 0.4 * size[2] else 2
        if category == "beam" and upright == 2 and size[2] < min(4 * size[1], _SHORTEST_MISCLASSED_COLUMN):
            along = 1  # a link beam is deeper than it is long
        could_be = category in MEMBER_CLASSES or size[2] >= 2.5 * size[1] and size[1] <= 5 * size[0]
        if category not in MEMBER_CLASSES and is_idealised(piece.element):
            could_be = False  # an analysis model's walls and slabs are just that, however narrow
        prism = make_prism(geometry, "concrete", [piece], along) if could_be else None
        if prism and _is_concrete_member(prism, category):
            found.concrete.append(prism)
        elif category == "slab" or (upright == 0 and size[1] >= 3 * size[0] and size[1] >= 500):
            found.slabs.append(piece)
            found.notes[piece.solid] = text("it has the shape of a slab")
        else:
            found.notes[piece.solid] = text("it has the shape of a wall, a brace or a small part")


def _set_piles_aside(found: Sorted) -> None:
    """Upright concrete that is not classed as a column, and lies wholly under all that is."""
    columns = [prism for prism in found.concrete if prism.role == "column"]
    ground = min((p.bounds[0, 2] for p in columns if p.elements[0].category == "column"), default=-math.inf)
    for prism in columns:
        if prism.elements[0].category != "column" and prism.bounds[1, 2] <= ground - 200:
            found.concrete.remove(prism)
            found.notes[prism.pieces[0].solid] = text("it stands under the columns, as a pile does")


def _is_concrete_member(prism: Prism, category: str) -> bool:
    width, depth = prism.section.size
    least, most = sorted(prism.section.size)
    if category == prism.role:
        if prism.role == "column":
            return least >= 100 and most <= 10 * least and prism.length >= 200
        return (
            width >= 100
            and depth >= 150
            and (width <= 4.5 * depth or depth >= _THICKEST_PRECAST_FLOOR)
            and depth <= 7 * width
            and prism.length >= 1.2 * least
        )
    if prism.section.shape == "other" and category not in MEMBER_CLASSES:
        return False
    if prism.role == "column":
        return least >= 150 and most <= 3 * least and prism.length >= max(1500, 2 * most)
    return width >= 120 and depth >= max(200, 0.6 * width) and depth <= 5 * width and prism.length >= 1000


def _sort_steel(geometry: Geometry, pieces: list[Piece], found: Sorted) -> None:
    alone = {piece: prism for piece in pieces if (prism := _lone_steel(geometry, piece))}
    whole = {piece for piece, prism in alone.items() if prism.section.shape not in ("T", "other")}
    welded: set[Piece] = set()
    for group in welded_groups(pieces, whole):
        group.sort(key=lambda piece: (piece not in whole, -piece.form.size[1] * piece.form.size[2]))
        prism = make_prism(geometry, "steel", group, 2)
        if prism and _is_welded_section(prism, has_whole=group[0] in whole):
            found.steel.append(prism)
            welded.update(group)
    found.steel += [prism for piece, prism in alone.items() if piece not in welded]
    # Two plates of a tapered piece that share an edge may have been taken for an odd section.
    odd = [prism for prism in found.steel if prism.role == "column" and prism.section.shape == "other"]
    settled = welded.difference(*(prism.pieces for prism in odd))
    carrying_on = pieces_of_plates(geometry, found.steel, [p for p in pieces if p.form.is_flat and p not in settled])
    taken = {piece for prism in carrying_on for piece in prism.pieces}
    dropped = {*haunches(found.steel), *(prism for prism in odd if not taken.isdisjoint(prism.pieces))}
    found.steel = [prism for prism in found.steel if prism not in dropped] + carrying_on
    in_sections = {piece for prism in found.steel for piece in prism.pieces}
    for piece in pieces:
        if piece in in_sections:
            continue
        if piece.form.is_flat:
            found.plates.append(piece)
            found.notes.setdefault(piece.solid, text("it is a plate"))
        else:
            found.loose.append(piece)
            found.notes[piece.solid] = text("it is a brace or a small part")


def _lone_steel(geometry: Geometry, piece: Piece) -> Prism | None:
    thin, wide, long = piece.form.size
    if piece.form.is_flat or wide < _SMALLEST_STEEL or long < 200:
        return None
    lengthwise = make_prism(geometry, "steel", [piece], 2)
    # A stub may be shorter than it is deep.
    crosswise = (make_prism(geometry, "steel", [piece], along) for along in (1, 0) if long <= 1500 and thin >= 75)
    known = next((p for p in chain([lengthwise], crosswise) if p and p.section.shape != "other"), None)
    return known or (lengthwise if long >= 2 * wide and thin >= 30 else None)


def _is_welded_section(prism: Prism, has_whole: bool) -> bool:
    if prism.section.shape != "other":
        return prism.length >= 1.2 * max(prism.section.size) and (
            has_whole or prism.section.shape != "T" or _big(prism)
        )
    # An odd shape is kept, to be reported as unchecked, unless it is only sections that lie against each other.
    return not has_whole and _big(prism)


def _big(prism: Prism) -> bool:
    return min(prism.section.size) >= 100 and prism.length >= 1500
