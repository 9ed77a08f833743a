"""The columns, beams and joints that findings are about, with their names on site, their storeys and the grid."""

from __future__ import annotations

from typing import Any

from panelzone.model.joints import Joint
from panelzone.model.members import Segment
from panelzone.model.site.grids import natural
from panelzone.model.structure import AssembledStructure
from panelzone_bim.language import Voice


def subjects_of(structure: AssembledStructure) -> list[Segment | Joint]:
    """In the order by which the page numbers them."""
    return [*structure.segments, *structure.joints]


def site_data(structure: AssembledStructure, voice: Voice) -> tuple[dict[object, int], dict[str, Any]]:
    """Each segment's and joint's position among the subjects, and what the plan and the building are drawn from."""
    subjects = subjects_of(structure)
    capped = {joint.below for joint in structure.joints if joint.place == "head"}
    heights = storey_heights(structure)
    rows = [_subject(subject, _length(subject, subject in capped), structure, voice) for subject in subjects]
    storeys = {name: number for number, name in enumerate(heights)}
    in_order = sorted(rows, key=lambda row: (storeys[row["level"]], natural(row["grid"]), natural(row["mark"])))
    for number, row in enumerate(in_order):
        row["order"] = number
    grid = [[line.name, [[round(x), round(y)] for x, y in line.points]] for line in structure.locations.grid_lines]
    site = {"subjects": rows, "levels": list(heights), "heights": list(map(round, heights.values())), "grid": grid}
    return {subject: number for number, subject in enumerate(subjects)}, site


def storey_heights(structure: AssembledStructure) -> dict[str, float]:
    """The storeys that hold something, from the bottom up."""
    locations, heights = structure.locations, {}
    subjects: list[Segment | Joint] = [*structure.joints, *structure.segments]
    for subject in subjects:
        heights[locations.of(subject).storey] = float(subject.frame.origin[2])
    heights.update((storey.name, storey.elevation) for storey in locations.storeys if storey.name in heights)
    return dict(sorted(heights.items(), key=lambda storey: storey[1]))


def _length(subject: Segment | Joint, under_joint: bool) -> float:
    """A column with no joint at its head is drawn on through the slab there, so as to leave no gap."""
    if isinstance(subject, Joint):
        return subject.depth
    if subject.role == "beam" or under_joint:
        return subject.clear
    member = subject.member
    to_top = member.length - float((subject.frame.origin - member.frame.origin) @ member.frame.axes[2])
    return max(subject.clear, min(subject.height, to_top))


def _subject(subject: Segment | Joint, length: float, structure: AssembledStructure, voice: Voice) -> dict[str, Any]:
    segment = subject.below if isinstance(subject, Joint) else subject
    where, section = structure.locations.of(subject), segment.outer_section
    return {
        "noun": where.role,
        "id": segment.member.id,
        "name": segment.member.name,
        "title": voice.say(structure.locations.title(subject)),
        "mark": where.mark,
        "grid": voice.say(where.position),
        "level": where.storey,
        "origin": subject.frame.origin.round(1).tolist(),
        "axes": subject.frame.axes.round(6).tolist(),
        "size": [round(side) for side in section.size],
        "round": section.shape in ("circle", "tube"),
        "length": round(length),
    }
