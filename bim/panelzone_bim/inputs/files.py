"""The files and settings that a command starts from."""

from __future__ import annotations

import os
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Union

from panelzone.model.given.settings import Settings
from panelzone_bim.inputs.settings_file import find_settings, load_settings
from panelzone_bim.open_models import Model

File = Union[str, "os.PathLike[str]"]


def as_paths(files: File | Iterable[File]) -> list[Path]:
    return [Path(file) for file in ([files] if isinstance(files, (str, os.PathLike)) else files)]


def settings_for(models: Sequence[Model], config: File | Settings | None) -> tuple[Settings, Path | None]:
    """The settings given, or else those beside the models; and the file that they came from."""
    if isinstance(config, Settings):
        return config, None
    path = Path(config) if config else find_settings(each for each in models if isinstance(each, (str, os.PathLike)))
    return (load_settings(path) if path else Settings()), path
