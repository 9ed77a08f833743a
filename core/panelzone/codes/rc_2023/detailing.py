"""RC chapters 18 and 25: column bars, hoops and hooks."""

from __future__ import annotations

from panelzone.model.parts.materials import KGF_PER_CM2

HIGH_STRENGTH_CONCRETE = 700 * KGF_PER_CM2
UNDER_WALL_SHARE = 0.1  # of Ag fc, above which a column under a discontinued wall is confined throughout (18.4.5.6)
HIGH_AXIAL_SHARE = 0.3
HEAVY_GRAVITY_SHARE = 0.35  # of Po (18.11.3.2(c))
GREATEST_HOOP_STRENGTH = 7000 * KGF_PER_CM2  # table 20.2.2.4(a)
THICKEST_PLAIN_COVER, COVER_TIE_PITCH = 100.0, 300.0  # 18.4.5.7
GREATEST_SPIRAL_GAP = 75.0  # clear, 25.7.3.1
GREATEST_LAPPED_SPIRAL = 421.0  # its fy in MPa: SD420, 25.7.3.6


def clear_spacing(*, d_b: float, aggregate: float) -> float:
    """Least clear distance between a column's bars in mm (25.2.3; Draft 4.3.3(2) is the same)."""
    return max(40.0, 1.5 * d_b, 4 / 3 * aggregate)


def greatest_hoop_pitch(*, d_b: float, d_hoop: float, short_side: float) -> float:
    """In mm (25.7.2.1)."""
    return min(16 * d_b, 48 * d_hoop, short_side)


def pitch_in_diameters(*, f_y: float) -> float:
    """How many main bar diameters apart seismic hoops may be (18.4.5.3). 420 and 500 MPa go with SD420 and SD490."""
    return 6.0 if f_y <= 421 else 5.5 if f_y <= 501 else 5.0


def ordinary_joint_pitch(*, d_b: float, diameters: float, short_side: float) -> float:
    """Greatest pitch in mm in a joint that is not seismic (15.3.1.3). `diameters` is `pitch_in_diameters`."""
    count, most = {6.0: (8, 200.0), 5.5: (7, 170.0), 5.0: (6, 150.0)}[diameters]
    return min(count * d_b, most, short_side / 2)


def pitch_by_support(*, h_x: float) -> float:
    """so in mm (eq. 18.4.5.3)."""
    return min(max(100 + (350 - h_x) / 3, 100.0), 150.0)


def hoop_ratio(*, f_c: float, f_yh: float, a_g: float, a_ch: float, spiral: bool) -> float:
    """Least Ash/(s bc), or ρs of a spiral, at ordinary axial load (table 18.4.5.4; SRC eqs. 9.6-6 and 9.6-7)."""
    by_cover, least = (0.45, 0.12) if spiral else (0.3, 0.09)
    return f_c / f_yh * max(by_cover * (a_g / a_ch - 1), least)


def spiral_ratio(*, f_c: float, f_yh: float, a_g: float, a_ch: float) -> float:
    """Least ρs of any spiral (eq. 25.7.3.3)."""
    return 0.45 * (a_g / a_ch - 1) * f_c / f_yh


def least_spiral_gap(*, aggregate: float) -> float:
    """Least clear distance between a spiral's turns in mm (25.7.3.1)."""
    return max(25.0, 4 / 3 * aggregate)


def spiral_lap(*, d_b: float) -> float:
    """Least lap of an uncoated deformed spiral in mm (25.7.3.7)."""
    return max(300.0, 48 * d_b)


def high_axial_hoop_ratio(*, p_u: float, f_c: float, f_yh: float, a_ch: float, held_bars: int | None) -> float:
    """The further least ratio under high axial load (table 18.4.5.4(c), (f)). `held_bars` is None for a spiral."""
    k_f = max(1.0, f_c / KGF_PER_CM2 / 1750 + 0.6)
    factor = 0.35 if held_bars is None else 0.2 * held_bars / (held_bars - 2)
    return factor * k_f * p_u / (f_yh * a_ch)


def hook_tail(*, angle: float, d_b: float) -> float:
    """Least straight length in mm after a hoop's hook (table 25.3.2)."""
    if angle >= 175:
        return max(4 * d_b, 65.0)
    return 12 * d_b if angle < 130 and d_b > 16.05 else max(6 * d_b, 75.0)


def gravity_column_pitch(*, d_b: float) -> float:
    """Greatest pitch in mm in a column outside the seismic system (18.11.3.2(b))."""
    return min(6 * d_b, 150.0)
