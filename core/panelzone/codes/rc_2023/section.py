"""Nominal forces of a rectangular or round RC section by strain compatibility (RC 22.2). N, mm and MPa."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from panelzone.geometry.meshes import Floats
from panelzone.model.parts.materials import KGF_PER_CM2
from panelzone.reuse import hashed, plain, reused

CRUSHING_STRAIN = 0.003
BAR_MODULUS = 2.04e6 * KGF_PER_CM2  # RC 20.2.2.2
GREATEST_BAR_STRESS = 5600 * KGF_PER_CM2  # RC table 20.2.2.4(a), 22.4.2.1
_CORNERS = np.array([[-0.5, -0.5], [0.5, -0.5], [0.5, 0.5], [-0.5, 0.5], [-0.5, -0.5]])


class Outline(NamedTuple):
    """A rectangle or a circle."""

    is_round: bool
    size: tuple[float, float]
    centre: tuple[float, float] = (0.0, 0.0)

    @property
    def area(self) -> float:
        return self.size[0] * self.size[1] * (math.pi / 4 if self.is_round else 1.0)

    def inertia(self, axis: int) -> float:
        """About its own centre, for strain that varies along `axis`."""
        return self.area * self.size[axis] ** 2 / (16 if self.is_round else 12)

    def transposed(self) -> Outline:
        return Outline(self.is_round, self.size[::-1], self.centre[::-1])


class Bar(NamedTuple):
    x: float
    y: float
    area: float
    f_y: float


@plain
class RcSection(NamedTuple):
    """Coordinates and moments are from the outline's centre."""

    outline: Outline
    f_c: float
    bars: tuple[Bar, ...]
    e_s: float = BAR_MODULUS
    void: Outline | None = None
    steel: tuple[Outline, ...] = ()  # where a steel section takes the concrete's place
    fill: Outline | None = None  # the concrete inside that, if it is a tube
    fill_f_c: float | None = None  # if it differs

    def mean_f_c(self, a_c: float) -> float:
        """Over a net area of concrete that takes in the fill."""
        return self.f_c + ((self.fill_f_c - self.f_c) * self.fill.area / a_c if self.fill and self.fill_f_c else 0.0)

    @property
    def bar_area(self) -> float:
        return sum([bar.area for bar in self.bars])

    @property
    def bar_force(self) -> float:
        return sum(bar.area * bar.f_y for bar in self.bars)

    @property
    def is_symmetric(self) -> bool:
        """Exactly, about both axes."""
        bars = [(*bar[:2], bar[2:]) for bar in self.bars]
        steel = [(*one.centre, one[:2]) for one in self.steel]
        return not any(one and any(one.centre) for one in (self.outline, self.void, self.fill)) and all(
            sorted(group) == sorted([(i * x, j * y, rest) for x, y, rest in group])
            for group in (bars, steel)
            for i, j in ((-1, 1), (1, -1))
        )

    def transposed(self) -> RcSection:
        """With x and y changed over. A section that is the same both ways stays equal, if its parts were sorted."""
        return self._replace(
            outline=self.outline.transposed(),
            bars=hashed(tuple(sorted([Bar(y, x, area, f_y) for x, y, area, f_y in self.bars]))),
            void=self.void and self.void.transposed(),
            steel=tuple(sorted([one.transposed() for one in self.steel])),
            fill=self.fill and self.fill.transposed(),
        )


class SectionForces(NamedTuple):
    """Arrays of (direction, neutral axis depth), from pure tension to pure compression."""

    p: Floats  # compression positive
    m_x: Floats  # positive where it compresses the side towards +x
    m_y: Floats
    tension_strain: Floats  # of the farthest bar; zero without bars


def stress_block_factor(*, f_c: float) -> float:
    """β1 for fc in MPa: 0.85 − 0.05 (fc − 280)/70 in kgf/cm², within 0.65 to 0.85 (RC table 22.2.2.4.3)."""
    return min(0.85, max(0.65, 0.85 - 0.05 * (f_c / KGF_PER_CM2 - 280) / 70))


