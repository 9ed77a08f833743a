import numpy as np
import pytest
import shapely

from panelzone.geometry.meshes import Mesh
from panelzone.model.scene import Element, Unread
from panelzone.rules import runner
from panelzone.rules.bars import amount
from support.sketch import (
    D13,
    D25,
    Sketch,
    block,
    closed_hoop,
    encased,
    every,
    h_shape,
    quarter_turned,
    rectangle,
    reinforced,
    ring,
    shifted,
    walls_of,
)

H500, BOX = h_shape(500, 300, 16, 28), rectangle(500, 500).difference(rectangle(456, 456))
SQUARE = rectangle(800, 800)


def kinds(sketch, settings=None):
    return {member.id: member.kind for member in sketch.structure(settings).members}


def directions(sketch):
    found = sketch.structure().joint_directions
    return [(one.joint.below.member.id, one.joint.level, one.direction, one.kind, one.interior) for one in found]


def notices(sketch):
    return " ".join(notice.message for notice in sketch.check().notices)


@pytest.mark.parametrize(
    ("concrete", "steel", "expected"),
    [
        (SQUARE, H500, {"C": "src"}),
        (SQUARE.difference(H500), H500, {"C": "src"}),
        (SQUARE, BOX, {"C": "encased-filled-tube"}),
        (SQUARE.difference(rectangle(500, 500)), BOX, {"C": "src"}),
        (rectangle(456, 456), BOX, {"C": "filled-tube"}),
        (rectangle(500, 500), BOX, {"C": "filled-tube"}),
        (SQUARE, h_shape(200, 200, 8, 12), {"C": "rc"}),
        (SQUARE, shapely.affinity.translate(H500, 650), {"C": "rc", "S": "steel"}),
    ],
    ids=["H", "cut round H", "box", "empty box", "fill", "fill to the outside", "erection column", "steel beside"],
)
def test_the_kind_of_a_column(concrete, steel, expected):
    assert kinds(Sketch().concrete(concrete).steel(steel)) == expected


def test_fill_modelled_apart_belongs_to_the_encased_column():
    sketch = (
        Sketch().concrete(SQUARE.difference(rectangle(500, 500))).steel(BOX).concrete(rectangle(456, 456), name="F")
    )
    (member,) = sketch.structure().members
    assert (member.id, member.kind, [element.id for element in member.elements]) == (
        "C",
        "encased-filled-tube",
        ["C", "S", "F"],
    )


def test_settings_say_what_is_filled_and_what_is_only_fireproofed():
    assert kinds(Sketch().steel(BOX)) == {"S": "steel"}
    assert kinds(Sketch().steel(BOX), {"members": [{"ids": ["S"], "filled": True}]}) == {"S": "filled-tube"}
    assert kinds(encased(), {"members": [{"ids": ["C"], "sc": True}]}) == {"C": "steel"}


def test_class_and_material_may_mislead():
    sketch = Sketch().solid("C", "proxy", "", walls_of(SQUARE, 0, 3000)).solid("S", "beam", "", walls_of(H500, 0, 3000))
    sketch.solid("B", "slab", "fc280", block((2000, 0, 0), (8000, 400, 600)))
    sketch.solid("nut", "beam", "SS400", block((0, 3000, 0), (40, 3040, 30)))
    sketch.solid("plate", "column", "SS400", block((0, 4000, 0), (400, 4012, 2000)))
    sketch.solid("floor", "beam", "fc280", block((0, 5000, 0), (6000, 6200, 200)))
    sketch.solid("pile", "beam", "fc280", block((9000, 0, -9000), (9400, 400, -800)))
    sketch.solid("D", "column", "fc280", block((9000, 0, 0), (9400, 400, 3000)))
    assert kinds(sketch) == {"C": "src", "B": "rc", "D": "rc"}


def test_a_column_with_a_cage_is_concrete_whatever_its_material_is_called():
    sketch = reinforced(grade="Timber")
    assert kinds(sketch) == {"C": "rc"}
    assert sketch.result("concrete-strength").status == "unchecked"
    assert kinds(Sketch().concrete(SQUARE, grade="Timber")) == {}


def test_a_cast_in_angle_or_duct_makes_no_member():
    angle = rectangle(100, 100, 350, 350).difference(rectangle(100, 100, 340, 340))
    duct = shapely.Point(200, 0).buffer(45).difference(shapely.Point(200, 0).buffer(43))
    sketch = Sketch().concrete(SQUARE).steel(angle, 600).steel(duct, 1000, name="duct")
    assert kinds(sketch) == {"C": "rc"}
    assert sketch.result("steel-ratio") is None


