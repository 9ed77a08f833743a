"""Decisions are kept in issues.bcf and the settings, where every other tool sees them."""

import io
import shutil
import zipfile
from concurrent.futures import ThreadPoolExecutor
from datetime import date, datetime, timezone

import openpyxl
import pytest

from panelzone_bim import bcf, load_settings
from panelzone_bim.bcf import deciding
from panelzone_bim.bcf.files.archive import read_archive, write_archive
from support.app import RULE, model
from support.command import results_in, run
from support.outside import REPOSITORY
from support.reports import HOSTILE


def topic(app, name, path=None):
    return read_archive(path or app.issues).topics[app.entry(name).topic]


def returned(app, name, status, comment):
    """The archive as another tool sends it back."""
    app.page("download/issues.bcf")
    archive, path = read_archive(app.issues), app.folder.parent / "returned.bcf"
    theirs = archive.topics[app.entry(name).topic]
    theirs.set_attribute("TopicStatus", status)
    theirs.add_comment("5c8b1d52-0d0b-4b6e-9a55-3f1f6f1f0a01", comment, "chen@example.com", datetime.now(timezone.utc))
    write_archive(archive, path)
    return path


def check(app, *options):
    return run("check", app.folder / "frame.ifc", "--out", app.folder / "panelzone-out", *options)


def test_a_decision_is_in_the_archive_and_every_output(app):
    words = {"assignee": "林建宏", "due": "2027-01-15", "priority": "Low", "comment": f"=1+1 {HOSTILE}"}
    assert not app.post("decide", keys=app.keys("C1-A", "C2-A"), name="Amy", **words, seen={"priority": ["High"]})
    for name in ("C1-A", "C2-A"):
        stored = topic(app, name)
        assert (stored.get("AssignedTo"), stored.get("DueDate")[:10]) == ("林建宏", "2027-01-15")
        assert (stored.get("Priority"), stored.items("comments")[-1].findtext("Author")) == ("Low", "Amy")
    assert "林建宏 Priority · Due 1 Hoops too far apart" in app.words("minutes")
    assert "<img src=x" not in app.page("minutes")
    assert check(app, "--formats", "xlsx").code == 1
    for workbook in (app.folder / "panelzone-out" / "schedule.xlsx", io.BytesIO(app.page("download/schedule.xlsx"))):
        headings, *rows = openpyxl.load_workbook(workbook)["Findings"].values
        row = next(dict(zip(headings, row)) for row in rows if RULE in row)
        assert (row["Assigned to"], row["Due"], row["Priority"]) == ("林建宏", "2027-01-15", "Low")
        assert row["Comments"].startswith(f"Amy ({date.today()}): =1+1 ")


def test_a_field_can_be_cleared_and_a_bad_date_saves_nothing(app):
    keys = app.keys("C1-A")
    assert not app.post("decide", keys=keys, name="Amy", assignee="Lin", due="2027-01-15")
    assert "not a date" in app.post(
        "decide", keys=keys, name="Amy", due="2027-02-30", comment="x", seen={"due": ["2027-01-15"]}
    )
    assert app.post("decide", keys=keys, name=" ", comment="x") == "Give your name."
    assert not app.post("decide", keys=keys, name="Amy", due="", seen={"due": ["2027-01-15"]})
    decision = app.entry("C1-A").decision
    assert (decision.assignee, decision.due, decision.comments) == ("Lin", "", ())


def test_two_tabs_lose_nothing(app):
    keys = app.keys("C1-A")
    with ThreadPoolExecutor(4) as tabs:
        assert not any(tabs.map(lambda n: app.post("decide", keys=keys, name="Amy", comment=str(n)), range(4)))
    assert sorted(comment.words for comment in app.entry("C1-A").decision.comments) == list("0123")
    assert not app.post("decide", keys=keys, name="Amy", assignee="Lin", seen={"assignee": [""]})
    assert 'set this to "Lin"' in app.post("decide", keys=keys, name="Bo", assignee="Wu", seen={"assignee": [""]})
    assert not app.post("decide", keys=keys, name="Bo", assignee="Wu", seen={"assignee": ["Lin"]})


