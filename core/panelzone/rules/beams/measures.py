"""What the beam rules measure: bays, depths, rows of bars and the gaps between stirrups."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from panelzone.codes.src_2011.beam_detailing import FIRST_HOOP, HINGE_DEPTHS
from panelzone.geometry.boxes import overlap
from panelzone.model.members import CAGED, Segment
from panelzone.model.parts.cage import BarSet, Layer, LongBar
from panelzone.model.parts.sections import web_of
from panelzone.model.parts.stretches import Bay, Span
from panelzone.model.text import text
from panelzone.model.unknown import CannotCheck, Unknown, known
from panelzone.reuse import reused
from panelzone.rules.bars import scope
from panelzone.rules.hoops.hoop_geometry import Gap, gaps_between
from panelzone.rules.wording import along_beam

FRAME_BEAMS = "seismic SRC and RC beams of the moment frame"
FRAME_READING = (
    "A beam is in the moment frame if it spans from a column to another column, a girder, a wall in line with it or "
    "a cross wall over 3.5 m away, and is not `pinned`. Cantilevers and secondary beams are not. Hinges are taken at "
    "the columns' faces only."
)
DEPTH_READING = (
    "d runs to the centroid of the top or the bottom bars. Where the model stops a beam under its slab and the cage "
    "rises into that, the depth takes in the slab."
)
NEEDS_BARS = "the beam's longitudinal bars"
NEEDS_STIRRUPS = "the beam's stirrups"
FACES = {1: text("top"), -1: text("bottom")}


class Box(NamedTuple):
    """The rectangle that the stirrups go round."""

    left: float
    bottom: float
    right: float
    top: float

    @property
    def width(self) -> float:
        return self.right - self.left

    @property
    def depth(self) -> float:
        return self.top - self.bottom


def is_caged(segment: Segment) -> bool:
    return segment.role == "beam" and segment.kind in CAGED


def is_src(segment: Segment) -> bool:
    return segment.role == "beam" and segment.kind == "src"


def is_in_frame(segment: Segment) -> bool:
    return is_caged(segment) and bool(frame_bays(segment))


@reused
def bays_of(segment: Segment) -> list[Bay]:
    """Those that this piece of the beam lies in."""
    return [bay for bay in segment.bays if overlap((bay.start, bay.end), segment.span) > 1]


def frame_bays(segment: Segment) -> list[Bay]:
    return [bay for bay in bays_of(segment) if any(bay.hinges)]


def require_one_depth(segment: Segment) -> None:
    if not segment.beam_concrete.is_even:
        raise CannotCheck(
            text("The beam's depth changes along it, as at a haunch or a notch, and only one section was read."),
            text("Model each depth as a beam of its own, or have this beam checked by hand."),
        )


@reused
def web(segment: Segment) -> Box:
    require_one_depth(segment)
    section, cage = segment.outer_section, segment.cage
    if section.shape == "circle":
        raise CannotCheck(text("The beam's section is round."), text("Have this beam checked by hand."))
    box = Box(*web_of(section))
    if isinstance(cage, Unknown):
        return box
    heights = [line.y for line in cage.lines if line.row != "slab"]
    for tie in cage.layers[len(cage.layers) // 2].pattern.hoops if cage.layers else ():
        heights += tie.plan[:, 1].tolist()
    if not heights or max(heights) <= box.top:
        return box
    slab = segment.beam_concrete.with_slab
    return box._replace(top=slab.bounds[3] if slab else max(heights) + max(min(heights) - box.bottom, 0.0))


def row(bars: Sequence[LongBar], side: int) -> list[LongBar]:
    """The top bars, with those in the slab, for +1; the bottom bars for -1."""
    rows = ("top", "slab") if side > 0 else ("bottom",)
    return [bar for bar in bars if bar.row in rows]


def outer_layer(bars: Sequence[LongBar], side: int) -> list[LongBar]:
    """From left to right."""
    own = [bar for bar in row(bars, side) if bar.row != "slab"]
    edge = max((side * bar.y for bar in own), default=0.0)
    return sorted((bar for bar in own if edge - side * bar.y <= bar.diameter), key=lambda bar: bar.x)


def effective_depth(box: Box, bars: Sequence[LongBar], side: int) -> float | None:
    """With this side's bars in tension. None if it has none."""
    own = row(bars, side)
    if not own:
        return None
    centroid = sum([bar.area * bar.y for bar in own]) / sum([bar.area for bar in own])
    return centroid - box.bottom if side > 0 else box.top - centroid


