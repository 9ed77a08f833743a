"""The words that the report has for identifiers and counts."""

from __future__ import annotations

import math
import re

from panelzone.model.results import Result
from panelzone.model.text import text
from panelzone_bim.language.measures import is_count, is_unbounded, measure, unbounded_words
from panelzone_bim.outputs.drawing.snapshot.caption import STATUS_WORDS

IN_FORCE_WORDS = {**STATUS_WORDS, "not-required": text("Not required")}
ROUND_WORDS = {
    "new": text("New"),
    "still-open": text("Still open"),
    "reopened": text("Reopened"),
    "fixed": text("Fixed"),
    "accepted": text("Accepted"),
    "undecidable": text("Undecidable"),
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
    if is_unbounded(result):
        return unbounded_words(result)
    return f"{math.ceil(ratio * 1000) / 1000:.3f}" if 1 < ratio < 1.005 else f"{ratio:.2f}"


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
