"""Operators and grid placements. The expected axes follow IfcBaseAxis and the definition of IfcGridPlacement."""

import numpy as np
import pytest

from support.step_files import Model, listed


def place_of_a_bar(model, tmp_path):
    bars = model.read(tmp_path).bars
    return bars.centreline(0)[0]


@pytest.mark.parametrize(
    ("x", "y", "z", "expected"),
    [
        ((-1, 0, 0), None, None, (-100, 200, 300)),
        (None, (0, -1, 0), None, (100, -200, 300)),
        (None, None, (0, 0, -1), (100, 200, -300)),
        ((-1, 0, 0), (0, -1, 0), None, (-100, -200, 300)),
        ((0.6, 0.8, 0), None, None, (-100, 200, 300)),
        ((-0.6, 0.8, 0), None, None, (100, 200, 300)),
        pytest.param((0, 1, 0), None, None, (-200, 100, 300), id="y is indeterminate, so right-handed"),
        pytest.param((-1e-16, 1, 0), None, None, (-200, 100, 300), id="the same but for rounding"),
    ],
)
def test_an_operator_in_space_keeps_an_unset_axis_nearest_to_its_own(tmp_path, x, y, z, expected):
    model = Model()
    axes = [model.direction(axis) for axis in (x, y, z)]
    operator = model.add(
        f"IFCCARTESIANTRANSFORMATIONOPERATOR3D({axes[0]},{axes[1]},{model.point(0, 0, 0)},$,{axes[2]})"
    )
    model.bar(model.add(f"IFCMAPPEDITEM({model.source(model.rod((100, 200, 300)))},{operator})"))
    assert place_of_a_bar(model, tmp_path) == pytest.approx(expected)


@pytest.mark.parametrize(
    ("x", "y", "expected"),
    [(None, (-1, 0), (-200, 100)), ((-1, 0), None, (-100, -200)), ((-1, 0), (0, 1), (-100, 200))],
)
def test_an_operator_in_a_plane_turns_an_unset_axis_with_the_other(tmp_path, x, y, expected):
    model = Model()
    axes = f"{model.direction(x)},{model.direction(y)},{model.point(0, 0)}"
    centre = model.add(f"IFCAXIS2PLACEMENT2D({model.point(100, 200)},$)")
    profile = model.add(f"IFCRECTANGLEPROFILEDEF(.AREA.,$,{centre},400.,800.)")
    operator = model.add(f"IFCCARTESIANTRANSFORMATIONOPERATOR2D({axes},$)")
    model.column(model.extrusion(f"IFCDERIVEDPROFILEDEF(.AREA.,$,{profile},{operator},$)"))
    assert model.read(tmp_path).solids[0].bounds.mean(axis=0)[:2] == pytest.approx(expected)


def northwards(model):
    return model.polyline((5000, 0), (5000, 10))


def trimmed(sense):
    def draw(model):
        vector = model.add(f"IFCVECTOR({model.direction((0, 1))},1.)")
        line = model.add(f"IFCLINE({model.point(5000, 0)},{vector})")
        ends = [f"(IFCPARAMETERVALUE({value}.))" for value in (0, 10)][:: 1 if sense == ".T." else -1]
        return model.add(f"IFCTRIMMEDCURVE({line},{','.join(ends)},{sense},.PARAMETER.)")

    return draw


def indexed(model):
    return model.add(f"IFCINDEXEDPOLYCURVE({model.add('IFCCARTESIANPOINTLIST2D(((5000.,9.),(5000.,0.)))')},$,$)")


def on_grid(model, curve, sense=".T.", facing=None, offsets=(0.0, 0.0)):
    first = model.add(f"IFCGRIDAXIS('1',{curve},{sense})")
    second = model.add(f"IFCGRIDAXIS('A',{model.polyline((0, 7000), (10, 7000))},.T.)")
    model.add(f"IFCGRID({model.guid()},$,$,$,$,{model.placement()},$,({first}),({second}),$,$)")
    crossing = model.add(f"IFCVIRTUALGRIDINTERSECTION(({first},{second}),{listed(offsets)})")
    parent = "$," if model.schema.startswith("IFC4X3") else ""
    return model.add(f"IFCGRIDPLACEMENT({parent}{crossing},{model.direction(facing)})")


@pytest.mark.parametrize("schema", ["IFC4", "IFC4X3_ADD2"])
@pytest.mark.parametrize(
    ("draw", "sense", "north"),
    [
        (northwards, ".T.", 1),
        (northwards, ".F.", -1),
        (lambda model: model.polyline((5000, 0), (5000, 10), (5000, 30)), ".T.", 1),
        (trimmed(".T."), ".T.", 1),
        (trimmed(".F."), ".T.", -1),
        (indexed, ".T.", -1),
    ],
)
def test_x_follows_the_first_grid_axis_and_an_offset_is_to_its_left(tmp_path, schema, draw, sense, north):
    model = Model(schema)
    model.bar(model.rod((100, 0, 0)), placement=on_grid(model, draw(model), sense, offsets=(30.0, 0.0)))
    assert place_of_a_bar(model, tmp_path) == pytest.approx([5000 - 30 * north, 7000 + 100 * north, 0])


def test_a_reference_direction_overrides_the_first_axis(tmp_path):
    model = Model()
    model.bar(model.rod((100, 0, 0)), placement=on_grid(model, northwards(model), facing=(-1, 0)))
    assert place_of_a_bar(model, tmp_path) == pytest.approx(np.array([4900, 7000, 0]))


def test_an_element_on_a_bent_axis_is_unread(tmp_path):
    model = Model()
    model.column(model.box(), placement=on_grid(model, model.polyline((0, 0), (0, 5000), (900, 9000))))
    assert "not a straight line" in model.read(tmp_path).unread[0].reason
