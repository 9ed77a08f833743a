"""`panelzone joint`, and the joint rules' worked values from IFC files."""

import json
import re

import pytest
from PIL import Image
from pytest import approx

from panelzone.parametric import build_grid, build_joint
from panelzone_bim.cli import main
from panelzone_bim.ifc.export import export_ifc
from support.joint_cases import BARE_RC, EXTERIOR, RC, SRC

COMMON = {"--position": "interior", "--concrete": "350 kgf/cm2", "--storey-height": "4 m"}
STEEL = {**COMMON, "--beam-steel": "H700x300x13x24", "--steel": "SN490B"}
RCS = {**STEEL, "--column": "90x90 cm", "--bearing-plate": "16 mm", "--bay": "9 m"}
ENCASED = {**STEEL, "--column": "800x800 mm", "--column-steel": "H500x300x16x28"}
ENCASED.update({"--column-bars": "12-D25", "--rebar": "SD420W", "--hoops": "D13@100 mm"})


@pytest.fixture
def run(capsys):
    def run(options, *more):
        words = [str(word) for pair in options.items() if pair[1] is not None for word in pair]
        code = main(["joint", *words, *map(str, more)])
        return code, *capsys.readouterr()

    return run


@pytest.fixture
def joints(run):
    return lambda options, *more: json.loads(run(options, "--format", "json", *more)[1])["joints"]


def checks(joint):
    return {check["rule"]: check for check in joint["checks"]}


def exported(scene, folder):
    export_ifc(scene, folder / "model.ifc")
    return folder / "model.ifc"


def first_id(scene, name):
    return next(solid.element.id for solid in scene.solids if solid.element.name == name)


def test_the_table_shows_checks_models_and_what_is_missing(run):
    code, out, _ = run(RCS, "--working")
    assert code == 1 and "Notices" not in out
    rows = {line.split()[0]: line.split()[1:] for line in out.splitlines() if line.strip()}
    assert rows["joint-shear"] == ["design", "2053", "1337", "3391", "1.47"]
    assert '--input "asce_jh=… mm"' in out and "Vns = 0.6 × Fyw × tw × h" in out


def test_exit_codes(run):
    assert run({**RCS, "--position": "exterior"})[0] == 0
    assert run(RCS, "--code", "tw-src-2011")[0] == 3


def test_json_of_an_encased_joint(joints):
    (joint,) = joints(ENCASED, "--input", "chou_n=4")
    assert checks(joint)["joint-shear"]["limit"] == approx(2618.0, abs=0.06)
    assert all(model["total"] for model in joint["models"])


def test_the_column_size_is_across_then_along_the_beam(joints):
    terms = checks(joints({**RCS, "--column": "0.8 m x 1000 mm"})[0])["joint-shear"]["terms"]
    assert (terms["b"], terms["h"]) == (800, 1000)


def test_strengths_forces_and_doublers_as_quantities(joints):
    options = {"--steel": "300 MPa", "--plate-fu": "450 MPa", "--vt": "100 tf", "--vb": "200 kN", "--doubler": "1 cm"}
    found = checks(joints({**RCS, **options})[0])
    terms = found["joint-bearing"]["terms"]
    assert (terms["Fyw"], terms["VT"], terms["Vb"], terms["tw"]) == approx((300, 980.665, 200, 23))
    assert found["bearing-plate-thickness"]["terms"]["Fup"] == 450


def test_an_rc_joint_and_a_filled_tube(joints):
    beam = {"--beam": "500x700 mm", "--top-bars": "5-D25", "--bottom-bars": "3-D25", "--rebar": "400 MPa"}
    (joint,) = joints({**COMMON, **beam, "--column": "600x600 mm"}, "--roof", "--cross-beams", 2)
    terms = checks(joint)["joint-shear"]["terms"]
    assert (terms["Vu"], terms["C"]) == approx((1.25 * 0.4 * 8 * 506.7, 3.9))
    (tube,) = joints({**STEEL, "--column-steel": "BOX600x600x25"})
    assert [model["missing"] for model in tube["models"]] == [["aisc_vc"]]


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"--concrete": None}, "--concrete"),
        ({"--steel": None}, "--steel"),
        ({"--bay": None}, "--bay"),
        ({"--concrete": "C30"}, "--concrete"),
        ({"--column": "900x900"}, "unit"),
        ({"--storey-height": "4 kN"}, "--storey-height"),
        ({"--beam-steel": "H700"}, "--beam-steel"),
        ({"--column-bars": "10-D25", "--rebar": "SD420W"}, "multiple of 4"),
        ({"--vt": "-5 kN"}, "negative"),
        ({"--input": "asce_j=5 mm"}, "asce_jh"),
        ({"--input": "asce_jh=5"}, "unit"),
        ({"--plot": "joint.pdf"}, ".png"),
        ({"--id": "abc"}, "need --model"),
        ({"--model": "frame.ifc"}, "cannot be used with --model"),
    ],
)
def test_bad_input_names_its_cause(run, change, cause):
    code, out, err = run({**RCS, **change})
    assert (code, out) == (2, "")
    assert cause in err


