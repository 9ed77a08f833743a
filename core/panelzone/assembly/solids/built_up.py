"""Steel sections that a fabrication model gives as separate plates and tees."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from panelzone.assembly.solids.pieces import Geometry, Piece
from panelzone.assembly.solids.prisms import Prism, carrying_on
from panelzone.geometry.boxes import BoxIndex, bounds_of, connected_groups, overlap, world_bounds
from panelzone.model.parts.sections import WELD_GAP

_SHORTEST_LEVEL = 500.0
_SHORTEST_UPRIGHT = 1200.0  # above a beam's depth, so that a joint's own plates never make a column
_DIAPHRAGM = 110.0  # a through diaphragm may lie between two pieces of a column
_SIZE_STEP = 60.0
_WIDER_FLANGE = 150.0
_INSIDE = 10.0


def welded_groups(pieces: Sequence[Piece], whole: set[Piece]) -> list[list[Piece]]:
    """Pieces grouped where they run side by side and touch. Those in `whole` are complete sections already."""
    long = [piece for piece in pieces if _is_long(piece)]
    groups = connected_groups(len(long), _welds(long, whole))
    return [[long[number] for number in group] for group in groups if len(group) > 1]


def _is_long(piece: Piece) -> bool:
    _, wide, long = piece.form.size
    return long + 0.5 >= max(1.2 * wide, _SHORTEST_UPRIGHT if abs(piece.form.axes[2, 2]) > 0.7 else _SHORTEST_LEVEL)


def _welds(pieces: Sequence[Piece], whole: set[Piece]) -> Iterator[tuple[int, int]]:
    seekers = [number for number, piece in enumerate(pieces) if piece not in whole or len(piece.solid.meshes) > 1]
    index = BoxIndex([piece.bounds for piece in pieces] if seekers else [])
    for first in seekers:
        for second in index.touching(pieces[first].bounds, WELD_GAP).tolist():
            if second != first and _side_by_side(pieces[first], pieces[second], whole):
                yield first, second


def _side_by_side(first: Piece, second: Piece, whole: set[Piece]) -> bool:
    shorter, longer = sorted((first.form.size[2], second.form.size[2]))
    is_upright = abs(first.form.axes[2, 2]) > 0.7
    # The leaning plates of a tapered piece of column are left for `pieces_of_plates`.
    parallel = 0.9999 if is_upright and first.form.is_flat and second.form.is_flat else 0.999
    if shorter < 0.25 * longer or abs(first.form.axes[2] @ second.form.axes[2]) < parallel:
        return False
    low, high = bounds_of((second.vertices - first.centre) @ first.form.axes.T).tolist()
    thin, wide, long = (overlap((-size / 2, size / 2), ends) for size, ends in zip(first.form.size, zip(low, high)))
    if min(thin, wide) < -WELD_GAP:
        return False
    if not is_upright and (first in whole) != (second in whole):
        return long >= 0.9 * longer  # anything shorter is a fitting on the beam
    return long >= 0.8 * shorter or long >= 0.4 * longer


def pieces_of_plates(geometry: Geometry, steel: Sequence[Prism], plates: Sequence[Piece]) -> list[Prism]:
    """Short or tapered pieces, such as a thicker panel or a bracket, known by the member that they carry on from."""
    plates = [plate for plate in plates if plate.form.size[1] >= 100]
    index = BoxIndex([plate.bounds for plate in plates])
    columns = [prism for prism in steel if prism.role == "column"] if plates else []
    found = _carrying_on(geometry, columns, plates, index)
    # Continuity plates and a doubler carry on from a beam too, but inside the column.
    inside = {n for column in (*columns, *found) for n in index.touching(column.bounds, -_INSIDE).tolist()}
    outside = [plate for number, plate in enumerate(plates) if number not in inside]
    beams = [prism for prism in steel if prism.role == "beam"] if len(outside) > 2 else []
    return found + _carrying_on(geometry, beams, outside, BoxIndex([plate.bounds for plate in outside]))


def _carrying_on(geometry: Geometry, members: Sequence[Prism], plates: Sequence[Piece], index: BoxIndex) -> list[Prism]:
    found: list[Prism] = []
    taken: set[Piece] = set()
    waiting = list(members) if len(plates) > 2 else []
    while waiting:
        member = waiting.pop()
        x, y = _reach(member)
        for end, sense in ((0.0, -1), (member.length, 1)):
            near = index.touching(world_bounds(member.frame, (-x, -y, end), (x, y, end + sense * _DIAPHRAGM))).tolist()
            group = [plates[n] for n in near if _carries_on(plates[n], member, end, sense)] if len(near) > 2 else []
            prism = carrying_on(geometry, member, group) if len(group) > 2 and taken.isdisjoint(group) else None
            if prism and prism.section.shape != "other" and prism.section.is_hollow == member.section.is_hollow:
                taken.update(group)
                found.append(prism)
                waiting.append(prism)
    return found


def _reach(member: Prism) -> tuple[float, float]:
    width, depth = member.section.size
    return width / 2 + (_WIDER_FLANGE if member.role == "beam" else _SIZE_STEP), depth / 2 + _SIZE_STEP


def _carries_on(plate: Piece, member: Prism, end: float, sense: int) -> bool:
    if abs(member.frame.turn(plate.form.axes[0].tolist())[2]) > 0.5:
        return False
    points = member.frame.to_local(plate.vertices)
    beyond = sense * (points[:, 2] - end)
    is_within = (abs(points[beyond < beyond.min() + 30, :2]) <= _reach(member)).all()
    return bool(is_within and -30 <= beyond.min() <= _DIAPHRAGM and beyond.max() - beyond.min() >= 150)


def haunches(steel: Sequence[Prism]) -> list[Prism]:
    """Tees and odd shapes that lie along part of a beam, against it. They are its fittings, and no beams."""
    beams = [prism for prism in steel if prism.role == "beam"]
    odd = [prism for prism in beams if prism.section.shape in ("T", "other")]
    hosts = [prism for prism in beams if prism.section.shape in ("H", "box")] if odd else []
    index = BoxIndex([host.bounds for host in hosts])
    return [
        prism
        for prism in odd
        if any(_lies_along(prism, hosts[number]) for number in index.touching(prism.bounds, WELD_GAP).tolist())
    ]


def _lies_along(part: Prism, beam: Prism) -> bool:
    along = overlap(beam.range_of(part), (0.0, beam.length))
    is_in_plane = all(abs(beam.frame.locate(end)[0]) <= beam.section.size[0] / 2 for end in part.ends)
    return is_in_plane and along >= 0.4 * part.length and part.length <= max(2000.0, 0.5 * beam.length)
