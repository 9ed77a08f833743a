"""Bars in an RC joint: 800 square of fc280, with a beam 500 × 700 from 3300 to 4000. Values follow RC 18.5, 25.4."""

import pytest

from panelzone.codes.rc_2023 import anchorage, laps
from support.beam_sketch import BeamSketch
from support.sketch import D25, D32, D36, Sketch, block, closed_hoop, every, outcome, rectangle, ring

KGF = 0.0980665
LDH = 0.06 * 4200 / 280**0.5  # diameters
LDC = 0.075 * 4200 / 280**0.5


def frame(size=800, top=8000, depth=700, pitch=150, column_bars=True, wall=False):
    sketch = Sketch().concrete(rectangle(size, size), top, grade="fc280")
    sketch.beam("B", size / 2, 8000, rectangle(depth, 500), grade="fc280")
    if wall:
        sketch.solid("W", "wall", "fc280", block((-3000, -200, 0), (-size / 2, 200, top)))
    sketch.uprights(ring(size / 2 - 70) if column_bars else [], D25, 0, top - 40)
    return sketch.ties(closed_hoop(size / 2 - 50, size / 2 - 50), every(pitch, 50, top - 50))


def anchored(size=800, diameter=D25, reach=None, tail=12, inwards=1, grade="SD420W", seismic=True, **more):
    sketch, x = frame(size, **more), size / 2 - (reach or size - 100)
    for y in (-60, 60):
        for z, turn in ((3935, -inwards), (3365, inwards)):
            hook = [(x, y + turn * 40, z + turn * tail * diameter)] if tail else []
            sketch.bar([(7900, y + turn * 40, z), (x, y + turn * 40, z), *hook], diameter, grade)
    return sketch.result("beam-bar-continuity", {"defaults": {"seismic": seismic}})


def test_a_hook_reaches_the_far_side_and_turns_into_the_joint():
    assert outcome(anchored()) == ("pass", 0, 0)
    assert anchored().terms["ldh"] == pytest.approx(LDH * D25)
    for changes, words in (({"reach": 500}, "far side"), ({"tail": 11}, "shorter"), ({"inwards": -1}, "out of the")):
        result = anchored(**changes)
        assert (*outcome(result), words in result.message) == ("fail", 4, 0, True)
    assert anchored(grade="").status == "unchecked"


def test_a_hook_needs_ldh_and_before_its_bend_ldc():
    limit = LDH * D32 - D32 / 2
    assert anchored(560, D32, limit, pitch=100).status == "pass"
    assert "RC 18.5.5.1" in anchored(560, D32, limit - 2, pitch=100).message
    loose = anchored(560, D32, limit)
    assert (loose.status, loose.terms["ldc"]) == ("fail", pytest.approx(LDC * D32))


def test_straight_bars_need_ld():
    assert anchored(1400, tail=0).status == "pass"
    result = anchored(1200, tail=0)  # enough for the bottom bars only
    assert (*outcome(result), result.terms["ld"]) == ("fail", 2, 0, pytest.approx(1.6 * 3.25 * LDH * D25 - 0.6 * 1200))


def test_outside_the_seismic_frame_top_bars_are_developed_and_hook_at_the_far_side():
    limit = 0.7 * LDC * D25 - D25 / 2
    assert anchored(450, reach=limit, seismic=False).status == "pass"
    assert outcome(anchored(450, reach=limit - 2, seismic=False)) == ("fail", 2, 0)
    assert "far side" in anchored(reach=limit, seismic=False).message  # RC 15.3.3.2
    assert "out of the" in anchored(inwards=-1, seismic=False).message


@pytest.mark.parametrize(("reach", "status"), [(149, "fail"), (150, "pass")])
def test_outside_the_seismic_frame_bottom_bars_enter_the_joint(reach, status):
    sketch = frame(1400)
    for y in (-100, 100):
        sketch.bar([(7900, y, 3935), (-600, y, 3935), (-600, y, 3600)], D25)
        sketch.bar([(7900, y, 3365), (700 - reach, y, 3365)], D25)
    sketch.concrete(rectangle(1400, 1400, 8700), 8000, name="D", grade="fc280")
    report = sketch.check({"defaults": {"seismic": False}}, select="beam-bar-continuity")
    assert next(result for result in report.results if result.member.name == "C").status == status


@pytest.mark.parametrize(("end", "status"), [(None, "pass"), (7150, "unchecked")])
def test_a_beam_between_columns_may_be_on_the_perimeter_and_need_its_bottom_bars(end, status):
    sketch = BeamSketch().corners(sides=[1]).corners(sides=[-1], end=end).stirrups()
    assert sketch.result("integrity-bars", {"defaults": {"seismic": False}}).status == status


