"""The public surface as plain data, so that a release's can be stored and compared with today's."""

import dataclasses
import importlib
import inspect
import re

import click

from panelzone.rules.book import all_rules
from panelzone_bim import cli
from panelzone_gh.solvers import COMPONENTS
from support.outside import REPOSITORY

WHOLE = (
    "panelzone",
    "panelzone.parametric",
    "panelzone.reader",
    "panelzone.loads",
    "panelzone.comparison",
    "panelzone_bim",
)
FUNCTIONS_OF = ("panelzone.loads.bridge", "panelzone.loads.building")
# Imports that the docs, the samples and the component scripts show.
SHOWN = {
    "panelzone.model.editions": ("DRAFT", "EDITIONS", "IN_FORCE", "NOT_COVERED"),
    "panelzone.model.scene": ("Scene",),
    "panelzone.rules.book": ("all_rules",),
    "panelzone.rules.explanation": ("explanation",),
    "panelzone_bim.atomic": ("write_atomically",),
    "panelzone_bim.forces": ("read_forces",),
    "panelzone_bim.ifc_export": ("BAR_STYLES", "MEMBER_STYLES", "MapConversion", "export_ifc", "split_scene"),
    "panelzone_gh": ("run",),
}
# Users are handed these, and do not make them.
MADE_FOR_USERS = ("Report", "Result", "Scene", "Settings", "Outputs", "InputError", "Notice")
READ_FOR_USERS = ("Structure", "Member", "Section", "Bar", "Joint", "Plate")
# Attributes that the docs' examples use, besides those in their tables.
USED = {
    "panelzone:Report": "structure",
    "panelzone.comparison:ModelResult": "name basis terms total missing",
    "panelzone.comparison:SpliceForces": "name equation moment shear note",
    "panelzone.loads:Envelope": "greatest",
    "panelzone.loads:ForceTable": "from_rows",
}


def arguments(callable_):
    """Each argument's name, whether it may be given by position, and whether it may be left out."""
    return [
        [p.name, "keyword" if p.kind is p.KEYWORD_ONLY else "position", p.default is not p.empty]
        for p in inspect.signature(callable_).parameters.values()
        if p.kind not in (p.VAR_POSITIONAL, p.VAR_KEYWORD)
    ]


def resolved(name):
    module, _, attribute = name.partition(":")
    return getattr(importlib.import_module(module), attribute)


def attributes(kind):
    fields = [field.name for field in dataclasses.fields(kind)] if dataclasses.is_dataclass(kind) else []
    return {*fields, *dir(kind)}


def names():
    listed = {module: importlib.import_module(module).__all__ for module in WHOLE}
    for name in FUNCTIONS_OF:
        members = vars(importlib.import_module(name)).items()
        listed[name] = [key for key, one in members if key[0] != "_" and getattr(one, "__module__", "") == name]
    found = {}
    for module, public in {**listed, **SHOWN}.items():
        for name in public:
            value, is_handed = resolved(f"{module}:{name}"), name in (*MADE_FOR_USERS, *READ_FOR_USERS)
            found[f"{module}:{name}"] = arguments(value) if callable(value) and not is_handed else []
    return found


def documented_attributes():
    """By class, from the tables of the manual's page on Python."""
    page = (REPOSITORY / "docs" / "python.md").read_text("utf-8")
    found = {name: used.split() for name, used in USED.items()}
    for name in names():
        kind = name.partition(":")[2]
        if kind[0].isupper() and (row := re.search(rf"^\| `{kind}` \| ([^;\n]*)", page, re.MULTILINE)):
            found[name] = re.findall(r"`(\w+)`", re.sub(r"\(.*?\)", "", row[1])) + found.get(name, [])
    return found


def ports():
    return {
        name: {
            "inputs": [
                f"{port.name}{'[]' * port.many}" + ("" if port.default is None else f" = {port.default}")
                for port in component.inputs
            ],
            "outputs": list(component.outputs),
        }
        for name, component in COMPONENTS.items()
    }


def flags(command=None, path="panelzone"):
    """Every command's options, with the choices of those that have them."""
    command = command or next(one for one in vars(cli).values() if isinstance(one, click.Group))
    options = [param for param in command.params if isinstance(param, click.Option)]
    found = {
        path: {
            flag: sorted(getattr(option.type, "choices", ()))
            for option in options
            for flag in (*option.opts, *option.secondary_opts)
        }
    }
    if isinstance(command, click.Group):
        context = click.Context(command)
        for name in command.list_commands(context):
            found.update(flags(command.get_command(context, name), f"{path} {name}"))
    return found


def rules():
    return {rule.id: rule.group for rule in all_rules()}
