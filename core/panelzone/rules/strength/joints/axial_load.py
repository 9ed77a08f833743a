"""What a heavy axial load takes from the steel panel of a composite column."""

from __future__ import annotations

from dataclasses import replace

from panelzone.codes.src_2011.joint_shear import PHI_STEEL
from panelzone.codes.src_2011.stiffness import steel_axial_share
from panelzone.codes.steel_2010.panel_zone import axial_load_factor
from panelzone.model.joints import JointDirection
from panelzone.model.parts.materials import STEEL_MODULUS
from panelzone.model.parts.stretches import yield_force
from panelzone.model.results import Finding
from panelzone.model.text import sentences, text
from panelzone.model.unknown import known
from panelzone.model.working import Working
from panelzone.reuse import reused
from panelzone.rules.declaration import Context
from panelzone.rules.strength.columns.axial_share import mean_modulus
from panelzone.rules.strength.joints.composite_panel import steel_panel
from panelzone.rules.strength.joints.judging import kilonewtons
from panelzone.rules.strength.strong_column.bare_steel import greatest_compression
from panelzone.rules.verdicts import exceeds

READING = (
    "The steel in a composite column takes Steel eq. 13.6-1, the seismic clause for this same demand, which has no "
    "axial load in it. The joint warns if it would fail under Steel eq. 11.2-11 with the steel's share of Pu by "
    "stiffness, from the forces or else from the gravity estimate."
)


def under_axial_load(passed: Finding, direction: JointDirection, context: Context) -> Finding:
    column = direction.joint.below
    p_u, estimate = greatest_compression(column, context).force, context.loading.estimate(column)
    if not (p_u or estimate):
        return passed
    is_estimated, (share, p_y, v_ns) = not p_u, _steel_of(direction.without_cages, context.without_forces)
    p_u = estimate.pu if estimate and is_estimated else p_u
    assert passed.value is not None and passed.limit is not None
    factor = axial_load_factor(p_u=share * p_u, p_y=p_y)
    strength = 1e3 * passed.limit - PHI_STEEL * v_ns * (1 - factor)
    if not exceeds(1e3 * passed.value, strength):
        return passed
    working = Working()
    working.given("Pu", p_u, "kN", text("the gravity estimate") if is_estimated else text("the forces given"))
    working.given("share", share, "", text("SRC eq. 7.3-3"))
    working.given("Py", p_y, "kN", "As Fys")
    formula = "φVns × (1.4 − share × Pu / Py) + φVnrc"
    working.step("φVn_reduced", formula, strength, "kN", text("Steel {clause}", clause="11.2.7"))
    reduced = text(
        "The column's steel is at {load:.2f} Py, and reduced for that (Steel 11.2.7) the joint holds only {strength}.",
        load=share * p_u / p_y,
        strength=kilonewtons(strength),
    )
    return replace(
        passed,
        status="warn",
        message=sentences(passed.message, reduced),
        fix=text(
            "Thicken the steel panel or enlarge the column, unless the engineer finds that 11.2.7 does not apply."
        ),
        working=(*passed.working, *working.steps),
        estimated=is_estimated,
    )


@reused
def _steel_of(direction: JointDirection, context: Context) -> tuple[float, float, float]:
    """Its share of the axial load, Py and Vns."""
    panel = steel_panel(direction)
    column, a_s = direction.joint.below.made_of(panel.stretch), panel.section.area
    assert column.concrete_section is not None
    is_empty = column.kind == "src" and panel.section.is_hollow
    displaced = 0.0 if column.kind == "filled-tube" else panel.section.outline.convex_hull.area if is_empty else a_s
    e_c, a_c = mean_modulus(column, context, Working()), column.concrete_section.area - displaced
    return (
        steel_axial_share(e_s=STEEL_MODULUS, a_s=a_s, e_c=e_c, a_c=a_c),
        yield_force(panel.section, known(column.steel), column.steel_parts),
        panel.shear(panel.web.thickness),
    )
