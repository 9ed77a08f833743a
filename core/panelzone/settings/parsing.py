"""Settings from the plain data of a TOML file.

The loads are imported only where a setting names them, since they in turn use the settings.
"""

from __future__ import annotations

import contextlib
import datetime
import re
from collections.abc import Iterator, Mapping
from functools import partial
from typing import Any, Callable

from panelzone.errors import InputError
from panelzone.grades.names import folded, quoted
from panelzone.model.editions import DRAFT, EDITIONS
from panelzone.model.given.settings import (
    AnalysisSettings,
    Answer,
    FixSettings,
    ForceSettings,
    MemberOptions,
    MemberSetting,
    ScheduleSettings,
    Selector,
    Settings,
    StoreySetting,
    Waiver,
)
from panelzone.model.text import joined, text
from panelzone.settings import details
from panelzone.settings.answers import as_text, leaves, written_values
from panelzone.settings.bar_sizes import bar_sizes
from panelzone.settings.materials import material_setting, member_material
from panelzone.settings.slab_bars import slab_bars
from panelzone.settings.table import Table
from panelzone.units import parse_quantity

FORMAT = 1

_SECTIONS = (
    "format",
    "code",
    "defaults",
    "materials",
    "bar_sizes",
    "members",
    "waivers",
    "forces",
    "schedule",
    "analysis",
    "storeys",
    "details",
    "answers",
    "fix",
)
_SELECTORS = ("ids", "names", "types", "storeys", "roles")
_SELECTOR_KEYS = {**{key: key for key in _SELECTORS}, **{key.removesuffix("s"): key for key in _SELECTORS}}
_SCHEDULE_CHOICES = {
    "column_storey": ("top", "foot"),
    "x_axis": ("x", "y", "local-x", "local-y"),
    "left_end": ("west", "east"),
}
_RESULT_UNITS = ("", "mm", "kN", "kN·m", "MPa", "mm²")


def _grade(substance: str, table: Table, key: str) -> Any:
    return member_material(table.content[key], substance, table.place(key))


def _force(table: Table, key: str) -> float:
    return 1e3 * table.quantity(key, "kN", 0, 1e5)


_OPTIONS: dict[str, Callable[[Table, str], Any]] = {
    **dict.fromkeys(("pinned", "seismic", "sc", "filled", "welded_hoops", "second_order"), Table.flag),
    "ties_fixed_to_steel": Table.flag,
    **dict.fromkeys(("composite", "anchor_bolts", "starter_bars", "studs", "puddled"), Table.flag),
    "slab_bars": slab_bars,
    "slab_thickness": partial(Table.quantity, unit="mm", low=50, high=1000),
    "drift": partial(Table.choice, choices=("elastic", "yields", "none")),
    "coupler_type": partial(Table.count, low=1, high=3),
    "steel_splice": partial(Table.quantity, unit="mm", low=50, high=10_000),
    "brace_spacing": partial(Table.quantity, unit="mm", low=200, high=30_000),
    **dict.fromkeys(("p_delta", "braced", "heavy_live_load"), Table.flag),
    "stability_index": partial(Table.number, low=0, high=0.5),
    "kz": partial(Table.number, low=0, high=1),
    "force_reduction": partial(Table.number, low=1, high=10),
    "substance": partial(Table.choice, choices=("concrete", "steel", "other")),
    "ductility": partial(Table.choice, choices=("high", "moderate")),
    "cover": partial(Table.quantity, unit="mm", low=10, high=200),
    "aggregate": partial(Table.quantity, unit="mm", low=4, high=100),
    "crosstie_interval": partial(Table.count, low=1, high=20),
    **dict.fromkeys(("k2", "k3"), partial(Table.number, low=0.5, high=20)),
    "axis2": partial(Table.choice, choices=("x", "y")),
    **dict.fromkeys(("vt", "vb"), _force),
    "concrete": partial(_grade, "concrete"),
    "steel": partial(_grade, "steel"),
    **dict.fromkeys(("rebar", "hoops"), partial(_grade, "rebar")),
}


