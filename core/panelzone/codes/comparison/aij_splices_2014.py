"""Design forces at a splice of the steel, by AIJ-SRC (2014), with the operators that the 2021 report lost restored.

Any one set of units. `share` is sMd/M, the steel's share of the member's moment.
"""

from __future__ import annotations

# Report table 3.3: grades, Y and νj. The first that a grade starts with counts.
_FACTORS = (
    (("SM490Y", "SMA490"), 0.74, 1.1),
    (("SM520",), 0.70, 1.1),
    (("SN400", "SS400", "STK400", "STKR400", "SM400", "SMA400"), 0.59, 1.2),
    (("SN490", "SS490", "SM490", "STK490", "STKR490"), 0.66, 1.1),
)


def yield_ratio_and_hardening(grade: str) -> tuple[float, float] | None:
    """Y and νj, or None for a grade that the table lacks."""
    return next(((y, nu) for names, y, nu in _FACTORS if grade.startswith(names)), None)


def hinged_moment(*, y: float, nu: float, m_1: float, m_2: float, l_j: float, span: float, gravity: float) -> float:
    """sMj = Y {(sMd/M) Mj0 + νj |sM1 − (lj/l′)(sM1 + sM2)|} (report eq. 3-10; 3-11 has no gravity)."""
    return y * (gravity + nu * abs(m_1 - l_j / span * (m_1 + m_2)))


def hinged_shear(*, y: float, nu: float, m_1: float, m_2: float, span: float, gravity: float) -> float:
    """sQj = Y {(sMd/M) Qj0 + νj (sM1 + sM2)/l′} (report eq. 3-10; 3-11 has no gravity)."""
    return y * (gravity + nu * (m_1 + m_2) / span)


def shared_force(*, share: float, long_term: float, earthquake: float) -> float:
    """sMj = (sMd/M) Mj, and likewise sQj (report eq. 3-9)."""
    return share * (long_term + earthquake)


def doubled_force(*, share: float, long_term: float, earthquake: float) -> float:
    """sMj = (sMd/M)(MLj + 2 MEj), and likewise sQj (report eq. 3-12)."""
    return share * (long_term + 2 * earthquake)
