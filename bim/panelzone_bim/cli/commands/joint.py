"""`panelzone joint`: one joint, from parameters or from a model, beside the comparison models."""

from __future__ import annotations

from dataclasses import fields, replace
from pathlib import Path
from typing import Any

import click

from panelzone.checking import check
from panelzone.errors import InputError
from panelzone.model.editions import EDITIONS
from panelzone.model.joints import JointDirection
from panelzone.model.results import Report
from panelzone.model.text import text
from panelzone_bim.cli.one_joint import description, plot, printing, study
from panelzone_bim.cli.voice_options import language_option, speak_in
from panelzone_bim.language import Voice

_PASSED, _FAILED, _NOTHING_CHECKED = 0, 1, 3
_PATH = click.Path(path_type=Path)


@click.command("joint")
@click.option("--column", metavar="SIZE", help='Concrete, across x along the beam: "800x900 mm". One size is round.')
@click.option("--column-steel", metavar="SECTION", help="In mm: H500x300x16x28, XH…, BOX500x500x22 or PIPE600x16.")
@click.option("--weak-axis", is_flag=True, help="The column's steel has its depth across the beam.")
@click.option("--column-bars", metavar="BARS", help="Main bars, such as 12-D25.")
@click.option("--hoops", metavar="HOOPS", help='The joint\'s perimeter hoops, such as "D13@100 mm".')
@click.option("--beam", metavar="SIZE", help='Concrete, width x depth: "500x700 mm".')
@click.option("--beam-steel", metavar="SECTION", help="In mm, such as H700x300x13x24.")
@click.option("--top-bars", metavar="BARS", help="Of a concrete beam, such as 4-D25.")
@click.option("--bottom-bars", metavar="BARS", help="Of a concrete beam, such as 3-D25.")
@click.option("--offset", metavar="LENGTH", help="Of the beam's axis from the column's.")
@click.option("--position", type=click.Choice(["interior", "exterior"]), help="A beam on both faces, or on one.")
@click.option("--cross-beams", type=click.IntRange(0, 2), default=0, help="Like beams on the other two faces.")
@click.option("--roof", is_flag=True, help="There is no column above.")
@click.option("--storey-height", metavar="LENGTH", help='Such as "4 m". It gives the column shear.')
@click.option("--bay", metavar="LENGTH", help="Between the columns' centres. It gives an RCS joint's beam shear.")
@click.option("--doubler", metavar="LENGTH", help="The thickness of each doubler plate.")
@click.option("--doubler-count", type=click.IntRange(1, 2), default=1, help="Doublers to a web; 1 unless given.")
@click.option("--bearing-plate", metavar="LENGTH", help='The thickness of an RCS joint\'s, or "0 mm" for none.')
@click.option("--concrete", metavar="GRADE", help='Such as "350 kgf/cm2", "35 MPa" or C40/50.')
@click.option("--steel", metavar="GRADE", help='Of the sections and plates, such as SN490B or "325 MPa".')
@click.option("--beam-grade", metavar="GRADE", help="The beams' steel, where it differs.")
@click.option("--plate-grade", metavar="GRADE", help="The plates' steel, where it differs.")
@click.option("--plate-fu", metavar="STRESS", help="The plates' tensile strength, where the grade gives none.")
@click.option("--rebar", metavar="GRADE", help='Of the bars and hoops, such as SD420W or "420 MPa".')
@click.option("--hoop-grade", metavar="GRADE", help="The hoops' grade, where it differs.")
@click.option("--vt", metavar="FORCE", help="The column shear, in place of the one worked out.")
@click.option("--vb", metavar="FORCE", help="Each beam's shear, in place of 2 Mns/clear span.")
@click.option("--model", "models", metavar="FILE...", multiple=True, type=_PATH, help="Take the joint from IFC files.")
@click.argument("more_models", metavar="", nargs=-1, type=_PATH)
@click.option("--id", "global_id", metavar="GLOBALID", help="Of the column below the joint, or of a beam.")
@click.option("--level", metavar="STOREY", help="The storey whose floor the beams carry.")
@click.option("--direction", type=click.Choice(["x", "y"]), help="The column's local axis.")
@click.option("--config", metavar="FILE", type=_PATH, help="Settings; panelzone.toml beside the model by default.")
@click.option("--forces", metavar="FILE", type=_PATH, help="The model's member forces, as CSV or XLSX.")
@click.option("--input", "inputs", metavar="NAME=VALUE", multiple=True, help="An input that a model asks for.")
@click.option("--code", type=click.Choice(list(EDITIONS)), help="The edition; the draft by default.")
@click.option("--format", "form", type=click.Choice(["table", "json"]), default="table", help="What to print.")
@click.option("--working", is_flag=True, help="Show each check's calculation in the table.")
@click.option("--plot", "plot_path", metavar="FILE", type=_PATH, help="Also draw the strengths, as .png or .html.")
@language_option
def command(
    form: str, lang: str, working: bool, plot_path: Path | None, inputs: tuple[str, ...], **options: Any
) -> int:
    """Check one joint, beside the comparison models.

    Describe the joint with units, or take it from a model. No strength has a default.

    \b
      panelzone joint --column "900x900 mm" --beam-steel H700x300x13x24 --position interior
          --concrete "350 kgf/cm2" --steel SN490B --bearing-plate "16 mm" --storey-height "4 m" --bay "9 m"
      panelzone joint --model frame.ifc --id GLOBALID --level 2F --direction x --plot joint.png

    Exit 0: no check failed. 1: one failed. 2: could not run. 3: nothing could be checked.
    """
    voice = speak_in(Voice(lang))
    if plot_path:
        plot.check_path(plot_path)
    supplied = study.parse_inputs(inputs)
    joint = description.Description(
        **{field.name: options.pop(field.name) for field in fields(description.Description)}
    )
    if "aij_lj" in supplied and not (options["models"] or joint.bay):
        raise InputError(text('--input aij_lj needs the span. Give --bay, such as "9 m".'))
    report, directions = _from_model(joint, **options) if options["models"] else _from_parameters(joint, **options)
    studies = study.studies(report, directions, supplied)
    if plot_path:
        if len(studies) > 1:
            raise InputError(
                text(
                    "--plot draws one joint in one direction. Choose from {choices}.", choices=study.choices(directions)
                )
            )
        plot.write_plot(studies[0], plot_path, voice)
    if form == "json":
        click.echo(printing.as_json(report, studies))
    else:
        click.echo("\n\n\n".join(printing.as_table(one, report.code, voice, working=working) for one in studies))
        click.echo(printing.notices(report, voice), nl=False)
        if plot_path:
            click.echo("\n" + voice.say(text("The plot is in {path}", path=plot_path)))
    outcomes = {result.outcome for one in studies for result in one.checks}
    return _FAILED if "fail" in outcomes else _PASSED if outcomes - {"unchecked"} else _NOTHING_CHECKED


