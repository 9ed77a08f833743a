"""Short numbers that last, a status that a person set, and the copy with a topic for each problem."""

from dataclasses import replace
from datetime import datetime, timezone

import pytest

from panelzone_bim import bcf
from panelzone_bim.bcf.api import standing, take_back
from panelzone_bim.bcf.deciding import Change, decide
from panelzone_bim.bcf.files.archive import read_archive, write_archive
from panelzone_bim.bcf.files.record import RECORD
from panelzone_bim.bcf.handout import write_handout
from panelzone_bim.bcf.others import open_issue
from panelzone_bim.language import ENGLISH
from panelzone_bim.outputs.drawing import Drawings
from support.bcf_files import assert_valid
from support.outside import RELEASES
from support.rounds import A1, A2, B1, frame, report
from support.rounds import write_bcf as write_with_pictures

BOTH = {A1: 450, B1: 400}


@pytest.fixture
def out(tmp_path):
    return tmp_path / "issues.bcf"


def picture(result):
    return b"picture"


def write(values, out, **options):
    return bcf.write_bcf(report(values), out, picture, **options)


def numbers(found):
    return {entry.title.partition(": Column ")[2]: str(entry.number) for entry in found.entries}


def decisions(out, values=BOTH):
    return {str(entry.number): entry.decision for entry in standing(report(values), out, None).entries}


def edited(path, change):
    """As another tool sends it back: without our files."""
    archive, back = read_archive(path), path.with_name("back.bcf")
    archive.files.pop(RECORD, None)
    for topic in archive.topics.values():
        topic.files.pop(RECORD, None)
        change(topic)
        topic.touch("designer@example.com", datetime.now(timezone.utc))
    write_archive(archive, back)
    return back


def hand_out(out, values=BOTH):
    write(values, out)
    write_handout(report(values), out, out.with_name("problems.bcf"), picture, ENGLISH)
    return out.with_name("problems.bcf")


def test_numbers_last_through_another_tool_and_none_is_used_twice(out, tmp_path):
    foreseen = numbers(standing(report(BOTH), out, None))
    assert foreseen == numbers(write(BOTH, out)) == {"C1-A at A/1, 1F": "PZ-1.1", "C2-B at B/2, 1F": "PZ-1.2"}
    later = write({A2: 900, B1: 400}, tmp_path / "next.bcf", previous=edited(out, lambda topic: None))
    assert numbers(later) == {**foreseen, "C1-A at A/1, 2F": "PZ-1.3"}


def test_a_number_outlasts_a_persons_title_and_a_new_globalid(out):
    before = numbers(write(BOTH, out))
    back = edited(out, lambda topic: topic.set("Title", "#4 bars, please"))
    found = bcf.write_bcf(report(BOTH, structure=frame("new")), out, picture, previous=back)
    assert numbers(found) == before
    assert {topic.get("Title") for topic in read_archive(out).topics.values()} == {"#4 bars, please"}


def test_two_archives_that_used_one_number_are_told_apart(out, tmp_path):
    write({A1: 450}, out)
    write({B1: 400}, tmp_path / "other.bcf")
    assert sorted(numbers(write(BOTH, out, previous=tmp_path / "other.bcf")).values()) == ["PZ-1.1", "PZ-1.2"]


def test_a_released_archive_gets_numbers_once(out):
    first = write_with_pictures(report({A1: 400}), out, previous=RELEASES[-1] / "issues-2.1.bcf")
    written = out.read_bytes()
    assert sorted(numbers(first).values()) == ["PZ-1.1", "PZ-1.2"]
    assert numbers(write({A1: 400}, out)) == numbers(first) and out.read_bytes() == written


def test_resolved_is_remembered_until_it_is_fixed(out):
    write({A1: 450}, out)
    take_back(edited(out, lambda topic: topic.set_attribute("TopicStatus", "Resolved")), out, report({A1: 450}))
    assert decisions(out, {A1: 450})["PZ-1.1"].marked == "Resolved"
    (entry,) = write({A1: 450}, out).entries
    assert (entry.decision.status, entry.decision.marked) == ("Open", "Resolved")
    write({}, out)
    assert write({A1: 450}, out).entries[0].decision.marked == ""


