"""The rules on beams. Limits are worked by hand from the clauses, on the 500 × 800 beam with d = 730."""

from dataclasses import replace

import pytest

from panelzone import check
from panelzone.codes.src_2011.beam_detailing import greatest_opening
from panelzone.model.editions import EDITIONS
from panelzone.parametric import Beam, BeamCage, build_grid
from panelzone.rules.declaration import Context
from panelzone.rules.materials.concrete_strength import concrete_strength
from panelzone.rules.strength.joints.parts import LIGHTEST_NORMAL_CONCRETE
from support.beam_sketch import BeamSketch, bare_src_beam, cap, rc_beam, src_beam, u_stirrup, with_holes, zoned
from support.box_joint import joined
from support.sketch import (
    D10,
    D13,
    D16,
    D22,
    D25,
    D32,
    D36,
    block,
    closed_hoop,
    crosstie,
    every,
    h_shape,
    outcome,
    rectangle,
    shifted,
    walls_of,
)

FRAME_RULES = (
    "beam-size",
    "beam-bar-ratio",
    "beam-bar-balance",
    "beam-through-bars",
    "beam-hinge-hoops",
    "bar-support",
)


def on_beam(sketch, **options):
    return {r.rule: r for r in sketch.check(**options).results if r.member.name == "B"}


def cage_rules(sketch, **options):
    return {rule: r.status for rule, r in on_beam(sketch, select="bars,hoops", **options).items()}


def src(places=None, plan=None, hoop=D13, bar=D25, **options):
    return bare_src_beam(**options).corners(bar).stirrups(places, plan, hoop)


def rc(places=None, plan=None, hoop=D13, bar=D25, **options):
    return BeamSketch(**options).corners(bar).stirrups(places, plan, hoop)


def secondary(sketch):
    return sketch.girder(-200, "G1").girder(7200, "G2")


def sound_rc():
    """With a third bar at each face, and a tie to hold it."""
    return rc_beam().run([(0, 330), (0, -330)]).stirrups([z + D13 for z in zoned()], crosstie((0, -330), (0, 330)))


@pytest.mark.parametrize("code", EDITIONS)
@pytest.mark.parametrize("sketch", [src_beam, sound_rc])
def test_a_sound_beam_passes_every_rule(sketch, code):
    found = cage_rules(sketch(), code=code)
    assert set(found.values()) == {"pass"}
    assert found.keys() >= {*FRAME_RULES[:5], "bar-cover", "bar-spacing-clear", "hoop-pitch", "hoop-hooks", "hoop-size"}


@pytest.mark.parametrize("sketch", [bare_src_beam, BeamSketch])
def test_without_bars_only_its_concrete_and_steel_are_judged(sketch):
    decided = {rule for rule, status in cage_rules(sketch()).items() if status != "unchecked"}
    assert decided - {"steel-cover", "beam-slenderness"} == {"beam-size"}


@pytest.mark.parametrize("make", [src, rc])
def test_secondary_beams_and_cantilevers_are_not_held_to_the_frames_rules(make):
    for sketch in (
        secondary(make(every(300, 50, 6950), columns=[])),
        make(every(300, 50, 2950), columns=[0], span=3000),
    ):
        found = cage_rules(sketch)
        assert not found.keys() & set(FRAME_RULES)
        assert found["hoop-pitch"] == "pass"


def test_a_beam_that_is_long_for_a_cantilever_may_be_a_frame_beam():
    assert "next column" in src(columns=[0]).result("beam-hinge-hoops").message
    assert src(columns=[0]).result("beam-hinge-hoops", {"defaults": {"seismic": False}}) is None


def test_a_secondary_beam_may_be_of_a_steel_that_a_frame_beam_may_not():
    grade = {"members": [{"name": "B", "steel": "SS400"}]}
    assert src().result("steel-strength", grade).status == "fail"
    assert secondary(src(columns=[])).result("steel-strength", grade).status == "pass"
    assert src(columns=[]).result("steel-strength", grade).status == "fail"


def test_a_beam_that_rests_on_nothing_may_be_a_frame_beam():
    assert "rests on nothing" in src(columns=[]).result("beam-hinge-hoops").message
    assert src(columns=[]).result("beam-hinge-hoops", {"defaults": {"seismic": False}}) is None


