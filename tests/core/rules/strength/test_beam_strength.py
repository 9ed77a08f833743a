"""Beams drawn point by point. Expected values are worked out here from the clauses, in N and mm."""

import math
from dataclasses import replace

import numpy as np
import pytest
from shapely.affinity import translate

from panelzone import check, parse_settings
from panelzone.model.parts.stretches import Opening
from panelzone.parametric import Beam, Bracket, Column, CoverPlates, FlangeCut, build_grid
from panelzone.rules.strength.beams.beam_webs import bays_of
from panelzone.rules.strength.beams.diagrams import Diagram
from panelzone.rules.strength.beams.openings import lost_modulus
from support.beam_sketch import BeamSketch, bare_src_beam, with_holes, zoned
from support.force_rows import force_table
from support.outside import outside
from support.sketch import D10, h_shape
from support.strength import KGF, h_modulus

FY, FC, D, AREA = 4200 * KGF, 350 * KGF, 730, 506.7
ROOT = math.sqrt(350) * KGF
FOUR = (-180, -60, 60, 180)
SPAN = 7000


def moment(bars, stress=FY):
    """Of the tension bars alone, which is within 2 % where the neutral axis is near the others."""
    return bars * AREA * stress * (D - bars * AREA * stress / (1.7 * FC * 500))


def near(value, within=0.02):
    return pytest.approx(value, rel=within)


def rc(span=SPAN, pitches=(100, 200), **stirrups):
    sketch = BeamSketch(span=span).run([(x, y) for x in FOUR for y in (-330, 330)])
    return sketch.stirrups(zoned(span, *pitches, zone=min(1700, span / 2 - 100)), **stirrups)


def src(span=SPAN, steel=None):
    return bare_src_beam(steel, span=span).corners().stirrups(np.arange(50, span, 150))


def table(rows, member="B"):
    return force_table([{"member": member, "P": 0, **row} for row in rows])


def loaded(w, sway=0.0, stations=15, **more):
    """A fixed beam under `w` kN/m of dead load, and an earthquake with `sway` kN·m at its ends."""
    rows = []
    for z in np.linspace(0, 7, stations):
        place = {"station": 1000 * z, **more}
        rows.append({"case": "D", "V2": w * (z - 3.5), "M3": w * (z * (7 - z) / 2 - 49 / 12), **place})
        rows.append({"case": "EX", "V2": sway / 3.5, "M3": sway * (1 - z / 3.5), **place})
    return table(rows)


def one_row(**forces):
    return table([{"case": "1.2D+1.0E", **forces}])


def test_hinges_and_gravity_load_an_rc_beam_whose_concrete_does_not_count_at_the_hinges():
    result = rc(pitches=(150, 150)).result("beam-shear", {"defaults": {"kz": 0.5}}, forces=loaded(30))
    assert (result.status, result.clause, result.terms["Vc"]) == ("pass", "RC 18.3.5", 0)
    assert result.value == near((2 * moment(4, 1.25 * FY) / SPAN + (1.2 + 0.3 * 0.5) * 30 * 3500) / 1e3)
    assert result.limit == near(0.75 * 2 * 126.7 * FY * D / 150 / 1e3, 0.005)


def test_the_vertical_earthquake_adds_to_the_dead_load():
    beam, hinges = rc(pitches=(150, 150)), 2 * moment(4, 1.25 * FY) / SPAN
    # The stirrups hold 381 kN and the hinges bring 209, which leaves 172 for 136.5 kN of dead load.
    assert "`kz`" in beam.result("beam-shear", forces=loaded(39)).fix
    low, high = (beam.result("beam-shear", {"defaults": {"kz": kz}}, forces=loaded(39)) for kz in (0.05, 0.45))
    assert (low.status, high.status) == ("pass", "fail")
    assert high.value == near((hinges + (1.2 + 0.3 * 0.45) * 39 * 3500) / 1e3)


@pytest.mark.parametrize("sign", [1, -1])
def test_gravity_loads_a_hinged_beam_as_a_simple_span(sign):
    """A propped beam's 3/8 and 5/8 both become a half."""
    rows = [{"case": "EX", "V2": 0, "M3": 0, "station": 1000 * z} for z in np.linspace(0, 7, 15)]
    for z in np.linspace(0, 7, 15):
        rows.append({"case": "D", "V2": sign * 30 * (z - 21 / 8), "M3": 30 * z * (21 / 8 - z / 2), "station": 1000 * z})
    assert src().result("beam-shear", forces=table(rows)).terms["Vg"] == near(1.2 * 30 * 3.5, 1e-3)


