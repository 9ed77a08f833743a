"""What the material rules have in common."""

from __future__ import annotations

from typing import Callable, TypeVar

from panelzone.model.members import Segment
from panelzone.model.parts.materials import KGF_PER_CM2
from panelzone.model.parts.sections import Section
from panelzone.model.results import Finding, Mark
from panelzone.model.text import Amount
from panelzone.model.unknown import CannotCheck

T = TypeVar("T")

BEAMS_AS_COLUMNS = (
    "The limits that 6.3 gives for columns are also applied to SRC beams. Their own clause, SRC 5.3(4), has the same "
    "limits in the code in force, but the Draft leaves it at Fys ≤ 3520 and fc ≥ 210 kgf/cm²."
)


def in_both_units(stress: float) -> str:
    """The code's limits are in kgf/cm², and two decimals tell 27.46 MPa from the grades beside it."""
    made = Amount(f"{round(stress, 2):g} MPa ({round(stress / KGF_PER_CM2, 1):g} kgf/cm²)")
    # As one amount, it is said only once in kgf units.
    made.value, made.unit, made.bare = stress, "MPa", False
    return made


def section_mark(segment: Segment, section: Section, label: str, z: float | None = None) -> Mark:
    (x, y), (width, depth), z = section.centre, section.size, segment.middle if z is None else z
    return Mark("box", ((x - width / 2, y - depth / 2, z), (x + width / 2, y + depth / 2, z)), label)


def attempt(check: Callable[[], T]) -> T | Finding:
    """One part of a rule. A part that cannot be checked must not hide another that fails."""
    try:
        return check()
    except CannotCheck as missing:
        return Finding("unchecked", missing.reason, fix=missing.remedy)
