"""The substance of each item of a body, from what is said of it and from its own shape."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Any, Literal

import numpy as np

from panelzone.assembly.bars.nearby import BarFinder
from panelzone.assembly.solids.pieces import Form, Geometry, Piece
from panelzone.geometry.boxes import connected_groups
from panelzone.geometry.coordinates import CoordinateSystem
from panelzone.geometry.meshes import Mesh
from panelzone.grades.substance import Said, is_service, substance_hinted, substances_of, substances_set, together
from panelzone.model.given.settings import Settings
from panelzone.model.scene import Element, Solid
from panelzone.model.text import text
from panelzone.reuse import reused
from panelzone.settings import options_for

MEMBER_CLASSES = ("column", "beam")
THICKEST_STEEL_WALL = 60.0
LEAST_CAGE = 4  # bars
_MOST_SHELLS = 12  # more are the loose faces of one surface
_SHORTEST_BOARD = 1200.0

# open and hollow are thin-walled sections. A block is solid and of a member's size, and a lump is solid and smaller.
Build = Literal["flat", "open", "hollow", "block", "lump", ""]
_USUALLY: dict[Build, str] = {"flat": "steel", "open": "steel", "hollow": "steel", "block": "concrete"}

NEITHER = text("its material is neither concrete nor structural steel")
_UNTOLD = text("neither its material nor its shape tells what it is made of")


@dataclass(eq=False)
class Item:
    """One closed part of a body, or a whole body that cannot be taken apart."""

    solid: Solid  # of this item alone, with its own material
    named: frozenset[Said]  # what its materials are said to be
    piece: Piece | None = None  # not made for what can never be part of a member
    substance: str = "other"
    # How the substance is known. A guess is the usual substance of its shape, which could be another.
    basis: Literal["settings", "name", "cage", "shape", "guess"] = "name"
    note: str = ""  # why it is neither concrete nor steel
    covers: Item | None = None  # the member that it is a finish on
    is_empty: bool = False

    @property
    def element(self) -> Element:
        return self.solid.element

    @property
    def is_guess(self) -> bool:
        return self.basis == "guess"

    @property
    def is_mislabelled(self) -> bool:
        said = together(self.named)
        return bool(said) and self.substance not in (*self.named, "other") and self.basis != "settings"

    def set_aside(self, note: str = NEITHER) -> None:
        self.substance, self.note = "other", note


def read_items(geometry: Geometry, solid: Solid, settings: Settings, finder: BarFinder) -> list[Item]:
    if len(solid.meshes) == 1 and len(substances_of(solid.element, settings) - {None}) > 1 and not solid.materials:
        solid = replace(solid, meshes=_shells(solid.meshes[0]))
    items = [Item(part, substances_of(part.element, settings)) for part in _taken_apart(geometry, solid)]
    for item in items:
        _judge(geometry, item, settings, finder, is_alone=len(items) == 1)
    _obey(geometry, items, settings)
    return items


def middle_cut(geometry: Geometry, piece: Piece) -> Any:
    """Square to its length. An odd share misses the stiffeners and holes that sit at mid-length."""
    return _middle_cut(geometry, piece.form)


@reused
def _middle_cut(geometry: Geometry, form: Form) -> Any:
    piece, frame = Piece.at_origin(form), CoordinateSystem(form.centre, form.axes)
    outline = geometry.outline([piece], frame, -0.03 * form.size[2])
    return outline if outline.area >= 1 else geometry.outline([piece], frame, -0.21 * form.size[2])


@reused
def _fill(outline: Any) -> float:
    """The share of its convex hull that it takes up."""
    return float(outline.area / outline.convex_hull.area) if outline.area else 0.0


def build_of(geometry: Geometry, piece: Piece) -> Build:
    if piece.form.is_flat:
        return "flat" if piece.form.size[0] <= THICKEST_STEEL_WALL or piece.element.category == "plate" else "block"
    outline = middle_cut(geometry, piece)
    if outline.area < 1:
        return ""
    if 2 * outline.area / outline.length > THICKEST_STEEL_WALL:
        return "block"
    if _fill(outline) > 0.75:
        return "lump"
    return "hollow" if has_bore(outline) else "open"


def has_bore(outline: Any) -> bool:
    return outline.geom_type == "Polygon" and len(outline.interiors) > 0


def _shells(mesh: Mesh) -> tuple[Mesh, ...]:
    """The parts that share no vertex."""
    edges = (edge for a, b, c in mesh.faces.tolist() for edge in ((a, b), (b, c)))
    groups = connected_groups(len(mesh.vertices), edges)
    if len(groups) > _MOST_SHELLS:
        return (mesh,)
    return tuple(
        Mesh(mesh.vertices[group], np.searchsorted(group, mesh.faces[np.isin(mesh.faces[:, 0], group)]))
        for group in groups
    )


def _taken_apart(geometry: Geometry, solid: Solid) -> list[Solid]:
    by_material: dict[Element, list[Mesh]] = {}
    for mesh, material in zip(solid.meshes, solid.materials):
        by_material.setdefault(solid.element._replace(material=material or solid.element.material), []).append(mesh)
    wholes = [Solid(element, tuple(meshes), solid.x_axis) for element, meshes in by_material.items()] or [solid]
    return [part for whole in wholes for part in _closed_parts(geometry, whole)]


def _closed_parts(geometry: Geometry, solid: Solid) -> list[Solid]:
    """A surface model may give each face as an item, and those mean nothing apart."""
    if len(solid.meshes) < 2 or solid.element.category in ("wall", "footing", "duct"):
        return [solid]
    pieces = {mesh: piece for mesh in solid.meshes if (piece := geometry.piece(solid, [mesh]))}
    if not pieces or any(middle_cut(geometry, piece).area < 1 for piece in pieces.values() if _is_large(piece)):
        starts = np.cumsum([0, *(len(mesh.vertices) for mesh in solid.meshes)])
        faces = np.vstack([mesh.faces + start for mesh, start in zip(solid.meshes, starts)])
        return [Solid(solid.element, (Mesh(solid.vertices, faces),), solid.x_axis)]
    return [Solid(solid.element, (mesh,), solid.x_axis) for mesh in pieces]


def _is_large(piece: Piece) -> bool:
    return piece.form.size[2] >= 500


def _judge(geometry: Geometry, item: Item, settings: Settings, finder: BarFinder, is_alone: bool) -> None:
    solid, said, category = item.solid, together(item.named), item.element.category
    hint = None if item.named - {None} else substance_hinted(item.element)
    if said == "rebar" or is_service(item.element):
        return item.set_aside()
    if "other" in (said, hint):
        item.set_aside()
        if category in MEMBER_CLASSES and solid.meshes and finder.count_within(solid.bounds) >= 2 * LEAST_CAGE:
            item.piece = geometry.piece(solid, solid.meshes)
            if item.piece and build_of(geometry, item.piece) == "block":
                item.substance, item.basis, item.note = "concrete", "cage", ""  # whatever finish it was given
        return None
    if category in ("wall", "footing") and said != "steel":
        item.substance = said or "other"
        return None
    item.piece = geometry.piece(solid, solid.meshes)
    if item.piece is None:
        item.is_empty = True
    elif said and _could_be(geometry, item.piece, said, is_alone, "other" in item.named):
        item.substance = said
    else:
        _judge_by_shape(item, build_of(geometry, item.piece), hint, finder)
    return None


def _could_be(geometry: Geometry, piece: Piece, said: str, is_alone: bool, has_finish: bool) -> bool:
    """Whether its shape leaves the name standing. One of several items may be of a material that is not named."""
    thin, _, long = piece.form.size
    classed = piece.element.category in MEMBER_CLASSES
    if said == "steel":
        if not (classed and thin >= 200 and long >= 1000):
            return True
        return _fill(middle_cut(geometry, piece)) <= 0.9
    if not classed:
        return True
    if not is_alone and (has_finish or _is_large(piece)):
        return build_of(geometry, piece) in ("block", "lump", "")
    if piece.form.is_flat or len(piece.form.vertices) == 8:
        return True
    outline = middle_cut(geometry, piece)
    return not (_fill(outline) < 0.4 and outline.area >= 1 and 2 * outline.area / outline.length <= 40)


def _judge_by_shape(item: Item, build: Build, hint: Said, finder: BarFinder) -> None:
    assert item.piece is not None
    category, usual = item.element.category, _USUALLY.get(build)
    could_hold_bars = build in ("block", "lump", "") and "concrete" not in item.named
    if usual is not None and usual in {str(each) for each in (*item.named, hint)}:
        item.substance = usual
    elif "other" in item.named and together(item.named):
        item.set_aside()  # it is not of the structural material, so it is the finish
    elif could_hold_bars and finder.count_within(item.solid.bounds) >= LEAST_CAGE:
        item.substance, item.basis = "concrete", "cage"
    elif usual is None:
        if "steel" in (*item.named, hint) or hint == "concrete":
            item.substance = "concrete" if hint == "concrete" else "steel"
        else:
            item.basis = "guess"
            item.set_aside(_UNTOLD)
    else:
        # Nothing but steel is made as an H, or as a plate at a joint. A long board may be a finish.
        is_plate = category in ("plate", "accessory") or item.piece.form.size[2] < _SHORTEST_BOARD
        is_plain = not together(item.named) and build == "flat" and is_plate
        item.substance, item.basis = usual, "shape" if is_plain else "guess"


def _obey(geometry: Geometry, items: list[Item], settings: Settings) -> None:
    """The settings overrule names and shapes. In a body of several substances, they settle only what is in doubt."""
    if not settings.members and not settings.materials:
        return
    is_mixed = len({(item.substance, item.is_guess) for item in items}) > 1
    for item in items:
        element = item.element
        options = options_for(settings, [element], element.category, element.storey)
        by_material = together(item.named) if substances_set(element.material, settings) else None
        if options.substance and (item.is_guess or not is_mixed):
            tell(geometry, item, options.substance)
        elif by_material and (not is_mixed or by_material == "other") and not options.substance:
            tell(geometry, item, by_material)
        elif item.is_guess and {"concrete": options.concrete, "steel": options.steel}.get(item.substance):
            item.basis = "settings"


def tell(geometry: Geometry, item: Item, substance: str) -> None:
    item.basis = "settings"
    if substance in ("other", "rebar"):
        item.set_aside()
    elif substance != item.substance:
        if item.element.category not in ("wall", "footing") or substance == "steel":
            item.piece = item.piece or geometry.piece(item.solid, item.solid.meshes)
        item.substance, item.note = substance, ""
