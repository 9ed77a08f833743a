"""A study as stacked bars against Vu: a PNG, or a page that needs no network."""

from __future__ import annotations

import base64
import html
import io
import math
from pathlib import Path
from typing import Any

from panelzone.errors import InputError
from panelzone.model.text import joined, text
from panelzone_bim.atomic import write_atomically
from panelzone_bim.cli.one_joint.study import Row, Study
from panelzone_bim.language import ENGLISH, Voice

SUFFIXES = (".png", ".html")

# Okabe and Ito's palette, which colour-blind readers can tell apart. Steel is blue, concrete warm.
_COLOURS = {
    "steel web": "#0072B2",
    "tube walls": "#56B4E9",
    "doublers": "#56B4E9",
    "hoops": "#009E73",
    "concrete": "#B0A99F",
    "inner concrete": "#E69F00",
    "outer concrete": "#F0E442",
    "bearing limit": "#CC79A7",
}
_INK, _FAINT, _GRID, _DEMAND = "#1A1A1A", "#666666", "#E4E4E4", "#C1121F"
_SHADE = "#F1F4F8"
_FOOT = text("Only the code checks (shaded) decide. A design strength has its φ applied; the others do not.")
_WIDTH, _LEFT, _RIGHT, _TOP, _PITCH = 1500, 400, 1400, 150, 62
_PAGE = """<!doctype html>
<html lang="{language}"><meta charset="utf-8"><title>{title}</title>
<style>body {{ font-family: sans-serif }} img {{ max-width: 100% }} td, caption {{ padding: 0.2em 0.8em }}</style>
<img alt="{title}" src="data:image/png;base64,{picture}">
<table><caption>{demand}</caption>
{rows}
</table></html>
"""


def check_path(path: Path) -> None:
    if path.suffix.lower() not in SUFFIXES:
        raise InputError(
            text("--plot: {name} must end in {endings}.", name=path.name, endings=joined(" or ", SUFFIXES))
        )


def write_plot(study: Study, path: Path, voice: Voice) -> None:
    if not study.rows:
        raise InputError(text("There is nothing to plot: no strength applies to this joint."))
    write_atomically(path, _png(study, voice) if path.suffix.lower() == ".png" else _page(study, voice))


def _ending(row: Row) -> str:
    if row.total is not None:
        return f"{row.total:.0f}"
    if row.missing:
        return text("needs {inputs}", inputs=", ".join(row.missing))
    return text("partial: no total") if row.terms else text("could not be worked out")


def _title(study: Study) -> str:
    return text("Joint shear strength: {place}", place=study.place)


def _length(row: Row) -> float:
    return sum(force for _, force in row.terms)


def _reach(study: Study) -> float:
    return max(study.demand or 1.0, *map(_length, study.rows))


