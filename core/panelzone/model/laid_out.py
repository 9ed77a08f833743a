"""The tag on bars that were laid out from a schedule. It goes wherever they do, so they never pass for modelled."""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple

from panelzone.model.members import Member, Segment
from panelzone.model.parts.cage import Cage
from panelzone.model.scene import Bars
from panelzone.model.structure import AssembledStructure

TAG = "Panelzone schedule"
_PRESET, _ASSUMED = "; details preset: ", "; assumed: "


class Basis(NamedTuple):
    """What a laid-out cage rests on, besides its row and the details that the office stated."""

    assumed: frozenset[str]  # the topics of the typical details that were not set
    preset: str


def tag(topics: Iterable[str], preset: str = "") -> str:
    listed = " ".join(sorted(set(topics)))
    return TAG + (preset and _PRESET + preset) + (listed and _ASSUMED + listed)


def preset_in(tags: Iterable[str]) -> str:
    names = (tag.partition(_PRESET)[2].partition(";")[0] for tag in tags if tag.startswith(TAG))
    return max(names, default="")


def any_laid_out(bars: Bars) -> bool:
    return any(tag.startswith(TAG) for tag in bars.tags)


def basis_of(segment: Segment, bars: Bars) -> Basis | None:
    """None unless its cage was laid out."""
    cage = segment.cage
    if not isinstance(cage, Cage):
        return None
    own = [layer.bars[0] for layer in cage.layers[len(cage.layers) // 2 :][:1]]
    own += [bar.bars[-1] for bar in cage.bars_at(segment.clear / 2)[:1]]
    tags = [found for bar in own if (found := bars.element_of(segment.bars[bar]).tag).startswith(TAG)]
    topics = " ".join(found.partition(_ASSUMED)[2] for found in tags).split()
    return Basis(frozenset(topics), preset_in(tags)) if tags else None


def bars_from(structure: AssembledStructure) -> dict[Member, str]:
    """Each member's source: "schedule" if its cage was laid out in any storey, and otherwise "model"."""
    laid = {one.member for one in structure.segments if basis_of(one, structure.scene.bars)}
    return {member: "schedule" if member in laid else "model" for member in structure.members}
