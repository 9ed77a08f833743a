"""SRC 6.5, 8.6, 8.7 and 9.5.3: splices, bases, transitions and lateral bracing. N, mm and MPa."""

from __future__ import annotations

import numpy as np

from panelzone.geometry.meshes import Floats
from panelzone.model.parts.materials import KGF_PER_CM2

STEEL_SPLICE_FROM_BEAMS = 1000.0  # 8.6.1(3)
BEAM_SPLICE_DEPTHS = 1.5  # 8.6.2(1)
BAR_SPLICE_FROM_BEAMS = 500.0  # 8.6.2(2), (4)
GREATEST_SPLICED_SHARE = 0.5  # 8.6.2(2)
COUPLER_FROM_PLATES = 250.0  # 8.6.2(3)
STAGGER = 600.0  # 9.5.3(2)(4), 9.6.3(2)(3)
TRANSITION_FACTOR = 1.1  # 8.7(1)(3)
PHI_BEARING = 0.6  # 6.5.1(4)


def base_bearing(*, f_c: float, a_1: float, spread: float) -> float:
    """Pp in N (eqs. 6.5-1, 6.5-2). `spread` is √(A2/A1)."""
    return 0.85 * f_c * a_1 * min(spread, 2.0)


def greatest_brace_spacing(*, r_y: float, f_ys: float) -> float:
    """In mm: 170 ry/Fys, with Fys in tf/cm² (9.5.3(4))."""
    return 170 * r_y / (f_ys / KGF_PER_CM2 / 1000)


def bearing_area(*, a_1: float, sides: Floats, eccentricities: Floats) -> Floats:
    """For each row of eccentricities, the part of a plate that is concentric with its load, and so bears evenly.

    `sides` are those of the box round the plate, whose area is `a_1`.
    """
    return np.maximum(sides - 2 * eccentricities, 0.0).prod(axis=1) - max(float(sides.prod()) - a_1, 0.0)
