import random
import zipfile

import numpy as np
import openpyxl
import pytest

from panelzone.errors import InputError
from panelzone.loads import combine_forces
from panelzone_bim.inputs.forces import read_forces

TONNE = 9806.65
OWN = "member,storey,case,P [kN],M3 [kN-m]\n柱1,二樓,D,1200.5,-20.25\n柱1,二樓,L,400,\n"
ETABS = """TABLE:  Element Forces - Columns
Story,Column,Unique Name,Output Case,Case Type,Step Type,Step Number,Station,P,V2,V3,T,M2,M3,Element,Elem Station
,,,,,,,m,tonf,tonf,tonf,tonf-m,tonf-m,tonf-m,,m
2F,C1,12,Dead,LinStatic,,,0,-100,1,2,9,3,4.5,12,0
2F,C1,12,Modal,LinModEigen,Mode,1,0,900,1,1,1,1,1,12,0
2F,C1,12,EQX,LinRespSpec,Max,,0,30,1,1,1,1,20,12,0
2F,C1,12,ENV,Combination,Max,,0,-50,1,1,1,1,10,12,0
2F,C1,12,ENV,Combination,Min,,0,-200,1,1,1,1,-30,12,0
"""


def saved(folder, text, encoding="utf-8", name="forces.csv"):
    path = folder / name
    path.write_bytes(text.encode(encoding))
    return path


def workbook(folder, **sheets):
    def typed(cell):
        return float(cell) if cell.lstrip("-").replace(".", "").isdigit() else cell or None

    book = openpyxl.Workbook()
    for title, text in sheets.items():
        sheet = book.create_sheet(title)
        for line in text.splitlines():
            sheet.append([typed(cell) for cell in line.split(",")])
    book.save(folder / "forces.xlsx")
    return folder / "forces.xlsx"


def assert_is_own(table):
    assert [(label.name, label.storey) for label in table.labels] == [("柱1", "二樓")]
    assert [case.name for case in table.cases] == ["D", "L"]
    np.testing.assert_allclose(table.forces, [[1200.5e3, *[np.nan] * 3, -20.25e6], [400e3, *[np.nan] * 4]])


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "cp950"])
def test_encodings(tmp_path, encoding):
    assert_is_own(read_forces(saved(tmp_path, OWN, encoding)))


@pytest.mark.parametrize(
    "text",
    [
        OWN.replace("\n", "\r\n"),
        OWN.replace("\n", "\r"),
        OWN.replace(",", "\t"),
        "sep=;\n" + OWN.replace(",", ";").replace(".", ","),
        OWN.replace(",", ";").replace(".", ",").replace("1200", "1.200"),
        OWN.replace("1200.5", '"1,200.50"').replace("-20.25", "(20.25)"),
        OWN.replace("1200.5", "1\u00a0200.5").replace("-20", "−20"),
        "Tower A,,\n\n" + OWN.replace("\n", "\n,,,,\n") + "Total,,,1600.5,\nChecked on site\n",
        OWN.upper(),
        OWN.replace(",", " , ").replace("[kN]", "(kN)"),
        OWN.replace("P [kN],M3 [kN-m]\n", "P,M3\n,,,kN,kN·m\n"),
        OWN.replace("400,", "400"),
        OWN.replace("\n柱1,二樓,L,400,", "\ncase,P [N],storey,member\nL,400000,二樓,柱1"),
    ],
)
def test_tables_as_people_save_them(tmp_path, text):
    assert_is_own(read_forces([saved(tmp_path, text)]))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (OWN.replace(" [kN]", ""), "unit of P is missing"),
        (OWN.replace("kN-m", "kN"), "unit of M3"),
        (OWN.replace("400", ""), "line 3: P is empty"),
        (OWN.replace("400", "#REF!"), 'line 3: "#REF!" under P is not a number'),
        (OWN.replace("400", "inf"), "not a number"),
        (OWN.replace("400", "1e300"), "too large"),
        (OWN.replace("400", '"400,5"'), "ambiguous"),
        ("member;case;P [kN]\nC1;D;1.200\n", "ambiguous"),
        ('member,case,P [kN]\nC1,D,"1,200"\n', "ambiguous"),
        (OWN.replace(".", ","), "more cells than the header"),
        (OWN.replace("M3 [kN-m]", "P [tf]"), "two columns for P"),
        (OWN.replace("\n柱1", '\n"柱1', 1), "case is empty"),
        ("storey,column,case,P [kN]\n1F,C1,D,5\n", "no table of forces"),
        (OWN.splitlines()[0], "no rows"),
        (ETABS.replace(",,,,,,,m,tonf,tonf,tonf,tonf-m,tonf-m,tonf-m,,m\n", ""), "is missing"),
        (ETABS[:-21], "cut off"),
    ],
)
def test_a_doubtful_table_is_refused_with_its_cause(tmp_path, text, message):
    with pytest.raises(InputError, match=message):
        read_forces(saved(tmp_path, text))


