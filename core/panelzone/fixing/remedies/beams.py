"""Remedies in a beam's cage."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence

from panelzone.codes.rc_2023.beam_detailing import clear_spacing
from panelzone.detailing.designs import BeamDesign, skin_bars
from panelzone.detailing.hosts import Span
from panelzone.fixing import stock
from panelzone.fixing.edits import LEAST_AUXILIARY, ZONES, Edits
from panelzone.fixing.remedies.fault import (
    Fault,
    Remedies,
    Remedy,
    closer_pitch,
    first_hoop,
    larger_hoops,
    least_cover,
    longer_laps,
    more_cover,
    of_beams,
    redrawn,
    rounded_up,
    setting,
    staggered,
)
from panelzone.model.parts.materials import bar_area

_SIDES = ("top", "bottom")
_MOST_LAYERS = 3
_STEP = 1.15  # in area, where a rule does not say how much is lacking


def _from_face(fault: Fault, span: Span) -> tuple[float, int]:
    """How far the fault is from the nearer end, and which end that is."""
    z = fault.place[2]
    return min((z - span.start, 0), (span.end - z, 1))


@of_beams
def closer_stirrups(fault: Fault, span: Span, design: BeamDesign) -> Iterator[Edits]:
    if "first_hoop" in fault.hints:
        yield from first_hoop(fault)
        return
    if "leg_spacing" in fault.hints and "pitch" not in fault.hints:
        return
    (distance, end), depth, clear = _from_face(fault, span), span.box[3] - span.box[1], span.end - span.start
    pitch, middle, zone = design.stirrups[2 * end].pitch, design.stirrups[1].pitch, design.end_zones[end]
    wanted = fault.hints.get("pitch", 0.0)
    if distance <= max(zone, 2 * depth) and pitch > wanted + 0.5:
        yield from ({**edits, **fault.change(end_zone=2 * depth)} for edits in closer_pitch(fault, "end_pitch", pitch))
    elif distance <= zone - pitch or (distance <= zone and pitch >= middle):
        yield from closer_pitch(fault, "end_pitch", pitch)
    elif distance <= 2 * depth + middle and zone < 2 * depth:
        yield fault.change(end_zone=2 * depth)
    else:
        yield from closer_pitch(fault, "middle_pitch", middle)
        if pitch < middle and zone < clear / 3 and fault.result.rule == "beam-shear":
            yield fault.change(end_zone=rounded_up(clear / 3, 100))


@of_beams
def thicker_stirrups(fault: Fault, span: Span, design: BeamDesign) -> Iterator[Edits]:
    if "first_hoop" not in fault.hints:
        yield fault.change(hoop=larger_hoops(fault, min(hoops.diameter for hoops in design.stirrups)))


@of_beams
def more_legs(fault: Fault, span: Span, design: BeamDesign) -> Iterator[Edits]:
    if span.steel is None and "first_hoop" not in fault.hints:
        yield fault.change(crossties=1 if design.crossties == "none" else 2)
        if fault.key in fault.site.cages.scheduled and (sets := design.stirrups[0].sets + 1) <= 3:
            yield fault.change(**{"sets" if _from_face(fault, span)[0] > max(design.end_zones) else "end_sets": sets})


def _if(hints: Sequence[str], *remedies: Remedy) -> Remedy:
    """Only where the rule's own advice is of this kind."""
    return lambda fault: [one for remedy in remedies if fault.hints.keys() & set(hints) for one in remedy(fault)]


def _sizes(design: BeamDesign, side: int, zone: int) -> list[float]:
    return [group.diameter for layer in design.zones[zone][side] or () for group in layer for _ in range(group.count)]  # type: ignore[union-attr]


def _area(sizes: Sequence[float]) -> float:
    return sum(map(bar_area, sizes))


def _zone(fault: Fault, span: Span) -> int:
    distance, end = _from_face(fault, span)
    return 2 * end if distance < (span.end - span.start) / 4 else 1


def _sides(fault: Fault, design: BeamDesign, zone: int) -> list[int]:
    """The one that is marked; or else both, the lighter first."""
    heights = [fault.seen(point)[1] for mark in fault.result.finding.marks for point in mark.points]
    if heights and (min(heights) > 0 or max(heights) < 0):
        return [int(heights[0] < 0)]
    return sorted((0, 1), key=lambda side: _area(_sizes(design, side, zone)))


def _in_a_layer(span: Span, design: BeamDesign, size: float) -> int:
    gap = clear_spacing(d_b=size, aggregate=span.aggregate)
    room = span.box[2] - span.box[0] - 2 * (design.cover + design.stirrup)
    if span.steel is not None:
        return 4
    return max(math.floor((room + gap) / (size + gap)), 2)


