"""What the plates of a joint do in one direction: bear, double a web, or band the column."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace

from panelzone.assembly.joints.beam_ends import Face
from panelzone.assembly.joints.plates import FoundPlate
from panelzone.geometry.boxes import covered_length, overlap
from panelzone.geometry.tolerances import LENGTH_TOLERANCE
from panelzone.model.joints import Plate, PlateSlot, Point
from panelzone.model.parts.sections import DIRECTIONS, Section
from panelzone.model.text import amount, text
from panelzone.model.unknown import Unknown

BEARING_TOLERANCE = 20.0
_PANEL_COVERED = 0.85  # a doubler stops at the fillets and welds
_LEAST_FILL = 0.8  # leaves room for snipes, and for the holes that hoops pass through
_Range = tuple[float, float]


def bearing_slots(faces: Sequence[Face], half: float, plates: Sequence[FoundPlate]) -> tuple[PlateSlot, ...]:
    slots: list[PlateSlot] = []
    for face in faces:
        end = face.end
        if face.steel is None or end.steel_section is None or end.steel_section.shape != "H":
            continue
        if not end.steel_section.walls_of("web", "y"):
            continue
        slots += _slots_at(face, end.sense, end.sense * half, plates, entered=True)
        if not any(other.end.sense != end.sense for other in faces):
            far = end.sense * (half - min(end.steel_reach, 2 * half))
            slots += _slots_at(face, -end.sense, far, plates, entered=False)
    return tuple(slots)


def _slots_at(face: Face, sense: int, at: float, plates: Sequence[FoundPlate], entered: bool) -> Iterator[PlateSlot]:
    axis, end = face.axis, face.end
    assert face.steel is not None and end.steel_section is not None
    flange = max(wall.thickness for wall in end.steel_section.walls_of("flange"))
    web = end.steel_section.walls_of("web")[0].thickness
    middle, tip = face.steel.offset_at(at), end.steel_section.size[0] / 2
    rise = face.steel.slope * (at - face.end.sense * abs(at)) if not entered else 0.0
    heights = (end.steel_bottom + rise + flange, end.steel_top + rise - flange)
    # A plate square to a skew beam cannot lie flat on the face.
    slack = abs(face.steel.drift) * tip
    for side in (-1, 1):
        across = (middle + min(side * web / 2, side * tip), middle + max(side * web / 2, side * tip))
        near = [
            (_shortfall(found, axis, at, across, heights, side, slack), -found.plate.thickness, number)
            for number, found in enumerate(plates)
            if found.normal[axis] > 0.69
            and overlap(_range(found.plate, 1 - axis), across) > 0.2 * tip
            and overlap(_range(found.plate, 2), heights) > 0
            and -overlap(_range(found.plate, axis), (at, at)) <= 200
        ]
        shortfall, _, number = min(near, default=("", 0.0, -1))
        yield PlateSlot(
            sense=sense,
            side=side,
            entered=entered,
            low=_point(axis, min(at, at - sense * 20), across[0], heights[0]),
            high=_point(axis, max(at, at - sense * 20), across[1], heights[1]),
            plate=plates[number].plate if near and not shortfall else None,
            shortfall=shortfall,
        )


def _shortfall(
    found: FoundPlate, axis: int, at: float, across: _Range, heights: _Range, side: int, slack: float
) -> str:
    plate, tolerance = found.plate, BEARING_TOLERANCE + LENGTH_TOLERANCE
    off_face = -overlap(_range(plate, axis), (at, at))
    if off_face > tolerance + slack:
        return text("lies {gap} from the face", gap=amount(off_face, "mm", decimals=0))
    short = max(plate.low[2] - heights[0], heights[1] - plate.high[2])
    if short > tolerance:
        return text("stops {gap} short of a flange", gap=amount(short, "mm", decimals=0))
    to_web, to_tips = (plate.low[1 - axis] - across[0], across[1] - plate.high[1 - axis])[::side]
    if to_web > tolerance + slack / 2:
        return text("stops {gap} short of the web", gap=amount(to_web, "mm", decimals=0))
    if to_tips > tolerance + slack / 2:
        return text("stops {gap} short of the flange tips", gap=amount(to_tips, "mm", decimals=0))
    return text("covers only {share:.0%} of the area", share=found.fill) if found.fill < _LEAST_FILL else ""


def column_doublers(steel: Section, axis: int, heights: _Range, plates: Sequence[FoundPlate]) -> tuple[Plate, ...]:
    """Plates parallel to the shear, between the column's flanges or against its walls."""
    webs = [wall for wall in steel.walls if wall.role != "flange" and wall.along == DIRECTIONS[axis]]
    if not webs:
        return ()
    lengths = (webs[0].centre[axis] - webs[0].length / 2, webs[0].centre[axis] + webs[0].length / 2)
    flanges = steel.walls_of("flange", DIRECTIONS[1 - axis])
    reach = flanges[0].length / 2 if flanges else webs[0].thickness / 2 + 5
    bands = [(web.centre[1 - axis] - reach, web.centre[1 - axis] + reach) for web in webs]
    beside = [found for found in plates if any(overlap(_range(found.plate, 1 - axis), band) >= 0 for band in bands)]
    # Walls welded from plates inside the joint are the section itself.
    own = [(web.centre[1 - axis] - web.thickness / 2, web.centre[1 - axis] + web.thickness / 2) for web in webs]
    return _covering(
        [f for f in beside if all(overlap(_range(f.plate, 1 - axis), w) < 2 for w in own)], axis, lengths, heights
    )


