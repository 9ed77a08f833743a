"""The tag on bars that were laid out from a schedule. It goes wherever they do, so they never pass for modelled."""

from __future__ import annotations

from collections.abc import Iterable

from panelzone.model.members import Member, Segment
from panelzone.model.parts.cage import Cage
from panelzone.model.scene import Bars
from panelzone.model.structure import Structure

TAG = "Panelzone schedule"
_ASSUMED = "; assumed: "


def tag(topics: Iterable[str]) -> str:
    listed = " ".join(sorted(set(topics)))
    return TAG + _ASSUMED + listed if listed else TAG


def any_laid_out(bars: Bars) -> bool:
    return any(tag.startswith(TAG) for tag in bars.tags)


def assumed_topics(segment: Segment, bars: Bars) -> frozenset[str] | None:
    """The topics of the typical details that were assumed for this segment's cage. None unless it was laid out."""
    cage = segment.cage
    if not isinstance(cage, Cage):
        return None
    own = [layer.bars[0] for layer in cage.layers[len(cage.layers) // 2 :][:1]]
    own += [bar.bars[-1] for bar in cage.bars_at(segment.clear / 2)[:1]]
    tags = [found for bar in own if (found := bars.element_of(segment.bars[bar]).tag).startswith(TAG)]
    return frozenset(" ".join(found.partition(_ASSUMED)[2] for found in tags).split()) if tags else None


def bars_from(structure: Structure) -> dict[Member, str]:
    """Each member's source: "schedule" if its cage was laid out in any storey, and otherwise "model"."""
    laid = {one.member for one in structure.segments if assumed_topics(one, structure.scene.bars) is not None}
    return {member: "schedule" if member in laid else "model" for member in structure.members}
