"""What the report says beside a joint's comparison chart."""

import pytest

from panelzone.parametric import Beam, Bracket
from panelzone_bim.language import Voice
from panelzone_bim.outputs.report.comparisons import Comparisons
from support.joint_cases import BARE_RC, along_x, report_of


def notes(language="en", **joint):
    report = report_of(**joint)
    charts = Comparisons(report, Voice(language))
    chart = charts.number(along_x(report.results, "joint-shear"))
    return {name: charts.notes.items[note] for name, _, bar, _, note in charts.charts.items[chart]["models"] if not bar}


@pytest.mark.parametrize(
    ("language", "name", "label"),
    [("en", "AIJ-SRC 2014 beam splice", "Restored"), ("zh-TW", "AIJ-SRC 2014 梁續接", "復原")],
)
def test_a_modelled_splice_has_its_forces_and_no_bar(language, name, label):
    note = notes(language, beam=Beam(bracket=Bracket()))[name]
    assert "sMj = " in note and label in note
    assert name not in notes(language)


def test_nishimura_is_marked_as_partial():
    assert notes(column=BARE_RC)["Nishimura 2018 (partial)"].startswith("Partial")