@pytest.mark.parametrize("as_workbook", [False, True])
def test_etabs_as_exported(tmp_path, as_workbook):
    other = "TABLE:  Program Control\nProgramName,Version\nETABS,21\n"
    path = workbook(tmp_path, forces=ETABS, control=other) if as_workbook else saved(tmp_path, ETABS + other)
    table = read_forces(path)
    assert table.labels == (("C1", "2F", "12", "column", True),)
    assert table.forces[0] / TONNE == pytest.approx([100, 1, 2, 3000, 4500])
    assert "Program Control" in table.notices[0].message
    (found,) = combine_forces(table).values()
    rows = zip(found.combinations, (found.p / TONNE).round(3), (found.m3 / TONNE / 1e3).round(3))
    assert {("ENV", 200, -30), ("ENV", 50, -30), ("SRC 2.5-7: 0.9D ± 1.0EQX", 60, 24.05)} <= set(rows)
    assert found.p.max() == pytest.approx(200 * TONNE)


def test_older_etabs_puts_the_step_in_the_name(tmp_path):
    text = "TABLE: Beam Forces\nStory,Beam,Load Case/Combo,Station,P,V2\n,,,mm,kN,kN\n2F,B1,EQX Max,0,1,2\n"
    table = read_forces(saved(tmp_path, text))
    assert (table.labels[0].role, table.cases) == ("beam", (("EQX", "max", ""),))


def test_an_export_that_stops_between_rows_is_not_taken_as_whole(tmp_path):
    second = "".join(ETABS.replace("C1,12", "C2,13").splitlines(keepends=True)[3:6])
    _, cut = combine_forces(read_forces(saved(tmp_path, ETABS + second))).values()
    assert "lack ENV" in cut.reason


def test_an_etabs_combination_named_like_a_case_needs_the_settings(tmp_path):
    with pytest.raises(InputError, match="not known: DL"):
        combine_forces(read_forces(saved(tmp_path, ETABS.replace("ENV", "DL"))))


def test_a_workbook_with_a_mapping_table(tmp_path):
    table = read_forces(workbook(tmp_path, forces=OWN, names="label,storey,member\nC1,,柱1\nC2,Story3,柱2"))
    assert_is_own(table)
    assert table.mapping == {"C1": "柱1", "Story3/C2": "柱2"}


def test_a_zip_bomb_is_refused(tmp_path):
    path = workbook(tmp_path, forces=OWN)
    with zipfile.ZipFile(path, "a", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/worksheets/sheet9.xml", b" " * 40_000_000)
    with pytest.raises(InputError, match="unzips to"):
        read_forces(path)


@pytest.mark.parametrize(("data", "message"), [(b"\xd0\xcf\x11\xe0", "XLS"), (b"PK\x03\x04", "damaged")])
def test_other_files_are_refused(tmp_path, data, message):
    (tmp_path / "forces.xlsx").write_bytes(data)
    with pytest.raises(InputError, match=message):
        read_forces(tmp_path / "forces.xlsx")
    with pytest.raises(InputError, match="Cannot read"):
        read_forces(tmp_path)


def test_mutated_files_are_read_or_refused(tmp_path):
    rng = random.Random(7)
    samples = [OWN.encode(), ETABS.encode()] * 5 + [workbook(tmp_path, forces=ETABS).read_bytes()]
    outcomes = set()
    for _ in range(1500):
        data = bytearray(rng.choice(samples))
        for _ in range(rng.randint(1, 4)):
            at, other = rng.randrange(len(data) + 1), rng.randrange(len(data) + 1)
            patch = rng.choice([b"", b",", b";", b'"', b"\n", b"-", b"e9", rng.randbytes(1), data[other : other + 60]])
            data[at : at + rng.choice([0, 1, 5, 80])] = patch
        (tmp_path / "mutant").write_bytes(data)
        try:
            table = read_forces(tmp_path / "mutant")
            assert np.isfinite(table.forces[:, 0]).all()
            combine_forces(table)
            outcomes.add("read")
        except InputError:
            outcomes.add("refused")
    assert outcomes == {"read", "refused"}
