import math

import pytest

from panelzone.model.editions import IN_FORCE
from support.sketch import (
    D10,
    D13,
    D16,
    D19,
    D22,
    D25,
    D32,
    FACTORED,
    Sketch,
    axial,
    circle,
    closed_hoop,
    crosstie,
    encased,
    every,
    h_shape,
    outcome,
    rectangle,
    reinforced,
    ring,
)

BAR_RULES = [
    "bar-spacing-max",
    "bar-spacing-high-axial",
    "bar-spacing-clear",
    "bar-size",
    "corner-bars",
    "bar-ratio",
    "bar-steel-clearance",
    "bar-flange-clash",
    "bar-cover",
]


@pytest.mark.parametrize("rule", BAR_RULES)
def test_a_column_without_bars_is_unchecked_with_a_remedy(rule):
    result = encased(bars=[]).result(rule)
    assert result.status == "unchecked"
    assert "Model the column's" in result.fix


@pytest.mark.parametrize(("inner", "status"), [(140, "pass"), (150, "pass"), (150.5, "fail")])
def test_widest_spacing(inner, status):
    assert outcome(encased(ring(330, inner)).result("bar-spacing-max")) == (status, 2 * inner, 300)


def test_the_bars_that_the_fix_names_make_the_spacing_pass():
    sketch = encased(ring(330, 250))
    result = sketch.result("bar-spacing-max")
    places = [point[:2] for mark in result.finding.marks if mark.kind == "spot" for point in mark.points]
    assert sorted(places) == [(-330, 0), (0, -330), (0, 330), (330, 0)]
    assert outcome(sketch.uprights(places, D13).result("bar-spacing-max")) == ("pass", 250, 300)


def test_auxiliary_bars_under_d13_do_not_close_a_gap():
    sketch = encased(ring(330, 250)).uprights([(330, 0), (-330, 0), (0, 330), (0, -330)], D10)
    assert outcome(sketch.result("bar-spacing-max")) == ("fail", 500, 300)


@pytest.mark.parametrize(("top", "status"), [(2850, "pass"), (2800, "fail"), (1500, "fail")])
def test_every_height_is_judged_but_the_last_150_mm(top, status):
    sketch = encased(ring(330, 250)).uprights([(330, 0), (-330, 0), (0, 330), (0, -330)], D13, 150, top)
    assert sketch.result("bar-spacing-max").status == status


def test_a_bar_in_a_second_layer_is_not_on_the_perimeter():
    sketch = encased(ring(330, 250)).uprights([(0, 220), (0, -220), (330, 0), (-330, 0)], D25)
    assert sketch.result("bar-spacing-max").value == pytest.approx(500)


def test_a_lap_is_one_position_and_hides_no_gap():
    places = ring(330, 160)
    sketch = encased(bars=[]).uprights(places, D25, 0, 2000)
    sketch.uprights(
        [(x - math.copysign(D25, x), y) if abs(x) < 330 else (x, y - math.copysign(D25, y)) for x, y in places],
        D25,
        1000,
    )
    assert outcome(sketch.result("bar-spacing-max")) == ("fail", 320, 300)
    assert sketch.result("bar-ratio").terms["Ar"] == pytest.approx(506.7 * len(places))
    assert sketch.result("bar-spacing-clear").status == "pass"


def test_bars_that_stop_half_way_up_never_pass():
    sketch = encased(bars=[]).uprights(ring(330, 250, 80), D25, 0, 1500)
    statuses = {rule: sketch.result(rule).status for rule in ("bar-spacing-max", "bar-spacing-clear", "corner-bars")}
    assert statuses == {"bar-spacing-max": "unchecked", "bar-spacing-clear": "unchecked", "corner-bars": "fail"}


def test_round_columns_are_judged_round_their_ring():
    places = [(330 * math.cos(n * math.pi / 3), 330 * math.sin(n * math.pi / 3)) for n in range(6)]
    sketch = Sketch().concrete(circle(800)).steel(h_shape(400, 300, 16, 28)).uprights(places)
    assert outcome(sketch.result("bar-spacing-max")) == ("fail", 330, 300)
    assert sketch.result("corner-bars") is None


def test_a_section_that_is_neither_rectangle_nor_circle_is_unchecked():
    shape = rectangle(800, 800).difference(rectangle(400, 400, 400, 400).union(rectangle(400, 400, -400, -400)))
    sketch = Sketch().concrete(shape).steel(h_shape(350, 350, 16, 28)).uprights(ring(150))
    assert {sketch.result(rule).status for rule in ("column-size", "corner-bars")} == {"unchecked"}
    assert outcome(sketch.result("bar-spacing-max")) == ("fail", 424.3, 300)  # only two opposite bars are in concrete


