"""Members of ductile moment frames (Steel 13.6, table 4.5-1). Values are in N, mm and MPa."""

from __future__ import annotations

import math

from panelzone.codes.src_2011.width_thickness import TF_PER_CM2

FLANGE_OVERSTRENGTH = 1.8  # Steel 13.6.4
FLANGE_SHARE = 0.7  # of a beam's plastic modulus (Steel 13.6.3)
STRONG_COLUMN_RATIO = 1.25  # Steel eq. 13.6-3
TOP_STOREY_LOAD = 0.3  # of Fyc Ag, under which a top column is exempt

# Over √Fy, with Fy in tf/cm².
PLASTIC = {"flange": 14, "web": 138, "welded box": 45, "formed box": 30}  # λpd
COVER_PLATE = 50  # λp
WEB_AT_ANY_LOAD = 68
TUBE = 90  # λpd, over Fy


def over_root(factor: float, *, f_y: float) -> float:
    return factor / math.sqrt(f_y / TF_PER_CM2)


def column_web_factor(*, p_u: float, p_y: float) -> float:
    """λpd √Fy of a web in bending and compression (Steel table 4.5-1)."""
    load = max(p_u, 0.0) / (0.9 * p_y)
    return 138 * (1 - 1.54 * load) if load <= 0.125 else max(51 * (2.33 - load), WEB_AT_ANY_LOAD)


def column_moment(*, m_p: float, p_y: float, p_uc: float) -> float:
    """Zc (Fyc − Puc/Ag) (Steel eq. 13.6-3)."""
    return m_p * max(1 - max(p_uc, 0.0) / p_y, 0.0)
