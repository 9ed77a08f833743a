"""AIJ's forces at the steel's splices, in kN·m and kN. Expected values are worked from the report's equations."""

from dataclasses import replace

import pytest
from pytest import approx

from panelzone import InputError
from panelzone.codes.comparison.aij_splices_2014 import yield_ratio_and_hardening
from panelzone.comparison import splice_forces
from panelzone.parametric import Beam, Bracket, Column
from support.joint_cases import BARE_RC, EXTERIOR, STEEL_BEAM, report_of

COLUMN = Column(width=900, depth=900, steel="H500x300x16x28", cage=None)  # leaves a clear span of 8100
FACTOR = 0.66 * 1.1  # Y νj of the 490 class
ALLOWABLE = (300 * 700**3 - 287 * 652**3) / 12 / 350 * 325 / 1e6  # at first yield
AT_1000 = FACTOR * ALLOWABLE * (1 - 2 * 1000 / 8100), FACTOR * 2 * ALLOWABLE / 8.1


def forces(inputs=None, **joint):
    direction = report_of(**{"column": COLUMN, "beam": STEEL_BEAM, **joint}).structure.joint_directions[0]
    return {found.equation: found for found in splice_forces(direction, inputs)}


def test_a_beams_splice_with_and_without_gravity():
    bare = forces({"aij_lj": 1000})["3-10"]
    assert (bare.moment, bare.shear) == approx(AT_1000, abs=0.5)
    assert bare.note.startswith("Restored") and "No gravity" in bare.note
    assert f"Y νj sMA = {FACTOR * ALLOWABLE:.1f} kN·m" in bare.note
    loaded = forces({"aij_lj": 1000, "aij_mj0": 200, "aij_qj0": 100, "aij_share": 0.5})["3-10"]
    assert (loaded.moment - bare.moment, loaded.shear - bare.shear) == approx((0.66 * 100, 0.66 * 50))


@pytest.mark.parametrize("face", ["+x", "-x"])
@pytest.mark.parametrize("concrete", [{}, {"width": 600, "depth": 1000, "cage": None}])
def test_a_brackets_splice_is_measured_from_the_columns_face(face, concrete):
    beam = replace(STEEL_BEAM, bracket=Bracket(length=1195, gap=10), **concrete)
    found = forces(beam=beam, faces=(face,))["3-10"]  # 250 + 1195 + 5 from the centre, and the face is at 450
    assert (found.moment, found.shear) == approx(AT_1000, abs=0.5)


def test_a_columns_splice():
    z = (300 * 500**3 - 284 * 444**3) / 12 / 250
    direction = report_of(column=COLUMN, beam=STEEL_BEAM).structure.joint_directions[0]
    height, moment = direction.joint.above.clear, z * 325 / 1e6
    found = next(one for one in splice_forces(direction, {"aij_hj": height / 4}) if one.equation == "3-11")
    assert (found.moment, found.shear) == approx((FACTOR * moment / 2, FACTOR * 2 * moment / height * 1e3))


def test_forces_from_the_analysis_are_shared_and_doubled():
    found = forces({"aij_mlj": 100, "aij_mej": 300, "aij_share": 0.5})
    assert (found["3-9"].moment, found["3-12"].moment) == (200, 350)
    assert found["3-12"].shear is None and found["3-12"].missing == ("aij_qlj", "aij_qej")


def test_nothing_is_invented():
    assert {key: (one.moment, one.missing) for key, one in forces().items()} == {
        "3-10": (None, ("aij_lj",)),
        "3-11": (None, ("aij_hj",)),
    }
    a36 = Beam(steel="H700x300x13x24", steel_grade="A36")
    assert forces({"aij_lj": 1000}, beam=a36)["3-10"].missing == ("aij_y", "aij_nu")
    assert forces({"aij_lj": 1000, "aij_y": 0.6, "aij_nu": 1.2}, beam=a36)["3-10"].moment > 0
    assert "beyond" in forces({"aij_lj": 9000})["3-10"].note
    assert forces(column=BARE_RC, faces=EXTERIOR) == {}
    with pytest.raises(InputError, match="fraction"):
        forces({"aij_share": 60})


def test_the_reports_table_of_factors():
    grades = ("SN400B", "SN490B", "SM490YA", "SM520C", "SM570")
    assert [yield_ratio_and_hardening(grade) for grade in grades] == [
        (0.59, 1.2),
        (0.66, 1.1),
        (0.74, 1.1),
        (0.70, 1.1),
        None,
    ]
