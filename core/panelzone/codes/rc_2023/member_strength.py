"""One-way shear in RC members, and the least bars that a beam's strength calls for. N, mm and MPa."""

from __future__ import annotations

import math

from panelzone.geometry.tolerances import LENGTH_TOLERANCE
from panelzone.model.parts.materials import KGF_PER_CM2

_GREATEST_ROOT = 26.5 * KGF_PER_CM2  # RC 22.5.3.1


def _root(f_c: float) -> float:
    return math.sqrt(f_c * KGF_PER_CM2)


def greatest_hoop_stress(*, in_special_frame: bool) -> float:
    """The most fyt that counts for shear (RC table 20.2.2.4(a))."""
    return (5600 if in_special_frame else 4200) * KGF_PER_CM2


def least_hoop_force(*, f_c: float, b: float) -> float:
    """Av,min fyt/s in N/mm: max(0.2 √fc, 3.5) bw in kgf and cm (RC table 9.6.3.4)."""
    return max(0.2 * _root(f_c), 3.5 * KGF_PER_CM2) * b


def concrete_shear(*, f_c: float, b: float, d: float, a_s: float, n_u: float, a_g: float, has_hoops: bool) -> float:
    """Vc (RC table 22.5.5.1): the greater of (a) and (b) where `has_hoops` of at least Av,min, else (c)."""
    root, by_bars = min(_root(f_c), _GREATEST_ROOT), 2.12 * (a_s / (b * d)) ** (1 / 3)
    factor = max(0.53, by_bars) if has_hoops else by_bars * min(math.sqrt(2 / (1 + d / 250)), 1.0)
    return min(max(factor * root + min(n_u / (6 * a_g), 0.05 * f_c), 0.0), 1.33 * root) * b * d


def shear_without_least_hoops(*, f_c: float, b: float, d: float) -> float:
    """0.265 √fc bw d in kgf and cm. Where Vu/φ is greater, Av,min is required (RC 9.6.3.1)."""
    return 0.265 * _root(f_c) * b * d


def close_leg_spacing(*, d: float) -> float:
    """Across a beam, for Vs over 1.06 √fc bw d (RC table 9.7.6.2.2)."""
    return min(d / 2, 300.0)


def hoop_shear_at_pitch(*, f_c: float, b: float, d: float, s: float, across: float = 0.0) -> float:
    """The most Vs: 1.06 √fc bw d, unless s and the legs `across` are close (RC tables 9.7.6.2.2, 10.7.6.5.2)."""
    is_close = s <= min(d / 4, 300.0) + LENGTH_TOLERANCE and across <= close_leg_spacing(d=d) + LENGTH_TOLERANCE
    return math.inf if is_close else 1.06 * _root(f_c) * b * d


def is_shear_reinforcement(*, d: float, s: float) -> bool:
    """Whether a column's ties are close enough to count (RC table 10.7.6.5.2)."""
    return s <= min(d / 2, 600.0) + LENGTH_TOLERANCE


def dead_load_factor(*, k_z: float) -> float:
    """1.2 + 0.3 Kz, with the vertical earthquake on a hinged beam (RC 18.3.5.1, figure R18.3.5)."""
    return 1.2 + 0.3 * k_z


def tension_controlled_strain(*, f_y: float, e_s: float) -> float:
    """εty + 0.003, where εty may be 0.002 for 4200 kgf/cm² (RC table 21.2.2, 21.2.2.1)."""
    return 0.003 + (min(f_y / e_s, 0.002) if f_y <= 421 else f_y / e_s)


def least_tension_bars(*, f_c: float, f_y: float, b: float, d: float) -> float:
    """As,min = max(0.8 √fc, 14) bw d/fy in kgf and cm, with fy ≤ 5600 (RC 9.6.1.2)."""
    return max(0.8 * _root(f_c), 14 * KGF_PER_CM2) * b * d / min(f_y, 5600 * KGF_PER_CM2)
