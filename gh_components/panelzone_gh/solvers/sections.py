"""Steel sections, for columns, beams and brackets."""

from __future__ import annotations

from typing import Any

from panelzone.parametric import Box, CrossH, HShape, Tube
from panelzone.parametric.specs.steel_shapes import SteelShape, parse_steel
from panelzone_gh.declaration import UNITS, Inputs, Part, Port, as_part, component
from panelzone_gh.host import Call
from panelzone_gh.kinds import LENGTH, Kind, choice, refusal

PANEL = "1 Build"


def fields_of(given: Inputs, *left_out: str) -> dict[str, Any]:
    return {name: value for name, value in vars(given).items() if name not in ("units", *left_out)}


@component(
    "Steel Section",
    PANEL,
    [
        Port("shape", choice("H", "cross-H", "box", "tube"), "A cross-H is two like H shapes.", "H"),
        Port("depth", LENGTH, "Overall depth, or a tube's diameter.", 600.0),
        Port("width", LENGTH, "Of the flanges or the box. Default: 200 mm, or a box's depth."),
        Port("web", LENGTH, "Thickness of the web, or of the wall of a box or a tube.", 11.0),
        Port("flange", LENGTH, "Thickness of the flanges.", 17.0),
        UNITS,
    ],
    {"section": "For Column or Beam."},
    as_part,
    about="A welded steel section from its sizes. Column and Beam also take a name such as H600x200x11x17.",
)
def steel_section(call: Call, given: Inputs) -> SteelShape:
    if given.shape == "tube":
        return Tube(given.depth, given.web)
    if given.shape == "box":
        return Box(given.depth, given.depth if given.width is None else given.width, given.web)
    shape = HShape(given.depth, 200.0 if given.width is None else given.width, given.web, given.flange)
    return shape if given.shape == "H" else CrossH(shape)


def _section(value: Any, name: str, call: Call) -> Any:
    if isinstance(value, Part) and value.component is steel_section:
        return value
    if not isinstance(value, str):
        raise refusal(name, "the output of Steel Section, or a name such as H600x200x11x17", value)
    return None if value.strip().lower() == "none" else parse_steel(value)


SECTION = Kind("ghdoc", _section, note="From Steel Section, or a name in mm such as H600x200x11x17.")
