"""Bars that are others moved are read once, and bars that only look so are not."""

import numpy as np
import pytest

from panelzone_bim.ifc.bars import paths
from support.step_files import Model, distance_to, said

HOOK = np.array([(0, 0, 0), (0, 0, 900), (100, 0, 1000)], float)
SHIFTS = np.array([(0, 0, 0), (150, 0, 0), (-3e5, 0.25, 7)])


def indexed(model, points, segments="$"):
    return model.add(f"IFCINDEXEDPOLYCURVE({model.point_list(points)},{segments},$)")


def bend(model, centre, x=(1, 0, 0), radius=100.0):
    circle = model.add(f"IFCCIRCLE({model.axes(centre, (0, 0, 1), x)},{radius})")
    return model.add(f"IFCTRIMMEDCURVE({circle},(IFCPARAMETERVALUE(0.)),(IFCPARAMETERVALUE(1.5)),.T.,.PARAMETER.)")


def padded():
    """With every number of one length, so that no two bars differ by that."""
    model = Model()
    while len(model.lines) < 100:
        model.direction((0, 0, 1))
    return model


CURVES = {
    "indexed": indexed,
    "polyline": lambda model, points: model.polyline(*points),
    "composite": lambda model, points: model.composite(model.polyline(*points[:2]), model.polyline(*points[1:])),
}


@pytest.mark.parametrize("curve", CURVES)
@pytest.mark.parametrize("as_a_set", [False, True])
def test_moved_bars_are_read_once_and_each_is_in_its_place(tmp_path, monkeypatch, curve, as_a_set):
    model, read, directrix = padded(), [], paths.BarPaths._directrix
    monkeypatch.setattr(paths.BarPaths, "_directrix", lambda *given: read.append(given) or directrix(*given))
    disks = [model.disk(CURVES[curve](model, HOOK + shift)) for shift in SHIFTS]
    for items in [disks] if as_a_set else zip(disks):
        model.bar(*items, placement=model.placement((0, 0, 50), x=(0, 1, 0)))
    bars = model.read(tmp_path).bars
    expected = (HOOK + SHIFTS[:, None]) @ [(0, 1, 0), (-1, 0, 0), (0, 0, 1)] + (0, 0, 50)
    assert np.allclose([bars.centreline(bar) for bar in range(len(bars))], expected, rtol=0, atol=1e-6)
    assert len(read) == 1


def test_bars_that_differ_in_one_thing_are_not_taken_for_each_other(tmp_path):
    model, longer = padded(), HOOK + [(0, 0, 0), (0, 0, 0), (0.01, 0, 0)]
    model.bar(model.disk(indexed(model, HOOK)))
    model.bar(model.disk(indexed(model, longer)))
    model.bar(model.disk(indexed(model, HOOK), radius=12))
    model.bar(model.disk(indexed(model, HOOK, "(IFCLINEINDEX((1,2,3)))")))
    model.bar(model.disk(indexed(model, HOOK, "(IFCLINEINDEX((1,3,2)))")))
    for options in ({}, {"x": (0, 1, 0)}, {"radius": 200.0}):
        model.bar(model.disk(bend(model, (5, 0, 0), **options)))
    bars = model.read(tmp_path).bars
    assert bars.diameter.tolist() == [20, 20, 24, 20, 20, 20, 20, 20]
    assert distance_to(bars.centreline(1), longer) < 1e-6
    assert np.allclose(bars.centreline(4), HOOK[[0, 2, 1]])
    assert np.allclose(bars.origin[5:], [(105, 0, 0), (5, 100, 0), (205, 0, 0)])


@pytest.mark.parametrize("damage", ["1.5.", "1(5", "true", "null", '"1"', "1,5", "", "1E999"])
def test_a_damaged_number_costs_only_its_own_bar(tmp_path, damage):
    model = padded()
    for x in ("0.", damage, "2."):
        points = model.add(f"IFCCARTESIANPOINTLIST3D((({x},0.,0.),({x},0.,900.)))")
        model.bar(model.disk(model.add(f"IFCINDEXEDPOLYCURVE({points},$,$)")), name=f"at {x} mm")
    scene = model.read(tmp_path)
    assert scene.bars.origin[:, 0].tolist() == [0, 2]
    assert [unread.element.name for unread in scene.unread] == [f"at {damage} mm"]


def test_an_unreadable_copy_is_said_to_be_where_it_is(tmp_path):
    model = padded()
    for x in (0, 5000):
        model.bar(model.rod((x, 0, 0), (x, 0, 1000), radius=0))
    assert [unread.bounds[0, 0] for unread in model.read(tmp_path).unread] == [0, 5000]


def test_a_notice_names_the_copies_too(tmp_path):
    model = padded()
    disks = [f"IFCSWEPTDISKSOLID({model.polyline(*HOOK + shift)},10.,$,1.,2.)" for shift in SHIFTS]
    model.bar(model.add(disks[0]))
    model.bar(model.add(disks[1]))
    model.bar(model.mapped(model.source(model.add(disks[2]))))
    scene = model.read(tmp_path)
    assert np.allclose(scene.bars.origin, HOOK[1] + SHIFTS)
    assert "shorter than their curves" in said(scene) and len(scene.notices[0].elements) == 3


def test_curves_that_are_parts_of_themselves_do_not_multiply(tmp_path):
    model = padded()
    segment = model.add(f"IFCCOMPOSITECURVESEGMENT(.CONTINUOUS.,.T.,{model.ahead(2)})")
    model.bar(model.disk(model.add(f"IFCCOMPOSITECURVE(({','.join([segment] * 3000)}),.F.)")))
    model.bar(model.rod())
    scene = model.read(tmp_path)
    assert len(scene.bars) == 1 and "part of itself" in said(scene)
