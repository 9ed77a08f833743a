"""Specs, results and structures through compas.json_dumps and json_loads."""

import copy
import dataclasses
import re
import subprocess
import sys

import compas
import pytest

import panelzone
from panelzone import parametric
from panelzone.parametric import (
    Beam,
    BeamLine,
    Bracket,
    Column,
    ColumnCage,
    ColumnLine,
    FlangeCut,
    Haunch,
    JointDetails,
    PlacedBar,
    SidePlates,
    build_joint,
)
from support.outside import REPOSITORY

CAGE = ColumnCage(positions=[(300, 300), (-300, 300, "D32"), (-300, -300), (300, -300)], corner_crossties=["+x+y"])
COLUMN = Column(steel="H500x200x16x28+T250x200x16x28", cage=CAGE, steel_offset=(10, -20))
BEAM = Beam(
    bracket=Bracket(2000, "H700x350x16x28"), side_plates=SidePlates(), flange_cut=FlangeCut(800), haunch=Haunch()
)
SPECS = [
    COLUMN,
    BEAM,
    PlacedBar(1, 2),
    ColumnLine((0, 0, 0), (0, 0, 4000), COLUMN, "柱1", 30, JointDetails(omit_bearing_plates=["+x"])),
    BeamLine((0, 0, 4000), (9000, 0, 4000), BEAM),
]
CLASSES = [kind for name in parametric.__all__ if dataclasses.is_dataclass(kind := getattr(parametric, name))]
SPECS += [kind() for kind in CLASSES if kind not in map(type, SPECS)]


def reloaded(value):
    return compas.json_loads(compas.json_dumps(value))


def documented(kind):
    """The public attributes, from the manual's table."""
    row = re.search(rf"^\| `{kind}` \| ([^;\n]*)", (REPOSITORY / "docs/python.md").read_text("utf-8"), re.MULTILINE)
    return re.findall(r"`(\w+)`", row[1])


@pytest.fixture(scope="module")
def report():
    settings = panelzone.parse_settings({"members": [{"name": "nobody", "pinned": True}]})
    return panelzone.check(build_joint(column=Column(cage=ColumnCage(auxiliary_bars=0))), settings)


@pytest.mark.parametrize("spec", SPECS, ids=lambda spec: type(spec).__name__)
def test_a_loaded_spec_equals_the_original(spec):
    assert reloaded(spec) == spec and hash(reloaded(spec)) == hash(spec)


def test_a_loaded_result_has_every_public_attribute(report):
    for result, loaded in zip(report.results, copy.deepcopy(reloaded(reloaded(report.results)))):
        assert isinstance(loaded, panelzone.Result)
        for name in documented("Result"):
            assert getattr(loaded, name) == getattr(result, name), name


def test_a_loaded_report_has_every_public_attribute_and_says_that_it_has_no_model(report):
    loaded = reloaded(report)
    assert isinstance(loaded, panelzone.Report) and loaded.failures and loaded.notices == report.notices != ()
    for name in documented("Report"):
        assert compas.json_dumps(getattr(loaded, name)) == compas.json_dumps(getattr(report, name)), name
    with pytest.raises(panelzone.InputError, match="loaded from JSON"):
        _ = loaded.structure


@pytest.mark.parametrize(
    ("dtype", "data", "cause"),
    [
        ("panelzone.parametric/Column", '{"width": -1}', "Column.width"),
        ("panelzone.parametric/Column", '{"colour": 1}', "no field 'colour'"),
        ("panelzone.parametric/PlacedBar", '{"x": 1}', "incomplete"),
        ("panelzone.parametric/Beam", "[]", "by name"),
        ("panelzone.reader/Structure", '{"columns": []}', "incomplete"),
        ("panelzone/Report", "7", "by name"),
    ],
)
def test_edited_json_is_refused_with_the_cause(dtype, data, cause):
    with pytest.raises(panelzone.InputError, match=cause):
        compas.json_loads(f'{{"dtype": "{dtype}", "data": {data}}}')


def run(code, *arguments):
    return subprocess.run([sys.executable, "-c", code, *arguments], capture_output=True, text=True, check=True).stdout


def test_a_fresh_process_loads_everything_and_builds_from_the_specs(report, tmp_path):
    structure = panelzone.read_structure(build_joint(column=Column(cage=None)))
    compas.json_dump([COLUMN, BEAM, report, structure], tmp_path / "all.json")
    code = """
import sys, compas
column, beam, report, structure = compas.json_load(sys.argv[1])
from panelzone.parametric import build_joint, steel_weight
print(steel_weight(build_joint(column=column, beam=beam)).total, report.failures[0].key, structure.beams[0].axis.length)
"""
    weight = parametric.steel_weight(build_joint(column=COLUMN, beam=BEAM)).total
    assert run(code, tmp_path / "all.json").split() == [str(weight), report.failures[0].key, "8350.0"]


def test_compas_is_imported_only_for_geometry():
    code = """
import sys, panelzone, panelzone.parametric
scene = panelzone.parametric.build_joint()
panelzone.check(scene)
column = panelzone.read_structure(scene).columns[0]
assert column.sections and column.bars
print("compas" in sys.modules, column.axis.length, "compas" in sys.modules)
"""
    assert run(code).split() == ["False", "4000.0", "True"]
