"""The columns, beams and joints that findings are about, with where each stands in plan."""

from __future__ import annotations

from typing import Any

from panelzone.geometry.coordinates import CoordinateSystem
from panelzone.model.members import Segment
from panelzone.model.structure import Structure


def subjects_data(structure: Structure) -> tuple[dict[object, int], list[dict[str, Any]]]:
    """Each segment's and joint's position in the list, and the list."""
    rows = [
        *(
            _subject(segment.role, segment, segment.level, segment.frame, segment.signature)
            for segment in structure.segments
        ),
        *(_subject("joint", joint.below, joint.level, joint.frame, joint.signature) for joint in structure.joints),
    ]
    details: dict[object, int] = {}
    for row in rows:
        row["detail"] = details.setdefault(row["detail"], len(details))
    return {subject: number for number, subject in enumerate((*structure.segments, *structure.joints))}, rows


def _subject(noun: str, segment: Segment, level: str, frame: CoordinateSystem, signature: object) -> dict[str, Any]:
    section = segment.outer_section
    return {
        "noun": noun,
        "id": segment.member.id,
        "name": segment.member.name or segment.member.id,
        "level": level,
        "detail": signature,
        "origin": frame.origin.round(1).tolist(),
        "axes": frame.axes.round(6).tolist(),
        "size": [round(side) for side in section.size],
        "round": section.shape in ("circle", "tube"),
        "length": round(segment.clear),
    }