@pytest.mark.parametrize("version", ["2.1", "3.0"])
def test_an_issue_of_ones_own_keeps_its_number_and_its_place(out, version):
    checked = report({A1: 450})
    bcf.write_bcf(checked, out, picture, version=version)
    beam = next(one for one in checked.structure.segments if one.role == "beam")
    for on in (beam, checked.structure.joints[0]):
        said = {"title": "Sleeve <b>", "description": "For a duct.", "fields": {"assignee": "Lin", "due": ""}}
        open_issue(out, checked, on, Drawings(checked).png, author="Amy", **said)
    assert_valid(out)
    found = bcf.write_bcf(report({}, structure=frame("new")), out, picture).others
    titles = [checked.structure.locations.title(on) for on in (beam, checked.structure.joints[0])]
    assert [(str(one.number), one.place) for one in found] == list(zip(("PZ-2", "PZ-3"), titles))
    assert {(one.title, one.is_open, one.decision.assignee) for one in found} == {("Sleeve <b>", True, "Lin")}


@pytest.mark.parametrize("version", ["2.1", "3.0"])
def test_a_handout_has_one_topic_with_what_was_decided_and_closes_it_when_fixed(out, version):
    first, second = (entry.topic for entry in write(BOTH, out, version=version).entries)
    decide(out, [first, second], "Amy", {"due": Change("2027-01-15")}, "Both, please.")
    decide(out, [second], "Amy", {"assignee": Change("Lin"), "priority": Change("Critical")})
    hand_out(out)
    (topic,) = read_archive(path := hand_out(out)).topics.values()
    said = [comment.findtext("Comment") for comment in topic.items("comments")]
    assert (topic.get("Title"), topic.get("Priority")) == ("PZ-1 Bars too far apart", "Critical")
    assert (topic.get("AssignedTo"), topic.get("DueDate")[:10]) == ("", "2027-01-15")
    assert len(said) == 2 and said[0] == "Both, please." and "Lin, due 2027-01-15: PZ-1.2 Column C2-B" in said[1]
    assert_valid(path)
    assert [topic.status for topic in read_archive(hand_out(out, {})).topics.values()] == ["Closed"]


@pytest.mark.parametrize("new_guid", [False, True])
def test_what_was_done_to_a_handout_is_done_to_each_topic_once(out, new_guid):
    first, second = (entry.topic for entry in write(BOTH, out).entries)
    decide(out, [first, second], "Amy", {"assignee": Change("Lin")}, "Both, please.")

    def answer(topic):
        topic.set_attribute("TopicStatus", "Resolved")
        topic.set("DueDate", "2027-02-01T12:00:00")
        topic.add_comment("5c8b1d52-0d0b-4b6e-9a55-3f1f6f1f0a01", "Redrawn.", "Wu", datetime.now(timezone.utc))
        if new_guid:
            topic.set_attribute("Guid", "5c8b1d52-0d0b-4b6e-9a55-3f1f6f1f0a02")

    back = edited(hand_out(out), answer)
    decide(out, [second], "Amy", {"assignee": Change("Chen", ["Lin"])})  # after it went out
    for _ in range(2):
        take_back(back, out, report(BOTH))
    found = decisions(out)
    assert {number: one.assignee for number, one in found.items()} == {"PZ-1.1": "Lin", "PZ-1.2": "Chen"}
    for one in found.values():
        assert (one.due, one.marked) == ("2027-02-01", "Resolved")
        assert [comment.words for comment in one.comments] == ["Both, please.", "Redrawn."]
    assert_valid(out)


def test_a_handout_given_as_the_previous_round_opens_nothing_new(out):
    back = edited(hand_out(out), lambda topic: topic.set_attribute("TopicStatus", "Accepted"))
    found = write({B1: 400}, out, previous=back).entries
    assert [(entry.state, entry.decision.offered) for entry in found] == [("fixed", False), ("reopened", True)]


def test_a_ratio_with_no_bound_is_not_given_as_a_figure(out):
    checked = report({A1: 450})
    none = [replace(r, finding=replace(r.finding, ratio=999.0)) if r.status == "fail" else r for r in checked.results]
    bcf.write_bcf(replace(checked, results=tuple(none)), out, picture)
    (topic,) = read_archive(out).topics.values()
    assert "Value: 450 mm against a limit of 300 mm\n" in topic.get("Description")
