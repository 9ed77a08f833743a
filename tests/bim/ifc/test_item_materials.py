"""How a file ties materials to the items of a body, says SRC, and takes concrete out of a column."""

import pytest

import panelzone
from panelzone_bim.ifc import read_ifc
from panelzone_bim.inspection import describe
from panelzone_bim.starter_settings import starter_text
from support.outside import outside
from support.step_files import Model, listed

CONCRETE = "IFCRECTANGLEPROFILEDEF(.AREA.,'RC',$,800.,800.)"
STEEL = "IFCISHAPEPROFILEDEF(.AREA.,'H',$,300.,500.,16.,28.,$,$,$)"


def grades(model, tmp_path):
    structure = panelzone.check(model.read(tmp_path)).structure
    assert [member.kind for member in structure.members] == ["src"]
    return sorted((part.substance, *part.solid.element.material.names) for part in structure.parts)


def associate(model, column, definition):
    model.relate("IFCRELASSOCIATESMATERIAL", f"({column})", model.add(definition))


@pytest.mark.parametrize("body", ["same profiles", "copies", "composite", "mapped"])
def test_a_material_profile_set(tmp_path, body):
    model = Model()
    profiles = [model.add(CONCRETE), model.add(STEEL)]
    if body == "composite":
        items = [model.extrusion(f"IFCCOMPOSITEPROFILEDEF(.AREA.,$,{listed(profiles[::-1])},$)")]
    else:
        items = [model.extrusion(each) for each in ((STEEL, CONCRETE) if body == "copies" else profiles)]
    column = model.column(*([model.mapped(model.source(*items))] if body == "mapped" else items))
    tied = [
        model.add(f"IFCMATERIALPROFILE($,$,{model.material(name)},{profile},$,$)")
        for name, profile in zip(("fc350", "SN490B"), profiles)
    ]
    associate(model, column, f"IFCMATERIALPROFILESET($,$,{listed(tied)},$)")
    assert grades(model, tmp_path) == [("concrete", "fc350"), ("steel", "SN490B")]


@pytest.mark.parametrize("tie", ["aspect", "style", "style name"])
def test_constituents_of_two_steel_grades(tmp_path, tie):
    model = Model()
    items = {
        "fc350": model.extrusion(CONCRETE),
        "SM570": model.extrusion(STEEL, 1000),
        "SN490B": model.extrusion(STEEL, 2000, (0, 0, 1000)),
    }
    column, constituents = model.column(*items.values()), []
    for number, (name, item) in enumerate(items.items()):
        material = model.material(name)
        constituents.append(model.add(f"IFCMATERIALCONSTITUENT('Part {number}',$,{material},$,$)"))
        if tie == "aspect":
            model.add(f"IFCSHAPEASPECT(({model.representation([item])}),'Part {number}',$,.F.,$)")
            continue
        style = model.add(f"IFCSURFACESTYLE('{name if tie == 'style name' else 'Grey'}',.BOTH.,())")
        model.add(f"IFCSTYLEDITEM({item},({style}),$)")
        if tie == "style":
            styled = model.add(f"IFCSTYLEDITEM($,({style}),$)")
            shown = model.add(f"IFCSTYLEDREPRESENTATION({model.context},$,$,({styled}))")
            model.add(f"IFCMATERIALDEFINITIONREPRESENTATION($,$,({shown}),{material})")
    associate(model, column, f"IFCMATERIALCONSTITUENTSET($,$,{listed(constituents)})")
    assert grades(model, tmp_path) == [("concrete", "fc350"), ("steel", "SM570"), ("steel", "SN490B")]


def test_two_shells_in_one_face_set(tmp_path):
    drawn = Model()
    drawn.column(drawn.extrusion(CONCRETE), drawn.extrusion(STEEL))
    first, second = drawn.read(tmp_path).solids[0].meshes
    model = Model()
    faces = [*first.faces, *(second.faces + len(first.vertices))]
    column = model.column(model.face_set([*first.vertices, *second.vertices], faces))
    associate(model, column, f"IFCMATERIALLIST(({model.material('fc350')},{model.material('SN490B')}))")
    assert [substance for substance, *_ in grades(model, tmp_path)] == ["concrete", "steel"]


def column_size(model, tmp_path):
    (result,) = panelzone.check(model.read(tmp_path), select="column-size").results
    return result.status


def plain_column():
    model = Model()
    column = model.column(model.box(800, 800))
    model.material("fc350", column)
    return model, column


