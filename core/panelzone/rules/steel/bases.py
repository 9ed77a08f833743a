"""The foot of a composite column's steel."""

from __future__ import annotations

import math
from dataclasses import replace

import numpy as np

from panelzone.codes.src_2011.splices import PHI_BEARING, base_bearing, bearing_area
from panelzone.codes.src_2011.stiffness import steel_axial_share, steel_moment_share
from panelzone.geometry.meshes import Floats
from panelzone.model.given.forces import Demands, forces_lack
from panelzone.model.members import Segment
from panelzone.model.parts.materials import STEEL_MODULUS
from panelzone.model.parts.steelwork import Base
from panelzone.model.results import Finding, Mark, View
from panelzone.model.text import amount, sentences, text
from panelzone.model.unknown import CannotCheck, known
from panelzone.model.working import Working
from panelzone.reuse import reused
from panelzone.rules import views
from panelzone.rules.declaration import Context, rule
from panelzone.rules.steel.transitions import rows_at
from panelzone.rules.strength.columns.axial_share import mean_modulus
from panelzone.rules.strength.columns.column_capacity import capacity_of
from panelzone.rules.strength.columns.column_section import column_sections
from panelzone.rules.strength.columns.effective_length import possible_axes
from panelzone.rules.strength.wording import shown
from panelzone.rules.verdicts import RELATIVE_TOLERANCE, at_most

_DEVELOPED = 1500.0  # mm above where it starts, at which a bar has its strength
_APPLIES_TO = "composite columns, in the storey where their steel starts"


@rule(
    "base-plate",
    name="Base plate and anchor bolts",
    title="No base plate under the steel",
    group="joints",
    subject="segment",
    applies=lambda segment: segment.steelwork.base is not None,
    applies_to=_APPLIES_TO,
    measures="The plate under the foot of the steel, and the bolts that run down from it.",
    clause="SRC 6.5.2(1)",
    limit="a base plate and anchor bolts are there",
    covers=("6.5.2(1)",),
    needs=("the base plate", "the anchor bolts, or `anchor_bolts`"),
    readings=(
        "A missing plate fails only if the model shows one at another base. Bolts that are not seen are left "
        "unchecked, since few exports hold them.",
        "Steel that stands on a steel beam has no base.",
    ),
    each_piece=False,
    rests_on=(),
    aspects=("steel", "connections"),
)
def base_plate(segment: Segment, context: Context) -> Finding:
    base = segment.steelwork.base
    assert base
    if base.plate is None and base.is_detailed:
        message = text("The steel has no base plate, though other columns have theirs.")
        fix = text("Put a base plate and anchor bolts under the steel.")
        return Finding("fail", message, fix=fix, view=_view(segment, base), marks=(_mark(segment, base),))
    if base.plate is None:
        reason, fix = (
            text("The model shows no base plates."),
            text("Model the base plates, or add the file that holds them."),
        )
        return Finding("unchecked", reason, fix=fix, view=_view(segment, base))
    working, (x0, y0, x1, y1) = Working(), base.plate
    sizes = (
        working.given("B", x1 - x0, "mm"),
        working.given("N", y1 - y0, "mm"),
        working.given("t", base.thickness, "mm"),
    )
    width, depth, thickness = (amount(size, "mm", bare=number < 2) for number, size in enumerate(sizes))
    plate = text("The base plate is {width} × {depth} × {thickness}.", width=width, depth=depth, thickness=thickness)
    finding = Finding("pass", plate, working=tuple(working.steps), view=_view(segment, base))
    if base.bolts:
        return replace(finding, message=sentences(plate, text("Anchor bolts: {count}.", count=base.bolts)))
    if segment.options.anchor_bolts:
        return replace(finding, message=sentences(plate, text("The settings say that it has anchor bolts.")))
    unseen = sentences(plate, text("The model shows no anchor bolts in it."))
    fix = text("Set `anchor_bolts = true` if the drawings show them.").asks("anchor_bolts")
    return replace(finding, status="unchecked", message=unseen, fix=fix, marks=(_mark(segment, base),))


