"""Models with no bars, from their files to the outputs."""

import json
import zipfile
from collections import Counter
from dataclasses import replace

import numpy as np
import openpyxl
import pytest

from panelzone import check
from panelzone.assembly import assemble
from panelzone.errors import InputError
from panelzone.model.given.schedule import Address, BeamRow, Schedule
from panelzone.model.laid_out import bars_from
from panelzone.model.members import CAGED
from panelzone.rules.book import find_rules
from panelzone.schedules import schedule_of
from panelzone_bim import export_ifc, load_settings, read_forces, read_ifc, read_schedule, write_cages, write_outputs
from panelzone_bim.cli import main
from panelzone_bim.ifc.export.options import MapConversion
from panelzone_bim.language import ENGLISH
from panelzone_bim.outputs.drawing.snapshot.caption import caption_of
from support.outside import outside
from support.reports import unpacked
from support.scheduled import (
    BEAM_ROW,
    D22,
    DEFAULTS,
    RC_ROW,
    column_row,
    frame,
    schedule_for,
    settings_with,
    statuses,
    zone,
)
from support.scripts import ROOT

MODEL, REBAR, CONFIG = (ROOT / "samples_ifc" / f"src_no_bars.{end}" for end in ("ifc", "rebar.csv", "toml"))


@pytest.mark.parametrize("code", ["tw-src-2011", "tw-src-2021-draft"])
def test_the_sample_with_no_bars_has_nothing_unchecked(code):
    forces = read_forces(ROOT / "samples_ifc" / "src_passing.forces.csv")
    report = check(read_ifc(MODEL), load_settings(CONFIG), code=code, forces=forces, rebar=read_schedule(REBAR))
    assert [(r.rule, r.place, r.message) for r in report.results if r.status != "pass"] == []
    assert report.verdict == "pass" and not any("not set" in notice.message for notice in report.notices)


@pytest.mark.parametrize("name", ["revit2015_ifc2x3_rc-columns-steel-beams", "revit2014_ifc2x3_japanese-columns"])
def test_a_revit_export_with_no_bars_is_nine_tenths_decided(name):
    scene = read_ifc(outside(f"ifc/{name}.ifc"))
    grades = {"concrete": "280 kgf/cm2", "steel": "SN490B"}
    settings = settings_with(defaults={**DEFAULTS, **grades})
    beam = BeamRow(
        Address(""), zones=(zone((3,), (2,), 100, D22), zone((2,), (2,), 200, D22), zone((3,), (2,), 100, D22))
    )
    rows = {"column": column_row(8, (3, 3), D22, crossties=(1, 1)), "beam": beam}
    members = [member for member in assemble(scene, settings).members if member.kind in CAGED]
    rebar = Schedule(tuple(replace(rows[m.role], address=Address("a test", id=m.id, stated=True)) for m in members))
    results = [r for r in check(scene, settings, rebar=rebar).results if not find_rules(r.rule)[0].uses_forces]
    unchecked = Counter((result.rule, result.message) for result in results if result.status == "unchecked")
    assert len(results) > 50 and sum(unchecked.values()) <= 0.1 * len(results), unchecked


def test_every_output_says_where_the_bars_came_from(tmp_path):
    settings = load_settings(CONFIG)
    settings = replace(settings, details={**settings.details, "hook_angle": 90})
    report = check(read_ifc(MODEL), settings, rebar=read_schedule(REBAR), select="hoop-hooks")
    write_outputs(report, tmp_path, formats=["json", "html", "bcf", "ifc", "xlsx"])
    members = json.loads((tmp_path / "results.json").read_text("utf-8"))["members"]
    assert {(member["role"], member["bars_from"]) for member in members} == {("column", "schedule"), ("beam", "model")}
    assert all(group["laidOut"] for group in unpacked(tmp_path / "report.html", "findings")["groups"])
    assert caption_of(report.failures[0], ENGLISH).message.startswith("Bars from the schedule")
    with zipfile.ZipFile(next(tmp_path.glob("*.bcf"))) as archive:
        topics = [archive.read(name) for name in archive.namelist() if name.endswith("markup.bcf")]
    assert topics and all(b"laid out from the schedule" in topic for topic in topics)
    assert b"'BarsFrom',$,IFCLABEL('schedule')" in next(tmp_path.rglob("*.ifc")).read_bytes()
    cells = [row for sheet in openpyxl.load_workbook(next(tmp_path.glob("*.xlsx"))) for row in sheet.values]
    assert sum("Schedule" in row for row in cells) == 12 + 12


@pytest.mark.parametrize("schema", ["IFC2X3", "IFC4"])
def test_the_cages_federate_with_the_model_and_give_its_schedule_back(tmp_path, schema):
    scene, conversion = frame("rc", y_bays=()), MapConversion(2.5e8, 2.7e9, 1e4, 31, "EPSG:3825", 0.9999)
    place = {"origin": (2.5e8 + 9e4, 2.7e9, 1.2e4), "rotation": 48, "map_conversion": conversion}
    model = export_ifc(scene, tmp_path / "model.ifc", schema=schema, unit="m", **place)
    rebar = schedule_for(scene, RC_ROW, BEAM_ROW)
    cages = write_cages(model, tmp_path / "cages.ifc", rebar=rebar, config=settings_with())
    one, other, both = read_ifc(model), read_ifc(cages), read_ifc([model, cages])
    assert np.allclose(one.sources[0].to_map, other.sources[0].to_map, rtol=0, atol=1e-6)
    assert (other.sources[0].crs, other.sources[0].schema) == ("EPSG:3825", schema)
    assert [(s.name, round(s.elevation)) for s in other.storeys] == [(s.name, round(s.elevation)) for s in one.storeys]
    direct, again = check(one, settings_with(), rebar=rebar), check(both, settings_with())
    assert {r.key: r.status for r in again.results} == {r.key: r.status for r in direct.results}
    assert set(bars_from(again.structure).values()) == {"schedule"} and both.notices == ()
    for row in schedule_of(again.structure):
        if row.role == "beam":
            assert row.zones == BEAM_ROW.zones
        else:
            assert replace(row, size=None, joint_hoops=None) == RC_ROW


def test_the_file_launders_no_assumption(tmp_path):
    config = tmp_path / "bare.toml"
    config.write_text('[defaults]\nrebar = "SD420W"\n', encoding="utf-8")
    out = tmp_path / "cages.ifc"
    for _ in range(2):  # the second replaces the first
        assert main(["cages", str(MODEL), "--rebar", str(REBAR), "--out", str(out), "--config", str(config)]) == 0
    direct = {
        r.key: r.status for r in check(read_ifc(MODEL), load_settings(config), rebar=read_schedule(REBAR)).results
    }
    # Not even with details that were set only afterwards.
    again = check(read_ifc([MODEL, out]), replace(load_settings(config), details=load_settings(CONFIG).details))
    assert statuses(again, "bar-cover") == statuses(again, "hoop-hooks") == {"unchecked"}
    assert statuses(again, "bar-size") == {"pass"}
    assert all(result.status in ("unchecked", direct[result.key]) for result in again.results)


def test_no_other_file_is_replaced_and_no_empty_one_written(tmp_path):
    other = tmp_path / "other.ifc"
    other.write_bytes(MODEL.read_bytes())
    with pytest.raises(InputError, match="exists already"):
        write_cages(MODEL, other, rebar=REBAR)
    with pytest.raises(InputError, match="nothing was written"):
        write_cages(MODEL, tmp_path / "cages.ifc", rebar=Schedule())
    assert other.read_bytes() == MODEL.read_bytes() and list(tmp_path.iterdir()) == [other]
