"""Factored forces on members, in N and N·mm, compression positive."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from panelzone.geometry.meshes import Floats, Ints
from panelzone.model.members import Segment
from panelzone.model.scene import Notice
from panelzone.model.text import text
from panelzone.model.unknown import Unknown


class Stations(NamedTuple):
    """Where each row of forces acts. What is not known is NaN."""

    line: Ints  # tells apart the members of the analysis that make up one segment
    station: Floats  # as the table gives it, from the start of that line
    z: Floats  # in the segment's frame, so outside 0 to `clear` beyond its ends. Known only from an analysis model

    def at(self, rows: Ints | slice) -> Stations:
        return Stations(self.line[rows], self.station[rows], self.z[rows])


class Unfactored(NamedTuple):
    """A segment's load cases before they were combined. Each force lies within `reach` of `middle`."""

    names: tuple[str, ...]
    types: tuple[str, ...]  # D, L, E and so on. A spectrum is an E whose middle is zero
    stations: Stations
    middle: Floats  # (station, case, force), the forces being P, V2, V3, M2, M3 and any T
    reach: Floats


class LeftOut(NamedTuple):
    """The cases that the analysis model defines and the table lacks."""

    others: Unknown | None = None
    earthquakes: Unknown | None = None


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
    stations: Stations | None = None
    unfactored: Unfactored | None = None  # None where any part of the segment has only factored forces
    earthquake_stated: bool = True  # False if its `seismic` rows only may hold E
    t: Floats | None = None  # the size of the torque, if the table gives it
    left_out: LeftOut = LeftOut()

    def why_no_pass(self, seismic: bool) -> Unknown | None:
        """Why these forces can fail a member but not pass it, if that is so."""
        if not seismic:
            return self.left_out.others
        return self.lacks_earthquake or self.left_out.others or self.left_out.earthquakes

    @property
    def lacks_earthquake(self) -> Unknown | None:
        """Why these forces cannot pass a seismic check, if they cannot."""
        if not self.seismic.any():
            return _NO_EARTHQUAKE
        if self.earthquake_stated:
            return None
        return Unknown(
            text("Nothing says whether the factored combinations hold earthquake load."),
            text(
                'Under [forces.cases] in the settings, give the type "factored with earthquake" to a combination that '
                "does, or supply the analysis model with --analysis."
            ).asks("cases"),
        )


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


_NO_EARTHQUAKE = Unknown(
    text("The forces hold no earthquake load, without which a seismic member cannot pass."),
    text("Add the earthquake cases to the forces, or set `seismic = false` if the member resists none.").asks("forces"),
)
NO_FORCES = Unknown(
    text("No forces were given for this member."), text("Supply the forces with --forces.").asks("forces")
)


def forces_lack(absent: str) -> Unknown:
    return Unknown(
        text("The forces lack {absent}.", absent=absent), text("Give {absent} in every load case.", absent=absent)
    )
