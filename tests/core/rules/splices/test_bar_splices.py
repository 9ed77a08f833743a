"""Bar splices, drawn point by point."""

import math

import pytest

from panelzone_bim import check_files
from support.beam_sketch import BeamSketch, bare_src_beam, u_stirrup
from support.outside import outside
from support.scheduled import DETAILS, checked, frame, statuses
from support.sketch import D25, D32, Sketch, closed_hoop, encased, every, h_shape, outcome, rectangle, ring

RING = sorted(ring(330, 250), key=lambda place: math.atan2(place[1], place[0]))
ORDINARY = {"defaults": {"seismic": False}}


def column(heights, lap=0, steel=True, pitch=100, size=D25, grade="fc280"):
    """800 mm, 4 m tall on its base. The bars take turns at starting their splices at `heights`."""
    sketch = Sketch().concrete(rectangle(800, 800), 4000, grade=grade)
    if steel:
        sketch.steel(h_shape(550, 300, 16, 28), 4000)
    for number, (x, y) in enumerate(RING):
        z = heights[number % len(heights)]
        inwards = 1 - size / 330 * bool(lap)
        sketch.uprights([(x, y)], size, -600, z + lap).uprights([(x * inwards, y * inwards)], size, z, 4000)
    return sketch.ties(closed_hoop(350, 350), every(pitch, 50, 3950) if pitch else [])


def beam(start, lap=0, sketch=None, stagger=0, pitch=100, plan=None, rows=(1,)):
    """500 × 800 over 7 m, with its two top bars spliced from `start`."""
    sketch = sketch or BeamSketch(grade="fc280")
    for side in (1, -1):
        for x, z in ((-180, start), (180, start + stagger)):
            if side in rows:
                sketch.run([(x, side * 330)], end=z + lap).run(
                    [(x - math.copysign(D25, x) * bool(lap), side * 330)], start=z
                )
            else:
                sketch.run([(x, side * 330)])
    return sketch.stirrups(every(pitch, 50, 6950), plan)


@pytest.mark.parametrize(("height", "status"), [(200, "fail"), (549, "fail"), (550, "pass")])
def test_couplers_keep_the_steels_width_above_the_base(height, status):
    result = column([height, 2000]).result("splice-place")
    assert (*outcome(result), result.clause) == (status, height, 550, "SRC 8.6.2(4)")
    assert status == "pass" or result.finding.fix_values == {"distance": 550}


@pytest.mark.parametrize("steel", [True, False])
@pytest.mark.parametrize(
    ("start", "status", "distance"), [(999, "fail", 999), (1000, "pass", 1000), (2100, "fail", 900)]
)
def test_laps_lie_in_the_middle_half(steel, start, status, distance):
    assert outcome(column([start], 1000, steel).result("splice-place")) == (status, distance, 1000)


def test_an_ordinary_rc_column_may_be_lapped_anywhere():
    assert column([0], 1300, steel=False).result("splice-place", ORDINARY) is None
    assert column([0], 1300, steel=False).result("lap-length", ORDINARY).status == "pass"


@pytest.mark.parametrize(("kind", "status"), [(None, "unchecked"), (1, "fail"), (2, "fail"), (3, "pass")])
def test_only_type_3_couplers_go_near_an_rc_joint(kind, status):
    settings = {"defaults": {"coupler_type": kind}} if kind else {}
    assert column([600], steel=False).result("splice-place", settings).status == status
    assert beam(1500).result("splice-place", settings).status == status
    assert column([1000], steel=False).result("splice-place", settings).status == "pass"


def test_bars_that_are_only_cut_are_neither_failed_nor_passed():
    by_spans = BeamSketch().corners(start=-4000, end=-400).corners(start=-400)
    for sketch in (column([0]), encased(), by_spans):
        assert sketch.result("splice-place").status == "unchecked"
        assert sketch.result("splice-stagger") is None
    assert "cut at the floor" in column([0]).result("splice-place").message


