"""Compressive strength of a composite column's two parts (SRC 6.4). Any one set of units; N, mm and MPa in use."""

from __future__ import annotations

import math

GREATEST_LENGTH_OVER_WIDTH = 30  # SRC 3.6
GREATEST_STRUT_LENGTH_OVER_WIDTH = 50
PHI_STEEL_COMPRESSION = 0.85
PHI_STEEL_TENSION = 0.9  # SRC 7.5


def rc_phi(*, encased: bool, filled: bool, spiral: bool) -> float:
    """φcrc (SRC 6.4.1)."""
    if not encased:
        return 0.75
    return 0.7 if filled or spiral else 0.65


def radius_factor(*, encased: bool, shape: str, strong_axis: bool) -> float:
    """α (SRC 6.4.2). The code lists no encased tube without fill; it takes the least value of an encased section."""
    if not encased:
        return 0.1
    if shape == "H":
        return 0.2 if strong_axis else 0.4
    return 0.3 if shape in ("cross-H", "T") else 0.2


def effective_radius(*, i_s: float, a_s: float, i_g: float, a_g: float, alpha: float) -> float:
    """reff = rs + α √(Ig/Ag) (SRC eq. 6.4-5)."""
    return math.sqrt(i_s / a_s) + alpha * math.sqrt(i_g / a_g)


def slenderness(*, k_l: float, r_eff: float, f_ys: float, e_s: float) -> float:
    """λc = KL/(π reff) √(Fys/Es) (SRC eq. 6.4-4)."""
    return k_l / (math.pi * r_eff) * math.sqrt(f_ys / e_s)


def steel_compression(*, lambda_c: float, f_ys: float, a_s: float) -> float:
    """Pns = exp(−0.419 λc²) Fys As up to λc = 1.5, then 0.877 Fys As/λc² (SRC eq. 6.4-2, -3)."""
    return (math.exp(-0.419 * lambda_c**2) if lambda_c <= 1.5 else 0.877 / lambda_c**2) * f_ys * a_s


def rc_compression(
    *, f_c: float, a_c: float, bar_force: float, e_c: float, i_g: float, k_l: float, spiral: bool
) -> float:
    """Pnrc = φe min(0.85 fc Ac + Ar Fyr, π² Ec Ig/(5 (KL)²)), with `bar_force` = Ar Fyr (SRC eq. 6.4-6, -7)."""
    buckling = math.pi**2 * e_c * i_g / (5 * k_l**2) if k_l else math.inf
    return (0.85 if spiral else 0.8) * min(0.85 * f_c * a_c + bar_force, buckling)
