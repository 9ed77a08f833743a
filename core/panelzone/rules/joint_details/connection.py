"""Which beams may frame into a composite column, and the plates that carry their flanges through it."""

from __future__ import annotations

import math

import shapely

from panelzone.codes.steel_2010 import panel_zone
from panelzone.codes.steel_2010.moment_frames import FLANGE_OVERSTRENGTH
from panelzone.geometry.tolerances import LENGTH_TOLERANCE
from panelzone.model.joints import BeamEnd, Joint, JointDirection, Plate
from panelzone.model.parts.sections import Section, across, axis
from panelzone.model.parts.stretches import GradedPart, Stretch, grade_of
from panelzone.model.results import Finding, Mark
from panelzone.model.text import amount, joined, sentences, text
from panelzone.model.unknown import CannotCheck, known
from panelzone.model.working import Working
from panelzone.reuse import reused
from panelzone.rules import views
from panelzone.rules.declaration import Context, rule
from panelzone.rules.steel.connections import if_moment_connected
from panelzone.rules.verdicts import exceeds, none_missing

_SETBACK = 30.0  # models leave a gap of this much for the weld or the erection
_LEVEL_TOLERANCE = 10.0


def column_steel(joint: Joint) -> Section:
    sections = (joint.column_steel, joint.below.steel_section, *(one.steel_section for one in joint.panel))
    steel = next(filter(None, sections), None)
    assert steel is not None
    return steel


def face_name(along: JointDirection, end: BeamEnd) -> str:
    return f"{'+' if end.sense > 0 else '-'}{along.direction}"


def point(along: JointDirection, t: float, across: float, z: float) -> tuple[float, float, float]:
    """From coordinates along and across the direction."""
    return (t, across, z) if along.direction == "x" else (across, t, z)


@rule(
    "joint-type",
    name="Joint type",
    title="Beam cannot frame into this column",
    group="joints",
    subject="joint-direction",
    applies=lambda along: along.kind == "src",
    applies_to="joints of composite columns",
    measures="The number of beams of a kind that the column cannot take, or whose steel does not reach the column's.",
    clause="SRC 8.4, 8.7",
    limit="a filled tube takes steel beams only; an RC beam needs a steel stub; a beam's steel must reach the column's",
    covers=("8.4(1)", "8.4(3)", "8.7(2)"),
    needs=("the column's steel, and the beams",),
    readings=(
        "Steel within 30 mm of the column's, or joined to it by plates at both flanges, reaches it.",
        "A beam passes beside the column's steel if its web does, unless both its flanges meet diaphragms.",
        "A moment-connected flange may stick out 10 mm past the column's steel or its diaphragms.",
        "RC ground beams may meet any column at its foot, where its steel ends in a base.",
    ),
    rests_on=(),
    aspects=("beams", "connections"),
)
def joint_type(along: JointDirection, context: Context) -> Finding:
    return _kinds_of_beam(along.without_cages)


@reused
def _kinds_of_beam(along: JointDirection) -> Finding:
    faults = [(end, fault) for end in along.ends if (fault := _fault(along, end))]
    half = along.joint.below.outer_section.extent(along.direction) / 2
    working = Working()
    working.given("beams", len(along.ends))
    working.given("at_fault", len(faults))
    return none_missing(
        len(faults),
        len(along.ends),
        sentences(
            *(text("On the {face} face, {fault}.", face=face_name(along, end), fault=fault[0]) for end, fault in faults)
        )
        or text("The beams are of a kind that this column takes, and their steel reaches the column's."),
        working=working,
        fix=sentences(*dict.fromkeys(fault[1] for _, fault in faults)),
        marks=tuple(
            Mark(
                "box",
                (
                    point(along, end.sense * (half - 150), end.offset - end.width / 2, end.bottom),
                    point(along, end.sense * (half + 150), end.offset + end.width / 2, end.top),
                ),
                fault[2],
            )
            for end, fault in faults
        ),
        things=text("beams"),
    )


