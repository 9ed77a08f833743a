"""Short ties that hook a bar and end at an encased box, which carries their force on if they are fixed to it."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from panelzone.codes.draft_2021.relay_ties import GREATEST_BOX_SLENDERNESS
from panelzone.model.members import Segment
from panelzone.model.parts.cage import COUPLER_LENGTH, LayerPattern, LongBar
from panelzone.model.parts.seating import LEAST_HOOK, LOOSELY, holds
from panelzone.model.parts.sections import Direction, Section, axis
from panelzone.model.text import amount, number, sentences, text
from panelzone.reuse import reused

READING = (
    "A relay tie hooks a bar and is fixed to an encased box: it is drawn up to the wall, or `ties_fixed_to_steel` is "
    "set. Hoops that give Ash only with such ties warn, if the box's width is under 37 thicknesses, since that rests "
    "on the tests in the 2021 report and not on the code. They add nothing to shear strength."
)


class Relay(NamedTuple):
    """What the short ties of one direction add to Ash: the lesser of the two faces."""

    ties: int  # on both faces
    area: float
    fixed: float  # the area of those that are fixed
    slenderness: float  # of the box

    @property
    def counted(self) -> float:
        return self.fixed if self.slenderness < GREATEST_BOX_SLENDERNESS else 0.0

    def note(self, own: float, least: float) -> str:
        """For hoops that fall short by themselves, with an area of `own`."""
        if self.counted:
            given = text("With the relay ties fixed to the box they give {area}.", area=_mm2(own + self.counted))
            basis = text("That rests on the tests in the 2021 report, and not on the code.")
            return sentences(given, basis if own + self.counted >= least else "")
        left_out = text(
            "Short ties that end at the box were left out: {count} in each layer, with which the legs give {area}.",
            count=self.ties,
            area=_mm2(own + self.area),
        )
        if self.slenderness < GREATEST_BOX_SLENDERNESS:
            return sentences(
                left_out, text("If they are fixed to it, set `ties_fixed_to_steel = true`.").asks("ties_fixed_to_steel")
            )
        limit = text("Relay ties need a box under 37 thicknesses wide; it is {ratio}.", ratio=number(self.slenderness))
        return sentences(left_out, limit)


def _mm2(area: float) -> str:
    return amount(area, "mm²", decimals=0)


def relay_of(segment: Segment, pattern: LayerPattern, bars: Sequence[LongBar], direction: Direction) -> Relay | None:
    box = segment.steel_section
    if box is None or box.shape != "box" or segment.kind == "rc" or segment.role != "column":
        return None
    return _relay(pattern, bars, box, axis(direction), segment.options.ties_fixed_to_steel)


@reused
def _relay(pattern: LayerPattern, bars: Sequence[LongBar], box: Section, n: int, is_fixed: bool | None) -> Relay | None:
    areas, fixed, count = [0.0, 0.0], [0.0, 0.0], 0
    for tie in pattern.of_role("crosstie", "corner-crosstie"):
        # Its shank may be shorter than its hook's tail, and so is told by where it points.
        plan = (tie.plan - box.centre)[:, [n, 1 - n]]
        places, steps = plan[:, 0], abs(np.diff(plan, axis=0))
        is_shank = (steps[:, 1] < 0.2 * steps[:, 0]) & (steps[:, 0] > tie.diameter)
        if not (is_shank & (abs(plan[1:, 1]) <= box.size[1 - n] / 2)).any() or places.min() * places.max() <= 0:
            continue
        gap = float(abs(places).min()) - box.size[n] / 2
        hooked = sum(one.angle >= LEAST_HOOK and holds(one, tie.diameter, *bars, slack=LOOSELY) for one in tie.bends)
        if hooked == 1 and gap <= COUPLER_LENGTH * tie.diameter:
            side, count = int(places[0] > 0), count + 1
            areas[side] += tie.area
            fixed[side] += tie.area * (gap <= tie.diameter / 2 if is_fixed is None else is_fixed)
    thinnest = min((wall.thickness for wall in box.walls), default=box.thickness)
    return Relay(count, min(areas), min(fixed), max(box.size) / thinnest) if count else None
