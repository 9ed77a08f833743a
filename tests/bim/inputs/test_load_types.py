"""What the analysis model says of its cases beats what their names suggest."""

import pytest

from panelzone import parse_settings
from panelzone.errors import InputError
from panelzone.loads import combine_forces
from panelzone_bim import check_files, read_analysis, read_forces
from support.e2k import E2k
from support.outside import REPOSITORY

SAMPLES = REPOSITORY / "samples_ifc"
TYPES = {"G1": "DEAD", "EP": "DEAD", "USE": "REDUCE LIVE", "EQXB": "QUAKE", "EY": "OTHER", "E2": "WIND"}
CASES = "".join(f'  LOADCASE "{name}"  TYPE "{kind}"\n' for name, kind in TYPES.items())


def model_with(tmp_path, lines):
    model = E2k().column("C1", (0, 0))
    model.lines.append(lines)
    return read_analysis(model.save(tmp_path))


def combined(tmp_path, model, **loads):
    rows = "".join(f"C1,{case},{p}\n" for case, p in loads.items())
    (tmp_path / "forces.csv").write_text(f"member,case,P [N]\n{rows}")
    (found,) = combine_forces(read_forces(tmp_path / "forces.csv", analysis=model)).values()
    return found


def test_the_models_types_are_taken(tmp_path):
    model = model_with(tmp_path, CASES)
    gravity = combined(tmp_path, model, G1=100, EP=10, E2=1)
    assert not gravity.seismic.any() and gravity.p.max() == pytest.approx(1.4 * 110)
    shaken = combined(tmp_path, model, G1=100, USE=20, EQXB=500)
    assert shaken.p[shaken.seismic].max() == pytest.approx(1.2 * 100 + 20 + 500)


def test_a_name_alone_makes_no_earthquake_of_earth_pressure_or_of_a_load_typed_otherwise(tmp_path):
    with pytest.raises(InputError, match="not known: EP"):
        combined(tmp_path, None, D=1, EP=1)
    with pytest.raises(InputError, match="not known: EY"):
        combined(tmp_path, model_with(tmp_path, CASES), G1=1, EY=1)


@pytest.mark.parametrize(
    ("kind", "together"), [("ADD", True), ("Absolute Add", True), ("ENVE", False), ("Envelope", False), ("SRSS", False)]
)
def test_the_terms_of_an_envelope_do_not_act_together(tmp_path, kind, together):
    lines = f"""\
  COMBO "A"  TYPE "{kind}"
  COMBO "A"  LOAD "G1"  SF 1.2
  COMBO "A"  LOAD "EQXB"  SF 1
  COMBO "ALL"  TYPE "ENVE"
  COMBO "ALL"  COMBO "A"  SF 1
  COMBO "ALL"  LOAD "USE"  SF 1
  COMBO "ON TOP"  COMBO "ALL"  SF 1
  COMBO "ON TOP"  LOAD "G1"  SF 1"""
    assert model_with(tmp_path, CASES + lines).combinations == {"a": together, "all": together, "on top": True}


def checked(tmp_path, more="", **cases):
    """The passing sample, whose table holds DEAD, LIVE, EX and EY."""
    model = tmp_path / "model.e2k"
    model.write_text((SAMPLES / "src_passing.e2k").read_text("utf-8").replace("  END\n", f"{more}\n  END\n"), "utf-8")
    settings = parse_settings({"analysis": {"rotation": 90}, "forces": {"cases": cases}})
    forces = SAMPLES / "src_passing.etabs9.csv"
    report = check_files(
        SAMPLES / "src_passing.ifc", config=settings, forces=forces, analysis=model, select=["beam-shear"]
    )
    return {result.status for result in report.results}, "\n".join(notice.message for notice in report.notices)


@pytest.mark.parametrize("kind", ["DEAD", "QUAKE", "OTHER"])
def test_a_case_that_the_table_lacks_withholds_passes(tmp_path, kind):
    statuses, said = checked(tmp_path, f'  LOADCASE "MORE"  TYPE "{kind}"')
    assert statuses == {"unchecked"} and "The forces lack MORE, which model.e2k defines" in said


def test_cases_that_play_no_part_in_design_are_not_missed(tmp_path):
    more = """\
  LOADCASE "MORE"  TYPE "DEAD"
  LOADCASE "DEAD"  TYPE "DEAD"
  LOADCASE "Modal"  TYPE "Modal - Eigen"
  LOADCASE "Again"  TYPE "Linear Static"
  LOADCASE "Again"  LOADPAT "DEAD"  SF 1"""
    statuses, said = checked(tmp_path, more, MORE="ignore")
    assert statuses == {"pass"} and "lack" not in said and "settings were followed" not in said


def test_a_conflict_with_the_settings_is_named(tmp_path):
    _, said = checked(tmp_path, '  LOADCASE "EY"  TYPE "WIND"', EY="E")
    assert 'the case EY the type "E", but in model.e2k it is "W"' in said


def test_one_tower_is_read_and_several_are_refused_as_such(tmp_path):
    plain = E2k().column("C1", (0, 0))
    towered = plain.text.replace("  HEIGHT", ' TOWER "T1"  HEIGHT').replace('"C1"  "S', '"C1"  "T1-S')
    (path := tmp_path / "towers.e2k").write_text(towered)
    assert read_analysis(path).lines == read_analysis(plain.save(tmp_path)).lines
    path.write_text(towered.replace('TOWER "T1"', 'TOWER "T2"', 1))
    with pytest.raises(InputError, match="several towers"):
        read_analysis(path)


def test_a_doubtful_encoding_is_announced(tmp_path):
    (path := tmp_path / "model.e2k").write_bytes(E2k().column("啊1", (0, 0)).text.encode("gbk"))
    assert "was taken to be" in read_analysis(path).notices[0].message
