"""How bars are held. Lengths are worked out here from RC 18.5.5 and 25.4, for SD420W in fc350."""

import numpy as np
import pytest

import panelzone
from panelzone.loads import ForceTable
from panelzone_bim.ifc import read_ifc
from panelzone_bim.ifc.export import export_ifc
from panelzone_bim.outputs.drawing import Drawings
from support.bar_faults import DRAWN_FAULTS, cut_off, sway
from support.bar_frame import FLOOR, TIP, Frame, bundled, headed, secondary, wide
from support.beam_sketch import BeamSketch
from support.sketch import D16, D25, FACTORED, Sketch, circle, closed_hoop, every, rectangle

FY_OVER_ROOT = 4200 / 350**0.5
LDH_D16 = 411.9 * (350 / 1050 + 0.6) * D16**1.5 / (23 * 34.32**0.5)  # eq. 25.4.3.1, in MPa
LD_D25 = FY_OVER_ROOT * D25 / (3.5 * 2.5)  # eq. 25.4.2.4a, with ample cover


def statuses(scene, rule, rows=None):
    forces = rows and ForceTable.from_rows(rows)
    report = panelzone.check(scene, panelzone.parse_settings(FACTORED if rows else {}), select=rule, forces=forces)
    return {result.status for result in report.results}


@pytest.mark.parametrize("rule", DRAWN_FAULTS)
def test_a_sound_detail_passes_and_a_spoilt_one_does_not_even_through_ifc(rule, tmp_path):
    sound, spoilt, status, rows = DRAWN_FAULTS[rule]()
    assert statuses(sound.scene, rule, rows) == {"pass"}
    export_ifc(spoilt.scene, tmp_path / "spoilt.ifc")
    assert status in statuses(read_ifc(tmp_path / "spoilt.ifc"), rule, rows)


def test_a_cantilevers_hooks_need_ldh_and_the_girders_hoops_might_take_a_fifth_off():
    def status(length):
        return Frame(root=length - D16 / 2).worst("beam-bar-embedment").status

    assert list(map(status, (LDH_D16 + 0.1, LDH_D16 - 2, 148))) == ["pass", "unchecked", "fail"]


def cantilever_bending(**changes):
    places = np.linspace(0, TIP - 250, 9).tolist()
    rows = [
        {"member": "K", "P": 0.0, "case": "1.2D+1.0E", "station": z, "M3": -35e6 * (1 - z / places[-1]) ** 2}
        for z in places
    ]
    report = Frame(**changes).check(FACTORED, select="beam-bending", forces=ForceTable.from_rows(rows))
    return report, next(result for result in report.results if result.member.name == "K")


def test_a_section_counts_only_the_share_that_is_developed_and_the_drawing_shows_it():
    _, whole = cantilever_bending()
    report, short = cantilever_bending(root=100, root_hooked=False)
    assert whole.status == "pass" and short.status != "pass"
    sketch = BeamSketch().corners(sides=(-1,)).corners(sides=(1,), start=-100).stirrups()
    report = sketch.check(FACTORED, select="beam-bending", forces=ForceTable.from_rows(sway(0)))
    (result,) = report.results
    (_, strength), (_, acting) = result.finding.chart.curves
    assert result.status == "fail" and max(y for _, y in acting) == pytest.approx(340)
    # Two D25 give 0.9 As fy (d - a/2) = 269, of which three quarters count, being under As,min.
    at_start, in_middle = (max(y for x, y in strength if low <= x <= high) for low, high in ((0, 0), (2000, 7000)))
    assert in_middle == pytest.approx(0.75 * 269, rel=0.06) and at_start < 0.3 * in_middle
    assert "Moment that acts" in Drawings(report).svg(result)


@pytest.mark.parametrize(("embedment", "status"), [(150, "pass"), (149, "fail"), (-400, "fail")])
def test_a_secondary_beams_bottom_bars_enter_the_girder(embedment, status):
    assert secondary(embedment).worst("beam-bar-embedment").status == status


def test_starter_bars_need_ld_in_a_footing_that_is_there():
    assert [Frame(starter=LD_D25 - less).worst("starter-bars").status for less in (0, 2)] == ["pass", "fail"]
    told = {"defaults": {"starter_bars": True}}
    unseen = Frame(footing=False)
    assert [unseen.worst("starter-bars", settings).status for settings in (None, told)] == ["unchecked", "pass"]
    assert [Frame(starter=length).worst("starter-bars", told).status for length in (300, 0, -40)] == ["fail"] * 3


def test_a_short_lap_takes_strength_from_the_column():
    rows = [{"member": "C0", "case": "1.2D+1.0E", "P": 0.0, "M2": 0.0, "M3": 200e6}]
    settings = {**FACTORED, "defaults": {"k2": 1, "k3": 1, "second_order": True, "axis2": "x"}}
    forces = ForceTable.from_rows([{**row, "storey": "1F"} for row in rows])
    found = (Frame(lap=lap).check(settings, select="column-strength", forces=forces) for lap in (1300, 200))
    assert [bool(report.failures) for report in found] == [False, True]


def test_a_crank_is_one_in_six_under_75_and_tied():
    assert [Frame(crank=run).worst("bar-cranks").status for run in (6, 5.7)] == ["pass", "fail"]
    assert [Frame(shift=shift).worst("bar-cranks").status for shift in (74, 75)] == ["pass", "fail"]
    assert Frame(pitch=700).worst("bar-cranks").clause == "RC 10.7.6.4"
    bare = Frame()
    bare.bars = [bar for bar in bare.bars if bar[2] > 13]
    assert bare.worst("bar-cranks").status == "unchecked"


