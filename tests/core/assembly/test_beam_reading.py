"""A beam's bays, bars and stirrups, on beams drawn point by point."""

import pytest

from panelzone.rules.hoops.hoop_geometry import confinement_of
from support.beam_sketch import BeamSketch, cap, rc_beam, u_stirrup, zoned
from support.sketch import D10, D13, D25, D32, block, closed_hoop


def roles(sketch, settings=None):
    return [(bay.start, bay.end, bay.kind, bay.hinges) for bay in sketch.segment(settings).bays]


def rows(segment, z):
    found = [bar.row for bar in segment.cage.bars_at(z)]
    return {row: found.count(row) for row in found}


def test_a_beam_between_columns_is_in_the_frame_unless_the_settings_say_not():
    assert roles(BeamSketch()) == [(0, 7000, "frame", (True, True))]
    assert roles(BeamSketch(), {"defaults": {"seismic": False}}) == [(0, 7000, "frame", (False, False))]
    assert roles(BeamSketch(), {"members": [{"name": "B", "pinned": True}]}) == [(0, 7000, "secondary", (False, False))]


def test_a_cantilever_is_one_whatever_it_carries_at_its_tip():
    assert roles(BeamSketch(span=2000, columns=[0])) == [(0, 2000, "cantilever", (False, False))]
    edged = BeamSketch(span=2000, columns=[0]).solid(
        "E", "beam", "fc350", block((1700, -3000, 3400), (2000, 3000, 4000))
    )
    assert roles(edged) == [(0, 1700, "cantilever", (False, False))]
    walled = BeamSketch(span=2000, columns=[0]).solid("W", "wall", "fc350", block((2000, -3000, 0), (2150, 3000, 7000)))
    assert roles(walled) == [(0, 2000, "cantilever", (False, False))]


def test_a_beam_from_a_column_to_a_girder_or_a_wall_in_line_has_one_hinge():
    assert roles(BeamSketch(columns=[0]).girder(7000)) == [(0, 6800, "frame", (True, False))]
    walled = BeamSketch(columns=[0]).solid("W", "wall", "fc350", block((7000, -150, 0), (11000, 150, 7000)))
    assert roles(walled) == [(0, 7000, "frame", (True, False))]


def test_a_long_beam_from_a_column_to_a_cross_wall_is_in_the_frame():
    walled = BeamSketch(columns=[0]).solid("W", "wall", "fc350", block((7000, -3000, 0), (7300, 3000, 7000)))
    assert roles(walled) == [(0, 7000, "frame", (True, False))]


def test_a_secondary_beam_spans_between_the_faces_of_its_girders():
    sketch = BeamSketch(columns=[]).girder(0, "G1").girder(3500, "G2").girder(7200, "G3")
    assert [role[:3] for role in roles(sketch)] == [(200, 3300, "secondary"), (3700, 7000, "secondary")]


def test_bars_are_read_wherever_they_change():
    sketch = rc_beam().run([(-180, 270), (180, 270)], end=2300).run([(0, -330)], start=1000, end=6000)
    segment = sketch.run([(-187, 0), (187, 0)], D13, 50, 6950).segment()
    assert [(one.bottom, one.top) for one in segment.cage.bar_sets] == [
        (150, 1000),
        (1000, 2300),
        (2300, 6000),
        (6000, 6850),
    ]
    assert rows(segment, 500) == {"top": 4, "bottom": 2, "side": 2}
    assert rows(segment, 3500) == {"top": 2, "bottom": 3, "side": 2}
    assert len(segment.main_bars_at(3500)) == 5


def test_a_lap_and_a_coupler_are_one_bar_each():
    sketch = BeamSketch().corners(sides=[-1]).stirrups().run([(-180, 330), (180, 330)], end=4000)
    segment = sketch.run([(-180 + D25, 330)], start=2800).run([(180, 330)], start=4020).segment()
    top = [line for line in segment.cage.lines if line.row == "top"]
    assert [[splice[:3] for splice in line.splices] for line in top] == [[(True, 2800, 4000)], [(False, 4000, 4020)]]
    assert {(line.start, line.end, *(end.form for end in line.ends)) for line in top} == {(-720, 7720, "hook", "hook")}
    assert rows(segment, 3500) == {"top": 2, "bottom": 2}


@pytest.mark.parametrize(("start", "exposed"), [(None, 0), (-900, 100), (-400, 0), (20, 0)])
def test_a_bar_is_exposed_where_it_leaves_the_concrete(start, exposed):
    segment = BeamSketch().corners(start=start).stirrups().segment()
    assert {line.ends[0].exposed for line in segment.cage.lines} == {exposed}


def test_bars_of_two_beams_that_hook_side_by_side_in_a_column_are_not_lapped():
    sketch = rc_beam().bar([(-3000, 153, 3930), (-80, 153, 3930), (-80, 153, 3600)], D25)
    assert not any(line.splices for line in sketch.segment().cage.lines)


def test_heavy_bars_beside_the_beam_are_its_own_unless_they_are_a_mat():
    assert rows(rc_beam().run([(-330, 330), (330, 330)], D32).segment(), 500) == {"top": 2, "bottom": 2, "slab": 2}
    mat = rc_beam().run([(x, 330) for x in range(330, 2000, 200)], D25)
    assert rows(mat.segment(), 500) == {"top": 2, "bottom": 2}


def test_thin_bars_at_the_top_are_the_slabs_unless_they_hang_the_stirrups():
    assert rows(rc_beam().run([(0, 335), (330, 335)], D10, -500, 7500).segment(), 500) == {"top": 2, "bottom": 2}
    hung = BeamSketch().corners(sides=[-1]).stirrups().run([(-187, 337), (187, 337)], D13).run([(0, 330)], end=2000)
    assert (rows(hung.segment(), 500), rows(hung.segment(), 3500)) == ({"top": 3, "bottom": 2}, {"top": 2, "bottom": 2})


def test_a_u_is_a_stirrup_and_its_cap_closes_it():
    sketch = (
        BeamSketch()
        .corners()
        .stirrups(plan=u_stirrup(200, 350))
        .stirrups([z + D13 for z in zoned()[:5]], cap(200, 350))
    )
    layers = sketch.segment().cage.layers
    assert [layer.pattern.is_closed for layer in layers] == [True] * 5 + [False] * (len(zoned()) - 5)
    assert {confinement_of(layer.pattern).area("y") for layer in layers} == {2 * 126.7}


def test_a_cage_may_rise_into_the_slab_that_the_beam_stops_under():
    sketch = BeamSketch().slab(4000, 4150).run([(x, y) for x in (-180, 180) for y in (-330, 480)])
    segment = sketch.stirrups(plan=[(x, y + 75) for x, y in closed_hoop(200, 425)]).segment()
    assert rows(segment, 500) == {"top": 2, "bottom": 2}
    assert segment.beam_concrete.with_slab.outline.bounds[3] == pytest.approx(550)
