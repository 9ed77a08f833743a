"""What a bare steel beam loses to buckling: of its plates, and sideways between its braces (Steel 7.2)."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from panelzone.codes.steel_2010 import beam_strength as steel
from panelzone.geometry.meshes import Floats
from panelzone.model.members import Segment
from panelzone.model.parts.sections import Section
from panelzone.model.parts.stretches import Bay, Span
from panelzone.model.text import amount, text
from panelzone.model.unknown import CannotCheck, Unknown, known
from panelzone.model.working import FROM_MODEL
from panelzone.reuse import reused
from panelzone.rules.strength.beams.diagrams import Diagram
from panelzone.rules.strength.shear.webs import BY_HAND

READING = (
    "A bare steel beam passes if it is compact and holds its moment between the braces on both its flanges, with "
    "the residual stress of a welded section. A slab is not counted. Cb is that of the commentary to Steel 7.2.2, for "
    "the envelope of all combinations. It is 1 on a cantilever, with few stations, with `brace_spacing`, and where the "
    "moment peaks in the middle half. The beam fails by buckling only in hogging, with Cb = 2.3, and where the model "
    "or `brace_spacing` gives its braces."
)
_WIDEST_GAP, _END_GAP = 0.3, 0.075  # of an unbraced length: between its stations, and from the last to its end


class Buckling(NamedTuple):
    l_b: float
    source: str  # of Lb
    c_b: float
    share: float  # Mn over Z Fy
    span: Span | None  # between its braces, if the model places them


def buckling_at(beam: Segment, bay: Bay, z: float, *, sure: bool) -> Buckling | None:
    """With the strength that it surely has, or else the most that it could. None if it loses nothing."""
    piece, stated = beam.at(z), beam.options.brace_spacing
    if piece.kind != "steel":
        return None
    braces = [one for one in beam.steelwork.braces or () if bay.start < one.z < bay.end]
    if not (sure or braces or stated):
        return None  # they may only be missing from the model
    places = [bay.start, *(one.z for one in braces if one.both_flanges or not sure), bay.end]
    start, end = max(one for one in places if one <= z), min(one for one in places if one > z)
    l_b = min(end - start, stated or end - start)
    source, span = (text("the settings"), None) if l_b < end - start else (FROM_MODEL, (start, end))
    # The stronger its steel, the smaller the share of Z Fy at which it buckles.
    grades = [part.fy for part in piece.steel_parts] or [known(piece.steel).fy(piece.outer_section.thickness)]
    c_b, f_y = (1.0, max(grades)) if sure else (steel.GREATEST_CB, min(grades))
    # A bracket buckles with the beam beside it.
    sections = (piece.outer_section, beam.steel_section or piece.outer_section)
    share = (min if sure else max)(_share(section, f_y, l_b, c_b, sure) for section in sections)
    return Buckling(l_b, source, c_b, share, span) if share < 1 else None


def gradient_factor(diagram: Diagram, sizes: Floats, span: Span, own: Span) -> float:
    """Cb for the greatest moment over `own`, the part of the unbraced `span` that is being judged.

    The equivalent moment grows with each of its terms, so that of the envelope is no less than any combination's.
    """
    (start, end), z = span, diagram.z
    gaps = np.diff([start, *z[(z > start) & (z < end)], end])
    if gaps.max() > _WIDEST_GAP * (end - start) or max(z[0] - start, end - z[-1]) > _END_GAP * (end - start):
        return 1.0
    a, b, c = np.linspace(start, end, 5)[1:4]
    lengths = np.array([span, own, (a, c), (a, a), (b, b), (c, c)])
    m_max, m_own, m_middle, m_a, m_b, m_c = diagram.over(sizes, lengths)[1].tolist()
    return max(m_own / max(steel.equivalent_moment(m_max=m_max, m_a=m_a, m_b=m_b, m_c=m_c), m_middle, 1.0), 1.0)


def _share(section: Section, f_y: float, l_b: float, c_b: float, sure: bool) -> float:
    (width, depth), (i_y, i_x), walls = section.size, section.inertias, section.walls
    if section.shape == "tube" or i_y >= i_x:
        return 1.0
    given = {"l_b": l_b, "c_b": c_b, "f_y": f_y, "f_r": steel.WELDED_RESIDUAL if sure else steel.ROLLED_RESIDUAL}
    given.update(area=section.area, i_y=i_y, s_x=2 * i_x / depth, z_x=section.plastic_modulus("y"))
    if section.shape == "box":
        t = min(wall.thickness for wall in walls)
        b, h = width - section.thickness, depth - section.thickness
        return steel.box_buckling_share(j=2 * t * (b * h) ** 2 / (b + h), **given)
    flanges = section.walls_of("flange", "x")
    if section.shape == "H" and len({(round(one.length), round(one.thickness)) for one in flanges}) == 1:
        j = sum(wall.length * wall.thickness**3 for wall in walls) / 3
        return steel.h_buckling_share(j=j, c_w=i_y * (depth - flanges[0].thickness) ** 2 / 4, **given)
    # Of any other shape, only that it loses nothing up to Lp is known.
    return 0.0 if sure and l_b > steel.plastic_length(area=section.area, i_y=i_y, f_y=f_y) else 1.0


def undecided(buckling: Buckling) -> Unknown:
    if not buckling.share:
        return Unknown(text("The steel beam is neither a symmetric H nor a box, and may buckle sideways."), BY_HAND)
    return Unknown(
        text(
            "With {length} between braces, the steel beam may buckle sideways before it holds its moment (Steel 7.2).",
            length=amount(buckling.l_b, "mm", decimals=0),
        ),
        text(
            "Model the braces or set `brace_spacing`, brace it more closely, or check it by hand with its own Cb."
        ).asks("brace_spacing"),
    )


@reused
def require_compact(beam: Segment) -> None:
    for piece in (piece for piece in beam.pieces if piece.kind == "steel"):
        section = piece.outer_section
        flange, web = (max((w.length / w.thickness for w in section.walls if w.along == d), default=0.0) for d in "xy")
        # A box's flange is held at both edges, and may be 50/√Fy.
        outstand = flange * (17 / 50 if section.is_hollow else 0.5)
        if not steel.is_compact(b_over_t=outstand, h_over_t=web, f_y=known(piece.steel).fy(section.thickness)):
            raise CannotCheck(text("The steel beam is not compact, so it may buckle before it reaches Z Fy."), BY_HAND)
