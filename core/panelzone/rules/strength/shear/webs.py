"""What resists shear over one length of a member, and its design strength."""

from __future__ import annotations

from typing import NamedTuple

from panelzone.codes.rc_2023 import member_strength as rc
from panelzone.codes.src_2011 import member_shear as src
from panelzone.codes.steel_2010.beam_strength import web_buckling_factor
from panelzone.model.members import Segment
from panelzone.model.parts.materials import Concrete
from panelzone.model.parts.sections import Direction, across
from panelzone.model.parts.stretches import grade_of
from panelzone.model.text import text
from panelzone.model.unknown import CannotCheck, known
from panelzone.reuse import reused
from panelzone.rules.strength.columns.column_section import steel_part
from panelzone.rules.strength.joints.composite_panel import shear_plates
from panelzone.rules.strength.joints.parts import LIGHTEST_NORMAL_CONCRETE
from panelzone.rules.strength.shear.hoop_runs import Hoops

BY_HAND = text("Have the structural engineer check this member by hand.")
_SHALLOW = 250.0  # RC table 9.6.3.1


class SteelWeb(NamedTuple):
    f_y: float
    source: str
    plates: tuple[float, ...]  # the thickness of each that lies along the shear
    depth: float
    flange: float  # the width that the steel takes from the concrete's shear friction plane
    buckling: float = 1.0  # what is left of a bare web's strength

    @property
    def shear(self) -> float:
        return self.buckling * src.web_shear(f_yw=self.f_y, t_w=sum(self.plates), d=self.depth)


class RcWeb(NamedTuple):
    concrete: Concrete
    b: float
    h: float
    d: float
    a_g: float
    a_s: float  # of the tension bars
    hoops: Hoops
    across: float = 0.0  # the widest spacing of a beam's upright legs


class Web(NamedTuple):
    role: str
    start: float
    end: float
    steel: SteelWeb | None
    rc: RcWeb | None
    m_ns: float = 0.0
    in_frame: bool = False  # it is part of a special moment frame
    at_hinge: bool = False
    rc_axial_share: float = 1.0


class RcShear(NamedTuple):
    """The nominal terms of the RC part."""

    f_yh: float
    hoops: float
    concrete: float
    cap: float | None  # shear friction, or in an RC member what too few hoops allow

    @property
    def total(self) -> float:
        general = self.hoops + self.concrete
        return general if self.cap is None else min(general, self.cap)


@reused
def steel_web(piece: Segment, along: Direction) -> SteelWeb | None:
    if piece.kind == "rc":
        return None
    section, weakest, _ = steel_part(piece.steel_section, piece.steel, piece.role)
    depth, plates, _ = shear_plates(section, along)
    walls = section.walls_of("web", along) or [wall for wall in section.walls if wall.along == along]
    grades = (grade_of(wall, weakest, piece.steel_parts) for wall in walls)
    steel = min(grades, key=lambda grade: grade.fy(max(plates)), default=weakest)
    flanges = section.walls_of("flange", across(along)) if section.walls_of("web", along) else ()
    flange = max((wall.length for wall in flanges), default=section.extent(across(along)))
    f_y, buckling = steel.fy(max(plates)), 1.0
    if piece.kind == "steel" and walls and walls[0].role != "flange":
        buckling = web_buckling_factor(h_over_t=max(wall.length / wall.thickness for wall in walls), f_yw=f_y)
    return SteelWeb(f_y, steel.source, tuple(plates), depth, flange, buckling)


def normal_concrete(piece: Segment) -> Concrete:
    concrete = known(piece.concrete)
    if concrete.unit_weight is not None and concrete.unit_weight < LIGHTEST_NORMAL_CONCRETE:
        raise CannotCheck(text("The shear strength of lightweight concrete is not worked out."), BY_HAND)
    return concrete


def rc_shear(web: Web, p: float, without_concrete: bool) -> RcShear:
    """`p` is the member's whole axial force. `without_concrete` is heeded by RC members only, in their hinge zones."""
    assert web.rc
    concrete, b, h, d, a_g, a_s, (a_v, f_yh, s), legs_apart = web.rc
    f_c = concrete.fc
    f_yh = min(f_yh, rc.greatest_hoop_stress(in_special_frame=web.in_frame or web.steel is not None))
    hoops = src.hoop_shear(a_v=a_v, f_yh=f_yh, s=s, f_c=f_c, b=b, d=d)
    if web.steel:
        own = src.concrete_shear(f_c=f_c, b=b, d=d, p_urc=p * web.rc_axial_share, a_g=a_g)
        return RcShear(f_yh, hoops, own, src.friction_shear(v_nr=hoops, b_net=max(b - web.steel.flange, 0.0), d=d))
    if web.role == "column" and not rc.is_shear_reinforcement(d=d, s=s):
        a_v = hoops = 0.0
    enough = a_v * f_yh / s >= rc.least_hoop_force(f_c=f_c, b=b) * (1 - 1e-6)
    own = rc.concrete_shear(f_c=f_c, b=b, d=d, a_s=a_s, n_u=p, a_g=a_g, has_hoops=enough)
    own = 0.0 if without_concrete and web.at_hinge else own
    hoops = min(hoops, rc.hoop_shear_at_pitch(f_c=f_c, b=b, d=d, s=s, across=legs_apart))
    if enough:
        return RcShear(f_yh, hoops, own, None)
    is_shallow = web.role == "beam" and h <= _SHALLOW
    return RcShear(f_yh, hoops, own, own if is_shallow else rc.shear_without_least_hoops(f_c=f_c, b=b, d=d))
