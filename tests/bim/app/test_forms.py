"""The forms that fill a model's gaps, and what they do to the settings file."""

import ast
import pickle
import re
from datetime import date

import pytest

from panelzone import parse_settings
from panelzone.errors import InputError
from panelzone.model.text import asked_for, sentences, text
from panelzone.parametric import Column, build_joint
from panelzone.settings import details
from panelzone.settings.answers import as_text
from panelzone_bim import load_settings
from panelzone_bim.app.forms.answers import save_answers
from panelzone_bim.app.forms.questions import questions_for
from panelzone_bim.app.forms.sketches import SKETCHES
from panelzone_bim.app.settings_edits import add_entry, edit_settings, pin_beams, read_plain, set_value
from panelzone_bim.ifc.export import export_ifc
from panelzone_bim.language import ENGLISH, fields
from panelzone_bim.language.fields import Field
from support.app import GRADELESS, model
from support.outside import REPOSITORY

GRADE = Field(("materials", "C30", "grade"), "C30", examples=("35 MPa",), also=(("substance", "concrete"),))
BY_HAND = """\
# 辦公室設定
format = 1

[materials]
"other" = "SN490B"  # from the mill

[[members]]  # basement
storeys = "B1"
cover = "75 mm"

# Everything else
[defaults]
aggregate = "25 mm"
"""


def questions(app):
    return questions_for(app.session.finished().checked, ENGLISH)


def unchecked(app):
    return sum(result.outcome == "unchecked" for result in app.report.results)


def test_the_gap_that_holds_up_most_comes_first_and_goes_once_filled(start):
    app = start()
    app.add("frame.ifc", model(graded=False))
    first, before = questions(app)[0], unchecked(app)
    assert (first.id, [field.path for field in first.fields]) == ("grades", [("materials", GRADELESS, "grade")])
    refusal = app.answer(["materials", GRADELESS, "grade"], "280 m")
    assert "280 m" in refusal and "280 kgf/cm2" in refusal and "[materials" not in refusal
    assert not app.settings.exists()
    assert not app.answer(["materials", GRADELESS, "grade"], "３５０ kgf/cm2")
    assert unchecked(app) < before
    assert next(one for one in questions(app) if one.id == "grades").waiting == 0
    assert "in the meantime" in app.answer(["materials", GRADELESS, "grade"], "280 kgf/cm2", seen="")
    assert not app.answer(["materials", GRADELESS, "grade"], "", seen="350 kgf/cm2")
    assert unchecked(app) == before


def test_a_schedule_asks_for_typical_details_in_plain_words(start):
    app = start()
    scene = build_joint(column=Column(steel=None, cage=None))
    app.add("frame.ifc", export_ifc(scene, app.folder.parent / "joint.ifc").read_bytes())
    assert questions(app)[0].id == "bars"
    columns = (one for one in app.report.structure.segments if one.role == "column")
    row = next(f"{one.level},{one.member.name},12-D25,D13@100,D13@150" for one in columns)
    app.add("rebar.csv", f"Storey,Mark,Main bars,End hoops,Middle hoops\n{row}\n".encode())
    assert next(one for one in questions(app) if one.id == "details").waiting
    words = re.sub(
        r'(?s)<(style|script).*?</\1>|<details class="card question" id="elsewhere".*?</details>|<[^>]+>',
        " ",
        app.page("gaps"),
    )
    assert "Cover to column hoops" in words
    assert not re.search(r"\w_\w|\[\w|\bk2\b|`", words)
    assert not re.search(r"[a-z]_[a-z]", " ".join(app.words(name) for name in ("gaps", "minutes")))
    assert "“Hook at a crosstie's other end”" in app.words("files").partition("need a decision")[2]
    assert next(one for one in questions(app) if one.id == "details").fields[0].path == ("details", "preset")
    assert not app.answer(["details", "preset"], "usual")
    assert 'placeholder="52 db"' in app.page("gaps")
    minutes = app.words("minutes")
    assert "preset of typical details" in minutes and "Lap length: 52 db" in minutes
    assert f"say so in every output Amy {date.today()}" in minutes


