"""The comparison models against the values printed in the 2021 report, and the clauses' own limits."""

import pytest

from panelzone.codes.comparison import aci_318, aisc_341, asce_1994, chou_uang_2002, kathuria_2015, parra_2001
from panelzone.codes.comparison import aij_src_2014 as aij
from panelzone.codes.draft_2021 import rcs_joint
from panelzone.codes.rc_2023 import joint_shear as rc
from panelzone.codes.src_2011 import joint_shear as src

KGF = 0.0980665


def printed(kilonewtons):
    return pytest.approx(kilonewtons * 1e3, rel=0.005)


def test_asce_example():
    steel = asce_1994.steel_panel(f_y=250, t_w=13.8, jh=566)
    strut = asce_1994.concrete_strut(f_c=40, b_p=266, h=750, d_w=719)
    field = asce_1994.compression_field(f_c=40, b_o=102, h=750, a_sh=450, f_yh=410, s=150)
    assert (steel, strut, field, steel + strut + field) == tuple(map(printed, (1172, 2145, 823, 4140)))


def test_asce_branches_that_the_example_prints_but_does_not_use():
    assert asce_1994.concrete_strut(f_c=40, b_p=266, h=5000, d_w=719) == printed(3825)
    field = asce_1994.compression_field(f_c=40, b_o=204, h=750, a_sh=450, f_yh=410, s=150)
    assert field - 0.4 * 40**0.5 * 102 * 750 == printed(1023)


def test_parra_example():
    f = parra_2001.base_stress(f_c=40, k_1=1, k_2=1)
    web = parra_2001.steel_web(k_w=parra_2001.web_factor(interior=False), f_y=250, t_w=13.8, h=750)
    inner = parra_2001.inner_strut(f=f, h=750, b_f=266, t_w=13.8)
    outer = parra_2001.outer_strut(f=f, k_3=1.1, h=750, b_o=269)
    assert (web, inner, outer, web + inner + outer) == tuple(map(printed, (1195, 1708, 1002, 3905)))


def test_kathuria_example():
    web = rcs_joint.web_shear(f_yw=250, t_w=13.8, h=750, alpha_sp=0.9)
    inner = kathuria_2015.inner_concrete(alpha_c=1, f_c=40, b_i=280, h=750, b_f=266, d_j=737.7)
    outer = kathuria_2015.outer_concrete(alpha_c=1, f_c=40, b_o=265, h=750)
    total = kathuria_2015.inner_design_shear(v_spn=web, v_icn=inner, bearing=3344e3) + kathuria_2015.PHI_SHEAR * outer
    assert (web, inner, outer, total) == tuple(map(printed, (1397, 2257, 1571, 3843)))


def test_kathuria_with_no_shear_key_is_the_drafts_outer_width():
    width = kathuria_2015.outer_width(x=0.7 * 900, y=0, alpha_x=1, b=900, b_f=300)
    assert width == pytest.approx(120) == rcs_joint.outer_panel_width(h=900, b=900, b_f=300)


@pytest.mark.parametrize(("met", "strength"), [(3, 4536), (2, 3202), (1, 2669), (0, 1868)])
def test_aci_2019_example(met, strength):
    factor = aci_318.factor_2019(column_continuous=met > 0, beam_continuous=met > 1, confined=met > 2)
    assert aci_318.concrete_shear(factor=factor, f_c=40, a_j=562_500, composite=True) == printed(strength)


@pytest.mark.parametrize(
    ("along", "across", "strength", "c"),
    [(2, 2, 4536, 5.3), (2, 1, 3202, 4.0), (0, 2, 3202, 4.0), (1, 1, 2669, 3.2), (0, 0, 2669, 3.2)],
)
def test_confined_faces_in_aci_2014_and_src(along, across, strength, c):
    factor = aci_318.factor_2014(along=along, across=across)
    assert aci_318.concrete_shear(factor=factor, f_c=40, a_j=562_500, composite=True) == printed(strength)
    assert src.confinement_factor(along=along, across=across) == c


