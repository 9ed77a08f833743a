"""The levels at which beams meet a stack of columns."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from panelzone.assembly.solids.prisms import Prism
from panelzone.geometry.boxes import overlap

_ONE_LEVEL = 100.0


class Contact(NamedTuple):
    """A beam by one face of a column, or inside it. Heights are world Z."""

    beam: Prism
    bottom: float
    top: float
    is_pinned: bool = False
    is_supported: bool = False  # its other end is on a column


@dataclass(eq=False)
class Site:
    """The beams at one level of a stack. Heights are world Z."""

    bottom: float
    top: float
    ends: list[Contact]
    beams: list[Prism] = field(default_factory=list)  # those that frame in, and pieces wholly inside the column
    passing: list[Prism] = field(default_factory=list)  # those that lap the column and frame into a girder
    is_seat: bool = False  # the beams lie on the column or under it, and none of its bars enters them

    @property
    def is_pinned(self) -> bool:
        return all(end.is_pinned for end in self.ends)


def gather_sites(ends: Sequence[Contact], width: float) -> list[Site]:
    """Between stepped floors, a piece of column that is shorter than it is wide acts as part of the joint."""
    levels: list[Site] = []
    for end in sorted(ends, key=lambda end: (end.bottom, end.top)):
        if levels and end.bottom < levels[-1].top + _ONE_LEVEL:
            levels[-1].top = max(levels[-1].top, end.top)
            levels[-1].ends.append(end)
        else:
            levels.append(Site(end.bottom, end.top, [end]))
    sites = levels[:1]
    for level in levels[1:]:
        last = sites[-1]
        if level.bottom - last.top < width and not (level.is_pinned or last.is_pinned):
            sites[-1] = Site(last.bottom, level.top, last.ends + level.ends)
        else:
            sites.append(level)
    return sites


def level_with(site: Site, contacts: Sequence[Contact]) -> list[Prism]:
    level = (one.beam for one in contacts if overlap((one.bottom, one.top), (site.bottom, site.top)) > 0)
    return list(dict.fromkeys(level))
