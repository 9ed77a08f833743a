"""Collecting solids and bars into a scene."""

from __future__ import annotations

import base64
import hashlib
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from panelzone.detailing.bending import Arcs, BarPath
from panelzone.geometry.meshes import Floats
from panelzone.geometry.prisms import Prism
from panelzone.model.scene import Bars, Element, MaterialData, Notice, Scene, Solid, Storey

_TO_IFC_DIGITS = bytes.maketrans(
    b"ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/",
    b"0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz_$",
)


@dataclass(frozen=True, eq=False)
class BentBars(Bars):
    """Bars that remember which of their vertices stand for true arcs."""

    arcs: Sequence[Arcs] = ()  # for each shape


def global_id(key: str) -> str:
    """A GlobalId that depends only on the key."""
    digest = hashlib.blake2b(key.encode("utf-8", "backslashreplace"), digest_size=16).digest()
    return base64.b64encode(b"\0\0" + digest)[2:].translate(_TO_IFC_DIGITS).decode()


class SceneParts:
    def __init__(self) -> None:
        self._solids: list[Solid] = []
        self._notices: dict[Notice, None] = {}
        self._keys: Counter[str] = Counter()
        self._shapes: dict[tuple[BarPath, bytes], tuple[int, Floats, Floats]] = {}
        self._bar_elements: dict[Element, int] = {}
        self._groups: list[tuple[int, int, int]] = []  # shape, element and number of bars
        self._origins: list[Floats] = []

    def element(self, name: str, storey: str, category: str, material: str, type_name: str = "") -> Element:
        """Its id follows from its name and storey, so it outlives changes of size."""
        key = f"{storey}/{name}"
        self._keys[key] += 1
        names = (material,) if material else ()
        return Element(global_id(f"{key}/{self._keys[key]}"), name, category, MaterialData(names), type_name, storey)

    def add_solid(self, element: Element, body: Prism | tuple[Prism, ...], x_axis: Floats) -> None:
        x, y, z = x_axis.tolist()
        self._solids.append(Solid(element, body if isinstance(body, tuple) else (body,), (x, y, z)))

    def add_bars(self, element: Element, path: BarPath, axes: Floats, origins: Floats) -> None:
        """One bar for each of `origins`, where the path's own origin goes. The path's x, y and z go along `axes`."""
        if not len(origins):
            return
        key = (path, axes.tobytes())
        if key not in self._shapes:
            points = path.points @ axes
            self._shapes[key] = (len(self._shapes), points - points[0], points[0])
        number, _, start = self._shapes[key]
        self._groups.append((number, self._bar_elements.setdefault(element, len(self._bar_elements)), len(origins)))
        self._origins.append(origins + start)

    def notice(self, message: str) -> None:
        self._notices[Notice(message)] = None

    def scene(self, storeys: Sequence[Storey]) -> Scene:
        return Scene(tuple(self._solids), self._bars(), tuple(storeys), notices=tuple(self._notices))

    def _bars(self) -> BentBars:
        if not self._groups:
            return BentBars()
        shapes, elements, counts = np.array(self._groups).T
        shape = np.repeat(shapes, counts)
        return BentBars(
            shapes=[points for _, points, _ in self._shapes.values()],
            shape=shape,
            origin=np.concatenate(self._origins),
            diameter=np.array([path.diameter for path, _ in self._shapes])[shape],
            element=np.repeat(elements, counts),
            elements=list(self._bar_elements),
            arcs=[path.arcs for path, _ in self._shapes],
        )
