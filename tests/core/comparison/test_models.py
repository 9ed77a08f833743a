"""From a joint to the comparison models' inputs. Forces are in kN."""

from dataclasses import replace

import pytest
from pytest import approx

from panelzone import InputError
from panelzone.comparison import INPUTS, compare
from panelzone.comparison.measured import measured_inputs
from panelzone.parametric import Beam, Column, ColumnCage, JointDetails
from support.joint_cases import BARE_RC, EXTERIOR, FC, RC, SRC, report_of, with_options

ACI = ["ACI 318-14", "ACI 318-19"]
AIJ = [f"AIJ-SRC 2014 {state}" for state in ("long term", "short term", "ultimate")]
NISHIMURA = "Nishimura 2018 (partial)"
REPORT_INPUTS = {"asce_jh": 566, "asce_bo": 102, "ash": 450, "fyh": 410, "s": 150}
REPORT_INPUTS.update(parra_k1=1, parra_k2=1, parra_k3=1.1, parra_bo=269)


def direction_of(settings=None, **joint):
    return report_of(settings, **joint).structure.joint_directions[0]


def models(inputs=None, **joint):
    return {model.name: model for model in compare(direction_of(**joint), inputs)}


def test_the_reports_joint_from_its_geometry():
    column = replace(BARE_RC, width=750, depth=750, concrete="C40/50")
    beam = Beam(steel="H757x266x13.8x19.3", steel_grade="A36")
    found = models(REPORT_INPUTS, column=column, beam=beam, faces=EXTERIOR)
    assert found["ASCE 1994"].total == approx(4140, rel=0.005)
    assert found["Parra-Montesinos and Wight 2001"].total == approx(3905, rel=0.005)
    assert [dict(found[name].terms)["concrete"] for name in ACI] == approx([2669, 2669], rel=0.005)
    interior = models({"kathuria_bo": 265}, column=column, beam=beam)
    assert dict(interior["Kathuria et al. 2015"].terms)["outer concrete"] == approx(0.85 * 1571, rel=0.005)
    assert dict(interior["ACI 318-19"].terms)["concrete"] == approx(3202, rel=0.005)
    partial = interior[NISHIMURA]  # 0.21 × 750² × 266 × 1.5 × 40
    assert dict(partial.terms) == {"bearing limit": approx(1885.3 / (0.757 - 0.0193), rel=1e-3)}
    assert partial.total is None and not partial.missing and "iMB = 1885.3 kN·m" in partial.note


@pytest.mark.parametrize(
    ("joint", "names"),
    [
        (
            {"column": RC},
            ["ASCE 1994", "Parra-Montesinos and Wight 2001", "Kathuria et al. 2015", *ACI, *AIJ, NISHIMURA],
        ),
        ({"column": SRC}, ["Chou and Uang 2002", *ACI, *AIJ]),
        ({"column": replace(SRC, web_along="y")}, [*ACI, *AIJ]),
        ({"column": replace(SRC, steel="BOX500x500x22")}, ["AISC 341-16 filled tube", *ACI, *AIJ]),
        ({"column": Column(steel="PIPE600x16", encased=False)}, ["AISC 341-16 filled tube"]),
        ({"column": RC, "beam": Beam(steel=None, width=500, depth=700)}, ACI),
    ],
)
def test_the_models_that_suit_a_joint_complete_with_what_they_ask_for(joint, names):
    direction = direction_of(**joint)
    first = compare(direction)
    assert [model.name for model in first] == names
    assert all((model.total is None) == (bool(model.missing) or model.name == NISHIMURA) for model in first)
    for model in compare(direction, {name: 1.0 for asking in first for name in asking.missing}):
        assert model.total == (None if model.name == NISHIMURA else approx(sum(force for _, force in model.terms)))


def test_nothing_is_invented_for_a_column_without_bars():
    found = models(column=BARE_RC)
    assert found["ASCE 1994"].missing == ("asce_jh", "asce_bo", "ash", "fyh", "s")
    assert found["AIJ-SRC 2014 ultimate"].missing == ("mcd", "ash", "s", "fyh")
    assert {name for model in found.values() for name in model.missing} <= set(INPUTS)


def test_hoops_and_bars_are_measured():
    cage = ColumnCage(auxiliary_bars=0, crossties_x=2, crossties_y=0, joint_pitch=100)
    found = measured_inputs(direction_of(column=replace(RC, cage=cage)))
    assert found["s"] <= 100 + 1e-6
    assert (found["ash"], found["fyh"]) == approx((4 * 126.7, 4200 * 0.0980665))
    assert found["mcd"] == approx(900 - 2 * (40 + 12.7) - 25.4, abs=0.1)


def test_aij_on_an_encased_h():
    found = models({"mcd": 700, "ash": 400, "s": 100, "fyh": 400}, column=SRC)["AIJ-SRC 2014 ultimate"]
    stress = 3 * (18 * 0.0980665 + 0.036 * FC) + 400 / (800 * 100) * 400
    assert dict(found.terms) == approx({"steel web": 1.2 * 16 * 472 * 0.325 / 3**0.5, "concrete": 400 * 0.7 * stress})


def test_chou_and_uang_count_doublers_and_no_concrete_on_one_side():
    found = models({"chou_n": 3}, column=SRC, faces=EXTERIOR, details=JointDetails(doubler=10))["Chou and Uang 2002"]
    terms = dict(found.terms)
    assert "concrete" not in terms
    assert terms["doublers"] == approx(0.75 * 0.6 * 0.325 * 444 * 20)
    assert terms["hoops"] == approx(0.75 * 2 * 126.7 * 4.2 * 0.0980665 * 3)


def test_band_plates_widen_kathurias_outer_panel():
    assert "bo is 600 mm" in models(column=RC, details=JointDetails(band_plate=12))["Kathuria et al. 2015"].note


def test_a_through_beam_adds_its_web_in_a_filled_tube():
    column = Column(steel="BOX600x600x20", encased=False)
    found = models({"aisc_vc": 1000}, column=column, beam=Beam(through=True))["AISC 341-16 filled tube"]
    assert dict(found.terms) == approx(
        {"tube walls": 0.195 * 600 * 40, "steel web": 0.195 * 600 * 13, "concrete": 1000}
    )


def test_an_unread_joint_says_why_and_a_pinned_one_has_no_models():
    for model in models(column=replace(BARE_RC, concrete="grey"), inputs={"mcd": 1, **REPORT_INPUTS}).values():
        assert model.total is None and model.note
    assert compare(direction_of(with_options(pinned=True), column=BARE_RC)) == ()


@pytest.mark.parametrize("inputs", [{"asce_j": 1}, {"s": 0}, {"ash": -1}, {"s": float("nan")}, {"s": "100"}])
def test_bad_inputs_are_refused(inputs):
    with pytest.raises(InputError):
        compare(direction_of(column=BARE_RC), inputs)