def test_a_bar_that_stops_past_the_far_face_needs_its_length():
    limit = 1.6 * 3.25 * LDH * D25 - 0.6 * 800  # RC 18.5.5.4
    assert anchored(reach=limit + 0.1, tail=0, wall=True).status == "pass"
    assert anchored(reach=limit + 0.1, tail=0).status == "unchecked"  # in the air, as starters
    assert outcome(anchored(reach=limit - 2, tail=0, wall=True)) == ("fail", 2, 0)
    assert outcome(anchored(reach=910, tail=0)) == ("fail", 4, 0)
    assert [anchored(reach=910, wall=wall).status for wall in (True, False)] == ["pass", "fail"]
    assert anchored(reach=910, tail=0, grade="").status == "unchecked"


def test_no_seismic_length_is_given_for_bars_over_d36():
    assert "over D36" in anchored(1200, 43.0).message


def test_the_formulas_give_the_codes_own_examples():
    given = {"f_y": 4200 * KGF, "f_c": 280 * KGF, "d_b": D25}
    assert laps.development_length(**given, confinement=laps.USUAL_CONFINEMENT) / D25 == pytest.approx(
        47, abs=0.5
    )  # RC R25.4.2.3
    assert [anchorage.through_bar_diameters(f_y=fy * KGF) for fy in (4200, 5000, 5600)] == [20, 23, 26]


def through(size, diameter, offsets=(-150, 150), grade="SD420W", **more):
    sketch = frame(size, **more).beam("B2", -8000, -size / 2, rectangle(more.get("depth", 700), 500), grade="fc280")
    for y in offsets:
        for z in (3935, 4065 - more.get("depth", 700)):
            sketch.bar([(-7900, y, z), (7900, y, z)], diameter, grade)
    return sketch


def test_the_depth_of_an_rc_joint():
    assert outcome(through(716, D36).result("joint-depth")) == ("pass", 716, 716)
    shallow = through(700, D36).result("joint-depth")
    assert (*outcome(shallow), shallow.finding.fix_values) == ("fail", 700, 716, {"column_depth": 720})
    assert outcome(through(800, D36, grade="SD550W").result("joint-depth")) == ("fail", 800, 26 * D36)
    assert outcome(through(600, D25, depth=1300).result("joint-depth")) == ("fail", 600, 650)
    assert [through(size, D32, grade="").result("joint-depth").status for size in (600, 700, 900)] == [
        "fail",
        "unchecked",
        "pass",
    ]


def test_rc_beam_bars_fail_only_if_there_is_no_room_to_shift_them():
    def result(offsets):
        return (
            through(800, D25, offsets)
            .uprights([(x, y) for x in (-330, 330) for y in (-110, 0, 110)], D32, 0, 7960)
            .result("beam-bar-clash")
        )

    roomy = result((-180, 0, 180))
    assert (roomy.status, "room to shift" in roomy.fix) == ("warn", True)
    assert result((-180, -55, 55, 180)).status == "pass"
    assert result(range(-180, 181, 45)).status == "fail"


def roof(top, tail=0, concrete=None, size=D25, **more):
    sketch = frame(top=concrete or top + 40, column_bars=False, **more)
    for x, y in ring(330):
        sketch.bar([(x, y, 0), (x, y, top), *([(x - x / 330 * tail, y, top)] if tail else [])], size)
    return sketch.result("roof-hooks")


def test_rc_column_bars_are_developed_in_the_roof_joint():
    assert roof(3960, 12 * D25).status == "pass"
    assert outcome(roof(3960)) == ("fail", 4, 0)
    assert [roof(3300 + 2.5 * LDH * D25 - short, concrete=4360).status for short in (0, 2)] == ["pass", "fail"]
    assert roof(3300 + 2.5 * LDH * D25, concrete=4000).status == "fail"  # the rest stands in the air


def test_a_roof_hook_lies_at_the_top_and_has_ldc_before_its_bend():
    assert "top of the joint" in roof(3300 + LDH * D25 + 20, 12 * D25, 4000).message
    # 620 up the joint is over ldh = 539 and under ldc = 674, or 505 with hoops at 100.
    result = roof(3920, 12 * D36, 4000, D36)
    assert (result.status, result.terms["ldc"]) == ("fail", pytest.approx(LDC * D36))
    assert roof(3920, 12 * D36, 4000, D36, pitch=100).status == "pass"
