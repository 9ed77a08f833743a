"""Slabs and footings."""

from __future__ import annotations

from collections import defaultdict

import numpy as np
import shapely

from panelzone.geometry.meshes import Floats
from panelzone.geometry.prisms import Profile, extrude, rectangle, rectangle_ring, ring_of
from panelzone.parametric.parts.scene_parts import SceneParts
from panelzone.parametric.skeleton import UP, Lift

_FOOTING_MARGIN = 400.0
_FOOTING_COVER = 100.0


def add_slabs(parts: SceneParts, stacks: list[list[Lift]], thickness: float, concrete: str) -> None:
    """One for each floor with beams, out to the faces of its outermost columns."""
    corners: dict[tuple[float, str], list[Floats]] = defaultdict(list)
    for lift in (lift for stack in stacks for lift in stack if lift.crossings):
        x, y = (size / 2 for size in lift.spec.outer_size)
        corners[lift.top, lift.level].extend(np.array(rectangle_ring(-x, -y, x, y)) @ lift.axes[:2] + lift.centre)
    for (top, level), points in sorted(corners.items()):
        outline = shapely.convex_hull(shapely.multipoints((np.array(points) - points[0])[:, :2]))
        prism = extrude(Profile(ring_of(outline)), points[0] + (top - thickness) * UP, np.eye(3), thickness)
        parts.add_solid(parts.element("Slab", level, "slab", concrete, f"S{thickness:g}"), prism, np.eye(3)[0])


def add_footing(parts: SceneParts, lift: Lift) -> None:
    depth = lift.spec.base_anchorage + _FOOTING_COVER
    profile = rectangle(*(size + 2 * _FOOTING_MARGIN for size in lift.spec.outer_size))
    element = parts.element(f"{lift.name} footing", lift.storey, "footing", lift.spec.concrete)
    parts.add_solid(element, extrude(profile, lift.at(lift.bottom - depth), lift.axes, depth), lift.axes[0])
