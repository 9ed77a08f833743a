"""Counting things in the terminal and in settings files. English has plurals, and Chinese a word for each kind."""

from __future__ import annotations

from panelzone.model.text import text

SUBSTANCES = {"concrete": text("concrete"), "steel": text("steel"), "rebar": text("rebar"), "other": text("other")}


def counted(count: int, thing: str) -> str:
    one, several = {
        "column": (text("1 column"), text("{count:,} columns", count=count)),
        "beam": (text("1 beam"), text("{count:,} beams", count=count)),
        "joint": (text("1 joint"), text("{count:,} joints", count=count)),
        "bar": (text("1 bar"), text("{count:,} bars", count=count)),
        "member": (text("1 member"), text("{count:,} members", count=count)),
        "solid": (text("1 solid"), text("{count:,} solids", count=count)),
        "element": (text("1 element"), text("{count:,} elements", count=count)),
        "result": (text("1 result"), text("{count:,} results", count=count)),
    }[thing]
    return one if count == 1 else several


def elements_of(count: int, substance: str) -> str:
    word = SUBSTANCES[substance]
    if count == 1:
        return text("1 {substance} element", substance=word)
    return text("{count:,} {substance} elements", count=count, substance=word)