@rule(
    "base-bearing",
    name="Bearing under the base plate",
    title="Concrete overloaded under the base plate",
    group="strength",
    subject="segment",
    applies=lambda segment: bool(segment.steelwork.base and segment.steelwork.base.plate),
    applies_to=_APPLIES_TO,
    measures="The axial force and the moment on the base plate, against the bearing strength of the concrete under it.",
    clause="SRC 6.5.1(4)",
    limit="0.6 × 0.85 fc A1 √(A2/A1), with the root at most 2",
    partly={"6.5.1": "the shear and the anchor bolts of column bases"},
    needs=("the base plate", "the concrete under it, and its grade", "the forces"),
    readings=(
        "The plate carries the steel's share of Pu by stiffness (eq. 7.3-3), and any fill's. A1 is its whole area.",
        "The plate must hold the steel's share of the moment by bearing alone, or else the RC part round it must hold "
        "the whole moment (SRC 7.3.2). A base that needs its bolts or its embedment for that, or is in tension, is "
        "left unchecked. The shear and the plate's thickness are not judged.",
    ),
    uses_forces=True,
    each_piece=False,
    rests_on=("cover", "positions"),
    aspects=("steel", "concrete", "bars", "connections"),
)
def base_bearing_strength(segment: Segment, context: Context) -> Finding:
    base = segment.steelwork.base
    assert base
    if base.bearing is None:
        raise CannotCheck(
            text("The model shows no concrete under the base plate."),
            text("Model the footing, or add the file that holds it."),
        )
    demands, concrete, working = known(context.loading.of(segment)), known(base.bearing.concrete), Working()
    if not len(demands.p) or not np.isfinite(demands.p).all():
        known(forces_lack("P"))
    row = int(demands.p.argmax())
    p_u = working.given("Pu", max(float(demands.p[row]), 0.0), "kN", demands.combinations[row])
    piece = next(one for one in segment.pieces if one.steel_area)
    shares = _shares(piece, context.without_forces)
    share = working.given("share", float(shares[0]), "", "SRC 7.3.1")
    force = working.step("Pus", "share × Pu", share * p_u, "kN")
    f_c = working.given("fc", concrete.fc, "MPa", concrete.source)
    a_1 = working.given("A1", base.bearing.area, "mm²")
    working.given("A2", a_1 * base.bearing.spread**2, "mm²")
    strength = PHI_BEARING * base_bearing(f_c=f_c, a_1=a_1, spread=base.bearing.spread)
    working.step("φPp", "0.6 × 0.85 × fc × A1 × √(A2 / A1)", strength, "kN", "SRC 6.5.1(4)")
    # A larger plate has less concrete round it: the strength goes with √A1 until it covers A2.
    ratio = force / strength
    area = math.ceil(a_1 * min(ratio**2, ratio * base.bearing.spread) / 100) * 100
    finding = at_most(
        force,
        strength,
        "kN",
        text(
            "The base plate bears {force} in {combination}, against a design strength of {strength}.",
            force=shown(force, "kN"),
            combination=demands.combinations[row],
            strength=shown(strength, "kN"),
        ),
        working=working,
        combination=demands.combinations[row],
        fix=text("Enlarge the plate to {area}, all on concrete, or use stronger concrete.", area=amount(area, "mm²")),
        fix_values={"plate_area": area},
        view=_view(segment, base),
        marks=(_mark(segment, base),),
    )
    if finding.status != "pass":
        return finding
    if demands.p.min() < 0:
        pull = text(
            "The column is in tension of {force}, which its anchor bolts must carry.",
            force=shown(-demands.p.min(), "kN"),
        )
        raise CannotCheck(sentences(finding.message, pull), text("Check the anchor bolts by hand (SRC 6.5.1(2))."))
    moment = _what_holds_the_moment(piece, base, demands, shares, strength / a_1, context)
    return replace(finding, message=sentences(finding.message, moment))


