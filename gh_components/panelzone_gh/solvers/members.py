"""The parts of a joint or a frame."""

from __future__ import annotations

from dataclasses import replace
from typing import Any, NamedTuple

from panelzone.errors import InputError
from panelzone.grades import concrete, rebar, steel
from panelzone.model.parts.materials import BAR_DIAMETERS
from panelzone.parametric import Beam, BeamCage, Column, ColumnCage, HShape, JointDetails
from panelzone.parametric.specs.columns import CORNERS
from panelzone_gh.declaration import UNITS, Component, Inputs, Port, as_part, component, part_port
from panelzone_gh.host import Call
from panelzone_gh.kinds import COUNT, FLAG, LENGTH, NUMBER, TEXT, choice
from panelzone_gh.solvers.beam_ends import END_PORTS
from panelzone_gh.solvers.sections import PANEL, SECTION, fields_of, steel_section

_BAR = choice(*BAR_DIAMETERS)
_DEFAULT_GRADES = {"concrete": "fc350", "steel": "SN490B", "rebar": "SD420W"}
DEFAULT_GRADES = "concrete fc350 (350 kgf/cm²), steel SN490B and rebar SD420W"


class Grades(NamedTuple):
    concrete: str
    steel: str
    rebar: str
    hoops: str
    assumed: tuple[str, ...]  # those that nobody chose


class Graded(NamedTuple):
    """A column or a beam, and its own grades if it has any."""

    spec: Any
    grades: Grades | None


def by_default(maker: Component, call: Call) -> Any:
    """What the component makes with nothing wired."""
    return maker.make(Call(call.host), maker.defaults).value


def assumption(assumed: tuple[str, ...]) -> str:
    return f"Default grades are in use: {', '.join(assumed)}. Give the project's own with the Materials component."


@component(
    "Materials",
    PANEL,
    [
        Port("concrete", TEXT, 'Such as fc280, C40/50 or "35 MPa". Default: fc350, which is 350 kgf/cm².'),
        Port("steel", TEXT, "Of sections and plates, such as SM570 or S355. Default: SN490B."),
        Port("rebar", TEXT, "Of longitudinal bars, such as SD490W. Default: SD420W."),
        Port("hoops", TEXT, "Of hoops, crossties and stirrups. Default: as rebar."),
    ],
    {"materials": "For Joint or Frame, or for one Column or Beam."},
    as_part,
    about="Grades of concrete, steel and bars. A remark names each default that is in use.",
)
def materials(call: Call, given: Inputs) -> Grades:
    grades = {name: getattr(given, name) or default for name, default in _DEFAULT_GRADES.items()}
    grades["hoops"] = given.hoops or grades["rebar"]
    parsers = (concrete.parse_concrete, steel.parse_steel, rebar.parse_rebar, rebar.parse_rebar)
    for parse, grade in zip(parsers, grades.values()):
        parse(grade)
    assumed = tuple(f"{name} {grade}" for name, grade in _DEFAULT_GRADES.items() if not getattr(given, name))
    if assumed:
        call.remark(assumption(assumed))
    return Grades(**grades, assumed=assumed)


_OWN_MATERIALS = part_port("materials", materials, "Its own grades, in place of those on Joint or Frame.")


@component(
    "Column Cage",
    PANEL,
    [
        Port("bar", _BAR, "Size of the main bars.", "D32"),
        Port("bars_per_corner", COUNT, "Main bars at each corner: 1 or 3.", 3),
        Port("corner_spacing", LENGTH, "From the corner bar to the other two of its group.", 210.0),
        Port("intermediate_bars", COUNT, "Main bars on each face, between the corner groups.", 0),
        Port("auxiliary_bars", COUNT, "Bars on each face that stop short of the joints.", 2),
        Port("auxiliary_bar", _BAR, "Their size.", "D16"),
        Port("round_bars", COUNT, "Main bars of a round column.", 12),
        Port("hoop", _BAR, "Size of hoops and crossties.", "D16"),
        Port("end_pitch", LENGTH, "Of hoops in the end zones, or of a spiral.", 100.0),
        Port("middle_pitch", LENGTH, "Of hoops between the end zones.", 150.0),
        Port("joint_pitch", LENGTH, "Of hoops in the joint.", 100.0),
        Port("first_hoop", LENGTH, "From the joint's face to the first hoop.", 30.0),
        Port("cover", LENGTH, "To the outside of the hoops.", 40.0),
        Port("hook_angle", NUMBER, "Of hoops and crossties, in degrees.", 135.0),
        Port("corner_crossties", FLAG, "Tie each corner, in a column with steel.", True),
        Port("spiral", FLAG, "A spiral in place of hoops, in a round column.", False),
        UNITS,
        Port("couplers", FLAG, "Staggered couplers at mid-height of each storey.", False),
    ],
    {"cage": "For Column."},
    as_part,
    about="A column's bars, hoops and crossties.",
)
def column_cage(call: Call, given: Inputs) -> ColumnCage:
    return ColumnCage(
        **fields_of(given, "corner_crossties"), corner_crossties=CORNERS if given.corner_crossties else ()
    )


