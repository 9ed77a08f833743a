"""What goes wrong only on Windows, tried here with stand-ins."""

import builtins
import os
import sys
from types import SimpleNamespace

import pytest

from panelzone.errors import InputError
from panelzone_bim import atomic, cli
from panelzone_bim.cli.arguments import expanded
from panelzone_bim.outputs.writing import prepare_outputs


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