@pytest.mark.parametrize(
    ("sketch", "expected"),
    [
        (lambda: BeamSketch(width=250), ("pass", 250, 250)),
        (lambda: BeamSketch(width=240), ("fail", 240, 250)),
        (lambda: BeamSketch(width=290, depth=1000), ("fail", 290, 300)),
        (lambda: rc([50, 150], span=2920), ("pass", 2920, 2920)),
        (lambda: rc([50, 150], span=2900), ("fail", 2900, 2920)),
        (lambda: BeamSketch(width=1300, column=500), ("fail", 400, 375)),
        (lambda: bare_src_beam(h_shape(200, 200, 10, 16), width=1400, depth=400), ("fail", 400, 420)),
    ],
)
def test_beam_size(sketch, expected):
    assert outcome(sketch().result("beam-size")) == expected


def test_a_short_beam_needs_its_bars_for_its_size():
    assert BeamSketch(span=3000).result("beam-size").status == "unchecked"


def test_bar_ratio():
    # Twelve D36 at the top: 12084/(500 × 730). RC limits at fc 350 and fy 4200 kgf/cm²: 0.8 √350/4200 and 2.5 %.
    heavy = [(x, y) for x in (-180, -108, -36, 36, 108, 180) for y in (330, 260)]
    crowded = bare_src_beam().corners(sides=[-1]).stirrups().run(heavy, D36)
    assert outcome(crowded.result("beam-bar-ratio")) == ("fail", 100 * 12084 / (500 * 695), 2.5)
    assert outcome(rc().result("beam-bar-ratio")) == ("fail", 100 * 1013.4 / (500 * 730), 0.3564)
    weak = BeamSketch(grade="fc210").corners(D32, [-1]).stirrups().run(heavy[::2] + heavy[1:4:2], D36)
    assert outcome(weak.result("beam-bar-ratio"))[::2] == ("fail", 100 * 310 / 16800)
    assert rc(bar=D32, grade="concrete").result("beam-bar-ratio").status == "unchecked"


def test_an_src_beam_needs_half_as_much_on_its_lighter_face():
    second = [(-180, 260), (180, 260)]
    assert outcome(src_beam().run(second, end=2300).result("beam-bar-balance")) == ("pass", 1013.4, 1013.4)
    assert outcome(src_beam().run(second, D32, end=2300).result("beam-bar-balance")) == ("fail", 1013.4, 1321)
    loose = bare_src_beam().corners(sides=[1]).corners(sides=[-1], start=-150).stirrups()
    assert outcome(loose.result("beam-bar-balance")) == ("fail", 0, 506.7)
    assert bare_src_beam().corners(start=-150).result("beam-bar-balance").status == "unchecked"


def test_an_rc_beam_needs_half_its_hogging_strength_at_the_face_and_a_quarter_elsewhere():
    more = [(x, 330) for x in (-108, -36, 36, 108)]
    result = rc_beam().run(more, end=2300).result("beam-bar-balance")
    # As fy (d − a/2), neglecting the compression bars: two D25 give 299 kN·m and six 860.
    assert (result.status, result.value, result.limit) == (
        "fail",
        pytest.approx(299, rel=0.06),
        pytest.approx(430, rel=0.03),
    )
    assert f"{result.value:.1f} kN·m" in result.message
    thin = BeamSketch().corners(D32, [-1]).corners(D16, [1]).stirrups().run(more, D32, end=2300)
    result = thin.run([(x, -330) for x, _ in more], D32).result("beam-bar-balance")
    assert result.status == "fail" and "top bars in tension" in result.message and "along the beam" in result.message


def test_two_bars_must_run_through_by_laps_if_need_be():
    def topped(*pieces):
        sketch = BeamSketch().corners(sides=[-1]).stirrups().run([(-180, 330)])
        for x, start, end in pieces:
            sketch.run([(x, 330)], start=start, end=end)
        return outcome(sketch.result("beam-through-bars"))

    assert topped((180, None, 4000), (155, 3000, None)) == topped((180, None, 4000), (60, 3000, None)) == ("pass", 2, 2)
    assert topped((180, None, 2300), (180, 4700, None)) == ("fail", 1, 2)


