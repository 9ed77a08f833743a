"""CSV files and workbooks as numbered rows of text."""

from __future__ import annotations

import csv
import io
import itertools
import warnings
import zipfile
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any, Callable, NamedTuple

from panelzone.errors import InputError
from panelzone.model.text import text
from panelzone_bim.inputs.encodings import read_decoded

MOST_BYTES = 400 * 2**20  # of a file, or of a workbook once unzipped
_MOST_HELD_BYTES = 64 * 2**20  # of a part of a workbook that is not read row by row
_MOST_SQUEEZE = 200  # real sheets unzip to about 10 times their size
_EXCEL_ROWS = 1_048_576
MOST_COLUMNS = 100
_DELIMITERS = ",;\t|"
_LINES_TRIED = 200


class Sheet(NamedTuple):
    file: str
    page: str | None  # the sheet's title, in a workbook
    rows: Iterable[tuple[int, list[str]]]
    point_is_decimal: bool
    ends_abruptly: bool = False
    hidden: bool = False
    doubt: str = ""  # about its encoding

    @property
    def name(self) -> str:
        return self.file if self.page is None else text('{file}, sheet "{page}"', file=self.file, page=self.page)

    def place(self, line: int) -> str:
        return _line(self.file, line) if self.page is None else text("{sheet}, row {line}", sheet=self.name, line=line)


def _line(file: str, line: int) -> str:
    return text("{file}, line {line}", file=file, line=line)


def read_sheets(path: Path, is_header: Callable[[list[str]], object]) -> Iterator[Sheet]:
    """`is_header` tells a header row, from which a CSV file's separator is known."""
    try:
        size = path.stat().st_size
        with path.open("rb") as file:
            start = file.read(4)
    except OSError as error:
        raise InputError(text("Cannot read {path}: {cause}.", path=path, cause=error.strerror)) from error
    if size > MOST_BYTES:
        raise InputError(
            text(
                "{name} is larger than the limit of {size} MB. Split it into smaller files.",
                name=path.name,
                size=MOST_BYTES >> 20,
            )
        )
    if start == b"\xd0\xcf\x11\xe0":
        raise InputError(
            text("{name} is an old XLS workbook, or has a password. Save it as plain XLSX or CSV.", name=path.name)
        )
    if start == b"PK\x03\x04":
        yield from _workbook(path)
    else:
        content, doubt = read_decoded(path)
        yield _delimited(content, path.name, is_header)._replace(doubt=doubt)


def _delimited(content: str, name: str, is_header: Callable[[list[str]], object]) -> Sheet:
    stream = io.StringIO(content, newline="")
    delimiter = _delimiter(list(itertools.islice(stream, _LINES_TRIED)), content, is_header)
    stream.seek(0)

    def rows() -> Iterator[tuple[int, list[str]]]:
        reader = csv.reader(stream, delimiter=delimiter, skipinitialspace=True)
        try:
            for row in reader:
                yield reader.line_num, row
        except csv.Error as error:
            raise InputError(
                text("{where}: this is not CSV ({error}).", where=_line(name, reader.line_num), error=str(error))
            ) from error

    return Sheet(name, None, rows(), delimiter == ",", ends_abruptly=not content.endswith(("\n", "\r")))


def _delimiter(lines: list[str], text: str, is_header: Callable[[list[str]], object]) -> str:
    """The one that makes a header of some line, else the commonest."""
    for line, delimiter in itertools.product(lines, _DELIMITERS):
        try:
            if is_header([cell.strip(' "\r\n') for cell in line.split(delimiter)]):
                return delimiter
        except InputError:
            return delimiter
    return max(_DELIMITERS, key=text.count)


def _workbook(path: Path) -> Iterator[Sheet]:
    import openpyxl

    # From a stream, since openpyxl goes by the extension of a path.
    with path.open("rb") as file, warnings.catch_warnings():
        warnings.simplefilter("ignore")
        try:
            _refuse_bomb(zipfile.ZipFile(file).infolist(), path)
            pages = openpyxl.load_workbook(file, read_only=True, data_only=True, keep_links=False).worksheets
        except (InputError, MemoryError):
            raise
        except Exception as error:
            raise _damaged(path) from error
        for page in pages:
            yield Sheet(
                path.name, page.title, _cells(page, path), point_is_decimal=True, hidden=page.sheet_state != "visible"
            )


def _refuse_bomb(parts: list[zipfile.ZipInfo], path: Path) -> None:
    size = sum(part.file_size for part in parts)
    held = max((part.file_size for part in parts if "worksheets/" not in part.filename), default=0)
    if size > min(MOST_BYTES, _MOST_SQUEEZE * path.stat().st_size + 2**24) or held > _MOST_HELD_BYTES:
        raise InputError(
            text(
                "{name} unzips to {size} MB, which is too large. Save the table alone, as CSV.",
                name=path.name,
                size=size >> 20,
            )
        )


def _cells(page: Any, path: Path) -> Iterator[tuple[int, list[str]]]:
    page.reset_dimensions()  # some writers declare them wrongly
    try:
        for number, row in enumerate(page.iter_rows(values_only=True), 1):
            if number > _EXCEL_ROWS:
                raise OverflowError("more rows than a sheet can have")
            if row:
                yield number, [_text(cell) for cell in row[:MOST_COLUMNS]]
    except MemoryError:
        raise
    except Exception as error:  # openpyxl has no error of its own for damage
        raise _damaged(path) from error


def _text(cell: object) -> str:
    if isinstance(cell, float):
        # A trailing zero keeps 1.234 from looking like a thousands separator beside cells that hold text.
        text = repr(cell)
        return text.removesuffix(".0") if cell.is_integer() or "e" in text else text + "0" * (text[-4:-3] == ".")
    return "" if cell is None else str(cell)


def _damaged(path: Path) -> InputError:
    return InputError(
        text("{name} is damaged, or is not an XLSX workbook. Save it again from the spreadsheet.", name=path.name)
    )
