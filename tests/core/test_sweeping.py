"""`panelzone.sweep`, and the joints to start one from."""

from dataclasses import replace

import pytest

import panelzone
from panelzone.model.editions import EDITIONS
from panelzone.parametric import build_grid, build_joint, passing_joint

KINDS = {
    "src": "src",
    "src-beams": "src",
    "encased-box": "src",
    "filled-tube": "src",
    "rcs": "rcs",
    "rc": "rc",
    "steel": "steel",
}


@pytest.mark.parametrize("name", KINDS)
def test_a_passing_joint_has_no_failure_or_warning(name):
    scene = build_joint(**passing_joint(name))
    for code in EDITIONS:
        report = panelzone.check(scene, code=code)
        assert [result.rule for result in report.results if result.status in ("fail", "warn")] == []
        assert report.structure.joint_directions[0].kind == KINDS[name]
    assert [result.status for result in panelzone.check(scene, select="joint-shear").results] == ["pass"]


def test_the_lightest_is_the_thinnest_plate_that_passes():
    """The plate must be at least bf/22 = 9.1 mm (Draft eq. C8.6-13)."""
    ranges = {"details.bearing_plate": (28, -1, 6, 22), "column.concrete": ["fc350"]}
    found = panelzone.sweep(passing_joint("rcs"), ranges, select="bearing-plate-thickness")
    assert [variant.verdict for variant in found.variants] == ["pass", "not-built", "fail", "pass"]
    assert "bearing_plate" in found.variants[1].trouble
    assert found.lightest.values == {"details.bearing_plate": 22, "column.concrete": "fc350"}
    assert found.lightest.parameters["details"] == replace(passing_joint("rcs")["details"], bearing_plate=22)
    (alone,) = panelzone.check(build_joint(**found.lightest.parameters), select="bearing-plate-thickness").results
    assert found.lightest.ratios == {"bearing-plate-thickness": alone.ratio}


@pytest.mark.parametrize("strict", [False, True])
def test_strict_takes_nothing_that_is_partly_unchecked(strict):
    grid = {"x_bays": [8000], "y_bays": [], "storey_heights": [4000]}
    select = "column-strength,concrete-strength"
    found = panelzone.sweep(grid, {"column.cage.hoop": ["D13"]}, build=build_grid, strict=strict, select=select)
    assert found.variants[0].unchecked == ("column-strength",)
    assert (found.lightest is None) == strict


@pytest.mark.parametrize(
    ("ranges", "cause"),
    [
        ({"column.widht": [900]}, "no parameter .* width"),
        ({"beam.bracket.grade": ["SN490C"]}, "beam.bracket is None"),
        ({"bay": []}, "at least one"),
        ({"column.concrete": "fc350"}, "at least one"),
        ({"column.cage": [None], "column.cage.hoop": ["D13"]}, "another range"),
        ({"bay": range(200), "storey_height": range(200)}, "40,000 variants"),
    ],
)
def test_bad_ranges_are_named(ranges, cause):
    with pytest.raises(panelzone.InputError, match=cause):
        panelzone.sweep({}, ranges)


def test_an_unknown_kind_of_joint():
    with pytest.raises(panelzone.InputError, match="rcs"):
        passing_joint("timber")
