"""A bare steel beam's web in shear, and what buckling leaves of Z Fy. N, mm and MPa."""

from __future__ import annotations

import math

from panelzone.model.parts.materials import KGF_PER_CM2

_TF_PER_CM2 = 1000 * KGF_PER_CM2
_MODULUS = 2040 * _TF_PER_CM2
_SHEAR_MODULUS = _MODULUS / 2.6
ROLLED_RESIDUAL, WELDED_RESIDUAL = 0.7 * _TF_PER_CM2, 1.16 * _TF_PER_CM2  # Fr (7.2.2)
GREATEST_CB = 2.3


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


def plastic_length(*, area: float, i_y: float, f_y: float) -> float:
    """Lp of an I or a channel: 80 ry/√Fy, in tf/cm² (Steel eq. 7.2-2)."""
    return 80 * math.sqrt(i_y / area / (f_y / _TF_PER_CM2))


def equivalent_moment(*, m_max: float, m_a: float, m_b: float, m_c: float) -> float:
    """Mmax/Cb, from the sizes of the moments at the quarter points (commentary to Steel 7.2.2)."""
    return max((2.5 * m_max + 3 * m_a + 4 * m_b + 3 * m_c) / 12.5, m_max / GREATEST_CB)


def h_buckling_share(
    *,
    l_b: float,
    c_b: float,
    f_y: float,
    f_r: float,
    area: float,
    i_y: float,
    s_x: float,
    z_x: float,
    j: float,
    c_w: float,
) -> float:
    """Mn/Mp of a compact, symmetric H that is unbraced for l_b (Steel eq. 7.2-1 to -7, -10 and -11)."""
    r_y, f_l, g_j = math.sqrt(i_y / area), f_y - f_r, _SHEAR_MODULUS * j
    x_1, x_2 = math.pi / s_x * math.sqrt(_MODULUS * g_j * area / 2), 4 * c_w / i_y * (s_x / g_j) ** 2
    l_r = r_y * x_1 / f_l * math.sqrt(1 + math.sqrt(1 + x_2 * f_l**2))
    m_cr = s_x * x_1 * math.sqrt(2 + x_1**2 * x_2 / (l_b / r_y) ** 2) / (l_b / r_y)
    lengths = plastic_length(area=area, i_y=i_y, f_y=f_y), l_r
    return _buckling_share(l_b, lengths, c_b, f_y * z_x, f_l * s_x, m_cr)


def box_buckling_share(
    *, l_b: float, c_b: float, f_y: float, f_r: float, area: float, i_y: float, s_x: float, z_x: float, j: float
) -> float:
    """Mn/Mp of a compact box that is unbraced for l_b (Steel eq. 7.2-1, -3, -5, -8 and -12)."""
    m_p, m_r, stiffness = f_y * z_x, (f_y - f_r) * s_x, math.sqrt(i_y * j) * _TF_PER_CM2  # ry √(J A)
    return _buckling_share(l_b, (260 * stiffness / m_p, 4000 * stiffness / m_r), c_b, m_p, m_r, 4000 * stiffness / l_b)


def _buckling_share(l_b: float, lengths: tuple[float, float], c_b: float, m_p: float, m_r: float, m_cr: float) -> float:
    l_p, l_r = lengths
    if l_b <= l_p:
        return 1.0
    return min(c_b * (m_cr if l_b > l_r else m_p - (m_p - m_r) * (l_b - l_p) / (l_r - l_p)) / m_p, 1.0)
