"""RC chapters 9, 18.3 and 25: a beam's bars and stirrups."""

from __future__ import annotations

import math

from panelzone.codes.rc_2023.section import BAR_MODULUS, CRUSHING_STRAIN, stress_block_factor
from panelzone.model.parts.materials import KGF_PER_CM2

BETWEEN_LAYERS = 25.0  # 25.2.2
HELD_BAR_SPACING = 350.0  # 18.3.4.2
AXIAL_SHARE = 0.1  # of Ag fc, above which a beam is confined as a column is (18.3.4.7)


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


def span_hinge(*, m_sagging: float, m_hogging: float, v_g: float, length: float) -> tuple[float, float]:
    """How far from its sagging end a hinged beam's moment peaks, and that peak. `v_g` is half of its even load."""
    shear = v_g - (m_sagging + m_hogging) / length
    distance = length / 2 * shear / v_g if shear > 0 else 0.0
    return distance, m_sagging + shear * distance / 2


def stirrup_embedment(*, d_b: float, f_y: float, f_c: float, lam: float = 1.0) -> float:
    """Least length in mm from mid-depth to a D19 or larger stirrup's hook: 0.053 db fy/(λ √fc) in kgf (25.7.1.3)."""
    return 0.053 * d_b * f_y / (lam * math.sqrt(f_c * KGF_PER_CM2)) if f_y > 281 else 0.0


def singly_reinforced_area(*, b: float, d_t: float, f_c: float, f_y: float) -> float:
    """The most tension steel in mm² that is tension-controlled without compression bars (9.3.3.1, table 21.2.2)."""
    depth = d_t * CRUSHING_STRAIN / (2 * CRUSHING_STRAIN + f_y / BAR_MODULUS)
    return 0.85 * f_c * b * stress_block_factor(f_c=f_c) * depth / f_y


def least_bar_ratio(*, f_c: float, f_y: float) -> float:
    """max(0.8 √fc, 14)/fy in kgf/cm², with fy at most 5600 (9.6.1.2). Strengths are given in MPa."""
    return max(0.8 * math.sqrt(f_c / KGF_PER_CM2), 14.0) / min(f_y / KGF_PER_CM2, 5600.0)


def greatest_bar_ratio(*, f_c: float, f_y: float) -> float:
    """(fc + 100)/(4 fy) in kgf/cm², and at most 0.025 (18.3.3.1). Strengths are given in MPa."""
    return min((f_c + 100 * KGF_PER_CM2) / (4 * f_y), 0.025)


def greatest_overhang(*, c_1: float, c_2: float) -> float:
    """How far in mm a beam may stand out past each side of a column c1 deep and c2 wide (18.3.2.1(c))."""
    return min(c_2, 0.75 * c_1)
