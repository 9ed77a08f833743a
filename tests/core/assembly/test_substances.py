"""What each solid and body item is made of, and what follows where that is only a guess."""

import random
from dataclasses import replace

import pytest

import panelzone
from panelzone.grades import substance_of
from panelzone.model.given.settings import Settings
from panelzone.model.scene import Element, MaterialData, Mention, Solid
from support import invariance
from support.sketch import Sketch, block, circle, encased, h_shape, rectangle, reinforced, shifted, walls_of

H500, SQUARE = h_shape(500, 300, 16, 28), rectangle(800, 800)
BOX = rectangle(500, 500).difference(rectangle(456, 456))
SHELL = rectangle(450, 450).difference(rectangle(400, 400))


def verdicts(sketch, settings=None):
    return sorted((r.rule, r.status, round(r.value or 0, 2)) for r in sketch.check(settings).results)


def statuses(sketch, settings=None):
    return {result.status for result in sketch.check(settings).results}


def kinds(sketch, settings=None):
    return [member.kind for member in sketch.structure(settings).members]


def in_one(sketch, *names, tied=False):
    """Its solids as the items of one element."""
    meshes = tuple(mesh for solid in sketch.solids for mesh in solid.meshes)
    materials = tuple(solid.element.material for solid in sketch.solids) if tied else ()
    sketch.solids = [Solid(Element("C", "C", "column", MaterialData(names)), meshes, materials=materials)]
    return sketch


@pytest.mark.parametrize("tied", [False, True])
@pytest.mark.parametrize(
    ("draw", "kind"),
    [
        (encased, "src"),
        (lambda: encased(steel=BOX), "encased-filled-tube"),
        (lambda: Sketch().concrete(rectangle(456, 456)).steel(BOX), "filled-tube"),
    ],
)
def test_concrete_and_steel_in_one_element(draw, kind, tied):
    whole = in_one(draw(), "fc350", "SN490B", tied=tied)
    assert kinds(whole) == [kind]
    assert verdicts(whole) == verdicts(draw())


def test_steel_in_an_element_that_names_only_its_concrete_has_no_grade():
    whole = in_one(encased(), "fc350")
    assert (kinds(whole), whole.result("width-thickness").status) == (["src"], "unchecked")


@pytest.mark.parametrize(
    ("shape", "material"),
    [
        (SHELL, "Plaster"),
        (rectangle(450, 450), "水泥砂漿"),
        (rectangle(700, 700), ""),
        (rectangle(700, 700).difference(rectangle(400, 400)), "Default"),
        (rectangle(450, 450), "fc350"),
    ],
)
def test_what_goes_round_the_real_column_is_no_cover(shape, material):
    assert verdicts(reinforced().concrete(shape, name="A", grade=material)) == verdicts(reinforced())


def test_a_short_block_round_some_hoops_does_not_make_the_column_a_covering():
    assert [m.id for m in reinforced().concrete(rectangle(360, 360), 900, name="J").structure().members] == ["C"]


def test_a_finish_among_the_items_is_told_by_its_shape_or_by_the_settings():
    def column(name):
        return in_one(reinforced().concrete(SHELL), "fc350", name)

    assert verdicts(column("Plaster")) == verdicts(reinforced())
    assert verdicts(column("X-1"), {"materials": {"X-1": {"substance": "other"}}}) == verdicts(reinforced())


def test_a_nameless_shell_leaves_failures_and_withholds_passes_until_the_settings_speak():
    def column():
        return reinforced(size=400, bar=36).concrete(SHELL, name="A", grade="")

    plain = verdicts(reinforced(size=400, bar=36))
    assert "pass" not in statuses(column())
    assert [one for one in verdicts(column()) if one[1] == "fail"] == [one for one in plain if one[1] == "fail"] != []
    assert verdicts(column(), {"members": [{"ids": "A", "substance": "other"}]}) == plain


@pytest.mark.parametrize("material", ["防火被覆", "Sprayed steel fireproofing", ""])
@pytest.mark.parametrize("hollow", [False, True])
def test_fireproofing_on_a_steel_beam_is_no_beam(material, hollow):
    beam = h_shape(700, 300, 13, 24)
    coat = beam.buffer(25, join_style="mitre")
    sketch = Sketch().concrete(SQUARE, 8000).steel(H500, 8000).beam("B", 250, 5000)
    plain = verdicts(sketch)
    sketch.beam("F", 400, 5000, coat.difference(beam) if hollow else coat, top=4025, grade=material)
    assert (kinds(sketch), verdicts(sketch)) == (["src", "steel"], plain)