def _with_count(
    fault: Fault, span: Span, design: BeamDesign, side: int, zones: Sequence[int], count: int, size: float = 0.0
) -> Edits:
    names = ZONES[:: -1 if fault.site.cages.is_turned(fault.key) else 1]
    widest = _in_a_layer(span, design, max(size, *_sizes(design, side, zones[0])))
    if count > _MOST_LAYERS * widest:
        return {}
    values = {f"{_SIDES[side]}_{names[zone]}": count for zone in zones}
    return fault.change(**values, **({f"{_SIDES[side]}_layer": widest} if count > widest else {}))


@of_beams
def more_steel(fault: Fault, span: Span, design: BeamDesign) -> Iterator[Edits]:
    """By the rule's ratio: more bars, larger ones, or both. One layer like the opposite face's is tried first."""
    zone, ratio = _zone(fault, span), fault.ratio if fault.result.ratio else _STEP
    is_placed = fault.result.rule != "beam-bending" or fault.site.has_stations(fault.key)
    for side in _sides(fault, design, zone):
        # Forces with no places are met all along, and ends that are alike stay so.
        zone = zone if is_placed else min(range(3), key=lambda own: _area(_sizes(design, side, own)))
        sizes, options = _sizes(design, side, zone), []
        zones = (
            (zone, 0, 1, 2)
            if zone == 1 or not is_placed
            else (zone, 2 - zone)
            if sizes == _sizes(design, side, 2 - zone)
            else (zone,)
        )
        wanted = _area(sizes) * max(ratio, 1.01)
        for size in (max(sizes), *(one for one in fault.stock.bars if one > max(sizes) + 1)):
            count = max(math.ceil(wanted / bar_area(size) - 0.01), len(sizes))
            more = _with_count(fault, span, design, side, zones, count, size)
            larger = fault.change(**{f"{_SIDES[side]}_bar": size}) if size > max(sizes) else {}
            if more or count == len(sizes):
                edits = {**larger, **(more if count > len(sizes) else {})}
                is_layered = count > max(_in_a_layer(span, design, size), len(sizes))
                is_thin = size < min(_sizes(design, 1 - side, zone)) - 1  # which would call for closer hoops
                options.append((is_layered + is_thin, fault.site.kilograms(edits), edits))
            if count == len(sizes):
                break
        yield from (edits for *_, edits in sorted(options, key=lambda one: one[:2])[:3])


@of_beams
def one_more_bar(fault: Fault, span: Span, design: BeamDesign) -> Iterator[Edits]:
    """From end to end."""
    zone = _zone(fault, span)
    for side in _sides(fault, design, zone):
        fewest = min(len(_sizes(design, side, own)) for own in range(3))
        yield _with_count(fault, span, design, side, (1, 0, 2), fewest + 1)


@of_beams
def larger_bars(fault: Fault, span: Span, design: BeamDesign) -> Iterator[Edits]:
    size = stock.at_least(fault.stock.bars, fault.hints.get("diameter", math.inf))
    yield fault.change(top_bar=size, bottom_bar=size)


@of_beams
def fewer_bars(fault: Fault, span: Span, design: BeamDesign) -> Iterator[Edits]:
    zone = _zone(fault, span)
    side = _sides(fault, design, zone)[-1]
    yield fault.change(**{f"{_SIDES[side]}_most": max(math.floor(len(_sizes(design, side, zone)) / fault.ratio), 2)})


@of_beams
def another_layer(fault: Fault, span: Span, design: BeamDesign) -> Iterator[Edits]:
    zone = _zone(fault, span)
    side = _sides(fault, design, zone)[-1]
    counts = [sum(one.count for one in layer) for own in design.zones for layer in (own.top, own.bottom)[side] or ()]
    widest = min(_in_a_layer(span, design, max(_sizes(design, side, zone))), max(counts) - 1)
    yield fault.change(**{f"{_SIDES[side]}_layer": widest if widest > 1 else None})
    if any(len(layers or ()) > 1 for own in design.zones for layers in own[:2]):
        yield fault.change(layer_gap=rounded_up(design.layer_gap + fault.hints.get("further_apart", 5.0), 5))


@of_beams
def side_bars(fault: Fault, span: Span, design: BeamDesign) -> Iterator[Edits]:
    depth, has = span.box[3] - span.box[1], design.side_bars
    skin = skin_bars(depth, design.cover + design.stirrup)
    count = math.ceil((depth - 2 * (design.cover + design.stirrup)) / fault.hints.get("spacing", 300.0)) - 1
    count = max(count, skin.count if skin else 1, has.count + 1 if has else 1)
    size = stock.at_least(fault.stock.bars, max(LEAST_AUXILIARY, has.diameter if has else 0.0))
    yield fault.change(side_bars=count if count < depth / 100 else None, side_bar=size)
    if has:
        yield fault.change(side_bars=has.count, side_bar=stock.above(fault.stock.bars, has.diameter))


