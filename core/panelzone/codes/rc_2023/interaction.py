"""Axial force with bending in an RC section (RC 21.2.2, 22.4). N, mm and MPa; compression positive."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike, NDArray

from panelzone.codes.rc_2023.section import GREATEST_BAR_STRESS, RcSection, section_forces
from panelzone.geometry.meshes import Floats

PHI_TIED, PHI_SPIRAL, PHI_TENSION = 0.65, 0.75, 0.9
_DIRECTIONS, _LEVELS = 96, 128


@dataclass(frozen=True, eq=False)
class Curve:
    """Nominal moment against axial force, which rises from pure tension to pure compression."""

    p: Floats
    m: Floats

    def moment_at(self, p: ArrayLike) -> Floats:
        return np.maximum(np.interp(np.asarray(p), self.p, self.m, left=0.0, right=0.0), 0.0)

    @cached_property
    def peak(self) -> float:
        return float(self.m.max())


@dataclass(frozen=True, eq=False)
class Surface:
    """Design strength in biaxial bending, as a closed contour of moments at each level of axial force."""

    levels: Floats
    contours: NDArray[np.complex128]  # (level, direction): φMx + i φMy, the first point repeated at the end

    def holds(self, forces: Floats) -> NDArray[np.bool_]:
        """Whether each row of P, Mx, My lies inside. A NaN never does."""
        p = forces[:, 0]
        lower = self.levels[1:-1].searchsorted(p)
        share = (p - self.levels[lower]) / (self.levels[lower + 1] - self.levels[lower])
        below = self.contours[lower]
        moment = forces[:, 1] + 1j * forces[:, 2]
        around = below + share[:, None] * (self.contours[lower + 1] - below) - moment[:, None]
        # The contour need not be convex nor surround the origin, so count its crossings of a ray from the point.
        above = around.imag > 0
        leftwards = (around[:, :-1].conj() * around[:, 1:]).imag > 0
        crossings = ((above[:, :-1] != above[:, 1:]) & (leftwards == above[:, 1:])).sum(axis=1)
        inside = (crossings % 2 == 1) & (share >= 0) & (share <= 1) & np.isfinite(moment)
        return inside | ((p == 0) & (moment == 0))

    def section(self, angle: float) -> Floats:
        """The design moment at each level, in the plane at `angle` radians from Mx towards My."""
        turned = self.contours * complex(np.cos(angle), -np.sin(angle))  # Wine has no complex exp
        above, moments = turned.imag > 0, np.zeros(len(turned))
        level, edge = (above[:, :-1] != above[:, 1:]).nonzero()
        start, end = turned[level, edge], turned[level, edge + 1]
        np.maximum.at(moments, level, start.real + start.imag / (start.imag - end.imag) * (end.real - start.real))
        return moments


def nominal_curves(section: RcSection, *, axis: int) -> tuple[Curve, Curve]:
    """Uniaxial Mn with the positive side of `axis` in compression, then with the negative side."""
    towards = np.zeros((2, 2))
    towards[:, axis] = 1.0, -1.0
    forces = section_forces(section, towards=towards, steps=128)
    p, m = np.maximum.accumulate(forces.p, axis=1), forces.m_y if axis else forces.m_x
    return Curve(p[0], m[0]), Curve(p[1], -m[1])


def design_surface(section: RcSection, *, phi_compression: float) -> Surface:
    """φPn, φMx, φMy, without the cap on compression. A section without bars keeps `phi_compression` throughout."""
    is_symmetric = section.is_symmetric  # one quarter then gives the others
    turn = np.arange(_DIRECTIONS // 4 + 1 if is_symmetric else _DIRECTIONS) * (2 * np.pi / _DIRECTIONS)
    # Evenly spaced on the section squeezed to a square, which spreads the moments of a narrow one evenly too.
    towards = np.column_stack([np.cos(turn), np.sin(turn)]) / section.outline.size
    forces = section_forces(section, towards=towards / np.hypot(*towards.T)[:, None], steps=128)
    yield_strain = max((bar.f_y for bar in section.bars), default=0.0) / section.e_s
    phi = strength_reduction(strain=forces.tension_strain, yield_strain=yield_strain, phi_compression=phi_compression)
    p, m = np.maximum.accumulate(phi * forces.p, axis=1), phi * (forces.m_x + 1j * forces.m_y)
    tension = -PHI_TENSION * section.bar_force
    levels = np.unique(np.append(np.linspace(tension, p[:, -1].min(), _LEVELS), 0.0))
    contours = np.array([np.interp(levels, *meridian) for meridian in zip(p, m)])
    if is_symmetric:
        half = np.concatenate([contours, -contours[-2:0:-1].conj()])
        contours = np.concatenate([half, -half])
    return Surface(levels, np.concatenate([contours, contours[:1]]).T.copy())


def strength_reduction(*, strain: Floats, yield_strain: float, phi_compression: float) -> Floats:
    """φ, rising to 0.9 as the farthest bar's strain goes from εty to εty + 0.003 (RC table 21.2.2)."""
    return phi_compression + (PHI_TENSION - phi_compression) * np.clip((strain - yield_strain) / 0.003, 0, 1)


def greatest_compression(*, f_c: float, a_c: float, a_r: float, f_y: float, spiral: bool) -> float:
    """Pn,max in N: 0.80 Po tied or 0.85 Po spiral, Po = 0.85 fc Ac + fy Ar, fy ≤ 5600 kgf/cm² (RC 22.4.2)."""
    return (0.85 if spiral else 0.8) * (0.85 * f_c * a_c + min(f_y, GREATEST_BAR_STRESS) * a_r)
