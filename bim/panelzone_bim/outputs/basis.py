"""What the results rest on besides the model's shapes: answers, what holds without one, a preset, and grades."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from typing import Any, NamedTuple

from panelzone.model.given.settings import Answer, MemberOptions, Selector
from panelzone.model.members import Segment
from panelzone.model.parts.cage import Cage
from panelzone.model.parts.materials import Concrete, Rebar, Steel
from panelzone.model.results import Report
from panelzone.model.text import amount, joined, text
from panelzone.settings.answers import as_text
from panelzone.settings.details import PRESETS
from panelzone.settings.selection import matches
from panelzone_bim.language import fields
from panelzone_bim.language.counting import counted
from panelzone_bim.language.fields import BY_KEY, Field

_NAMED = 6  # members of an entry of [[members]]
_SUBSTANCES = {Concrete: "concrete", Steel: "steel", Rebar: "rebar"}
_GRADE_OF = {**fields.SUBSTANCES, "hoops": text("Hoops")}
_UNSIGNED = text("In the settings, with no name")


class Given(NamedTuple):
    id: str  # the same in the next round, while the value is
    what: str
    value: str
    who: str
    date: str = ""
    is_answer: bool = True  # and not what holds without one


class GradeInUse(NamedTuple):
    substance: str
    grade: str
    members: str
    source: str


class Basis(NamedTuple):
    given: list[Given]
    preset: str  # the typical details that it stands for
    grades: list[GradeInUse]


def basis_of(report: Report) -> Basis:
    # A material's substance goes without saying beside its grade.
    graded = {one.path[:-1] for one in report.settings.answers if one.path[-1] == "grade"}
    answers = [
        one
        for one in report.settings.answers
        if not (one.path[-1] == "substance" and one.path[:-1] in graded)
        and not (one.path == ("code",) and one.value != report.code)
    ]
    given = [*(_given(one, report) for one in answers), *_unanswered(report, {one.path for one in answers})]
    return Basis(given, _preset(report), _grades(report))


def _given(answer: Answer, report: Report) -> Given:
    field = _field(answer.path)
    what = joined(": ", (field.label, _members(answer.selector, report))) if answer.selector else field.label
    id = ascii((answer.path, answer.value, answer.selector))
    return Given(id, what, field.words_for(answer.value), answer.who or _UNSIGNED, answer.date)


def _field(path: tuple[str, ...]) -> Field:
    """A setting that has no plain name goes by its key."""
    section, *names = path
    if path[:2] == ("forces", "cases"):
        return fields.load_case(path[2])._replace(label=text("Load case “{name}”", name=path[2]))
    if section == "bar_sizes":
        return Field(path, text("Bars drawn {size} thick", size=names[0]))
    field = BY_KEY.get(path[-1]) if len(path) < 3 or section not in ("forces", "schedule") else None
    if section in ("materials", "storeys"):
        owner: str = text("“{name}”", name=names[0])
    elif names[1:] and names[0] in _GRADE_OF:
        fills_gaps = text("{substance}, where the model gives no grade", substance=_GRADE_OF[names[0]])
        owner = fills_gaps if section == "defaults" else _GRADE_OF[names[0]]
    else:
        return field or Field(path, " ".join(names if section in ("defaults", "members") else path).replace("_", " "))
    field = field or Field(path, path[-1].replace("_", " "))
    return field._replace(label=joined(": ", (owner, field.label)))


def _members(selector: Selector, report: Report) -> str:
    structure = report.structure
    found = [one for one in structure.segments if matches(selector, one.member.elements, one.role, one.level)]
    if 0 < len(found) <= _NAMED:
        return joined("; ", (structure.locations.of(one).name for one in found))
    patterns = (*selector.names, *selector.types, *selector.storeys)
    return joined(", ", (*patterns, counted(len({one.member for one in found}), "member")))


def _unanswered(report: Report, answered: set[tuple[str, ...]]) -> Iterator[Given]:
    usual = MemberOptions()
    for field in fields.FRAME:
        if field.path in answered:
            continue
        key = field.path[-1]
        value = report.code if key == "code" else getattr(report.settings.defaults, key)
        words = amount(value, "mm") if isinstance(value, float) else field.words_for(as_text(value))
        is_usual = words == field.blank if key == "code" else value == getattr(usual, key)
        who = text("Nobody: the default") if is_usual else _UNSIGNED
        yield Given(ascii((field.path, as_text(value), None)), field.label, words, who, is_answer=not is_usual)


def _preset(report: Report) -> str:
    taken = (
        joined(": ", (BY_KEY[key].label, BY_KEY[key].words_for(as_text(value))))
        for key, value in PRESETS.get(report.details_preset, {}).items()
        if key not in report.settings.details
    )
    return joined("; ", taken)


def _grades(report: Report) -> list[GradeInUse]:
    """Those that the members were judged with, wherever each came from."""
    users: dict[Any, set[object]] = defaultdict(set)
    for segment in report.structure.segments:
        for grade in set(_grades_in(segment)):
            users[grade].add(segment.member)
    for joint in report.structure.joints:
        for plate in joint.plates:
            users[plate.steel].add(joint.below.member)
    alike: dict[tuple[str, str], tuple[set[object], dict[str, None]]] = {}
    known: list[Any] = [one for kind in _SUBSTANCES for one in users if isinstance(one, kind)]
    for material in known:
        members, sources = alike.setdefault((_SUBSTANCES[type(material)], _with_strength(material)), (set(), {}))
        members |= users[material]
        sources[material.source] = None
    return [
        GradeInUse(fields.SUBSTANCES[substance], name, counted(len(members), "member"), _some(sorted(sources)))
        for (substance, name), (members, sources) in alike.items()
    ]


def _grades_in(segment: Segment) -> Iterator[object]:
    for piece in segment.stretches or (segment,):
        yield from (piece.concrete, piece.fill, piece.steel, *(part.steel for part in piece.steel_parts))
    if isinstance(cage := segment.cage, Cage):
        yield from (bar.grade for found in cage.bar_sets for bar in found.bars)
        yield from (tie.grade for pattern in {layer.pattern for layer in cage.layers} for tie in pattern.ties)


def _with_strength(grade: Concrete | Steel | Rebar) -> str:
    if isinstance(grade, Concrete):
        return joined(", ", (grade.grade, text("f'c {strength}", strength=amount(grade.fc, "MPa"))))
    strength = grade.fy if isinstance(grade, Rebar) else grade.yields[0][1]
    return joined(", ", (grade.grade, text("fy {strength}", strength=amount(strength, "MPa"))))


def _some(sources: list[str]) -> str:
    """A schedule may state one grade in every row."""
    listed, more = joined("; ", sources[:_NAMED]), len(sources) - _NAMED
    return text("{places}; and {count:,} more", places=listed, count=more) if more > 0 else listed
