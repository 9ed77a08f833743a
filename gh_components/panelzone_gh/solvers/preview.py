"""The model as Rhino meshes, coloured by status."""

from __future__ import annotations

from collections import defaultdict
from typing import TYPE_CHECKING

import numpy as np

from panelzone.geometry.meshes import Ints
from panelzone_bim.language.caveats import on_preset, partial_run
from panelzone_bim.outputs.coloured_model import (
    NO_VERDICT,
    STATUSES,
    ColouredSolid,
    bar_statuses,
    coloured_solids,
    markers,
)
from panelzone_gh.declaration import Inputs, Outputs, Port, component
from panelzone_gh.host import Call
from panelzone_gh.kinds import COUNT, FLAG
from panelzone_gh.solvers.exporting import PANEL
from panelzone_gh.wires import REPORT, Checked

if TYPE_CHECKING:
    from panelzone_gh.shapes import Batch

_MARKER = 16.0  # mm, the thickness of its lines


def _shown(checked: Checked) -> tuple[list[ColouredSolid], Ints]:
    """The solids and bars of what was picked. Every result colours them, so that a pick hides no failure."""
    structure, solids = checked.report.structure, coloured_solids(checked.whole)
    if not checked.model.picks:
        return solids, np.arange(len(structure.scene.bars))
    segments = [segment for segment in structure.segments if checked.model.holds(segment)]
    joints = [joint for joint in structure.joints if checked.model.holds(joint.below, joint)]
    elements = {element for each in segments + joints for element in each.elements}
    bars = np.concatenate([np.zeros(0), *(each.bars for each in segments + joints)])
    return [each for each in solids if each.solid.element in elements], np.unique(bars).astype(np.intp)


def _solid_batches(solids: list[ColouredSolid], solid_concrete: bool) -> dict[str, list[Batch]]:
    from panelzone_gh import shapes

    made = shapes.Solids()
    batches: dict[str, list[Batch]] = {"concrete": [], "steel": [], "plates": []}
    for each in solids:
        as_edges = each.kind == "concrete" and not solid_concrete
        found = [s for mesh in each.solid.meshes if len(mesh.faces) for s in made.shapes(mesh, as_edges=as_edges)]
        batches[each.kind].append(shapes.Batch(each.status, found, faceted=not as_edges))
    return batches


def _bar_batches(call: Call, checked: Checked, numbers: Ints, most: int) -> list[Batch]:
    from panelzone_gh import shapes

    bars, statuses = checked.report.structure.scene.bars, bar_statuses(checked.whole)
    if len(numbers) > most:
        troubled = numbers[~np.isin(statuses[numbers], [STATUSES.index("pass"), STATUSES.index(NO_VERDICT)])]
        shown = troubled[np.argsort(-statuses[troubled], kind="stable")[:most]]
        call.remark(f"Of {len(numbers):,} bars, {len(shown):,} at fault are shown. Raise most_bars, or pick members.")
        numbers = shown
    alike = defaultdict(list)
    for bar in numbers.tolist():
        alike[STATUSES[statuses[bar]], bars.shape[bar], bars.diameter[bar]].append(bar)
    by_status: dict[str, list[shapes.Shape]] = defaultdict(list)
    for (status, shape, diameter), group in alike.items():
        by_status[status] += shapes.rods([bars.shapes[shape]], diameter, bars.origin[group])
    return [shapes.Batch(status, found) for status, found in by_status.items()]


@component(
    "Preview",
    PANEL,
    [
        Port("report", REPORT, "To show.", required=True),
        Port("solid_concrete", FLAG, "Concrete as solids, which hide what is in them, in place of its edges.", False),
        Port("most_bars", COUNT, "With more bars than this, only those at fault are shown.", 10_000),
    ],
    {
        "concrete": "A coloured mesh for each element.",
        "steel": "A coloured mesh for each element.",
        "plates": "A coloured mesh for each plate.",
        "bars": "A coloured mesh for each status.",
        "markers": "A mesh that marks each failure and warning.",
        "points": "Where each marker is, for a Text Tag.",
        "labels": "Each marker's rule and place.",
    },
    about="Shows the model: red fails, amber warns, violet is unchecked, blue is accepted, green passes, "
    "and grey has no verdict.",
)
def preview(call: Call, given: Inputs) -> Outputs:
    # COMPAS takes a second to import, which a definition without a preview is spared.
    from panelzone_gh import shapes

    if given.report.whole.left_out:
        call.remark(partial_run(given.report.whole))
    if preset := given.report.report.details_preset:
        call.remark(on_preset(preset))
    (solids, bars), faults = _shown(given.report), list(markers(given.report.report))
    batches = {
        **_solid_batches(solids, given.solid_concrete),
        "bars": _bar_batches(call, given.report, bars, given.most_bars),
        "markers": [shapes.Batch(each.result.outcome, shapes.rods(each.lines, _MARKER)) for each in faults],
    }
    return {
        **{name: [call.host.mesh(batch) for batch in found] for name, found in batches.items()},
        "points": [call.host.point(each.point.tolist()) for each in faults],
        "labels": [each.label for each in faults],
    }
