"""The plates and welded bars of joints."""

from __future__ import annotations

from functools import lru_cache

import numpy as np
import shapely

from panelzone.detailing.bending import long_bar
from panelzone.errors import InputError
from panelzone.geometry.meshes import Floats
from panelzone.geometry.prisms import Profile, Rectangle, circle_ring, extrude, rectangle, ring_of
from panelzone.model.parts.materials import BAR_DIAMETERS
from panelzone.parametric.parts.beams import steel_end
from panelzone.parametric.parts.scene_parts import SceneParts
from panelzone.parametric.skeleton import UP, Crossing, Lift
from panelzone.parametric.specs.steel_shapes import Box, HShape, SteelShape, Tube, profile_of

_POUR_HOLE_SHARE = 0.4  # of a diaphragm's width
_LEAST_POUR_HOLE = 150.0


def add_joint_parts(parts: SceneParts, lift: Lift) -> None:
    beams = [(crossing, steel) for crossing in lift.crossings if (steel := crossing.run.spec.end_steel)]
    if not beams:
        return
    if lift.spec.steel_shape and not all(crossing.passes_through for crossing, _ in beams):
        _add_continuity_plates(parts, lift, lift.spec.steel_shape)
        _add_column_doublers(parts, lift, lift.spec.steel_shape)
    elif lift.spec.encased:
        for crossing, steel in beams:
            _add_bearing_plates(parts, crossing, steel)
            _add_beam_doublers(parts, crossing, steel)
            _add_vertical_bars(parts, crossing, steel)
        _add_band_plates(parts, lift)


def _add_plate(
    parts: SceneParts, lift: Lift, what: str, profile: Profile, origin: Floats, axes: Floats, thickness: float
) -> None:
    element = parts.element(f"{lift.name} {what}", lift.level, "plate", lift.details.plate_grade, f"PL{thickness:g}")
    parts.add_solid(element, extrude(profile, origin, axes, thickness, steel=True), axes[0])


def _add_upright_plate(
    parts: SceneParts, lift: Lift, what: str, centre: Floats, normal: Floats, size: tuple[float, float, float]
) -> None:
    """`size` is its length, height and thickness."""
    axes = np.array([[-normal[1], normal[0], 0.0], UP, normal])
    _add_plate(parts, lift, what, rectangle(*size[:2]), centre - size[2] / 2 * normal, axes, size[2])


def _flange_levels(lift: Lift) -> list[tuple[float, float]]:
    """Flanges that overlap in height share one level."""
    levels: list[tuple[float, float]] = []
    for low, high in sorted(flange for crossing in lift.crossings for flange in crossing.run.flanges):
        if levels and low < levels[-1][1]:
            levels[-1] = (levels[-1][0], max(high, levels[-1][1]))
        else:
            levels.append((low, high))
    return levels


def _add_continuity_plates(parts: SceneParts, lift: Lift, steel: SteelShape) -> None:
    axes = lift.spec.steel_axes @ lift.axes
    details = lift.details
    for low, high in _flange_levels(lift) if details.continuity_plates else ():
        thickness = details.continuity_thickness or high - low
        for profile in _continuity_profiles(steel, _pour_hole(lift, steel)):
            _add_plate(
                parts, lift, "continuity plate", profile, lift.steel_at((low + high - thickness) / 2), axes, thickness
            )


def _pour_hole(lift: Lift, steel: SteelShape) -> float:
    """By default it leaves as much width as the widest flange has, if a hole that can be poured through does."""
    hole, given = profile_of(steel).hole, lift.details.pour_hole
    if not hole:
        return 0.0
    bore = float(np.ptp(hole, axis=0).min())
    if given is not None:
        if given > bore - 20:
            raise InputError(f"A pour hole of {given:g} mm leaves nothing of the diaphragm in {steel}.")
        return given
    specs = [crossing.run.spec for crossing in lift.crossings]
    widest = max(
        spec.end_steel.width + 2 * (spec.side_plates.width if spec.side_plates else 0)
        for spec in specs
        if spec.end_steel
    )
    return usual_pour_hole(bore, widest)


def usual_pour_hole(bore: float, widest: float) -> float:
    """In a diaphragm, where `widest` is the widest flange that meets it."""
    return min(_POUR_HOLE_SHARE * bore, max(bore - widest, _LEAST_POUR_HOLE))


@lru_cache(maxsize=64)
def _continuity_profiles(steel: SteelShape, pour_hole: float) -> tuple[Profile, ...]:
    section = profile_of(steel)
    if section.hole:
        return (Profile(section.hole, circle_ring(pour_hole, 16)) if pour_hole else Profile(section.hole),)
    hollows = shapely.get_parts(shapely.difference(shapely.convex_hull(section.polygon), section.polygon))
    return tuple(Profile(ring) for ring in sorted(ring_of(hollow) for hollow in hollows))


def _add_column_doublers(parts: SceneParts, lift: Lift, steel: SteelShape) -> None:
    """Between the outermost continuity plates, on each web that some beam's sway shears."""
    thickness, levels = lift.details.doubler, _flange_levels(lift)
    if not thickness:
        return
    if isinstance(steel, Tube):
        parts.notice(f"Column {lift.name} was built without doublers: a round tube has no flat web for them.")
        return
    axes, low, high = lift.spec.steel_axes @ lift.axes, levels[0][1], levels[-1][0]
    sheared = {int(abs(axes[1] @ crossing.run.along) > 0.7) for crossing in lift.crossings}
    for (x0, y0, x1, y1), sides in _webs(steel, lift.details.doubler_sides):
        along = int(y1 - y0 > x1 - x0)
        web, length = sorted((x1 - x0, y1 - y0))
        centre = lift.steel_at(0) + np.array([(x0 + x1) / 2, (y0 + y1) / 2, (low + high) / 2]) @ axes
        for normal in (side * axes[1 - along] for side in sides if along in sheared):
            middle = centre + (web + thickness) / 2 * normal
            _add_upright_plate(parts, lift, "doubler", middle, normal, (length, high - low, thickness))


