"""What goes wrong only on Windows, tried here with stand-ins."""

import builtins
import io
import os
import sys
from types import SimpleNamespace

import pytest

from panelzone.errors import InputError
from panelzone_bim import atomic, cli
from panelzone_bim.cli.arguments import expanded
from panelzone_bim.cli.desktop import review_arguments
from panelzone_bim.outputs.writing import prepare_outputs
from support.command import complaint, contents, run
from support.outside import REPOSITORY


def test_only_stars_and_question_marks_are_wildcards(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("FLOOR", "1")
    for name in ("B[1].ifc", "B1.ifc", "B$FLOOR.ifc", "out1"):
        (tmp_path / name).touch()
    literal = ["B[1].ifc", "B$FLOOR.ifc", "out[1]", "absent*.ifc"]
    assert list(expanded(literal)) == literal
    assert list(expanded(["B[1]*", "B?.ifc"])) == ["B[1].ifc", "B1.ifc"]


def test_the_command_line_expands_its_own_arguments(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    for name in ("B[1].ifc", "B1.ifc"):
        (tmp_path / name).touch()
    monkeypatch.setattr(cli, "os", SimpleNamespace(name="nt", environ=os.environ))
    monkeypatch.setattr(sys, "argv", ["panelzone", "B[1].*"])
    assert cli.main() == 2 and 'check "B[1].ifc"' in capsys.readouterr().err


def test_a_protected_folder_is_tried_once(tmp_path, monkeypatch):
    tried = []

    def denied(path, mode):
        tried.append(path.parent)
        raise PermissionError(13, "Access is denied")

    monkeypatch.setattr(atomic, "open", denied, raising=False)
    with pytest.raises(InputError, match=r"Cannot write into .*Access is denied"):
        prepare_outputs(tmp_path / "new" / "out", "json")
    assert tried == [tmp_path]
    monkeypatch.setattr(atomic, "open", builtins.open)
    assert prepare_outputs(tmp_path / "out", "json") == ("json",) and not list(tmp_path.iterdir())


def test_a_file_that_a_virus_scanner_holds_for_a_moment_is_written(tmp_path, monkeypatch):
    refusals, replace = [PermissionError(13, "Access is denied")] * 2, os.replace

    def scanned(source, path):
        if refusals:
            raise refusals.pop()
        replace(source, path)

    monkeypatch.setattr(os, "replace", scanned)
    atomic.write_atomically(tmp_path / "results.json", b"new")
    assert contents(tmp_path) == {"results.json": b"new"}


@pytest.mark.skipif(os.name != "nt", reason="only Windows refuses to replace a file that is open")
def test_a_file_that_excel_holds_is_named_and_kept_and_the_others_are_written(tmp_path):
    held = tmp_path / "schedule.xlsx"
    held.write_bytes(b"the last round")
    with open(held, "rb"):
        done = run("check", REPOSITORY / "samples_ifc" / "filled_tube.ifc", "--out", tmp_path, "--formats", "json,xlsx")
    assert done.code == 2 and "schedule.xlsx" in done.err and "Close any program" in complaint(done)
    assert held.read_bytes() == b"the last round" and set(contents(tmp_path)) == {"results.json", "schedule.xlsx"}


@pytest.mark.parametrize(("code_page", "written_in"), [("cp950", "cp950"), ("cp1252", "utf-8"), ("cp932", "utf-8")])
def test_redirected_chinese_is_readable(code_page, written_in, monkeypatch):
    monkeypatch.delenv("PYTHONIOENCODING", raising=False)
    monkeypatch.setattr(sys, "stdout", io.TextIOWrapper(io.BytesIO(), encoding=code_page))
    assert cli.main(["rule", "bar-spacing-max", "--lang", "zh-TW"]) == 0
    sys.stdout.flush()
    assert "適用對象" in sys.stdout.buffer.getvalue().decode(written_in)


def test_dropped_files_find_their_project(tmp_path):
    def project(*names):
        return review_arguments([tmp_path / name for name in names], tmp_path / "projects")[1:3]

    assert project() == ["--project", str(tmp_path / "projects" / "Project")]
    assert project("rebar.xlsx", "Tower.IFC") == ["--project", str(tmp_path / "projects" / "Tower")]
    for age, name in enumerate(("projects/New", "projects/Old", "own")):
        notes = tmp_path / name / "panelzone-out" / "review.json"
        atomic.write_atomically(notes, b"{}")
        os.utime(notes, (1e9 - age, 1e9 - age))
    assert project() == project("returned.bcf") == ["--project", str(tmp_path / "projects" / "New")]
    assert project("own") == [str(tmp_path / "own")]
    assert project("own/Tower.ifc") == [str(tmp_path / "own" / "Tower.ifc")]
