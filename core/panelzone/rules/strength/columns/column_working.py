"""The calculation and the interaction diagram behind a column's governing forces."""

from __future__ import annotations

import math

import numpy as np

from panelzone.codes.rc_2023.section import GREATEST_BAR_STRESS
from panelzone.codes.src_2011.bending import steel_moment_left
from panelzone.geometry.meshes import Floats
from panelzone.model.members import Segment
from panelzone.model.parts.sections import DIRECTIONS
from panelzone.model.results import Chart
from panelzone.model.text import in_unit, joined, text
from panelzone.model.unknown import known
from panelzone.model.working import Step, Working
from panelzone.reuse import reused
from panelzone.rules.declaration import Context
from panelzone.rules.strength.columns.axial_share import rc_axial_share, squash_load
from panelzone.rules.strength.columns.column_capacity import Capacity, Outcome, compression_phi
from panelzone.rules.verdicts import exceeds

Points = tuple[tuple[float, float], ...]

_FORCES = (("Pu", "kN"), ("Mux", "kN·m"), ("Muy", "kN·m"))
_KN_M, _KN = in_unit(1.0, "kN·m"), in_unit(1.0, "kN")
_CORNERS = np.array([-1.0, -0.2, 0.0, 0.2, 1.0])  # p at the corners of the steel's interaction


def section_working(segment: Segment, z: float, capacity: Capacity, context: Context) -> Working:
    """The steps that do not depend on the forces."""
    working = Working()
    working.steps += _section_steps(segment, z, capacity, context.without_forces)
    return working


@reused
def _section_steps(segment: Segment, z: float, capacity: Capacity, context: Context) -> tuple[Step, ...]:
    working = Working()
    squash_load(segment, z, working)
    if any(exceeds(known(bar.grade).fy, GREATEST_BAR_STRESS) for bar in segment.main_bars_at(z)):
        working.given("Fyr_max", GREATEST_BAR_STRESS, "MPa", text("the most that counts, RC table 20.2.2.4(a)"))
    if capacity.section.steel:
        rc_axial_share(segment, z, context, working)
        _note_steel(capacity, working)
    source = "SRC 6.4" if capacity.section.steel else "RC 21.2.2, 22.4.2"
    working.given("phi_crc", compression_phi(capacity.section), "", source)
    working.given("phi_Pnrc", capacity.rc_cap, "kN", source)
    return tuple(working.steps)


def note_forces(capacity: Capacity, forces: Floats, outcome: Outcome, combination: str, working: Working) -> None:
    sources = (
        combination,
        *(
            text("{combination}, sway along {direction}", combination=combination, direction=direction)
            for direction in DIRECTIONS
        ),
    )
    for (symbol, unit), force, source in zip(_FORCES, forces.tolist(), sources):
        working.given(symbol, force, unit, source)
    if capacity.section.steel:
        _note_shares(capacity, forces, outcome, working)
    working.given(
        "rc_ratio", outcome.rc_ratio, "", text("distance to the RC design surface along the forces' line, RC 22.4")
    )


def chart(capacity: Capacity, forces: Floats, outcome: Outcome, combination: str) -> Chart:
    """Each part's design strength in the plane of the moment that it takes."""
    steel, rc = forces * outcome.shares, forces * (1 - outcome.shares)
    name = text("RC part") if capacity.section.steel else text("Whole section")
    curves: list[tuple[str, Points]] = [(name, _rc_curve(capacity, _degrees(rc if rc[1:].any() else forces)))]
    points: list[tuple[str, float, float]] = [
        (joined(", ", (name, combination)), math.hypot(*rc[1:]) * _KN_M, float(rc[0]) * _KN)
    ]
    if capacity.section.steel:
        curves.append((text("Steel part"), _steel_curve(capacity, math.atan2(abs(steel[2]), abs(steel[1])))))
        point = (joined(", ", (text("Steel part"), combination)), math.hypot(*steel[1:]) * _KN_M, float(steel[0]) * _KN)
        points.insert(int(outcome.steel_ratio < outcome.rc_ratio), point)
    return Chart(text("Design interaction diagram"), "M [kN·m]", "P [kN]", tuple(curves), tuple(points))


