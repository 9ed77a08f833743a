"""Changing the settings file in place, with its comments and its layout kept."""

from __future__ import annotations

import re
import uuid
from collections.abc import Collection, Mapping, Sequence
from datetime import date
from pathlib import Path
from typing import Any, Callable

import tomlkit
from tomlkit.exceptions import TOMLKitError
from tomlkit.items import Array, InlineTable, Item, Table

from panelzone import parse_settings
from panelzone.errors import InputError
from panelzone.grades.names import folded
from panelzone.model.text import text
from panelzone.settings.answers import written_values
from panelzone.settings.parsing import FORMAT
from panelzone_bim.atomic import retried, stamp_of, write_atomically
from panelzone_bim.inputs.encodings import read_text
from panelzone_bim.inputs.settings_file import load_settings, tidied, tomllib

Document = Any  # a tomlkit document, or a table in one

_GONE = f"# {uuid.uuid4().hex}"  # marks the heading of an entry that is removed, since its comments must stay
_LONG_LIST = 3


@retried
def edit_settings(path: Path, change: Callable[[Document], None]) -> None:
    """Apply a change to the file as it is now. If the outcome would not be good settings, nothing is written."""
    found = stamp_of(path)
    if found:
        load_settings(path)  # it says best what is wrong with a file that was edited by hand
    original = read_text(path) if found else ""
    before = tidied(original) if found else f"format = {FORMAT}\n"
    try:
        document = tomlkit.parse(before if before.endswith("\n") or not before else before + "\n")
        change(document)
        after = re.sub(rf"(?m)^.*{_GONE}\n", "", tomlkit.dumps(document))
        meant, written = _pruned(document.unwrap()), tomllib.loads(after)
    except (TOMLKitError, tomllib.TOMLDecodeError) as error:
        raise _cannot_edit(path) from error
    if _pruned(written) != meant:
        raise _cannot_edit(path)
    parse_settings(written)
    after += "".join(f"{line}\n" for line in re.findall(r"(?m)^[ \t]*(#.*)$", before) if line not in after)
    if after != before:
        write_atomically(path.resolve(), after.replace("\n", "\r\n" if "\r\n" in original else "\n").encode(), found)


def read_plain(path: Path) -> dict[str, Any]:
    """The file's values as they were typed."""
    return tomllib.loads(tidied(read_text(path))) if path.exists() else {}


def value_at(document: Document, path: Sequence[str]) -> Any:
    for name in path:
        if isinstance(document, str) and name == "grade":  # a material may be given as its grade alone
            return document
        document = document.get(_own_spelling(document, name)) if isinstance(document, Mapping) else None
    return document


def set_value(document: Document, path: Sequence[str], value: Any) -> None:
    """None removes it."""
    *tables, key = path
    if value is None and value_at(document, path) is None:
        return
    for depth, name in enumerate(tables):
        name = _own_spelling(document, name)
        held = document.get(name)
        if isinstance(held, str):
            document[name] = _inline({"grade": str(held)})
        elif held is None:
            is_inline = isinstance(document, InlineTable) or (tables[0] == "defaults" and depth > 0)
            document[name] = tomlkit.inline_table() if is_inline else tomlkit.table(depth < len(tables) - 1 or None)
        parent, document = document, document[name]
    if value is not None:
        document[_own_spelling(document, key)] = value
        return
    _remove_key(document, _own_spelling(document, key))
    if isinstance(document, InlineTable) and not document:
        _remove_key(parent, name)


def sign_answers(document: Document, before: Mapping[str, Any], who: str) -> None:
    """Note in [answers] who changed each value that differs from the plain data `before`."""
    was, now = written_values(before), written_values(document.unwrap())
    for path in (*was, *now):
        if path not in now:
            set_value(document, ("answers", ".".join(path)), None)
        elif who and was.get(path) != now[path]:
            set_value(document, ("answers", ".".join(path)), _inline({"value": now[path], **_signature(who)}))


def _signature(who: str) -> dict[str, Any]:
    return {"who": who, "date": date.today()} if who else {}


