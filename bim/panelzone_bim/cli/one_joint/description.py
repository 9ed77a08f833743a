"""A joint as typed on the command line, made into a scene and its settings. No strength has a default."""

from __future__ import annotations

import re
from dataclasses import dataclass, replace
from typing import Any, Callable, TypeVar

from panelzone.errors import InputError
from panelzone.grades.concrete import parse_concrete
from panelzone.grades.rebar import parse_rebar
from panelzone.grades.steel import parse_steel as parse_steel_grade
from panelzone.model.given.settings import MaterialSetting, MemberOptions, Settings
from panelzone.model.parts.materials import BAR_DIAMETERS
from panelzone.model.scene import Scene
from panelzone.model.text import joined, text
from panelzone.parametric import Beam, BeamCage, Box, Column, ColumnCage, JointDetails, Tube, build_joint, parse_steel
from panelzone.units import parse_quantity

T = TypeVar("T")

_BARS = re.compile(r"(\d+)\s*[-x×]?\s*(D\d+)", re.I)
_HOOPS = re.compile(r"(D\d+)\s*@\s*(.+)", re.I)
_FACES = {"interior": ("+x", "-x"), "exterior": ("+x",)}
_ANY_BAY = 9000.0  # the bay is asked for wherever it enters a result
_CROSS_FACES = ("+y", "-y")


@dataclass(frozen=True)
class Description:
    """The options' texts, under the options' names. The shear is along x."""

    column: str | None = None
    column_steel: str | None = None
    weak_axis: bool = False
    column_bars: str | None = None
    hoops: str | None = None
    beam: str | None = None
    beam_steel: str | None = None
    top_bars: str | None = None
    bottom_bars: str | None = None
    offset: str | None = None
    position: str | None = None
    cross_beams: int = 0
    roof: bool = False
    storey_height: str | None = None
    bay: str | None = None
    doubler: str | None = None
    doubler_count: int = 1
    bearing_plate: str | None = None
    concrete: str | None = None
    steel: str | None = None
    beam_grade: str | None = None
    plate_grade: str | None = None
    plate_fu: str | None = None
    rebar: str | None = None
    hoop_grade: str | None = None
    vt: str | None = None
    vb: str | None = None


def build(joint: Description) -> tuple[Scene, Settings]:
    _check_complete(joint)
    column, beam = _column(joint), _beam(joint)
    if joint.doubler and (isinstance(column.steel, Tube) or (column.steel is None and beam.steel is None)):
        raise InputError(text("--doubler needs a flat web to lie on, and this joint has none."))
    details = JointDetails(
        bearing_plate=_length(joint, "bearing_plate"),
        doubler=_length(joint, "doubler"),
        doubler_sides=joint.doubler_count,
        hoops=joint.hoops is not None,
        plate_grade="plates",
    )
    crossing = dict.fromkeys(_CROSS_FACES[: joint.cross_beams], replace(beam, offset=0.0))
    scene = build_joint(
        column=column,
        faces={**dict.fromkeys(_FACES[joint.position or ""], beam), **crossing},
        details=details,
        above=not joint.roof,
        storey_height=_length(joint, "storey_height"),
        bay=_length(joint, "bay", _ANY_BAY),
    )
    forces = MemberOptions(vt=_force(joint, "vt"), vb=_force(joint, "vb"))
    return scene, Settings(defaults=forces, materials=_materials(joint))


def option(name: str) -> str:
    return "--" + name.replace("_", "-")


def _check_complete(joint: Description) -> None:
    is_rcs = bool(joint.column and not joint.column_steel and joint.beam_steel)
    has_steel, has_bars = joint.column_steel or joint.beam_steel, joint.beam or joint.column_bars
    wanted = [
        (not (joint.column or joint.column_steel), text('--column "900x900 mm", or --column-steel, or both')),
        (not (joint.beam or joint.beam_steel), text('--beam-steel H700x300x13x24, or --beam "500x700 mm", or both')),
        (not joint.position, text("--position interior or exterior")),
        (not joint.concrete, text('--concrete, such as "350 kgf/cm2" or fc350')),
        (has_steel and not joint.steel, text('--steel, such as SN490B or "325 MPa"')),
        (has_bars and not joint.rebar, text('--rebar, such as SD420W or "420 MPa"')),
        (joint.beam and not joint.top_bars, text("--top-bars of the concrete beam, such as 4-D25")),
        (joint.beam and not joint.bottom_bars, text("--bottom-bars of the concrete beam, such as 3-D25")),
        (not joint.storey_height, text('--storey-height, such as "4 m"')),
        (is_rcs and not (joint.bay or joint.vb), text('--bay, such as "9 m", or the beams\' shear --vb')),
        (is_rcs and not joint.bearing_plate, text('--bearing-plate thickness, such as "16 mm", or "0 mm" for none')),
        (joint.hoops and not joint.column_bars, text("--column-bars for the hoops to hold, such as 12-D25")),
        (joint.column_bars and not joint.column, text("--column for the bars to lie in")),
        ((joint.top_bars or joint.bottom_bars) and not joint.beam, text("--beam for the beam's bars to lie in")),
    ]
    missing = [words for lacks, words in wanted if lacks]
    if missing:
        raise InputError(joined("\n  ", (text("To describe the joint, also give:"), *missing)))
    if joint.bearing_plate and not is_rcs:
        raise InputError(text("--bearing-plate is for an RC column with a steel beam, which this joint is not."))


def _parsed(joint: Description, name: str, parse: Callable[[str], T]) -> T:
    try:
        return parse(getattr(joint, name))
    except InputError as error:
        raise InputError(joined(": ", (option(name), error.args[0]))) from None


