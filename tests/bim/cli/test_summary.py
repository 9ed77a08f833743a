"""The terminal names the worst few failures, and leaves the rest to the report."""

from dataclasses import replace

from panelzone.assembly import assemble
from panelzone.model.scene import Notice
from panelzone.parametric import Beam, Bracket, Column, build_grid
from panelzone_bim.cli.summary import summary_lines
from panelzone_bim.language import ENGLISH, Voice
from panelzone_bim.language.counting import found_in
from panelzone_bim.outputs.writing import Outputs
from panelzone_bim.review_round import ReviewRound, RoundEntry
from support.command import run
from support.outside import outside
from support.rounds import A1, B1, report


def printed(checked, topics=0, voice=ENGLISH):
    entries = tuple(RoundEntry("new", str(number), "") for number in range(topics))
    return summary_lines(checked, Outputs((), ReviewRound(entries)), None, voice=voice)


def test_the_worst_place_is_named_and_what_was_derived_is_said():
    lines = printed(report({A1: 400, B1: 450}))
    assert "  - Bars too far apart: Column C2-B at B/2, 1F: 450 mm against a limit of 300 mm; and 1 more" in lines
    assert "Places    grid derived from the members, and may differ from the drawings" in lines
    assert any("1F B/2 柱 C2-B" in line for line in printed(report({B1: 450}), voice=Voice("zh-TW")))


def test_what_is_not_covered_takes_one_line_and_notices_are_few_and_short():
    lines = printed(replace(report(), notices=tuple(Notice(f"Notice {n} " + "word " * 200) for n in range(9))))
    start = lines.index("Notices")
    assert lines[start + 10 : start + 12] == ["  - and 6 more, in the report", ""]
    assert lines[start + 12].startswith("Not covered: ") and lines[start + 12].endswith(".")


def test_grouping_is_suggested_only_for_many_topics():
    assert ["--group-by problem" in " ".join(printed(report({A1: 400}), topics)) for topics in (20, 21)] == [
        False,
        True,
    ]


def test_a_revit_export_is_named_on_its_own_grid(tmp_path):
    model = outside("ifc/revit2025_ifc4_rc-frame-columns-beams.ifc")
    out = run("check", model, "--select", "column-size", "--formats", "json", "--out", tmp_path).out
    assert "Column too small: Column 20x20cm at " in out and "derived" not in out and "4667" not in out


def test_columns_are_counted_both_ways_and_brackets_are_not_beams():
    column, beam = Column(cage=None), Beam(bracket=Bracket())
    scene = build_grid(x_bays=(8000,), y_bays=(), storey_heights=(4000, 4000), column=column, beam=beam, spanning=True)
    assert found_in(assemble(scene))[:3] == ("2 columns (4 by storey)", "2 beams (brackets: 4)", "4 joints")
