"""Lengths and places in messages and on drawings."""

from __future__ import annotations

from panelzone.model.text import amount, text


def bare_length(length: float) -> str:
    """As a drawing's dimension shows it, without its unit."""
    return amount(length, "mm", bare=True)


def unless_set(default: float) -> str:
    """The source of a length that the settings may give."""
    return text("settings, {default} unless set", default=amount(default, "mm"))


def along_beam(start: float, end: float) -> str:
    return text(
        "from {start} to {end} along the beam",
        start=amount(start, "mm", bare=True, decimals=0),
        end=amount(end, "mm", decimals=0),
    )


MOST_POSITIONS = 2  # that a fix lists; more are left to its drawing


def position(x: float, y: float) -> str:
    return text("({x}, {y})", x=amount(x, "mm", decimals=0), y=amount(y, "mm", decimals=0))
