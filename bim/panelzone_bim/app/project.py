"""A project folder: its input files, which of them are in use, and the little that the app has to remember."""

from __future__ import annotations

import itertools
import json
import os
import re
import shutil
import threading
from collections.abc import Iterable, Mapping
from functools import lru_cache
from pathlib import Path
from typing import IO, Any, NamedTuple

from panelzone.errors import InputError
from panelzone.model.text import text
from panelzone_bim.atomic import Stamp, check_writable, move, replacing, stamp_of, write_atomically
from panelzone_bim.inputs.encodings import read_text
from panelzone_bim.inputs.other_kinds import advice_on
from panelzone_bim.inputs.settings_file import SETTINGS_NAME

OUT = "panelzone-out"  # as for `panelzone check`, so that both work on one issues.bcf
NOTES = "review.json"
SUFFIXES = {
    **dict.fromkeys((".ifc", ".ifczip"), "model"),
    **dict.fromkeys((".csv", ".tsv", ".txt", ".xlsx", ".xlsm"), "table"),
    **dict.fromkeys((".e2k", ".$et"), "analysis"),
    **dict.fromkeys((".bcf", ".bcfzip"), "issues"),
    ".toml": "settings",
}
INPUT_KINDS = ("model", "schedule", "forces", "analysis")
_UNSAFE_NAME = re.compile(r'(?i)[\x00-\x1f<>:"/\\|?*\ud800-\udfff]|^[. ]|^(con|prn|aux|nul|com\d|lpt\d)\.')
_LONGEST_NAME = 200  # bytes
_ROWS_TRIED = 200
_NOTES = {
    **dict.fromkeys(("files", "checked", "carried", "reviewed", "removed"), list),
    **dict.fromkeys(("before", "minutes", "drafts", "counts", "answers", "accepted"), dict),
    **dict.fromkeys(("round", "series", "problems"), int),
}


class InputFile(NamedTuple):
    name: str
    kind: str  # one of INPUT_KINDS, or "missing"
    in_use: bool


class Project:
    def __init__(self, folder: Path) -> None:
        self.folder = folder.resolve()
        self._noting = threading.RLock()
        check_writable(self.out)
        self.out.mkdir(parents=True, exist_ok=True)

    def inside(self, *names: str) -> Path:
        """A path in the folder. A link that leads out of it is refused."""
        path = self.folder.joinpath(*names)
        if not Path(os.path.realpath(path)).is_relative_to(self.folder):
            raise InputError(text("{name} leads out of the project folder, so it is not used.", name="/".join(names)))
        return path

    @property
    def out(self) -> Path:
        return self.inside(OUT)

    @property
    def issues(self) -> Path:
        return self.inside(OUT, "issues.bcf")

    @property
    def settings(self) -> Path:
        return self.inside(self.notes().get("settings", SETTINGS_NAME))

    @property
    def round(self) -> int:
        return max(1, self.notes().get("round", 1))

    def notes(self) -> dict[str, Any]:
        """What review.json holds. No decision is kept there, so whatever is damaged in it is only passed over."""
        with self._noting:
            return read_notes(self.inside(OUT, NOTES))

    def note(self, **changes: Any) -> None:
        with self._noting:
            notes = self.notes()
            changed = {key: value for key, value in {**notes, **changes}.items() if value is not None}
            if changed != notes:
                write_atomically(self.inside(OUT, NOTES), json.dumps(changed, indent=1).encode())

    def typed(self, section: str) -> dict[str, str]:
        """Text that is kept as it is typed: the "minutes", or "drafts" of what has not been sent yet."""
        return {name: words for name, words in self.notes().get(section, {}).items() if isinstance(words, str)}

    def keep_typed(self, section: str, words: Mapping[str, str | None]) -> None:
        with self._noting:
            kept = {**self.typed(section), **words}
            self.note(**{section: {name: one for name, one in kept.items() if one is not None}})

    def in_use(self) -> list[str]:
        """In the order that they were added, since the first model gives the coordinates."""
        return [name for name in self.notes().get("files", ()) if isinstance(name, str) and _is_plain(name)]

    def last_reviewed(self) -> list[str]:
        """The files of the last check that gave results, as far as they are still there."""
        return [name for name in map(str, self.notes().get("reviewed", ())) if _is_plain(name) and self.kind(name)]

    def files(self) -> list[InputFile]:
        """Those in use, and then the folder's others that nobody has removed."""
        used = self.in_use()
        listed = (*used, *self.notes().get("removed", ()))
        others = sorted(
            path.name for path in self.folder.iterdir() if path.name not in listed and not path.is_symlink()
        )
        kinds = {name: self.kind(name) for name in (*used, *filter(_is_plain, others))}
        return [
            InputFile(name, kind or "missing", name in used)
            for name, kind in kinds.items()
            if kind in INPUT_KINDS or name in used
        ]

    def kind(self, name: str) -> str:
        """Empty for a file that is of no use."""
        try:
            return kind_of(self.inside(name))
        except InputError:
            return ""

    def use(self, add: Iterable[str] = (), remove: Iterable[str] = (), instead: dict[str, str] | None = None) -> None:
        """`instead` gives the file that takes another's place. There is one analysis model at most."""
        add, remove, instead = list(add), set(remove), instead or {}
        for name in (*add, *instead.values()):
            if not _is_plain(name) or kind_of(self.inside(name)) not in INPUT_KINDS:
                raise InputError(text("{name} is not a file that can be checked.", name=name))
        with self._noting:
            names = [*(instead.get(name, name) for name in self.in_use() if name not in remove), *add]
            analyses = [name for name in names if SUFFIXES.get(Path(name).suffix.lower()) == "analysis"]
            self.note(files=[name for name in dict.fromkeys(names) if name not in analyses or name == analyses[-1]])
            self.note(removed=[name for name in self.notes().get("removed", ()) if name not in names] or None)

    def remove(self, name: str) -> None:
        """From the check and from the list. The file stays in the folder, since it may be the only copy."""
        with self._noting:
            self.use(remove=[name])
            self.note(removed=[*self.notes().get("removed", ()), name])

    def receive(self, name: str, stream: IO[bytes], size: int | None = None) -> tuple[Path, str]:
        """Keep a file, and give its path and kind. No file is ever replaced: a name that is taken gets a number."""
        stem, suffix = os.path.splitext(name)
        kind = SUFFIXES.get(suffix.lower())
        if not _is_plain(name):
            raise InputError(text("{name} cannot be used as a file name. Rename the file.", name=name[:80]))
        if not kind:
            raise _unknown_kind(name)
        where = (OUT, "returned") if kind in ("issues", "settings") else ()
        numbered = (f"{stem} ({count}){suffix}" if count > 1 else name for count in itertools.count(1))
        arrived = self.inside(OUT, f".arriving-{threading.get_ident()}{suffix}")
        try:
            with replacing(arrived) as target:
                shutil.copyfileobj(stream, target)
                if not target.tell() or size not in (None, target.tell()):
                    raise InputError(text("{name} is empty, or did not arrive whole.", name=name))
            with self._noting:
                paths = (self.inside(*where, one) for one in numbered)
                path = next(one for one in paths if not os.path.lexists(one) or same_bytes(one, arrived))
                is_new = not path.exists()
                if is_new:
                    path.parent.mkdir(exist_ok=True)
                    move(arrived, path)
        finally:
            arrived.unlink(missing_ok=True)
        try:
            return path, kind_of(path)
        except InputError:
            if is_new:
                path.unlink()
            raise


