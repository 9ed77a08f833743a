"""`bar-count`."""

from __future__ import annotations

from panelzone.model.members import Segment
from panelzone.model.results import Finding, Mark
from panelzone.model.text import text
from panelzone.model.working import Working
from panelzone.rules import views
from panelzone.rules.bars import scope
from panelzone.rules.declaration import Context, rule
from panelzone.rules.verdicts import at_least

_ALWAYS_ENOUGH = 8


@rule(
    "bar-count",
    name="Number of column bars",
    title="Too few bars in an RC column",
    group="bars",
    subject="segment",
    applies=lambda segment: segment.role == "column" and segment.kind == "rc",
    applies_to="RC columns",
    measures="The main bars at the height that has fewest. A bundle counts once.",
    clause="RC 10.7.3.1, 18.4.4.2",
    limit="3 in triangular ties, 4 in others, 6 in a spiral or in a seismic column's round hoops, 8 in several spirals",
    covers=("RC 10.7.3.1", "RC 18.4.4.2"),
    needs=(scope.NEEDS_BARS, "with under eight bars: the hoops"),
    rests_on=("positions",),
    aspects=("bars",),
)
def bar_count(segment: Segment, context: Context) -> Finding:
    scope.smallest_main_bar(segment)
    found = min((one for one in scope.layouts(segment) if one.main_bars), key=lambda one: len(one.main_bars))
    count, z, working = len(found.main_bars), (found.bottom + found.top) / 2, Working()
    least = _ALWAYS_ENOUGH if count >= _ALWAYS_ENOUGH else _needed(segment)
    finding = at_least(
        working.given("n", count),
        working.given("n_min", least, "", "RC 10.7.3.1"),
        "",
        text("The column has {count} main bars, and needs no more than {least}.", count=count, least=least)
        if count >= least
        else text("The column has {count} main bars, and its hoops call for {least}.", count=count, least=least),
        working=working,
        fix=text("Use at least {least} main bars.", least=least),
        fix_values={"bars_to_add": least - count},
        view=views.segment_section(segment, z),
        marks=(Mark("spot", tuple((bar.x, bar.y, z) for bar in found.main_bars), str(count)),) if count < least else (),
    )
    if finding.status == "pass":
        scope.require_bars_throughout(segment)
    return finding


def _needed(segment: Segment) -> int:
    patterns = {layer.pattern for layer in scope.hoop_layers(segment)}
    spirals = max(len(pattern.of_role("spiral")) for pattern in patterns)
    if spirals:
        return _ALWAYS_ENOUGH if spirals > 1 else 6
    if any(pattern.is_round for pattern in patterns):
        return 6 if segment.options.seismic else 4
    is_triangle = len(segment.outer_section.outline.convex_hull.simplify(30).exterior.coords) == 4
    return 3 if is_triangle else 4
