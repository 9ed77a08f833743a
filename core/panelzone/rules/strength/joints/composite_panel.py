"""The shear strength of a joint in a composite column (SRC 9.7.1)."""

from __future__ import annotations

import math
from typing import NamedTuple

from panelzone.codes.rc_2023.section import GREATEST_BAR_STRESS
from panelzone.codes.src_2011 import joint_shear as src
from panelzone.codes.steel_2010.panel_zone import panel_shear
from panelzone.model.joints import JointDirection
from panelzone.model.members import Segment
from panelzone.model.parts.sections import Direction, Section, across, axis
from panelzone.model.parts.stretches import Stretch, grade_of, yield_force
from panelzone.model.text import amount, text
from panelzone.model.unknown import CannotCheck, Unknown, known
from panelzone.model.working import FROM_MODEL, Working
from panelzone.reuse import reused
from panelzone.rules.strength.joints.judging import Strength
from panelzone.rules.strength.joints.parts import BY_HAND, block_of, concrete_strength, confined_faces, cross_ends
from panelzone.rules.strength.joints.web import Fix, Web, doubler_fix, stock_plates

_MOST_BAR_STRESS = 0.08 * 700.0  # MPa over the gross area: more than any cage could add to (Pn)u


class SteelPanel(NamedTuple):
    section: Section
    dc: float
    web: Web
    what: str  # the plates that carry the shear
    stretch: Stretch

    def shear(self, thickness: float) -> float:
        return panel_shear(f_y=self.web.fy, d_c=self.dc, t_p=thickness)


class ColumnBars(NamedTuple):
    area: float  # Ar
    force: float  # Fyr Ar
    missing: Unknown | None


class _Core(NamedTuple):
    """The inputs of Vnrc."""

    c: float
    f_c: float
    a_j: float
    a_s: float
    f_ys: float
    a_c: float
    bar_force: float

    @property
    def p_nu(self) -> float:
        return src.squash_load(a_s=self.a_s, f_ys=self.f_ys, a_c=self.a_c, f_c=self.f_c, bar_yield_force=self.bar_force)

    @property
    def shear(self) -> float:
        return src.concrete_shear(c=self.c, f_c=self.f_c, a_j=self.a_j, a_s=self.a_s, f_ys=self.f_ys, p_nu=self.p_nu)


def panel_sections(direction: JointDirection) -> list[Section]:
    """Those of the column's steel between the beams' flanges."""
    sections = [stretch.steel_section for stretch in direction.panel if stretch.steel_section]
    if not sections or len(sections) < len(direction.panel):
        raise CannotCheck(
            text("The column's steel does not run through the joint."), text("Model it over the beams' full depth.")
        )
    return sections


@reused
def steel_panel(direction: JointDirection) -> SteelPanel:
    """The weakest piece of the column between the beams' flanges."""
    panels = (_panel_of(direction, *pair) for pair in zip(direction.panel, panel_sections(direction)))
    return min(panels, key=lambda panel: round(panel.shear(panel.web.thickness)))


def shear_plates(section: Section, along: Direction) -> tuple[float, list[float], str]:
    """The depth and the thicknesses of the plates that lie along a shear, and what they are."""
    if section.shape == "tube":
        # Two walls of this depth have half the tube's area.
        dc, plates, what = section.area / (4 * section.thickness), [section.thickness] * 2, text("tube walls")
    elif section.shape == "box":
        dc, plates, what = (
            section.extent(along),
            [w.thickness for w in section.walls_of("wall", along)],
            text("box walls"),
        )
    elif webs := section.walls_of("web", along):
        dc, plates, what = _depth_of_web(section, along), [webs[0].thickness], text("web")
    elif flanges := section.walls_of("flange", along):
        dc, plates, what = min(w.length for w in flanges), [w.thickness for w in flanges], text("flanges")
    else:
        raise CannotCheck(text("The column's steel is not an H, cross-H, T, box or round tube."), BY_HAND)
    return dc, plates, what


