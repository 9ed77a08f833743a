"""Limits on the slenderness of steel plates in composite members (SRC tables 3.4-1 to 3.4-3). Stresses are in MPa."""

from __future__ import annotations

import math
from typing import Literal

from panelzone.model.parts.materials import KGF_PER_CM2

Plate = Literal["beam flange", "beam web", "column flange", "column web", "box wall", "tube wall"]

TF_PER_CM2 = 1000 * KGF_PER_CM2

# λpd is the first over √Fys for encased plates, and the root of the second times Es/Fys for filled tubes.
OVER_ROOT_FYS = {"beam flange": 21, "beam web": 138, "column flange": 21, "column web": 123}
TIMES_ES_OVER_FYS = {"box wall": 3, "tube wall": 8}

_COMPACT = {
    "beam flange": {490: 20, 400: 23},
    "beam web": {490: 91, 400: 107},
    "column flange": {490: 20, 400: 23},
    "column web": {490: 81, 400: 96},
    "box wall": {490: 61, 400: 72},
    "tube wall": {490: 109, 400: 150},
}


def seismic_limit(plate: Plate, *, f_ys: float, e_s: float) -> float:
    """λpd."""
    if plate in TIMES_ES_OVER_FYS:
        return math.sqrt(TIMES_ES_OVER_FYS[plate] * e_s / f_ys)
    return OVER_ROOT_FYS[plate] / math.sqrt(f_ys / TF_PER_CM2)


def compact_limit(plate: Plate, *, strength_class: int) -> float | None:
    """λp, or None where the table has no row for the class."""
    return _COMPACT[plate].get(strength_class)
