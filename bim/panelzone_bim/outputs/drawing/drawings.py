"""The drawings of one run, each made once however many results share it."""

from __future__ import annotations

import threading
from collections.abc import Hashable, Iterable
from functools import cached_property, partial
from typing import Callable

from PIL import Image

from panelzone.model.results import Report, Result
from panelzone_bim.language import ENGLISH, Voice
from panelzone_bim.outputs.drawing import raster, sheet_notes
from panelzone_bim.outputs.drawing.bars import BarDrawer
from panelzone_bim.outputs.drawing.caption import caption_of
from panelzone_bim.outputs.drawing.figures import Disc, Figure, Layer
from panelzone_bim.outputs.drawing.likeness import Likeness
from panelzone_bim.outputs.drawing.marks import draw_marks
from panelzone_bim.outputs.drawing.page import Page
from panelzone_bim.outputs.drawing.png import Band, to_band, to_bands, to_png
from panelzone_bim.outputs.drawing.solids import SolidDrawer
from panelzone_bim.outputs.drawing.system_fonts import Face, chinese_face
from panelzone_bim.outputs.drawing.vector import SvgWriter
from panelzone_bim.outputs.drawing.wrapping import count_wide


def _exactly(result: Result) -> Hashable:
    finding = result.finding
    return (result.joint or result.segment).signature, result.view, finding.marks, finding.bars, finding.status


class Drawings:
    """Draws the results of one report. Only a snapshot's heading names a member, so like details share the rest."""

    def __init__(self, report: Report, *, voice: Voice = ENGLISH) -> None:
        self.voice = voice
        self._report = report
        self._lock = threading.Lock()
        self._identities: dict[Hashable, int] = {}
        self._sheets: dict[int, tuple[Layer, ...]] = {}
        self._layers: dict[Hashable, Layer] = {}
        self._svg = SvgWriter()
        self._snapshots: dict[Result, dict[Hashable, Callable[[], Image.Image]]] = {}
        self._bands: dict[Hashable, Band] = {}

    def png(self, result: Result) -> bytes:
        """The drawing under its place, and a caption that gives the rule and the value against the limit."""
        if self._stand_in:
            return self._stand_in.png(result)
        bands = []
        for key, paint in self._painters(result).items():
            if key not in self._bands:
                self._bands[key] = to_band(paint())
            bands.append(self._bands[key])
        return to_png(bands, raster.palette(result.status))

    def prepare(self, results: Iterable[Result]) -> None:
        """Draw ahead for `png`, which is quicker for many results than asking for them one by one."""
        drawings = self._stand_in or self
        painters = {key: paint for result in results for key, paint in drawings._painters(result).items()}
        new = [key for key in painters if key not in drawings._bands]
        drawings._bands.update(zip(new, list(to_bands(painters[key]() for key in new))))

    def _painters(self, result: Result) -> dict[Hashable, Callable[[], Image.Image]]:
        """For each band of a snapshot from the top, by what it shows."""
        found = self._snapshots.get(result)
        if found is None:
            place, caption, face = self.voice.say(result.place), caption_of(result, self.voice), self._face
            sheet = self._sheet(result)
            found = self._snapshots[result] = {
                # A model's own names may be Chinese in any voice.
                place: partial(raster.heading, place, face or (chinese_face() if count_wide(place) else None)),
                caption: partial(raster.captioned, caption, face),
                sheet: partial(raster.painted, sheet, face),
            }
        return found

    def svg(self, result: Result) -> str:
        """The drawing alone."""
        return self._svg.write(self._sheet(result), result.status)

    def identity(self, result: Result) -> int:
        """Equal for results that have the same drawing."""
        exact = _exactly(result)
        with self._lock:  # the app draws its page while it writes the topics
            found = self._identities.get(exact)
            if found is None:
                found = self._identities[exact] = self._likeness.number(result)
        return found

    def known_identity(self, result: Result) -> int | None:
        """That of an identical result, if there has been one. It takes no look at the model."""
        return self._identities.get(_exactly(result))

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

    @cached_property
    def _likeness(self) -> Likeness:
        return Likeness(self._report, self._solids, self._bars, self.voice)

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
