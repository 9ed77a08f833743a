"""Steel in a joint that is none of its members'. It has a role, or it puts the joint's rules in doubt."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import numpy as np

from panelzone.assembly.joints.beam_steel import Column
from panelzone.assembly.members.fittings import LONGEST_CLEAT, WELD_GAP, Fittings
from panelzone.assembly.solids.pieces import Piece
from panelzone.assembly.solids.prisms import Prism
from panelzone.geometry.boxes import bounds_of, rounded, world_bounds
from panelzone.geometry.meshes import Floats
from panelzone.model.parts.doubt import Aspect, Doubt
from panelzone.model.text import text
from panelzone.model.unknown import Unknown

_MARGIN = 30.0  # steel that only lies against the joint's concrete is not in it
_AT_FACE = 80.0


def unexplained_steel(
    fittings: Fittings, column: Column, depth: float, beams: Sequence[Prism], strangers: Sequence[Prism]
) -> Iterator[Doubt]:
    """`beams` are those of the joint, and `strangers` the level sections near it that are not."""
    x, y = (extent / 2 for extent in column.size)
    outer = np.array([[-x, -y, 0.0], [x, y, depth]])
    roles = {one.piece: one.role for beam in beams for one in fittings.on(beam)}
    near = fittings.touching(world_bounds(column.frame, *outer), _MARGIN)
    for piece in (*near, *(piece for prism in strangers for piece in prism.pieces)):
        if roles.get(piece, "other") != "other":
            continue
        box = bounds_of(column.frame.to_local(piece.vertices))
        if (piece in roles or _enters(box, outer)) and not _has_role(piece, box, column):
            reason = text("{what} is steel in this joint whose purpose Panelzone could not tell.", what=_named(piece))
            remedy = text('Have the joint checked by hand, or set `substance = "other"` for it if it carries nothing.')
            yield _doubt(piece, column, Unknown(reason, remedy), ("plates", "beams") if piece in roles else ("plates",))


def ungraded_steel(piece: Piece, grade: Unknown, column: Column) -> Doubt:
    reason = text(
        "{what} is welded to a beam and adds to its moment. {reason}", what=_named(piece), reason=grade.reason
    )
    return _doubt(piece, column, Unknown(reason, grade.remedy), ("beams",))


def _enters(box: Floats, outer: Floats) -> bool:
    return bool((box[0] < outer[1] - WELD_GAP).all() and (box[1] > outer[0] + WELD_GAP).all())


def _has_role(piece: Piece, box: Floats, column: Column) -> bool:
    """Where a rule counts such plates, it also measures them. Those that it does not count can only help."""
    form, steel, half = piece.form, column.steel, np.array(column.size) / 2
    normal = abs(column.frame.axes @ form.axes[0]) if form.is_flat else np.zeros(3)
    facing = int(normal.argmax())
    if facing < 2 and normal[facing] > 0.99 and abs(box[:, facing]).min() >= half[facing] - _AT_FACE:
        return True  # a band or a bearing plate on the concrete's face
    if steel is None:
        # A cap or a diaphragm lies across the whole of an RC column's core.
        return bool(normal[2] > 0.99 and (box[0, :2] < -half / 2).all() and (box[1, :2] > half / 2).all())
    low, high = np.subtract(steel.centre, np.divide(steel.size, 2)), np.add(steel.centre, np.divide(steel.size, 2))
    beyond = np.maximum(low - box[0, :2], box[1, :2] - high)
    if beyond.max() <= _MARGIN:
        return True  # a continuity plate, a stiffener or a doubler, within the column's steel
    if np.maximum(box[0, :2] - high, low - box[1, :2]).max() > WELD_GAP:
        return False
    is_doubler = facing < 2 and normal[facing] > 0.99 and beyond[facing] <= form.size[0] + WELD_GAP
    is_diaphragm = normal[2] > 0.99 and form.size[2] >= min(steel.size) / 2
    return bool(is_diaphragm or (is_doubler and beyond[1 - facing] <= _MARGIN) or form.size[2] <= LONGEST_CLEAT)


def _named(piece: Piece) -> str:
    element = piece.element
    return f"{element.name} ({element.id})" if element.name and element.name != element.id else element.id


def _doubt(piece: Piece, column: Column, why: Unknown, aspects: tuple[Aspect, ...]) -> Doubt:
    low, high = map(tuple, rounded(bounds_of(column.frame.to_local(piece.vertices))).tolist())
    return Doubt(why.reason, why.remedy, aspects, ((low, high),), (piece.element.id,), failures_stand=True)
