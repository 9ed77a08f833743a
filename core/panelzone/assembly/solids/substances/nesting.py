"""What follows from one item lying inside another: an encased tube, a tube's fill, a finish, fireproofing."""

from __future__ import annotations

from collections.abc import Sequence

import shapely

from panelzone.assembly.bars.nearby import BarFinder
from panelzone.assembly.solids.pieces import Geometry, Piece
from panelzone.assembly.solids.substances.items import LEAST_CAGE, Item, build_of, has_bore, middle_cut, tell
from panelzone.geometry.boxes import BoxIndex, bounds_of, overlap
from panelzone.grades.substance import together
from panelzone.model.given.settings import Settings
from panelzone.model.text import text

_WIDEST_MARGIN = 600.0
_COVERING = text("it is a covering round another column or beam")


def settle(geometry: Geometry, items: Sequence[Item], settings: Settings, finder: BarFinder) -> None:
    """Decide the guesses that the items' places decide, and then those that [defaults] does."""
    long = {item: item.piece for item in items if item.piece and item.substance != "other" and _is_long(item.piece)}
    nests = _Nests(geometry, long, finder)
    nests.find_encased_steel()
    nests.find_coverings()
    nests.find_plain_steel()
    for item in items:
        if item.is_guess and item.substance == "steel" and item not in long and not together(item.named):
            item.basis = "shape"
    default = settings.defaults.substance
    if default == "steel":
        for item in items:
            if item.is_guess and item.substance == "steel":
                item.basis = "settings"
    nests.find_fills()
    for item in items if default else ():
        if item.is_guess and default and (default != "concrete" or item.substance == "concrete"):
            if item.covers and default == "steel":
                item.covers = None
            tell(geometry, item, default)


def _is_long(piece: Piece) -> bool:
    return piece.form.size[2] >= 500 and piece.element.category != "slab"


def lies_in(inner: Piece, outer: Piece) -> bool:
    """Whether it runs along inside the other's outline. One side may be bare, as a beam's top flange is."""
    axes = inner.form.axes
    along = int(abs(axes @ outer.form.axes[2]).argmax())
    if abs(axes[along] @ outer.form.axes[2]) < 0.99 or inner.form.size[along] < 0.6 * inner.form.size[2]:
        return False
    low, high = bounds_of((outer.vertices - inner.centre) @ axes.T).tolist()
    half = [size / 2 for size in inner.form.size]
    across = [axis for axis in range(3) if axis != along]
    margins = sorted(side - half[axis] for axis in across for side in (-low[axis], high[axis]))
    shared = overlap((low[along], high[along]), (-half[along], half[along]))
    is_inside = margins[0] >= -60 and margins[1] >= -3 and 5 < margins[3] <= _WIDEST_MARGIN
    return is_inside and shared >= 0.5 * min(2 * half[along], high[along] - low[along])


