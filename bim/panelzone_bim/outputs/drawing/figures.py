"""What a drawing is made of, in pixels from the top left corner of its sheet."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple, Union

import numpy as np
from numpy.typing import ArrayLike

from panelzone.geometry.meshes import Floats
from panelzone_bim.outputs.drawing.wrapping import count_wide

WIDTH, HEIGHT = 1040, 800
TEXT_SIZE = 23

# From light to dark: the snapshot's palette is one ramp through these.
PENS = {
    "paper": "#ffffff",
    "slab": "#f5f4f1",
    "concrete": "#e9e7e2",
    "steel-beyond": "#c9d8e8",
    "plate-beyond": "#8fc1c9",
    "bar-beyond": "#a9b3be",
    "faint": "#8b9bab",
    "steel": "#4a78ab",
    "plate": "#17788a",
    "tie": "#4a5868",
    "ink": "#1b2430",
}
# The pen "mark" takes the colour of the finding's status.
MARK_COLOURS = {"fail": "#d61f1f", "warn": "#c26a00", "pass": "#1a7f43", "unchecked": "#6b5bb5"}


class Area(NamedTuple):
    rings: Sequence[Floats]  # the outside, then any holes
    pen: str


class Line(NamedTuple):
    points: Floats
    pen: str
    width: float


class Disc(NamedTuple):
    x: float
    y: float
    radius: float
    pen: str
    width: float = 0.0  # of a ring; zero fills it


class Text(NamedTuple):
    x: float
    y: float  # of the middle of the line
    text: str
    pen: str = "ink"
    centred: bool = False
    size: int = TEXT_SIZE


Figure = Union[Area, Line, Disc, Text]


def line(points: ArrayLike, pen: str = "ink", width: float = 1.2) -> Line:
    return Line(np.asarray(points, dtype=float), pen, width)


def rectangle(left: float, top: float, right: float, bottom: float) -> Floats:
    return np.array([(left, top), (right, top), (right, bottom), (left, bottom), (left, top)], dtype=float)


def arrowhead(tip: Floats, heading: Floats, pen: str, length: float = 15.0) -> Area:
    """`heading` is the unit vector that it points along."""
    base, side = tip - heading * length, np.array([-heading[1], heading[0]]) * length / 3
    return Area([np.array([tip, base + side, base - side])], pen)


def text_width(text: str, size: int = TEXT_SIZE) -> float:
    """A generous estimate, since the snapshot and the browser use different fonts."""
    narrow = sum(0.3 if letter in " .,:;()iljtfr" else 0.85 if letter in "mwMW%" else 0.6 for letter in text)
    return size * (narrow + 0.4 * count_wide(text))
