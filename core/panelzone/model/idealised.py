"""The tag on solids that were built from an analysis model. It goes wherever they do, so they never pass for drawn."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Literal

from panelzone.model.scene import Element

TAG = "Panelzone analysis model"
Trait = Literal[
    "pinned",  # a beam that is released wherever it meets a column
    "rigid",  # a beam that is not
    "unsized",  # its section has no dimensions, and its solid only stands in for it
    "on-unsized",  # a beam that ends on such a column
    "scheduled",  # half of its composite section comes from a schedule, which does not say where the steel lies
]


def tag(*traits: Trait) -> str:
    return "; ".join((TAG, *traits))


def is_idealised(element: Element) -> bool:
    return element.tag.startswith(TAG)


def traits_of(elements: Iterable[Element]) -> set[str]:
    return {trait for element in elements if is_idealised(element) for trait in element.tag.split("; ")[1:]}
