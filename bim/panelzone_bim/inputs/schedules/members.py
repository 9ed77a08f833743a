"""Which records make up each row of a table, and the storey that they take from above."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import NamedTuple

from panelzone.loads.names import fold
from panelzone.schedules.storeys import rank
from panelzone_bim.inputs.bands import storey_in
from panelzone_bim.inputs.schedules.notation import names_bars
from panelzone_bim.inputs.schedules.rows import LAYERS
from panelzone_bim.inputs.schedules.tables import ADDRESS, Record, Table

_SUMS = ("total", "sum", "合計", "總計", "小計")
_MARK = re.compile(r"[A-Za-z]{1,4}-?\d+[A-Za-z]?")


class Member(NamedTuple):
    address: dict[str, str]
    records: list[Record]


def has_bands(table: Table) -> bool:
    return any(storey_in(record.alone) for record in table.records if record.alone)


def members(table: Table, unused: list[int]) -> Iterator[Member]:
    """Adds to `unused` the lines that give nothing."""
    layered, banded = "layer left" in table.header.columns, has_bands(table)
    above: dict[str, str] = {}
    storey = table.storey
    records: list[Record] = []
    for record in table.records:
        named = {field: record.cells[field] for field in ADDRESS if field in record.cells}
        if any(fold(name) in _SUMS for name in named.values()):
            continue
        is_remark = len(named) == len(record.cells) and not record.problem
        if layered and records and not record.left_out and not storey_in(record.alone):
            repeats = named.items() <= above.items() and len(records) < LAYERS
            has_bars = any(field.startswith("layer") for field in record.cells)
            # A merged storey goes on beside a fifth row, and the sizes do too.
            if repeats or (has_bars and named.keys() <= {"storey"} and "x" not in record.cells):
                records.append(record)
                continue
        if band := _band(record, is_remark, banded):
            storey = band
        elif record.left_out:
            continue
        elif is_remark:
            unused.append(record.line)
        if band or is_remark:
            if band and records and not record.left_out:
                yield Member(above, records)
                above, records = {}, []
            continue
        if records:
            yield Member(above, records)
        if named.keys() == {"storey"} and named["storey"] != above.get("storey"):
            named = {**above, **named}
        storey = named.get("storey", storey)
        above, records = {**named, "storey": storey}, [record]
    if records:
        yield Member(above, records)


def _band(record: Record, is_remark: bool, banded: bool) -> str:
    """The storey that a row gives to those under it, if that is all that it does."""
    if storey := storey_in(record.alone) if record.alone else "":
        return storey
    if is_remark and record.cells.keys() == {"storey"}:
        return record.cells["storey"]
    # Among bands, one with a name of its own must not leave its rows to the storey above.
    is_mark = "mark" in record.cells and _MARK.fullmatch(record.alone) and rank(record.alone) is None
    return record.alone if banded and not (is_mark or record.left_out or names_bars(record.alone)) else ""
