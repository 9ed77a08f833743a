"""A sheet as a PNG, under a caption.

It is drawn in one channel at twice the size and then reduced, which smooths its edges. The channel indexes a ramp
from the mark's colour through white to ink. That is several times quicker to draw and compress than three channels.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cache

import numpy as np
import shapely
from PIL import Image, ImageColor, ImageDraw

from panelzone.geometry.meshes import Floats
from panelzone_bim.outputs.drawing.caption import Caption
from panelzone_bim.outputs.drawing.figures import HEIGHT, MARK_COLOURS, PENS, WIDTH, Area, Disc, Figure, Line, Text
from panelzone_bim.outputs.drawing.lettering import SPACE, length_of, spelled, write
from panelzone_bim.outputs.drawing.png import Picture
from panelzone_bim.outputs.drawing.system_fonts import Face
from panelzone_bim.outputs.drawing.wrapping import wrapped

_FINE = 2
_CAPTION = 150
_HEADING = 48
_MARGIN = 24
_MESSAGE_SIZE = 20
_PAPER = 72
_TONES = {"mark": 0} | {
    pen: _PAPER + round((255 - ImageColor.getcolor(colour, "L")) * (255 - _PAPER) / 221)  # type: ignore[operator]
    for pen, colour in PENS.items()
}


def to_picture(figures: Sequence[Figure], caption: Caption, face: Face | None) -> Picture:
    fine = Image.new("L", (WIDTH * _FINE, HEIGHT * _FINE), _PAPER)
    draw = ImageDraw.Draw(fine)
    for figure in figures:
        _paint(draw, figure)
    image = Image.new("L", (WIDTH, _CAPTION + HEIGHT), _PAPER)
    image.paste(fine.reduce(_FINE), (0, _CAPTION))
    for text in figures:
        if isinstance(text, Text):
            x = text.x - text.centred * length_of(text.text, text.size, face) / 2
            write(image, x, text.y + _CAPTION, text.text, text.size, _TONES[text.pen], face)
    _caption(image, caption, face)
    return Picture(image, _palette(caption.status))


def heading(place: str, face: Face | None) -> Image.Image:
    image = Image.new("L", (WIDTH, _HEADING), _TONES["slab"])
    size = next((size for size in (28, 24) if length_of(place, size, face) <= WIDTH - 2 * _MARGIN), _MESSAGE_SIZE)
    write(image, _MARGIN, _HEADING / 2, place, size, _TONES["ink"], face)
    return image


@cache
def _palette(status: str) -> bytes:
    colours = {**PENS, "mark": MARK_COLOURS[status]}
    pens = sorted(_TONES, key=_TONES.__getitem__)
    channels = np.array([ImageColor.getrgb(colours[pen]) for pen in pens]).T
    ramp = [np.interp(np.arange(256), [_TONES[pen] for pen in pens], channel) for channel in channels]
    return np.column_stack(ramp).round().astype(np.uint8).tobytes()


def _paint(draw: ImageDraw.ImageDraw, figure: Figure) -> None:
    tone = _TONES[figure.pen]
    if isinstance(figure, Area):
        for ring in _without_holes(figure.rings):
            xs, ys = (ring * _FINE).T.tolist()
            if len(xs) == 5 and len(set(xs)) == len(set(ys)) == 2:  # far quicker
                draw.rectangle((min(xs), min(ys), max(xs), max(ys)), fill=tone)
            else:
                draw.polygon(list(zip(xs, ys)), fill=tone)
    elif isinstance(figure, Line):
        points = _overlapping(figure) if figure.width > 2 and len(figure.points) > 2 else figure.points
        draw.line((points * _FINE).ravel().tolist(), fill=tone, width=round(figure.width * _FINE))
    elif isinstance(figure, Disc):
        x, y, radius = figure.x * _FINE, figure.y * _FINE, (figure.radius + figure.width / 2) * _FINE
        box = (x - radius, y - radius, x + radius, y + radius)
        draw.ellipse(box, fill=None if figure.width else tone, outline=tone, width=round(figure.width * _FINE))


def _without_holes(rings: Sequence[Floats]) -> Iterator[Floats]:
    """Pillow fills only simple polygons, so an area is split through each hole."""
    if len(rings) == 1:
        yield rings[0]
        return
    polygon = shapely.make_valid(shapely.Polygon(rings[0], rings[1:]))
    left, top, right, bottom = polygon.bounds
    cuts = sorted([left, right, *((hole[:, 0].min() + hole[:, 0].max()) / 2 for hole in rings[1:])])
    for start, end in zip(cuts, cuts[1:]):
        for part in shapely.get_parts(polygon.intersection(shapely.box(start, top, end, bottom))):
            if isinstance(part, shapely.Polygon) and not part.is_empty:
                yield shapely.get_coordinates(part.exterior)


def _overlapping(line: Line) -> Floats:
    """Each segment run on a little, which closes the gaps at bends far quicker than Pillow's round joints."""
    steps = np.diff(line.points, axis=0)
    extra = steps * (0.15 * line.width / np.maximum(np.hypot(*steps.T), 1e-9))[:, None]
    return np.hstack([line.points[:-1] - extra, line.points[1:] + extra]).reshape(-1, 2)


def _caption(image: Image.Image, caption: Caption, face: Face | None) -> None:
    image.paste(_TONES["mark"], (0, 0, WIDTH, 6))
    image.paste(_TONES["concrete"], (_MARGIN, _CAPTION - 2, WIDTH - _MARGIN, _CAPTION))
    write(image, _MARGIN, 36, caption.title, 32, _TONES["ink"], face)
    write(image, _MARGIN, 74, caption.verdict, 25, _TONES["mark"], face)
    clause_starts = WIDTH - _MARGIN - length_of(caption.clause, _MESSAGE_SIZE, face)
    if clause_starts > 2 * _MARGIN + length_of(caption.verdict, 25, face):
        write(image, clause_starts, 75, caption.clause, _MESSAGE_SIZE, _TONES["tie"], face)
    if "?" not in spelled(caption.message, face):  # it may quote a name in a script that no font here has
        for number, row in enumerate(_two_rows(caption.message, face)):
            write(image, _MARGIN, 105 + 25 * number, row, _MESSAGE_SIZE, _TONES["tie"], face)


def _two_rows(message: str, face: Face | None) -> list[str]:
    room = WIDTH - 2.0 * _MARGIN - 30
    rows = wrapped(message, room, lambda piece: length_of(piece, _MESSAGE_SIZE, face), SPACE * _MESSAGE_SIZE)
    return [rows[0], f"{rows[1]} …"] if rows[2:] else rows
