"""A beam's least depth, its lateral support and the spacing that keeps its cracks fine. N, mm and MPa."""

from __future__ import annotations

from panelzone.model.parts.materials import KGF_PER_CM2

SUPPORT_WIDTHS = 50  # between lateral supports (9.2.3.1)
SKIN_DEPTH = 900.0  # a deeper beam needs skin bars (9.7.2.3)
SPAN_OVER_DEPTH = (16.0, 18.5, 21.0)  # with no end, one end and both ends continuous (table 9.3.1.1)
CANTILEVER_OVER_DEPTH = 8.0


def least_depth(*, span: float, span_over_depth: float, f_y: float, unit_weight: float | None = None) -> float:
    """h (table 9.3.1.1), times 0.4 + fy/7000 and, up to 1900 kgf/m³, max(1.65 − 0.315 wc, 1.09) with wc in tf/m³."""
    light = max(1.65 - 0.315e-3 * unit_weight, 1.09) if unit_weight and unit_weight <= 1900 else 1.0
    return span / span_over_depth * (0.4 + f_y / KGF_PER_CM2 / 7000) * light


def crack_spacing(*, f_y: float, c_c: float) -> float:
    """min(380 (2800/fs) − 2.5 cc, 300 (2800/fs)), with fs = 2 fy/3 in kgf/cm² (table 24.3.2, 24.3.2.1)."""
    share = 2800 * KGF_PER_CM2 / (2 * f_y / 3)
    return min(380 * share - 2.5 * c_c, 300 * share)
