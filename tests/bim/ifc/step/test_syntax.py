"""What ISO 10303-21 allows and few exporters write."""

import pytest

import panelzone_bim
from panelzone import InputError
from support.outside import REPOSITORY
from support.step_files import Model

SAMPLE = (REPOSITORY / "samples_ifc" / "rcs_frame.ifc").read_text("ascii")
ENDING = "ENDSEC;\nEND-ISO-10303-21;\n"
SIGNATURE = "SIGNATURE\nQUJD+/9E\nRU5E==\nENDSEC;\n"
FORMS = {
    "section sign": SAMPLE.replace("'Panelzone'", "'Panelzone \\S\\''", 1).replace("'Body'", "'Body \\S\\''", 1),
    "signed twice": SAMPLE + 2 * SIGNATURE,
    "two sections": SAMPLE.replace("DATA;", "DATA('a',('IFC4'));").replace(
        "#90=", "ENDSEC;\nDATA ('b;', ('IFC4'));\n#90="
    ),
    "an empty last section": SAMPLE.replace(ENDING, f"ENDSEC;\nDATA;\n{ENDING}"),
    "anchors": SAMPLE.replace("DATA;", "ANCHOR;\n<origin>=#1;\nENDSEC;\nDATA;"),
}


@pytest.mark.parametrize("form", FORMS)
def test_it_is_read_and_results_are_written_into_it(tmp_path, form):
    path = tmp_path / "a.ifc"
    path.write_text(FORMS[form], "ascii")
    expected = panelzone_bim.read_ifc(REPOSITORY / "samples_ifc" / "rcs_frame.ifc")
    copies = []
    for folder in ("first", "second"):
        report = panelzone_bim.check_files(path, select="bar-cover")
        scene = report.structure.scene
        assert (len(scene.solids), len(scene.bars)) == (len(expected.solids), len(expected.bars))
        assert not scene.unread and not scene.notices
        (path,) = panelzone_bim.write_outputs(report, tmp_path / folder, formats="ifc").files
        copies.append(path.read_text("ascii"))
    assert FORMS[form] != SAMPLE and copies[0] == copies[1]
    assert "Panelzone_Check" in copies[0].rpartition("END-ISO")[0].rpartition("ENDSEC")[0]
    assert set(FORMS[form].splitlines()) <= set(copies[0].splitlines())


@pytest.mark.parametrize(
    ("written", "name"),
    [
        ("B \\S\\'", "B §"),
        ("\\S\\', and (\\S\\') 4", "§, and (§) 4"),
        ("\\S\\'\\S\\'", "§§"),
        ("doubled \\S\\'' 4", "doubled § 4"),
        ("C:\\S\\", "C:\\S\\"),
        ("C:\\\\S\\\\", "C:\\S\\"),
    ],
)
def test_the_apostrophe_of_a_section_sign_ends_no_string(tmp_path, written, name):
    model = Model()
    model.column(model.box(), name=written)
    scene = model.read(tmp_path)
    assert [solid.element.name for solid in scene.solids] == [name] and not scene.notices


def test_a_file_that_stops_within_its_signature_is_cut_off(tmp_path):
    (tmp_path / "a.ifc").write_text(SAMPLE + SIGNATURE[:14], "ascii")
    with pytest.raises(InputError, match="cut off"):
        panelzone_bim.read_ifc(tmp_path / "a.ifc")
