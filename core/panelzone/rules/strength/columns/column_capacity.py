"""A column's design strength by superposition (SRC 7.3), applied to many rows of forces at once.

A row of forces is P, Mx, My: compression, and the moments that strain the section along its x and its y.
"""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Callable, NamedTuple

import numpy as np
from numpy.typing import NDArray

from panelzone.codes.rc_2023 import interaction
from panelzone.codes.rc_2023.section import RcSection
from panelzone.codes.src_2011 import axial, bending
from panelzone.codes.src_2011.stiffness import steel_moment_share
from panelzone.geometry.meshes import Floats
from panelzone.model.parts.materials import STEEL_MODULUS
from panelzone.model.parts.sections import DIRECTIONS
from panelzone.reuse import reused
from panelzone.rules.strength.columns.column_section import ColumnSection
from panelzone.rules.verdicts import RATIO_CAP, RELATIVE_TOLERANCE

Flags = NDArray[np.bool_]

_SLACK = 1 + RELATIVE_TOLERANCE
_PRECISION = 2e-4
_ROWS_AT_ONCE = 32  # about as many as cost no more than one
_SIGNS = np.array([[1.0, 1, 1], [1, -1, 1], [1, 1, -1], [1, -1, -1]])


class Buckling(NamedTuple):
    alpha: float
    r_eff: float
    lambda_c: float
    p_ns: float


class Outcome(NamedTuple):
    """The governing row."""

    ratio: float
    row: int
    shares: Floats  # the steel's shares of its P, Mx and My
    redistributed: bool
    steel_ratio: float
    rc_ratio: float


@dataclass(frozen=True, eq=False)
class Capacity:
    section: ColumnSection
    lengths: tuple[float, float]  # KL for sway along x and along y
    surface: interaction.Surface

    @property
    def rc(self) -> RcSection:
        assert self.section.rc
        return self.section.rc

    @cached_property
    def gross(self) -> tuple[float, tuple[float, float]]:
        """Ag and Ig, of the whole section."""
        steel, rc = self.section.steel, self.rc
        area, inertias = rc.outline.area, np.array([rc.outline.inertia(0), rc.outline.inertia(1)])
        if steel and (rc.void or self.section.kind == "filled-tube"):
            area, inertias = area + steel.section.area, inertias + steel.section.inertias
        if rc.void:
            area, inertias = area - rc.void.area, inertias - [rc.void.inertia(0), rc.void.inertia(1)]
        return area, (float(inertias[0]), float(inertias[1]))

    @cached_property
    def buckling(self) -> tuple[Buckling, ...]:
        steel, (a_g, i_g), found = self.section.steel, self.gross, []
        assert steel
        for along, direction in enumerate(DIRECTIONS):
            shape, a_s = steel.section, steel.section.area
            alpha = axial.radius_factor(
                encased=self.section.kind != "filled-tube",
                shape=shape.shape,
                strong_axis=bool(shape.walls_of("web", direction)),
            )
            r_eff = axial.effective_radius(i_s=shape.inertias[along], a_s=a_s, i_g=i_g[along], a_g=a_g, alpha=alpha)
            lambda_c = axial.slenderness(k_l=self.lengths[along], r_eff=r_eff, f_ys=steel.f_y, e_s=STEEL_MODULUS)
            p_ns = axial.steel_compression(lambda_c=lambda_c, f_ys=steel.f_y, a_s=a_s)
            found.append(Buckling(alpha, r_eff, lambda_c, p_ns))
        return tuple(found)

    @cached_property
    def steel_strengths(self) -> tuple[float, float, Floats]:
        """φPns in compression and in tension, and φMns each way."""
        steel = self.section.steel
        assert steel
        return (
            axial.PHI_STEEL_COMPRESSION * min(each.p_ns for each in self.buckling),
            axial.PHI_STEEL_TENSION * steel.section.area * steel.f_y,
            bending.PHI_STEEL_BENDING * np.array([steel.moment(0), steel.moment(1)]),
        )

    @cached_property
    def rc_cap(self) -> float:
        """φPnrc."""
        section, rc = self.section, self.rc
        if section.steel:
            nominal = min(
                axial.rc_compression(
                    f_c=rc.mean_f_c(section.a_c),
                    a_c=section.a_c,
                    bar_force=rc.bar_force,
                    e_c=section.e_c,
                    i_g=i_g,
                    k_l=k_l,
                    spiral=section.spiral,
                )
                for i_g, k_l in zip(self.gross[1], self.lengths)
            )
        else:
            nominal = interaction.greatest_compression(
                f_c=rc.f_c, a_c=section.a_c, a_r=rc.bar_area, f_y=rc.bar_force / rc.bar_area, spiral=section.spiral
            )
        return compression_phi(section) * nominal

    @cached_property
    def first_shares(self) -> Floats:
        """The steel's shares by stiffness: a row for compression and one for tension."""
        section = self.section
        if not section.steel:
            return np.zeros((2, 3))
        moments = [
            steel_moment_share(e_s=STEEL_MODULUS, i_s=i_s, e_c=section.e_c, i_g=i_g)
            for i_s, i_g in zip(section.steel.section.inertias, self.gross[1])
        ]
        return np.array([[section.steel_share(tension=tension), *moments] for tension in (False, True)])

    @cached_property
    def is_symmetric(self) -> bool:
        """Whether the sign of a moment makes no difference."""
        holes = [(*hole.centre, *hole.size) for hole in (self.rc.void, *self.rc.steel) if hole]
        groups = [np.array(group) for group in (self.rc.bars, holes) if group]
        return all(_alike(group, group * [*signs, 1, 1]) for group in groups for signs in _SIGNS[1:3, 1:])

    @cached_property
    def is_same_both_ways(self) -> bool:
        steel, bars = self.section.steel, np.array(self.rc.bars)
        pairs = [self.rc.outline.size, *((steel.section.inertias, steel.section.plastic_moduli) if steel else ())]
        alike = all(math.isclose(x, y, rel_tol=1e-3) for x, y in pairs)
        return alike and (not len(bars) or _alike(bars, bars[:, [1, 0, 2, 3]]))

    def steel_use(self, forces: Floats) -> tuple[Floats, Floats]:
        """p and m of the steel's interaction, under the steel's own forces."""
        if not self.section.steel:
            return np.zeros(len(forces)), np.zeros(len(forces))
        compression, tension, moments = self.steel_strengths
        return np.maximum(forces[:, 0] / compression, -forces[:, 0] / tension), abs(forces[:, 1:]) @ (1 / moments)

    def steel_ratios(self, forces: Floats) -> Floats:
        p, m = self.steel_use(forces)
        return bending.steel_interaction(p=p, m=m)

    def rc_holds(self, forces: Floats) -> Flags:
        """Under the RC part's own forces. An analysis program's signs are not trusted, so all must hold."""
        forces = forces / _SLACK
        if self.is_symmetric:
            inside = self.surface.holds(forces)
        else:
            each_sign = self.surface.holds((_SIGNS[:, None] * forces).reshape(-1, 3))
            inside = np.logical_and.reduce(each_sign.reshape(len(_SIGNS), -1))
        return inside & (forces[:, 0] <= self.rc_cap)

    def distribute(self, forces: Floats) -> tuple[Flags, Floats, Flags]:
        """For each row: whether it holds, the steel's shares, and whether they were redistributed."""
        shares = self.first_shares[(forces[:, 0] < 0).astype(int)]
        steel_holds = self.steel_ratios(forces * shares) <= _SLACK
        rc_holds = self.rc_holds(forces * (1 - shares))
        holds, again = steel_holds & rc_holds, (steel_holds != rc_holds) & bool(self.section.steel)
        if again.any():
            p, m = self.steel_use(forces[again] * shares[again])
            # The steel never takes more than the whole, which would load the RC part the other way.
            shares[again] = np.minimum(shares[again] / bending.redistribution_factor(p=p, m=m)[:, None], 1.0)
            holds[again] = self.rc_holds(forces[again] * (1 - shares[again]))
        return holds, shares, again

    def holds(self, forces: Floats) -> Flags:
        return self.distribute(forces)[0]

    @reused  # an RC column is the same in both editions
    def judge(self, forces: Floats) -> Outcome:
        """The ratio is the higher part's if all rows hold, else the factor by which the forces are too great."""
        holds, shares, again = self.distribute(forces)
        steel, rc_forces = self.steel_ratios(forces * shares), forces * (1 - shares)
        if not holds.all():
            failing = np.flatnonzero(~holds)
            worst, ratio = _governing(self.holds, forces[failing], 1.0, RATIO_CAP)
            row = int(failing[worst])
            rc_ratio = _governing(self.rc_holds, rc_forces[[row]], 0.0, RATIO_CAP)[1]
        else:
            row, ratio = int(steel.argmax()), min(float(steel.max()), 1.0)
            if ratio and self.rc_holds(rc_forces / ratio).all():
                rc_ratio = _governing(self.rc_holds, rc_forces[[row]], 0.0, ratio)[1]
            else:
                row, ratio = _governing(self.rc_holds, rc_forces, ratio, 1.0)
                rc_ratio = ratio
        return Outcome(ratio, row, shares[row], bool(again[row]), float(steel[row]), rc_ratio)


