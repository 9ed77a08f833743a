import math

import numpy as np
import pytest

from support.sketch import (
    D10,
    D13,
    D16,
    D19,
    D25,
    D36,
    FACTORED,
    SIGNS,
    Sketch,
    axial,
    circle,
    closed_hoop,
    corner_tie,
    crosstie,
    encased,
    every,
    outcome,
    rectangle,
    reinforced,
    ring,
    with_corner_ties,
)

FC, FY, KGF = 350 * 0.0980665, 4200 * 0.0980665, 0.0980665
HOOP_RULES = [
    "hoop-size",
    "hoop-pitch",
    "hoop-ratio",
    "hoop-pitch-seismic",
    "hoop-confinement",
    "hoop-hooks",
    "corner-crossties",
]


@pytest.mark.parametrize("rule", HOOP_RULES)
def test_a_column_without_hoops_is_unchecked(rule):
    assert encased(hoops=[]).result(rule).status == "unchecked"


@pytest.mark.parametrize("rule", HOOP_RULES)
def test_a_filled_tube_and_a_fireproofed_column_have_no_cage_rules(rule):
    tube = Sketch().concrete(rectangle(456, 456)).steel(rectangle(500, 500).difference(rectangle(456, 456)))
    assert tube.result(rule) is None
    assert encased().result(rule, {"defaults": {"sc": True}}) is None


@pytest.mark.parametrize(("size", "status"), [(D13, "pass"), (D10, "pass"), (8.0, "fail")])
def test_hoop_size(size, status):
    assert outcome(encased(hoop=size).result("hoop-size")) == (status, size, D10)


def test_large_or_bundled_bars_need_d13_hoops_in_rc_columns():
    assert outcome(reinforced(bar=D36, hoop=D10).result("hoop-size")) == ("fail", D10, D13)
    assert reinforced(hoop=D10).uprights([(130 - D25, 130)]).result("hoop-size").status == "fail"
    assert reinforced(bar=D36, hoop=D13).result("hoop-size").status == "pass"
    assert reinforced(bars=[], hoop=D10).result("hoop-size").status == "unchecked"


@pytest.mark.parametrize(
    ("pitch", "hoop", "status", "limit"),
    [
        (150, D10, "pass", 150),
        (155, D10, "fail", 150),
        (200, D13, "pass", 200),
        (205, D13, "fail", 200),
        (75, D13, "pass", 200),
        (70, D13, "fail", 75),
    ],
)
def test_hoop_pitch_of_an_encased_column(pitch, hoop, status, limit):
    result = encased(hoops=every(pitch, top=3000), hoop=hoop).result("hoop-pitch")
    assert outcome(result) == (status, pitch, limit)
    mended = every(result.finding.fix_values.get("pitch", pitch), top=3000)
    assert encased(hoops=mended, hoop=hoop).result("hoop-pitch").status == "pass"


def test_hoop_pitch_of_an_rc_column():
    assert outcome(reinforced(hoops=every(260), bar=D16).result("hoop-pitch")) == ("fail", 260, 16 * D16)
    assert outcome(reinforced(hoops=every(400, top=3000), bar=D36).result("hoop-pitch")) == ("pass", 400, 400)


def test_one_missing_hoop_is_found():
    result = encased(hoops=[z for z in every(150) if z != 1550]).result("hoop-pitch")
    assert outcome(result) == ("fail", 300, 200)
    assert "from 1400 to 1700" in result.message


@pytest.mark.parametrize(
    ("bottom", "top", "status"), [(600, 2950, "fail"), (50, 1500, "fail"), (50, 2400, "unchecked")]
)
def test_hoops_that_stop_short_never_pass(bottom, top, status):
    for rule in ("hoop-pitch", "hoop-pitch-seismic"):
        assert encased(hoops=every(100, bottom, top)).result(rule).status == status


def test_stacked_ties_and_lapped_pieces_are_one_layer():
    sketch = encased(hoops=[]).ties([(350, 80), (350, -350), (-350, -350), (-350, 80)], every(100))
    sketch.ties([(350, -80), (350, 350), (-350, 350), (-350, -80)], every(100, 50 + D13, 2970))
    sketch.ties(crosstie((80, -330), (80, 330)), every(100, 50 + 2 * D13, 2980))
    assert outcome(sketch.result("hoop-pitch")) == ("pass", 100, 200)
    assert sketch.result("hoop-hooks").status == "unchecked"
    assert outcome(sketch.result("hoop-hooks", {"defaults": {"welded_hoops": True}})) == ("pass", 160, 127)


