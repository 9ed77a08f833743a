"""The steel panel zone (Steel 11.2, 13.6)."""

from __future__ import annotations

import math

from panelzone.codes.src_2011.width_thickness import TF_PER_CM2


def panel_shear(*, f_y: float, d_c: float, t_p: float) -> float:
    """Nominal shear strength in N of a panel d_c deep and t_p thick (Steel eq. 13.6-1)."""
    return 0.6 * f_y * d_c * t_p


def least_panel_thickness(*, d_z: float, w_z: float) -> float:
    """tz in mm, for a panel d_z clear between continuity plates and w_z between flanges (Steel eq. 13.6-2)."""
    return (d_z + w_z) / 90


def flange_bending_strength(*, t_f: float, f_yf: float, at_end: bool) -> float:
    """Rn in N of a column's flange under a beam flange's pull, halved near the column's end (Steel eq. 11.2-1)."""
    return 6.25 * t_f**2 * f_yf * (0.5 if at_end else 1.0)


def web_yield_strength(*, k: float, n: float, t_w: float, f_yw: float, at_end: bool) -> float:
    """Rn in N of a column's web behind a flange n thick (Steel eqs. 11.2-2 and 11.2-3)."""
    return ((2.5 if at_end else 5.0) * k + n) * f_yw * t_w


def web_crippling_strength(*, n: float, d: float, t_w: float, t_f: float, f_yw: float, at_end: bool) -> float:
    """φRn in N of a column's web behind a flange n thick, with φ = 0.75 (Steel eqs. 11.2-4 and 11.2-5)."""
    spread = 1 + 3 * n / d * (t_w / t_f) ** 1.5
    return 0.75 * (18 if at_end else 36) * t_w**2 * spread * math.sqrt(TF_PER_CM2 * f_yw * t_f / t_w)


def web_buckling_strength(*, h: float, t_w: float, f_yw: float, at_end: bool) -> float:
    """φRn in N of a web h deep that is pressed from both sides, with φ = 0.9 (Steel eq. 11.2-9)."""
    return 0.9 * (550 if at_end else 1100) * t_w**3 * math.sqrt(TF_PER_CM2 * f_yw) / h


def axial_load_factor(*, p_u: float, p_y: float) -> float:
    """What is left of a panel's shear strength (Steel eqs. 11.2-10 and 11.2-11)."""
    return min(1.4 - min(p_u / p_y, 1.0), 1.0)
