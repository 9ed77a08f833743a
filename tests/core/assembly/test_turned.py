"""A building gives the same results wherever it stands, and its nearly alike members are judged once."""

import math
from dataclasses import replace

import numpy as np
import pytest

import panelzone
from panelzone.checking import Checker
from panelzone.geometry.meshes import Mesh
from panelzone.parametric import Beam, Column, build_grid
from panelzone_bim import read_ifc
from support.beam_sketch import rc_beam
from support.outside import outside
from support.sketch import D25


def turned(scene, degrees=0.0, scale=1.0):
    cos, sin = math.cos(math.radians(degrees)), math.sin(math.radians(degrees))
    turn = np.array([[cos, sin, 0], [-sin, cos, 0], [0, 0, 1]]) * scale
    solids = [
        replace(one, meshes=tuple(Mesh(m.vertices @ turn, m.faces) for m in one.meshes), x_axis=(cos, sin, 0.0))
        for one in scene.solids
    ]
    bars = replace(scene.bars, shapes=[shape @ turn for shape in scene.bars.shapes], origin=scene.bars.origin @ turn)
    return replace(scene, solids=tuple(solids), bars=bars)


def outcomes(scene):
    return {result.key: (result.status, result.value) for result in panelzone.check(scene).results}


@pytest.mark.parametrize("degrees", [7, 40])
def test_thin_bars_in_the_next_beam_are_not_taken_for_a_turned_beams_own(degrees):
    # They are level with its top bars, 700 mm away, and within the upright box round the turned beam.
    sketch = rc_beam().run([(700, 330), (800, 330)], D25, 2000, 3100).run([(-700, 330)], D25, 5000, 6100)
    straight = outcomes(sketch.scene)
    assert outcomes(turned(sketch.scene, degrees)) == {
        key: (status, value and pytest.approx(value, rel=1e-4)) for key, (status, value) in straight.items()
    }
    counts = [panelzone.check(one).structure.segments for one in (sketch.scene, turned(sketch.scene, degrees))]
    assert [len(one.bars) for one in counts[0]] == [len(one.bars) for one in counts[1]]


def test_a_real_export_gives_the_same_verdicts_however_it_is_turned():
    scene = read_ifc(outside("ifc/revit2025_ifc4_rc-frame-columns-beams.ifc"))
    verdicts = [{key: status for key, (status, _) in outcomes(turned(scene, by)).items()} for by in (0, 14, 130)]
    assert verdicts[0] == verdicts[1] == verdicts[2]


@pytest.mark.parametrize(("scale", "shared"), [(1 + 3e-6, True), (1 + 1e-4, False)])
def test_members_are_alike_only_within_three_hundredths_of_a_millimetre(scale, shared):
    column, beam = Column(steel=None), Beam(steel=None, width=500, depth=700)
    scene = build_grid(x_bays=[6000], y_bays=[6000], storey_heights=[3600], column=column, beam=beam)
    checker, settings = Checker(), panelzone.parse_settings({})
    first, second = (
        [r.finding for r in checker.check(one, settings, select="hoop-pitch").results if r.segment.role == "column"]
        for one in (scene, turned(scene, 20, scale))
    )
    assert [one is other for one, other in zip(first, second)] == [shared] * 4
