"""Steel in a joint that is none of its members'. It has a role, or it puts the joint's rules in doubt."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import shapely

from panelzone.assembly.joints.beam_steel import Column
from panelzone.assembly.members.fittings import LONGEST_CLEAT, Fittings
from panelzone.assembly.solids.pieces import Piece
from panelzone.assembly.solids.prisms import Prism
from panelzone.geometry.boxes import world_bounds
from panelzone.model.parts.doubt import Aspect, Box, Doubt
from panelzone.model.parts.sections import WELD_GAP
from panelzone.model.text import text
from panelzone.model.unknown import Unknown

_MARGIN = 30.0  # steel that only lies against the joint's concrete is not in it
_AT_FACE = 80.0


def unexplained_steel(
    fittings: Fittings, column: Column, depth: float, beams: Sequence[Prism], strangers: Sequence[Prism]
) -> Iterator[Doubt]:
    """`beams` are those of the joint, and `strangers` the level sections near it that are not."""
    x, y = (extent / 2 for extent in column.size)
    outer = (-x, -y, 0.0), (x, y, depth)
    roles = {one.piece: one.role for beam in beams for one in fittings.on(beam)}
    near = fittings.touching(world_bounds(column.frame, *outer), _MARGIN)
    for piece in (*near, *(piece for prism in strangers for piece in prism.pieces)):
        if roles.get(piece, "other") != "other":
            continue
        box = piece.box_in(column.frame)
        if (piece in roles or _enters(box, outer)) and not (
            _has_role(piece, box, column) or _wraps(fittings, piece, box, column)
        ):
            reason = text("{what} is steel in this joint whose purpose Panelzone could not tell.", what=_named(piece))
            remedy = text('Have the joint checked by hand, or set `substance = "other"` for it if it carries nothing.')
            yield _doubt(piece, column, Unknown(reason, remedy), ("plates", "beams") if piece in roles else ("plates",))


def ungraded_steel(piece: Piece, grade: Unknown, column: Column) -> Doubt:
    reason = text(
        "{what} is welded to a beam and adds to its moment. {reason}", what=_named(piece), reason=grade.reason
    )
    return _doubt(piece, column, Unknown(reason, grade.remedy), ("beams",))


def _enters(box: Box, outer: Box) -> bool:
    return all(low < end - WELD_GAP and high > start + WELD_GAP for low, high, start, end in zip(*box, *outer))


def _has_role(piece: Piece, box: Box, column: Column) -> bool:
    """Where a rule counts such plates, it also measures them. Those that it does not count can only help."""
    form, steel, (low, high) = piece.form, column.steel, box
    normal = column.frame.turn(form.axes[0].tolist()) if form.is_flat else (0.0, 0.0, 0.0)
    facing = next((n for n in (0, 1) if abs(normal[n]) > 0.99), None)
    is_level = abs(normal[2]) > 0.99
    if facing is not None and min(abs(low[facing]), abs(high[facing])) >= column.size[facing] / 2 - _AT_FACE:
        return True  # a band or a bearing plate on the concrete's face
    if steel is None:
        # A cap or a diaphragm lies across the whole of an RC column's core.
        return is_level and all(min(-low[n], high[n]) > column.size[n] / 4 for n in (0, 1))
    sides = [(low[n] - steel.centre[n], high[n] - steel.centre[n], steel.size[n] / 2) for n in (0, 1)]
    beyond = [max(-start, end) - half for start, end, half in sides]
    if max(beyond) <= _MARGIN:
        return True  # a continuity plate, a stiffener or a doubler, within the column's steel
    if any(max(start, -end) - half > WELD_GAP for start, end, half in sides):
        return False
    is_doubler = facing is not None and beyond[facing] <= form.size[0] + WELD_GAP and beyond[1 - facing] <= _MARGIN
    is_diaphragm = is_level and form.size[2] >= min(steel.size) / 2
    return is_diaphragm or is_doubler or form.size[2] <= LONGEST_CLEAT


def _wraps(fittings: Fittings, piece: Piece, box: Box, column: Column) -> bool:
    """A plate bent round the concrete's corners, which no rule counts."""
    (low, high), (x, y) = box, (extent / 2 for extent in column.size)
    if piece.form.is_flat or max(-low[0] - x, high[0] - x, -low[1] - y, high[1] - y) > _AT_FACE:
        return False
    core = shapely.box(_MARGIN - x, _MARGIN - y, x - _MARGIN, y - _MARGIN)
    stations = sorted(piece.heights_in(column.frame, 1))
    cuts = (fittings.geometry.outline([piece], column.frame, (a + b) / 2) for a, b in zip(stations, stations[1:]))
    return min(high[0] - low[0], high[1] - low[1]) > 2 * _AT_FACE and not any(cut.intersects(core) for cut in cuts)


def _named(piece: Piece) -> str:
    element = piece.element
    return f"{element.name} ({element.id})" if element.name and element.name != element.id else element.id


def _doubt(piece: Piece, column: Column, why: Unknown, aspects: tuple[Aspect, ...]) -> Doubt:
    return Doubt(
        why.reason, why.remedy, aspects, (piece.box_in(column.frame),), (piece.element.id,), failures_stand=True
    )
