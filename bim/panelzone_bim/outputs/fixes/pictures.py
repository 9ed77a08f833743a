"""A change drawn twice from one place: with its fault marked, and as corrected, with the new bars marked."""

from __future__ import annotations

from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from panelzone.fixing.result import Change
from panelzone.model.results import Finding, Report, Result, View
from panelzone.reuse import Store, reusing
from panelzone_bim.language import Voice
from panelzone_bim.outputs.drawing.likeness import Likeness
from panelzone_bim.outputs.drawing.page import depth_axis
from panelzone_bim.outputs.drawing.sheet import Cutout, draw_sheet
from panelzone_bim.outputs.drawing.vector import to_svg

_UNMARKED = Finding("pass", "")
_MARGIN = 60.0  # mm round a plain section
_FROM_THE_END = 200.0  # where that is cut, among the end hoops
_DEPTH_SEEN = 200.0
_SAME_PLACE = 8.0  # mm that a bar may move without being shown as new


class Pair(NamedTuple):
    before: str
    after: str


class Pictures:
    def __init__(self, before: Report, after: Report, voice: Voice) -> None:
        self._voice, self._store = voice, Store()
        self._before, self._after = Likeness(before, voice), Likeness(after, voice)
        self._found = set(before.failures)
        self._pairs: dict[tuple[int, int], Pair] = {}

    def of(self, change: Change) -> list[Pair]:
        """As SVG: a section, and an elevation if a failure is seen in one."""
        return list(map(self.at, _shown(change)))

    def at(self, result: Result) -> Pair:
        if result not in self._found:  # it arose on the way, and points at bars that the given model does not have
            result = replace(result, finding=replace(result.finding, bars=()))
        key = self._before.number(result), self._after.number(replace(result, finding=_UNMARKED))
        if key not in self._pairs:
            old, new = self._before.details[key[0]], self._after.details[key[1]]
            with reusing(self._store):
                details = old, new._replace(marked=_are_new(old.cutout, new.cutout))
                self._pairs[key] = Pair(*(to_svg(draw_sheet(one, self._voice), one.status) for one in details))
        return self._pairs[key]


def _are_new(old: Cutout, new: Cutout) -> Any:
    """Whether each bar looks unlike all that were there. A cage is drawn again whole, but most of it as it was."""
    across = [axis for axis in range(3) if axis != depth_axis(new.view)]
    was, now = (
        np.column_stack([bars.bounds[:, :, across].reshape(-1, 4) / _SAME_PLACE, bars.diameter])
        for bars in (old.bars, new.bars)
    )
    was = np.unique(was.round(1), axis=0)
    return (np.abs(now[:, None] - was).max(axis=2) > 1).all(axis=1)


def _shown(change: Change) -> list[Result]:
    """The worst failure of each kind of view, among those that are marked if any is."""
    ranked = sorted(change.cleared, key=lambda result: (not result.finding.marks, -(result.ratio or 0.0)))
    by_kind = {result.view.kind: result for result in reversed(ranked)}
    if ranked and "section" not in by_kind:
        by_kind["section"] = _plain_section(ranked[0], change)
    return [by_kind[kind] for kind in ("section", "elevation") if kind in by_kind]


def _plain_section(like: Result, change: Change) -> Result:
    """Through the joint where plates change, and otherwise through the member."""
    joint = like.joint if change.kind == "plates" else None
    segment = like.segment if joint or like.segment in change.segments else change.segments[0]
    (x, y), (width, depth) = segment.outer_section.centre, segment.outer_section.size
    across, up = width / 2 + _MARGIN, depth / 2 + _MARGIN
    at = joint.depth / 2 if joint else min(_FROM_THE_END, segment.clear / 2)
    view = View("section", at, (x - across, y - up, at - _DEPTH_SEEN), (x + across, y + up, at + _DEPTH_SEEN))
    return replace(like, finding=_UNMARKED, segment=segment, joint=joint, view=view)
