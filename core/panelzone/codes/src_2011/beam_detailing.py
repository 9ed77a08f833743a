"""SRC chapter 4 and 9.5.3: a beam's bars, stirrups and openings."""

from __future__ import annotations

from panelzone.geometry.tolerances import LENGTH_TOLERANCE
from panelzone.model.parts.materials import BAR_DIAMETERS

HINGE_DEPTHS = 2.0  # 9.5.3(3)(1); RC 18.3.4.1 is the same
FIRST_HOOP = 50.0  # 9.5.3(3)(1); RC 18.3.4.4 is the same
GREATEST_BAR_RATIO = 0.025  # 9.5.3(2)(1); RC 18.3.3.1 is the same
LEAST_STIRRUP_RATIO = 0.001  # 4.3.4(4)
OPENING_TO_CONCRETE_EDGE = 180.0  # 4.2.4(3)
OPENING_TO_STEEL_EDGE = 80.0


def greatest_stirrup_pitch(*, h: float, d_hoop: float) -> float:
    """In mm (4.3.4(3)). Anything under D13 is held to the limit for D10."""
    return min(h / 2, 450.0 if d_hoop >= BAR_DIAMETERS["D13"] - LENGTH_TOLERANCE else 250.0)


def hinge_hoop_pitch(*, d: float, d_b: float, d_hoop: float) -> float:
    """Greatest pitch in mm (9.5.3(3)(1))."""
    return min(d / 4, 8 * d_b, 24 * d_hoop, 300.0)


def least_width(*, h: float) -> float:
    """In mm (9.5.3(1)(1); RC 18.3.2.1(b) is the same)."""
    return max(250.0, 0.3 * h)


def greatest_opening(*, h: float, d_s: float) -> float:
    """Its diameter in mm (4.2.4(3))."""
    return min(0.4 * h, 0.7 * d_s)