@pytest.mark.parametrize(("x", "end", "status"), [(330, None, "pass"), (450, None, "fail"), (330, 7100, "fail")])
def test_bars_in_the_slab_must_end_in_the_core(x, end, status):
    assert src_beam().run([(x, 330)], end=end).result("beam-slab-bars").status == status


def test_bars_in_the_slab_may_carry_on_past_the_column():
    assert src_beam().run([(450, 330)], start=-3000, end=2300).result("beam-slab-bars").status == "pass"
    assert src_beam().result("beam-slab-bars") is None


@pytest.mark.parametrize(
    ("sketch", "expected"),
    [
        (lambda: src(zoned(end=182.5), bar=D32, hoop=D10), ("pass", 182.5, 182.5)),
        (lambda: src(zoned(end=190, zone=1900), bar=D32, hoop=D10), ("fail", 190, 182.5)),
        (lambda: src(zoned(end=180, zone=1900), bar=D22), ("fail", 180, 177.6)),
        (lambda: src(zoned(zone=1250, middle=300)), ("fail", 300, 182.5)),
        (lambda: src(zoned(first=60)), ("fail", 60, 50)),
        (lambda: src(zoned(middle=380, zone=1650)), ("fail", 370, 365)),
        (lambda: rc(zoned(end=150)), ("pass", 150, 150)),
        (lambda: rc(zoned(end=150), bar=D22), ("fail", 150, 133.2)),
    ],
)
def test_hinge_hoops(sketch, expected):
    assert outcome(sketch().result("beam-hinge-hoops")) == expected


def test_stronger_bars_need_closer_hoops_and_an_unknown_grade_decides_only_where_it_can():
    def judged(pitch, grade):
        return BeamSketch().corners(grade=grade).stirrups(zoned(end=pitch)).result("beam-hinge-hoops").status

    assert [judged(140, "SD550W"), judged(140, ""), judged(125, "")] == ["fail", "unchecked", "pass"]


def test_a_hinge_needs_closed_hoops_and_a_cap_closes_a_u():
    open_ones = src(plan=u_stirrup(200, 350))
    assert "open" in open_ones.result("beam-hinge-hoops").message
    capped = open_ones.stirrups([z + D13 for z in zoned() if not 1700 < z < 5300], cap(200, 350))
    assert capped.result("beam-hinge-hoops").status == capped.result("hoop-hooks").status == "pass"
    square = src(plan=u_stirrup(200, 350)).stirrups([z + D13 for z in zoned()], cap(200, 350, (90, 90)))
    assert outcome(square.result("hoop-hooks")) == ("fail", 90, 135)


def test_square_hooks_serve_between_the_hinges_of_an_src_beam_but_not_of_an_rc_one():
    ends, middle = ([z for z in zoned() if (1700 < z < 5300) == inside] for inside in (False, True))
    square = closed_hoop(200, 350, 90)
    assert src(ends).stirrups(middle, square).result("hoop-hooks").status == "pass"
    assert rc(ends).stirrups(middle, square).result("hoop-hooks").status == "fail"
    assert secondary(rc(plan=square, columns=[])).result("hoop-hooks").status == "pass"


@pytest.mark.parametrize(
    ("sketch", "expected"),
    [
        (lambda: src(every(250, 125, 6875), hoop=D10), ("pass", 250, 250)),
        (lambda: src(every(300, 50, 6950), hoop=D10), ("fail", 300, 250)),
        (lambda: src(every(460, 50, 6950)), ("fail", 460, 400)),
        (lambda: src([*zoned(), 1710]), ("fail", 60, 75)),
        (lambda: rc(every(460, 50, 6950)), ("fail", 460, 365)),
        (lambda: rc(width=800), ("fail", 700, 600)),
    ],
)
def test_stirrup_pitch(sketch, expected):
    assert outcome(sketch().result("hoop-pitch")) == expected


def test_stirrups_may_stop_in_a_girder_but_a_support_that_is_not_modelled_is_in_doubt():
    places = every(200, 500, 6500)
    assert rc(places, columns=[]).girder(250, "G1").girder(6750, "G2").result("hoop-pitch").status == "pass"
    assert rc(places, columns=[]).result("hoop-pitch").status == "unchecked"
    assert rc(places).result("hoop-pitch").status == "fail"


