"""Every distinct bar shape, grade and placing, numbered by content so that the numbers hold from scene to scene."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Union

import numpy as np

from panelzone.assembly.bars.shapes import BarShape, bar_shape
from panelzone.geometry.boxes import bounds_of, rounded
from panelzone.geometry.meshes import Floats, Ints
from panelzone.grades import rebar_of, with_default
from panelzone.model.given.settings import Settings
from panelzone.model.laid_out import TAG
from panelzone.model.parts.materials import Rebar
from panelzone.model.scene import Bars
from panelzone.model.unknown import Unknown
from panelzone.reuse import Memo, like_points, reused

_Grade = Union[Rebar, Unknown]


@dataclass(eq=False)
class Kind:
    """What bars that differ only in height have in common."""

    shape: BarShape
    x: float  # of the first point
    y: float
    diameter: float
    grade: _Grade
    tie_grade: _Grade  # its grade if it is a hoop or a crosstie, which may have another default
    reach: tuple[float, float]  # how far its plan goes from the centre, along x and y
    is_laid_out: bool  # from a schedule, with all its splices drawn


@reused
def bar_library() -> BarLibrary:
    """One library serves for as long as answers are kept, since they hold its numbers."""
    return BarLibrary()


class BarLibrary:
    def __init__(self) -> None:
        self._shape_numbers: dict[bytes, int] = {}
        self._centrelines: list[Floats] = []
        self._grade_numbers: dict[tuple[_Grade, _Grade, bool], int] = {}
        self._grades: list[tuple[_Grade, _Grade, bool]] = []
        self.boxes = np.zeros((16, 2, 3))  # of each shape, with room for more
        self.kinds = Memo(self._kind)  # by x, y, diameter, shape number and grade number

    def shape_number(self, centreline: Floats) -> int:
        """`centreline` is in a member's axes, so like members share it however they lie."""
        centreline = like_points(rounded(centreline, 3))
        number = self._shape_numbers.setdefault(centreline.tobytes(), len(self._centrelines))
        if number == len(self._centrelines):
            self._centrelines.append(centreline)
            if number == len(self.boxes):
                self.boxes = np.concatenate([self.boxes, self.boxes])
            self.boxes[number] = bounds_of(centreline)
        return number

    def grade_numbers(self, bars: Bars, settings: Settings) -> Ints:
        as_bar, as_tie = settings.defaults.rebar, settings.defaults.hoops or settings.defaults.rebar
        described, of_bars = bars.descriptions
        numbers = []
        for element in described:
            stated = rebar_of(element, settings)
            grades = with_default(stated, as_bar), with_default(stated, as_tie), element.tag.startswith(TAG)
            numbers.append(self._grade_numbers.setdefault(grades, len(self._grades)))
            if numbers[-1] == len(self._grades):
                self._grades.append(grades)
        return np.array(numbers, dtype=np.intp)[of_bars]

    def _kind(self, key: tuple[float, ...]) -> Kind:
        x, y, diameter, number, grade = key
        shape = self._shape(int(number), diameter)
        x0, y0, _, x1, y1, _ = shape.box
        reach = (max(-x0 - x, x1 + x), max(-y0 - y, y1 + y))
        as_bar, as_tie, is_laid_out = self._grades[int(grade)]
        return Kind(shape, x, y, diameter, as_bar, as_tie, reach, is_laid_out)

    @reused
    def _shape(self, number: int, diameter: float) -> BarShape:
        return bar_shape(self._centrelines[number], diameter)
