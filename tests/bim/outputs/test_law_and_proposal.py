"""A result under the draft also gives its status under the code in force."""

import pytest

from panelzone.model.editions import IN_FORCE
from panelzone_bim import check_files
from support.outside import REPOSITORY

SAMPLES = REPOSITORY / "samples_ifc"


@pytest.mark.parametrize("name", ["src_passing", "src_encased_h", "filled_tube", "rcs_frame"])
def test_in_force_is_what_a_run_under_that_edition_gives(name):
    given = {"config": SAMPLES / f"{name}.toml", "forces": SAMPLES / f"{name}.forces.csv"} if "passing" in name else {}
    draft, law = (check_files(SAMPLES / f"{name}.ifc", code=code, **given) for code in (None, IN_FORCE))
    by_law = {result.key: result.status for result in law.results}
    assert [result.in_force for result in draft.results] == [by_law.get(r.key, "not-required") for r in draft.results]


def test_what_changes_if_the_draft_is_adopted():
    changes = check_files(SAMPLES / "filled_tube.ifc").draft_changes
    assert {(result.rule, result.in_force, result.status) for result in changes} == {
        ("concrete-strength", "pass", "fail"),
        ("width-thickness", "pass", "fail"),
    }