def test_a_lone_u_is_no_hoop():
    sketch = encased(hoops=[]).ties([(350, 350), (350, -350), (-350, -350), (-350, 350)], every(100))
    assert sketch.result("hoop-pitch").status == "fail"
    assert "do not close" in sketch.result("hoop-size").message


def _zoned(end, middle, zone=850):
    lower = every(end, 50, zone)
    return [
        *lower,
        *np.linspace(lower[-1], 3000 - lower[-1], math.ceil((3000 - 2 * lower[-1]) / middle) + 1)[1:-1],
        *(3000 - z for z in lower),
    ]


def test_seismic_pitch_of_an_encased_column():
    def result(hoops, bar):
        return encased([], hoops).uprights(ring(330, 100), bar).result("hoop-pitch-seismic")

    assert outcome(result(every(150, top=3000), D25)) == ("pass", 150, 150)
    failing = result(every(120, top=3000), D19)
    assert outcome(failing) == ("fail", 120, 6 * D19)
    assert result(every(failing.finding.fix_values["pitch"], top=3000), D19).status == "pass"


def test_seismic_pitch_of_an_rc_column_by_zone():
    # lo = 3000/6 = 500. In it min(400/4, 6 db, so = 130) = 100; elsewhere 150.
    assert reinforced(hoops=_zoned(100, 150, 550)).result("hoop-pitch-seismic").status == "pass"
    short_zone = reinforced(hoops=_zoned(100, 150, 350)).result("hoop-pitch-seismic")
    assert (short_zone.status, short_zone.limit, short_zone.terms["lo"]) == ("fail", 100, 500)
    assert short_zone.terms["so"] == pytest.approx(100 + (350 - 260) / 3)
    assert reinforced(hoops=_zoned(100, 170, 550)).result("hoop-pitch-seismic").limit == 150
    assert reinforced(hoops=every(200)).result("hoop-pitch-seismic", {"defaults": {"seismic": False}}) is None


@pytest.mark.parametrize(
    ("grade", "pitch", "status"),
    [("SD420W", 90, "pass"), ("SD550W", 90, "fail"), ("", 90, "unchecked"), ("", 75, "pass"), ("", 100, "fail")],
)
def test_the_bar_grade_moves_the_seismic_pitch_between_five_and_six_diameters(grade, pitch, status):
    assert (
        reinforced(hoops=every(pitch, top=3000), bar=D16, bar_grade=grade).result("hoop-pitch-seismic").status == status
    )


@pytest.mark.parametrize(("pitch", "status"), [(150, "pass"), (2 * 71.33 / 0.8, "pass"), (190, "fail")])
def test_hoop_ratio(pitch, status):
    result = encased(hoops=every(pitch, top=3000), hoop=D10).result("hoop-ratio")
    assert outcome(result) == (status, 100 * 2 * 71.33 / (800 * pitch), 0.1)
    mended = every(result.finding.fix_values.get("pitch", pitch), top=3000)
    assert encased(hoops=mended, hoop=D10).result("hoop-ratio").status == "pass"


def test_hoop_ratio_round_a_tube_takes_the_width_outside_it():
    tube = rectangle(500, 500).difference(rectangle(456, 456))
    assert outcome(encased(steel=tube).result("hoop-ratio")) == ("pass", 100 * 2 * 126.7 / (300 * 100), 0.2)


def test_confinement_of_an_encased_column():
    steel, bars, core = 2 * 300 * 28 + 444 * 16, 20 * 506.7, 700 + D13
    squash = steel * 325 + 0.85 * FC * (800**2 - steel - bars) + FY * bars
    weak_axis = (1 - steel * 325 / squash) * 100 * core * FC / FY * 0.09
    result = encased().result("hoop-confinement")
    assert outcome(result) == ("fail", 2 * 126.7, weak_axis)
    assert result.terms["Ahcc"] == 0

    tied = encased()
    for x in (-80, 80):
        tied.ties(crosstie((x, -330), (x, 330)), every(100, 63, 2970))
    strong_axis = tied.result("hoop-confinement")
    assert strong_axis.terms["Ahcc"] == pytest.approx(444 * (300 - 16))
    assert strong_axis.limit == pytest.approx(
        weak_axis * (1 - (steel * 325 + 0.2 * FC * 444 * 284) / squash) / (1 - steel * 325 / squash)
    )