def _webs(steel: SteelShape, sides: int) -> list[tuple[Rectangle, tuple[int, ...]]]:
    """Each stretch of web in the steel's profile, with the sides of it that take a doubler."""
    plates = profile_of(steel).plates
    if isinstance(steel, Box):
        x, y, t = steel.width / 2, steel.depth / 2, steel.thickness
        walls = ((t - x, y - t, x - t, y), (t - x, -y, x - t, t - y), plates[3], plates[2])
        return [(wall, (inward,)) for wall, inward in zip(walls, (-1, 1, -1, 1)) if inward < 0 or sides == 2]
    (x0, y0, x1, y1), stems = plates[2], plates[3::2]
    main = [(x0, y0, x1, stems[0][1]), (x0, stems[0][3], x1, y1)] if stems else [plates[2]]
    return [(web, (1, -1)[:sides]) for web in (*main, *stems)]


def _embedded(crossing: Crossing) -> tuple[float, float]:
    """The stretch of the run's steel that lies inside the column."""
    ends = [end for sense in crossing.senses for end in (crossing.face(sense), steel_end(crossing, sense))]
    return max(min(ends), crossing.enters), min(max(ends), crossing.leaves)


def _add_bearing_plates(parts: SceneParts, crossing: Crossing, steel: HShape) -> None:
    run, details = crossing.run, crossing.lift.details
    size = ((steel.width - steel.web) / 2, steel.depth - 2 * steel.flange, details.bearing_plate)
    for sense, end in zip((-1, 1), _embedded(crossing)):
        face = crossing.face_name(sense * run.along)
        if not details.bearing_plate or abs(end - crossing.face(sense)) > 1 or face in details.omit_bearing_plates:
            continue
        for side in (1, -1):
            place = face + crossing.face_name(side * run.axes[0])
            if place not in details.omit_bearing_plates:
                centre = run.at(end - sense * size[2] / 2, side * (steel.width + steel.web) / 4)
                _add_upright_plate(parts, crossing.lift, f"bearing plate {place}", centre, run.along, size)


def _add_beam_doublers(parts: SceneParts, crossing: Crossing, steel: HShape) -> None:
    """From one bearing plate to the other."""
    run, details = crossing.run, crossing.lift.details
    if not details.doubler:
        return
    start, end = _embedded(crossing)
    start, end = max(start, crossing.enters + details.bearing_plate), min(end, crossing.leaves - details.bearing_plate)
    size = (end - start, steel.depth - 2 * steel.flange, details.doubler)
    for side in (1, -1)[: details.doubler_sides] if end > start else ():
        centre = run.at((start + end) / 2, side * (steel.web + details.doubler) / 2)
        _add_upright_plate(parts, crossing.lift, "doubler", centre, run.axes[0], size)


def _add_vertical_bars(parts: SceneParts, crossing: Crossing, steel: HShape) -> None:
    run, lift, details = crossing.run, crossing.lift, crossing.lift.details
    if not details.vertical_bars:
        return
    lever = details.vertical_bar_lever or 0.6 * (crossing.leaves - crossing.enters)
    across = [steel.width * ((i + 0.5) / details.vertical_bars - 0.5) for i in range(details.vertical_bars)]
    feet = [-steel.depth / 2 - details.vertical_bar_length, steel.depth / 2][: 2 if lift.above else 1]
    origins = [run.at(crossing.middle + end * lever / 2, left, up) for end in (-1, 1) for left in across for up in feet]
    grade = lift.spec.cage.bar_grade if lift.spec.cage else ""
    element = parts.element(f"{lift.name} vertical joint bars", lift.level, "bar", grade)
    path = long_bar(details.vertical_bar_length, BAR_DIAMETERS[details.vertical_bar])
    parts.add_bars(element, path, np.array([UP, run.along, run.axes[0]]), np.array(origins))


def _add_band_plates(parts: SceneParts, lift: Lift) -> None:
    thickness, height = lift.details.band_plate, lift.details.band_height
    if not thickness:
        return
    has_room_above = lift.above or lift.concrete_top >= lift.joint_top + height
    for bottom in (lift.joint_bottom - height, lift.joint_top)[: 2 if has_room_above else 1]:
        if lift.spec.is_round:
            element = parts.element(f"{lift.name} band plate", lift.level, "plate", lift.details.plate_grade)
            ring = profile_of(Tube(lift.spec.width + 2 * thickness, thickness))
            parts.add_solid(element, extrude(ring, lift.at(bottom), lift.axes, height, steel=True), lift.axes[0])
            continue
        for axis, sense in ((0, 1), (0, -1), (1, 1), (1, -1)):
            normal, size = sense * lift.axes[axis], lift.spec.outer_size
            centre = lift.at(bottom + height / 2) + (size[axis] + thickness) / 2 * normal
            length = size[1 - axis] + 2 * thickness * axis
            _add_upright_plate(parts, lift, "band plate", centre, normal, (length, height, thickness))
