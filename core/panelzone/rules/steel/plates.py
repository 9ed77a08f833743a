"""Width to thickness under the steel code: bare members of moment frames, and plates welded to a beam's flanges."""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import NamedTuple

from panelzone.codes.src_2011.width_thickness import OVER_ROOT_FYS, TF_PER_CM2
from panelzone.codes.steel_2010 import moment_frames as code
from panelzone.geometry.boxes import overlap
from panelzone.model.members import Segment
from panelzone.model.parts.sections import FILLER_GAP, Section, Wall
from panelzone.model.parts.stretches import Fitting, yield_force
from panelzone.model.text import amount, sentences, text
from panelzone.model.unknown import CannotCheck, known
from panelzone.model.working import Working
from panelzone.rules.declaration import Context
from panelzone.rules.strength.strong_column.bare_steel import greatest_compression
from panelzone.rules.verdicts import exceeds

READINGS = (
    "Bare steel is judged only in a seismic moment frame, columns as well as beams. A box column with square corners "
    "is taken as fully welded.",
    "A side plate widens its flange, which is then measured from the web at its mean thickness. A cover plate is "
    "measured between its welds. Both are taken half-way along. As a cover plate lies outside the hinge, it is held "
    "to the steel code's λp, 50/√Fy.",
)


class Welded(NamedTuple):
    """A flat part of what is welded on, as it would buckle."""

    is_cover: bool  # held along both edges, else along one
    wall: Wall  # its length is the width that counts
    fitting: Fitting


def is_in_moment_frame(segment: Segment) -> bool:
    if segment.role == "beam":
        cut_off = any(bay.is_cut_off for bay in segment.bays)
        return any(any(bay.hinges) for bay in segment.bays) or (cut_off and segment.options.seismic)
    return segment.options.seismic and segment.connection in ("moment", "unstated")


def welded_plates(segment: Segment, section: Section) -> Iterator[Welded]:
    flanges = section.walls_of("flange", "x")
    for fitting in segment.fittings if flanges else ():
        plate = fitting.section
        if plate is None or overlap((fitting.start, fitting.end), segment.span) < 50:
            continue
        (x, y), (width, height) = plate.centre, plate.size
        if plate.walls:
            for wall in plate.walls_of("flange", "x"):
                yield Welded(False, _outstand(wall.centre[0], wall.length / 2, wall.centre[1], wall.thickness), fitting)
        elif width > height:
            flange = min(flanges, key=lambda wall: abs(wall.centre[1] - y))
            yield from _on_flange(flange, x - flange.centre[0], y, width, fitting)


def _on_flange(flange: Wall, x: float, y: float, width: float, fitting: Fitting) -> Iterator[Welded]:
    t, half, web = fitting.thickness, flange.length / 2, flange.centre[0]
    gap, tip = abs(y - flange.centre[1]) - (flange.thickness + t) / 2, abs(x) + width / 2
    side = 1 if x >= 0 else -1
    if gap > FILLER_GAP:  # a haunch's flange, or a rib on the web
        yield Welded(False, _outstand(web, side * tip, y, t), fitting)
    elif gap > -1:
        held = overlap((x - width / 2, x + width / 2), (-half, half))
        yield Welded(True, Wall("flange", "x", (web + x, y), held, t), fitting)
        if tip > half:
            yield Welded(False, _outstand(web + side * half, side * (tip - half), y, t), fitting)
    elif abs(x) > half - FILLER_GAP:  # else it is a diaphragm that the flange butts against
        yield Welded(False, _outstand(web + side * half, side * width, y, t), fitting)
        mean = (half * flange.thickness + width * t) / (half + width)
        yield Welded(False, _outstand(web, side * tip, y, round(mean, 2)), fitting)


def _outstand(root: float, reach: float, y: float, thickness: float) -> Wall:
    return Wall("flange", "x", (root + reach / 2, y), abs(reach), thickness)


def welded_limit(is_cover: bool, f_y: float, segment: Segment, working: Working) -> float:
    if is_cover:
        return _over_root("λp", code.COVER_PLATE, f_y, working)
    factor = code.PLASTIC["flange"] if segment.kind == "steel" else OVER_ROOT_FYS["beam flange"]
    return _over_root("λpd", factor, f_y, working)


def bare_limit(
    kind: str, slenderness: float, f_y: float, segment: Segment, context: Context, working: Working
) -> float:
    """λpd of Steel table 4.5-1, for a kind of plate as the SRC tables name it."""
    section = segment.steel_section
    assert section is not None
    if kind == "tube wall":
        formula = text("{factor} / (Fys / {unit})", factor=code.TUBE, unit=amount(TF_PER_CM2, "MPa", decimals=4))
        return working.step("λpd", formula, code.TUBE * TF_PER_CM2 / f_y)
    if kind == "box wall":
        is_square = section.outline.convex_hull.area > 0.9995 * math.prod(section.size)
        factor: float = code.PLASTIC["welded box" if is_square and segment.role == "column" else "formed box"]
    elif kind == "column web":
        factor = _web_factor(slenderness, f_y, segment, context, working)
    else:
        factor = code.PLASTIC[kind.split()[1]]
    return _over_root("λpd", factor, f_y, working)


def _web_factor(slenderness: float, f_y: float, segment: Segment, context: Context, working: Working) -> float:
    if not exceeds(slenderness, code.over_root(code.WEB_AT_ANY_LOAD, f_y=f_y)):
        return code.WEB_AT_ANY_LOAD
    assert segment.steel_section is not None
    load = greatest_compression(segment, context)
    p_y = working.given("Py", yield_force(segment.steel_section, known(segment.steel), segment.steel_parts), "kN")
    working.given("Pu", load.force, "kN", load.combination or text("not given, so the least"))
    factor = code.column_web_factor(p_u=load.force, p_y=p_y)
    if load.missing and not exceeds(slenderness, code.over_root(factor, f_y=f_y)):
        reason = text("The limit for the column's web depends on its axial load.")
        raise CannotCheck(sentences(reason, load.missing.reason), load.missing.remedy)
    return factor


def _over_root(symbol: str, factor: float, f_y: float, working: Working) -> float:
    formula = text("{factor} / √(Fys / {unit})", factor=round(factor, 1), unit=amount(TF_PER_CM2, "MPa", decimals=4))
    return working.step(symbol, formula, code.over_root(factor, f_y=f_y))