def _note_steel(capacity: Capacity, working: Working) -> None:
    steel = capacity.section.steel
    assert steel
    for along, (d, buckling) in enumerate(zip(DIRECTIONS, capacity.buckling)):
        working.given(
            f"Is_{d}", steel.section.inertias[along], "mm⁴", text("model, sway along {direction}", direction=d)
        )
        working.given(f"Ig_{d}", capacity.gross[1][along], "mm⁴")
        share = f"Es × Is_{d} / (Es × Is_{d} + 0.35 × Ec × Ig_{d})"
        working.step(f"moment_share_{d}", share, capacity.first_shares[0, 1 + along], "", text("SRC eq. 7.3-4"))
        working.given(f"KL_{d}", capacity.lengths[along], "mm", text("K from the settings × storey height"))
        working.given(f"reff_{d}", buckling.r_eff, "mm", text("SRC eq. 6.4-5, α = {alpha}", alpha=buckling.alpha))
        working.step(
            f"lambda_{d}", f"KL_{d} / (π × reff_{d}) × √(Fys / Es)", buckling.lambda_c, "", text("SRC eq. 6.4-4")
        )
        strength = "exp(−0.419 × (lambda_{})²)" if buckling.lambda_c <= 1.5 else "0.877 / (lambda_{})²"
        working.step(f"Pns_{d}", f"{strength.format(d)} × Fys × As", buckling.p_ns, "kN", "SRC 6.4.2")
        working.given(f"Z_{d}", steel.section.plastic_moduli[along], "mm³")
        working.step(f"Mns_{d}", f"Z_{d} × Fys", steel.moment(along), "kN·m", "SRC 5.4.1")
    working.step("Pns", "min(Pns_x, Pns_y)", min(each.p_ns for each in capacity.buckling), "kN")


def _note_shares(capacity: Capacity, forces: Floats, outcome: Outcome, working: Working) -> None:
    tension = forces[0] < 0
    formulas = ["Pu × As / (As + Ar)" if tension else "Pu × (1 − rc_share)", "Mux × moment_share_x"]
    formulas.append("Muy × moment_share_y")
    sources: list[str] = ["SRC 7.5" if tension else text("SRC eq. 7.3-3"), text("SRC eq. 7.3-4"), text("SRC eq. 7.3-4")]
    if outcome.redistributed:
        first = capacity.steel_ratios(forces[None] * capacity.first_shares[int(tension)])[0]
        working.given("beta", first, "", text("the steel's interaction at its shares by stiffness"))
        formulas, sources = (
            [""] * 3,
            [text("redistributed, SRC eq. 7.3-9"), *[text("redistributed, SRC eq. 7.3-10")] * 2],
        )
    elif tension and not capacity.rc.bars:
        formulas[0] = "Pu"
    steel = forces * outcome.shares
    for (symbol, unit), force, own, formula, source in zip(_FORCES, forces.tolist(), steel.tolist(), formulas, sources):
        working.step(f"{symbol}s", formula, own, unit, source)
        working.step(f"{symbol}rc", f"{symbol} − {symbol}s", force - own, unit)
    p, m = (float(use[0]) for use in capacity.steel_use(steel[None]))
    working.step("p", "−Pus / (0.9 × As × Fys)" if tension else "Pus / (0.85 × Pns)", p)
    working.step("m", "Muxs / (0.9 × Mns_x) + Muys / (0.9 × Mns_y)", m)
    formula, equation = ("p / 2 + m", "7.3-7") if p < 0.2 else ("p + 8 / 9 × m", "7.3-8")
    working.step("steel_ratio", formula, outcome.steel_ratio, "", text("SRC eq. {equation}", equation=equation))


def _degrees(forces: Floats) -> int:
    return round(math.degrees(math.atan2(abs(forces[2]), abs(forces[1]))))


@reused
def _rc_curve(capacity: Capacity, degrees: int) -> Points:
    angle, surface = math.radians(degrees), capacity.surface
    angles = [angle] if capacity.is_symmetric else [angle, -angle, math.pi - angle, math.pi + angle]
    moments = np.maximum(np.min([surface.section(each) for each in angles], axis=0), 0.0)
    top = min(capacity.rc_cap, surface.levels[-1])
    p = np.append(surface.levels[surface.levels < top], top)
    return (*_points(np.interp(p, surface.levels, moments), p), (0.0, round(float(top) * _KN, 1)))


def _steel_curve(capacity: Capacity, angle: float) -> Points:
    compression, tension, moments = capacity.steel_strengths
    pure = 1 / (math.cos(angle) / moments[0] + math.sin(angle) / moments[1])
    return _points(pure * steel_moment_left(p=abs(_CORNERS)), _CORNERS * np.where(_CORNERS < 0, tension, compression))


def _points(m: Floats, p: Floats) -> Points:
    return tuple(zip((m * _KN_M).round(1).tolist(), (p * _KN).round(1).tolist()))