def test_a_cross_h_of_separate_plates_or_of_two_crossing_hs():
    turned = quarter_turned(H500)
    plates = [rectangle(444, 16), rectangle(28, 300, 236), rectangle(28, 300, -236)]
    plates += [
        shape for side in (-1, 1) for shape in (rectangle(16, 214, 0, side * 115), rectangle(300, 28, 0, side * 236))
    ]
    for shapes in (plates, [H500, turned]):
        sketch = Sketch().concrete(SQUARE)
        for number, shape in enumerate(shapes):
            sketch.steel(shape, name=f"S{number}")
        (segment,) = sketch.structure().segments
        assert (segment.steel_section.shape, segment.steel_section.area) == (
            "cross-H",
            pytest.approx(H500.union(turned).area),
        )


def test_a_cage_round_steel_with_no_concrete_is_unchecked_not_bare_steel():
    sketch = encased()
    del sketch.solids[0]
    results = sketch.check().results
    assert {result.status for result in results} == {"unchecked"}
    assert {"bar-spacing-max", "corner-crossties"} <= {result.rule for result in results}


def test_the_same_member_twice_is_one_member_and_conflicting_grades_are_unknown():
    sketch = encased().concrete(SQUARE, name="again", grade="fc280")
    assert kinds(sketch) == {"C": "src"}
    assert "twice" in notices(sketch)
    assert "different grades" in sketch.result("concrete-strength").message
    assert encased().concrete(SQUARE, name="again", grade="").result("concrete-strength").status == "pass"


def test_repeated_global_ids_give_distinct_keys():
    sketch = Sketch().concrete(SQUARE).concrete(rectangle(800, 800, 5000))
    assert len({result.key for result in sketch.check(select="column-size").results}) == 2


def frame(steel=None, top=8000):
    sketch = Sketch().concrete(SQUARE, top)
    return sketch.steel(steel, top) if steel else sketch


@pytest.mark.parametrize(
    ("start", "expected"),
    [(-5000, [("rcs", True)]), (-1000, [("rcs", False)]), (250, [("rcs", False)]), (400, []), (500, [])],
    ids=["through", "short stub", "embedded", "at the face", "clear of it"],
)
def test_a_steel_beam_at_an_rc_column(start, expected):
    assert [found[3:] for found in directions(frame().beam("B", start, 5000))] == expected


def test_a_beam_at_the_face_is_named_in_a_notice():
    assert "stop at the face" in notices(frame().beam("B", 400, 5000))


def test_a_beam_on_top_of_or_beside_a_column_makes_no_joint():
    assert directions(frame(top=3300).beam("B", -5000, 5000)) == []
    assert directions(frame().beam("B", -5000, 5000, offset=550)) == []


def test_each_direction_has_its_own_kind():
    sketch = frame().beam("X", -5000, 5000).beam("Y", 400, 5000, rectangle(700, 500), along="y", grade="fc350")
    assert directions(sketch) == [("C", "2F", "x", "rcs", True), ("C", "2F", "y", "rc", False)]


def test_a_column_that_spans_storeys_is_one_member_judged_storey_by_storey():
    sketch = frame(H500).beam("B2", 250, 5000).beam("B3", 250, 5000, top=8000)
    structure = sketch.structure()
    assert [
        (segment.level, segment.clear, segment.height) for segment in structure.segments if segment.role == "column"
    ] == [
        ("1F", 3300, 4000),
        ("2F", 3300, 4000),
    ]
    assert [(joint.level, joint.height_below, joint.height_above) for joint in structure.joints] == [
        ("2F", 4000, 4000),
        ("3F", 4000, None),
    ]
    assert [segment.level for segment in frame().structure().segments] == ["1F", "2F"]


def test_concrete_stopped_under_the_beam_or_the_slab_still_makes_a_joint():
    for head in (3300, 3850):
        sketch = (
            Sketch().concrete(SQUARE, head).concrete(SQUARE, 8000, 4000, "D").steel(H500, 8000).beam("B", 250, 5000)
        )
        (joint,) = sketch.structure().joints
        assert (joint.below.member.id, joint.above.member.id, joint.below.clear, joint.depth) == ("C", "D", 3300, 700)


def test_a_stub_above_a_roof_joint_is_no_column_above():
    assert frame(H500, 4900).beam("B", 250, 5000).structure().joints[0].above is None


def test_steel_that_runs_on_above_its_concrete_is_a_member_too():
    sketch = Sketch().concrete(SQUARE, 4000).steel(H500, 8000).beam("B", 250, 5000)
    assert kinds(sketch) == {"C": "src", "S": "steel", "B": "steel"}
    assert sketch.structure().joints[0].above.kind == "steel"


