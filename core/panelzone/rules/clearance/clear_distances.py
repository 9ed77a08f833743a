"""What to say of a bar's cover, and of its clearance from the steel, wherever the bar is."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Any

import shapely

from panelzone.geometry.tolerances import LENGTH_TOLERANCE
from panelzone.model.results import Finding, Mark
from panelzone.model.text import amount, text
from panelzone.model.working import Working
from panelzone.rules.verdicts import Measure, rounded_up
from panelzone.rules.wording import bare_length, unless_set


def shortfall(measure: Measure) -> int:
    """In whole millimetres."""
    return rounded_up(measure.limit - measure.value)


def cover_finding(cover: Measure, what: str, **details: Any) -> Finding:
    working = Working()
    working.given("cover", cover.value, "mm")
    working.given("cover_min", cover.limit, "mm", unless_set(40))
    message = text(
        "{what} has {cover} of cover, against a minimum of {least}.",
        what=what,
        cover=amount(cover.value, "mm"),
        least=amount(cover.limit, "mm"),
    )
    return cover.finding(message, working=working, fix_values={"further_in": shortfall(cover)}, **details)


def cover_label(cover: float) -> str:
    return text("{cover} cover", cover=bare_length(cover))


def clearance_finding(
    clear: Measure, what: str, bar: Any, steel: Any, radius: float, z: float, **details: Any
) -> Finding:
    """`bar` is its centreline in plan, and `steel` the outline of what it is nearest to."""
    least = amount(clear.limit, "mm")
    if clear.value > -LENGTH_TOLERANCE:
        said = {"what": what, "clear": amount(clear.value, "mm"), "least": least}
        message = text("{what} is {clear} clear of the steel, against a minimum of {least}.", **said)
    else:
        message = text("{what} runs into the steel, against a minimum of {least}.", what=what, least=least)
    start, end = shapely.get_coordinates(shapely.shortest_line(bar, steel)).tolist()
    mark = from_surface(start, end, radius, z, text("{clear} clear", clear=bare_length(clear.value)))
    return clear.finding(message, fix_values={"further_out": shortfall(clear)}, marks=(mark,), **details)


def from_surface(centre: Sequence[float], end: Sequence[float], radius: float, z: float, label: str) -> Mark:
    """A dimension from the surface of a bar."""
    share = min(radius / max(math.dist(centre, end), 1e-9), 1.0)
    x, y = (centre[n] + (end[n] - centre[n]) * share for n in (0, 1))
    return Mark("dimension", ((x, y, z), (end[0], end[1], z)), label)
