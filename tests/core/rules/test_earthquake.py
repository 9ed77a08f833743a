"""Forces without earthquake never pass a seismic member, whatever the rule."""

from dataclasses import replace

import pytest

from panelzone import check, parse_settings
from panelzone.assembly import assemble
from panelzone.loads import ForceTable, build_loading
from panelzone.model.editions import IN_FORCE
from panelzone.model.results import Finding
from panelzone.model.unknown import known
from panelzone.parametric import Column, ColumnCage, build_grid
from panelzone.rules.book import all_rules, find_rules
from panelzone.rules.runner import run_rules

DEFAULTS = {"k2": 1.2, "k3": 1.2, "second_order": True, "axis2": "x"}
# Its bars are between 200 and 300 mm apart, so Pu decides bar-spacing-high-axial.
COLUMN = Column(width=900, depth=900, steel="XH500x250x16x28", cage=ColumnCage(auxiliary_bar="D16", auxiliary_bars=1))
SCENE = build_grid(column=COLUMN, x_bays=(8000,), y_bays=())
FORCED = [rule.id for rule in all_rules() if rule.uses_forces]


def table(*cases, p=500e3, analysis=""):
    rows = [
        {"member": name, "storey": storey, "case": case, "P": p, "M2": 0, "M3": 50e6}
        for name in ("C1-A", "C2-A")
        for storey in ("1F", "2F")
        for case in cases
    ]
    made = ForceTable.from_rows(rows)
    return replace(made, cases=tuple(case._replace(analysis=analysis) for case in made.cases))


def results(forces, select="column-strength", cases=None, **defaults):
    settings = parse_settings({"defaults": {**DEFAULTS, **defaults}, "forces": {"cases": cases or {}}})
    return check(SCENE, settings, forces=forces, select=select).results


def statuses(*arguments, **keywords):
    return {result.status for result in results(*arguments, **keywords)}


@pytest.mark.parametrize("rule", ["column-strength", "bar-spacing-high-axial"])
def test_gravity_alone_is_unchecked_where_earthquake_would_let_it_pass(rule):
    assert statuses(table("D", "L", "EX"), rule) == {"pass"}
    found = results(table("D", "L"), rule)
    assert {result.status for result in found} == {"unchecked"}
    assert all("no earthquake" in result.message and "seismic = false" in result.fix for result in found)
    assert "pass" not in {result.in_force for result in found}


def test_gravity_passes_exactly_what_passes_without_forces():
    def passed(forces):
        return {result.key for result in results(forces, FORCED) if result.status == "pass"}

    assert passed(table("D", "L")) == passed(None)


@pytest.mark.parametrize("rule", ["column-strength", "bar-spacing-high-axial"])
def test_a_failure_under_gravity_stands(rule):
    assert statuses(table("D", "L", p=30_000e3), rule) == {"fail"}


def test_a_member_that_is_not_seismic_passes_on_gravity():
    assert statuses(table("D", "L"), seismic=False) == {"pass"}


@pytest.mark.parametrize(
    ("name", "analysis", "told", "status"),
    [
        ("1.2D+1.6L", "", None, "unchecked"),
        ("1.2D+1.6L", "", "factored", "unchecked"),
        ("1.2D+L+1.6WX", "", None, "unchecked"),
        ("1.2D+L+EX", "", None, "pass"),
        ("1.2D+L+DYNX", "", None, "unchecked"),
        ("U1", "", "factored", "pass"),
        ("U1", "", "factored without earthquake", "unchecked"),
        ("DCon1", "combination", None, "unchecked"),
        ("DCon1", "combination", "factored with earthquake", "pass"),
    ],
)
def test_what_says_that_a_combination_holds_earthquake(name, analysis, told, status):
    assert statuses(table(name, analysis=analysis), cases={name: told} if told else {}) == {status}


def test_one_combination_with_earthquake_is_enough():
    forces = table("DCon1", "DCon2", analysis="combination")
    assert "factored with earthquake" in results(forces)[0].fix
    assert statuses(forces, cases={"DCon2": "factored with earthquake"}) == {"pass"}


@pytest.mark.parametrize("verdict", [Finding("pass", "Fine."), None])
def test_a_rule_need_not_know_of_it(verdict):
    def naive(segment, context):
        known(context.loading.of(segment))
        return verdict

    structure, rule = assemble(SCENE), replace(find_rules("column-strength")[0], check=naive)
    loading = build_loading(structure, parse_settings({}), table("D", "L"))
    assert [result.status for result in run_rules(structure, [rule], IN_FORCE, loading)] == ["unchecked"] * 4
