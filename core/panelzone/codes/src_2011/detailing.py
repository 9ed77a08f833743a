"""SRC chapter 4 and 9.6.3: column bars and hoops."""

from __future__ import annotations

from panelzone.geometry.tolerances import LENGTH_TOLERANCE
from panelzone.model.parts.materials import BAR_DIAMETERS

GREATEST_BAR_SPACING = 300.0  # 4.3.3(2)
LEAST_HOOP_PITCH = 75.0  # 4.3.5(2)
HOOP_CLEARANCE = 25.0  # 4.4(2)
GREATEST_ENCLOSED_AREA = 250_000.0  # 9.6.3(3), Ahcc


def clear_spacing_terms(*, d_b: float, aggregate: float) -> tuple[float, float, float]:
    """The three distances of 4.3.1(3) in mm, of which the text asks for the least."""
    return 25.0, 1.5 * d_b, 1.25 * aggregate


def bar_clearance(*, aggregate: float) -> float:
    """Least clear distance in mm from a main bar to a steel plate that it runs along (4.4(1))."""
    return max(25.0, 1.25 * aggregate)


def steel_cover(*, d_b: float) -> float:
    """Least concrete cover to the steel in mm (4.5(1)). A 22 mm bar counts as D22."""
    return 125.0 if d_b >= 21.95 else 100.0


def greatest_hoop_pitch(*, d_hoop: float) -> float:
    """In mm (4.3.5(3)). Anything under D13 is held to the limit for D10."""
    return 200.0 if d_hoop >= BAR_DIAMETERS["D13"] - LENGTH_TOLERANCE else 150.0


def end_zone(*, depth: float, clear_height: float) -> float:
    """The confined length lo in mm (9.6.3(3)(2); RC 18.4.5.1 is the same)."""
    return max(depth, clear_height / 6, 450.0)


def seismic_hoop_pitch(*, short_side: float, d_b: float, in_end_zone: bool) -> float:
    """Greatest pitch in mm (9.6.3(3)(3))."""
    elsewhere = min(150.0, 6 * d_b)
    return min(short_side / 4, elsewhere) if in_end_zone else elsewhere


def confinement_reduction(*, a_s: float, f_ys: float, f_c: float, a_hcc: float, p_nu: float) -> float:
    """The bracket of eqs. 9.6-6 and 9.6-7, by which the steel lessens the hoops needed."""
    return 1 - (a_s * f_ys + 0.2 * f_c * min(a_hcc, GREATEST_ENCLOSED_AREA)) / p_nu