def _fault(along: JointDirection, end: BeamEnd) -> tuple[str, str, str] | None:
    """What is wrong, the fix, and a label."""
    joint, n = along.joint, axis(along.direction)
    if joint.place == "foot" and end.steel_section is None:
        return None
    if joint.below.kind == "filled-tube" and end.beam.kind != "steel":
        kind = end.beam.kind.upper()
        return (
            text("an {kind} beam frames into a filled tube", kind=kind),
            text("Use a steel beam, or encase the column."),
            text("{kind} beam", kind=kind),
        )
    if end.steel_section is None:
        fix = text("Give the beam a steel section, or a steel stub welded to the column's steel.")
        return text("an RC beam frames straight into the composite column"), fix, text("{kind} beam", kind="RC")
    steel = column_steel(joint)
    half = joint.below.outer_section.size[n] / 2
    face, tip = end.sense * steel.centre[n] + steel.size[n] / 2, half - end.steel_reach
    offset = end.offset - end.sense * (half - face) * math.tan(end.skew)
    beside = abs(offset - steel.centre[1 - n]) - steel.size[1 - n] / 2
    outer = (flange_levels(end)[0], flange_levels(end)[-1])
    on_plates = all(any(p.low[1 - n] < offset < p.high[1 - n] for p in plates_at(joint, z, t)) for z, t in outer)
    if exceeds(beside, 0.0, "mm") and not on_plates:
        return (
            text("the beam's steel passes beside the column's"),
            text("Move the beam onto the column's steel."),
            text("misses the steel"),
        )
    edges = [offset + side * end.steel_section.size[0] / 2 for side in (-1, 1)]
    overhang = max(abs(edge - steel.centre[1 - n]) for edge in edges) - steel.size[1 - n] / 2
    carried = all(
        any(p.low[1 - n] - _LEVEL_TOLERANCE <= edge <= p.high[1 - n] + _LEVEL_TOLERANCE for p in plates_at(joint, z, t))
        for z, t in outer
        for edge in edges
    )
    if exceeds(overhang, _LEVEL_TOLERANCE, "mm") and not (carried or end.is_pinned):
        return (
            text(
                "the beam's flanges stick out {length} past the column's steel",
                length=amount(overhang, "mm", decimals=0),
            ),
            text("Bring the whole of each flange onto the column's steel, or onto diaphragms that reach round it."),
            text("misses the steel"),
        )
    bridged = all(
        any(end.sense * (p.high if end.sense > 0 else p.low)[n] >= tip - _SETBACK for p in plates_at(joint, z, t))
        for z, t in outer
    )
    if tip - face > _SETBACK + LENGTH_TOLERANCE and not bridged:
        gap = amount(tip - face, "mm", decimals=0)
        return (
            text("the beam's steel stops {gap} short of the column's", gap=gap),
            text("Extend the beam by {gap}.", gap=gap),
            text("{gap} short", gap=gap),
        )
    return None


def flange_levels(end: BeamEnd) -> list[tuple[float, float]]:
    """The height of the middle of each flange of the beam's steel, and its thickness."""
    assert end.steel_section is not None
    thickness = end.steel_section.thickness
    return [*end.flanges] or [(end.steel_bottom + thickness / 2, thickness), (end.steel_top - thickness / 2, thickness)]


def flange_force(end: BeamEnd, z: float, thickness: float) -> float:
    """The yield force of the flange at this height, with the plates on it."""
    section = end.steel_section
    assert section is not None and end.steel is not None
    parts = end.steel_parts or (GradedPart(section, known(end.steel), section.thickness),)
    y = (z - (end.steel_bottom + end.steel_top) / 2) / math.hypot(1, end.slope) + section.centre[1]
    return _yield_force_at(parts, round(y, 2), thickness)


@reused
def _yield_force_at(parts: tuple[GradedPart, ...], y: float, thickness: float) -> float:
    band = shapely.box(-1e4, y - thickness / 2, 1e4, y + thickness / 2)
    return sum(part.section.outline.intersection(band).area * part.fy for part in parts)


def has_steel_moment_beams(along: JointDirection) -> bool:
    """At a composite column, or at a bare steel one in a seismic frame."""
    is_covered = along.kind == "src" or (along.kind == "steel" and along.joint.below.options.seismic)
    return is_covered and any(end.steel_section for end in along.moment_ends)


def _is_tilted(end: BeamEnd) -> bool:
    section = end.steel_section
    return bool(section and abs(math.sin(end.roll)) * section.size[0] / 2 > section.thickness / 2 + _LEVEL_TOLERANCE)


def plates_at(joint: Joint, z: float, thickness: float) -> list[Plate]:
    """The level plates that line up with something this thick at this height."""
    return [
        plate
        for plate in joint.plates
        if plate.plan is not None
        and abs((plate.low[2] + plate.high[2]) / 2 - z) <= max(plate.thickness, thickness) / 2 + _LEVEL_TOLERANCE
    ]


