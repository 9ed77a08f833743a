"""SRC 9.3, B1 and K, on a filled tube whose strength is worked out here."""

import math

import pytest

from panelzone import check, parse_settings
from panelzone.parametric import Column, build_grid
from support.force_rows import force_table
from support.strength import KGF

TUBE = Column(steel="BOX400x400x16", encased=False)
AREA, INERTIA = 400**2 - 368**2, (400**4 - 368**4) / 12
PULL = 0.9 * AREA * 325 / 1e3
K = {"k2": 1.0, "k3": 1.0}


def judged(rule, rows, height=4000, **options):
    scene = build_grid(column=TUBE, x_bays=(8000,), y_bays=(), storey_heights=(height,))
    forces = force_table([{"member": "C1-A", "M2": 0, "M3": 0, **row} for row in rows])
    report = check(scene, parse_settings({"defaults": options}), select=rule, forces=forces, code="tw-src-2011")
    return next((result for result in report.results if result.member.name == "C1-A"), None)


def axial(dead, live, quake, **options):
    rows = [{"case": case, "P": p} for case, p in (("D", dead), ("L", live), ("EX", quake))]
    return judged("amplified-axial", rows, **{**K, **options})


def test_a_lightly_loaded_column_is_exempt_unless_its_frame_is_braced():
    exempt = axial(1000, 0, 3000, braced=False)
    assert (exempt.status, exempt.limit, axial(1000, 0, 300).status) == ("pass", 0.5, "pass")
    assert axial(1000, 0, 3000).status == "unchecked" and "`braced`" in axial(1000, 0, 3000).fix
    braced = axial(1000, 0, 3000, braced=True, force_reduction=2.5)
    assert braced.status == "fail" and (braced.value, braced.limit) == pytest.approx((3.5 * 3000 - 900, PULL))
    assert axial(1000, 0, 3000, seismic=False) is None


def test_the_amplified_compression_at_its_limit():
    given = {"force_reduction": 2, "heavy_live_load": False}
    result = axial(4000, 800, 1000, **given)
    assert (result.status, result.value) == ("pass", pytest.approx(4800 + 400 + 2800))
    assert result.limit == pytest.approx(
        0.85 * steel_compression() + 0.75 * 0.8 * 0.85 * 350 * KGF * 368**2 / 1e3, 2e-3
    )
    quake = (result.limit - 5200) / 2.8
    assert [axial(4000, 800, factor * quake, **given).status for factor in (1, 1.001)] == ["pass", "fail"]
    assert "force_reduction" in axial(4000, 800, quake).fix
    assert axial(4000, 800, 2.1 * quake).status == "fail"


def steel_compression():
    radius = math.sqrt(INERTIA / AREA) + 0.1 * 400 / math.sqrt(12)
    slenderness = 4000 / (math.pi * radius) * math.sqrt(325 / (2.1e6 * KGF))
    return math.exp(-0.419 * slenderness**2) * 325 * AREA / 1e3


def test_what_the_amplified_force_needs():
    assert "by load case" in judged("amplified-axial", [{"case": "1.2D+1.0E", "P": 7000}], **K).fix
    assert "k2" in judged("amplified-axial", [{"case": "1.2D+1.0E", "P": 100}]).fix


def bent(foot, head, p=4000, **options):
    rows = [{"case": "1.2D+1.0E", "P": p, "M3": m, "station": z} for z, m in ((0, foot), (7300, head))]
    return judged("column-strength", rows, 8000, **{"axis2": "x", **K, **options})


def test_b1_raises_a_moment_in_single_curvature_only():
    euler = math.pi**2 * (2.1e6 * KGF * INERTIA + 15000 * math.sqrt(350) * KGF * 400**4 / 60) / 8000**2 / 1e3
    single = bent(200, 200, p_delta=True)
    assert single.terms["Pe1_x"] == pytest.approx(euler, 1e-3)
    assert single.terms["Mux"] == pytest.approx(200 / (1 - 4000 / euler), 1e-3)
    assert (
        bent(200, -200, p_delta=True).terms["Mux"]
        == bent(200, 200, second_order=True, p_delta=True).terms["Mux"]
        == 200
    )
    assert "p_delta" in bent(200, 200).fix


def test_b2_raises_the_moments_of_a_first_order_analysis():
    assert bent(200, -200, stability_index=0.2).terms["Mux"] == pytest.approx(250)
    assert bent(200, -200, stability_index=0.2, p_delta=True).terms["Mux"] == pytest.approx(200)
    assert "p_delta" in bent(400, -400, stability_index=0.5).fix
    assert bent(1000, -1000, stability_index=0.2).status == "fail"


def test_without_end_moments_b1_is_bounded():
    def status(m):
        return judged("column-strength", [{"case": "1.2D+1.0E", "P": 4000, "M3": m}], 8000, p_delta=True, **K).status

    statuses = [status(m) for m in range(300, 901, 50)]
    assert list(dict.fromkeys(statuses)) == ["pass", "unchecked", "fail"]


def test_k_is_under_one_only_in_a_braced_frame():
    short = {"second_order": True, "k2": 0.8, "p": 100}
    assert [bent(1, 1, braced=braced, **short).status for braced in (True, False)] == ["pass", "fail"]
    assert "braced" in bent(1, 1, **short).fix
    assert bent(1, 1, 100, second_order=True, braced=False).status == "pass"
    rows = [{"case": "1.2D+1.0E", "P": 100}]
    assert judged("column-strength", rows, second_order=True, braced=True).terms["KL_x"] == 4000
    assert judged("column-strength", rows, 12_100, braced=False).clause == "SRC 3.6"