def test_legs_far_apart_across_the_beam_halve_what_the_stirrups_may_carry():
    result = rc(pitches=(80, 80)).result("beam-shear", {"defaults": {"seismic": False}}, forces=one_row(V2=900))
    assert result.status == "fail" and result.limit == near(0.75 * (0.53 + 1.06) * ROOT * 500 * D / 1e3, 0.005)
    assert result.finding.fix_values == {"leg_spacing": 300}


def test_a_deep_beam_can_fail_but_not_pass():
    for rule in ("beam-shear", "beam-bending"):
        deep, usual = (
            rc(span).result(rule, {"defaults": {"seismic": False}}, forces=one_row(V2=10, M3=10))
            for span in (3200, 3210)
        )
        assert "RC 9.9" in deep.message and (deep.status, usual.status) == ("unchecked", "pass")


def test_a_short_beam_fails_without_forces_and_its_fix_serves():
    result = rc(3200, (150, 150)).result("beam-shear")
    assert result.status == "fail" and result.value == near(2 * moment(4, 1.25 * FY) / 3200 / 1e3)
    pitch = result.finding.fix_values["pitch"]
    assert rc(3200, (pitch, pitch)).result("beam-shear").status == "unchecked"
    assert rc(3200, (pitch + 15, pitch + 15)).result("beam-shear").status == "fail"


def test_no_beam_passes_without_forces():
    for rule in ("beam-shear", "beam-bending"):
        result = rc().result(rule)
        assert result.status == "unchecked" and "--forces" in result.fix
    assert "V2" in rc().result("beam-shear", forces=one_row(M3=10)).message
    assert "M3" in rc().result("beam-bending", forces=one_row(V2=10)).message


@pytest.mark.parametrize("options", [{"seismic": False}, {"pinned": True}])
def test_a_beam_outside_the_frame_has_only_the_analysis_shear(options):
    settings, short = {"defaults": options}, rc(3300, (150, 150))
    assert short.result("beam-shear", settings).status == "unchecked"
    strength = 0.75 * (0.53 * ROOT * 500 + 2 * 126.7 * FY / 150) * D / 1e3
    for factor, status in ((0.999, "pass"), (1.01, "fail")):
        assert short.result("beam-shear", settings, forces=one_row(V2=factor * strength)).status == status


def test_too_few_stirrups_allow_only_the_shear_that_needs_none():
    sparse = rc(pitches=(350, 350), diameter=D10).result(
        "beam-shear", {"defaults": {"seismic": False}}, forces=one_row(V2=200)
    )
    assert sparse.status == "fail" and sparse.limit == near(0.75 * 0.265 * ROOT * 500 * D / 1e3, 0.005)


def test_sparse_stirrups_at_mid_span_meet_only_the_shear_there():
    beam = rc(pitches=(100, 280))
    assert beam.result("beam-shear", forces=loaded(75)).status == "pass"
    greatest = table([{"case": "D", "V2": 75 * 3.5}, {"case": "EX", "V2": 0}])
    assert "stations" in beam.result("beam-shear", forces=greatest).fix


def test_factored_forces_give_only_a_bound_for_the_gravity_load():
    assert rc().result("beam-shear", forces=one_row(V2=100)).status == "pass"
    assert "by load case" in rc().result("beam-shear", forces=one_row(V2=400)).fix


def test_each_part_of_an_src_beam_takes_its_share():
    m_ns, m_prc = h_modulus(500, 200, 10, 16) * 325, moment(2, 1.25 * FY)
    result = src().result("beam-shear", forces=loaded(30))
    v_u = 2 * (m_ns + m_prc) / SPAN + 1.2 * 30 * 3500
    assert (result.status, result.terms["Vu"]) == ("pass", near(v_u / 1e3))
    assert result.terms["Vus"] == near(v_u * m_ns / (m_ns + m_prc) / 1e3)
    assert result.terms["Vns"] == near(0.6 * 325 * 10 * 500 / 1e3, 1e-3)
    assert result.terms["Vnf"] == near((0.8 * 2 * 126.7 * FY / 150 + 28 * KGF * 300) * D / 1e3, 0.005)


def test_a_thin_web_fails_although_the_two_parts_together_would_do():
    result = src(3200, h_shape(500, 200, 6, 28)).result("beam-shear")
    assert result.status == "fail" and result.limit == near(0.9 * 0.6 * 325 * 6 * 500 / 1e3, 1e-3)
    thicker = h_shape(500, 200, result.finding.fix_values["web_thickness"], 28)
    assert src(3200, thicker).result("beam-shear").status == "unchecked"


def drilled(sketch, size):
    """A round hole through the concrete, 2500 from the column."""
    number = next(n for n, solid in enumerate(sketch.solids) if solid.element.name == "B")
    mesh = with_holes(sketch.solids[number].meshes[0], [(2500, 3600, size)])
    sketch.solids[number] = replace(sketch.solids[number], meshes=(mesh,))
    return sketch


