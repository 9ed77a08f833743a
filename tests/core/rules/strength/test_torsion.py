"""`beam-torsion`, on a 500 × 800 beam of fc350 with D13 hoops at (±200, ±350)."""

import math

import pytest

from panelzone_bim.inputs.forces import read_forces
from support.beam_sketch import BeamSketch, u_stirrup
from support.force_rows import force_table
from support.sketch import D19, FACTORED, every, outcome

TF_CM = 9.80665e-5  # kN·m in a kgf·cm
THRESHOLD = 0.75 * 0.265 * math.sqrt(350) * 4000**2 / 260 * TF_CM
FY = 4200 * 0.0980665


def beam(pitch=100, sides=(-110, 110), plan=None):
    sketch = BeamSketch().run([(x, y) for x in (-180, 0, 180) for y in (330, -330)])
    return sketch.run([(x, y) for x in (-183, 183) for y in sides], D19).stirrups(every(pitch, 50, 6990), plan)


def twisted(sketch, torque, **others):
    row = {"member": "B", "case": "1.2D+1.0E", "P": 0, "V2": 0, "M3": 0, "T": torque, **others}
    return sketch.result("beam-torsion", {"defaults": {"seismic": False}, **FACTORED}, forces=force_table([row]))


def test_torque_under_the_threshold_needs_nothing():
    assert outcome(twisted(BeamSketch(), -THRESHOLD + 0.01)) == ("pass", THRESHOLD, THRESHOLD)
    assert twisted(BeamSketch(), THRESHOLD + 0.01).status == "unchecked"
    assert twisted(beam(sides=()), THRESHOLD + 0.01).status == "fail"


def test_tension_lowers_the_threshold():
    lowered = THRESHOLD * math.sqrt(1 - 300e3 / 9.80665 / 4000 / math.sqrt(350))
    assert twisted(beam(), 5, P=-300).limit == pytest.approx(lowered, rel=1e-3)


def test_the_stirrups_carry_the_torque():
    strength = 0.75 * 2 * 0.85 * 400 * 700 * 126.7 * FY / 230 / 1e6
    assert outcome(twisted(beam(230), 0.99 * strength)) == ("pass", 0.99, 1)
    assert outcome(twisted(beam(230), 1.05 * strength)) == ("fail", 1.05, 1)


def test_shear_and_moment_use_the_same_steel():
    assert twisted(beam(230), 70).status == "pass"
    assert twisted(beam(230), 70, V2=450).status == "fail"
    assert twisted(beam(230), 70, M3=390).status == "fail"


def test_open_stirrups_fail():
    assert twisted(beam(plan=u_stirrup(200, 350)), 40).status == "fail"


def test_a_torque_that_a_redundant_frame_could_shed_is_unchecked():
    assert twisted(beam(), 400).status == "unchecked"


def test_a_larger_torque_is_never_better():
    order = {"pass": 0, "unchecked": 1, "fail": 2}
    for sketch in (beam(), beam(230)):
        statuses = [order[twisted(sketch, torque).status] for torque in (10, 30, 80, 90, 200, 900)]
        assert statuses == sorted(statuses)


def test_forces_without_torque_give_no_result():
    assert twisted(beam(), None) is None


@pytest.mark.parametrize(("heading", "torsion"), [("T [tf-m]", [9806650 * 2]), ("T [mm]", None), ("T", None)])
def test_a_column_called_t_is_torque_only_in_a_unit_of_moment(tmp_path, heading, torsion):
    (tmp_path / "forces.csv").write_text(f"member,case,P [kN],{heading}\nB,D,0,2\n", encoding="utf-8")
    read = read_forces(tmp_path / "forces.csv").torsion
    assert read is None if torsion is None else read == pytest.approx(torsion)
