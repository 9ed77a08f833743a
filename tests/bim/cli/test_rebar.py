"""Checking a model with no bars against schedule files."""

import pytest

from panelzone.schedules import row_of
from panelzone_bim import check_files, export_ifc
from panelzone_bim.outputs.schedule_workbook import workbook_of
from support.command import complaint, results_in, run
from support.scheduled import FRAMES, checked, frame, settings_with

BAY = {"x_bays": (7000,), "y_bays": (), "storey_heights": (4000,)}
COLUMNS = """Story,柱編號,X向柱寬,Y向柱寬,柱主筋,,,柱箍筋,,,
,,cm,cm,主筋,X向支數,Y向支數,圍束區,非圍束區,X向繫筋,Y向繫筋
RF,C1-A,80,80,16-#8,5,5,#5@10,#5@15,3,3
RF,C2-A,80,80,8-#6,3,3,#5@10,#5@15,1,1
"""


@pytest.fixture
def model(tmp_path):
    return export_ifc(frame("rc", **BAY), tmp_path / "model.ifc")


def test_the_flag_gives_members_their_bars(model, tmp_path):
    (tmp_path / "柱.csv").write_text(COLUMNS, encoding="cp950")
    done = run("check", model, "--rebar", tmp_path / "柱.csv", "--out", tmp_path, "--formats", "json")
    assert done.code == 1
    assert [member["main_bars"] for member in results_in(tmp_path)["members"] if member["role"] == "column"] in (
        [16, 8],
        [8, 16],
    )
    report = check_files(model, rebar=tmp_path / "柱.csv", select="bar-ratio")
    # 16 bars of 506.7 mm², and 8 of 286.5 mm², in 640,000 mm².
    ratios = sorted((result.value, result.status) for result in report.results)
    assert ratios == [(pytest.approx(0.358, abs=0.001), "fail"), (pytest.approx(1.267, abs=0.001), "pass")]
    assert any("at its top" in notice.message for notice in report.notices)


def test_a_file_with_no_schedule_stops_the_run(model, tmp_path):
    (tmp_path / "a.csv").write_text("a,b\n1,2\n")
    done = run("check", model, "--rebar", tmp_path / "a.csv", "--out", tmp_path / "out")
    assert done.code == 2 and "a.csv holds no schedule" in complaint(done)


@pytest.mark.parametrize("kind", FRAMES)
def test_model_to_schedule_to_model_keeps_counts_sizes_and_pitches(tmp_path, kind):
    bare = frame(kind, **BAY)
    first = checked(kind, scene=bare, select="column-size").structure
    (tmp_path / "a.xlsx").write_bytes(workbook_of(first))
    model = export_ifc(bare, tmp_path / "bare.ifc")
    second = check_files(model, config=settings_with(), rebar=tmp_path / "a.xlsx", select="column-size").structure
    rows = {segment.member.name: row_of(segment) for segment in first.segments}
    assert {segment.member.name: row_of(segment) for segment in second.segments} == rows
    given = FRAMES[kind][2]
    assert (rows["C1-A"].bars, rows["C1-A"].faces) == (given.bars, given.faces)
    assert (rows["C1-A"].end_hoops, rows["C1-A"].middle_hoops) == (given.end_hoops, given.middle_hoops)
