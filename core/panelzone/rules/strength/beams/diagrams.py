"""Laying a table's rows of forces along a bay of a beam."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from panelzone.geometry.boxes import overlap
from panelzone.geometry.meshes import Floats, Ints
from panelzone.model.given.forces import Stations
from panelzone.model.members import Segment
from panelzone.model.parts.stretches import Bay, Span
from panelzone.model.text import text
from panelzone.model.unknown import Unknown

NO_STATIONS = Unknown(
    text("The beam holds these forces in some places and not in others, and the table does not say where they act."),
    text("Give the forces at stations along the beam, and supply the analysis model with --analysis.").asks("forces"),
)
_COVERED = 0.85  # of the span, for stations to be a diagram of it
_CLOSE = 1 / 6  # of the span: between stations this close, a straight line is the diagram
_WIDEST_SUPPORT = 1000.0


class Diagram(NamedTuple):
    """One way that the rows may lie."""

    rows: Ints  # in order along the beam
    firsts: Ints  # where each station's start among those
    z: Floats  # of each station
    span: float

    def greatest(self, values: Floats) -> Floats:
        """At each station."""
        return np.maximum.reduceat(values[self.rows], self.firsts)

    def over(self, values: Floats, lengths: Floats) -> tuple[Floats, Floats]:
        """For each row of start and end: the greatest value that surely acts there, and that may."""
        at_stations, z = self.greatest(values), self.z
        inside = (z >= lengths[:, :1] - 1) & (z <= lengths[:, 1:] + 1)
        given = np.where(inside, at_stations, 0.0).max(axis=1)
        between = np.interp(lengths, z, at_stations)
        gaps = np.diff(z, prepend=z[0], append=z[-1])[z.searchsorted(lengths)]
        sure = np.where(gaps <= _CLOSE * self.span, between, 0.0).max(axis=1)
        # Forces go on rising from the last station to the support.
        for last, inner in ((0, 1), (-1, -2)) if len(z) > 1 else ():
            past = (lengths - z[last]) / (z[last] - z[inner])
            between = between + np.maximum(past, 0.0) * max(at_stations[last] - at_stations[inner], 0.0)
        return np.maximum(given, sure), np.maximum(given, between.max(axis=1))

    def each_at(self, z: float, names: Sequence[str], values: Sequence[Floats]) -> tuple[Ints, list[Floats]]:
        """Rows, and each of the values that they give at one place: between stations if those have like rows."""
        after = min(max(int(self.z.searchsorted(z)), 1), len(self.z) - 1)
        stations = np.split(self.rows, self.firsts[1:])
        low, high = stations[after - 1], stations[after]
        if not after or [names[row] for row in low.tolist()] != [names[row] for row in high.tolist()]:
            rows = np.concatenate([low, high])
            return rows, [each[rows] for each in values]
        share = min(max((z - self.z[after - 1]) / (self.z[after] - self.z[after - 1]), 0.0), 1.0)
        return low, [(1 - share) * each[low] + share * each[high] for each in values]

    def end_moments_shear(self, shears: Floats, moments: Floats) -> float:
        """The part of one load's shears that its end moments cause. Zero unless they are the slope of its moments."""
        if len(self.z) < 2 or not np.isfinite(moments[self.rows]).all():
            return 0.0
        high, low, m = self.greatest(shears), -self.greatest(-shears), self.greatest(moments)
        slack, slopes = 0.05 * abs(shears[self.rows]).max(), np.diff(m) / np.diff(self.z)
        bounds = np.minimum(low[:-1], low[1:]) - slack, np.maximum(high[:-1], high[1:]) + slack
        signs = [sign for sign in (1, -1) if (np.clip(sign * slopes, *bounds) == sign * slopes).all()]
        return float(signs[0] * (m[-1] - m[0]) / (self.z[-1] - self.z[0])) if len(signs) == 1 else 0.0

    def row_at(self, values: Floats, length: Span) -> int:
        """The row with the greatest value in this length, or at the station that raises its end above that."""
        away = np.maximum(np.maximum(length[0] - self.z, self.z - length[1]), 0.0)
        chosen, at_stations = away <= away.min() + 1, self.greatest(values)
        own = at_stations[chosen].max()
        for end in length:
            if np.interp(end, self.z, at_stations) > own:
                after = int(self.z.searchsorted(end))
                chosen[max(after - 1, 0) : after + 1] = True
        rows = self.rows[np.repeat(chosen, np.diff(self.firsts, append=len(self.rows)))]
        return int(rows[values[rows].argmax()])

    def reaches_middle(self, bay: Bay) -> bool:
        """Nearly enough to miss no more than 3 % of a uniform load's moment, or as half-metre stations do."""
        return bool((abs(self.z - (bay.start + bay.end) / 2) <= max(self.span / 12, 250.0)).any())

    def sags_positive(self, moments: Floats) -> bool:
        """Whether the mean moment bows towards the positive, as under gravity it does if positive is sagging."""
        mean = np.add.reduceat(moments[self.rows], self.firsts) / np.diff(self.firsts, append=len(self.rows))
        chord = np.interp(self.z, self.z[[0, -1]], mean[[0, -1]])
        # Sizes without signs bow the same way if the ends carry little, and are then right too.
        has_signs = (moments[self.rows] < 0).any() or abs(mean[[0, -1]]).max() <= 0.05 * mean.max()
        return bool(has_signs and (mean - chord).sum() > 1e-3 * abs(mean).max())


