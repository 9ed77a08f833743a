"""A topic for each problem, and the priority that its rank gives."""

from dataclasses import replace

import pytest

from panelzone_bim.bcf.deciding import Change, decide
from panelzone_bim.bcf.rounds.wording import stored_place
from panelzone_bim.language import Voice
from support.bcf_files import assert_valid, markups, only_markup, review, status
from support.rounds import A1, A2, B1, UNCHECKED, report, write_bcf


@pytest.fixture
def out(tmp_path):
    return tmp_path / "issues.bcf"


def states(found):
    return [entry.state for entry in found.entries]


def priority(path):
    return only_markup(path).findtext("Topic/Priority")


def draft_only(values):
    checked = report(values)
    return replace(checked, results=tuple(replace(each, in_force="pass") for each in checked.results))


@pytest.mark.parametrize("forget", [False, True])
def test_a_problem_is_one_topic_until_its_last_member_is_fixed(out, forget):
    assert states(write_bcf(report({A1: 450, B1: 400}), out, group_by="problem")) == ["new"]
    markup = only_markup(out)
    assert markup.findtext("Topic/Title") == "PZ-1 Bars too far apart"
    assert "Column C2-B at B/2, 1F: 400 mm against a limit of 300 mm" in markup.findtext("Topic/Description")
    for values, state in (({A2: 450}, "still-open"), ({A2: UNCHECKED}, "undecidable"), ({}, "fixed")):
        review(out, out, forget=forget)
        assert states(write_bcf(report(values), out)) == [state]
    assert states(write_bcf(report({B1: 400}), out)) == ["reopened"]
    assert_valid(out)


def test_earlier_topics_are_gathered_into_a_problem(out):
    write_bcf(report({A1: 450, B1: 400}), out)
    assert states(write_bcf(report({A1: 450, B1: 400}), out, group_by="problem")) == ["still-open"]
    assert sorted(map(status, markups(out))) == ["Closed", "Closed", "Open"]


@pytest.mark.parametrize("version", ["2.1", "3.0"])
def test_the_priority_follows_the_rank_until_someone_works_on_the_topic(out, version):
    write_bcf(draft_only({A1: 450}), out, version=version)
    assert priority(out) == "Normal"
    write_bcf(report({A1: 450}), out)
    assert priority(out) == "High"
    review(out, out, comment="High is right.")
    write_bcf(draft_only({A1: 450}), out)
    assert priority(out) == "High"
    assert_valid(out)


@pytest.mark.parametrize("theirs", ["Low", ""])
def test_a_priority_that_a_person_set_or_cleared_stays(out, theirs):
    (entry,) = write_bcf(report({A1: 450}), out).entries
    decide(out, [entry.topic], "lin@example.com", {"priority": Change(theirs, seen=("High",))})
    write_bcf(draft_only({A1: 400}), out)
    assert (priority(out) or "") == theirs


def test_a_later_copy_with_our_priority_does_not_undo_a_persons(out, tmp_path):
    (entry,) = write_bcf(report({A1: 450}), out).entries
    sent = tmp_path / "sent.bcf"
    sent.write_bytes(out.read_bytes())
    decide(out, [entry.topic], "lin@example.com", {"priority": Change("Low", seen=("High",))})
    for words in ("Seen.", "Seen again.", "And again."):  # each is stamped after the one before
        decide(sent, [entry.topic], "wu@example.com", {}, words)
    write_bcf(report({A1: 450}), out, previous=sent)
    assert priority(out) == "Low"


@pytest.mark.parametrize(
    ("place", "said"),
    [
        ("Column C1 at 1F", "1F 柱 C1"),
        ("Joint on C1 at 2F, direction x", "2F 柱 C1 之梁柱接頭，x 向"),
        ("Joint on C1 at B/3, 2F, direction y", "2F B/3 柱 C1 之梁柱接頭，y 向"),
        ("Beam G1 near B/2-3, 2F", "2F B/2-3 附近 梁 G1"),
    ],
)
def test_a_stored_place_is_said_again(place, said):
    assert (stored_place(place), Voice("zh-TW").say(stored_place(place))) == (place, said)
