"""Running one strength rule on a parametric joint, with forces in kN and kN·m."""

from dataclasses import replace
from functools import cache

import numpy as np

from panelzone.assembly import assemble
from panelzone.model.editions import DRAFT
from panelzone.model.given.forces import Demands, Estimate, Loading
from panelzone.model.given.settings import MemberOptions, Settings
from panelzone.parametric import build_joint
from panelzone.rules.book import find_rules
from panelzone.rules.runner import run_rules

KGF = 0.0980665
ANALYSED = MemberOptions(k2=1.0, k3=1.0, second_order=True)


@cache
def joint(options=ANALYSED, **parameters):
    return assemble(build_joint(**parameters), Settings(defaults=options))


def columns(structure):
    """From the bottom up."""
    return sorted(
        (segment for segment in structure.segments if segment.role == "column"),
        key=lambda segment: segment.frame.origin[2],
    )


def demands(*rows, seismic=True):
    """Each row is P, or (P, M2, M3), and is named U1, U2 and so on."""
    forces = np.array([row if isinstance(row, tuple) else (row, np.nan, np.nan) for row in rows], dtype=float)
    names, nothing = tuple(f"U{index + 1}" for index in range(len(rows))), np.full(len(rows), np.nan)
    p, m2, m3 = (forces * [1e3, 1e6, 1e6]).T
    return Demands(names, np.full(len(rows), seismic), p, nothing, nothing, m2, m3)


def findings(rule, structure, *forces, code=DRAFT, estimate=None):
    """`forces` are the columns' from the bottom up, None where unknown. The findings are on the lowest column."""
    segments = columns(structure)
    estimates = dict.fromkeys(segments, Estimate(estimate * 1e3, "1.2D+1.6L", 0.0, 0.0)) if estimate else {}
    loading = Loading({segment: each for segment, each in zip(segments, forces) if each}, estimates)
    results = run_rules(structure, find_rules(rule), code, loading)
    return [result.finding for result in results if result.segment is segments[0]]


def finding(rule, structure, *forces, **keywords):
    (only,) = findings(rule, structure, *forces, **keywords)
    return only


def terms(finding):
    return {step.symbol: step.value for step in finding.working}


def fixed(column, values):
    """The column with a finding's `fix_values` applied."""
    if "bar_diameter" in values:
        column = replace(column, cage=replace(column.cage, bar=f"D{values['bar_diameter']:.0f}"))
    for key, field in (("flange_thickness", "flange"), ("wall_thickness", "thickness")):
        if key in values:
            column = replace(column, steel=replace(column.steel, **{field: values[key]}))
    width = values.get("size_x") or values.get("diameter") or column.width
    return replace(column, width=width, depth=values.get("size_y", column.depth))


def h_modulus(depth, width, web, flange):
    return width * flange * (depth - flange) + web * (depth - 2 * flange) ** 2 / 4
