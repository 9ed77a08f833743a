"""What a column and its cage are made of."""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Literal

import numpy as np
import shapely

from panelzone.detailing.designs import CORNERS
from panelzone.errors import InputError
from panelzone.geometry.meshes import Floats
from panelzone.geometry.prisms import Profile, circle, rectangle
from panelzone.model.parts.materials import BAR_DIAMETERS
from panelzone.parametric.specs import validation
from panelzone.parametric.specs.steel_shapes import Box, SteelShape, TShape, Tube, as_shape, profile_of
from panelzone.parametric.specs.validation import Spec

CLOSEST_PITCH = 20.0


@dataclass(frozen=True)
class PlacedBar(Spec):
    """A longitudinal bar, from the column's centre. One that is not `main` stops short of the joints."""

    x: float
    y: float
    size: str = "D25"
    main: bool = True

    def __post_init__(self) -> None:
        validation.numbers(self, "x", "y", least=-validation.LONGEST)
        validation.bar_sizes(self, "size")
        validation.flags(self, "main")


@dataclass(frozen=True)
class ColumnCage(Spec):
    """Bars touch the hoop, so their centres lie cover + hoop + half a bar from the face.

    The very corner bar sits in the hoop's bend, a few millimetres further in. Intermediate and auxiliary bars share
    the gap between the corner groups evenly.
    """

    bar: str = "D25"
    bars_per_corner: int = 3
    corner_spacing: float = 90.0  # from the corner to the other two bars of a group of three
    intermediate_bars: int = 0  # main bars on each face, between the corner groups
    auxiliary_bars: int = 2  # on each face; they stop short of the joints
    auxiliary_bar: str = "D13"
    round_bars: int = 12  # main bars of a round column; its auxiliary bars go in each gap that faces along an axis
    positions: tuple[PlacedBar, ...] | None = None  # in place of all the above; (x, y) stands for a main `bar`
    hoop: str = "D13"
    cover: float = 40.0  # to the outside of the hoop
    end_pitch: float = 100.0
    middle_pitch: float = 150.0
    joint_pitch: float = 100.0
    end_zone: float | None = None  # by default the greatest of the column's depth, clear height/6 and 450
    first_hoop: float = 50.0  # from the joint's face
    hook_angle: float = 135.0  # of hoops and through crossties
    hook_tail: float | None = None  # by default the greater of 6 diameters and 75
    crossties_x: int | None = None  # through crossties running along x; by default all that clear the steel
    crossties_y: int | None = None
    corner_crossties: tuple[str, ...] = CORNERS  # in columns with steel
    corner_crosstie_interval: int = 1  # at every nth layer
    corner_hook_angle: float = 90.0  # 0 leaves them straight
    spiral: bool = False  # in a round column: a spiral at `end_pitch` in place of hoops
    spare_turns: float = 1.5  # at each end of a spiral
    couplers: bool = False  # main bars are butted in each storey
    bar_grade: str = "SD420W"
    hoop_grade: str = "SD420W"
    lap: float | None = None  # main bars are lapped by this much in each storey
    splice_height: float | None = None  # of the lowest coupler or lap, up the clear height; by default they are centred
    splice_stagger: float = 600.0  # every other bar is spliced this much higher
    crosstie_far_angle: float | None = None  # of a through crosstie's second hook, if it differs
    alternate_crossties: bool = True  # such ties are turned end for end at each layer

    def __post_init__(self) -> None:
        validation.bar_sizes(self, "bar", "auxiliary_bar", "hoop")
        validation.choice(self, "bars_per_corner", (1, 3))
        validation.counts(self, "bars_per_corner", "intermediate_bars", "auxiliary_bars")
        validation.counts(self, "round_bars", least=3)
        validation.counts(self, "corner_crosstie_interval", least=1)
        validation.counts(self, "crossties_x", "crossties_y", optional=True)
        validation.numbers(self, "corner_spacing", "first_hoop")
        validation.numbers(self, "cover", least=0)
        validation.numbers(self, "end_pitch", "middle_pitch", "joint_pitch", least=CLOSEST_PITCH)
        validation.numbers(self, "end_zone", "hook_tail", optional=True)
        validation.numbers(self, "hook_angle", "corner_hook_angle", least=0, most=180)
        validation.numbers(self, "spare_turns", least=0, most=10)
        validation.choices(self, "corner_crossties", CORNERS)
        validation.flags(self, "spiral", "couplers", "alternate_crossties")
        validation.numbers(self, "lap", optional=True)
        validation.numbers(self, "splice_height", least=0, optional=True)
        validation.numbers(self, "splice_stagger", least=0)
        validation.numbers(self, "crosstie_far_angle", least=0, most=180, optional=True)
        if self.couplers and self.lap:
            raise InputError("The main bars can have couplers or a lap, but not both.")
        validation.texts(self, "bar_grade", "hoop_grade")
        if self.positions is not None:
            given = validation.listed(self.positions, "ColumnCage.positions")
            validation.store(self, "positions", tuple(self._placed(position) for position in given))

    def _placed(self, position: Any) -> PlacedBar:
        if isinstance(position, PlacedBar):
            return position
        values = validation.listed(position, "A bar position")
        if not 2 <= len(values) <= 4:
            raise InputError(f"A bar position is (x, y), (x, y, size) or a PlacedBar, not {position!r}.")
        return PlacedBar(*values, *(self.bar, True)[len(values) - 2 :])


