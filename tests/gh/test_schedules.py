"""Read Schedule, wired to Check."""

from panelzone_bim import export_ifc
from support.outside import REPOSITORY
from support.scheduled import frame

ROWS = "Mark,Main bars,Bars X,Bars Y,Hoops (mm)\nC1-A,8-D19,3,3,D16@100\nC2-A,eight,3,3,D16@100\n"


def test_a_schedule_gives_check_its_bars(solve, tmp_path):
    (tmp_path / "rebar.csv").write_text(ROWS)
    read = solve("Read Schedule", paths=str(tmp_path / "rebar.csv"))
    assert read.all("marks") == ["C1-A"] and "could not be read: 1" in read.said("warning")
    path = export_ifc(frame("rc", x_bays=(7000,), y_bays=(), storey_heights=(4000,)), tmp_path / "model.ifc")
    model = solve("Read IFC", paths=str(path))["model"]
    assert solve("Check", model=model, select="bar-ratio")["verdict"] != "fail"
    # 8 bars of 286.5 mm² are 0.36 % of an 800 mm column.
    assert solve("Check", model=model, rebar=read["rebar"], select="bar-ratio")["verdict"] == "fail"


def test_the_usual_details_are_offered_and_named(solve, tmp_path):
    (tmp_path / "rebar.csv").write_text(ROWS)
    path = export_ifc(frame("rc", x_bays=(7000,), y_bays=(), storey_heights=(4000,)), tmp_path / "model.ifc")
    given = {"model": solve("Read IFC", paths=str(path))["model"], "select": "bar-cover"}
    given["rebar"] = solve("Read Schedule", paths=str(tmp_path / "rebar.csv"))["rebar"]
    assert "details_preset input of Settings" in solve("Check", **given)["summary"]
    usual = solve("Settings", details_preset="usual")["settings"]
    assert 'rest on the "usual" preset' in solve("Check", settings=usual, **given)["summary"]


def test_an_etabs_model_is_read_as_the_model(solve):
    model = solve("Read IFC", paths=str(REPOSITORY / "samples_ifc/rc_frame.e2k"))["model"]
    rebar = solve("Read Schedule", paths=str(REPOSITORY / "samples_ifc/rc_frame.rebar.csv"))["rebar"]
    # 16 bars of 506.7 mm² are 1.45 % of a column of 700 by 800 mm.
    assert solve("Check", model=model, rebar=rebar, select="bar-ratio")["verdict"] == "pass"
