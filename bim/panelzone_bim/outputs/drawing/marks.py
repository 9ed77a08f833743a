"""The finding's own marks, and labels for them that cover no mark, bar or other label."""

from __future__ import annotations

import math
import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from panelzone.geometry.meshes import Floats
from panelzone.model.results import Mark
from panelzone_bim.language import Voice
from panelzone_bim.outputs.drawing.figures import Area, Disc, Figure, Line, Text, arrowhead, line, rectangle, text_width
from panelzone_bim.outputs.drawing.page import GUTTER, Page
from panelzone_bim.outputs.drawing.sheet_notes import KEY_TOP, dimension_figures
from panelzone_bim.outputs.drawing.wrapping import count_wide, wrapped

_Box = tuple[float, float, float, float]  # left, top, right, bottom
_RING = 22.0
_HALF_LABEL = 17.0
_NEAR_MARGIN = 260.0  # a label for something this near goes in the margin, where it hides nothing
_LONGEST_TAG = 26  # letters; a longer label becomes a note in the margin
_NOTE_LETTERS = 17
_NOTE_LINE = 27.0


class _Label(NamedTuple):
    text: str
    x: float
    y: float
    upright: bool = False  # of something that runs up the page, so it is best placed to one side


def draw_marks(marks: Sequence[Mark], bars: Sequence[Disc], page: Page) -> list[Figure]:
    """Each has its `label_of` for a label. `bars` are those that the view cuts, which no label may hide."""
    figures: list[Figure] = []
    taken = [(x - radius, y - radius, x + radius, y + radius) for x, y, radius, *_ in bars]
    labels: dict[str, _Label] = {}
    for mark in marks:
        if not mark.points:
            continue
        points = page.project(mark.points).clip((page.left, page.top), (page.right, page.bottom))
        if mark.kind == "dimension":
            measured, points = points, _set_off(points, bars, page)
            figures += [line(ends, "mark", 1.6) for ends in zip(measured, points) if math.dist(*ends)]
        figures += _SHAPES[mark.kind](points)
        taken += _room_taken(mark, points)
        if text := mark.label:  # said once, at the mark nearest the margin
            label = _label(text, mark, points)
            labels[text] = max(labels.get(text, label), label, key=lambda one: (round(one.x), -one.y))
    notes = []
    for label in labels.values():
        fits = _letters(label.text) <= _LONGEST_TAG and (GUTTER - label.x > _NEAR_MARGIN or label.y > KEY_TOP)
        box = _free_place(label, taken, page) if fits else None
        if box is None:
            notes.append(label)
        else:
            taken.append(box)
            figures += _tag(label, box)
    return [*figures, *_notes(notes)]


def label_of(mark: Mark, voice: Voice) -> str:
    if mark.label or mark.kind != "dimension" or not mark.points:
        return str(voice.say(mark.label))
    return dimension_figures(math.dist(mark.points[0], mark.points[-1]), voice)


def _set_off(ends: Floats, bars: Sequence[Disc], page: Page) -> Floats:
    """A dimension between the centres of two bars along a face is drawn outside that face."""
    if not all(any(math.dist(end, bar[:2]) < 2 for bar in bars) for end in ends.tolist()):
        return ends
    axis = int(np.ptp(ends, axis=0).argmin())
    edges = ((page.left + 14, page.right - 14), (page.top + 14, page.bottom - 14))[axis]
    edge = min(edges, key=lambda at: abs(at - ends[0, axis]))
    if np.ptp(ends[:, axis]) > 6 or abs(edge - ends[0, axis]) > 150:
        return ends
    moved = ends.copy()
    moved[:, axis] = edge
    return moved


def _dimension(points: Floats) -> list[Figure]:
    start, end = points[0], points[-1]
    length = math.dist(start, end)
    if length < 0.5:
        return _spots(points[:1])
    along = (end - start) / length
    side = np.array([-along[1], along[0]]) * 13
    # Arrows that do not fit between the ends point at them from outside.
    sense, overrun = (1, 0.0) if length > 44 else (-1, 30.0)
    shaft = [start - along * overrun, end + along * overrun]
    return [
        line(shaft, "mark", 2.6),
        *(line([point - side, point + side], "mark", 2) for point in (start, end)),
        arrowhead(start, -along * sense, "mark"),
        arrowhead(end, along * sense, "mark"),
    ]


def _spots(points: Floats) -> list[Figure]:
    return [Disc(x, y, _RING, "mark", 3.0) for x, y in points.tolist()]


def _box(points: Floats) -> list[Figure]:
    return [Line(rectangle(*_around(points, 2.0)), "mark", 3.0)]


