"""Steel sections that a fabrication model gives as separate plates and tees."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from panelzone.assembly.solids.pieces import Piece
from panelzone.geometry.boxes import BoxIndex, bounds_of, connected_groups, overlap

_WELD_GAP = 3.0
_SHORTEST_LEVEL = 500.0
_SHORTEST_UPRIGHT = 1200.0  # above a beam's depth, so that a joint's own plates never make a column


def welded_groups(pieces: Sequence[Piece], whole: set[Piece]) -> list[list[Piece]]:
    """Pieces grouped where they run side by side and touch. Those in `whole` are complete sections already."""
    long = [piece for piece in pieces if _is_long(piece)]
    groups = connected_groups(len(long), _welds(long, whole))
    return [[long[number] for number in group] for group in groups if len(group) > 1]


def _is_long(piece: Piece) -> bool:
    _, wide, long = piece.form.size
    return long >= max(1.2 * wide, _SHORTEST_UPRIGHT if abs(piece.form.axes[2, 2]) > 0.7 else _SHORTEST_LEVEL)


def _welds(pieces: Sequence[Piece], whole: set[Piece]) -> Iterator[tuple[int, int]]:
    seekers = [number for number, piece in enumerate(pieces) if piece not in whole or len(piece.solid.meshes) > 1]
    index = BoxIndex([piece.bounds for piece in pieces] if seekers else [])
    for first in seekers:
        for second in index.touching(pieces[first].bounds, _WELD_GAP).tolist():
            if second != first and _side_by_side(pieces[first], pieces[second]):
                yield first, second


def _side_by_side(first: Piece, second: Piece) -> bool:
    shorter, longer = sorted((first.form.size[2], second.form.size[2]))
    if shorter < 0.25 * longer or abs(first.form.axes[2] @ second.form.axes[2]) < 0.999:
        return False
    low, high = bounds_of((second.vertices - first.centre) @ first.form.axes.T).tolist()
    thin, wide, long = (overlap((-size / 2, size / 2), ends) for size, ends in zip(first.form.size, zip(low, high)))
    return min(thin, wide) >= -_WELD_GAP and (long >= 0.8 * shorter or long >= 0.4 * longer)