def test_clear_span_runs_through_a_splice_to_the_next_column():
    sketch = (
        frame(H500).beam("bracket", 250, 900).beam("B", 910, 8750).concrete(rectangle(600, 600, 9000), 8000, name="D")
    )
    (end,) = next(found for found in sketch.structure().joint_directions if found.kind == "src").ends
    assert (end.beam.member.id, end.clear_span, end.cantilever, end.steel_reach) == ("bracket", 8300, False, 150)


def test_an_eccentric_skew_beam():
    mesh, angle = shifted(walls_of(h_shape(700, 300, 13, 24), -5000, 5000, "x"), 0, 0, 3650), np.radians(10)
    turn = np.array([[np.cos(angle), np.sin(angle), 0], [-np.sin(angle), np.cos(angle), 0], [0, 0, 1]])
    sketch = frame().solid("B", "beam", "SN490B", Mesh(mesh.vertices @ turn + [0, 100, 0], mesh.faces))
    ends = sketch.structure().joint_directions[0].ends
    assert [end.offset for end in ends] == pytest.approx(
        [100 - 400 * np.tan(angle), 100 + 400 * np.tan(angle)], abs=0.02
    )
    assert [end.skew for end in ends] == pytest.approx([angle, angle], abs=1e-4)


def _main_bars(sketch):
    segment = sketch.structure().segments[0]
    return sum(bar.main for bar in segment.cage.bars_at(1500)), len(segment.cage.bars_at(1500))


def test_only_bars_through_the_joint_or_anchored_in_it_are_main_bars():
    corners, middles = ring(330), [(0, 330), (0, -330)]
    storeys = frame(H500).beam("B", 250, 5000).uprights(corners, D25, 0, 8000)
    assert _main_bars(storeys.uprights(middles, D25, 0, 3250)) == (4, 6)
    roof = frame(H500, 4000).beam("B", 250, 5000).uprights(corners, D25, 0, 3940)
    assert _main_bars(roof.uprights(middles, D25, 0, 3500)) == (4, 6)


@pytest.mark.parametrize(
    ("start", "shift", "main"),
    [(2040, 0, 5), (1200, D25, 5), (2300, 0, 5), (2300, 200, 4)],
    ids=["coupler", "lap", "a lap that fails", "two bars"],
)
def test_continuity_follows_couplers_and_laps(start, shift, main):
    sketch = frame(H500).beam("B", 250, 5000).uprights(ring(330), D25, 0, 8000)
    sketch.uprights([(0, 330)], D25, 0, 2000).uprights([(shift, 330)], D25, start, 8000)
    assert _main_bars(sketch) == (main, 5)


def test_bars_none_of_which_pass_a_joint_are_main_bars_with_a_notice():
    sketch = frame(H500).beam("B", 250, 5000).uprights(ring(330), D25, 0, 3250).uprights([(0, 330)], D13, 0, 3250)
    assert _main_bars(sketch) == (4, 5)
    assert "no bar modelled through a joint" in notices(sketch)


def test_a_u_shaped_bar_is_two_legs_and_a_crank_is_one_bar():
    sketch = (
        Sketch()
        .concrete(rectangle(400, 400))
        .bar([(130, 130, 3000), (130, 130, 40), (-130, 130, 40), (-130, 130, 3000)], D25)
    )
    for x in (-130, 130):
        sketch.bar([(x, -130, 0), (x, -130, 1800), (x, -105, 1950), (x, -105, 3000)], D25)
    assert sketch.structure().members[0].main_bars == 4
    assert sketch.result("bar-spacing-clear").value == pytest.approx(235 - D25)


def test_an_unread_bar_leaves_only_its_own_column_unchecked():
    sketch = encased().concrete(rectangle(400, 400, 5000), name="D").uprights([(5000 + x, y) for x, y in ring(130)])
    sketch.unread.append(
        Unread(Element("lost", category="bar"), "its curve is missing", np.array([[0, 0, 900], [0, 0, 900.0]]))
    )
    report = sketch.check(select="bar-spacing-clear")
    assert {result.subject: result.status for result in report.results} == {"C": "unchecked", "D": "pass"}
    assert "lost" in report.results[0].message


def test_an_unread_beam_or_column_leaves_what_it_may_touch_unchecked():
    sketch = (
        frame(H500)
        .beam("B", 250, 5000)
        .uprights(ring(330), D25, 0, 8000)
        .ties(closed_hoop(350, 350), every(100, 50, 7950))
    )
    assert sketch.result("joint-shear").status == "pass"
    sketch.unread.append(Unread(Element("lost", category="beam", storey="2F"), "it has no body"))
    assert sketch.result("joint-shear").status == "unchecked"

    plain = reinforced()
    plain.unread.append(Unread(Element("steel", category="column"), "it has no body"))
    assert plain.result("bar-spacing-max").status == "unchecked"
    assert plain.check().verdict == "nothing-checked"