@component(
    "Column",
    PANEL,
    [
        part_port("cage", column_cage, "Its bars. Default: an unwired Column Cage."),
        _OWN_MATERIALS,
        Port("section", SECTION, "The steel in it. Without one the column is RC.", maker=steel_section),
        Port("width", LENGTH, "Of the concrete along x, or its diameter.", 900.0),
        Port("depth", LENGTH, "Of the concrete along y. Default: as width."),
        Port("shape", choice("rectangle", "circle"), "Of the concrete.", "rectangle"),
        Port("web_along", choice("x", "y"), "The direction of the steel's depth.", "x"),
        Port("encased", FLAG, "False leaves the steel bare, with no cage.", True),
        Port("filled", FLAG, "A box or a tube holds concrete.", True),
        UNITS,
        Port("steel_offset_x", LENGTH, "Of encased steel from the column's centre.", 0.0),
        Port("steel_offset_y", LENGTH, "Of encased steel from the column's centre.", 0.0),
        Port("steel_splice", LENGTH, "Of the steel, above each floor. Default: it is only cut at the floor."),
        Port("base_plate", LENGTH, "Its thickness, with four bolts. Default: 40 mm on footings, else none."),
    ],
    {"column": "For Joint or Frame."},
    as_part,
    about="An RC column, an encased steel column or a filled tube.",
)
def column(call: Call, given: Inputs) -> Graded:
    spec = Column(
        **fields_of(given, "cage", "materials", "section", "depth", "steel_offset_x", "steel_offset_y"),
        steel_offset=(given.steel_offset_x, given.steel_offset_y),
        depth=given.width if given.depth is None else given.depth,
        steel=given.section,
        cage=given.cage or by_default(column_cage, call),
    )
    return Graded(spec, given.materials)


@component(
    "Beam Cage",
    PANEL,
    [
        Port("bar", _BAR, "Size of the longitudinal bars.", "D25"),
        Port("top_bars", COUNT, "In one row.", 2),
        Port("bottom_bars", COUNT, "In one row.", 2),
        Port("stirrup", _BAR, "Size of the stirrups.", "D13"),
        Port("pitch", LENGTH, "Of the stirrups.", 150.0),
        Port("cover", LENGTH, "To the outside of the stirrups.", 40.0),
        Port("anchorage", choice("through", "hooked", "coupler", "straight"), "How bars end at a column.", "through"),
        UNITS,
        Port("end_pitch", LENGTH, "Of the stirrups within twice the depth of a column. Default: pitch."),
        Port("crossties", FLAG, "An upright tie to each bar between the corners of an RC beam.", False),
    ],
    {"cage": "For Beam."},
    as_part,
    about="The bars and stirrups of an SRC or RC beam.",
)
def beam_cage(call: Call, given: Inputs) -> BeamCage:
    return BeamCage(**fields_of(given))


@component(
    "Beam",
    PANEL,
    [
        part_port("cage", beam_cage, "The bars of a concrete beam. Default: an unwired Beam Cage."),
        _OWN_MATERIALS,
        Port("section", SECTION, 'An H, or "none" for an RC beam.', HShape(600, 200, 11, 17), maker=steel_section),
        Port("width", LENGTH, "Of the concrete. Without width and depth the beam is bare steel."),
        Port("depth", LENGTH, "Of the concrete."),
        Port("offset", LENGTH, "Sideways: to the left of its line, or in Joint towards +y or +x.", 0.0),
        Port("drop", LENGTH, "Of its top, below its line.", 0.0),
        Port("embedment", LENGTH, "Of its steel past the column's face. Default: through an RC column."),
        UNITS,
        *END_PORTS,
    ],
    {"beam": "For Joint or Frame."},
    as_part,
    about="A steel, SRC or RC beam.",
)
def beam(call: Call, given: Inputs) -> Graded:
    if given.cage and given.width is None and given.depth is None:
        raise InputError("A beam with a cage needs the width and depth of its concrete.")
    cage = given.cage or by_default(beam_cage, call)
    return Graded(
        Beam(**fields_of(given, "cage", "materials", "section"), steel=given.section, cage=cage), given.materials
    )


@component(
    "Bearing Plates",
    PANEL,
    [
        Port("thickness", LENGTH, "Zero leaves them out.", 22.0),
        Port("omit", TEXT, "Faces without plates, such as +x; +x-y is only the plate on the -y side.", many=True),
        UNITS,
    ],
    {"plates": "For Joint or Frame."},
    as_part,
    about="The face bearing plates where a steel beam passes an RC column's faces.",
)
def bearing_plates(call: Call, given: Inputs) -> JointDetails:
    return JointDetails(bearing_plate=given.thickness, omit_bearing_plates=given.omit)


@component(
    "Joint Details",
    PANEL,
    [
        Port("doubler", LENGTH, "Thickness of doublers on the steel column, or in an RC column on the beam.", 0.0),
        Port("doubler_sides", COUNT, "Doublers to a web: 1 or 2.", 2),
        Port("continuity_plates", FLAG, "In a steel column, at each beam flange.", True),
        Port("band_plate", LENGTH, "Thickness of bands round an RC column, above and below the beams.", 0.0),
        Port("band_height", LENGTH, "Of each band.", 150.0),
        Port("vertical_bars", COUNT, "Bars welded to each flange near each face of an RC column.", 0),
        Port("vertical_bar", _BAR, "Their size.", "D25"),
        Port("hoops", FLAG, "There are hoops within the depth of the beams.", True),
        Port("end_hoops", COUNT, "Layers at end_hoop_pitch, above and below the beams.", 0),
        Port("end_hoop_pitch", LENGTH, "Of those layers.", 75.0),
        UNITS,
    ],
    {"details": "For Joint or Frame."},
    as_part,
    about="Doublers, continuity plates, bands and extra bars. Each is built only in the joints that it suits.",
)
def joint_details(call: Call, given: Inputs) -> JointDetails:
    return JointDetails(**fields_of(given))


def with_grades(member: Graded, shared: Grades) -> Any:
    """The member's spec, in its own grades or else the shared ones."""
    spec, grades = member.spec, member.grades or shared
    hoops = {"hoop_grade" if isinstance(spec, Column) else "stirrup_grade": grades.hoops}
    cage = replace(spec.cage, bar_grade=grades.rebar, **hoops)
    return replace(spec, cage=cage, concrete=grades.concrete, steel_grade=grades.steel)
