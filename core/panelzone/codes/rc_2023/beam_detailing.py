"""RC chapters 9, 18.3 and 25: a beam's bars and stirrups."""

from __future__ import annotations

import math

from panelzone.model.parts.materials import KGF_PER_CM2

BETWEEN_LAYERS = 25.0  # 25.2.2
HELD_BAR_SPACING = 350.0  # 18.3.4.2


def clear_spacing(*, d_b: float, aggregate: float) -> float:
    """Least clear distance in mm between the bars of one layer (25.2.1)."""
    return max(25.0, d_b, 4 / 3 * aggregate)


def greatest_stirrup_pitch(*, d: float) -> float:
    """In mm, while Vs ≤ 1.06 √fc bw d (table 9.7.6.2.2)."""
    return min(d / 2, 600.0)


def greatest_leg_spacing(*, d: float) -> float:
    """Across the beam in mm, likewise (table 9.7.6.2.2)."""
    return min(d, 600.0)


def hinge_hoop_pitch(*, d: float, d_b: float, diameters: float) -> float:
    """Greatest pitch in mm (18.3.4.4). `diameters` is 6, 5.5 or 5, by the bars' grade."""
    return min(d / 4, 150.0, diameters * d_b)


def least_bar_ratio(*, f_c: float, f_y: float) -> float:
    """max(0.8 √fc, 14)/fy in kgf/cm², with fy at most 5600 (9.6.1.2). Strengths are given in MPa."""
    return max(0.8 * math.sqrt(f_c / KGF_PER_CM2), 14.0) / min(f_y / KGF_PER_CM2, 5600.0)


def greatest_bar_ratio(*, f_c: float, f_y: float) -> float:
    """(fc + 100)/(4 fy) in kgf/cm², and at most 0.025 (18.3.3.1). Strengths are given in MPa."""
    return min((f_c + 100 * KGF_PER_CM2) / (4 * f_y), 0.025)


def greatest_overhang(*, c_1: float, c_2: float) -> float:
    """How far in mm a beam may stand out past each side of a column c1 deep and c2 wide (18.3.2.1(c))."""
    return min(c_2, 0.75 * c_1)
