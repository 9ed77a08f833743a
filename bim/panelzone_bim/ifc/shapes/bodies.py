"""Finding an element's body items, through any depth of mapping."""

from __future__ import annotations

import contextlib
from typing import NamedTuple

from panelzone.errors import InputError
from panelzone.model.text import text
from panelzone.reuse import Memo
from panelzone_bim.ifc import limits
from panelzone_bim.ifc.problems import FAULTS, Unreadable
from panelzone_bim.ifc.shapes import affine
from panelzone_bim.ifc.shapes.affine import Affine
from panelzone_bim.ifc.shapes.placements import Placements
from panelzone_bim.ifc.step.records import UNSET, StepFile, last_list, number_or
from panelzone_bim.ifc.step.schemas import picker

Placed = tuple[str, Affine]  # an item that is not a mapping, and the way from its coordinates to the world

_MAPPED = "IFCMAPPEDITEM("
_SOURCE_AND_TARGET = picker("IFCMAPPEDITEM", "MappingSource", "MappingTarget")
_REPRESENTATIONS = last_list("IFCPRODUCTREPRESENTATION", "Representations")
_ITEMS = last_list("IFCREPRESENTATION", "Items")
_HEADING = picker("IFCREPRESENTATION", "ContextOfItems", "RepresentationIdentifier", "RepresentationType")
_BODY_RANKS = {"body": 0, "body-fallback": 1, "facetation": 2, "mesh": 2, "": 3}
# By TargetView. Any other is of a drawing, and serves only where there is nothing better.
_VIEW_RANKS = {".MODEL_VIEW.": 0, UNSET: 0, ".NOTDEFINED.": 1, ".USERDEFINED.": 1, ".SKETCH_VIEW.": 2}
_SKETCH, _DRAWING, _NO_SOLID = 2, 3, 4
_UNRANKED = (_NO_SOLID + 1.0,)
_NOT_SOLID = ("box", "curve", "point", "annotation", "geometricset", "fillarea", "2d", "text")
# Drawing aids that some exporters put beside the solids of a body.
_FLAT_ITEMS = (
    "IFCPOLYLINE(", "IFCINDEXEDPOLYCURVE(", "IFCTRIMMEDCURVE(", "IFCCOMPOSITECURVE(", "IFCGEOMETRICCURVESET(",
    "IFCCARTESIANPOINT(", "IFCBOUNDINGBOX(", "IFCTEXTLITERAL", "IFCSTYLEDITEM(", "IFCANNOTATIONFILLAREA(",
    "IFCCIRCLE(", "IFCELLIPSE(", "IFCLINE(",
)  # fmt: skip


class Heading(NamedTuple):
    """What a representation says of itself, in lower case."""

    context: str
    identifier: str
    type: str
    rank: tuple[float, ...]  # the lower, the better it serves as a body; it starts with its view's