def read_settings(mapping: Mapping[str, Any], first_rule: Callable[[str], str]) -> Settings:
    """Settings from what a TOML reader returns. Anything misspelt or out of range raises `InputError`.

    `first_rule` gives the id of the rule with a name, or of the first rule in the group with that name.
    """
    top = Table(mapping, text("the settings"))
    if "format" in top and top.count("format", 1, 10**6) > FORMAT:
        raise InputError(
            text("These settings are in format {format}, which needs a newer Panelzone.", format=mapping["format"])
        )
    for key in _OPTIONS:
        if key in top:
            raise InputError(text("`{key}` belongs under [defaults] or [[members]].", key=key))
    top = Table(mapping, text("the settings"), _SECTIONS)
    office = details.read_details(top.table("details", details.KEYS), {})
    members = top.entries("members", (*_SELECTOR_KEYS, *_OPTIONS, "details", "who", "date"))
    return Settings(
        code=top.choice("code", tuple(EDITIONS)) if "code" in top else DRAFT,
        defaults=_defaults(top),
        members=tuple(_member(entry, office) for entry in members),
        materials={name: material_setting(name, content) for name, content in _named(top, "materials").items()},
        waivers=tuple(
            _waiver(entry, first_rule)
            for entry in top.entries(
                "waivers", ("rule", "reason", "who", "value", "limit", "direction", "date", *_SELECTOR_KEYS)
            )
        ),
        bar_sizes=bar_sizes(top.table("bar_sizes")),
        forces=_forces(
            top.table("forces", ("combinations", "live_load_exception", "units", "cases", "labels", "storeys"))
        ),
        analysis=_analysis(top.table("analysis", ("rotation", "origin", "schedule_labels"))),
        schedule=_schedule(top.table("schedule", (*_SCHEDULE_CHOICES, "storeys"))),
        details=office,
        fix=_fix(top.table("fix", ("bars", "hoops", "plates", "pitches", "locked"))),
        storeys={name: _storey(name, content) for name, content in _named(top, "storeys").items()},
        answers=tuple(_answers(top, members)),
    )


def _answers(top: Table, members: list[Table]) -> Iterator[Answer]:
    """[answers] says who gave a value. It is not believed once the value has been changed."""
    signed, signatures = {}, top.table("answers")
    for name in signatures.content:
        entry = signatures.table(name, ("value", "who", "date"))
        signed[folded(name), as_text(entry.content.get("value"))] = _signature(entry)
    for path, value in written_values(top.content).items():
        yield Answer(path, as_text(value), *signed.get((folded(".".join(path)), as_text(value)), ("", "")))
    for entry in members:
        values = {key: value for key, value in entry.content.items() if key in (*_OPTIONS, "details")}
        for path, value in leaves(values, ("members",)):
            yield Answer(path, as_text(value), *_signature(entry), _selector(entry))


def _signature(table: Table) -> tuple[str, str]:
    return table.string("who") if "who" in table else "", _day(table, "date") if "date" in table else ""


def _defaults(top: Table) -> MemberOptions:
    if "code" in top.table("defaults"):
        raise InputError(text("`code` belongs at the top of the settings, above [defaults]."))
    return MemberOptions(**_options(top.table("defaults", tuple(_OPTIONS))))


def _named(top: Table, key: str) -> Mapping[str, Any]:
    content = top.table(key).content
    seen: dict[str, str] = {}
    for name in content:
        first = seen.setdefault(folded(name), name)
        if content[first] != content[name]:
            raise InputError(
                text(
                    "[{key}] has both {first} and {second}, which are one name. Keep one.",
                    key=key,
                    first=quoted(first),
                    second=quoted(name),
                )
            )
    return content


def _options(table: Table) -> dict[str, Any]:
    values = {key: read(table, key) for key, read in _OPTIONS.items() if key in table}
    return {**values, "moment_connected": True} if values.get("pinned") is False else values


def _selector(table: Table) -> Selector:
    given: dict[str, tuple[str, ...]] = {}
    for key, field in _SELECTOR_KEYS.items():
        if key not in table:
            continue
        if field in given:
            raise InputError(
                text("{where} has both `{key}` and `{field}`. Keep one.", where=table.where, key=key, field=field)
            )
        given[field] = table.strings(key)
        if field == "roles":
            given[field] = tuple(table.choice(key, ("column", "beam"), role) for role in given[field])
    if not given:
        raise InputError(
            text(
                'Say which members {where} is for, by {keys}. names = "*" selects them all.',
                where=table.where,
                keys=joined(", ", _SELECTORS),
            )
        )
    return Selector(**given)


def _member(table: Table, office: Mapping[str, Any]) -> MemberSetting:
    own = Table(table.content.get("details", {}), table.place("details"), details.KEYS)
    return MemberSetting(_selector(table), _options(table), details.read_details(own, office))


def _waiver(table: Table, first_rule: Callable[[str], str]) -> Waiver:
    name = table.string("rule")
    try:
        rule = first_rule(name)
    except InputError as error:
        raise InputError(text("{where}: {problem}", where=table.place("rule"), problem=error.args[0])) from None
    if rule != name.lower():
        raise table.wrong("rule", text("one rule"), text('That is a group, with rules such as "{id}".', id=rule))
    return Waiver(
        rule=rule,
        selector=_selector(table),
        reason=table.string("reason"),
        who=table.string("who"),
        value=_as_in_results(table, "value"),
        limit=_as_in_results(table, "limit"),
        direction=table.choice("direction", ("x", "y")) if "direction" in table else None,
        date=_day(table, "date") if "date" in table else "",
    )


