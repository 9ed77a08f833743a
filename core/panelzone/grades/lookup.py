"""An element's grade, from the settings and everything that the model says of it."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Any, Callable

from panelzone.grades.concrete import CUBE, concrete_with, read_concrete
from panelzone.grades.names import (
    Grade,
    UnclearGrade,
    agree,
    is_bare,
    most_telling,
    plain,
    quoted,
    setting_for,
    unknown_grade,
)
from panelzone.grades.rebar import read_rebar, rebar_with
from panelzone.grades.steel import read_steel, steel_with
from panelzone.grades.substance import substance_named
from panelzone.model.given.settings import Settings
from panelzone.model.parts.materials import Concrete, Rebar, Steel
from panelzone.model.scene import Element, MaterialData
from panelzone.model.text import Text, joined, text
from panelzone.model.unknown import Unknown

_PROPERTIES = text("material properties")
_SERIAL = re.compile(r":\s*\d{5,}(?::.*)?$")  # Revit ends each name with an id, which would defeat the caches
_LOOKS_LIKE_A_GRADE = re.compile(r"(?<![A-Za-z])(?!RAL)[A-Za-z]{1,4}[-/]?\d{2,4}(?!\d)|/\d{2,4}$")


@dataclass(frozen=True, eq=False)
class _Kind:
    key: str  # in [defaults] and [[members]]
    noun: str
    type: type
    substances: tuple[str | None, ...]  # of the material names that may hold such a grade
    read: Callable[[str, bool], Sequence[Any]]
    with_strength: Callable[[float, str], Any]
    example: str


class _Gap(Unknown):
    """The model says nothing of the grade."""


_CONCRETE = _Kind(
    "concrete", text("concrete"), Concrete, ("concrete", None), read_concrete, concrete_with, "280 kgf/cm2"
)
_STEEL = _Kind("steel", text("steel"), Steel, ("steel", None), read_steel, steel_with, "SN490B")
_REBAR = _Kind("rebar", text("reinforcement"), Rebar, ("rebar", "steel", None), read_rebar, rebar_with, "SD420W")


def concrete_of(element: Element, settings: Settings) -> Concrete | Unknown:
    return with_default(_grade_of(_CONCRETE, element, settings), settings.defaults.concrete)


def steel_of(element: Element, settings: Settings) -> Steel | Unknown:
    return with_default(_grade_of(_STEEL, element, settings), settings.defaults.steel)


def rebar_of(element: Element, settings: Settings) -> Rebar | Unknown:
    """Without [defaults], which differs for hoops: see `with_default`."""
    return _grade_of(_REBAR, element, settings)


def with_default(grade: Grade | Unknown, default: Grade | None) -> Grade | Unknown:
    """A default fills a gap. It never overrides or settles what the model says."""
    return default if default and isinstance(grade, _Gap) else grade


def _grade_of(kind: _Kind, element: Element, settings: Settings) -> Any:
    material = element.material
    if settings.materials:
        entries = (setting_for(name, settings) for name in material.names)
        given = [entry.material for entry in entries if entry and isinstance(entry.material, kind.type)]
        if given:
            return _settle(kind, material, given)
    name = _SERIAL.sub("", element.name)
    stated = _stated(kind, material, kind.read(element.type_name, True), kind.read(name, True))
    return stated or _missing(kind, material)


@lru_cache(maxsize=4096)
def _stated(kind: _Kind, material: MaterialData, by_type: Sequence[Any], by_name: Sequence[Any]) -> Any:
    """The grade, Unknown if the model speaks of one without settling it, or None if it says nothing."""
    names = [name for name in material.names if substance_named(name) in kind.substances]
    measured = _from_properties(kind, material)
    if isinstance(measured, UnclearGrade):
        return _unknown(kind, material, text("A material property {why}.", why=measured.why))
    grades = [measured] if measured else []
    for name in names:
        for reading in kind.read(name, False):
            if not isinstance(reading, UnclearGrade):
                grades.append(replace(reading, source=text("material name {name}", name=quoted(name))))
            elif not measured or (kind is _CONCRETE and reading != CUBE):
                return _doubtful_name(kind, material, name, reading.why)
    grades += [replace(grade, source=text("the type's name")) for grade in by_type]
    grades += [replace(grade, source=text("the element's name")) for grade in by_name]
    if grades:
        return _settle(kind, material, grades)
    unread = next((name for name in names if _LOOKS_LIKE_A_GRADE.search(plain(name))), None)
    if unread:
        return _doubtful_name(kind, material, unread, unknown_grade(kind.noun))
    return None


def _doubtful_name(kind: _Kind, material: MaterialData, name: str, why: str) -> Unknown:
    return _unknown(kind, material, text("The material name {name} {why}.", name=quoted(name), why=why), name)


def _from_properties(kind: _Kind, material: MaterialData) -> Any:
    value = material.fc if kind is _CONCRETE else material.fy
    if not value:  # exporters write zero for a property that was never set
        return None
    grade = kind.with_strength(value, f"{value:.4g} MPa")
    if isinstance(grade, Steel) and material.fu and value <= material.fu <= 2.5 * value:
        grade = replace(grade, fu=material.fu)
    return grade if isinstance(grade, UnclearGrade) else replace(grade, source=_PROPERTIES)


def _settle(kind: _Kind, material: MaterialData, grades: Sequence[Any]) -> Any:
    for first in grades:
        for second in grades:
            if not agree(first, second):
                both = joined(
                    " and ",
                    sorted(
                        text("{grade} ({source})", grade=grade.grade, source=grade.source) for grade in (first, second)
                    ),
                )
                return _unknown(
                    kind, material, text("The {noun} has two grades: {both}.", noun=kind.noun, both=both), stated=True
                )
    # A property is the name's strength after rounding and conversion, so the name is the more exact.
    best = most_telling([grade for grade in grades if grade.source != _PROPERTIES] or grades)
    fu = next((grade.fu for grade in grades if isinstance(grade, Steel) and grade.fu), None)
    return replace(best, fu=fu) if fu and is_bare(best) else best


def name_to_set(material: MaterialData, substance: str) -> str:
    """The name under which the settings would give this grade. Empty if there is no material."""
    kind = {"concrete": _CONCRETE, "steel": _STEEL, "rebar": _REBAR}[substance]
    return _telling_name(material, kind.substances) if material.names else ""


@lru_cache(maxsize=4096)
def _missing(kind: _Kind, material: MaterialData) -> Unknown:
    if not material.names:
        return _Gap(text("The {noun} has no material in the model.", noun=kind.noun), _by_member(kind, stated=False))
    name = _telling_name(material, kind.substances)
    return _Gap(
        text("The material name {name} gives no {noun} grade.", name=quoted(name), noun=kind.noun),
        text(
            'In the settings, give `grade` (such as "{example}") under [materials.{name}], or `{key}` under '
            "[defaults].",
            example=kind.example,
            name=quoted(name),
            key=kind.key,
        ).asks(f"materials.{name}.grade", f"defaults.{kind.key}"),
    )


def _telling_name(material: MaterialData, substances: Sequence[str | None]) -> str:
    fitting = (name for substance in substances for name in material.names if substance_named(name) == substance)
    return next(fitting, material.names[0])


def _unknown(kind: _Kind, material: MaterialData, reason: str, name: str = "", stated: bool = False) -> Unknown:
    if not material.names:
        return Unknown(reason, _by_member(kind, stated or bool(material.fc or material.fy)))
    name = name or _telling_name(material, kind.substances)
    return Unknown(reason, _give("grade", kind, f"[materials.{quoted(name)}]").asks(f"materials.{name}.grade"))


def _by_member(kind: _Kind, stated: bool) -> str:
    """[defaults] is no remedy where the model states a grade."""
    if stated:
        return _give(kind.key, kind, "[[members]]")
    return _give(kind.key, kind, joined(" or ", ("[defaults]", "[[members]]"))).asks(f"defaults.{kind.key}")


def _give(key: str, kind: _Kind, table: str) -> Text:
    return text(
        'In the settings, give `{key}` (such as "{example}") under {table}.', key=key, example=kind.example, table=table
    )
