import json
import shlex

import pytest

from panelzone.loads import TABLES
from panelzone_bim.cli import main


def rows(capsys, line):
    assert main(["loads", *shlex.split(line), "--json"]) == 0
    return json.loads(capsys.readouterr().out)["rows"]


def test_combine_marks_what_governs(capsys):
    found = rows(capsys, "combine D=90 Cladding=10 L=50 EX=30 --case Cladding=D")
    assert {row["governs"]: row["value"] for row in found if row["governs"]} == {"greatest": 200, "least": 60}


def test_envelope_lists_only_the_forces_given(capsys, tmp_path):
    path = tmp_path / "forces.csv"
    path.write_text("member,case,P [tf]\nC1,D,100\nC1,E,30\n")
    (row,) = rows(capsys, f"envelope {path.as_posix()} --units tf")
    assert (row["least"], row["greatest"]) == pytest.approx((60, 150))
    assert row["least under"] == "SRC 2.5-7: 0.9D - 1.0E"


@pytest.mark.parametrize(
    ("line", "values"),
    [
        ("reduction --area 20m2 --dead 600kgf/m2 --live 300kgf/m2", [17, 249]),
        ("roof --area 45m2", [80]),
        ("crane --wheels 20tf --speed 60m/min --lifted 10tf --pendant", [2, 2, 3, 2, 2, 2]),
        ("bridge sidewalk --length 20m --width 2m", [300, 600]),
        ("bridge braking --length 30m", [1.85]),
        ("bridge wind --skew 15", [340, 50, 0, 0, 310, 100]),
        ("bridge stream --speed 2m/s --nose round", [147, 294]),
        ("bridge centrifugal --speed 100km/h --radius 790m", [10, 3.285]),
    ],
)
def test_formulas(capsys, line, values):
    assert [row["value"] for row in rows(capsys, f"{line} --units tf")] == pytest.approx(values)


def test_a_bridge_span(capsys):
    assert rows(capsys, "bridge span --span 4m --roadway 7m --units tf")[0]["with impact"] == pytest.approx(29.2 * 1.3)


def test_every_table_prints(capsys):
    for table in TABLES:
        assert main(["loads", "table", table.name]) == 0
        assert len(capsys.readouterr().out.splitlines()) == len(table.rows) + 3


@pytest.mark.parametrize(
    ("line", "message"),
    [("bridge span --span 30", "needs a unit"), ("combine D", "name and a value"), ("table wals", '"walls"')],
)
def test_bad_input_gets_one_message(capsys, line, message):
    assert main(["loads", *line.split()]) == 2
    assert message in capsys.readouterr().err
