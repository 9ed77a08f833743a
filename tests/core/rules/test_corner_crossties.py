import math

import numpy as np
import pytest

from panelzone.model.editions import IN_FORCE
from support.sketch import (
    D25,
    SIGNS,
    Sketch,
    circle,
    corner_tie,
    crosstie,
    encased,
    every,
    h_shape,
    hook,
    outcome,
    reinforced,
    ring,
    with_corner_ties,
)


def test_corner_crossties_at_every_layer_pass():
    assert outcome(with_corner_ties(encased()).result("corner-crossties")) == ("pass", 0, 0)
    assert with_corner_ties(encased(), angle=135).result("corner-crossties").status == "pass"
    assert with_corner_ties(encased(), every(100, 95, 3000)).result("corner-crossties").status == "pass"


def test_missing_corner_crossties_are_counted_and_placed():
    none = encased().result("corner-crossties")
    assert (none.status, none.value, none.in_force) == ("fail", 120, "not-required")
    assert encased().result("corner-crossties", code=IN_FORCE) is None
    sketch = with_corner_ties(encased(), corners=SIGNS[:3])
    sketch = with_corner_ties(sketch, [z for z in every(100, 63, 2970) if z != 1063], SIGNS[3:])
    one = sketch.result("corner-crossties")
    assert (one.status, one.value) == ("fail", 1)
    assert "corner +x -y at 1050 mm" in one.message
    assert with_corner_ties(sketch, [1063], SIGNS[3:]).result("corner-crossties").status == "pass"


def test_the_crosstie_interval():
    sketch = with_corner_ties(encased(), every(200, 63, 2970))
    assert sketch.result("corner-crossties").value == 60
    assert sketch.result("corner-crossties", {"defaults": {"crosstie_interval": 2}}).status == "pass"
    sparse = with_corner_ties(encased(), every(300, 63, 2970))
    assert sparse.result("corner-crossties", {"defaults": {"crosstie_interval": 2}}).status == "fail"


@pytest.mark.parametrize(
    ("plan", "serves"),
    [
        ([(350, 230), (230, 350)], False),
        (corner_tie(1, 1, angle=45), False),
        (corner_tie(1, 1)[1:], False),
        (crosstie((290, 190), (190, 290)), False),
        (crosstie((330, 250), (330, 330)), False),
        (crosstie((250, -330), (250, 330)), False),
        (
            [
                hook((350, 350), 0, -135, 60),
                (350, 350),
                (230, 350),
                (230, 230),
                (350, 230),
                (350, 350),
                hook((350, 350), 90, 135, 60),
            ],
            True,
        ),
        ([(290 + 75 * math.cos(a), 290 + 75 * math.sin(a)) for a in np.radians(np.arange(0, 391, 15))], True),
    ],
    ids=["straight", "45° hooks", "one hook", "holds no bar", "one face", "through tie", "small hoop", "small ring"],
)
def test_what_serves_as_a_corner_crosstie(plan, serves):
    sketch = with_corner_ties(encased(), corners=SIGNS[1:]).ties(plan, every(100, 37, 2970))
    assert sketch.result("corner-crossties").value == (0 if serves else 30)


def test_round_and_rc_columns_need_no_corner_crossties():
    assert Sketch().concrete(circle(800)).steel(h_shape(400, 300, 16, 28)).result("corner-crossties") is None
    assert reinforced().result("corner-crossties") is None


@pytest.mark.parametrize("cranked", [False, True])
def test_corner_crossties_hold_bars_through_their_laps(cranked):
    sketch = with_corner_ties(encased(bars=[]))
    for x, y in ring(330, 250):
        inner = x - math.copysign(D25, x) * (abs(x) == 330), y - math.copysign(D25, y) * (abs(y) == 330)
        if cranked:
            sketch.bar([(x, y, 0), (x, y, 800), (*inner, 1000), (*inner, 2100)], D25).uprights([(x, y)], D25, 1000)
        else:
            sketch.uprights([(x, y)], D25, 0, 2100).uprights([inner], D25, 1000)
    assert sketch.result("corner-crossties").status == "pass"


def test_a_tie_whose_hook_misses_a_bar_that_was_moved_is_not_called_missing():
    moved = [(330, 170) if place == (330, 250) else place for place in ring(330, 250, 80)]
    result = with_corner_ties(encased(moved), corners=SIGNS[:3]).result("corner-crossties")
    assert (result.status, result.value) == ("fail", 60)
    assert result.finding.fix_values == {"crossties_to_add": 30, "crossties_to_move": 30}
    assert "30 of 120 corner crossties are missing: corner +x -y at every layer." in result.message
    assert "is there, but a hook misses its bar: corner +x +y at every layer." in result.message
    assert "Add a tie" not in with_corner_ties(encased(moved)).result("corner-crossties").fix
