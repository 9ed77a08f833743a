"""Which bars may be drawn over their ribs."""

import pytest

from panelzone_bim.ifc import read_ifc
from support.step_files import Model, said


@pytest.mark.parametrize(
    ("name", "properties", "unsized"),
    [
        ("E", {}, True),
        ("E", {"NominalDiameter": "IFCLENGTHMEASURE(29.)"}, True),
        ("E", {"Size": "IFCLABEL('to be agreed')"}, True),
        ("Mark #3", {}, True),
        ("E", {"Size": "IFCLABEL('25')"}, False),
        ("E", {"Size": "IFCLABEL('D29')"}, False),
        ("E", {"NominalDiameter": "IFCLENGTHMEASURE(25.)"}, False),
        ("Main D25", {}, False),
        ("Main D29", {}, False),
    ],
)
@pytest.mark.parametrize("where", ["header", "application"])
def test_a_tekla_bar_is_unsized_unless_something_but_its_drawing_gives_its_size(
    tmp_path, where, name, properties, unsized
):
    model = Model()
    bar = model.bar(model.rod(radius=14.5), name=name)
    if properties:
        model.properties(bar, **properties)
    assert not model.read(tmp_path).bars.elements[0].unsized
    if where == "application":
        model.add("IFCAPPLICATION($,'2023','Tekla Structures','Multi material modeling')")
    (tmp_path / "a.ifc").write_text(
        model.text().replace("FILE_NAME(''", f"FILE_NAME('{'Tekla Structures' * (where == 'header')}'")
    )
    scene = read_ifc(tmp_path / "a.ifc")
    assert scene.bars.elements[0].unsized == unsized
    assert not unsized or "29 mm" in said(scene)
