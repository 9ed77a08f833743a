"""Compression members that are built up of separate sections (Steel 6.4)."""

from __future__ import annotations


def greatest_batten_spacing(*, length: float, r: float, r_i: float) -> float:
    """In mm. One section, of least radius r_i, is at most 3/4 as slender as the whole, and is tied at least twice."""
    return min(0.75 * length / r * r_i, length / 3)
