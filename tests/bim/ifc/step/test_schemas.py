"""Attributes are read by the names in ifcopenshell's schemas, never by their place in a record."""

import ast
import re

import pytest

from panelzone_bim.ifc.step import schemas
from panelzone_bim.ifc.step.records import StepFile, last_list
from support.outside import REPOSITORY
from support.step_files import Model

PACKAGE = REPOSITORY / "bim" / "panelzone_bim" / "ifc"
READERS = [path for path in sorted(PACKAGE.rglob("*.py")) if path.parent.name != "export"]


def entity_of(record, schema="IFC4"):
    model = Model(schema)
    reference = model.add(record)
    return StepFile(bytearray(model.text().encode()), "a.ifc").entity(reference)


def test_the_table_is_what_ifcopenshell_says():
    assert schemas.TABLE.read_text("ascii") == schemas.table_from_ifcopenshell(), f"Run {schemas.__file__}"


@pytest.mark.parametrize("sample", ["src_encased_h", "rcs_frame"])
def test_each_attribute_is_the_one_that_ifcopenshell_gives_that_name(sample):
    import ifcopenshell

    path = REPOSITORY / "samples_ifc" / f"{sample}.ifc"
    step, file = StepFile(bytearray(path.read_bytes()), path.name), ifcopenshell.open(str(path))
    for first, *_ in map(step.of_kind, step.kinds):
        ours, theirs = step.entity(first), file.by_id(int(first[1:])).get_info()
        assert set(vars(ours)) - {"kind"} == set(theirs) - {"id", "type"}
        for name, value in theirs.items():
            if isinstance(value, ifcopenshell.entity_instance) and value.id():
                assert getattr(ours, name) == f"#{value.id()}"


@pytest.mark.parametrize("schema", ["IFC2X3", "IFC4", "IFC4X1", "IFC4X3_ADD2"])
def test_an_attribute_that_moved_is_found_whichever_schema_the_header_names(schema):
    assert entity_of("IFCGRIDPLACEMENT(#1,#2)", schema).PlacementLocation == "#1"
    assert entity_of("IFCGRIDPLACEMENT(#1,#2,#3)", schema).PlacementLocation == "#2"
    assert entity_of("IFCMATERIAL('a')", schema).get("Category") == "$"


def test_a_decimal_comma_does_not_shift_the_attributes_after_it(tmp_path):
    model = Model()
    model.column(model.extrusion("IFCRECTANGLEPROFILEDEF(.AREA.,$,$,400,5,600.)"))
    scene = model.read(tmp_path)
    assert (len(scene.solids), len(scene.unread)) == (0, 1)


def test_an_entity_cannot_be_indexed_or_unpacked():
    line = entity_of("IFCLINE(#1,#2)")
    with pytest.raises(TypeError):
        line[0]
    with pytest.raises(TypeError):
        _, _ = line


def test_the_quick_ways_refuse_what_the_schemas_do_not_bear_out():
    with pytest.raises(ValueError):
        schemas.position("IFCGRIDPLACEMENT", "PlacementLocation")
    with pytest.raises(ValueError):
        schemas.picker("IFCLINE", "Point")
    with pytest.raises(LookupError):
        last_list("IFCCOMPOSITECURVE", "Segments")


def by_position(source):
    """The lines that index or unpack the attributes of a record, directly or through a variable."""

    def is_split(node):
        return isinstance(node, ast.Call) and re.search(
            r"^split\(|(body|record).*\.(split|partition|rpartition)\(','", ast.unparse(node)
        ) and ast.unparse(node.func).endswith(("split", "partition"))  # fmt: skip

    found = set()
    for function in (node for node in ast.walk(ast.parse(source)) if isinstance(node, ast.FunctionDef)):
        splits = [node for node in ast.walk(function) if isinstance(node, ast.Assign) and is_split(node.value)]
        found.update(node.lineno for node in splits if isinstance(node.targets[0], ast.Tuple))
        names = {ast.unparse(node.targets[0]) for node in splits}
        for node in ast.walk(function):
            if isinstance(node, ast.Subscript) and (is_split(node.value) or ast.unparse(node.value) in names):
                found.add(node.lineno)
    return sorted(found)


@pytest.mark.parametrize(
    "line",
    [
        "return body.split(',')[7]",
        "fields = split(body); return fields[7]",
        "a, b = step.body(each, kind).split(',')",
        "return records[each].partition(',')[0]",
    ],
)
def test_positional_access_is_noticed(line):
    assert by_position(f"def read():\n    {line}") == [2]


def test_no_reader_takes_an_attribute_by_position():
    found = {path.name: by_position(path.read_text("utf-8")) for path in READERS if path.name != "records.py"}
    assert len(found) > 30 and not any(found.values()), {name: lines for name, lines in found.items() if lines}


def test_every_attribute_that_a_reader_names_is_in_a_schema():
    known = set(re.findall(r"\w+", schemas.TABLE.read_text("ascii")))
    entities = {"entity", "solid", "profile", "curve", "operator", "grid", "segment", "spline", "conic", "basis"}
    nodes = [node for path in READERS for node in ast.walk(ast.parse(path.read_text("utf-8")))]
    used = {node.attr for node in nodes if isinstance(node, ast.Attribute) and ast.unparse(node.value) in entities}
    assert {name for name in used if name[0].isupper()} - known == set()
