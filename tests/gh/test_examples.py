"""The example definitions, solved by following their wires."""

import itertools
import shutil

import numpy as np
import pytest

from panelzone_bim.outputs.coloured_model import COLOURS
from support.definitions import Definition, Solved, containers
from support.scripts import load_script

EXAMPLES = ["rcs_joint_study.ghx", "check_ifc.ghx"]
drawing = load_script("gh_components/draw_canvas.py")


def colours(solution, *outputs):
    return {colour for output in outputs for mesh in solution["Preview"].all(output) for colour in mesh.colours}


def errors(solution):
    return [each.said("error") for each in solution.values() if isinstance(each, Solved) and each.said("error")]


@pytest.mark.parametrize("units", ["Millimeters", "Meters"])
def test_dragging_the_slider_turns_the_joint_from_red_to_green(built, rhino, units):
    rhino.units = units
    study = Definition(built / "examples" / "rcs_joint_study.ghx")

    red = study.solve()
    assert errors(red) == []
    assert (red["Check"]["verdict"], red["Filter Results"].all("rule")) == ("fail", ["bearing-plate-thickness"])
    assert red["Check"]["ratio"] > 1
    assert colours(red, "concrete", "steel", "plates", "markers") == {COLOURS["fail"]}
    assert "10 mm thick" in red["working"][0]
    assert "Kathuria et al. 2015" in red["models"]

    green = study.solve({"plate thickness": 16})
    assert errors(green) == []
    assert (green["Check"]["verdict"], green["Check"].said("warning")) == ("pass", "")
    assert green["Check"]["ratio"] <= 1
    assert colours(green, "concrete", "steel", "plates", "bars", "markers") == {COLOURS["pass"]}


def test_the_study_sweeps_to_a_joint_that_passes(built, rhino):
    solution = Definition(built / "examples" / "rcs_joint_study.ghx").solve({"run": True})
    sweep = solution["Sweep"]
    assert len(sweep.trees["ratios"]) == 4 * 7
    passing = [weight for weight, verdict in zip(sweep.all("weights"), sweep.all("verdicts")) if verdict == "pass"]
    assert 0 < len(passing) < 28
    assert sweep.all("weights")[sweep["index"]] == min(passing)
    assert "plates.thickness = 16" in solution["lightest"][0]
    assert "Nothing in it was left unchecked" in solution["lightest"][0]


def test_the_ifc_example_finds_its_two_faults_and_exports_only_when_told(built, rhino, tmp_path):
    folder = shutil.copytree(built / "examples", tmp_path / "範例")
    review = Definition(folder / "check_ifc.ghx")
    solution = review.solve()
    assert errors(solution) == []
    found = solution["Filter Results"]
    assert set(zip(found.all("rule"), found.all("place"))) == {
        ("hoop-pitch-seismic", "Column C1-A at A/1, 1F"),
        ("hoop-hooks", "Column C2-B at B/2, 2F"),
    }
    assert not (folder / "panelzone-out").exists()

    assert errors(review.solve({"run": True})) == []
    written = {path.name for path in (folder / "panelzone-out").iterdir()}
    assert written == {"src_frame.checked.ifc", "issues.bcf", "report.html"}


def overlap(a, b):
    return a[0] < b[2] and b[0] < a[2] and a[1] < b[3] and b[1] < a[3]


@pytest.mark.parametrize("name", EXAMPLES)
def test_nothing_on_the_canvas_overlaps(built, name):
    everything = containers(built / "examples" / name)
    objects = [each for each in everything if each.value("Name") != "Group"]
    boxes = {each.value("InstanceGuid"): drawing.corners(each) for each in objects}
    groups = [np.array([boxes[guid] for guid in each.values("ID")]) for each in everything if each.values("ID")]
    outlines = [(*(group[:, :2].min(axis=0) - 20), *(group[:, 2:].max(axis=0) + 20)) for group in groups]
    for alike in (boxes.values(), outlines):
        assert [pair for pair in itertools.combinations(alike, 2) if overlap(*pair)] == []
    under = [
        (sender.value("NickName"), receiver.value("NickName"), drawing.corners(other))
        for sender, receiver, points in drawing.wires(objects)
        for other in objects
        if other is not sender and other is not receiver
        if points[0, 0] >= points[-1, 0] or overlap_any(points, boxes[other.value("InstanceGuid")])
    ]
    assert under == []
    assert drawing.draw(built / "examples" / name).width > max(box[2] for box in boxes.values())


def overlap_any(points, box):
    return ((points > box[:2]) & (points < box[2:])).all(axis=1).any()
