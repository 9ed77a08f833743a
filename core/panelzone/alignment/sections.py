"""Sections that differ between the two models."""

from __future__ import annotations

from collections.abc import Iterator

from panelzone.model.given.analysis import Outline, Placement
from panelzone.model.members import CAGED, Segment
from panelzone.model.parts.sections import Direction, Section, across
from panelzone.model.text import joined, text

_SAME_SIZE = 10.0  # mm
_SAME_THICKNESS = 0.6


def differing(placement: Placement) -> Iterator[tuple[Segment, str]]:
    """Each segment that differs from one of its lines, with how. Any of its pieces may agree for it."""
    for segment, lines in placement.lines.items():
        axis2 = placement.axes.get(segment)
        for section in dict.fromkeys(along.line.section for along in lines) if axis2 else ():
            assert axis2
            pieces = segment.pieces
            for theirs, sections in (
                (section.concrete_outline, [one.concrete_section for one in pieces if one.kind in CAGED]),
                (section.steel_outline, [one.steel_section for one in pieces]),
            ):
                ours = [_measured(one, axis2) for one in sections if one]
                if theirs and not any(_agree(theirs, one) for one in ours):
                    yield (
                        segment,
                        text(
                            "{section} is {theirs} in the analysis model, where the model has {ours}",
                            section=section.name,
                            theirs=_shown(theirs),
                            ours=_shown(ours[0]) if ours else text("a member of another material"),
                        ),
                    )


def _measured(section: Section, axis2: Direction) -> Outline:
    flange = web = section.thickness if section.shape == "tube" else 0.0
    if section.shape in ("H", "box"):
        flange, web = (
            max((wall.thickness for wall in section.walls if wall.along == along), default=0.0)
            for along in (across(axis2), axis2)
        )
    return Outline(section.shape, section.extent(axis2), section.extent(across(axis2)), flange, web)


def _agree(theirs: Outline, ours: Outline) -> bool:
    return (
        theirs.shape == ours.shape
        and max(abs(theirs.depth - ours.depth), abs(theirs.width - ours.width)) <= _SAME_SIZE
        and max(abs(theirs.flange - ours.flange), abs(theirs.web - ours.web)) <= _SAME_THICKNESS
    )


def _shown(outline: Outline) -> str:
    sizes = (outline.depth, outline.width, outline.web, outline.flange)
    if outline.shape in ("circle", "tube"):
        sizes = (outline.depth, 0, outline.web, 0)
    sign = {"rectangle": "", "other": "", "box": "□", "circle": "Ø", "tube": "Ø", "cross-H": "XH"}
    figures = "×".join(f"{round(size, 1):g}" for size in sizes if size)
    return joined("", (sign.get(outline.shape, outline.shape), f"{figures} mm"))
