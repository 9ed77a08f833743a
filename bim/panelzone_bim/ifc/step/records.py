"""An IFC file as an index of records whose attributes are split only when asked for.

A whole parser reads every attribute up front, which alone takes most of the time that a tower may have. It also drops
unescaped names, damaged lines and dangling references without a word, and each of those must be reported.
"""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import Callable

from panelzone.errors import InputError
from panelzone.model.text import sentences, text
from panelzone_bim.ifc.memo import Memo
from panelzone_bim.ifc.problems import Unreadable
from panelzone_bim.ifc.step import scan, schemas
from panelzone_bim.ifc.step.text import guess_encoding, unescape

REFERENCE = re.compile(r"#\d+")
UNSET = "$"

_SCHEMA = re.compile(r"FILE_SCHEMA\(\('([^']*)'", re.IGNORECASE)
_TEKLA = re.compile(r"tekla.?structures", re.IGNORECASE)  # the space is masked
_TIMESTAMP = re.compile(r"FILE_NAME\((?:'[^,]*'|\$),'([^']*)'", re.IGNORECASE)
_SUPPORTED = re.compile(r"IFC(2X3|4|4X[123])(_\w+)?")
_FOREIGN_RUN = re.compile(r"[\x80-\xff][^']{0,200}")
_SAMPLE_RUNS = 500
_BRACKETS = str.maketrans("", "", "()")


class Records(dict[str, str]):
    def __missing__(self, reference: str) -> str:
        if reference.startswith("#"):
            raise Unreadable(text("it refers to an entity that is missing from the file or damaged"))
        raise Unreadable(text("a reference that it needs is not set"))


class MissingAttribute(AttributeError, TypeError):
    """An entity is of the wrong class, or its record is cut short."""


class Entity:
    """A record's attributes, under the names that its schema gives them.

    Each is its text: "#12", "$", ".T.", "(1.,0.)" or a string that `StepFile.text` decodes.
    """

    kind: str  # its class, in capitals

    def __getattr__(self, name: str) -> str:
        raise MissingAttribute(name)

    def get(self, name: str) -> str:
        """An attribute that only some classes or schemas have, and that is otherwise unset."""
        return self.__dict__.get(name, UNSET)


