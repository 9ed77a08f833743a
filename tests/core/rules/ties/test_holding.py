"""A tie counts where it holds the bars at its own place. Every value follows from the coordinates drawn."""

import math

import numpy as np
import pytest
import shapely

from support.beam_sketch import BeamSketch, rc_beam, u_stirrup, zoned
from support.sketch import (
    D10,
    D13,
    D16,
    D25,
    FACTORED,
    Sketch,
    axial,
    circle,
    closed_hoop,
    crosstie,
    encased,
    every,
    hook,
    outcome,
    rectangle,
    reinforced,
    ring,
)

FC, FY, A13 = 350 * 0.0980665, 4200 * 0.0980665, 126.7
LIGHT = {"settings": FACTORED, "forces": axial(100)}


def moved(plan, x=0, y=0):
    return [(u + x, v + y) for u, v in plan]


@pytest.mark.parametrize(("raised", "status"), [(0, "pass"), (20, "pass"), (22, "fail"), (500, "fail")])
@pytest.mark.parametrize("shape", [closed_hoop, u_stirrup])
def test_stirrups_count_while_they_pass_under_the_centres_of_the_bottom_bars(shape, raised, status):
    ends = [z for z in zoned() if not 1700 < z < 5300]
    shallow = moved(shape(200, 350 - raised / 2), y=raised / 2)
    sketch = BeamSketch().corners().stirrups(ends).stirrups([z for z in zoned() if z not in ends], shallow)
    result = sketch.result("hoop-pitch")
    assert result.status == status
    assert status == "pass" or (result.value == 3700 and "do not count" in result.message)


def test_hoops_of_which_none_goes_round_the_bars_fail():
    beam = BeamSketch().corners().stirrups(plan=closed_hoop(200, 250))
    column = reinforced(hoops=[]).ties(closed_hoop(60, 60, tail=40), every(100))
    for sketch in (beam, column):
        result = sketch.result("hoop-pitch")
        assert (result.status, result.terms["outside"]) == ("fail", 4)
    assert column.result("hoop-confinement").status == "unchecked"


def test_an_inner_hoop_does_not_stand_in_for_the_outer_one():
    sketch = reinforced(ring(130, 0), [z for z in every(100) if z != 1450]).ties(closed_hoop(150, 90), [1450])
    assert sketch.result("hoop-pitch-seismic").value == 200


@pytest.mark.parametrize(("beside", "legs"), [(0, 3), (25, 3), (130, 2)])
def test_a_crosstie_confines_only_if_it_hooks_its_bars(beside, legs):
    sketch = reinforced(ring(230, 0), size=600).ties(crosstie((-230, 0), (230, 0)), every(100, 37))
    sketch.ties(crosstie((beside, -230), (beside, 230)), every(100, 63, 2970))
    assert sketch.result("hoop-confinement").terms["Ash"] == pytest.approx(legs * A13)


def test_a_beams_crosstie_carries_no_shear_where_its_bar_is_cut_off():
    sketch = rc_beam().run([(0, -330)]).run([(0, 330)], end=2000)
    sketch.stirrups([z + D13 for z in zoned()], crosstie((0, -330), (0, 330)))
    holds = {layer.z < 2000: layer.pattern.of_role("crosstie")[0].holds[1] for layer in sketch.segment().cage.layers}
    assert holds == {True: True, False: False}
    assert sketch.result("hoop-hooks").status == "warn"


@pytest.mark.parametrize(("inset", "status"), [(0, "pass"), (30, "pass"), (70, "fail")])
def test_each_bend_of_a_stirrup_has_a_bar(inset, status):
    sketch = BeamSketch().corners(sides=(1,)).run([(-180, -330), (180 - inset, -330)]).stirrups()
    assert sketch.result("hoop-hooks").status == status


def rounded_hoop(half, radius):
    corners = [(half - radius) * np.array(signs) for signs in ((1, 1), (-1, 1), (-1, -1), (1, -1), (1, 1))]
    spans = [(-45, 90), (90, 180), (180, 270), (270, 360), (360, 495)]
    points = [hook(centre, angle, 0, radius) for centre, span in zip(corners, spans) for angle in np.linspace(*span, 7)]
    return [hook(points[0], -135, 0, 80), *points, hook(points[-1], 225, 0, 80)]


