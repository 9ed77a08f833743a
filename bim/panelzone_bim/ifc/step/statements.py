"""Dividing a run of masked statements, with arrays."""

from __future__ import annotations

import re
from typing import NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

from panelzone.geometry.meshes import Ints

_DIGITS = 18  # of the highest number
_NAME_LENGTH = 64  # of the longest class name, with its bracket
_PREFIXES = np.tri(_NAME_LENGTH, dtype=np.uint8)  # row n keeps the first n + 1 bytes
_KIND = re.compile(rb"[A-Z][A-Z0-9_]*\(")
_RECORD = re.compile(rb"(#\d{1,18}=[A-Za-z]\w{0,62})(\([^=]*\))")
_BETWEEN_SECTIONS = re.compile(rb"|ENDSEC|DATA(\([^=]*\))?")
_PADDED_REFERENCE = re.compile(rb"#0+(?=\d)")

Codes = NDArray[np.uint8]


class Statements(NamedTuple):
    codes: Codes  # their text
    ends: Ints  # just after each
    kinds: list[bytes]  # the class of each, with its bracket
    has_text: NDArray[np.bool_]  # whether each holds a string
    mentioned: Ints  # every number that follows a #
    firsts: Ints  # where each one's own number is among those


def divided(source: bytes) -> Statements | None:
    """None unless it is nothing but statements such as #1=IFCLINE(#2,#3); with no number padded."""
    codes = np.frombuffer(source + bytes(_NAME_LENGTH + _DIGITS), np.uint8)
    ends, hashes = np.flatnonzero(codes == ord(";")) + 1, np.flatnonzero(codes == ord("#"))
    starts = np.concatenate([[0], ends[:-1]])
    if not (source.endswith(b";") and (codes[starts] == ord("#")).all() and (codes[ends - 2] == ord(")")).all()):
        return None
    mentioned, digits = _numbers_at(codes, hashes + 1)
    firsts = np.searchsorted(hashes, starts)
    equals = starts + 1 + digits[firsts]
    kinds = _names_at(codes, equals + 1)
    opened, closed, assigned = (np.count_nonzero(codes == code) for code in b"()=")
    is_sound = (
        opened == closed
        and assigned == len(ends)
        and digits[firsts].all()
        and (codes[equals] == ord("=")).all()
        and not ((codes[hashes + 1] == ord("0")) & (digits > 1)).any()
        and all(map(_KIND.fullmatch, set(kinds)))
    )
    has_text = np.zeros(len(ends), bool)
    has_text[np.searchsorted(ends, np.flatnonzero(codes == ord("'"))[::2], "right")] = True
    return Statements(codes[: len(source)], ends, kinds, has_text, mentioned, firsts) if is_sound else None


def tidied(source: bytes) -> tuple[bytes, list[str]]:
    """The sound statements, with classes in capitals and no number padded, and the damaged ones."""
    sound, damaged = [], []
    for statement in _PADDED_REFERENCE.sub(b"#", source).split(b";"):
        match = _RECORD.fullmatch(statement)
        if match and statement.count(b"(") == statement.count(b")"):
            sound.append(match[1].upper() + match[2] + b";")
        elif not _BETWEEN_SECTIONS.fullmatch(statement):
            damaged.append(statement.decode("latin-1"))
    return b"".join(sound), damaged


def blank_numbers(source: bytearray) -> None:
    """Puts zeros for the digits of every reference. It must end in something else."""
    codes = np.frombuffer(source, np.uint8)
    places = np.flatnonzero(codes == ord("#"))
    for _ in range(_DIGITS):
        places += 1
        places = places[codes.take(places) - np.uint8(ord("0")) < 10]
        if not len(places):
            break
        codes[places] = ord("0")


def _numbers_at(codes: Codes, places: Ints) -> tuple[Ints, Codes]:
    """The number that starts at each place, and how many digits it has."""
    numbers, lengths = np.zeros(len(places), np.int64), np.zeros(len(places), np.uint8)
    goes_on = np.ones(len(places), bool)
    for offset in range(_DIGITS):
        digits = codes[offset:].take(places) - np.uint8(ord("0"))
        goes_on &= digits < 10
        if not goes_on.any():
            break
        numbers *= goes_on * np.uint8(9) + np.uint8(1)
        numbers += goes_on * digits
        lengths += goes_on
    return numbers, lengths


def _names_at(codes: Codes, places: Ints) -> list[bytes]:
    """From each place up to and with the next bracket."""
    windows = sliding_window_view(codes, _NAME_LENGTH)[places]
    windows *= _PREFIXES.take((windows == ord("(")).argmax(axis=1), axis=0)
    return windows.view(f"S{_NAME_LENGTH}").ravel().tolist()
