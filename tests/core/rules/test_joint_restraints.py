"""What makes an RC joint's beam continuous and its panel confined, and what its column's bars count for."""

from dataclasses import replace

import pytest

from panelzone.model.given.settings import Settings
from panelzone.parametric import Beam, BeamCage, Column, ColumnCage
from support.joint_cases import SRC, for_members, result_of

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
