"""Taking products out of a file, with whatever only they used, so that what is left is still valid."""

from __future__ import annotations

import contextlib
import re
from collections.abc import Collection, Iterator, Mapping
from itertools import islice
from typing import Any

import numpy as np

from panelzone_bim.ifc.problems import FAULTS
from panelzone_bim.ifc.products.elements import CATEGORIES
from panelzone_bim.ifc.products.relations import Relations
from panelzone_bim.ifc.step import scan
from panelzone_bim.ifc.step.records import REFERENCE, UNSET, StepFile, split
from panelzone_bim.ifc.step.schemas import attribute_names
from panelzone_bim.ifc.step.text import SHIFTED_QUOTE
from panelzone_bim.ifc.write_back.splicing import spliced

_LIST = re.compile(r"\((#\d+(?:,#\d+)*)\)")  # in a record, whose strings are masked
_PLACEMENT_AND_SHAPE = ("ObjectPlacement", "Representation")
# These describe geometry without being part of it, and so do not keep it in the file.
_DESCRIBING = re.compile(r"IFC(STYLEDITEM|PRESENTATIONLAYER.*|SHAPEASPECT|INDEXED.*MAP)")
_OF_THE_FILE = re.compile(r"CONTEXT|OWNERHISTORY|STYLE|COLOURRGB|TEXTURE")
_PROPERTY_SETS = ("IFCPROPERTYSET", "IFCELEMENTQUANTITY", "IFCREINFORCEMENTDEFINITIONPROPERTIES")


def without_products(
    data: bytes | bytearray,
    step: StepFile,
    relations: Relations,
    products: Collection[str],
    reshaped: Mapping[str, tuple[str, str]],
) -> bytes:
    """`step` is the index of `data`. Each product in `reshaped` stays, and takes that placement and that shape."""
    index, graph = step.index, _Graph(step)
    records = {}
    for product, new in reshaped.items():
        fields = dict(vars(step.entity(product)))
        kind = fields.pop("kind")
        graph.let_go(product, [fields[name] for name in _PLACEMENT_AND_SHAPE if fields[name] in step.records])
        fields.update(zip(_PLACEMENT_AND_SHAPE, new))
        unnamed = list(islice(split(step.body(product, kind)), len(fields), None))  # as of a later schema
        records[product] = f"{kind}({','.join([*fields.values(), *unnamed])}"
    dropped = set(_with_dependants(step, relations, products))
    while True:
        graph.gone[index.rows(dropped)] = True
        graph.collect()
        dropped = set(index.references(np.flatnonzero(graph.gone)))
        holders = {reference: _pruned(record, dropped) for reference, record in index.records(graph.holders())}
        more = {reference for reference, record in holders.items() if not record} | _emptied_groups(step, dropped)
        if not more:
            break
        dropped = more
    records.update(holders)
    return spliced(data, step.name, dropped, records, lambda reference, _: _statement(reference, records[reference]))


def _with_dependants(step: StepFile, relations: Relations, products: Collection[str]) -> Iterator[str]:
    """With their openings, and with each whole that was nothing but them."""
    gone = set(products)
    while wholes := {relations.parent[part] for part in gone if part in relations.parent} - gone:
        wholes -= {whole for part, whole in relations.parent.items() if part not in gone}
        bodiless = {whole for whole in wholes if _has_no_body(step, whole)}
        if not bodiless:
            break
        gone |= bodiless
    for product in gone:
        yield product
        yield from (opening for opening in relations.openings.get(product, ()) if opening in step.records)


def _emptied_groups(step: StepFile, dropped: set[str]) -> set[str]:
    """IFC2X3 allows no group without members."""
    links = {link: step.entity(link).RelatingGroup for link in step.of_kind("IFCRELASSIGNSTOGROUP")}
    emptied = set(links.values()) - {group for link, group in links.items() if link not in dropped}
    return {group for group in emptied - dropped if group in step.records}


def _has_no_body(step: StepFile, reference: str) -> bool:
    with contextlib.suppress(*FAULTS):
        return step.kind(reference) in CATEGORIES and step.entity(reference).Representation == UNSET
    return False


def _pruned(record: str, dropped: set[str]) -> str:
    """Without the dropped entries of its lists. Empty if it cannot do without them."""

    def shortened(found: re.Match[str]) -> str:
        kept = [entry for entry in found[1].split(",") if entry not in dropped]
        return f"({','.join(kept)})" if kept else found[0]

    record = _LIST.sub(shortened, record)
    return record if dropped.isdisjoint(REFERENCE.findall(record)) else ""


def _statement(reference: str, record: str) -> bytes:
    return f"{reference}={record});".replace(SHIFTED_QUOTE, "'").encode("latin-1").translate(scan.UNMASK)


class _Graph:
    """Which rows of the index refer to which, and which are gone."""

    def __init__(self, step: StepFile) -> None:
        index = self._index = step.index
        rows = np.arange(len(index))
        targets, counts = index.referred_to(rows)
        self._from, self._to = rows.repeat(counts)[targets >= 0], targets[targets >= 0]
        self.gone, self._released, self._lasting, self._describing = np.zeros((4, len(index)), bool)
        self._cut: list[int] = []
        for kind, found in index.kinds.items():
            is_object = kind not in _PROPERTY_SETS and any("GlobalId" in names for names in attribute_names(kind))
            self._lasting[found] = is_object or bool(_OF_THE_FILE.search(kind))
            self._describing[found] = bool(_DESCRIBING.fullmatch(kind))

    def let_go(self, holder: str, references: list[str]) -> None:
        row, *targets = self._index.rows([holder, *references]).tolist()
        self._released[targets] = True
        self._cut += [row * len(self.gone) + target for target in targets]

    def collect(self) -> None:
        """Marks as gone whatever only the gone and the released lead to."""
        if self._cut:
            kept = ~np.isin(self._from.astype(np.int64) * len(self.gone) + self._to, self._cut)
            self._from, self._to, self._cut = self._from[kept], self._to[kept], []
        loose = self._reached(self.gone | self._released, ~self._lasting) & ~self.gone
        used = self._reached(~(loose | self.gone | self._describing), loose)
        self.gone |= loose & ~used

    def holders(self) -> Any:
        """The rows that are not gone, and refer to one that is."""
        return np.unique(self._from[self.gone[self._to] & ~self.gone[self._from]])

    def _reached(self, start: Any, through: Any) -> Any:
        reached, is_open = start.copy(), through[self._to]
        sources, targets = self._from[is_open], self._to[is_open]
        while (taken := reached[sources]).any():
            reached[targets[taken]] = True
            sources, targets = sources[~taken], targets[~taken]
        return reached
