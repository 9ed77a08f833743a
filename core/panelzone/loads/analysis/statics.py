"""Forces that must act somewhere on a member, though its table gives them at one place or at none."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from panelzone.geometry.meshes import Floats
from panelzone.model.given.forces import Demands
from panelzone.model.members import Segment

_NOTABLE = 1.05
_NO_SHEAR = 0.25  # V L over M, below which a row is that of a place where the moment peaks


def with_implied(forces: Demands, segment: Segment) -> Demands:
    """With `implied` set if the shears and the moments given cannot both be the member's greatest."""
    stations = forces.stations
    if not len(forces.p) or (stations is not None and np.ptp(stations.station) >= segment.clear / 2):
        return forces
    if stations is not None and stations.line.min() != stations.line.max() and np.isfinite(stations.z).all():
        return forces
    if segment.role == "column":
        # At its other end.
        pairs = {"m3": (forces.v2, forces.m3), "m2": (forces.v3, forces.m2)}
        least = {name: abs(shear) * segment.clear - abs(moment) for name, (shear, moment) in pairs.items()}
    else:
        least = _along_a_beam(abs(forces.v2), abs(forces.m3), segment)
    raised = {}
    for name, values in least.items():
        given = getattr(forces, name)
        if values.max() > _NOTABLE * abs(given).max():  # never where either is missing
            raised[name] = np.copysign(np.maximum(values, abs(given)), given)
    return replace(forces, implied=replace(forces, **raised)) if raised else forces


def _along_a_beam(shear: Floats, moment: Floats, beam: Segment) -> dict[str, Floats]:
    """Under an even load."""
    if len(beam.bays) != 1:
        return {}
    (bay,) = beam.bays
    span = bay.end - bay.start
    if bay.kind == "cantilever":
        return {"m3": shear * span / 2, "v2": moment / span}
    # From an end's row, the moment at mid-span. From mid-span's, that of a fixed end.
    is_mid_span = bay.kind == "frame" and shear.max() * span < _NO_SHEAR * moment.max()
    return {"m3": 2 * moment if is_mid_span else shear * span / 4 - moment, "v2": 2 * moment / span}