def test_a_bar_too_long_to_deliver_hides_a_splice():
    def tall(top):
        return Sketch().concrete(rectangle(800, 800)).uprights(RING, bottom=-600, top=top).result("splice-place")

    assert tall(17_400) is None
    assert tall(17_500).status == "unchecked" and "18100 mm" in tall(17_500).message


def test_a_column_without_bars_is_reported_once():
    report = Sketch().concrete(rectangle(800, 800)).check(select="splice-place, splice-stagger, lap-length, lap-hoops")
    assert [(result.rule, result.status) for result in report.results] == [("splice-place", "unchecked")]


@pytest.mark.parametrize(
    ("start", "lap", "expected"),
    [(1199, 0, ("fail", 1199, 1200)), (1200, 0, ("pass", 1200, 1200)), (1500, 1500, ("fail", 1500, 1600))],
)
def test_an_src_beams_splices_keep_their_depths_from_the_column(start, lap, expected):
    assert outcome(beam(start, lap, bare_src_beam()).result("splice-place")) == expected


def test_a_lap_in_the_joint_fails_unless_the_beam_is_pinned():
    assert outcome(beam(-400, 1400).result("splice-place")) == ("fail", 0, 1600)
    assert outcome(beam(1600, 1400).result("splice-place")) == ("pass", 1600, 1600)
    assert beam(-400, 1400).result("splice-place", {"defaults": {"pinned": True}}) is None


def test_at_most_half_the_bars_are_spliced_at_a_section():
    assert outcome(column([1500]).result("splice-stagger")) == ("fail", 100, 50)
    assert outcome(column([1500, 1500, 2100]).result("splice-stagger", ORDINARY)) == ("fail", 66.67, 50)
    assert outcome(column([1500, 1500, 2100, 2100]).result("splice-stagger", ORDINARY)) == ("pass", 50, 50)
    assert outcome(column([1000, 1600], 1200).result("splice-stagger")) == ("warn", 100, 50)
    assert column([1500], steel=False).result("splice-stagger") is None


def test_neighbours_are_spliced_600_apart():
    assert column([1500, 2100]).result("splice-stagger").status == "pass"
    assert outcome(column([1500, 2099]).result("splice-stagger")) == ("fail", 599, 600)
    assert outcome(column([1500, 1500, 2100, 2100]).result("splice-stagger")) == ("fail", 0, 600)
    for stagger, status in ((500, "fail"), (600, "pass")):
        assert outcome(beam(3000, 0, bare_src_beam(), stagger).result("splice-stagger")) == (status, stagger, 600)


def test_a_top_bars_lap_is_class_b():
    # cb = 70 to the faces, so (cb + Ktr)/db is capped at 2.5: ld = 1.3 × 4200/(3.5 √280 × 2.5) db = 37.3 db.
    result = beam(2500, 1000).result("lap-length")
    assert (result.status, result.limit) == ("fail", pytest.approx(1.3 * 37.3 * D25, rel=0.025))
    assert beam(2500, result.finding.fix_values["lap"]).result("lap-length").status == "pass"
    assert beam(2500, result.limit).result("lap-length").status == "pass"
    assert beam(2500, 1000, rows=(-1,)).result("lap-length").limit == pytest.approx(result.limit / 1.3)


def test_close_bars_need_a_longer_lap():
    # The corner lap's inner bar is 57.6 from the bar at (330, 250). Four laps on a face share two D13 legs at 100.
    result = column([1000], 900, size=D32).result("lap-length")
    term = (57.6 / 2 + 40 * 2 * 126.7 / (100 * 4)) / D32
    assert (result.status, result.limit) == ("fail", pytest.approx(1.3 * 71.7 / term * D32, rel=0.025))


def test_a_lap_that_depends_on_what_is_not_known_is_unchecked():
    assert "class A" in beam(1700, 1000, stagger=1500).result("lap-length").message
    assert beam(1700, 1000, stagger=1500).result("lap-length").status == "unchecked"
    assert beam(1700, 900, stagger=1500).result("lap-length").status == "fail"
    assert column([1000], 800, steel=False).result("lap-length", ORDINARY).status == "unchecked"
    assert column([1000], 400, steel=False).result("lap-length", ORDINARY).status == "fail"
    assert column([1000], 1100, pitch=0).result("lap-length").status == "unchecked"
    assert column([1000], 2000, grade="concrete").result("lap-length").status == "unchecked"