class Bodies:
    def __init__(self, step: StepFile, placements: Placements) -> None:
        self._step = step
        self._placements = placements
        self._operators = Memo(placements.operator)
        self._headings = Memo(self._heading)
        self.sketched: set[str] = set()  # the shapes whose only body is meant for a sketch or a drawing
        self._sizes: dict[str, tuple[int, int]] = {}
        self._mappings: dict[str, tuple[str, str]] = {}  # the source and target of each mapped item counted
        self._maps: dict[str, list[Placed]] = {}

    def representations(self, shape: str) -> list[tuple[Heading, list[str]]]:
        """Each representation of a product, and its items."""
        return [self._representation(reference) for reference in self._listed(shape)]

    def _listed(self, shape: str) -> list[str]:
        if shape == UNSET:
            return []
        start, listed = _REPRESENTATIONS(self._step.records[shape])
        if not start.startswith("IFCPRODUCT") or start[-1] != ",":
            raise Unreadable(text("its shape is damaged"))
        return listed

    def _representation(self, reference: str) -> tuple[Heading, list[str]]:
        start, items = _ITEMS(self._step.records[reference])
        return self._headings[start], items

    def _heading(self, start: str) -> Heading:
        kind, bracket, body = start.partition("(")
        if not (bracket and kind.endswith("REPRESENTATION")):
            raise Unreadable(text("one of its representations is damaged"))
        context, *labels = _HEADING(body.split(","))
        identifier, of_type = (self._step.text(label).lower() for label in labels)
        is_solid = not any(word in of_type for word in _NOT_SOLID)
        if identifier not in _BODY_RANKS or not (is_solid or identifier == "body"):
            return Heading(context, identifier, of_type, _UNRANKED)
        view, scale = self._view(context)
        # Exporters mislabel bodies, and the items that are flat are passed over later.
        is_flat = not is_solid and of_type != "geometricset"
        return Heading(context, identifier, of_type, (_NO_SOLID if is_flat else view, _BODY_RANKS[identifier], -scale))

    def _view(self, context: str) -> tuple[int, float]:
        """The rank of a context's view, and its scale, of which the largest shows the most."""
        with contextlib.suppress(*FAULTS):
            entity = self._step.entity(context)
            main = entity if entity.get("ParentContext") == UNSET else self._step.entity(entity.ParentContext)
            view = (
                _DRAWING
                if main.CoordinateSpaceDimension == "2"
                else _VIEW_RANKS.get(entity.get("TargetView"), _DRAWING)
            )
            return view, number_or(entity.get("TargetScale"), 1.0)
        return 0, 1.0

    def items(self, shape: str) -> list[str]:
        """The items of the Body representation, or of what stands in for it."""
        best: list[str] = []
        best_rank: tuple[float, ...] = _UNRANKED
        best_context = ""
        for reference in self._listed(shape):
            start, items = _ITEMS(self._step.records[reference])
            context, _, _, rank = self._headings[start]
            if rank < best_rank and items:
                best, best_rank, best_context = items, rank, context
            elif rank == best_rank and context == best_context:
                best = best + items
        if _SKETCH <= best_rank[0] <= _DRAWING:
            self.sketched.add(shape)
        return best

    def count(self, items: list[str]) -> int:
        """How many items there are after mapping, found without expanding any."""
        return self._size(items, ())[0]

    def _size(self, items: list[str], within: tuple[str, ...]) -> tuple[int, int]:
        count = depth = 0
        for item in items:
            record = self._step.records[item]
            if not record.startswith(_MAPPED):
                count += 1
                continue
            source, _ = self._mappings[item] = _SOURCE_AND_TARGET(record[len(_MAPPED) :].split(","))
            if source not in self._sizes:
                if source in within:
                    raise Unreadable(text("its body is mapped from itself"))
                self._refuse_if_deep(len(within) + 1)
                self._sizes[source] = self._size(self._source(source)[1], (*within, source))
            inner_count, inner_depth = self._sizes[source]
            count += max(inner_count, 1)
            if inner_depth >= depth:
                depth = inner_depth + 1
                self._refuse_if_deep(depth)
        return count, depth

    def _refuse_if_deep(self, depth: int) -> None:
        if depth > limits.MAPPING_DEPTH:
            raise InputError(
                text(
                    "{name} nests mapped items deeper than the limit of {limit}.",
                    name=self._step.name,
                    limit=limits.MAPPING_DEPTH,
                )
            )

    def _source(self, source: str) -> tuple[str, list[str]]:
        entity = self._step.entity(source, "IFCREPRESENTATIONMAP")
        return entity.MappingOrigin, self._representation(entity.MappedRepresentation)[1]

    def expand(self, items: list[str], transform: Affine) -> list[Placed]:
        """Call `count` first: it finds the mapped items, and refuses cycles and bombs."""
        placed = []
        for item in items:
            if item in self._mappings:
                source, target = self._mappings[item]
                if source not in self._maps:
                    origin, inner = self._source(source)
                    if not inner:
                        raise Unreadable(text("it is mapped from an empty body"))
                    self._maps[source] = self.expand(inner, self._placements.position(origin))
                outer = affine.compose(transform, self._operators[target])
                for leaf, inner_transform in self._maps[source]:
                    placed.append((leaf, affine.compose(outer, inner_transform)))
            elif not self._step.records[item].startswith(_FLAT_ITEMS):
                placed.append((item, transform))
        return placed
