"""Which of an element's representations is its body."""

import pytest

from panelzone import InputError
from panelzone_bim.ifc import read_ifc
from support.step_files import Model, said


def body(model, height, view, identifier="Body", kind="SweptSolid", scale="$", parent=None, item=None):
    fields = f"*,*,*,*,{parent or model.context},{scale},.{view}.,$"
    context = model.add(f"IFCGEOMETRICREPRESENTATIONSUBCONTEXT('Body','Model',{fields})")
    return model.add(f"IFCSHAPEREPRESENTATION({context},'{identifier}','{kind}',({item or model.box(z=height)}))")


def plan(model):
    return model.add(f"IFCGEOMETRICREPRESENTATIONCONTEXT($,'Plan',2,1.E-5,{model.axes()},$)")


def outline(model):
    return model.polyline((0, 0), (1, 0), (1, 1))


def bounding_box(model):
    return model.add(f"IFCBOUNDINGBOX({model.point(0, 0, 0)},1.,1.,1.)")


LESSER = {
    "sketch": lambda model: body(model, 1000, "SKETCH_VIEW"),
    "section": lambda model: body(model, 1000, "SECTION_VIEW"),
    "undefined view": lambda model: body(model, 1000, "NOTDEFINED"),
    "plan": lambda model: body(model, 0, "PLAN_VIEW", kind="Curve2D", item=outline(model)),
    "flat context": lambda model: body(model, 1000, "MODEL_VIEW", parent=plan(model)),
    "curves": lambda model: body(model, 0, "MODEL_VIEW", kind="Curve3D", item=outline(model)),
    "box": lambda model: body(model, 0, "MODEL_VIEW", kind="BoundingBox", item=bounding_box(model)),
    "smaller scale": lambda model: body(model, 1000, "MODEL_VIEW", scale="0.002"),
}


@pytest.mark.parametrize("order", [1, -1])
@pytest.mark.parametrize("lesser", LESSER)
def test_the_model_view_is_read_wherever_it_is_listed(tmp_path, lesser, order):
    model = Model()
    model.column(others=[LESSER[lesser](model), body(model, 3000, "MODEL_VIEW", scale="0.02")][::order])
    scene = model.read(tmp_path)
    assert [(len(solid.meshes), solid.bounds[1, 2]) for solid in scene.solids] == [(1, 3000)] and not scene.notices


def test_a_mesh_of_the_model_is_better_than_a_body_for_sketches(tmp_path):
    model = Model()
    model.column(others=[LESSER["sketch"](model), body(model, 3000, "MODEL_VIEW", "Facetation")])
    assert model.read(tmp_path).solids[0].bounds[1, 2] == 3000


def test_a_sketch_alone_is_read_with_a_notice_and_a_plan_alone_is_no_body(tmp_path):
    model = Model()
    model.column(others=[LESSER["sketch"](model)])
    model.column(others=[LESSER["plan"](model)])
    scene = model.read(tmp_path)
    assert len(scene.solids) == 1 and "only for sketches" in said(scene)
    assert [unread.reason for unread in scene.unread] == ["it has no body"]


def test_an_analysis_model_is_refused_alone_and_named_among_others(tmp_path):
    analysis, physical = Model(), Model()
    edge = analysis.add(
        f"IFCEDGE({','.join(analysis.add(f'IFCVERTEXPOINT({analysis.point(0, 0, z)})') for z in (0, 1))})"
    )
    topology = analysis.add(f"IFCTOPOLOGYREPRESENTATION({analysis.context},'Reference','Edge',({edge}))")
    shape = analysis.add(f"IFCPRODUCTDEFINITIONSHAPE($,$,({topology}))")
    analysis.add(f"IFCSTRUCTURALCURVEMEMBER({analysis.guid()},$,'C1',$,$,$,{shape},.RIGID_JOINED_MEMBER.,$)")
    physical.column(physical.box())
    paths = analysis.write(tmp_path / "etabs.ifc"), physical.write(tmp_path / "frame.ifc")
    with pytest.raises(InputError, match="etabs.ifc is an analysis model.*--forces"):
        read_ifc(paths[0])
    scene = read_ifc(paths)
    assert len(scene.solids) == 1 and said(scene).startswith("etabs.ifc is an analysis model")
