"""One direction of one joint, with its code checks and its comparison models as rows of one chart."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from panelzone.comparison import ModelResult, SpliceForces, compare, splice_forces
from panelzone.comparison.inputs import input_named
from panelzone.errors import InputError
from panelzone.model.joints import BeamEnd, JointDirection
from panelzone.model.results import Report, Result
from panelzone.model.site.locations import Location
from panelzone.model.text import number, text
from panelzone.units import parse_quantity

RULES = ("joint-shear", "joint-bearing", "bearing-plate-thickness", "rcs-flange-thickness")
TERMS = (
    text("tube walls"),
    text("steel web"),
    text("doublers"),
    text("inner concrete"),
    text("bearing limit"),
    text("outer concrete"),
    text("concrete"),
    text("hoops"),
)
_KINDS = {"src": text("Composite-column"), "rcs": "RCS", "rc": "RC", "steel": text("Steel")}
BASES = {
    "nominal": text("nominal"),
    "design": text("design"),
    "allowable": text("allowable"),
    "gravity": text("gravity"),
}


class Row(NamedTuple):
    """A strength, in kN."""

    name: str
    basis: str
    terms: tuple[tuple[str, float], ...]
    total: float | None
    is_code: bool
    missing: tuple[str, ...] = ()


class Study(NamedTuple):
    direction: JointDirection
    checks: tuple[Result, ...]
    models: tuple[ModelResult, ...]
    location: Location
    splices: tuple[SpliceForces, ...] = ()

    @property
    def place(self) -> str:
        return text("{place}, direction {direction}", place=self.location.name, direction=self.direction.direction)

    @property
    def summary(self) -> str:
        direction = self.direction
        position = text("interior") if direction.interior else text("exterior")
        if direction.joint.above is None:
            position = text("{position} roof", position=position)
        section = direction.joint.below.outer_section
        h = section.extent(direction.direction)
        size = (
            f"Ø{number(h)}" if section.shape in ("circle", "tube") else f"{number(sum(section.size) - h)} × {number(h)}"
        )
        return text(
            "{kind} joint, {position}, column {size} mm", kind=_KINDS[direction.kind], position=position, size=size
        )

    @property
    def demand(self) -> float | None:
        return next((check.terms["Vu"] for check in self.checks if "Vu" in check.terms), None)

    @property
    def rows(self) -> list[Row]:
        strengths = sorted((c for c in self.checks if "φVn" in c.terms), key=lambda c: RULES.index(c.rule))
        return [
            *(
                Row(
                    text("{rule} (unchecked)", rule=c.rule) if c.status == "unchecked" else c.rule,
                    BASES["design"],
                    _code_terms(c.terms),
                    c.terms["φVn"],
                    True,
                )
                for c in strengths
            ),
            *(Row(m.name, BASES[m.basis], m.terms, m.total, False, m.missing) for m in self.models),
        ]

    @property
    def term_names(self) -> list[str]:
        present = {name for row in self.rows for name, force in row.terms if force}
        return [name for name in TERMS if name in present]


def parse_inputs(pairs: Iterable[str]) -> dict[str, float]:
    inputs = {}
    for pair in pairs:
        name, equals, given = pair.partition("=")
        if not equals:
            raise InputError(text('--input: write "{given}" as NAME=VALUE, such as "asce_jh=566 mm".', given=pair))
        name = name.strip().lower().replace("-", "_")
        inputs[name] = parse_quantity(given, input_named(name).unit, f"--input {name}")
    return inputs


def studies(report: Report, directions: Sequence[JointDirection], inputs: Mapping[str, float]) -> list[Study]:
    return [
        Study(
            way,
            tuple(
                sorted(
                    (r for r in report.results if r.joint is way.joint and r.direction == way.direction),
                    key=lambda result: RULES.index(result.rule),
                )
            ),
            compare(way, inputs),
            report.structure.locations.of(way.joint),
            splice_forces(way, inputs),
        )
        for way in directions
    ]


def find_directions(report: Report, global_id: str, level: str | None, along: str | None) -> list[JointDirection]:
    """The joints on top of this column; for a beam or a plate, those that it is a part of."""
    every = report.structure.joint_directions
    found = [way for way in every if any(element.id == global_id for element in way.joint.below.elements)]
    found = found or [way for way in every if _holds(way, global_id)]
    if not found:
        is_known = any(solid.element.id == global_id for solid in report.structure.scene.solids)
        raise InputError(
            text('The element "{id}" is part of no beam-column joint.', id=global_id)
            if is_known
            else text(
                'No column, beam or plate in the model has the GlobalId "{id}". In a shell, put it in '
                "single quotes, since it may hold a $.",
                id=global_id,
            )
        )
    chosen = [way for way in found if level in (None, way.joint.level) and along in (None, way.direction)]
    if not chosen:
        raise InputError(text('"{id}" has no such joint. It has {choices}.', id=global_id, choices=choices(found)))
    return chosen


def choices(directions: Sequence[JointDirection]) -> str:
    return "; ".join(dict.fromkeys(f'--level "{way.joint.level}" --direction {way.direction}' for way in directions))


def _holds(way: JointDirection, global_id: str) -> bool:
    def in_beams(ends: Iterable[BeamEnd]) -> bool:
        return any(element.id == global_id for end in ends for element in end.beam.elements)

    is_crossing = in_beams(end for _, end in way.joint.ends) and not in_beams(way.ends)
    return not is_crossing and any(element.id == global_id for element in way.joint.elements)


def _code_terms(terms: Mapping[str, float]) -> tuple[tuple[str, float], ...]:
    if "φVns" in terms:
        return ("steel web", terms["φVns"]), ("concrete", terms["φVnrc"])
    if "φVon" not in terms:
        return (("concrete", terms["φVn"]),)
    outer = ("outer concrete", terms["φVon"])
    if terms["φVbearing"] < terms["φVpanel"]:
        return ("bearing limit", terms["φVin"]), outer
    return ("steel web", terms["φVspn"]), ("inner concrete", terms["φVicn"]), outer
