"""Review rounds whose language or units change on the way."""

import re

import pytest

from panelzone.model.editions import DRAFT, IN_FORCE
from panelzone_bim.bcf import compare_round
from panelzone_bim.language import ENGLISH, Voice
from support.bcf_files import assert_valid, comments, markups, only_markup, review, status, unzip
from support.rounds import A1, B1, UNCHECKED, report, waiver, without, write_bcf

CHINESE = Voice("zh-TW", "kgf")
FAILING = {A1: 450, B1: 400}


@pytest.fixture
def out(tmp_path):
    return tmp_path / "issues.bcf"


def states(review_round):
    return [entry.state for entry in review_round.entries]


def machine_read(path):
    topics = [(dict(m.find("Topic").attrib), m.findtext("Topic/Labels")) for m in markups(path)]
    return topics, {name: data for name, data in unzip(path).items() if name.endswith(".json")}


@pytest.mark.parametrize("grouping", ["finding", "member", "type", "storey"])
def test_another_voice_rewords_the_same_topics_and_says_nothing(out, grouping):
    write_bcf(report(FAILING), out, group_by=grouping)
    before = machine_read(out)
    for voice, value in (
        (CHINESE, "45 cm，限值 30 cm"),
        (Voice(units="kgf"), "45 cm against"),
        (ENGLISH, "450 mm against"),
    ):
        assert set(states(write_bcf(report(FAILING), out, voice=voice))) == {"still-open"}
        assert machine_read(out) == before
        assert any(value in markup.findtext("Topic/Description") for markup in markups(out))
        assert not any(map(comments, markups(out)))
        once = out.read_bytes()
        write_bcf(report(FAILING), out, voice=voice)
        assert out.read_bytes() == once
    assert_valid(out)


@pytest.mark.parametrize("edit", [{"description": "Ours now."}, {"new_guids": True, "forget": True}])
def test_wording_that_may_be_a_persons_is_left_alone(out, edit):
    write_bcf(report({A1: 450}), out)
    before = unzip(review(out, out, **edit))
    write_bcf(report({A1: 450}), out, voice=CHINESE)
    assert [unzip(out)[name] for name in before] == list(before.values())


def test_a_change_is_still_reported_in_a_new_voice(out):
    write_bcf(report({A1: 450}), out)
    write_bcf(report({A1: 400}), out, voice=CHINESE)
    (comment,) = comments(only_markup(out))
    assert comment.startswith("仍不合格。")
    assert "40 cm" in comment


@pytest.mark.parametrize("later", [{"values": {A1: UNCHECKED}}, {"values": {A1: 450}, "waivers": [waiver(450)]}, {}])
def test_what_was_said_once_is_not_said_again_in_another_voice(out, later):
    write_bcf(report({A1: 450}), out, voice=CHINESE)
    first = write_bcf(report(**later), out, voice=CHINESE)
    once = out.read_bytes()
    assert write_bcf(report(**later), out) == first
    assert out.read_bytes() == once


def test_a_chinese_topic_is_fixed_and_its_entry_can_be_said_either_way(out):
    write_bcf(report({A1: 450}), out, voice=CHINESE)
    (entry,) = write_bcf(report(), out, voice=CHINESE).entries
    assert (entry.state, status(only_markup(out))) == ("fixed", "Closed")
    assert entry.title.endswith("Column C1-A at A/1, 1F")
    assert entry.note.startswith("250 mm against a limit of 300 mm")
    assert CHINESE.say(entry.note).startswith("25 cm，限值 30 cm")


def test_a_member_that_is_gone_is_named_in_chinese(out):
    write_bcf(report({A1: 450}), out)
    write_bcf(report(structure=without("C1-A")), out, voice=CHINESE)
    (comment,) = comments(only_markup(out))
    assert "1F A/1 柱 C1-A" in comment
    assert re.findall("[A-Za-z]{2,}", comment) == ["GlobalId"]


@pytest.mark.parametrize(("raised", "other"), [(DRAFT, IN_FORCE), (IN_FORCE, DRAFT)])
def test_the_edition_is_read_from_a_chinese_description(out, raised, other):
    write_bcf(report({A1: 450}, code=raised), out, voice=CHINESE)
    review(out, out, new_guids=True, forget=True)
    assert states(compare_round(report(code=raised), previous=out)) == ["fixed"]
    assert states(compare_round(report(code=other), previous=out)) == ["undecidable"]
