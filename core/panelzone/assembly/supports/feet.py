"""What each stack of columns stands on."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from panelzone.assembly.members.framing import Framing, to_a_tenth
from panelzone.assembly.members.stacks import Stack
from panelzone.assembly.solids.prisms import Prism
from panelzone.assembly.supports.masses import Masses
from panelzone.assembly.supports.meetings import SHORTEST, Meetings
from panelzone.model.parts.stretches import LONGEST_CANTILEVER, Support

_FLOOR = 400.0  # a slab, a plate or grout may lie between a column and what carries it
_STEP = 1500.0  # foundations step by less than this, and storeys are taller


class Feet:
    """Its supports have world heights. A stack that nothing carries has none."""

    def __init__(self, stacks: Sequence[Stack], framing: Framing, meetings: Meetings, masses: Masses) -> None:
        self._framing, self._meetings, self._masses = framing, meetings, masses
        under = {stack: self._beams_under(stack) for stack in stacks}
        self.supports = {stack: found for stack in stacks if (found := self._mass_under(stack, under[stack]))}
        self.transfers: dict[Stack, list[Prism]] = {}
        on_footings = {stack for stack, support in self.supports.items() if support.kind == "footing"}
        lowest = min((stack.foot for stack in stacks), default=0.0)
        for frame in framing.frames():
            # A column that is tied to no other is measured against the whole model, if that has beams.
            ground = lowest if len(frame) == 1 and meetings.has_beams else min(one.foot for one in frame)
            for stack in sorted(frame, key=lambda stack: stack.foot):
                if stack in self.supports:
                    continue
                if stack.foot < ground + _STEP and on_footings.isdisjoint(frame):
                    self.supports[stack] = Support("ground", stack.foot, stack.foot)
                elif beams := self._transfer_beams(stack, under[stack], ground, on_footings):
                    self._plant(stack, beams)

    def stands_on(self, stack: Stack, beam: Prism) -> bool:
        return any(one in self._framing.line_of(beam) for one in self.transfers.get(stack, ()))

    def _beams_under(self, stack: Stack) -> list[Prism]:
        """Those that frame into its foot, or pass beneath it."""
        column = stack.columns[0].prism
        x, y = (extent / 2 for extent in stack.columns[0].outer_size)
        found = [beam for beam in self._framing.beams_at(stack) if beam.bounds[0, 2] < stack.foot + SHORTEST]
        for beam in self._meetings.beams_near(column, (-x, -y, -_FLOOR), (x, y, 0.0)):
            across, up, along = beam.frame.locate(column.ends[0])
            (width, depth), reach = beam.section.size, min(x, y)
            if (
                abs(across) < width / 2 + reach
                and -reach < along < beam.length + reach
                and 0 < up <= depth / 2 + _FLOOR
            ):
                found.append(beam)
        return list(dict.fromkeys(found))

    def _mass_under(self, stack: Stack, beams: Sequence[Prism]) -> Support | None:
        """A slab counts only as a raft: under the beams, if there are any."""
        (x, y, foot), underside = stack.columns[0].prism.ends[0], min((b.bounds[0, 2] for b in beams), default=np.inf)
        reach = min(stack.columns[0].outer_size) / 4
        low = min(foot - _FLOOR, underside - SHORTEST)
        found = []
        for mass in self._masses.touching(np.array([[x - reach, y - reach, low], [x + reach, y + reach, foot]])):
            bottom, top = mass.bounds[:, 2].tolist()
            is_floor = mass.kind in ("slab", "other") and bottom > underside - SHORTEST / 2 and beams
            is_floor = is_floor or (mass.kind == "wall" and top > foot + SHORTEST and bottom > foot - _FLOOR)
            if not is_floor and (bottom < foot - 1 or mass.kind == "footing"):
                concrete = self._masses.concrete(mass)
                found.append(Support("wall" if mass.kind == "wall" else "footing", bottom, top, concrete=concrete))
        return max(found, key=lambda one: (one.kind == "footing", one.end, -one.start), default=None)

    def _transfer_beams(self, stack: Stack, beams: Sequence[Prism], ground: float, firm: set[Stack]) -> list[Prism]:
        """Those that span past it between other supports, or failing that, reach it as cantilevers."""
        reaches = {beam: list(self._supports_from(stack, beam, ground, firm)) for beam in beams}
        spanning = [beam for beam in beams if _spans(beam, reaches)]
        return spanning or [beam for beam in beams if any(abs(z) <= LONGEST_CANTILEVER for z in reaches[beam])]

    def _supports_from(self, stack: Stack, beam: Prism, ground: float, firm: set[Stack]) -> Iterator[float]:
        """How far along the beam, from this stack, is each thing that holds the beam up."""
        at, underside = beam.frame.locate(stack.columns[0].prism.ends[0])[2], beam.bounds[0, 2]
        for other, centre in self._framing.stacks_along(beam):
            if other is not stack and (other in firm or other.foot < underside - SHORTEST):
                yield centre - at
        if underside > ground + SHORTEST:
            others = (one for one in self._meetings.of(beam)[0] if one.support.kind != "column" and not one.is_bed)
            yield from (sum(one.span) / 2 - at for one in others)

    def _plant(self, stack: Stack, beams: list[Prism]) -> None:
        deepest = min(beams, key=lambda beam: (round(beam.bounds[0, 2]), beam.elements[0].id))
        bottom, top = map(to_a_tenth, deepest.bounds[:, 2].tolist())
        self.supports[stack] = Support("beam", bottom, top, concrete=self._masses.concrete_in(deepest))
        self.transfers[stack] = beams
        self._framing.release(stack, beams)


def _spans(beam: Prism, reaches: Mapping[Prism, Sequence[float]]) -> bool:
    """Whether it, with any that carries on from it past the column, is held on both sides."""
    sides: set[bool] = set()
    for other, distances in reaches.items():
        cosine = other.frame.turn(beam.frame.rows[3])[2]
        if abs(cosine) > 0.9:
            sides.update(z * cosine > 0 for z in distances if abs(z) > SHORTEST)
    return len(sides) == 2
