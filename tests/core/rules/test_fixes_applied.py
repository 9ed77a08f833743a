"""Doing what a finding's fix says makes its rule pass. The rules' own test modules apply the other fixes."""

from dataclasses import replace

import pytest

import panelzone
from panelzone.parametric import Beam, BeamCage, Column, ColumnCage, JointDetails, build_joint
from support.sketch import (
    D10,
    D13,
    D25,
    D32,
    D36,
    Sketch,
    crosstie,
    encased,
    every,
    h_shape,
    rectangle,
    reinforced,
    ring,
)


def fix_of(result, status="fail"):
    assert result.status == status and result.fix
    return result.finding.fix_values


def spots(result):
    return [point[:2] for mark in result.finding.marks if mark.kind == "spot" for point in mark.points]


def test_bar_and_hoop_sizes():
    size = fix_of(encased([]).uprights(ring(330, 100), D13).result("bar-size"))["diameter"]
    assert encased([]).uprights(ring(330, 100), size).result("bar-size").status == "pass"
    size = fix_of(reinforced(bar=D36, hoop=D10).result("hoop-size"))["diameter"]
    assert reinforced(bar=D36, hoop=size).result("hoop-size").status == "pass"


def test_a_corner_bar_put_where_it_is_marked():
    sketch = encased([place for place in ring(330, 250) if place != (330, 330)])
    result = sketch.result("corner-bars")
    assert fix_of(result) == {"bars_per_corner": 3}
    assert sketch.uprights(spots(result)).result("corner-bars").status == "pass"


def test_bringing_the_bars_down_to_the_greatest_area():
    places = ring(330, 240, 150, 50)
    area = fix_of(encased([]).uprights(places, D32).result("bar-ratio"))["greatest_area"]
    assert encased([]).uprights(places[: int(area // 814.3)], D32).result("bar-ratio").status == "pass"


def test_holding_the_bars_that_are_marked():
    sketch, ordinary = reinforced(ring(180, 0), size=500), {"defaults": {"seismic": False}}
    result = sketch.result("bar-support", ordinary)
    assert fix_of(result) == {"bars_to_hold": 4}
    for number, (x, y) in enumerate(place for place in spots(result) if sum(place) > 0):
        sketch.ties(crosstie((-x, -y), (x, y)), every(100, (37, 63)[number], 2970))
    assert sketch.result("bar-support", ordinary).status == "pass"


def test_the_bars_that_close_a_high_axial_spacing():
    sketch = encased(ring(330, 250, 0), grade="fc840")
    result = sketch.result("bar-spacing-high-axial")
    assert fix_of(result) == {"bars_to_add": 8}
    assert sketch.uprights(spots(result), D13).result("bar-spacing-high-axial").status == "pass"


def test_leaving_out_the_bar_that_is_named_as_clashing():
    sketch = encased().bar([(-340, 100, 1000), (340, 100, 1000)], D25)
    result = sketch.result("bar-flange-clash")
    assert fix_of(result) == {"bars_to_move": 1}
    sketch.bars = [bar for bar in sketch.bars if bar[0].id not in result.elements]
    assert sketch.result("bar-flange-clash").status == "pass"


def encased_joint(start):
    return Sketch().concrete(rectangle(800, 800), 8000).steel(h_shape(500, 300, 16, 28), 8000).beam("B", start, 8000)


def test_extending_a_beam_and_adding_the_marked_continuity_plates():
    short = encased_joint(330).result("joint-type")
    assert (short.status, "Extend the beam by 80 mm" in short.fix) == ("fail", True)
    sketch = encased_joint(330 - 80).plate((5000, 0, 0), (5200, 200, 20))
    assert sketch.result("joint-type").status == "pass"
    result = sketch.result("continuity-plates")
    assert fix_of(result) == {"thickness": 24}
    for mark in result.finding.marks:
        sketch.plate(*result.frame.to_world(mark.points))
    assert sketch.result("continuity-plates").status == "pass"


def in_joint(rule, **joint):
    (result,) = (result for result in panelzone.check(build_joint(**joint), select=rule).results if result.joint)
    return result


@pytest.mark.parametrize("anchorage", ["through", "hooked"])
def test_carrying_beam_bars_through_or_hooking_them(anchorage):
    beam = Beam(width=550, depth=950, cage=BeamCage(anchorage="straight"))
    assert fix_of(in_joint("beam-bar-continuity", beam=beam), "warn") == {"bars_to_extend": 8}
    assert in_joint("beam-bar-continuity", beam=replace(beam, cage=BeamCage(anchorage=anchorage))).status == "pass"


def test_the_hoop_size_next_to_an_rcs_beam():
    def result(hoop):
        column = Column(width=900, depth=900, steel=None, cage=ColumnCage(hoop=hoop))
        return in_joint("rcs-end-hoops", column=column, details=JointDetails(end_hoops=3))

    assert fix_of(result("D13")) == {"diameter": 15.9}
    assert result("D16").status == "pass"
