"""Where a stack of columns has joints, which segments meet in each, and what each is called."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Mapping
from typing import NamedTuple

from panelzone.assembly.levels import Levels, told_apart
from panelzone.assembly.members.sites import Site
from panelzone.assembly.members.storeys import ClearHeight
from panelzone.model.joints import Place
from panelzone.model.members import Member, Segment
from panelzone.model.text import text
from panelzone.model.unknown import Unknown

_SEAT = Unknown(
    text("The column ends against these beams and none of its bars enters them, so they may only bear on each other."),
    text("Model the column's bars into the joint, or set the beams as pinned if they only bear."),
)


class JointPlace(NamedTuple):
    site: Site
    below: Segment
    above: Segment | None
    level: str
    place: Place

    @property
    def doubt(self) -> Unknown | None:
        return _SEAT if self.site.is_seat else None


def joint_places(segments: Mapping[ClearHeight, Segment], levels: Levels) -> Iterator[JointPlace]:
    """Joints at the foot come last, so that they never take the name of a joint above."""
    clear_heights = list(segments)
    taken: dict[Member, set[str]] = defaultdict(set)

    def named(site: Site, below: Segment, above: Segment | None, place: Place) -> JointPlace:
        level = told_apart(levels.carried_at(site.top), site.top, taken[below.member])
        return JointPlace(site, below, above, level, place)

    for clear_height, following in zip(clear_heights, [*clear_heights[1:], None]):
        below = segments[clear_height]
        for landing in clear_height.landings:
            yield named(landing, below, below, "within")
        if clear_height.head.site:
            above = (
                segments[following] if following and _carries_on(clear_height, following, segments, levels) else None
            )
            yield named(clear_height.head.site, below, above, "head")
    for clear_height in clear_heights:
        if clear_height.foot.kind == "base" and clear_height.foot.site:
            yield named(clear_height.foot.site, segments[clear_height], None, "foot")


def _carries_on(
    clear_height: ClearHeight, following: ClearHeight, segments: Mapping[ClearHeight, Segment], levels: Levels
) -> bool:
    """A stub that is short, or has no bars, takes no shear, and must not lower the joint's demand."""
    if following.foot.site is not clear_height.head.site:
        return False
    reaches_floor = levels.floor_near(following.whole[1]) is not None and following.height > 1500
    if following.head.kind != "free" or reaches_floor:
        return True
    is_plain = _has_no_bars(segments[following]) and not _has_no_bars(segments[clear_height])
    return following.height >= 0.45 * clear_height.height and not is_plain


def _has_no_bars(column: Segment) -> bool:
    cage = column.cage
    return column.kind == "rc" and not isinstance(cage, Unknown) and not cage.main_bars_at(column.clear / 2)
