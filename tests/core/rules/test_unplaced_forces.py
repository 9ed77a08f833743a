"""Rows without stations whose shears and moments show that more acts elsewhere. The beam spans 7 m."""

import pytest

from support.beam_sketch import src_beam
from support.force_rows import force_table
from support.sketch import encased

NOT_SEISMIC = {"defaults": {"seismic": False, "k2": 1, "k3": 1, "second_order": True, "axis2": "x"}}


def beam(rule, **forces):
    rows = [{"member": "B", "case": "1.2D+1.6L", "P": 0, **forces}]
    return src_beam().result(rule, NOT_SEISMIC, forces=force_table(rows))


@pytest.fixture(scope="module")
def strength():
    return beam("beam-bending", M3=1).limit


@pytest.mark.parametrize("place", [{}, {"station": 0}])
def test_the_row_of_a_pinned_end_does_not_pass_the_middle(strength, place):
    shear = 4 * strength / 7  # of a simple span that is at its limit
    assert beam("beam-bending", V2=0.99 * shear, M3=0, **place).status == "pass"
    result = beam("beam-bending", V2=1.01 * shear, M3=0, **place)
    assert result.status == "unchecked" and "stations" in result.fix


def test_the_row_of_a_fixed_end_is_the_greatest(strength):
    assert beam("beam-bending", V2=6 * strength / 7, M3=-strength).status == "pass"


def test_the_row_of_the_middle_does_not_pass_the_ends(strength):
    assert [beam("beam-bending", V2=0, M3=share * strength).status for share in (0.49, 0.51)] == ["pass", "unchecked"]
    assert [beam("beam-shear", V2=0, M3=moment).status for moment in (100, 5000)] == ["pass", "unchecked"]


def test_the_row_of_a_columns_lighter_end_does_not_pass_the_other():
    def status(shear, moment):
        rows = [{"member": "C", "case": "1.2D+1.6L", "P": 2000, "V2": shear, "V3": 0, "M2": 0, "M3": moment}]
        return encased().result("column-strength", NOT_SEISMIC, forces=force_table(rows)).status

    # Over 3 m, 2000 kN of shear leaves 5900 kN·m at the other end.
    assert [status(60, 100), status(2000, 100), status(2000, 5900)] == ["pass", "unchecked", "fail"]
