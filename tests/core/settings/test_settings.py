import re
from dataclasses import fields, replace

import pytest

from panelzone import parse_settings
from panelzone.assembly import assemble
from panelzone.errors import InputError
from panelzone.model.given.settings import MemberOptions, Selector, Settings
from panelzone.model.scene import Element
from panelzone.parametric import Column, build_joint
from panelzone.settings import matches, options_for, unused_settings

WAIVER = {"rule": "width-thickness", "ids": "a", "reason": "Tested", "who": "Structural engineer"}


def test_nothing_given_is_the_defaults():
    assert parse_settings({}) == parse_settings({"format": 1, "defaults": {}, "forces": {}}) == Settings()


def test_every_option_can_be_set():
    given = dict.fromkeys(("pinned", "sc", "filled", "welded_hoops", "second_order", "ties_fixed_to_steel"), True)
    given.update(seismic=False, ductility="Moderate", cover="5 cm", aggregate="25 mm", crosstie_interval=2)
    given.update(p_delta=True, stability_index=0.1, braced=False, force_reduction=2.5, heavy_live_load=False, kz=0.2)
    given.update(k2=1, k3=1.5, axis2="y", vt="1 tf", vb="0 kN", substance="other", composite=False)
    given.update(coupler_type=3, steel_splice="1.2 m", brace_spacing="250 cm", anchor_bolts=True, studs=True)
    given.update(starter_bars=True, slab_bars="D10@200", slab_thickness="15 cm", puddled=True, drift="elastic")
    given.update(concrete="fc280", steel={"grade": "S355", "ry": 1.2}, rebar="SD420W", hoops="SD280W")
    members = [{"names": "*", "pinned": False}, {"names": "*", **given}]
    options = options_for(parse_settings({"members": members}), [Element("a")], "column", "1F")
    assert [f.name for f in fields(options) if getattr(options, f.name) == f.default] == []
    assert (options.cover, options.vt, options.ductility) == (50, pytest.approx(9806.65), "moderate")
    assert (options.steel.ry, options.steel.fy(10), options.hoops.grade) == (1.2, 355, "SD280W")


def test_materials_by_grade_by_strength_and_by_their_own_name():
    materials = parse_settings(
        {
            "materials": {
                "C30": {"fc": "24 MPa", "unit_weight": "2.3 tf/m3"},
                "SN490B": {"fy": "3.3 tf/cm2"},
                "S355": {"ry": 1.25, "class": 490},
                "X": {"grade": "SA440", "fy": "440 MPa", "fu": "590 MPa"},
                "Bars": {"substance": "rebar", "fy": "420 MPa"},
                "Y": "SD420W",
                "Z": {},
            }
        }
    ).materials
    assert (materials["C30"].material.fc, materials["C30"].material.unit_weight) == (24, pytest.approx(2300))
    steel = materials["SN490B"].material
    assert (steel.grade, steel.fy(80), steel.ry) == ("SN490B", pytest.approx(323.62, abs=0.01), 1.1)
    assert (materials["S355"].material.fu, materials["S355"].material.strength_class) == (470, 490)
    assert (materials["X"].material.grade, materials["X"].material.fy(30)) == ("SA440", 440)
    assert [materials[name].substance for name in ("Bars", "Y", "Z")] == ["rebar", "rebar", None]


