"""A member's sections along its length, cut from its solids."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np

from panelzone.assembly.solids.pieces import Geometry, Piece
from panelzone.geometry.tolerances import LENGTH_TOLERANCE
from panelzone.grades import concrete_of, steel_of
from panelzone.model.given.settings import Settings
from panelzone.model.members import Member, Segment
from panelzone.model.parts.sections import section_name
from panelzone.model.structure import Part
from panelzone.reader.geometry import outlines_of
from panelzone.reader.objects import Section, later

_SAME_PLACE = 1.0
_SHORT = 100.0  # corners closer than this along a member are those of one curve, hole or notch
_GRADE_OF = {"concrete": concrete_of, "steel": steel_of}


class _Stretch(NamedTuple):
    start: float
    end: float
    grade: str | None
    section: Any  # None where there is a gap
    varies: bool


def grade_name(grade: Any) -> str | None:
    name = getattr(grade, "grade", None)
    return None if name is None else str(name)


def sections_of(
    geometry: Geometry, member: Member, segments: Sequence[Segment], parts: Sequence[Part], settings: Settings
) -> tuple[Section, ...]:
    """The concrete and then the steel, each in order along the member."""
    found = []
    for material, grade_of in _GRADE_OF.items():
        by_grade: dict[str | None, list[Piece]] = defaultdict(list)
        given = _given_grades(member, segments, material)
        for solid in (part.solid for part in parts if part.substance == material):
            own = None if all(given.values()) else grade_name(grade_of(solid.element, settings))
            by_grade[own] += filter(None, (geometry.piece(solid, [mesh]) for mesh in solid.meshes))
        stretches = (
            stretch
            for grade, pieces in by_grade.items()
            if pieces
            for stretch in _stretches(geometry, member, material, pieces, grade, given)
        )
        for start, end, grade, cut, varies in sorted(stretches, key=lambda stretch: stretch[:2]):
            if cut:
                outlines = later(outlines_of, cut.outline, member.frame.raised((start + end) / 2))
                measures = str(section_name(cut)), cut.shape, cut.size, float(cut.area)
                found.append(Section(material, grade, start, end, *measures, varies, outlines))
    return tuple(found)


def _given_grades(member: Member, segments: Sequence[Segment], material: str) -> dict[float, str | None]:
    """What the settings say in place of the model, by where along the member each storey starts."""
    starts = sorted((member.frame.locate(one.frame.origin.tolist())[2], number) for number, one in enumerate(segments))
    names = [grade_name(getattr(segments[number].options, material)) for _, number in starts]
    changes = {round(z, 2): name for (z, _), name, before in zip(starts[1:], names[1:], names) if name != before}
    return {0.0: names[0] if names else None, **changes}


def _stretches(
    geometry: Geometry,
    member: Member,
    material: str,
    pieces: Sequence[Piece],
    own: str | None,
    given: dict[float, str | None],
) -> list[_Stretch]:
    found: list[_Stretch] = []
    for start, end, varies in _intervals(member, pieces, list(given)):
        cuts = (geometry.outline(pieces, member.frame, start + share * (end - start)) for share in (0.1, 0.5, 0.9))
        near, section, far = (geometry.section(material, cut) for cut in cuts)
        varies = varies or not _alike(near, far)
        grade = given[max(z for z in given if z <= start + _SAME_PLACE)] or own
        last = found[-1] if found else None
        if last and (last.grade, last.varies, varies) == (grade, False, False) and _alike(last.section, section):
            found[-1] = last._replace(end=end)
        else:
            found.append(_Stretch(start, end, grade, section, varies))
    return found


def _alike(one: Any, other: Any) -> bool:
    if one is other or one is None or other is None:
        return one is other
    return one.outline.symmetric_difference(other.outline).area <= LENGTH_TOLERANCE * one.outline.length


def _intervals(member: Member, pieces: Sequence[Piece], breaks: list[float]) -> Iterator[tuple[float, float, bool]]:
    """Between corners along the member, and whether there are further corners within."""
    places = [np.clip(member.frame.to_local(piece.vertices)[:, 2], 0, member.length).round(2) + 0.0 for piece in pieces]
    ends = np.array([*breaks, *(end for own in places for end in (own.min(), own.max()))])
    stations = np.unique(np.concatenate([*places, ends]))
    stations = stations[np.diff(stations, prepend=-np.inf) > _SAME_PLACE].tolist()
    first = 0
    for here in range(1, len(stations)):
        gaps = np.diff(stations[here - 1 : here + 2])
        if len(gaps) == 1 or gaps.max() >= _SHORT or abs(ends - stations[here]).min() <= _SAME_PLACE:
            yield stations[first], stations[here], here - first > 1
            first = here
