"""The typical details for one member in one layout."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any, Optional

from panelzone.model import laid_out
from panelzone.model.given.settings import Settings
from panelzone.model.members import Segment
from panelzone.settings.details import DETAILS, preset_details
from panelzone.settings.selection import matches

Layout = Optional[Mapping[str, int]]  # which bound each factor is at; None for the usual values
_THICKEST_COVER = 0.2  # of the shorter side


def stated_details(settings: Settings, segment: Segment) -> Mapping[str, Any]:
    stated = settings.details
    for entry in settings.members:
        if entry.details and matches(entry.selector, segment.elements, segment.role, segment.level):
            stated = {**stated, **entry.details}
    return stated


class Details:
    """It notes each detail that is asked for and not set, so that nothing is assumed unseen."""

    def __init__(self, stated: Mapping[str, Any], layout: Layout) -> None:
        self._stated, self._layout = stated, layout
        self._preset = preset_details(stated.get("preset", ""))
        self.asked: set[str] = set()
        self.assumed: set[str] = set()
        self.preset = ""  # its name, once a value has been taken from it

    @property
    def tag(self) -> str:
        """For the bars that were laid out with these."""
        return laid_out.tag((DETAILS[key].topic for key in self.assumed), self.preset)

    def __getitem__(self, key: str) -> Any:
        self.asked.add(key)
        if key in self._stated:
            return self._stated[key]
        if key in self._preset:
            self.preset = self._stated["preset"]
            return self._preset[key]
        detail = DETAILS[key]
        if not detail.factor:
            return detail.usual
        self.assumed.add(key)
        return detail.usual if self._layout is None else detail.bounds[self._layout[detail.factor]]

    def cover(self, segment: Segment, in_row: float | None) -> float:
        if in_row is not None:
            return in_row
        key = f"{segment.role}_cover"
        cover = self[key].of(whole=segment.options.cover)
        return min(cover, _THICKEST_COVER * min(segment.outer_section.size)) if key in self.assumed else cover

    def splices(self, kind: str, place: str, clear: float, diameter: float) -> tuple[float, tuple[float, float]] | None:
        """The length of a lap, or 0 for a coupler, and the middle of the splice in each of two alternating sets."""
        if self[kind] == "none":
            return None
        lap = min(self["lap_length"].of(diameter), 0.9 * clear) if self[kind] == "lap" else 0.0
        stagger, at = min(self["splice_stagger"].of(), 0.9 * clear - lap), self[place]
        start = (clear - lap - stagger) / 2 if at == "middle" else min(at.of(whole=clear), clear - lap - stagger)
        return round(lap, 1), (round(start + lap / 2, 1), round(start + lap / 2 + stagger, 1))
