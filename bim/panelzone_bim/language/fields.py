"""Settings in plain words."""

from __future__ import annotations

import json
import re
from typing import Any, NamedTuple

from panelzone.loads.analysis.cases import IGNORED, SPECTRUM, WITH_EARTHQUAKE, WITHOUT_EARTHQUAKE
from panelzone.model.editions import DRAFT, EDITIONS, IN_FORCE
from panelzone.model.parts.materials import BAR_DIAMETERS
from panelzone.model.text import text
from panelzone.settings.answers import as_text
from panelzone_bim.language.voice import Voice

Choices = tuple[tuple[Any, str], ...]  # each value, with its words


class Field(NamedTuple):
    path: tuple[str, ...]  # in the settings
    label: str
    choices: Choices = ()
    examples: tuple[str, ...] = ()  # if there are any, it is typed, and the choices are offered beside them
    note: str = ""
    blank: str = ""  # what holds while it is empty
    keys: tuple[str, ...] = ()  # by which a remedy asks for it
    also: tuple[tuple[str, str], ...] = ()  # keys that it needs beside it

    @property
    def id(self) -> str:
        return json.dumps(self.path)

    def words_for(self, value: str) -> str:
        """For a value as `as_text` gives it."""
        return next((words for choice, words in self.choices if as_text(choice) == value), value)


SUBSTANCES = {"concrete": text("Concrete"), "steel": text("Steel"), "rebar": text("Reinforcement")}
GRADES = {
    "concrete": ("280 kgf/cm2", "35 MPa", "C40/50", "350 kgf/cm2", "420 kgf/cm2", "490 kgf/cm2", "560 kgf/cm2"),
    "steel": ("SN490B", "SN400B", "A572 Gr.50", "S355", "SN490C", "SM490A", "SM570", "SS400", "A36", "A992"),
    "rebar": ("SD420W", "SD280", "500 MPa", "SD420", "SD280W", "SD490W", "SD550W", "B500B"),
}

_YES_NO = ((True, text("Yes")), (False, text("No")))
_ANGLES = tuple((angle, f"{angle}°") for angle in (90, 135, 180))
_CODE, _NONE, _MIDDLE = ("code", text("As the code asks")), ("none", text("None")), ("middle", text("At the middle"))
_HELD = (_NONE, ("alternate", text("Every second bar")), ("all", text("Every bar")))
_SPLICES = (("lap", text("Laps")), ("coupler", text("Couplers")), _NONE)


def _of(table: str, key: str, label: str, choices: Choices = (), *examples: str, blank: str = "") -> Field:
    return Field((table, key), label, choices, examples, blank=blank, keys=(key,))


def _detail(key: str, label: str, choices: Choices = (), *examples: str) -> Field:
    return Field(("details", key), label, choices, examples, keys=(key,))


