"""Steel sections without fillets, in mm. In its own profile a shape's depth and main web lie along y."""

from __future__ import annotations

import re
import unicodedata
from dataclasses import astuple, dataclass
from functools import lru_cache
from typing import Any, Union

import shapely

from panelzone.errors import InputError
from panelzone.geometry.prisms import Profile, Rectangle, circle_ring, rectangle_ring, ring_of
from panelzone.parametric.specs import validation
from panelzone.parametric.specs.validation import Spec


@dataclass(frozen=True)
class HShape(Spec):
    depth: float = 500.0
    width: float = 300.0
    web: float = 16.0
    flange: float = 28.0

    def __post_init__(self) -> None:
        validation.numbers(self, "depth", "width", "web", "flange")
        if self.web >= self.width or 2 * self.flange >= self.depth:
            raise InputError(f"The plates of {self} are too thick for its size.")

    def __str__(self) -> str:
        return _name("H", astuple(self))


@dataclass(frozen=True)
class CrossH(Spec):
    """Two H shapes crossing at their centres. Without `cross` they are alike."""

    main: HShape = HShape(500, 200, 16, 28)
    cross: HShape | None = None

    def __post_init__(self) -> None:
        validation.instance(self.main, HShape, "CrossH.main")
        validation.instance(self.second, HShape, "CrossH.cross")
        for one, other in ((self.main, self.second), (self.second, self.main)):
            if one.width >= other.depth - 2 * other.flange:
                raise InputError(f"The flanges of {self} run into each other.")

    @property
    def second(self) -> HShape:
        return self.cross or self.main

    def __str__(self) -> str:
        return f"X{self.main}" + (f"+{self.cross}" if self.cross else "")


@dataclass(frozen=True)
class TShape(Spec):
    """An H with a tee on its web, as edge columns have. The tee's depth is measured from the middle of that web."""

    main: HShape = HShape(500, 200, 16, 28)
    tee: HShape = HShape(250, 200, 16, 28)
    side: int = 1  # the tee points to the column's +x or +y; -1 turns it round

    def __post_init__(self) -> None:
        validation.instance(self.main, HShape, "TShape.main")
        validation.instance(self.tee, HShape, "TShape.tee")
        validation.choice(self, "side", (1, -1))
        if self.tee.depth - self.tee.flange <= self.main.width / 2:
            raise InputError(f"The tee of {self} must reach past the flanges of the H.")

    def __str__(self) -> str:
        return f"{self.main}+{_name('T', astuple(self.tee))}"


@dataclass(frozen=True)
class Box(Spec):
    depth: float = 500.0
    width: float = 500.0
    thickness: float = 22.0

    def __post_init__(self) -> None:
        validation.numbers(self, "depth", "width", "thickness")
        if 2 * self.thickness >= min(self.depth, self.width):
            raise InputError(f"The walls of {self} are too thick for its size.")

    def __str__(self) -> str:
        return _name("BOX", astuple(self))


@dataclass(frozen=True)
class Tube(Spec):
    diameter: float = 600.0
    thickness: float = 16.0

    def __post_init__(self) -> None:
        validation.numbers(self, "diameter", "thickness")
        if 2 * self.thickness >= self.diameter:
            raise InputError(f"The wall of {self} is too thick for its size.")

    def __str__(self) -> str:
        return _name("PIPE", astuple(self))


SteelShape = Union[HShape, CrossH, TShape, Box, Tube]

_TERM = re.compile(r"(2?[^\d.-]+)-?(\d+(?:\.\d+)?(?:[X×*]\d+(?:\.\d+)?)*)")
_PREFIXES = {
    **dict.fromkeys(("H", "BH", "RH"), "H"),
    **dict.fromkeys(("XH", "2H", "CROSS"), "XH"),
    **dict.fromkeys(("BOX", "□", "RHS", "SHS"), "BOX"),
    **dict.fromkeys(("PIPE", "TUBE", "CHS", "○", "Ø", "Φ"), "PIPE"),
    "T": "T",
}


