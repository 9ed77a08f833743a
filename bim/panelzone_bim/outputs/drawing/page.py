"""Where a view falls on the sheet."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from panelzone.geometry.meshes import Floats
from panelzone.model.parts.sections import axis
from panelzone.model.results import View
from panelzone.reuse import reused
from panelzone_bim.outputs.drawing.figures import HEIGHT, WIDTH

GUTTER = WIDTH - 235.0  # the notes and the key stand to the right of this
_LEFT, _TOP, _RIGHT, _BOTTOM = 105.0, 50.0, GUTTER - 20, HEIGHT - 70.0


def depth_axis(view: View) -> int:
    return 2 if view.kind == "section" else 1 - axis(view.along)


class Page:
    def __init__(self, view: View, foot: float = _BOTTOM) -> None:
        self.view = view
        self.depth = depth_axis(view)
        self.plane = [other for other in range(3) if other != self.depth]  # the axes across and up the page
        if view.is_level:
            self.plane.reverse()
        self.low, self.high = np.array(view.low, dtype=float), np.array(view.high, dtype=float)
        size = np.maximum((self.high - self.low)[self.plane], 1.0)
        self.scale = float(min((_RIGHT - _LEFT) / size[0], (foot - _TOP) / size[1]))
        self._factors = np.array([self.scale, -self.scale])
        middle = (self.low + self.high)[self.plane] / 2
        self._shift = np.array([_LEFT + _RIGHT, _TOP + foot]) / 2 - middle * self._factors
        (self.left, self.bottom), (self.right, self.top) = self.project([self.low, self.high]).tolist()

    def place(self, points: ArrayLike) -> Floats:
        """Pixels, from millimetres across and up the page."""
        return np.asarray(points, dtype=float) * self._factors + self._shift

    def project(self, points: ArrayLike) -> Floats:
        """Pixels, from points in the result's frame."""
        return self.place(np.asarray(points, dtype=float)[..., self.plane])

    def pixel(self, point: Sequence[float]) -> tuple[float, float]:
        """`project` for one point."""
        (across, up), (x, y) = self.plane, self._shift.tolist()
        return x + point[across] * self.scale, y - point[up] * self.scale


@reused
def page_of(view: View, foot: float = _BOTTOM) -> Page:
    """The very same page for equal views, so that what is drawn on it can be reused."""
    return Page(view, foot)
