"""The one step that says what carries each end of each beam and column."""

from __future__ import annotations

import math
from collections.abc import Container, Iterator, Mapping, Sequence

from panelzone.assembly.context import AssemblyContext
from panelzone.assembly.members.fittings import Fittings
from panelzone.assembly.members.framing import Framing
from panelzone.assembly.members.stacks import Stack
from panelzone.assembly.solids.pairing import Body
from panelzone.assembly.solids.prisms import Prism
from panelzone.assembly.solids.sorting import Sorted
from panelzone.assembly.supports.feet import Feet
from panelzone.assembly.supports.masses import THICKEST_WALL, Masses
from panelzone.assembly.supports.meetings import GAP, SHORTEST, Meeting, Meetings
from panelzone.geometry.boxes import overlap
from panelzone.model.parts.stretches import LONGEST_CANTILEVER, Bay, Span, Support

_NIB = 300.0  # a beam that runs on less than this past its last support has no bay there


class LoadPath:
    def __init__(
        self,
        context: AssemblyContext,
        solids: Sorted,
        stacks: Sequence[Stack],
        beams: Sequence[Body],
        pinned: Container[Prism],
    ) -> None:
        prisms = list(dict.fromkeys(prism for body in beams for prism in (body.prism, *body.steel)))
        self.stacks = stacks
        self.fittings = Fittings(context.geometry, solids.steel, [*solids.plates, *solids.loose])
        self.framing = Framing(stacks, prisms, context.finder, pinned, self.fittings)
        self.masses = Masses(context, solids)
        self.meetings = Meetings(self.framing, beams, self.masses)
        self.feet = Feet(stacks, self.framing, self.meetings, self.masses)
        self._met = {body.prism: self.meetings.of(body.prism) for body in beams}
        ground = min((stack.foot for stack in stacks), default=-math.inf)
        for beam, (found, line) in self._met.items():
            if beam.substance == "concrete" and beam.bounds[1, 2] <= ground + SHORTEST:
                found.append(Meeting(Support("ground", *line), is_bed=True))
        by_line: dict[Prism, list[Meeting]] = {}
        for beam, (found, _) in self._met.items():
            by_line[self._line(beam)] = max(by_line.get(self._line(beam), []), found, key=len)
        self._rests_on, self._turns = _settled(by_line)
        self._bays = {beam: self._divided(beam) for beam in self._met}

    def bays(self, beam: Prism) -> tuple[Bay, ...]:
        """Its clear spans, not yet told what part they play in the frame."""
        return self._bays[beam]

    def _divided(self, beam: Prism) -> tuple[Bay, ...]:
        supports, line = self._along(beam)
        bays = [
            Bay(
                before.end if before else line[0],
                after.start if after else line[1],
                (False, False),
                supports=(before, after),
            )
            for before, after in zip([None, *supports], [*supports, None])
        ]
        if not supports:
            return tuple(bays)
        bays = [bay for bay in bays if all(bay.supports) or bay.end - bay.start >= _NIB]
        return tuple(bay for bay in bays if overlap((bay.start, bay.end), (0.0, beam.length)) > SHORTEST)

    def _along(self, beam: Prism) -> tuple[list[Support], Span]:
        """In order, what bounds the beam's bays; and how far its line runs."""
        (found, line), own = self._met[beam], self._line(beam)
        kept = [one.support for one in found if one.support.kind == "column"]
        others = (self._judged(own, one, line, kept) for one in found if one.support.kind != "column")
        for one in sorted(filter(None, others), key=lambda one: (one.kind != "girder", not one.carries, *one[1:3])):
            if all(overlap((one.start, one.end), (other.start, other.end)) <= 0 for other in kept):
                kept.append(one)
        return sorted(kept, key=lambda one: one.start), line

    def is_carried(self, beam: Prism) -> bool:
        """Whether its load reaches a column, a wall or a footing, directly or through other beams."""
        return self._line(beam) in self._turns

    def beds(self, beam: Prism) -> list[Span]:
        return [one.span for one in self._met[beam][0] if one.is_bed]

    def _line(self, beam: Prism) -> Prism:
        return self.framing.line_of(beam)[0]

    def _judged(self, own: Prism, met: Meeting, line: Span, columns: Sequence[Support]) -> Support | None:
        """None for what the beam only passes or carries between its ends."""
        support, other = met.support, met.line
        is_at_end = any(support.start - GAP <= z <= support.end + GAP for z in line)
        if met.is_bed:
            return None
        if other is None:
            is_cross_wall = support.kind == "wall" and support.end - support.start <= THICKEST_WALL
            reach = min((-overlap(met.span, (one.start, one.end)) for one in columns), default=math.inf)
            support = support._replace(carries=not (is_cross_wall and reach <= LONGEST_CANTILEVER))
            return support if is_at_end or not columns else None
        carries = support.kind == "girder" or self._carries(other, own)
        if support.kind == "girder" or other in self._rests_on.get(own, ()):
            return support._replace(carries=carries)
        if support.kind == "bearing":
            return support if carries and (is_at_end or not columns) else None
        return support._replace(carries=carries) if is_at_end or _ends_by(support, line) else None

    def _carries(self, other: Prism, line: Prism) -> bool:
        if other not in self._turns or line in self._rests_on[other]:
            return False
        is_cantilever, turn = self._turns[other]
        return not is_cantilever or turn < self._turns.get(line, (False, turn + 1))[1]


def _ends_by(support: Support, line: Span) -> bool:
    """A square end that meets a skew beam with its corner stops short of it on its axis."""
    return overlap((support.start, support.end), line) < 0


def _settled(met: Mapping[Prism, Sequence[Meeting]]) -> tuple[dict[Prism, set[Prism]], dict[Prism, tuple[bool, int]]]:
    """Follows the load up from the columns, walls and footings, taking spans before cantilevers at each turn.

    For each line that is carried: the lines that it rests on, and whether it is a cantilever, with its turn.
    """
    rests_on: dict[Prism, set[Prism]] = {}
    turns: dict[Prism, tuple[bool, int]] = {}
    waiting = list(met)
    for turn in range(len(met)):
        holding = {line: [one for one in met[line] if one.line is None or one.line in turns] for line in waiting}
        spans = [line for line in waiting if _places(holding[line]) > 1]
        settled = spans or [line for line in waiting if holding[line]]
        if not settled:
            break
        for line in settled:
            rests_on[line], turns[line] = {one.line for one in holding[line] if one.line}, (not spans, turn)
        waiting = [line for line in waiting if line not in turns]
    return rests_on, turns


def _places(holding: Sequence[Meeting]) -> int:
    """At how many places a beam is held. A bed holds it all along."""
    return 2 if any(one.is_bed for one in holding) else sum(1 for _ in _apart(holding))


def _apart(holding: Sequence[Meeting]) -> Iterator[Span]:
    reached = -math.inf
    for start, end in sorted(one.span for one in holding):
        if start > reached:
            yield start, end
        reached = max(reached, end)
