"""Loads on highway bridges, from chapter 3 of the bridge code. N, mm and MPa; speeds as their names say."""

from __future__ import annotations

from functools import partial
from typing import Callable, NamedTuple

import numpy as np

from panelzone.errors import InputError
from panelzone.loads import moving, tables
from panelzone.loads.names import fold
from panelzone.loads.occupancy import KGF, KGF_PER_M2
from panelzone.loads.ranges import not_negative, positive
from panelzone.model.text import text

__all__ = [
    "Effect",
    "SpanEnvelope",
    "Station",
    "Wind",
    "braking_force",
    "centrifugal_force",
    "centrifugal_share",
    "design_lanes",
    "impact",
    "lane_factor",
    "sidewalk_load",
    "span_envelope",
    "stream_pressure",
    "wind",
]

# On a simple span the trailer is worst at its least spacing.
_AXLE_OFFSETS = (0.0, 4250.0, 8500.0)
_METRIC_NAMES = {"m13.5": "H15", "m18": "H20", "ms13.5": "HS15", "ms18": "HS20"}
_MOST_DIVISIONS = 1000


class Effect(NamedTuple):
    """Of all the loaded lanes, after their reduction."""

    truck: float
    lane: float
    military: float  # zero unless asked for
    impact: float  # as a share

    @property
    def governing(self) -> str:
        return max(("truck", "lane", "military"), key=lambda name: getattr(self, name))

    @property
    def static(self) -> float:
        return max(self.truck, self.lane, self.military)

    @property
    def with_impact(self) -> float:
        return self.static * (1 + self.impact)


class Station(NamedTuple):
    x: float
    moment: Effect
    shear: Effect  # the greater in size of the two senses


class SpanEnvelope(NamedTuple):
    stations: tuple[Station, ...]  # from one support to the other
    peak: Station  # where the moment is greatest of all


class Wind(NamedTuple):
    across: float  # MPa on the superstructure's elevation
    along: float
    traffic_across: float  # N/mm on the live load
    traffic_along: float
    substructure: float  # MPa
    uplift: float  # MPa on the deck, at the windward quarter point


class _Vehicle(NamedTuple):
    axles: moving.Axles
    uniform: float
    for_moment: float
    for_shear: float


def design_lanes(roadway: float) -> int:
    """Whole lanes of 3.65 m between the kerbs; two from 6.0 to 7.3 m (3.7)."""
    positive(roadway_width=roadway)
    return 2 if 6000 <= roadway <= 7300 else max(int(roadway / 3650 + 1e-9), 1)


def lane_factor(lanes: int) -> float:
    """3.10."""
    positive(number_of_lanes=lanes)
    return tables.LANE_REDUCTION.value(min(lanes, 4)) / 100


def impact(length: float) -> float:
    """15.24/(L + 38.1), at most 0.3, with the loaded length L in metres (3.13)."""
    not_negative(length=length)
    return min(15.24 / (length / 1000 + 38.1), 0.3)


def span_envelope(
    *,
    span: float,
    loading: str = "HS20",
    lanes: int = 1,
    scale: float = 1.0,
    military: bool = False,
    divisions: int = 10,
) -> SpanEnvelope:
    """Live-load moments and shears of a simple span (3.6 to 3.10, 3.13). Main roads take a `scale` of 1.25."""
    positive(span=span)
    if not 1 <= divisions <= _MOST_DIVISIONS:
        raise InputError(text("The span takes 1 to {most} divisions.", most=_MOST_DIVISIONS))
    vehicle = _vehicle(loading, lanes, scale)
    axle = tables.BRIDGE_OTHER.value("military axle, two 1.2 m apart") * _multiplier(lanes, scale)
    tandem = ((0.0, axle), (1200.0, axle)) if military else ()

    def effect(by_axles: Callable[..., float], lane: float, x: float, loaded: float) -> Effect:
        by_tandem = by_axles(tandem, span, x) if tandem else 0.0
        return Effect(by_axles(vehicle.axles, span, x), lane, by_tandem, impact(loaded))

    def station(x: float) -> Station:
        near = min(x, span - x)
        lane_moment = moving.lane_moment(vehicle.uniform, vehicle.for_moment, span, near)
        lane_shear = moving.lane_shear(vehicle.uniform, vehicle.for_shear, span, near)
        return Station(
            x,
            effect(moving.axle_moment, lane_moment, near, span),
            effect(moving.axle_shear, lane_shear, near, span - near),
        )

    peaks = (span / 2, *moving.peak_stations(vehicle.axles, span), *moving.peak_stations(tandem, span))
    return SpanEnvelope(
        tuple(station(x) for x in np.linspace(0, span, divisions + 1).tolist()),
        max(map(station, peaks), key=lambda each: each.moment.static),
    )


