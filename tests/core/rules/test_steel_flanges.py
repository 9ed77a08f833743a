"""A steel beam's flanges: their share of its modulus, and an RC column's bars through them."""

import pytest

from support.sketch import Sketch, closed_hoop, every, h_shape, outcome, rectangle, ring


def steel_frame(flange):
    sketch = Sketch().beam("B", 250, 6750, h_shape(800, 200, 14, flange))
    for x in (0, 7000):
        sketch.steel(rectangle(500, 500, x).difference(rectangle(444, 444, x)), 8000, name=f"S{x}")
    return sketch


@pytest.mark.parametrize(("flange", "status"), [(16, "fail"), (29, "fail"), (30, "pass")])
def test_the_flanges_give_seven_tenths_of_the_plastic_modulus(flange, status):
    flanges, web = 200 * flange * (800 - flange), 14 * (800 - 2 * flange) ** 2 / 4
    result = steel_frame(flange).result("flange-share", {"defaults": {"pinned": False}})
    assert outcome(result) == (status, 100 * flanges / (flanges + web), 70)


def test_only_a_moment_connected_beam_is_held_to_it():
    assert steel_frame(16).result("flange-share").status == "unchecked"
    assert steel_frame(16).result("flange-share", {"defaults": {"pinned": True}}) is None


@pytest.mark.parametrize(("middle", "status"), [(100, "fail"), (200, "pass")])
def test_an_rc_columns_bars_pass_beside_the_flanges_of_a_beam_through_it(middle, status):
    sketch = Sketch().concrete(rectangle(800, 800), 8000).beam("B", -3000, 3000).uprights(ring(330, middle), top=7950)
    assert sketch.ties(closed_hoop(350, 350), every(100)).result("bar-flange-clash").status == status
