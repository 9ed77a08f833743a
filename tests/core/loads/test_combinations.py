"""Expected values are the codes' formulas, worked by hand."""

import itertools
import random

import numpy as np
import pytest

from panelzone.errors import InputError
from panelzone.loads import ForceTable, combine, combine_forces, envelope, load_combinations
from panelzone.model.given.settings import ForceSettings
from panelzone.model.unknown import Unknown


def by_clause(combined):
    found = {}
    for name, value in combined.items():
        found.setdefault(name.split(":")[0], set()).add(round(value, 6))
    return found


def combined(*rows, **settings):
    table = ForceTable.from_rows({"member": "C1", **row} for row in rows)
    return {label.name: found for label, found in combine_forces(table, ForceSettings(**settings)).items()}


def rows_of(demands, clause):
    return {
        (round(p, 6), round(m3, 6))
        for name, p, m3 in zip(demands.combinations, demands.p, demands.m3)
        if name.startswith(clause)
    }


def test_src_gives_its_seven_formulas():
    effects = {"D": 1000, "L": 400, "Lr": 60, "S": 20, "R": 10, "W": 100, "E": 300, "F": 50, "T": 5, "H": 30}
    assert by_clause(combine(effects)) == {
        "SRC 2.5-1": {1470},
        "SRC 2.5-2": {1954 + 30, 1954 + 10, 1954 + 5},
        "SRC 2.5-3": {1200 + roof + other for roof in (96, 32, 16) for other in (400, 80, -80)},
        "SRC 2.5-4": {1600 + wind + roof for wind in (160, -160) for roof in (30, 10, 5)},
        "SRC 2.5-5": {1904, 1304},
        "SRC 2.5-6": {1108, 788},
        "SRC 2.5-7": {1248, 648},
    }


def test_the_live_load_exception_leaves_the_second_formula_alone():
    found = by_clause(combine({"D": 1000, "L": 400, "E": 300}, live_load_exception=True))
    assert (found["SRC 2.5-2"], found["SRC 2.5-3"], found["SRC 2.5-5"]) == ({1840}, {1400}, {1700, 1100})


@pytest.mark.parametrize(("exception", "live"), [(True, 200), (False, 400)])
def test_steel_gives_its_six_formulas(exception, live):
    found = combine({"D": 1000, "L": 400, "W": 100, "E": 300}, scheme="steel", live_load_exception=exception)
    assert by_clause(found) == {
        "Steel 2.2-1": {1400},
        "Steel 2.2-2": {1840},
        "Steel 2.2-3": {1360 + live, 1040 + live},
        "Steel 2.2-4": {1500 + live, 900 + live},
        "Steel 2.2-5": {1200, 600},
        "Steel 2.2-6": {1060, 740},
    }


def test_bridge_groups_take_both_values_of_beta():
    effects = {"D": 1000, "L": 80, "I": 20, "H": 10, "EQ": 200}
    found = by_clause(combine(effects, scheme="bridge"))
    assert found["Bridge group I"] == {round(1.3 * (d + 167 + e), 6) for d in (1000, 750) for e in (13, 5)}
    assert max(found["Bridge group VII"]) == pytest.approx(1.3 * (1000 + 13 + 200))
    assert "Bridge group IA" not in found
    assert max(by_clause(combine(effects, scheme="bridge-light"))["Bridge group IA"]) == pytest.approx(1.3 * 1220)
    assert by_clause(combine(effects, scheme="bridge-service"))["Bridge group I at 100%"] == {1110, 1105}


def test_dead_loads_add_and_earthquakes_take_turns():
    extremes = envelope(combine({"Dead": 800, "SDL": 200, "EX": 300, "EY": -500}))
    assert extremes == (400, "SRC 2.5-7: 0.9D + 1.0EY", 1700, "SRC 2.5-5: 1.2D - 1.0EY")


@pytest.mark.parametrize(
    ("name", "seismic"), [("1.2D+1.6L", False), ("1.4D", False), ("1.2DL + 1.0LL - 1.0EQX", True), ("factored", True)]
)
def test_a_formula_is_taken_as_factored(name, seismic):
    assert load_combinations([name]) == ((name, {name: 1.0}, seismic),)


@pytest.mark.parametrize("name", ["Cladding", "EZ", "EV", "COMB1", "D+L", "EX+0.3EY"])
def test_an_unknown_case_names_the_setting(name):
    with pytest.raises(InputError, match=r"\[forces\.cases\]"):
        combine({"D": 1, name: 1})


