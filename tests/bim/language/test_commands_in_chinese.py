"""With --lang zh-TW a command leaves no English but names, options and notation."""

import re

import pytest

from panelzone.loads import TABLES
from panelzone_bim import load_settings
from support.command import run
from support.outside import REPOSITORY

RCS = ["--column", "900x900 mm", "--beam-steel", "H700x300x13x24", "--position", "interior", "--concrete", "fc350"]
RCS += ["--steel", "SN490B", "--bearing-plate", "16 mm", "--storey-height", "4 m", "--bay", "9 m"]
SAMPLES = REPOSITORY / "samples_ifc"
# Quoted names, options, rule ids, settings, file names and units.
_NOT_WORDS = re.compile(
    r'"[^"]*"|`[^`]*`|\[[^\]]*\]|--?\w[-\w]*|\w+[-_.]\w[-\w.]*|kgf|m/min|Montesinos|Kathuria|Wight', re.A
)


def english_in(printed):
    return set(re.findall(r"(?<![A-Za-z])[A-Z]?[a-z]{3,}", _NOT_WORDS.sub(" ", printed)))


@pytest.mark.parametrize(
    "arguments",
    [
        ["inspect", SAMPLES / "rcs_frame.ifc"],
        ["joint", *RCS],
        ["loads", "combine", "D=100", "L=50", "EX=30"],
        ["loads", "envelope", SAMPLES / "src_passing.forces.csv"],
        ["loads", "reduction", "--area", "81 m2", "--dead", "6 kPa", "--live", "3 kPa"],
        ["loads", "roof", "--area", "45 m2"],
        ["loads", "crane", "--wheels", "20 tf", "--speed", "50 m/min", "--lifted", "12 tf"],
        ["loads", "bridge", "span", "--span", "30 m", "--military"],
        ["loads", "bridge", "sidewalk", "--length", "45 m", "--width", "2 m"],
        ["loads", "bridge", "braking", "--length", "45 m"],
        ["loads", "bridge", "wind"],
        ["loads", "bridge", "stream", "--speed", "3 m/s", "--nose", "round"],
        ["loads", "bridge", "centrifugal", "--speed", "80 km/h", "--radius", "400 m"],
        *(["loads", "table", table.name] for table in TABLES if "chinese" not in table.columns),
    ],
    ids=lambda arguments: " ".join(map(str, arguments[:3]))[:40],
)
def test_nothing_is_left_in_english(arguments):
    done = run(*arguments, "--lang", "zh-TW")
    assert done.code in (0, 1) and re.search("[一-鿿]", done.out), done.err
    assert english_in(done.out) == set()


def test_the_language_may_come_before_the_subcommand_and_json_stays_english():
    assert english_in(run("loads", "--lang", "zh-TW", "table").out) <= {table.name for table in TABLES}
    arguments = ("loads", "bridge", "wind", "--json")
    assert run(*arguments, "--lang", "zh-TW").out == run(*arguments).out


@pytest.mark.parametrize(
    "arguments", [["joint", "--column", "9 m"], ["joint", *RCS, "--hoops", "?"], ["loads", "combine", "D=1", "D=2"]]
)
def test_so_is_a_complaint(arguments):
    done = run(*arguments, "--lang", "zh-TW")
    assert done.code == 2 and english_in(done.err) <= {"interior", "exterior"}


def test_starter_settings_have_chinese_comments_and_the_same_settings(tmp_path):
    model = SAMPLES / "rcs_frame.ifc"
    run("init", model, "--out", tmp_path / "en.toml")
    assert "已輸出" in run("init", model, "--out", tmp_path / "zh.toml", "--lang", "zh-TW").out
    assert load_settings(tmp_path / "zh.toml") == load_settings(tmp_path / "en.toml")
    comments = re.sub(r"(?m)^(# )?\w+ = [^#\n]*", "", (tmp_path / "zh.toml").read_text("utf-8"))
    assert english_in(comments) <= {"Panelzone", "ids", "names", "types", "storeys", "roles", "true", "finishes"}


def test_a_force_table_may_have_chinese_headings(tmp_path):
    rows = "C1,1F,D,0.5,1200,30,40,50,60\n"
    (tmp_path / "en.csv").write_text(
        "member,storey,case,station (m),P (tf),V2 (tf),V3 (tf),M2 (tf-m),M3 (tf-m)\n" + rows
    )
    chinese = "構件,樓層,載重工況,位置（m）,軸力（tf）,剪力 V2（tf）,剪力V3 (tf),彎矩M2（tf-m）,彎矩 M3（tf-m）\n"
    (tmp_path / "zh.csv").write_bytes((chinese + rows).encode("cp950"))
    printed = [run("loads", "envelope", tmp_path / name, "--units", "tf").out for name in ("en.csv", "zh.csv")]
    assert printed[0] == printed[1] and "1680" in printed[1] and "M3" in printed[1]  # 1.4 D