def parse_steel(text: str) -> SteelShape:
    """From H700x300x13x24, XH500x200x16x28, H500x200x16x28+T250x200x16x28, BOX500x500x22 or PIPE600x16.

    Two H shapes joined by + are a cross-H of unlike halves.
    """
    forms, sizes = [], []
    for term in "".join(unicodedata.normalize("NFKC", str(text)).upper().split()).split("+"):
        match = _TERM.fullmatch(term)
        sizes.append([float(size) for size in re.split("[X×*]", match[2])] if match else [])
        forms.append(f"{_PREFIXES.get(match[1]) if match else None}{len(sizes[-1])}")
    if forms == ["H4"]:
        return HShape(*sizes[0])
    if forms in (["XH4"], ["XH4", "H4"], ["H4", "H4"]):
        return CrossH(*(HShape(*half) for half in sizes))
    if forms == ["H4", "T4"]:
        return TShape(HShape(*sizes[0]), HShape(*sizes[1]))
    if forms == ["BOX3"]:
        return Box(*sizes[0])
    if forms == ["PIPE2"]:
        return Tube(*sizes[0])
    raise InputError(
        f"{text!r} is not a steel section. Write it in mm, as H700x300x13x24, XH500x200x16x28, "
        "H500x200x16x28+T250x200x16x28, BOX500x500x22 or PIPE600x16."
    )


def as_shape(value: Any) -> SteelShape | None:
    return value if value is None or isinstance(value, (HShape, CrossH, TShape, Box, Tube)) else parse_steel(value)


@lru_cache(maxsize=256)
def profile_of(shape: SteelShape) -> Profile:
    if isinstance(shape, Tube):
        bore = circle_ring(shape.diameter - 2 * shape.thickness)
        return Profile(circle_ring(shape.diameter), bore, "tube", astuple(shape))
    if isinstance(shape, Box):
        x, y, t = shape.width / 2, shape.depth / 2, shape.thickness
        walls = ((-x, -y, x, t - y), (-x, y - t, x, y), (-x, t - y, t - x, y - t), (x - t, t - y, x, y - t))
        bore = rectangle_ring(t - x, t - y, x - t, y - t)
        return Profile(rectangle_ring(-x, -y, x, y), bore, "box", (shape.width, shape.depth, t), walls)
    plates = _open_plates(shape)
    outer = ring_of(shapely.union_all([shapely.box(*plate) for plate in plates]))
    if isinstance(shape, HShape):
        return Profile(outer, (), "H", (shape.width, shape.depth, shape.web, shape.flange), plates)
    return Profile(outer, plates=plates)


def _open_plates(shape: HShape | CrossH | TShape) -> tuple[Rectangle, ...]:
    main = shape if isinstance(shape, HShape) else shape.main
    x, y, web, inside = main.width / 2, main.depth / 2, main.web / 2, main.depth / 2 - main.flange
    plates = ((-x, -y, x, -inside), (-x, inside, x, y), (-web, -inside, web, inside))
    if isinstance(shape, CrossH):
        reach = shape.second.depth / 2
        return plates + _tee(shape.second, web, reach, 1) + _tee(shape.second, web, reach, -1)
    return plates + (_tee(shape.tee, web, shape.tee.depth, shape.side) if isinstance(shape, TShape) else ())


def _tee(tee: HShape, root: float, reach: float, side: int) -> tuple[Rectangle, ...]:
    inside = reach - tee.flange
    spans = ((root, inside, tee.web / 2), (inside, reach, tee.width / 2))
    return tuple((min(side * a, side * b), -half, max(side * a, side * b), half) for a, b, half in spans)


def _name(prefix: str, sizes: tuple[float, ...]) -> str:
    return prefix + "x".join(f"{size:g}" for size in sizes)
