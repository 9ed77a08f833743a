"""The drawings of one run, each made once however many results share it."""

from __future__ import annotations

from collections.abc import Hashable, Iterable
from functools import cached_property
from typing import Callable

from panelzone.model.results import Report, Result
from panelzone_bim.language import ENGLISH, Voice
from panelzone_bim.outputs.drawing import sheet_notes
from panelzone_bim.outputs.drawing.bars import BarDrawer
from panelzone_bim.outputs.drawing.caption import caption_of
from panelzone_bim.outputs.drawing.figures import Disc, Figure, Layer
from panelzone_bim.outputs.drawing.marks import draw_marks
from panelzone_bim.outputs.drawing.page import Page
from panelzone_bim.outputs.drawing.png import Picture
from panelzone_bim.outputs.drawing.raster import heading, to_picture
from panelzone_bim.outputs.drawing.solids import SolidDrawer
from panelzone_bim.outputs.drawing.system_fonts import Face, chinese_face
from panelzone_bim.outputs.drawing.vector import SvgWriter
from panelzone_bim.outputs.drawing.wrapping import count_wide


class Drawings:
    """Draws the results of one report. Only a snapshot's heading names a member, so like details share the rest."""

    def __init__(self, report: Report, *, voice: Voice = ENGLISH) -> None:
        self.voice = voice
        self._report = report
        self._sheets: dict[Hashable, tuple[Layer, ...]] = {}
        self._layers: dict[Hashable, Layer] = {}
        self._svg = SvgWriter()
        self._pictures: dict[Hashable, Picture] = {}

    def png(self, result: Result) -> bytes:
        """The drawing under its place, and a caption that gives the rule and the value against the limit."""
        if self._stand_in:
            return self._stand_in.png(result)
        caption = caption_of(result, self.voice)
        key = (self.svg(result), caption)  # members that differ elsewhere often look alike where they are cut
        if key not in self._pictures:
            figures = [figure for layer in self._sheet(result) for figure in layer.figures]
            self._pictures[key] = to_picture(figures, caption, self._face)
        place = self.voice.say(result.place)
        # A model's own names may be Chinese in any voice.
        return self._pictures[key].png(heading(place, self._face or (chinese_face() if count_wide(place) else None)))

    def svg(self, result: Result) -> str:
        """The drawing alone."""
        return self._svg.write(self._sheet(result), result.status)

    def identity(self, result: Result) -> Hashable:
        """Equal for results that have the same drawing."""
        finding = result.finding
        return (result.joint or result.segment).signature, result.view, finding.marks, finding.bars, finding.status

    @cached_property
    def _face(self) -> Face | None:
        return None if self.voice.language == ENGLISH.language else chinese_face()

    @cached_property
    def _stand_in(self) -> Drawings | None:
        """Snapshots are in English, in the same units, on a machine with no font for the language."""
        english = Voice(units=self.voice.units)
        return None if self._face or self.voice == english else Drawings(self._report, voice=english)

    @cached_property
    def _solids(self) -> SolidDrawer:
        return SolidDrawer(self._report.structure.parts)

    @cached_property
    def _bars(self) -> BarDrawer:
        return BarDrawer(self._report.structure.scene.bars)

    def _sheet(self, result: Result) -> tuple[Layer, ...]:
        key = self.identity(result)
        if key not in self._sheets:
            page = Page(result.view)
            solids, bars = self._solids.draw(result.frame, page), self._bars.draw(result, page)
            size = sheet_notes.overall_size(result)
            legend = sheet_notes.key_rows(solids, bars)
            discs = tuple(figure for figure in bars.figures if isinstance(figure, Disc))
            marks, voice = result.finding.marks, self.voice
            self._sheets[key] = (
                solids,
                Layer(bars.figures),
                self._shared(("margins", page.key, size), lambda: sheet_notes.margins(size, page, voice)),
                self._shared(("key", legend), lambda: sheet_notes.key(legend, voice)),
                self._shared(("marks", page.key, marks, discs), lambda: draw_marks(marks, discs, page, voice)),
                Layer([sheet_notes.title(result, voice)]),
            )
        return self._sheets[key]

    def _shared(self, key: Hashable, draw: Callable[[], Iterable[Figure]]) -> Layer:
        if key not in self._layers:
            self._layers[key] = Layer(list(draw()))
        return self._layers[key]
