"""What openings take from a beam's strength (SRC 4.2.4, RC 22.5.1.7)."""

from __future__ import annotations

from panelzone.geometry.boxes import overlap
from panelzone.model.members import Segment
from panelzone.model.parts.stretches import Hole, Span
from panelzone.model.text import text
from panelzone.model.unknown import CannotCheck, Unknown
from panelzone.rules.strength.shear.webs import BY_HAND, Web

AT_OPENING = Unknown(
    text("The beam's net section at an opening is too weak, and what reinforces the opening is not counted."), BY_HAND
)
_CONCRETE_SHARE, _STEEL_SHARE = 0.4, 0.7  # of the depth (SRC 4.2.4)
_MET = 25.0


def openings_of(beam: Segment) -> list[Hole]:
    return [*beam.beam_concrete.holes, *beam.steel_holes]


def _height(holes: list[Hole], span: Span) -> float:
    return sum(hole.high - hole.low for hole in set(holes) if overlap(hole[:2], span) > _MET)


def net_web(beam: Segment, web: Web, *, at_most: bool) -> Web:
    """Only steel with nothing fixed to it there is sure to be weakened. Bars round a hole are not read."""
    span, steel, rc = (web.start, web.end), web.steel, web.rc
    is_bare = not any(overlap((one.start, one.end), span) > -100 for one in beam.fittings)
    if steel and (at_most or is_bare):
        steel = steel._replace(depth=max(steel.depth - _height(beam.steel_holes, span), 1.0))
    if rc and at_most:
        rc = rc._replace(d=max(rc.d - _height(list(beam.beam_concrete.holes), span), 1.0))
    return web._replace(steel=steel, rc=rc)


def lost_modulus(beam: Segment, z: float) -> float:
    """What the openings at this place take from the steel's Z."""
    section = beam.at(z).steel_section
    middle = section.centre[1] if section else 0.0
    edges = [
        (one.wall.thickness, one.low - middle, one.high - middle) for one in beam.openings if one.start < z < one.end
    ]
    return sum(thickness * (high * abs(high) - low * abs(low)) / 2 for thickness, low, high in edges)


def require_small_openings(beam: Segment) -> None:
    """Call last, once nothing has failed. Over a large opening the beam bends as two chords."""
    depth, steel = beam.outer_section.size[1], beam.steel_section.size[1] if beam.steel_section else 0.0
    for holes, greatest in (
        (beam.beam_concrete.holes, _CONCRETE_SHARE * depth),
        (beam.steel_holes, _STEEL_SHARE * steel),
    ):
        for hole in (one for one in holes if any(overlap(one[:2], bay[:2]) > 0 for bay in beam.bays)):
            if max(hole.end - hole.start, hole.high - hole.low) > greatest + 1:
                raise CannotCheck(
                    text("An opening is too large for the beam's net section to tell its strength."), BY_HAND
                )
