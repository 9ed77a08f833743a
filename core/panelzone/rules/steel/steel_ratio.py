"""`steel-ratio`."""

from __future__ import annotations

import math

from panelzone.model.members import COMPOSITE, Segment
from panelzone.model.results import Finding
from panelzone.model.text import amount, sentences, text
from panelzone.model.working import Working
from panelzone.rules.declaration import Context, rule
from panelzone.rules.materials.shared import section_mark
from panelzone.rules.verdicts import at_least, exceeds

LEAST_RATIO = 0.02


@rule(
    "steel-ratio",
    name="Steel ratio",
    title="Too little steel for a composite column",
    group="materials",
    subject="segment",
    applies=lambda segment: (
        segment.role == "column" and segment.kind in (*COMPOSITE, "rc") and segment.steel_section is not None
    ),
    applies_to="Composite columns, and concrete columns that hold a smaller steel section.",
    measures="The area of the steel section over the gross area of the column.",
    clause="SRC 6.3",
    limit="As/Ag ≥ 2 %. With less, the column is checked as an RC column (warning).",
    covers=("6.3(1)",),
    needs=("the concrete and the steel section as solids",),
    readings=("The gross area of a filled tube is that of the tube and its fill.",),
    rests_on=(),
    aspects=("steel", "concrete"),
)
def steel_ratio(segment: Segment, context: Context) -> Finding | None:
    steel, concrete = segment.steel_section, segment.concrete_section
    if steel is None or concrete is None:
        return None
    working = Working()
    area = working.given("As", steel.area, "mm²")
    gross = working.given("Ag", concrete.area + (area if segment.kind == "filled-tube" else 0.0), "mm²")
    ratio = working.step("ρs", "As / Ag", area / gross, "%")
    needed = math.ceil(LEAST_RATIO * gross - 1e-6)
    message: str = text("The steel is {ratio:.3g} % of the section; a composite column needs 2 %.", ratio=100 * ratio)
    if exceeds(LEAST_RATIO, ratio) and segment.kind == "rc":
        message = sentences(message, text("The column is checked as an RC column, and its steel is not counted."))
    return at_least(
        ratio,
        LEAST_RATIO,
        "%",
        message,
        otherwise="warn",
        fix=text(
            "If the column is meant to be composite, use a steel section of at least {needed}.",
            needed=amount(needed, "mm²"),
        ),
        fix_values={"steel_area": needed},
        working=working,
        marks=(section_mark(segment, steel, f"{100 * ratio:.3g} %"),),
    )
