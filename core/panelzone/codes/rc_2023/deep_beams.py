"""Deep beams (RC 9.9). N, mm and MPa."""

from __future__ import annotations

from panelzone.codes.src_2011.joint_shear import root_fc

DEEP_SPAN = 4.0  # clear span over depth (9.9.1.1)
WEB_BAR_RATIO = 0.0025  # each way (9.9.3.1)


def web_bar_spacing(*, d: float, area: float, b: float) -> float:
    """The greatest for sets of bars of this area: d/5, 300 mm, and that of 0.0025 bw s (9.9.3.1, 9.9.4.3)."""
    return min(d / 5, 300.0, area / (WEB_BAR_RATIO * b))


def greatest_shear(*, f_c: float, b: float, d: float) -> float:
    """Vu/φ: 2.65 √fc bw d in kgf and cm (eq. 9.9.2.1)."""
    return 2.65 * root_fc(f_c=f_c) * b * d
