"""Finding an element's body items, through any depth of mapping."""

from __future__ import annotations

from panelzone.errors import InputError
from panelzone.model.text import text
from panelzone_bim.ifc import limits
from panelzone_bim.ifc.problems import Unreadable
from panelzone_bim.ifc.shapes import affine
from panelzone_bim.ifc.shapes.affine import Affine
from panelzone_bim.ifc.shapes.placements import Placements
from panelzone_bim.ifc.step.records import UNSET, StepFile

Placed = tuple[str, Affine]  # an item that is not a mapping, and the way from its coordinates to the world

_MAPPED = "IFCMAPPEDITEM("
_BODY_RANKS = {"'body'": 0, "'body-fallback'": 1, "'facetation'": 2, "'mesh'": 2, UNSET: 3, "''": 3}
_NOT_A_BODY = 4
_NOT_SOLID = ("box", "curve", "point", "annotation", "geometricset")
# Drawing aids that some exporters put beside the solids of a body.
_FLAT_ITEMS = (
    "IFCPOLYLINE(", "IFCINDEXEDPOLYCURVE(", "IFCTRIMMEDCURVE(", "IFCCOMPOSITECURVE(", "IFCGEOMETRICCURVESET(",
    "IFCCARTESIANPOINT(", "IFCBOUNDINGBOX(", "IFCTEXTLITERAL", "IFCSTYLEDITEM(",
)  # fmt: skip


class Bodies:
    def __init__(self, step: StepFile, placements: Placements) -> None:
        self._step = step
        self._placements = placements
        self._ranks: dict[str, int] = {}
        self._body_starts: set[str] = set()
        self._sizes: dict[str, tuple[int, int]] = {}
        self._maps: dict[str, list[Placed]] = {}

    def representations(self, shape: str) -> list[tuple[str, list[str]]]:
        """Each representation of a product, as its context, identifier and type in one text, and its items."""
        return [self._representation(reference) for reference in self._listed(shape)]

    def _listed(self, shape: str) -> list[str]:
        if shape == UNSET:
            return []
        heading, _, listed = self._step.records[shape].rpartition("(")
        if not heading.startswith("IFCPRODUCT") or heading[-1] != ",":
            raise Unreadable(text("its shape is damaged"))
        return listed[:-1].split(",") if len(listed) > 1 else []

    def _representation(self, reference: str) -> tuple[str, list[str]]:
        kind, _, body = self._step.records[reference].partition("(")
        heading, bracket, items = body.partition("(")
        if not (bracket and kind.endswith("REPRESENTATION")):
            raise Unreadable(text("one of its representations is damaged"))
        return heading, items[:-1].split(",") if len(items) > 1 else []

    def items(self, shape: str) -> list[str]:
        """The items of the Body representation, or of what stands in for it."""
        listed = self._listed(shape)
        if len(listed) == 1:
            # Nearly every bar has one representation, headed as many before it were.
            start, _, items_text = self._step.records[listed[0]].rpartition("(")
            if start in self._body_starts and len(items_text) > 1:
                return items_text[:-1].split(",")
        best: list[str] = []
        best_rank, best_heading = _NOT_A_BODY, ""
        for reference in listed:
            heading, items = self._representation(reference)
            rank = self._ranks.get(heading)
            if rank is None:
                rank = self._ranks[heading] = _rank(heading)
                if rank < _NOT_A_BODY:
                    self._body_starts.add(f"IFCSHAPEREPRESENTATION({heading}")
            if rank < best_rank and items:
                best, best_rank, best_heading = items, rank, heading
            elif rank == best_rank and heading.split(",")[0] == best_heading.split(",")[0]:
                best = best + items
        return best

    def count(self, items: list[str]) -> int:
        """How many items there are after mapping, found without expanding any."""
        if len(items) == 1 and not self._step.records[items[0]].startswith(_MAPPED):
            return 1
        return self._size(items, ())[0]

    def _size(self, items: list[str], within: tuple[str, ...]) -> tuple[int, int]:
        count = depth = 0
        for item in items:
            record = self._step.records[item]
            if not record.startswith(_MAPPED):
                count += 1
                continue
            source = record[len(_MAPPED) : record.index(",")]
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
        origin, representation = self._step.fields(source, "IFCREPRESENTATIONMAP")
        return origin, self._representation(representation)[1]

    def expand(self, items: list[str], transform: Affine) -> list[Placed]:
        """Call `count` first: it is what refuses cycles and bombs."""
        placed = []
        for item in items:
            record = self._step.records[item]
            if record.startswith(_MAPPED):
                source, target = record[len(_MAPPED) :].split(",")
                if source not in self._maps:
                    origin, inner = self._source(source)
                    if not inner:
                        raise Unreadable(text("it is mapped from an empty body"))
                    self._maps[source] = self.expand(inner, self._placements.position(origin))
                outer = affine.compose(transform, self._placements.operator(target))
                for leaf, inner_transform in self._maps[source]:
                    placed.append((leaf, affine.compose(outer, inner_transform)))
            elif not record.startswith(_FLAT_ITEMS):
                placed.append((item, transform))
        return placed


def _rank(heading: str) -> int:
    _, identifier, kind = heading.lower().split(",")[:3]
    if identifier != "'body'" and any(word in kind for word in _NOT_SOLID):
        return _NOT_A_BODY
    return _BODY_RANKS.get(identifier, _NOT_A_BODY)
