"""Rounds are kept, another building costs nothing, and a wrong file can be taken away."""

import json

import pytest

from support.app import model
from support.outside import REPOSITORY

OTHER = REPOSITORY / "samples_ifc" / "filled_tube.ifc"


def type_in(app, name, words, seen=(), round=None):
    return app.post("minutes-text", name=name, words=words, seen=list(seen), round=round or app.session.project.round)


def test_another_building_is_asked_about_and_both_reviews_go_on(app, start):
    app.add("b.ifc", model(150, 200), instead="frame.ifc")
    assert not app.post("decide", keys=app.keys("C2-A"), name="Amy", assignee="Lin")
    assert not type_in(app, "present", "Lin, Wu")
    topics = app.issues.read_bytes()

    app.add("tube.ifc", OTHER.read_bytes(), instead="b.ifc")
    assert "tube.ifc seems to be another building" in app.words("files")
    assert (app.session.project.round, app.issues.read_bytes()) == (2, topics)
    assert not app.post("go-back")
    assert (app.entry("C1-A").state, app.session.project.round) == ("fixed", 2)

    assert not app.post("use", instead={"b.ifc": "tube.ifc"})
    assert app.post("other-building", run="an earlier page")
    assert not app.post("other-building", run=app.session.finished().id)
    assert "Round 1" in app.words("minutes") and "Lin" not in app.words("minutes")
    assert "Another building, set aside in round 2 b.ifc" in app.words("rounds")
    assert not type_in(app, "present", "Huang")

    app = start()
    assert not app.post("use", instead={"tube.ifc": "b.ifc"})
    assert (app.entry("C1-A").state, app.entry("C2-A").decision.assignee) == ("fixed", "Lin")
    assert "Round 2" in app.words("minutes") and "Lin, Wu" in app.words("minutes")
    assert "frame.ifc" in app.words("rounds/1/minutes.html")
    assert not app.post("use", instead={"b.ifc": "tube.ifc"})
    assert "Round 1" in app.words("minutes") and "Huang" in app.words("minutes")


def test_a_round_is_kept_as_it_ended_even_if_its_model_is_overwritten_while_the_app_is_off(app, start):
    assert not app.post("decide", keys=app.keys("C1-A"), name="Amy", assignee="Lin")
    assert not type_in(app, "notes", "Next on <Friday>")
    app.session.record(whole=False)  # as it does when nothing is going on
    app.session.close()
    (app.folder / "frame.ifc").write_bytes(model())
    app = start()
    assert "Next on" not in app.words("minutes")
    kept = app.words("rounds/1/minutes.html")
    assert all(words in kept for words in ("Round 1", "Next on <Friday>", "Lin Priority", "Hoops too far apart"))
    assert "<script" not in app.page("rounds/1/minutes.html")
    results = json.loads(app.page("rounds/1/results.json"))["results"]
    assert [one["value"] for one in results if (one["rule"], one["status"]) == ("hoop-pitch-seismic", "fail")] == [
        200
    ] * 2
    assert 'href="rounds/1/report.html"' in app.page("rounds")
    assert [app.client.get(f"{app.root}rounds/{name}").status_code for name in ("1/..", "7/report.html")] == [404] * 2

    for damage in ("{", '{"verdict": "fail", "counts": {"fail": []}, "accepted": {"a": [1]}, "files": [1]}'):
        (app.issues.parent / "rounds" / "1" / "round.json").write_text(damage)
        assert "Round 2" in app.words("minutes") and "Round 1" in app.words("rounds")
    (app.issues.parent / "review.json").write_text('{"files": ["frame.ifc"]}')
    app = start()
    app.session.finished()
    app.session.record()
    assert app.words("rounds/1/minutes.html") == kept


def test_what_was_printed_stays_as_it_was(app):
    assert not type_in(app, "chair", "Huang")
    assert not app.post("printed") and not app.post("printed")
    assert not type_in(app, "chair", "Wu", seen=["Huang"])
    (printed,) = (app.issues.parent / "rounds" / "1").glob("printed *")
    assert "Chair Huang" in app.words(f"rounds/1/{printed.name}")


def test_typing_does_not_write_over_another_tab_or_another_round(app, start):
    assert not type_in(app, "present", "Lin")
    assert "another tab" in type_in(app, "present", "Wu", seen=[""])
    assert "Another round" in type_in(app, "present", "Wu", seen=["Lin"], round=5)
    assert not app.post("draft", name="a", words="half a sent") and not app.post("draft", name="b", words="x")
    assert not app.post("draft", name="b")
    app = start()
    assert "Present Lin" in app.words("minutes")
    assert app.client.get(app.root + "drafts").json == {"drafts": {"a": "half a sent"}}


@pytest.mark.parametrize(
    ("name", "advice"),
    [("塔樓.RVT", "Export the model as IFC"), ("a.edb", ".e2k"), ("a.xls", "as XLSX"), ("a.zip", "Unpack")],
)
def test_a_wrong_file_is_named_with_what_to_do(start, name, advice):
    refusal = start().upload(name, b"x")["error"]
    assert name in refusal and advice in refusal


def test_a_file_that_cannot_be_read_is_removed_but_not_deleted(app):
    app.add("cut.ifc", b"not a model")
    assert "Remove cut.ifc" in app.words("files")
    assert not app.post("remove", name="cut.ifc")
    assert "cut.ifc" not in app.words("files") and app.outcome("C1-A") == "fail"
    assert (app.folder / "cut.ifc").read_bytes() == b"not a model"
    assert "There is no file" in app.post("remove", name="../cut.ifc")
    app.add("cut.ifc", b"not a model")
    assert "Remove cut.ifc" in app.words("files")
