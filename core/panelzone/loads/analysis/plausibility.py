"""Telling by the building's own weight that a table of forces was read in the wrong unit."""

from __future__ import annotations

import math
from collections.abc import Mapping
from statistics import median

from panelzone.loads.estimate.gravity import estimate_gravity
from panelzone.model.given.forces import Demands
from panelzone.model.members import Segment
from panelzone.model.structure import AssembledStructure
from panelzone.model.text import sentences, text
from panelzone.model.unknown import Unknown

_FEWEST = 3
_LIGHTEST = 0.9  # of the bare frame's weight: even the least factor on dead load
_GREATEST_STRESS = (100.0, 600.0)  # MPa, over the concrete and over the steel


def wrong_unit(
    structure: AssembledStructure, demands: Mapping[Segment, Demands | Unknown], units: str
) -> Unknown | None:
    """For a table that borrows its units. The middling column is asked, since walls may relieve a few."""
    loads = {
        column: float(forces.p.max())
        for column, forces in demands.items()
        if column.role == "column" and isinstance(forces, Demands) and len(forces.p)
    }
    loads = {column: load for column, load in loads.items() if math.isfinite(load)}
    if len(loads) < _FEWEST:
        return None
    weights = estimate_gravity(structure, {}, "src")[0]
    share = median(load / weights[column].dead for column, load in loads.items())
    if share < _LIGHTEST:
        why = text("Its columns would then carry only {share:.2g} of the frame's own weight.", share=share)
    elif median(load / _crushing(column) for column, load in loads.items()) > 1:
        why = text("Its columns would then carry more than any of their size could.")
    else:
        return None
    what = text(
        "The table of forces states no units, and does not seem to be in the analysis model's {units}.", units=units
    )
    return Unknown(sentences(what, why), text("Set the table's `units` under [forces] in the settings.").asks("units"))


def _crushing(column: Segment) -> float:
    sections = column.concrete_section, column.steel_section
    return sum(section.area * stress for section, stress in zip(sections, _GREATEST_STRESS) if section) or math.inf
