"""What holds a steel beam sideways."""

from __future__ import annotations

from collections.abc import Mapping

from panelzone.assembly.solids.prisms import Prism
from panelzone.assembly.solids.sorting import Sorted
from panelzone.geometry.boxes import BoxIndex, bounds_of, world_bounds
from panelzone.model.members import Segment
from panelzone.model.parts.steelwork import Brace

_GAP = 60.0  # between a brace's end and the flange's tip, as at a cleat
_SHORTEST = 400.0
_TOGETHER = 300.0  # a beam and its knee brace or stiffener lie within this of each other


class BraceFinder:
    def __init__(self, solids: Sorted, beams: Mapping[Prism, Segment]) -> None:
        members = [piece for prism in beams for piece in prism.pieces]
        small = [piece for piece in solids.loose if piece.form.size[2] >= _SHORTEST]
        self._pieces = list(dict.fromkeys((*members, *small, *(p for one in solids.steel for p in one.pieces))))
        self._index = BoxIndex([piece.bounds for piece in self._pieces])

    def along(self, beam: Segment) -> tuple[Brace, ...]:
        """Over its bays, which may run past its own ends."""
        x, y = (size / 2 for size in beam.outer_section.size)
        span = beam.bays[0].start, beam.bays[-1].end
        box = world_bounds(beam.frame, (-x - _GAP, -y - _GAP, span[0] + _GAP), (x + _GAP, y + _GAP, span[1] - _GAP))
        held = []
        for number in self._index.touching(box).tolist():
            piece = self._pieces[number]
            if abs(beam.frame.turn(piece.form.axes[2].tolist())[0]) < 0.4:
                continue
            points = beam.frame.to_local(piece.vertices)
            low, high = bounds_of(points).tolist()
            if max(-low[0], high[0]) < x + _SHORTEST / 2 or low[0] > x + _GAP or high[0] < -x - _GAP:
                continue
            # Its end, or all of one that crosses the beam.
            end = points[abs(points[:, 0]) <= x + _GAP + piece.form.size[1] / 2]
            (_, bottom, start), (_, top, stop) = bounds_of(end if len(end) else points).tolist()
            z = round((start + stop) / 2, 1) + 0.0
            if span[0] < z < span[1] and bottom <= y + _GAP and top >= -y - _GAP:
                held.append((z, bottom <= 0.5, top >= -0.5))
        stiffeners = [one.start for one in beam.fittings if one.role == "stiffener"]
        braces = set()
        for z, _, _ in held:
            together = [one for one in held if abs(one[0] - z) <= _TOGETHER]
            both = any(one[1] for one in together) and any(one[2] for one in together)
            braces.add(Brace(z, both or any(abs(start - z) <= _TOGETHER for start in stiffeners)))
        return tuple(sorted(braces))
