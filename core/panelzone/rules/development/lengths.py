"""The length that one end of a bar needs to develop its yield strength: RC 18.5.5 and 25.4, SRC 8.6.2(5)."""

from __future__ import annotations

import math
from typing import Literal, NamedTuple

from panelzone.codes.rc_2023 import anchorage as rc
from panelzone.codes.rc_2023 import laps
from panelzone.codes.rc_2023.joint_shear import LIGHTWEIGHT
from panelzone.codes.src_2011.joint_details import STRAIGHT_BEFORE_HOOK
from panelzone.model.parts.development import AMPLE_COVER, BarEnd
from panelzone.model.parts.materials import Concrete, Rebar, bar_area
from panelzone.model.text import text
from panelzone.model.unknown import Unknown
from panelzone.rules.strength.joints.parts import LIGHTEST_NORMAL_CONCRETE
from panelzone.rules.verdicts import exceeds


class Need(NamedTuple):
    """From the critical section to the bar's tip."""

    least: float  # if all that is not known is at its best
    most: float  # at its worst
    symbol: str
    clause: str


class Bond(NamedTuple):
    """What the length depends on, besides the end itself."""

    d_b: float
    grade: Rebar | Unknown
    concrete: Concrete | Unknown
    is_top: bool = False  # over 300 mm of concrete is cast under it
    joint: Literal["", "ordinary", "seismic", "encased"] = ""  # the kind that it enters
    core: float = math.inf  # how deep that joint is
    bundled: int = 1
    k_tr: float | None = None  # None where the hoops round it are not known
    is_hooped: bool | None = None  # its hook lies within hoops at 3 db or less


def lightweight_factor(concrete: Concrete | Unknown) -> float:
    """λ. Concrete of unknown grade has no unit weight either, and so is normal."""
    weight = None if isinstance(concrete, Unknown) else concrete.unit_weight
    return LIGHTWEIGHT if weight is not None and weight < LIGHTEST_NORMAL_CONCRETE else 1.0


def head_fault(end: BarEnd, bond: Bond, *, is_column_bar: bool = False) -> str:
    """Why its head may not be counted (RC 25.4.4.1, 18.5.5.2), or nothing."""
    is_confined, d_b = bond.joint == "seismic", bond.d_b
    if d_b > rc.LARGEST_SEISMIC_BAR or lightweight_factor(bond.concrete) < 1:
        return text("have heads, which serve only up to D36 and in normal concrete")
    if exceeds(rc.HEAD_BEARING * bar_area(d_b), end.head_area - bar_area(d_b)):
        return text("have heads that bear on less than 4 times the bar's area")
    if exceeds(rc.head_cover(d_b=d_b, confined_column_bar=is_confined and is_column_bar), min(end.covers), "mm"):
        return text("have heads with too little cover")
    if exceeds(rc.head_spacing(d_b=d_b, confined=is_confined), end.spacing, "mm"):
        return text("have heads that are too close together")
    return ""


def need(end: BarEnd, bond: Bond, *, is_column_bar: bool = False) -> Need:
    """A hook or a head that does not serve leaves a straight bar."""
    holds = end.holds and not (end.form == "head" and head_fault(end, bond, is_column_bar=is_column_bar))
    length = _straight if not holds else _headed if end.form == "head" else _hooked
    return Need(length(end, bond, True)[0], *length(end, bond, False))


def _materials(bond: Bond, at_best: bool) -> dict[str, float]:
    concrete, grade = bond.concrete, bond.grade
    f_y = rc.BAR_STRENGTHS[not at_best] if isinstance(grade, Unknown) else grade.fy
    f_c = rc.CONCRETE_STRENGTHS[at_best] if isinstance(concrete, Unknown) else concrete.fc
    return {"f_y": f_y, "f_c": f_c, "d_b": bond.d_b, "lam": lightweight_factor(concrete)}


def _straight(end: BarEnd, bond: Bond, at_best: bool) -> tuple[float, str, str]:
    d_b, bundle = bond.d_b, laps.bundle_factor(bars=bond.bundled)
    if bond.joint == "seismic":
        l_dh = rc.seismic_hook_length(**_materials(bond, at_best))
        l_d = bundle * rc.seismic_straight_length(l_dh=l_dh, top_bar=bond.is_top)
        return rc.length_past_core(l_d=l_d, core=bond.core), "ld", "RC 18.5.5.4" if l_d > bond.core else "RC 18.5.5.3"
    k_tr = bond.k_tr if bond.k_tr is not None else math.inf if at_best else 0.0
    d_e = d_b * math.sqrt(bond.bundled)  # RC 25.6.1.6
    spacing = end.spacing if bond.bundled == 1 or end.spacing >= 2 * d_e else 2 * d_e
    term = laps.confinement(d_b=d_e, edge=min(end.covers) + d_b / 2, spacing=spacing, k_tr=k_tr)
    given = _materials(bond, at_best)
    factor = bundle * (laps.TOP_BAR_FACTOR if bond.is_top else 1.0) / given.pop("lam")
    l_d = laps.development_length(**given, confinement=max(term, 1.0), factor=factor)
    return max(l_d, laps.SHORTEST_LAP), "ld", "RC 25.4.2"


def _hooked(end: BarEnd, bond: Bond, at_best: bool) -> tuple[float, str, str]:
    if bond.joint == "encased":
        return (STRAIGHT_BEFORE_HOOK + 0.5) * bond.d_b, "ldh", "SRC 8.6.2(5)"
    if bond.joint == "seismic":
        return rc.seismic_hook_length(**_materials(bond, at_best)), "ldh", "RC 18.5.5.1"
    assert end.tail
    side = end.covers[abs(end.tail[0] - end.x) > abs(end.tail[1] - end.y)]
    length = rc.hook_length(
        **_materials(bond, at_best),
        covered=side >= rc.SIDE_COVER and end.behind >= rc.TAIL_COVER,
        enclosed=side >= (rc.SIDE_COVER if bond.joint else AMPLE_COVER * bond.d_b - 1),
        spaced=end.spacing >= AMPLE_COVER * bond.d_b,
        hooped=at_best if bond.is_hooped is None else bond.is_hooped,
    )
    return length, "ldh", "RC 25.4.3"


def _headed(end: BarEnd, bond: Bond, at_best: bool) -> tuple[float, str, str]:
    if bond.joint == "seismic":
        return rc.seismic_hook_length(**_materials(bond, at_best)), "ldt", "RC 18.5.5.2"
    ample = AMPLE_COVER * bond.d_b - 1
    length = rc.head_length(
        **_materials(bond, at_best),
        covered=min(end.covers) >= (rc.SIDE_COVER if bond.joint else ample),
        spaced=end.spacing >= ample or (at_best and bool(bond.joint)),  # a joint's hoops may serve instead
    )
    return length, "ldt", "RC 25.4.4"
