"""RC 25.4.2 and 25.5: development and lap lengths of straight, uncoated bars. N, mm and MPa."""

from __future__ import annotations

import math

import numpy as np

from panelzone.model.parts.materials import KGF_PER_CM2

SHORTEST_LAP = 300.0
LARGEST_LAPPED = 36.5  # D36 (25.5.1.1)
CLASS_B = 1.3
GREATEST_CONFINEMENT = 2.5
USUAL_CONFINEMENT = 5.3 / 3.5  # of table 25.4.2.3, with db of cover, db between bars, and hoops
WIDEST_LAP = 0.2  # of the length needed, between the centres of a beam's lapped bars (25.5.1.3)
HIGH_GRADE = 549.0  # from which bars under `CLOSE_BARS` apart need Ktr ≥ 0.5 db (25.5.1.5)
CLOSE_BARS = 150.0
LAP_HOOP_PITCH = 100.0  # 18.3.3.3; SRC 9.5.3(2)(3) is the same


def transverse_index(*, a_tr: float, s: float, n: int) -> float:
    """Ktr in mm (eq. 25.4.2.4b)."""
    return 40 * a_tr / (s * n)


def development_length(*, f_y: float, f_c: float, d_b: float, confinement: float, factor: float = 1.0) -> float:
    """ld in mm without its floor (eq. 25.4.2.4a). `confinement` is (cb + Ktr)/db, and `factor` ψt/λ."""
    root = min(math.sqrt(f_c / KGF_PER_CM2), 26.5)  # 25.4.1.4
    size = 0.8 if d_b < 20 else 1.0
    return f_y / KGF_PER_CM2 * factor * size * d_b / (3.5 * root * min(confinement, GREATEST_CONFINEMENT))


def grade_factor(*, f_y: float) -> float:
    """ψg (table 25.5.2.1), on a straight line between the grades that it lists."""
    return float(np.interp(f_y, (421, 490, 549, 686), (1.0, 1.08, 1.15, 1.3)))


def bundle_factor(*, bars: int) -> float:
    """25.6.1.5."""
    return 1.0 if bars < 3 else 1.2 if bars == 3 else 1.33


def compression_lap(*, f_y: float, d_b: float) -> float:
    """lsc in mm (25.5.5.1)."""
    strength = f_y / KGF_PER_CM2
    return max((0.0073 * strength if f_y <= 421 else 0.013 * strength - 24) * d_b, SHORTEST_LAP)