def _png(study: Study, voice: Voice) -> bytes:
    from PIL import Image, ImageDraw

    from panelzone_bim.outputs.drawing.snapshot import lettering
    from panelzone_bim.outputs.drawing.snapshot.system_fonts import chinese_face

    face = None if voice == ENGLISH else chinese_face()
    say = (voice if face else ENGLISH).say  # English, on a machine with no font for the language
    rows = study.rows
    bottom = _TOP + _PITCH * len(rows)
    image = Image.new("RGB", (_WIDTH, bottom + 160), "white")
    pen, scale = ImageDraw.Draw(image), (_RIGHT - _LEFT) / _reach(study)

    def write(x: float, y: float, words: str, size: int, ink: Any = _INK, align: float = 0, ground: str = "") -> float:
        """`align` is the share of the text left of x. `ground` hides the lines behind it."""
        length = lettering.length_of(say(words), size, face)
        x -= align * length
        if ground:
            pen.rectangle((x - 3, y - 0.6 * size, x + length + 3, y + 0.6 * size), ground)
        lettering.write_smoothly(image, x, y, say(words), size, ink, face)
        return length

    write(30, 40, _title(study), 30)
    write(30, 80, study.summary, 20, _FAINT)
    if checks := sum(row.is_code for row in rows):
        pen.rectangle((20, _TOP, _WIDTH - 20, _TOP + _PITCH * checks), _SHADE)
    for tick in _ticks(_reach(study)):
        pen.line((_LEFT + tick * scale, _TOP, _LEFT + tick * scale, bottom), _GRID)
        write(_LEFT + tick * scale, bottom + 18, f"{tick:g}", 17, _FAINT, 0.5)
    write(_WIDTH - 30, bottom + 18, "kN", 17, _FAINT, 1)
    for index, row in enumerate(rows):
        _draw_bar(pen, row, _TOP + _PITCH * (index + 0.5), scale)
    if study.demand:
        x = _LEFT + study.demand * scale
        pen.line((x, _TOP - 12, x, bottom), _DEMAND, 3)
        write(x, _TOP - 28, f"Vu = {study.demand:.0f} kN", 20, _DEMAND, 0.5)
    for index, row in enumerate(rows):
        _label_bar(write, row, _TOP + _PITCH * (index + 0.5), scale)
    x = 30.0
    for name in study.term_names:
        pen.rectangle((x, bottom + 62, x + 22, bottom + 84), _COLOURS[name])
        x += 62 + write(x + 30, bottom + 73, name, 19)
    write(30, bottom + 122, _FOOT, 18, _FAINT)
    stream = io.BytesIO()
    image.save(stream, "PNG")
    return stream.getvalue()


def _draw_bar(pen: Any, row: Row, y: float, scale: float) -> None:
    """A model that lacks a term is drawn in outline, so that it is not read as a weak one."""
    x = float(_LEFT)
    for name, force in row.terms:
        box, colour = (x, y - 19, x + max(force, 0.0) * scale, y + 19), _COLOURS[name]
        if row.total is None:
            pen.rectangle(box, "white", colour, 3)
        else:
            pen.rectangle(box, colour, "white")
        x = box[2]


def _label_bar(write: Any, row: Row, y: float, scale: float) -> None:
    write(_LEFT - 16, y - 10, row.name, 21, align=1)
    write(_LEFT - 16, y + 14, row.basis, 16, _FAINT, 1)
    x = float(_LEFT)
    for name, force in row.terms:
        if force * scale > 48:
            ground = "white" if row.total is None else _COLOURS[name]
            ink = "white" if ground == _COLOURS["steel web"] else _INK
            write(x + force * scale / 2, y, f"{force:.0f}", 17, ink, 0.5, ground)
        x += max(force, 0.0) * scale
    if row.total is None:
        write(min(x + 10, _WIDTH - 30 - 9 * len(_ending(row))), y, _ending(row), 17, _FAINT, ground="white")
    else:
        write(x + 10, y, _ending(row), 21, ground=_SHADE if row.is_code else "white")


def _ticks(reach: float) -> list[float]:
    power = 10 ** math.floor(math.log10(reach / 8))
    step = next(factor * power for factor in (1, 2, 5, 10) if reach / (factor * power) <= 8)
    return [index * step for index in range(int(reach / step) + 1)]


def _page(study: Study, voice: Voice) -> bytes:
    """The picture, and its figures as a table that can be copied."""
    say, names = voice.say, study.term_names
    table = [["kN", "", *map(say, names), ""]]
    for row in study.rows:
        forces = {name: f"{force:.0f}" for name, force in row.terms}
        table.append([say(row.name), say(row.basis), *(forces.get(name, "") for name in names), say(_ending(row))])
    return _PAGE.format(
        language=voice.language,
        title=html.escape(say(_title(study))),
        picture=base64.b64encode(_png(study, voice)).decode(),
        demand=f"Vu = {study.demand:.0f} kN" if study.demand else "",
        rows="\n".join("<tr>" + "".join(f"<td>{html.escape(cell)}</td>" for cell in row) + "</tr>" for row in table),
    ).encode()
