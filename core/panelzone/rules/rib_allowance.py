"""No verdict may rest on the ribs that a bar of no stated size may be drawn over."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from panelzone.assembly.bars.sizes import least_size
from panelzone.geometry.meshes import Floats
from panelzone.model.parts.materials import BAR_DIAMETERS
from panelzone.model.results import Finding, Result
from panelzone.model.scene import Bars
from panelzone.model.text import amount, joined, text


def doubting_ribs(as_drawn: Sequence[Result], at_least: Sequence[Result], bars: Bars) -> tuple[Result, ...]:
    """`at_least` are the results with those bars as small as they could be. What differs there becomes unchecked."""
    drawn = np.where(bars.unsized, bars.diameter, 0.0)
    results = {result.key: result for result in as_drawn}
    places = {(result.subject, result.level, result.joint is None): result for result in as_drawn}
    for other in at_least:
        if other.key in results:
            results[other.key] = _decided(results[other.key], other, drawn)
        elif other.status != "pass" and (place := places.get((other.subject, other.level, other.joint is None))):
            # The rule applies only to the smaller bars.
            moved = replace(other, segment=place.segment, joint=place.joint, in_force="unchecked")
            results[other.key] = replace(moved, finding=_in_doubt(moved, other, drawn))
    return tuple(results.values())


def _decided(result: Result, other: Result, drawn: Floats) -> Result:
    if _differs(other.in_force, result.in_force):
        result = replace(result, in_force="unchecked")
    if _differs(other.status, result.status):
        result = replace(result, finding=_in_doubt(result, other, drawn))
    return result


def _differs(status: str, as_drawn: str) -> bool:
    # A bar drawn too thick also loses cover and spacing, so a failure too may rest on its ribs.
    if as_drawn == "fail":
        return status in ("pass", "warn")
    return as_drawn in ("pass", "warn") and status not in (as_drawn, "pass", "not-required")


def _in_doubt(result: Result, other: Result, drawn: Floats) -> Finding:
    near = drawn[np.concatenate([result.segment.bars, (result.joint or result.segment).bars])]
    sizes = np.unique((near[near > 0] if near.any() else drawn[drawn > 0]).round(1)).tolist()
    reason = text(
        "The bars drawn {drawn} thick state no size, and Tekla draws bars over their ribs. At {least} the result would "
        "be another: {message}",
        drawn=joined(", ", (amount(size, "mm") for size in sizes)),
        least=joined(", ", (amount(least_size(size), "mm") for size in sizes)),
        message=other.message,
    )
    least = least_size(sizes[-1])
    example = next((name for name, size in BAR_DIAMETERS.items() if abs(size / least - 1) < 0.02), f"{least:g} mm")
    remedy = text(
        "Export the bars' Size property, or give each true size under [bar_sizes] in the settings, as in {example}.",
        example=f'"{sizes[-1]:g} mm" = "{example}"',
    ).asks("bar_sizes")
    return Finding("unchecked", reason, fix=remedy)