def test_an_opening_leaves_its_net_section():
    settings, beam = {"defaults": {"seismic": False}}, drilled(rc(pitches=(150, 150)), 200)
    assert beam.result("beam-shear", settings, forces=one_row(V2=100)).terms["d"] == near(D - 200, 0.005)
    assert "opening" in beam.result("beam-shear", settings, forces=one_row(V2=600)).message
    assert "too large" in drilled(rc(), 400).result("beam-shear", settings, forces=one_row(V2=10)).message


def test_an_opening_in_a_steel_web():
    whole = src().segment()
    web = whole.steel_section.walls_of("web")[0]
    beam = replace(whole, openings=(Opening(2400, 2700, -150, 150, web),))
    assert lost_modulus(beam, 2500) == near(10 * 300**2 / 4) and lost_modulus(beam, 2800) == 0
    (bay,) = bays_of(beam, False)
    assert {(one.steel.depth, 2400 <= one.start < 2700) for one in bay.webs} == {(500, False), (200, True)}


def test_the_moment_at_its_limit():
    strength = src().result("beam-bending", forces=one_row(M3=1)).limit
    assert strength == near(0.9 * (h_modulus(500, 200, 10, 16) * 325 + moment(2)) / 1e6)
    assert src().result("beam-bending", forces=one_row(M3=-strength)).status == "pass"
    assert src().result("beam-bending", forces=one_row(M3=1.001 * strength)).status == "fail"


def test_an_rc_beam_with_less_than_the_least_bars_needs_a_third_to_spare():
    result = BeamSketch().corners().stirrups().result("beam-bending", forces=one_row(M3=250))
    assert result.status == "fail" and result.limit == near(0.75 * 0.9 * moment(2) / 1e6, 0.05)


def with_top_bars_to(reach):
    """Four bars all along the bottom, and at the top two, and four more at each end."""
    sketch = BeamSketch().run([(x, -330) for x in FOUR]).corners(sides=(1,)).stirrups()
    extra = [(x, 330) for x in (-108, -36, 36, 108)]
    return sketch.run(extra, end=reach).run(extra, start=SPAN - reach)


def test_top_bars_count_in_hogging_as_far_as_they_reach():
    forces = loaded(60, 400)  # 694 hogging at the faces, where six bars give 780 and the four below 530
    result = with_top_bars_to(2600).result("beam-bending", forces=forces)
    assert result.status == "pass" and result.terms["Mu"] <= 1.2 * 60 * 49 / 12 + 400 + 0.1
    short = with_top_bars_to(700).result("beam-bending", forces=forces)
    assert short.status == "fail" and "hogging" in short.message
    # The two that run through are not enough 1170 mm out, where the others must still have d to go (RC 9.7.3.3).
    assert with_top_bars_to(1900).result("beam-bending", forces=forces).status == "fail"
    assert "stations" in with_top_bars_to(2600).result("beam-bending", forces=one_row(M3=694)).fix


def test_a_bar_counts_only_if_it_can_develop_its_strength():
    # The faces carry 257, and the two bars that run through hold 200. The others count from d = 730 past their ends.
    assert with_top_bars_to(1000).result("beam-bending", forces=loaded(45)).status == "pass"
    assert with_top_bars_to(720).result("beam-bending", forces=loaded(45)).status == "fail"


def test_an_rc_beam_must_be_tension_controlled():
    def heavy(side):
        places = [(x, side * y) for x in (-180, -108, -36, 36, 108, 180) for y in (330, 260)]
        sketch = BeamSketch().run(places, 35.8).corners(sides=(-side,)).stirrups()
        return sketch.result("beam-bending", forces=one_row(M3=10))

    c = (12 * 1007 * FY - 2 * AREA * (FY - 0.85 * FC)) / (0.85 * FC * 500 * 0.8)
    top = heavy(1)
    assert (top.status, top.clause, top.limit) == ("fail", "RC 9.3.3.1", near(0.5))
    assert top.value == near(0.3 * (D - c) / c)
    assert heavy(-1).status == "unchecked"


def test_a_cantilever_under_a_slab_needs_twice_the_least_bars():
    # Four bars are 2027 mm², between As,min = 0.8 √350 × 500 × 730/4200 = 1301 and twice that.
    sketch = BeamSketch(span=2500, columns=[0]).run([(x, y) for x in FOUR for y in (-330, 330)], end=2450)
    beam, strength = sketch.stirrups(np.arange(50, 2500, 150)), 0.9 * moment(4) / 1e6
    assert beam.result("beam-bending", forces=one_row(M3=-0.72 * strength)).status == "pass"
    assert "9.6.1.2" in beam.result("beam-bending", forces=one_row(M3=-0.8 * strength)).message


