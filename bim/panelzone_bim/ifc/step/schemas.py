"""The attribute names of every IFC class, from ifcopenshell's schemas.

Importing ifcopenshell takes longer than reading most models, so its answers are kept in `schemas.tsv`. Run this module
to write that file again; a test compares the two.
"""

from __future__ import annotations

from collections import defaultdict
from functools import cache
from operator import itemgetter
from pathlib import Path
from typing import Any, Callable

SCHEMAS = ("IFC4", "IFC2X3", "IFC4X3_ADD2")
TABLE = Path(__file__).with_name("schemas.tsv")


def nearest_schema(name: str) -> str:
    """The one of `SCHEMAS` that reads a file with this name in its header."""
    return "IFC4X3_ADD2" if "4X3" in name else "IFC2X3" if "2X3" in name else "IFC4"


def is_class(kind: str) -> bool:
    return kind in _definitions()


@cache
def attribute_names(kind: str, schema: str = "IFC4") -> tuple[tuple[str, ...], ...]:
    """The attributes of a class in each schema that has it, starting with `schema`."""
    found = (_names(kind, each) for each in (schema, *SCHEMAS) if each in _definitions().get(kind, ()))
    return tuple(dict.fromkeys(found))


def position(kind: str, name: str) -> int:
    """Of an attribute that is in the same place in every schema that has it."""
    (index,) = {names.index(name) for names in attribute_names(kind) if name in names}
    return index


def picker(kind: str, *names: str) -> Callable[[list[str]], Any]:
    """Takes these attributes from a split record. It is for the few classes that are read once for every bar."""
    return itemgetter(*(position(kind, name) for name in names))


def _names(kind: str, schema: str) -> tuple[str, ...]:
    parent, own = _definitions()[kind][schema]
    return (*(_names(parent, schema) if parent else ()), *own.split())


@cache
def _definitions() -> dict[str, dict[str, tuple[str, str]]]:
    """By class and schema, the parent class and the attributes that this one adds."""
    definitions: dict[str, dict[str, tuple[str, str]]] = defaultdict(dict)
    for line in TABLE.read_text("ascii").splitlines()[1:]:
        kind, parent, own, schemas = line.split("\t")
        for schema in schemas.split():
            definitions[kind][schema] = parent, own
    return dict(definitions)


def table_from_ifcopenshell() -> str:
    from ifcopenshell.ifcopenshell_wrapper import schema_by_name

    rows = defaultdict(list)
    for schema in SCHEMAS:
        for entity in schema_by_name(schema).entities():
            parent = entity.supertype().name().upper() if entity.supertype() else ""
            rows[entity.name().upper(), parent, " ".join(each.name() for each in entity.attributes())].append(schema)
    lines = sorted("\t".join([*row, " ".join(schemas)]) for row, schemas in rows.items())
    return "\n".join(["class\tparent\tattributes\tschemas (written by schemas.py)", *lines, ""])


if __name__ == "__main__":
    TABLE.write_bytes(table_from_ifcopenshell().encode("ascii"))
