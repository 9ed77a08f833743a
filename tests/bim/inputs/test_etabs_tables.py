"""ETABS 9's force tables, and spectrum cases of any name."""

import json

import numpy as np
import pytest
from click.testing import CliRunner

from panelzone import parse_settings
from panelzone.errors import InputError
from panelzone.loads import combine_forces
from panelzone_bim import read_forces
from panelzone_bim.cli.commands.loads import command
from support.outside import outside

TF = 9806.65
VERSION_9 = """\
Story,Column,Load,Loc,P,V2,V3,T,M2,M3
2F,C7,COMB1,0,-100,1,2,0,3,4
2F,C7,COMB2 MAX,3.5,-50,1,2,0,3,40
2F,C7,COMB2 MIN,3.5,-150,1,2,0,3,-30
"""
SPECTRUM = """\
TABLE:  Element Forces - Columns
Story,Column,Output Case,Case Type,Step Type,Station,P,M3
,,,,,m,kN,kN-m
2F,C7,Dead,LinStatic,,0,-2000,20
2F,C7,Live,LinStatic,,0,-500,5
2F,C7,{name},LinRespSpec,Max,0,1000,100
"""


def saved(tmp_path, text):
    (tmp_path / "forces.csv").write_text(text, "utf-8")
    return tmp_path / "forces.csv"


def only(table):
    (found,) = combine_forces(table).values()
    return found


@pytest.mark.parametrize(
    ("units", "force", "length"), [("tf, m", TF, 1e3), ("Ton-m", TF, 1e3), ("KGF CM", TF / 1e3, 10), ("KN,M", 1e3, 1e3)]
)
def test_version_9_is_read_in_the_units_given(tmp_path, units, force, length):
    table = read_forces(saved(tmp_path, VERSION_9), units=units)
    found = only(table)
    assert (found.p.min(), found.p.max()) == pytest.approx((50 * force, 150 * force))
    assert found.m3.max() == pytest.approx(40 * force * length)
    assert set(zip(found.combinations, found.stations.station)) == {("COMB1", 0), ("COMB2", 3.5 * length)}
    assert "state no units" in table.notices[0].message and found.unfactored is None


def test_a_member_cut_short_beside_whole_ones_gets_no_forces(tmp_path):
    rows = [f"2F,{name},COMB{case},{at},-1,0,0,0,0,0" for name in ("C1", "C2") for case in (1, 2) for at in (0, 3)]
    table = read_forces(saved(tmp_path, "\n".join([VERSION_9.splitlines()[0], *rows[:-1], ""])), units="tf, m")
    whole, short = combine_forces(table).values()
    assert len(whole.p) == 4 and "different stations" in short.reason


def test_its_units_are_never_guessed(tmp_path):
    with pytest.raises(InputError, match=r'line 1: .*units = "tf, m"'):
        read_forces(saved(tmp_path, VERSION_9))


@pytest.mark.parametrize("units", ["tf", "m, tf", "tf, m, s", "apples, m"])
def test_bad_units_are_refused(units):
    with pytest.raises(InputError, match=r"`units` in \[forces\]"):
        parse_settings({"forces": {"units": units}})


def test_settings_that_contradict_the_units_read_are_refused(tmp_path):
    table = read_forces(saved(tmp_path, VERSION_9), units="TON M")
    assert combine_forces(table, parse_settings({"forces": {"units": "tf-m"}}).forces)
    with pytest.raises(InputError, match="read in tf, m, but the settings say kN, m"):
        combine_forces(table, parse_settings({"forces": {"units": "kN, m"}}).forces)


def test_a_table_keeps_its_own_units(tmp_path):
    table = read_forces(saved(tmp_path, SPECTRUM.format(name="RSX")), units="tf, m")
    assert table.forces[0, 0] == 2000e3 and not table.notices


def test_the_envelope_takes_the_units(tmp_path):
    arguments = ["envelope", str(saved(tmp_path, VERSION_9)), "--table-units", "tf,m", "--units", "tf", "--json"]
    row = json.loads(CliRunner().invoke(command, arguments).output)["rows"][0]
    assert (row["least"], row["greatest"]) == pytest.approx((50, 150))


@pytest.mark.parametrize("name", ["DYNX", "D", "WX"])
def test_the_case_type_decides_before_the_name(tmp_path, name):
    found = only(read_forces(saved(tmp_path, SPECTRUM.format(name=name))))
    seismic = found.p[found.seismic] / 1e3
    assert (seismic.min(), seismic.max()) == pytest.approx((0.9 * 2000 - 1000, 1.2 * 2000 + 500 + 1000))
    cases = found.unfactored
    assert cases.types == ("D", "L", "E")
    assert np.array_equal([cases.middle[0, :, 0], cases.reach[0, :, 0]], [[2000e3, 500e3, 0], [0, 0, 1000e3]])


def test_the_reference_tables():
    assert only(read_forces(outside("cases/exports/etabs_spectrum.csv"))).p.max() == pytest.approx(1500e3)
    old = read_forces(outside("cases/exports/etabs9_columns.csv"), units="tf, m")
    assert only(old).p.max() == pytest.approx(702.9 * TF)
