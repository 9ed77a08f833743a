"""The options and the exit codes that `check` and `fix` share."""

from __future__ import annotations

from functools import reduce
from pathlib import Path
from typing import TYPE_CHECKING, Any, Callable

import click

from panelzone.model.editions import EDITIONS
from panelzone_bim.cli.arguments import rules_option
from panelzone_bim.cli.voice_options import language_option
from panelzone_bim.language import UNIT_SYSTEMS

if TYPE_CHECKING:
    from panelzone.model.results import Report

_PATH = click.Path(path_type=Path)
_EXIT_CODES = {"pass": 0, "incomplete": 0, "fail": 1, "nothing-checked": 3}


def exit_code(report: Report, strict: bool) -> int:
    return 1 if strict and report.verdict == "incomplete" else _EXIT_CODES[report.verdict]


def _together(*options: Callable[[Any], Any]) -> Callable[[Any], Any]:
    return lambda command: reduce(lambda inner, option: option(inner), reversed(options), command)


input_options = _together(
    click.argument("files", nargs=-1, required=True, type=_PATH, metavar="FILE..."),
    click.option(
        "--out", type=_PATH, default="panelzone-out", show_default=True, metavar="DIR", help="Folder for the outputs."
    ),
    click.option("--code", type=click.Choice(list(EDITIONS)), help="Edition. [default: the settings', else the draft]"),
    click.option("--config", type=_PATH, metavar="FILE", help="Settings. [default: panelzone.toml beside the model]"),
    click.option(
        "--forces", type=_PATH, multiple=True, metavar="FILE", help="Member forces, as CSV or XLSX. Repeatable."
    ),
    click.option("--rebar", type=_PATH, multiple=True, metavar="FILE", help="A reinforcement schedule. Repeatable."),
    click.option("--analysis", type=_PATH, metavar="FILE.e2k", help="The ETABS model, to find members by place."),
)
rule_options = _together(
    click.option(
        "--select", multiple=True, metavar="RULES", help="Only these rule ids or groups, separated by commas."
    ),
    click.option("--ignore", multiple=True, metavar="RULES", help="Not these rule ids or groups."),
    rules_option,
)
verdict_options = _together(
    click.option("--strict", is_flag=True, help="Exit 1 also if anything is unchecked."),
    language_option,
    click.option(
        "--units",
        type=click.Choice(UNIT_SYSTEMS, case_sensitive=False),
        default=UNIT_SYSTEMS[0],
        show_default=True,
        help="kgf shows tf, cm and kgf/cm2. JSON and IFC stay in SI.",
    ),
)
