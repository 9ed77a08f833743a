"""A clash is told by the part that the bar plays."""

from support.sketch import D10, D13, Sketch, block, closed_hoop, crosstie, encased, every, h_shape, rectangle, ring

BOX = rectangle(560, 560).difference(rectangle(510, 510))


def test_a_hook_that_runs_into_the_box_is_called_a_hook():
    result = encased(steel=BOX, hoops=[]).ties(closed_hoop(350, 350, tail=130), every(100)).result("bar-flange-clash")
    assert (result.status, result.message) == ("fail", "The hooks of 30 ties run into the steel.")
    assert ("Turn these hooks" in result.fix, "column bar" in result.fix) == (True, False)


def test_a_crosstie_through_the_box_gets_no_advice_on_column_bars():
    result = encased(steel=BOX).ties(crosstie((-330, 80), (330, 80), tail=40), [1063]).result("bar-flange-clash")
    assert (result.status, result.message) == ("fail", "1 bar passes through a steel flange.")
    assert ("hoops and crossties" in result.fix, "column bar" in result.fix) == (True, False)


def test_a_walls_bar_in_a_flange_only_warns():
    sketch = encased().uprights([(236, 60)], D13)
    assert sketch.result("bar-flange-clash").status == "fail"
    sketch.solid("W", "wall", "fc280", block((400, -100, 0), (3000, 100, 3000)))
    sketch.solid("V", "wall", "fc280", block((-3000, -100, 0), (-400, 100, 3000)))
    assert sketch.result("bar-flange-clash").status == "warn"


def test_a_slabs_bar_through_the_joints_steel_only_warns():
    sketch = Sketch().concrete(rectangle(800, 800), 4000).steel(h_shape(500, 300, 16, 28), 4000).beam("B", 250, 5000)
    sketch.uprights(ring(330), top=4000).bar([(-3000, 100, 3900), (3000, 100, 3900)], D10)
    (result,) = (r for r in sketch.check(select="bar-flange-clash").results if r.joint)
    assert (result.status, result.value) == ("warn", 1)
