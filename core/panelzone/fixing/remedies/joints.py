"""Remedies for a joint: its plates, its hoops, and the bars of the members that meet in it."""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import Any

from panelzone.detailing.designs import ColumnDesign
from panelzone.detailing.hosts import Lift
from panelzone.fixing import stock
from panelzone.fixing.edits import Edits, Knob, merged
from panelzone.fixing.remedies import beams, columns
from panelzone.fixing.remedies.fault import (
    Fault,
    Remedies,
    Remedy,
    closer_pitch,
    larger_hoops,
    of_columns,
    redrawn,
    setting,
)
from panelzone.model.joints import JointDirection
from panelzone.rules.joint_details.connection import column_steel
from panelzone.rules.runner import segment_key

_THICKEST_SINGLE = 25.0  # a thicker doubler is shared between the two sides of the web


def _along(fault: Fault) -> JointDirection:
    """As it is before any change."""
    assert fault.result.direction
    return fault.site.plates.joints[fault.key, fault.result.level, fault.result.direction]


def _knob(fault: Fault, name: str, direction: str | None = None) -> Knob:
    return Knob(fault.group, name, (fault.key, fault.result.level, direction or fault.result.direction))


def bearing_plates(fault: Fault) -> Iterator[Edits]:
    """Missing ones are like those that are there, and otherwise as thin as any may be until the rule says more."""
    along = _along(fault)
    flange = max((end.steel_section.size[0] for end in along.ends if end.steel_section), default=0.0)
    like = min((slot.plate.thickness for slot in along.bearing_slots if slot.plate), default=flange / 22)
    wanted = fault.hints.get("plate_thickness", like)
    if fault.result.rule == "bearing-plate-thickness":
        wanted = max(fault.result.limit or 0.0, fault.edits.get(_knob(fault, "bearing_plate"), 0.0) + 1)
    yield {_knob(fault, "bearing_plate"): stock.at_least(fault.stock.plates, wanted + 0.25)}


def continuity_plates(fault: Fault) -> Iterator[Edits]:
    """One set serves both directions."""
    first = next(one for one in "xy" if (fault.key, fault.result.level, one) in fault.site.plates.joints)
    yield {_knob(fault, "continuity_plate", first): fault.stock.plates}


def doublers(fault: Fault) -> Iterator[Edits]:
    """Those that the rule's advice makes sure of, and then any lighter ones that it does not rule out."""
    along, hints, knob = _along(fault), fault.hints, _knob(fault, "doubler")
    if along.kind == "rc" or hints.keys() & {"embedment", "column_depth", "flange_thickness"}:
        return
    is_box = along.kind != "rcs" and column_steel(along.joint).is_hollow
    has = math.prod(fault.edits[knob]) if knob in fault.edits else sum(plate.thickness for plate in along.doublers)
    if "doubler_thickness" in hints:
        count, plate = hints["doubler_count"], hints["doubler_thickness"]
        enough, too_little = count * plate, count * (stock.below(stock.USUAL.plates, plate) or 0.0)
    elif is_box and "wall_thickness" in hints:
        enough, too_little = 2 * (hints["wall_thickness"] - column_steel(along.joint).thickness), 0.0
    elif "thickness" in hints:
        enough = too_little = (hints["thickness"] - (fault.result.value or 0.0)) * (1 + is_box) - 0.01
    else:
        return
    options = sorted(
        (
            (count, plate)
            for plate in fault.stock.plates
            for count in (1 + is_box, 2)
            if count == 2 or plate <= _THICKEST_SINGLE
        ),
        key=lambda one: (math.prod(one), one),
    )
    totals: dict[float, Any] = {}
    for option in options:
        if math.prod(option) > has + too_little:
            totals.setdefault(math.prod(option), option)
    sure = next((total for total in totals if total >= has + enough), math.inf)
    yield from ({knob: totals[total]} for total in reversed(totals) if total <= sure)


