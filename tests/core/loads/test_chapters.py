"""The regulations' and the bridge code's formulas, against hand statics in kgf and metres."""

import numpy as np
import pytest

from panelzone.errors import InputError
from panelzone.loads import TABLES, bridge, building

KGF = 9.80665
KGF_M = KGF * 1e3
PRESSURE = KGF / 1e6
FRONT, REAR = 3650, 14600


def test_every_table_has_its_source_and_even_rows():
    for table in TABLES:
        assert any(character.isdigit() for character in table.source)
        assert {len(row) for row in table.rows} == {len(table.columns)}


def test_look_ups():
    assert building.unit_weight("鋼筋混凝土") == pytest.approx(2400 * KGF / 1e9)
    assert building.live_load("Book stack") == pytest.approx(600 * PRESSURE)
    assert [building.importance_factor(each) for each in (1, 2, 3, 4)] == [1.5, 1.5, 1.25, 1.0]


@pytest.mark.parametrize(
    ("area", "dead", "live", "options", "share"),
    [
        (14, 600, 300, {}, 0),
        (20, 600, 300, {}, 0.17),
        (200, 600, 300, {}, 0.6),
        (200, 250, 500, {}, 0.345),
        (200, 600, 300, {"public": True}, 0),
        (200, 600, 600, {}, 0.2),
        (200, 600, 600, {"column": False}, 0),
    ],
)
def test_live_load_reduction(area, dead, live, options, share):
    found = building.live_load_reduction(area=area * 1e6, dead=dead * PRESSURE, live=live * PRESSURE, **options)
    assert found == pytest.approx(share)


@pytest.mark.parametrize(
    ("area", "rise", "arched", "load"),
    [(20, 0, False, 100), (60, 0, False, 80), (61, 0, False, 60), (30, 0.15, True, 70), (10, 0.6, False, 60)],
)
def test_roof_live_load(area, rise, arched, load):
    assert building.roof_live_load(area=area * 1e6, rise=rise, arched=arched) == pytest.approx(load * PRESSURE)


def test_cranes():
    assert building.crane_forces(wheel_loads=200, metres_per_minute=70, braked=100) == (40, 20, 15)
    assert building.crane_forces(wheel_loads=200, metres_per_minute=70, jointless=True) == (20, 20, 30)
    assert building.steel_crane_forces(wheel_loads=200, lifted=50) == (50, 10, 20)


@pytest.mark.parametrize("span", [12, 20, 30])
def test_three_axles_astride_midspan(span):
    total = FRONT + 2 * REAR
    gap = 4.25 * (REAR - FRONT) / total  # from the middle axle to the resultant
    found = bridge.span_envelope(span=span * 1e3)
    assert found.peak.x == pytest.approx((span - gap) / 2 * 1e3)
    assert found.peak.moment.truck / KGF_M == pytest.approx(total * (span - gap) ** 2 / (4 * span) - FRONT * 4.25)
    shear = REAR + REAR * (1 - 4.25 / span) + FRONT * (1 - 8.5 / span)
    assert found.stations[0].shear.truck / KGF == pytest.approx(shear)


def test_short_spans_hold_fewer_axles():
    assert bridge.span_envelope(span=5000).peak.moment.truck / KGF_M == pytest.approx(REAR * 5 / 4)
    assert bridge.span_envelope(span=9000).peak.moment.truck / KGF_M == pytest.approx(REAR * (9 - 2.125) ** 2 / 18)
    military = bridge.span_envelope(span=6000, military=True).peak.moment
    assert (military.governing, military.static / KGF_M) == ("military", pytest.approx(11000 * 5.4**2 / 12))


def test_the_lane_governs_a_long_span():
    found = bridge.span_envelope(span=60_000, loading="H15-44", lanes=3, scale=1.25)
    lanes = 3 * 0.9 * 1.25
    moment = lanes * (720 * 60**2 / 8 + 6150 * 60 / 4)
    assert found.peak.moment.governing == "lane"
    assert found.peak.moment.with_impact / KGF_M == pytest.approx(moment * (1 + 15.24 / 98.1))
    assert found.stations[0].shear.lane / KGF == pytest.approx(lanes * (720 * 30 + 8850))
    assert found.stations[5].shear.impact == pytest.approx(15.24 / 68.1)


@pytest.mark.parametrize("span", [3.0, 8.0, 17.0])
def test_no_truck_driven_across_exceeds_the_envelope(span):
    fronts = np.arange(-15, span + 15, 0.002)[:, None]
    for station in bridge.span_envelope(span=span * 1e3, divisions=5).stations:
        x, moments, shears = station.x / 1e3, [], []
        for offsets in np.array([[0, 4.25, 8.5], [0, -4.25, -8.5], [0, 4.25, 13.4], [0, -4.25, -13.4]]):
            places = fronts + offsets
            loads = np.where((places > 0) & (places < span), [FRONT, REAR, REAR], 0)
            reaction = (loads * (span - places)).sum(axis=1) / span
            moments.append((reaction * x - (loads * np.maximum(x - places, 0)).sum(axis=1)).max())
            shears.append(abs(reaction - (loads * (places < x)).sum(axis=1)).max())
        assert station.moment.truck / KGF_M == pytest.approx(max(moments), rel=2e-3, abs=1e-3)
        assert station.shear.truck / KGF == pytest.approx(max(shears), rel=2e-3)


def test_lanes_and_impact():
    assert [bridge.design_lanes(width) for width in (5000, 6000, 7300, 10_900, 10_950)] == [1, 2, 2, 2, 3]
    assert [bridge.lane_factor(lanes) for lanes in (1, 2, 3, 4, 6)] == [1, 1, 0.9, 0.75, 0.75]
    assert bridge.impact(10_000) == 0.3


@pytest.mark.parametrize(("length", "width", "load"), [(8, 2, 400), (30, 2, 300), (45, 1.5, 250), (31, 0.5, 300)])
def test_sidewalk(length, width, load):
    assert bridge.sidewalk_load(length=length * 1e3, width=width * 1e3) == pytest.approx(load * PRESSURE)


def test_horizontal_forces():
    assert bridge.braking_force(length=30_000, lanes=4) / KGF == pytest.approx(0.05 * 3 * (960 * 30 + 8200))
    assert bridge.stream_pressure(metres_per_second=2, nose="square") == pytest.approx(294 * PRESSURE)
    force = bridge.centrifugal_force(km_per_hour=100, radius=790_000, lanes=2)
    assert force / KGF == pytest.approx(0.1 * 2 * 32850)


def test_a_design_wind_speed_changes_only_the_groups_without_traffic():
    assert bridge.wind(skew=30, truss=True, km_per_hour=100)[:2] == pytest.approx((125 * PRESSURE, 55 * PRESSURE))
    found = bridge.wind(skew=45, km_per_hour=100, with_traffic=True)
    in_kgf = np.array(found) / [PRESSURE, PRESSURE, KGF / 1e3, KGF / 1e3, PRESSURE, PRESSURE]
    assert in_kgf == pytest.approx([75, 39, 160, 80, 93, 50])


@pytest.mark.parametrize(
    "given", [{"span": 0}, {"span": float("nan")}, {"span": 1e4, "loading": "HS25"}, {"span": 1e4, "lanes": 0}]
)
def test_senseless_bridges_are_refused(given):
    with pytest.raises(InputError):
        bridge.span_envelope(**given)