def test_plots(run, tmp_path):
    run(RCS, "--plot", tmp_path / "joint.png")
    with Image.open(tmp_path / "joint.png") as image:
        assert {(0, 114, 178), (193, 18, 31)} <= {colour for _, colour in image.getcolors(1 << 20)}
    run(RCS, "--plot", tmp_path / "joint.html")
    page = (tmp_path / "joint.html").read_text(encoding="utf-8")
    assert "Vu = 4993 kN" in page and '<script charset="utf-8" src=' not in page


@pytest.mark.parametrize(
    ("joint", "limits"),
    [
        ({"column": RC}, (3390.8, 3995.1, 15.5, 16.5)),
        ({"column": RC, "faces": EXTERIOR}, (3390.8, 3171.8, 13.6, 16.5)),
        ({"column": SRC}, (2618.0,)),
    ],
)
def test_worked_values_from_ifc(joints, tmp_path, joint, limits):
    scene = build_joint(**joint)
    (found,) = joints({"--model": exported(scene, tmp_path), "--id": first_id(scene, "C1")})
    assert [check["limit"] for check in found["checks"]] == approx(limits, abs=0.06)
    assert found["checks"][0]["value"] == approx(2496.5 if "faces" in joint else 4993.0, abs=0.06)


def test_choosing_a_joint_in_a_model(run, joints, tmp_path):
    scene = build_grid(x_bays=(9000,), y_bays=(9000,), column=BARE_RC, spanning=True)
    options = {"--model": exported(scene, tmp_path), "--id": first_id(scene, "C1-A")}
    assert len(joints(options)) == 4
    (one,) = joints(options, "--level", "RF", "--direction", "y")
    assert (one["level"], one["direction"]) == ("RF", "y")
    assert {joint["direction"] for joint in joints({**options, "--id": first_id(scene, "BX1-A")})} == {"x"}
    assert '--level "2F" --direction x' in run(options, "--level", "9F")[2]
    assert "Choose from" in run(options, "--plot", tmp_path / "joint.png")[2]
    assert "GlobalId" in run({**options, "--id": "nothing"})[2]
    (tmp_path / "panelzone.toml").write_text('code = "tw-src-2011"')
    assert run(options)[0] == 3


def test_column_tension_from_a_forces_file(joints, tmp_path):
    scene = build_joint(column=BARE_RC, above=False)
    column = first_id(scene, "C1")
    (tmp_path / "forces.csv").write_text(f"member,case,P [kN]\n{column},D,100\n{column},E,4000\n")
    (joint,) = joints({"--model": exported(scene, tmp_path), "--id": column, "--forces": tmp_path / "forces.csv"})
    terms = checks(joint)["joint-bearing"]["terms"]
    assert (terms["Pu"], terms["Von"]) == approx((0.9 * 100 - 4000, 0))


def test_splice_forces_are_given_for_a_composite_joint(run):
    spliced = {**ENCASED, "--column": "900x900 mm", "--input": "aij_lj=1 m"}
    assert "Give --bay" in run(spliced)[2]
    assert re.search(r"eq. 3-10: sMj = 988\S* kN·m, sQj = 32[34]\S* kN", run(spliced, "--bay", "9 m")[1])
    beam, column = json.loads(run(spliced, "--bay", "9 m", "--format", "json")[1])["joints"][0]["splices"]
    assert (beam["moment"], column["missing"]) == (approx(988, abs=0.5), ["aij_hj"])
