"""Which model suits which joint, and running those that do."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Callable, NamedTuple

from panelzone.comparison import rcs_models, superposed_models
from panelzone.comparison.inputs import Given, checked
from panelzone.comparison.measured import measured_inputs
from panelzone.comparison.results import Basis, ModelResult, Parts
from panelzone.model.joints import JointDirection
from panelzone.model.members import CAGED
from panelzone.model.text import in_unit, sentences, text
from panelzone.model.unknown import CannotCheck, Unknown
from panelzone.rules.doubts import doubts_on
from panelzone.rules.strength.joints.shear import joint_shear


class _Model(NamedTuple):
    name: str
    basis: Basis
    suits: Callable[[JointDirection], bool]
    parts: Callable[[JointDirection, Given], Parts]


def _is_rcs(direction: JointDirection) -> bool:
    return direction.kind == "rcs"


def _is_caged(direction: JointDirection) -> bool:
    return direction.joint.below.kind in CAGED


def _is_caged_round_steel(direction: JointDirection) -> bool:
    return _is_caged(direction) and direction.kind != "rc"


def _is_encased_h(direction: JointDirection) -> bool:
    """About its strong axis, with steel in every beam."""
    steel = direction.joint.column_steel
    is_h = steel is not None and steel.shape == "H" and bool(steel.walls_of("web", direction.direction))
    return direction.kind == "src" and is_h and all(end.beam.kind != "rc" for end in direction.moment_ends)


def _is_filled(direction: JointDirection) -> bool:
    return direction.joint.below.kind in ("filled-tube", "encased-filled-tube")


_MODELS = (
    _Model("ASCE 1994", "nominal", _is_rcs, rcs_models.asce),
    _Model(text("Parra-Montesinos and Wight 2001"), "nominal", _is_rcs, rcs_models.parra),
    _Model(text("Kathuria et al. 2015"), "design", _is_rcs, rcs_models.kathuria),
    _Model(text("Chou and Uang 2002"), "design", _is_encased_h, superposed_models.chou_uang),
    _Model(text("AISC 341-16 filled tube"), "nominal", _is_filled, superposed_models.aisc_filled_tube),
    _Model("ACI 318-14", "nominal", _is_caged, superposed_models.aci_2014),
    _Model("ACI 318-19", "nominal", _is_caged, superposed_models.aci_2019),
    _Model(text("AIJ-SRC 2014 long term"), "gravity", _is_caged_round_steel, superposed_models.aij_long_term),
    _Model(text("AIJ-SRC 2014 short term"), "allowable", _is_caged_round_steel, superposed_models.aij_short_term),
    _Model(text("AIJ-SRC 2014 ultimate"), "nominal", _is_caged_round_steel, superposed_models.aij_ultimate),
    _Model(text("Nishimura 2018 (partial)"), "nominal", _is_rcs, rcs_models.nishimura),
)


def compare(direction: JointDirection, inputs: Mapping[str, float] | None = None) -> tuple[ModelResult, ...]:
    """Each model that suits this joint. `inputs` has the keys and units of `INPUTS`, and overrides the joint's bars.

    A model that lacks an input, or cannot read the joint, has no total and says why. Pinned beams give no models.
    """
    supplied = checked(inputs or {})
    if not direction.moment_ends:
        return ()
    values = {**measured_inputs(direction), **supplied}
    return tuple(_run(model, direction, Given(values)) for model in _MODELS if model.suits(direction))


def _run(model: _Model, direction: JointDirection, given: Given) -> ModelResult:
    try:
        if doubt := direction.joint.doubt or next(iter(doubts_on(joint_shear, direction.joint)), None):
            raise CannotCheck(doubt.reason, doubt.remedy)
        parts = model.parts(direction, given)
    except CannotCheck as unread:
        return ModelResult(model.name, (), None, unread.reason, (), model.basis)
    terms = tuple((name, in_unit(force, "kN")) for name, force in parts.terms.items() if force is not None)
    total = sum(force for _, force in terms) if len(terms) == len(parts.terms) else None
    note = parts.note
    if any(isinstance(plate.steel, Unknown) for plate in direction.doublers):
        note = sentences(note, text("Doublers of unknown grade are not counted."))
    return ModelResult(model.name, terms, total, note, tuple(given.missing), model.basis)
