"""The steel panel zone (Steel 13.6)."""

from __future__ import annotations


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
