"""B1 and B2, for moments that lack the bowing of each column, or the storey's sway as well (SRC 7.4)."""

from __future__ import annotations

import numpy as np

from panelzone.codes.src_2011.amplification import (
    euler_load,
    member_amplification,
    moment_gradient_factor,
    sway_amplification,
)
from panelzone.geometry.meshes import Floats
from panelzone.model.given.forces import Demands
from panelzone.model.members import Segment
from panelzone.model.parts.materials import STEEL_MODULUS
from panelzone.rules.strength.columns.column_capacity import Capacity

_STRAIGHT = 0.05  # of the greatest moment: a diagram that strays further from its chord has load between its ends


def needs_b1(segment: Segment) -> bool:
    options = segment.options
    has_sway = options.p_delta or options.stability_index is not None
    return has_sway and not options.second_order and segment.kind != "rc"


def b2_factor(segment: Segment) -> float:
    """1 where the moments hold the storey's sway already."""
    options = segment.options
    return 1.0 if options.p_delta else sway_amplification(stability_index=options.stability_index or 0.0)


def gradient_factors(segment: Segment, demands: Demands) -> Floats:
    """Cm of each row, for M2 and M3. It is NaN where the rows do not show the two end moments of one combination."""
    found, stations = np.full((len(demands.p), 2), np.nan), demands.stations
    if stations is None or stations.line.min() != stations.line.max() or not np.isfinite(stations.station).all():
        return found
    places, place = np.unique(stations.station, return_inverse=True)
    names, name = np.unique(demands.combinations, return_inverse=True)
    if places[-1] - places[0] < 0.8 * segment.clear:
        return found
    counts = np.zeros((len(names), len(places)))
    np.add.at(counts, (name, place), 1)
    along = (places - places[0]) / (places[-1] - places[0])
    for column, moments in enumerate((demands.m2, demands.m3)):
        diagram = np.zeros_like(counts)
        diagram[name, place] = moments
        foot, head = diagram[:, 0], diagram[:, -1]
        chord = foot[:, None] + (head - foot)[:, None] * along
        is_loaded = abs(diagram - chord).max(axis=1) > _STRAIGHT * abs(diagram).max(axis=1)
        c_m = np.where(is_loaded, 1.0, moment_gradient_factor(m_foot=foot, m_head=head))
        found[:, column] = np.where((counts == 1).all(axis=1), c_m, np.nan)[name]
    return found


def euler_loads(segment: Segment, capacity: Capacity) -> list[float]:
    """Pe1 for sway along x and y, with K at most 1."""
    steel = capacity.section.steel
    assert steel
    return [
        euler_load(
            e_s=STEEL_MODULUS,
            i_s=steel.section.inertias[along],
            e_c=capacity.section.e_c,
            i_g=capacity.gross[1][along],
            k_l=min(capacity.lengths[along], segment.unbraced_along(along).height),
        )
        for along in (0, 1)
    ]


def b1_factors(segment: Segment, capacity: Capacity, p: Floats, c_m: Floats) -> Floats:
    """A row for each force and a column for each direction of sway, as `c_m` has."""
    loads = euler_loads(segment, capacity)
    return np.column_stack([member_amplification(c_m=c_m[:, n], p_u=p, p_e1=loads[n]) for n in (0, 1)])
