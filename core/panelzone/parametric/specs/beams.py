"""What a beam and its cage are made of."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal

from panelzone.errors import InputError
from panelzone.model.materials import BAR_DIAMETERS
from panelzone.parametric.specs import validation
from panelzone.parametric.specs.columns import CLOSEST_PITCH
from panelzone.parametric.specs.steel_shapes import HShape, as_shape


@dataclass(frozen=True)
class BeamCage:
    """One row of bars at the top and one at the bottom, cover + stirrup + half a bar from the faces."""

    top_bars: int = 2
    bottom_bars: int = 2
    bar: str = "D25"
    bar_spacing: float | None = None  # from the corners inwards; by default even, or 2.5 diameters beside steel
    stirrup: str = "D13"
    pitch: float = 150.0
    cover: float = 40.0
    # through: into a like beam opposite, else as hooked. hooked: at the far side of the core.
    # coupler: stopping at the steel column. straight: stopping at the column's centre.
    anchorage: Literal["through", "hooked", "coupler", "straight"] = "through"
    bar_grade: str = "SD420W"
    stirrup_grade: str = "SD420W"

    def __post_init__(self) -> None:
        validation.counts(self, "top_bars", "bottom_bars")
        validation.bar_sizes(self, "bar", "stirrup")
        validation.numbers(self, "bar_spacing", optional=True)
        validation.numbers(self, "pitch", least=CLOSEST_PITCH)
        validation.numbers(self, "cover", least=0)
        validation.choice(self, "anchorage", ("through", "hooked", "coupler", "straight"))
        validation.texts(self, "bar_grade", "stirrup_grade")


@dataclass(frozen=True)
class Beam:
    """A steel beam by default. `width` and `depth` encase it centrally (SRC), and `steel=None` then makes it RC."""

    steel: HShape | str | None = "H700x300x13x24"
    width: float | None = None  # of the concrete
    depth: float | None = None
    cage: BeamCage | None = BeamCage()  # of a concrete beam
    # The steel passes through the column, as one element with a like beam opposite. Else it stops at the column's
    # steel, or without one at its centre. By default it passes through RC columns only.
    through: bool | None = None
    embedment: float | None = None  # how far past the column's face the steel runs, in place of the above
    offset: float = 0.0  # to the left of its line; in `build_joint`, towards +y or +x
    drop: float = 0.0  # of its top below its line
    skew: float = 0.0  # degrees anticlockwise in plan, for `build_joint`; in a frame the line says it
    concrete: str = "fc350"
    steel_grade: str = "SN490B"

    def __post_init__(self) -> None:
        validation.store(self, "steel", as_shape(self.steel))
        if self.steel is not None and not isinstance(self.steel, HShape):
            raise InputError(f"A beam's steel must be an H, not {self.steel}.")
        validation.numbers(self, "width", "depth", least=50, optional=True)
        validation.numbers(self, "embedment", least=0, optional=True)
        validation.numbers(self, "offset", least=-validation.LONGEST)
        validation.numbers(self, "drop", least=0)
        validation.numbers(self, "skew", least=-44, most=44)
        validation.choice(self, "through", (True, False, None))
        validation.texts(self, "concrete", "steel_grade")
        if self.cage is not None:
            validation.instance(self.cage, BeamCage, "Beam.cage")
        if self.width is not None and self.depth is not None:
            self._check_fit(self.width, self.depth)
        elif self.steel is None or self.width or self.depth:
            raise InputError("A concrete beam needs both a width and a depth.")

    def _check_fit(self, width: float, depth: float) -> None:
        steel, size = self.steel_shape, f"{width:g} × {depth:g} mm"
        if steel and (steel.width > width or steel.depth > depth):
            raise InputError(f"{steel} does not fit in a beam of {size}.")
        if self.cage and min(width, depth) <= 2 * self.cage.cover + 8 * BAR_DIAMETERS[self.cage.stirrup]:
            raise InputError(f"A cover of {self.cage.cover:g} mm leaves no room for stirrups in a beam of {size}.")

    @property
    def kind(self) -> str:
        return "rc" if self.steel is None else "steel" if self.width is None else "src"

    @property
    def steel_shape(self) -> HShape | None:
        return self.steel if isinstance(self.steel, HShape) else None

    @property
    def outer_size(self) -> tuple[float, float]:
        if self.width and self.depth:
            return self.width, self.depth
        assert self.steel_shape
        return self.steel_shape.width, self.steel_shape.depth