def is_stiffened(joint: Joint, z: float, thickness: float) -> bool:
    """Whether plates at this height fill each quarter of the steel column, or go round it."""
    plates = plates_at(joint, z, thickness)
    return bool(plates) and _fill(column_steel(joint), tuple((*plate.low[:2], *plate.high[:2]) for plate in plates))


@reused
def _fill(steel: Section, boxes: tuple[tuple[float, ...], ...]) -> bool:
    (x, y), (dx, dy) = steel.centre, (extent / 2 for extent in steel.size)
    cover = shapely.union_all([shapely.box(*box) for box in boxes])
    quarters = [shapely.box(x, y, x + i * dx, y + j * dy) for i in (-1, 1) for j in (-1, 1)]
    sides = shapely.points([(x - dx - 20, y), (x + dx + 20, y), (x, y - dy - 20), (x, y + dy + 20)])
    inside = shapely.area(shapely.intersection(quarters, cover)) >= 0.3 * dx * dy
    return bool((inside.all() and _spans(steel, cover.bounds)) or shapely.intersects(sides, cover).all())


def _spans(steel: Section, box: tuple[float, ...]) -> bool:
    """Whether plates within this box reach every flange or wall, as they must to be welded to it."""
    if steel.shape == "tube":
        reach = steel.thickness + _SETBACK
        return all(box[n] - reach <= steel.bounds[n] and steel.bounds[n + 2] <= box[n + 2] + reach for n in (0, 1))
    walls = ((wall, axis(across(wall.along))) for wall in steel.walls if wall.role != "web")
    return all(
        max(box[n] - wall.centre[n], wall.centre[n] - box[n + 2]) <= wall.thickness / 2 + _SETBACK for wall, n in walls
    )


@rule(
    "continuity-plates",
    name="Continuity plates",
    title="Continuity plates missing",
    group="joints",
    subject="joint-direction",
    applies=has_steel_moment_beams,
    applies_to="joints of composite columns, and of seismic bare steel ones, with moment-connected steel or SRC beams",
    measures="The number of beam flange levels with no plate in or round the steel column.",
    clause="SRC 8.4.1, 8.5.3; Steel 13.6.4",
    limit="plates at each flange level. A bare H column needs none where 6.25 tcf² Fyc ≥ 1.8 bf tf Fyb, and "
    "its web carries bf tf Fyb without yielding, crippling or buckling (Steel 11.2.3, 11.2.4, 11.2.6)",
    covers=("8.4.1(2)(1)",),
    needs=("the joint's plates; it is unchecked if the model holds no plates at all",),
    readings=(
        "A plate serves a flange if its middle lies within 10 mm of the thicker of the two. Plates must lie in every "
        "quarter of the steel column, or on all four sides of it. Their thickness is left to `diaphragm-strength`.",
        "A bare box or tube always needs them, as does an H about its weak axis. At a column's top, Rn is halved.",
        "Flanges are taken where they meet the steel column. A haunch's flange needs plates as the beam's own do.",
        "A beam drawn through the steel column does not stand in for the plates.",
    ),
    rests_on=(),
    aspects=("plates", "beams", "connections"),
)
def continuity_plates(along: JointDirection, context: Context) -> Finding | None:
    return if_moment_connected(along.without_cages, _plates_at_flanges)


def _needs_no_plates(along: JointDirection, end: BeamEnd, z: float, thickness: float, working: Working) -> bool:
    """Whether a bare H's flange is thick enough to take this beam flange alone."""
    joint = along.joint
    stretch = next((one for one in joint.panel if one.start <= z <= one.end), joint.below.stretch)
    section = stretch.steel_section
    flanges = section.walls_of("flange", across(along.direction)) if section and along.kind == "steel" else ()
    if not flanges:
        return False
    flange = max(flanges, key=lambda wall: end.sense * wall.centre[axis(along.direction)])
    working.steps.clear()
    t_cf = working.given("tcf", flange.thickness, "mm")
    grade = grade_of(flange, known(stretch.steel), stretch.steel_parts)
    f_yc = working.given("Fyc", grade.fy(t_cf), "MPa", grade.source)
    at_end = joint.above is None and joint.place == "head" and joint.depth - z <= 10 * t_cf
    r_n = panel_zone.flange_bending_strength(t_f=t_cf, f_yf=f_yc, at_end=at_end)
    working.step("Rn", "6.25 × tcf² × Fyc" + " / 2" * at_end, r_n, "kN", text("Steel {clause}", clause="11.2.2"))
    pull = working.given("Pbf", FLANGE_OVERSTRENGTH * flange_force(end, z, thickness), "kN", "1.8 bf tf Fyb")
    return not exceeds(pull, r_n) and _web_holds(
        along, stretch, t_cf, z, thickness, pull / FLANGE_OVERSTRENGTH, working
    )


