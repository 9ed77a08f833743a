"""Shear in a reinforced concrete joint (RC 18.5.4). Values are in N, mm and MPa."""

from __future__ import annotations

from panelzone.codes.src_2011.joint_shear import root_fc

PHI = 0.85
PHI_ORDINARY = 0.75  # outside the seismic system (15.4.2.2)
DEEPEST_BEAM = 2.0  # times the column's depth, beyond which the joint needs struts and ties (15.2.5)
LIGHTWEIGHT = 0.75  # λ


def strength_factor(*, column_continuous: bool, beam_continuous: bool, confined: bool) -> float:
    """C (RC table 18.5.4.3)."""
    return (2.1, 3.2, 3.9, 5.3)[column_continuous + beam_continuous + confined]


def effective_width(*, b_w: float, h: float, column_width: float, offset: float) -> float:
    """The width of Aj in mm (RC 15.4.2.4). What a beam overhangs the column by does not count."""
    margins = ((column_width - b_w) / 2 + side * offset for side in (-1, 1))
    return max(0.0, b_w + sum(min(h / 4, x) for x in margins))


def nominal_shear(*, c: float, f_c: float, a_j: float, lightweight_factor: float = 1.0) -> float:
    """Vn in N (RC table 18.5.4.3)."""
    return c * lightweight_factor * root_fc(f_c=f_c) * a_j
