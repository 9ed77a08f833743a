"""Triangulated surfaces, and the arrays that geometry is held in."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Ints = NDArray[Any]


@dataclass(frozen=True, eq=False)
class Mesh:
    """A triangulated surface. It may be open, unwelded or inconsistently wound."""

    vertices: Floats  # (n, 3)
    faces: Ints  # (m, 3)