@pytest.mark.parametrize(
    "name",
    [
        "Granite",
        "花崗岩",
        "石材",
        "大理石",
        "Naturstein",
        "Hardwood",
        "Oak",
        "集成材",
        "木材",
        "Eichenholz",
        "Madera",
        "목재",
        "Gypsum board",
        "粉刷",
        "モルタル",
        "Innenputz",
        "Brick",
        "紅磚",
        "Concrete Masonry Units",
        "Mauerwerk",
        "Aluminum 6061",
        "鋁合金",
        "アルミ",
        "耐火被覆",
        "Кирпич",
    ],
)
def test_materials_that_are_neither_concrete_nor_steel(name):
    assert substance_of(Element("E", material=MaterialData((name,))), Settings()) == "other"
    assert kinds(Sketch().concrete(SQUARE, grade=name)) == []


@pytest.mark.parametrize("name", ["Concrete, fair-faced finish", "碎石混凝土", "Steel, mill finish", "土木用鋼材"])
def test_a_finish_or_an_aggregate_in_the_name_of_a_structural_material(name):
    assert substance_of(Element("E", material=MaterialData((name,))), Settings()) in ("concrete", "steel")


def test_a_small_solid_section_of_unknown_material_is_not_steel():
    (part,) = Sketch().beam("B", 0, 4000, rectangle(150, 70), grade="Ipé").structure().parts
    assert (part.substance, part.role) == ("other", "other")


@pytest.mark.parametrize("material", ["", "Type 7", "SN490B"])
def test_a_block_with_no_bars_gives_no_pass_on_its_shape_alone(material):
    sketch = Sketch().concrete(SQUARE, grade=material)
    assert statuses(sketch, {"defaults": {"concrete": "fc280"}}) == {"unchecked"}
    assert "`substance`" in sketch.result("column-size").fix
    assert "only a guess" in " ".join(notice.message for notice in sketch.check().notices)


@pytest.mark.parametrize(
    ("material", "settings", "expected"),
    [
        ("", {"defaults": {"substance": "concrete"}}, ["rc"]),
        ("", {"members": [{"ids": "C", "substance": "concrete"}]}, ["rc"]),
        ("", {"members": [{"ids": "C", "concrete": "fc280"}]}, ["rc"]),
        ("Type 7", {"materials": {"Type 7": "fc280"}}, ["rc"]),
        ("", {"members": [{"names": "C", "substance": "steel"}]}, ["steel"]),
        ("Type 7", {"materials": {"Type 7": {"substance": "steel"}}}, ["steel"]),
        ("", {"defaults": {"substance": "other"}}, []),
        ("fc280", {"members": [{"ids": "C", "substance": "other"}]}, []),
        ("fc280", {"defaults": {"substance": "other"}}, ["rc"]),
    ],
)
def test_the_settings_decide(material, settings, expected):
    sketch = Sketch().concrete(SQUARE, grade=material)
    report = sketch.check(settings)
    assert kinds(sketch, settings) == expected
    assert ("pass" in statuses(sketch, settings)) == (expected == ["rc"])
    assert not [notice for notice in report.notices if "matches no" in notice.message or "guess" in notice.message]


def test_a_cage_shows_concrete_and_a_tube_shows_its_fill():
    assert reinforced(grade="").result("column-size").status == "pass"
    filled = Sketch().concrete(rectangle(456, 456), grade="").steel(BOX)
    assert filled.result("width-thickness").status == "pass"


@pytest.mark.parametrize("settings", [None, {"members": [{"ids": "S", "substance": "steel"}]}])
@pytest.mark.parametrize("material", ["", "SN490B"])
def test_a_steel_box_drawn_solid_inside_a_column_gives_no_pass(material, settings):
    sketch = encased(steel=rectangle(500, 500))
    sketch.solids[1] = replace(sketch.solids[1], element=Element("S", "S", "column", MaterialData((material,))))
    assert "pass" not in statuses(sketch, settings)


def test_a_pipe_in_three_pieces_with_a_thick_middle_is_the_columns_steel():
    pipes = [
        walls_of(circle(500).difference(circle(500 - 2 * wall)), *ends)
        for wall, ends in ((30, (0, 1000)), (140, (1000, 2000)), (30, (2000, 3000)))
    ]
    assert kinds(Sketch().concrete(SQUARE).solid("S", "column", "", *pipes)) == ["encased-filled-tube"]


