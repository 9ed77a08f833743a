"""A column as its shear formulas see it, in each direction."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from panelzone.codes.rc_2023.section import RcSection
from panelzone.model.framed import Framed
from panelzone.model.members import Segment
from panelzone.model.parts.sections import DIRECTIONS, Direction, across, axis
from panelzone.model.unknown import Unknown
from panelzone.reuse import reused
from panelzone.rules.cage import hoop_geometry, scope
from panelzone.rules.declaration import Context
from panelzone.rules.shear_and_bending.column_ends import EndMoment, end_moment, section_at
from panelzone.rules.shear_and_bending.hoop_runs import hoops_across, lengths_of, runs_of
from panelzone.rules.shear_and_bending.webs import RcWeb, Web, normal_concrete, steel_web
from panelzone.rules.strength.joint_moments import probable, rc_moments


class Sway(NamedTuple):
    direction: Direction
    webs: tuple[tuple[Web, float], ...]  # each with the RC part's moment
    height: float  # hn
    ends: tuple[EndMoment, ...]  # foot and head; none if the column is not seismic
    in_frame: bool  # moment beams load it this way

    @property
    def open_end(self) -> Unknown | None:
        return next((end.why for end in self.ends if end.why), None)


@reused
def sways_of(subject: Framed, context: Context) -> tuple[Sway, ...]:
    column, sways = subject.segment, []
    for along in DIRECTIONS:
        webs = _webs(column, along, context)
        sides = enumerate(subject.ends if column.options.seismic else ())
        ends = tuple(end_moment(column, side, end, along, context) for side, end in sides)
        height = max(column.unbraced_along(axis(along)).clear, column.clear + sum(column.beyond))
        in_frame = any(end.has_beams for end in ends) and subject.ends[1].meets != "free"
        sways.append(Sway(along, webs, height, ends, in_frame))
    return tuple(sways)


@reused
def _webs(column: Segment, along: Direction, context: Context) -> tuple[tuple[Web, float], ...]:
    """The shear is the same all the way up, so of lengths that differ only in their hoops, the weakest."""
    weakest: dict[object, tuple[Web, float]] = {}
    for web, m_rc in _every_web(column, along, context):
        key = web.steel, web.rc and web.rc[:-2], web.at_hinge, round(m_rc, -4)
        rival = weakest.get(key)
        if rival is None or (web.rc and rival[0].rc and web.rc.hoops.force < 0.999 * rival[0].rc.hoops.force):
            weakest[key] = web, m_rc
    return tuple(weakest.values())


def _every_web(column: Segment, along: Direction, context: Context) -> Iterator[tuple[Web, float]]:
    for piece in column.pieces:
        if piece.kind in ("filled-tube", "steel"):
            yield Web("column", *piece.span, steel_web(piece, along), None), 0.0
    if not any(map(scope.is_caged, column.pieces)):
        return
    gaps, is_seismic = hoop_geometry.column_gaps(column), column.options.seismic
    # Hoops that stop under a beam which is not in the model leave no gap.
    span = (0.0, gaps[-1].bottom if hoop_geometry.may_be_a_joint(gaps[-1]) and len(gaps) > 2 else column.clear)
    runs = runs_of(scope.hoop_layers(column), span, along)
    zones = hoop_geometry.end_zones(column)[1] if is_seismic else []
    zones = [(max(low, 0.0), min(high, span[1])) for low, high in zones if min(high, span[1]) - max(low, 0.0) > 150]
    cuts = [*(piece.span[0] for piece in column.pieces), *(found.bottom for found in scope.bar_sets(column)[1:])]
    for length, zone in lengths_of(runs, span, zones, cuts):
        piece = column.at(sum(length) / 2)
        if not scope.is_caged(piece):
            continue
        section, gross = section_at(column, sum(length) / 2, context), scope.regular_section(piece)
        assert section.rc
        d, a_s = _tension_bars(section.rc, axis(along))
        hoops = hoops_across(runs, length, zone or span, d)
        rc = RcWeb(normal_concrete(piece), gross.extent(across(along)), gross.extent(along), d, gross.area, a_s, hoops)
        m_ns = section.steel.moment(axis(along)) if section.steel else 0.0
        share = 1 - section.steel_share(tension=False)
        web = Web("column", *length, steel_web(piece, along), rc, m_ns, is_seismic, zone is not None, share)
        for m_rc in rc_moments(probable(section.rc) if is_seismic else section.rc, axis(along)) if m_ns else (0.0,):
            yield web, m_rc


@reused
def _tension_bars(section: RcSection, along: int) -> tuple[float, float]:
    """d and As, on whichever side d is less: of the bars in the outer quarter of the depth."""
    h, sides = section.outline.size[along], []
    for side in (1, -1):
        edge = min(h / 4, max(side * bar[along] for bar in section.bars) - 1)
        bars = [bar for bar in section.bars if side * bar[along] >= edge]
        area = sum(bar.area for bar in bars)
        sides.append((h / 2 + sum(bar.area * side * bar[along] for bar in bars) / area, area))
    d, a_s = min(sides)
    return 0.8 * h if section.outline.is_round else d, a_s  # RC 22.5.2.2
