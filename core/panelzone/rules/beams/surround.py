"""What lies round a beam's section and counts for cover and clearance: its slab, and the plates on its steel.

Each function leaves a column as it is.
"""

from __future__ import annotations

from dataclasses import replace

import shapely

from panelzone.geometry.boxes import overlap
from panelzone.model.members import Segment
from panelzone.model.parts.cage import Tie
from panelzone.model.parts.sections import Section, Wall
from panelzone.model.text import text
from panelzone.model.unknown import CannotCheck, known
from panelzone.rules.beams import measures

SLAB = "A slab that lies on a beam counts as its cover."
PLATES = "A beam's side plates, cover plates and haunches count as its steel. Splice plates, bolts and studs do not."
_THINNEST_SLAB = 100.0


def with_slab(segment: Segment) -> Segment:
    """With the slab as part of its concrete. If the model lacks the slab that the cage rises into, with room for it."""
    if segment.role == "column":
        return segment
    section = segment.beam_concrete.with_slab
    if _lacks_slab(segment):
        box = measures.web(segment)
        outline = shapely.union(segment.outer_section.outline, shapely.box(*box._replace(top=box.top + 500)))
        section = replace(segment.outer_section, shape="other", outline=outline)
    return replace(segment, concrete_section=section) if section else segment


def _lacks_slab(segment: Segment) -> bool:
    rise = measures.web(segment).top - segment.outer_section.bounds[3]
    return rise >= _THINNEST_SLAB and not segment.beam_concrete.with_slab


def require_slab(segment: Segment) -> None:
    """Call last, once nothing has failed."""
    if segment.role == "beam" and _lacks_slab(segment):
        raise CannotCheck(
            text("The cage rises above the beam's concrete, where the model shows no slab."),
            text("Add the slab, or model the beam to its full depth."),
        )


def is_own(tie: Tie) -> bool:
    """Short bars without hooks that cross a beam are spacers, or the dowels of a slab or a wall."""
    return tie.role in ("hoop", "spiral", "inner-hoop") or all(tie.hooks)


def with_plates(segment: Segment) -> list[Segment]:
    """The segment, and for each plate that runs along its steel, that length of it with the plate for its steel."""
    found = [segment]
    for plate in segment.fittings:
        start, end = max(plate.start, segment.span[0]), min(plate.end, segment.span[1])
        if plate.section and any(overlap((start, end), bay[:2]) > 0 for bay in segment.bays):
            cage = known(segment.cage).between(start, end)
            found.append(replace(segment, steel_section=_with_wall(plate.section), cage=cage, extent=(start, end)))
    return found


def _with_wall(section: Section) -> Section:
    if section.walls:
        return section
    width, height = section.size
    wall = Wall("flange", "x", section.centre, width, height)
    return replace(
        section, shape="rectangle", walls=(wall if width > height else Wall("web", "y", section.centre, height, width),)
    )
