"""The benchmark's copies of a real export are that export, wherever they stand."""

from collections import Counter

from panelzone_bim import check_files
from panelzone_bim.outputs.drawing import Drawings
from support.outside import outside
from support.scripts import load_script

RULES = ("column-size", "bar-ratio", "hoop-size")


def test_a_second_copy_doubles_the_bars_and_the_results_but_hardly_the_drawings(tmp_path):
    export, estate = outside("ifc/revit2025_ifc4_rc-frame-columns-beams.ifc"), tmp_path / "estate.ifc"
    load_script("benchmarks/estate.py").write_estate(export, estate, copies=2)
    one, two = (check_files(path, select=RULES) for path in (export, estate))
    assert len({element.id for element in two.structure.scene.bars.elements}) == 2 * 1843
    verdicts, twice = (Counter((result.rule, result.status) for result in each.results) for each in (one, two))
    assert twice == verdicts + verdicts
    drawn, drawn_of_both = (len(set(map(Drawings(each).identity, each.failures))) for each in (one, two))
    assert 0 < drawn <= drawn_of_both < 1.3 * drawn
