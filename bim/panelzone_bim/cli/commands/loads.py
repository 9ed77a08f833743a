"""`panelzone loads`: combinations, the codes' tables and bridge loads, without a model."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any, Callable

import click
import numpy as np

from panelzone.errors import InputError
from panelzone.loads import TABLES, bridge, building, combine, combine_forces, envelope, load_table
from panelzone.loads.analysis.table import COMPONENTS
from panelzone.loads.occupancy import KGF
from panelzone.loads.schemes import BRIDGE_NOTICE, SCHEMES
from panelzone.model.given.settings import ForceSettings
from panelzone.model.text import joined, sentences, text
from panelzone.model.unknown import Unknown
from panelzone.units import parse_quantity, unit_factor
from panelzone_bim.cli.load_tables import show
from panelzone_bim.cli.voice_options import passive_language_option

# For each kind of quantity, its unit and that unit's size in N and mm.
_COMMON = {"length": ("m", 1e3), "share": ("%", 0.01)}
_UNITS = {
    "kN": {"force": ("kN", 1e3), "moment": ("kN·m", 1e6), "pressure": ("kPa", 1e-3), "line": ("kN/m", 1.0), **_COMMON},
    "tf": {
        "force": ("tf", KGF * 1e3),
        "moment": ("tf·m", KGF * 1e6),
        "pressure": ("kgf/m²", KGF / 1e6),
        "line": ("kgf/m", KGF / 1e3),
        **_COMMON,
    },
}
_AS_IN_CHECK = {"si": "kN", "kgf": "tf"}
Decorator = Callable[[Any], Any]


def _together(*decorators: Decorator) -> Decorator:
    def decorate(function: Any) -> Any:
        for decorator in reversed(decorators):
            function = decorator(function)
        return function

    return decorate


def _quantity(name: str, unit: str, example: str, meaning: str, *, required: bool = True) -> Any:
    def convert(_context: click.Context, _option: click.Parameter, given: str | None) -> float | None:
        if given is None:
            return None
        # Read in the example's unit, so that an error suggests m2 for a floor and not mm2.
        usual = example.partition(" ")[2]
        return parse_quantity(given, usual, name) * unit_factor(usual, unit, name)

    return click.option(name, callback=convert, required=required, metavar="QUANTITY", help=f'{meaning}: "{example}".')


_json = _together(
    click.option("--json", "as_json", is_flag=True, help="Print JSON instead of a table."), passive_language_option
)
_units = click.option(
    "--units",
    type=click.Choice([*_UNITS, *_AS_IN_CHECK], case_sensitive=False),
    callback=lambda _context, _option, name: _AS_IN_CHECK.get(name, name),
    default="kN",
    show_default=True,
    metavar="[kN|tf]",
)
_output = _together(_units, _json)
_combining = _together(
    click.option("--combinations", "scheme", type=click.Choice(SCHEMES), default="src", show_default=True),
    click.option("--live-load-exception", is_flag=True, help="L takes 0.5 beside wind and earthquake."),
    click.option("--case", "types", multiple=True, metavar="NAME=TYPE", help="The load type of a case: Cladding=D."),
)
_traffic = _together(
    click.option("--loading", default="HS20", show_default=True, help="H15, H20, HS15 or HS20."),
    click.option("--lanes", type=click.IntRange(1, 100), default=1, show_default=True),
    click.option("--scale", type=float, default=1.0, show_default=True, help="1.25 on main roads and freeways (3.6)."),
)


@click.group()
@passive_language_option
def command() -> None:
    """Load combinations, load tables and bridge loads."""


@command.command("combine")
@click.argument("effects", nargs=-1, required=True, metavar="CASE=VALUE...")
@_combining
@_json
def combine_command(
    effects: Sequence[str], scheme: str, live_load_exception: bool, types: Sequence[str], as_json: bool
) -> None:
    """Combine one load effect, in any one unit: D=100 L=50 EX=30."""
    values = {name: parse_quantity(given, "", name) for name, given in _pairs(effects).items()}
    combined = combine(values, scheme=scheme, live_load_exception=live_load_exception, types=_pairs(types))
    extremes = envelope(combined)
    marks = {extremes.least_combination: "least", extremes.greatest_combination: "greatest"}
    rows = [(name, value, marks.get(name)) for name, value in combined.items()]
    show("Load combinations", ("combination", "value", "governs"), rows, as_json, _scheme_notes(scheme))


@command.command("envelope")
@click.argument("files", nargs=-1, required=True, type=click.Path(path_type=Path))
@click.option("--table-units", metavar="FORCE,LENGTH", help='Of ETABS tables that state none, as in version 9: "tf,m".')
@click.option("--analysis", type=click.Path(path_type=Path), metavar="FILE.e2k", help="For its units and combinations.")
@_combining
@_output
def envelope_command(
    files: Sequence[Path],
    table_units: str | None,
    analysis: Path | None,
    scheme: str,
    live_load_exception: bool,
    types: Sequence[str],
    units: str,
    as_json: bool,
) -> None:
    """Envelope each member's forces in CSV or XLSX files."""
    from panelzone_bim.inputs.analysis import read_analysis
    from panelzone_bim.inputs.forces import read_forces

    table = read_forces(files, units=table_units, analysis=read_analysis(analysis) if analysis else None)
    notes = [*_scheme_notes(scheme), *(notice.message for notice in table.notices)]
    rows = []
    for label, found in combine_forces(table, ForceSettings(scheme, live_load_exception, _pairs(types))).items():
        if isinstance(found, Unknown):
            notes.append(joined(": ", (str(label), sentences(found.reason, found.remedy))))
            continue
        for name in COMPONENTS:
            unit, size = _UNITS[units]["moment" if name.startswith("M") else "force"]
            values = getattr(found, name.lower()) / size
            if not np.isnan(values).any():
                ends = ((float(values[at]), found.combinations[at]) for at in (values.argmin(), values.argmax()))
                rows.append((str(label), name, unit, *(cell for end in ends for cell in end)))
    columns = ("member", "force", "unit", "least", "least under", "greatest", "greatest under")
    show("Envelopes, compression positive", columns, rows, as_json, notes)


