"""What to do about files that people often give, and that Panelzone cannot read."""

from __future__ import annotations

from pathlib import PurePath

from panelzone.model.text import text

_MODELLERS = {
    **dict.fromkeys((".rvt", ".rfa", ".rte"), "Revit"),
    **dict.fromkeys((".pln", ".pla"), "Archicad"),
    **dict.fromkeys((".db1", ".tbp"), "Tekla"),
    **dict.fromkeys((".nwd", ".nwf", ".nwc"), "Navisworks"),
    ".skp": "SketchUp",
    ".dgn": "MicroStation",
    ".ifcxml": "IFC-XML",
}
_ADVICE = {
    (".edb", ".ebk"): text(
        "It is an ETABS model. In ETABS, choose File > Export > ETABS .e2k Text File, and add that."
    ),
    (".xls", ".ods", ".xlsb", ".numbers"): text("Save the workbook as XLSX, and add that."),
    (".dwg", ".dxf", ".pdf"): text("Drawings hold no members. Add the model as IFC, and schedules as XLSX or CSV."),
    (".zip", ".rar", ".7z"): text("Unpack it, and add the files that are in it."),
    (".3dm", ".gh", ".ghx"): text("Export it as IFC, or check it in Rhino with the Grasshopper components."),
}


def advice_on(name: str) -> str:
    """Empty for any other kind of file."""
    suffix = PurePath(name).suffix.lower()
    advice: str = next((words for suffixes, words in _ADVICE.items() if suffix in suffixes), "")
    if suffix in _MODELLERS:
        advice = text(
            "It is in the format of {program}. Export the model as IFC, with its reinforcement, and add that.",
            program=_MODELLERS[suffix],
        )
    return advice and text("Panelzone cannot read {name}. {advice}", name=name, advice=advice)
