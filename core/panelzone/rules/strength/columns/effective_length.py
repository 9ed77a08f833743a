"""A column's effective lengths, and the limits that SRC 3.6 and 3.8 put on them."""

from __future__ import annotations

import math

from panelzone.codes.src_2011.axial import GREATEST_LENGTH_OVER_WIDTH
from panelzone.model.members import Segment
from panelzone.model.parts.sections import DIRECTIONS, Direction
from panelzone.model.results import Finding, Mark
from panelzone.model.text import amount, joined, number, text
from panelzone.model.unknown import Unknown
from panelzone.model.working import Working
from panelzone.rules.verdicts import at_least, at_most, exceeds


def possible_axes(segment: Segment) -> tuple[Direction, ...]:
    """The column's own axes that analysis axis 2 may lie along."""
    steel = segment.steel_section
    if segment.options.axis2:
        return (segment.options.axis2,)
    if steel and segment.steel_area and steel.shape == "H":
        return (steel.walls_of("web")[0].along,)
    return DIRECTIONS


def effective_lengths(segment: Segment, axis2: Direction) -> tuple[float, float]:
    """KL for sway along x and y. Zero where nothing is known of K, and for an RC column, which has no use for it."""
    if segment.kind == "rc":
        return 0.0, 0.0
    # K may be taken as 1 in a braced frame, and is at least 1 in any other (SRC 3.8).
    options = segment.options
    k2, k3 = (k or float(options.braced is not None) for k in (options.k2, options.k3))
    if options.braced is False:
        k2, k3 = max(k2, 1.0), max(k3, 1.0)
    # Bending about axis 3 is sway along axis 2.
    along_x, along_y = (k3, k2) if axis2 == "x" else (k2, k3)
    return round(along_x * segment.unbraced_along(0).height, 1), round(along_y * segment.unbraced_along(1).height, 1)


def missing_factors(segment: Segment) -> list[Unknown]:
    options = segment.options
    if segment.kind == "rc" or options.braced:
        return []
    if missing := [name for name, k in (("k2", options.k2), ("k3", options.k3)) if k is None]:
        factors = joined(" and ", (f"`{name}`" for name in missing))
        reason = text("The effective length is not known without {factors}.", factors=factors)
        return [Unknown(reason, text("Set {factors} in the settings.", factors=factors).asks(*missing))]
    return []


def unproven_factor(segment: Segment) -> list[Unknown]:
    if segment.options.braced is not None or _least_factor(segment) >= 1:
        return []
    reason = text("K is under 1, which only a frame with braces or walls may have (SRC 3.8).")
    return [Unknown(reason, text("Set `braced = true` if the frame has them, and otherwise raise K.").asks("braced"))]


def too_short(segment: Segment) -> Finding | None:
    """The failure of a K under 1 in a frame that nothing braces."""
    k = _least_factor(segment)
    if segment.options.braced is not False or k >= 1:
        return None
    working = Working()
    working.given("K", k, "", text("settings"))
    return at_least(
        k,
        1.0,
        "",
        text("K is {k}, but is at least 1 in a frame with no braces or walls (SRC 3.8).", k=number(k)),
        fix=text("Find K from an analysis of the frame, and set it."),
        working=working,
        clause="SRC 3.8",
        marks=(whole_height_mark(segment, f"K = {number(k)}"),),
    )


def _least_factor(segment: Segment) -> float:
    return 1.0 if segment.kind == "rc" else min(segment.options.k2 or 1.0, segment.options.k3 or 1.0)


def too_slender(segment: Segment) -> Finding | None:
    """The failure, if there is one with the analysis axes any way that they may lie. It needs no forces."""
    k_l = max(max(effective_lengths(segment, axis2)) for axis2 in possible_axes(segment))
    width = min(segment.outer_section.size)
    if not exceeds(k_l, GREATEST_LENGTH_OVER_WIDTH * width, "mm"):
        return None
    working = Working()
    working.given("KL", k_l, "mm", text("K from the settings × storey height"))
    working.given("b", width, "mm")
    ratio = working.step("KL_ratio", "KL / (30 × b)", k_l / (GREATEST_LENGTH_OVER_WIDTH * width), "", "SRC 3.6")
    needed = math.ceil(k_l / GREATEST_LENGTH_OVER_WIDTH)
    return at_most(
        ratio,
        1.0,
        "",
        text(
            "The effective length of {length} is over 30 times the column's least width of {width} (SRC 3.6).",
            length=amount(k_l, "mm"),
            width=amount(width, "mm"),
        ),
        fix=text("Make the column at least {width} wide each way, or brace it.", width=amount(needed, "mm")),
        fix_values={"least_width": needed},
        working=working,
        clause="SRC 3.6",
        marks=(whole_height_mark(segment, f"KL/b = {number(k_l / width)}"),),
    )


def whole_height_mark(segment: Segment, label: str) -> Mark:
    x, y = (extent / 2 for extent in segment.outer_section.size)
    return Mark("box", ((-x, -y, 0.0), (x, y, segment.clear)), label)
