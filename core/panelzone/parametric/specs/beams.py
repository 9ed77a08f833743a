"""What a beam and its cage are made of."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal

from panelzone.errors import InputError
from panelzone.model.parts.materials import BAR_DIAMETERS
from panelzone.parametric.specs import validation
from panelzone.parametric.specs.beam_ends import Bracket, CoverPlates, FlangeCut, Haunch, SidePlates
from panelzone.parametric.specs.columns import CLOSEST_PITCH
from panelzone.parametric.specs.steel_shapes import HShape, as_shape
from panelzone.parametric.specs.validation import Spec

_END_DETAILS = {
    "bracket": Bracket,
    "side_plates": SidePlates,
    "cover_plates": CoverPlates,
    "flange_cut": FlangeCut,
    "haunch": Haunch,
}


@dataclass(frozen=True)
class BeamCage(Spec):
    """One row of bars at the top and one at the bottom, cover + stirrup + half a bar from the faces.

    An RC beam over 900 mm deep also gets the D13 side bars that it needs.
    """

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
    end_pitch: float | None = None  # for twice the depth from each column; by default `pitch`
    crossties: bool = False  # an upright tie to each bar between the corners, at every stirrup

    def __post_init__(self) -> None:
        validation.counts(self, "top_bars", "bottom_bars")
        validation.bar_sizes(self, "bar", "stirrup")
        validation.numbers(self, "bar_spacing", optional=True)
        validation.numbers(self, "pitch", least=CLOSEST_PITCH)
        validation.numbers(self, "end_pitch", least=CLOSEST_PITCH, optional=True)
        validation.choice(self, "crossties", (True, False))
        validation.numbers(self, "cover", least=0)
        validation.choice(self, "anchorage", ("through", "hooked", "coupler", "straight"))
        validation.texts(self, "bar_grade", "stirrup_grade")


@dataclass(frozen=True)
class Beam(Spec):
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
    # At each column that it meets. With a bracket, the plates are on the bracket.
    bracket: Bracket | None = None
    side_plates: SidePlates | None = None
    cover_plates: CoverPlates | None = None
    flange_cut: FlangeCut | None = None
    haunch: Haunch | None = None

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
        self._check_ends()
        if self.width is not None and self.depth is not None:
            self._check_fit(self.width, self.depth)
        elif self.steel is None or self.width or self.depth:
            raise InputError("A concrete beam needs both a width and a depth.")

    def _check_ends(self) -> None:
        for field, kind in _END_DETAILS.items():
            if getattr(self, field) is not None:
                validation.instance(getattr(self, field), kind, f"Beam.{field}")
                if self.steel is None:
                    raise InputError(f"A beam without steel can have no {field}.")
        beam, steel, cut = self.steel_shape, self.end_steel, self.flange_cut
        if beam is None or steel is None:
            return
        if steel.depth != beam.depth:
            raise InputError(f"A bracket of {steel} cannot be spliced to {beam}, since their depths differ.")
        if self.haunch and self.cover_plates:
            raise InputError("A haunch and cover plates cannot both lie under the bottom flange.")
        if self.haunch and self.haunch.depth <= 2 * self.haunch.flange_height(steel.flange):
            raise InputError(f"A haunch {self.haunch.depth:g} mm deep leaves no room for its web.")
        if cut and 2 * cut.depth >= steel.width - steel.web:
            raise InputError(f"A cut {cut.depth:g} mm deep leaves nothing of the flanges of {steel}.")
        if cut and cut.start < self._plates_reach:
            raise InputError(f"The flange cut must start past the plates, at {self._plates_reach:g} mm or more.")
        if bracket := self.bracket:
            if bracket.flange_splice >= beam.depth / 2 - max(beam.flange, steel.flange):
                raise InputError(f"Splice plates {bracket.flange_splice:g} mm thick do not fit inside {beam}.")
            room = bracket.length + bracket.gap / 2 - bracket.splice_reach
            if self._details_reach >= room:
                raise InputError(
                    f"The plates or cuts reach {self._details_reach:g} mm along the bracket, but its splice starts "
                    f"at {room:g} mm. Make the bracket longer."
                )

    def _check_fit(self, width: float, depth: float) -> None:
        steel, size = self.steel_shape, f"{width:g} × {depth:g} mm"
        if steel and (steel.width > width or steel.depth > depth):
            raise InputError(f"{steel} does not fit in a beam of {size}.")
        if (end := self.end_steel) and self.end_reach:
            cover = self.cover_plates
            wide = max(end.width + 2 * (self.side_plates.width if self.side_plates else 0), cover and cover.width or 0)
            beyond = (cover and cover.thickness, self.haunch and self.haunch.depth)
            splice = self.bracket.flange_splice if self.bracket else 0.0
            if wide > width or end.depth + 2 * max(splice, *(each or 0.0 for each in beyond)) > depth:
                raise InputError(f"The details at the ends of {steel} do not fit in a beam of {size}.")
        if steel and self.cage and self.cage.crossties:
            raise InputError("Upright crossties would pass through the steel of an SRC beam.")
        if self.cage and min(width, depth) <= 2 * self.cage.cover + 8 * BAR_DIAMETERS[self.cage.stirrup]:
            raise InputError(f"A cover of {self.cage.cover:g} mm leaves no room for stirrups in a beam of {size}.")

    @property
    def kind(self) -> str:
        return "rc" if self.steel is None else "steel" if self.width is None else "src"

    @property
    def steel_shape(self) -> HShape | None:
        return self.steel if isinstance(self.steel, HShape) else None

    @property
    def end_steel(self) -> HShape | None:
        """The section at a column."""
        return self.bracket.steel if self.bracket and isinstance(self.bracket.steel, HShape) else self.steel_shape

    @property
    def end_grade(self) -> str:
        return self.bracket.grade if self.bracket and self.bracket.grade else self.steel_grade

    @property
    def end_reach(self) -> float:
        """How much of the beam its details take at each column."""
        bracket = self.bracket
        return bracket.length + bracket.gap / 2 + bracket.splice_reach if bracket else self._details_reach

    @property
    def _details_reach(self) -> float:
        return self.flange_cut.start + self.flange_cut.length if self.flange_cut else self._plates_reach

    @property
    def _plates_reach(self) -> float:
        return max((each.length for each in (self.side_plates, self.cover_plates, self.haunch) if each), default=0.0)

    @property
    def outer_size(self) -> tuple[float, float]:
        if self.width and self.depth:
            return self.width, self.depth
        assert self.steel_shape
        return self.steel_shape.width, self.steel_shape.depth
