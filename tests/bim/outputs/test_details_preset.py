"""`[details] preset`: what it states, what overrides it, and that no output hides it."""

import json
import re
import zipfile
from dataclasses import replace

import openpyxl
import pytest

from panelzone import check, parse_settings
from panelzone.errors import InputError
from panelzone.settings.details import DETAILS, PRESETS
from panelzone_bim import read_ifc
from panelzone_bim.cli import main
from support.reports import unpacked
from support.scheduled import BEAM_ROW, RC_ROW, checked, frame, schedule_for, settings_with
from support.scripts import ROOT

MODEL, REBAR = (ROOT / "samples_ifc" / f"src_no_bars.{end}" for end in ("ifc", "rebar.csv"))
USUAL = {"preset": "usual"}
SMALL = {"x_bays": (7000,), "y_bays": (), "storey_heights": (4000,)}


@pytest.mark.parametrize("kind", ["rc", "src", "src-beams"])
def test_the_preset_gives_what_its_values_give_when_written_out(kind):
    scene = frame(kind, **SMALL)
    named, written = (checked(kind, details, scene=scene) for details in (USUAL, PRESETS["usual"]))
    assert [(r.key, r.status, r.ratio) for r in named.results] == [(r.key, r.status, r.ratio) for r in written.results]
    assert (named.details_preset, written.details_preset) == ("usual", "")
    assert not any(r.details_preset for r in named.results if r.rule == "concrete-strength")


def test_it_leaves_open_only_what_the_engineer_designs_and_the_manual_gives_its_values():
    assert DETAILS.keys() - PRESETS["usual"].keys() == {"crossties", "left_end"}
    manual = (ROOT / "docs" / "schedules.md").read_text("utf-8")
    rows = re.findall(r"(?m)^\| (`.*?`) \|.*\| `(.*)` \|[^|]*\|$", manual)
    listed = {key: json.loads(value) for keys, value in rows for key in re.findall(r"\w+", keys)}
    assert listed == PRESETS["usual"]


def test_it_is_never_the_default_and_is_offered():
    report = checked("rc", {}, scene=frame("rc", **SMALL), select="hoop-hooks")
    assert not report.details_preset and {r.status for r in report.results} == {"unchecked"}
    assert all('preset = "usual"' in said for said in (report.results[0].fix, *(n.message for n in report.notices[:1])))


def test_a_key_a_member_and_a_row_each_override_it():
    scene = frame("rc", **SMALL)
    members = [{"names": "C1-A", "details": {"column_cover": "60 mm"}}]
    settings = settings_with({**USUAL, "column_cover": "50 mm"}, members=members)
    rebar = schedule_for(scene, RC_ROW, replace(BEAM_ROW, cover=45.0))
    results = check(scene, settings, rebar=rebar, select="bar-cover").results
    assert sorted(round(result.value) for result in results) == [45, 50, 60]


def test_auxiliary_bars_can_be_changed_or_left_out_with_one_key():
    for details in ({"auxiliary_bar": "none"}, {"auxiliary_bar": "D13"}, {"auxiliary_spacing": "200 mm"}):
        parse_settings({"details": USUAL, "members": [{"names": "*", "details": details}]})
    report = checked("src", {**USUAL, "auxiliary_bar": "none"}, scene=frame("src", **SMALL), select="column-size")
    assert not any("auxiliary" in element.name for element in report.structure.scene.bars.elements)
    with pytest.raises(InputError, match='Did you mean "usual"'):
        parse_settings({"details": {"preset": "usuall"}})


@pytest.mark.parametrize(("lang", "words"), [("en", "preset of typical details"), ("zh-TW", "慣用細部")])
def test_every_output_says_that_results_rest_on_it(tmp_path, capsys, lang, words):
    config, out = tmp_path / "panelzone.toml", tmp_path / "out"
    config.write_text('[details]\npreset = "usual"\nhook_angle = 90\n')
    given = [str(MODEL), "--rebar", str(REBAR), "--config", str(config), "--lang", lang]
    assert main(["check", *given, "--select", "hoop-hooks", "--out", str(out), "--formats", "json,html,bcf,ifc,xlsx"])
    assert words in capsys.readouterr().out
    document = json.loads((out / "results.json").read_text("utf-8"))
    assert {each["details_preset"] for each in (document, *document["results"])} == {"usual"}
    assert words in (out / "report.html").read_text("utf-8")
    assert all(words in group["preset"] for group in unpacked(out / "report.html", "findings")["groups"])
    with zipfile.ZipFile(out / "issues.bcf") as archive:
        topics = [archive.read(name).decode() for name in archive.namelist() if name.endswith("markup.bcf")]
    assert topics and all(words in topic for topic in topics)
    assert b"'DetailsPreset',$,IFCLABEL('usual')" in next(out.rglob("*.ifc")).read_bytes()
    assert words in str([row for sheet in openpyxl.load_workbook(next(out.glob("*.xlsx"))) for row in sheet.values])

    assert main(["cages", *given, "--out", str(tmp_path / "cages.ifc")]) == 0
    assert words in capsys.readouterr().out
    assert check(read_ifc([MODEL, tmp_path / "cages.ifc"]), select="hoop-hooks").details_preset == "usual"
