"""The components' icons, as figures on a grid of 24."""

from __future__ import annotations

from typing import Any

from PIL import Image, ImageDraw

_FINE = 16  # pixels to a unit, before the picture is reduced
INK, CONCRETE, STEEL, PAPER = "#222a35", "#cfd2cc", "#3566a8", "#ffffff"
RED, GREEN, AMBER = "#d62728", "#2ca050", "#f0a014"

Figure = tuple[str, tuple[float, ...], dict[str, Any]]


def box(fill: str | None, *corners: float, edge: str | None = None) -> Figure:
    return "rectangle", corners, {"fill": fill, "outline": edge, "width": _FINE}


def disc(fill: str | None, x: float, y: float, radius: float, edge: str | None = None) -> Figure:
    corners = (x - radius, y - radius, x + radius, y + radius)
    return "ellipse", corners, {"fill": fill, "outline": edge, "width": round(1.5 * _FINE)}


def line(colour: str, width: float, *points: float) -> Figure:
    return "line", points, {"fill": colour, "width": round(width * _FINE), "joint": "curve"}


def area(fill: str, *points: float) -> Figure:
    return "polygon", points, {"fill": fill}


def h_shape(x0: float, y0: float, x1: float, y1: float, plate: float) -> list[Figure]:
    middle = (x0 + x1) / 2
    return [
        box(STEEL, x0, y0, x1, y0 + plate),
        box(STEEL, x0, y1 - plate, x1, y1),
        line(STEEL, 2, middle, y0, middle, y1),
    ]


def arrow(colour: str, x: float, top: float, tip: float) -> list[Figure]:
    return [line(colour, 2, x, top, x, tip - 4), area(colour, x - 3.5, tip - 5, x + 3.5, tip - 5, x, tip)]


def bars(xs: tuple[float, ...], ys: tuple[float, ...], radius: float = 1.7) -> list[Figure]:
    return [disc(RED, x, y, radius) for x in xs for y in ys]


def grid(colour: str) -> list[Figure]:
    uprights = [line(colour, 2, x, 3, x, 22) for x in (3, 12, 21)]
    return [*uprights, *(line(colour, 2, 2, y, 22, y) for y in (4, 13))]


_PAGE = box(PAPER, 3, 1, 21, 23, edge=INK)
_JOINT = [box(CONCRETE, 7, 1, 17, 23, edge=INK), box(STEEL, 0, 8, 24, 16)]
_WEB = [*_JOINT, box(PAPER, 0, 10, 24, 14)]
_SQUARE = box(CONCRETE, 1, 1, 23, 23, edge=INK)
_POST, _FLANGE = box(CONCRETE, 0, 0, 5, 23, edge=INK), box(STEEL, 5, 8, 24, 16)
_AXES = line(INK, 1.5, 2, 1, 2, 22, 23, 22)

