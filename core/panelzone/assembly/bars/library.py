"""Every distinct bar shape, grade and placing, numbered by content so that the numbers hold from scene to scene."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any, Union

import numpy as np

from panelzone.assembly.bars.shapes import BarShape, bar_shape
from panelzone.geometry.boxes import rounded
from panelzone.geometry.meshes import Floats, Ints
from panelzone.grades import rebar_of, with_default
from panelzone.model.given.settings import Settings
from panelzone.model.parts.materials import Rebar
from panelzone.model.scene import Bars, Element
from panelzone.model.unknown import Unknown
from panelzone.reuse import reused

_Grade = Union[Rebar, Unknown]


@dataclass(frozen=True, eq=False)
class Kind:
    """What bars that differ only in height have in common."""

    shape: BarShape
    x: float  # of the first point
    y: float
    diameter: float
    grade: _Grade
    tie_grade: _Grade  # its grade if it is a hoop or a crosstie, which may have another default
    reach: tuple[float, float]  # how far its plan goes from the centre, along x and y


@reused
def bar_library() -> BarLibrary:
    """One library serves for as long as answers are kept, since they hold its numbers."""
    return BarLibrary()


class BarLibrary:
    def __init__(self) -> None:
        self._centrelines: list[Floats] = []
        self._shape_numbers: dict[bytes, int] = {}
        self._grade_numbers: dict[tuple[_Grade, _Grade], int] = {}
        self._grades: list[tuple[_Grade, _Grade]] = []
        self._kinds: dict[bytes, dict[Any, Kind]] = {}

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
                stated = rebar_of(Element("", name=key[2], material=key[0], type_name=key[1]), settings)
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
        shape = self._turned(int(number), diameter, axes)
        x0, y0, _, x1, y1, _ = shape.box
        reach = (max(-x0 - x, x1 + x), max(-y0 - y, y1 + y))
        kind = self.kinds(axes)[key] = Kind(shape, x, y, diameter, *self._grades[int(grade)], reach)
        return kind

    @reused
    def _turned(self, number: int, diameter: float, axes: Floats) -> BarShape:
        return bar_shape(rounded(self._centrelines[number] @ axes.T, 3), diameter)