@command.command("table")
@click.argument("name", required=False)
@_json
def table_command(name: str | None, as_json: bool) -> None:
    """List the codes' tables, or show one."""
    if name is None:
        show("Load tables", ("name", "title", "source"), [table[:3] for table in TABLES], as_json)
    else:
        table = load_table(name)
        show(table.title, table.columns, table.rows, as_json, source=table.source)


@command.command("reduction")
@_quantity("--area", "mm2", "81 m2", "The floor area that the member carries")
@_quantity("--dead", "MPa", "600 kgf/m2", "Dead load on that area")
@_quantity("--live", "MPa", "300 kgf/m2", "Live load on that area")
@click.option("--public", is_flag=True, help="A place in public use.")
@click.option("--beam", is_flag=True, help="The member is no column or foundation.")
@_output
def reduction_command(area: float, dead: float, live: float, public: bool, beam: bool, **output: Any) -> None:
    """Reduce a floor's live load."""
    share = building.live_load_reduction(area=area, dead=dead, live=live, public=public, column=not beam)
    items = [("reduction", share, "share"), ("reduced live load", live * (1 - share), "pressure")]
    _show_items("Live-load reduction (Building Technical Regulations, article 25)", items, **output)


@command.command("roof")
@_quantity("--area", "mm2", "45 m2", "The area carried, on plan")
@click.option("--rise", type=float, default=0.0, help="Rise over span.")
@click.option("--arched", is_flag=True)
@_output
def roof_command(area: float, rise: float, arched: bool, **output: Any) -> None:
    """The live load of an unused roof."""
    items = [("live load", building.roof_live_load(area=area, rise=rise, arched=arched), "pressure")]
    _show_items("Roof live load (Building Technical Regulations, article 26)", items, **output)


@command.command("crane")
@_quantity("--wheels", "N", "20 tf", "The wheel loads on one runway beam")
@_quantity("--speed", "m/min", "50 m/min", "Travelling speed")
@_quantity("--braked", "N", "10 tf", "The load on the braked wheels, if not all", required=False)
@click.option("--jointless", is_flag=True, help="The rails have no joints.")
@_quantity("--lifted", "N", "12 tf", "Trolley and load, to add the steel code's forces", required=False)
@click.option("--pendant", is_flag=True, help="Worked from a pendant, not a cab.")
@_output
def crane_command(
    wheels: float, speed: float, braked: Any, jointless: bool, lifted: Any, pendant: bool, **output: Any
) -> None:
    """Impact and horizontal forces of an overhead crane."""
    found = {"": building.crane_forces(wheel_loads=wheels, metres_per_minute=speed, braked=braked, jointless=jointless)}
    if lifted is not None:
        found[" (Steel 2.3, 2.4)"] = building.steel_crane_forces(wheel_loads=wheels, lifted=lifted, cab=not pendant)
    items = [(name + code, value, "force") for code, each in found.items() for name, value in each._asdict().items()]
    _show_items("Crane forces (Building Technical Regulations, articles 23 and 24)", items, **output)


@command.group("bridge")
def bridge_command() -> None:
    """Loads of the highway bridge code, chapter 3."""


@bridge_command.command("span")
@_quantity("--span", "mm", "30 m", "The simple span")
@_traffic
@_quantity("--roadway", "mm", "11 m", "The width between kerbs, in place of --lanes", required=False)
@click.option("--military", is_flag=True, help="Also the alternative military loading of freeways.")
@click.option("--divisions", type=int, default=10, show_default=True)
@_output
def span_command(roadway: float | None, lanes: int, units: str, as_json: bool, **given: Any) -> None:
    """Truck and lane envelopes of a simple span."""
    lanes = lanes if roadway is None else bridge.design_lanes(roadway)
    found = bridge.span_envelope(lanes=lanes, **given)
    places = [("greatest ", found.peak, "moment")]
    places += [("", station, name) for name in ("moment", "shear") for station in found.stations]
    rows = []
    for prefix, station, name in places:
        effect = getattr(station, name)
        unit, size = _UNITS[units]["moment" if name == "moment" else "force"]
        sizes = effect.truck / size, effect.lane / size, effect.military / size if given["military"] else None
        rows.append((prefix + name, station.x / 1e3, unit, *sizes, effect.impact, effect.with_impact / size))
    title = text(
        "{loading} on {lanes} lane(s) at {share:.0%} (bridge code 3.6 to 3.13)",
        loading=given["loading"],
        lanes=lanes,
        share=bridge.lane_factor(lanes),
    )
    show(title, ("effect", "x [m]", "unit", "truck", "lane", "military", "impact", "with impact"), rows, as_json)


