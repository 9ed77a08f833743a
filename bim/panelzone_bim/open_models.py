"""Models given as paths, or already open in ifcopenshell."""

from __future__ import annotations

import os
import re
import sys
from collections.abc import Iterable
from pathlib import Path
from typing import Any, Protocol, Union

from panelzone.errors import InputError
from panelzone.model.text import text

_NOT_IN_A_FILE_NAME = re.compile(r'[\x00-\x1f<>:"|?*]')
_LONGEST_NAME = 60  # characters, which may take four bytes each


class OpenModel(Protocol):
    """An `ifcopenshell.file`."""

    header: Any

    def to_string(self) -> str: ...


Model = Union[str, "os.PathLike[str]", OpenModel]


def as_models(given: Model | Iterable[Model]) -> list[Path | OpenModel]:
    # An open file is itself iterable. Whoever holds one has imported ifcopenshell, which spares us doing so.
    open_file = getattr(sys.modules.get("ifcopenshell"), "file", ())
    single = isinstance(given, (str, os.PathLike, open_file)) or not isinstance(given, Iterable)
    listed: Any = [given] if single else given
    models: list[Path | OpenModel] = []
    for model in listed:
        if isinstance(model, (str, os.PathLike)):
            models.append(Path(model))
        elif isinstance(model, open_file):
            models.append(model)
        else:
            raise InputError(
                text("A model must be a path or an open ifcopenshell.file, not {kind}.", kind=type(model).__name__)
            )
    return models


def name_of(model: Path | OpenModel) -> str:
    """An open model does not know its path, so it goes by the file name in its header."""
    if isinstance(model, Path):
        return model.name
    try:
        stated = str(model.header.file_name.name)
    except (AttributeError, RuntimeError):
        stated = ""
    name = _NOT_IN_A_FILE_NAME.sub("_", re.split(r"[/\\]", stated)[-1])
    stem = re.sub(r"(?i)\.ifc\w*$", "", name)[:_LONGEST_NAME].strip(" .")
    return f"{stem if stem not in ('', 'null', 'None') else 'model'}.ifc"
