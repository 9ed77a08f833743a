"""A beam as its shear formulas see it, bay by bay."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from panelzone.geometry.boxes import overlap
from panelzone.geometry.meshes import Floats
from panelzone.model.members import Segment
from panelzone.model.parts.cage import BarLine
from panelzone.model.parts.stretches import Bay, Fitting
from panelzone.model.text import text
from panelzone.model.unknown import CannotCheck, Unknown, known
from panelzone.reuse import reused
from panelzone.rules.beams import measures
from panelzone.rules.beams.stirrups import farthest_legs
from panelzone.rules.strength.beams import beam_sections as sections
from panelzone.rules.strength.beams.openings import net_web, openings_of
from panelzone.rules.strength.shear.hoop_runs import hoops_across, lengths_of, runs_of
from panelzone.rules.strength.shear.webs import BY_HAND, RcWeb, Web, normal_concrete, steel_web
from panelzone.rules.strength.strong_column.joint_moments import UNANCHORED, probable
from panelzone.rules.wording import along_beam

_ONE_COLUMN = Unknown(
    text("The beam would fail in shear if it hinged, but it may not, as it does not span between two frame joints."),
    text("Set `seismic = false` for the beam if it is no part of the moment frame, or strengthen it in shear."),
)
_PLATED = Unknown(
    text("The beam would fail in shear if it hinged at the column's face together with its welded plates."), BY_HAND
)
_INSIDE = 10.0
_END_COVER = 150.0


class Hinges(NamedTuple):
    """Under the sway that hogs one end of the bay."""

    hogs: int  # that end
    moments: tuple[float, float]  # Mpr at the start and the end
    m_rc: float  # the mean Mprc


class BayWebs(NamedTuple):
    bay: Bay
    webs: tuple[Web, ...]
    net: tuple[Web, ...]  # the same, less all that openings may take
    m_nrc: tuple[tuple[float, ...], ...]  # of each web, sagging and hogging
    lengths: Floats  # of each web: its start and end
    beyond_d: Floats  # the same, but no nearer than d to the column or wall under an RC beam (RC 9.4.3.2)
    least: tuple[Hinges, ...]
    most: tuple[Hinges, ...]
    why: Unknown | None  # least and most differ


@reused
def bays_of(beam: Segment, is_ground_beam: bool) -> tuple[BayWebs, ...]:
    found = []
    for bay in sections.own_bays(beam):
        lines = sections.main_lines(beam, bay)
        webs, m_nrc = zip(*_webs(beam, bay, lines))
        lengths = np.array([(web.start, web.end) for web in webs])
        reach = [
            web.rc.d if web.rc and not web.steel and support and support.kind in ("column", "wall") else 0.0
            for web, support in zip((webs[0], webs[-1]), bay.supports)
        ]
        middle = (bay.start + bay.end) / 2
        beyond_d = np.clip(lengths, min(bay.start + reach[0], middle), max(bay.end - reach[1], middle))
        most = _hinges(beam, bay, sure=False) if any(bay.hinges) else ()
        is_sure = all(bay.hinges) and not is_ground_beam and beam.connection != "unstated"
        least = _hinges(beam, bay, sure=True) if is_sure else ()
        is_plated = any(_plates_at(z, beam) for z in (bay.start + _INSIDE, bay.end - _INSIDE))
        why = None if least == most else _ONE_COLUMN if not is_sure else _PLATED if is_plated else UNANCHORED
        sure, net = (tuple(net_web(beam, web, at_most=at_most) for web in webs) for at_most in (False, True))
        found.append(BayWebs(bay, sure, net, m_nrc, lengths, beyond_d, least, most, why))
    return tuple(found)


def _plates_at(z: float, beam: Segment) -> list[Fitting]:
    return [one for one in beam.fittings if one.role == "reinforcement" and one.start < z < one.end]


def _at_hinge(beam: Segment, bay: Bay, z: float, sure: bool) -> list[tuple[BarLine, float]]:
    """Development lengths err on the safe side, so a bar that is short of its own may still yield and load the web."""
    return [(line, share if sure else 1.0) for line, share in sections.counted(beam, bay, z, sure=sure)]


def _hinges(beam: Segment, bay: Bay, *, sure: bool) -> tuple[Hinges, ...]:
    ends = []
    for z, is_hinge, support in zip((bay.start + _INSIDE, bay.end - _INSIDE), bay.hinges, bay.supports):
        piece, rc = beam.at(z), (0.0, 0.0)
        if not (is_hinge or (support and support.kind == "wall")):
            ends.append((0.0, rc))
            continue
        if piece.kind != "steel":
            section = sections.rc_section(piece, _at_hinge(beam, bay, z, sure), capped=False)
            sagging, hogging = sections.rc_bending(probable(section), False)
            rc = sagging.m_n, hogging.m_n
        ends.append((sections.steel_bending(piece, () if sure else _plates_at(z, beam))[1], rc))
    sways = []
    for hogs in (0, 1):
        first, second = (moments[side == hogs] for side, (_, moments) in enumerate(ends))
        count = max(sum(bool(steel or any(moments)) for steel, moments in ends), 1)
        sways.append(Hinges(hogs, (ends[0][0] + first, ends[1][0] + second), (first + second) / count))
    return tuple(sways)


def _webs(beam: Segment, bay: Bay, lines: Sequence[BarLine]) -> Iterator[tuple[Web, tuple[float, ...]]]:
    span, runs, zones, apart = sections.own_span(beam, bay), [], [], {}
    if lines:
        layers = [layer for layer in known(beam.cage).layers if span[0] - 50 <= layer.z <= span[1] + 50]
        if not layers:
            raise CannotCheck(
                text("The beam has no stirrups in the model {where}.", where=along_beam(*span)),
                text("Model the beam's stirrups, or add the file that holds them.").asks("rebar"),
            )
        # A beam that ends at nothing may be drawn into a support that the model lacks.
        if bay.kind == "secondary" and len(layers) > 2:
            span = (
                span[0] if bay.supports[0] or layers[0].z > span[0] + 1000 else max(span[0], layers[0].z),
                span[1] if bay.supports[1] or layers[-1].z < span[1] - 1000 else min(span[1], layers[-1].z),
            )
        runs, depth = runs_of(layers, span, "y"), measures.web(beam).depth if beam.kind != "steel" else 0.0
        if beam.kind == "rc":
            legs = {pattern: farthest_legs(pattern, depth) for pattern in {layer.pattern for layer in layers}}
            apart = {layer.z: legs[layer.pattern][1] - legs[layer.pattern][0] for layer in layers}
        zones = [measures.hinge_zone(bay, side, depth) for side in (0, 1) if bay.hinges[side]]
        zones = [(max(a, span[0]), min(b, span[1])) for a, b in zones if overlap((a, b), span) > 150]
    cuts = [(bay.start + bay.end) / 2, *(piece.span[0] for piece in beam.pieces)]
    cuts += [z for hole in openings_of(beam) for z in hole[:2]]
    cuts += [z for line in lines for z in (line.start, line.end) if span[0] + _END_COVER < z < span[1] - _END_COVER]
    for length, zone in lengths_of(runs, span, zones, cuts):
        piece = beam.at(sum(length) / 2)
        web = Web("beam", *length, steel_web(piece, "y"), None, sections.steel_bending(piece)[1], any(bay.hinges))
        if piece.kind == "steel":
            yield web, (0.0,)
            continue
        there = [line for line in lines if line.start - _END_COVER < sum(length) / 2 < line.end + _END_COVER]
        section = sections.rc_section(piece, [(line, 1.0) for line in there])
        senses = sections.rc_bending(section, piece.kind == "rc")
        if not any(one.d for one in senses):
            raise CannotCheck(
                text("The beam has no top or bottom bars here in the model, so its effective depth is not known."),
                text("Model the beam's main bars, or add the file that holds them.").asks("rebar"),
            )
        d, a_s = min(one.d for one in senses if one.d), min(one.a_s for one in senses if one.d)
        (b, h), hoops = section.outline.size, hoops_across(runs, length, zone or span, d)
        across = max((gap for z, gap in apart.items() if length[0] - 1 <= z <= length[1] + 1), default=0.0)
        part = RcWeb(normal_concrete(piece), b, h, d, b * h, a_s, hoops, across)
        yield (
            web._replace(rc=part, at_hinge=zone is not None),
            tuple({one.m_n for one in senses if web.steel}) or (0.0,),
        )
