"""The joint panel of AIJ-SRC (2014). Its constants are in kgf/cm²; values here are in N, mm and MPa."""

from __future__ import annotations

import math

from panelzone.model.parts.materials import KGF_PER_CM2

MODULAR_RATIO = 15.0
SHORT_TERM = 1.5  # times the long-term allowable stress
MOMENT_RATIOS = (0.4, 2.5)  # the column's steel over the beams', within which the transfer needs no check


def shape_factor(*, column_continuous: bool, beam_continuous: bool) -> int:
    """δ: 3 for a cruciform joint, 2 for a T and 1 for an L (report table 3.1)."""
    return 1 + column_continuous + beam_continuous


def allowable_shear_stress(*, f_c: float) -> float:
    """The long-term fs in MPa, as in the report's example."""
    return min(f_c / 30, 5 * KGF_PER_CM2 + f_c / 100)


def effective_area(*, column_width: float, beam_width: float, mc_d: float) -> float:
    """ceA in mm². A steel beam has no width, and an empty tube's is taken off the column's (report tables 3.2, 3.4)."""
    return (column_width + beam_width) / 2 * mc_d


def long_term_shear(*, c_a: float, s_a: float, f_s: float) -> float:
    """The cracking limit in N, with β = n sA/cA (report eq. 3-3)."""
    return 3 * c_a * f_s * (1 + MODULAR_RATIO * s_a / c_a)


def short_term_concrete(*, ce_a: float, delta: float, f_s: float, p_w: float, w_ft: float) -> float:
    """The RC part of report eq. 3-4, in N."""
    return ce_a * (2 * delta * f_s + p_w * w_ft)


def short_term_steel(*, s_a: float, s_fs: float) -> float:
    """The steel part of report eq. 3-4, in N."""
    return s_a * s_fs


def ultimate_concrete(*, ce_a: float, delta: float, f_c: float, p_w: float, sigma_wy: float) -> float:
    """The RC part of report eq. 3-6, in N."""
    return ce_a * (delta * min(0.12 * f_c, 18 * KGF_PER_CM2 + 0.036 * f_c) + p_w * sigma_wy)


def ultimate_steel(*, s_a: float, sigma_sy: float) -> float:
    """The steel part of report eq. 3-6, in N."""
    return 1.2 * s_a * sigma_sy / math.sqrt(3)


def required_shear(*, moments: float, d: float, clear_height: float, height: float) -> float:
    """In N, from the sum of the two beams' moments (report eq. 3-5)."""
    return moments / d * clear_height / height