def _worked_example(**options):
    """12 D25 in the corners and an auxiliary bar on each face, 250 mm apart."""
    return encased(ring(330, 250), **options).uprights([(330, 0), (-330, 0), (0, 330), (0, -330)], D13)


def test_high_axial_spacing_gives_the_load_above_which_it_fails():
    # By hand: As 23 904, Ac 610 016, Ec = 12000 √350 kgf/cm², Purc/Pu 0.600, so 0.3 Ac fc / 0.600 = 10 468 kN.
    result = _worked_example().result("bar-spacing-high-axial")
    assert (result.status, result.in_force) == ("unchecked", "not-required")
    assert result.terms["Pu_limit"] == pytest.approx(10468, abs=1)
    assert _worked_example().result("bar-spacing-high-axial", code=IN_FORCE) is None


@pytest.mark.parametrize(("load", "status", "limit"), [(10460, "pass", 300), (10480, "fail", 200)])
def test_high_axial_spacing_with_forces(load, status, limit):
    result = _worked_example().result("bar-spacing-high-axial", FACTORED, forces=axial(load))
    assert outcome(result) == (status, 250, limit)
    assert "1.2D+1.0E" in result.finding.combination


def test_high_axial_spacing_gives_both_fixes_when_the_load_is_not_known():
    # Four gaps of 500 mm: one bar in each meets 300 mm, and two meet 200 mm.
    loose, tight = encased(ring(330, 250)).result("bar-spacing-high-axial").fix.split("If Pu is above")
    assert loose.startswith("Add 4 auxiliary bars") and "Add 8 auxiliary bars" in tight


def test_high_axial_spacing_is_decided_without_forces_where_it_can_be():
    assert outcome(encased(ring(330, 250, 100), grade="").result("bar-spacing-high-axial")) == ("pass", 200, 200)
    assert outcome(encased(ring(330, 250), grade="").result("bar-spacing-high-axial")) == ("fail", 500, 300)
    assert outcome(_worked_example(grade="fc840").result("bar-spacing-high-axial")) == ("fail", 250, 200)
    assert _worked_example(grade="fc700").result("bar-spacing-high-axial").status == "unchecked"
    assert _worked_example(grade="").result("bar-spacing-high-axial").status == "unchecked"


@pytest.mark.parametrize(
    ("clear", "draft", "in_force"),
    [(45, "pass", "pass"), (40, "pass", "pass"), (39, "fail", "pass"), (30, "fail", "warn"), (24, "fail", "fail")],
)
def test_clear_spacing_under_each_edition(clear, draft, in_force):
    result = encased(ring(330, 330 - D25 - clear, 80)).result("bar-spacing-clear")
    assert (*outcome(result), result.in_force) == (draft, clear, 40, in_force)


def test_clear_spacing_follows_bar_size_and_aggregate():
    assert reinforced(ring(130), bar=D32).result("bar-spacing-clear").limit == pytest.approx(48.3)
    assert reinforced().result("bar-spacing-clear", {"defaults": {"aggregate": "36 mm"}}).limit == pytest.approx(48)


def test_moving_the_bars_as_the_fix_says_makes_them_clear():
    shift = encased(ring(330, 275, 80)).result("bar-spacing-clear").finding.fix_values["further_apart"]
    assert encased(ring(330, 275 - shift, 80)).result("bar-spacing-clear").status == "pass"


def test_bars_that_touch_are_a_bundle_and_bars_that_are_close_are_two():
    bundled = reinforced().uprights([(130 - D25, 130)])
    assert bundled.result("bar-spacing-clear").status == "pass"
    assert bundled.result("bar-spacing-clear").terms["db"] == pytest.approx(D25 * math.sqrt(2))
    assert bundled.result("bar-ratio").terms["Ar"] == pytest.approx(5 * 506.7)
    assert outcome(reinforced().uprights([(120 - D25, 130)]).result("bar-spacing-clear")) == ("fail", 10, 40)


def test_a_cage_drawn_twice_counts_once_and_is_named():
    sketch = reinforced().uprights(ring(130)).ties(closed_hoop(150, 150), every(100))
    report = sketch.check(select="bar-ratio")
    member = report.structure.members[0]
    assert (member.main_bars, member.hoops) == (4, 30)
    assert any("drawn twice" in notice.message and notice.elements == ("C",) for notice in report.notices)