@reused
def capacity_of(section: ColumnSection, lengths: tuple[float, float]) -> Capacity:
    assert section.rc
    return Capacity(section, lengths, _surface(section.rc, compression_phi(section)))


def compression_phi(section: ColumnSection) -> float:
    if not section.steel:
        return interaction.PHI_SPIRAL if section.spiral else interaction.PHI_TIED
    return axial.rc_phi(encased=section.kind != "filled-tube", filled=section.kind != "src", spiral=section.spiral)


@reused
def _surface(section: RcSection, phi: float) -> interaction.Surface:
    return interaction.design_surface(section, phi_compression=phi)


def _alike(rows: Floats, others: Floats) -> bool:
    """The same bars or plates in any order, to a millimetre, a square millimetre and an MPa."""
    return bool((abs(rows[:, None] - others).max(axis=2).min(axis=1) <= 1).all())


def _governing(holds: Callable[[Floats], Flags], forces: Floats, low: float, high: float) -> tuple[int, float]:
    """The least divisor from `low` to `high` under which every row holds, and the row that needs it."""
    rows = np.arange(len(forces))
    while high - low > _PRECISION * max(high, 0.5):
        count = max(1, _ROWS_AT_ONCE // len(rows))
        # A wide range is first cut near its low end, where the answer nearly always is.
        top = min(high, 4 * max(low, 1.0))
        divisors = low + (top - low) / (count + 1) * np.arange(1, count + 1)
        held = holds((forces[rows] / divisors[:, None, None]).reshape(-1, 3)).reshape(count, -1)
        last = np.flatnonzero(~held.all(axis=1)).max(initial=-1)
        if last >= 0:
            low, rows = float(divisors[last]), rows[~held[last]]
        if last + 1 < count:
            high = float(divisors[last + 1])
    return int(rows[0]), high
