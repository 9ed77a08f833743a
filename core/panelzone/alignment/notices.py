"""What the user should know about how the two models were laid together."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterator

from panelzone.alignment.fitting import RISE, Fit
from panelzone.alignment.sections import differing
from panelzone.loads.analysis.notices import about
from panelzone.loads.names import fold, listing
from panelzone.model.given.analysis import AnalysisModel, Placement
from panelzone.model.members import Segment
from panelzone.model.scene import Notice
from panelzone.model.structure import AssembledStructure
from panelzone.model.text import amount, joined, sentences, text

_MOST_SECTIONS = 30


def on_alignment(structure: AssembledStructure, placement: Placement, fit: Fit) -> Iterator[Notice]:
    model = placement.model
    yield from model.notices
    counts = Counter(segment.role for segment in placement.lines)
    yield Notice(
        sentences(
            text(
                "{name} was aligned with the model, turned by {rotation:g}° and with its origin at ({origin}). "
                "Columns found in it: {columns}. Beams: {beams}.",
                name=model.name,
                rotation=round(fit.rotation, 2) % 360,
                origin=joined(", ", (amount(round(value), "mm") for value in fit.origin.tolist())),
                columns=counts["column"],
                beams=counts["beam"],
            ),
            *_renamed(structure, model, fit),
        )
    )
    absent = (segment for segment in structure.segments if segment not in placement.lines)
    yield from about(text("These members are not in the analysis model"), absent)
    found = {id(along.line) for lines in placement.lines.values() for along in lines}
    if lost := listing(str(line) for line in model.lines if id(line) not in found):
        yield Notice(
            text("These members of the analysis model are not in the model: {labels}.", labels=lost).asks("model")
        )
    differences: dict[str, list[Segment]] = defaultdict(list)
    for segment, how in differing(placement):
        differences[how].append(segment)
    commonest = sorted(differences, key=lambda how: -len(differences[how]))
    for how in commonest[:_MOST_SECTIONS]:
        yield from about(text("The section {difference}", difference=how), differences[how])
    others = (segment for how in commonest[_MOST_SECTIONS:] for segment in differences[how])
    yield from about(text("The sections of these members also differ from the analysis model's"), others)


def _renamed(structure: AssembledStructure, model: AnalysisModel, fit: Fit) -> Iterator[str]:
    """A fit that is one storey off shows in the names, where the two models share them."""
    ours = {fold(storey.name): storey.elevation for storey in structure.scene.storeys}
    moved = [
        storey.name
        for storey in model.storeys[1:]
        if fold(storey.name) in ours and abs(storey.elevation + fit.origin[2] - ours[fold(storey.name)]) > 2 * RISE
    ]
    if moved:
        yield text(
            "Its storeys {names} then lie at other heights than the model's of the same names. If that is wrong, set "
            "`rotation` and `origin` under [analysis] in the settings.",
            names=listing(moved),
        ).asks("settings")
