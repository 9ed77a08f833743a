"""Something in a member or a joint that the rules do not follow, and what it could change."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal

Aspect = Literal[
    "concrete",  # a member's concrete section and its strength
    "size",  # the concrete's width and depth overall
    "cover",  # where the concrete's faces are
    "steel",  # a member's steel section and its strength
    "clearance",  # how near steel comes to the bars and the faces
    "piercing",  # whether a bar passes through a flange
    "bars",  # longitudinal bars
    "hoops",
    "length",  # clear height, storey height and span
    "panel",  # the concrete in a joint
    "plates",  # in a joint
    "beams",  # what the beams bring to a joint
    "connections",  # the rule judges plates, connections or bases themselves
    "stiffening",  # doublers, stiffeners or braces could mend its failure
]
Box = tuple[tuple[float, float, float], tuple[float, float, float]]


@dataclass(frozen=True)
class Doubt:
    """Rules that rest on one of its aspects are unchecked, and the rest keep their verdicts."""

    reason: str
    remedy: str
    aspects: tuple[Aspect, ...] = ()  # none for all of them
    boxes: tuple[Box, ...] = ()  # to mark in the drawing, in the frame of the segment or joint
    elements: tuple[str, ...] = ()  # GlobalIds to name in the result
    failures_stand: bool = False  # it can only make things worse, so it withholds only passes
    in_span: bool = False  # of a beam: it changes nothing at the joints
    passes_stand: bool = False  # it can only make things better, so it withholds only faults, and quotes them
    is_unseen: bool = False  # the model cannot show what the rule judges, so that it found nothing says nothing
