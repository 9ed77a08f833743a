"""A beam's clear spans between its supports, and so the part that it plays in the frame."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from panelzone.assembly.solids.prisms import Prism
from panelzone.assembly.supports.load_path import LoadPath
from panelzone.assembly.supports.meetings import GAP
from panelzone.model.given.settings import MemberOptions
from panelzone.model.parts.stretches import LONGEST_CANTILEVER, Bay

_BEYOND = 20.0


def bays_of(path: LoadPath, beam: Prism, options: MemberOptions) -> tuple[Bay, ...]:
    return tuple(_in_frame(bay, options) for bay in path.bays(beam))


def last_faces(path: LoadPath, beam: Prism, bays: Sequence[Bay]) -> Iterator[tuple[int, float]]:
    """Each end, as 0 or 1, at which no beam carries on, and where its support or its tip ends."""
    for side, bay in enumerate((*bays[:1], *bays[-1:])):
        support = bay.supports[side]
        if support and support.kind != "bearing":
            face = max(support.end, beam.length) if side else min(support.start, 0.0)
        elif not support and bay.root is not None and bay.end - bay.start <= LONGEST_CANTILEVER:
            face = bay.end if side else bay.start
        else:
            continue
        if not _is_filled(path, beam, face + (_BEYOND if side else -_BEYOND)):
            yield side, face


def _is_filled(path: LoadPath, beam: Prism, z: float) -> bool:
    y = beam.section.size[1] / 2 - 50
    for other in path.meetings.beams_near(beam, (0.0, -y, z), (0.0, y, z)):
        across, _, along = other.frame.locate(beam.frame.place((0.0, 0.0, z)))
        if abs(across) <= other.section.size[0] / 2 and -GAP <= along <= other.length + GAP:
            return True
    return False


def _in_frame(bay: Bay, options: MemberOptions) -> Bay:
    before, after = (bool(one and one.kind == "column") for one in bay.supports)
    if not (before or after):
        return bay
    bay = bay._replace(supported=(before, after))
    if not all(one and one.carries and one.kind != "beam" for one in bay.supports):
        return bay._replace(kind="cantilever")
    if options.pinned:
        return bay
    return bay._replace(kind="frame", hinges=bay.supported if options.seismic else bay.hinges)
