"""Material strengths in MPa, each with where it came from."""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import lru_cache

from panelzone.geometry.tolerances import LENGTH_TOLERANCE
from panelzone.model.text import amount, text
from panelzone.model.unknown import CannotCheck

KGF_PER_CM2 = 0.0980665  # MPa, exact
STEEL_MODULUS = 2.1e6 * KGF_PER_CM2  # SRC 3.5

# CNS 560: designation, diameter in mm, area in mm².
BAR_SIZES = (
    ("D10", 9.53, 71.33),
    ("D13", 12.7, 126.7),
    ("D16", 15.9, 198.6),
    ("D19", 19.1, 286.5),
    ("D22", 22.2, 387.1),
    ("D25", 25.4, 506.7),
    ("D29", 28.7, 646.9),
    ("D32", 32.2, 814.3),
    ("D36", 35.8, 1007.0),
    ("D43", 43.0, 1452.0),
    ("D57", 57.3, 2579.0),
)
BAR_DIAMETERS = {name: diameter for name, diameter, _ in BAR_SIZES}
OVER_RIBS = 1.26  # a ribbed bar is drawn up to a quarter over its nominal size
SMALLEST_MAIN = BAR_DIAMETERS["D16"] - LENGTH_TOLERANCE  # less what rounding may take off


@lru_cache(maxsize=256)
def bar_area(diameter: float) -> float:
    """The catalogue area of a CNS size, else that of the circle."""
    return next((area for _, size, area in BAR_SIZES if abs(size - diameter) < 0.06), math.pi * diameter**2 / 4)


def bar_name(diameter: float) -> str:
    return next((name for name, size, _ in BAR_SIZES if abs(size - diameter) < 0.06), f"Ø{diameter:.3g}")


@dataclass(frozen=True)
class Concrete:
    grade: str
    fc: float
    source: str  # for the working, as in 'material name "fc280"'
    unit_weight: float | None = None  # kgf/m³, only where the settings give it


@dataclass(frozen=True)
class Steel:
    grade: str  # canonical, as in SN490B
    yields: tuple[tuple[float, float], ...]  # (greatest thickness, Fy), thinnest first
    source: str
    fu: float | None = None
    ry: float | None = None
    strength_class: int | None = None  # 400, 490 or 570

    def fy(self, thickness: float) -> float:
        for greatest, strength in self.yields:
            if thickness <= greatest + LENGTH_TOLERANCE:
                return strength
        raise CannotCheck(
            text(
                "No yield strength is known for {grade} at {thickness} thick.",
                grade=self.grade,
                thickness=amount(thickness, "mm", decimals=0),
            ),
            text("Give fy for this material under [materials] in the settings."),
        )


@dataclass(frozen=True)
class Rebar:
    grade: str  # canonical, as in SD420W
    fy: float
    source: str