def test_load_cases_with_unknown_names_are_asked_about(app):
    app.add("forces.csv", b"member,case,P [kN]\nC1-A,Stuff,-500\n")
    ((field,),) = (question.fields for question in questions(app))
    assert field.path == ("forces", "cases", "Stuff")
    assert "Load cases" in app.page("gaps")
    assert not app.answer(field.path, "D")
    assert app.report.settings.forces.cases == {"Stuff": "D"}


def test_every_remedy_that_names_a_field_carries_its_key():
    asked = {
        key for field in (*fields.FRAME, *fields.DRAWINGS, *fields.ANALYSIS, *fields.SCHEDULE) for key in field.keys
    }
    named, carried = set(), set()
    for path in (REPOSITORY / "core" / "panelzone").rglob("*.py"):
        source = path.read_text("utf-8")
        is_remedies = path.parent.name not in ("settings", "parametric", "parts") and "text(" in source
        for node in ast.walk(ast.parse(source if is_remedies else "")):
            if isinstance(node, ast.Call) and getattr(node.func, "id", "") == "text":
                keys = asked.intersection(re.findall(r"(?:`|^Set )(\w+)(?:`| =)", node.args[0].value))
                named |= {(path.name, node.lineno, key) for key in keys}
            elif isinstance(node, ast.Call) and getattr(node.func, "attr", "") == "asks":
                carried |= {(path.name, node.lineno, getattr(key, "value", None)) for key in node.args}
    assert len(named) > 20
    assert named - carried == set(), 'add .asks("key") to these'


def test_a_key_stays_with_its_words_wherever_they_go():
    remedy = sentences("Or:", text("{what}.", what=text("Any words").asks("kz", "k2")))
    assert asked_for(pickle.loads(pickle.dumps(remedy))) == {"kz", "k2"}
    assert asked_for("Set `kz` in the settings.") == set()


def test_every_typical_detail_has_a_field_and_a_sketch():
    assert {field.path[1] for field in fields.DETAILS} - set(SKETCHES) == {"preset"}
    assert sorted(field.path[1] for field in fields.DETAILS) == sorted(details.KEYS)


def test_every_choice_and_example_is_good(tmp_path):
    grades = (Field(("defaults", key, "grade"), key, (), examples) for key, examples in fields.GRADES.items())
    every = (
        *fields.DETAILS,
        *fields.FRAME,
        *fields.DRAWINGS,
        *fields.ANALYSIS,
        *fields.SCHEDULE,
        *grades,
        fields.FORCE_UNITS,
    )
    for field in (*every, fields.load_case("X")):
        for typed in (*(as_text(value) for value, _ in field.choices), *field.examples):
            path = tmp_path / "panelzone.toml"
            was = {"auxiliary_bar": "D13", "auxiliary_spacing": "250 mm"}
            path.write_text("[details]\n" + "".join(f'{key} = "{value}"\n' for key, value in was.items()))
            save_answers(path, [field], {field.id: (typed, was.get(field.path[-1], ""))})
            assert typed in path.read_text()


@pytest.mark.parametrize(
    ("encoding", "line_end"), [("utf-8", "\n"), ("utf-8-sig", "\r\n"), ("utf-16", "\r\n"), ("cp950", "\r\n")]
)
def test_every_line_that_was_typed_is_kept_in_order(tmp_path, encoding, line_end):
    path = tmp_path / "panelzone.toml"
    path.write_bytes(BY_HAND.replace("\n", line_end).encode(encoding))
    save_answers(path, [GRADE, fields.FRAME[0]], {GRADE.id: ("35 MPa", ""), fields.FRAME[0].id: ("tw-src-2011", "")})
    edit_settings(path, lambda document: pin_beams(document, ["a", "b"], True))
    after = path.read_bytes().decode()
    lines = iter(after.split(line_end))
    assert all(line in lines for line in BY_HAND.splitlines() if line)
    settings = load_settings(path)
    assert (settings.code, settings.materials["C30"].material.fc) == ("tw-src-2011", 35)
    assert [entry.values for entry in settings.members] == [{"cover": 75}, {"pinned": True}]


