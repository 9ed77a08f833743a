import random
from dataclasses import replace

import pytest

import panelzone
from panelzone.model.editions import IN_FORCE
from panelzone.parametric import Column, ColumnCage, build_joint
from panelzone_bim.bcf import compare_round
from support.bcf_files import (
    assert_valid,
    comments,
    markups,
    only_markup,
    renumber,
    review,
    rezip,
    status,
    unzip,
    viewpoints,
)
from support.outside import each_release
from support.rounds import A1, A2, B1, B2, UNCHECKED, frame, gap, report, waiver, without, write_bcf

# What other tools do to an archive on its way through them.
TOOLS = {
    "faithful": {},
    "drops-files": {"forget": True},
    "rewrites-text": {"forget": True, "description": "See the minutes."},
    "renames-views": {"forget": True, "new_guids": True},
}


@pytest.fixture
def out(tmp_path):
    return tmp_path / "issues.bcf"


@pytest.fixture(params=TOOLS)
def run(request, out):
    """Runs a round on the archive as a tool returns it, checks that a rerun changes nothing, and gives the states."""

    def run_round(checked, **options):
        if out.exists():
            review(out, out, **TOOLS[request.param])
        review_round = write_bcf(checked, out, **options)
        written = out.read_bytes()
        write_bcf(checked, out, **options)
        assert out.read_bytes() == written
        return sorted(entry.state for entry in review_round.entries)

    return run_round


@pytest.mark.parametrize("grouping", ["finding", "member", "problem"])
def test_topics_that_a_server_gave_new_guids_are_carried_on_under_those(run, out, grouping):
    run(report({A1: 450, B2: 450}), group_by=grouping)
    theirs = {markup.find("Topic").get("Guid") for markup in markups(renumber(out, out))}
    assert run(report({A1: 400})) == ["fixed", "still-open"][grouping == "problem" :]
    assert set(run(report())) == {"fixed"}
    assert {markup.find("Topic").get("Guid").lower() for markup in markups(out)} == theirs
    assert_valid(out)


@pytest.mark.parametrize("tool", TOOLS)
def test_renumbered_topics_are_merged_with_the_copies_that_were_kept(out, tmp_path, tool):
    write_bcf(report({A1: 450}), out)
    back = review(renumber(out, tmp_path / "back.bcf"), tmp_path / "back.bcf", comment="Seen", **TOOLS[tool])
    assert [entry.state for entry in write_bcf(report(), out, previous=back).entries] == ["fixed"]
    assert status(only_markup(out)) == "Closed" and "Seen" in comments(only_markup(out))


def test_a_finding_is_kept_fixed_and_reopened_in_one_topic(run, out):
    assert run(report({A1: 450})) == ["new"]
    assert run(report({A1: 400})) == ["still-open"]
    assert run(report({A1: 280})) == ["fixed"]
    assert status(only_markup(out)) == "Closed"
    assert run(report({A1: 350})) == ["reopened"]
    assert status(only_markup(out)) == "Open"
    still, fixed, again = comments(only_markup(out))
    assert "400 mm" in still and "280 mm against a limit of 300 mm" in fixed and "fails again" in again
    assert len(viewpoints(out)) == 3
    assert_valid(out)


@pytest.mark.parametrize(
    ("later", "why"),
    [
        (lambda: report({A1: UNCHECKED}), "could not be checked"),
        (lambda: report({A1: None}), "no result of this rule"),
        (lambda: report({A1: replace(gap(400), status="warn")}), "warning"),
        (lambda: report({A1: replace(gap(250), estimated=True)}), "gravity estimate"),
        (lambda: report(structure=without("C1-A")), "not found"),
        (lambda: report(structure=frame("new", shift=500.0)), "not found"),
        (lambda: report(selected=False), "not run"),
        (lambda: report(code=IN_FORCE), "raised under tw-src-2021-draft"),
    ],
)
def test_what_was_not_seen_to_pass_is_not_fixed(run, out, later, why):
    run(report({A1: 450}))
    assert run(later()) == ["undecidable"]
    assert why in compare_round(later(), previous=out).entries[0].note
    assert status(only_markup(out)) == "Open"
    assert run(report()) == ["fixed"]


def test_a_waived_finding_is_accepted_until_the_waiver_lapses(run, out):
    run(report({A1: 400}))
    assert run(report({A1: 400}, waivers=[waiver(400)])) == ["accepted"]
    assert status(only_markup(out)) == "Closed" and "not fixed" in comments(only_markup(out))[-1]
    assert run(report({A1: 450}, waivers=[waiver(400)])) == ["reopened"]


