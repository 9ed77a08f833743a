"""Reading ETABS text models."""

import pytest

from panelzone.errors import InputError
from panelzone_bim import read_analysis
from panelzone_bim.inputs.analysis import records
from support.e2k import E2k

KGF_PER_CM2 = 0.0980665
OLD = (
    E2k(base=-2).column("柱1", (8, 7), section="OBLONG", angle=90).beam("B1", (0, 7), (8, 7), more='RELEASE "M2I M3I"')
)
CURRENT = '''\
$ CONTROLS
  UNITS  "KN"  "MM"  "C"
  TITLE2  "An odd " quote"
  STORY "Story2"  HEIGHT 3000 MASTERSTORY "Yes"
  STORY "Story1"  HEIGHT 4000
  STORY "Base"  ELEV 0
  MATERIAL  "fc35"    TYPE "Concrete"    GRADE "f'c 4000 psi"    WEIGHTPERVOLUME 2.4E-08
  MATERIAL  "fc35"    FC 0.035
  MATERIAL  "SN490B"    TYPE "Steel"
  MATERIAL  "SN490B"  FY 0.25  FU 0.4
  MATERIAL  "SD420W"    TYPE "Rebar"
  MATERIAL  "SD420W"  FY 0.412
  FRAMESECTION  "H 20"""  MATERIAL "SN490B"  SHAPE "Steel I/Wide Flange"  D 500 B 300 TF 25 TW 16
  FRAMESECTION  "SRC"  MATERIAL "SN490B"  SHAPE "Concrete Encasement Rectangle"  D 900 B 800 ENCASEMENTMATERIAL "fc35" EMBEDDEDSECTION "H 20"""
  FRAMESECTION  "CFT"  MATERIAL "SN490B"  SHAPE "Filled Steel Pipe"  D 600 T 19 FILLMATERIAL "fc35"
  FRAMESECTION  "W"  MATERIAL "SN490B"  SHAPE "W14X500"
  CONCRETESECTION  "SRC"  LONGBARMATERIAL "SD420W"  CONFINEBARMATERIAL "SD420W"  TYPE "Column"
  POINT "1"  0 0
  POINT "2"  6000 0 500
  LINE  "C1"  COLUMN  "1"  "1"  1
  LINE  "C2"  COLUMN  "2"  "2"  2
  LINE  "B1"  BEAM  "1"  "2"  0
  LINE  "D1"  BRACE  "1"  "2"  1
  LINEASSIGN  "C1"  "Story1"  SECTION "SRC"  MINNUMSTA 3
  LINEASSIGN  "C2"  "Story2"  SECTION "CFT"
  LINEASSIGN  "B1"  "Story1"  SECTION "W"
  LINEASSIGN  "B1"  "Story1"  RELEASE "PINNED"CARDINALPT 8
  LINEASSIGN  "B1"  "Story2"  SECTION "NONE"
  LINEASSIGN  "D1"  "Story1"  SECTION "W"
  LOADPATTERN "Own"  TYPE  "Dead"  SELFWEIGHT  1
  LOADPATTERN "Use"  TYPE  "Reducible Live"
  LOADPATTERN "Side"  TYPE  "Seismic"
  LOADPATTERN "Odd"  TYPE  "Other"
  LOADCASE "Own"  TYPE  "Linear Static"
  LOADCASE "Own"  LOADPAT  "Own"  SF  1
  LOADCASE "Dyn"  TYPE  "Response Spectrum"  MODALCASE  "Modal"
  COMBO "Outer"  LOADCOMBO "Sway"  SF 1
  COMBO "Outer"  LOADCOMBO "Heavy"  SF 1
  COMBO "Heavy"  TYPE "Linear Add"
  COMBO "Heavy"  LOADCASE "Own"  SF 1.2
  COMBO "Heavy"  LOADCASE "Use"  SF 1.6
  COMBO "Heavy"  LOADCASE "Side"  SF 0
  COMBO "Sway"  LOADCASE "Dyn"  SF 1
  COMBO "Unsure"  LOADCASE "Own"  SF 1
  COMBO "Unsure"  LOADCASE "Odd"  SF 1
  COMBO "Loop"  LOADCOMBO "Loop"  SF 1
  END
'''  # noqa: E501