@pytest.mark.parametrize("size", [200, 300, 1500])
def test_round_is_told_by_shape_at_any_size(size):
    half = size / 2 - 45
    square = Sketch().concrete(rectangle(size, size)).uprights(ring(half - 22), D16)
    assert square.ties(rounded_hoop(half, 25), every(75), D10).result("hoop-confinement", **LIGHT).terms[
        "Ash"
    ] == pytest.approx(2 * 71.33)
    loop = [hook((0, 0), angle, 0, half) for angle in range(0, 391, 15)]
    disc = Sketch().concrete(circle(size)).uprights([hook((0, 0), a, 0, half - 22) for a in range(0, 360, 60)], D16)
    assert "rho_s" in disc.ties(loop, every(75), D10).result("hoop-confinement", **LIGHT).terms


def test_a_bar_in_a_90_degree_hook_does_not_count_in_nl():
    def limit(far):
        sketch = reinforced(ring(130, 0))
        for ends, z in ((((-130, 0), (130, 0)), 37), (((0, -130), (0, 130)), 63)):
            sketch.ties([*crosstie(*ends)[:3], crosstie(*ends, angle=far)[3]], every(100, z, 2970))
        return sketch.result("hoop-confinement", FACTORED, forces=axial(4000)).limit

    assert limit(90) / limit(135) == pytest.approx((6 / 4) / (8 / 6))


def test_hoops_follow_bars_that_crank():
    def inset(z):
        return float(np.interp(z, (1200, 1800), (0, 60)))

    sketch = Sketch().concrete(rectangle(400, 400))
    for x, y in ring(1):
        sketch.bar([(x * (130 - inset(z)), y * (130 - inset(z)), z) for z in (0, 1200, 1800, 3000)], D25)
    for z in every(100):
        sketch.ties(closed_hoop(150 - inset(z), 150 - inset(z)), [z])
    assert sketch.result("hoop-pitch").value == pytest.approx(100)
    assert sketch.result("bar-support", **LIGHT).status == "pass"


def test_layers_keep_their_ties_where_the_search_cuts_a_close_run():
    sketch = encased(hoops=every(80, 50), hoop=D16)
    sketch.ties(crosstie((80, -330), (80, 330)), every(80, 50 + 80 - D16), D16)
    sketch.ties(crosstie((-330, 80), (330, 80)), every(80, 50 + D16, 2990), D16)
    assert {len(layer.bars) for layer in sketch.structure().segments[0].cage.layers[1:]} == {3}


@pytest.mark.parametrize(("angle", "status"), [(10, "pass"), (25, "fail")])
def test_a_stirrup_that_is_not_square_counts_at_its_wider_side(angle, status):
    sketch, slope = BeamSketch().corners().stirrups([z for z in zoned() if z != 450]), math.tan(math.radians(angle))
    cosine = math.cos(math.radians(angle))
    sketch.bar([sketch.at(450 + slope * x * cosine, x * cosine, y) for x, y in closed_hoop(200 / cosine, 350)], D13)
    assert outcome(sketch.result("beam-hinge-hoops")) == (status, 100 + 200 * slope, 150)
    assert sketch.result("hoop-hooks").status == "pass"


@pytest.mark.parametrize(("is_u", "status"), [(True, "pass"), (False, "fail")])
def test_an_end_u_bar_laps_the_main_bar_beside_it(is_u, status):
    sketch = BeamSketch().corners(start=-700, end=7700).stirrups()
    points = [sketch.at(z, 148, y) for z, y in ((1200, 330), (-700, 330), (-700, -330), (1200, -330))]
    assert sketch.bar(points if is_u else points[:2], D25).result("bar-spacing-clear").status == status


L_SHAPE = shapely.union(rectangle(1000, 400, 0, -300), rectangle(400, 1000, -300, 0))
L_BARS = [(a, b) for a in (-430, -170, 130, 430) for b in (-430, -170)]
L_BARS = sorted({*L_BARS, *((b, a) for a, b in L_BARS)})


def l_column(second=D13):
    sketch = Sketch().concrete(L_SHAPE).uprights(L_BARS)
    sketch.ties(moved(closed_hoop(450, 150), y=-300), every(100))
    sketch.ties(moved(closed_hoop(150, 450), x=-300), every(100, 50 + second, 3000))
    return sketch


def test_an_l_column_is_judged_arm_by_arm():
    sketch, long, short = l_column(), 900 + D13, 300 + D13
    core = 2 * long * short - short**2
    least = 100 * long * FC / FY * 0.3 * (L_SHAPE.area / core - 1)
    assert outcome(sketch.result("hoop-confinement", **LIGHT)) == ("fail", 4 * A13, least)
    assert outcome(sketch.result("hoop-pitch-seismic")) == ("pass", 100, 100)
    assert sketch.result("bar-support", **LIGHT).status == "fail"
    sketch.ties(crosstie((130, -430), (130, -170)), every(100, 37)).ties(
        crosstie((-430, 130), (-170, 130)), every(100, 37)
    )
    assert outcome(sketch.result("bar-support", **LIGHT)) == ("pass", 300, 350)


