"""A BCF archive in memory, and its zip file."""

from __future__ import annotations

import contextlib
import zipfile
import zlib
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path, PureWindowsPath

from panelzone.errors import InputError
from panelzone.model.text import text
from panelzone_bim.atomic import Stamp, replacing
from panelzone_bim.bcf.files.topic import MARKUP, Topic
from panelzone_bim.bcf.files.xml import Unusable, add, node, parse, serialise
from panelzone_bim.bcf.files.zipping import UTF8_FLAG, Content, write_zip

VERSIONS = ("2.1", "3.0")
VERSION_FILE = "bcf.version"

MAX_BYTES = 2_000_000_000  # zipped or unzipped
MAX_XML_BYTES = 20_000_000  # one file
MAX_MARKUP_BYTES = 200_000_000  # all topics together, since they are held parsed
MAX_ENTRIES = 500_000

_ROOT_XML = (VERSION_FILE, "project.bcfp", "extensions.xml", "extensions.xsd", "documents.xml")
_ZIP_FAULTS = (zipfile.BadZipFile, zlib.error, EOFError, ValueError, NotImplementedError, OverflowError)


@dataclass
class Archive:
    version: str
    topics: dict[str, Topic] = field(default_factory=dict)  # by lower-case GUID
    files: dict[str, bytes] = field(default_factory=dict)  # whatever belongs to no topic
    # The files of each topic that this round opens, by its GUID. Nothing reads those again, so they are not parsed.
    opened: dict[str, Mapping[str, Content]] = field(default_factory=dict)

    @classmethod
    def empty(cls, version: str) -> Archive:
        return cls(version, files={VERSION_FILE: version_file(version)})

    def add(self, topic: Topic) -> None:
        self.topics[topic.guid] = topic

    def entries(self) -> dict[str, Content]:
        entries: dict[str, Content] = dict(self.files)
        folders = {name.partition("/")[0].lower() for name in self.files if name.endswith(f"/{MARKUP}")}
        kept: list[tuple[str, Mapping[str, Content]]] = [
            (topic.folder, {**topic.files, **topic.later, MARKUP: topic.markup()}) for topic in self.topics.values()
        ]
        for folder, files in (*kept, *self.opened.items()):
            while folder.lower() in folders:  # two archives may use one folder name for different topics
                folder += "_"
            folders.add(folder.lower())
            entries.update({f"{folder}/{name}": data for name, data in files.items()})
        return entries


def version_file(version: str) -> bytes:
    root = node("Version", VersionId=version)
    if version == "2.1":
        add(root, "DetailedVersion", version)
    return serialise(root)


def read_archive(path: Path) -> Archive:
    try:
        return _sort_out(_unwrapped(_unzip(path)))
    except Unusable as error:
        raise InputError(
            text(
                "Cannot use {path} as the previous round: {problem}. Export it again, or move it aside to start "
                "afresh.",
                path=path,
                problem=error.args[0],
            )
        ) from error
    except OSError as error:
        raise InputError(
            text("Cannot read the previous round {path}: {cause}.", path=path, cause=error.strerror or error)
        ) from error


def write_archive(archive: Archive, path: Path, as_read: Stamp | None = None) -> None:
    entries = archive.entries()
    for name in list(entries):
        while (name := name.rpartition("/")[0]) and f"{name}/" not in entries:
            entries[f"{name}/"] = b""
    names = sorted(sorted(entries), key=lambda name: "/" in name)
    with replacing(path, as_read) as stream:
        write_zip(stream, ((name, entries[name]) for name in names))


def _unzip(path: Path) -> dict[str, bytes]:
    _within(path.stat().st_size, MAX_BYTES, text("it is"))
    entries: dict[str, bytes] = {}
    try:
        with zipfile.ZipFile(path) as zipped:
            _check_sizes(zipped.infolist())
            for info in zipped.infolist():
                name = _safe_name(info)
                if name.startswith("__MACOSX/") or name.rpartition("/")[2].startswith(("._", ".DS_Store")):
                    continue  # Finder's own
                with zipped.open(info) as stream:
                    data = stream.read(info.file_size + 1)  # never more than it declares
                if name and not name.endswith("/") and entries.setdefault(name, data) != data:
                    raise Unusable(text("it holds two different files named {name}", name=repr(name)))
    except _ZIP_FAULTS as error:
        raise Unusable(text("it is damaged or not a BCF archive ({detail})", detail=str(error))) from error
    return entries


