"""What makes an RC joint's beam continuous and its panel confined, and what its column's bars count for."""

from dataclasses import replace

import pytest

from panelzone.model.given.settings import Settings
from panelzone.parametric import Beam, BeamCage, Column, ColumnCage
from support.joint_cases import SRC, for_members, result_of
from support.sketch import Sketch, block, rectangle, ring

COLUMN = Column(width=500, depth=500, steel=None, cage=ColumnCage(auxiliary_bars=0))
THROUGH = Beam(steel=None, width=440, depth=700, cage=BeamCage())
HOOKED = replace(THROUGH, cage=BeamCage(anchorage="hooked"))


def term(result, symbol):
    return next(step.value for step in result.finding.working if step.symbol == symbol)


@pytest.mark.parametrize(
    ("near", "far", "pinned", "factor"),
    [
        (HOOKED, HOOKED, False, 3.9),
        (HOOKED, HOOKED, True, 3.2),
        (HOOKED, replace(HOOKED, width=330, depth=525), False, 3.9),
        (HOOKED, replace(HOOKED, width=320), False, 3.2),
        (HOOKED, replace(HOOKED, depth=500), False, 3.2),
        (THROUGH, THROUGH, True, 3.9),
    ],
)
def test_the_far_beam_must_carry_the_near_one_on(near, far, pinned, factor):
    settings = for_members("B-x", pinned=pinned)
    assert term(result_of("joint-shear", settings, column=COLUMN, faces={"+x": near, "-x": far}), "C") == factor


@pytest.mark.parametrize(("settings", "factor"), [(Settings(), 3.9), (for_members("B+y", pinned=True), 3.2)])
def test_a_pinned_beam_does_not_confine(settings, factor):
    assert term(result_of("joint-shear", settings, column=COLUMN, beam=HOOKED, faces=("+x", "+y", "-y")), "C") == factor


def test_column_bars_count_up_to_5600():
    column = replace(SRC, cage=replace(SRC.cage, bar_grade="SD690"))
    assert term(result_of("joint-shear", column=column), "Fyr") == pytest.approx(5600 * 0.0980665)


@pytest.mark.parametrize(
    ("cage", "factor"),
    [
        ({"bar": "D22", "top_bars": 3, "bottom_bars": 3}, 3.9),  # 1161 mm² against 0.356 % of 440 × 636 = 997
        ({"bar": "D22"}, 3.2),  # 774 mm²
        ({"bar": "D36", "bottom_bars": 1}, 3.2),
        ({"pitch": 300}, 3.9),
        ({"pitch": 330}, 3.2),  # against d/2 = 317
    ],
)
def test_a_cross_beam_confines_only_with_its_least_bars_and_stirrups(cage, factor):
    cross = replace(HOOKED, cage=replace(HOOKED.cage, **cage))
    faces = {"+x": HOOKED, "+y": cross, "-y": cross}
    assert term(result_of("joint-shear", column=COLUMN, faces=faces), "C") == factor


@pytest.mark.parametrize(("bars", "status"), [(2, "pass"), (6, "unchecked"), (8, "fail")])
def test_cross_beams_with_no_bars_in_the_model_decide_nothing(bars, status):
    """φVn is 1220 kN at C = 3.2 and 1490 at 3.9, and each D25 brings 261 kN, less the column's shear."""
    near, bare = replace(HOOKED, cage=replace(HOOKED.cage, top_bars=bars)), replace(HOOKED, cage=None)
    assert result_of("joint-shear", column=COLUMN, faces={"+x": near, "+y": bare, "-y": bare}).status == status


@pytest.mark.parametrize(("top", "has_column_above"), [(3950, False), (6150, True)])
def test_a_stub_with_no_bars_is_no_column_above(top, has_column_above):
    sketch = Sketch().concrete(rectangle(500, 500), 6200).uprights(ring(180), top=top)
    (joint,) = sketch.solid("G", "beam", "fc350", block((250, -200, 3400), (6000, 200, 4000))).structure().joints
    assert (joint.above is not None) == has_column_above
