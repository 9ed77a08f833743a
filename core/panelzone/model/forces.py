"""Factored forces on members, in N and N·mm, compression positive."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from panelzone.geometry.meshes import Floats
from panelzone.model.members import Segment
from panelzone.model.scene import Notice
from panelzone.model.text import text
from panelzone.model.unknown import Unknown


@dataclass(frozen=True, eq=False)
class Demands:
    """One segment's forces, a row for each combination and station. A force that was not given is NaN, never zero."""

    combinations: tuple[str, ...]  # the name of each row's combination
    seismic: NDArray[np.bool_]  # the row's combination holds E, or may: it came already factored
    p: Floats
    v2: Floats
    v3: Floats
    m2: Floats
    m3: Floats


@dataclass(frozen=True)
class Estimate:
    """A column's factored gravity load as estimated from the model. It can raise a warning, never give a pass."""

    pu: float
    combination: str
    dead: float
    live: float


@dataclass(frozen=True, eq=False)
class Loading:
    demands: Mapping[Segment, Demands | Unknown] = field(default_factory=dict)
    estimates: Mapping[Segment, Estimate] = field(default_factory=dict)
    notices: tuple[Notice, ...] = ()

    def of(self, segment: Segment) -> Demands | Unknown:
        return self.demands.get(segment.whole or segment, NO_FORCES)

    def estimate(self, segment: Segment) -> Estimate | None:
        return self.estimates.get(segment.whole or segment)


NO_FORCES = Unknown(text("No forces were given for this member."), text("Supply the forces with --forces."))
