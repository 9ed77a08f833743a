"""A sheet as SVG."""

from __future__ import annotations

import html
from collections.abc import Sequence

import numpy as np

from panelzone.geometry.meshes import Floats
from panelzone_bim.outputs.drawing.figures import HEIGHT, MARK_COLOURS, PENS, WIDTH, Area, Disc, Figure, Line

_UNITS = 10  # to a pixel, so that coordinates are whole numbers, which are short and quick to write
_FONTS = "Helvetica,Arial,PingFang TC,Microsoft JhengHei,Noto Sans CJK TC,sans-serif"
_COLOURS = {**PENS, "mark": "currentColor"}


def to_svg(sheet: Sequence[Figure], status: str) -> str:
    width, height = WIDTH * _UNITS, HEIGHT * _UNITS
    elements = "".join([_element(figure, _COLOURS[figure.pen]) for figure in sheet])
    # The inner element and the white border keep long members from showing beside the sheet.
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {width} {height}" color="{MARK_COLOURS[status]}" '
        f'font-family="{_FONTS}" fill="none" fill-rule="evenodd" stroke-linejoin="round">'
        f'<svg width="{width}" height="{height}">{elements}</svg>'
        f'<path d="M0 0V{height}H{width}V0Z" stroke="#fff" stroke-width="60"/></svg>'
    )


def _element(figure: Figure, colour: str) -> str:
    if isinstance(figure, Area):
        return f'<path d="{"".join(map(_path, figure.rings))}" fill="{colour}"/>'
    if isinstance(figure, Line):
        return f'<path d="{_path(figure.points)}" stroke="{colour}" stroke-width="{figure.width * _UNITS:.0f}"/>'
    x, y = round(figure.x * _UNITS), round(figure.y * _UNITS)
    if isinstance(figure, Disc):
        paint = f'stroke="{colour}" stroke-width="{figure.width * _UNITS:.0f}"' if figure.width else f'fill="{colour}"'
        return f'<circle cx="{x}" cy="{y}" r="{figure.radius * _UNITS:.0f}" {paint}/>'
    anchor = ' text-anchor="middle"' * figure.centred
    text = html.escape("".join(filter(str.isprintable, figure.text)))
    return f'<text x="{x}" y="{y}" dy=".35em" font-size="{figure.size * _UNITS}" fill="{colour}"{anchor}>{text}</text>'


def _path(points: Floats) -> str:
    return "M" + ("%d " * points.size % tuple(np.rint(points * _UNITS).astype(int).ravel().tolist()))[:-1]
