"""The profiles and materials of a frame section. A profile's y lies along the line's axis 2."""

from __future__ import annotations

from functools import lru_cache
from typing import NamedTuple

from panelzone.errors import InputError
from panelzone.geometry.prisms import Profile, circle, rectangle, rectangle_ring
from panelzone.grades.names import is_bare
from panelzone.model.given.analysis import FrameSection, Outline
from panelzone.model.parts.materials import Concrete, Steel
from panelzone.model.scene import MaterialData
from panelzone.parametric.specs.steel_shapes import Box, HShape, Tube, profile_of

_LARGEST = 20_000.0  # mm across a section
# These keep the frame connected where a section has no dimensions. The beam is shallow and has no flanges, so that
# it neither shortens the columns that it meets nor moves their bars.
_STAND_IN_BEAM = rectangle(200.0, 200.0)
_STAND_IN_COLUMN = rectangle(600.0, 600.0)
_STAND_IN_BOX = profile_of(Box(400.0, 400.0, 20.0))


class Shape(NamedTuple):
    concrete: Profile | None  # gross, or a tube's fill
    steel: Profile | None
    outer: Profile
    is_sized: bool = True

    @property
    def size(self) -> tuple[float, float]:
        """Its width and depth."""
        _, _, x, y = self.outer.polygon.bounds
        return 2 * x, 2 * y


@lru_cache(maxsize=4096)
def shape_of(section: FrameSection, role: str) -> Shape:
    concrete, steel = map(_profile, (section.concrete_outline, section.steel_outline))
    outer = concrete or steel
    if outer is None or section.is_partial or (section.steel_outline and not steel):
        if role == "column" and not (concrete or section.grades.concrete):
            return Shape(None, _STAND_IN_BOX, _STAND_IN_BOX, False)
        outer = concrete or (_STAND_IN_COLUMN if role == "column" else _STAND_IN_BEAM)
        return Shape(outer, None, outer, False)
    if section.is_filled and steel and steel.hole and not concrete:
        (_, _, x, y), is_round = Profile(steel.hole).polygon.bounds, steel.kind == "tube"
        concrete = circle(2 * x) if is_round else rectangle(2 * x, 2 * y)
    return Shape(concrete, steel, outer)


def _profile(outline: Outline | None) -> Profile | None:
    """None for sizes that make no section."""
    if outline is None or max(outline[1:]) > _LARGEST:
        return None
    shape, depth, width, flange, web = outline
    if shape in ("rectangle", "circle"):
        return circle(depth) if shape == "circle" else rectangle(width, depth)
    try:
        if shape != "box":
            return profile_of(HShape(depth, width, web, flange) if shape == "H" else Tube(depth, web))
        if web == flange:
            return profile_of(Box(depth, width, web))
    except InputError:
        return None
    x, y = width / 2 - web, depth / 2 - flange
    if min(x, y, web, flange) <= 0:
        return None
    return Profile(rectangle(width, depth).outer, rectangle_ring(-x, -y, x, y))


def concrete_material(grade: Concrete | None) -> MaterialData:
    return MaterialData((f"Concrete {grade.grade}",), fc=grade.fc) if grade else MaterialData(("Concrete",))


def steel_material(grade: Steel | None) -> MaterialData:
    if grade is None:
        return MaterialData(("Steel",))
    if is_bare(grade):
        return MaterialData((f"Steel fy {grade.grade}",), fy=grade.yields[0][1], fu=grade.fu)
    return MaterialData((f"Steel {grade.grade}",))
