"""Expected strengths are those that the names state, converted with 1 kgf/cm² = 0.0980665 MPa and 1 ksi = 6.894757."""

import math
import random

import pytest

from panelzone import parse_settings
from panelzone.errors import InputError
from panelzone.grades import (
    concrete_of,
    parse_concrete,
    parse_rebar,
    parse_steel,
    rebar_of,
    steel_of,
    substance_of,
    with_default,
)
from panelzone.model.given.settings import Settings
from panelzone.model.scene import Element, MaterialData
from panelzone.model.unknown import CannotCheck, Unknown

KGF = 0.0980665
PLAIN = Settings()


def made_of(*names, name="", type_name="", **properties):
    return Element("id", name, material=MaterialData(names, **properties), type_name=type_name)


@pytest.mark.parametrize(
    ("name", "fc"),
    [
        *(
            (name, 280 * KGF)
            for name in ("fc'=280", "f’c 280", "280kgf/cm2", "混凝土280kg/cm²", "ｆｃ＝２８０", "RC280")
        ),
        *((name, 350 * KGF) for name in ("fc350", "鋼筋混凝土_350", "混凝土 350kg", "Concrete C350", "fc=350 800x800")),
        ("Concrete 4000psi", 27.579),
        ("Concrete, 4,000 psi", 27.579),
        ("Concrete 5 ksi", 34.474),
        ("コンクリート Fc24", 24),
        ("Fc=36N/mm2", 36),
        ("C40/50", 40),
        ("CONCRETE/C53/65", 53),
        ("concrete_prefab_C35-45", 35),
        ("concrete_prefab_C45_55", 45),
        ("Beton 27,5 MPa", 27.5),
        ("fc280 (28 MPa)", 280 * KGF),
        ("C35 fc=28", 28),
    ],
)
def test_concrete_names(name, fc):
    assert concrete_of(made_of(name), PLAIN).fc == pytest.approx(fc, abs=1e-3)


@pytest.mark.parametrize(
    "name",
    [
        *("C30", "Concrete C30 - 30 MPa", "fcu 40 MPa", "fc280 fc350", "Concrete 280 MPa", "fc=4", "Concrete"),
        *("C 350x350", "Concrete 350 x 350", "Concrete 280 mm", "Concrete wall 350", "Beton 280", "C20/40", "LC25/28"),
        *("Lightweight concrete fc280", "Metal - Steel - 345 MPa", "Concrete 420 kg/m3", "C30-40", "fc=100"),
    ],
)
def test_concrete_that_is_not_settled_names_the_settings_key(name):
    unknown = concrete_of(made_of(name), PLAIN)
    assert name in unknown.reason
    assert f'[materials."{name}"]' in unknown.remedy


@pytest.mark.parametrize(
    ("name", "grade", "thin", "thick"),
    [
        ("SN490B", "SN490B", 325, 295),
        ("ＳＮ４９０ｃ", "SN490C", 325, 295),
        ("鋼骨SM490A", "SM490A", 325, 295),
        ("SM490YB", "SM490YB", 365, 335),
        ("SS 400", "SS400", 245, 215),
        ("SM570M-CHW", "SM570M", 4200 * KGF, 4200 * KGF),
        ("STEEL/S275J0", "S275J0", 275, 255),
        ("STEEL/St52-3", "S355", 355, 335),
        ("A572 Gr.50", "A572 Gr.50", 345, 345),
        ("Steel ASTM A572, Grade 50", "A572 Gr.50", 345, 345),
        ("A992Fy50", "A992", 345, 345),
        ("Metal - Steel - 345 MPa", "345 MPa", 345, 345),
        ("SN490B (490 MPa)", "SN490B", 325, 295),
    ],
)
def test_steel_names(name, grade, thin, thick):
    steel = steel_of(made_of(name), PLAIN)
    assert (steel.grade, steel.fy(12), steel.fy(50)) == (grade, pytest.approx(thin), pytest.approx(thick))


