"""Rows without stations whose shears and moments show that more acts elsewhere. The beam spans 7 m."""

import numpy as np
import pytest

from panelzone.loads.analysis.statics import implied_forces
from panelzone.model.given.forces import Demands, Stations
from support.beam_sketch import src_beam
from support.force_rows import force_table
from support.sketch import encased, rectangle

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


@pytest.mark.parametrize("column", [7400, 4400])
def test_a_beam_over_three_columns_is_held_to_its_longer_bay(strength, column):
    sketch = src_beam(span=11800)  # bays of 7 m and 4 m, in either order
    sketch.concrete(rectangle(800, 800, column), 7000, name="M")

    def status(share):
        rows = [{"member": "B", "case": "1.2D+1.6L", "P": 0, "V2": share * 4 * strength / 7, "M3": 0}]
        return sketch.result("beam-bending", NOT_SEISMIC, forces=force_table(rows)).status

    assert [status(0.99), status(1.01)] == ["pass", "unchecked"]


@pytest.mark.parametrize(("moment", "is_implied"), [(0.0, True), (100e3 * 7000 / 6, False)])
def test_a_beam_through_a_lone_joint_is_two_spans_and_not_two_cantilevers(moment, is_implied):
    sketch = src_beam(span=14800, columns=())
    sketch.concrete(rectangle(800, 800, 7400), 7000, name="M")
    zero = np.zeros(1)  # V L/6 is the moment at a fixed end
    forces = Demands(("U",), zero > 0, zero, zero + 100e3, zero, zero, zero + moment, None)
    assert (implied_forces(forces, sketch.segment()) is not None) == is_implied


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


def test_the_row_of_the_middle_implies_the_shear_of_an_even_load():
    given = beam("beam-shear", V2=100, M3=0)
    moment = 100 / given.ratio * 7 / 12  # w L²/24, where w L/2 is the strength
    assert [beam("beam-shear", V2=0, M3=share * moment).status for share in (0.99, 1.01)] == ["pass", "unchecked"]


def test_an_earthquake_does_not_hide_that_rows_are_the_middles(strength):
    def status(rule, dead, shear):
        rows = [
            {"member": "B", "case": case, "P": 0, "V2": v_2, "M3": m_3}
            for case, v_2, m_3 in (("D", 0, dead), ("E", shear, 0))
        ]
        return src_beam().result(rule, forces=force_table(rows)).status

    # The ends hog by 1.2 × 2 × 0.3 of the strength under gravity, and by 3.5 m times the shear more.
    ends = [status("beam-bending", 0.3 * strength, share * 0.28 * strength / 3.5) for share in (0.99, 1.01)]
    assert ends == ["pass", "unchecked"]
    # Gravity alone takes nine tenths of the strength in shear, and the hinges add to it.
    dead = 0.9 * 100 / beam("beam-shear", V2=100, M3=0).ratio * 7 / 12 / 1.4
    assert [status("beam-shear", one, 100) for one in (0.1 * dead, dead)] == ["pass", "unchecked"]


@pytest.mark.parametrize(("lines", "is_implied"), [((0, 0, 1, 1, 2, 2), False), ((0,) * 6, True)])
def test_a_beam_that_the_analysis_cuts_in_three_has_stations_all_along(lines, is_implied):
    stations, ones = Stations(np.array(lines), np.tile([0.0, 2300.0], 3), np.full(6, np.nan)), np.ones(6)
    forces = Demands(("U",) * 6, ones > 1, ones, 1e5 * ones, ones, ones, ones, stations)
    assert (implied_forces(forces, src_beam().segment()) is not None) == is_implied
