"""What a table that borrows its units may put on the columns."""

import numpy as np
import pytest

from panelzone import check
from panelzone.loads.analysis.plausibility import wrong_unit
from panelzone.model.given.forces import Demands
from support.sketch import Sketch, rectangle

FILL, STEEL = 580**2, 700**2 - 580**2


@pytest.mark.parametrize(
    ("loads", "is_wrong"),
    [
        ([325 * STEEL] * 3, False),  # what the steel alone yields at
        ([1.01 * (100 * FILL + 600 * STEEL)] * 3, True),
        ([100.0, 100.0, np.nan, 100.0, np.nan], True),
        ([100.0, 100.0, np.nan], False),  # too few to tell
    ],
)
def test_thick_filled_tubes(loads, is_wrong):
    sketch = Sketch()
    for number in range(len(loads)):
        fill = rectangle(580, 580, 6000 * number)
        sketch.steel(rectangle(700, 700, 6000 * number).difference(fill), name=f"C{number}")
        sketch.concrete(fill, name=f"C{number} fill")
    structure, one = check(sketch.scene, select="column-size").structure, np.ones(1)
    assert [column.kind for column in structure.segments] == ["filled-tube"] * len(loads)
    demands = {
        column: Demands(("U",), one > 1, load * one, one, one, one, one)
        for column, load in zip(structure.segments, loads)
    }
    assert (wrong_unit(structure, demands, "kN, m") is not None) == is_wrong