def test_a_cold_formed_tube_has_no_strength_beyond_its_thickness():
    assert parse_steel("BCR295").fy(22) == 295
    with pytest.raises(CannotCheck, match="BCR295"):
        parse_steel("BCR295").fy(40)


@pytest.mark.parametrize(
    "name", ["Steel", "A572", "Steel 490 MPa", "SN490B SS400", "SN490 SM490", "STEEL/8.8", "SD420"]
)
def test_steel_that_is_not_settled(name):
    assert isinstance(steel_of(made_of(name), PLAIN), Unknown)


@pytest.mark.parametrize(
    ("name", "grade", "fy"),
    [
        ("SD420W", "SD420W", 4200 * KGF),
        ("鋼筋 sd 280", "SD280", 2800 * KGF),
        ("SD490W", "SD490W", 5000 * KGF),
        ("SD345", "SD345", 345),
        ("B500B", "B500B", 500),
        ("FeB500", "B500", 500),
        ("HRB400", "HRB400", 400),
        ("A615 Gr.60", "A615 Gr.60", 413.685),
        ("Rebar - ASTM A706M - Grade 420", "A706 Gr.60", 413.685),
        ("fy=4200", "4200 kgf/cm²", 4200 * KGF),
    ],
)
def test_bar_names(name, grade, fy):
    bar = rebar_of(made_of(name), PLAIN)
    assert (bar.grade, bar.fy) == (grade, pytest.approx(fy, abs=1e-3))


@pytest.mark.parametrize("mark", ["C1", "C30", "FC24", "B500", "S235", "A36", "SD42", "C 350x350", "C40/50", "C-280"])
def test_a_mark_is_not_a_grade(mark):
    for element in (made_of(name=mark), made_of(type_name=mark)):
        assert all(isinstance(read(element, PLAIN), Unknown) for read in (concrete_of, steel_of, rebar_of))


def test_types_and_elements_may_hold_an_unmistakable_grade():
    assert concrete_of(made_of("Concrete", type_name="600x600 C40/50"), PLAIN).fc == 40
    assert steel_of(made_of(type_name="H500x300 A36"), PLAIN).grade == "A36"
    first, second = (rebar_of(made_of(name=f"D25 SD420W:{number}"), PLAIN) for number in (466750, 466751))
    assert first == second
    assert first.grade == "SD420W"


def test_properties_give_a_strength_and_must_agree_with_names():
    assert concrete_of(made_of("C30", fc=24.0), PLAIN).fc == 24
    assert concrete_of(made_of("fc280", fc=27.4), PLAIN).fc == 280 * KGF
    assert concrete_of(made_of(fc=20.59), PLAIN).fc == 210 * KGF
    assert concrete_of(made_of("fc280", "fy=420 MPa"), PLAIN).fc == 280 * KGF
    assert steel_of(made_of("SN490B", fy=325.0), PLAIN).ry == 1.1
    assert steel_of(made_of("Steel", fy=345.0, fu=450.0), PLAIN).fu == 450
    assert "two grades" in concrete_of(made_of("fc350", fc=24.0), PLAIN).reason
    assert "two grades" in concrete_of(made_of("fc350", type_name="C1 fc280"), PLAIN).reason
    assert "plausible" in concrete_of(made_of(fc=math.nan), PLAIN).reason


def test_the_settings_win_and_defaults_only_fill_gaps():
    settings = parse_settings({"defaults": {"concrete": "fc420"}, "materials": {"ｆｃ２１０": "fc245"}})
    assert concrete_of(made_of("FC210"), settings).fc == 245 * KGF
    assert concrete_of(made_of("fc280"), settings).fc == 280 * KGF
    assert concrete_of(made_of("Concrete"), settings).fc == concrete_of(made_of(), settings).fc == 420 * KGF
    for stated in (made_of("C30"), made_of("Beton B25"), made_of("fc280", "fc350")):
        assert isinstance(concrete_of(stated, settings), Unknown)