@dataclass(frozen=True)
class Column(Spec):
    """Encased steel by default. `steel=None` is RC, a hollow steel is filled, and `encased=False` bares the steel."""

    width: float = 800.0  # along x; a round column's diameter
    depth: float = 800.0  # along y
    shape: Literal["rectangle", "circle"] = "rectangle"
    steel: SteelShape | str | None = "H500x300x16x28"
    web_along: Literal["x", "y"] = "x"  # the direction of the steel's depth
    encased: bool = True
    filled: bool = True  # of a box or a round tube
    cage: ColumnCage | None = ColumnCage()
    concrete: str = "fc350"
    steel_grade: str = "SN490B"
    roof_cap: float = 150.0  # concrete above a roof joint, in which the main bars hook over the steel
    base_anchorage: float = 1500.0  # how far the main bars run below the lowest storey
    steel_offset: tuple[float, float] = (0.0, 0.0)  # of encased steel from the centre, along x and y
    steel_splice: float | None = None  # above the floor, where this storey's steel starts; by default at the floor
    steel_start: float = 0.0  # above the column's base, with RC under it
    base_plate: float | None = None  # its thickness, with four bolts; by default 40 mm on a footing or in concrete

    def __post_init__(self) -> None:
        validation.numbers(self, "width", "depth", least=50, most=20_000)
        validation.numbers(self, "roof_cap", "base_anchorage", "steel_start", least=0)
        validation.numbers(self, "steel_splice", optional=True)
        validation.numbers(self, "base_plate", least=0, most=150, optional=True)
        if self.steel_start and not self.encased:
            raise InputError("Only steel that is encased can start above the column's base.")
        validation.choice(self, "shape", ("rectangle", "circle"))
        validation.choice(self, "web_along", ("x", "y"))
        validation.flags(self, "encased", "filled")
        validation.texts(self, "concrete", "steel_grade")
        validation.store(self, "steel", as_shape(self.steel))
        offset = validation.listed(self.steel_offset, "Column.steel_offset")
        if len(offset) != 2:
            validation.refuse(self, "steel_offset", "two numbers (x, y)")
        validation.store(self, "steel_offset", tuple(validation.number(each, "Column.steel_offset") for each in offset))
        if any(self.steel_offset) and (self.steel is None or not self.encased):
            raise InputError("Only steel that is encased can be off the column's centre.")
        if self.shape == "circle":
            validation.store(self, "depth", self.width)
        if self.cage is not None:
            validation.instance(self.cage, ColumnCage, "Column.cage")
        if not self.encased and self.steel is None:
            raise InputError("A column that is not encased needs a steel section.")
        if self.encased:
            self._check_fit()

    def _check_fit(self) -> None:
        size = f"{self.width:g} × {self.depth:g} mm"
        if self.steel is not None and not self.concrete_profile.polygon.contains(self.steel_outline):
            where = " at ({:g}, {:g})".format(*self.steel_offset) if any(self.steel_offset) else ""
            raise InputError(f"{self.steel}{where} does not fit in a column of {size}.")
        if self.cage is None:
            return
        if self.cage.spiral and self.shape != "circle":
            raise InputError('A spiral needs a column with shape="circle".')
        if min(self.width, self.depth) <= 2 * self.cage.cover + 8 * BAR_DIAMETERS[self.cage.hoop]:
            raise InputError(f"A cover of {self.cage.cover:g} mm leaves no room for hoops in a column of {size}.")
        for bar in self.cage.positions or ():
            x, y = abs(bar.x) / self.width, abs(bar.y) / self.depth
            if (math.hypot(x, y) if self.shape == "circle" else max(x, y)) >= 0.5:
                raise InputError(f"The bar at ({bar.x:g}, {bar.y:g}) lies outside a column of {size}.")

    @property
    def kind(self) -> str:
        """As a check names it, unless the steel is too small to count."""
        if self.steel is None:
            return "rc"
        if self.filled and isinstance(self.steel, (Box, Tube)):
            return "encased-filled-tube" if self.encased else "filled-tube"
        return "src" if self.encased else "steel"

    @property
    def steel_shape(self) -> SteelShape | None:
        return as_shape(self.steel)

    @property
    def concrete_profile(self) -> Profile:
        return circle(self.width) if self.shape == "circle" else rectangle(self.width, self.depth)

    @property
    def steel_axes(self) -> Floats:
        """The steel profile's axes in the column's. A tee, on the profile's +x, comes out on +x or +y."""
        if self.web_along == "y":
            return np.eye(3)
        sense = 1.0 if isinstance(self.steel, TShape) else -1.0
        return np.array([[0.0, sense, 0.0], [-sense, 0.0, 0.0], [0.0, 0.0, 1.0]])

    @cached_property
    def steel_outline(self) -> Any:
        """A shapely polygon in the column's x and y, without any bore. It is empty for an RC column."""
        if self.steel_shape is None:
            return shapely.Polygon()
        ring = np.array(profile_of(self.steel_shape).outer) @ self.steel_axes[:2, :2]
        return shapely.polygons(ring + self.steel_offset)

    @cached_property
    def outer_size(self) -> tuple[float, float]:
        if self.encased:
            return self.width, self.depth
        x0, y0, x1, y1 = self.steel_outline.bounds
        return 2 * max(-x0, x1), 2 * max(-y0, y1)

    @property
    def is_round(self) -> bool:
        return self.shape == "circle" if self.encased else isinstance(self.steel, Tube)
