"""The concrete and steel of columns."""

from __future__ import annotations

from functools import lru_cache
from itertools import groupby, product

from panelzone.errors import InputError
from panelzone.geometry.prisms import Profile, circle, extrude, rectangle, rectangle_ring, ring_of
from panelzone.parametric.parts.scene_parts import SceneParts
from panelzone.parametric.skeleton import Lift
from panelzone.parametric.specs.columns import Column
from panelzone.parametric.specs.steel_shapes import Box, Tube, profile_of

_BASE_PLATE = 40.0
_PLATE_MARGIN = 60.0  # round the steel, with the bolts half-way across it
_BOLT = (24.0, 500.0, 50.0)  # diameter, and length below and above the plate's top


def add_column_solids(parts: SceneParts, stack: list[Lift], spanning: bool, on_footing: bool) -> None:
    for _, group in groupby(stack, lambda lift: (lift.name, lift.spec, lift.axes.tobytes()) if spanning else lift):
        lifts = list(group)
        _add_column(parts, lifts[0], lifts[-1])
    spec = stack[0].spec
    thickness = _BASE_PLATE * bool(on_footing or spec.steel_start) if spec.base_plate is None else spec.base_plate
    if spec.steel_shape and thickness:
        _add_base(parts, stack[0], thickness)


def _add_column(parts: SceneParts, first: Lift, last: Lift) -> None:
    spec, origin = first.spec, first.at(first.bottom)
    concrete = _concrete(spec)
    if concrete:
        size = f"Ø{spec.outer_size[0]:g}" if spec.is_round else "{:g}x{:g}".format(*spec.outer_size)
        element = parts.element(first.name, first.storey, "column", spec.concrete, size)
        parts.add_solid(element, extrude(concrete, origin, first.axes, last.concrete_top - first.bottom), first.axes[0])
    if spec.steel_shape:
        name, axes = f"{first.name} steel" if concrete else first.name, spec.steel_axes @ first.axes
        foot = _steel_foot(first)
        head = max(last.steel_top, _steel_foot(last.above)) if last.above else last.steel_top
        # The lowest storey has no steel from below to be spliced to, and so has a stub of its own.
        stub = [] if first.below or not spec.steel_splice else [_splice(first, foot)]
        for start, end in zip([foot, *stub], [*stub, head]):
            element = parts.element(name, first.storey, "column", spec.steel_grade, str(spec.steel))
            steel = extrude(profile_of(spec.steel_shape), first.steel_at(start), axes, end - start, steel=True)
            parts.add_solid(element, steel, first.axes[0])


def _steel_foot(lift: Lift) -> float:
    if lift.below is None:
        if lift.bottom + lift.spec.steel_start >= lift.joint_bottom > lift.bottom:
            raise InputError(f"The steel of column {lift.name} must start below its first beams.")
        return lift.bottom + lift.spec.steel_start
    is_spliced = lift.spec.steel_splice and lift.spec.steel_shape and lift.below.spec.steel_shape
    return _splice(lift, lift.bottom) if is_spliced else lift.bottom


def _splice(lift: Lift, foot: float) -> float:
    z = lift.bottom + (lift.spec.steel_splice or 0.0)
    if not foot < z < lift.joint_bottom:
        raise InputError(f"The steel splice of column {lift.name} does not lie in its steel at {lift.storey}.")
    return z


def _add_base(parts: SceneParts, lift: Lift, thickness: float) -> None:
    """The plate keeps inside an encased column's bars."""
    spec, top = lift.spec, _steel_foot(lift)
    x0, y0, x1, y1 = spec.steel_outline.bounds
    room = min(spec.width / 2 - max(-x0, x1), spec.depth / 2 - max(-y0, y1)) - 110 if spec.encased else _PLATE_MARGIN
    margin = min(max(room, 0.0), _PLATE_MARGIN)
    plate = Profile(rectangle_ring(x0 - margin, y0 - margin, x1 + margin, y1 + margin))
    element = parts.element(f"{lift.name} base plate", lift.storey, "plate", spec.steel_grade, f"PL{thickness:g}")
    parts.add_solid(element, extrude(plate, lift.at(top - thickness), lift.axes, thickness, steel=True), lift.axes[0])
    size, below, above = _BOLT
    reach = margin - size
    for x, y in product((x0 - reach, x1 + reach), (y0 - reach, y1 + reach)):
        element = parts.element(f"{lift.name} anchor bolt", lift.storey, "accessory", "SS400", f"M{size:g}")
        foot = lift.frame.to_world([(x, y, top - below)])[0]
        parts.add_solid(element, extrude(circle(size), foot, lift.axes, below + above), lift.axes[0])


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