def _panel_of(direction: JointDirection, stretch: Stretch, section: Section) -> SteelPanel:
    along = direction.direction
    dc, plates, what = shear_plates(section, along)
    weakest = known(stretch.steel)
    walls = section.walls_of("web", along) or [wall for wall in section.walls if wall.along == along]
    grades = (grade_of(wall, weakest, stretch.steel_parts) for wall in walls)
    steel = min(grades, key=lambda grade: grade.fy(max(plates)), default=weakest)
    return SteelPanel(section, dc, Web(steel, max(plates), sum(plates), direction.doublers), what, stretch)


def composite_strength(direction: JointDirection, bars: ColumnBars, working: Working) -> Strength:
    panel = steel_panel(direction)
    working.given(
        "dc", panel.dc, "mm", text("two walls make half the tube's area") if panel.what == "tube walls" else FROM_MODEL
    )
    panel.web.record("tp", "Fy", panel.what, working)
    v_ns = working.step("Vns", "0.6 × Fy × dc × tp", panel.shear(panel.web.thickness), "kN", text("Steel eq. 13.6-1"))
    core, missing_bars = _core(direction, panel, bars, working)
    formula = "C × vc × Aj × (1 − As × Fys / (2 × Pnu))"
    v_nrc = working.step("Vnrc", formula, core.shear, "kN", text("SRC eq. 9.7-3 to 9.7-5"))
    design = record_sum(v_ns, v_nrc, text("SRC eq. 9.7-2"), working)
    best = core._replace(bar_force=_MOST_BAR_STRESS * core.a_c) if missing_bars else core
    utmost = src.design_shear(v_ns=panel.shear(panel.web.utmost), v_nrc=best.shear)

    def fix(v_u: float) -> Fix | None:
        if panel.what != "web":
            return _thicker_walls(panel, core, v_u, panel.stretch.kind == "filled-tube")
        return doubler_fix(
            panel.web, (v_u - design) / (src.PHI_STEEL * panel.shear(1.0)), text("the steel column's web")
        )

    return Strength(design, fix, panel.web.unknown or missing_bars, utmost)


def record_sum(v_ns: float, v_nrc: float, source: str, working: Working) -> float:
    working.step("φVns", "0.9 × Vns", src.PHI_STEEL * v_ns, "kN")
    working.step("φVnrc", "0.75 × Vnrc", src.PHI_CONCRETE * v_nrc, "kN")
    return working.step("φVn", "φVns + φVnrc", src.design_shear(v_ns=v_ns, v_nrc=v_nrc), "kN", source)


def joint_area(direction: JointDirection, h: float, b: float, working: Working, widest: float = math.inf) -> float:
    """Aj, by the beam that gives the least."""

    def width(beam_width: float, offset: float, steel: bool) -> float:
        return src.effective_width(b=beam_width, h=h, column_width=b, offset=offset, steel_beam=steel)

    beam = min(((e.width, e.offset, e.beam.kind == "steel") for e in direction.moment_ends), key=lambda b: width(*b))
    working.given("b", b, "mm", text("column's concrete, across the shear"))
    working.given("bb", beam[0], "mm", text("beam width"))
    working.given("x", (b - beam[0]) / 2 - abs(beam[1]), "mm", text("beam edge to the nearer column edge"))
    formula = f"min(bb + h, bb + 2 × x, {'b / 2' if beam[2] else 'b'}"
    if widest < math.inf:
        working.given("bc", widest, "mm", text("concrete beside the empty tube"))
        formula += ", bc"
    b_j = working.step("bj", formula + ")", min(width(*beam), widest), "mm", "SRC 9.7.1")
    return working.step("Aj", "h × bj", h * b_j, "mm²")


def _depth_of_web(section: Section, along: Direction) -> float:
    """The web's clear length and the flanges at its ends. A tee's stem is shorter than its section."""
    flanges = section.walls_of("flange", across(along))
    return min(section.walls_of("web", along)[0].length + sum(w.thickness for w in flanges), section.size[axis(along)])


