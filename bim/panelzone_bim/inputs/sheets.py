"""CSV files and workbooks as numbered rows of text."""

from __future__ import annotations

import csv
import io
import itertools
import zipfile
from collections.abc import Collection, Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Callable, NamedTuple

from panelzone.errors import InputError
from panelzone.loads.names import listing
from panelzone.model.text import text
from panelzone_bim.inputs.encodings import read_decoded
from panelzone_bim.inputs.workbooks.package import Package
from panelzone_bim.inputs.workbooks.worksheet import Worksheet

NOTES_SHEET = ("How to fill in", "填寫說明")  # in the workbooks that we write
MOST_BYTES = 400 * 2**20  # of a file, or of a workbook once unzipped
_MOST_HELD_BYTES = 64 * 2**20  # of a part of a workbook that is not read row by row
_MOST_SQUEEZE = 200  # real sheets unzip to about 10 times their size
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
    worksheet: Worksheet | None = None
    content: str = ""  # of a text file

    @property
    def hidden_columns(self) -> frozenset[int]:
        return self.worksheet.hidden_columns if self.worksheet else frozenset()

    @property
    def left_out(self) -> dict[int, list[str]]:
        """The hidden and struck-through rows, once `rows` has been read."""
        return {**self.worksheet.hidden, **self.worksheet.struck} if self.worksheet else {}

    def remarks(self) -> list[str]:
        """What to tell of how it was read, once `rows` has been."""
        if not (page := self.worksheet):
            return list(filter(None, [self.doubt]))
        stale = text("{name} is set to calculate manually, so its formulas may show old values.", name=self.file)
        return [
            *self.about(text("Hidden rows were not read"), page.hidden),
            *self.about(text("Rows that are struck through were not read"), page.struck),
            *self.about(text("Rows that a filter or a closed group hides were read like the others"), page.folded),
            *[stale] * page.may_be_stale,
        ]

    def about(self, what: str, lines: Collection[int]) -> list[str]:
        """A notice that counts and lists these rows, if there are any."""
        runs = (list(run) for _, run in itertools.groupby(enumerate(sorted(lines)), lambda pair: pair[1] - pair[0]))
        spans = listing(f"{run[0][1]}–{run[-1][1]}" if len(run) > 1 else str(run[0][1]) for run in runs)
        said = text("{name}: {what} ({count}): {rows}.", name=self.name, what=what, count=len(lines), rows=spans)
        return [said] if lines else []

    @property
    def name(self) -> str:
        return self.file if self.page is None else text('{file}, sheet "{page}"', file=self.file, page=self.page)

    def place(self, line: int) -> str:
        return _line(self.file, line) if self.page is None else text("{sheet}, row {line}", sheet=self.name, line=line)


def hidden_sheets(file: str, pages: list[str | None]) -> str:
    if not pages:
        return ""
    return text("{name}: these sheets are hidden, and were not read: {sheets}.", name=file, sheets=listing(pages))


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
        yield _delimited(content, path.name, is_header)._replace(doubt=doubt, content=content)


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
    with _undamaged(path), zipfile.ZipFile(path) as archive:
        _refuse_bomb(archive.infolist(), path)
        package = Package(archive)
        for title, part, hidden in package.pages:
            page = Worksheet(package, part)
            yield Sheet(path.name, title, _rows(page, path), point_is_decimal=True, hidden=hidden, worksheet=page)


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


def _rows(page: Worksheet, path: Path) -> Iterator[tuple[int, list[str]]]:
    with _undamaged(path):
        yield from page.rows()


@contextmanager
def _undamaged(path: Path) -> Iterator[None]:
    try:
        yield
    except (InputError, MemoryError):
        raise
    except Exception as error:  # of the zip, the XML, or a value that is not what the format asks for
        raise InputError(
            text("{name} is damaged, or is not an XLSX workbook. Save it again from the spreadsheet.", name=path.name)
        ) from error
