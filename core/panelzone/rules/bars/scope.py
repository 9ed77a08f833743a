"""Which members a cage rule applies to, and the cage that it needs."""

from __future__ import annotations

import shapely

from panelzone.model.members import CAGED, ENCASED, Segment
from panelzone.model.parts.cage import BarSet, Cage, Layer
from panelzone.model.parts.sections import Section
from panelzone.model.text import amount, sentences, text
from panelzone.model.unknown import CannotCheck, known
from panelzone.reuse import reused
from panelzone.rules.wording import along_beam

_CHAMFER = 60.0

ENCASED_COLUMNS = "encased columns (src, encased-filled-tube)"
ENCASED_MEMBERS = "encased columns and SRC beams"
CAGED_MEMBERS = "encased and RC columns, and SRC and RC beams"
NEEDS_BARS = "the longitudinal bars"
NEEDS_HOOPS = "the hoops and crossties"
TAPER = (
    "In a tapered column each height is judged against its own concrete. Strength and the joint take the least section."
)


def is_encased(segment: Segment) -> bool:
    return segment.role == "column" and segment.kind in ENCASED


def is_caged(segment: Segment) -> bool:
    return segment.role == "column" and segment.kind in CAGED


def is_encased_member(segment: Segment) -> bool:
    return segment.kind in ENCASED and (segment.role == "column" or bool(segment.bays))


def is_caged_member(segment: Segment) -> bool:
    return segment.kind in CAGED and (segment.role == "column" or bool(segment.bays))


def is_seismic_caged(segment: Segment) -> bool:
    return is_caged(segment) and segment.options.seismic


def regular_section(segment: Segment) -> Section:
    section = segment.outer_section
    if section.shape not in ("rectangle", "circle"):
        raise CannotCheck(
            text("The column's section is neither a rectangle nor a circle."), text("Have this column checked by hand.")
        )
    return section


def least_side(segment: Segment) -> float:
    """The shorter side or the diameter; of an L, a T or a cross, the thinnest arm. No other section is judged."""
    section = segment.outer_section
    arm = _thinnest_arm(section) if section.shape == "other" else None
    return arm or min(regular_section(segment).size)


@reused
def _thinnest_arm(section: Section) -> float | None:
    """None unless its sides, chamfers apart, are square to its axes."""
    corners = shapely.get_coordinates(section.outline)
    if section.outline.geom_type != "Polygon" or section.outline.interiors:
        return None
    sides = [(start, end) for start, end in zip(corners, corners[1:]) if abs(end - start).max() > _CHAMFER]
    if len(sides) < 4 or len(sides) < len(corners) // 2 or any(abs(end - start).min() > 1 for start, end in sides):
        return None
    widths = []
    for start, end in sides:
        middle, across = (start + end) / 2, (end - start)[::-1] / abs(end - start).max() * max(section.size)
        cuts = shapely.get_parts(section.outline.intersection(shapely.linestrings([middle - across, middle + across])))
        widths += [cut.length for cut in cuts if cut.length > _CHAMFER]
    return round(min(widths), 2) if widths else None


def bar_sets(segment: Segment) -> tuple[BarSet, ...]:
    sets = known(segment.cage).bar_sets
    for found in sets:
        if found.bars:
            return sets
    if segment.role == "beam":
        raise CannotCheck(
            text("The beam has no longitudinal bars here in the model.")
            if known(segment.cage).lines
            else text("The beam has no longitudinal bars in the model."),
            _model_it(segment, text("Model the beam's main bars, or add the file that holds them.").asks("rebar")),
        )
    raise CannotCheck(
        text("The column has no longitudinal bars in the model."),
        _model_it(segment, text("Model the column's bars, or add the file that holds them.").asks("rebar")),
    )


def layouts(segment: Segment) -> list[BarSet]:
    """The sets, less those whose bars stand as in an earlier one."""
    return [found for found in bar_sets(segment) if known(segment.cage).layouts[found] is found]


def require_bars_throughout(segment: Segment) -> None:
    """Call last, once nothing has failed: a stretch without bars must not pass."""
    for found in bar_sets(segment):
        if segment.role == "beam":
            if len(found.main_bars) < 2:
                raise CannotCheck(
                    text("The beam has fewer than two main bars {where}.", where=along_beam(found.bottom, found.top)),
                    text("Model the bars over the beam's whole length."),
                )
        elif len(found.bars) < 3:
            raise CannotCheck(
                text(
                    "The column has {count} longitudinal bars from {bottom} to {top} up its clear height.",
                    count=len(found.bars),
                    bottom=amount(found.bottom, "mm", bare=True, decimals=0),
                    top=amount(found.top, "mm", decimals=0),
                )
                if found.bars
                else text(
                    "The column has no longitudinal bars from {bottom} to {top} up its clear height.",
                    bottom=amount(found.bottom, "mm", bare=True, decimals=0),
                    top=amount(found.top, "mm", decimals=0),
                ),
                text("Model the bars over the column's whole height."),
            )


def hoop_layers(segment: Segment) -> tuple[Layer, ...]:
    cage: Cage = known(segment.cage)
    if not cage.layers and cage.idle_hoops:
        raise CannotCheck(
            text("No hoop goes round all the main bars."),
            text("Enlarge or move the hoops so that they go round every main bar."),
        )
    if not cage.layers and segment.role == "beam":
        raise CannotCheck(
            text("The beam has no stirrups in the model."),
            _model_it(segment, text("Model the beam's stirrups, or add the file that holds them.").asks("rebar")),
        )
    if not cage.layers:
        loose = text("Its transverse bars do not close round the section.") if cage.loose_ties else ""
        raise CannotCheck(
            sentences(text("The column has no hoops in the model."), loose),
            _model_it(segment, text("Model the column's hoops, or add the file that holds them.").asks("rebar")),
        )
    return cage.layers


def smallest_main_bar(segment: Segment) -> float:
    sizes = known(segment.cage).main_sizes
    if not sizes:
        bar_sets(segment)
        raise CannotCheck(
            segment.no_main_bars,
            _model_it(
                segment,
                text("Model the column's main bars, or add the file that holds them.").asks("rebar")
                if segment.role == "column"
                else text("Model the beam's main bars, or add the file that holds them.").asks("rebar"),
            ),
        )
    return min(sizes)


def _model_it(segment: Segment, remedy: str) -> str:
    fire = (
        text("If the concrete is only fire protection, set `sc = true` for it.").asks("sc")
        if segment.kind in ENCASED
        else ""
    )
    return sentences(remedy, fire)
