"""Putting the items of one body together again, into one solid for each thing that they make."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import combinations

from panelzone.assembly.solids.pieces import Geometry, Piece
from panelzone.assembly.solids.substances.items import MEMBER_CLASSES, Item
from panelzone.assembly.solids.substances.nesting import lies_in
from panelzone.geometry.boxes import bounds_of, connected_groups, overlap
from panelzone.model.scene import Solid

_WIDEST_STEEL = 100.0  # the gap that steel leaves where it cuts concrete in two
_WIDEST_JOINT = 1600.0  # and that a column leaves in a beam, or a beam in a column
_MOST_COMPARED = 200


def regrouped(geometry: Geometry, items: Sequence[Item]) -> Iterator[tuple[Solid, Item, list[Piece]]]:
    """Each solid, with one of its items and its pieces. Steel has a piece for each item, and concrete one in all."""
    alike: dict[object, list[Item]] = {}
    for item in items:
        alike.setdefault((item.element, item.substance, item.note), []).append(item)
    for same in alike.values():
        for group in _castings(same) if same[0].substance == "concrete" else [same]:
            lead = group[0]
            if len(group) == 1:
                yield lead.solid, lead, [lead.piece] if lead.piece else []
                continue
            solid = Solid(lead.element, tuple(mesh for item in group for mesh in item.solid.meshes), lead.solid.x_axis)
            if lead.substance == "concrete":
                yield solid, lead, list(filter(None, [geometry.piece(solid, solid.meshes)]))
            else:
                yield solid, lead, [Piece(solid, item.piece.form, item.piece.origin) for item in group if item.piece]


def _castings(items: list[Item]) -> list[list[Item]]:
    pieces = [item.piece for item in items if item.piece]
    if items[0].element.category not in (*MEMBER_CLASSES, "member", "proxy") or len(pieces) < len(items):
        return [items]
    pairs = combinations(range(len(pieces)), 2) if len(pieces) <= _MOST_COMPARED else ()
    links = [(a, b) for a, b in pairs if _is_one_casting(pieces[a], pieces[b])]
    return [[items[number] for number in group] for group in connected_groups(len(items), links)]


def _is_one_casting(first: Piece, second: Piece) -> bool:
    """The spans of a beam, the halves of a section or a corbel; not a beam on a column, nor a tube's fill."""
    small, large = sorted((first, second), key=lambda piece: piece.form.size[2])
    low, high = bounds_of((small.vertices - large.centre) @ large.form.axes.T).tolist()
    shared = [overlap((-size / 2, size / 2), ends) for size, ends in zip(large.form.size, zip(low, high))]
    is_long = small.form.size[2] >= max(1000, 2 * small.form.size[1])
    if is_long and abs(small.form.axes[2] @ large.form.axes[2]) < 0.99:
        return False
    widths = [min(size, end - start) for size, start, end in zip(large.form.size, low, high)]
    if shared[2] <= 1 and all(shared[axis] >= 0.5 * widths[axis] for axis in (0, 1)):
        return shared[2] >= -_WIDEST_JOINT
    return min(shared) >= -_WIDEST_STEEL and not lies_in(small, large) and not lies_in(large, small)