def test_stirrup_size_and_ratio():
    assert outcome(src(hoop=8).result("hoop-size")) == ("fail", 8, D10)
    assert outcome(rc(hoop=D10, bar=D36).result("hoop-size")) == ("fail", D10, D13)
    assert secondary(rc(hoop=8, columns=[])).result("hoop-size").status == "warn"
    assert outcome(src(every(300, 50, 6950), hoop=D10).result("hoop-ratio")) == ("fail", 100 * 142.66 / 150_000, 0.1)


def test_bars_of_an_src_beam():
    assert outcome(src(bar=D13).result("bar-size")) == ("fail", D13, D16)
    assert src_beam().run([(-187, 0), (187, 0)], D13, 50, 6950).result("bar-size").status == "pass"
    stopped = bare_src_beam().stirrups().corners(sides=[-1]).corners(sides=[1], end=2300).corners(sides=[1], start=4700)
    assert "2 of the beam's corners, from 2300 to 4700" in stopped.result("corner-bars").message
    assert outcome(src_beam().run([(0, 280)], start=3000, end=4000).result("bar-steel-clearance")) == ("fail", 17.3, 25)
    assert src_beam().stirrups([3010], crosstie((50, -330), (50, 330))).result("bar-flange-clash").value == 1


@pytest.mark.parametrize(
    ("make", "place", "expected"),
    [
        (rc, (180 - D25 - 26.67, 330), ("pass", 26.67, 26.67)),
        (rc, (180 - D25 - 26, 330), ("fail", 26, 26.67)),
        (rc, (180, 330 - D25 - 25), ("pass", 25, 25)),
        (rc, (180, 330 - D25 - 20), ("fail", 20, 25)),
        (src, (180 - D25 - 30, 330), ("warn", 30, 38.1)),
        (src, (180 - D25 - 20, 330), ("fail", 20, 25)),
    ],
)
def test_clear_spacing(make, place, expected):
    assert outcome(make().run([place], start=5000).result("bar-spacing-clear")) == expected


def test_bars_in_a_hinge_must_be_held():
    assert outcome(rc().result("bar-support")) == ("fail", 360, 350)
    assert rc(width=490).result("bar-support").status == "pass"
    assert rc(width=490).run([(-60, 330), (60, 330)], end=2300).result("bar-support").value == 1


@pytest.mark.parametrize(("crossties", "status"), [(False, "fail"), (True, "pass")])
def test_a_parametric_cage_can_hold_its_bars(crossties, status):
    cage = BeamCage(top_bars=5, bottom_bars=4, pitch=250, end_pitch=100, crossties=crossties)
    report = check(
        build_grid(x_bays=(7000,), y_bays=(), storey_heights=(4000,), beam=Beam(None, 500, 800, cage)),
        select="bars,hoops",
    )
    found = {r.rule: r.status for r in report.results if r.member.role == "beam"}
    assert found.pop("bar-support") == status and set(found.values()) == {"pass"}


def test_cover_takes_in_a_slab_and_is_in_doubt_without_it():
    def risen():
        sketch = bare_src_beam().run([(x, y) for x in (-180, 180) for y in (-330, 480)])
        return sketch.stirrups(plan=[(x, y + 75) for x, y in closed_hoop(200, 425)])

    assert outcome(risen().slab(4000, 4150).result("bar-cover")) == ("pass", 43.65, 40)
    assert outcome(risen().slab(4000, 4130).result("bar-cover")) == ("fail", 23.65, 40)
    assert risen().result("bar-cover").status == "unchecked"
    assert outcome(src(plan=closed_hoop(210, 350)).result("bar-cover")) == ("fail", 33.65, 40)


def test_a_stirrup_may_be_drawn_a_hair_outside_its_cover():
    assert [src(plan=closed_hoop(x, 350)).result("bar-cover").status for x in (203.8, 204)] == ["pass", "fail"]


def test_the_first_hoop_of_a_pair_is_the_nearer_one():
    ends = [z + 16 * (1 if z < 3500 else -1) for z in zoned()]
    assert src_beam().stirrups(ends).result("beam-hinge-hoops").status == "pass"


