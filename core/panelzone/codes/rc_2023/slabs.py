"""The slab that acts with a beam, and the floor that a column's load passes through. N, mm and MPa."""

from __future__ import annotations

OVERHANG_THICKNESSES = (6, 8)  # with slab on one side, and on both (table 6.3.2.1)
LEAST_SLAB_RATIO = 0.0018  # 7.6.1.1, 24.4.3.2
WEAK_FLOOR = 0.7  # of the column's fc (15.5.1)


def flange_overhang(*, h: float, l_n: float, both_sides: bool) -> float:
    """The most that counts beside the web: 8 h and ln/8, or on one side only 6 h and ln/12 (table 6.3.2.1)."""
    return min(OVERHANG_THICKNESSES[both_sides] * h, l_n / (8 if both_sides else 12))


def confined_floor_strength(*, f_column: float, f_floor: float) -> float:
    """fc of a joint that is held on four sides: 0.75 of the column's and 0.35 of the floor's (15.5.1(c))."""
    return 0.75 * min(f_column, 2.5 * f_floor) + 0.35 * f_floor