@pytest.mark.parametrize(
    ("set_name", "values", "expected"),
    [
        ("Set", {"Structure": "IFCLABEL('SRC')"}, "unchecked"),
        ("Set", {"構造種別": "IFCTEXT('鉄骨鉄筋コンクリート造')"}, "unchecked"),
        ("Set", {"Note": r"IFCTEXT('\X2\92FC9AA8\X0\\X2\6DF751DD571F\X0\')"}, "unchecked"),
        ("Set", {"Is SRC": "IFCBOOLEAN(.T.)"}, "unchecked"),
        ("Set", {"Is SRC": "IFCBOOLEAN(.F.)", "SRC steel": "IFCLABEL('')"}, "pass"),
        ("Panelzone_Check", {"Clause": "IFCLABEL('SRC 4.3')"}, "pass"),
    ],
)
def test_a_property_that_says_src(tmp_path, set_name, values, expected):
    model, column = plain_column()
    model.properties(column, set_name, **values)
    assert column_size(model, tmp_path) == expected


def test_a_building_that_says_src(tmp_path):
    model, _ = plain_column()
    model.add(f"IFCBUILDING({model.guid()},$,'Tower','SRC, 14 storeys',$,$,$,$,$,$,$,$)")
    assert column_size(model, tmp_path) == "unchecked"
    assert "# composite = false" in starter_text(panelzone.check(model.read(tmp_path)).structure)


@pytest.mark.parametrize("way", ["opening", "boolean", "pipe"])
def test_a_duct_in_a_column(tmp_path, way):
    model = Model()
    body, duct = model.box(800, 800), model.box(100, 100, 600, (200, 0, 1000))
    column = model.column(model.add(f"IFCBOOLEANRESULT(.DIFFERENCE.,{body},{duct})") if way == "boolean" else body)
    model.material("fc350", column)
    if way == "opening":
        model.relate("IFCRELVOIDSELEMENT", column, model.element("IFCOPENINGELEMENT", duct))
    elif way == "pipe":
        model.element("IFCPIPESEGMENT", duct)
    (segment,) = panelzone.check(model.read(tmp_path)).structure.segments
    assert [doubt.boxes for doubt in segment.doubts] == [(((150, -50, 1000), (250, 50, 1600)),)]


@pytest.mark.parametrize(("material", "table"), [("", "[defaults]"), ("Type 7", '[materials."Type 7"]')])
def test_inspect_and_init_lead_to_the_substance(tmp_path, material, table):
    model = Model()
    column = model.column(model.box(800, 800))
    if material:
        model.material(material, column)
    report = panelzone.check(model.read(tmp_path))
    found = describe(report.structure, report.settings)
    assert [each["guessed"] for each in found["materials"]] == [1]
    assert any("`substance`" in gap["remedy"] and table in gap["remedy"] for gap in found["gaps"])
    assert "# substance = " in starter_text(report.structure).partition(f"\n{table}\n")[2].partition("\n\n")[0]


@pytest.mark.parametrize(
    ("name", "control"),
    [("encased_in_one", "encased_in_one"), ("plaster_item", "plaster"), ("plaster_part", "plaster")],
)
def test_exports_against_the_same_building_written_plainly(name, control):
    def verdicts(file):
        results = panelzone.check(read_ifc(outside(f"cases/exports/{file}.ifc"))).results
        return sorted((result.rule, result.status, round(result.value or 0, 1)) for result in results)

    assert verdicts(name) == verdicts(f"{control}.control")


@pytest.mark.parametrize("body", ["composite", "items", "one mesh", "one mesh and a plate"])
def test_a_body_that_names_both_materials_is_never_plain_rc(tmp_path, body):
    model = Model()
    profiles = [model.add(CONCRETE), model.add(STEEL)]
    if body == "composite":
        items = [model.extrusion(f"IFCCOMPOSITEPROFILEDEF(.AREA.,$,{listed(profiles)},$)")]
    else:
        items = [model.extrusion(each) for each in profiles[: 2 if body == "items" else 1]]
    if "plate" in body:
        items.append(model.extrusion("IFCRECTANGLEPROFILEDEF(.AREA.,$,$,600.,600.)", 30, (0, 0, -30)))
    column = model.column(*items)
    hole = model.extrusion("IFCRECTANGLEPROFILEDEF(.AREA.,$,$,100.,100.)", 100, (350, 350, 1000))
    shape = model.add(f"IFCPRODUCTDEFINITIONSHAPE($,$,({model.representation([hole])}))")
    opening = model.add(f"IFCOPENINGELEMENT({model.guid()},$,$,$,$,$,{shape},$,$)")
    model.relate("IFCRELVOIDSELEMENT", column, opening)
    tied = [
        model.add(f"IFCMATERIALPROFILE($,$,{model.material(name)},{profile},$,$)")
        for name, profile in zip(("fc350", "SN490B"), profiles)
    ]
    associate(model, column, f"IFCMATERIALPROFILESET($,$,{listed(tied)},$)")
    (segment,) = panelzone.check(model.read(tmp_path), select="column-size").structure.segments
    assert segment.kind == "src" or segment.doubt
