"""Standing a cage's plan up in a column. Heights are along the z of the frame that is given."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Callable

import numpy as np

from panelzone.detailing.bending import long_bar, spiral
from panelzone.detailing.cage_plan import CagePlan, PlanBar
from panelzone.detailing.placing import UP, BarCollector, turned
from panelzone.geometry.coordinates import CoordinateSystem
from panelzone.geometry.meshes import Floats
from panelzone.model.scene import Element

UPRIGHT = np.array([UP, [1.0, 0.0, 0.0], [0.0, 1.0, 0.0]])  # stands a path's x up
AUXILIARY_GAP = 20.0  # between an auxiliary bar's end and the joint
HOOK_SPLAY = 4.0  # degrees, so that the tails of opposite roof hooks pass each other


def add_straight(
    parts: BarCollector, element: Element, frame: CoordinateSystem, bars: Sequence[PlanBar], start: float, end: float
) -> None:
    axes = UPRIGHT if frame.axes[2, 2] == 1 else UPRIGHT @ frame.axes
    for size in dict.fromkeys(bar.diameter for bar in bars):
        feet = frame.to_world([(bar.x, bar.y, start) for bar in bars if bar.diameter == size])
        parts.add_bars(element, long_bar(end - start, size), axes, feet)


def roof_hook(size: tuple[float, float], bar: PlanBar) -> tuple[float, float]:
    """Its heading in degrees, and how far its centreline lies under the cover.

    Hooks point away from their face, those along y under those along x. Corner bars take turns.
    """
    to_x, to_y = size[0] / 2 - abs(bar.x), size[1] / 2 - abs(bar.y)
    along_x = bar.x * bar.y > 0 if abs(to_x - to_y) < 1 else to_x < to_y
    heading = (180 if bar.x > 0 else 0) if along_x else (270 if bar.y > 0 else 90)
    return heading + HOOK_SPLAY, bar.diameter * (0.5 if along_x else 1.5)


def add_hoops(
    parts: BarCollector,
    element: Callable[[str], Element],
    axes: Floats,
    plan: CagePlan,
    in_clear: Floats,
    in_joint: Floats,
    *,
    corner_interval: int = 1,
    winding: tuple[float, float, float, float] | None = None,
    joint_crossties: bool = True,
    alternate: bool = False,
) -> None:
    """A layer at each of these points. `winding` is a spiral's outside size, height, pitch and spare turns."""
    everywhere = np.concatenate([in_clear, in_joint])
    if winding:
        parts.add_bars(element("spiral"), spiral(winding[0], plan.hoop.diameter, *winding[1:]), axes, in_clear[:1])
        everywhere = in_joint
    parts.add_bars(element("hoops"), plan.hoop, axes, everywhere)
    crossties, corner_ties = element("crossties"), element("corner crossties")
    for tie in plan.crossties:
        layers = everywhere if tie.on_main_bars and joint_crossties else in_clear
        paths = (tie.path, tie.reversed) if alternate and tie.reversed else (tie.path,)
        for first, path in enumerate(paths):
            parts.add_bars(crossties, path, axes, layers[first :: len(paths)])
    for path in plan.corner_ties:
        parts.add_bars(corner_ties, path, axes, in_clear[::corner_interval])


def hooked_axes(frame: CoordinateSystem, heading: float) -> Floats:
    """For a path that stands up, with its hook towards this heading."""
    return UPRIGHT @ turned(heading) @ frame.axes
