"""The comparison with published column tests, in benchmarks/."""

import math

import pytest
from pytest import approx

from support.outside import REPOSITORY, outside
from support.scripts import load_script

KGF = 0.0980665
HEADER = "Author,Year,Specimen,D,D_units,t,t_units,Fy,Fy_units,fc,fc_units,fc_type,Pexp,Pexp_units,et,et_units,eb,"
HEADER += "eb_units,L,L_units,Tags\n"


@pytest.fixture(scope="module")
def script():
    load_script("benchmarks/column_specimens.py")
    return load_script("benchmarks/column_tests.py")


def test_a_stub_worked_by_hand(script, tmp_path):
    table = tmp_path / "tubes.csv"
    table.write_text(HEADER + 'A,2000,1,20,cm,5,mm,3,tscm,50,MPa,Cube,"2,000",kN,0,mm,,,3,ratio_D,\n')
    (specimen,) = script.read_specimens(table)
    f_y, a_s, a_c = 3000 * KGF, math.pi * 195 * 5, math.pi * 95**2
    r_eff = math.hypot(200, 190) / 4 + 0.1 * 50
    steel = math.exp(-0.419 * (600 / (math.pi * r_eff)) ** 2 * 3000 / 2.1e6) * f_y * a_s
    concrete = 0.8 * 0.85 * 40 * a_c
    ratio = script.ratio_of(specimen)
    assert ratio.nominal == approx(2e6 / (steel + concrete), rel=1e-3)
    assert ratio.design == approx(2e6 / (0.85 * steel + 0.75 * concrete), rel=1e-3)
    assert script.outside_the_code(specimen) is None
    assert script.outside_the_code(specimen._replace(length=31 * 600)) == "longer than 30 widths"


def test_the_page_has_the_figures_of_the_encased_tests(script):
    specimens = script.read_specimens(outside("column-tests/SRC_C+PBC.csv"))
    ratios = [script.ratio_of(one) for one in specimens if not script.outside_the_code(one)]
    assert min(ratio.design for ratio in ratios) > 1
    figures = script.table_row("**Encased H**", ratios).partition(" (")[0]
    assert figures in (REPOSITORY / "docs/assumptions.md").read_text("utf-8")
