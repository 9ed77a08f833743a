"""Materials as the settings give them: a grade, single strengths, or a grade with some of its values replaced."""

from __future__ import annotations

import math
from dataclasses import replace
from typing import Any

from panelzone.errors import InputError
from panelzone.grades import concrete, rebar, steel
from panelzone.grades.names import Material, UnclearGrade, is_bare, quoted
from panelzone.grades.substance import substance_named
from panelzone.model.given.settings import MaterialSetting
from panelzone.model.parts.materials import Concrete, Rebar, Steel
from panelzone.model.text import joined, text
from panelzone.settings.table import Table

_KEYS = {
    "concrete": ("grade", "fc", "unit_weight"),
    "steel": ("grade", "fy", "fu", "ry", "class"),
    "rebar": ("grade", "fy"),
    "other": (),
}
_ALL_KEYS = ("substance", *dict.fromkeys(key for keys in _KEYS.values() for key in keys))
_PARSERS = {"concrete": concrete.parse_concrete, "steel": steel.parse_steel, "rebar": rebar.parse_rebar}


def material_setting(name: str, content: Any) -> MaterialSetting:
    """An entry of [materials]. What it leaves out is taken from the name, where that is a grade."""
    table = _table(content, f"[materials.{quoted(name)}]")
    if not table.content:
        return MaterialSetting()
    substance = table.choice("substance", tuple(_KEYS)) if "substance" in table else _substance(name, table)
    if list(table.content) == ["substance"]:
        return MaterialSetting(substance)
    return MaterialSetting(substance, _material(table, substance, name, text("settings for {name}", name=quoted(name))))


def member_material(content: Any, substance: str, where: str) -> Material:
    """The value of `concrete`, `steel`, `rebar` or `hoops`."""
    return _material(_table(content, where), substance, "", text("settings"))


def _table(content: Any, where: str) -> Table:
    return Table(content if isinstance(content, dict) else {"grade": content}, where, _ALL_KEYS)


def _substance(name: str, table: Table) -> Any:
    if "fc" in table or "unit_weight" in table:
        return "concrete"
    if "fu" in table or "ry" in table or "class" in table:
        return "steel"
    said = substance_named(table.string("grade")) if "grade" in table else None
    said = said or substance_named(name)
    if said in _PARSERS and ("fy" not in table or said != "concrete"):
        return said
    if "grade" in table and concrete.read_concrete(table.string("grade")) == (concrete.CUBE,):
        return "concrete"
    raise InputError(
        text('{where} needs `substance`, which is "concrete", "steel", "rebar" or "other".', where=table.where)
    )


def _material(table: Table, substance: str, name: str, source: str) -> Material:
    for key in table.content:
        if key not in ("substance", *_KEYS[substance]):
            raise InputError(
                text(
                    "{place} does not apply to a material whose substance is {substance}.",
                    place=table.place(key),
                    substance=substance,
                )
            )
    base = _base(table, substance, name)
    if base is None and "fc" not in table and "fy" not in table:
        raise InputError(
            text("{where} needs `grade` or `{key}`.", where=table.where, key="fc" if substance == "concrete" else "fy")
        )
    build = {"concrete": _concrete, "steel": _steel, "rebar": _rebar}[substance]
    return replace(build(table, base), source=source)


def _base(table: Table, substance: str, name: str) -> Any:
    grade = table.string("grade") if "grade" in table else name
    try:
        return _PARSERS[substance](grade)
    except InputError as error:
        if "grade" not in table:
            return None
        if "fc" in table or "fy" in table:
            # A grade of the user's own: its name is kept, and its strength follows.
            return {"steel": Steel(grade, (), ""), "rebar": Rebar(grade, math.nan, "")}.get(substance)
        raise InputError(text("{where}: {problem}", where=table.where, problem=error.args[0])) from None


def _concrete(table: Table, base: Any) -> Any:
    if "fc" in table:
        fc = table.quantity("fc", "MPa", *concrete.PLAUSIBLE_FC)
        base = concrete.concrete_with(fc, table.string("fc"))
        assert isinstance(base, Concrete)
    if "unit_weight" in table:
        base = replace(base, unit_weight=table.quantity("unit_weight", "kgf/m³", 1440, 2560))
    return base


def _steel(table: Table, base: Any) -> Any:
    if "fy" in table:
        stated = steel.steel_with(table.quantity("fy", "MPa", *steel.PLAUSIBLE_FY), table.string("fy"))
        assert not isinstance(stated, UnclearGrade)
        base = replace(base, yields=stated.yields) if base and not is_bare(base) else stated
    if "fu" in table:
        base = replace(base, fu=table.quantity("fu", "MPa", round(base.yields[0][1]), 1500))
    if "ry" in table:
        base = replace(base, ry=table.number("ry", 1, 2))
    if "class" in table:
        if table.content["class"] not in (400, 490, 570):
            raise table.wrong("class", joined(" or ", ("400", "490", "570")))
        base = replace(base, strength_class=int(table.content["class"]))
    return base


def _rebar(table: Table, base: Any) -> Any:
    if "fy" not in table:
        return base
    fy = table.quantity("fy", "MPa", *rebar.PLAUSIBLE_FY)
    return Rebar(base.grade if base and not is_bare(base) else table.string("fy"), fy, "")