def add_entry(document: Document, section: str, values: Mapping[str, Any]) -> None:
    """To [[members]] or [[waivers]]."""
    if isinstance(document.get(section), Array):
        document[section].append(_inline(values))
        return
    entry = tomlkit.table()
    entry.update({key: _listed(value) if isinstance(value, list) else value for key, value in values.items()})
    if section not in document:
        document[section] = tomlkit.aot()
    document[section].append(entry)
    entry.trivia.indent = "\n"


def ids_of(entry: Document) -> list[str]:
    ids = entry.get("ids", entry.get("id", []))
    return [str(ids)] if isinstance(ids, str) else [str(id) for id in ids]


def remove_ids(document: Document, section: str, index: int, ids: Collection[str]) -> None:
    """From an entry, which goes too if it has no others."""
    entry = document[section][index]
    if set(ids_of(entry)) <= set(ids):
        remove_entry(document, section, index)
    else:
        for id in filter(ids.__contains__, ids_of(entry)):
            entry["ids" if "ids" in entry else "id"].remove(id)


def remove_entry(document: Document, section: str, index: int) -> None:
    """Go from the last to the first, since the others may move up."""
    entry = document[section][index]
    if not isinstance(entry, Table):
        del document[section][index]
        return
    if entry.trivia.comment:
        entry.add(tomlkit.comment(entry.trivia.comment.lstrip("# ")))
    for key in list(entry):
        _remove_key(entry, key)
    entry.trivia.comment = _GONE


def pin_beams(document: Document, ids: Sequence[str], pinned: bool, who: str = "") -> None:
    """Entries that say only which beams are pinned are kept up. Others are overruled by a later one."""
    entries, lifted, home = document.get("members", []), set(), None
    for index in reversed(range(len(entries))):
        entry = entries[index]
        if not _only_pins(entry):
            continue
        if entry["pinned"] != pinned:
            lifted |= set(ids_of(entry)) & set(ids)
            remove_ids(document, "members", index, ids)
        elif index == len(entries) - 1 and isinstance(entry["ids"], list):
            home = entry if {key: entry[key] for key in ("who", "date") if key in entry} == _signature(who) else None
    is_by_id_alone = not value_at(document, ("defaults", "pinned")) and not any(
        entry.get("pinned") and not _only_pins(entry) for entry in entries
    )
    wanted = [id for id in ids if pinned or not (is_by_id_alone and id in lifted)]
    if home is not None:
        home["ids"].extend([id for id in wanted if id not in ids_of(home)])
    elif wanted:
        add_entry(document, "members", {"ids": wanted, "pinned": pinned, **_signature(who)})


def _only_pins(entry: Document) -> bool:
    return set(entry) - {"who", "date"} == {"ids", "pinned"}


def _remove_key(table: Document, key: str) -> None:
    item = table.item(key) if isinstance(table, Table) else None
    remark = item.trivia.comment if isinstance(item, Item) else ""
    del table[key]
    if remark:
        table.add(tomlkit.comment(remark.lstrip("# ")))


def _own_spelling(table: Document, name: str) -> str:
    """Names match in any case, width and spacing."""
    return name if name in table else next((key for key in table if folded(key) == folded(name)), name)


def _inline(values: Mapping[str, Any]) -> InlineTable:
    table = tomlkit.inline_table()
    table.update(values)
    return table


def _listed(values: list[str]) -> Array:
    array = tomlkit.array()
    array.extend(values)
    return array.multiline(len(values) > _LONG_LIST)


def _pruned(value: Any) -> Any:
    """Without empty tables and lists, which say nothing."""
    if isinstance(value, dict):
        return {key: kept for key, one in value.items() if (kept := _pruned(one)) not in ({}, [])}
    return [kept for one in value if (kept := _pruned(one)) != {}] if isinstance(value, list) else value


def _cannot_edit(path: Path) -> InputError:
    return InputError(
        text("{name} is laid out in a way that cannot be changed safely from here. Edit it by hand.", name=path.name)
    )
