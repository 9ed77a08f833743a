"""Reading one file into a scene in its own world frame."""

from __future__ import annotations

import contextlib
from collections import Counter
from dataclasses import replace
from pathlib import Path
from typing import Optional

from panelzone.errors import InputError
from panelzone.model.scene import Scene, Solid, Unread
from panelzone.model.text import sentences, text
from panelzone.reuse import Memo
from panelzone_bim.ifc import limits
from panelzone_bim.ifc.bars.copies import Copy
from panelzone_bim.ifc.bars.reader import BarReader
from panelzone_bim.ifc.georeference import read_crs, read_map_conversion
from panelzone_bim.ifc.grids import read_grid
from panelzone_bim.ifc.problems import FAULTS, NoticeBoard, Unreadable, reason_for
from panelzone_bim.ifc.products.elements import CATEGORIES, Elements, Product, is_bolt
from panelzone_bim.ifc.products.mentions import read_mentions
from panelzone_bim.ifc.products.omissions import lost_elements, stand_in
from panelzone_bim.ifc.products.properties import Properties
from panelzone_bim.ifc.products.relations import Relations
from panelzone_bim.ifc.shapes.bodies import Placed
from panelzone_bim.ifc.shapes.geometry import Geometry
from panelzone_bim.ifc.shapes.item_materials import ItemMaterials
from panelzone_bim.ifc.shapes.solids import SolidReader
from panelzone_bim.ifc.source import IfcSource
from panelzone_bim.ifc.step import container
from panelzone_bim.ifc.step.records import UNSET, StepFile
from panelzone_bim.ifc.step.units import read_units
from panelzone_bim.ifc.storeys import read_storeys
from panelzone_bim.open_models import OpenModel, name_of
from panelzone_bim.progress import Progress

_NEEDS_A_BODY = ("column", "beam", "plate", "bar")
_ANALYSIS_MEMBERS = ("IFCSTRUCTURALCURVEMEMBER", "IFCSTRUCTURALCURVEMEMBERVARYING", "IFCSTRUCTURALSURFACEMEMBER")
_DISGUISED = text("these elements of other classes are shaped like bars and were read as bars")
_SKETCHED = text("these elements have a body only for sketches or drawings, which was read and may be simplified")
_REPORT_EVERY = 2000
_Body = tuple[Product, list[str], Optional[Copy]]  # with its items, or with its original's if it is a copy


def read_file(model: Path | OpenModel, index: int, progress: Progress, is_alone: bool) -> Scene:
    name = name_of(model)
    if isinstance(model, Path):
        data, source = container.load(model), IfcSource(name, str(model.absolute()))
    else:
        as_it_stands = container.text_of(model, name)
        data, source = bytearray(as_it_stands), IfcSource(name, data=as_it_stands)
    source = replace(source, fingerprint=container.fingerprint(data))
    size, stage = len(data), text("Reading {name}", name=name)
    step = StepFile(data, name, lambda done: progress(stage, done, size))
    progress(stage, size, size)
    with contextlib.closing(step):
        return _FileReader(step, index, progress, is_alone).scene(source)


def _building_names(step: StepFile) -> tuple[str, ...]:
    with contextlib.suppress(*FAULTS):
        return tuple(step.text(step.entity(building).Name) for building in step.of_kind("IFCBUILDING"))
    return ()