@pytest.mark.parametrize(
    ("typed", "shown"),
    [
        ('[materials]\nC30 = "24 MPa"  # note\n', "24 MPa"),
        ('[materials.c30]\nfc = "24 MPa"  # note\n', "24 MPa"),
        ('materials.C30.grade = "24 MPa"  # note\n', "24 MPa"),
        ('materials = { C30 = { fc = "24 MPa" } }  # note', "24 MPa"),
        ('[materials.A]\ngrade = "SN490B"\n[defaults]\n# note\n[materials.C30]\n', ""),
    ],
)
def test_a_grade_replaces_the_old_one_however_it_was_written(tmp_path, typed, shown):
    path = tmp_path / "panelzone.toml"
    path.write_text(typed)
    save_answers(path, [GRADE], {GRADE.id: ("35 MPa", shown)})
    assert [one.material.fc for name, one in load_settings(path).materials.items() if name != "A"] == [35]
    assert "# note" in path.read_text()


def test_a_file_broken_by_hand_is_left_alone(tmp_path):
    path = tmp_path / "panelzone.toml"
    path.write_text("[defaults]\ncover = 40 mm\n")
    with pytest.raises(InputError, match="cover = 40 mm"):
        save_answers(path, [GRADE], {GRADE.id: ("35 MPa", "")})
    assert path.read_text() == "[defaults]\ncover = 40 mm\n"


def test_a_hand_edit_made_during_a_save_is_kept(tmp_path):
    path = tmp_path / "panelzone.toml"
    path.write_text("format = 1\n")

    def change(document):
        if "code" not in document:
            path.write_text('code = "tw-src-2011"\n')
        set_value(document, ("defaults", "seismic"), False)

    edit_settings(path, change)
    assert read_plain(path) == {"code": "tw-src-2011", "defaults": {"seismic": False}}


@pytest.mark.parametrize("reason", ['"""\n[defaults]\nseismic = false', "C:\\new\t# 柱", "a\n# b"])
def test_text_stays_text_in_the_settings(tmp_path, reason):
    path = tmp_path / "panelzone.toml"
    entry = {"rule": "bar-cover", "ids": ["a"], "reason": reason, "who": "w", "date": date(2027, 1, 5)}
    edit_settings(path, lambda document: add_entry(document, "waivers", entry))
    assert read_plain(path) == {"format": 1, "waivers": [entry]}


@pytest.mark.parametrize("typed", [date(2027, 1, 5), "2027-01-05", "2027/1/5"])
def test_a_waivers_date(typed):
    waiver = {"rule": "bar-cover", "ids": "a", "reason": "r", "who": "w"}
    assert parse_settings({"waivers": [{**waiver, "date": typed}]}).waivers[0].date == "2027-01-05"
    with pytest.raises(InputError, match="a date, as in"):
        parse_settings({"waivers": [{**waiver, "date": "01/05/2027"}]})


def test_beams_are_pinned_and_unpinned(app):
    def pinned():
        return {segment.member.id for segment in app.report.structure.segments if segment.options.pinned}

    first, second, *rest = (member.id for member in app.report.structure.members if member.role == "beam")
    assert not app.post("pins", pin=[first], name="Amy")
    assert not app.post("pins", pin=[second], unpin=[first], name="Amy")
    assert (pinned(), read_plain(app.settings)["members"]) == (
        {second},
        [{"ids": [second], "pinned": True, "who": "Amy", "date": date.today()}],
    )
    app.settings.write_text('[[members]]\nroles = "beam"\npinned = true\n')
    assert not app.post("pins", unpin=[first], name="Amy")
    assert pinned() == {second, *rest}
    assert app.post("pins", pin=["no such beam"], name="Amy")
