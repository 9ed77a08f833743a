"""What was understood of a model and what was not, as plain data. Lengths are in mm and strengths in MPa."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from panelzone.assembly import assemble
from panelzone.grades.names import strength
from panelzone.model.given.settings import Settings
from panelzone.model.members import CAGED, Member, Segment
from panelzone.model.parts.materials import Rebar, bar_name
from panelzone.model.parts.sections import section_name
from panelzone.model.scene import Element, Storey
from panelzone.model.site.locating import Locations
from panelzone.model.site.locations import Location
from panelzone.model.structure import AssembledStructure
from panelzone.model.unknown import Unknown
from panelzone.settings import unused_settings
from panelzone.settings.survey import MaterialUse, survey_materials
from panelzone_bim.inputs.files import File, settings_for
from panelzone_bim.inputs.models import read_model
from panelzone_bim.open_models import Model, as_models

FORMAT = 1


def inspect_files(paths: Model | Iterable[Model], *, config: File | Settings | None = None) -> dict[str, Any]:
    """What `panelzone inspect --json` prints. Without `config`, a panelzone.toml beside the model is used."""
    files = as_models(paths)
    settings, source = settings_for(files, config)
    found = describe(assemble(read_model(files), settings), settings)
    return {**found, "settings": str(source) if source else None}


def describe(structure: AssembledStructure, settings: Settings) -> dict[str, Any]:
    scene, locations = structure.scene, structure.locations
    segments: dict[Member, list[Segment]] = defaultdict(list)
    for segment in structure.segments:
        segments[segment.member].append(segment)
    notices = dict.fromkeys((*scene.notices, *structure.notices, *unused_settings(settings, structure)))
    return {
        "format": FORMAT,
        "files": [{"name": source.name, "schema": source.schema} for source in scene.sources],
        "counts": {
            "solids": len(scene.solids),
            "bars": len(scene.bars),
            "bars_in_members": int((structure.bar_hosts >= 0).sum()),
        },
        "storeys": _storeys(scene.storeys),
        "storeys_shown": _storeys(locations.storeys),
        "derived": list(locations.notes),
        "members": [
            {**_member(member, segments[member], locations), "bracket": member in structure.brackets}
            for member in structure.members
        ],
        "joints": _joints(structure),
        "materials": [_material(use) for use in survey_materials(structure, settings)],
        "gaps": gaps_of(structure),
        "other_parts": [
            {**_element(part.solid.element), "substance": part.substance, "taken_as": part.role, "why": part.note}
            for part in structure.parts
            if part.role not in ("column", "beam")
        ],
        "unread": [{**_element(unread.element), "why": unread.reason} for unread in scene.unread],
        "notices": [{"message": notice.message, "elements": list(notice.elements)} for notice in notices],
    }


def gaps_of(structure: AssembledStructure) -> list[dict[str, Any]]:
    """What members and joints lack, each reason once, the commonest first."""
    members: dict[Unknown, dict[str, None]] = defaultdict(dict)
    for segment in structure.segments:
        for gap in _segment_gaps(segment):
            members[gap][segment.member.id] = None
    for joint in structure.joints:
        for doubt in filter(None, (joint.doubt, *joint.doubts)):
            members[Unknown(doubt.reason, doubt.remedy)][joint.below.member.id] = None
    ranked = sorted(members.items(), key=lambda item: (-len(item[1]), item[0].reason))
    return [{"reason": gap.reason, "remedy": gap.remedy, "members": list(ids)} for gap, ids in ranked]


def _segment_gaps(segment: Segment) -> Iterator[Unknown]:
    inputs = [
        segment.doubt,
        *(Unknown(doubt.reason, doubt.remedy) for doubt in segment.doubts),
        segment.concrete if segment.kind != "steel" else None,
        segment.steel if segment.kind != "rc" else None,
        segment.cage if segment.kind in CAGED else None,
        *_bar_grades(segment),
    ]
    yield from (value for value in inputs if isinstance(value, Unknown))


def _bar_grades(segment: Segment) -> list[Rebar | Unknown]:
    if isinstance(segment.cage, Unknown):
        return []
    patterns = dict.fromkeys(layer.pattern for layer in segment.cage.layers)
    bars = (bar.grade for bar_set in segment.cage.bar_sets for bar in bar_set.bars)
    return list(dict.fromkeys((*bars, *(tie.grade for pattern in patterns for tie in pattern.ties))))


def _member(member: Member, segments: Sequence[Segment], locations: Locations) -> dict[str, Any]:
    return {
        "id": member.id,
        "name": member.name,
        "mark": locations.of(member).mark,
        "role": member.role,
        "kind": member.kind,
        "size": [round(side, 1) for side in member.size],
        "length": round(member.length, 1),
        "elements": list(dict.fromkeys(element.id for element in member.elements)),
        "spans": [{**_segment(segment), **_where(locations.of(segment))} for segment in segments],
    }


def _segment(segment: Segment) -> dict[str, Any]:
    """What the member lacks is null; a grade that it has but that is not known is "unknown"."""
    cage = None if isinstance(segment.cage, Unknown) or segment.kind not in CAGED else segment.cage
    bars = cage.bars_at(segment.clear / 2) if cage else ()
    return {
        "level": segment.level,
        "kind": segment.kind,
        "clear": round(segment.clear, 1),
        "concrete_section": section_name(segment.concrete_section) if segment.concrete_section else None,
        "steel_section": section_name(segment.steel_section) if segment.steel_section else None,
        "concrete": _grade(segment.concrete) if segment.concrete_section else None,
        "steel": _grade(segment.steel) if segment.steel_section else None,
        "main_bars": _sizes(size for bar in bars if bar.main for size in bar.sizes or (bar.diameter,)),
        "auxiliary_bars": _sizes(bar.diameter for bar in bars if not bar.main),
        "hoops": len(cage.layers) if cage else 0,
        "bar_grades": sorted({_grade(grade) for grade in _bar_grades(segment)}),
    }


def _storeys(storeys: Iterable[Storey]) -> list[dict[str, Any]]:
    return [{"name": storey.name, "elevation": round(storey.elevation, 1)} for storey in storeys]


def _where(location: Location) -> dict[str, str]:
    return {"place": location.name, "storey": location.storey}


def _grade(material: Any) -> str:
    return "unknown" if isinstance(material, Unknown) else material.grade


def _sizes(diameters: Iterable[float]) -> dict[str, int]:
    return dict(Counter(bar_name(diameter) for diameter in sorted(diameters, reverse=True)))


def _joints(structure: AssembledStructure) -> list[dict[str, Any]]:
    directions = defaultdict(list)
    for along in structure.joint_directions:
        beams = list(dict.fromkeys(end.beam.member.id for end in along.ends))
        directions[along.joint].append(
            {"direction": along.direction, "kind": along.kind, "interior": along.interior, "beams": beams}
        )
    return [
        {
            "column": j.below.member.id,
            "level": j.level,
            **_where(structure.locations.of(j)),
            "plates": len(j.plates),
            "directions": directions[j],
        }
        for j in structure.joints
    ]


def _material(use: MaterialUse) -> dict[str, Any]:
    entry = {"name": use.name, "substance": use.substance, "elements": use.elements}
    if use.guesses:
        entry["guessed"] = use.guesses
    if isinstance(use.grade, Unknown):
        return {**entry, "grade": None, "reason": use.grade.reason, "remedy": use.grade.remedy}
    return {**entry, "grade": use.grade.grade, "strength": round(strength(use.grade), 2), "source": use.grade.source}


def _element(element: Element) -> dict[str, str]:
    return {"id": element.id, "name": element.name, "class": element.category, "storey": element.storey}
