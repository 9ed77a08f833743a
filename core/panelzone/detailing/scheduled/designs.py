"""From a row and the typical details to a cage's design. A detail is asked for only where it would change the cage."""

from __future__ import annotations

import math
from collections.abc import Mapping
from typing import Any

from panelzone.detailing.columns.places import face_counts
from panelzone.detailing.designs import CORNERS, BeamDesign, ColumnDesign, Grouping, Hooks, Splices, Tying, skin_bars
from panelzone.detailing.hosts import Lift, Span
from panelzone.detailing.scheduled.hosts import SpanOf
from panelzone.detailing.scheduled.layouts import Details
from panelzone.model.given.schedule import BeamRow, ColumnRow, Grades, Hoops
from panelzone.model.members import ENCASED, Member, Segment

_CLOSEST = 5.2  # diameters: about as close as hoops with crossties between them can be fixed
_SHORTEST_SPLICED = {"column": 1200.0, "beam": 2000.0}


def column_design(segment: Segment, lift: Lift, row: ColumnRow, details: Details, grades: Grades) -> ColumnDesign:
    assert row.end_hoops and row.middle_hoops
    end_zone, joint_hoops = row.confined_length, _joint_hoops(lift, row, row.end_hoops, details)
    if end_zone is None and (stated := details["confined_length"]) != "code":
        end_zone = stated.of()
    return ColumnDesign(
        row.bars,
        details.cover(segment, row.cover),
        row.end_hoops,
        row.middle_hoops,
        joint_hoops,
        faces=row.faces,
        grouping=_grouping(segment, lift, row, details),
        hooks=_hooks(details),
        tying=Tying() if lift.is_round else _tying(segment, row, details, joint_hoops is not None),
        first_hoop=details["first_hoop"].of(whole=row.end_hoops.pitch),
        end_zone=end_zone,
        spiral_turns=details["spiral_turns"] if row.spiral and lift.is_round else None,
        splices=_splices(details, "column", "column_splice_at", lift.clear, row.bars[0].diameter),
        roof_hooks=lift.is_top and details["roof_hooks"],
        **_grades(grades),
    )


def beam_design(
    span: Span, own: SpanOf, details: Details, grades: Grades, sizes: Mapping[Member, tuple[float, float]]
) -> BeamDesign:
    """`sizes` has each beam's largest top and bottom bars."""
    segment, row, clear = own.segment, own.row, span.end - span.start
    if not row.ends_known and details["left_end"] != _heading(segment)[1]:
        row = row.turned()
    stirrups, (top, bottom) = [zone.stirrups for zone in row.zones if zone.stirrups], largest_bars(row)
    sides = [[zone.top or () for zone in row.zones], [zone.bottom or () for zone in row.zones]]
    layers = [layers for side in sides for layers in side]
    most = max(sum(group.count for group in layer) for own in layers for layer in own)
    by_steel = span.steel is not None or any(joint.below.steel_section for joint in own.joints)
    end_zone = 2 * (span.box[3] - span.box[1])
    if len(set(stirrups)) > 1 and (stated := details["beam_end_zone"]) != "code":
        end_zone = max(end_zone, clear / 3) if stated == "long" else stated.of(whole=clear)
    drops = _under_crossing_bars(own, sizes)
    if any(drops) and details["outer_bars"] in ("both", _heading(segment)[0]):
        drops = (0.0, 0.0)
    only_end, only_middle = _cut_offs(sides)
    first, cover, side_bars = details["first_stirrup"], details.cover(segment, row.cover), row.side_bars
    if side_bars is None and segment.kind == "rc":
        needed = skin_bars(span.box[3] - span.box[1], cover + stirrups[0].diameter)
        side_bars = needed if needed and details["side_bars"] == "code" else None
    return BeamDesign(
        row.zones,
        cover,
        side_bars,
        bar_spacing=details["beam_bar_spacing"].of(top) if by_steel and most > 2 else None,
        layer_gap=details["layer_gap"].of(top) if any(any(own[1:]) for own in layers) else 0.0,
        drops=drops,
        hooks=_hooks(details),
        crossties=details["beam_crossties"] if span.steel is None and most > 2 else "none",
        first_stirrups=(first.of(whole=stirrups[0].pitch), first.of(whole=stirrups[2].pitch)),
        end_zones=(round(end_zone, 2), round(end_zone, 2)),
        end_bars_reach=round(details["end_bars_reach"].of(whole=clear), 2) if only_end else 0.0,
        middle_bars_stop=round(details["middle_bars_stop"].of(whole=clear), 2) if only_middle else 0.0,
        anchorage=details["beam_anchorage"],
        top_splices=_splices(details, "beam", "top_splice_at", clear, top),
        bottom_splices=_splices(details, "beam", "bottom_splice_at", clear, bottom),
        **_grades(grades),
    )


def largest_bars(row: BeamRow) -> tuple[float, float]:
    """At the top and at the bottom."""
    top, bottom = (
        max(group.diameter for zone in row.zones for layer in zone[n] or () for group in layer)  # type: ignore[union-attr]
        for n in (0, 1)
    )
    return top, bottom


