"""Getting a model's bytes from a plain or zipped file."""

from __future__ import annotations

import codecs
import zipfile
import zlib
from pathlib import Path

from panelzone.errors import InputError
from panelzone.model.text import sentences, text
from panelzone_bim.ifc import limits
from panelzone_bim.open_models import OpenModel

_ZIP_FAULTS = (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, ValueError)


def load(path: Path) -> bytearray:
    """The STEP text in `path`, unzipped if need be."""
    try:
        if path.is_dir():
            raise InputError(text("{path} is a folder. Name the IFC files in it.", path=path))
        if path.exists() and not path.is_file():
            raise InputError(text("{path} is not a regular file.", path=path))
        _refuse_if_large(path, path.stat().st_size, unzipped=False)
        with open(path, "rb") as stream:
            zipped = stream.read(2) == b"PK"
        data = bytearray(_unzip(path)) if zipped else _read(path)
    except FileNotFoundError:
        raise InputError(text("{path} does not exist.", path=path)) from None
    except OSError as error:
        raise InputError(text("Cannot read {path}: {cause}.", path=path, cause=error.strerror or error)) from error
    if not data or data.isspace():
        raise InputError(text("{path} is empty.", path=path))
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        raise InputError(text("{path} is saved as UTF-16, which IFC does not allow. Save it as UTF-8.", path=path))
    return data


def text_of(model: OpenModel, name: str) -> bytes:
    """The STEP text of a model as it stands in memory, unsaved edits included."""
    try:
        data = model.to_string().encode("utf-8", "replace")
    except (AttributeError, RuntimeError) as error:
        raise InputError(
            text("ifcopenshell cannot give {name} as text. Save it as an .ifc file and check that.", name=name)
        ) from error
    _refuse_if_large(Path(name), len(data), unzipped=False)
    return data


def fingerprint(data: bytes | bytearray) -> tuple[int, int]:
    return len(data), zlib.crc32(data)


def same_file(first: Path, second: Path) -> bool:
    try:
        return first.samefile(second)
    except OSError:
        return False


def _read(path: Path) -> bytearray:
    with open(path, "rb") as stream:
        data = bytearray(path.stat().st_size)
        del data[stream.readinto(data) :]
    return data


def _unzip(path: Path) -> bytes:
    try:
        with zipfile.ZipFile(path) as archive:
            models = [
                entry
                for entry in archive.infolist()
                if entry.filename.lower().endswith(".ifc") and not entry.filename.startswith("__MACOSX/")
            ]
            if len(models) != 1:
                raise InputError(
                    text(
                        "{path} holds {count} .ifc files. A zipped model must hold exactly one.",
                        path=path,
                        count=len(models),
                    )
                )
            if models[0].compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
                raise InputError(
                    text("{path} is not zipped with Deflate. Unzip it and check the .ifc file.", path=path)
                )
            _refuse_if_large(path, models[0].file_size, unzipped=True)
            with archive.open(models[0]) as stream:
                # Asking for a size keeps an archive that understates it from filling the memory.
                return stream.read(models[0].file_size + 1)
    except _ZIP_FAULTS as error:
        raise InputError(
            text("{path} is a zip file that is damaged, cut off or locked: {cause}.", path=path, cause=str(error))
        ) from error


def _refuse_if_large(path: Path, size: int, *, unzipped: bool) -> None:
    if size > limits.FILE_BYTES:
        facts = {"path": path, "size": size / 1e6, "limit": limits.FILE_BYTES / 1e6}
        cause = (
            text("{path} is {size:,.0f} MB once unzipped, over the limit of {limit:,.0f} MB.", **facts)
            if unzipped
            else text("{path} is {size:,.0f} MB, over the limit of {limit:,.0f} MB.", **facts)
        )
        raise InputError(sentences(cause, text("Export it in parts and check them together.")))