class StepFile:
    def __init__(self, data: bytes, name: str, on_progress: Callable[[int], None] = lambda done: None) -> None:
        self.name = name
        self.records = Records()
        self.damaged: list[str] = []  # statements that are not records, or whose number is used twice
        self.kinds: dict[str, list[str]] = defaultdict(list)
        layout = scan.lay_out(data, name)
        self._read_header(scan.masked(layout.text[: layout.start], name))
        self._names: Memo[tuple[str, int], tuple[str, ...]] = Memo(lambda key: self._attribute_names(*key))
        foreign: dict[str, None] = {}
        repeated: set[str] = set()
        for chunk, done in scan.chunks(layout, name):
            keys, records, damaged = scan.split_records(chunk)
            self.damaged += damaged
            if not self._add(keys, records):
                repeated.update(keys)
            self._index(zip(keys, records))  # while they are still in the processor's cache
            if len(foreign) < _SAMPLE_RUNS and not chunk.isascii():
                foreign.update(dict.fromkeys(_FOREIGN_RUN.findall(chunk)))
            on_progress(done)
        if repeated:
            self._drop_ambiguous(layout, repeated)
            self.kinds.clear()
            self._index(self.records.items())
        self._mend_kinds()
        # A program that saves the file again may write its own header.
        self.is_from_tekla |= any(_TEKLA.search(self.records[each]) for each in self.of_kind("IFCAPPLICATION"))
        whole_runs = [run for run in foreign if len(run) <= 200] or list(foreign)
        self._encoding = guess_encoding(" ".join(whole_runs[:_SAMPLE_RUNS]).encode("latin-1"))

    def _read_header(self, header: str) -> None:
        schema, timestamp = _SCHEMA.search(header), _TIMESTAMP.search(header)
        self.is_from_tekla = _TEKLA.search(header) is not None
        self.schema = schema[1].upper().strip("\x07") if schema else ""
        self.timestamp = timestamp[1].encode("latin-1").translate(scan.UNMASK).decode("latin-1") if timestamp else ""
        if not _SUPPORTED.fullmatch(self.schema):
            cause = (
                text("{name} cannot be read: its schema is {schema!a}.", name=self.name, schema=self.schema[:40])
                if self.schema
                else text("{name} cannot be read: it names no schema.", name=self.name)
            )
            raise InputError(sentences(cause, text("Export it as IFC2X3, IFC4 or IFC4X3.")))

    def _add(self, keys: list[str], records: list[str]) -> bool:
        """False if a number was used before."""
        expected = len(self.records) + len(keys)
        self.records.update(zip(keys, records))
        return len(self.records) == expected

    def _drop_ambiguous(self, layout: scan.Layout, suspects: set[str]) -> None:
        versions: dict[str, dict[str, None]] = defaultdict(dict)
        for chunk, _ in scan.chunks(layout, self.name):
            keys, records, _ = scan.split_records(chunk)
            for key, record in zip(keys, records):
                if key in suspects:
                    versions[key][record] = None
        for key, texts in versions.items():
            if len(texts) > 1:
                del self.records[key]
                self.damaged += [f"{key}={record})" for record in texts]

    def _index(self, records: Iterable[tuple[str, str]]) -> None:
        kinds = self.kinds
        for key, record in records:
            kinds[record.partition("(")[0]].append(key)

    def _mend_kinds(self) -> None:
        kinds = self.kinds
        for kind in [kind for kind in kinds if not (kind.isascii() and kind.isidentifier())]:
            self.damaged += [f"{key}={self.records.pop(key)})" for key in kinds.pop(kind)]
        for kind in [kind for kind in kinds if kind != kind.upper()]:
            for key in kinds.pop(kind):
                self.records[key] = kind.upper() + self.records[key][len(kind) :]
                kinds[kind.upper()].append(key)

    def of_kind(self, *kinds: str) -> Iterator[str]:
        for kind in kinds:
            yield from self.kinds.get(kind, ())

    def kind(self, reference: str) -> str:
        return self.records[reference].partition("(")[0]

    def entity(self, reference: str, kind: str = "") -> Entity:
        """Its class must start with `kind`."""
        found, _, body = self.records[reference].partition("(")
        if not found.startswith(kind):
            raise _wrong_class(found, kind)
        values = split(body) if "(" in body else body.split(",")
        entity = Entity()
        entity.__dict__ = dict(zip(self._names[found, len(values)], values), kind=found)
        return entity

    def _attribute_names(self, kind: str, count: int) -> tuple[str, ...]:
        """Some files hold entities of another schema than the one that they name, which their length shows."""
        choices = schemas.attribute_names(kind, schemas.nearest_schema(self.schema))
        names = next((names for names in choices if len(names) == count), choices[0] if choices else ())
        if names and count > max(map(len, choices)) and "GlobalId" not in names:
            raise ValueError("too many attributes")  # as from a decimal comma, which shifts those after it
        return names

    def body(self, reference: str, kind: str) -> str:
        """The unsplit attributes of an entity whose class must start with `kind`."""
        found, _, body = self.records[reference].partition("(")
        if not found.startswith(kind):
            raise _wrong_class(found, kind)
        return body

    def text(self, field: str) -> str:
        """A string attribute, or "" if it is not one."""
        if field[:1] != "'":
            return ""
        value = field[1:-1]
        if not (value.isascii() and value.isprintable()):
            value = value.encode("latin-1").translate(scan.UNMASK).decode(self._encoding, "replace")
        return unescape(value) if "\\" in value or "'" in value else value

    def closure(self, references: Iterable[str]) -> list[str]:
        """These entities and all that they refer to, in an order that does not depend on their numbers."""
        found = list(dict.fromkeys(references))
        seen = set(found)
        for reference in found:
            for other in REFERENCE.findall(self.records[reference]):
                if other not in seen:
                    seen.add(other)
                    found.append(other)
        return found


def _wrong_class(found: str, expected: str) -> Unreadable:
    return Unreadable(text("it refers to an {found} where an {expected} belongs", found=found[:60], expected=expected))


def last_list(kind: str, name: str) -> Callable[[str], tuple[str, list[str]]]:
    """Cuts a record that ends in this list of references into what comes before the list, and its entries.

    Like `schemas.picker`, it is for the few classes that are read once for every bar.
    """
    if any(names[-1] != name for names in schemas.attribute_names(kind)):
        raise LookupError(f"{kind} does not end in {name}")

    def cut(record: str) -> tuple[str, list[str]]:
        start, _, entries = record.rpartition("(")
        return start, entries[:-1].split(",") if len(entries) > 1 else []

    return cut


def split(body: str) -> list[str]:
    """Split at the commas that are in no brackets."""
    fields, position = [""], 0
    while True:
        opening = body.find("(", position)
        first, *others = (body[position:opening] if opening >= 0 else body[position:]).split(",")
        fields[-1] += first
        fields += others
        if opening < 0:
            return fields
        position, depth = opening, 0
        while depth or position == opening:
            closing = body.index(")", position)
            depth += body.count("(", position, closing) - 1
            position = closing + 1
        fields[-1] += body[opening:position]


def members(field: str) -> list[str]:
    """The entries of a list attribute. An unset list is empty, and a lone value is a list of one."""
    if field[:1] != "(":
        return [] if field == UNSET else [field]
    inner = field[1:-1]
    return split(inner) if "(" in inner else inner.split(",") if inner else []


def flat(field: str) -> list[str]:
    """The entries of a list of lists."""
    return field.translate(_BRACKETS).split(",")


def typed(field: str) -> tuple[str, str]:
    """The type and the value of a field such as IFCLABEL('a')."""
    kind, bracket, value = field.partition("(")
    return (kind.upper(), value[:-1]) if bracket else ("", field)


def number_or(field: str, default: float) -> float:
    return default if field == UNSET else float(field)
