"""The concrete and steel of columns."""

from __future__ import annotations

from functools import lru_cache
from itertools import groupby

from panelzone.geometry.prisms import Profile, circle, extrude, rectangle, ring_of
from panelzone.parametric.parts.scene_parts import SceneParts
from panelzone.parametric.skeleton import Lift
from panelzone.parametric.specs.columns import Column
from panelzone.parametric.specs.steel_shapes import Box, Tube, profile_of


def add_column_solids(parts: SceneParts, stack: list[Lift], spanning: bool) -> None:
    for _, group in groupby(stack, lambda lift: (lift.name, lift.spec, lift.axes.tobytes()) if spanning else lift):
        lifts = list(group)
        _add_column(parts, lifts[0], lifts[-1])


def _add_column(parts: SceneParts, first: Lift, last: Lift) -> None:
    spec, origin = first.spec, first.at(first.bottom)
    concrete = _concrete(spec)
    if concrete:
        size = f"Ø{spec.outer_size[0]:g}" if spec.is_round else "{:g}x{:g}".format(*spec.outer_size)
        element = parts.element(first.name, first.storey, "column", spec.concrete, size)
        parts.add_solid(element, extrude(concrete, origin, first.axes, last.concrete_top - first.bottom), first.axes[0])
    if spec.steel_shape:
        name = f"{first.name} steel" if concrete else first.name
        element = parts.element(name, first.storey, "column", spec.steel_grade, str(spec.steel))
        axes = spec.steel_axes @ first.axes
        start, length = first.steel_at(first.bottom), last.steel_top - first.bottom
        steel = extrude(profile_of(spec.steel_shape), start, axes, length, steel=True)
        parts.add_solid(element, steel, first.axes[0])


@lru_cache(maxsize=64)
def _concrete(spec: Column) -> Profile | None:
    """Encasement is gross, as designers model it. Only an unfilled tube leaves a hole."""
    steel = spec.steel
    if spec.encased:
        if isinstance(steel, (Box, Tube)) and not spec.filled:
            return Profile(spec.concrete_profile.outer, ring_of(spec.steel_outline))
        return spec.concrete_profile
    if not isinstance(steel, (Box, Tube)) or not spec.filled:
        return None
    x, y = (size - 2 * steel.thickness for size in spec.outer_size)
    return circle(x) if isinstance(steel, Tube) else rectangle(x, y)