@pytest.mark.parametrize("word", ["Closed", "RESOLVED", "已關閉"])
def test_a_topic_closed_while_it_fails_is_reopened(run, out, word):
    run(report({A1: 400}))
    review(out, out, status=word)
    assert run(report({A1: 400})) == ["reopened"]
    assert status(only_markup(out)) == "Open" and "still fails" in comments(only_markup(out))[-1]


def test_a_new_export_is_matched_by_place_and_shape(run):
    run(report({A1: 450, A2: 450, B2: 450}))
    assert run(report({A2: 450, B2: 450, B1: 450}, structure=frame("new"))) == ["fixed", "new", *["still-open"] * 2]
    assert run(report({B2: 450, B1: 450}, structure=frame("again"))) == [*["fixed"] * 2, *["still-open"] * 2]


def test_a_new_export_keeps_a_joints_directions_apart(run, out):
    x, y = ("C1-A", "2F", "x"), ("C1-A", "2F", "y")
    run(report({x: 400, y: 400}, subject="joint-direction"))
    assert run(report({y: 400}, subject="joint-direction", structure=frame("new"))) == ["fixed", "still-open"]
    assert {m.findtext("Topic/Title")[-1]: status(m) for m in markups(out)} == {"x": "Closed", "y": "Open"}


def test_a_member_that_moved_keeps_its_topic(run):
    run(report({B1: 450}))
    assert run(report({B1: 450}, structure=frame(shift=500.0))) == ["still-open"]


@pytest.mark.parametrize("group_by", ["type", "storey"])
def test_a_group_is_fixed_only_when_all_of_it_passes(run, group_by):
    run(report({A1: 450, B1: 400}), group_by=group_by)
    assert run(report({B1: 400, ("C1-B", "1F"): 400})) == ["still-open"]
    assert run(report(structure=without("C1-A"))) == ["undecidable"]
    assert run(report({B1: UNCHECKED})) == ["undecidable"]
    assert run(report()) == ["fixed"]


def test_regrouping_moves_only_topics_that_nobody_has_worked_on(run, out):
    run(report({A1: 450}))
    review(out, out, comment="Ours to fix.")
    failing = report({A1: 450, A2: 450, B1: 400})
    run(failing)
    assert run(failing, group_by="type") == ["still-open"] * 2
    moved = [comments(markup)[-1] for markup in markups(out) if status(markup) == "Closed"]
    assert len(moved) == 2 and all("Regrouped, not fixed" in text for text in moved)
    assert run(failing) == ["still-open"] * 2
    assert run(failing, group_by="finding") == ["still-open"] * 3
    assert sorted(map(status, markups(out))) == ["Closed", "Open", "Open", "Open"]


@pytest.mark.parametrize("version", ["2.1", "3.0"])
def test_what_people_added_survives(tmp_path, out, version):
    write_bcf(report({A1: 450}), out, version=version)
    edits = {"comment": "Use D29.", "assignee": "detailer@example.com", "status": "Active", "description": "Minutes."}
    back = review(out, tmp_path / "back.bcf", **edits)
    original = back.read_bytes()
    write_bcf(report({A1: 450}), out, previous=back)
    assert unzip(back).items() - unzip(out).items() == set()
    write_bcf(report({A1: 400}), out, previous=back)
    markup = only_markup(out)
    assert (status(markup), markup.findtext("Topic/AssignedTo")) == ("Active", "detailer@example.com")
    assert (markup.findtext("Topic/Description"), comments(markup)[0]) == ("Minutes.", "Use D29.")
    assert back.read_bytes() == original
    assert_valid(out)


@pytest.mark.parametrize("version", ["2.1", "3.0"])
def test_the_archive_at_the_output_path_is_merged_with_the_previous_one(tmp_path, out, version):
    write_bcf(report({A1: 450}), out, version=version)
    back = review(out, tmp_path / "back.bcf", comment="From the server.", assignee="a@example.com")
    write_bcf(report({A1: 400, B1: 400}), out)
    review(out, out, comment="Made in place.", assignee="b@example.com")
    first = write_bcf(report({B1: 400}), out, previous=back)
    written = out.read_bytes()
    assert write_bcf(report({B1: 400}), out, previous=back) == first and out.read_bytes() == written
    (text,) = (" ".join(markup.itertext()) for markup in markups(out) if status(markup) == "Closed")
    assert all(words in text for words in ("From the server.", "Made in place.", "a@example.com", "b@example.com"))
    assert len(viewpoints(out)) == 3
    assert_valid(out)