def test_a_coupler_is_a_splice_on_a_whole_bar_and_joins_bars_that_stop_inside_it():
    sleeves = np.array([(i * 332.3, j * 332.3, 1140) for i in (-1, 1) for j in (-1, 1)])
    parted = Frame(shift=0, lap=-120)
    assert "stop 120 mm short" in parted.worst("lap-length").message
    parted.on_bars("Coupler", [*sleeves, *(sleeves + (7000, 0, 0))], 42, 200, 2)
    assert parted.worst("lap-length") is None
    whole = Frame().on_bars("Coupler", sleeves - (0, 0, 740), 42, 200, 2)
    result = whole.worst("splice-place", {"defaults": {"coupler_type": 1}})
    assert (result.status, result.value) == ("fail", 400)


def test_headed_bars_need_the_length_of_hooks_and_heads_of_four_bar_areas():
    limit = (5 * 506.7) ** 0.5
    assert headed(limit + 0.2).worst("beam-bar-continuity").status == "pass"
    assert "4 times" in headed(limit - 1).worst("beam-bar-continuity").message
    assert "far side" in headed(reach=500).worst("beam-bar-continuity").message
    assert "too close" in headed(spread=68).worst("beam-bar-continuity").message


@pytest.mark.parametrize(("spread", "words"), [(380, "confined core"), (480, "outside the concrete")])
def test_a_hook_lies_in_the_core(spread, words):
    sketch = BeamSketch(width=1100).run([(x, y) for x in (-spread, 0, spread) for y in (-330, 330)]).stirrups()
    result, _ = sketch.check(select="beam-bar-continuity").results
    assert (result.status, result.value, words in result.message) == ("fail", 4, True)


@pytest.mark.parametrize(("pitch", "status"), [(100, "pass"), (200, "fail")])
def test_a_hook_beside_the_core_needs_stirrups_through_the_column(pitch, status):
    sketch = BeamSketch(width=1100, grade=None).beam("B", -800, 7800, rectangle(800, 1100), grade="fc350")
    sketch.run([(x, y) for x in (-480, 0, 480) for y in (-330, 330)]).stirrups(every(pitch, -750, 7750))
    assert {result.status for result in sketch.check(select="beam-bar-continuity").results} == {status}


def test_side_bars_need_no_anchorage_and_a_second_layer_hooks_inside_the_first():
    frame = Frame()
    for y in (-180, 180):
        frame.bar([(250, y, FLOOR - 350), (6750, y, FLOOR - 350)], D16)
        frame.bar([(-245, y, FLOOR - 450), (-245, y, FLOOR - 126), (2400, y, FLOOR - 126)], D25)
    assert frame.worst("beam-bar-continuity").status == "pass"


@pytest.mark.parametrize(("tip", "status"), [(-240, "pass"), (-100, "fail")])
def test_in_a_round_column_a_hook_goes_as_far_as_the_curve_allows(tip, status):
    sketch = Sketch().concrete(circle(800), 8000).beam("B", 300, 8000, rectangle(700, 550), grade="fc350")
    for y in (-200, 200):
        for z, turn in ((3935, -1), (3365, 1)):
            sketch.bar([(7900, y, z), (tip, y, z), (tip, y, z + turn * 13 * D25)], D25)
    assert sketch.result("beam-bar-continuity").status == status


def test_a_column_with_no_cage_may_have_the_hoops_that_a_hook_needs():
    def status(pitch):
        # 400 mm straight lies between 0.75 ldc = 352 and ldc = 469.
        sketch = Sketch().concrete(rectangle(500, 500), 8000).beam("B", 250, 8000, rectangle(700, 400), grade="fc350")
        for y, z, turn in ((-100, 3935, -1), (100, 3935, -1), (-60, 3365, 1), (60, 3365, 1)):
            sketch.bar([(7900, y, z), (-150, y, z), (-150, y, z + turn * 13 * D25)], D25)
        return (
            sketch.ties(closed_hoop(200, 200), every(pitch, 50, 7950) if pitch else ())
            .result("beam-bar-continuity")
            .status
        )

    assert list(map(status, (100, None, 150))) == ["pass", "unchecked", "fail"]


def test_bars_beside_the_core_need_stirrups_at_150():
    assert wide(160).result("beam-bars-outside-core").status == "fail"


def test_a_bundle_has_four_bars_at_most():
    assert "5 bars" in bundled(1000, 2100, 3200, 4300).worst("bar-bundles").message


def test_cut_offs_need_forces_and_a_third_of_the_top_bars_past_the_inflection():
    assert statuses(cut_off().scene, "bar-cut-offs") == {"unchecked"}
    assert statuses(cut_off(300).scene, "bar-cut-offs", sway(100)) == {"pass"}

    def stopped(reach):
        # The moment changes sign 2144 mm from each face, and d = 730.
        sketch = (
            BeamSketch().corners(sides=(-1,)).corners(sides=(1,), end=reach).corners(sides=(1,), start=7000 - reach)
        )
        return statuses(sketch.stirrups().scene, "bar-cut-offs", sway(100))

    assert (stopped(2900), stopped(2700)) == ({"pass"}, {"fail"})
