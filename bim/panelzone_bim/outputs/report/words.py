"""The words that the report has for identifiers and counts."""

from __future__ import annotations

import math
import re

from panelzone.model.results import Result
from panelzone.model.text import text
from panelzone.rules.verdicts import RATIO_CAP
from panelzone_bim.language.measures import is_count, measure
from panelzone_bim.outputs.drawing.caption import STATUS_WORDS

IN_FORCE_WORDS = {**STATUS_WORDS, "not-required": text("Not required")}
ROUND_WORDS = {
    "new": text("New"),
    "still-open": text("Still open"),
    "reopened": text("Reopened"),
    "fixed": text("Fixed"),
    "accepted": text("Accepted"),
    "undecidable": text("Undecidable"),
}
# A rule's title names its fault, which would mislead over a result that has none.
_RULE_NAMES = {
    "concrete-strength": text("Concrete strength"),
    "steel-ratio": text("Steel ratio"),
    "steel-strength": text("Steel and bar grades"),
    "width-thickness": text("Width-thickness ratio"),
    "bar-cover": text("Cover to the bars"),
    "bar-flange-clash": text("Bars clear of the flanges"),
    "bar-ratio": text("Main bar ratio"),
    "bar-size": text("Main bar size"),
    "bar-spacing-clear": text("Clear spacing of bars"),
    "bar-spacing-high-axial": text("Bar spacing under a high axial load"),
    "bar-spacing-max": text("Largest bar spacing"),
    "bar-steel-clearance": text("Clearance from bars to steel"),
    "bar-support": text("Lateral support of bars"),
    "beam-bar-balance": text("Top against bottom bars"),
    "beam-bar-ratio": text("Beam's bar ratio"),
    "beam-openings": text("Beam openings"),
    "beam-size": text("Beam proportions"),
    "beam-slab-bars": text("Beam bars in the slab"),
    "beam-through-bars": text("Bars that run the whole span"),
    "beam-hinge-hoops": text("Hoops in a beam's hinge zones"),
    "column-size": text("Column size"),
    "corner-bars": text("Corner bars"),
    "matches-schedule": text("Agreement with the schedule"),
    "steel-cover": text("Cover to the steel"),
    "corner-crossties": text("Corner crossties"),
    "hoop-confinement": text("Confinement in the end zone"),
    "hoop-hooks": text("Hoop anchorage"),
    "hoop-pitch": text("Hoop pitch"),
    "hoop-pitch-seismic": text("Hoop pitch in a seismic column"),
    "hoop-ratio": text("Hoop ratio"),
    "hoop-size": text("Hoop size"),
    "joint-hoops": text("Joint hoops"),
    "beam-bar-continuity": text("Continuity of beam bars"),
    "beam-bar-clash": text("Passage of beam bars"),
    "diaphragm-strength": text("Strength of continuity plates"),
    "joint-depth": text("Joint depth"),
    "panel-slenderness": text("Thickness of the steel panel"),
    "roof-hooks": text("Anchorage of column bars at the roof"),
    "web-holes": text("Holes for bars in webs"),
    "bearing-plate": text("Face bearing plates"),
    "bearing-plate-thickness": text("Bearing plate thickness"),
    "continuity-plates": text("Continuity plates"),
    "joint-bearing": text("RCS joint bearing and panel shear"),
    "joint-shear": text("Joint shear"),
    "joint-type": text("Joint type"),
    "moment-share": text("Steel and RC shares of the moment"),
    "rcs-end-hoops": text("Hoops next to the steel beam"),
    "rcs-flange-thickness": text("Beam flange thickness in the joint"),
    "base-bearing": text("Bearing under the base plate"),
    "base-plate": text("Base plate and anchor bolts"),
    "crosstie-hooks": text("Alternation of crosstie hooks"),
    "lap-hoops": text("Hoops round laps"),
    "lap-length": text("Length of laps"),
    "lateral-bracing": text("Lateral bracing"),
    "splice-place": text("Place of bar splices"),
    "splice-stagger": text("Stagger of bar splices"),
    "steel-battens": text("Battens"),
    "steel-splice": text("Place of steel splices"),
    "steel-transition": text("Transition from SRC to RC"),
    "whole-height-hoops": text("Confinement over the whole height"),
    "amplified-axial": text("Axial force under the amplified earthquake"),
    "beam-bending": text("Beam bending"),
    "beam-shear": text("Beam shear"),
    "column-shear": text("Column shear"),
    "column-strength": text("Column strength"),
    "strong-column": text("Strong column, weak beam"),
}
_SETTING = re.compile(r"[`\[]|--\w")
_WHOLE_CLAUSES = re.compile(r".*(?:\.(?= )|。|(?=[;；]))", re.S)


def plain_opening(said: str) -> str:
    """As much of a message as comes before it names a setting or a flag."""
    setting = _SETTING.search(said)
    if not setting:
        return said
    before = said[: setting.start()]
    whole = _WHOLE_CLAUSES.match(before)
    return whole[0] if whole else f"{before.rstrip()}…"


def figure(result: Result) -> str:
    """The ratio, or a count of what is at fault. A ratio just beyond the limit must not read as 1.00."""
    ratio = result.ratio
    if is_count(result):
        return measure(result) if result.value else ""
    if ratio is None:
        return ""
    if ratio >= RATIO_CAP:
        return "∞"
    return f"{math.ceil(ratio * 1000) / 1000:.3f}" if 1 < ratio < 1.005 else f"{ratio:.2f}"


def rule_name(rule: str) -> str:
    return _RULE_NAMES.get(rule, rule)


def counted(count: int, thing: str) -> str:
    one, many = {
        "column": (text("1 column"), text("{count:,} columns", count=count)),
        "beam": (text("1 beam"), text("{count:,} beams", count=count)),
        "joint": (text("1 joint"), text("{count:,} joints", count=count)),
        "bar": (text("1 bar"), text("{count:,} bars", count=count)),
        "check": (text("1 check"), text("{count:,} checks", count=count)),
        "element": (text("1 element"), text("{count:,} elements", count=count)),
        "problem": (text("1 problem"), text("{count:,} problems", count=count)),
        "reason": (text("1 reason"), text("{count:,} reasons", count=count)),
        "rule": (text("1 rule"), text("{count:,} rules", count=count)),
        "warning": (text("1 warning"), text("{count:,} warnings", count=count)),
    }[thing]
    return one if count == 1 else many
