"""`--lang` and `--units` in the terminal, the schedule and the errors."""

import os
import re
import subprocess
import sys

import openpyxl
import pytest
from rich.cells import cell_len

from panelzone.errors import InputError
from panelzone_bim import Outputs, write_outputs
from panelzone_bim.bcf import api
from panelzone_bim.cli import main
from panelzone_bim.cli.summary import summary_lines
from panelzone_bim.language import Voice
from panelzone_bim.language.terminal import wrapped
from support.outside import REPOSITORY
from support.rounds import A1, B1, UNCHECKED, report

SAMPLE = str(REPOSITORY / "samples_ifc/src_encased_h.ifc")


def run(code, encoding):
    environment = {**os.environ, "PYTHONIOENCODING": encoding}
    return subprocess.run([sys.executable, "-c", code], env=environment, capture_output=True, check=True).stdout


def test_the_check_speaks_chinese_and_its_json_does_not(tmp_path, capsys):
    check = ["check", SAMPLE, "--formats", "json", "--select", "bars", "--out"]
    assert main([*check, str(tmp_path / "en")]) == 1
    capsys.readouterr()
    assert main([*check, str(tmp_path / "zh"), "--lang", "ZH-tw", "--units", "KGF"]) == 1
    shown = capsys.readouterr().out
    assert "未通過檢核：不合格" in shown
    assert not re.search(r"\b(the|and|fail|mm)\b", shown)
    assert (tmp_path / "zh/results.json").read_bytes() == (tmp_path / "en/results.json").read_bytes()


def test_the_table_lines_up_in_chinese():
    lines = summary_lines(report({A1: 450, B1: UNCHECKED}), Outputs((), None), None, voice=Voice("zh-TW"))
    heading, row = (next(line for line in lines if line.startswith(start)) for start in ("規則", "gap"))
    ends = [[cell_len(line[: word.end()]) for word in re.finditer(r"\S+", line)][1:5] for line in (heading, row)]
    assert ends[0] == ends[1]
    assert max(map(cell_len, lines)) <= 110


def test_chinese_wraps_by_cells_and_keeps_words_and_stops_in_place():
    assert wrapped("主筋間距，過大 bar-spacing-max（草案）。", 12, "- ") == [
        "- 主筋間距，",
        "  過大",
        "  bar-spacing-max",
        "  （草案）。",
    ]


@pytest.mark.parametrize(
    ("name", "content", "option", "expected"),
    [
        ("s.toml", '[defaults]\ncover = "40"', "--config", '[defaults] 的 `cover`：40 須有單位，例如 "40 mm"。'),
        ("s.toml", '[defaults]\nsteel = "SN999"', "--config", "所指的 SN999 強度不明"),
        ("f.csv", "member,case,P [kN]\nC1,D,x\n", "--forces", "f.csv 第 2 行：P 欄的「x」不是數字。"),
        ("p.bcf", "no zip", "--previous", "作為上一輪：檔案已損毀"),
    ],
)
def test_errors_are_said_in_the_chosen_language(tmp_path, capsys, name, content, option, expected):
    (tmp_path / name).write_text(content)
    assert main(["check", SAMPLE, option, str(tmp_path / name), "--out", str(tmp_path), "--lang", "zh-TW"]) == 2
    error = capsys.readouterr().err
    assert error.startswith("錯誤：")
    assert expected in error


def test_a_rule_is_explained_in_chinese(capsys):
    assert main(["rule", "bar-spacing-max", "--lang", "zh-tw"]) == 0
    assert re.search(r"^  適用對象 {19}\S", capsys.readouterr().out, re.M)


@pytest.mark.parametrize(
    ("encoding", "expected"),
    [
        ("cp950", "柱 5 cm^2 >= D25 - φ·Σ"),
        ("cp1252", "?? 5 cm² >= Ø25 - phi·Sum"),
        ("ascii", "?? 5 cm^2 >= D25 - phi*Sum"),
    ],
)
def test_a_legacy_console_gets_stand_ins(encoding, expected):
    line = ascii("柱 5 cm² ≥ Ø25 − φ·Σ")
    printed = run(f"from panelzone_bim.cli import main; main(['--version']); print({line})", encoding)
    assert printed.decode(encoding).splitlines()[-1] == expected


def test_every_rule_can_be_read_on_a_cp950_console():
    code = (
        "from panelzone_bim.cli import main; from panelzone.rules.declaration import GROUPS\n"
        "for group in GROUPS: assert main(['rule', group, '--lang', 'zh-TW']) == 0"
    )
    shown = run(code, "cp950").decode("cp950")
    assert "箍筋" in shown
    assert "?" not in shown


def test_the_schedule_converts_numbers_with_their_units(tmp_path):
    write_outputs(report({A1: 450}), tmp_path, formats="xlsx", lang="zh-tw", units="kgf")
    book = openpyxl.load_workbook(tmp_path / "schedule.xlsx")
    worst, member = (dict(zip(*list(book[name].values)[:2])) for name in ("檢核結果", "構材"))
    assert [worst[name] for name in ("結果", "數值", "限值", "單位", "比值")] == ["不合格", 45, 30, "cm", 1.5]
    assert (member["b (cm)"], member["構材別"]) == (80, "柱")
    (colours,) = book["檢核結果"].conditional_formatting
    assert ['"不合格"'] in [rule.formula for rule in colours.rules]


def test_an_unknown_language_is_refused_before_anything_is_written(tmp_path):
    with pytest.raises(InputError, match="zh-TW"):
        write_outputs(report(), tmp_path, lang="fr")
    assert not list(tmp_path.iterdir())


def test_an_existing_archive_is_read_once(tmp_path, monkeypatch):
    write_outputs(report({A1: 450}), tmp_path, formats="bcf")
    reads, read = [], api.read_archive
    monkeypatch.setattr(api, "read_archive", lambda path: reads.append(path) or read(path))
    write_outputs(report({A1: 450}), tmp_path, formats="bcf")
    assert reads == [tmp_path / "issues.bcf"]
