"""Local axes, pinned ends and missing grades from the analysis model, as settings that the user's own overrule."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any

from panelzone.alignment.placing import PARTLY
from panelzone.grades import with_default
from panelzone.loads.analysis.notices import about
from panelzone.model.given.analysis import Along, Placement
from panelzone.model.given.schedule import Grades
from panelzone.model.given.settings import MemberSetting, Selector, Settings
from panelzone.model.idealised import is_idealised, traits_of
from panelzone.model.members import CAGED, Segment
from panelzone.model.parts.cage import Cage
from panelzone.model.scene import Notice
from panelzone.model.structure import AssembledStructure
from panelzone.model.text import text
from panelzone.settings import matches

_AT_JOINT = 1200.0  # mm from a column's centre to the end of a line
_TAKEN = {
    "axis2": text("These columns take the direction of axis 2 from the analysis model"),
    "pinned": text("These beams are taken as pinned, since the analysis model releases their ends"),
    "moment_connected": text("These beams are taken as moment-connected, since the analysis model releases no end"),
    "concrete": text("These members have no concrete grade in the model, and take the analysis model's"),
    "steel": text("These members have no steel grade in the model, and take the analysis model's"),
    "rebar": text("These members have no bar grade in the model, and take the analysis model's"),
    "hoops": text("These members have no hoop grade in the model, and take the analysis model's"),
}
_PART_PINNED = text("The analysis model releases only some ends of these beams, which are taken as moment-connected")


def supply(
    structure: AssembledStructure, placement: Placement, settings: Settings, scheduled: Mapping[Segment, Grades] | None
) -> tuple[Settings, list[Notice]]:
    """`scheduled` are the grades of a reinforcement schedule, which come first. None if there is no schedule."""
    supports: dict[Segment, list[float]] = defaultdict(list)
    for joint in structure.joints:
        for _, end in joint.ends:
            supports[end.beam].append(end.beam.frame.locate(joint.frame.origin.tolist())[2])
    offers: dict[Segment, dict[str, Any]] = {}
    partly = []
    for segment, lines in placement.lines.items():
        if placement.unusable.get(segment) is PARTLY:
            continue
        offer = dict(_grades(segment, lines, settings, None if scheduled is None else scheduled.get(segment, Grades())))
        if segment.role == "column" and segment in placement.axes:
            offer["axis2"] = placement.axes[segment]
        elif "pinned" in traits_of(segment.elements):
            pass  # a frame that was built from the analysis model has its releases already
        elif segment.role == "beam" and any(any(along.line.released) for along in lines):
            if _is_pinned(lines, supports[segment]):
                offer["pinned"] = True
            elif supports[segment] and not segment.options.pinned:
                partly.append(segment)
        elif segment.role == "beam" and segment.connection == "unstated":
            offer["moment_connected"] = True
        elements = (*segment.member.elements, *segment.elements)
        told = (one.values for one in settings.members if matches(one.selector, elements, segment.role, segment.level))
        keys = {key for values in told for key in values}
        offers[segment] = {
            key: value for key, value in offer.items() if key not in keys and (key != "hoops" or "rebar" not in keys)
        }
    entries, takers = _entries(structure, offers)
    # A frame that was built from the analysis model has its axes as a matter of course.
    takers["axis2"] = [one for one in takers["axis2"] if not is_idealised(one.member.elements[0])]
    notices = [notice for key, said in _TAKEN.items() for notice in about(said, takers[key])]
    given = replace(settings, members=(*entries, *settings.members)) if entries else settings
    return given, [*notices, *about(_PART_PINNED, partly)]


def _is_pinned(lines: Sequence[Along], supports: Sequence[float]) -> bool:
    """Released at both its ends, and at every column that it passes."""
    ends = sorted(end for one in lines for end in zip((one.start, one.end), one.line.released))
    at_columns = [[free for z, free in ends if abs(z - support) <= _AT_JOINT] for support in supports]
    inner = [
        near
        for near, support in zip(at_columns, supports)
        if ends[0][0] + _AT_JOINT < support < ends[-1][0] - _AT_JOINT
    ]
    return ends[0][1] and ends[-1][1] and all(near and all(near) for near in inner)


def _grades(
    segment: Segment, lines: Sequence[Along], settings: Settings, scheduled: Grades | None
) -> Iterator[tuple[str, Any]]:
    """Those on which its lines agree, and of which nothing else says anything."""
    cage, defaults = segment.cage if isinstance(segment.cage, Cage) else Cage((), ()), settings.defaults
    stated: dict[str, list[Any]] = {
        "concrete": [one.concrete for one in segment.pieces if one.concrete_section],
        "steel": [one.steel for one in segment.pieces if one.steel_section],
        "rebar": [bar.grade for found in cage.bar_sets for bar in found.bars],
        "hoops": [tie.grade for pattern in {layer.pattern for layer in cage.layers} for tie in pattern.ties],
    }
    bars_to_come = scheduled is not None and segment.kind in CAGED and not cage.bar_sets
    found = {}
    for key, own in stated.items():
        theirs = {getattr(one.line.section if key == "steel" else one.line.section.grades, key) for one in lines}
        grade, is_bar = theirs.pop() if len(theirs) == 1 else None, key in ("rebar", "hoops")
        taken = getattr(scheduled, key, None) or (
            is_bar and (defaults.rebar or getattr(defaults, key) or getattr(scheduled, "rebar", None))
        )
        if (
            grade
            and not taken
            and (own or (is_bar and bars_to_come))
            and all(with_default(one, grade) is grade for one in own)
        ):
            found[key] = grade
    # Hoops with no grade would take that of the bars, though the analysis model does not say so.
    if "rebar" in found and "hoops" not in found and not any(one.line.section.grades.hoops for one in lines):
        del found["rebar"]
    yield from found.items()


def _entries(
    structure: AssembledStructure, offers: Mapping[Segment, Mapping[str, Any]]
) -> tuple[list[MemberSetting], dict[str, list[Segment]]]:
    """An entry selects by GlobalId, so segments that share one take only what they agree on."""
    sharing: dict[tuple[str, str, str], set[Segment]] = defaultdict(set)
    for segment in structure.segments:
        for element in (*segment.member.elements, *segment.elements):
            sharing[element.id, segment.role, segment.level].add(segment)
    groups: dict[tuple[str, str, str, Any], set[str]] = defaultdict(set)
    takers: dict[str, list[Segment]] = defaultdict(list)
    for segment, offer in offers.items():
        for key, value in offer.items():
            if all(
                offers.get(one, {}).get(key) == value for one in sharing[segment.member.id, segment.role, segment.level]
            ):
                groups[segment.role, segment.level, key, value].add(segment.member.id)
                takers[key].append(segment)
    entries = [
        MemberSetting(Selector(ids=frozenset(ids), storeys=(level,) if level else (), roles=(role,)), {key: value})  # type: ignore[arg-type]
        for (role, level, key, value), ids in groups.items()
    ]
    return entries, takers
