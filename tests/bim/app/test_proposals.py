"""A failure shows its proposed change, and the room adopts it."""

import zipfile

from panelzone.fixing.result import PROPOSAL
from panelzone_bim import export_ifc
from support.app import RULE
from support.fixable import wide_hoops

STEP = "D16@200 mm → D16@150 mm"


def test_an_adopted_change_is_in_the_minutes_and_the_topic_once_and_closes_nothing(start, tmp_path):
    app = start()
    run = app.add("joint.ifc", export_ifc(wide_hoops(above=True), tmp_path / "joint.ifc").read_bytes())
    lower, upper = (result.key for result in run.report.failures if result.rule == RULE)
    passing = next(result.key for result in run.report.results if result.outcome == "pass")

    def proposal(key):
        while "stage" in (found := app.client.get(app.root + "proposal", query_string={"key": key}).json):
            pass
        return found

    def entry(key):
        return app.session.standing(run).by_key()[key]

    found = proposal(lower)
    assert any(STEP in step for step in found["steps"]) and PROPOSAL in found["notes"]
    assert len(set(found["drawings"])) == 2 and not found["adopted"] and "have changed" in proposal("none")["error"]

    assert app.post("adopt", keys=[lower], name=" ", run=run.id) == "Give your name."
    assert "have changed" in app.post("adopt", keys=[lower], name="Chen", run="earlier")
    assert app.post("adopt", keys=[passing], name="Chen", run=run.id) == "No change is proposed."
    assert not app.post("adopt", keys=[lower], name="Chen", run=run.id)
    assert STEP in app.page("minutes")
    with zipfile.ZipFile(app.issues) as archive:
        markup = archive.read(f"{entry(lower).topic}/markup.bcf").decode()
    assert STEP in markup and PROPOSAL in markup and 'TopicStatus="Open"' in markup

    assert not app.post("voice", language="zh-TW", units="kgf")
    assert not app.post("adopt", keys=[lower], name="Lin", run=run.id)
    assert [len(entry(key).decision.comments) for key in (lower, upper)] == [1, 0]
    assert proposal(lower)["adopted"].startswith("Chen") and not proposal(upper)["adopted"]


def test_a_long_search_starts_only_when_it_is_asked_for(start, tmp_path, monkeypatch):
    monkeypatch.setattr("panelzone_bim.app.proposals._MOST_UNASKED", 0)
    app = start()
    run = app.add("joint.ifc", export_ifc(wide_hoops(), tmp_path / "joint.ifc").read_bytes())

    def proposal(**more):
        return app.client.get(app.root + "proposal", query_string={"key": run.report.failures[0].key, **more}).json

    assert proposal() == {"waits": True} and "fixes" not in run.made
    assert "waits" not in proposal(start="1")
    while "stage" in (found := proposal()):
        pass
    assert found["steps"]
