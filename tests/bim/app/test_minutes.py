"""The minutes hide nothing that the results rest on, and say where things are in few words."""

import uuid
from datetime import date, datetime, timezone

import pytest

from panelzone import check, parse_settings
from panelzone.errors import InputError
from panelzone.parametric import build_frame, grid_lines
from panelzone_bim import load_settings
from panelzone_bim.app.places import Places
from panelzone_bim.bcf.files.archive import read_archive, write_archive
from panelzone_bim.bcf.files.topic import Topic
from panelzone_bim.language.caveats import ranked_notices
from panelzone_bim.outputs.basis import basis_of
from support.app import GRADELESS, RULE, model
from support.command import run

TODAY = date.today().isoformat()


def test_an_answer_that_removes_a_failure_is_in_the_minutes_and_every_report_with_who_and_when(app):
    assert "The frame resists earthquakes Yes Nobody: the default" in app.words("minutes")
    app.add("b.ifc", model(200, 200, graded=False), instead="frame.ifc")
    assert app.post("answers", answers={'["defaults", "seismic"]': ["false", ""]}) == "Give your name."
    assert not app.answer(["defaults", "seismic"], "false")
    assert not app.answer(["materials", GRADELESS, "grade"], "280 kgf/cm2")
    assert RULE not in {result.rule for result in app.report.failures}
    minutes = app.words("minutes")
    assert f"The frame resists earthquakes New this round No Amy {TODAY}" in minutes
    assert f"“{GRADELESS}”: Grade New this round 280 kgf/cm2 Amy {TODAY}" in minutes
    assert "f'c 27.5 MPa" in minutes  # 280 × 0.0980665
    run("check", app.folder / "b.ifc", "--out", app.folder / "out", "--formats", "html")
    report = (app.folder / "out" / "report.html").read_text("utf-8")
    assert f'earthquakes</td><td><b>No</b></td><td>Amy <span class="muted">{TODAY}' in report

    app.add("c.ifc", model(200), instead="b.ifc")
    assert not app.answer(["defaults", "seismic"], "", seen="false")
    assert "Given up The frame resists earthquakes: No" in app.words("minutes")
    assert "seismic" not in app.settings.read_text("utf-8")


def test_nobody_is_named_for_a_value_that_was_changed_by_hand(app):
    assert not app.answer(["defaults", "cover"], "50 mm")
    app.settings.write_text(app.settings.read_text().replace('cover = "50 mm"', 'cover = "30 mm"'))
    assert [(one.value, one.who) for one in load_settings(app.settings).answers] == [("30 mm", "")]
    assert "Least cover required 30 mm In the settings, with no name" in app.words("minutes")
    with pytest.raises(InputError, match="a date, as in"):
        parse_settings({"answers": {"code": {"date": "Monday"}}})


@pytest.fixture(scope="module")
def frame():
    """Two storeys of 3 × 2 columns."""
    return build_frame(*grid_lines(x_bays=[8000] * 2, y_bays=[7000], storey_heights=[4000] * 2))


def test_every_value_of_the_settings_is_listed(frame):
    written = {
        "code": "tw-src-2011",
        "defaults": {"rebar": "SD280", "crosstie_interval": 2},
        "materials": {"fc350": {"fc": "31 MPa"}},
        "bar_sizes": {"27 mm": "D25"},
        "forces": {"cases": {"Stuff": "D"}, "labels": {"units": "C9"}},
        "storeys": {"1F": {"live_load": "3 kPa"}},
        "members": [{"names": "C1-A", "seismic": False, "details": {"hook_angle": 90}, "who": "Wu"}],
    }
    basis = basis_of(check(frame, parse_settings(written), select=RULE))
    answers = [one for one in basis.given if one.is_answer]
    expected = ["2011 code, in force", "SD280", "2", "31 MPa", "D25", "Dead load", "C9", "3 kPa", "No", "90°"]
    assert [one.value for one in answers] == expected
    assert (answers[-2].what.count("C1-A"), answers[-2].who) == (2, "Wu")
    assert [one.source for one in basis.grades if "f'c 31 MPa" in one.grade] == ['settings for "fc350"']


def test_all_of_a_kind_are_not_listed_and_no_other_is_taken_for_them(frame):
    report = check(frame, select=RULE)
    places, results = Places(report.structure), [one for one in report.results if one.segment.role == "column"]
    storey = [one for one in results if one.level == "1F"]
    assert places.of(results, 40) == "all 12 columns"
    assert places.of(results[1:], 40) == f"all 12 columns except {results[0].location.name}"
    assert places.of(storey, 40) == f"{storey[0].location.storey}: all 6 columns"
    assert all(one.member.name in places.of(storey[1:], 40) for one in storey[1:])
    assert places.of(storey[1:], 2).endswith("and 3 more")


def test_a_waiver_whose_only_member_is_gone_gives_one_notice(frame):
    waiver = {"rule": RULE, "ids": "0" * 22, "reason": "Tested", "who": "Chen"}
    report = check(frame, parse_settings({"waivers": [waiver]}), select=RULE)
    (notice,) = (one for one in report.notices if "Chen" in one.message)
    assert ("redrawn" in notice.message, notice.elements) == (True, ("0" * 22,))


def test_an_acceptance_that_is_dropped_says_why(app):
    assert not app.accept("C1-A", "C2-A", reason="Tested")
    old = app.session.finished().results[app.keys("C1-A")[0]].subject
    app.add("b.ifc", model(200, 200, 200).replace(old.encode(), b"0" * 22), instead="frame.ifc")
    assert app.outcome("C1-A") == "fail"
    why = f"the member was redrawn and has a new GlobalId: Tested (Chen, {TODAY})"
    for name in ("minutes", "files"):
        said = app.words(name)
        assert said.count(why) == 1 and "C1-A" in said.partition(why)[0][-100:]
    assert why in app.page("meeting")
    assert "no longer in the model: 1. A member that is redrawn" in ranked_notices(app.report)[0].message


def test_each_item_has_its_number_its_issues_and_a_picture(app):
    app.page("download/issues.bcf")
    first, title = app.entry("C1-A").number, app.session.finished().results[app.keys("C1-A")[0]].title
    assert f"{title} × 2 {first.whole} " in app.words("minutes")
    assert not app.post("decide", keys=app.keys("C1-A"), name="Amy", assignee="Lin")
    assert f"Lin Priority · Due 1 {title} {first} Column C1-A" in app.words("minutes")
    archive = read_archive(app.issues)
    theirs = Topic.create(str(uuid.uuid4()), archive.version, "wu@example.com", datetime.now(timezone.utc))
    theirs.set("Title", "Duct through the beam")
    theirs.set_attribute("TopicStatus", "Open")
    theirs.files["snapshot.png"] = app.session.drawings(app.session.finished()).png(app.report.failures[0])
    archive.topics[theirs.guid] = theirs
    write_archive(archive, app.issues)
    page = app.page("minutes")
    assert "Duct through the beam" in page and page.count('<td class="picture"><img') == 1
    assert page.count('<td class="picture"><svg') + 1 == page.count('<td class="item">') > 2
