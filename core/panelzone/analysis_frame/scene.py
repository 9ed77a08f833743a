"""The solids of an analysis model, with ids that outlive its revisions, and what was assumed."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from typing import Any

from panelzone.analysis_frame.areas import panels
from panelzone.analysis_frame.framing import Framing
from panelzone.analysis_frame.shapes import concrete_material, steel_material
from panelzone.analysis_frame.source import PROJECT, AnalysisSource
from panelzone.analysis_frame.sticks import Stick
from panelzone.detailing.placing import global_id
from panelzone.geometry.meshes import Floats
from panelzone.geometry.prisms import Prism, extrude
from panelzone.loads.names import fold, listing
from panelzone.model.given.analysis import AnalysisModel, Line
from panelzone.model.idealised import Trait, tag, traits_of
from panelzone.model.scene import Element, Notice, Scene, Solid
from panelzone.model.text import text


def build_scene(model: AnalysisModel, path: str = "") -> Scene:
    """The frame, slabs and walls of an analysis model, to check as a model from IFC would be."""
    found, sloping = panels(model.areas)
    framing = Framing(model.lines, [panel.prism for panel in found if panel.category == "wall"])
    solids = _Solids()
    storeys = [storey.name for storey in model.storeys]
    for column in framing.columns:
        # ETABS names a column by the floor at its top, and IFC by the one that it stands on.
        under = [storey.name for storey in model.storeys if storey.elevation < column.ends[1, 2] - 1]
        solids.add_member(column, (under or storeys)[-1 if under else 0], (0.0, column.length), (0.0, column.length))
    for beam in framing.beams():
        traits: list[Trait] = ["pinned" if beam.is_pinned else "rigid"]
        traits += ["on-unsized"] if beam.on_unsized else []
        solids.add_member(beam.stick, beam.stick.lines[0].storey, beam.concrete, beam.steel, *traits)
    for area, category, prism in found:
        storey = area.storey if category == "slab" else storeys[max(storeys.index(area.storey) - 1, 0)]
        element = Element("", area.label, category, concrete_material(area.concrete), area.section, storey, tag=tag())
        solids.add(f"{area.storey}/{area.label}", element, prism, prism.frame.axes[0])
    left_out = [*model.left_out, *(f"{area.storey}/{area.label}" for area in sloping)]
    notices = (*model.notices, *_notices(model, solids, left_out))
    source = AnalysisSource(
        model.name, path, "ETABS", global_id(f"{PROJECT}/1"), model=model, lines=solids.lines, notices=notices
    )
    return Scene(tuple(solids.solids), storeys=model.storeys, notices=notices, sources=(source,), grid=model.grid)


class _Solids:
    def __init__(self) -> None:
        self.solids: list[Solid] = []
        self.lines: dict[str, Sequence[Line]] = {}
        self._uses: Counter[str] = Counter()

    def add(self, key: str, element: Element, prism: Prism, x_axis: Floats) -> str:
        key = f"{PROJECT}/{element.category}/{fold(key)}"
        self._uses[key] += 1
        element = element._replace(id=global_id(f"{key}/{self._uses[key]}"), number=len(self.solids) + 1)
        x, y, z = x_axis.tolist()
        self.solids.append(Solid(element, (prism,), (x, y, z)))
        return element.id

    def add_member(
        self, stick: Stick, storey: str, concrete: tuple[float, float], steel: tuple[float, float], *traits: Trait
    ) -> None:
        """It is named for its oldest line, which keeps its label when others are added."""
        lines = sorted(stick.lines, key=lambda line: _in_order(line.label))
        line, shape, axes = lines[0], stick.shape, stick.axes
        section = line.section
        if not shape.is_sized:
            traits = (*traits, "unsized")
        elif section.is_from_schedule:
            traits = (*traits, "scheduled")
        labels = tuple(one.label for one in lines)
        named = Element(
            "", line.label, line.role, type_name=section.name, storey=storey, tag=tag(*traits), marks=labels
        )
        x_axis = axes[2]
        if line.role == "column":
            x_axis = max((*axes[:2], *-axes[:2]), key=lambda axis: (round(axis[0], 6), axis[1]))
        key = str(line)
        for profile, material, (start, end) in (
            (shape.concrete, concrete_material(section.grades.concrete), concrete),
            (shape.steel, steel_material(section.steel), steel),
        ):
            if profile:
                prism = extrude(
                    profile, stick.ends[0] + start * axes[2], axes, end - start, steel=profile is shape.steel
                )
                self.lines[self.add(key, named._replace(material=material), prism, x_axis)] = stick.lines
                key += " steel"


def _in_order(label: str) -> list[Any]:
    """B9 comes before B10."""
    return [(len(part), part) if part.isdigit() else (0, part) for part in re.split(r"(\d+)", label)]


def _notices(model: AnalysisModel, solids: _Solids, left_out: Sequence[str]) -> Iterator[Notice]:
    yield Notice(
        text(
            "The frame was built from the analysis model {name}. Unless it gives insertion points or offsets, members "
            "are centred on their lines, and beams and slabs have their tops at the floor.",
            name=model.name,
        )
    )
    yield Notice(
        text(
            "Beams are joined into spans and cut to their supports' faces, with no haunches, flange cuts or openings. "
            "Steel is centred in its concrete. Plates, connections, splices and bases are unchecked."
        )
    )
    unsized = [solid.element for solid in solids.solids if "unsized" in traits_of([solid.element])]
    if unsized:
        said = text(
            "Members whose sections have no dimensions in the analysis model: {count}. They are drawn at a nominal "
            "size, and they and their joints are unchecked. The sections are {names}.",
            count=len(unsized),
            names=listing(dict.fromkeys(element.type_name for element in unsized)),
        )
        yield Notice(said, tuple(element.id for element in unsized))
    built = {id(line) for lines in solids.lines.values() for line in lines}
    if labels := listing([*(str(line) for line in model.lines if id(line) not in built), *left_out]):
        yield Notice(
            text(
                "These parts of the analysis model were left out, as braces, ramps, areas that could not be read, or "
                "lines that lie within a support: {labels}.",
                labels=labels,
            ).asks("model")
        )