def test_aij_short_term_example():
    area = aij.effective_area(column_width=750, beam_width=0, mc_d=611)
    f_s = aij.SHORT_TERM * aij.allowable_shear_stress(f_c=400 * KGF)
    delta = aij.shape_factor(column_continuous=True, beam_continuous=True)
    assert (area * 737.7, f_s / KGF) == pytest.approx((169_025.5e3, 13.5), rel=1e-5)
    concrete = aij.short_term_concrete(ce_a=area, delta=delta, f_s=f_s, p_w=0.00225, w_ft=4000 * KGF)
    steel = aij.short_term_steel(s_a=3360e3 / 737.7, s_fs=2400 * KGF)
    assert (concrete, steel, concrete + steel) == tuple(map(printed, (2023, 1073, 3096)))


def test_aij_long_term_and_ultimate_in_their_own_units():
    # 1000 cm² of concrete at fs 9 with β = 15 × 10/1000; Fs = 18 + 0.036 × 400 = 32.4, or 0.12 × 200 = 24 kgf/cm².
    kgf = 9.80665
    assert aij.long_term_shear(c_a=1e5, s_a=1e3, f_s=9 * KGF) == pytest.approx(3 * 1000 * 9 * 1.15 * kgf)
    for f_c, stress in ((400, 32.4), (200, 24)):
        strength = aij.ultimate_concrete(ce_a=1e5, delta=2, f_c=f_c * KGF, p_w=0.002, sigma_wy=4000 * KGF)
        assert strength == pytest.approx(1000 * (2 * stress + 8) * kgf)
    assert aij.ultimate_steel(s_a=1000, sigma_sy=300) == pytest.approx(207_846, abs=1)


def test_chou_and_uang_and_aisc_by_hand():
    web = chou_uang_2002.column_web(f_y=300, d_c=500, t_w=10, b_cf=250, t_cf=20, d_b=600)
    assert web == pytest.approx(900e3 * 1.1)
    assert chou_uang_2002.doublers(f_y=300, d_c=500, t_cf=20, t_d=10) == pytest.approx(1656e3)
    assert chou_uang_2002.ties(a_st=100, f_yh=400, n=3) == 240e3
    assert chou_uang_2002.concrete(f_c=30, b_cf=200, b_t=800, d_t=800, a_s=20_000) == pytest.approx(3420e3)
    assert aisc_341.steel_shear(f_y=300, a_w=10_000) == 1800e3


@pytest.mark.parametrize(
    ("b", "h", "offset", "steel", "width"),
    [(300, 800, 0, True, 400), (500, 800, 0, False, 800), (300, 300, 0, False, 600), (300, 800, -250, True, 300)],
)
def test_src_joint_width(b, h, offset, steel, width):
    assert src.effective_width(b=b, h=h, column_width=800, offset=offset, steel_beam=steel) == width


@pytest.mark.parametrize(("b_w", "offset", "width"), [(300, 0, 600), (300, 250, 450), (1000, 0, 800), (400, 300, 450)])
def test_rc_joint_width(b_w, offset, width):
    assert rc.effective_width(b_w=b_w, h=600, column_width=800, offset=offset) == width


def test_the_drafts_caps():
    assert rcs_joint.outer_panel_width(h=600, b=900, b_f=300) == 0
    assert rcs_joint.outer_panel_width(h=1500, b=500, b_f=300) == 200
    assert rcs_joint.inner_panel_shear(alpha_c=1, f_c=30, b_f=200, h=2000, d_j=300) == 900e3
    assert rcs_joint.bearing_moment(c_cn=1000, h=100, beta_1=0.8, bar_force=9999, h_vr=60) == 60_000 + 30_000
    assert rcs_joint.bearing_shear(m_vb=1, v_b=10, h=10, d_j=10) == 0