def beam_doublers(face: Face, half: float, web: float, plates: Sequence[FoundPlate]) -> tuple[Plate, ...]:
    """Plates against the web of the beam, over its length inside an RC column."""
    end, axis = face.end, face.axis
    if face.steel is None or end.steel_section is None or abs(face.steel.drift) > 0.02:
        return ()
    middle, flange = face.steel.offset, end.steel_section.thickness
    gaps = ((found, -overlap(_range(found.plate, 1 - axis), (middle - web / 2, middle + web / 2))) for found in plates)
    inner = end.sense * (half - min(end.steel_reach, 2 * half))
    lengths = (min(inner, end.sense * half), max(inner, end.sense * half))
    against = [found for found, gap in gaps if -2 < gap <= 5]
    return _covering(against, axis, lengths, (end.steel_bottom + flange, end.steel_top - flange))


def _covering(plates: Sequence[FoundPlate], axis: int, lengths: _Range, heights: _Range) -> tuple[Plate, ...]:
    """One plate for each plane in which they cover the panel; a crossing web may cut a doubler in two."""
    planes: list[list[Plate]] = []
    for found in plates:
        plate = found.plate
        tall = overlap(_range(plate, 2), heights) >= _PANEL_COVERED * (heights[1] - heights[0])
        is_sheet = found.normal[1 - axis] > 0.99 and found.fill >= _LEAST_FILL
        if is_sheet and tall and overlap(_range(plate, axis), lengths) > 0:
            same = (plane for plane in planes if overlap(_range(plane[0], 1 - axis), _range(plate, 1 - axis)) > 2)
            plane = next(same, None)
            if plane is None:
                planes.append([plate])
            else:
                plane.append(plate)
    least = _PANEL_COVERED * (lengths[1] - lengths[0])
    return tuple(
        _joined(plane) for plane in planes if covered_length((_range(p, axis) for p in plane), lengths, 60.0) >= least
    )


def _joined(plane: Sequence[Plate]) -> Plate:
    weakest = min(plane, key=lambda p: -1.0 if isinstance(p.steel, Unknown) else p.steel.yields[0][1])
    x0, y0, z0 = (min(plate.low[i] for plate in plane) for i in range(3))
    x1, y1, z1 = (max(plate.high[i] for plate in plane) for i in range(3))
    return replace(weakest, low=(x0, y0, z0), high=(x1, y1, z1), thickness=min(plate.thickness for plate in plane))


def has_band_plates(size: tuple[float, float], depth: float, is_roof: bool, plates: Sequence[FoundPlate]) -> bool:
    """Steel on all four faces, either just below and above the beams or over the joint itself."""

    def banded(z: float) -> bool:
        return all(
            covered_length(
                (
                    _range(plate, 1 - axis)
                    for plate, normal in ((found.plate, found.normal) for found in plates)
                    if normal[axis] > 0.99
                    and plate.low[2] <= z <= plate.high[2]
                    and overlap(_range(plate, axis), (sense * size[axis] / 2,) * 2) >= -BEARING_TOLERANCE
                ),
                (-size[1 - axis] / 2, size[1 - axis] / 2),
            )
            >= 0.85 * size[1 - axis]
            for axis in (0, 1)
            for sense in (-1, 1)
        )

    return banded(depth / 2) or (banded(-40.0) and (is_roof or banded(depth + 40.0)))


def _range(plate: Plate, axis: int) -> _Range:
    return plate.low[axis], plate.high[axis]


def _point(axis: int, along: float, across: float, z: float) -> Point:
    x, y = (along, across) if axis == 0 else (across, along)
    return round(x, 2) + 0.0, round(y, 2) + 0.0, round(z, 2) + 0.0