@pytest.mark.parametrize(
    ("effects", "options", "message"),
    [
        ({"D": 1}, {"types": {"U1": "factord"}}, 'Did you mean "factored"'),
        ({"D": 1}, {"scheme": "steal"}, 'Did you mean "steel"'),
        ({"D": 1, "H": 1}, {"scheme": "steel"}, "no factor for H"),
        ({"D": 1, "E": 1, "EQ": 1}, {"scheme": "bridge"}, "earth pressure"),
        ({"D": 1, "d": 1}, {}, "twice"),
        ({"D": float("nan")}, {}, "finite"),
    ],
)
def test_what_cannot_be_combined_is_refused(effects, options, message):
    with pytest.raises(InputError, match=message):
        combine(effects, **options)


def test_stations_keep_their_forces_together():
    found = combined(
        {"case": "D", "station": 0, "P": 100, "M3": 10},
        {"case": "E", "station": 3000, "P": 20, "M3": -40},
        {"case": "D", "station": 3000, "P": 90, "M3": -10},
        {"case": "E", "station": 0, "P": 20, "M3": 50},
    )["C1"]
    assert rows_of(found, "SRC 2.5-7") == {(110, 59), (70, -41), (101, -49), (61, 31)}
    assert np.isnan(found.m2).all()
    assert [name[4:9] in ("2.5-5", "2.5-7") for name in found.combinations] == found.seismic.tolist()


def test_a_spectrum_pairs_either_axial_load_with_either_moment():
    found = combined({"case": "D", "P": 100, "M3": -10}, {"case": "EX", "step": "Max", "P": 20, "M3": 50})["C1"]
    assert rows_of(found, "SRC 2.5-7: 0.9D ± 1.0EX") == set(itertools.product((110, 70), (-59, 41)))


def test_no_corner_of_an_envelope_is_lost():
    rng = random.Random(3)
    for _ in range(50):
        ranges = {name: sorted(rng.uniform(-100, 100) for _ in range(2)) for name in ("P", "M2", "M3")}
        steps = [{name: ends[end] for name, ends in ranges.items()} for end in (0, 1)]
        found = combined(
            {"case": "U", "step": "min", **steps[0]}, {"case": "U", "step": "max", **steps[1]}, cases={"U": "factored"}
        )["C1"]
        for p, m2, m3 in itertools.product(*ranges.values()):
            assert (np.isclose(found.p, p) & (abs(found.m2) > abs(m2) - 1e-9) & (abs(found.m3) > abs(m3) - 1e-9)).any()


def test_numbered_steps_of_wind_take_turns():
    found = combined(
        {"case": "D", "P": 100}, {"case": "Wind", "step": 1, "P": 10}, {"case": "Wind", "step": 2, "P": 30}
    )["C1"]
    assert (found.p.max(), found.combinations[found.p.argmax()]) == (168, "SRC 2.5-4: 1.2D + 1.6(Wind step 2)")
    assert not found.seismic.any()


def test_a_missing_moment_spoils_only_the_combinations_of_its_case():
    found = combined({"case": "D", "P": 100, "M3": 10}, {"case": "E", "P": 20})["C1"]
    assert np.isnan(found.m3).tolist() == found.seismic.tolist()


def test_a_missing_case_is_not_zero():
    found = combined({"case": "D", "P": 1}, {"case": "L", "P": 1}, {"member": "C2", "case": "D", "P": 1})
    assert found["C1"].p.max() == pytest.approx(2.8)
    assert "lack L" in found["C2"].reason


@pytest.mark.parametrize(
    ("rows", "reason"),
    [
        ([{"case": "L"}, {"case": "1.2D+1.6L"}], "no dead load"),
        ([{"case": "D", "station": 0}, {"case": "L", "station": 500}], "different stations"),
        ([{"case": "1.4D", "step": "max"}, {"member": "C2", "case": "1.4D", "step": "min"}], "only one of"),
    ],
)
def test_incomplete_forces_are_unknown(rows, reason):
    found = combined(*({"P": 1, **row} for row in rows))["C1"]
    assert isinstance(found, Unknown) and reason in found.reason


@pytest.mark.parametrize(
    ("row", "message"),
    [({"P": "much"}, "Give a number"), ({}, "has no P"), ({"P": 1, "M33": 2}, 'Did you mean "m3"')],
)
def test_bad_rows_are_refused(row, message):
    with pytest.raises(InputError, match=message):
        combined({"case": "D", **row})
