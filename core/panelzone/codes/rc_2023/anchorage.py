"""Anchoring uncoated bars (RC 18.5, 25.4). Lengths are in mm and stresses in MPa."""

from __future__ import annotations

import math

from panelzone.codes.src_2011.joint_shear import root_fc
from panelzone.model.parts.materials import KGF_PER_CM2

BOTTOM_BAR_EMBEDMENT = 150.0  # outside the seismic frame
LARGEST_SEISMIC_BAR = 36.5  # D36, the last for which RC 18.5.5 gives a length
_STRONGEST = 700 * KGF_PER_CM2  # RC 25.4.1.4
# The bounds on a grade that is not known.
CONCRETE_STRENGTHS = 175 * KGF_PER_CM2, _STRONGEST
BAR_STRENGTHS = 2800 * KGF_PER_CM2, 7000 * KGF_PER_CM2
SIDE_COVER = 65.0  # beside a hook or a head, and behind a hook's tail, that shortens it (RC 25.4.3.8, 25.4.4.3)
TAIL_COVER = 50.0
HOOK_HOOP_DIAMETERS = 3  # the pitch of hoops that does
HEAD_BEARING = 4  # bar areas (RC 25.4.4.1)
STEEPEST_CRANK = 1 / 6  # RC 10.7.4
WIDEST_CRANK = 75.0
CRANK_TIE_REACH = 150.0  # RC 10.7.6.4
CRANK_TIE_FACTOR = 1.5
# The greatest bar and fc, in kgf/cm², for which RC 25.4.3.5 keeps the earlier formula.
_EARLIER_FORMULA = ((25.5, 700), (28.8, 490), (32.3, 420), (36.0, 350))


def through_bar_diameters(*, f_y: float, lam: float = 1.0) -> float:
    """The least joint depth, in diameters of a bar that passes through (RC 18.5.2.3)."""
    return 20 / lam if f_y <= 420.5 else 23.0 if f_y <= 500.5 else 26.0


def seismic_hook_length(*, f_y: float, f_c: float, d_b: float, lam: float = 1.0) -> float:
    """ldh (RC 18.5.5.1)."""
    least = max(8 * d_b, 150.0) if lam == 1 else max(10 * d_b, 190.0)
    return max(0.06 * f_y * d_b / (lam * _root(f_c)), least)


def seismic_straight_length(*, l_dh: float, top_bar: bool) -> float:
    """ld within the core (RC 18.5.5.3). A top bar has over 300 mm of concrete cast below it."""
    return (3.25 if top_bar else 2.5) * l_dh


def length_past_core(*, l_d: float, core: float) -> float:
    """ldm: what lies outside the confined core counts 1.6 times (RC 18.5.5.4)."""
    return l_d + 0.6 * max(l_d - core, 0.0)


def compression_length(*, f_y: float, f_c: float, d_b: float, confined: bool, lam: float = 1.0) -> float:
    """ldc (RC 25.4.9). Confined means by hoops at 100 mm or less."""
    diameters = max(0.075 * f_y / (lam * _root(f_c)), 0.0044 * f_y / KGF_PER_CM2)
    return max((0.75 if confined else 1.0) * diameters * d_b, 200.0)


def hook_length(
    *,
    f_y: float,
    f_c: float,
    d_b: float,
    covered: bool,
    enclosed: bool,
    spaced: bool,
    hooped: bool = False,
    lam: float = 1.0,
) -> float:
    """ldh outside the seismic frame: the lesser of RC 25.4.3.1 and, where it is allowed, 25.4.3.7.

    Covered means 65 mm at the hook's side and 50 mm behind its tail. Enclosed means 6 db at its side, or 65 mm in a
    column's core. Spaced means 6 db apart, and hooped by hoops at 3 db or less.
    """
    f_c = min(f_c, _STRONGEST)
    factors = (1.0 if spaced and d_b < 36 else 1.6) * (1.0 if enclosed and d_b < 36 else 1.25)
    factors *= min(f_c / (1050 * KGF_PER_CM2) + 0.6, 1.0)
    length = f_y * factors * d_b**1.5 / (23 * lam * f_c**0.5)
    allowed = next((fc for size, fc in _EARLIER_FORMULA if d_b <= size), 0) * KGF_PER_CM2
    if allowed:
        earlier = 0.075 * f_y * d_b / _root(min(f_c, allowed)) * (0.7 if covered else 1.0) * (1.0 if lam == 1 else 1.3)
        length = min(length, earlier * (0.8 if hooped else 1.0))
    return max(length, 8 * d_b, 150.0)


def head_length(*, f_y: float, f_c: float, d_b: float, covered: bool, spaced: bool, lam: float = 1.0) -> float:
    """ldt = fy ψp ψo ψc db^1.5/(31 λ √fc) (RC 25.4.4.2). Covered gives ψo = 1, and spaced ψp = 1."""
    f_c = min(f_c, _STRONGEST)
    factors = (1.0 if spaced else 1.6) * (1.0 if covered else 1.25) * min(f_c / (1050 * KGF_PER_CM2) + 0.6, 1.0)
    return max(f_y * factors * d_b**1.5 / (31 * lam * math.sqrt(f_c)), 8 * d_b, 150.0)


def head_cover(*, d_b: float, confined_column_bar: bool) -> float:
    """The least clear cover to a headed bar (RC 25.4.4.1, 18.5.5.2)."""
    return (1.5 if confined_column_bar else 2.0) * d_b


def head_spacing(*, d_b: float, confined: bool) -> float:
    """The least distance between the centres of headed bars (RC 25.4.4.1, 18.5.5.2)."""
    return (2.5 if confined else 3.0) * d_b


def bend_diameter(*, d_b: float) -> float:
    """The least inside a main bar's hook (RC table 25.3.1)."""
    return (6 if d_b < 26 else 8 if d_b <= LARGEST_SEISMIC_BAR else 10) * d_b


def _root(f_c: float) -> float:
    return root_fc(f_c=min(f_c, _STRONGEST))