@of_columns
def joint_hoops(fault: Fault, lift: Lift, design: ColumnDesign) -> Iterator[Edits]:
    pitches = fault.stock.pitches
    if design.joint_hoops is None:
        yield fault.change(joint_pitch=stock.at_most(pitches, fault.hints.get("pitch", 150.0)), joint_crossties=True)
        return
    if "crossties_to_add" in fault.hints:
        yield fault.change(joint_crossties=True)
        yield fault.redraw("joint")
        yield from columns.hold_bars(fault)
        return
    yield from closer_pitch(fault, "joint_pitch", design.joint_hoops.pitch, "joint")
    if fault.result.unit != "mm":
        yield fault.change(joint_crossties=True)
        yield fault.change(joint_hoop=larger_hoops(fault, design.joint_hoops.diameter))
        yield from columns.more_crossties(fault)


def end_hoops(fault: Fault) -> Iterator[Edits]:
    """In the column above the beam, or in the one below."""
    joint, zone = fault.result.joint, fault.result.terms.get("zone")
    assert joint
    is_above = fault.place[2] > joint.depth / 2
    own = fault.on(joint.above) if is_above and joint.above else fault
    design, end = own.design, "foot" if is_above else "head"
    if not isinstance(design, ColumnDesign) or not zone:
        return
    if layers := round(fault.hints.get("layers", 0)):
        for first in dict.fromkeys((design.first_hoop, min(design.first_hoop, 25.0))):
            pitch = stock.at_most(fault.stock.pitches, (zone - first - design.hoop / 2) / (layers - 1))
            yield own.change(first_hoop=first, **{f"layers_{end}": layers, f"closer_{end}": pitch})
        yield own.redraw("ties")
    if fault.result.unit != "":
        yield own.change(hoop=larger_hoops(fault, design.end_hoops.diameter))
        yield from columns.more_crossties(own) if layers else ()


def in_beams(remedy: Remedy) -> Remedy:
    """In those whose bars are at fault, or else in each that has any."""

    def of_each(fault: Fault) -> Iterator[Edits]:
        result = fault.result
        assert result.joint
        ends = result.joint.ends_along(result.direction) if result.direction else [end for _, end in result.joint.ends]
        named = [end.beam for end in ends if end.beam.member in result.beams] or [end.beam for end in ends]
        for beam in {segment_key(one): one for one in named}.values():
            yield from remedy(fault.on(beam))

    return of_each


def stronger_columns(fault: Fault) -> Iterator[Edits]:
    """Both, since the rule's advice is for both; then each by itself."""
    joint = fault.result.joint
    assert joint
    below = list(columns.stronger(fault))
    above = list(columns.stronger(fault.on(joint.above))) if joint.above else []
    yield from (merged(one, other) for one, other in zip(below, above) if None not in (*one.values(), *other.values()))
    yield from (*below, *above)


def _above(remedy: Remedy) -> Remedy:
    return lambda fault: (
        remedy(fault.on(fault.result.joint.above)) if fault.result.joint and fault.result.joint.above else ()
    )


def _clear_of_steel(fault: Fault) -> Iterator[Edits]:
    if fault.result.beams:
        yield from in_beams(redrawn("bars"))(fault)
        yield from in_beams(beams.another_layer)(fault)
        yield from in_beams(beams.anchored)(fault)
    else:
        yield from columns.clear_of_steel(fault)
        yield from _above(columns.clear_of_steel)(fault)


REMEDIES: Remedies = {
    "bearing-plate": (bearing_plates,),
    "bearing-plate-thickness": (bearing_plates,),
    "joint-shear": (doublers,),
    "joint-bearing": (doublers,),
    "panel-slenderness": (doublers,),
    "continuity-plates": (continuity_plates,),
    "joint-hoops": (joint_hoops,),
    "drift-detailing": (joint_hoops,),
    "rcs-end-hoops": (end_hoops,),
    "roof-hooks": (setting(roof_hooks=True), redrawn("bars")),
    "beam-bar-continuity": (in_beams(beams.anchored),),
    "beam-bars-outside-core": (in_beams(redrawn("bars")),),
    "beam-bar-clash": (in_beams(redrawn("bars")), in_beams(beams.narrower_cage)),
    "bar-flange-clash": (_clear_of_steel,),
    "bar-steel-clearance": (_clear_of_steel,),
    "strong-column": (stronger_columns,),
    "moment-share": (stronger_columns,),
}
