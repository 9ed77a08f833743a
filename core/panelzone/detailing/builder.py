"""Laying out cages, whether they come from parameters or from a schedule."""

from __future__ import annotations

from collections.abc import Container, Mapping

from panelzone.detailing.beams.main_bars import add_beam_bars, add_side_bars, in_line_with
from panelzone.detailing.beams.sections import plan_sections
from panelzone.detailing.beams.stirrups import add_stirrups
from panelzone.detailing.columns.hoops import add_hoops
from panelzone.detailing.columns.main_bars import add_column_bars
from panelzone.detailing.columns.steps import plan_columns
from panelzone.detailing.designs import BeamDesign, ColumnDesign
from panelzone.detailing.hosts import Host, Lift, Span
from panelzone.detailing.placing import BarCollector, Elements


def add_cages(
    parts: BarCollector,
    columns: Mapping[Lift, ColumnDesign],
    beams: Mapping[Span, BeamDesign],
    element: Elements,
    only: Container[Host] | None = None,
) -> None:
    """Each column comes after the one that it stands on. With `only`, just the bars that lie in those are added."""
    wanted: Container[Host] = {*columns, *beams} if only is None else only
    plans = plan_columns(columns)
    add_column_bars(parts, element, plans, wanted)
    add_hoops(parts, element, plans, wanted)
    if only is not None:
        beams = in_line_with(beams, wanted)
    sections = plan_sections(beams, plans)
    for span, design in beams.items():
        if span in wanted:
            add_stirrups(parts, element, span, design, sections[span])
            add_side_bars(parts, element, span, design, sections[span])
    add_beam_bars(parts, element, beams, sections, plans, wanted)