def test_a_beam_in_two_spans_with_no_material_is_one_beam():
    sketch = Sketch()
    for x in (0, 4000, 8000):
        sketch.concrete(rectangle(500, 500, x), 4000, name=f"C{x}")
    spans = (block((x + 250, -200, 3400), (x + 3750, 200, 4000)) for x in (0, 4000))
    structure = sketch.solid("B", "beam", "", *spans).structure()
    assert ([member.role for member in structure.members].count("beam"), len(structure.joints)) == (1, 3)


def test_a_column_with_an_item_for_each_face():
    mesh = walls_of(SQUARE, 0, 3000)
    faces = [type(mesh)(mesh.vertices[first : first + 4], mesh.faces[:2]) for first in range(0, 16, 4)]
    assert kinds(Sketch().solid("C", "column", "fc280", *faces)) == ["rc"]


def test_columns_that_share_an_element_are_members_apart():
    column = walls_of(SQUARE, 0, 3000)
    assert kinds(Sketch().solid("C", "column", "fc280", column, shifted(column, 6000, 0, 0))) == ["rc", "rc"]


def called(**words):
    sketch = reinforced()
    sketch.solids[0] = replace(sketch.solids[0], element=sketch.solids[0].element._replace(**words))
    return sketch


@pytest.mark.parametrize(
    "words",
    [
        {"name": "2SRC1"},
        {"type_name": "ＳＲＣ柱 800x800"},
        {"tag": "SRC-C3"},
        {"type_name": "Steel Reinforced Concrete Column"},
        {"name": "型钢混凝土柱"},
        {"material": MaterialData(("鋼骨鋼筋混凝土 fc350",))},
        {"material": MaterialData(("鉄骨鉄筋コンクリート Fc36",))},
        {"material": MaterialData(("fc350", "SN490B"))},
    ],
)
def test_a_column_that_says_src_and_has_no_steel_does_not_pass_as_rc(words):
    assert statuses(called(**words)) == {"unchecked"}
    assert "pass" in statuses(called(**words), {"defaults": {"composite": False}})


@pytest.mark.parametrize("name", ["RC1", "non-SRC column", "Reinforced concrete", "鋼筋混凝土柱", "resrc"])
def test_words_that_do_not_say_src(name):
    assert "pass" in statuses(called(name=name))


def test_words_on_the_building_speak_for_its_columns_only_while_it_has_no_steel():
    def passes(sketch):
        report = panelzone.check(replace(sketch.scene, mentions=(Mention("SRC造"),)), select="column-size")
        return [result.status for result in report.results]

    assert passes(reinforced()) == ["unchecked"]
    assert passes(encased().concrete(rectangle(400, 400, 5000), name="D")) == ["pass", "pass"]


def test_a_column_marked_rc_beside_one_marked_src_keeps_its_results():
    sketch = called(name="SRC1").concrete(rectangle(400, 400, 5000), name="D")
    assert {r.subject: r.status for r in sketch.check(select="column-size").results} == {"C": "unchecked", "D": "pass"}


def regrouped(scene, generator):
    """The same solids, at random as items of a few elements, as parts of those, or as they were."""
    groups = {}
    for number, solid in enumerate(scene.solids):
        groups.setdefault(generator.choice([*range(generator.randint(1, 3)), -1 - number]), []).append(solid)
    solids = []
    for number, group in groups.items():
        generator.shuffle(group)
        category = generator.choice(group).element.category
        names = tuple(dict.fromkeys(name for solid in group for name in solid.element.material.names))
        whole = Element(f"E{number}", category=category, material=MaterialData(names), number=1000 + number)
        way = generator.choice(["tied", "listed", "parts"])
        if way == "parts":
            solids += [replace(s, element=s.element._replace(assembly=whole.id, category=category)) for s in group]
        else:
            materials = tuple(solid.element.material for solid in group for _ in solid.meshes)
            meshes = tuple(mesh for solid in group for mesh in solid.meshes)
            solids.append(Solid(whole, meshes, materials=materials if way == "tied" else ()))
    return replace(scene, solids=tuple(solids))


@pytest.mark.parametrize("name", invariance.JOINTS)
def test_regrouping_the_same_solids_changes_no_result(name):
    def found(results):
        return {(r.rule, r.segment.role, r.level, r.direction, r.status, round(r.ratio or 0, 3)) for r in results}

    expected = found(invariance.expected_results(name).values())
    for seed in range(4):
        scene = regrouped(invariance.scene_of(name), random.Random(seed))
        assert found(panelzone.check(scene).results) == expected, seed