def _web_holds(
    along: JointDirection, stretch: Stretch, t_cf: float, z: float, n: float, force: float, working: Working
) -> bool:
    """Fillets are not read, so k is the flange's thickness."""
    joint, section = along.joint, stretch.steel_section
    assert section is not None
    webs, d = section.walls_of("web", along.direction), section.extent(along.direction)
    if not webs:
        return False
    t_w = working.given("tw", webs[0].thickness, "mm")
    web = {"t_w": t_w, "f_yw": grade_of(webs[0], known(stretch.steel), stretch.steel_parts).fy(t_w)}
    to_end = joint.depth - z if joint.above is None and joint.place == "head" else math.inf
    strengths = {
        "11.2.3": panel_zone.web_yield_strength(k=t_cf, n=n, at_end=to_end <= d, **web),
        "11.2.4": panel_zone.web_crippling_strength(n=n, d=d, t_f=t_cf, at_end=to_end < d / 2, **web),
    }
    if len({end.sense for end in along.moment_ends}) > 1:
        strengths["11.2.6"] = panel_zone.web_buckling_strength(h=webs[0].length, at_end=to_end < d / 2, **web)
    clause = min(strengths, key=strengths.__getitem__)
    is_weak = exceeds(force, working.given("Rw", strengths[clause], "kN", text("Steel {clause}", clause=clause)))
    if is_weak and along.doublers:
        raise CannotCheck(
            text("Without continuity plates, the column's web needs its doublers to carry the beam's flange."),
            text("Have the structural engineer check this joint by hand."),
        )
    return not is_weak


@reused
def _plates_at_flanges(along: JointDirection) -> Finding:
    joint, working = along.joint, Working()
    flanges = [(end, z, t) for end in along.moment_ends if end.steel_section for z, t in flange_levels(end)]
    levels = {round(z): (z, t) for _, z, t in flanges}
    bare = [(end, z, t) for end, z, t in flanges if not is_stiffened(joint, z, t)]
    wanting = {round(z): (z, t) for end, z, t in bare if not _needs_no_plates(along, end, z, t, working)}
    if wanting and not joint.model_has_plates:
        raise CannotCheck(
            text("The model holds no plates at all."), text("Export the plates, or add the fabrication model.")
        )
    missing = sorted(wanting.values())
    if not missing and any(_is_tilted(end) for end in along.moment_ends):
        raise CannotCheck(
            text("A beam is turned about its axis, so level plates cannot line up with the whole of its flanges."),
            text("Have the structural engineer check this joint by hand."),
        )
    steel = column_steel(joint)
    (x, y), (dx, dy) = steel.centre, (extent / 2 for extent in steel.size)
    thickness = max(t for _, t in levels.values())
    heights = joined(" and ", (amount(z, "mm", bare=z != missing[-1][0], decimals=0) for z, _ in missing))
    working.given("flange_levels", len(levels))
    working.given("missing", len(missing))
    return none_missing(
        len(missing),
        len(levels),
        text("The steel column has no continuity plates at the beam flanges {heights} up the joint.", heights=heights)
        if missing
        else text("The column's flanges are thick enough to need no more continuity plates.")
        if bare
        else text("The steel column has plates at every beam flange."),
        clause=text("Steel {clause}", clause="13.6.4") if along.kind == "steel" else "SRC 8.4.1, 8.5.3",
        working=working,
        fix=text(
            "Add plates at those levels, as thick as the flanges ({thickness}).",
            thickness=amount(thickness, "mm", decimals=0),
        ),
        fix_values={"thickness": thickness},
        view=views.joint_elevation(joint, along.direction),
        marks=tuple(
            Mark("box", ((x - dx, y - dy, z - t / 2), (x + dx, y + dy, z + t / 2)), text("plate missing"))
            for z, t in missing
        ),
        things=text("flange levels"),
    )
