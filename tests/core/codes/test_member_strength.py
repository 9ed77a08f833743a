"""The institute's teaching examples (second-hand), and values worked out by hand from the clauses, in kgf and cm."""

import numpy as np
import pytest

from panelzone.codes.rc_2023 import member_strength as rc
from panelzone.codes.rc_2023.section import Bar, Outline, RcSection
from panelzone.codes.src_2011 import amplification
from panelzone.codes.src_2011 import member_shear as src
from panelzone.codes.steel_2010.beam_strength import is_compact, web_buckling_factor
from panelzone.rules.strength.beams.beam_sections import Flexure, rc_bending

KGF, TF, TF_M = 0.0980665, 9806.65, 9806.65e3


def near(value, within=2e-3):
    return pytest.approx(value, rel=within)


def test_example_14_a_columns_shear():
    v_u = src.hinge_shear(m_1=191.9 * TF_M, m_2=191.9 * TF_M, length=2250)
    share = src.steel_share(m_ns=163.7, m_rc=104.7)
    assert (v_u / TF, share * v_u / TF, (1 - share) * v_u / TF) == near((170.58, 104.04, 66.54))
    assert 0.9 * src.web_shear(f_yw=3500 * KGF, t_w=13, d=494) / TF == near(121.38)
    v_nc = src.concrete_shear(f_c=280 * KGF, b=800, d=697, p_urc=355.5 * TF, a_g=640_000)
    assert v_nc / TF == near(69.07)
    v_nr = src.hoop_shear(a_v=234.9, f_yh=4200 * KGF, s=350, f_c=280 * KGF, b=800, d=697)
    assert 0.75 * (v_nr + v_nc) / TF == near(66.54)


def test_example_2_a_beams_shear():
    assert src.web_shear(f_yw=3500 * KGF, t_w=12, d=512) / TF == near(129.0)
    v_nr = src.hoop_shear(a_v=142.66, f_yh=4200 * KGF, s=150, f_c=280 * KGF, b=500, d=730)
    v_nrc = v_nr + src.concrete_shear(f_c=280 * KGF, b=500, d=730, p_urc=0.0, a_g=400_000)
    assert (v_nrc / TF, src.friction_shear(v_nr=v_nr, b_net=298, d=730) / TF) == near((61.5, 84.2))
    assert 96.5 * (1 - src.steel_share(m_ns=100.5, m_rc=85.3)) / (0.75 * v_nrc / TF) == pytest.approx(0.96, abs=0.005)


def test_example_1_a_beams_moment():
    bars = tuple(Bar(0.0, y, 817.0, 4200 * KGF) for y in (-280, 280) for _ in range(4))
    sagging, _ = rc_bending(RcSection(Outline(False, (500, 800)), 280 * KGF, bars), False)
    assert sagging.m_n / TF_M == near(85.3, 5e-3)
    assert Flexure(2870e3, 2870e3 * 3500 * KGF, sagging).design / TF_M == near(167.2, 3e-3)


def test_the_hoops_share_is_capped_and_tension_takes_the_concretes_away():
    section = {"f_c": 400 * KGF, "b": 500, "d": 700}
    assert src.hoop_shear(a_v=5000, f_yh=400, s=100, **section) / TF == near(2.12 * 20 * 3500 / 1000)
    assert src.concrete_shear(p_urc=-70 * TF, a_g=400_000, **section) / TF == near(0.53 * 0.5 * 20 * 3.5)
    assert src.concrete_shear(p_urc=-np.inf, a_g=400_000, **section) == 0


@pytest.mark.parametrize(
    ("steel_ratio", "stress", "has_hoops", "expected"),
    [
        (0.008, 0, True, 0.53 * 20),
        (0.027, 0, True, 2.12 * 0.3 * 20),
        (0.008, 60, True, 0.53 * 20 + 10),
        (0.008, 600, True, 1.33 * 20),
        (0.008, -120, True, 0),
        (0.008, 0, False, 2.12 * 0.5**0.5 * 0.2 * 20),
    ],
)
def test_the_rc_codes_concrete_shear(steel_ratio, stress, has_hoops, expected):
    inputs = {"a_s": steel_ratio * 375_000, "n_u": stress * KGF * 4e5, "a_g": 4e5, "has_hoops": has_hoops}
    assert rc.concrete_shear(f_c=400 * KGF, b=500, d=750, **inputs) / (375_000 * KGF) == near(expected)


def test_a_bare_webs_buckling_and_compactness():
    f_y = 5000 * KGF  # so that √(kv/Fy) is 1
    assert [web_buckling_factor(h_over_t=h, f_yw=f_y) for h in (50, 60, 100)] == near([1, 50 / 60, 0.93 / 3])
    assert is_compact(b_over_t=8.49, h_over_t=84.9, f_y=4000 * KGF)
    assert not is_compact(b_over_t=8.6, h_over_t=50, f_y=4000 * KGF)


def test_example_8_with_b1():
    p_e1 = amplification.euler_load(e_s=2100, i_s=95_000, e_c=251.0, i_g=65 * 80**3 / 12, k_l=350)
    assert p_e1 == near(27_290)
    assert amplification.member_amplification(c_m=1.0, p_u=np.array([734.0, -100]), p_e1=p_e1) == near([1.028, 1], 5e-4)
    ends = {"m_foot": np.array([100.0, -50, 0, 0]), "m_head": np.array([100.0, 100, 100, 0])}
    assert amplification.moment_gradient_factor(**ends) == near([1, 0.4, 0.6, 1])


def test_the_amplified_axial_forces():
    assert amplification.amplified_compression(p_d=100, p_l=20, p_e=100, f_u=2, live_factor=0.5) == near(410)
    assert amplification.amplified_tension(p_d=100, p_e=100, f_u=2) == near(190)
    assert amplification.amplified_tension(p_d=0, p_e=100, f_u=4) == near(350)