@pytest.mark.parametrize("seed", range(6))
def test_any_history_keeps_comments_and_leaves_each_failure_in_an_open_topic(tmp_path, out, seed):
    chance = random.Random(seed)
    back, said = None, set()
    for number in range(7):
        values = {place: chance.choice([250, 400, 450, UNCHECKED]) for place in (A1, A2, B1)}
        checked = report(values, structure=frame(chance.choice(["", "", "new"])))
        options = {"previous": back, "group_by": chance.choice([None, None, "finding", "type", "storey"])}
        entries = write_bcf(checked, out, **options).entries
        written = unzip(out)
        write_bcf(checked, out, **options)
        assert unzip(out) == written
        topics = {markup.find("Topic").get("Guid").lower(): markup for markup in markups(out)}
        in_open_topics = {key for e in entries if status(topics[e.topic]) == "Open" for key in e.keys}
        assert {result.key for result in checked.failures} <= in_open_topics
        assert said <= {(guid, text) for guid, markup in topics.items() for text in comments(markup)}
        if chance.random() < 0.7:
            edits = {"comment": chance.choice(["", f"Note {number}."]), "status": chance.choice(["", "", "Closed"])}
            target = chance.choice([out, tmp_path / f"{number}.bcf"])
            back = review(out, target, **edits, **chance.choice(list(TOOLS.values())))
            said |= {(guid, edits["comment"]) for guid in topics if edits["comment"]}


def test_a_snapshot_that_a_tool_dropped_is_kept(tmp_path, out):
    write_bcf(report({A1: 450}), out)
    files = unzip(out)
    back = rezip(tmp_path / "back.bcf", {name: data for name, data in files.items() if not name.endswith(".png")})
    write_bcf(report({A1: 450}), out, previous=back)
    assert unzip(out) == files


def test_a_member_is_not_fixed_by_another_with_the_same_id(out):
    def sharing_an_id(*names):
        columns = [
            segment
            for name in names
            for segment in frame().segments
            if (segment.member.name, segment.level) == (name, "1F")
        ]
        segments = [replace(s, member=replace(s.member, id="0" * 22, occurrence=n)) for n, s in enumerate(columns)]
        return replace(frame(), segments=tuple(segments), members=tuple(segment.member for segment in segments))

    write_bcf(report({A1: 450}, structure=sharing_an_id("C1-A", "C2-B")), out)
    assert [e.state for e in write_bcf(report(structure=sharing_an_id("C2-B")), out).entries] == ["undecidable"]
    assert [e.state for e in write_bcf(report(structure=sharing_an_id("C2-B", "C1-A")), out).entries] == ["fixed"]


def test_comparing_writes_nothing(tmp_path, out):
    write_bcf(report({A1: 450}), out)
    written = out.read_bytes()
    review_round = compare_round(report({B1: 400}), previous=out)
    assert [entry.state for entry in review_round.entries] == ["fixed", "new"] and review_round.has_previous
    assert list(tmp_path.iterdir()) == [out] and out.read_bytes() == written


def test_a_real_fault_is_closed_by_its_fix(run):
    def checked(auxiliary_bars):
        scene = build_joint(column=Column(cage=ColumnCage(auxiliary_bars=auxiliary_bars)))
        return panelzone.check(scene, select=["bar-spacing-max"])

    assert run(checked(0)) == ["new"] * 2
    assert run(checked(2)) == ["fixed"] * 2


@pytest.mark.parametrize("forget", [False, True])
@pytest.mark.parametrize("version", ["2.1", "3.0"])
@each_release
def test_an_archive_of_format_1_is_still_understood(release, tmp_path, out, version, forget):
    """It holds C1-A at 1F failing, and C2-B at 1F failed and then fixed."""
    back = review(release / f"issues-{version}.bcf", tmp_path / "back.bcf", forget=forget)
    review_round = write_bcf(report({B1: 400}, structure=frame("new")), out, previous=back)
    assert [entry.state for entry in review_round.entries] == ["fixed", "reopened"]
    assert any("fails again" in comments(markup)[-1] for markup in markups(out))