def _day(table: Table, key: str) -> str:
    """A TOML date, or text with the year first."""
    found = re.fullmatch(r"(\d{4})[-/.](\d\d?)[-/.](\d\d?)([ T].*)?", folded(str(table.content[key])).upper())
    try:
        return datetime.date(*map(int, found.groups()[:3] if found else (0, 0, 0))).isoformat()
    except ValueError:
        raise table.wrong(key, text("a date, as in 2027-03-31")) from None


def _as_in_results(table: Table, key: str) -> float | None:
    """A number as results.json gives it, or a quantity, which is put in the unit that results of its kind have."""
    if not isinstance(table.content.get(key), str):
        return table.number(key) if key in table else None
    for unit in ("%",) if "%" in table.string(key) else _RESULT_UNITS:
        with contextlib.suppress(InputError):
            return parse_quantity(table.string(key), unit, key)
    raise table.wrong(key, text('the {key} of the result, as in 340 or "340 mm"', key=key))


def _forces(table: Table) -> ForceSettings:
    if not table.content:
        return ForceSettings()
    from panelzone.loads.analysis.cases import case_types
    from panelzone.loads.analysis.units import parse_units
    from panelzone.loads.schemes import STRENGTH_SCHEMES

    values: dict[str, Any] = {}
    if "combinations" in table:
        values["combinations"] = table.choice("combinations", STRENGTH_SCHEMES)
    if "live_load_exception" in table:
        values["live_load_exception"] = table.flag("live_load_exception")
    if "units" in table:
        values["units"] = parse_units(table.string("units"), table.place("units")).name
    for key in ("cases", "labels", "storeys"):
        names = table.table(key)
        values[key] = {name: names.string(name) for name in names.content}
    case_types(values["cases"])  # refuses a misspelt one now, not only in a run with forces
    return ForceSettings(**values)


def _schedule(table: Table) -> ScheduleSettings:
    chosen = {key: table.choice(key, choices) for key, choices in _SCHEDULE_CHOICES.items() if key in table}
    storeys = table.table("storeys")
    return ScheduleSettings(**chosen, storeys={name: storeys.string(name) for name in storeys.content})


def _analysis(table: Table) -> AnalysisSettings:
    origin = None
    if "origin" in table:
        lengths = table.content["origin"]
        if not isinstance(lengths, (list, tuple)) or len(lengths) != 3:
            raise table.wrong("origin", text('three lengths, as in ["12 m", "0 m", "-4.2 m"]'))
        origin = tuple(
            1e3 * Table({"origin": each}, table.where).quantity("origin", "m", -1e8, 1e8) for each in lengths
        )
    return AnalysisSettings(
        table.number("rotation", -360, 360) if "rotation" in table else None,
        origin,
        table.flag("schedule_labels") if "schedule_labels" in table else None,
    )


def _fix(table: Table) -> FixSettings:
    stock: dict[str, Any] = {}
    for key in ("bars", "hoops"):
        names = table.strings(key) if key in table else ()
        stock[key] = {details.BAR_NAMES[table.choice(key, tuple(details.BAR_NAMES), name)] for name in names}
    for key, low, high in (("plates", 3, 100), ("pitches", 40, 600)):
        lengths = table.content.get(key, [])
        if key in table and not (isinstance(lengths, (list, tuple)) and lengths):
            raise table.wrong(key, text('a list of lengths, as in ["{low} mm", "{high} mm"]', low=2 * low, high=high))
        stock[key] = {Table({key: each}, table.where).quantity(key, "mm", low, high) for each in lengths}
    entries = Table({"fix.locked": table.content.get("locked", [])}, table.where).entries(
        "fix.locked", (*_SELECTOR_KEYS,)
    )
    return FixSettings(
        **{key: tuple(sorted(sizes)) for key, sizes in stock.items()}, locked=tuple(map(_selector, entries))
    )


def _storey(name: str, content: Any) -> StoreySetting:
    from panelzone.loads.occupancy import occupancy

    table = Table(content, f"[storeys.{quoted(name)}]", ("occupancy", "live_load", "finishes"))
    loads = {key: table.quantity(key, "kPa", 0, 200) / 1e3 for key in ("live_load", "finishes") if key in table}
    use = occupancy(table.string("occupancy"), table.place("occupancy")).name if "occupancy" in table else None
    return StoreySetting(occupancy=use, **loads)
