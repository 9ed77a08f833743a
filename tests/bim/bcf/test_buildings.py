"""Telling another building's archive from an earlier round of this one."""

import re
from dataclasses import replace
from functools import cache

import numpy as np
import pytest

from panelzone.parametric import Column, ColumnCage, build_grid
from panelzone_bim import check_files, export_ifc, write_outputs
from panelzone_bim.bcf import compare_round, write_bcf
from support.bcf_files import markups, rezip, unzip
from support.command import results_in, run
from support.outside import REPOSITORY

SAMPLES = REPOSITORY / "samples_ifc"
# What is left of panelzone.json: the first release wrote none at the top, and many tools drop them all.
KEPT = {"all": lambda name: True, "release": lambda name: name != "panelzone.json", "none": lambda n: ".json" not in n}


@cache
def checked(path, select=()):
    return check_files(path, select=select)


def round_of(report, out, **options):
    return write_bcf(report, out, lambda result: b"png", **options)


def first_round(report, out, kept):
    round_of(report, out)
    return rezip(out, {name: data for name, data in unzip(out).items() if KEPT[kept](name)}).read_bytes()


@pytest.mark.parametrize("kept", KEPT)
@pytest.mark.parametrize(
    ("first", "second", "select"),
    [
        ("rcs_frame", "src_encased_h", ()),
        ("rcs_frame", "src_encased_h", "joint-shear"),
        ("src_encased_h", "rcs_frame", ()),
        ("src_encased_h", "src_passing", ()),
        ("src_encased_box", "src_passing", ()),
    ],
)
def test_another_buildings_archive_is_set_aside_whole(tmp_path, first, second, select, kept):
    """The samples share their grid, their columns' size and their members' GlobalIds."""
    out, later = tmp_path / "issues.bcf", checked(SAMPLES / f"{second}.ifc", select)
    before = first_round(checked(SAMPLES / f"{first}.ifc", select), out, kept)
    taken = tmp_path / f"issues-{first}.bcf"
    taken.write_bytes(b"kept")
    review_round = round_of(later, out)
    assert [entry.state for entry in review_round.entries] == ["new"] * len(later.failures)
    assert not review_round.has_previous and len(markups(out)) == len(later.failures)
    assert f"issues-{first}-2.bcf" in review_round.notices[0]
    assert (taken.read_bytes(), (tmp_path / f"issues-{first}-2.bcf").read_bytes()) == (b"kept", before)
    assert round_of(later, out).notices == ()


@pytest.mark.parametrize("kept", KEPT)
def test_two_buildings_in_files_of_one_name_are_told_apart(tmp_path, kept):
    model, out = tmp_path / "model.ifc", tmp_path / "issues.bcf"
    model.write_bytes((SAMPLES / "rcs_frame.ifc").read_bytes())
    first_round(check_files(model), out, kept)
    model.write_bytes((SAMPLES / "src_encased_h.ifc").read_bytes())
    assert {entry.state for entry in round_of(check_files(model), out).entries} == {"new"}


def test_another_buildings_previous_round_is_left_alone(tmp_path):
    theirs, out, report = tmp_path / "theirs.bcf", tmp_path / "issues.bcf", checked(SAMPLES / "src_encased_h.ifc")
    before = first_round(checked(SAMPLES / "rcs_frame.ifc"), theirs, "none")
    round_of(report, out)
    for state, review_round in (
        ("still-open", round_of(report, out, previous=theirs)),
        ("new", compare_round(report, previous=theirs)),
    ):
        assert {entry.state for entry in review_round.entries} == {state}
        assert "theirs.bcf is about another building (rcs_frame.ifc)" in review_round.notices[0]
    assert theirs.read_bytes() == before and len(list(tmp_path.iterdir())) == 2


def test_the_terminal_and_the_results_give_the_notice(tmp_path):
    write_outputs(checked(SAMPLES / "rcs_frame.ifc", "joint-shear"), tmp_path, formats="bcf")
    done = run("check", SAMPLES / "src_encased_h.ifc", "--out", tmp_path, "--select=joint-shear", "--formats=bcf,json")
    assert "issues-rcs_frame.bcf" in done.out and "fixed" not in done.out
    assert "another building" in results_in(tmp_path)["notices"][0]["message"]


