"""Shear in SRC beams and columns (SRC 5.5, 9.5.2, 9.6.2). N, mm and MPa; normal-weight concrete, cast in one."""

from __future__ import annotations

from panelzone.codes.src_2011.joint_shear import root_fc
from panelzone.model.parts.materials import KGF_PER_CM2

PHI_STEEL_SHEAR = 0.9
PHI_RC_SHEAR = 0.75


def hinge_shear(*, m_1: float, m_2: float, length: float) -> float:
    """(M1 + M2)/L, over a beam's clear span or a column's clear height (SRC eq. 9.5-4, 9.6-5; RC 18.3.5, 18.4.6)."""
    return (m_1 + m_2) / length


def steel_share(*, m_ns: float, m_rc: float) -> float:
    """Mns/Mn or Mns/Mpr. The RC part takes the rest of the shear (SRC eq. 5.5-1, 9.5-1, 9.6-3)."""
    return m_ns / (m_ns + m_rc) if m_ns else 0.0


def web_shear(*, f_yw: float, t_w: float, d: float) -> float:
    """Vns = 0.6 Fyw tw d (SRC eq. 5.5-3)."""
    return 0.6 * f_yw * t_w * d


def hoop_shear(*, a_v: float, f_yh: float, s: float, f_c: float, b: float, d: float) -> float:
    """Vnr = Av Fyh d/s ≤ 2.12 √fc b d (SRC eq. 5.5-5), which is also Vs of RC 22.5.8.5.3 within 22.5.1.2."""
    return min(a_v * f_yh * d / s, 2.12 * root_fc(f_c=f_c) * b * d)


def concrete_shear(*, f_c: float, b: float, d: float, p_urc: float, a_g: float) -> float:
    """Vnc = 0.53 (1 + Purc/(140 Ag)) √fc b d in kgf and cm, with 35 for 140 in tension (SRC eq. 5.5-7 to -9)."""
    gain = p_urc / ((140 if p_urc >= 0 else 35) * KGF_PER_CM2 * a_g)
    return 0.53 * max(1 + gain, 0.0) * root_fc(f_c=f_c) * b * d


def friction_shear(*, v_nr: float, b_net: float, d: float) -> float:
    """0.8 Vnr + 28 b′ d in kgf and cm, along the steel's flange and without studs (SRC eq. 5.5-10 to -13)."""
    return 0.8 * v_nr + 28 * KGF_PER_CM2 * b_net * d
