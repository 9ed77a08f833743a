"""Turning products into a table of bars."""

from __future__ import annotations

import math
from array import array

import numpy as np

from panelzone.errors import InputError
from panelzone.geometry.meshes import Floats
from panelzone.model.scene import Bars, Element
from panelzone.model.text import text
from panelzone.reuse import Memo
from panelzone_bim.ifc import limits
from panelzone_bim.ifc.bars.copies import Copy
from panelzone_bim.ifc.bars.disguises import is_bar_in_disguise
from panelzone_bim.ifc.bars.joining import join_pieces
from panelzone_bim.ifc.bars.paths import BarPaths
from panelzone_bim.ifc.bars.sizes import Size, bar_size, designation
from panelzone_bim.ifc.problems import NoticeBoard, Unreadable
from panelzone_bim.ifc.products.elements import Product
from panelzone_bim.ifc.products.properties import Facts
from panelzone_bim.ifc.shapes import affine
from panelzone_bim.ifc.shapes.affine import ORIGIN, Axes, Vector
from panelzone_bim.ifc.shapes.bodies import Placed
from panelzone_bim.ifc.shapes.geometry import Geometry

_COLUMNS = 6


class BarReader:
    def __init__(self, geometry: Geometry, board: NoticeBoard) -> None:
        self._geometry = geometry
        self._board = board
        self._paths = BarPaths(geometry)
        self.copies = self._paths.copies
        self._shapes: list[Floats] = []
        self._points = 0
        self._numbers: dict[bytes, int] = {}
        self._turned: dict[tuple[int, Axes], tuple[int, Vector | None, float]] = {}
        self._sizes: dict[tuple[float, Facts, str], Size] = {}
        self._designations = Memo(designation)
        self._elements: list[Element] = []
        self._in_pieces: list[int] = []
        self._rows = array("d")  # for each bar: x, y, z, diameter, shape and element

    def is_bar_in_disguise(self, product: Product, placed: list[Placed]) -> bool:
        return is_bar_in_disguise(self._geometry, self._paths, product, placed)

    def add(self, product: Product, placed: list[Placed], copy: Copy | None = None) -> None:
        """Adds all of its bars, or none. If it is a copy, the items are its original's."""
        element, owner = product.element, len(self._elements)
        named = self._designations[element.type_name] or self._designations[element.name]
        rows: list[float] = []
        last_drawn = diameter = 0.0
        for item, place in placed:
            for form, start, radius in self._paths.of(item):
                start = copy.moved(start) if copy else start
                shape, shift, scale = self._turned.get((form, place[0])) or self._turn(form, place[0])
                x, y, z = affine.apply(place, affine.along(start, shift, 1.0) if shift else start)
                drawn = 2 * radius * scale
                if not (abs(x) + abs(y) + abs(z) < limits.COORDINATE and 1e-3 < drawn < limits.COORDINATE):
                    raise Unreadable(text("its position or its diameter is zero or not finite"))
                if drawn != last_drawn:
                    last_drawn, (diameter, _, unsized) = drawn, self._size(drawn, product, named)
                    element = element._replace(unsized=True) if unsized else element
                rows += x, y, z, diameter, shape, owner
            if item in self._paths.notices:
                self._board.add(self._paths.notices[item], element.id)
            # One mesh may hold many bars, which counting its items could not tell.
            if len(rows) + len(self._rows) > _COLUMNS * limits.BARS:
                raise InputError(
                    text(
                        "{name} holds more bars than the limit of {limit:,}.",
                        name=self._geometry.step.name,
                        limit=limits.BARS,
                    )
                )
        if len(rows) > _COLUMNS and product.kind != "IFCREINFORCINGMESH":
            self._in_pieces.append(owner)
        self._elements.append(element)
        self._rows.fromlist(rows)

    def _size(self, drawn: float, product: Product, named: str) -> Size:
        key = (drawn, product.sizes, named)
        size = self._sizes.get(key)
        if size is None:
            size = self._sizes[key] = bar_size(
                round(drawn, 2) or drawn,
                product.sizes,
                named,
                self._geometry.units.length,
                from_tekla=self._geometry.step.is_from_tekla,
            )
        if size.notice:
            self._board.add(size.notice, product.element.id)
        return size

    def _turn(self, form: int, axes: Axes) -> tuple[int, Vector | None, float]:
        """A form's shape in world orientation, where it starts if not at its first point, and its radius's scale."""
        local = self._paths.forms[form]
        shape = (local - local[0]) @ np.array(axes)
        if not np.abs(shape).max() < limits.COORDINATE:
            raise Unreadable(text("its geometry is not finite"))
        number = self._numbers.setdefault((shape.round(3) + 0.0).tobytes(), len(self._shapes))
        if number == len(self._shapes):
            self._shapes.append(shape)
            self._points += len(shape)
            if self._points > limits.VERTICES:
                raise InputError(
                    text(
                        "{name} holds more bar points than the limit of {limit:,}.",
                        name=self._geometry.step.name,
                        limit=limits.VERTICES,
                    )
                )
        (x, y, z), second = local[:2].tolist()
        volume = abs(affine.dot(axes[0], affine.cross(axes[1], axes[2])))
        stretch = math.hypot(*shape[1].tolist()) / math.dist((x, y, z), second)
        turned = self._turned[form, axes] = (
            number,
            None if (x, y, z) == ORIGIN else (x, y, z),
            math.sqrt(volume / stretch),
        )
        return turned

    def table(self) -> Bars:
        if not self._rows:
            return Bars()
        rows = np.frombuffer(self._rows).reshape(-1, _COLUMNS)
        shape, owner = rows[:, 4].astype(np.intp), rows[:, 5].astype(np.intp)
        bars = Bars(self._shapes, shape, rows[:, :3].copy(), rows[:, 3].copy(), owner, self._elements)
        return join_pieces(bars, np.flatnonzero(np.isin(owner, self._in_pieces))) if self._in_pieces else bars