FRAME = (
    Field(
        ("code",),
        text("Edition"),
        tuple(
            {**EDITIONS, DRAFT: text("2021 draft: a proposal, not law"), IN_FORCE: text("2011 code, in force")}.items()
        ),
        blank=text("2021 draft: a proposal, not law"),
    ),
    # It has no key: a remedy for one member must not invite turning it off for the whole building.
    Field(("defaults", "seismic"), text("The frame resists earthquakes"), _YES_NO, blank=text("Yes")),
    _of(
        "defaults",
        "ductility",
        text("Ductility"),
        (("high", text("High")), ("moderate", text("Moderate"))),
        blank=text("High"),
    ),
    _of("defaults", "cover", text("Least cover required"), (), "40 mm", "50 mm", "75 mm", blank="40 mm"),
    _of("defaults", "aggregate", text("Largest aggregate"), (), "20 mm", "25 mm", blank="20 mm"),
    _of(
        "defaults",
        "composite",
        text("Members called SRC that have no steel in the model"),
        ((True, text("Their steel is missing")), (False, text("They are plain RC"))),
        blank=text("Their steel is missing"),
    ),
)
DRAWINGS = (
    _of(
        "defaults", "pinned", text("Beams that you have not picked as pinned"), ((False, text("Are moment-connected")),)
    ),
    _of("defaults", "brace_spacing", text("Spacing of the braces on steel beams"), (), "2000 mm"),
    _of("defaults", "steel_splice", text("Height of steel column splices above the floor"), (), "1200 mm"),
    _of("defaults", "coupler_type", text("Type of bar couplers"), ((1, "1"), (2, "2"), (3, "3 (SA)"))),
    _of("defaults", "welded_hoops", text("Lapped hoop pieces are welded"), _YES_NO, blank=text("No")),
    _of("defaults", "ties_fixed_to_steel", text("Short ties are fixed to encased boxes"), _YES_NO),
    _of("defaults", "anchor_bolts", text("Base plates have anchor bolts"), _YES_NO, blank=text("No")),
    _of("defaults", "starter_bars", text("Column bars carry on into the footings"), _YES_NO, blank=text("No")),
    _of(
        "defaults",
        "slab_bars",
        text("Slab bars along the beams, in each of two layers"),
        (_NONE,),
        "D10@200",
        "D13@150",
    ),
    _of("defaults", "slab_thickness", text("Thickness of slabs that are not modelled"), (), "150 mm"),
    _of("defaults", "puddled", text("The columns' concrete is placed through the floors"), _YES_NO),
    _of("defaults", "studs", text("There are studs where encased steel stops"), _YES_NO, blank=text("No")),
)
ANALYSIS = (
    _of("defaults", "second_order", text("The moments include second-order (P-Δ) effects"), _YES_NO, blank=text("No")),
    _of(
        "defaults",
        "p_delta",
        text("The moments include the storeys' sway (P-Δ), but not B1"),
        _YES_NO,
        blank=text("No"),
    ),
    _of("defaults", "stability_index", text("Stability index θ, for a first-order analysis"), (), "0.05", "0.1"),
    _of("defaults", "force_reduction", text("Seismic force reduction factor Fu"), (), "2.5", "4"),
    _of("defaults", "heavy_live_load", text("A garage, a place of assembly, or live load over 0.5 tf/m²"), _YES_NO),
    _of("defaults", "braced", text("Braces or walls keep the frame from swaying"), _YES_NO),
    _of("defaults", "kz", text("Vertical seismic coefficient Kz"), (), "0.2", "0.3"),
    _of(
        "defaults",
        "drift",
        text("Under earthquake drift, RC members outside the seismic system"),
        (("elastic", text("Stay within their strength")), ("yields", text("Yield, or were not analysed"))),
    ),
    _of("defaults", "k3", text("Effective length factor, bending about the major axis (3)"), (), "1.0", "1.2"),
    _of("defaults", "k2", text("Effective length factor, bending about the minor axis (2)"), (), "1.0", "1.2"),
    _of("defaults", "axis2", text("The analysis model's axis 2 lies along the column's"), (("x", "x"), ("y", "y"))),
)
FORCE_UNITS = Field(
    ("forces", "units"),
    text("Force and length"),
    tuple((one, one) for one in ("tf, m", "tf, cm", "kgf, m", "kgf, cm", "kN, m", "kN, mm", "N, mm")),
    keys=("units",),
)
SCHEDULE = (
    _of(
        "schedule",
        "column_storey",
        text("A column's storey is the one"),
        (("top", text("At its top")), ("foot", text("That it stands in"))),
    ),
    _of(
        "schedule",
        "x_axis",
        text("The schedule's X runs along"),
        (
            ("x", text("The building's X")),
            ("y", text("The building's Y")),
            ("local-x", text("Each column's own x")),
            ("local-y", text("Each column's own y")),
        ),
    ),
    _of(
        "schedule",
        "left_end",
        text("A beam's left end is its"),
        (("west", text("West or south end")), ("east", text("East or north end"))),
    ),
)
DETAILS = (
    Field(
        ("details", "preset"),
        text("For every detail that you leave empty"),
        (("usual", text("Take usual practice, and say so in every output")),),
        blank=text("Assume nothing"),
        keys=("preset",),
    ),
    _detail("column_cover", text("Cover to column hoops"), (), "40 mm", "50 mm"),
    _detail("beam_cover", text("Cover to beam stirrups"), (), "40 mm", "50 mm"),
    _detail("hook_angle", text("Hooks of hoops and stirrups"), _ANGLES),
    _detail("hook_tail", text("Straight tail of a hook"), (_CODE,), "6 db", "100 mm"),
    _detail("crosstie_hook_angle", text("Hook at a crosstie's other end"), _ANGLES),
    _detail("alternate_crossties", text("Crossties change sides from layer to layer"), _YES_NO),
    _detail("crossties", text("Column bars held by crossties"), _HELD),
    _detail(
        "corner_ties",
        text("Corner crossties"),
        ((True, text("At every hoop layer")), (2, text("At every second hoop layer")), (False, text("None"))),
    ),
    _detail("corner_bars", text("Bars in each corner of an encased column"), ((1, "1"), (3, "3"), (5, "5"))),
    _detail("corner_spacing", text("Spacing of the bars in a corner"), (), "90 mm", "3 db"),
    _detail(
        "face_bars",
        text("Column bars between the corners"),
        (("spread", text("Spread along the face")), ("grouped", text("Grouped beside the corners"))),
    ),
    _detail("flange_clearance", text("From a column bar to a beam's flange"), (), "25 mm"),
    _detail(
        "extra_bars",
        text("Bars beyond one ring"),
        (("bundled", text("Bundled")), ("second-layer", text("In a second layer"))),
    ),
    _detail("auxiliary_bar", text("Size of auxiliary bars"), tuple((name, name) for name in BAR_DIAMETERS)),
    _detail("auxiliary_spacing", text("Auxiliary bars fill gaps wider than"), (), "300 mm"),
    _detail("first_hoop", text("From a joint to the first hoop"), (), "50 mm"),
    _detail("confined_length", text("Length of a column's end zones"), (_CODE,), "900 mm"),
    _detail("joint_hoops", text("Hoop pitch in joints"), (("confined", text("As in the end zones")), _NONE), "150 mm"),
    _detail("joint_crossties", text("Crossties go on through joints"), _YES_NO),
    _detail("spiral_turns", text("Spare turns at each end of a spiral"), (), "1.5"),
    _detail("column_splice", text("Splices of column bars"), _SPLICES),
    _detail("column_splice_at", text("From the floor to the lowest splice"), (_MIDDLE,), "1200 mm", "L/4"),
    _detail("splice_stagger", text("Stagger between splices"), (), "600 mm"),
    _detail("lap_length", text("Lap length"), (), "52 db", "1300 mm"),
    _detail("roof_hooks", text("Column bars end in hooks at the roof"), _YES_NO),
    _detail("layer_gap", text("Clear gap between layers of beam bars"), (), "25 mm", "1.5 db"),
    _detail(
        "outer_bars",
        text("Where beams cross, the outer bars run along"),
        (("x", text("The building's X")), ("y", text("The building's Y"))),
    ),
    _detail("beam_bar_spacing", text("Spacing of beam bars beside steel"), (), "70 mm", "2.5 db"),
    _detail("side_bars", text("Side bars of deep beams, where the row gives none"), (_NONE, _CODE)),
    _detail("beam_crossties", text("Beam bars held by upright ties"), _HELD),
    _detail("first_stirrup", text("From a support to the first stirrup"), (), "50 mm"),
    _detail("beam_end_zone", text("Length of a beam's end zones"), (_CODE,), "L/4", "1500 mm"),
    _detail("end_bars_reach", text("How far a beam's end bars run from the face"), (), "L/3", "2000 mm"),
    _detail("middle_bars_stop", text("How far from the face a beam's middle bars stop"), (), "L/8", "800 mm"),
    _detail(
        "beam_anchorage",
        text("Beam bars at a column"),
        (
            ("through", text("Pass through, or else are hooked")),
            ("hooked", text("Are hooked at the far side")),
            ("coupler", text("End in couplers on the steel")),
            ("straight", text("Run straight to its centre")),
        ),
    ),
    _detail("beam_splice", text("Splices of beam bars"), _SPLICES),
    _detail("top_splice_at", text("From the face to a splice of top bars"), (_MIDDLE,), "L/3", "2000 mm"),
    _detail("bottom_splice_at", text("From the face to a splice of bottom bars"), (_MIDDLE,), "L/4", "1500 mm"),
)
_LOADS = (
    ("D", text("Dead load")),
    ("L", text("Live load")),
    ("Lr", text("Roof live load")),
    ("W", text("Wind")),
    ("E", text("Earthquake")),
    (SPECTRUM, text("Response spectrum")),
    ("H", text("Earth pressure")),
    ("F", text("Fluid pressure")),
    ("T", text("Temperature or shrinkage")),
    (WITH_EARTHQUAKE, text("A factored combination with earthquake")),
    (WITHOUT_EARTHQUAKE, text("A factored combination without earthquake")),
    (IGNORED, text("Leave it out")),
)