def read(tmp_path, data, name="model.e2k"):
    (tmp_path / name).write_bytes(data if isinstance(data, bytes) else data.encode("utf-8"))
    return read_analysis(tmp_path / name)


@pytest.mark.parametrize("encoding", ["cp950", "utf-8", "utf-8-sig", "utf-16"])
def test_version_9(tmp_path, encoding):
    model = read(tmp_path, OLD.text.replace("\n", "\r\n").encode(encoding), "model.$et")
    column, _, beam, _ = model.lines
    assert (str(column), column.start, column.end) == ("S1/柱1", (8000, 7000, -2000), (8000, 7000, 2200))
    assert (column.angle, column.section.concrete_outline[:3]) == (90, ("rectangle", 1100, 900))
    concrete, bars, hoops = column.section.grades
    assert [value / KGF_PER_CM2 for value in (concrete.fc, bars.fy, hoops.fy)] == pytest.approx([280, 4200, 2800])
    assert (beam.released, beam.section.steel.grade) == ((True, False), "SN490B")
    assert model.units == "tf, m" and not model.notices


def test_a_log_in_another_encoding_does_no_harm(tmp_path):
    log = b"$ LOG\n  STARTCOMMENTS\n" + "Story of 慈濟".encode("cp950") + b"\n  ENDCOMMENTS\n"
    assert read(tmp_path, log + OLD.text.encode("utf-8")).lines[0].label == "柱1"


def test_decimal_commas(tmp_path):
    assert read(tmp_path, OLD.text.replace(".", ",")).lines == read(tmp_path, OLD.text).lines


def test_a_current_version(tmp_path):
    encased, filled, beam = read(tmp_path, CURRENT).lines
    assert encased.section[1:3] == (("rectangle", 900, 800, 0, 0), ("H", 500, 300, 25, 16))
    assert encased.section.grades.concrete.fc == pytest.approx(35) and encased.section.grades.hoops.grade == "SD420W"
    assert filled.section[1:3] == (None, ("tube", 600, 600, 19, 19)) and filled.section.grades.concrete
    assert (filled.start[2], filled.end[2]) == (-500, 6500)
    assert beam.released == (True, True) and beam.section.steel_outline is None


def test_a_name_that_its_strength_belies_is_no_grade(tmp_path):
    steel = read(tmp_path, CURRENT).lines[0].section.steel
    assert steel.fy(20) == pytest.approx(250) and "SN490" not in steel.grade


def test_which_combinations_hold_earthquake(tmp_path):
    model = read(tmp_path, CURRENT)
    assert model.combinations == {"outer": True, "heavy": False, "sway": False, "unsure": None, "loop": None}
    assert model.spectra == {"dyn"}


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (b"", "not an ETABS text model"),
        (b"Story,Column,Load\n", "not an ETABS text model"),
        (bytes(range(256)) * 9, "not text"),
        (OLD.text.replace('UNITS  "TON"  "M"', ""), "no UNITS"),
        (OLD.text.replace('"TON"', '"STONES"'), "line 1"),
        (OLD.text.replace("HEIGHT 3.6", "HEIGHT nan"), 'line 2: "nan" is not a number'),
        (OLD.text.replace("HEIGHT 3.6", ""), "has no height"),
        (OLD.text.replace("HEIGHT 3.6", "HEIGHT 1E+12"), "too large to be a building"),
        (OLD.text.replace('POINT "1"', 'POINT "9"'), '"1" is not defined'),
        (OLD.text[: OLD.text.rindex("M3I")], "the line is incomplete"),
    ],
    ids=range(10),
)
def test_a_bad_file_gets_one_message(tmp_path, data, message):
    with pytest.raises(InputError, match=message):
        read(tmp_path, data)


def test_a_file_without_its_end_is_noted(tmp_path):
    assert "cut off" in read(tmp_path, OLD.text.replace("END", "")).notices[0].message


@pytest.mark.parametrize("limit", ["MOST_BYTES", "MOST_RECORDS"])
def test_the_limits(tmp_path, monkeypatch, limit):
    monkeypatch.setattr(records, limit, 10)
    with pytest.raises(InputError, match="limit of"):
        read(tmp_path, OLD.text)
