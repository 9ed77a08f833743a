"""What a cage consists of, in mm. Parameters and schedule rows both become these, and `builder.py` lays them out.

They are plain values: vary one with `dataclasses.replace`. Pairs are (x, y), or a member's start and its end.
"""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import Literal, NamedTuple

from panelzone.codes.rc_2023.serviceability import SKIN_DEPTH, crack_spacing
from panelzone.model.given.schedule import BarGroup, BeamZone, Hoops
from panelzone.model.parts.materials import BAR_DIAMETERS, KGF_PER_CM2
from panelzone.reuse import hashed_once, plain

CORNERS = ("+x+y", "-x+y", "-x-y", "+x-y")
USUAL_FY = 4200 * KGF_PER_CM2  # for spacing bars to control cracks
SHORT_OF_FACE = 150.0  # bars that stop in the span keep this far off, so as not to pass for bars of the joint


@plain
class Hooks(NamedTuple):
    """Of hoops, stirrups and crossties. The default is the seismic hook."""

    angle: float = 135.0
    least_tail: float = 75.0
    tail_diameters: float = 6.0

    def tail(self, diameter: float) -> float:
        return max(self.least_tail, self.tail_diameters * diameter)


class Splices(NamedTuple):
    """Of the main bars in one clear length, where alternate bars take turns."""

    lap: float  # 0 for couplers
    middles: tuple[float, float]  # from the start of the clear length


@plain
class PlanBar(NamedTuple):
    """A longitudinal bar, from the column's centre. One that is not `main` stops short of the joints."""

    x: float
    y: float
    diameter: float
    main: bool = True


@plain
class Grouping(NamedTuple):
    """How a column's main bars stand along a face. The default is evenly."""

    corner_bars: int = 1
    spacing: float = math.inf  # within a corner's group
    grouped: bool = False  # the rest carry on from the groups
    clearance: float = 0.0  # to a beam's flange
    bundled: bool = False  # bars that the faces do not hold; else they make a second layer
    auxiliary: tuple[float, float] | None = None  # a diameter, and the widest gap left without one


@plain
class Tying(NamedTuple):
    """The ties in each of a column's hoop layers."""

    crossties: tuple[int | None, int | None] = (0, 0)  # running along x and y; None is all that clear the steel
    short_ties: tuple[int, int] = (0, 0)  # that stop at the steel, on each face that runs along x and y
    far_angle: float | None = None  # of a crosstie's second hook, if it differs
    alternate: bool = True  # such ties are turned end for end at each layer
    in_joint: bool = True  # crossties go on through the joint
    corners: tuple[str, ...] = ()  # those with a corner crosstie, as "+x-y"
    corner_angle: float = 90.0
    corner_interval: int = 1  # at every nth layer


@hashed_once
@dataclass(frozen=True)
class ColumnDesign:
    """One storey of a column, with the joint on top."""

    bars: tuple[BarGroup, ...]  # the main bars, largest first
    cover: float
    end_hoops: Hoops
    middle_hoops: Hoops
    joint_hoops: Hoops | None
    faces: tuple[int, int] | None = None  # bars on a face along x and y, corners included; by default the most even
    grouping: Grouping = Grouping()
    # Every bar, in place of `bars`, `faces` and `grouping`. Nothing in such a cage is then moved to suit the rules.
    positions: tuple[PlanBar, ...] | None = None
    fitted: bool = False  # but for its hoops and ties, if this is set
    hooks: Hooks = Hooks()
    tying: Tying = Tying()
    first_hoop: float = 50.0  # from the joint's face
    end_zone: float | None = None  # by default the code's confined length
    closer: tuple[tuple[int, float], tuple[int, float]] = ((0, 0.0), (0, 0.0))  # see `EndZone`
    spiral_turns: float | None = None  # spare at each end, if a spiral takes the place of the hoops
    splices: Splices | None = None
    roof_hooks: bool = True
    bar_grade: str = ""
    hoop_grade: str = ""

    @property
    def is_free(self) -> bool:
        """Whether the builder chooses where bars and ties go."""
        return self.positions is None or self.fitted

    @property
    def hoop(self) -> float:
        """The largest diameter, which sets the bars' places."""
        return max(hoops.diameter for hoops in (self.end_hoops, self.middle_hoops, self.joint_hoops) if hoops)


@hashed_once
@dataclass(frozen=True)
class BeamDesign:
    """One span of a beam."""

    zones: tuple[BeamZone, BeamZone, BeamZone]  # its start, middle and end, each with stirrups
    cover: float
    side_bars: BarGroup | None = None  # on each face
    is_free: bool = True  # the builder chooses where the bars of a layer sit
    bar_spacing: float | None = None  # from the corners inwards, where steel is in the way; by default even
    layer_gap: float = 25.0
    drops: tuple[float, float] = (0.0, 0.0)  # of the top and bottom bars, to pass inside those of crossing beams
    hooks: Hooks = Hooks()
    crossties: Literal["none", "alternate", "all"] = "none"
    first_stirrups: tuple[float, float] = (50.0, 50.0)
    end_zones: tuple[float, float] = (0.0, 0.0)  # the lengths that have the end zones' stirrups
    end_bars_reach: float = 0.0  # from the face, for bars that only an end has
    middle_bars_stop: float = 0.0  # and for those that only the middle has
    anchorage: Literal["through", "hooked", "coupler", "straight"] = "through"
    tip_hooks: bool = True  # at an end with no support
    top_splices: Splices | None = None
    bottom_splices: Splices | None = None
    bar_grade: str = ""
    hoop_grade: str = ""
    side_inset: float = 0.0  # the cage is narrower by this at each side, to pass a column's bars
    side_ties: bool = False  # a level crosstie joins each pair of side bars

    def cut_offs(self, clear: float) -> tuple[float, float]:
        """`end_bars_reach` and `middle_bars_stop`, kept within this span."""
        reach, stop = (
            min(max(one, SHORT_OF_FACE), 0.45 * clear) for one in (self.end_bars_reach, self.middle_bars_stop)
        )
        return reach, stop

    @property
    def stirrups(self) -> list[Hoops]:
        return [zone.stirrups for zone in self.zones if zone.stirrups]

    @property
    def stirrup(self) -> float:
        """The largest diameter, which sets the bars' places."""
        return max(hoops.diameter for hoops in self.stirrups)


def skin_bars(depth: float, to_bars: float) -> BarGroup | None:
    """The D13 side bars that an RC beam needs (RC 9.7.2.3). `to_bars` is its cover and its stirrup."""
    widest = max(crack_spacing(f_y=USUAL_FY, c_c=to_bars), 100.0)
    return BarGroup(math.ceil((depth - 2 * to_bars) / widest) - 1, BAR_DIAMETERS["D13"]) if depth > SKIN_DEPTH else None
