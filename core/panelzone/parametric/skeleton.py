"""A frame's members and how they meet, before any has a body."""

from __future__ import annotations

from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

import numpy as np

from panelzone.detailing.placing import UP
from panelzone.geometry.coordinates import CoordinateSystem
from panelzone.geometry.meshes import Floats
from panelzone.model.scene import Storey
from panelzone.parametric.specs.beams import Beam
from panelzone.parametric.specs.columns import Column
from panelzone.parametric.specs.joints import JointDetails


@dataclass(eq=False)
class Lift:
    """One storey of a column, and the joint on top of it."""

    name: str
    spec: Column
    details: JointDetails
    centre: Floats  # (3,), at z = 0
    axes: Floats
    bottom: float
    top: float
    storey: str
    level: str  # the storey at its top
    below: Lift | None = None
    above: Lift | None = None
    crossings: list[Crossing] = field(default_factory=list)

    @property
    def joint_bottom(self) -> float:
        return min((crossing.run.bottom for crossing in self.crossings), default=self.top)

    @property
    def joint_top(self) -> float:
        return max((crossing.run.top for crossing in self.crossings), default=self.top)

    @property
    def clear_bottom(self) -> float:
        return self.below.joint_top if self.below else self.bottom

    @property
    def concrete_top(self) -> float:
        capped = self.crossings and not self.above and self.spec.encased
        return max(self.top, self.joint_top + self.spec.roof_cap) if capped else self.top

    @property
    def steel_top(self) -> float:
        """At a roof it goes up to the top of any cover plates."""
        flanges = (high for crossing in self.crossings for _, high in crossing.run.flanges)
        return self.top if self.above else max([self.top, *(high for high in flanges if high > self.top + 1e-6)])

    @property
    def frame(self) -> CoordinateSystem:
        return CoordinateSystem(self.centre, self.axes)

    def at(self, z: float) -> Floats:
        return self.centre + z * UP

    def steel_at(self, z: float) -> Floats:
        return self.at(z) + np.array(self.spec.steel_offset) @ self.axes[:2]


class Bay(NamedTuple):
    """A beam between two columns or free ends, by distance along its run."""

    name: str
    start: float
    end: float
    first: Crossing | None
    last: Crossing | None


@dataclass(eq=False)
class Run:
    """Like beams end to end on one straight line."""

    spec: Beam
    origin: Floats  # (3,), at z = 0
    along: Floats
    top: float
    level: str
    bays: list[Bay] = field(default_factory=list)

    @cached_property
    def axes(self) -> Floats:
        """Of its profile: to the left, up, and along."""
        return np.array([[-self.along[1], self.along[0], 0.0], UP, self.along])

    @property
    def bottom(self) -> float:
        """At a column."""
        soffit = self.top - self.spec.outer_size[1]
        return min(soffit, self.flanges[0][0]) if self.spec.haunch else soffit

    @property
    def middle(self) -> float:
        return self.top - self.spec.outer_size[1] / 2

    @property
    def flanges(self) -> tuple[tuple[float, float], ...]:
        """The underside and top of each at a column, with its cover plate, from the bottom up."""
        steel, cover, haunch = self.spec.end_steel, self.spec.cover_plates, self.spec.haunch
        if steel is None:
            return ()
        low, high = self.middle - steel.depth / 2, self.middle + steel.depth / 2
        plate = cover.thickness if cover else 0.0
        under = [(low - haunch.depth, low - haunch.depth + haunch.flange_height(steel.flange))] if haunch else []
        return *under, (low - plate, low + steel.flange), (high - steel.flange, high + plate)

    def at(self, distance: float, left: float = 0.0, up: float = 0.0) -> Floats:
        """A point, from the middle of the section."""
        return self.origin + np.array([left, self.middle + up, distance]) @ self.axes


@dataclass(eq=False)
class Crossing:
    """Where a run's axis passes through a column, by distance along the run."""

    run: Run
    lift: Lift
    enters: float
    leaves: float
    senses: list[int] = field(default_factory=list)  # +1 with a beam beyond `leaves`, -1 with one before `enters`

    @property
    def middle(self) -> float:
        return (self.enters + self.leaves) / 2

    def face(self, sense: int) -> float:
        return self.leaves if sense > 0 else self.enters

    def face_name(self, direction: Floats) -> str:
        """The column's face that lies this way, as +x."""
        x, y, _ = (self.lift.axes @ direction).tolist()
        return ("+x" if x > 0 else "-x") if abs(x) >= abs(y) else ("+y" if y > 0 else "-y")

    @property
    def is_opposed(self) -> bool:
        """Another run's steel comes in by the far face."""
        far = self.face_name(-self.senses[0] * self.run.along)
        others = (other for other in self.lift.crossings if other is not self and other.run.spec.steel)
        return any(other.face_name(sense * other.run.along) == far for other in others for sense in other.senses)

    @property
    def passes_through(self) -> bool:
        spec = self.run.spec
        return spec.embedment is None and (self.lift.spec.steel is None if spec.through is None else spec.through)


class Skeleton(NamedTuple):
    stacks: list[list[Lift]]  # each unbroken column, from the bottom up
    runs: list[Run]
    storeys: list[Storey]