def diagrams(stations: Stations | None, beam: Segment, bay: Bay) -> list[Diagram]:
    """One if an analysis model placed the rows, two if they may lie either way round, and otherwise none."""
    if stations is None or not len(stations.z):
        return []
    span = bay.end - bay.start
    if np.isfinite(stations.z).all():
        ways = [stations.z]
    elif np.isfinite(stations.station).all() and stations.line.min() == stations.line.max():
        first, last, low, high = beam.bays[0], beam.bays[-1], stations.station.min(), stations.station.max()
        depths = sum(
            min(one.end - one.start, 2 * _WIDEST_SUPPORT) if one else 0.0
            for one in (first.supports[0], last.supports[1])
        )
        if (
            not _COVERED * (last.end - first.start)
            <= high - low
            <= last.end - first.start + max(depths, _WIDEST_SUPPORT)
        ):
            return []
        ways = [(first.start + last.end) / 2 + sign * (stations.station - (low + high) / 2) for sign in (1, -1)]
    else:
        return []
    found = [_diagram(z, stations.line, bay) for z in ways]
    own = (max(bay.start, 0.0), min(bay.end, beam.clear))
    covered = all(
        one and overlap((one.z[0], one.z[-1]), own) >= own[1] - own[0] - (1 - _COVERED) * span for one in found
    )
    return [one for one in found if one] if covered else []


def _diagram(z: Floats, lines: Ints, bay: Bay) -> Diagram | None:
    rows = np.arange(len(z))
    if lines.min() != lines.max():
        reaches = {line: (z[lines == line].min(), z[lines == line].max()) for line in set(lines.tolist())}
        rows = rows[np.isin(lines, [line for line, reach in reaches.items() if overlap(reach, bay[:2]) > 1])]
    if not len(rows):
        return None
    rows = rows[np.argsort(z[rows], kind="stable")]
    firsts = np.flatnonzero(np.diff(z[rows], prepend=-np.inf) > 1)
    return Diagram(rows, firsts, z[rows[firsts]], bay.end - bay.start)


def are_its_own(beam: Segment, bays: Sequence[Bay]) -> bool:
    """Whether forces without a place must act somewhere on this member, and not on one that it is spliced to."""
    return all(bay.start > -_WIDEST_SUPPORT / 3 and bay.end < beam.clear + _WIDEST_SUPPORT / 3 for bay in bays)
