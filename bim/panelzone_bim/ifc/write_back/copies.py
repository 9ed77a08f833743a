"""What every copy of a model needs: a name that is no input's, the text that was read, and room for new statements."""

from __future__ import annotations

import itertools
import os
import re
from collections.abc import Iterable, Sequence
from pathlib import Path

from panelzone.errors import InputError
from panelzone.model.scene import Source
from panelzone.model.text import text
from panelzone_bim.atomic import replacing
from panelzone_bim.ifc.source import IfcSource
from panelzone_bim.ifc.step import container


def copy_names(sources: Sequence[Source], word: str, folder: str | os.PathLike[str] | None) -> list[str]:
    """A distinct NAME.word.ifc for each source. None is the name of an input that lies in `folder`."""
    suffixes = re.compile(rf"(?:\.checked|\.{word})*(?:\.ifc)?(?:\.ifc|\.ifczip|\.zip|\.e2k|\.\$et)?$", re.IGNORECASE)
    names: dict[str, str] = {}
    for source in sources:
        stem = suffixes.sub("", Path(source.path or source.name).name, count=1) or "model"
        for count in itertools.count(1):
            name = f"{stem}.{word}.ifc" if count == 1 else f"{stem}-{count}.{word}.ifc"
            while folder is not None and is_an_input(Path(folder, name), sources):
                name = name.removesuffix(".ifc") + f".{word}.ifc"
            # Windows and macOS take names that differ by case for one file.
            if name.casefold() not in names:
                names[name.casefold()] = name
                break
    return list(names.values())


def is_an_input(path: Path, sources: Sequence[Source]) -> bool:
    return any(container.same_file(path, Path(source.path)) for source in sources if source.path)


def text_as_read(source: IfcSource) -> bytes | bytearray:
    data = source.data or container.load(Path(source.path))
    if container.fingerprint(data) != source.fingerprint:
        raise InputError(text("{path} has changed since it was read. Check it again.", path=source.path))
    return data


def write_with(target: Path, data: bytes | bytearray, end: int, statements: Iterable[str]) -> None:
    """The statements go before the ENDSEC at `end`, with the file's own line ends."""
    line_start = data.rfind(b"\n", 0, end) + 1
    line_end = "\r\n" if data.endswith(b"\r\n", 0, line_start) else "\n"
    at = line_start if not data[line_start:end].strip() else end
    with replacing(target) as stream:
        stream.write(memoryview(data)[:at])
        stream.write(line_end.join([*statements, ""]).encode("ascii"))
        stream.write(memoryview(data)[at:])
