"""StartParam and EndParam, on an L of legs 900 and 400 round a bend of radius 100."""

import math

import numpy as np
import pytest

from support.step_files import Model, said

BEND = math.pi / 2
LENGTH = 1300 + 100 * BEND
START, KNEE, SHIN, END = (0, 0, 0), (900, 0, 0), (1000, 100, 0), (1000, 500, 0)


def bend(model, angle=90):
    circle = model.add(f"IFCCIRCLE({model.axes((900, 100, 0), (0, 0, 1), (0, -1, 0))},100.)")
    return model.add(f"IFCTRIMMEDCURVE({circle},(IFCPARAMETERVALUE(0.)),(IFCPARAMETERVALUE({angle})),.T.,.PARAMETER.)")


def composite(model):
    return model.composite(model.polyline(START, KNEE), bend(model), model.polyline(SHIN, END))


def indexed(model):
    points = model.point_list([START, KNEE, (900 + 50 * 2**0.5, 100 - 50 * 2**0.5, 0), SHIN, END])
    return model.add(f"IFCINDEXEDPOLYCURVE({points},(IFCLINEINDEX((1,2)),IFCARCINDEX((2,3,4)),IFCLINEINDEX((4,5))),$)")


def polyline(model):
    return model.polyline(START, KNEE, SHIN, END)


def line(model):
    return model.add(f"IFCLINE({model.point(*START)},{model.add(f'IFCVECTOR({model.direction((1, 0, 0))},10.)')})")


def circle(model):
    return model.add(f"IFCCIRCLE({model.axes()},100.)")


def swept(tmp_path, draw, first, last, solid="IFCSWEPTDISKSOLID({},10.,$,{},{})"):
    model = Model(degrees=True)
    circular = model.add("IFCCIRCLEPROFILEDEF(.AREA.,$,$,10.)")
    model.bar(model.add(solid.format(draw(model), first, last, profile=circular)))
    return model.read(tmp_path)


def ends(scene):
    return scene.bars.centreline(0)[[0, -1]]


@pytest.mark.parametrize("draw", [composite, indexed])
@pytest.mark.parametrize("last", ["$", 1.0, 3.0, 92.0, 2 + BEND, 1300 + BEND, 1390.0, LENGTH, LENGTH / 304.8, 9e9])
def test_any_measure_of_the_whole_curve_gives_the_whole_bar(tmp_path, draw, last):
    scene = swept(tmp_path, draw, 0.0, last)
    assert ends(scene) == pytest.approx(np.array([START, END])) and not scene.notices


@pytest.mark.parametrize(
    ("draw", "first", "last", "expected"),
    [
        (polyline, 1.0, 2.0, (KNEE, SHIN)),
        (polyline, 0.0, 2.0, (START, SHIN)),
        (polyline, 0.5, "$", ((450, 0, 0), END)),
        (polyline, "$", 2.25, (START, (1000, 200, 0))),
        (composite, 0.0, 91.0, (START, SHIN)),
        (composite, 1.0, 92.0, (KNEE, END)),
        (indexed, 1.0, 91.0, (KNEE, SHIN)),
        (circle, 90.0, 180.0, ((0, 100, 0), (-100, 0, 0))),
    ],
)
def test_the_curves_own_parameters_cut_the_bar(tmp_path, draw, first, last, expected):
    scene = swept(tmp_path, draw, first, last)
    assert ends(scene) == pytest.approx(np.array(expected), abs=1e-6)
    assert "shorter than their curves" in said(scene)


@pytest.mark.parametrize(
    "solid",
    [
        "IFCSWEPTDISKSOLIDPOLYGONAL({},10.,$,{},{},20.)",
        "IFCFIXEDREFERENCESWEPTAREASOLID({profile},$,{},{},{},$)",
        "IFCFIXEDREFERENCESWEPTAREASOLID({profile},$,{},IFCLENGTHMEASURE(900.),$,$)",
    ],
)
def test_other_sweeps_are_cut_alike(tmp_path, solid):
    assert ends(swept(tmp_path, polyline, 1.0, 3.0, solid)) == pytest.approx(np.array([KNEE, END]))


def test_an_endless_line_is_a_bar_between_its_parameters(tmp_path):
    assert ends(swept(tmp_path, line, 10.0, 90.0)) == pytest.approx(np.array([(100, 0, 0), KNEE]))


@pytest.mark.parametrize(
    ("draw", "first", "last"), [(composite, 0.0, 40.0), (polyline, 0.1, 0.9), (polyline, 2.0, 1.0)]
)
def test_a_cut_that_exporters_would_place_differently_leaves_the_bar_unread(tmp_path, draw, first, last):
    scene = swept(tmp_path, draw, first, last)
    assert not len(scene.bars) and "StartParam" in scene.unread[0].reason


def test_a_number_that_is_no_parameter_but_may_be_a_length_is_reported(tmp_path):
    scene = swept(tmp_path, composite, 0.0, 1100.0)
    assert ends(scene) == pytest.approx(np.array([START, END])) and "fits no measure" in said(scene)


def test_bars_on_like_curves_keep_their_own_cuts(tmp_path):
    model = Model()
    for last in (3, 2, 3):
        model.bar(model.add(f"IFCSWEPTDISKSOLID({polyline(model)},10.,$,0.,{last}.)"))
    assert model.read(tmp_path).bars.bounds[:, 1, 1].tolist() == [500, 100, 500]
