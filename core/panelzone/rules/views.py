"""The usual places to look at a finding."""

from __future__ import annotations

from panelzone.model.joints import Joint, Point
from panelzone.model.members import Segment
from panelzone.model.parts.sections import Direction
from panelzone.model.results import View

_MARGIN = 60.0
_SECTION_SLICE = 300.0
_BEAM_STUB = 450.0


def segment_section(segment: Segment, z: float | None = None, beside: float = 0.0) -> View:
    """`beside` widens it to this far from the centre."""
    at = segment.middle if z is None else z
    x, y = _reach(segment, _MARGIN)
    x = max(x, beside + _MARGIN)
    return View("section", at, (-x, -y, at - _SECTION_SLICE), (x, y + _slab(segment), at + _SECTION_SLICE))


def beam_elevation(segment: Segment, start: float, end: float) -> View:
    x, y = _reach(segment, _MARGIN)
    reach = max(_SECTION_SLICE, 1.5 * y - (end - start) / 2)
    return View("elevation", 0.0, (-x, -y, start - reach), (x, y + _slab(segment), end + reach), "y", True)


def _reach(segment: Segment, margin: float) -> tuple[float, float]:
    width, depth = segment.outer_section.size
    return width / 2 + margin, depth / 2 + margin


def _slab(segment: Segment) -> float:
    """How far a slab stands above a beam."""
    section = segment.beam_concrete.with_slab
    return max(section.bounds[3] - segment.outer_section.size[1] / 2, 0.0) if section else 0.0


def segment_elevation(segment: Segment, bottom: float, top: float, along: Direction = "x") -> View:
    if segment.role == "beam":
        return beam_elevation(segment, bottom, top)
    x, y = _reach(segment, _MARGIN)
    return View("elevation", 0.0, (-x, -y, bottom - _SECTION_SLICE), (x, y, top + _SECTION_SLICE), along)


def joint_elevation(joint: Joint, along: Direction, at: float = 0.0, stub: float = _BEAM_STUB) -> View:
    return View("elevation", at, *_joint_box(joint, stub), along)


def joint_section(joint: Joint, z: float | None = None, stub: float = _BEAM_STUB) -> View:
    return View("section", joint.depth / 2 if z is None else z, *_joint_box(joint, stub))


def _joint_box(joint: Joint, stub: float) -> tuple[Point, Point]:
    x, y = _reach(joint.below, stub)
    return (-x, -y, -_BEAM_STUB), (x, y, joint.depth + _BEAM_STUB)
