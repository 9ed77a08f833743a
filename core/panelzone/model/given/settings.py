"""What the user tells us that the model cannot."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, Literal

from panelzone.model.editions import DRAFT
from panelzone.model.parts.materials import Concrete, Rebar, Steel
from panelzone.model.parts.sections import Direction
from panelzone.reuse import hashed_once


@hashed_once
@dataclass(frozen=True)
class MemberOptions:
    """The settings in force for one member in one storey."""

    pinned: bool = False  # a beam's ends carry no moment
    seismic: bool = True
    sc: bool = False  # the concrete round the steel is only fire protection
    filled: bool | None = None  # a tube holds concrete; None leaves it to the geometry
    ductility: Literal["high", "moderate"] = "high"
    cover: float = 40.0
    aggregate: float = 20.0
    crosstie_interval: int = 1  # corner crossties are needed at every nth hoop layer
    welded_hoops: bool = False
    coupler_type: int | None = None  # 1, 2 or 3 (RC 18.2.7.1)
    # For what a model leaves out.
    steel_splice: float | None = None  # the height of a column's splices above the floor
    brace_spacing: float | None = None  # of the braces that hold both flanges of a steel beam
    anchor_bolts: bool = False
    starter_bars: bool = False
    studs: bool = False  # where encased steel stops
    k2: float | None = None  # effective length factor for bending about analysis axis 2
    k3: float | None = None
    axis2: Direction | None = None  # the column's local axis along which the analysis model's axis 2 lies
    second_order: bool = False  # the supplied moments include second-order effects
    p_delta: bool = False  # they include the storeys' sway, but not B1
    stability_index: float | None = None  # θ of its storey, for moments from a first-order analysis
    braced: bool | None = None  # braces or walls keep the frame from swaying
    force_reduction: float | None = None  # Fu of the seismic design code
    kz: float | None = None  # the vertical seismic coefficient
    heavy_live_load: bool | None = None  # a garage, a place of assembly, or over 0.5 tf/m²
    vt: float | None = None  # N: column shear at the joint on top of this column
    vb: float | None = None  # N: this beam's shear at the column face
    substance: Literal["concrete", "steel", "other"] | None = None  # as a default, only where it would be a guess
    composite: bool = True  # False for plain RC, whatever the model's words say
    # These replace whatever the model says.
    concrete: Concrete | None = None
    steel: Steel | None = None
    rebar: Rebar | None = None
    hoops: Rebar | None = None
    moment_connected: bool = False  # `pinned = false` was said, and not left out
    ties_fixed_to_steel: bool | None = None  # short ties are fixed to an encased box; None leaves it to the geometry
    slab_bars: tuple[float, ...] | None = None  # mm² for each mm of slab along a beam, in its top and bottom layers
    slab_thickness: float | None = None  # where the model has no slabs
    puddled: bool | None = None  # the column's concrete is placed through the floor under it (RC 15.5.1(a))
    # What earthquake drift does to an RC member that is not seismic (RC 18.11). "none" where there is no such drift.
    # "perhaps" is not a setting: it stands for none where the whole frame is set as not seismic.
    drift: Literal["elastic", "yields", "none", "perhaps"] | None = None


@dataclass(frozen=True)
class Selector:
    """Which members a setting is for. Every field that is given must match, by any one of its entries."""

    ids: tuple[str, ...] = ()
    names: tuple[str, ...] = ()  # patterns with * and ?
    types: tuple[str, ...] = ()
    storeys: tuple[str, ...] = ()
    roles: tuple[str, ...] = ()  # column, beam


@dataclass(frozen=True)
class MemberSetting:
    selector: Selector
    values: Mapping[str, Any]  # fields of MemberOptions
    details: Mapping[str, Any] = field(default_factory=dict)  # typical details that differ from the office's


@dataclass(frozen=True)
class MaterialSetting:
    """What a material name in the model stands for."""

    substance: Literal["concrete", "steel", "rebar", "other"] | None = None
    material: Concrete | Steel | Rebar | None = None


@dataclass(frozen=True)
class Waiver:
    rule: str
    selector: Selector
    reason: str
    who: str
    value: float | None = None  # the value that was accepted, in the result's unit; a worse one lapses the waiver
    direction: Direction | None = None
    limit: float | None = None  # the limit when it was accepted; one further from the value lapses the waiver
    date: str = ""  # when it was accepted, as YYYY-MM-DD


@dataclass(frozen=True)
class Answer:
    """One value of the settings as it was written, for the record. No check reads it."""

    path: tuple[str, ...]  # as in ("defaults", "seismic")
    value: str
    who: str = ""
    date: str = ""
    selector: Selector | None = None  # of an entry of [[members]]


@dataclass(frozen=True)
class ForceSettings:
    combinations: str = "src"
    live_load_exception: bool = False
    cases: Mapping[str, str] = field(default_factory=dict)  # case name to load type or "factored"
    labels: Mapping[str, str] = field(default_factory=dict)  # analysis label to member name or GlobalId
    storeys: Mapping[str, str] = field(default_factory=dict)  # analysis storey to model storey
    units: str | None = None  # of ETABS tables that state none, as in "tf, m"


@dataclass(frozen=True)
class ScheduleSettings:
    """What a reinforcement schedule means. None leaves it to be worked out."""

    column_storey: Literal["top", "foot"] | None = None
    x_axis: Literal["x", "y", "local-x", "local-y"] | None = None
    left_end: Literal["west", "east"] | None = None
    storeys: Mapping[str, str] = field(default_factory=dict)  # its storey to the model's


@dataclass(frozen=True)
class AnalysisSettings:
    """How the analysis model lies in the model. None leaves it to be worked out."""

    rotation: float | None = None  # degrees anticlockwise
    origin: tuple[float, ...] | None = None  # where its origin is
    schedule_labels: bool | None = None  # a reinforcement schedule's marks are its labels


@dataclass(frozen=True)
class FixSettings:
    """What a fix may use, in mm and from the least up. Empty leaves it to the usual stock."""

    bars: tuple[float, ...] = ()
    hoops: tuple[float, ...] = ()
    plates: tuple[float, ...] = ()
    pitches: tuple[float, ...] = ()
    locked: tuple[Selector, ...] = ()  # members that it leaves as they are


@dataclass(frozen=True)
class StoreySetting:
    occupancy: str | None = None
    live_load: float | None = None  # MPa
    finishes: float | None = None  # MPa


@dataclass(frozen=True)
class Settings:
    code: str = DRAFT
    defaults: MemberOptions = MemberOptions()
    members: tuple[MemberSetting, ...] = ()  # later ones win
    materials: Mapping[str, MaterialSetting] = field(default_factory=dict)
    waivers: tuple[Waiver, ...] = ()
    forces: ForceSettings = field(default_factory=ForceSettings)
    storeys: Mapping[str, StoreySetting] = field(default_factory=dict)
    schedule: ScheduleSettings = field(default_factory=ScheduleSettings)
    details: Mapping[str, Any] = field(default_factory=dict)  # typical details, for bars laid out from a schedule
    bar_sizes: Mapping[float, float] = field(default_factory=dict)  # drawn diameter to nominal, of unsized bars
    analysis: AnalysisSettings = AnalysisSettings()
    doubt: str = field(default="", compare=False)  # about how their file was read
    answers: tuple[Answer, ...] = field(default=(), compare=False, repr=False)
    fix: FixSettings = FixSettings()
