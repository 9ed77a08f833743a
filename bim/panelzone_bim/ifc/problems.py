"""What goes wrong with one element, and the notices that report it."""

from __future__ import annotations

from collections import defaultdict

from panelzone.model.scene import Notice
from panelzone.model.text import joined, text

_NAMED = 3


class Unreadable(Exception):
    """One thing in a file cannot be read. The message completes "... could not be read: "."""


class Unsupported(Unreadable):
    """It may be sound, but it is of a kind that only the geometry kernel knows."""

    def __init__(self, kind: str) -> None:
        super().__init__(text("{kind} is not supported here", kind=kind))


# Attributes are converted where they are used, so a damaged one surfaces as one of these.
FAULTS = (Unreadable, ValueError, TypeError, IndexError, ArithmeticError)


def reason_for(fault: Exception) -> str:
    if isinstance(fault, Unreadable):
        return fault.args[0]  # str() would forget how to translate it
    if isinstance(fault, FloatingPointError):
        return text("its geometry is not finite")
    return text("an attribute is missing or is not of the right kind")


class NoticeBoard:
    """Gathers the elements that one message is about, so that each message is given once."""

    def __init__(self, file_name: str) -> None:
        self._file_name = file_name
        self._elements: dict[str, dict[str, None]] = defaultdict(dict)

    def add(self, message: str, *ids: str) -> None:
        self._elements[message].update(dict.fromkeys(ids))

    def notices(self) -> tuple[Notice, ...]:
        return tuple(Notice(self._worded(message, list(ids)), tuple(ids)) for message, ids in self._elements.items())

    def _worded(self, message: str, ids: list[str]) -> str:
        facts = {"file": self._file_name, "message": message}
        if not ids:
            return text("{file}: {message}.", **facts)
        named = joined(", ", ids[:_NAMED])
        if len(ids) <= _NAMED:
            return text("{file}: {message} ({ids}).", **facts, ids=named)
        return text("{file}: {message} ({ids} and {more} more).", **facts, ids=named, more=len(ids) - _NAMED)