class _Nests:
    def __init__(self, geometry: Geometry, pieces: dict[Item, Piece], finder: BarFinder) -> None:
        self._geometry, self._pieces, self._finder = geometry, pieces, finder
        self._inside: dict[Item, list[Item]] = {}
        items = list(pieces)
        # Named steel in named concrete is the common case, and needs nothing.
        concrete = [item for item in items if item.substance == "concrete"]
        guesses = [item for item in items if item.is_guess]
        for outers, inners in ((concrete, concrete), (guesses, items), (items if guesses else [], guesses)):
            index = BoxIndex([pieces[item].bounds for item in inners])
            for outer in outers:
                for number in index.touching(pieces[outer].bounds, -20.0).tolist():
                    inner = inners[number]
                    is_new = inner is not outer and inner not in self._inside.get(outer, ())
                    if is_new and not pieces[outer].form.is_flat and lies_in(pieces[inner], pieces[outer]):
                        self._inside.setdefault(outer, []).append(inner)
        self._tubes = [item for item in items if item.substance == "steel"]
        self._tube_index = BoxIndex([pieces[item].bounds for item in self._tubes] if self._inside else [])

    def find_encased_steel(self) -> None:
        """A section or a tube inside concrete is its steel, however thick its walls."""
        for outer, inners in self._inside.items():
            for inner in inners if outer.substance == "concrete" else ():
                if not inner.is_guess or self._holds_a_cage(inner):
                    continue
                outline = middle_cut(self._geometry, self._pieces[inner])
                if inner.substance == "steel" or (has_bore(outline) and not self._has_steel(inner)):
                    inner.substance, inner.basis = "steel", "shape"

    def find_coverings(self) -> None:
        for outer, inners in self._inside.items():
            for inner in inners if outer.basis != "settings" else ():
                if outer.substance != "other" and inner.substance != "other" and self._is_covering(outer, inner):
                    # A thin shell round a column could still be a steel jacket.
                    could_be_steel = outer.is_guess and (outer.substance, inner.substance) == ("steel", "concrete")
                    outer.set_aside(_COVERING)
                    outer.covers, outer.basis = inner, "guess" if could_be_steel else "shape"

    def find_plain_steel(self) -> None:
        """Thin walls that go round nothing, with no name against it, are steel. So are boards, if no steel is named."""
        is_named = any(item.substance == "steel" and item.basis == "name" for item in self._pieces)
        for item, piece in self._pieces.items():
            is_bare = item.is_guess and item.substance == "steel" and not together(item.named)
            is_shell = any(inner.substance == "concrete" for inner in self._inside.get(item, ()))
            if is_bare and not is_shell and not (piece.form.is_flat and is_named):
                item.basis = "shape"

    def find_fills(self) -> None:
        for outer, inners in self._inside.items():
            if outer.substance == "steel" and not outer.is_guess and self._build(outer) == "hollow":
                for inner in inners:
                    if inner.is_guess and inner.substance == "concrete":
                        inner.basis = "shape"

    def _is_covering(self, outer: Item, inner: Item) -> bool:
        if inner.substance == "steel":
            if self._pieces[inner].form.is_flat or not outer.is_guess:
                return False
            outline = middle_cut(self._geometry, self._pieces[outer])
            hugs = outer.substance == "steel" or outline.convex_hull.area > 1.25 * _filled_area(outline)
            return hugs and self._pieces[outer].form.size[1] <= self._pieces[inner].form.size[1] + 200
        if outer.substance == "steel":
            return outer.is_guess and self._holds_a_cage(inner)
        is_short = self._pieces[inner].form.size[2] < min(2000, 0.7 * self._pieces[outer].form.size[2])
        if is_short or self._has_tube_round(inner):
            return False
        if self._holds_a_cage(inner):
            return self._bars_in(outer, inner) <= self._bars_in(inner, inner)
        return outer.is_guess and not inner.is_guess

    def _build(self, item: Item) -> str:
        return build_of(self._geometry, self._pieces[item])

    def _has_steel(self, item: Item) -> bool:
        return any(inner.substance == "steel" for inner in self._inside.get(item, ()))

    def _has_tube_round(self, item: Item) -> bool:
        """Of one piece or of four plates. A fill may be drawn out to the tube's outside."""
        bounds = self._pieces[item].bounds
        near = (self._pieces[self._tubes[number]] for number in self._tube_index.touching(bounds, 5.0).tolist())
        axis = self._pieces[item].form.axes[2]
        alongside = [piece.bounds for piece in near if abs(piece.form.axes[2] @ axis) > 0.99]
        across = abs(axis) < 0.7
        return bool(alongside) and all(
            any((sign * (box[side] - bounds[side]) >= -5)[each] for box in alongside)
            for each in across.nonzero()[0]
            for side, sign in ((0, -1), (1, 1))
        )

    def _holds_a_cage(self, item: Item) -> bool:
        return self._bars_in(item, item) >= LEAST_CAGE

    def _bars_in(self, item: Item, over: Item) -> int:
        """Those wholly within its width, over the other's length."""
        box, piece = self._pieces[item].bounds.copy(), self._pieces[over]
        along = int(abs(piece.form.axes[2]).argmax())
        box[:, along] = piece.bounds[:, along]
        return self._finder.count_within(box)


def _filled_area(outline: object) -> float:
    parts = shapely.get_parts(outline)
    return float(sum(shapely.polygons(part.exterior).area for part in parts if part.geom_type == "Polygon"))