def test_stations_that_stop_short_of_the_faces_or_miss_the_middle():
    rows = [{"case": "1.2D+1.0E", "M3": 100 * (1 - z / 3500), "station": z} for z in np.linspace(400, 6600, 5)]
    assert rc().result("beam-bending", forces=table(rows)).value == near(100, 1e-3)
    assert "mid-span" in rc().result("beam-bending", forces=loaded(10, stations=4)).fix


def test_an_src_beams_bars_that_stop_in_the_column_do_not_count():
    sketch = bare_src_beam().corners(start=-200, end=SPAN + 200).stirrups()
    result = sketch.result("beam-bending", forces=loaded(10, 700))
    assert result.status == "fail" and result.limit == near(0.9 * h_modulus(500, 200, 10, 16) * 325 / 1e6, 1e-3)


def test_no_pass_without_the_mid_span_moment_or_under_a_great_tension():
    assert "mid-span" in rc().result("beam-bending", forces=loaded(10, stations=2)).fix
    assert "axial" in rc().result("beam-bending", forces=one_row(M3=400, P=-800)).message


def test_a_slender_src_beam_in_compression_fails():
    result = src(25_200).result("beam-bending", forces=one_row(M3=10, P=2000))
    assert (result.status, result.clause, result.limit) == ("fail", "SRC 3.6", 50 * 500)


def steel_frame(rule, beam, column=None, m3=0.0):
    scene = build_grid(column=column or Column(), beam=beam, x_bays=(8000,), y_bays=(), storey_heights=(4000,))
    forces = table([{"case": "1.2D+1.0E", "M3": m3, "V2": 100}], "BX1-A")
    return check(scene, parse_settings({"defaults": {"brace_spacing": "1500 mm"}}), select=rule, forces=forces).results


def test_a_steel_beam_in_a_composite_frame():
    strength = 0.9 * h_modulus(700, 300, 13, 24) * 325 / 1e6
    assert [r.status for r in steel_frame("beam-bending", Beam(), m3=0.999 * strength)] == ["pass"]
    assert [r.status for r in steel_frame("beam-bending", Beam(), m3=1.001 * strength)] == ["fail"]
    assert [r.limit for r in steel_frame("beam-shear", Beam())] == [near(0.9 * 0.6 * 325 * 13 * 0.7, 1e-3)]
    assert "compact" in steel_frame("beam-bending", Beam(steel="H700x300x13x14"))[0].message


def test_plates_and_cuts_change_a_steel_beams_strength():
    strength = 0.9 * h_modulus(700, 300, 13, 24) * 325 / 1e6
    plated, cut = Beam(cover_plates=CoverPlates()), Beam(flange_cut=FlangeCut())
    assert steel_frame("beam-bending", plated, m3=1.05 * strength)[0].status == "unchecked"
    assert steel_frame("beam-bending", cut, m3=0.95 * strength)[0].status == "unchecked"


def test_cover_plates_raise_the_hinges_moments():
    plates = CoverPlates(thickness=16, width=260)
    z = h_modulus(700, 300, 13, 24) + 260 * 16 * 716
    assert steel_frame("beam-shear", Beam(cover_plates=plates))[0].terms["Mpr1"] == near(z * 325 / 1e6)


def test_the_span_between_two_brackets_is_judged_too():
    assert len(steel_frame("beam-bending", Beam(bracket=Bracket()))) == 3


def test_a_steel_frame_is_left_to_the_analysis_program():
    sketch = BeamSketch(columns=(), grade=None, steel=h_shape(500, 200, 10, 16))
    for x in (-250, SPAN + 250):
        sketch.steel(translate(h_shape(500, 300, 16, 28), x), 7000, name=f"C{x}")
    assert sketch.structure().joints
    assert sketch.check(select="beam-shear,beam-bending,column-shear").results == ()


def test_the_overloaded_beam_of_the_reference_cases():
    from panelzone_bim import check_files

    model = outside("cases/details/beam_overloaded.ifc")
    report = check_files(model, config=model.with_suffix(".toml"), forces=model.with_suffix(".csv"), select="strength")
    found = {(r.rule, r.status) for r in report.results if r.member.role == "beam"}
    assert found == {("beam-bending", "fail"), ("beam-shear", "fail")}
    assert [r.limit for r in report.results if r.rule == "beam-bending"] == [near(2188, 0.005)] * 2


def test_a_moment_between_stations_is_named_for_the_row_that_raises_it():
    diagram = Diagram(np.arange(4), np.array([0, 2]), np.array([0.0, 4000.0]), 8000.0)
    # Two rows at each station. At 1500 the envelope is 100 + 1100 × 3/8, and that is the last row's doing.
    assert diagram.row_at(np.array([100.0, 50.0, 118.0, 1200.0]), (0.0, 1500.0)) == 3
