"""The components for a beam's ends, Deconstruct, and packages that shadow ours."""

import json
import os
import subprocess
import sys
from importlib.metadata import version

import compas
import numpy as np
import pytest

from support.scripts import ROOT


def box_joint(solve, **beam):
    column = solve("Column", section="BOX600x600x25", steel_offset_x="20 mm")["column"]
    return solve("Joint", column=column, beam=solve("Beam", **beam)["beam"], faces="+x")["model"]


@pytest.mark.parametrize(
    ("component", "inputs", "name", "bounds"),
    [
        ("Bracket", {"section": "H600x250x12x22", "length": 900}, "bracket", [320, -125, 3400, 1220, 125, 4000]),
        ("Side Plates", {"width": 60, "length": 500}, "side plate", [320, -160, 3400, 820, 160, 4000]),
        ("Cover Plates", {"thickness": 12, "width": 150}, "cover plate", [320, -75, 3388, 920, 75, 4012]),
        ("Haunch", {"depth": 200, "length": 600}, "haunch flange", [320, -100, 3200, 920, 100, 3400]),
    ],
)
def test_a_detail_starts_at_the_off_centre_core_in_its_own_grade(solve, component, inputs, name, bounds):
    port = component.lower().replace(" ", "_")
    model = box_joint(solve, **{port: solve(component, grade="SM570", **inputs)[port]})
    solids = [solid for solid in model.scene.solids if solid.element.name == f"B+x {name}"]
    points = np.vstack([solid.vertices for solid in solids])
    assert [*points.min(axis=0), *points.max(axis=0)] == pytest.approx(bounds)
    assert {solid.element.material.names for solid in solids} == {("SM570",)}


def test_a_flange_cut_narrows_the_flanges(solve):
    model = box_joint(solve, flange_cut=solve("Flange Cut", start=200, length=400, depth=30)["flange_cut"])
    (beam,) = (solid for solid in model.scene.solids if solid.element.name == "B+x")
    assert abs(beam.vertices[abs(beam.vertices[:, 0] - 720) < 1, 1]) == pytest.approx([70] * 8)


def test_an_unknown_grade_is_refused_on_the_detail(solve):
    assert "cheese" in solve("Haunch", grade="cheese").said("error")


def test_deconstruct_gives_geometry_in_the_documents_units(solve, rhino):
    rhino.units = "Meters"
    parts = solve("Deconstruct", model=box_joint(solve))
    assert list(zip(parts.all("name"), parts.all("role"), parts.all("storey"))) == [
        ("C1", "column", "1F"),
        ("C1", "column", "2F"),
        ("B+x", "beam", "2F"),
    ]
    assert np.array(parts.all("axis")[0].points) == pytest.approx(np.array([(0, 0, 0), (0, 0, 4)]))
    assert parts.all("plane")[2].Origin.xyz == pytest.approx((0.32, 0, 3.7))
    assert parts.trees["sections"][0, 0] == [
        "concrete 900×900 from 0 to 4000 mm",
        "steel box 600×600×25 from 0 to 4000 mm",
    ]
    assert parts.trees["grades"][0, 2] == ["SN490B"]
    (steel,) = parts.trees["steel"][0, 0]
    assert steel.vertices.min(axis=0) == pytest.approx((-0.28, -0.3, 0), abs=1e-6)
    bars = zip(*(parts.trees[port][0, 0] for port in ("bar_roles", "bar_diameters", "bars")))
    assert [diameter for role, diameter, _ in bars if role == "main"] == pytest.approx([0.0322] * 12)
    assert parts.trees["bars"][0, 2] == []
    assert parts.trees["joint_members"] == {(0, 0): [0, 1, 2]} and len(parts.all("plates")) == 2
    assert len(compas.json_loads(compas.json_dumps(parts["structure"])).joints) == 1


def test_deconstruct_keeps_to_what_is_picked_and_says_when_it_leaves_bars_out(solve):
    model = solve("Read IFC", paths=str(ROOT / "samples_ifc/src_encased_h.ifc"))["model"]
    picked = solve("Pick Joints", model=model, names="C1-A", storeys="RF")["picked"]
    parts = solve("Deconstruct", model=picked, most_bars=10)
    assert parts.all("name") == ["C1-A", "BX1-A"]
    assert parts.all("bars") == [] and "most_bars" in parts.said("warning")


SOLVE = """
import json, sys
sys.path.insert(0, sys.argv[1])
if sys.argv[2] == "loaded":
    import compas
    del sys.path[0]
from unittest.mock import Mock
from panelzone_gh.running import Memory, solve
host = Mock(is_wired=lambda port: False)
made = solve("Beam", host, {}, Memory())
print(json.dumps([bool(made), [call.args for call in host.say.call_args_list]]))
"""


def solve_beside(tmp_path, name, installed, code="", how="on the path"):
    """In a fresh Python, with a package in a folder like Rhino's default environment."""
    folder = tmp_path / "site-envs" / "default-A6YRvqqN"
    about = f"Name: {name}\nVersion: {installed}\n"
    for path, text in ((f"{name}/__init__.py", code), (f"{name}-{installed}.dist-info/METADATA", about)):
        (folder / path).parent.mkdir(parents=True)
        (folder / path).write_text(text)
    ran = subprocess.run([sys.executable, "-c", SOLVE, os.fspath(folder), how], capture_output=True, check=True)
    return *json.loads(ran.stdout), str(folder)


def test_a_numpy_that_cannot_be_imported_is_named_with_its_folder(tmp_path):
    made, (first, second), folder = solve_beside(tmp_path, "numpy", "1.19.5", "raise ImportError('DLL load failed')")
    assert not made and first[0] == second[0] == "error"
    assert "ImportError" in first[1] and "fault in Panelzone" not in first[1]
    assert all(words in second[1] for words in ("numpy 1.19.5", folder, version("numpy")))


@pytest.mark.parametrize(
    ("installed", "how", "levels"),
    [("1.17.10", "loaded", ["warning"]), ("2.0.0", "on the path", ["remark"]), (version("compas"), "loaded", [])],
)
def test_another_compas_is_reported_by_how_far_it_is_from_ours(tmp_path, installed, how, levels):
    made, said, _ = solve_beside(tmp_path, "compas", installed, how=how)
    assert made and [level for level, text in said if f"compas {installed}" in text] == levels


def test_splices_bases_and_braces_can_be_given(solve):
    cage = solve("Column Cage", couplers=True)["cage"]
    column = solve("Column", cage=cage, section="BOX600x600x25", steel_splice="1.2 m", base_plate="50 mm")["column"]
    spec = column.value.spec
    assert (spec.cage.couplers, spec.steel_splice, spec.base_plate) == (True, 1200, 50)
    assert solve("Settings", brace_spacing="2.5 m")["settings"].members == {"brace_spacing": 2500}