def test_identical_columns_share_their_findings():
    sketch = Sketch()
    for x in (0, 6000):
        sketch.concrete(rectangle(400, 400, x), name=f"C{x}").uprights([(x + u, v) for u, v in ring(130)])
    first, second = sketch.check(select="bar-spacing-clear").results
    assert first.finding is second.finding
    assert (first.subject, second.subject) == ("C0", "C6000")


def test_every_piece_of_spliced_steel_is_judged():
    sketch = Sketch().concrete(SQUARE).steel(h_shape(620, 300, 16, 28), 250).steel(H500, 3000, 250, "S2")
    result = sketch.uprights(ring(330)).result("steel-cover")
    assert (result.status, result.value) == ("fail", pytest.approx(90))


def test_a_steel_stub_in_an_rc_beam_counts_in_the_joint():
    sketch = frame(H500).beam("R", 400, 8000, rectangle(900, 550), top=4100, grade="fc350").beam("stub", 250, 2000)
    for z in (3260, 4040):
        sketch.bar([(7000, 200, z), (-900, 200, z)], D25)
    assert kinds(sketch)["R"] == "rc"
    plastic_modulus = 300 * 24 * 676 + 13 * 652**2 / 4
    assert sketch.uprights(ring(330), D25, 0, 8000).result("joint-shear").value > 0.8 * plastic_modulus * 325 / 676e3


def test_top_bars_in_the_slab_belong_to_a_beam_that_stops_under_it():
    sketch = frame().beam("R", 400, 8000, rectangle(550, 500), top=3850, grade="fc350")
    for z, size in ((3360, D25), (3940, D25), (3970, D13)):
        sketch.bar([(7000, 100, z), (-900, 100, z)], size)
    (end,) = sketch.structure().joint_directions[0].ends
    assert [bar.z for bar in end.bars] == [60, 640]


def test_a_u_bar_is_both_a_top_and_a_bottom_bar():
    sketch = frame().beam("R", 400, 8000, rectangle(700, 500), grade="fc350")
    sketch.bar([(3000, 0, 3940), (-300, 0, 3940), (-300, 0, 3360), (3000, 0, 3360)], D25)
    (end,) = sketch.structure().joint_directions[0].ends
    assert [(bar.z, bar.ending, bar.short_hook) for bar in end.bars] == [(60, "hooked", False), (640, "hooked", False)]


def test_the_clear_height_starts_on_the_slab_that_steel_beams_carry():
    per_storey = Sketch().concrete(SQUARE, 4000).concrete(SQUARE, 8000, 4000, "D").steel(H500, 8000)
    spanning = frame(H500).solid("slab", "slab", "fc280", block((-5000, -5000, 3850), (5000, 5000, 4000)))
    for sketch in (per_storey, spanning):
        upper = sketch.beam("B", 250, 5000, top=3850).structure().joints[0].above
        assert (upper.frame.origin[2], upper.clear, upper.slab) == (pytest.approx(4000), 4000, 150)


def test_an_error_inside_a_rule_costs_only_that_result(monkeypatch):
    monkeypatch.setattr(runner, "UNFORESEEN", (ZeroDivisionError,))
    monkeypatch.setattr(amount.scope, "regular_section", lambda segment: 1 / 0)
    results = reinforced().check(select="column-size,bar-cover").results
    assert {result.rule: result.status for result in results} == {"column-size": "unchecked", "bar-cover": "pass"}


def test_a_walls_bars_are_not_the_columns_main_bars():
    sketch = encased().solid("W", "wall", "fc280", block((400, -100, 0), (4000, 100, 3000)))
    sketch.uprights([(x, y) for x in (300, 380, 425) for y in (-50, 50)], D13)
    assert {sketch.result(rule).status for rule in ("bar-size", "bar-cover", "corner-bars")} == {"pass"}
    stray = encased().uprights([(410, 0)], D25)
    assert stray.result("bar-cover").status == "fail"


def test_slab_bars_do_not_stand_in_for_a_beams_top_bars():
    sketch = frame().beam("R", 400, 8000, rectangle(700, 500), grade="fc350").uprights(ring(330), D25, 0, 8000)
    sketch.bar([(7000, 100, 3360), (-900, 100, 3360)], D25).bar([(7000, 0, 3960), (-900, 0, 3960)], D13)
    assert "no top or no bottom bars" in sketch.result("joint-shear").message