def load_case(name: str) -> Field:
    return Field(("forces", "cases", name), name, _LOADS)


# Set for single members, by hand.
_WITHOUT_FORM = (
    _of("defaults", "sc", text("The concrete is only fire protection"), _YES_NO),
    _of("defaults", "filled", text("The tube holds concrete"), _YES_NO),
    _of("defaults", "pinned", text("Pinned beams"), _YES_NO),
    _of("defaults", "substance", text("Made of"), (*SUBSTANCES.items(), ("other", text("Neither: leave out")))),
    _of("materials", "ry", text("Expected over specified yield strength")),
    _of("materials", "class", text("Strength class")),
    _of("materials", "grade", text("Grade")),
)
BY_KEY = {
    field.path[-1]: field for field in (*FRAME, *DRAWINGS, *ANALYSIS, FORCE_UNITS, *SCHEDULE, *DETAILS, *_WITHOUT_FORM)
}
_KEY = re.compile(r'`(\w+)(?: = "?([^`"]+)"?)?`|\b([a-z]+(?:_[a-z]+)+)\b')


def in_plain_words(said: str, voice: Voice) -> str:
    """A message that is already in the voice, with the settings that it names called what the forms call them."""

    def named(found: re.Match[str]) -> str:
        field = BY_KEY.get(found[1] or found[3])
        if not field:
            return found[0]
        if found[2]:
            return voice.say(text("“{label}: {value}”", label=field.label, value=field.words_for(found[2])))
        return voice.say(text("“{name}”", name=field.label))

    return _KEY.sub(named, said)
