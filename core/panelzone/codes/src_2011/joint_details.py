"""Bars and their holes in a joint (SRC 4.2.3, 8.6.2, 9.5.3)."""

from __future__ import annotations

THROUGH_BAR_DIAMETERS = 20.0  # the least column depth, SRC 9.5.3(1)(2)
STRAIGHT_BEFORE_HOOK = 10.0  # bar diameters, SRC 8.6.2(5)
HOLE_TO_WELD = 15.0  # mm, SRC 4.2.3(5)

# SRC table 4.2.1, by the start of the grade's name. Its fourth row says SN400 again, where SN490 is meant.
_YIELD_RATIOS = (
    (("A36",), 0.62, 1.2),
    (("SS400", "SM400", "SN400"), 0.59, 1.2),
    (("A572",), 0.77, 1.1),
    (("SM490Y", "SMA490"), 0.74, 1.1),
    (("SS490", "SM490", "SN490"), 0.66, 1.1),
)


def yield_ratio_and_hardening(grade: str) -> tuple[float, float]:
    """Y and ν, for Zn/Z ≥ νY (SRC eq. 4.2-1)."""
    return next(((y, nu) for names, y, nu in _YIELD_RATIOS if grade.startswith(names)), (0.70, 1.1))
