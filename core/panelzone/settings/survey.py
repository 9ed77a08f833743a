"""Which materials a model uses for what, and what each was read as."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from operator import attrgetter
from typing import NamedTuple

from panelzone.grades import concrete_of, rebar_of, steel_of, with_default
from panelzone.grades.lookup import name_to_set
from panelzone.grades.names import Material
from panelzone.model.given.settings import Settings
from panelzone.model.scene import Element
from panelzone.model.structure import AssembledStructure
from panelzone.model.unknown import Unknown


def _bar_grade(element: Element, settings: Settings) -> Material | Unknown:
    return with_default(rebar_of(element, settings), settings.defaults.rebar)


_READERS = {"concrete": concrete_of, "steel": steel_of, "rebar": _bar_grade}


class MaterialUse(NamedTuple):
    name: str  # empty for elements with no material
    substance: str
    grade: Material | Unknown
    elements: int
    guesses: int = 0  # how many of them were taken as this substance from their shape alone


def survey_materials(structure: AssembledStructure, settings: Settings) -> list[MaterialUse]:
    """The materials of columns, beams, plates and bars, which are all that rules look at. The commonest first."""
    counts: Counter[tuple[str, str, Material | Unknown]] = Counter()
    guesses = counts.copy()
    for element, substance, is_guess, count in _judged_elements(structure):
        use = name_to_set(element.material, substance), substance, _READERS[substance](element, settings)
        counts[use] += count
        guesses[use] += is_guess
    order = list(_READERS)
    uses = (MaterialUse(*use, count, guesses[use]) for use, count in counts.items())
    return sorted(uses, key=lambda use: (order.index(use.substance), -use.elements, use.name))


def _judged_elements(structure: AssembledStructure) -> Iterator[tuple[Element, str, bool, int]]:
    for part in structure.parts:
        if part.substance != "other" and part.role in ("column", "beam", "plate"):
            yield part.solid.element, part.substance, part.is_guess, 1
    # A tower has 100,000 bars, and only these say anything of a grade.
    bars = Counter(map(attrgetter("name", "material", "type_name"), structure.scene.bars.elements))
    for (name, material, type_name), count in bars.items():
        yield Element("", name, material=material, type_name=type_name), "rebar", False, count