def section_forces(section: RcSection, *, towards: Floats, steps: int) -> SectionForces:
    """The forces at crushing for `steps` neutral axis depths, compressing the side of each unit vector `towards`."""
    reach, depth, block, forces = _concrete_forces(section._replace(bars=()), towards, steps)
    stress = 0.85 * section.f_c
    if not section.bars:
        return SectionForces(forces[0].copy(), forces[1].copy(), forces[2].copy(), np.zeros_like(depth))

    x, y, area, f_y = np.array([*zip(*section.bars)])
    # (direction, bar, depth). These are the largest arrays, so they are worked on in place.
    sunk = (reach[:, None] - towards @ [x, y])[..., None]
    stresses = sunk / depth[:, None]
    np.subtract(1, stresses, out=stresses)
    stresses *= section.e_s * CRUSHING_STRAIN
    np.minimum(stresses, f_y[:, None], out=stresses)
    np.maximum(stresses, -f_y[:, None], out=stresses)
    displaced = block[:, None] - sunk
    displaced *= stress / np.sqrt(4 / math.pi * area)[:, None]
    displaced += stress / 2
    stresses -= displaced.clip(0.0, stress, out=displaced)
    p, m_x, m_y = forces + ([area, area * x, area * y] @ stresses).swapaxes(0, 1)
    return SectionForces(p, m_x, m_y, CRUSHING_STRAIN * (sunk.max(axis=1) / depth - 1))


@reused
def _concrete_forces(section: RcSection, towards: Floats, steps: int) -> tuple[Floats, Floats, Floats, Floats]:
    """The reach of the outline, the depths of neutral axis and stress block, and the forces. Any bars share them."""
    outline = section.outline
    reach = np.full(len(towards), outline.size[0] / 2) if outline.is_round else abs(towards) @ outline.size / 2
    # Close together while the neutral axis is inside the section, and reaching both infinities.
    share = np.arange(steps) * ((1 - 2e-9) / (steps - 1)) + 1e-9
    depth = 1.2 * reach[:, None] * (share / (1 - share))
    block = np.minimum(stress_block_factor(f_c=max(section.f_c, section.fill_f_c or 0.0)) * depth, 2 * reach[:, None])
    return reach, depth, block, 0.85 * section.f_c * _concrete_beyond(section, towards, reach[:, None] - block)


def _concrete_beyond(section: RcSection, towards: Floats, cut: Floats) -> Floats:
    """(3, direction, depth): the area past the line at `cut` along each direction, and its two first moments."""
    weights = (1.0, (section.fill_f_c or section.f_c) / section.f_c)
    added = [(outline, weight) for outline, weight in zip((section.outline, section.fill), weights) if outline]
    parts = added + [(outline, -1.0) for outline in (section.void, *section.steel) if outline]
    sums = [sign * _segment(outline, towards, cut) for outline, sign in parts if outline.is_round]
    if rectangles := [(*outline.size, *outline.centre, sign) for outline, sign in parts if not outline.is_round]:
        sums.append(_clipped_rectangles(np.array(rectangles), towards, cut))
    area, along, sideways = sum(sums[1:], sums[0])
    cos, sin = towards[:, :1], towards[:, 1:]
    return np.array([area, along * cos - sideways * sin, along * sin + sideways * cos])


def _segment(outline: Outline, towards: Floats, cut: Floats) -> Floats:
    """The area, and its first moments along the direction and across it."""
    radius, (x, y) = outline.size[0] / 2, outline.centre
    u, v = (towards @ (x, y))[:, None], (towards @ (y, -x))[:, None]
    cos = np.clip((cut - u) / radius, -1, 1)
    sin = np.sqrt(1 - cos**2)
    area = radius**2 * (np.arccos(cos) - sin * cos)
    return np.array([area, 2 / 3 * (radius * sin) ** 3 + area * u, area * v])


def _clipped_rectangles(rectangles: Floats, towards: Floats, cut: Floats) -> Floats:
    """The same for rows of size, centre and sign.

    By Green's theorem along each edge, in u along the direction and v across it. The cut itself adds nothing.
    """
    corners = _CORNERS[:, None] * rectangles[:, :2] + rectangles[:, 2:4]
    u, v = corners @ towards.T, corners[..., 1:] * towards[:, 0] - corners[..., :1] * towards[:, 1]
    total = np.zeros((3, *cut.shape))
    # Many directions are taken an edge at a time, so that the arrays stay in the processor's cache.
    for edges in (slice(0, 4),) if len(towards) <= 2 else (slice(n, n + 1) for n in range(4)):
        start, end, v_start = u[:-1][edges, ..., None], u[1:][edges, ..., None], v[:-1][edges, ..., None]
        slope = (v[1:][edges, ..., None] - v_start) / np.where(abs(end - start) < 1e-6, np.inf, end - start)
        u0 = np.maximum(start, cut)
        run = np.maximum(end, cut) - u0
        u_mid = u0 + run / 2
        v_mid = v_start + slope * (u_mid - start)
        taken = -rectangles[:, 4, None, None] * run
        strip, tilt = v_mid * taken, slope / 12 * taken * run * run
        for row, term in enumerate((strip, strip * u_mid + tilt, (strip * v_mid + tilt * slope) / 2)):
            total[row] += term.sum(axis=(0, 1))
    return total
