"""What the comparison models need that a joint's geometry does not say."""

from __future__ import annotations

import difflib
import math
from collections.abc import Mapping
from numbers import Real
from types import MappingProxyType
from typing import NamedTuple

from panelzone.errors import InputError
from panelzone.model.text import joined, sentences, text


class ModelInput(NamedTuple):
    unit: str
    meaning: str
    may_be_zero: bool = False


INPUTS: Mapping[str, ModelInput] = MappingProxyType(
    {
        "asce_jh": ModelInput("mm", text("ASCE's effective length of the steel panel")),
        "asce_bo": ModelInput("mm", text("ASCE's width of the outer compression field"), True),
        "parra_k1": ModelInput("", text("Parra-Montesinos and Wight's factor k1, from their table")),
        "parra_k2": ModelInput("", text("Parra-Montesinos and Wight's factor k2, from their table")),
        "parra_k3": ModelInput("", text("Parra-Montesinos and Wight's factor k3, from their table")),
        "parra_bo": ModelInput("mm", text("Parra-Montesinos and Wight's width of the outer strut"), True),
        "kathuria_bo": ModelInput("mm", text("Kathuria's outer panel width, in place of the one worked out"), True),
        "chou_n": ModelInput("", text("Chou and Uang's N, the count of ties in 2 Ast fyh N"), True),
        "aisc_vc": ModelInput("kN", text("the fill's shear strength by Koester (2000), for AISC 341"), True),
        "ash": ModelInput("mm2", text("the area of one joint hoop layer's legs along the shear"), True),
        "s": ModelInput("mm", text("the pitch of the joint hoops")),
        "fyh": ModelInput("MPa", text("the yield strength of the joint hoops")),
        "mcd": ModelInput("mm", text("the distance between the column's outermost bars, along the shear")),
        "aij_lj": ModelInput("mm", text("the distance from the column's face to the beam's splice"), True),
        "aij_hj": ModelInput("mm", text("the height of the upper column's splice above the joint"), True),
        "aij_y": ModelInput("", text("AIJ's yield ratio Y of the spliced steel")),
        "aij_nu": ModelInput("", text("AIJ's strain hardening factor νj of the spliced steel")),
        "aij_share": ModelInput("", text("sMd/M, the steel's share of the spliced member's moment")),
        "aij_mj0": ModelInput("kN·m", text("the gravity moment at the beam's splice, as a simple span"), True),
        "aij_qj0": ModelInput("kN", text("the gravity shear at the beam's splice, as a simple span"), True),
        "aij_mlj": ModelInput("kN·m", text("the long-term moment at the splice"), True),
        "aij_mej": ModelInput("kN·m", text("the earthquake's moment at the splice"), True),
        "aij_qlj": ModelInput("kN", text("the long-term shear at the splice"), True),
        "aij_qej": ModelInput("kN", text("the earthquake's shear at the splice"), True),
    }
)


def checked(inputs: Mapping[str, float]) -> dict[str, float]:
    for name, value in inputs.items():
        wanted = input_named(name)
        is_number = isinstance(value, Real) and not isinstance(value, bool) and math.isfinite(value)
        if not is_number or value < 0 or (value == 0 and not wanted.may_be_zero):
            given = repr(value)
            raise InputError(
                text("The input {name} must be a number, zero or more, not {given}.", name=name, given=given)
                if wanted.may_be_zero
                else text("The input {name} must be a number, above zero, not {given}.", name=name, given=given)
            )
        if name in ("aij_y", "aij_share") and value > 1:
            raise InputError(text("The input {name} is a fraction, and cannot be over 1.", name=name))
    return {name: float(value) for name, value in inputs.items()}


def input_named(name: str) -> ModelInput:
    if name not in INPUTS:
        close = difflib.get_close_matches(str(name), list(INPUTS), n=1)
        hint = (
            text('Did you mean "{name}"?', name=close[0])
            if close
            else text("They are {names}.", names=joined(", ", INPUTS))
        )
        raise InputError(sentences(text('The comparison models have no input "{name}".', name=name), hint))
    return INPUTS[name]


class Given:
    """The inputs of one model, remembering those that it asked for in vain."""

    def __init__(self, values: Mapping[str, float]) -> None:
        self.values = values
        self.missing: list[str] = []

    def has(self, *names: str) -> bool:
        self.missing += [name for name in names if name not in self.values and name not in self.missing]
        return all(name in self.values for name in names)

    def __getitem__(self, name: str) -> float:
        return self.values[name]
