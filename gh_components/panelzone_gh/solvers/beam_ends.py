"""Details of a steel beam at each column that it meets."""

from __future__ import annotations

from typing import Any

from panelzone.grades import parse_steel
from panelzone.parametric import Bracket, CoverPlates, FlangeCut, Haunch, SidePlates
from panelzone_gh.declaration import UNITS, Inputs, Port, as_part, component, part_port
from panelzone_gh.host import Call
from panelzone_gh.kinds import LENGTH, TEXT
from panelzone_gh.solvers.sections import PANEL, SECTION, fields_of, steel_section

_FROM = "from the column's steel, or from an RC column's face."
_GRADE = Port("grade", TEXT, "Of its steel, such as SN490C. Default: that of the bracket, or else of the beam.")


def _graded(given: Inputs, *left_out: str) -> dict[str, Any]:
    if given.grade:
        parse_steel(given.grade)
    return fields_of(given, *left_out)


@component(
    "Bracket",
    PANEL,
    [
        Port("section", SECTION, "An H as deep as the beam. Default: the beam's.", maker=steel_section),
        Port("grade", TEXT, "Of the stub, such as SN490C. Default: the beam's."),
        Port("length", LENGTH, f"Measured {_FROM}", Bracket.length),
        Port("gap", LENGTH, "Between the stub and the beam.", Bracket.gap),
        Port("flange_splice", LENGTH, "Thickness of the flanges' plates. Zero leaves them out.", Bracket.flange_splice),
        Port("flange_splice_length", LENGTH, "Of those plates.", Bracket.flange_splice_length),
        Port("web_splice", LENGTH, "Thickness of the web's plates. Zero leaves them out.", Bracket.web_splice),
        Port("web_splice_length", LENGTH, "Of those plates.", Bracket.web_splice_length),
        UNITS,
    ],
    {"bracket": "For Beam."},
    as_part,
    about="A stub of its own section and grade at each column, and the plates that splice it to the beam.",
)
def bracket(call: Call, given: Inputs) -> Bracket:
    return Bracket(**_graded(given, "section"), steel=given.section)


@component(
    "Side Plates",
    PANEL,
    [
        Port("width", LENGTH, "Of each plate.", SidePlates.width),
        Port("length", LENGTH, f"Measured {_FROM}", SidePlates.length),
        Port("taper", LENGTH, "Over this last part of its length, a plate narrows to nothing.", SidePlates.taper),
        _GRADE,
        UNITS,
    ],
    {"side_plates": "For Beam."},
    as_part,
    about="Wing plates that widen both flanges at each column.",
)
def side_plates(call: Call, given: Inputs) -> SidePlates:
    return SidePlates(**_graded(given))


@component(
    "Cover Plates",
    PANEL,
    [
        Port("thickness", LENGTH, "Of each plate.", CoverPlates.thickness),
        Port("length", LENGTH, f"Measured {_FROM}", CoverPlates.length),
        Port("width", LENGTH, "Of each plate. Default: 40 mm less than the flange's."),
        _GRADE,
        UNITS,
    ],
    {"cover_plates": "For Beam."},
    as_part,
    about="A plate on the outside of each flange at each column.",
)
def cover_plates(call: Call, given: Inputs) -> CoverPlates:
    return CoverPlates(**_graded(given))


@component(
    "Flange Cut",
    PANEL,
    [
        Port("start", LENGTH, f"Measured {_FROM}", FlangeCut.start),
        Port("length", LENGTH, "Along the beam.", FlangeCut.length),
        Port("depth", LENGTH, "Into each edge of each flange.", FlangeCut.depth),
        UNITS,
    ],
    {"flange_cut": "For Beam."},
    as_part,
    about="A reduced beam section: circular cuts in both flanges near each column.",
)
def flange_cut(call: Call, given: Inputs) -> FlangeCut:
    return FlangeCut(**fields_of(given))


@component(
    "Haunch",
    PANEL,
    [
        Port("depth", LENGTH, "Below the beam's steel, at the column's.", Haunch.depth),
        Port("length", LENGTH, "Measured from the column's steel.", Haunch.length),
        _GRADE,
        UNITS,
    ],
    {"haunch": "For Beam."},
    as_part,
    about="A tapered tee under the beam at each steel column, with a continuity plate at its flange.",
)
def haunch(call: Call, given: Inputs) -> Haunch:
    return Haunch(**_graded(given))


END_PORTS = tuple(
    part_port(name, maker, "At each column that it meets. Default: none.")
    for maker in (bracket, side_plates, cover_plates, flange_cut, haunch)
    for name in maker.outputs
)