def test_the_hoops_of_an_l_column_may_be_staggered_but_not_missing():
    assert outcome(l_column(second=50).result("hoop-pitch"))[:2] == ("pass", 100)
    one_arm = Sketch().concrete(L_SHAPE).uprights(L_BARS).ties(moved(closed_hoop(450, 150), y=-300), every(100))
    assert one_arm.result("hoop-pitch").status == "fail"


def test_a_hoop_bent_round_an_inside_corner_fails():
    corners = [(-450, -450), (450, -450), (450, -150), (-150, -150), (-150, 450), (-450, 450), (-450, -450)]
    plan = [hook(corners[0], 45, 0, 80), *corners, hook(corners[0], 45, 0, 80)]
    result = Sketch().concrete(L_SHAPE).uprights(L_BARS).ties(plan, every(100)).result("hoop-hooks")
    assert (result.status, "inside corner" in result.message) == ("fail", True)
    assert l_column().result("hoop-hooks").status == "pass"


def test_a_t_column_has_its_cage_judged():
    shape = shapely.union(rectangle(1000, 400, 0, -300), rectangle(400, 1000))
    bars = [
        *((x, y) for x in (-430, -130, 130, 430) for y in (-430, -170)),
        *((x, y) for x in (-130, 130) for y in (130, 430)),
    ]
    sketch = Sketch().concrete(shape).uprights(bars).ties(moved(closed_hoop(450, 150), y=-300), every(100))
    sketch.ties(closed_hoop(150, 450), every(100, 63, 2970)).ties(crosstie((-130, 130), (130, 130)), every(100, 37))
    assert outcome(sketch.result("bar-support", **LIGHT)) == ("pass", 300, 350)


def relayed(gap, thickness=22, faces=4):
    """Two short ties on each face of a box of 500, ending `gap` from it."""
    box = rectangle(500, 500).difference(rectangle(500 - 2 * thickness, 500 - 2 * thickness))
    sketch = encased(steel=box, hoop=D10, grade="fc280")
    for turn in (1, -1, 1j, -1j)[:faces]:
        for y in (-80, 80):
            plan = [(250 + gap, y + 18), *crosstie((0, y), (330, y), tie=D10, tail=75)[2:]]
            points = [complex(*point) * turn for point in plan]
            sketch.ties([(point.real, point.imag) for point in points], every(100, 60, 2970), D10)
    return sketch


@pytest.mark.parametrize(
    ("sketch", "fixed", "status", "words"),
    [
        ({"gap": 0}, None, "warn", "give 285 mm²"),
        ({"gap": 20}, True, "warn", "2021 report"),
        ({"gap": 40}, True, "warn", "give 285 mm²"),
        ({"gap": 20}, None, "fail", "left out: 4 in each layer, with which the legs give 285 mm²"),
        ({"gap": 0}, False, "fail", "left out"),
        ({"gap": 0, "thickness": 500 / 37}, True, "fail", "under 37"),
        ({"gap": 0, "faces": 3}, True, "fail", "legs along y"),
    ],
)
def test_relay_ties(sketch, fixed, status, words):
    settings = {"defaults": {} if fixed is None else {"ties_fixed_to_steel": fixed}}
    result = relayed(**sketch).result("hoop-confinement", settings)
    assert (result.status, result.value) == (status, pytest.approx(2 * 71.33))
    assert words in result.message


def test_a_relay_tie_that_meets_the_box_is_no_clash():
    assert not relayed(0).check(select=["bar-flange-clash", "bar-steel-clearance", "hoop-hooks"]).failures


def test_a_columns_crossties_are_no_part_of_the_stirrups_that_pass_them():
    sketch = rc_beam()
    for z in range(3300, 4300, 100):
        sketch.ties(crosstie((470, -130), (470, 130), tail=60), [z])
    assert {len(layer.bars) for layer in sketch.segment().cage.layers} == {1}


@pytest.mark.parametrize(("half", "legs"), [(140, 2), (90, 0)])
def test_closed_hoops_that_share_the_bars_must_overlap(half, legs):
    sketch = reinforced(ring(230), [], size=600)
    for side in (-1, 1):
        sketch.ties(moved(closed_hoop(half, 250), x=side * (250 - half)), every(100, 56 + side * 6, 2970))
    assert sketch.result("hoop-confinement").terms["Ash"] == pytest.approx(legs * A13)
