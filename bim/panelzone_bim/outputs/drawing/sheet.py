"""A finding's sheet, drawn from plain values that can be sent to another process."""

from __future__ import annotations

from typing import Any, NamedTuple

from panelzone.model.joints import Point
from panelzone.model.results import Mark, View
from panelzone_bim.language import Voice
from panelzone_bim.outputs.drawing import sheet_notes
from panelzone_bim.outputs.drawing.bars import SeenBars, draw_bars
from panelzone_bim.outputs.drawing.diagram import ELEVATION_FOOT, Diagram, draw_diagram
from panelzone_bim.outputs.drawing.figures import Disc, Figure
from panelzone_bim.outputs.drawing.marks import draw_marks
from panelzone_bim.outputs.drawing.page import page_of
from panelzone_bim.outputs.drawing.solids import SeenSolid, draw_solids


class Cutout(NamedTuple):
    """What lies in a view, in the result's frame."""

    view: View
    solids: list[SeenSolid]
    bars: SeenBars


class Detail(NamedTuple):
    """All that a sheet shows. Its words are already in the reader's language."""

    cutout: Cutout
    size: tuple[Point, Point]  # see `sheet_notes.overall_size`
    marked: Any  # whether each bar of the cutout is
    marks: tuple[Mark, ...]
    title: str
    status: str
    diagram: Diagram | None = None


def draw_sheet(detail: Detail, voice: Voice) -> list[Figure]:
    """From the back to the front."""
    cutout, (low, high) = detail.cutout, detail.size
    page = page_of(cutout.view, ELEVATION_FOOT) if detail.diagram else page_of(cutout.view)
    solids = draw_solids(cutout.solids, page)
    bars = draw_bars(cutout.bars, detail.marked, page, ((high[0] - low[0]) / 2, (high[1] - low[1]) / 2))
    discs = [figure for figure in bars.figures if isinstance(figure, Disc)]
    return [
        *solids,
        *bars.figures,
        *sheet_notes.margins(detail.size, page, voice),
        *sheet_notes.key(sheet_notes.key_rows(solids, bars), voice),
        *draw_marks(detail.marks, discs, page),
        *(draw_diagram(detail.diagram, page) if detail.diagram else ()),
        sheet_notes.title_line(detail.title),
    ]