@pytest.mark.parametrize(
    ("substance", "names"),
    [
        (
            "concrete",
            "鋼筋混凝土|钢筋砼|鉄骨鉄筋コンクリート|Beton|Concreto - Cinza|Stone - concrete|Stahlbeton|C30/37",
        ),
        ("concrete", "Reinforced concrete|Steel fibre concrete|CONCRETE/ISOLEX|Glass fibre reinforced concrete"),
        ("steel", "033 - constructief staal|Acero|鉄骨|Metal - iron|A992|STEEL/8.8|Metal - Steel - 345 MPa"),
        ("rebar", "ReinforcingSteel|B500B|鋼筋|Betonstahl|STEEL/SD420W"),
        ("other", "STEEL/NEOPRENE|MISCELLANEOUS/PVC|MISCELLANEOUS/ISOL_HARD|Wood - pine|Metal - Aluminium|Limestone"),
        (None, "Internal walls (LB)|壁材-下塗り|Undefined/3500|Concrete filled steel tube|"),
    ],
)
def test_substances(substance, names):
    assert {name: substance_of(made_of(name), PLAIN) for name in names.split("|")} == dict.fromkeys(
        names.split("|"), substance
    )


def test_substance_of_several_materials_and_from_the_settings():
    assert substance_of(made_of("Insulation", "Concrete"), PLAIN) == "concrete"
    assert substance_of(made_of("Steel", "Concrete"), PLAIN) is None
    assert substance_of(made_of("Wood", type_name="Concrete beam"), PLAIN) is None
    assert substance_of(made_of("Steel"), parse_settings({"materials": {"Steel": {"substance": "other"}}})) == "other"


@pytest.mark.parametrize("parse", [parse_concrete, parse_steel, parse_rebar])
@pytest.mark.parametrize("text", ["", "strong", "280", "5 Pa", None])
def test_a_typed_grade_that_is_unclear_is_refused_with_examples(parse, text):
    with pytest.raises(InputError, match="Write it like"):
        parse(text)


def test_any_name_gives_a_plausible_grade_or_unknown():
    words = "fc|C|SN|SD|B|A|S|Gr.|fy|=|'|/|-|_|x|,|.|MPa|psi|kgf/cm2|混凝土|鋼|２８０|W|\x00|\ud800| "
    pieces = words.split("|")
    pieces += ["0", "30", "37", "50", "280", "420", "490", "572", "615", "4000", "9" * 400]
    generator, graded = random.Random(7), 0
    for _ in range(3000):
        text = "".join(generator.choices(pieces, k=generator.randint(1, 5)))
        element = generator.choice([made_of(text), made_of(type_name=text)])
        assert substance_of(element, PLAIN) in (None, "concrete", "steel", "rebar")
        concrete, steel, bar = (read(element, PLAIN) for read in (concrete_of, steel_of, rebar_of))
        assert isinstance(concrete, Unknown) or 9 <= concrete.fc <= 150
        assert isinstance(steel, Unknown) or 180 <= steel.fy(10) <= 1000
        assert isinstance(bar, Unknown) or 200 <= bar.fy <= 1300
        graded += not isinstance(concrete, Unknown)
    assert graded


def test_a_bars_default_is_left_to_the_caller_and_fills_only_a_gap():
    settings, default = parse_settings({"defaults": {"rebar": "SD420W"}}), parse_rebar("SD280W")
    for gap in (rebar_of(made_of(), settings), rebar_of(made_of("Rebar"), settings)):
        assert isinstance(gap, Unknown)
        assert (with_default(gap, default), with_default(gap, None)) == (default, gap)
    for stated in (made_of("B500B"), made_of("SD999"), made_of("Rebar XY450"), made_of("SD420W", "SD280W")):
        assert with_default(rebar_of(stated, settings), default) == rebar_of(stated, settings)
