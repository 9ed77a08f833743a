"""The institute's teaching examples, in their own kgf and cm, and hand calculations."""

import math

import numpy as np
import pytest

from panelzone.codes.comparison import aisc_341_strong_column as aisc
from panelzone.codes.draft_2021 import stiffness as draft
from panelzone.codes.rc_2023.interaction import design_surface, greatest_compression, nominal_curves
from panelzone.codes.rc_2023.section import Bar, Outline, RcSection, section_forces, stress_block_factor
from panelzone.codes.src_2011 import axial, bending, stiffness
from support.strength import KGF

E_S, E_C = 2.04e6, 15000 * math.sqrt(280)
TF_M = 9.80665e6  # N·mm


def test_teaching_beam():
    bars = tuple(Bar(x, y, 817, 4200 * KGF) for x in (-180, -130, 130, 180) for y in (-280, 280))
    sagging, _ = nominal_curves(RcSection(Outline(False, (500, 800)), 280 * KGF, bars), axis=1)
    assert bending.steel_moment(z=2870, f_ys=3500) / 1e5 == pytest.approx(100.5, rel=1e-3)
    assert sagging.moment_at(0.0) / TF_M == pytest.approx(85.1, rel=5e-3)


def test_teaching_column():
    a_g, i_x, i_y = 65 * 80, 65 * 80**3 / 12, 80 * 65**3 / 12
    of_p = stiffness.steel_axial_share(e_s=E_S, a_s=215, e_c=E_C, a_c=a_g)
    of_m = stiffness.steel_moment_share(e_s=E_S, i_s=95000, e_c=E_C, i_g=i_x)
    p_ns = []
    for i_s, i_g, k, strong in ((95000, i_x, 1.53, True), (11300, i_y, 1.83, False)):
        alpha = axial.radius_factor(encased=True, shape="H", strong_axis=strong)
        r_eff = axial.effective_radius(i_s=i_s, a_s=215, i_g=i_g, a_g=a_g, alpha=alpha)
        lambda_c = axial.slenderness(k_l=k * 350, r_eff=r_eff, f_ys=3500, e_s=E_S)
        p_ns.append(axial.steel_compression(lambda_c=lambda_c, f_ys=3500, a_s=215) / 1e3)
    ratio = bending.steel_interaction(p=734 * of_p / (0.85 * min(p_ns)), m=128.9 * of_m / (0.9 * 4270 * 3500 / 1e5))
    assert [of_p, of_m, *p_ns, ratio] == pytest.approx([0.379, 0.443, 729.0, 656.1, 0.876], rel=2e-3)


@pytest.mark.parametrize(
    ("module", "weight", "factor"),
    [(stiffness, None, 15000), (stiffness, 2300, 14894.3), (draft, None, 12000), (draft, 2300, 12133.4)],
)
def test_concrete_modulus(module, weight, factor):
    assert module.concrete_modulus(f_c=400 * KGF, unit_weight=weight) == pytest.approx(factor * 20 * KGF, rel=1e-5)


def test_slender_parts_buckle():
    assert axial.steel_compression(lambda_c=2, f_ys=300, a_s=1000) == pytest.approx(65775)
    given = {"f_c": 30, "a_c": 1e5, "bar_force": 4.5e5, "e_c": 2e4, "i_g": 1e9}
    assert axial.rc_compression(**given, k_l=1000, spiral=True) == pytest.approx(0.85 * 3e6)
    assert axial.rc_compression(**given, k_l=2000 * math.pi, spiral=False) == pytest.approx(0.8e6)


def test_redistribution_fills_the_steel_exactly():
    p, m = np.random.default_rng(1).uniform(0, 1.5, (2, 200))
    beta = bending.redistribution_factor(p=p, m=m)
    assert bending.steel_interaction(p=p / beta, m=m / beta) == pytest.approx(1)


def test_limits_of_the_rc_code():
    assert [stress_block_factor(f_c=f_c * KGF) for f_c in (210, 350, 700)] == pytest.approx([0.85, 0.8, 0.65])
    capped = greatest_compression(f_c=40, a_c=1e5, a_r=1000, f_y=690, spiral=False)
    assert capped == pytest.approx(0.8 * (3.4e6 + 5600 * KGF * 1000))


def test_aisc_ratio():
    expected, m_uv = aisc.expected_beam_moment(r_y=1.1, m_p=1000), aisc.moment_from_shear(v_b=300, h=0.8)
    assert aisc.moment_ratio(m_pcc=2660, m_expected=expected, m_uv=m_uv) == pytest.approx(2)


@pytest.mark.parametrize(("is_round", "area", "lever"), [(False, 360000, 150), (True, 282743.3, 400 / math.pi)])
def test_plain_concrete_is_strongest_half_compressed(is_round, area, lever):
    curve, _ = nominal_curves(RcSection(Outline(is_round, (600, 600)), 30, ()), axis=0)
    half = 0.85 * 30 * area / 2
    assert curve.moment_at(half) == pytest.approx(half * lever, rel=1e-3)


def test_a_void_carries_nothing():
    section = RcSection(Outline(False, (800, 600)), 30, (), void=Outline(True, (200, 200), (100, -50)))
    forces = section_forces(section, towards=np.array([[0.6, 0.8]]), steps=8)
    lost = 0.85 * 30 * math.pi * 100**2
    squashed = forces.p[0, -1], forces.m_x[0, -1], forces.m_y[0, -1]
    assert squashed == pytest.approx((0.85 * 30 * 480000 - lost, -100 * lost, 50 * lost))


def test_surface_ends_at_the_bars_design_tension_and_refuses_nan():
    bars = tuple(Bar(x, y, 500, 400) for x in (-200, 200) for y in (-200, 200))
    surface = design_surface(RcSection(Outline(False, (500, 500)), 30, bars), phi_compression=0.65)
    rows = [[-719e3, 0, 0], [-721e3, 0, 0], [0, 0, 0], [1e6, 0, 0], [1e6, np.nan, 0], [np.nan, 0, 0], [1e9, 0, 0]]
    assert surface.holds(np.array(rows)).tolist() == [True, False, True, True, False, False, False]
