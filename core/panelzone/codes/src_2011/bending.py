"""Bending of the steel part, alone and with axial force (SRC 5.4, 7.3), and the moment ratios at a joint."""

from __future__ import annotations

import numpy as np

from panelzone.geometry.meshes import Floats

PHI_STEEL_BENDING = 0.9
STRONG_COLUMN_RATIO = 1.2  # SRC eq. 9.6-1, RC eq. 18.4.3.2
SHARE_WITH_SRC_BEAMS = 0.6  # SRC eq. 8.4-1, -2
SHARE_WITH_STEEL_BEAMS = 1.0  # SRC eq. 8.4-3
SHARE_AFTER_ANALYSIS = 0.7  # SRC eq. 8.4-4


def steel_moment(*, z: float, f_ys: float) -> float:
    """Mns = Z Fys, in N·mm from mm³ and MPa (SRC 5.4.1)."""
    return z * f_ys


def steel_interaction(*, p: Floats | float, m: Floats | float) -> Floats:
    """p/2 + m for p < 0.2, else p + 8m/9, with p = Pus/(φ Pns) and m = Σ Mus/(φ Mns) (SRC eq. 7.3-7, -8)."""
    return np.where(p < 0.2, p / 2 + m, p + 8 * m / 9)


def steel_moment_left(*, p: Floats) -> Floats:
    """The m at which the interaction reaches 1 under p (SRC eq. 7.3-7, -8)."""
    return np.maximum(np.minimum(1 - p / 2, 9 / 8 * (1 - p)), 0.0)


def redistribution_factor(*, p: Floats, m: Floats) -> Floats:
    """β, such that the steel's forces over β bring its interaction to 1 (SRC eq. 7.3-9, -10).

    The branch is the one that holds after the division, which can differ from the one before it.
    """
    return np.maximum(p / 2 + m, p + 8 * m / 9)