def test_applying_the_confinement_fix_passes():
    fix = encased().result("hoop-confinement").finding.fix_values
    mended = encased(hoops=every(fix["pitch"], 25, 3000), hoop=fix.get("diameter", D13))
    assert mended.result("hoop-confinement").status == "pass"


def test_corner_crossties_and_straight_bars_add_no_confinement():
    sketch = with_corner_ties(encased()).ties([(80, -345), (80, 345)], every(100, 37))
    assert sketch.result("hoop-confinement").value == pytest.approx(2 * 126.7)


def test_confinement_of_an_rc_column_and_its_high_axial_term():
    core = 300 + D16
    least = 50 * core * FC / FY * 0.3 * (400**2 / core**2 - 1)
    sketch = reinforced(hoops=every(50), hoop=D16)
    assert outcome(sketch.result("hoop-confinement", FACTORED, forces=axial(1000))) == ("pass", 2 * 198.6, least)
    high = 0.2 * 1.0 * 4 / 2 * 3000e3 * 50 * core / (FY * core**2)
    assert outcome(sketch.result("hoop-confinement", FACTORED, forces=axial(3000))) == ("fail", 2 * 198.6, high)
    unknown = sketch.result("hoop-confinement")
    assert (unknown.status, unknown.terms["Pu_limit"]) == (
        "unchecked",
        pytest.approx(3000 * 2 * 198.6 / high, rel=1e-4),
    )
    at_limit = sketch.result("hoop-confinement", FACTORED, forces=axial(unknown.terms["Pu_limit"]))
    assert (at_limit.status, at_limit.ratio) == ("pass", pytest.approx(1))
    assert reinforced().result("hoop-confinement").status == "fail"
    assert reinforced(grade="").result("hoop-confinement").status == "unchecked"


def _spiral(pitch, spare):
    turns = np.arange(0, 2900 / pitch + 2 * spare + 1e-6, 1 / 24)
    heights = 50 + pitch * np.clip(turns - spare, 0, 2900 / pitch)
    points = np.column_stack([250 * np.cos(2 * np.pi * turns), 250 * np.sin(2 * np.pi * turns), heights])
    places = [(230 * math.cos(n * math.pi / 4), 230 * math.sin(n * math.pi / 4)) for n in range(8)]
    return Sketch().concrete(circle(600)).uprights(places).bar(points, D13)


def test_a_spiral():
    sketch, core = _spiral(50, 1.5), 500 + D13
    assert outcome(sketch.result("hoop-pitch-seismic")) == ("pass", 50, 150)
    expected = ("pass", 100 * 4 * 126.7 / (core * 50), 100 * FC / FY * 0.45 * (600**2 / core**2 - 1))
    assert outcome(sketch.result("hoop-confinement", FACTORED, forces=axial(1000))) == expected
    assert outcome(sketch.result("hoop-hooks")) == ("pass", 1.5, 1.5)
    assert sketch.result("bar-support") is None
    assert _spiral(100, 1.5).result("hoop-confinement").status == "fail"
    assert outcome(_spiral(50, 0.5).result("hoop-hooks")) == ("fail", 0.5, 1.5)


@pytest.mark.parametrize(
    ("angle", "tail", "expected"),
    [
        (135, 90, ("pass", 90, 76.2)),
        (135, 76.2, ("pass", 76.2, 76.2)),
        (135, 70, ("fail", 70, 76.2)),
        (90, 90, ("fail", 90, 135)),
    ],
)
def test_hoop_hooks(angle, tail, expected):
    def result(angle, tail):
        return encased(hoops=[]).ties(closed_hoop(350, 350, angle, tail), every(100)).result("hoop-hooks")

    assert outcome(result(angle, tail)) == expected
    fix = result(angle, tail).finding.fix_values
    assert result(fix.get("hook_angle", angle), fix.get("hook_tail", tail)).status == "pass"


def test_a_hoop_without_hooks_fails_even_if_set_as_welded():
    butted = [(0, 350), (-350, 350), (-350, -350), (350, -350), (350, 350), (0, 350)]
    result = encased(hoops=[]).ties(butted, every(100)).result("hoop-hooks", {"defaults": {"welded_hoops": True}})
    assert result.status == "fail"


