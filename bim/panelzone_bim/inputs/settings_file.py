"""The settings file: finding it beside the model, and reading it."""

from __future__ import annotations

import os
import re
import sys
from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path

from panelzone import parse_settings
from panelzone.errors import InputError
from panelzone.model.given.settings import Settings
from panelzone.model.text import joined, text
from panelzone_bim.inputs.encodings import read_decoded

if sys.version_info >= (3, 11):
    import tomllib
else:
    import tomli as tomllib

SETTINGS_NAME = "panelzone.toml"

# What a line that is not TOML looks like, and what to tell its writer.
_HINTS = (
    (r"[“”„‘’「」＂]", text('Use straight quotes (") in place of curly ones.')),
    (r"[＝［］，＃．]", text("Type = [ ] , . and # as plain characters, not full-width ones.")),
    (r"=\s*(True|False|TRUE|FALSE|[Yy]es|[Nn]o)\b", text("Write true or false, in lower case.")),
    (r'"[^"]*\\', text("Inside double quotes, write a backslash twice.")),
    (r"=\s*\d+,\d+\s*$", text("Write decimals with a point.")),
    (r"=\s*(#.*)?$", text("Give a value, or remove the line.")),
    (r"""=\s*[^\s"'\[{]""", text('Put text and quantities in quotes, as in "40 mm".')),
    (
        r"""^\s*\[[^"']*[^\w.\[\]"' -]|^\s*\[[^"']*(\w \w|[^\x00-\x7f])""",
        text('Quote the name, as in [materials."C30/37"].'),
    ),
)


def load_settings(path: str | os.PathLike[str]) -> Settings:
    """The settings in a TOML file, in any encoding that Notepad saves."""
    content, doubt = read_decoded(path)
    source = tidied(content)
    try:
        return replace(parse_settings(tomllib.loads(source)), doubt=doubt)
    except tomllib.TOMLDecodeError as error:
        raise InputError(
            text("{path} is not valid TOML: {problem}", path=path, problem=_explained(str(error), source))
        ) from None
    except RecursionError:
        raise InputError(
            text("{path} nests lists or tables too deeply to be settings. Look for stray [ or {{.", path=path)
        ) from None
    except InputError as error:
        raise InputError(text("{where}: {problem}", where=path, problem=error.args[0])) from None


def find_settings(model_paths: Iterable[str | os.PathLike[str]]) -> Path | None:
    """The panelzone.toml beside the models, if there is one."""
    folders = dict.fromkeys(Path(os.path.abspath(path)).parent for path in model_paths)
    found = [folder / SETTINGS_NAME for folder in folders if (folder / SETTINGS_NAME).is_file()]
    for other in found[1:]:
        if load_settings(other) != load_settings(found[0]):
            raise InputError(
                text(
                    "{first} and {other} hold different settings. Choose one with --config.",
                    first=found[0],
                    other=other,
                )
            )
    for folder in folders if not found else ():
        # Notepad adds .txt and Explorer hides it. Going on without the settings would mislead.
        if (folder / f"{SETTINGS_NAME}.txt").is_file():
            raise InputError(
                text(
                    "Rename {path}.txt to {name}, or name it with --config.",
                    path=folder / SETTINGS_NAME,
                    name=SETTINGS_NAME,
                )
            )
    return found[0] if found else None


def tidied(text: str) -> str:
    """Without what editors add unseen: other line ends, an end-of-file mark, and wide or unbreakable spaces.

    Names are compared whatever their spacing, so changing the spaces inside one does no harm.
    """
    return re.sub("[\xa0\u3000]", " ", re.sub(r"\r+\n?", "\n", text)).rstrip("\x1a")


def _explained(message: str, source: str) -> str:
    lines = source.split("\n")
    position = re.search(r"at line (\d+)", message)
    line = lines[int(position[1]) - 1] if position else source.rstrip().rpartition("\n")[2]
    if re.search("twice|overwrite", message):
        hint: str = text("Give each key and each table once.")
    else:
        hint = next((hint for pattern, hint in _HINTS if re.search(pattern, line)), "")
    return joined("\n", (text("{message}. The line is: {line}", message=message, line=line.strip()[:120]), hint))