def test_a_spacer_is_no_stirrup_and_stirrups_must_go_round_the_corner_bars():
    assert src_beam().stirrups([50 + D13], [(-200, 290), (200, 290)], 6).result("hoop-size").status == "pass"
    assert src(plan=[(x, y - 30) for x, y in closed_hoop(200, 320)]).result("corner-bars").status == "fail"


def test_an_opening_in_the_web_alone_is_judged():
    steel = h_shape(500, 200, 10, 16)
    halves = steel.difference(rectangle(360, 100)).geoms
    lengths = [(steel, 0, 3000), (steel, 3360, 7000), *((half, 3000, 3360) for half in halves)]
    meshes = [shifted(walls_of(*length, "x"), 0, 0, 3600) for length in lengths]
    result = rc_beam().solid("S", "beam", "SN490B", joined(meshes)).result("beam-openings")
    assert outcome(result) == ("fail", 70, 80)


def test_a_cover_plate_is_steel_too():
    assert outcome(src_beam().result("steel-cover")) == ("pass", 150, 125)
    plated = src_beam().plate((0, -90, 3850), (900, 90, 3880))
    assert outcome(plated.result("steel-cover")) == ("fail", 120, 125)
    assert plated.run([(0, 310)], end=2300).result("bar-steel-clearance").status == "fail"


def test_a_haunched_beam_is_not_judged_on_one_section():
    sketch = BeamSketch(grade=None).corners().stirrups()
    sketch.solid("B", "beam", "fc350", block((0, -250, 3200), (7000, 250, 4000)))
    solid = sketch.solids.pop()
    vertices = solid.meshes[0].vertices.copy()
    vertices[(vertices[:, 0] == 7000) & (vertices[:, 2] == 3200), 2] = 3400
    sketch.solids.append(replace(solid, meshes=(type(solid.meshes[0])(vertices, solid.meshes[0].faces),)))
    assert sketch.result("bar-cover").status == sketch.result("beam-hinge-hoops").status == "unchecked"


def drilled(*holes, places=None):
    sketch = src(places)
    number = next(n for n, solid in enumerate(sketch.solids) if solid.element.name == "B")
    mesh = with_holes(sketch.solids[number].meshes[0], [(x, 3600 + y, size) for x, y, size in holes])
    sketch.solids[number] = replace(sketch.solids[number], meshes=(mesh,))
    return sketch


@pytest.mark.parametrize(
    ("holes", "expected"),
    [
        ([(3500, 0, 320)], ("pass", 320, 320)),
        ([(3500, 0, 330)], ("warn", 330, 320)),
        ([(3500, 100, 200)], ("fail", 50, 80)),
        ([(3000, 0, 200), (3450, 0, 100)], ("pass", 450, 450)),
        ([(3000, 0, 200), (3440, 0, 100)], ("fail", 440, 450)),
    ],
)
def test_openings(holes, expected):
    assert outcome(drilled(*holes).result("beam-openings")) == expected


def test_an_opening_is_limited_by_the_lesser_depth():
    assert (greatest_opening(h=1000, d_s=700), greatest_opening(h=1000, d_s=500)) == (400, 350)


def test_stirrups_that_part_for_an_opening_are_left_for_a_check_by_hand():
    sketch = drilled((3500, 0, 300), places=[z for z in zoned(middle=100) if abs(z - 3500) > 200])
    assert "opening" in sketch.result("hoop-pitch").message
    assert src_beam().result("beam-openings") is None


def test_an_rc_beam_outside_the_frame_needs_the_general_least_strength():
    settings = {"defaults": {"seismic": False}}
    weak = BeamSketch(grade="fc175").result("concrete-strength", settings)
    assert (weak.status, weak.limit) == ("fail", pytest.approx(210 * 0.0980665, 1e-3))
    assert BeamSketch(grade="fc210").result("concrete-strength", settings) is None


def test_lightweight_concrete_in_an_rc_frame_needs_tests_above_350():
    beam = BeamSketch(grade="fc420").segment()
    light = replace(beam, concrete=replace(beam.concrete, unit_weight=0.8 * LIGHTEST_NORMAL_CONCRETE))
    assert [concrete_strength.check(one, Context("tw-src-2011")).status for one in (beam, light)] == ["pass", "warn"]
