"""An IFC file as an index of records whose attributes are split only when asked for.

A whole parser reads every attribute up front, which alone takes most of the time that a tower may have. It also drops
unescaped names, damaged lines and dangling references without a word, and each of those must be reported.
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from typing import Callable

from panelzone.errors import InputError
from panelzone.model.text import sentences, text
from panelzone.reuse import Memo
from panelzone_bim.ifc.problems import Unreadable
from panelzone_bim.ifc.step import scan, schemas
from panelzone_bim.ifc.step.index import SAMPLE_RUNS, Index
from panelzone_bim.ifc.step.text import guess_encoding, unescape

REFERENCE = re.compile(r"#\d+")
UNSET = "$"

_SCHEMA = re.compile(r"FILE_SCHEMA\(\('([^']*)'", re.IGNORECASE)
_TEKLA = re.compile(r"tekla.?structures", re.IGNORECASE)  # the space is masked
_TIMESTAMP = re.compile(r"FILE_NAME\((?:'[^,]*'|\$),'([^']*)'", re.IGNORECASE)
_SUPPORTED = re.compile(r"IFC(2X3|4|4X[123])(_\w+)?")
_AT_HAND = 5000  # records
_BRACKETS = str.maketrans("", "", "()")


class Records(dict[str, str]):
    """By reference, a record such as "IFCLINE(#3,#4". It is for looking up, and holds only those used lately."""

    def __init__(self, index: Index) -> None:
        super().__init__()
        self._decode = index.record

    def __missing__(self, reference: str) -> str:
        record = self._decode(reference)
        if record is None:
            if reference.startswith("#"):
                raise Unreadable(text("it refers to an entity that is missing from the file or damaged"))
            raise Unreadable(text("a reference that it needs is not set"))
        if len(self) > _AT_HAND:
            self.clear()
        self[reference] = record
        return record

    def __contains__(self, reference: object) -> bool:
        return self._decode(str(reference)) is not None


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
    """It takes `data` over, and alters it."""

    def __init__(self, data: bytearray, name: str, on_progress: Callable[[int], None] = lambda done: None) -> None:
        self.name = name
        layout = scan.lay_out(data, name)
        self.data_end = layout.end
        self._read_header(scan.masked(data[: layout.start], name).decode("latin-1"))
        self._names: Memo[tuple[str, int], tuple[str, ...]] = Memo(lambda key: self._attribute_names(*key))
        self.index = Index(layout, name, on_progress)
        self.records = Records(self.index)
        self.kinds = self.index.kinds.keys()
        # A program that saves the file again may write its own header.
        self.is_from_tekla |= any(_TEKLA.search(record) for _, record in self.records_of("IFCAPPLICATION"))
        whole_runs = [run for run in self.index.foreign if len(run) <= 200] or list(self.index.foreign)
        self._encoding = guess_encoding(b" ".join(whole_runs[:SAMPLE_RUNS]))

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

    def close(self) -> None:
        """Lets go of the text now. Its readers refer to one another, and so last until garbage is collected."""
        del self.index, self.records

    def of_kind(self, *kinds: str) -> Iterator[str]:
        return iter(self.index.references(self.index.rows_of(*kinds)))

    def records_of(self, *kinds: str) -> Iterator[tuple[str, str]]:
        """Each reference of these classes, with its record."""
        return self.index.records(self.index.rows_of(*kinds))

    def referring_to(self, references: Iterable[str], *kinds: str) -> Iterator[tuple[str, str]]:
        """As `records_of`, but only those that refer to one of these entities."""
        return self.index.records(self.index.referring_to(references, self.index.rows_of(*kinds)))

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
