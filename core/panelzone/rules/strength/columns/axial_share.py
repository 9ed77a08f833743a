"""A composite column's areas, its squash load and the share of axial load that its RC part takes."""

from __future__ import annotations

import shapely

from panelzone.codes.src_2011 import stiffness
from panelzone.model.members import Segment
from panelzone.model.parts.materials import STEEL_MODULUS, Concrete
from panelzone.model.parts.stretches import yield_force
from panelzone.model.text import joined, text
from panelzone.model.unknown import CannotCheck, known
from panelzone.model.working import FROM_MODEL, Working
from panelzone.rules.declaration import Context


def concrete_area(segment: Segment, z: float) -> float:
    """Ac = Ag − As − Ar, less the bore of an unfilled tube. For a filled tube, the fill."""
    if segment.concrete_section is None:
        return 0.0
    if segment.kind == "filled-tube":
        return segment.concrete_section.area
    bars = sum(bar.area for bar in segment.main_bars_at(z))
    return segment.concrete_section.area - segment.steel_area - _void_area(segment) - bars


def squash_load(segment: Segment, z: float, working: Working) -> float:
    """(Pn)u in N (SRC eq. 9.6-10). Records As, Fys, fc, Ac, Ar, Fyr and Pn_u, each unless it is there already."""
    concrete, bars = known(segment.concrete), segment.main_bars_at(z)
    load = 0.85 * _note(working, "fc", concrete.fc, "MPa", concrete.source) * _note_concrete_area(segment, z, working)
    terms = ["0.85 × fc × Ac"]
    if segment.fill:
        fill = known(segment.fill)
        gain = _note(working, "fc_fill", fill.fc, "MPa", fill.source) - concrete.fc
        load += 0.85 * gain * _note(working, "A_fill", _bore_area(segment), "mm²")
        terms.append("0.85 × (fc_fill − fc) × A_fill")
    if segment.steel_area and segment.steel_section:
        steel = known(segment.steel)
        area = _note(working, "As", segment.steel_area, "mm²")
        force = yield_force(segment.steel_section, steel, segment.steel_parts)
        source = text("the mean over its plates") if segment.steel_parts else steel.source
        load += area * _note(working, "Fys", force / area, "MPa", source)
        terms.insert(0, "As × Fys")
    if bars:
        area = _note(working, "Ar", sum(bar.area for bar in bars), "mm²")
        force = sum(bar.area * known(bar.grade).fy for bar in bars)
        _note(working, "Fyr", force / area, "MPa", known(bars[0].grade).source)
        load += force
        terms.append("Fyr × Ar")
    return working.step("Pn_u", " + ".join(terms), load, "kN", text("SRC eq. 9.6-10"))


def rc_axial_share(segment: Segment, z: float, context: Context, working: Working) -> float:
    """Purc/Pu (SRC eq. 7.3-5), recorded as `rc_share`. It is 1 for an RC column."""
    if not segment.steel_area:
        return working.given("rc_share", 1.0, source=text("no steel section"))
    e_c = mean_modulus(segment, context, working)
    share = stiffness.steel_axial_share(
        e_s=_note(working, "Es", STEEL_MODULUS, "MPa", "SRC 3.5"),
        a_s=_note(working, "As", segment.steel_area, "mm²"),
        e_c=e_c,
        a_c=_note_concrete_area(segment, z, working),
    )
    return working.step("rc_share", "0.55 × Ec × Ac / (Es × As + 0.55 × Ec × Ac)", 1 - share, "", text("SRC eq. 7.3-5"))


def mean_modulus(segment: Segment, context: Context, working: Working) -> float:
    """Ec. A fill and an encasement that differ count by their areas."""
    if not segment.fill:
        return concrete_modulus(known(segment.concrete), context, working)
    assert segment.concrete_section is not None
    outer, inner = (concrete_modulus(known(one), context, Working()) for one in (segment.concrete, segment.fill))
    share = _bore_area(segment) / (segment.concrete_section.area - segment.steel_area)
    return _note(working, "Ec", outer + share * (inner - outer), "MPa", text("the mean of the fill and the encasement"))


def concrete_modulus(concrete: Concrete, context: Context, working: Working) -> float:
    """Ec in MPa, by edition and by unit weight where the settings give one."""
    edition = context.edition
    weight, (least, greatest) = concrete.unit_weight, edition.stiffness.UNIT_WEIGHTS
    if weight is not None and not least <= weight <= greatest:
        raise CannotCheck(
            text(
                "The code gives no modulus for concrete of {weight:g} kgf/m³, only from {least:g} to {greatest:g}.",
                weight=weight,
                least=least,
                greatest=greatest,
            ),
            text("Correct the unit weight of this material in the settings."),
        )
    _note(working, "fc", concrete.fc, "MPa", concrete.source)
    source = (
        edition.article("3.5") if weight is None else joined(", ", (edition.equation("3.5-1"), f"{weight:g} kgf/m³"))
    )
    return _note(working, "Ec", edition.stiffness.concrete_modulus(f_c=concrete.fc, unit_weight=weight), "MPa", source)


def _void_area(segment: Segment) -> float:
    return _bore_area(segment) if segment.kind == "src" else 0.0


def _bore_area(segment: Segment) -> float:
    steel = segment.steel_section
    return (
        float(shapely.Polygon(steel.outline.exterior).area - steel.outline.area) if steel and steel.is_hollow else 0.0
    )


def _note_concrete_area(segment: Segment, z: float, working: Working) -> float:
    source = text("the fill") if segment.kind == "filled-tube" else text("gross area less steel and main bars")
    return _note(working, "Ac", concrete_area(segment, z), "mm²", source)


def _note(working: Working, symbol: str, value: float, unit: str, source: str = FROM_MODEL) -> float:
    if all(step.symbol != symbol for step in working.steps):
        working.given(symbol, value, unit, source)
    return value
