"""Whether a bar sits in the bend of a tie."""

from __future__ import annotations

import math

from panelzone.model.parts.cage import Hook, LongBar

LEAST_HOOK = 85.0  # degrees: a right angle, as models draw it
SEISMIC_HOOK = 133.0  # 135°, less what facets take off
SEATED = 15.0  # models seldom seat a bar exactly in its bend
LOOSELY = 40.0  # a bar this far out of a bend is not braced by it, but still anchors the tie
_DEEPEST = 2.7  # times the distance at which a bar touches a tie: how far it may rest from the tip of a sharp bend
_THICKEST = 80.0  # no bar is thicker


def reach_of(bend: Hook, tie_diameter: float, slack: float = SEATED) -> float:
    """The bend holds no bar that is further than this from its seat."""
    return bend.radius + _DEEPEST * (_THICKEST + tie_diameter) / 2 + slack


def holds(bend: Hook, tie_diameter: float, *bars: LongBar, slack: float = SEATED) -> bool:
    """Whether any of the bars sits in the bend."""
    seat_x, seat_y = bend.seat
    for bar in bars:
        for x, y, diameter in bar.places or ((bar.x, bar.y, bar.diameter),):
            dx, dy, touching = x - seat_x, y - seat_y, (diameter + tie_diameter) / 2
            apart = math.hypot(dx, dy)
            if apart > bend.radius + _DEEPEST * touching + slack:
                continue
            # The sharper the bend, the further from its tip a bar comes to rest.
            wedge = min(1 / math.sin(math.radians(max(180 - bend.angle, 1.0) / 2)), _DEEPEST)
            rest = bend.radius if bend.radius >= touching else touching * wedge
            inside = dx * bend.inward[0] + dy * bend.inward[1] >= 0.2 * apart or apart <= 0.3 * touching
            if inside and apart <= max(rest, 1.42 * touching) + slack:
                return True
    return False
