"""Forces that the code raises above the analysis's: moments by B1 and B2 (SRC 7.4), and axial force (SRC 9.3)."""

from __future__ import annotations

import math

import numpy as np

from panelzone.geometry.meshes import Floats

GREATEST_FORCE_REDUCTION = 2.5  # Fu need not be taken as more
LIGHT_AXIAL_RATIO = 0.5  # up to this Pu/φPn, a moment frame's column is exempt from SRC 9.3


def euler_load(*, e_s: float, i_s: float, e_c: float, i_g: float, k_l: float) -> float:
    """Pe1 = π² (Es Is + Ec Ig/5)/(KL)², in any one set of units (SRC eq. 7.4-3)."""
    return math.pi**2 * (e_s * i_s + e_c * i_g / 5) / k_l**2


def moment_gradient_factor(*, m_foot: Floats, m_head: Floats) -> Floats:
    """Cm = 0.6 − 0.4 M1/M2 (SRC eq. 7.4-4), from a moment diagram's ends, whose signs agree in single curvature."""
    greater = np.maximum(m_foot**2, m_head**2)
    return 0.6 + 0.4 * np.divide(m_foot * m_head, greater, out=np.ones_like(greater), where=greater > 0)


def member_amplification(*, c_m: Floats | float, p_u: Floats, p_e1: float) -> Floats:
    """B1 = Cm/(1 − Pu/Pe1) ≥ 1 (SRC eq. 7.4-2). It is 1 in tension, and very large from Pe1 up."""
    return np.maximum(c_m / np.maximum(1 - p_u / p_e1, 1e-3), 1.0)


def sway_amplification(*, stability_index: float) -> float:
    """B2 = 1/(1 − θ), where θ = ΣPu Δoh/(ΣH L) of the storey (SRC eq. 7.4-6)."""
    return 1 / (1 - stability_index)


def amplified_compression(*, p_d: Floats, p_l: Floats, p_e: Floats, f_u: float, live_factor: float) -> Floats:
    """1.2 PD + 0.5 PL + 1.4 Fu PE, with 1.0 for 0.5 under heavy live load (SRC eq. 9.3-1)."""
    return 1.2 * p_d + live_factor * p_l + 1.4 * min(f_u, GREATEST_FORCE_REDUCTION) * p_e


def amplified_tension(*, p_d: Floats, p_e: Floats, f_u: float) -> Floats:
    """1.4 Fu PE − 0.9 PD, positive in tension (SRC eq. 9.3-2)."""
    return 1.4 * min(f_u, GREATEST_FORCE_REDUCTION) * p_e - 0.9 * p_d
