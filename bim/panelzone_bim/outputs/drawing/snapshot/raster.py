"""The bands of a snapshot: its place, its caption and its sheet.

An archive holds a snapshot for every topic, so each must be small. It has sixteen colours and seven tenths of the
sheet's size, and only its lettering is smoothed.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cache
from itertools import islice

import numpy as np
import shapely
from PIL import Image, ImageColor, ImageDraw

from panelzone.geometry.boxes import bounds_of
from panelzone.geometry.meshes import Floats
from panelzone_bim.outputs.drawing.figures import HEIGHT, MARK_COLOURS, PENS, WIDTH, Area, Disc, Figure, Line
from panelzone_bim.outputs.drawing.snapshot.caption import Caption
from panelzone_bim.outputs.drawing.snapshot.lettering import SPACE, length_of, spelled, write
from panelzone_bim.outputs.drawing.snapshot.system_fonts import Face
from panelzone_bim.outputs.drawing.wrapping import wrapped

SCALE = 0.7  # pixels to one of the sheet's
_WIDTH, _HEIGHT = round(WIDTH * SCALE), round(HEIGHT * SCALE)
_HEADING = 38
_MARGIN = 17
_VERDICT_SIZE, _MESSAGE_SIZE, _MESSAGE_ROW = 19, 15, 20
_TONES = {pen: tone for tone, pen in enumerate([*PENS, "mark", "mark-edge"])}
_EDGES = {"ink": "faint", "tie": "bar-beyond", "mark": "mark-edge"}  # the pen for a pixel that a letter half covers


@cache
def palette(status: str) -> bytes:
    mark = ImageColor.getrgb(MARK_COLOURS[status])
    colours = [*map(ImageColor.getrgb, PENS.values()), mark, [(channel + 255) // 2 for channel in mark]]
    return bytes(channel for colour in colours for channel in colour)


def heading(place: str, face: Face | None) -> Image.Image:
    image = Image.new("P", (_WIDTH, _HEADING), _TONES["slab"])
    size = next((size for size in (21, 18) if length_of(place, size, face) <= _WIDTH - 2 * _MARGIN), _MESSAGE_SIZE)
    _write(image, _MARGIN, _HEADING / 2, place, size, "ink", face)
    return image


def captioned(caption: Caption, face: Face | None) -> Image.Image:
    # The message may quote a name in a script that no font here has.
    rows = [] if "?" in spelled(caption.message, face) else _two_rows(caption.message, face)
    image = Image.new("P", (_WIDTH, 80 + 2 * _MESSAGE_ROW), _TONES["paper"])
    image.paste(_TONES["mark"], (0, 0, _WIDTH, 5))
    image.paste(_TONES["concrete"], (_MARGIN, image.height - 2, _WIDTH - _MARGIN, image.height))
    _write(image, _MARGIN, 29, caption.title, 22, "ink", face)
    _write(image, _MARGIN, 59, caption.verdict, _VERDICT_SIZE, "mark", face)
    clause_starts = _WIDTH - _MARGIN - length_of(caption.clause, _MESSAGE_SIZE, face)
    if clause_starts > 2 * _MARGIN + length_of(caption.verdict, _VERDICT_SIZE, face):
        _write(image, clause_starts, 60, caption.clause, _MESSAGE_SIZE, "tie", face)
    for number, row in enumerate(rows):
        _write(image, _MARGIN, 84 + _MESSAGE_ROW * number, row, _MESSAGE_SIZE, "tie", face)
    return image


def painted(sheet: Sequence[Figure], face: Face | None) -> Image.Image:
    image = Image.new("P", (_WIDTH, _HEIGHT), _TONES["paper"])
    draw, texts = ImageDraw.Draw(image), []
    bent = _overlapping([figure for figure in sheet if isinstance(figure, Line) and _is_bent(figure)])
    for figure in sheet:
        if isinstance(figure, Line):
            tone, width = _TONES[figure.pen], max(round(figure.width * SCALE), 1)
            for run in next(bent) if _is_bent(figure) else [(figure.points * SCALE).ravel().tolist()]:
                draw.line(run, tone, width)
        elif isinstance(figure, Area):
            _fill(draw, figure)
        elif isinstance(figure, Disc):
            _disc(draw, figure)
        else:
            texts.append(figure)
    for text in texts:
        size = round(text.size * SCALE)
        x = text.x * SCALE - (length_of(text.text, size, face) / 2 if text.centred else 0)
        _write(image, x, text.y * SCALE, text.text, size, text.pen, face)
    return image


def _write(image: Image.Image, x: float, y: float, words: str, size: int, pen: str, face: Face | None) -> None:
    write(image, x, y, words, size, (_TONES[_EDGES.get(pen, pen)], _TONES[pen]), face)


def _fill(draw: ImageDraw.ImageDraw, area: Area) -> None:
    outside, *holes = (ring * SCALE for ring in area.rings)
    if not holes:
        _polygon(draw, outside, _TONES[area.pen])
        return
    # Pillow fills only simple polygons, so this is painted through a stencil.
    corner, far = np.floor(bounds_of(outside)).clip(0, (_WIDTH, _HEIGHT))
    stencil = Image.new("1", tuple((far - corner + 1).astype(int).tolist()))
    cutter = ImageDraw.Draw(stencil)
    for ring in (outside, *holes):
        _polygon(cutter, ring - corner, int(ring is outside))
    draw.bitmap(corner.tolist(), stencil, _TONES[area.pen])


def _polygon(draw: ImageDraw.ImageDraw, ring: Floats, tone: int) -> None:
    xs, ys = ring.T.tolist()
    if len(xs) == 5 and len(set(xs)) == len(set(ys)) == 2:  # far quicker
        draw.rectangle((min(xs), min(ys), max(xs), max(ys)), fill=tone)
    else:
        draw.polygon(list(zip(xs, ys)), fill=tone)


def _disc(draw: ImageDraw.ImageDraw, disc: Disc) -> None:
    x, y, radius, tone = disc.x * SCALE, disc.y * SCALE, (disc.radius + disc.width / 2) * SCALE, _TONES[disc.pen]
    # Whole pixels keep a bar round, and as large as its like.
    across = max(round(2 * radius), 2)
    left, top = round(x - across / 2), round(y - across / 2)
    box = (left, top, left + across - 1, top + across - 1)
    draw.ellipse(box, fill=None if disc.width else tone, outline=tone, width=round(disc.width * SCALE + 0.2))


def _is_bent(line: Line) -> bool:
    return line.width > 2 and len(line.points) > 2


def _overlapping(lines: Sequence[Line]) -> Iterator[list[list[float]]]:
    """Each line's segments run on a little, which closes the gaps at bends far quicker than Pillow's round joints."""
    owners = np.repeat(np.arange(len(lines)), [len(line.points) for line in lines])
    whole = shapely.linestrings(np.concatenate([line.points for line in lines]), indices=owners)
    # Pillow works in whole pixels, so a segment that is only one or two long would stick out askew.
    points, owners = shapely.get_coordinates(shapely.simplify(whole, 0.6, preserve_topology=False), return_index=True)
    steps, is_segment = points[1:] - points[:-1], owners[1:] == owners[:-1]
    widths = np.array([line.width for line in lines])[owners[1:]]
    extra = steps * (0.2 * widths / np.maximum(np.hypot(*steps.T), 1e-9))[:, None]
    at_bend = np.concatenate([[False], is_segment[:-1] & is_segment[1:], [False]])[:, None]
    ends = np.concatenate([points[:-1] - extra * at_bend[:-1], points[1:] + extra * at_bend[1:]], axis=1)
    segments = iter((ends[is_segment] * SCALE).tolist())
    for count in np.bincount(owners[1:][is_segment], minlength=len(lines)).tolist():
        yield list(islice(segments, count))


def _two_rows(message: str, face: Face | None) -> list[str]:
    room = _WIDTH - 2.0 * _MARGIN - 24
    rows = wrapped(message, room, lambda piece: length_of(piece, _MESSAGE_SIZE, face), SPACE * _MESSAGE_SIZE)
    return [rows[0], f"{rows[1]} …"] if rows[2:] else rows