def sidewalk_load(*, length: float, width: float) -> float:
    """For girders, trusses and arches, by the loaded length (3.12)."""
    positive(length=length, width=width)
    if length <= 30_000:
        return (400 if length <= 8000 else 300) * KGF_PER_M2
    if width >= 16_700:
        raise InputError(text("The sidewalk formula of 3.12 holds only for widths below 16.7 m."))
    return min((150 + 4500 / (length / 1000)) * (16.7 - width / 1000) / 15.2, 300) * KGF_PER_M2


def braking_force(*, length: float, loading: str = "HS20", lanes: int = 1, scale: float = 1.0) -> float:
    """5 % of the lane load with its point load for moment, 1.8 m above the deck (3.14)."""
    positive(length=length)
    vehicle = _vehicle(loading, lanes, scale)
    return 0.05 * (vehicle.uniform * length + vehicle.for_moment)


def wind(*, skew: float = 0.0, truss: bool = False, km_per_hour: float = 200.0, with_traffic: bool = False) -> Wind:
    """3.15, for groups II and V, or `with_traffic` for III and VI, which no design speed changes.

    `skew` is in degrees from the normal to the bridge. Between the tables' angles the values are interpolated.
    """
    positive(wind_speed=km_per_hour)
    if not 0 <= skew <= 60:
        raise InputError(text("Tables 3.1 and 3.2 cover skews from 0 to 60 degrees."))
    on_structure, on_traffic = np.array(tables.BRIDGE_WIND.rows).T, np.array(tables.TRAFFIC_WIND.rows).T
    at_skew = partial(np.interp, skew, on_structure[0])
    share = 0.3 if with_traffic else (km_per_hour / 200) ** 2
    across, along = (float(at_skew(each)) * share for each in (on_structure[1:3] if truss else on_structure[3:5]))
    traffic = [float(at_skew(each)) * KGF / 1000 if with_traffic else 0.0 for each in on_traffic[1:]]
    other = tables.BRIDGE_OTHER.value
    uplift = other("wind uplift, groups III and VI") if with_traffic else other("wind uplift, groups II and V") * share
    substructure = other("wind on the substructure") * share
    return Wind(
        across * KGF_PER_M2, along * KGF_PER_M2, traffic[0], traffic[1], substructure * KGF_PER_M2, uplift * KGF_PER_M2
    )


def stream_pressure(*, metres_per_second: float, nose: str) -> float:
    """The mean pressure on a pier, 52.5 K V² kgf/m². It is twice that at the surface (3.18)."""
    not_negative(stream_speed=metres_per_second)
    return 52.5 * tables.PIER_SHAPES.value(nose) * metres_per_second**2 * KGF_PER_M2


def centrifugal_share(*, km_per_hour: float, radius: float) -> float:
    """Of the live load without impact: 0.79 S²/R percent, with R in metres (3.22)."""
    not_negative(speed=km_per_hour)
    positive(radius=radius)
    return 0.79 * km_per_hour**2 / (radius / 1000) / 100


def centrifugal_force(
    *, km_per_hour: float, radius: float, loading: str = "HS20", lanes: int = 1, scale: float = 1.0
) -> float:
    """Of one truck in each lane, 1.8 m above the road (3.22)."""
    weight = sum(load for _, load in _vehicle(loading, lanes, scale).axles)
    return centrifugal_share(km_per_hour=km_per_hour, radius=radius) * weight


def _multiplier(lanes: int, scale: float) -> float:
    """From the kgf of one lane to the N of them all."""
    positive(scale=scale)
    return lanes * lane_factor(lanes) * scale * KGF


def _vehicle(loading: str, lanes: int, scale: float) -> _Vehicle:
    name = fold(loading).removesuffix("-44")
    row = tables.VEHICLES.row(_METRIC_NAMES.get(name, name.upper()))
    *loads, uniform, for_moment, for_shear = (value * _multiplier(lanes, scale) for value in row[1:])
    axles = tuple((offset, load) for offset, load in zip(_AXLE_OFFSETS, loads) if load)
    return _Vehicle(axles, uniform / 1000, for_moment, for_shear)
