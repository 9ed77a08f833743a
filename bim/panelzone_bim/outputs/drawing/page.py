"""Where a view falls on the sheet."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from panelzone.geometry.meshes import Floats
from panelzone.model.parts.sections import axis
from panelzone.model.results import View
from panelzone_bim.outputs.drawing.figures import HEIGHT, WIDTH

GUTTER = WIDTH - 235.0  # the notes and the key stand to the right of this
_LEFT, _TOP, _RIGHT, _BOTTOM = 105.0, 50.0, GUTTER - 20, HEIGHT - 70.0


class Page:
    def __init__(self, view: View) -> None:
        self.view = view
        self.plane = [0, 1] if view.kind == "section" else [axis(view.along), 2]  # the axes across and up the page
        if view.is_level:
            self.plane.reverse()
        self.depth = 3 - sum(self.plane)
        self.low, self.high = np.array(view.low, dtype=float), np.array(view.high, dtype=float)
        size = np.maximum((self.high - self.low)[self.plane], 1.0)
        self.scale = float(min((_RIGHT - _LEFT) / size[0], (_BOTTOM - _TOP) / size[1]))
        self._factors = np.array([self.scale, -self.scale])
        middle = (self.low + self.high)[self.plane] / 2
        self._shift = np.array([_LEFT + _RIGHT, _TOP + _BOTTOM]) / 2 - middle * self._factors
        self.key = (*self.plane, *middle.tolist(), *size.tolist())  # equal for pages that place everything alike
        (self.left, self.bottom), (self.right, self.top) = self.project([self.low, self.high]).tolist()

    def place(self, points: ArrayLike) -> Floats:
        """Pixels, from millimetres across and up the page."""
        return np.asarray(points, dtype=float) * self._factors + self._shift

    def project(self, points: ArrayLike) -> Floats:
        """Pixels, from points in the result's frame."""
        return self.place(np.asarray(points, dtype=float)[..., self.plane])