class _FileReader:
    def __init__(self, step: StepFile, index: int, progress: Progress, is_alone: bool) -> None:
        self._step = step
        self._index = index
        self._progress = progress
        self._board = NoticeBoard(step.name)
        self._geometry = Geometry(step, read_units(step, self._board))
        self._relations = Relations(step)
        self._bars = BarReader(self._geometry, self._board)
        self._solids = SolidReader(self._geometry, has_all_columns=is_alone)
        self._unread: list[Unread] = []
        self._counts = {"bars": 0, "body items": 0}

    def scene(self, source: IfcSource) -> Scene:
        step, board, units = self._step, self._board, self._geometry.units
        storeys = read_storeys(step, self._geometry.placements, units.length, board)
        names = {reference: storey.name for reference, storey in storeys.items()}
        elements = Elements(step, self._relations, Properties(step, units, board), board, names, self._index)
        products = self._products(elements)
        self._note_repeated_ids(products)
        self._unread += lost_elements(step, self._relations, {each.shape for each in products}, self._index, board)
        materials = ItemMaterials(step, self._relations, elements.materials, self._geometry.bodies)
        solids = self._finish_solids(self._place(self._with_items(products)), materials)
        for unread in self._unread:
            board.add(
                text("these elements could not be read: {reason}", reason=unread.reason).asks("model"),
                unread.element.id,
            )
        bars = self._bars.table()
        is_analysis_model = not solids and not len(bars) and any(step.of_kind(*_ANALYSIS_MEMBERS))
        source = replace(
            source,
            schema=step.schema,
            project_id=next((stand_in(step, project, 0).id for project in step.of_kind("IFCPROJECT")), ""),
            buildings=_building_names(step),
            timestamp=step.timestamp,
            to_map=read_map_conversion(step, self._geometry.placements, units.length, board),
            crs=read_crs(step),
            is_analysis_model=is_analysis_model,
            data_end=step.data_end,
            highest_number=step.index.highest_number(),
            owner_history=next(step.of_kind("IFCOWNERHISTORY"), ""),
        )
        grid = read_grid(self._geometry, board)
        levels = tuple(dict.fromkeys(storeys.values()))
        return Scene(
            solids,
            bars,
            levels,
            tuple(self._unread),
            board.notices(),
            (source,),
            mentions=read_mentions(step),
            grid=grid,
        )

    def _products(self, elements: Elements) -> list[Product]:
        products = []
        for reference, record in self._step.records_of(*CATEGORIES):
            if is_bolt(record, self._step):
                continue
            try:
                products.append(elements.product(reference, record))
            except FAULTS as fault:
                self._unread.append(Unread(stand_in(self._step, reference, self._index), reason_for(fault)))
        return sorted(products, key=lambda product: product.element.number)

    def _note_repeated_ids(self, products: list[Product]) -> None:
        uses = Counter(product.element.id for product in products)
        if len(uses) < len(products):
            repeated = (guid for guid, count in uses.items() if count > 1)
            self._board.add(text("these GlobalIds are each used by several elements, which were all read"), *repeated)

    def _with_items(self, products: list[Product]) -> list[_Body]:
        """Everything is counted before anything is expanded."""
        bodies = self._geometry.bodies
        counted: Memo[str, tuple[list[str], int]] = Memo(
            lambda shape: (items := bodies.items(shape), bodies.count(items))
        )
        found = []
        for product in products:
            try:
                is_bar = product.element.category == "bar"
                copy = self._bars.copies.get(product.shape) if is_bar else None
                shape = copy.original if copy else product.shape
                items, count = counted[shape]
                self._count("bars" if is_bar else "body items", count)
                found.append((product, items, copy))
                if shape in bodies.sketched:
                    self._board.add(_SKETCHED, product.element.id)
            except FAULTS as fault:
                self._give_up(product, [], fault)
        return found

    def _count(self, what: str, count: int) -> None:
        self._counts[what] += count
        limit = limits.BARS if what == "bars" else limits.BODY_ITEMS
        if self._counts[what] > limit:
            facts = {"name": self._step.name, "limit": limit}
            cause = (
                text("{name} holds more bars after mapping than the limit of {limit:,}.", **facts)
                if what == "bars"
                else text("{name} holds more body items after mapping than the limit of {limit:,}.", **facts)
            )
            raise InputError(sentences(cause, text("Export it in parts and check them one by one.")))

    def _place(self, found: list[_Body]) -> list[tuple[Product, list[str]]]:
        """Reads the bars, and gives back the products that are solids."""
        geometry, stage = self._geometry, text("Placing the elements of {name}", name=self._step.name)
        wholes = self._made_of_parts(found)
        solids = []
        for done, (product, items, copy) in enumerate(found):
            if done % _REPORT_EVERY == 0:
                self._progress(stage, done, len(found))
            try:
                placed = geometry.bodies.expand(items, geometry.placements.world(product.placement)) if items else []
                if not placed:
                    self._without_body(product, wholes)
                elif product.element.category == "bar":
                    self._bars.add(product, placed, copy)
                elif self._bars.is_bar_in_disguise(product, placed):
                    self._bars.add(product._replace(element=product.element._replace(category="bar")), placed)
                    self._board.add(_DISGUISED, product.element.id)
                else:
                    self._solids.add(product, placed, self._openings(product))
                    solids.append((product, items))
            except FAULTS as fault:
                self._give_up(product, geometry.bodies.items(product.shape) if copy else items, fault)
        self._progress(stage, len(found), len(found))
        return solids

    def _made_of_parts(self, found: list[_Body]) -> set[tuple[str, bool]]:
        """Each element that has a part with a body, and whether that part is a bar."""
        parent = self._relations.parent
        parents = {
            (parent[product.reference], product.element.category == "bar")
            for product, items, _ in found
            if items and product.reference in parent
        }
        return {(whole, is_bar) for each, is_bar in parents for whole in (each, *self._relations.ancestors(each))}

    def _without_body(self, product: Product, wholes: set[tuple[str, bool]]) -> None:
        category = product.element.category
        if (product.reference, category == "bar") in wholes or product.kind == "IFCELEMENTASSEMBLY":
            return
        if category in _NEEDS_A_BODY:
            raise Unreadable(text("it has no body"))
        self._board.add(text("these elements have no body and were left out"), product.element.id)

    def _openings(self, product: Product) -> list[Placed]:
        geometry, openings = self._geometry, self._relations.openings
        if not openings:
            return []
        # An element that is nothing but its parts hands its openings on to them.
        wholes = [each for each in self._relations.ancestors(product.reference) if each in openings]
        hosts = [product.reference, *(each for each in wholes if self._step.entity(each).Representation == UNSET)]
        placed: list[Placed] = []
        for opening in (opening for host in hosts for opening in openings.get(host, ())):
            entity = self._step.entity(opening)
            items = geometry.bodies.items(entity.Representation)
            self._count("body items", geometry.bodies.count(items))
            placed += geometry.bodies.expand(items, geometry.placements.world(entity.ObjectPlacement))
        return placed

    def _finish_solids(self, found: list[tuple[Product, list[str]]], materials: ItemMaterials) -> tuple[Solid, ...]:
        stage = text("Meshing {name}", name=self._step.name)
        self._solids.run_kernel(lambda done, total: self._progress(stage, done, total))
        solids = []
        for product, items in found:
            try:
                solids.append(self._solids.solid(product, materials))
            except FAULTS as fault:
                self._give_up(product, items, fault)
        return tuple(solids)

    def _give_up(self, product: Product, items: list[str], fault: Exception) -> None:
        if product.element.category == "duct":
            self._board.add(
                text("these pipes could not be read, and may pass through a column").asks("model"), product.element.id
            )
        self._unread.append(Unread(product.element, reason_for(fault), self._geometry.rough_bounds(product, items)))
