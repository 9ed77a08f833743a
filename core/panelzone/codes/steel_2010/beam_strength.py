"""A bare steel beam's web in shear, and the slenderness up to which it reaches Z Fy. N, mm and MPa."""

from __future__ import annotations

import math

from panelzone.model.parts.materials import KGF_PER_CM2

_TF_PER_CM2 = 1000 * KGF_PER_CM2


def web_buckling_factor(*, h_over_t: float, f_yw: float) -> float:
    """Vn over 0.6 Fyw Aw, for a web without stiffeners, so kv = 5 (Steel eq. 7.3-1 to -3)."""
    f_y = f_yw / _TF_PER_CM2
    slenderness = h_over_t / math.sqrt(5 / f_y)
    if slenderness <= 62:
        return 50 / max(slenderness, 50)
    return 1860 * 5 / h_over_t**2 / (0.6 * f_y)


def is_compact(*, b_over_t: float, h_over_t: float, f_y: float) -> bool:
    """Half a flange within 17/√Fy and the web within 170/√Fy, in tf/cm² (Steel table 4.5-1)."""
    return max(b_over_t / 17, h_over_t / 170) <= 1 / math.sqrt(f_y / _TF_PER_CM2)
