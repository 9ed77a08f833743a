"""Which settings hold for which members."""

from __future__ import annotations

import fnmatch
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import asdict, replace
from functools import lru_cache

from panelzone.grades.names import folded, quoted
from panelzone.model.given.settings import MemberOptions, Selector, Settings
from panelzone.model.idealised import traits_of
from panelzone.model.scene import Element, Notice
from panelzone.model.structure import AssembledStructure
from panelzone.model.text import sentences, text
from panelzone.settings.bar_sizes import unused_bar_sizes
from panelzone.settings.table import suggestion


def matches(selector: Selector, elements: Sequence[Element], role: str, level: str) -> bool:
    """Any element of a member speaks for it. GlobalIds must match exactly; names may differ in case and width."""
    return (
        (not selector.roles or role in selector.roles)
        and (not selector.ids or any(e.id in selector.ids or e.assembly in selector.ids for e in elements))
        and _any_fits(selector.storeys, (level,))
        and _any_fits(selector.names, (element.name for element in elements))
        and _any_fits(selector.types, (element.type_name for element in elements))
    )


def options_for(settings: Settings, elements: Sequence[Element], role: str, level: str) -> MemberOptions:
    """The defaults but for their grades, which only fill gaps; an analysis model's releases; each [[members]] entry."""
    options = _without_grades(settings.defaults)
    if releases := traits_of(elements) & {"pinned", "rigid"}:
        options = replace(options, pinned="pinned" in releases, moment_connected="pinned" not in releases)
    for entry in settings.members:
        if matches(entry.selector, elements, role, level):
            options = replace(options, **entry.values)
    return options


def unused_settings(settings: Settings, structure: AssembledStructure) -> tuple[Notice, ...]:
    """A notice for each member or material entry that matches nothing in the model, after any likely cause."""
    scene = structure.scene
    notices = [Notice(settings.doubt)] if settings.doubt else []
    notices += _unused_members(settings, structure)
    notices += unused_bar_sizes(settings.bar_sizes, scene.bars)
    if settings.materials:
        elements = (
            *(solid.element for solid in scene.solids),
            *scene.bars.descriptions[0],
            *(u.element for u in scene.unread),
        )
        names = {name for element in elements for name in element.material.names}
        notices += _unused_materials(settings.materials, names)
    return tuple(notices)


@lru_cache(maxsize=64)
def _without_grades(defaults: MemberOptions) -> MemberOptions:
    # A frame that resists no earthquake as a whole may still be pushed sideways by walls that do.
    drift = defaults.drift or (None if defaults.seismic else "perhaps")
    return replace(defaults, drift=drift, concrete=None, steel=None, rebar=None, hoops=None, substance=None)


def _any_fits(patterns: Sequence[str], texts: Iterable[str]) -> bool:
    # Brackets are common in names, so only * and ? are special.
    return not patterns or any(
        fnmatch.fnmatchcase(folded(text), folded(pattern).replace("[", "[[]")) for text in texts for pattern in patterns
    )


def _unused_members(settings: Settings, structure: AssembledStructure) -> Iterator[Notice]:
    for number, entry in enumerate(settings.members, start=1):
        segments = structure.segments
        # What is said to be neither concrete nor steel is no member.
        solids = [solid.element for solid in structure.scene.solids] if "substance" in entry.values else []
        if not any(matches(entry.selector, [e], e.category, e.storey) for e in solids) and not any(
            matches(entry.selector, (*s.member.elements, *s.elements), s.role, s.level) for s in segments
        ):
            given = {key: values for key, values in asdict(entry.selector).items() if values}
            selector = "; ".join(f"{key} = {', '.join(map(quoted, values))}" for key, values in given.items())
            yield Notice(
                text(
                    "Entry {number} of [[members]] in the settings matches no member ({selector}).",
                    number=number,
                    selector=selector,
                ).asks("settings")
            )
        elif len(entry.selector.ids) > 1:
            found = {id for member in structure.members for e in member.elements for id in (e.id, e.assembly)}
            found.update(id for e in solids for id in (e.id, e.assembly))
            absent = ", ".join(id for id in entry.selector.ids if id not in found)
            if absent:
                yield Notice(
                    text(
                        "Entry {number} of [[members]] in the settings lists ids of no member: {absent}.",
                        number=number,
                        absent=absent,
                    ).asks("settings")
                )


def _unused_materials(keys: Iterable[str], names: set[str]) -> Iterator[Notice]:
    present = {folded(name) for name in names}
    for key in keys:
        if folded(key) not in present:
            hint = suggestion(key, sorted(names))
            yield Notice(
                sentences(
                    text("[materials.{name}] in the settings matches nothing in the model.", name=quoted(key)).asks(
                        "settings"
                    ),
                    hint,
                )
            )