def test_a_non_seismic_rc_column_may_have_square_hooks():
    sketch = reinforced(hoops=[]).ties(closed_hoop(150, 150, 90), every(100))
    assert sketch.result("hoop-hooks").status == "fail"
    assert sketch.result("hoop-hooks", {"defaults": {"seismic": False}}).status == "pass"


@pytest.mark.parametrize("offsets", [(1, 2, 3), (-1, 1, 2), (-3, -2, -1)])
def test_at_a_close_pitch_each_hoop_keeps_the_ties_stacked_against_it(offsets):
    heights = every(75, 75, 2925)
    sketch = encased(hoops=heights, hoop=D16)
    plans = (crosstie((80, -330), (80, 330)), crosstie((-80, -330), (-80, 330)), corner_tie(1, 1))
    for offset, plan in zip(offsets, plans):
        sketch.ties(plan, [z + offset * D16 for z in heights], D16)
    layers = sketch.structure().segments[0].cage.layers
    assert [layer.z for layer in layers] == pytest.approx(heights)
    assert {len(layer.bars) for layer in layers} == {4}


@pytest.mark.parametrize(
    ("angle", "tail", "hooks", "legs"),
    [(135, 80, "pass", 3), (90, 80, "warn", 3), (135, 40, "warn", 3), (45, 80, "warn", 2)],
)
def test_the_hooks_of_a_through_crosstie(angle, tail, hooks, legs):
    sketch = reinforced(ring(130, 0))
    sketch.ties(crosstie((0, -130), (0, 130), angle=angle, tail=tail), every(100, 63, 2970))
    sketch.ties(crosstie((-130, 0), (130, 0), angle=angle, tail=tail), every(100, 37, 2970))
    assert sketch.result("hoop-hooks").status == hooks
    assert sketch.result("hoop-confinement").terms["Ash"] == pytest.approx(legs * 126.7)


@pytest.mark.parametrize(("beside", "status"), [(0, "pass"), (10, "pass"), (70, "fail")])
def test_a_crosstie_in_an_encased_column_must_hook_its_bars(beside, status):
    sketch = encased([*ring(330), (-330, 250), (330, 250)])
    sketch.ties(crosstie((-330, 250 - beside), (330, 250 - beside)), every(100, 63, 2970))
    result = sketch.result("hoop-hooks")
    assert (result.status, result.clause == "SRC 9.6.3(3)(4)") == (status, status == "fail")
    assert sketch.result("hoop-hooks", {"defaults": {"seismic": False}}).status == "pass"


def test_a_crosstie_is_not_failed_for_bars_that_are_not_modelled():
    sketch = encased([]).ties(crosstie((-330, 250), (330, 250)), every(100, 63, 2970))
    assert sketch.result("hoop-hooks").status == "unchecked"


def test_crossties_alone_are_no_hoop():
    sketch = reinforced(hoops=[z for z in every(100) if z not in (1450, 1550)])
    for place in (-130, 130):
        sketch.ties(crosstie((place, -place), (place, place))[::-1], [1463, 1563])
        sketch.ties(crosstie((-place, place), (place, place)), [1437, 1537])
    assert sketch.result("hoop-pitch-seismic").value == pytest.approx(300)


def test_whole_hoops_are_separate_layers_unless_they_touch():
    assert outcome(encased(hoops=every(40), hoop=D16).result("hoop-pitch")) == ("fail", 40, 75)
    doubled = encased().ties(closed_hoop(350, 350), every(100, 50 + D13, 2970))
    assert doubled.result("hoop-confinement").terms["Ash"] == pytest.approx(4 * 126.7)


def test_hoop_strength_is_capped():
    settings = {"materials": {"SD420W": {"substance": "rebar", "fy": "785 MPa"}}}
    assert reinforced().result("hoop-confinement", settings).terms["Fyh"] == pytest.approx(7000 * KGF)


def test_the_confinement_of_a_cage_of_several_spirals_is_unchecked():
    def ring_at(centre, radius):
        return [
            (centre[0] + radius * math.cos(a), centre[1] + radius * math.sin(a)) for a in np.radians(range(0, 391, 15))
        ]

    sketch = encased(hoops=[]).ties(ring_at((0, 0), 350), every(75))
    for x, y in SIGNS:
        sketch.ties(ring_at((270 * x, 270 * y), 100), every(75, 63))
    assert "several spirals" in sketch.result("hoop-confinement").message
