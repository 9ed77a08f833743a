"""Collecting bent bars into a scene's arrays."""

from __future__ import annotations

import base64
import hashlib
import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Callable

import numpy as np

from panelzone.detailing.bending import Arcs, BarPath
from panelzone.detailing.hosts import Host
from panelzone.geometry.meshes import Floats
from panelzone.model.scene import Bars, Element

Elements = Callable[[Host, str, str], Element]  # for the bars in a host, by what they are and their grade
UP = np.array([0.0, 0.0, 1.0])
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


def turned(degrees: float) -> Floats:
    """Axes turned anticlockwise about z, exact at right angles."""
    cos, sin = (round(part(math.radians(degrees)), 15) + 0.0 for part in (math.cos, math.sin))
    return np.array([[cos, sin, 0.0], [-sin, cos, 0.0], [0.0, 0.0, 1.0]])


class BarCollector:
    def __init__(self) -> None:
        self._shapes: dict[tuple[BarPath, bytes], tuple[int, Floats, Floats]] = {}
        self._bar_elements: dict[Element, int] = {}
        self._groups: list[tuple[int, int, int]] = []  # shape, element and number of bars
        self._origins: list[Floats] = []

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

    def bars(self) -> BentBars:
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
