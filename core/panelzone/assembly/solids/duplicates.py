"""The same thing modelled twice, in one file or in two."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from panelzone.assembly.solids.pieces import Geometry, Piece
from panelzone.geometry.boxes import close_pairs, connected_groups
from panelzone.geometry.coordinates import CoordinateSystem

_TOLERANCE = 3.0


def twin_groups(geometry: Geometry, pieces: Sequence[Piece]) -> list[list[Piece]]:
    """Groups of pieces that fill the same space. In each, the one to keep is first."""
    if len(pieces) < 2:
        return []
    bounds = np.array([piece.bounds for piece in pieces])
    links = [
        (a, b)
        for a, b in close_pairs(bounds[:, 0], _TOLERANCE)
        if abs(bounds[a, 1] - bounds[b, 1]).max() <= _TOLERANCE and _same_section(geometry, pieces[a], pieces[b])
    ]
    groups = connected_groups(len(pieces), links)
    return [sorted((pieces[number] for number in group), key=_precedence) for group in groups if len(group) > 1]


def _precedence(piece: Piece) -> tuple[int, str]:
    return piece.element.source, piece.element.id


def _same_section(geometry: Geometry, first: Piece, second: Piece) -> bool:
    """Two Hs that cross to make a cross-H share a bounding box, and are no twins."""
    frame = CoordinateSystem(first.centre, first.form.axes)
    one, other = (geometry.outline([piece], frame, 0.0) for piece in (first, second))
    return bool(one.intersection(other).area >= 0.6 * max(one.area, other.area))