def read_notes(path: Path) -> dict[str, Any]:
    try:
        stored = dict(json.loads(read_text(path)))
    except (InputError, ValueError, TypeError, RecursionError):
        return {}
    return {key: value for key, value in stored.items() if isinstance(value, _NOTES.get(key, str))}


def kind_of(path: Path) -> str:
    kind = SUFFIXES.get(path.suffix.lower())
    if not path.is_file():
        raise InputError(text("There is no file {name}.", name=path.name))
    if not kind:
        raise _unknown_kind(path.name)
    kind = _table_kind(path, stamp_of(path)) if kind == "table" else kind
    if not kind:
        raise InputError(
            text(
                "{name} holds neither a reinforcement schedule nor member forces. A schedule needs headings such as "
                "Storey, Mark and Main bars; forces need Member, Case and P.",
                name=path.name,
            )
        )
    return kind


def same_bytes(first: Path, second: Path) -> bool:
    if not first.is_file() or first.stat().st_size != second.stat().st_size:
        return False
    with open(first, "rb") as one, open(second, "rb") as other:
        return all(block == other.read(len(block)) for block in iter(lambda: one.read(2**20), b""))


@lru_cache(maxsize=256)
def _table_kind(path: Path, stamp: Stamp) -> str:
    from panelzone_bim.inputs.forces.headers import read_header
    from panelzone_bim.inputs.schedules.headings import starts_header
    from panelzone_bim.inputs.schedules.reading import tables_of
    from panelzone_bim.inputs.sheets import read_sheets

    def heads_forces(row: list[str]) -> object:
        return read_header(row, "", "")

    for sheet in read_sheets(path, heads_forces):
        if any(heads_forces(row) for _, row in itertools.islice(sheet.rows, _ROWS_TRIED)):
            return "forces"
    return "schedule" if any(tables_of(sheet).tables for sheet in read_sheets(path, starts_header)) else ""


def _is_plain(name: str) -> bool:
    return bool(name) and not _UNSAFE_NAME.search(name) and len(name.encode()) <= _LONGEST_NAME


def _unknown_kind(name: str) -> InputError:
    if advice := advice_on(name):
        return InputError(advice)
    return InputError(
        text(
            "{name} is not a kind of file that Panelzone reads. Give a model as IFC, a schedule or forces as XLSX or "
            "CSV, an ETABS model as E2K, or issues as BCF.",
            name=name,
        )
    )
