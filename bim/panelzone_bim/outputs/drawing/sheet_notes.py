"""What every sheet carries: its title, overall dimensions, axes, key and scale bar."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence

import numpy as np

from panelzone.model.joints import Point
from panelzone.model.results import Result
from panelzone.model.text import amount, text
from panelzone.reuse import reused
from panelzone_bim.language import Voice
from panelzone_bim.outputs.drawing.bars import DrawnBars
from panelzone_bim.outputs.drawing.figures import (
    HEIGHT,
    WIDTH,
    Area,
    Disc,
    Figure,
    Text,
    arrowhead,
    line,
    rectangle,
    text_width,
)
from panelzone_bim.outputs.drawing.page import GUTTER, Page

KEY_TOP = HEIGHT - 345.0  # notes end above this
_SMALL = 20
_KEY_LEFT = GUTTER + 14
_SOLIDS = {"concrete": text("Concrete"), "steel": text("Steel"), "plate": text("Plate")}


def overall_size(result: Result) -> tuple[Point, Point]:
    """The corners of the member's clear length, or of the joint."""
    section = result.segment.outer_section
    (x, y), (width, depth) = section.centre, section.size
    height = result.joint.depth if result.joint else result.segment.clear
    return (x - width / 2, y - depth / 2, 0.0), (x + width / 2, y + depth / 2, height)


@reused
def margins(size: tuple[Point, Point], page: Page, voice: Voice) -> list[Figure]:
    """Blank paper over whatever runs out of the view, and what is drawn on that."""
    blanks = (
        (-9, -9, WIDTH + 9, page.top),
        (-9, page.bottom, WIDTH + 9, HEIGHT + 9),
        (-9, 0, page.left, HEIGHT),
        (page.right, 0, WIDTH + 9, HEIGHT),
    )
    paper = (Area([rectangle(*blank)], "paper") for blank in blanks)
    return [*paper, *_overall_dimensions(size, page, voice), *_axes(page), *_scale_bar(page, voice)]


def title(result: Result, voice: Voice) -> str:
    return text("{view}. Dimensions in {unit}.", view=_view_name(result), unit=voice.convert(1, "mm")[1])


def title_line(said: str) -> Text:
    return Text(24, 24, said, "tie", size=_SMALL)


def _view_name(result: Result) -> str:
    view = result.view
    if view.is_level:
        start, end = amount(round(view.low[2]), "mm", bare=True), amount(round(view.high[2]), "mm")
        return text("Elevation from {start} to {end} along the beam", start=start, end=end)
    if view.kind == "elevation":
        return text("Elevation along {axis}", axis=view.along)
    if result.member.role == "beam":
        return text("Section {distance} along the beam", distance=amount(round(view.at), "mm"))
    distance = amount(round(abs(view.at)), "mm")
    datum = text("the joint's underside") if result.joint else text("the foot of the clear height")
    if view.at < 0:
        return text("Section {distance} below {datum}", distance=distance, datum=datum)
    return text("Section {distance} above {datum}", distance=distance, datum=datum)


def dimension_figures(length: float, voice: Voice) -> str:
    """A length in mm, without its unit, which the title gives."""
    return str(voice.say(amount(length, "mm", bare=True)))


def _overall_dimensions(size: tuple[Point, Point], page: Page, voice: Voice) -> Iterator[Figure]:
    (left, bottom), (right, top) = page.project(size).tolist()
    in_plan = page.view.kind == "section"
    across, up = (size[1][axis] - size[0][axis] for axis in page.plane)
    if page.left - 1 <= left and right <= page.right + 1:
        y = page.bottom + 24
        yield line([(left - 8, y), (right + 8, y)])
        for x in (left, right):
            yield from (line([(x, bottom + 8 if in_plan else page.bottom + 2), (x, y + 9)], "faint"), _tick(x, y))
        yield Text((left + right) / 2, y + 20, dimension_figures(across, voice), centred=True)
    if page.top - 1 <= top and bottom <= page.bottom + 1:
        x, height = page.left - 24, dimension_figures(up, voice)
        yield line([(x, top - 8), (x, bottom + 8)])
        for y in (top, bottom):
            yield from (line([(left - 8 if in_plan else page.left - 2, y), (x - 9, y)], "faint"), _tick(x, y))
        yield Text(x - 7 - text_width(height) / 2, (top + bottom) / 2, height, centred=True)
    elif not in_plan and not page.view.is_level:
        step = _round_length((page.high[2] - page.low[2]) / 2)
        for level in range(math.ceil(page.low[2] / step), math.floor(page.high[2] / step) + 1):
            y = page.place((0.0, level * step))[1]
            yield line([(page.left - 90, y), (page.left - 2, y)], "faint")
            yield Text(page.left - 90, y - 14, f"z {dimension_figures(level * step, voice)}", "tie", size=_SMALL)


def _round_length(most: float) -> float:
    power = 10.0 ** math.floor(math.log10(max(most, 1.0)))
    return max(step * power for step in (1, 2, 5) if step == 1 or step * power <= most)


def _tick(x: float, y: float) -> Figure:
    return line([(x - 6, y + 6), (x + 6, y - 6)], width=2.2)


def key_rows(solids: Sequence[Figure], bars: DrawnBars) -> tuple[tuple[str, str], ...]:
    """The pen and the name of each thing that the drawing shows."""
    pens = {figure.pen for figure in solids if isinstance(figure, Area)}
    rows: list[tuple[str, str]] = []
    for name, words in _SOLIDS.items():
        pen = next((pen for pen in (name, f"{name}-beyond") if pen in pens), None)
        rows += [(pen, words)] if pen else []
    rows += [("ink", size) for size in bars.cut[:3]]
    rows += [("tie", text("Ties {sizes}", sizes=bars.ties))] if bars.ties else []
    return tuple(rows)


def key(rows: Sequence[tuple[str, str]], voice: Voice) -> Iterator[Figure]:
    for row, (pen, words) in enumerate(reversed(rows)):
        y = HEIGHT - 160 - 28 * row
        if pen == "ink":
            yield Disc(_KEY_LEFT + 13, y, 7, pen)
        elif pen == "tie":
            yield line([(_KEY_LEFT, y), (_KEY_LEFT + 26, y)], pen, 6)
        else:
            yield Area([rectangle(_KEY_LEFT, y - 8, _KEY_LEFT + 26, y + 8)], pen)
        yield Text(_KEY_LEFT + 36, y, voice.say(words), "tie", size=_SMALL)


def _axes(page: Page) -> Iterator[Figure]:
    origin = np.array([_KEY_LEFT + 6, HEIGHT - 76])
    for axis, heading in zip(page.plane, np.array([(1.0, 0.0), (0.0, -1.0)])):
        tip = origin + 48 * heading
        yield from (line([origin, tip - 8 * heading], "tie", 1.6), arrowhead(tip, heading, "tie", 12))
        yield Text(tip[0] + 9, tip[1], "xyz"[axis], "tie", size=_SMALL)


def _scale_bar(page: Page, voice: Voice) -> Iterator[Figure]:
    length = _round_length(190 / page.scale)
    right, y = _KEY_LEFT + length * page.scale, HEIGHT - 54
    yield Area([rectangle(_KEY_LEFT, y, (_KEY_LEFT + right) / 2, y + 7)], "tie")
    yield line(rectangle(_KEY_LEFT, y, right, y + 7), "tie")
    yield Text(_KEY_LEFT, y + 26, voice.say(amount(length, "mm")), "tie", size=_SMALL)