def _from_parameters(
    joint: description.Description, code: str | None, more_models: tuple[Path, ...], **model_options: Any
) -> tuple[Report, list[JointDirection]]:
    if more_models:
        raise InputError(
            text(
                '"{given}" belongs to no option. Quote a quantity, as in "4 m", and name a file with --model.',
                given=more_models[0],
            )
        )
    if any(model_options.values()):
        raise InputError(text("--id, --level, --direction, --config and --forces need --model."))
    report = check(*description.build(joint), code=code, select=study.RULES)
    directions = [way for way in report.structure.joint_directions if way.direction == "x"]
    if not directions:
        raise InputError(text("These sizes make no beam-column joint. Check their units."))
    # Its notices would speak of a model and settings that the user never wrote.
    return replace(report, notices=()), directions


def _from_model(
    joint: description.Description,
    models: tuple[Path, ...],
    more_models: tuple[Path, ...],
    global_id: str | None,
    level: str | None,
    direction: str | None,
    config: Path | None,
    forces: Path | None,
    code: str | None,
) -> tuple[Report, list[JointDirection]]:
    from panelzone_bim.inputs.forces import read_forces
    from panelzone_bim.inputs.models import read_model
    from panelzone_bim.inputs.settings_file import find_settings, load_settings

    for field in fields(joint):
        if getattr(joint, field.name) != field.default:
            raise InputError(
                text(
                    "{option} cannot be used with --model, which gives the joint.",
                    option=description.option(field.name),
                )
            )
    if not global_id:
        raise InputError(
            text("--model needs --id: the GlobalId of the column below the joint, or of one of its beams.")
        )
    paths = [*models, *more_models]
    config = config or find_settings(paths)
    settings = load_settings(config) if config else None
    table = read_forces(forces, units=settings.forces.units if settings else None) if forces else None
    report = check(read_model(paths), settings, code=code, forces=table, select=study.RULES)
    return report, study.find_directions(report, global_id.strip(), level, direction)
