"""Beam bars that pass a joint outside the column's core: RC 18.5.3.3."""

from __future__ import annotations

from panelzone.model.joints import BeamBar, BeamEnd, JointDirection
from panelzone.model.parts.sections import across, axis
from panelzone.model.results import Finding, Mark
from panelzone.model.text import amount, text
from panelzone.model.working import Working
from panelzone.rules import views
from panelzone.rules.declaration import Context, rule
from panelzone.rules.joint_details.bar_paths import main_bars
from panelzone.rules.joint_details.connection import point
from panelzone.rules.verdicts import at_most, exceeds

_WIDEST_PITCH = 150.0  # RC 18.3.4.4
_FLAT = 4  # diameters along the beam that a stirrup may take up


@rule(
    "beam-bars-outside-core",
    name="Beam bars beside the column's core",
    title="Beam bars beside the column not confined",
    group="joints",
    subject="joint-direction",
    applies=lambda along: along.kind == "rc" and along.joint.below.options.seismic,
    applies_to="seismic RC joints with beam bars that pass outside the column's core",
    measures="The pitch of the stirrups that go through the column and round those bars.",
    clause="RC 18.5.3.3",
    limit="d/4, 6 db and 150 mm, unless a beam frames in on that side and takes the bars in",
    covers=("RC 18.5.3.3",),
    needs=("the beams' main bars, and their stirrups through the joint",),
    readings=(
        "The core is the column less its cover. Bars in the slab beside the beam are not judged.",
        "The pitch is the mean. One stirrup may be shifted by a main bar's diameter, to clear a bar of the column.",
    ),
    rests_on=("anchorage", "cover", "positions"),
    aspects=("beams", "panel"),
)
def beam_bars_outside_core(along: JointDirection, context: Context) -> Finding | None:
    column = along.joint.below
    depth, width = (column.outer_section.extent(way) for way in (along.direction, across(along.direction)))
    outside = [
        (end, bar)
        for end in along.moment_ends
        for bar in main_bars(end)
        if bar.ending == "through" and end.beam.options.seismic and abs(bar.offset - end.offset) < end.width / 2
        if abs(bar.offset) > width / 2 - column.options.cover and not _is_in_cross_beam(along, bar)
    ]
    if not outside:
        return None
    pitch, limit = max((_pitch(along, end, bar, depth) for end, bar in outside), key=lambda one: one[0] / one[1])
    working = Working()
    working.given("s", pitch, "mm")
    working.given("s_max", limit, "mm", "RC 18.3.4.4")
    stated = {"pitch": amount(pitch, "mm"), "most": amount(limit, "mm")}
    return at_most(
        pitch,
        limit,
        "mm",
        text("Beam bars pass beside the core with {pitch} between stirrups, against a limit of {most}.", **stated),
        working=working,
        fix=text("Carry the beam's stirrups through the column, at {most} or less.", most=stated["most"]),
        bars=tuple(bar.bar for _, bar in outside),
        view=views.joint_section(along.joint, outside[0][1].z),
        marks=(Mark("spot", tuple(point(along, 0.0, bar.offset, bar.z) for _, bar in outside)),),
    )


def is_confined_beside(along: JointDirection, end: BeamEnd, bar: BeamBar) -> bool:
    """Whether a bar that ends beside the core lies in a cross beam, or in stirrups that go through the column."""
    column = along.joint.below
    depth, width = (column.outer_section.extent(way) for way in (along.direction, across(along.direction)))
    if abs(bar.offset) <= width / 2 - column.options.cover:
        return False
    return _is_in_cross_beam(along, bar) or not exceeds(*_pitch(along, end, bar, depth), "mm")


def _is_in_cross_beam(along: JointDirection, bar: BeamBar) -> bool:
    others = along.joint.ends_along(across(along.direction))
    return any(
        one.sense * bar.offset > 0 and one.beam.kind != "steel" and one.bottom < bar.z < one.top for one in others
    )


def _pitch(along: JointDirection, end: BeamEnd, bar: BeamBar, depth: float) -> tuple[float, float]:
    """Between the column's faces, and its limit."""
    n, places = axis(along.direction), []
    for _, diameter, points in along.joint.centrelines:
        low, high = points.min(axis=0).tolist(), points.max(axis=0).tolist()
        is_round_it = low[1 - n] < bar.offset < high[1 - n] and low[2] < bar.z < high[2]
        if is_round_it and high[n] - low[n] <= _FLAT * diameter and abs(low[n] + high[n]) < depth:
            places.append((low[n] + high[n]) / 2)
    places = [-depth / 2, *sorted(places), depth / 2]
    d = max(bar.z - end.bottom, end.top - bar.z)
    widest = max(b - a for a, b in zip(places, places[1:]))
    return max(depth / (len(places) - 1), widest - bar.diameter), min(d / 4, 6 * bar.diameter, _WIDEST_PITCH)