@pytest.mark.parametrize(("size", "status"), [(D19, "pass"), (D16, "pass"), (D13, "fail")])
def test_bar_size(size, status):
    assert outcome(encased(bars=[]).uprights(ring(330, 100), size).result("bar-size")) == (status, size, D16)


def test_small_bars_beside_larger_ones_are_auxiliary():
    assert outcome(_worked_example().result("bar-size")) == ("pass", D25, D16)


def test_corner_bars():
    assert outcome(encased(ring(330, 250)).result("corner-bars")) == ("pass", 3, 3)
    assert outcome(encased(ring(330, 0)).result("corner-bars")) == ("warn", 1, 3)
    result = encased([place for place in ring(330, 250) if place != (-330, 330)]).result("corner-bars")
    assert outcome(result) == ("fail", 0, 1)
    assert "-x +y" in result.message


@pytest.mark.parametrize(("size", "status"), [(430, "pass"), (math.sqrt(4 * 506.7 / 0.01), "pass"), (455, "fail")])
def test_least_bar_ratio_of_an_rc_column(size, status):
    result = reinforced(size=size).result("bar-ratio")
    assert (result.status, result.value) == (status, pytest.approx(400 * 506.7 / size**2, rel=1e-4))


def test_adding_the_bars_that_the_fix_counts_meets_the_ratio():
    sketch = reinforced(size=500)
    assert sketch.result("bar-ratio").finding.fix_values == {"bars_to_add": 1}
    assert sketch.uprights([(0, 180)]).result("bar-ratio").status == "pass"


def test_greatest_bar_ratio_and_non_seismic_columns():
    sketch = encased(bars=[]).uprights(ring(330, 240, 150, 50), D32)
    assert outcome(sketch.result("bar-ratio")) == ("fail", 28 * 814.3 / 6400, 3)
    assert sketch.result("bar-ratio", {"defaults": {"seismic": False}}) is None


@pytest.mark.parametrize(
    ("width", "depth", "status", "least"),
    [(400, 400, "pass", 300), (300, 750, "pass", 300), (299, 299, "fail", 300), (350, 900, "fail", 360)],
)
def test_column_size(width, depth, status, least):
    result = Sketch().concrete(rectangle(width, depth)).result("column-size")
    assert outcome(result) == (status, width, least)
    side = result.finding.fix_values.get("short_side", width)
    assert Sketch().concrete(rectangle(side, max(side, depth))).result("column-size").status == "pass"


@pytest.mark.parametrize(("cover", "status"), [("30 mm", "pass"), ("43.65 mm", "pass"), ("45 mm", "fail")])
def test_bar_cover_is_to_the_outside_of_the_hoop(cover, status):
    result = reinforced().result("bar-cover", {"defaults": {"cover": cover}})
    assert (result.status, result.value) == (status, pytest.approx(50 - D13 / 2, abs=0.01))


def test_a_hoop_outside_the_concrete_fails_and_moving_it_in_passes():
    result = reinforced(hoops=[]).ties(closed_hoop(205, 150), every(100)).result("bar-cover")
    assert outcome(result) == ("fail", -5 - D13 / 2, 40)
    moved = closed_hoop(205 - result.finding.fix_values["further_in"], 150)
    assert reinforced(hoops=[]).ties(moved, every(100)).result("bar-cover").status == "pass"


def test_cover_cannot_pass_without_the_hoops():
    assert reinforced(hoops=[]).result("bar-cover").status == "unchecked"


@pytest.mark.parametrize(
    ("depth", "bar", "status", "least"),
    [
        (500, D25, "pass", 125),
        (550, D22, "pass", 125),
        (560, D22, "fail", 125),
        (600, D19, "pass", 100),
        (610, D19, "fail", 100),
    ],
)
def test_steel_cover(depth, bar, status, least):
    def result(size):
        return encased([], size=size, steel=h_shape(depth, 300, 16, 28)).uprights(ring(330), bar).result("steel-cover")

    assert outcome(result(800)) == (status, (800 - depth) / 2, least)
    assert result(800 + result(800).finding.fix_values.get("enlarge_by", 0)).status == "pass"


@pytest.mark.parametrize(("depth", "status"), [(550, "pass"), (580, "unchecked"), (610, "fail")])
def test_steel_cover_without_bars_is_decided_where_it_can_be(depth, status):
    assert encased([], steel=h_shape(depth, 300, 16, 28)).result("steel-cover").status == status


