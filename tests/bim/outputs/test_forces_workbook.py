"""The table of forces that `panelzone init` writes, filled in and read back."""

import openpyxl
import pytest
from click.testing import CliRunner

from panelzone.errors import InputError
from panelzone_bim import check_files, read_forces
from panelzone_bim.cli.commands.init import command
from support.outside import REPOSITORY

MODEL = REPOSITORY / "samples_ifc/src_passing.ifc"


@pytest.mark.parametrize("lang", ["en", "zh-TW"])
def test_only_what_is_filled_in_is_read(tmp_path, lang):
    path = tmp_path / "forces.xlsx"
    assert CliRunner().invoke(command, [str(MODEL), "--forces", str(path), "--lang", lang]).exit_code == 0
    with pytest.raises(InputError, match="no rows of forces"):
        read_forces(path)
    book = openpyxl.load_workbook(path)
    rows = [row for row in book.active.iter_rows() if (row[2].value, row[1].value) == ("C1-A", "1F")]
    for row in rows[1:]:
        row[6].value = 100
    book.save(path)
    with pytest.raises(InputError, match="P is empty"):
        read_forces(path)
    rows[0][6].value = 100
    book.save(path)
    report = check_files(MODEL, config=MODEL.with_suffix(".toml"), forces=path, select="column-strength")
    assert {result.status for result in report.results} == {"unchecked"}  # its moments are not zero, but unknown
    for cell in (cell for row in rows for cell in row[7:]):
        cell.value = 0
    book.save(path)
    report = check_files(MODEL, config=MODEL.with_suffix(".toml"), forces=path, select="column-strength")
    assert [(one.member.name, one.level) for one in report.results if one.status == "pass"] == [("C1-A", "1F")]