def test_a_decision_made_while_a_check_writes_its_topics_is_kept(app):
    app.page("download/issues.bcf")
    guid, worse = app.entry("C1-A").topic, app.add("next.ifc", model(200, 200, 200), instead="frame.ifc").report
    app.session.close()

    def snapshot(result):
        deciding.decide(app.issues, [guid], "Amy", {"assignee": deciding.Change("Lin")}) if not made else None
        made.append(result)
        return b""

    made = []
    bcf.write_bcf(worse, app.issues, snapshot)
    assert made
    assert read_archive(app.issues).topics[guid].get("AssignedTo") == "Lin"


def test_an_acceptance_records_its_date_and_value_and_lapses(app):
    app.settings.write_text('# Office settings\n[defaults]\ncover = "40 mm"  # indoors\n')
    assert not app.accept("C1-A", reason='Tested, see "T-7"')
    (waiver,) = load_settings(app.settings).waivers
    assert (waiver.value, waiver.limit, waiver.date) == (200, 150, date.today().isoformat())
    assert (waiver.who, waiver.reason) == ("Chen", 'Tested, see "T-7"')
    assert app.settings.read_text().startswith('# Office settings\n[defaults]\ncover = "40 mm"  # indoors\n')
    assert (app.outcome("C1-A"), app.outcome("C2-A"), topic(app, "C1-A").status) == ("accepted", "fail", "Closed")
    check(app, "--formats", "json")
    (accepted,) = (one for one in results_in(app.folder / "panelzone-out")["results"] if one["waiver"])
    assert accepted["waiver"]["date"] == waiver.date
    app.add("next.ifc", model(250, 200), instead="frame.ifc")
    assert (app.outcome("C1-A"), app.entry("C1-A").state) == ("fail", "reopened")
    assert "Acceptance lapsed" in app.words("minutes")


def test_nobody_accepts_a_value_that_they_have_not_seen(app):
    keys, seen = app.keys("C1-A"), app.session.finished().basis
    (app.folder / "frame.ifc").write_bytes(model(250, 200))
    assert "results have changed" in app.post("accept", keys=keys, name="Chen", reason="Fine", basis=seen)
    assert "reason" in app.accept("C1-A", reason=" ")
    assert "Only a failure or a warning" in app.accept("C1-B")
    assert not app.settings.exists()


def test_withdrawing_one_acceptance_leaves_the_rest(app):
    assert not app.accept("C1-A", "C2-A")
    assert not app.post("withdraw", keys=app.keys("C1-A"))
    assert (app.outcome("C1-A"), app.outcome("C2-A"), topic(app, "C1-A").status) == ("fail", "accepted", "Open")
    app.settings.write_text(f'[[waivers]]  # by hand\nrule = "{RULE}"\nnames = "C*"\nreason = "r"\nwho = "w"\n')
    assert "also covers" in app.post("withdraw", keys=app.keys("C1-A"))
    assert not app.post("withdraw", keys=app.keys("C1-A", "C2-A"))
    assert (app.settings.read_text(), app.outcome("C2-A")) == ("# by hand\n", "fail")


@pytest.mark.parametrize("status", ["Accepted", "已接受"])
def test_a_topic_that_comes_back_accepted_fails_until_it_is_confirmed(app, start, status):
    path = returned(app, "C1-A", status, "Fine by calculation")
    assert app.upload("back.bcf", path.read_bytes())["kind"] == "issues"
    assert (app.outcome("C1-A"), app.entry("C1-A").decision.offered) == ("fail", True)
    assert not app.entry("C2-A").decision.offered
    for _ in range(2):
        assert "Confirm them with `panelzone review`" in check(app, "--formats", "bcf").out
    app = start()
    assert "waiting for your confirmation" in app.page("files")
    assert not app.accept("C1-A")
    assert not app.entry("C1-A").decision.offered


