"""The plates and extra bars of a joint."""

from __future__ import annotations

from dataclasses import dataclass

from panelzone.parametric.specs import validation
from panelzone.parametric.specs.columns import CLOSEST_PITCH
from panelzone.parametric.specs.validation import Spec

FACES = ("+x", "-x", "+y", "-y")
_PLATE_PLACES = (*FACES, *(face + side for face in FACES for side in FACES if face[1] != side[1]))


@dataclass(frozen=True)
class JointDetails(Spec):
    """A plate's field is its thickness, and 0 leaves it out. Each detail is built only in joints that it suits."""

    bearing_plate: float = 22.0  # where a steel beam passes an RC column's face, on both sides of its web
    omit_bearing_plates: tuple[str, ...] = ()  # "+x" is both at that face; "+x-y" only the one on the -y side
    doubler: float = 0.0  # on the steel column's webs or box walls; in an RC column, on the beams' webs
    doubler_sides: int = 2  # one plate to a web, or one each side
    continuity_plates: bool = True  # in the steel column, at each beam flange and as thick as it
    band_plate: float = 0.0  # round an RC column, above and below its steel beams
    band_height: float = 150.0
    vertical_bars: int = 0  # welded to each flange near each face of an RC column
    vertical_bar: str = "D25"
    vertical_bar_length: float = 600.0
    vertical_bar_lever: float | None = None  # between the two groups; by default 0.6 of the column's depth
    hoops: bool = True  # within the depth of the beams
    end_hoops: int = 0  # this many layers above and below the beams are at `end_hoop_pitch`
    end_hoop_pitch: float = 75.0
    plate_grade: str = "SN490B"
    continuity_thickness: float | None = None  # in place of the flange's
    pour_hole: float | None = (
        None  # the diameter of a diaphragm's, or 0; by default 0.4 of its width, or less if need be
    )

    def __post_init__(self) -> None:
        validation.numbers(self, "bearing_plate", "doubler", "band_plate", least=0, most=200)
        validation.numbers(self, "band_height", "vertical_bar_length")
        validation.numbers(self, "vertical_bar_lever", "continuity_thickness", optional=True)
        validation.numbers(self, "pour_hole", least=0, optional=True)
        validation.numbers(self, "end_hoop_pitch", least=CLOSEST_PITCH)
        validation.choices(self, "omit_bearing_plates", _PLATE_PLACES)
        validation.choice(self, "doubler_sides", (1, 2))
        validation.counts(self, "doubler_sides", "vertical_bars", "end_hoops")
        validation.bar_sizes(self, "vertical_bar")
        validation.flags(self, "continuity_plates", "hoops")
        validation.texts(self, "plate_grade")
