"""The hoops just above and below the beam of an RCS joint, which tie its outer strut."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import replace

from panelzone.geometry.tolerances import LENGTH_TOLERANCE
from panelzone.model.editions import DRAFT
from panelzone.model.joints import JointDirection
from panelzone.model.parts.materials import BAR_DIAMETERS, bar_name
from panelzone.model.results import Finding, Mark
from panelzone.model.text import amount, text
from panelzone.model.unknown import CannotCheck, known
from panelzone.model.working import Working
from panelzone.rules import views
from panelzone.rules.bars import scope
from panelzone.rules.declaration import Context, rule
from panelzone.rules.hoops import hoop_geometry
from panelzone.rules.strength.joints.rcs.rcs_panel import outer_panel_shear
from panelzone.rules.verdicts import at_least, worst

_ZONE = 0.4
_LEAST_LAYERS = 3


@rule(
    "rcs-end-hoops",
    name="Hoops next to the steel beam",
    title="Too few hoops next to the steel beam",
    group="joints",
    subject="joint-direction",
    applies=lambda along: along.kind == "rcs" and any(end.steel_section for end in along.moment_ends),
    applies_to="RCS joints with a moment-connected beam",
    measures="The hoop layers within 0.4 dj below and above the beam: their number, size and the area of their "
    "legs along it.",
    clause={DRAFT: "Draft 8.6 commentary, eq. C8.6-11"},
    limit={
        DRAFT: "at least 3 layers; D10, D13 or D16 for a long side under 500, up to 750 or over 750 mm; At ≥ Von/Fyh"
    },
    needs=(scope.NEEDS_HOOPS, "the grades of the concrete and the hoops"),
    readings=(
        "Each side of the beam must meet the limits on its own. Nothing is needed above a roof joint.",
        "The commentary is worded as a requirement, so Panelzone fails it; a waiver covers the exceptions.",
    ),
    restored=("C8.6-11: At ≥ Von/Fyh",),
    uses_forces=True,
    aspects=("hoops", "beams"),
)
def rcs_end_hoops(along: JointDirection, context: Context) -> Finding:
    joint = along.joint
    scope.regular_section(joint.below)
    beams = [(end, end.steel_section) for end in along.moment_ends if end.steel_section]
    depth = _ZONE * max(section.size[1] - section.thickness for _, section in beams)
    bottom, top = min(end.steel_bottom for end, _ in beams), max(end.steel_top for end, _ in beams)
    lower, upper = (None, joint.below) if joint.place == "foot" else (joint.below, joint.above)
    sides = [("below", lower, bottom - depth, bottom)] if lower else []
    sides += [("above", upper, top, top + depth)] if upper else []
    findings: list[Finding] = []
    unknown = None
    for side, column, low, high in sides:
        try:
            scope.hoop_layers(column)
            findings.extend(_beside_beam(along, context, side, low, high))
        except CannotCheck as missing:
            unknown = missing
    if unknown and not any(finding.status == "fail" for finding in findings):
        raise unknown
    return worst(*findings)


def _beside_beam(along: JointDirection, context: Context, side: str, low: float, high: float) -> Iterator[Finding]:
    joint = along.joint
    layers = [layer for layer in known(joint.layers) if low - LENGTH_TOLERANCE <= layer.z <= high + LENGTH_TOLERANCE]
    x, y = (extent / 2 for extent in joint.below.outer_section.size)
    zone = (
        text("within {reach} below the beam", reach=amount(high - low, "mm", decimals=0))
        if side == "below"
        else text("within {reach} above the beam", reach=amount(high - low, "mm", decimals=0))
    )

    def placed(finding: Finding, label: str) -> Finding:
        return replace(
            finding,
            bars=tuple(bar for layer in layers for bar in layer.bars),
            view=views.joint_elevation(joint, along.direction),
            marks=(Mark("box", ((-x, -y, low), (x, y, high)), label),),
        )

    working = Working()
    working.given("zone", high - low, "mm", "0.4 dj")
    working.given("layers", len(layers))
    count = at_least(
        len(layers),
        _LEAST_LAYERS,
        "",
        text("There is 1 hoop layer {zone}, against a minimum of 3.", zone=zone)
        if len(layers) == 1
        else text("There are {count} hoop layers {zone}, against a minimum of 3.", count=len(layers), zone=zone),
        working=working,
        fix=text("Place 3 hoop layers {zone}.", zone=zone),
        fix_values={"layers": _LEAST_LAYERS},
    )
    if count.status == "fail":
        yield placed(count, text("{count} of 3 layers", count=len(layers)))
    if not layers:
        return
    long_side = 2 * max(x, y)
    size = "D10" if long_side < 499.95 else "D13" if long_side <= 750.05 else "D16"
    diameter = working.given("d_hoop", min(layer.pattern.hoop_diameter for layer in layers), "mm")
    thickness = at_least(
        diameter,
        BAR_DIAMETERS[size],
        "mm",
        text(
            "The hoops {zone} are {diameter}, against a minimum of {size} in a {long_side} column.",
            zone=zone,
            diameter=bar_name(diameter),
            size=size,
            long_side=amount(long_side, "mm", decimals=0),
        ),
        working=working,
        fix=text("Make the hoops {zone} {size}.", zone=zone, size=size),
        fix_values={"diameter": BAR_DIAMETERS[size]},
    )
    if thickness.status == "fail":
        yield placed(thickness, text("{diameter} hoops", diameter=bar_name(diameter)))
    given = [hoop_geometry.confinement_of(layer.pattern) for layer in layers]
    area = working.given(
        "At",
        sum(one.area(along.direction) for one in given),
        "mm²",
        text("model, legs along {direction}", direction=along.direction),
    )
    shear = outer_panel_shear(along, context, working)
    f_yh = working.given("Fyh", min(one.yield_strength for one in given), "MPa", known(given[0].ties[0].grade).source)
    least = working.step("At_min", "Von / Fyh", shear / f_yh, "mm²", text("Draft eq. C8.6-11"))
    needed = max(math.ceil(least / max(area / len(layers), 1.0) - 1e-9), _LEAST_LAYERS)
    yield placed(
        at_least(
            area,
            least,
            "mm²",
            text(
                "The {count} hoop layers {zone} give {area} along it, against a minimum of {least}.",
                count=len(layers),
                zone=zone,
                area=amount(area, "mm²", decimals=0),
                least=amount(least, "mm²", decimals=0),
            ),
            working=working,
            fix=text(
                "Place {needed} such layers {zone}, or add legs until they give {least}.",
                needed=needed,
                zone=zone,
                least=amount(math.ceil(least), "mm²"),
            ),
            fix_values={"layers": needed},
        ),
        text("At {area}", area=amount(area, "mm²", decimals=0)),
    )
