"""The record index, on files written out by hand."""

import random
import re
import weakref

import numpy as np
import pytest

from panelzone.garbage_collector import garbage_collector_paused
from panelzone_bim.ifc import read_ifc
from panelzone_bim.ifc.step import records, scan
from panelzone_bim.ifc.step.index import Index
from panelzone_bim.ifc.step.reals import reals
from panelzone_bim.ifc.step.records import StepFile
from support.outside import REPOSITORY
from support.step_files import Model

SAMPLE = REPOSITORY / "samples_ifc" / "rcs_frame.ifc"


def step_of(*lines):
    model = Model()
    model.lines = list(lines)
    return StepFile(bytearray(model.text().encode()), "a.ifc")


def shuffled(source):
    lines = source.splitlines()
    first, last = lines.index("DATA;") + 1, len(lines) - 2
    return "\n".join([*lines[:first], *random.Random(1).sample(lines[first:last], last - first), *lines[last:]])


@pytest.mark.parametrize(
    "rewrite",
    [shuffled, lambda source: re.sub(r"#(\d+)", lambda found: f"#{int(found[1]) * 10**12}", source), str],
    ids=["in no order", "numbered far apart", "as it is"],
)
def test_order_numbering_and_the_size_of_chunks_do_not_matter(tmp_path, monkeypatch, rewrite):
    expected = read_ifc(SAMPLE)
    monkeypatch.setattr(scan, "_CHUNK", 3000)
    (tmp_path / "a.ifc").write_text(rewrite(SAMPLE.read_text("ascii")), "ascii")
    scene = read_ifc(tmp_path / "a.ifc")
    assert np.allclose(scene.bars.bounds, expected.bars.bounds) and not scene.notices
    assert [solid.element.id for solid in scene.solids] == [solid.element.id for solid in expected.solids]


@pytest.mark.parametrize("far", ["#30", "#300000000000"])
def test_only_a_records_own_reference_finds_it(far):
    step = step_of("#1=IFCA(#10);", "#10=IFCB('#1; (x)');", f"{far}=IFCA(#4);")
    assert step.records["#1"] == "IFCA(#10" and step.text(step.body("#10", "IFCB")) == "#1; (x)"
    assert far in step.records
    assert not any(each in step.records for each in ("#4", "#31", "#-1", "#+1", "#1_0", "11", "#", "", "$"))
    assert list(step.referring_to(["#1", "#4"], "IFCA", "IFCB")) == [(far, "IFCA(#4")]
    assert step.index.dangling() == {"#4"}


def test_the_text_is_let_go_without_waiting_for_the_garbage_collector(monkeypatch):
    alive = weakref.WeakSet()
    monkeypatch.setattr(records, "Index", lambda *given: alive.add(index := Index(*given)) or index)
    with garbage_collector_paused():
        assert len(read_ifc(SAMPLE).bars) and not alive


def test_a_line_that_is_repeated_exactly_counts_once():
    step = step_of("#1=IFCA(1);", "#2=IFCA(2);", "#1=IFCA(1);", "#2=IFCB(2);")
    assert list(step.records_of("IFCA", "IFCB")) == [("#1", "IFCA(1")] and "#2" not in step.records
    assert step.index.damaged == ["#2=IFCA(2)", "#2=IFCB(2)"]


def test_the_highest_number_may_be_in_a_damaged_line_but_not_in_a_string():
    assert step_of("#1=IFCA('#900',#7);", "#2=IFCA(#80;").index.highest_number() == 80


@pytest.mark.parametrize("odd", ["1.", "-0.", "1.E-05", "2.5e+3", "+1.", "007.5", ".5", "12"])
def test_reals_have_the_values_that_float_gives(odd):
    generator = random.Random(1)
    numbers = [f"{generator.uniform(-1, 1) * 10 ** generator.randint(-20, 20):.16E}" for _ in range(300)]
    values, lengths = reals([bytearray(f"({','.join(each)})", "ascii") for each in (numbers, [odd, odd])])
    assert values.tolist() == [*map(float, [*numbers, odd, odd])] and lengths.tolist() == [300, 2]