def open_lap(lap, apart):
    sketch = BeamSketch(grade="fc280").run([(-180, 330)])
    sketch.run([(180, 330)]).run([(180, -330)]).run([(-180, -330)], end=2500 + lap).run(
        [(apart - 180, -330)], start=2500
    )
    return sketch.stirrups(every(100, 50, 6950)).result("lap-length")


def test_bars_up_to_150_apart_are_a_lap():
    # 1.3 × 4200/(3.5 √280 × 2.5) × 25.4 = 947
    assert (open_lap(600, 120).status, open_lap(600, 120).limit) == ("fail", pytest.approx(947, abs=1))
    assert open_lap(1000, 150).status == "pass"


def test_close_bars_of_sd550_need_hoops_round_their_laps():
    # Four laps on a face share two D13 legs: Ktr = 40 × 253.4/(4 s), which is 0.5 db at s = 200.
    settings = {"members": [{"name": "C", "rebar": "SD550W"}]}
    assert column([200], 2500, pitch=150).result("lap-length", settings).status == "pass"
    assert column([200], 2500, pitch=230).result("lap-length", settings).clause == "RC 25.5.1.5"


def test_laps_whose_ends_are_near_warn():
    assert outcome(column([1000, 1900], 800).result("splice-stagger")) == ("warn", 100, 600)
    assert column([600, 2000], 800).result("splice-stagger").status == "pass"


def test_bars_over_d36_are_not_lapped():
    assert column([1000], 2000, size=43).result("lap-length").clause == "RC 25.5.1.1"


def test_laps_have_close_closed_hoops():
    assert outcome(beam(2500, 1400).result("lap-hoops")) == ("pass", 100, 100)
    assert outcome(beam(2500, 1400, pitch=150).result("lap-hoops")) == ("fail", 150, 100)
    assert "not closed" in beam(2500, 1400, plan=u_stirrup(200, 350)).result("lap-hoops").message
    assert outcome(column([1200], 1400, pitch=195).result("lap-hoops")) == ("fail", 195, 150)
    assert column([1200], 1400, pitch=0).result("lap-hoops").status == "unchecked"


@pytest.mark.parametrize(
    ("details", "status"), [({}, "unchecked"), (DETAILS, "pass"), ({**DETAILS, "column_splice_at": "200 mm"}, "fail")]
)
def test_scheduled_bars_are_judged_by_the_typical_details(details, status):
    scene = frame("src", x_bays=(7000,), y_bays=(), storey_heights=(4000,))
    assert statuses(checked("src", details, scene=scene, select="splice-place"), "splice-place") == {status}


@pytest.mark.parametrize("splice", ["lap", "coupler"])
@pytest.mark.parametrize("kind", ["src", "rc"])
def test_a_scheduled_splice_at_the_very_face_is_still_a_splice(kind, splice):
    details = {**DETAILS, "splice_stagger": "0 mm", "column_splice": splice, "beam_splice": splice}
    details.update(dict.fromkeys(("column_splice_at", "top_splice_at"), "0 mm"))
    scene = frame(kind, x_bays=(7000,), y_bays=(), storey_heights=(4000, 4000))
    results = checked(kind, details, scene=scene, select="splice-place").results
    assert len(results) == (6 if kind == "rc" else 4) and "pass" not in {result.status for result in results}


def test_the_misplaced_splices():
    model = outside("cases/details/splices_misplaced.ifc")
    failures = check_files(model, select="splice-place, splice-stagger, steel-splice").failures
    # The couplers' middles are 200 up, and the bars stop 5 short of that.
    assert {one.rule: one.value for one in failures} == {
        "splice-place": 195,
        "splice-stagger": 100,
        "steel-splice": 300,
    }
