"""The `panelzone` command. Each subcommand's module is imported only when it is run, to keep `--help` quick."""

from __future__ import annotations

import difflib
import importlib
import os
import sys
from collections.abc import Sequence

import click

from panelzone.errors import InputError
from panelzone.model.text import text
from panelzone.version import __version__
from panelzone_bim.cli.arguments import expanded
from panelzone_bim.cli.voice_options import Invocation
from panelzone_bim.language.terminal import survive_legacy_consoles

COULD_NOT_RUN = 2
INTERRUPTED = 130

_COMMANDS = {
    "review": "Run a review meeting in the browser.",
    "check": "Check IFC files or an ETABS model, and write the results.",
    "fix": "Propose the least change that clears each failure, and prove it.",
    "inspect": "Show what was read from a model, and what was not.",
    "init": "Write a settings file with a model's gaps ready to fill in.",
    "schedule": "Write a model's reinforcement schedule, as a workbook.",
    "cages": "Write the cages that a schedule gives a model, as IFC.",
    "rule": "List the rules, or explain one.",
    "joint": "Check one joint, beside the comparison models.",
    "loads": "Load combinations, load tables and bridge loads.",
    "grasshopper": "Build and install the Grasshopper components.",
}


class _LazyGroup(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(_COMMANDS)

    def format_commands(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        with formatter.section("Commands"):
            formatter.write_dl(list(_COMMANDS.items()))

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name == "grasshopper":
            from importlib.metadata import distribution

            points = distribution("panelzone").entry_points
            return next(p.load() for p in points if (p.group, p.name) == ("panelzone.commands", cmd_name))
        if cmd_name in _COMMANDS:
            return importlib.import_module(f"{__name__}.commands.{cmd_name}").command
        return None

    def resolve_command(
        self, ctx: click.Context, args: list[str]
    ) -> tuple[str | None, click.Command | None, list[str]]:
        name = args[0]
        if name not in _COMMANDS and not ctx.resilient_parsing:
            if name.lower().endswith((".ifc", ".ifczip")):
                ctx.fail(f'Name a command before the file: panelzone check "{name}"')
            for meant in difflib.get_close_matches(name.lower(), _COMMANDS, n=1):
                ctx.fail(f'There is no command "{name}". Did you mean "{meant}"?')
        return super().resolve_command(ctx, args)


@click.group(cls=_LazyGroup, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(__version__, prog_name="panelzone")
def panelzone() -> None:
    """Check steel-concrete composite frames against Taiwan's SRC code."""


def main(arguments: Sequence[str] | None = None) -> int:
    """Run the command line and return its exit code."""
    survive_legacy_consoles()
    invocation = Invocation(ends_the_process=arguments is None)
    if arguments is None and os.name == "nt":  # click would take B[1].ifc for a pattern, and open B1.ifc
        arguments = list(expanded(sys.argv[1:]))

    def stop(words: str, code: int = COULD_NOT_RUN) -> int:
        click.echo(invocation.voice.say(words), err=True)
        return code

    try:
        return panelzone.main(arguments, prog_name="panelzone", standalone_mode=False, obj=invocation) or 0
    except click.ClickException as error:
        error.show()
        return COULD_NOT_RUN
    except InputError as error:
        return stop(text("Error: {problem}", problem=error.args[0]))
    except MemoryError:
        return stop(text("Error: ran out of memory. Split the model by storeys, or use a larger machine."))
    except (click.Abort, KeyboardInterrupt):
        return stop(text("Interrupted. Every output file is either finished or as it was."), INTERRUPTED)
    except Exception as error:
        # Python's own exit code for a crash is 1, which a script would take for a finished check.
        if os.environ.get("PANELZONE_DEBUG"):
            raise
        stop(
            text(
                "Error: a fault in Panelzone stopped the run ({kind}: {detail}).",
                kind=type(error).__name__,
                detail=str(error),
            )
        )
        return stop(text("Set PANELZONE_DEBUG=1 and run it again for the details to report."))
