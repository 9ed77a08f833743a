"""Solids in a column that are no part of it, and what each could change."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any, NamedTuple

import shapely

from panelzone.assembly.solids.composition import LEAST_STEEL_RATIO
from panelzone.assembly.solids.pairing import Body
from panelzone.assembly.solids.pieces import Piece
from panelzone.assembly.solids.substances.items import Item, build_of
from panelzone.assembly.unexplained.surroundings import Surroundings, box_round
from panelzone.assembly.unexplained.voids import SMALLEST_VOID
from panelzone.geometry.tolerances import NEAR_MIDDLE
from panelzone.grades.substance import is_fastener, is_finish
from panelzone.model.members import Segment
from panelzone.model.parts.doubt import Box
from panelzone.model.scene import Element
from panelzone.model.unknown import Unknown

_BOLT = (65.0, 400.0)  # the greatest width and length of a stud, a bolt or a coupler
_ANCHOR = 1500.0  # the length of a steel rod that is still a bolt
_GREATEST_COVER = 125.0  # that any rule asks for steel
_JOINT_PART = 1000.0  # steel this short that reaches a column's end belongs to the joint or the base
_CAST_WITH_IT = ("wall", "slab", "footing")


class Intruder(NamedTuple):
    kind: str  # void: it displaces concrete. bar. steel: it is near the bars or the faces. section: it runs along.
    box: Box
    element: Element


def intruders(
    around: Surroundings,
    column: Body,
    segment: Segment,
    heights: tuple[float, float],
    in_members: set[Element],
    in_joint: bool,
) -> Iterator[Intruder]:
    """Between two heights in the segment's frame. Of the steel in a joint, only pipes are looked at here."""
    if segment.concrete_section is None:
        return
    own = _own_shapes(column, segment)
    for item in around.items_in(segment, heights[0] + 1, heights[1] - 1):
        if _cannot_matter(item, in_members) or (piece := around.piece(item)) is None or _shape(piece) in own:
            continue
        if item.substance == "steel":
            is_beam = item.element in in_members and not piece.form.is_flat and not _is_upright(piece, segment)
            if is_beam or (in_joint and piece.form.is_flat):
                continue
        _, wide, long = piece.form.size
        if wide <= _BOLT[0] and long <= (_ANCHOR if item.substance == "steel" else _BOLT[1]):
            continue
        (_, _, bottom), (_, _, top) = piece.box_in(segment.frame)
        low, high = max(bottom, heights[0]), min(top, heights[1])
        cuts = (
            around.geometry.outline([piece], segment.frame, low + s * (high - low)) for s in (NEAR_MIDDLE, 0.1, 0.9)
        )
        area = shapely.union_all(list(cuts))
        if area.is_empty and _is_open(piece):  # a pipe may be drawn without its ends
            area = shapely.multipoints(segment.frame.to_local(piece.vertices)[:, :2]).convex_hull
        inside = area.intersection(segment.concrete_section.outline.buffer(-3.0))
        if high - low < 1 or inside.area < 1:
            continue
        kind = _kind(around, item, piece, segment.at((low + high) / 2), area, (low, high), in_members, in_joint)
        if kind:
            yield Intruder(kind, box_round(inside, low, high), item.element)


def may_displace(item: Item, in_members: set[Element]) -> bool:
    """A quick test of whether it could be a void."""
    is_frame = item.element in in_members or (item.substance == "steel" and item.piece and item.piece.form.is_flat)
    return not (is_frame or _cannot_matter(item, in_members))


def _is_upright(piece: Piece, segment: Segment) -> bool:
    return abs(segment.frame.turn(piece.form.axes[2].tolist())[2]) > 0.9


def _is_open(piece: Piece) -> bool:
    """It has no face across its length."""
    return bool(abs(piece.form.normals @ piece.form.axes[2]).max() < 1.0)


def _shape(piece: Piece) -> tuple[int, int]:
    """A piece is made again when its solid is, of the same form and origin."""
    return id(piece.form), id(piece.origin)


