"""The one term of Nishimura's RCS joint strength (2018) that the 2021 report gives legibly. N, mm and MPa."""

from __future__ import annotations

BEARING_FACTOR = 1.5


def inner_bearing_moment(*, d: float, b: float, f_c: float) -> float:
    """iMB = 0.21 D² b × 1.5 Fc in N·mm, for a column D deep and a flange b wide (report eq. 3-17)."""
    return 0.21 * d**2 * b * BEARING_FACTOR * f_c
