"""The steel that is fixed to a beam's, and what each piece does."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple

from panelzone.assembly.members.stacks import beam_lines
from panelzone.assembly.solids.pieces import Geometry, Piece
from panelzone.assembly.solids.prisms import Prism
from panelzone.geometry.boxes import BoxIndex, overlap
from panelzone.geometry.meshes import Floats
from panelzone.geometry.tolerances import NEAR_MIDDLE
from panelzone.model.parts.doubt import Box
from panelzone.model.parts.sections import FILLER_GAP, WELD_GAP
from panelzone.model.parts.stretches import FittingRole, Span

SHORTEST_REINFORCEMENT = 100.0
LONGEST_CLEAT = 400.0
_LONGEST_SPLICE_GAP = 100.0


class Fixed(NamedTuple):
    """A piece, with where it lies along the beam."""

    piece: Piece
    role: FittingRole
    start: float
    end: float
    proud: float  # of the beam's top or underside


def is_fastener(piece: Piece) -> bool:
    """A stud, bolt, nut, washer, weld or backing bar, which no rule depends on."""
    thin, wide, long = piece.form.size
    is_flat_bar = long >= 250 and wide >= 30 and thin >= 14
    if long <= 120 or (wide <= 45 and not is_flat_bar) or (wide <= 70 and long <= 250 and not piece.form.is_flat):
        return True
    return piece.element.category == "accessory" and not piece.form.is_flat and len(piece.form.vertices) > 60


class Fittings:
    """The steel that is part of no member's section, and which of it is on each beam."""

    def __init__(self, geometry: Geometry, steel: Sequence[Prism], loose: Sequence[Piece]) -> None:
        self.geometry = geometry
        self._pieces = [piece for piece in loose if not is_fastener(piece)]
        self._index = BoxIndex([piece.bounds for piece in self._pieces])
        self._lines = beam_lines([prism for prism in steel if prism.role == "beam"])
        self._found = {beam: self._fixed_to(beam) for beam in self._lines} if self._pieces else {}

    def touching(self, bounds: Floats, margin: float = 0.0) -> list[Piece]:
        return [self._pieces[number] for number in self._index.touching(bounds, margin).tolist()]

    def on(self, beam: Prism) -> Sequence[Fixed]:
        return self._found.get(beam, ())

    def line_of(self, beam: Prism) -> Sequence[Prism]:
        """It and the pieces spliced end to end with it."""
        return self._lines.get(beam, (beam,))

    def splices(self, beam: Prism) -> list[float]:
        """Where it meets the next piece of steel at either end."""
        others = (beam.range_of(other) for other in self._lines.get(beam, ()) if other is not beam)
        gaps = (gap for low, high in others for gap in ((high, 0.0), (beam.length, low)))
        return [(start + end) / 2 for start, end in gaps if abs(end - start) <= _LONGEST_SPLICE_GAP]

    def _fixed_to(self, beam: Prism) -> list[Fixed]:
        found: dict[Piece, Fixed] = {}
        # What is welded to reinforcement, as a haunch's flange is to its web, is on the beam too.
        hosts: list[tuple[Floats, Sequence[Piece]]] = [(beam.bounds, beam.pieces)]
        splices: list[float] | None = None
        while hosts:
            bounds, host = hosts.pop()
            for piece in self.touching(bounds, FILLER_GAP):
                if piece in found:
                    continue
                box = piece.box_in(beam.frame)
                span = box[0][2], box[1][2]
                if overlap(span, (0.0, beam.length)) < -WELD_GAP or not self._touches(beam, host, piece, span):
                    continue
                splices = self.splices(beam) if splices is None else splices
                proud = max(-box[0][1], box[1][1]) - beam.section.size[1] / 2
                fixed = found[piece] = Fixed(piece, _role(beam, piece, box, splices), *span, proud)
                if fixed.role in ("reinforcement", "splice"):
                    hosts.append((piece.bounds, [piece]))
        spliced = [(one.start - 1, one.end + 1) for one in found.values() if one.role == "splice"]
        # Fillers lie under splice plates.
        return [
            one._replace(role="splice") if any(low <= one.start and one.end <= high for low, high in spliced) else one
            for one in found.values()
        ]

    def _touches(self, beam: Prism, host: Sequence[Piece], piece: Piece, span: Span) -> bool:
        low, high = max(span[0], 0.0), min(span[1], beam.length)
        if high - low < 1:
            return False
        for share in (NEAR_MIDDLE, 0.02, 0.98):
            own, other = (self._outline(pieces, beam, low + share * (high - low)) for pieces in ([piece], host))
            if own.area and other.area and own.distance(other) <= FILLER_GAP:
                return True
        return False

    def _outline(self, pieces: Sequence[Piece], beam: Prism, z: float) -> Any:
        if pieces is beam.pieces and beam.uniform:
            return beam.section.outline
        return self.geometry.outline(pieces, beam.frame, z)


def _role(beam: Prism, piece: Piece, box: Box, splices: Sequence[float]) -> FittingRole:
    (_, bottom, start), (_, top, end) = box
    form = piece.form
    normal, _, lengthwise = map(beam.frame.turn, form.axes.tolist())
    if form.is_flat and abs(normal[2]) > 0.8:
        return "stiffener"
    if any(start + 50 <= z <= end - 50 for z in splices):
        return "splice"
    clear = beam.section.size[1] / 2 - beam.section.thickness
    is_level = form.is_flat and abs(normal[1]) > 0.9
    if end - start <= LONGEST_CLEAT and not is_level and -clear - 1 < bottom < top < clear + 1:
        return "cleat"
    if overlap((start, end), (0.0, beam.length)) < SHORTEST_REINFORCEMENT:
        return "cleat" if form.size[2] <= LONGEST_CLEAT else "other"
    return "reinforcement" if form.is_flat or abs(lengthwise[2]) > 0.9 else "other"