def _what_holds_the_moment(
    piece: Segment, base: Base, demands: Demands, shares: Floats, stress: float, context: Context
) -> str:
    """Raises `CannotCheck` if that may be left to the bolts. `stress` is the design strength in bearing."""
    assert base.plate and base.bearing
    rows = rows_at(demands, base.z)[0]
    given = np.column_stack([demands.p, abs(demands.m2), abs(demands.m3)])[rows]
    for name, values in zip(("M2", "M3"), given.T[1:]):
        if not np.isfinite(values).all():
            known(forces_lack(name))
    forces = np.concatenate([given[:, [0, 2, 1]] if way == "x" else given for way in possible_axes(piece)])
    own, sides = forces * shares, np.subtract(base.plate[2:], base.plate[:2])
    # A moment may act either way, so also towards the nearer edge of a plate that is off centre.
    off_centre = abs(base.plate[:2] + sides / 2 - (piece.steel_section or piece.outer_section).centre)
    eccentricities = own[:, 1:] / np.maximum(own[:, :1], 1.0) + off_centre
    areas = bearing_area(a_1=base.bearing.area, sides=sides, eccentricities=eccentricities)
    lifts = np.maximum(own[:, 0], 1.0) > (1 + RELATIVE_TOLERANCE) * stress * areas
    if not lifts.any():
        return text("It holds its share of the moment by bearing alone.")
    if piece.kind != "filled-tube":
        sections = column_sections(piece, context.without_forces)
        capacity = capacity_of(min(sections, key=lambda section: abs(sections[section] - base.z)), (0.0, 0.0))
        lifts[lifts] = ~capacity.rc_holds(forces[lifts] * [1 - shares[0], 1.0, 1.0])
        if not lifts.any():
            if known(piece.cage).starting and base.z < _DEVELOPED and not piece.options.starter_bars:
                raise CannotCheck(
                    text(
                        "The RC part round it holds the moment only if its bars go on into the footing, and none is "
                        "seen to."
                    ),
                    text("Model the starter bars, or set `starter_bars = true` if the drawings show them.").asks(
                        "starter_bars"
                    ),
                )
            return text("The RC part round it holds the moment.")
    row = int(lifts.argmax()) % len(rows)
    raise CannotCheck(
        text(
            "The base holds the moment of {moment} in {combination} only if its anchor bolts or its embedment do.",
            moment=shown(math.hypot(*given[row, 1:])),
            combination=demands.combinations[rows[row]],
        ),
        text("Check the anchor bolts by hand (SRC 6.5.1(2))."),
    )


@reused
def _shares(piece: Segment, context: Context) -> Floats:
    """Of P, Mx and My, that the steel and any fill bring to the plate."""
    steel, gross = piece.steel_section, piece.concrete_section
    if piece.kind == "filled-tube" or steel is None or gross is None:
        return np.ones(3)
    a_c, e_c = gross.area - steel.area, mean_modulus(piece, context, Working())
    inertias = zip(steel.inertias, gross.inertias)
    moments = (steel_moment_share(e_s=STEEL_MODULUS, i_s=i_s, e_c=e_c, i_g=i_g) for i_s, i_g in inertias)
    shares = np.array([steel_axial_share(e_s=STEEL_MODULUS, a_s=steel.area, e_c=e_c, a_c=a_c), *moments])
    fill = steel.outline.convex_hull.area - steel.area if piece.kind == "encased-filled-tube" else 0.0
    return shares + (1 - shares) * [fill / a_c, *[(fill / gross.area) ** 2] * 2]


def _view(segment: Segment, base: Base) -> View:
    return views.segment_elevation(segment, base.z - 300, base.z + 300)


def _mark(segment: Segment, base: Base) -> Mark:
    x0, y0, x1, y1 = base.plate or next(one.steel_section for one in segment.pieces if one.steel_section).bounds
    return Mark("box", ((x0, y0, base.z - (base.thickness or 30)), (x1, y1, base.z)), text("base plate"))