def _own_shapes(column: Body, segment: Segment) -> set[tuple[int, int]]:
    areas = [piece.steel_section.area for piece in segment.pieces if piece.steel_section]
    least = 0.2 * min(areas) if areas else LEAST_STEEL_RATIO * segment.outer_section.area
    prisms = [prism for prism in column.steel if prism.section.area >= least or prism.section.shape == "H"]
    return {_shape(piece) for prism in (column.prism, *column.cores, *prisms) for piece in prism.pieces}


def _cannot_matter(item: Item, in_members: set[Element]) -> bool:
    """Concrete that overlaps a column is one pour with it, and walls and floors are drawn through columns."""
    element = item.element
    if item.substance == "concrete":
        return not item.is_guess or element in in_members or element.category in _CAST_WITH_IT
    return bool(item.covers) or (item.substance == "other" and element.category in _CAST_WITH_IT)


def _kind(
    around: Surroundings,
    item: Item,
    piece: Piece,
    segment: Segment,
    area: Any,
    heights: tuple[float, float],
    in_members: set[Element],
    in_joint: bool,
) -> str:
    assert segment.concrete_section is not None
    concrete = segment.concrete_section.outline
    if "rebar" in item.named:
        return "bar"
    if is_fastener(item.element):
        return ""
    is_pipe = item.substance == "steel" and build_of(around.geometry, piece) == "hollow"
    if item.substance == "steel" and not (is_pipe and _is_cast_in(item, piece, segment, in_members)):
        return "" if in_joint else _kind_of_steel(piece, segment, area.intersection(concrete), heights)
    goes_round = area.convex_hull.buffer(5.0).covers(concrete)
    if goes_round or (is_finish(item.element) and not concrete.buffer(1.0).covers(area)):
        return ""
    reach = piece.form.size[0] / 2 + 1
    with_bore = area.buffer(reach, join_style="mitre").buffer(-reach, join_style="mitre")
    return "void" if piece.form.size[0] >= 20 and with_bore.intersection(concrete).area >= SMALLEST_VOID else ""


def _is_cast_in(item: Item, piece: Piece, segment: Segment, in_members: set[Element]) -> bool:
    """A tube that is no beam, no brace and no part of the column's own steel."""
    steel = segment.steel_section
    if _is_upright(piece, segment) or piece.form.size[2] < 1.5 * piece.form.size[1]:
        widest = 0.7 * max(steel.size) if steel else 0.6 * min(segment.outer_section.size)
        return piece.form.size[1] < widest
    return item.element not in in_members


def _kind_of_steel(piece: Piece, segment: Segment, area: Any, heights: tuple[float, float]) -> str:
    bottom, top = heights
    if top - bottom < _JOINT_PART and (bottom <= 30 or (top >= segment.clear - 30 and segment.head == "joint")):
        return ""
    steel = segment.steel_section
    if steel and area.difference(steel.outline.buffer(3.0)).area < 1:
        return ""  # the section drawn twice
    is_long = _is_upright(piece, segment) and top - bottom >= max(_JOINT_PART, 0.3 * segment.clear)
    if is_long and steel and area.area >= 0.02 * steel.area:
        return "section"
    beyond = area.difference(steel.outline.convex_hull.buffer(0.5)) if steel else area
    is_clear = _is_clear_of_bars(segment, area, (bottom + top) / 2)
    # The cover that the code asks for is to the section, and not to the edge of a diaphragm or a base plate.
    is_level = piece.form.is_flat and top - bottom <= piece.form.size[0] + 1
    if beyond.area >= 1 and not is_level and segment.concrete_section and segment.kind != "filled-tube":
        is_clear = is_clear and beyond.distance(segment.concrete_section.outline.exterior) >= _GREATEST_COVER
    return "" if is_clear else "steel"


def _is_clear_of_bars(segment: Segment, area: Any, z: float) -> bool:
    bars = () if isinstance(segment.cage, Unknown) else segment.cage.bars_at(z)
    least = max(25.0, 1.25 * segment.options.aggregate)
    return all(area.distance(shapely.Point(bar.x, bar.y)) >= least + bar.diameter / 2 for bar in bars)
