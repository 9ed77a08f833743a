"""RC 25.4.2 and 25.5: development and lap lengths of straight, uncoated bars. N, mm and MPa."""

from __future__ import annotations

import math

import numpy as np

from panelzone.model.parts.materials import KGF_PER_CM2

SHORTEST_LAP = 300.0
LARGEST_LAPPED = 36.5  # D36 (25.5.1.1)
CLASS_B = 1.3
TOP_BAR = 300.0  # of fresh concrete under a bar, which then takes `TOP_BAR_FACTOR` (table 25.4.2.5)
TOP_BAR_FACTOR = 1.3
LARGEST_BUNDLE = 4  # bars (25.6.1.1)
BUNDLE_STAGGER = 40  # diameters between the ends of a bundle's bars (25.6.1.4)
GREATEST_CONFINEMENT = 2.5
USUAL_CONFINEMENT = 5.3 / 3.5  # of table 25.4.2.3, with db of cover, db between bars, and hoops
WIDEST_LAP = 0.2  # of the length needed, between the centres of a beam's lapped bars (25.5.1.3)
HIGH_GRADE = 549.0  # from which bars under `CLOSE_BARS` apart need Ktr ≥ 0.5 db (25.5.1.5)
CLOSE_BARS = 150.0
LAP_HOOP_PITCH = 100.0  # 18.3.3.3; SRC 9.5.3(2)(3) is the same


def transverse_index(*, a_tr: float, s: float, n: int) -> float:
    """Ktr in mm (eq. 25.4.2.4b)."""
    return 40 * a_tr / (s * n)


def confinement(*, d_b: float, edge: float, spacing: float, k_tr: float) -> float:
    """(cb + Ktr)/db, or that of table 25.4.2.3 where it applies and is more. Distances are from the bar's centre."""
    term = min((min(edge, spacing / 2) + k_tr) / d_b, GREATEST_CONFINEMENT)
    is_usual = edge >= 1.5 * d_b and spacing >= (2 if k_tr else 3) * d_b
    return max(term, USUAL_CONFINEMENT) if is_usual else term


def cut_off_extension(*, d: float, d_b: float) -> float:
    """How far a bar runs on past where it is needed (9.7.3.3)."""
    return max(d, 12 * d_b)


def cut_off_shear_share(
    *, has_twice_the_bars: bool, spare_hoop_stress: float, pitch_over_d: float, beta_b: float
) -> float:
    """The share of φVn that the shear may reach where bars stop in tension (9.7.3.5).

    `spare_hoop_stress` is Av fyt/(bw s) in MPa beyond what shear needs, and βb the share of the bars that stop.
    """
    if spare_hoop_stress >= 0.42 and pitch_over_d <= 1 / (8 * beta_b):
        return 1.0
    return 3 / 4 if has_twice_the_bars else 2 / 3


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


def compression_lap(*, f_y: float, f_c: float, d_b: float) -> float:
    """lsc in mm (25.5.5.1). Above SD550 it is also no less than the lap in tension."""
    strength = f_y / KGF_PER_CM2
    length = max((0.0073 * strength if f_y <= 421 else 0.013 * strength - 24) * d_b, SHORTEST_LAP)
    return length * (4 / 3 if f_c < 209.5 * KGF_PER_CM2 else 1.0)


def compression_lap_factor(*, is_spiral: bool, tie_ratio: float) -> float:
    """10.7.5.2.1. `tie_ratio` is the lesser of the ties' area over h s in the two directions."""
    return 0.75 if is_spiral else 0.83 if tie_ratio >= 0.0015 else 1.0
