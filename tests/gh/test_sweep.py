"""Sweep."""

import itertools

import pytest

from panelzone_gh.criteria import Criteria
from support.rhino import Curve


@pytest.fixture
def ranges(solve):
    def make(axes):
        return [solve("Sweep Range", parameter=name, values=values)["sweep_range"] for name, values in axes.items()]

    return make


@pytest.fixture
def sweep(solve, ranges):
    def run(axes, model=None, **given):
        return solve("Sweep", model=model or solve("Joint")["model"], ranges=ranges(axes), run=True, **given)

    return run


@pytest.fixture
def checks(monkeypatch):
    """The scene of each check that is run."""
    calls, check = [], Criteria.check
    monkeypatch.setattr(
        Criteria, "check", lambda self, scene, checker: calls.append(scene) or check(self, scene, checker)
    )
    return calls


def test_each_variant_scores_as_it_would_if_wired_by_itself(solve, sweep, checks):
    """The beam's depth and the end hoops change the column without changing its own inputs."""
    axes = {"beam.section.depth": [500, 700], "details.end_hoops": [0, 3], "plates.thickness": [10, 22]}
    forces = solve("Member Forces", member="C1", storey=["1F", "2F"], cases="D", p=9000).all("forces")
    model = solve("Joint", beam=solve("Beam", section=solve("Steel Section")["section"])["beam"])["model"]
    swept = sweep(axes, model, forces=forces)
    assert len(checks) == 8
    for number, (depth, hoops, thickness) in enumerate(itertools.product(*axes.values())):
        joint = solve(
            "Joint",
            beam=solve("Beam", section=f"H{depth}x200x11x17")["beam"],
            details=solve("Joint Details", end_hoops=hoops)["details"],
            plates=solve("Bearing Plates", thickness=thickness)["plates"],
        )
        alone = solve("Check", model=joint["model"], forces=forces)
        judged = [result for result in alone["report"].report.results if result.status in ("pass", "fail")]
        ratios = [max((r.ratio or 0.0 for r in judged if r.rule == rule), default=None) for rule in swept.all("rules")]
        assert swept.trees["ratios"][0, number] == ratios
        assert swept.trees["values"][0, number] == [depth, hoops, thickness]
        found = [swept.all(name)[number] for name in ("verdicts", "worst", "weights")]
        assert found == [alone["verdict"], alone["ratio"], joint["weight"]]


def test_the_lightest_says_what_was_left_unchecked(solve, sweep):
    axes = {"plates.thickness": [22, 12, 16, 19]}
    swept = sweep(axes)
    assert (swept["index"], swept.all("verdicts")[:2]) == (2, ["incomplete", "fail"])
    assert "without a failure" in swept["summary"] and "fc350" in swept["summary"]
    assert all("column-strength" in text for text in (swept["summary"], swept.said("warning")))
    (joint,) = solve("Check", model=swept["lightest"])["report"].report.structure.joints
    assert joint.plates[0].thickness == pytest.approx(16)
    strict = sweep(axes, strict=True)
    assert (strict["lightest"], set(strict.all("worst"))) == (None, {999})
    assert "No variant passes" in strict.said("warning")


def test_a_variant_does_not_win_by_going_unchecked(solve, sweep):
    """Without forces, bars over 200 mm apart are neither failed nor passed for a high axial load."""
    model = solve("Joint", column=solve("Column", section="XH500x250x16x28")["column"])["model"]
    axes = {"column.cage.auxiliary_bars": [1, 2], "column.cage.corner_spacing": [160]}
    swept = sweep(axes, model, select=["bar-spacing-high-axial", "column-size"])
    assert (swept.all("verdicts"), swept["index"]) == (["incomplete", "pass"], 1)
    assert "not wholly checked: 1" in swept["summary"] and "Only these rules" in swept["summary"]


def test_identical_variants_are_checked_once(place, solve, ranges, checks):
    script, model = place("Sweep"), solve("Joint")["model"]
    script(model=model, ranges=ranges({"plates.thickness": [16, "1.6 cm", 16.0], "bay": [9000, 9000]}), run=True)
    assert len(checks) == 1
    script(model=model, ranges=ranges({"plates.thickness": [16, 19]}), run=True)
    assert len(checks) == 2
    script(model=model, ranges=ranges({"plates.thickness": [16, 19]}), run=True, select="joints")
    assert len(checks) == 4


def test_a_variant_that_cannot_be_built_spoils_no_other(sweep):
    swept = sweep({"column.width": [100, 900], "bay": [9000, 500]})
    assert swept.all("verdicts") == ["not-built", "not-built", "incomplete", "not-built"]
    assert swept["index"] == 2 and "could not be built: 3" in swept.said("warning")


def test_a_frame_is_swept_in_the_documents_units(solve, rhino):
    rhino.units = "Meters"
    frame = solve("Frame", column_lines=Curve((0, 0, 0), (0, 0, 4)))["model"]
    widths = solve("Sweep Range", parameter="column.width", start=0.7, stop=0.9, step=0.1)["sweep_range"]
    swept = solve("Sweep", model=frame, ranges=widths, run=True, select="column-size")
    assert swept.all("values") == [0.7, 0.8, 0.9]
    assert swept["lightest"].scene.solids[0].bounds[1, 0] == pytest.approx(350)


@pytest.mark.parametrize(
    ("axes", "message"),
    [
        ({"column.wide": [1]}, "Column has cage, materials"),
        ({"bay.length": [1]}, "cannot be swept"),
        ({"beam.section.web": [9]}, "cannot be swept"),
        ({"column.cage.hoop": ["D11"]}, "one of D10"),
        ({"bay": [1], "Bay": [2]}, "another range too"),
        ({"bay": list(range(200)), "storey_height": list(range(200))}, "40,000 variants"),
    ],
)
def test_a_bad_range_is_named(sweep, axes, message):
    assert message in sweep(axes).said("error")


@pytest.mark.parametrize("given", [{}, {"start": 1, "stop": 2, "step": 0}, {"values": 1, "step": 1}])
def test_a_range_needs_values_or_steps(solve, given):
    assert "step" in solve("Sweep Range", parameter="bay", **given).said("error")


def test_escape_stops_it(sweep, rhino):
    rhino.escape = True
    assert "Stopped by Escape" in sweep({"bay": [8000]}).said("error")