def _core(
    direction: JointDirection, panel: SteelPanel, bars: ColumnBars, working: Working
) -> tuple[_Core, Unknown | None]:
    column, section, along = direction.joint.below.made_of(panel.stretch), panel.section, direction.direction
    fill, face = block_of(column.concrete_section, along), block_of(column.outer_section, along)
    assert column.concrete_section is not None
    f_c = concrete_strength(direction, working)
    is_empty = section.is_hollow and column.kind == "src"
    working.given("h", fill.h, "mm", text("column's concrete, along the shear"))
    widest = max(0.0, fill.b - block_of(section, along).b) if is_empty else math.inf
    a_j = joint_area(direction, fill.h, fill.b, working, widest)
    faces = confined_faces(direction.ends, face.b), confined_faces(cross_ends(direction), face.h)
    c = working.given(
        "C",
        src.confinement_factor(along=faces[0], across=faces[1]),
        "",
        text("{count} faces confined", count=sum(faces)),
    )
    a_s = working.given("As", section.area, "mm²")
    f_ys = yield_force(section, known(column.steel), column.steel_parts) / a_s
    working.given(
        "Fys", f_ys, "MPa", text("the mean over its plates") if column.steel_parts else panel.web.steel.source
    )
    a_r, bar_force, missing = bars
    working.given(
        "Ar",
        a_r,
        "mm²",
        text("the bars could not be read and are left out") if missing else text("the column's main bars"),
    )
    working.given("Fyr", bar_force / a_r if a_r else 0.0, "MPa", text("their grade"))
    displaced = 0.0 if column.kind == "filled-tube" else math.prod(block_of(section, along)) if is_empty else a_s
    a_c = working.given("Ac", column.concrete_section.area - displaced - a_r, "mm²", text("net of steel and bars"))
    core = _Core(c, f_c, a_j, a_s, f_ys, a_c, bar_force)
    working.step("Pnu", "As × Fys + 0.85 × fc × Ac + Fyr × Ar", core.p_nu, "kN", text("SRC eq. 9.6-10"))
    return core, missing


@reused
def column_bars(column: Segment) -> ColumnBars:
    """Leaving the bars out can only lower Vnrc."""
    try:
        bars = column.main_bars_at(column.clear)
        force = sum(bar.area * min(known(bar.grade).fy, GREATEST_BAR_STRESS) for bar in bars)
        return ColumnBars(sum(bar.area for bar in bars), force, None)
    except CannotCheck as missing:
        return ColumnBars(0.0, 0.0, Unknown(missing.reason, missing.remedy))


def _thicker_walls(panel: SteelPanel, core: _Core, v_u: float, is_fill: bool) -> Fix | None:
    """Thicker walls take room from the concrete and lower its share, so each stock plate is tried."""
    web, diameter = panel.web, panel.section.size[0]
    for thickness, fy in stock_plates(web.steel):
        growth = thickness / web.plate
        if growth <= 1:
            continue
        if panel.section.shape == "tube":
            growth *= (diameter - thickness) / (diameter - web.plate)
        a_s = core.a_s * growth
        a_c = core.a_c + core.a_s - a_s
        if a_c <= 0:
            break
        thicker = core._replace(a_s=a_s, f_ys=fy, a_c=a_c, a_j=core.a_j * (a_c / core.a_c if is_fill else 1))
        v_ns = panel.shear(web.thickness - web.own + web.own * growth * fy / web.fy)
        if src.design_shear(v_ns=v_ns, v_nrc=thicker.shear) >= v_u:
            return thickening_fix(panel, web, thickness)
    return None


def thickening_fix(panel: SteelPanel, web: Web, thickness: float) -> Fix:
    change = text(
        "Thicken the steel column's {what} from {plate} to {thickness} at the joint.",
        what=panel.what,
        plate=amount(web.plate, "mm", bare=True),
        thickness=amount(thickness, "mm"),
    )
    return Fix(change, {"flange_thickness" if panel.what == "flanges" else "wall_thickness": thickness})