def test_an_offer_that_was_declined_does_not_come_again(app):
    data = returned(app, "C1-A", "Accepted", "Fine").read_bytes()
    app.upload("back.bcf", data)
    assert not app.post("decide", keys=app.keys("C1-A"), name="Amy", decline=True)
    app.upload("back.bcf", data)
    decision = app.entry("C1-A").decision
    assert (decision.offered, topic(app, "C1-A").status) == (False, "Open")
    assert [comment.author for comment in decision.comments] == ["chen@example.com", "Amy"]


def test_a_round_begins_with_a_revision_and_not_with_a_check(app, start):
    app.upload("back.bcf", returned(app, "C1-A", "Resolved", "Done in revision B").read_bytes())
    app.add("frame.ifc", model(150, 200, 200), instead="frame.ifc")
    expected = {"C1-A": "fixed", "C2-A": "still-open", "C1-B": "new"}
    assert {name: app.entry(name).state for name in expected} == expected
    app.page("download/issues.bcf")
    assert not any("Reopened" in words for _, words in topic(app, "C1-A").our_comments())
    assert not app.answer(["defaults", "aggregate"], "25 mm")
    app = start()
    assert {name: app.entry(name).state for name in expected} == expected
    assert "Round 2" in app.words("minutes")
    app.add("frame.ifc", model(150, 150, 200), instead="frame (2).ifc")
    states = {entry.state for entry in app.session.standing(app.session.finished()).entries if RULE in entry.keys[0]}
    assert (states, "Round 3" in app.words("minutes")) == ({"fixed", "still-open"}, True)


def test_the_wrong_building_costs_no_decision(app):
    assert not app.post("decide", keys=app.keys("C1-A"), name="Amy", assignee="Lin")
    app.add("other.ifc", (REPOSITORY / "samples_ifc" / "filled_tube.ifc").read_bytes(), instead="frame.ifc")
    shutil.copy(app.issues, app.folder.parent / "ours.bcf")
    assert "another building" in app.upload("ours.bcf", (app.folder.parent / "ours.bcf").read_bytes())["error"]
    assert not app.post("use", instead={"other.ifc": "frame.ifc"})
    assert app.entry("C1-A").decision.assignee == "Lin"


def test_a_damaged_archive_is_never_overwritten(app):
    app.page("download/issues.bcf")
    whole = app.issues.read_bytes()
    assert "damaged" in app.upload("back.bcf", whole[:-40])["error"]
    assert app.issues.read_bytes() == whole
    app.issues.write_bytes(whole[:-40])
    assert "damaged" in app.post("decide", keys=app.keys("C1-A"), name="Amy", comment="x")
    assert app.issues.read_bytes() == whole[:-40]


def test_every_download_is_whole(app):
    assert "bcf.version" in zipfile.ZipFile(io.BytesIO(app.page("download/issues.bcf"))).namelist()
    assert b"Panelzone_Check" in app.page("download/frame.checked.ifc")
    assert app.root.encode() not in app.page("download/report.html")
    assert app.upload("filled.xlsx", app.page("download/rebar-to-fill-in.xlsx"))["kind"] == "schedule"
    assert app.client.get(app.root + "download/review.json").status_code == 404


def test_a_warning_gets_a_topic_once_it_is_assigned_and_a_person_may_close_it(start):
    app = start()
    run = app.add("frame.ifc", (REPOSITORY / "samples_ifc" / "rcs_frame.ifc").read_bytes())
    key = next(one.key for one in run.report.results if (one.rule, one.outcome) == ("bearing-plate", "warn"))
    assert key not in app.session.standing(run).by_key()
    assert not app.post("decide", keys=[key], name="Amy", assignee="Lin")
    assert "Lin Priority · Due" in app.words("minutes")
    guid = app.session.standing(run).by_key()[key].topic
    check(app, "--formats", "bcf")
    archive = read_archive(app.issues)
    kept = archive.topics[guid]
    assert (kept.status, kept.get("AssignedTo"), kept.get("Priority"), kept.our_comments()) == (
        "Open",
        "Lin",
        "Low",
        [],
    )
    kept.set_attribute("TopicStatus", "Closed")
    write_archive(archive, app.issues)
    check(app, "--formats", "bcf")
    assert read_archive(app.issues).topics[guid].status == "Closed"
    assert "Lin Priority · Due" not in app.words("minutes")
