"""Several files in one frame."""

import numpy as np
import pytest

from panelzone_bim.ifc import read_ifc
from support.step_files import Model, said

EAST, NORTH = 250_000.0, 2_770_000.0  # metres


def convert(model, east=EAST, north=NORTH, height=0.0, x=(1.0, 0.0), scale="$"):
    if model.schema == "IFC2X3":
        values = {"Eastings": east, "Northings": north, "OrthogonalHeight": height}
        values.update(XAxisAbscissa=x[0], XAxisOrdinate=x[1])
        model.properties(model.project, "ePSet_MapConversion", **{k: f"IFCREAL({v})" for k, v in values.items()})
    else:
        system = model.add(f"IFCPROJECTEDCRS('EPSG:3826',$,$,$,$,$,{model.add('IFCSIUNIT(*,.LENGTHUNIT.,$,.METRE.)')})")
        model.add(f"IFCMAPCONVERSION({model.context},{system},{east},{north},{height},{x[0]},{x[1]},{scale})")
    return model


def concrete():
    model = Model()
    model.storey("1F", 0, model.column(model.box()))
    return model


def rebar(start=(0.1, 0.2, 0.0), storey=("Level 1", 0), schema="IFC4"):
    model = Model(schema, unit="m")
    model.storey(*storey, model.bar(model.rod(start, np.add(start, (0.05, 0, 3)), 0.01)))
    return model


def read(folder, *models):
    return read_ifc([model.write(folder / f"{index}.ifc") for index, model in enumerate(models)])


@pytest.mark.parametrize("schema", ["IFC2X3", "IFC4X3"])
@pytest.mark.parametrize("scale", ["$", "0.001"])
def test_map_conversions_bring_files_into_the_first_frame(tmp_path, schema, scale):
    # Its origin is 10 m east and 2 m up, and its x points north.
    turned = convert(rebar((0.2, 9.9, -2), ("Level 1", -2), schema), EAST + 10, height=2.0, x=(0.0, 1.0))
    scene = read(tmp_path, convert(concrete(), scale=scale), turned)
    assert scene.bars.centreline(0) == pytest.approx(np.array([[100, 200, 0], [100, 250, 3000]]), abs=1e-4)
    assert [storey.name for storey in scene.storeys] == ["1F"]
    assert (scene.bars.elements[0].storey, scene.bars.elements[0].source) == ("1F", 1)
    assert all(source.to_map[:2, 3].tolist() == [EAST * 1000, NORTH * 1000] for source in scene.sources)
    assert not scene.notices


@pytest.mark.parametrize(("start", "how"), [((0.1, 0.2, 0), "local origin"), ((EAST + 0.1, NORTH + 0.2, 0), "in map")])
@pytest.mark.parametrize("order", [1, -1])
def test_a_file_with_no_conversion_goes_where_it_meets_the_others(tmp_path, start, how, order):
    scene = read(tmp_path, *[convert(concrete()), rebar(start)][::order])
    assert scene.bars.origin[0] - scene.solids[0].bounds[0] == pytest.approx([300, 500, 0], abs=1e-3)
    assert len(scene.notices) == 1 and how in said(scene)


def test_a_conversion_starts_from_its_contexts_coordinate_system(tmp_path):
    shifted = rebar((EAST + 0.1, NORTH + 0.2, 0))
    axes = shifted.axes((EAST, NORTH, 0))
    shifted.context = shifted.add(f"IFCGEOMETRICREPRESENTATIONCONTEXT($,'Model',3,1.E-5,{axes},$)")
    assert read(tmp_path, convert(concrete()), convert(shifted)).bars.origin[0] == pytest.approx(
        [100, 200, 0], abs=1e-3
    )


def test_files_that_lie_apart_are_reported(tmp_path):
    assert "1.ifc does not line up with 0.ifc: it lies 49.8 m away" in said(
        read(tmp_path, concrete(), rebar((50, 0, 0)))
    )


def test_one_storey_name_at_two_heights_is_reported_and_kept_apart(tmp_path):
    scene = read(tmp_path, concrete(), rebar(storey=("1F", 0.15)))
    assert '"1F" is 150 mm higher' in said(scene)
    assert [storey.name for storey in scene.storeys] == ["1F (+0.000 m)", "1F (+0.150 m)"]
    assert scene.solids[0].element.storey == "1F (+0.000 m)"


def test_bars_of_several_files_keep_their_shapes_and_elements(tmp_path):
    other = Model()
    other.bar(other.rod(end=(700, 0, 0)), name="Second")
    bars = read(tmp_path, rebar(), concrete(), other).bars
    assert bars.centreline(1).tolist() == [[0, 0, 0], [700, 0, 0]]
    assert (bars.element_of(1).name, bars.element_of(1).source) == ("Second", 2)


def test_a_path_given_twice_is_read_once(tmp_path):
    path = concrete().write(tmp_path / "a.ifc")
    scene = read_ifc([path, tmp_path / ".." / tmp_path.name / "a.ifc"])
    assert len(scene.solids) == len(scene.sources) == 1
    assert "more than once" in said(scene)
