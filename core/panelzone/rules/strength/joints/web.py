"""A steel panel with its doubler plates, and the doubler that would make it strong enough."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Callable, NamedTuple

from panelzone.model.joints import Plate
from panelzone.model.parts.materials import Steel
from panelzone.model.text import amount, joined, sentences, text
from panelzone.model.unknown import Unknown
from panelzone.model.working import Working

STOCK_PLATES = (6, 8, 9, 10, 12, 14, 16, 19, 22, 25, 28, 32, 36, 40, 45, 50, 55, 60, 65, 70, 75, 80, 90, 100)
_STRONGEST_PLATE = 700.0  # MPa: what a plate of unknown grade might be
_THICKEST_SINGLE = 25


class Fix(NamedTuple):
    change: str  # a whole sentence
    values: dict[str, float]


class Web(NamedTuple):
    """The plates that lie along the shear."""

    steel: Steel
    plate: float  # the thickness that sets Fy
    own: float  # of all the section's own plates
    doublers: tuple[Plate, ...]

    @property
    def fy(self) -> float:
        return self.steel.fy(self.plate)

    @property
    def thickness(self) -> float:
        """With each doubler of known grade in proportion to its Fy."""
        graded = ((p.thickness, p.steel) for p in self.doublers if not isinstance(p.steel, Unknown))
        return self.own + sum(thickness * steel.fy(thickness) for thickness, steel in graded) / self.fy

    @property
    def utmost(self) -> float:
        """The same, if the doublers of unknown grade were of the strongest steel."""
        ungraded = sum(plate.thickness for plate in self.doublers if isinstance(plate.steel, Unknown))
        return self.thickness + ungraded * _STRONGEST_PLATE / self.fy

    @property
    def unknown(self) -> Unknown | None:
        return next((plate.steel for plate in self.doublers if isinstance(plate.steel, Unknown)), None)

    def record(self, thickness: str, strength: str, what: str, working: Working) -> None:
        working.given(strength, self.fy, "MPa", self.steel.source)
        source = text("{own} {what}", own=amount(self.own, "mm"), what=what)
        working.given(thickness, self.thickness, "mm", joined(" + ", (source, *map(_doubler_words, self.doublers))))


def _doubler_words(plate: Plate) -> str:
    if isinstance(plate.steel, Unknown):
        return text("{thickness} doubler of unknown grade, not counted", thickness=amount(plate.thickness, "mm"))
    return text(
        "{thickness} doubler at {fy}",
        thickness=amount(plate.thickness, "mm"),
        fy=amount(plate.steel.fy(plate.thickness), "MPa"),
    )


def together(fixes: Sequence[Fix | None]) -> Fix | None:
    """One fix made of all of these, or None if any is out of reach."""
    parts = [fix for fix in fixes if fix]
    if len(parts) < len(fixes):
        return None
    return Fix(sentences(*(fix.change for fix in parts)), {k: v for fix in parts for k, v in fix.values.items()})


def stock_plates(steel: Steel) -> list[tuple[float, float]]:
    """Thickness and Fy of the stock plates that this grade has a strength for."""
    return [(t, steel.fy(t)) for t in STOCK_PLATES if t <= steel.yields[-1][0]]


def thinnest_plate(steel: Steel, required: Callable[[float], float]) -> float | None:
    """A thicker plate may have a lower Fy, so each is held to its own limit."""
    return next((thickness for thickness, fy in stock_plates(steel) if thickness >= required(fy)), None)


def doubler_fix(web: Web, wanting: float, place: str) -> Fix | None:
    """The thinnest stock doubler, or pair, worth `wanting` mm of the web that `place` names."""
    for count in (1, 2):
        for thickness, fy in stock_plates(web.steel):
            if count * thickness * fy >= wanting * web.fy and (count == 2 or thickness <= _THICKEST_SINGLE):
                place = text("each side of {web}", web=place) if count == 2 else place
                change = (
                    text(
                        "Add one {thickness} {grade} doubler plate to {place} over the whole panel, "
                        "besides those there now.",
                        thickness=amount(thickness, "mm"),
                        grade=web.steel.grade,
                        place=place,
                    )
                    if web.doublers
                    else text(
                        "Add one {thickness} {grade} doubler plate to {place} over the whole panel.",
                        thickness=amount(thickness, "mm"),
                        grade=web.steel.grade,
                        place=place,
                    )
                )
                return Fix(change, {"doubler_thickness": thickness, "doubler_count": count})
    return None