@pytest.fixture(scope="module")
def exports(tmp_path_factory):
    """One frame whose two faults are mended one by one, and which grows by a storey."""
    folder, sparse = tmp_path_factory.mktemp("exports"), Column(cage=ColumnCage(auxiliary_bars=0))

    def export(name, faulty, storeys=2, new_ids=False):
        overrides = {(column, "1F"): sparse for column in faulty}
        scene = build_grid(x_bays=(8000,), y_bays=(7000,), storey_heights=(4000,) * storeys, overrides=overrides)
        path = folder / f"{name}.ifc"
        export_ifc(scene, path)
        if new_ids:
            path.write_text(re.sub(r"\('([0-3])([\w$]{21})',", lambda m: f"('{m[1]}{m[2][::-1]}',", path.read_text()))
        return check_files(path, select="bar-spacing-max")

    return {
        "first": export("first", ["C1-A", "C2-B"]),
        "revised": export("revised", ["C1-A"], storeys=3),
        "new ids": export("again", ["C1-A"], new_ids=True),
        "both": export("both", ["C1-A"], storeys=3, new_ids=True),
    }


@pytest.mark.parametrize("kept", KEPT)
@pytest.mark.parametrize("later", ["revised", "new ids", "both"])
def test_the_same_building_keeps_its_topics_under_another_file_name(tmp_path, exports, later, kept):
    back = tmp_path / "back.bcf"
    first_round(exports["first"], back, kept)
    review_round = round_of(exports[later], tmp_path / "issues.bcf", previous=back)
    assert [entry.state for entry in review_round.entries] == ["still-open", "fixed"]
    # With another project and another file name, a twin would look just the same.
    assert ["twin" in notice for notice in review_round.notices] == [True] * (later != "revised" and kept == "all")


@pytest.mark.parametrize(
    ("bay", "column", "states"),
    [(8000, Column(), {"fixed"}), (5000, Column(), {"fixed"}), (5000, Column(1000, 1000), set())],
    ids=["mended", "mended and moved", "another building"],
)
def test_two_buildings_with_one_project_id_and_file_name(tmp_path, bay, column, states):
    def states_of(bay, column):
        scene = build_grid(x_bays=(bay,), y_bays=(bay,), storey_heights=(bay / 2,), column=column)
        report = check_files(export_ifc(scene, tmp_path / "model.ifc"), select="bar-spacing-max")
        return {entry.state for entry in round_of(report, tmp_path / "issues.bcf").entries}

    assert states_of(8000, Column(cage=ColumnCage(auxiliary_bars=0))) == {"new"}
    assert states_of(bay, column) - {"new"} == states


@pytest.mark.parametrize(
    ("name", "east", "file", "verdict"),
    [
        ("Tower A", 0, "b.ifc", "same"),
        ("Tower B", 0, "b.ifc", "other"),
        ("Tower B", 60_000, "a.ifc", "other"),
        ("Tower B", 0, "a.ifc", "doubted"),
        ("Tower A", 60_000, "a.ifc", "doubted"),
    ],
)
def test_twins_are_told_apart_by_their_names_and_their_plots(tmp_path, exports, name, east, file, verdict):
    def of(report, name, east, file):
        to_map, scene = np.eye(4), report.structure.scene
        to_map[0, 3] = east
        source = replace(scene.sources[0], name=file, buildings=(name,), to_map=to_map)
        return replace(report, structure=replace(report.structure, scene=replace(scene, sources=(source,))))

    round_of(of(exports["first"], "Tower A", 0, "a.ifc"), tmp_path / "issues.bcf")
    later = round_of(of(exports["revised"], name, east, file), tmp_path / "issues.bcf")
    assert [entry.state for entry in later.entries] == (["new"] if verdict == "other" else ["still-open", "fixed"])
    assert any("twin" in notice for notice in later.notices) == (verdict == "doubted")


def test_a_buildings_name_is_read():
    assert checked(SAMPLES / "rcs_frame.ifc", "joint-shear").structure.scene.sources[0].buildings == ("Building",)
