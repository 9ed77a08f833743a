"""Shear in the joint of a composite column (SRC 9.7.1). Values are in N, mm and MPa."""

from __future__ import annotations

import math

from panelzone.model.parts.materials import KGF_PER_CM2

PHI_STEEL = 0.9
PHI_CONCRETE = 0.75
BAR_OVERSTRENGTH = 1.25
CONFINING_SHARE = 0.75  # of the column's face, for a beam to confine it


def root_fc(*, f_c: float) -> float:
    """√fc as the codes mean it, taken and given in kgf/cm², converted exactly to MPa."""
    return math.sqrt(f_c * KGF_PER_CM2)


def flange_force(*, m_ns: float, d_b: float, t_f: float) -> float:
    """The force in N that a steel beam's flange brings to the joint (SRC eq. 9.7-1)."""
    return m_ns / (d_b - t_f)


def required_shear(*, bar_yield_force: float, flange_forces: float, v_t: float) -> float:
    """Vu in N, where `bar_yield_force` is Fyr (Art + Arb) (SRC eq. 9.7-1)."""
    return BAR_OVERSTRENGTH * bar_yield_force + flange_forces - v_t


def confinement_factor(*, along: int, across: int) -> float:
    """C, from the number of confined faces in each of the two directions (SRC eq. 9.7-3 to 9.7-5)."""
    if along + across == 4:
        return 5.3
    return 4.0 if 2 in (along, across) else 3.2


def effective_width(*, b: float, h: float, column_width: float, offset: float, steel_beam: bool) -> float:
    """The width of Aj in mm, for a beam b wide whose axis is `offset` off the column's (SRC 9.7.1(3))."""
    x = (column_width - b) / 2 - abs(offset)
    return max(0.0, min(b + h, b + 2 * x, column_width / 2 if steel_beam else column_width))


def squash_load(*, a_s: float, f_ys: float, a_c: float, f_c: float, bar_yield_force: float) -> float:
    """(Pn)u in N, where `bar_yield_force` is Fyr Ar (SRC eq. 9.6-10)."""
    return a_s * f_ys + 0.85 * f_c * a_c + bar_yield_force


def concrete_shear(*, c: float, f_c: float, a_j: float, a_s: float, f_ys: float, p_nu: float) -> float:
    """Vnrc in N (SRC eq. 9.7-3 to 9.7-5)."""
    return c * root_fc(f_c=f_c) * a_j * (1 - a_s * f_ys / (2 * p_nu))


def design_shear(*, v_ns: float, v_nrc: float) -> float:
    """φVn in N (SRC eq. 9.7-2, Draft eq. 8.6-1)."""
    return PHI_STEEL * v_ns + PHI_CONCRETE * v_nrc
