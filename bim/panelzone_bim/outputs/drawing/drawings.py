"""The drawings of one run, each made once however many results share it."""

from __future__ import annotations

import threading
from collections.abc import Hashable, Iterable, Iterator, Sequence
from functools import cached_property, partial
from typing import Any, Callable

from panelzone.model.results import Report, Result
from panelzone.reuse import Store, reusing
from panelzone.workers import submit
from panelzone_bim.language import ENGLISH, Voice
from panelzone_bim.outputs.drawing.likeness import Likeness
from panelzone_bim.outputs.drawing.sheet import Detail, draw_sheet
from panelzone_bim.outputs.drawing.snapshot import raster
from panelzone_bim.outputs.drawing.snapshot.caption import Caption, caption_of
from panelzone_bim.outputs.drawing.snapshot.png import Band, to_band, to_png
from panelzone_bim.outputs.drawing.snapshot.system_fonts import Face, chinese_face
from panelzone_bim.outputs.drawing.vector import to_svg
from panelzone_bim.outputs.drawing.wrapping import count_wide

MOST_DRAWINGS = 2000  # of faults in a report, which keeps a tower's small enough to mail
_BANDS_IN_A_TASK, _SVGS_IN_A_TASK, _TEXTS_IN_A_TASK = 16, 32, 200

# A band of a snapshot goes by what it shows: a place, a caption or a drawing's identity. An SVG goes by its identity.
_Made = tuple[dict[Hashable, Band], dict[int, str]]


def _exactly(result: Result) -> Hashable:
    """A fault is shown among its own neighbours. Any other result may borrow the drawing of a like member."""
    finding = result.finding
    if finding.status in ("fail", "warn"):
        return result
    return (result.joint or result.segment).cache_key, result.view, finding.marks, finding.bars, finding.status


class Drawings:
    """Draws the results of one report. Only a snapshot's heading names a member, so like details share the rest."""

    def __init__(self, report: Report, *, voice: Voice = ENGLISH) -> None:
        self.voice = voice
        self._report = report
        self._lock = threading.Lock()
        self._identities: dict[Hashable, int] = {}
        self._snapshots: dict[Result, tuple[str, Caption, int]] = {}
        self._bands: dict[Hashable, Band] = {}
        self._svgs: dict[int, str] = {}
        self._submitted: list[Callable[[], list[_Made]]] = []
        self._asked_bands: set[Hashable] = set()
        self._asked_svgs: set[int] = set()

    def png(self, result: Result) -> bytes:
        """The drawing under its place, and a caption that gives the rule and the value against the limit."""
        if self._stand_in:
            return self._stand_in.png(result)
        if result not in self._snapshots:
            self.prepare([result])
        self._collect()
        return to_png([self._bands[key] for key in self._snapshots[result]], raster.palette(result.status))

    def svg(self, result: Result) -> str:
        """The drawing alone."""
        self.prepare_svgs([result])
        self._collect()
        return self._svgs[self.identity(result)]

    def prepare(self, results: Iterable[Result]) -> None:
        """Begin these snapshots, which is quicker than asking for them one by one. Other cores may work meanwhile."""
        if self._stand_in:
            return self._stand_in.prepare(results)
        voice, face = self.voice, self._face
        snapshots = {
            result: (voice.say(result.place), caption_of(result, voice), self.identity(result))
            for result in results
            if result not in self._snapshots
        }
        with self._lock:
            new = _not_yet((key for keys in snapshots.values() for key in keys), self._asked_bands)
            sheets = [key for key in new if isinstance(key, int)]
            # The report will want these too, and one sheet serves both.
            as_svg = set(_not_yet(sheets[: max(MOST_DRAWINGS - len(self._asked_svgs), 0)], self._asked_svgs))
            texts = _batches([key for key in new if not isinstance(key, int)], _TEXTS_IN_A_TASK)
            tasks = list(self._tasks(sheets, set(sheets), as_svg))
            tasks += (partial(_letter, batch, face) for batch in texts)
            self._submitted.append(submit(tasks))
            self._snapshots.update(snapshots)
        return None

    def prepare_svgs(self, results: Iterable[Result]) -> None:
        """As `prepare`, for `svg`."""
        identities = list(map(self.identity, results))
        with self._lock:
            if new := _not_yet(identities, self._asked_svgs):
                self._submitted.append(submit(self._tasks(new, set(), set(new))))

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

    def _tasks(self, identities: list[int], as_band: set[int], as_svg: set[int]) -> Iterator[Callable[[], _Made]]:
        details = self._likeness.details
        for batch in _batches(identities, _BANDS_IN_A_TASK if as_band else _SVGS_IN_A_TASK):
            orders = [(one, details[one], one in as_band, one in as_svg) for one in batch]
            yield partial(_draw, orders, self.voice, self._face if as_band else None)

    def _collect(self) -> None:
        with self._lock:
            while self._submitted:
                for bands, svgs in self._submitted[-1]():
                    self._bands.update(bands)
                    self._svgs.update(svgs)
                self._submitted.pop()

    @cached_property
    def _face(self) -> Face | None:
        return None if self.voice.language == ENGLISH.language else chinese_face()

    @cached_property
    def _stand_in(self) -> Drawings | None:
        """Snapshots are in English, in the same units, on a machine with no font for the language."""
        english = Voice(units=self.voice.units)
        return None if self._face or self.voice == english else Drawings(self._report, voice=english)

    @cached_property
    def _likeness(self) -> Likeness:
        return Likeness(self._report, self.voice)


def _not_yet(keys: Iterable[Any], asked: set[Any]) -> list[Any]:
    new = [key for key in dict.fromkeys(keys) if key not in asked]
    asked.update(new)
    return new


def _batches(items: list[Any], size: int) -> Iterator[list[Any]]:
    return (items[start : start + size] for start in range(0, len(items), size))


def _draw(orders: Sequence[tuple[int, Detail, bool, bool]], voice: Voice, face: Face | None) -> _Made:
    bands: dict[Hashable, Band] = {}
    svgs = {}
    with reusing(Store()):
        for identity, detail, as_band, as_svg in orders:
            sheet = draw_sheet(detail, voice)
            if as_band:
                bands[identity] = to_band(raster.painted(sheet, face))
            if as_svg:
                svgs[identity] = to_svg(sheet, detail.status)
    return bands, svgs


def _letter(texts: Sequence[str | Caption], face: Face | None) -> _Made:
    def image(one: str | Caption) -> Any:
        if isinstance(one, Caption):
            return raster.captioned(one, face)
        # A model's own names may be Chinese in any voice.
        return raster.heading(one, face or (chinese_face() if count_wide(one) else None))

    return {one: to_band(image(one)) for one in texts}, {}
