"""A beam's moment diagram, drawn under its elevation and to the same scale along it."""

from __future__ import annotations

from functools import partial
from typing import NamedTuple

import numpy as np

from panelzone.model.results import Finding
from panelzone.model.text import amount, text
from panelzone_bim.language import Voice
from panelzone_bim.outputs.drawing.figures import HEIGHT, WIDTH, Area, Figure, Line, Text, line, text_width
from panelzone_bim.outputs.drawing.page import GUTTER, Page
from panelzone_bim.outputs.drawing.wrapping import wrapped

ELEVATION_FOOT = 270.0  # the elevation keeps above this
_TOP, _BOTTOM = 400.0, HEIGHT - 50.0
_SMALL = 20

_Curve = tuple[tuple[float, float], ...]


class Diagram(NamedTuple):
    """In the reader's language."""

    strength: _Curve
    acting: _Curve
    names: tuple[str, ...]
    title: str
    extremes: tuple[str, ...]  # the figures at the top and the bottom


def diagram_of(finding: Finding, voice: Voice) -> Diagram | None:
    """Only a fault has one, so that like beams that pass can share a drawing."""
    chart = finding.chart
    if chart is None or not chart.is_along_member or finding.status != "fail":
        return None
    (_, strength), (_, acting) = chart.curves
    values = [y for _, y in (*strength, *acting)]
    top, bottom = (amount(abs(value), "kN·m", decimals=0) for value in (max(values), min(values)))
    extremes = map(voice.say, (text("Hogging {moment}", moment=top), text("Sagging {moment}", moment=bottom)))
    names = (voice.say(name) for name, _ in chart.curves)
    return Diagram(strength, acting, tuple(map(str, names)), str(voice.say(chart.title)), tuple(map(str, extremes)))


def draw_diagram(diagram: Diagram, page: Page) -> list[Figure]:
    values = [y for _, y in (*diagram.strength, *diagram.acting)]
    scale = (_BOTTOM - _TOP) / max(max(values) - min(values), 1e-6)
    zero = _TOP + max(values) * scale
    strength, acting = (
        np.column_stack([page.place(curve)[:, 0], zero - np.array(curve)[:, 1] * scale])
        for curve in (diagram.strength, diagram.acting)
    )
    left, right = float(strength[:, 0].min()), float(strength[:, 0].max())
    figures: list[Figure] = [
        Area([strength], "steel-beyond"),
        line([(left, zero), (right, zero)], "faint"),
        Line(strength, "steel", 3.0),
        Line(acting, "mark", 3.5),
        Text((left + right) / 2, _TOP - 50, diagram.title, centred=True),
        *(Text(left, y, words, size=_SMALL) for y, words in zip((_TOP - 18, _BOTTOM + 18), diagram.extremes)),
    ]
    for y, name, pen in zip((_TOP, _TOP + 70), diagram.names, ("steel", "mark")):
        figures.append(line([(GUTTER + 8, y), (GUTTER + 38, y)], pen, 3.5))
        rows = wrapped(name, WIDTH - GUTTER - 56, partial(text_width, size=_SMALL), _SMALL / 3)
        figures += [Text(GUTTER + 48, y + 24 * n, row, size=_SMALL) for n, row in enumerate(rows)]
    return figures
