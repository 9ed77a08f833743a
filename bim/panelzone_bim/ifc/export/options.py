"""The choices that an export makes."""

from __future__ import annotations

from dataclasses import dataclass

from panelzone.errors import InputError
from panelzone.parametric.specs import validation

SCHEMAS = {"IFC2X3": "IFC2X3", "IFC4": "IFC4", "IFC4X3": "IFC4X3_ADD2"}
LENGTH_UNITS = {"mm": 1.0, "cm": 10.0, "m": 1000.0, "in": 25.4, "ft": 304.8}

BAR_STYLES = {
    "mapped": "an entity for each set, a mapped item for each bar, with true arcs",
    "revit": "an entity for each bar: an indexed curve, or in IFC2X3 a composite of polylines and trimmed circles",
    "revit-sets": "an entity for each set, with a solid for each bar",
    "tekla": "mapped sets of trimmed lines and circles, drawn oversize, with the true size in the property Size",
    "allplan": "mapped sets of polylines with faceted bends",
    "type-mapped": "an entity for each bar, mapped from its type, which alone gives the diameter",
    "polygonal": "IfcSweptDiskSolidPolygonal, with a fillet radius where the bends allow",
    "extruded": "straight bars as extruded circles",
    "brep": "faceted Breps, with no centreline",
    "triangulated": "triangulated face sets, with no centreline",
}
MEMBER_STYLES = {
    "profile": "extrusions of parametric profiles where IFC has one",
    "arbitrary": "extrusions of arbitrary profiles",
    "composite": "steel sections as composite profiles of their plates",
    "mapped": "extrusions behind mapped items",
    "clipped": "extrusions that are too long, clipped by half spaces",
    "cut": "concrete with the steel cut out of it",
    "multi-solid": "steel sections as a solid for each plate",
    "welded": "steel sections as assemblies of separate plates",
    "brep": "faceted Breps",
    "surface": "face-based surface models",
    "triangulated": "triangulated face sets",
    "polygonal": "polygonal face sets",
}
NEED_IFC4 = ("type-mapped", "polygonal", "triangulated")
_FARTHEST = 1e11


@dataclass(frozen=True)
class MapConversion:
    """Where the file's own origin lies on the map, in mm, and the degrees from east to its x axis.

    The scene's coordinates are the map's, so files with different conversions still line up.
    """

    eastings: float = 0.0
    northings: float = 0.0
    height: float = 0.0
    rotation: float = 0.0
    crs: str = "EPSG:3826"  # TWD97 / TM2 zone 121
    scale: float = 1.0  # the projection's own factor, which is declared and not applied to the scene

    def __post_init__(self) -> None:
        validation.numbers(self, "eastings", "northings", "height", least=-_FARTHEST, most=_FARTHEST)
        validation.numbers(self, "rotation", least=-360, most=360)
        validation.numbers(self, "scale", least=0.99, most=1.01)
        validation.texts(self, "crs")


@dataclass(frozen=True)
class Encoding:
    schema: str
    unit: str
    angle_unit: str
    bars: str
    members: str
    misleading_classes: bool
    plates_in_beams: bool

    def __post_init__(self) -> None:
        for field, allowed in (
            ("schema", SCHEMAS),
            ("unit", LENGTH_UNITS),
            ("angle_unit", ("radian", "degree")),
            ("bars", BAR_STYLES),
            ("members", MEMBER_STYLES),
        ):
            if getattr(self, field) not in tuple(allowed):
                raise InputError(f"{field} must be one of {', '.join(allowed)}, not {getattr(self, field)!r}.")
        for field in ("bars", "members"):
            if self.schema == "IFC2X3" and getattr(self, field) in NEED_IFC4:
                raise InputError(f'IFC2X3 has no entities for {field}="{getattr(self, field)}". Use IFC4.')
