"""Which members a cage rule applies to, and the cage that it needs."""

from __future__ import annotations

from panelzone.model.members import CAGED, ENCASED, Segment
from panelzone.model.parts.cage import BarSet, Cage, Layer
from panelzone.model.parts.sections import Section
from panelzone.model.text import amount, sentences, text
from panelzone.model.unknown import CannotCheck, known
from panelzone.rules.wording import along_beam

ENCASED_COLUMNS = "encased columns (src, encased-filled-tube)"
CAGED_COLUMNS = "encased and RC columns"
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
            _model_it(segment, text("Model the beam's main bars, or add the file that holds them.")),
        )
    raise CannotCheck(
        text("The column has no longitudinal bars in the model."),
        _model_it(segment, text("Model the column's bars, or add the file that holds them.")),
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
    if not cage.layers and segment.role == "beam":
        raise CannotCheck(
            text("The beam has no stirrups in the model."),
            _model_it(segment, text("Model the beam's stirrups, or add the file that holds them.")),
        )
    if not cage.layers:
        loose = text("Its transverse bars do not close round the section.") if cage.loose_ties else ""
        raise CannotCheck(
            sentences(text("The column has no hoops in the model."), loose),
            _model_it(segment, text("Model the column's hoops, or add the file that holds them.")),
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
                text("Model the column's main bars, or add the file that holds them.")
                if segment.role == "column"
                else text("Model the beam's main bars, or add the file that holds them."),
            ),
        )
    return min(sizes)


def _model_it(segment: Segment, remedy: str) -> str:
    fire = text("If the concrete is only fire protection, set `sc = true` for it.") if segment.kind in ENCASED else ""
    return sentences(remedy, fire)
