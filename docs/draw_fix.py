"""Draw the README's before-and-after picture from a sample, as `panelzone fix` corrects it.

python docs/draw_fix.py
"""

from __future__ import annotations

import html
from pathlib import Path
from tempfile import TemporaryDirectory

from panelzone_bim import fix_files
from panelzone_bim.language import ENGLISH
from panelzone_bim.outputs.drawing.figures import HEIGHT, MARK_COLOURS, PENS, WIDTH
from panelzone_bim.outputs.fixes.pictures import Pictures
from panelzone_bim.outputs.fixes.words import step, weight

HERE = Path(__file__).parent
SAMPLE, RULE = HERE.parent / "samples_ifc/src_encased_h.ifc", "bar-spacing-max"
HEADING = 130


def picture() -> str:
    with TemporaryDirectory() as folder:
        proved = fix_files(SAMPLE, folder)
    ((change, failure),) = (
        (change, result)
        for change in proved.fixes.changes
        for result in proved.cleared_by(change)
        if result.rule == RULE
    )
    headings = (
        ("fail", f"Before: {failure.title.lower()}", failure.place),
        ("pass", f"After: checked again, {weight(change.kilograms)}", step(change.items[0])),
    )
    parts = []
    drawings = Pictures(proved.fixes.before, proved.proof, ENGLISH).at(failure)
    for x, drawing, (status, title, detail) in zip((0, WIDTH), drawings, headings):
        parts += [
            f'<text x="{x + 24}" y="58" font-size="46" font-weight="bold" fill="{MARK_COLOURS[status]}">{title}</text>',
            f'<text x="{x + 24}" y="106" font-size="32" fill="{PENS["ink"]}">{html.escape(detail)}</text>',
            drawing.replace("<svg ", f'<svg x="{x}" y="{HEADING}" width="{WIDTH}" height="{HEIGHT}" ', 1),
        ]
    width, height = 2 * WIDTH, HEADING + HEIGHT
    start = f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {width} {height}" font-family="Arial,sans-serif">'
    return "\n".join([start, f'<rect width="{width}" height="{height}" fill="#fff"/>', *parts, "</svg>\n"])


if __name__ == "__main__":
    (HERE / "images/before-and-after.svg").write_bytes(picture().encode("utf-8"))