def _grades(grades: Grades) -> dict[str, Any]:
    return {
        "bar_grade": grades.rebar.grade if grades.rebar else "",
        "hoop_grade": grades.hoops.grade if grades.hoops else "",
    }


def _hooks(details: Details) -> Hooks:
    hooks, tail = Hooks(details["hook_angle"]), details["hook_tail"]
    if tail in ("code", "long"):
        return hooks if tail == "code" else hooks._replace(tail_diameters=8.0)
    return hooks._replace(least_tail=tail.mm, tail_diameters=tail.diameters)


def _splices(details: Details, role: str, place: str, clear: float, diameter: float) -> Splices | None:
    found = details.splices(f"{role}_splice", place, clear, diameter) if clear >= _SHORTEST_SPLICED[role] else None
    return Splices(*found) if found else None


def _joint_hoops(lift: Lift, row: ColumnRow, confined: Hoops, details: Details) -> Hoops | None:
    if row.joint_hoops or (lift.top - lift.clear < 1 and not lift.on_joint):
        return row.joint_hoops
    if (stated := details["joint_hoops"]) in ("none", "confined"):
        return None if stated == "none" else confined
    return confined._replace(pitch=_CLOSEST * confined.diameter if stated == "close" else stated.of())


def _grouping(segment: Segment, lift: Lift, row: ColumnRow, details: Details) -> Grouping:
    grouping, faces, size = Grouping(), face_counts(row.total, row.faces, lift.size), row.bars[0].diameter
    if not lift.is_round and faces:
        if segment.kind in ENCASED and max(faces) > 2:
            corner_bars, grouped = row.corner_group or details["corner_bars"], False
            if max(faces) > corner_bars + 1:
                grouped = details["face_bars"] == "grouped"
            spacing = details["corner_spacing"].of(size) if corner_bars > 1 or grouped else math.inf
            grouping = Grouping(corner_bars, max(spacing, 1.25 * size), grouped)
        if row.total > 2 * sum(faces) - 4:
            grouping = grouping._replace(bundled=details["extra_bars"] == "bundled")
    if lift.flanges is not None:
        grouping = grouping._replace(clearance=details["flange_clearance"].of())
        # Only a joint tells an auxiliary bar from a main one.
        if details["auxiliary_bar"]:
            grouping = grouping._replace(auxiliary=(details["auxiliary_bar"], details["auxiliary_spacing"].of()))
    return grouping


def _tying(segment: Segment, row: ColumnRow, details: Details, has_joint_hoops: bool) -> Tying:
    interval = details["corner_ties"] if segment.kind in ENCASED else 0
    through: Any = row.crossties or (0, 0)
    if row.crossties is None and row.short_ties is None:
        faces = face_counts(row.total, row.faces, segment.outer_section.size) or (2, 2)
        inner = [count - 2 for count in faces[::-1]]
        kind = details["crossties"] if any(inner) else "none"
        through = {"none": (0, 0), "alternate": tuple(count // 2 for count in inner), "all": (None, None)}[kind]
    tying = Tying(through, row.short_ties or (0, 0), corners=CORNERS * bool(interval), corner_interval=interval or 1)
    if through == (0, 0) and not any(tying.short_ties):
        return tying
    far_angle = details["crosstie_hook_angle"]
    alternate = through != (0, 0) and far_angle != details["hook_angle"] and details["alternate_crossties"]
    in_joint = has_joint_hoops and details["joint_crossties"]
    return tying._replace(far_angle=far_angle, alternate=alternate, in_joint=in_joint)


def _heading(segment: Segment) -> tuple[str, bool]:
    """The model's axis that the beam mostly runs along, and whether it runs backwards."""
    x, y, _ = segment.frame.rows[3]
    return ("x", x < 0) if abs(x) >= abs(y) - 1e-6 else ("y", y < 0)


def _cut_offs(sides: Any) -> tuple[bool, bool]:
    """Whether an end has a bar that the middle lacks, and the reverse."""
    only_end = only_middle = False
    for zones in sides:
        start, middle, end = (
            {
                (number, rank, size)
                for number, layer in enumerate(zone)
                for rank, size in enumerate(sorted(-group.diameter for group in layer for _ in range(group.count)))
            }
            for zone in zones
        )
        only_end, only_middle = only_end or bool((start | end) - middle), only_middle or bool(middle - (start & end))
    return only_end, only_middle


def _under_crossing_bars(span: SpanOf, sizes: Mapping[Member, tuple[float, float]]) -> tuple[float, float]:
    """How far its top and bottom bars must move in, to pass those of beams that cross it at the same level."""
    member, drops = span.segment.member, [0.0, 0.0]
    for joint in span.joints:
        direction, own = next(pair for pair in joint.ends if pair[1].beam.member is member or pair is joint.ends[-1])
        for along, end in joint.ends:
            if along != direction and end.beam.concrete_section:
                # A beam with no row is taken to have bars like this one's.
                crossing = sizes.get(end.beam.member, sizes[member])
                for side, (apart, size) in enumerate(zip((end.top - own.top, end.bottom - own.bottom), crossing)):
                    drops[side] = max(drops[side], size if abs(apart) < size else 0.0)
    return drops[0], drops[1]
