"""Moduli, and how stiffness shares a column's forces between its steel and its RC part."""

from __future__ import annotations

import math

from panelzone.model.parts.materials import KGF_PER_CM2

MODULUS_FACTOR = 15000
UNIT_WEIGHTS = (1500.0, 2500.0)  # kgf/m³, between which eq. 3.5-1 holds


def concrete_modulus(*, f_c: float, unit_weight: float | None = None) -> float:
    """Ec in MPa from fc in MPa and kgf/m³: 15000 √fc, or 4270 w^1.5 √fc in kgf/cm² and tf/m³ (SRC 3.5, eq. 3.5-1)."""
    factor = MODULUS_FACTOR if unit_weight is None else 4270.0 * (unit_weight / 1000) ** 1.5
    return factor * math.sqrt(f_c * KGF_PER_CM2)


def steel_axial_share(*, e_s: float, a_s: float, e_c: float, a_c: float) -> float:
    """Pus/Pu = Es As/(Es As + 0.55 Ec Ac), in any one set of units (SRC eq. 7.3-3). The RC part takes the rest."""
    return e_s * a_s / (e_s * a_s + 0.55 * e_c * a_c)


def steel_moment_share(*, e_s: float, i_s: float, e_c: float, i_g: float) -> float:
    """Mus/Mu = Es Is/(Es Is + 0.35 Ec Ig), in any one set of units (SRC eq. 7.3-4). The RC part takes the rest."""
    return e_s * i_s / (e_s * i_s + 0.35 * e_c * i_g)