@of_beams
def longer_bars(fault: Fault, span: Span, design: BeamDesign) -> Iterator[Edits]:
    """Those that stop in the span."""
    clear = span.end - span.start
    if design.end_bars_reach:
        yield fault.change(
            reach=next((one for one in (1 / 3, 0.4, 0.45) if one * clear > design.end_bars_reach + 1), None)
        )
    if design.middle_bars_stop:
        yield fault.change(stop=0.0)


@of_beams
def anchored(fault: Fault, span: Span, design: BeamDesign) -> Iterator[Edits]:
    yield fault.change(anchorage="through") if design.anchorage != "through" else fault.redraw("bars")
    if any(one and one.footprint and one.footprint.steel is not None for one in span.supports):
        yield fault.change(anchorage="coupler")


@of_beams
def _larger_throughout(fault: Fault, span: Span, design: BeamDesign) -> Iterator[Edits]:
    """Torsion takes its share of the top bars and of the bottom ones, from end to end."""
    fewest = [min(len(_sizes(design, side, zone)) for zone in range(3)) for side in (0, 1)]
    top, bottom = (_with_count(fault, span, design, side, (1, 0, 2), fewest[side] + 1) for side in (0, 1))
    if design.side_bars:
        yield {**top, **bottom}
        yield fault.change(
            **{
                f"{name}_bar": stock.above(fault.stock.bars, max(_sizes(design, side, 1)))
                for side, name in enumerate(_SIDES)
            }
        )


def _in_bending(fault: Fault) -> Iterator[Edits]:
    if "strength_factor" in fault.hints or fault.result.status == "unchecked":
        yield from more_steel(fault)
        yield from longer_bars(fault) if fault.site.has_stations(fault.key) else ()


@of_beams
def narrower_cage(fault: Fault, span: Span, design: BeamDesign) -> Iterator[Edits]:
    if "sideways" in fault.hints:
        yield fault.change(side_inset=rounded_up(design.side_inset + fault.hints["sideways"] + 2, 5))


@of_beams
def side_ties(fault: Fault, span: Span, design: BeamDesign) -> Iterator[Edits]:
    """Level ties between side bars, for a beam that is confined like a column."""
    if span.steel is None and not design.side_ties:
        core = span.box[3] - span.box[1] - 2 * design.cover
        size = stock.at_least(fault.stock.bars, LEAST_AUXILIARY)
        yield fault.change(side_ties=True, crossties=1, side_bars=max(math.ceil(core / 200) - 1, 1), side_bar=size)


_AMOUNT = (closer_stirrups, more_legs, thicker_stirrups)
_PITCH = (closer_stirrups, _if(("leg_spacing",), more_legs), _if(("hoops_to_close",), redrawn("ties")))
REMEDIES: Remedies = {
    "hoop-pitch": _PITCH,
    "beam-hinge-hoops": _PITCH,
    "span-hinge-hoops": _PITCH,
    "hoop-ratio": _AMOUNT,
    "beam-axial-hoops": (side_ties, *_AMOUNT),
    "drift-detailing": (closer_stirrups, one_more_bar),
    "lap-hoops": (closer_stirrups,),
    "hoop-size": (thicker_stirrups,),
    "hoop-hooks": (setting(hooks=True), redrawn("ties")),
    "crosstie-hooks": (redrawn("ties"),),
    "bar-support": (more_legs, redrawn("ties"), redrawn("bars")),
    "compression-ties": (_if(("pitch",), closer_stirrups), more_legs, thicker_stirrups),
    "beam-shear": (_if(("pitch", "leg_spacing", "hoop_area"), *_AMOUNT),),
    "beam-torsion": (_larger_throughout, side_bars, closer_stirrups, thicker_stirrups),
    "deep-beam": (_if(("spacing",), side_bars, closer_stirrups),),
    "crack-control": (one_more_bar, side_bars),
    "bar-cover": (more_cover,),
    "cover-ties": (least_cover,),
    "hook-bends": (redrawn("bars"),),
    "bar-bundles": (another_layer, redrawn("bars")),
    "lap-length": (longer_laps, redrawn("bars")),
    "splice-place": (setting(splice_at=0.5), redrawn("bars")),
    "splice-stagger": (staggered, redrawn("bars")),
    "bar-cut-offs": (longer_bars, one_more_bar, closer_stirrups),
    "beam-bar-embedment": (anchored,),
    "beam-slab-bars": (redrawn("bars"),),
    "integrity-bars": (anchored, one_more_bar),
    "bar-spacing-clear": (another_layer, redrawn("bars")),
    "bar-steel-clearance": (least_cover, redrawn("bars")),
    "bar-flange-clash": (redrawn("bars"),),
    "bar-size": (larger_bars,),
    "corner-bars": (one_more_bar,),
    "beam-through-bars": (one_more_bar, anchored),
    "beam-bar-balance": (more_steel,),
    "beam-bar-ratio": (_if(("least_area",), more_steel), _if(("greatest_area",), fewer_bars)),
    "beam-bending": (_in_bending,),
}