def _dashes(points: Floats) -> list[Figure]:
    dashes: list[Figure] = []
    for start, end in zip(points, points[1:]):
        count = max(round(math.dist(start, end) / 20), 1)
        step = (end - start) / (count - 0.35)
        dashes += [line([start + step * n, start + step * (n + 0.65)], "mark", 4.5) for n in range(count)]
    return dashes if np.ptp(points, axis=0).max() > 1 else _spots(points[:1])


_SHAPES = {"dimension": _dimension, "spot": _spots, "box": _box, "line": _dashes}


def _around(points: Floats, margin: float) -> _Box:
    (left, top), (right, bottom) = (points.min(axis=0) - margin).tolist(), (points.max(axis=0) + margin).tolist()
    return left, top, right, bottom


def _room_taken(mark: Mark, points: Floats) -> list[_Box]:
    if mark.kind == "spot":
        return [(x - _RING, y - _RING, x + _RING, y + _RING) for x, y in points.tolist()]
    if mark.kind == "box":
        outline = rectangle(*_around(points, 0.0))
        return [_around(outline[n : n + 2], 5.0) for n in range(4)]
    short = mark.kind == "dimension" and math.dist(points[0], points[-1]) <= 44
    return [_around(points, 28.0 if short else 8.0)]


def _label(text: str, mark: Mark, points: Floats) -> _Label:
    if mark.kind == "spot":
        x, y = max(points.tolist(), key=lambda point: (round(point[0]), -point[1]))
        return _Label(text, x, y)
    left, top, right, bottom = _around(points, 0.0)
    if mark.kind == "box":
        return _Label(text, right, (top + bottom) / 2, upright=True)
    x, y = ((points[(len(points) - 1) // 2] + points[len(points) // 2]) / 2).tolist()
    return _Label(text, x, y, upright=bottom - top > right - left)


def _free_place(label: _Label, taken: Sequence[_Box], page: Page) -> _Box | None:
    half = text_width(label.text) / 2 + 8
    # Outwards first, where there is least to hide.
    right = 1 if label.x >= (page.left + page.right) / 2 - 1 else -1
    down = 1 if label.y > (page.top + page.bottom) / 2 else -1
    sides, ends = [(right, 0), (-right, 0)], [(0, down), (0, -down)]
    headings = [*(sides + ends if label.upright else ends + sides), (right, down), (-right, down), (right, -down)]
    for gap in (20.0, 44.0, 84.0, 130.0):
        for across, up in headings:
            x, y = label.x + across * (half + gap), label.y + up * (_HALF_LABEL + gap)
            box = (x - half, y - _HALF_LABEL, x + half, y + _HALF_LABEL)
            on_sheet = box[0] >= page.left - 10 and box[2] <= GUTTER and page.top <= box[1] and box[3] <= page.bottom
            if on_sheet and not any(_overlap(box, other) for other in taken):
                return box
    return None


def _overlap(first: _Box, second: _Box) -> bool:
    return first[0] < second[2] and second[0] < first[2] and first[1] < second[3] and second[1] < first[3]


def _tag(label: _Label, box: _Box) -> list[Figure]:
    left, top, right, bottom = box
    nearest = min(max(label.x, left), right), min(max(label.y, top), bottom)
    return [
        line([(label.x, label.y), nearest], "mark", 2),
        Area([rectangle(*box)], "paper"),
        Line(rectangle(*box), "mark", 1.6),
        Text((left + right) / 2, (top + bottom) / 2, label.text, "mark", centred=True),
    ]


def _wrapped(text: str) -> list[str]:
    """A comparison is broken at its sign, so that each symbol stays with its value."""
    parts = re.split(r" (?=[<>≤≥] )", text) if _letters(text) > _NOTE_LETTERS else [text]
    return [row for part in parts for row in wrapped(part, _NOTE_LETTERS, _letters, 1)]


def _letters(text: str) -> float:
    """The room that it takes, in Latin letters."""
    return len(text) + 0.85 * count_wide(text)


def _notes(labels: Sequence[_Label]) -> Iterator[Figure]:
    """Down the margin, each as near the height of its mark as there is room for."""
    notes = [(label, _wrapped(label.text)) for label in sorted(labels, key=lambda label: label.y)]
    needed = sum(len(rows) + 0.5 for _, rows in notes) * _NOTE_LINE
    free = 64.0
    for label, rows in notes:
        y = max(free, min(label.y, KEY_TOP - needed))
        height = (len(rows) + 0.5) * _NOTE_LINE
        if y + height > KEY_TOP + _NOTE_LINE:
            return
        yield line([(label.x, label.y), (GUTTER - 14, y), (GUTTER + 6, y)], "mark", 2)
        yield Disc(label.x, label.y, 3.5, "mark")
        yield from (Text(GUTTER + 14, y + n * _NOTE_LINE, row, "mark") for n, row in enumerate(rows))
        free, needed = y + height, needed - height
