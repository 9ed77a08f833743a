"""Forces that must act somewhere on a member, though its table gives them at one place or at none."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from panelzone.geometry.meshes import Floats
from panelzone.model.given.forces import Demands, Stations
from panelzone.model.members import Segment
from panelzone.model.parts.stretches import Bay

_NOTABLE = 1.05
_NO_SHEAR = 0.25  # V L over M, below which a row is that of a place where the moment peaks


def implied_forces(forces: Demands, segment: Segment) -> Demands | None:
    """Greater ones, if the shears and the moments given cannot both be the member's greatest."""
    stations = forces.stations
    if not len(forces.p) or (stations is not None and _length_covered(stations) >= segment.clear / 2):
        return None
    if stations is not None and stations.line.min() != stations.line.max() and np.isfinite(stations.z).all():
        return None
    is_mid_span = False
    if segment.role == "column":
        # At its other end.
        pairs = {"m3": (forces.v2, forces.m3), "m2": (forces.v3, forces.m2)}
        least = {name: abs(shear) * segment.clear - abs(moment) for name, (shear, moment) in pairs.items()}
    elif segment.bays:
        bay = max(segment.bays, key=lambda one: one.end - one.start)  # the rows do not say which bay is theirs
        if bay.is_cut_off and len(segment.bays) > 1:  # as through a joint that is modelled alone
            bay = bay._replace(kind="frame")
        is_mid_span = _is_mid_span(forces, bay)
        least = _along_a_beam(abs(forces.v2), abs(forces.m3), bay, is_mid_span)
    else:
        return None
    raised = {}
    for name, values in least.items():
        given = getattr(forces, name)
        if values.max() > _NOTABLE * abs(given).max():  # never where either is missing
            raised[name] = np.copysign(np.maximum(values, abs(given)), given)
    # The load cases at mid-span hold none of the gravity shear that adds to the hinges'.
    cases = None if is_mid_span else forces.unfactored
    return replace(forces, unfactored=cases, **raised) if raised else None


def _length_covered(stations: Stations) -> float:
    """Each line of the analysis counts its stations from its own start."""
    if stations.line.min() == stations.line.max():
        return float(np.ptp(stations.station))
    return float(sum(np.ptp(stations.station[stations.line == line]) for line in np.unique(stations.line)))


def _is_mid_span(forces: Demands, bay: Bay) -> bool:
    """By the rows of gravity alone, since an earthquake's shear is the same all along."""
    rows = forces.seismic if forces.seismic.all() else ~forces.seismic
    shear, moment = abs(forces.v2[rows]).max(), abs(forces.m3[rows]).max()
    return bay.kind != "cantilever" and bool(shear * (bay.end - bay.start) < _NO_SHEAR * moment)


def _along_a_beam(shear: Floats, moment: Floats, bay: Bay, is_mid_span: bool) -> dict[str, Floats]:
    span = bay.end - bay.start
    if bay.kind == "cantilever":
        return {"m3": shear * span / 2, "v2": moment / span}
    if not is_mid_span:
        # From an end's row: the moment at mid-span under an even load, and the shear of equal end moments.
        return {"m3": shear * span / 4 - moment, "v2": 2 * moment / span}
    # An even load gives w L²/24 at mid-span between fixed ends, and w L²/8 between pinned ones.
    if bay.kind == "frame":
        return {"m3": 2 * moment + shear * span / 2, "v2": shear + 12 * moment / span}
    return {"v2": shear + 4 * moment / span}