def test_waivers_forces_and_storeys():
    settings = parse_settings(
        {
            "waivers": [{**WAIVER, "value": value} for value in (12.5, "32 cm", "1 tf-m", "1.5 %")],
            "forces": {"combinations": "Steel", "cases": {"SDL": "D"}, "labels": {"C7": "C1"}},
            "storeys": {"2F": {"occupancy": "office", "finishes": "1.5 kN/m2"}},
        }
    )
    assert [waiver.value for waiver in settings.waivers] == pytest.approx([12.5, 320, 9.80665, 1.5])
    assert (settings.forces.combinations, settings.forces.labels) == ("steel", {"C7": "C1"})
    assert settings.storeys["2F"].finishes == pytest.approx(0.0015)


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ({"default": {}}, 'Did you mean "defaults"?'),
        ({"defaults": {"agregate": "20 mm"}}, '"agregate" in [defaults]. Did you mean "aggregate"?'),
        ({"defaults": {"ductility": "moderat"}}, 'Did you mean "moderate"?'),
        ({"code": "tw-src-2012"}, 'Did you mean "tw-src-2011"?'),
        ({"cover": "40 mm"}, "belongs under [defaults]"),
        ({"defaults": {"code": "tw-src-2011"}}, "belongs at the top"),
        ({"format": 2}, "newer Panelzone"),
        ({"defaults": {"cover": 40}}, '"40 mm"'),
        ({"defaults": {"cover": "40 m"}}, "from 10 to 200 mm"),
        ({"defaults": {"seismic": "false"}}, "true or false"),
        ({"defaults": {"k2": float("nan")}}, "a number"),
        ({"defaults": {"crosstie_interval": 1.5}}, "whole number"),
        ({"members": [{"name": "C1", "names": "C2"}]}, "both `name` and `names`"),
        ({"members": [{"role": "colum"}]}, "`role` in entry 1"),
        ({"members": {"pinned": True}}, "double brackets"),
        ({"members": [{"pinned": True}]}, "Say which members entry 1 of [[members]] is for"),
        ({"members": [{"ids": [], "pinned": True}]}, "list of texts"),
        ({"members": [{"roles": "columns"}]}, 'Did you mean "column"?'),
        ({"materials": {"A": "C30"}}, "cube"),
        ({"materials": {"A": {"fy": "420 MPa"}}}, "needs `substance`"),
        ({"materials": {"A": {"fc": "280 MPa"}}}, "from 9 to 150 MPa"),
        ({"materials": {"A": {"substance": "concrete", "fy": "420 MPa"}}}, "does not apply"),
        ({"materials": {"Steel": {"ry": 1.1}}}, "needs `grade` or `fy`"),
        ({"materials": {"a": "fc280", "A": "fc350"}}, "one name"),
        ({"waivers": [{**WAIVER, "rule": "width-thicknes"}]}, 'Did you mean "width-thickness"?'),
        ({"waivers": [{**WAIVER, "rule": "materials"}]}, "group"),
        ({"waivers": [{**WAIVER, "who": " "}]}, "`who` in entry 1 of [[waivers]]"),
        ({"forces": {"cases": {"A": "heavy"}}}, "heavy"),
        ({"storeys": {"2F": {"occupancy": "ofice"}}}, "office"),
    ],
)
def test_mistakes_are_refused_with_their_remedy(given, message):
    with pytest.raises(InputError, match=re.escape(message)):
        parse_settings(given)


def test_selectors():
    member = [Element("0aB", "C1 [west]", type_name="800x800"), Element("1xy", "SC1", assembly="2zz")]
    chosen = [
        Selector(ids=("1xy",)),
        Selector(ids=("2zz",)),
        Selector(names=("ｃ? [WEST]",)),
        Selector(types=("800*",)),
    ]
    chosen.append(Selector(names=("none", "SC*"), storeys=("?f",), roles=("column",)))
    passed_over = [Selector(ids=("0ab",)), Selector(names=("C1",)), Selector(names=("*",), roles=("beam",))]
    assert all(matches(selector, member, "column", "2F") for selector in chosen)
    assert not any(matches(selector, member, "column", "2F") for selector in passed_over)


def test_later_entries_win_and_default_grades_are_left_out():
    entries = [{"names": "C*", "cover": "50 mm", "sc": True}, {"storeys": "1F", "cover": "60 mm"}]
    settings = parse_settings({"defaults": {"seismic": False, "concrete": "fc280"}, "members": entries})
    column = [Element("a", "C1")]
    assert options_for(settings, column, "column", "1F") == MemberOptions(
        seismic=False, sc=True, cover=60, drift="perhaps"
    )
    assert options_for(settings, column, "column", "2F").cover == 50


def test_entries_that_match_nothing_are_reported():
    structure = assemble(build_joint(column=Column(cage=None)))
    entries = [{"names": "C1"}, {"names": "C9"}, {"ids": [structure.members[0].id, "gone"]}]
    settings = parse_settings({"members": entries, "materials": {"FC350": "fc280", "SN490": "SN490B"}})
    second, third, material = (notice.message for notice in unused_settings(settings, structure))
    assert "Entry 2" in second
    assert "gone" in third
    assert 'Did you mean "SN490B"?' in material


def test_selector_keys_may_be_singular():
    singular = {"id": "a", "name": "C*", "type": "T", "storey": ["1F", "2F"], "role": "Column"}
    waiver = {"rule": "width-thickness", "reason": "Tested", "who": "Structural engineer", **singular}
    settings = parse_settings({"members": [singular], "waivers": [waiver]})
    expected = Selector(ids=("a",), names=("C*",), types=("T",), storeys=("1F", "2F"), roles=("column",))
    assert settings.members[0].selector == settings.waivers[0].selector == expected


def test_bars_and_hoops_that_state_no_grade_take_their_own_defaults():
    scene = build_joint()
    blank = tuple(Element(element.id) for element in scene.bars.elements)
    settings = parse_settings({"defaults": {"rebar": "SD420W", "hoops": "SD280W"}})
    structure = assemble(replace(scene, bars=replace(scene.bars, elements=blank)), settings)
    cage = next(segment.cage for segment in structure.segments if segment.role == "column")
    assert {bar.grade.grade for bar_set in cage.bar_sets for bar in bar_set.bars} == {"SD420W"}
    assert {tie.grade.grade for layer in cage.layers for tie in layer.pattern.ties} == {"SD280W"}
