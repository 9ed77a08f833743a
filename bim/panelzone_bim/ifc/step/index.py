"""Where each record of a file is, of what class, and what it refers to.

A large model has millions of records, so these are arrays, found without making an object for each.
"""

from __future__ import annotations

import itertools
import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import Any, Callable

import numpy as np

from panelzone.geometry.meshes import Ints
from panelzone_bim.ifc.step import scan, statements

SAMPLE_RUNS = 500
_FOREIGN_RUN = re.compile(rb"[\x80-\xff][^']{0,200}")
_NUMBER = re.compile(r"#([0-9]{1,18})")
_BLOCK = 1000  # records that are decoded together
_SPARSE = 16  # numbers to a record, beyond which a table of them would be mostly gaps


class Index:
    """A row is a record's place in the file's order. The layout's text is rewritten in place, and kept."""

    def __init__(self, layout: scan.Layout, name: str, on_progress: Callable[[int], None]) -> None:
        self.damaged: list[str] = []  # statements that are not records, or whose number is used twice
        self.foreign: dict[bytes, None] = {}  # a sample of the text that is not ASCII
        self._text = layout.text
        kinds: dict[bytes, int] = defaultdict(itertools.count().__next__)
        none = np.zeros(0, np.intp)
        starts, of_kinds, mentioned, firsts = [np.zeros(1, np.intp)], [none], [none], [none]
        has_text = [np.zeros(0, bool)]
        size = count = 0
        for run in self._runs(layout, name, on_progress):
            self._store(run, size)
            starts.append(run.ends + size)
            of_kinds.append(np.fromiter(map(kinds.__getitem__, run.kinds), np.intp))
            has_text.append(run.has_text)
            mentioned.append(run.mentioned)
            firsts.append(run.firsts + count)
            size, count = size + len(run.codes), count + len(run.mentioned)
        self._starts, self._mentioned = np.concatenate(starts), np.concatenate(mentioned)
        self._has_text = np.concatenate(has_text)
        self._firsts = np.concatenate([*firsts, [count]])
        self._index_numbers(self._mentioned[self._firsts[:-1]])
        self.kinds = self._by_kind([kind[:-1].decode() for kind in kinds], np.concatenate(of_kinds))

    def _runs(
        self, layout: scan.Layout, name: str, on_progress: Callable[[int], None]
    ) -> Iterator[statements.Statements]:
        for source, done in scan.chunks(layout, name):
            if len(self.foreign) < SAMPLE_RUNS and not source.isascii():
                self.foreign.update(dict.fromkeys(_FOREIGN_RUN.findall(source)))
            run = statements.divided(source)
            if run is None:
                source, damaged = statements.tidied(source)
                self.damaged += damaged
                run = statements.divided(source)
            if run:
                yield run
            on_progress(done)

    def _store(self, run: statements.Statements, at: int) -> None:
        """Each statement is kept as #1=IFCLINE(#2,#3== so that one split parts any number of them."""
        codes = np.frombuffer(self._text, np.uint8, len(run.codes), at)
        codes[:] = run.codes
        codes[run.ends - 2] = codes[run.ends - 1] = ord("=")

    def _index_numbers(self, numbers: Ints) -> None:
        rows = np.argsort(numbers, kind="stable")
        repeats = np.flatnonzero(np.diff(numbers[rows]) == 0)
        if len(repeats):
            rows = rows[~np.isin(rows, self._repeated(np.union1d(rows[repeats], rows[repeats + 1])))]
        self._by_number, self._numbers = rows, numbers[rows]
        # For one record at a time, since a memoryview gives a plain int several times faster than an array.
        self._start: Any = self._starts.data
        self._row: Any
        if numbers.max(initial=0) < _SPARSE * len(numbers):
            table = np.full(numbers.max() + 1, -1, np.int32)
            table[self._numbers] = rows
            self._row = table.data
        else:
            self._row = dict(zip(self._numbers.tolist(), rows.tolist()))

    def _repeated(self, rows: Ints) -> list[int]:
        """Those to leave out, of rows that share numbers. A number that has two different records has none."""
        versions: dict[str, dict[str, int]] = defaultdict(dict)
        for row, (key, record) in zip(rows.tolist(), self.records(rows)):
            versions[key].setdefault(record, row)
        self.damaged += [f"{key}={record})" for key, texts in versions.items() if len(texts) > 1 for record in texts]
        kept = {row for texts in versions.values() if len(texts) == 1 for row in texts.values()}
        return [row for row in rows.tolist() if row not in kept]

    def _by_kind(self, kinds: list[str], of_kind: Ints) -> dict[str, Ints]:
        rows = np.sort(self._by_number, kind="stable")
        rows = rows[np.argsort(of_kind.astype(np.min_scalar_type(len(kinds)))[rows], kind="stable")]
        groups = np.split(rows, np.searchsorted(of_kind[rows], range(1, len(kinds))))
        return {kind: group for kind, group in zip(kinds, groups) if len(group)}

    def __len__(self) -> int:
        return len(self._starts) - 1

    def record(self, reference: str) -> str | None:
        try:
            row = self._row[int(reference[1:])]
        except (ValueError, LookupError):
            return None
        if row < 0:
            return None
        key, _, record = self._text[self._start[row] : self._start[row + 1] - 2].decode("latin-1").partition("=")
        return record if key == reference else None

    def rows_of(self, *kinds: str) -> Ints:
        return np.concatenate([np.zeros(0, np.intp), *(self.kinds[kind] for kind in kinds if kind in self.kinds)])

    def rows(self, references: Iterable[str]) -> Ints:
        """Of entities that are there."""
        return np.array([self._row[int(reference[1:])] for reference in references], np.intp)

    def with_text(self, rows: Ints) -> Ints:
        return rows[self._has_text[rows]]

    def references(self, rows: Ints) -> list[str]:
        return [f"#{number}" for number in self._mentioned[self._firsts[rows]].tolist()]

    def sizes(self, rows: Ints) -> Ints:
        return self._starts[rows + 1] - self._starts[rows]

    def texts(self, rows: Ints) -> list[bytearray]:
        text = self._text
        return [text[start:end] for start, end in zip(self._starts[rows].tolist(), self._starts[rows + 1].tolist())]

    def records(self, rows: Ints) -> Iterator[tuple[str, str]]:
        """References such as "#12", each with its record such as "IFCLINE(#3,#4"."""
        for first in range(0, len(rows), _BLOCK):
            pieces = b"".join(self.texts(rows[first : first + _BLOCK])).decode("latin-1").split("=")
            yield from zip(pieces[::3], pieces[1::3])

    def patterns(self, rows: Ints) -> list[bytes]:
        """Each record with zeros for the numbers that it refers to."""
        source = bytearray().join(self.texts(rows))
        statements.blank_numbers(source)
        return bytes(source).split(b"=")[1::3]

    def referred_to(self, rows: Ints) -> tuple[Ints, Ints]:
        """The rows that these refer to, in order and with -1 for one that is missing, and how many each refers to."""
        numbers, counts = self._mentions(rows)
        places = np.searchsorted(self._numbers[:-1], numbers)
        return np.where(self._numbers[places] == numbers, self._by_number[places], -1), counts

    def referring_to(self, references: Iterable[str], rows: Ints) -> Ints:
        """Those of the rows that refer to one of these."""
        wanted = list(map(int, _NUMBER.findall(",".join(references)))) if len(rows) else []
        if not wanted:
            return rows[:0]
        numbers, counts = self._mentions(rows)
        found = np.isin(numbers, wanted)
        return rows[np.bincount(np.arange(len(rows)).repeat(counts)[found], minlength=len(rows)) > 0]

    def _mentions(self, rows: Ints) -> tuple[Ints, Ints]:
        """The numbers that these rows refer to, and how many each refers to."""
        starts = self._firsts[rows] + 1
        counts = self._firsts[rows + 1] - starts
        return self._mentioned[scan.ranges(starts, counts)], counts

    def dangling(self) -> set[str]:
        """What is referred to but is not there."""
        blocks = np.array_split(self._mentioned, 8)  # to spare memory
        return {f"#{number}" for each in blocks for number in each[~np.isin(each, self._numbers)].tolist()}

    def highest_number(self) -> int:
        """Of those defined or referred to, even in a damaged line."""
        in_damaged = (int(number) for statement in self.damaged for number in _NUMBER.findall(statement))
        return max([int(self._mentioned.max(initial=0)), *in_damaged])