def _unwrapped(entries: dict[str, bytes]) -> dict[str, bytes]:
    """Zipping the folder that an archive was unpacked into puts everything one level down."""
    top = next(iter(entries), "").partition("/")[0] + "/"
    if top + VERSION_FILE in entries and all(name.startswith(top) for name in entries):
        return {name.removeprefix(top): data for name, data in entries.items()}
    return entries


def _check_sizes(infos: list[zipfile.ZipInfo]) -> None:
    if len(infos) > MAX_ENTRIES:
        raise Unusable(text("it holds {count:,} files, and the limit is {most:,}", count=len(infos), most=MAX_ENTRIES))
    _within(sum(info.file_size for info in infos), MAX_BYTES, text("it unzips to"))
    _within(
        sum(i.file_size for i in infos if i.filename.endswith(MARKUP)), MAX_MARKUP_BYTES, text("its topics unzip to")
    )
    for info in infos:
        if info.flag_bits & 1:
            raise Unusable(text("it is protected by a password"))
        if info.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            raise Unusable(
                text("{name} is damaged or compressed in a way that BCF tools do not read", name=repr(info.filename))
            )


def _within(size: int, limit: int, what: str) -> None:
    if size > limit:
        raise Unusable(
            text(
                "{what} {size:,.0f} MB, and the limit is {limit:,.0f} MB",
                what=what,
                size=size / 1000000.0,
                limit=limit / 1000000.0,
            )
        )


def _safe_name(info: zipfile.ZipInfo) -> str:
    name = info.filename.replace("\\", "/")
    if not (info.flag_bits & UTF8_FLAG or name.isascii()):
        with contextlib.suppress(UnicodeError):  # some tools write UTF-8 without saying so
            name = name.encode("cp437").decode("utf-8")
    parts = name.split("/")
    if ".." in parts or (name.startswith("/") and name != "/") or (":" in name and PureWindowsPath(name).drive):
        raise Unusable(text("the name {name} points outside the archive", name=repr(info.filename)))
    return "/".join(part for part in parts if part not in ("", ".")) + "/" * name.endswith("/")


def _sort_out(entries: dict[str, bytes]) -> Archive:
    for name, data in entries.items():
        is_markup = name.endswith(f"/{MARKUP}")
        if is_markup or name in _ROOT_XML or name.endswith(".bcfv"):
            _within(len(data), MAX_XML_BYTES, text("{name} is", name=repr(name)))
            if data and not is_markup:
                parse(data, name)
    archive = Archive(_version(entries))
    folders: dict[str, dict[str, bytes]] = {}
    for name, data in entries.items():
        folder, slash, rest = name.partition("/")
        if slash and f"{folder}/{MARKUP}" in entries:
            folders.setdefault(folder, {})[rest] = data
        else:
            archive.files[name] = data
    for folder, files in sorted(folders.items()):
        topic = Topic(folder, files, archive.version)
        if topic.guid in archive.topics:
            raise Unusable(
                text(
                    "the folders {first} and {folder} hold the same topic",
                    first=repr(archive.topics[topic.guid].folder),
                    folder=repr(folder),
                )
            )
        archive.add(topic)
    return archive


def _version(entries: dict[str, bytes]) -> str:
    if not entries.get(VERSION_FILE):
        raise Unusable(text("it has no {name} at its top, so it is not a BCF 2.1 or 3.0 archive", name=VERSION_FILE))
    version = parse(entries[VERSION_FILE], VERSION_FILE).get("VersionId", "").strip()
    if version not in VERSIONS:
        raise Unusable(text("it is BCF version {version}, and only 2.1 and 3.0 are read", version=repr(version)))
    return version