@bridge_command.command("sidewalk")
@_quantity("--length", "mm", "45 m", "The loaded length")
@_quantity("--width", "mm", "2 m", "The sidewalk's width")
@_output
def sidewalk_command(length: float, width: float, **output: Any) -> None:
    """Sidewalk live load on girders, trusses and arches."""
    load = bridge.sidewalk_load(length=length, width=width)
    items = [("live load", load, "pressure"), ("along the bridge", load * width, "line")]
    _show_items("Sidewalk load (bridge code 3.12)", items, **output)


@bridge_command.command("braking")
@_quantity("--length", "mm", "30 m", "The loaded length")
@_traffic
@_output
def braking_command(units: str, as_json: bool, **given: Any) -> None:
    """The longitudinal force of traffic."""
    items = [("force", bridge.braking_force(**given), "force")]
    _show_items("Longitudinal force, 1.8 m above the deck (bridge code 3.14)", items, units, as_json)


@bridge_command.command("wind")
@click.option("--skew", type=float, default=0.0, help="Degrees from the normal to the bridge, up to 60.")
@click.option("--truss", is_flag=True, help="A truss or arch, not a girder.")
@_quantity("--speed", "km/h", "200 km/h", "A design wind speed other than the code's", required=False)
@click.option("--with-traffic", is_flag=True, help="For groups III and VI, not II and V.")
@_output
def wind_command(speed: float | None, units: str, as_json: bool, **given: Any) -> None:
    """Wind on the structure and on its traffic."""
    found = bridge.wind(**given) if speed is None else bridge.wind(km_per_hour=speed, **given)
    items = [
        (name.replace("_", " "), value, "line" if name.startswith("traffic") else "pressure")
        for name, value in found._asdict().items()
    ]
    least = text(
        "A girder or windward chord takes at least 700 kgf/m, and a leeward chord 350 kgf/m, in groups II and V."
    )
    _show_items("Wind (bridge code 3.15)", items, units, as_json, [least])


@bridge_command.command("stream")
@_quantity("--speed", "m/s", "3 m/s", "The mean speed of the water")
@click.option("--nose", required=True, help="square, round, or pointed (30 degrees or less).")
@_output
def stream_command(speed: float, nose: str, **output: Any) -> None:
    """Stream pressure on a pier."""
    mean = bridge.stream_pressure(metres_per_second=speed, nose=nose)
    items = [("mean", mean, "pressure"), ("at the surface", 2 * mean, "pressure")]
    _show_items("Stream pressure (bridge code 3.18)", items, **output)


@bridge_command.command("centrifugal")
@_quantity("--speed", "km/h", "80 km/h", "The design speed")
@_quantity("--radius", "mm", "400 m", "The curve's radius")
@_traffic
@_output
def centrifugal_command(speed: float, radius: float, units: str, as_json: bool, **traffic: Any) -> None:
    """The centrifugal force of traffic on a curve."""
    items = [
        ("share of the live load", bridge.centrifugal_share(km_per_hour=speed, radius=radius), "share"),
        ("force", bridge.centrifugal_force(km_per_hour=speed, radius=radius, **traffic), "force"),
    ]
    _show_items("Centrifugal force, 1.8 m above the road (bridge code 3.22)", items, units, as_json)


def _pairs(texts: Iterable[str]) -> dict[str, str]:
    pairs: dict[str, str] = {}
    for given in texts:
        name, _, value = (part.strip() for part in given.rpartition("="))
        if not name or not value:
            raise InputError(text('"{given}" needs a name and a value, as in D=100 or Cladding=D.', given=given))
        if name in pairs:
            raise InputError(text('"{name}" is given twice.', name=name))
        pairs[name] = value
    return pairs


def _scheme_notes(scheme: str) -> list[str]:
    if scheme == "steel":
        return [
            text("Outside garages, public places and floors over 500 kgf/m², --live-load-exception gives L its 0.5.")
        ]
    return [BRIDGE_NOTICE] if scheme.startswith("bridge") else []


def _show_items(
    title: str, items: Iterable[tuple[str, float, str]], units: str, as_json: bool, notes: Sequence[str] = ()
) -> None:
    rows = [(name, value / _UNITS[units][kind][1], _UNITS[units][kind][0]) for name, value, kind in items]
    show(title, ("item", "value", "unit"), rows, as_json, notes)
