"""What differs between the editions of the SRC code. A rule reads these from `context.edition`.

A new edition is a name in `model/editions.py`, and here a copy of the one that it revises, with what it changes.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace
from types import ModuleType
from typing import Callable

from panelzone.codes.draft_2021 import stiffness as draft_stiffness
from panelzone.codes.draft_2021 import width_thickness as draft_plates
from panelzone.codes.src_2011 import stiffness, width_thickness
from panelzone.model.editions import DRAFT, IN_FORCE
from panelzone.model.text import text


@dataclass(frozen=True)
class Edition:
    """Strengths are in kgf/cm², as the code prints them."""

    revises: str | None  # it keeps that edition's rules and clauses, except where a rule declares others for it
    article: Callable[[str], str]  # these three cite it
    table: Callable[[str], str]
    equation: Callable[[str], str]
    least_fc: float  # 6.3, 9.2
    greatest_encased_fc: float  # without tests
    greatest_fill_fc: float
    greatest_fys: float
    greatest_fyr: float
    more_seismic_steels: tuple[str, ...]  # than 9.2 listed in 2011
    stiffness: ModuleType  # the formulas of 3.5
    plates: ModuleType  # the tables of 3.4
    column_plates_by_ductility: bool  # λhd and λmd, in place of λpd
    column_bars_spaced_as_rc: bool  # 4.3.3(2)
    has_rcs_joints: bool  # 8.6


_SRC_2011 = Edition(
    revises=None,
    article=lambda article: f"SRC {article}",
    table=lambda table: text("SRC table {table}", table=table),
    equation=lambda equation: text("SRC eq. {equation}", equation=equation),
    least_fc=210,
    greatest_encased_fc=420,
    greatest_fill_fc=560,
    greatest_fys=3520,
    greatest_fyr=5600,
    more_seismic_steels=(),
    stiffness=stiffness,
    plates=width_thickness,
    column_plates_by_ductility=False,
    column_bars_spaced_as_rc=False,
    has_rcs_joints=False,
)

_DRAFT_2021 = replace(
    _SRC_2011,
    revises=IN_FORCE,
    article=lambda article: text("Draft {article}", article=article),
    table=lambda table: text("Draft table {table}", table=table),
    equation=lambda equation: text("Draft eq. {equation}", equation=equation),
    least_fc=280,
    greatest_fys=4200,
    more_seismic_steels=("SM570",),
    stiffness=draft_stiffness,
    plates=draft_plates,
    column_plates_by_ductility=True,
    column_bars_spaced_as_rc=True,
    has_rcs_joints=True,
)

PROVISIONS = {DRAFT: _DRAFT_2021, IN_FORCE: _SRC_2011}


def lineage(code: str | None) -> Iterator[str]:
    """This edition, the one that it revises, and so on back."""
    while code in PROVISIONS:
        yield code
        code = PROVISIONS[code].revises