_ICONS = {
    "Materials": [box(CONCRETE, 1, 11, 13, 23, edge=INK), box(STEEL, 11, 1, 23, 13, edge=INK), disc(RED, 19, 19, 4)],
    "Steel Section": h_shape(4, 2, 20, 22, 3),
    "Column Cage": [box(None, 2, 2, 22, 22, edge=INK), *bars((5, 12, 19), (5, 19), 2), *bars((5, 19), (12,), 2)],
    "Column": [_SQUARE, *h_shape(8, 6, 16, 18, 2), *bars((4.5, 19.5), (4.5, 19.5))],
    "Beam Cage": [box(None, 5, 1, 19, 23, edge=INK), *bars((8, 12, 16), (4, 20))],
    "Beam": [box(STEEL, 0, 7, 24, 17), box("#b4cbe8", 0, 9, 24, 15)],
    "Bracket": [_POST, box(STEEL, 5, 7, 14, 17), box(STEEL, 16, 7, 24, 17), box(AMBER, 11, 9, 19, 15, edge=INK)],
    "Side Plates": [area(AMBER, 5, 3, 13, 3, 20, 8, 20, 16, 13, 21, 5, 21), _POST, _FLANGE],
    "Cover Plates": [_POST, _FLANGE, box(AMBER, 5, 4, 17, 8), box(AMBER, 5, 16, 17, 20)],
    "Flange Cut": [_POST, area(STEEL, 5, 6, 8, 6, 14, 10, 20, 6, 24, 6, 24, 18, 20, 18, 14, 14, 8, 18, 5, 18)],
    "Haunch": [_POST, box(STEEL, 5, 4, 24, 12), area(AMBER, 5, 12, 21, 12, 5, 22)],
    "Bearing Plates": [*_WEB, box(AMBER, 5, 7, 9, 17, edge=INK), box(AMBER, 15, 7, 19, 17, edge=INK)],
    "Joint Details": [*_WEB, box(AMBER, 6, 3, 18, 7, edge=INK), box(AMBER, 6, 17, 18, 21, edge=INK)],
    "Joint": [*_JOINT, box(GREEN, 8, 8, 16, 16)],
    "Frame": grid(STEEL),
    "Read IFC": [_PAGE, box(CONCRETE, 10, 4, 14, 20, edge=INK), box(STEEL, 5, 10, 19, 14)],
    "Read Schedule": [_PAGE, *(line(INK, 1.5, 7, y, 17, y) for y in (14, 19)), disc(RED, 9, 8, 2), disc(RED, 15, 8, 2)],
    "Pick Members": [*grid("#9aa0a8"), box(AMBER, 9, 12, 15, 23, edge=INK)],
    "Pick Joints": [*grid("#9aa0a8"), disc(AMBER, 12, 13, 5, INK)],
    "Deconstruct": [box(CONCRETE, 0, 2, 7, 22, edge=INK), *h_shape(9, 2, 17, 22, 2), *bars((21,), (4, 12, 20), 2)],
    "Read Forces": [_PAGE, *arrow(RED, 12, 4, 16), line(INK, 2, 6, 19, 18, 19)],
    "Member Forces": [*arrow(RED, 12, 0, 11), box(CONCRETE, 7, 11, 17, 23, edge=INK)],
    "Load Combinations": [line(INK, 2.5, 20, 3, 5, 3, 13, 12, 5, 21, 20, 21), *arrow(RED, 19, 7, 18)],
    "Combine Forces": [
        *arrow(RED, 4, 8, 17),
        *arrow(AMBER, 12, 1, 17),
        *arrow(RED, 20, 5, 17),
        box(STEEL, 0, 18, 24, 22),
    ],
    "Settings": [
        *(line(INK, 2, 1, y, 23, y) for y in (4, 12, 20)),
        *(disc(STEEL, x, y, 3.2) for x, y in ((7, 4), (17, 12), (10, 20))),
    ],
    "Check": [disc(STEEL, 12, 12, 11), line(PAPER, 3, 6, 12, 10.5, 17, 18, 7)],
    "Fix": [_SQUARE, *bars((5, 19), (5, 19), 2), line(GREEN, 3.5, 12, 5, 12, 19), line(GREEN, 3.5, 5, 12, 19, 12)],
    "Filter Results": [area(STEEL, 1, 2, 23, 2, 14.5, 12, 14.5, 23, 9.5, 19, 9.5, 12), disc(RED, 20, 19, 3)],
    "Explain": [
        _PAGE,
        line(INK, 1.5, 5, 10, 7, 10, 9, 14, 11, 5, 19, 5),
        *(box(STEEL, 11, y, 19, y + 2) for y in (14, 18)),
    ],
    "Compare Models": [box(STEEL, 5, 10, 9, 21), box(AMBER, 11, 3, 15, 21), box(GREEN, 17, 7, 21, 21), _AXES],
    "Sweep Range": [line(INK, 2, 1, 12, 23, 12), *(box(STEEL, x - 2, 6, x + 2, 18) for x in (3, 12, 21))],
    "Sweep": [disc(GREEN if i + j > 1 else RED, 4 + 8 * i, 20 - 8 * j, 3.2) for i in range(3) for j in range(3)],
    "Preview": [("ellipse", (0, 5, 24, 19), {"fill": PAPER, "outline": INK, "width": 24}), disc(GREEN, 12, 12, 5, INK)],
    "Export": [
        line(INK, 2, 2, 14, 2, 22, 22, 22, 22, 14),
        line(GREEN, 4, 12, 1, 12, 11),
        area(GREEN, 5, 10, 19, 10, 12, 18),
    ],
}


def draw_icon(name: str, size: int) -> Image.Image:
    image = Image.new("RGBA", (24 * _FINE, 24 * _FINE))
    pen = ImageDraw.Draw(image)
    for method, numbers, options in _ICONS[name]:
        getattr(pen, method)([number * _FINE for number in numbers], **options)
    return image.resize((size, size), Image.Resampling.BOX)
