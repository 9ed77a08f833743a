"""The steel panel zone: its strength where it is bare, and `panel-slenderness`."""

from __future__ import annotations

from collections.abc import Iterator

from panelzone.codes.steel_2010.panel_zone import axial_load_factor, least_panel_thickness
from panelzone.model.joints import JointDirection
from panelzone.model.parts.sections import Wall, axis
from panelzone.model.parts.stretches import yield_force
from panelzone.model.results import Finding, Mark
from panelzone.model.text import amount, sentences, text
from panelzone.model.unknown import CannotCheck, Unknown, known
from panelzone.model.working import Working
from panelzone.reuse import reused
from panelzone.rules.declaration import Context, rule
from panelzone.rules.joint_details.connection import flange_levels, has_steel_moment_beams, is_stiffened, point
from panelzone.rules.steel.connections import if_moment_connected
from panelzone.rules.strength.joints.composite_panel import panel_sections, steel_panel, thickening_fix
from panelzone.rules.strength.joints.judging import Strength
from panelzone.rules.strength.joints.parts import BY_HAND
from panelzone.rules.strength.joints.web import Fix, doubler_fix, thinnest_plate
from panelzone.rules.strength.strong_column.bare_steel import greatest_compression
from panelzone.rules.verdicts import Measure, exceeds, measure_at_least, rounded_up, worst


def bare_strength(along: JointDirection, working: Working, context: Context) -> tuple[Strength, Unknown | None, float]:
    """Under the axial load that is known, with why there may be more and the strength that no load could take away."""
    panel = steel_panel(along)
    web = panel.web
    working.given("dc", panel.dc, "mm")
    web.record("tp", "Fy", panel.what, working)
    v_n = working.step("Vn", "0.6 × Fy × dc × tp", panel.shear(web.thickness), "kN", text("Steel eq. 13.6-1"))
    load = greatest_compression(along.joint.below, context)
    p_y = yield_force(panel.section, known(panel.stretch.steel), panel.stretch.steel_parts)
    factor = axial_load_factor(p_u=load.force, p_y=p_y)
    if load.force:
        working.given("Pu", load.force, "kN", load.combination)
        working.given("Py", p_y, "kN", "Fyc Ag")
        working.step("Rv", "Vn × min(1.4 − Pu / Py, 1)", factor * v_n, "kN", text("Steel {clause}", clause="11.2.7"))

    def fix(v_u: float) -> Fix | None:
        wanting = (v_u / factor - v_n) / panel.shear(1.0)
        if panel.what == "web":
            return doubler_fix(web, wanting, text("the steel column's web"))
        # A tube with a thicker wall is a little shallower.
        spare = 1.05 if panel.section.shape == "tube" else 1.0
        thickness = thinnest_plate(web.steel, lambda fy: spare * web.plate * (1 + wanting / web.own) * web.fy / fy)
        if thickness is None:
            return None
        return thickening_fix(panel, web, thickness)

    strength = Strength(factor * v_n, fix, web.unknown, factor * panel.shear(web.utmost))
    return strength, load.missing, axial_load_factor(p_u=p_y, p_y=p_y) * v_n


@rule(
    "panel-slenderness",
    name="Thickness of the steel panel",
    title="Steel panel too thin",
    group="joints",
    subject="joint-direction",
    applies=lambda along: has_steel_moment_beams(along) and along.joint.below.options.seismic,
    applies_to="seismic joints of composite and bare steel columns with moment-connected steel or SRC beams",
    measures="The thickness of the column's web or wall along the beam.",
    clause="SRC 9.7.1; Steel 13.6.2",
    limit="tz ≥ (dz + wz)/90, with dz clear between the continuity plates and wz between the column's flanges",
    covers=("9.7.1",),
    needs=("the column's steel, and the beams",),
    readings=(
        "Doublers count only if they are plug-welded, which is not read. A panel that needs them warns.",
        "An H about its weak axis has its flanges for panels. The clause does not cover a round tube.",
        "No credit is taken for the concrete round the panel, or for the web that crosses it in a cross-H.",
    ),
    rests_on=(),
    aspects=("plates", "beams", "steel", "stiffening"),
)
def panel_slenderness(along: JointDirection, context: Context) -> Finding | None:
    return if_moment_connected(along.without_cages, _thinnest)


@reused
def _thinnest(along: JointDirection) -> Finding | None:
    findings = [_judge(along, wall) for wall in _panels(along)]
    return worst(*findings) if findings else None


def _panels(along: JointDirection) -> Iterator[Wall]:
    for section in panel_sections(along):
        walls = section.walls_of("web", along.direction) or [w for w in section.walls if w.along == along.direction]
        if not walls and section.shape != "tube":
            raise CannotCheck(text("The column's steel is not an H, cross-H, T, box or round tube."), BY_HAND)
        yield from walls


@reused
def _clear_depth(along: JointDirection) -> tuple[float, float]:
    """The deepest panel of any beam. Plates for another beam's flange divide it."""
    joint, gaps = along.joint, []
    plated = {
        one for _, end in joint.ends if end.steel_section for one in flange_levels(end) if is_stiffened(joint, *one)
    }
    for end in (end for end in along.moment_ends if end.steel_section):
        own = flange_levels(end)
        levels = sorted({*own, *(one for one in plated if own[0][0] < one[0] < own[-1][0])})
        gaps += [(low + t / 2, high - u / 2) for (low, t), (high, u) in zip(levels, levels[1:])]
    return max(gaps, key=lambda gap: gap[1] - gap[0])


def _judge(along: JointDirection, wall: Wall) -> Measure:
    working, (bottom, top), n = Working(), _clear_depth(along), axis(along.direction)
    t_z = working.given("tz", wall.thickness, "mm")
    d_z, w_z = working.given("dz", top - bottom, "mm"), working.given("wz", wall.length, "mm")
    clause = text("Steel eq. 13.6-2")
    least = working.step("tz_min", "(dz + wz) / 90", least_panel_thickness(d_z=d_z, w_z=w_z), "mm", clause)
    doublers = [p for p in along.doublers if wall.role == "web" or abs(p.low[1 - n] - wall.centre[1 - n]) < 100]
    needs_welds = exceeds(least, t_z, "mm") and not exceeds(least, t_z + sum(p.thickness for p in doublers), "mm")

    def word(measure: Measure) -> Finding:
        thickness = rounded_up(least)
        corners = ((wall.centre[n] - w_z / 2, bottom), (wall.centre[n] + w_z / 2, top))
        return measure.finding(
            sentences(
                text(
                    "The panel is {t} thick, against a minimum of {least}.",
                    t=amount(t_z, "mm"),
                    least=amount(least, "mm"),
                ),
                text("With its doublers it is thick enough, if they are plug-welded.") if needs_welds else "",
            ),
            working=working,
            clause=clause,
            fix=text("Make it {t} thick at the joint, or plug-weld a doubler to it.", t=amount(thickness, "mm")),
            fix_values={"thickness": thickness},
            marks=(Mark("box", tuple(point(along, t, wall.centre[1 - n], z) for t, z in corners), f"tz = {t_z:g}"),),
        )

    return measure_at_least(t_z, least, "mm", word, "warn" if needs_welds else "fail")
