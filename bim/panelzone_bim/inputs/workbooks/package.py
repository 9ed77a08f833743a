"""What the sheets of a workbook share: their list, the texts and the styles. Namespaces are passed over, since Strict
OOXML differs in little else."""

from __future__ import annotations

import io
import posixpath
import re
import zipfile
from collections.abc import Iterator
from typing import Any, NamedTuple

from lxml import etree

from panelzone_bim.inputs.workbooks.cells import STRUCK, Worded

Node = Any
_SAFELY: dict[str, Any] = {"resolve_entities": False, "no_network": True, "remove_comments": True, "remove_pis": True}
_ESCAPE = re.compile(r"_x((?![dD][89a-fA-F])[0-9A-Fa-f]{4})_")
_DATES = {*range(14, 23), *range(27, 37), *range(45, 48), *range(50, 59)}  # built-in formats, East Asia's among them
_FORMAT_PART = re.compile(r'"([^"]*)"|\\(.)|(\[[^\]]*\]|[_*].)|(general|[#0?][#0?,.]*(?:e[+-]0+)?%?)|(.)', re.I)


class Style(NamedTuple):
    struck: bool = False
    is_date: bool = False
    before: str = ""  # the words that its format puts round a number
    after: str = ""
    digits: int = 0  # to which it pads a whole number

    def shown(self, number: str) -> str:
        if self.is_date:  # as Excel makes of 2-3; its serial number would pass for a value
            from openpyxl.utils.datetime import from_excel

            return str(from_excel(min(max(float(number), 0), 2e6)))
        if not (self.before or self.after) or number.startswith("-"):
            return number
        worded = Worded(self.before + number.zfill(self.digits) + self.after)
        worded.number = number
        return worded


PLAIN = Style()
# Text in pieces, each with whether it is struck through. None where it follows its cell.
Runs = tuple[tuple[str, "bool | None"], ...]


class Page(NamedTuple):
    title: str
    part: str
    hidden: bool


class Package:
    def __init__(self, archive: zipfile.ZipFile) -> None:
        self._archive = archive
        self._names = {name.replace("\\", "/").lower(): name for name in archive.namelist()}
        (main,) = self.related("", "officeDocument").values()
        book, sheets = parse(self.read(main)), self.related(main, "worksheet")
        self.pages = [
            Page(sheet.get("name", ""), sheets[key], sheet.get("state", "visible") != "visible")
            for sheet in book.iterfind("{*}sheets/{*}sheet")
            for name, key in sheet.items()
            if name.endswith("}id") and key in sheets
        ]
        calculation = {name: value for one in book.iterfind("{*}calcPr") for name, value in one.items()}
        # A program that cannot calculate saves zeros or old values, and leaves this for Excel.
        self.uncalculated = is_on(calculation.get("fullCalcOnLoad"))
        self.manual = calculation.get("calcMode") == "manual"
        self.texts = [
            read_text(item)
            for part in self.related(main, "sharedStrings").values()
            for item in each_of(self.read(part), "si")
        ]
        self.styles = {
            str(number): style
            for part in self.related(main, "styles").values()
            for number, style in enumerate(_styles(parse(self.read(part))))
            if style != PLAIN
        }

    def read(self, part: str) -> bytes:
        return self._archive.read(self._names[part.lower()])

    def related(self, part: str, kind: str) -> dict[str, str]:
        """The parts of one kind that this one refers to, by the ids that it knows them by."""
        folder, name = posixpath.split(part)
        listed = posixpath.join(folder, "_rels", f"{name}.rels")
        links = parse(self.read(listed)) if listed.lower() in self._names else ()
        found = {
            link.get("Id"): posixpath.normpath(posixpath.join("/", folder, link.get("Target"))).lstrip("/")
            for link in links
            if link.get("Type", "").endswith(f"/{kind}")
        }
        return {key: path for key, path in found.items() if kind == "worksheet" or path.lower() in self._names}


def parse(data: bytes) -> Node:
    return etree.fromstring(data, etree.XMLParser(**_SAFELY))


def each_of(data: bytes, tag: str) -> Iterator[Node]:
    """The elements of one name, each forgotten once it has been used."""
    for _, element in etree.iterparse(io.BytesIO(data), tag=f"{{*}}{tag}", **_SAFELY):
        yield element
        element.clear()
        while element.getprevious() is not None:
            del element.getparent()[0]


def is_on(value: str | None) -> bool:
    return value in ("1", "true")


def read_text(item: Node) -> str | Runs:
    """Of a shared or an inline string, without its phonetic guide."""
    if len(item) == 1 and not len(item[0]):
        return unescaped(item[0].text or "")
    runs = [(item.findtext("{*}t", ""), None)] + [
        (run.findtext("{*}t", ""), None if (font := run.find("{*}rPr")) is None else _is_struck(font))
        for run in item.iterfind("{*}r")
    ]
    return tuple((unescaped(words), struck) for words, struck in runs)


def standing(runs: Runs, style: Style) -> str:
    """What is not struck through, as when an old value is left beside the new one."""
    kept = "".join(words for words, struck in runs if not (style.struck if struck is None else struck))
    return kept if kept.strip() or not any(words.strip() for words, _ in runs) else STRUCK


def unescaped(words: str) -> str:
    return _ESCAPE.sub(lambda found: chr(int(found[1], 16)), words) if "_x" in words else words


def _is_struck(font: Node) -> bool:
    return any(is_on(strike.get("val", "1")) for strike in font.iterfind("{*}strike"))


def _styles(root: Node) -> Iterator[Style]:
    struck = {number for number, font in enumerate(root.iterfind("{*}fonts/{*}font")) if _is_struck(font)}
    formats = {
        int(each.get("numFmtId")): _format(each.get("formatCode", "")) for each in root.iterfind("{*}numFmts/{*}numFmt")
    }
    for each in root.iterfind("{*}cellXfs/{*}xf"):
        number = int(each.get("numFmtId", 0))
        yield formats.get(number, Style(is_date=number in _DATES))._replace(struck=int(each.get("fontId", 0)) in struck)


def _format(code: str) -> Style:
    """From its first section, which is for positive numbers."""
    words, digits = [""], 0
    for quoted, escaped, _, number, other in _FORMAT_PART.findall(code):
        if other == ";":
            break
        if other and other.lower() in "ymdhs":
            return Style(is_date=True)
        if number:
            words.append("")
            digits = len(number) if set(number) == {"0"} else 0
        words[-1] += quoted + escaped + other
    if len(words) != 2 or not "".join(words).strip():
        return PLAIN
    return Style(False, False, words[0].lstrip(), words[1].rstrip(), digits)