@pytest.mark.parametrize(("clear", "status"), [(40, "pass"), (25, "pass"), (24, "fail")])
def test_bar_clearance_from_the_steel(clear, status):
    def result(gap):
        return encased().uprights([(250 + gap + D25 / 2, 0)]).result("bar-steel-clearance")

    assert outcome(result(clear)) == (status, clear, 25)
    assert result(clear + result(clear).finding.fix_values.get("further_out", 0)).status == "pass"


def test_hoop_clearance_from_the_steel():
    result = encased(ring(330, 250), steel=h_shape(650, 300, 16, 28)).result("bar-steel-clearance")
    assert outcome(result) == ("fail", 25 - D13 / 2, 25)


def test_a_crosstie_may_pass_through_the_web_but_not_a_flange():
    through_web = encased().ties(crosstie((80, -330), (80, 330)), every(100, 63))
    assert through_web.result("bar-steel-clearance").status == "pass"
    listed = through_web.result("bar-flange-clash")
    assert (listed.status, listed.terms["through_webs"]) == ("pass", 29)
    through_flanges = encased().ties(crosstie((-330, 80), (330, 80)), [1063, 1163])
    assert outcome(through_flanges.result("bar-flange-clash")) == ("fail", 2, 0)


@pytest.mark.parametrize(("y", "status"), [(150 + D13 / 2, "pass"), (153, "fail")])
def test_a_bar_that_cuts_a_flange_tip_clashes(y, status):
    assert encased().bar([(-340, y, 1000), (340, y, 1000)], D13).result("bar-flange-clash").status == status


@pytest.mark.parametrize(
    "tube", [rectangle(500, 500).difference(rectangle(456, 456)), circle(500).difference(circle(460))]
)
def test_a_crosstie_through_a_tube_clashes(tube):
    assert encased(steel=tube).result("bar-flange-clash").status == "pass"
    assert encased(steel=tube).ties(crosstie((80, -330), (80, 330)), [1063]).result("bar-flange-clash").status == "fail"


def _tied_both_ways(size, at):
    edge = size / 2 - 70
    sketch = reinforced(ring(edge, *at), size=size)
    for place in {side * station for station in at for side in (-1, 1)}:
        sketch.ties(crosstie((place, -edge), (place, edge)), every(100, 63, 2970))
        sketch.ties(crosstie((-edge, place), (edge, place)), every(100, 37, 2970))
    return sketch


def test_bar_support_by_the_spacing_of_held_bars():
    assert outcome(_tied_both_ways(540, [0]).result("bar-support")) == ("pass", 200, 200)
    assert outcome(reinforced(size=500).result("bar-support")) == ("fail", 360, 350)
    assert outcome(_tied_both_ways(500, [0]).result("bar-support")) == ("pass", 180, 200)
    at_limit = reinforced(size=490)
    assert outcome(at_limit.result("bar-support", FACTORED, forces=axial(1000))) == ("pass", 350, 350)
    assert outcome(at_limit.result("bar-support", FACTORED, forces=axial(2500))) == ("fail", 350, 200)
    unknown = at_limit.result("bar-support")
    assert (unknown.status, unknown.terms["Pu_limit"]) == (
        "unchecked",
        pytest.approx(0.3 * 490**2 * 34.323 / 1e3, rel=1e-4),
    )


def test_alternate_bars_must_be_held_and_the_others_near_them():
    ordinary = {"defaults": {"seismic": False}}
    assert reinforced(ring(130, 0)).result("bar-support", ordinary).status == "pass"
    assert outcome(reinforced(ring(130, 45)).result("bar-support", ordinary)) == ("fail", 4, 0)
    assert reinforced(ring(150 + D25, 0), size=2 * (220 + D25)).result("bar-support", ordinary).status == "pass"
    assert reinforced(ring(180, 0), size=500).result("bar-support", ordinary).status == "fail"


def test_under_high_axial_load_every_bar_is_held():
    sketch = reinforced(ring(95, 0), size=330)
    assert sketch.result("bar-support", FACTORED, forces=axial(500)).status == "pass"
    assert outcome(sketch.result("bar-support", FACTORED, forces=axial(2000))) == ("fail", 4, 0)


def test_bar_support_needs_hoops_and_is_for_rc_columns_only():
    assert reinforced(hoops=[]).result("bar-support").status == "unchecked"
    assert encased().result("bar-support") is None
    assert {reinforced().result(rule) for rule in ("bar-spacing-max", "corner-bars", "bar-size", "steel-cover")} == {
        None
    }
