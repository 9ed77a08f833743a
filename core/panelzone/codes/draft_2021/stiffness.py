"""The draft's lower modulus of concrete."""

from __future__ import annotations

import math

from panelzone.model.parts.materials import KGF_PER_CM2

MODULUS_FACTOR = 12000
UNIT_WEIGHTS = (1440.0, 2560.0)  # kgf/m³, between which eq. 3.5-1 holds


def concrete_modulus(*, f_c: float, unit_weight: float | None = None) -> float:
    """Ec in MPa from fc in MPa and kgf/m³: 12000 √fc, or 0.11 w^1.5 √fc in kgf/cm² (Draft 3.5, eq. 3.5-1)."""
    factor = MODULUS_FACTOR if unit_weight is None else 0.11 * unit_weight**1.5
    return factor * math.sqrt(f_c * KGF_PER_CM2)
