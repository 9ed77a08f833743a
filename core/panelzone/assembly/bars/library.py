"""Every distinct bar shape, grade and placing, numbered by content so that the numbers hold from scene to scene."""

from __future__ import annotations

from typing import Any, NamedTuple, Union

import numpy as np

from panelzone.assembly.bars.shapes import BarShape, bar_shape
from panelzone.geometry.boxes import rounded
from panelzone.geometry.meshes import Floats, Ints
from panelzone.grades import rebar_of, with_default
from panelzone.model.materials import Rebar
from panelzone.model.scene import Bars
from panelzone.model.settings import Settings
from panelzone.model.unknown import Unknown

_Grade = Union[Rebar, Unknown]


class Kind(NamedTuple):
    """What bars that differ only in height have in common."""

    shape: BarShape
    grade: _Grade
    tie_grade: _Grade
    number: int
    reach: tuple[float, float]


class BarLibrary:
    def __init__(self) -> None:
        self._centrelines: list[Floats] = []
        self._shape_numbers: dict[bytes, int] = {}
        self._grade_numbers: dict[tuple[_Grade, _Grade], int] = {}
        self._grades: list[tuple[_Grade, _Grade]] = []
        self._shapes: dict[Any, BarShape] = {}
        self._kinds: dict[bytes, dict[Any, Kind]] = {}
        self._kind_count = 0

    def shape_numbers(self, bars: Bars) -> Ints:
        numbers = [self._shape_numbers.setdefault(shape.tobytes(), len(self._shape_numbers)) for shape in bars.shapes]
        for number, shape in zip(numbers, bars.shapes):
            if number == len(self._centrelines):
                self._centrelines.append(shape)
        return np.array(numbers, dtype=np.intp)[bars.shape]

    def grade_numbers(self, bars: Bars, settings: Settings) -> Ints:
        as_bar, as_tie = settings.defaults.rebar, settings.defaults.hoops or settings.defaults.rebar
        seen: dict[Any, int] = {}
        numbers = []
        for element in bars.elements:
            key = (element.material, element.type_name, element.name)
            number = seen.get(key)
            if number is None:
                stated = rebar_of(element, settings)
                grades = with_default(stated, as_bar), with_default(stated, as_tie)
                number = seen[key] = self._grade_numbers.setdefault(grades, len(self._grades))
                if number == len(self._grades):
                    self._grades.append(grades)
            numbers.append(number)
        return np.array(numbers, dtype=np.intp)[bars.element]

    def kinds(self, axes: Floats) -> dict[Any, Kind]:
        """Those met so far in these axes, by the key that `add_kind` takes."""
        return self._kinds.setdefault(axes.tobytes(), {})

    def add_kind(self, axes: Floats, key: tuple[float, float, float, float, float]) -> Kind:
        """`key` is x, y, diameter, shape number and grade number."""
        x, y, diameter, number, grade = key
        turned = (number, diameter, axes.tobytes())
        if turned not in self._shapes:
            self._shapes[turned] = bar_shape(rounded(self._centrelines[int(number)] @ axes.T, 3), diameter)
        shape = self._shapes[turned]
        x0, y0, _, x1, y1, _ = shape.box
        self._kind_count += 1
        reach = (max(-x0 - x, x1 + x), max(-y0 - y, y1 + y))
        kind = self.kinds(axes)[key] = Kind(shape, *self._grades[int(grade)], self._kind_count, reach)
        return kind
