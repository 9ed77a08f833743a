"""Slab bars in a beam's strength at a joint, and weaker concrete under a column."""

import numpy as np
import pytest

import panelzone
from panelzone.errors import InputError
from support.beam_sketch import BeamSketch
from support.force_rows import force_table
from support.sketch import D10, FACTORED, block, closed_hoop, every, ring

FY = 4200 * 0.0980665


def frame(column=500, grade="fc350", slab=(-3000, 3000), slab_grade="fc350", mat=None):
    """A 500 × 800 beam with three D25 top and bottom, on columns of eight D25."""
    sketch = BeamSketch(column=column, grade=slab_grade, columns=())
    for x in (-column / 2, 7000 + column / 2):
        sketch.solid(
            f"C{x > 0:d}", "column", grade, block((x - column / 2, -column / 2, 0), (x + column / 2, column / 2, 7900))
        )
        sketch.uprights([(x + a, b) for a, b in ring(column / 2 - 70, 0)], top=7850)
        sketch.ties([(x + a, b) for a, b in closed_hoop(column / 2 - 50, column / 2 - 50)], every(300, 50, 7800))
    sketch.run([(x, y) for x in (-130, 50, 130) for y in (330, -330)]).stirrups()
    if slab:
        sketch.solid("F", "slab", slab_grade, block((-800, slab[0], 3850), (7800, slab[1], 4000)))
    for y in np.arange(350, 2900, 200) if mat else ():
        for side, z in ((side, z) for side in (1, -1) for z in (3880, 3970)):
            sketch.bar([(-700, side * y, z), (7700, side * y, z)], mat)
    return sketch


def judged(sketch, rule="strong-column", load=1500, **defaults):
    rows = [
        {"member": name, "storey": storey, "case": "1.2D+1.0E", "P": load, "M2": 0, "M3": 10}
        for name in ("C0", "C1")
        for storey in ("1F", "2F")
    ]
    settings = {
        "defaults": {"second_order": True, **defaults},
        "forces": {"cases": {"1.2D+1.0E": "factored with earthquake"}},
    }
    return sketch.check(settings, select=rule, forces=force_table(rows)).results[0]


def test_slab_bars_count_over_the_flange_width():
    # Each flange is ln/8 = 875 mm; on one side only, ln/12.
    assert judged(frame(), slab_bars="D10@200").terms["As_slab_1"] == pytest.approx(2 * 1750 * 71.33 / 200)
    edge = judged(frame(slab=(-250, 3000)), slab_bars=["#4@15", "D10@20cm"])
    assert edge.terms["As_slab_1"] == pytest.approx(7000 / 12 * (126.7 / 150 + 71.33 / 200))
    narrow = judged(frame(slab=(-650, 650)), slab_bars="D10@200")
    assert narrow.terms["As_slab_1"] == pytest.approx(2 * 800 * 71.33 / 200)


def test_modelled_slab_bars_come_before_the_setting():
    # Four on each side lie within 875 mm of the web, in each layer.
    assert judged(frame(mat=D10), slab_bars="none").terms["As_slab_1"] == pytest.approx(16 * 71.33)


def test_slab_bars_add_their_force_at_their_lever_arm():
    bare, with_slab = judged(frame(slab=None), slab_bars="none"), judged(frame(), slab_bars="D10@200")
    assert with_slab.terms["Mb"] - bare.terms["Mb"] == pytest.approx(1248 * FY * 660 / 1e6, rel=0.08)


@pytest.mark.parametrize("slab", [(-3000, 3000), None])
def test_no_pass_that_usual_slab_bars_would_overturn(slab):
    sketch = frame(slab=slab)
    untold = judged(sketch)
    assert untold.status == "unchecked" and "`slab_bars`" in untold.fix
    assert judged(sketch, slab_bars="none").status == "pass"
    assert judged(sketch, slab_bars="D16@100", slab_thickness="150 mm").status == "fail"
    assert judged(frame(column=800, slab=slab), load=3000).status == "pass"


@pytest.mark.parametrize("value", ["D10", "D11@200", "D10@2", "D10@900", 200, ["D10@200"] * 3, []])
def test_slab_bars_that_cannot_be_read_are_refused(value):
    with pytest.raises(InputError, match="slab_bars"):
        panelzone.parse_settings({"defaults": {"slab_bars": value}, **FACTORED})


def test_a_floor_of_seven_tenths_of_the_columns_strength_serves():
    statuses = [judged(frame(grade="fc400", slab_grade=one), "floor-concrete").status for one in ("fc280", "fc275")]
    assert statuses == ["pass", "warn"]
    assert judged(frame(grade="fc400", slab_grade="concrete"), "floor-concrete").status == "unchecked"


def test_a_weaker_floor_is_puddled_or_carries_the_load_itself():
    # φPn,max = 0.52 (0.85 fc (Ag − As) + fy As) is 3107 kN with fc 210.
    sketch = frame(grade="fc420", slab_grade="fc210")
    assert judged(sketch, "floor-concrete", 4000, puddled=True).status == "pass"
    statuses = [judged(sketch, "floor-concrete", load, puddled=False).status for load in (3000, 3200)]
    assert statuses == ["pass", "fail"]