def _length(joint: Description, name: str, otherwise: float = 0.0) -> float:
    given = getattr(joint, name)
    return otherwise if given is None else parse_quantity(given, "mm", option(name))


def _force(joint: Description, name: str) -> float | None:
    given = getattr(joint, name)
    force = None if given is None else parse_quantity(given, "N", option(name))
    if force is not None and force < 0:
        raise InputError(text("{option} must not be negative.", option=option(name)))
    return force


def _sizes(given: str, name: str) -> list[float]:
    """From "900x900 mm" or "90 cm x 0.9 m": a unit at the end serves each number that has none."""
    parts = [part.strip() for part in re.split("[xX×*]", given)]
    unit = re.sub(r"^[\d.,\s]*", "", parts[-1])
    if len(parts) > 2 or not unit:
        raise InputError(
            text('{option}: write "{given}" with its unit, as in "600x800 mm".', option=option(name), given=given)
        )
    return [parse_quantity(f"{part} {unit}" if part[-1:].isdigit() else part, "mm", option(name)) for part in parts]


def _bar_size(given: str, name: str) -> str:
    if given.upper() not in BAR_DIAMETERS:
        raise InputError(
            text(
                "{option}: {given} is not one of {sizes}.",
                option=option(name),
                given=given,
                sizes=", ".join(BAR_DIAMETERS),
            )
        )
    return given.upper()


def _bars(joint: Description, name: str) -> tuple[int, str]:
    match = _BARS.fullmatch(getattr(joint, name).strip())
    if not match or not int(match[1]):
        raise InputError(
            text(
                '{option}: write "{given}" as a count and a size, such as 4-D25.',
                option=option(name),
                given=getattr(joint, name),
            )
        )
    return int(match[1]), _bar_size(match[2], name)


def _column(joint: Description) -> Column:
    steel = _parsed(joint, "column_steel", parse_steel) if joint.column_steel else None
    shared: dict[str, Any] = {
        "steel": steel,
        "web_along": "y" if joint.weak_axis else "x",
        "concrete": "concrete",
        "steel_grade": "column steel",
    }
    if not joint.column:
        if not isinstance(steel, (Box, Tube)):
            raise InputError(
                text("A bare steel column has no joint rules here. Give --column for the concrete round it.")
            )
        return Column(encased=False, cage=None, **shared)
    sizes = _sizes(joint.column, "column")
    cage = _column_cage(joint, is_round=len(sizes) == 1) if joint.column_bars else None
    if len(sizes) == 1:
        return Column(width=sizes[0], shape="circle", cage=cage, **shared)
    return Column(width=sizes[1], depth=sizes[0], cage=cage, **shared)


def _column_cage(joint: Description, is_round: bool) -> ColumnCage:
    count, size = _bars(joint, "column_bars")
    cage = ColumnCage(
        bar=size,
        auxiliary_bars=0,
        crossties_x=0,
        crossties_y=0,
        corner_crossties=(),
        bar_grade="bars",
        hoop_grade="hoops",
    )
    if joint.hoops:
        match = _HOOPS.fullmatch(joint.hoops.strip())
        if not match:
            raise InputError(
                text('--hoops: write "{given}" as a size and a pitch, such as "D13@100 mm".', given=joint.hoops)
            )
        pitch = parse_quantity(match[2], "mm", "--hoops")
        cage = replace(cage, hoop=_bar_size(match[1], "hoops"), joint_pitch=pitch, end_pitch=pitch)
    if is_round:
        return replace(cage, round_bars=count)
    if count % 4:
        raise InputError(
            text("--column-bars: {count} bars do not share out over four faces. Give a multiple of 4.", count=count)
        )
    per_corner = 3 if count >= 12 else 1
    return replace(cage, bars_per_corner=per_corner, intermediate_bars=count // 4 - per_corner)


def _beam(joint: Description) -> Beam:
    steel: Any = _parsed(joint, "beam_steel", parse_steel) if joint.beam_steel else None
    offset = _length(joint, "offset")
    if not joint.beam:
        return Beam(steel=steel, offset=offset, steel_grade="beam steel")
    sizes = _sizes(joint.beam, "beam")
    if len(sizes) != 2:
        raise InputError(text('--beam needs a width and a depth, as in "500x700 mm".'))
    (top, size), (bottom, bottom_size) = _bars(joint, "top_bars"), _bars(joint, "bottom_bars")
    if size != bottom_size:
        raise InputError(text("--top-bars and --bottom-bars must be of one size. Check other beams from a model."))
    cage = BeamCage(top_bars=top, bottom_bars=bottom, bar=size, bar_grade="bars", stirrup_grade="hoops")
    return Beam(steel, sizes[0], sizes[1], cage, offset=offset, concrete="concrete", steel_grade="beam steel")


def _materials(joint: Description) -> dict[str, MaterialSetting]:
    materials = {"concrete": MaterialSetting("concrete", _parsed(joint, "concrete", parse_concrete))}
    if joint.steel:
        for name, own in (("column steel", "steel"), ("beam steel", "beam_grade"), ("plates", "plate_grade")):
            steel = _parsed(joint, own if getattr(joint, own) else "steel", parse_steel_grade)
            if name == "plates" and joint.plate_fu:
                steel = replace(steel, fu=parse_quantity(joint.plate_fu, "MPa", "--plate-fu"))
                if not steel.yields[0][1] <= (steel.fu or 0) <= 1500:
                    raise InputError(text("--plate-fu must lie between the plates' yield strength and 1500 MPa."))
            materials[name] = MaterialSetting("steel", steel)
    if joint.rebar:
        for name, own in (("bars", "rebar"), ("hoops", "hoop_grade" if joint.hoop_grade else "rebar")):
            materials[name] = MaterialSetting("rebar", _parsed(joint, own, parse_rebar))
    return materials
