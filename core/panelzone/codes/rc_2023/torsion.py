"""Solid beams in torsion, with struts at 45° and Ao = 0.85 Aoh (RC 9.6.4, 9.7.5, 9.7.6.3, 22.7). N, mm and MPa."""

from __future__ import annotations

import numpy as np

from panelzone.codes.src_2011.joint_shear import root_fc
from panelzone.geometry.meshes import Floats
from panelzone.model.parts.materials import KGF_PER_CM2

PHI = 0.75  # table 21.2.1
GREATEST_STRESS = 4200 * KGF_PER_CM2  # of bars and stirrups (table 20.2.2.4(a))
CRACKING_OVER_THRESHOLD = 4.0  # Tcr/Tth (tables 22.7.4.1(a), 22.7.5.1)
BAR_SPACING = 300.0  # round the stirrups (9.7.5.1)


def shape_factor(*, b: float, h: float, slab: float = 0.0, sides: int = 0) -> float:
    """Acp²/pcp, with the flanges of 9.2.4.4 where they add to it."""
    flanges = sides * max(min(h - slab, 4 * slab), 0.0)
    return max((b * h + wide * slab) ** 2 / (2 * (b + h + wide)) for wide in (0.0, flanges))


def threshold(*, f_c: float, shape: float, n_u: Floats, a_g: float) -> Floats:
    """Tth = 0.265 √fc (Acp²/pcp) √(1 + Nu/(Ag √fc)) in kgf and cm, with √fc ≤ 26.5 (table 22.7.4.1(a))."""
    root = min(root_fc(f_c=f_c), 26.5 * KGF_PER_CM2)
    return 0.265 * root * shape * np.sqrt(np.maximum(1 + n_u / (a_g * root), 0.0))


def section_ratio(
    *, v_u: Floats, t_u: Floats, v_c: float, f_c: float, b: float, d: float, a_oh: float, p_h: float
) -> Floats:
    """The stress of shear and torsion over φ (Vc/(bw d) + 2.12 √fc) (eq. 22.7.7.1a)."""
    stress = np.hypot(v_u / (b * d), t_u * p_h / (1.7 * a_oh**2))
    return stress / (PHI * (v_c / (b * d) + 2.12 * root_fc(f_c=f_c)))


def wall_force(*, t_u: Floats, a_oh: float) -> Floats:
    """At fyt/s, which is also Al fy/ph, in N/mm (eqs. 22.7.6.1a and b)."""
    return t_u / (PHI * 1.7 * a_oh)


def least_bar_force(*, f_c: float, a_cp: float, b: float, p_h: float, wall: Floats) -> Floats:
    """Al,min fy: 1.33 √fc Acp less ph times the greater of At fyt/s and 1.75 bw, in kgf and cm (9.6.4.3)."""
    return 1.33 * root_fc(f_c=f_c) * a_cp - p_h * np.maximum(wall, 1.75 * KGF_PER_CM2 * b)


def greatest_pitch(*, p_h: float) -> float:
    """9.7.6.3.3."""
    return min(p_h / 8, 300.0)


def least_bar(*, s: float) -> float:
    """The diameter of a longitudinal bar (9.7.5.2)."""
    return max(0.042 * s, 9.5)
