"""Measuring apart from wording, and work that members with different cages share."""

import math
import pickle

import pytest

import panelzone
from panelzone.model.members import LEFT_OUT
from panelzone.model.results import Finding
from panelzone.model.unknown import CannotCheck
from panelzone.parametric import Column, ColumnCage, build_joint
from panelzone.rules.verdicts import measure_at_least, measure_at_most, measure_missing, worst


def saying(message, said=None):
    def word(measure):
        if said is not None:
            said.append(message)
        return measure.finding(message, fix="Mend it.")

    return word


def test_only_the_worst_measure_is_worded():
    said = []
    found = worst(*(measure_at_most(pitch, 100.0, "mm", saying(f"{pitch}", said)) for pitch in (90, 150, 120)))
    assert (found.status, found.value, found.limit, found.ratio, found.fix) == ("fail", 150, 100, 1.5, "Mend it.")
    assert said == ["150"]


def test_a_failure_outranks_a_greater_warning_and_an_unchecked_finding():
    unchecked, warning = Finding("unchecked", "unknown"), measure_at_least(10.0, 40.0, "mm", saying("warns"), "warn")
    assert worst(unchecked, warning, measure_missing(1, 100, saying("fails"))).message == "fails"
    assert worst(measure_at_least(40.0, 40.0, "mm", saying("passes")), unchecked) is unchecked


def test_of_those_that_differ_only_in_their_last_figures_the_first_is_reported():
    first, second = (measure_at_most(pitch, 100.0, "mm", saying(f"{pitch}")) for pitch in (150.0, 150.0 + 1e-10))
    assert worst(first, second).message == "150.0"


@pytest.mark.parametrize(("pitch", "status"), [(100.04, "pass"), (100.06, "fail"), (math.nan, "fail")])
def test_a_measure_knows_its_status_before_it_is_worded(pitch, status):
    measure = measure_at_most(pitch, 100.0, "mm", saying(""))
    assert measure.status == worst(measure).status == status
    assert bool(worst(measure).fix) == (status == "fail")


@pytest.fixture(scope="module")
def spliced():
    return panelzone.check(build_joint(column=Column(cage=ColumnCage(lap=1000))))


def test_every_finding_is_worded_and_can_go_to_another_process(spliced):
    findings = pickle.loads(pickle.dumps([result.finding for result in spliced.results]))
    assert {type(finding) for finding in findings} == {Finding}


def test_work_that_is_given_no_cage_never_asks_for_it(spliced):
    assert not [result.rule for result in spliced.results if LEFT_OUT.reason in result.message]
    with pytest.raises(CannotCheck):
        spliced.structure.joints[0].without_cages.below.main_bars_at(0.0)