def effective_depths(box: Box, bars: Sequence[LongBar]) -> list[float]:
    depths = [depth for side in FACES if (depth := effective_depth(box, bars, side))]
    if not depths:
        raise CannotCheck(
            text("The beam has no top or bottom bars here in the model, so its effective depth is not known."),
            text("Model the beam's main bars, or add the file that holds them.").asks("rebar"),
        )
    return depths


@reused
def least_depth(segment: Segment, found: BarSet | None) -> float:
    scope.bar_sets(segment)
    return min(effective_depths(web(segment), found.bars if found else ()))


def sets_in(segment: Segment, span: Span) -> list[BarSet]:
    return [found for found in scope.bar_sets(segment) if overlap((found.bottom, found.top), span) > 0]


def hinge_zone(bay: Bay, side: int, depth: float) -> Span:
    length = min(HINGE_DEPTHS * depth, bay.end - bay.start)
    return (bay.end - length, bay.end) if side else (bay.start, bay.start + length)


def hinge_zones(segment: Segment, depth: float) -> list[Span]:
    return [hinge_zone(bay, side, depth) for bay in frame_bays(segment) for side in (0, 1) if bay.hinges[side]]


def lies_in(z: float, spans: Sequence[Span]) -> bool:
    for start, end in spans:  # noqa: SIM110  (thrice as quick, and asked of every stirrup)
        if start <= z <= end:
            return True
    return False


def hinge_faces(segment: Segment, bay: Bay) -> Iterator[tuple[int, BarSet]]:
    """The hinges that lie in this piece, as 0 for the bay's start and 1 for its end, with the bars there."""
    sets = sets_in(segment, (bay.start, bay.end))
    for side, z in enumerate((bay.start, bay.end)):
        if sets and bay.hinges[side] and segment.span[0] - 100 <= z <= segment.span[1] + 100:
            yield side, sets[-side]


def stirrups_in(segment: Segment, bay: Bay) -> list[Layer]:
    start, end = bay.start - FIRST_HOOP, bay.end + FIRST_HOOP
    return [layer for layer in scope.hoop_layers(segment) if start <= layer.z <= end]


@reused
def own_stirrups(segment: Segment) -> list[Layer]:
    """Those in its bays. The ones that some models draw on through a column are no part of the beam."""
    layers = [layer for bay in bays_of(segment) for layer in stirrups_in(segment, bay)]
    if not layers:
        require_stirrups_throughout(segment)
    return layers


def require_stirrups_throughout(segment: Segment) -> None:
    """Call last, once nothing has failed."""
    for bay in bays_of(segment):
        if not stirrups_in(segment, bay):
            raise CannotCheck(
                text("The beam has no stirrups in the model {where}.", where=along_beam(bay.start, bay.end)),
                text("Model the beam's stirrups, or add the file that holds them.").asks("rebar"),
            )


@reused
def gaps_in(segment: Segment, bay: Bay) -> list[Gap]:
    """From one end of the bay to the other, as far as this piece goes."""
    layers = stirrups_in(segment, bay)
    if not layers:
        return []
    before, after = known(segment.cage).next_layers
    first, last = layers[0], layers[-1]
    if before is not None and before >= bay.start - FIRST_HOOP:
        opening = Gap(before, first.z, (first,), "", True)
    else:
        opening = Gap(bay.start, max(first.z - first.spread[0], bay.start), (first,), _end(bay, 0), True)
    if after is not None and after <= bay.end + FIRST_HOOP:
        closing = Gap(last.z, after, (last,), "", True)
    else:
        closing = Gap(min(last.z + last.spread[1], bay.end), bay.end, (last,), _end(bay, 1), True)
    return [opening, *gaps_between(layers, in_beam=True), closing]


def _end(bay: Bay, side: int) -> str:
    """A secondary beam that ends at nothing may be drawn into a support that the model lacks."""
    if bay.hinges[side]:
        return "joint"
    return "free" if bay.supports[side] is None and bay.kind == "secondary" else "face"
