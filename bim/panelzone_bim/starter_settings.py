"""A first settings file for a model. Every value in it is a comment, so as written it changes no result."""

from __future__ import annotations

import json
import os
import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

from panelzone.assembly import assemble
from panelzone.errors import InputError
from panelzone.grades.names import folded, quoted
from panelzone.model.editions import DRAFT, IN_FORCE
from panelzone.model.given.settings import Settings
from panelzone.model.members import CAGED
from panelzone.model.parts.materials import Steel
from panelzone.model.structure import AssembledStructure
from panelzone.model.text import joined, sentences, text
from panelzone.model.unknown import Unknown
from panelzone.settings.details import PRESETS
from panelzone.settings.parsing import FORMAT
from panelzone.settings.survey import MaterialUse, survey_materials
from panelzone_bim.atomic import write_atomically
from panelzone_bim.inputs.files import File, as_paths
from panelzone_bim.inputs.models import read_model
from panelzone_bim.inputs.settings_file import SETTINGS_NAME
from panelzone_bim.inspection import gaps_of
from panelzone_bim.language import ENGLISH, Voice
from panelzone_bim.language.catalogue import catalogue
from panelzone_bim.language.counting import SUBSTANCES, counted, elements_of
from panelzone_bim.language.terminal import wrapped

TO_FILL_IN = text("FILL IN")
_LAST_COMMENT = re.compile(r"(?<=# )[^#\n]+$", re.M)

_EXAMPLES = {
    "concrete": 'such as "280 kgf/cm2", "35 MPa" or "C40/50"',
    "steel": 'such as "SN490B" or "A572 Gr.50"',
    "rebar": 'such as "SD420W"',
}
_SUBSTANCE = '# substance = ""  # "concrete", "steel", or "other" to leave them out\n'
_TOP = f"""\
# To use a line, remove its leading hash and give its value. Quantities take units, in quotes.
format = {FORMAT}
# code = "{DRAFT}"  # or "{IN_FORCE}", the code in force
"""
_DEFAULTS = """\
# seismic = true
# ductility = "high"  # or "moderate"
# cover = "40 mm"
# aggregate = "20 mm"
# crosstie_interval = 1  # corner crossties at every nth hoop layer
# welded_hoops = false  # lapped hoop pieces are welded
# ties_fixed_to_steel = true  # short ties are welded or coupled to an encased box
# coupler_type = 3  # 1, 2 or 3 (class SA)
# What the drawings show and the model does not:
# steel_splice = "1200 mm"  # of a column's steel, above the floor
# brace_spacing = "2500 mm"  # of the braces that hold both flanges of a steel beam
# anchor_bolts = true
# starter_bars = true
# slab_bars = "D10@200"
# studs = true  # where encased steel stops
# The column-strength rule also needs forces, and these:
# k2 = 1.0  # effective length factors
# k3 = 1.0
# second_order = false  # true if the moments include second-order effects
"""
_ENTRIES = """\
# Any key of [defaults] for some members, chosen by ids, names, types, storeys or roles. Later entries win.
# [[members]]
# roles = "beam"
# names = ["b*"]
# pinned = true

# A finding that has been accepted. It lapses if the value gets worse.
# [[waivers]]
# rule = "bar-spacing-max"
# ids = [""]
# value = "320 mm"
# reason = ""
# who = ""

# For --forces: the load type of each case whose name does not tell it.
# [forces.cases]
# "Finishes" = "D"
"""


def write_starter_settings(paths: File | Iterable[File], *, out: File | None = None, lang: str = "en") -> Path:
    """Write panelzone.toml beside the first file, or `out`, and return its path. An existing file is never replaced."""
    files, voice = as_paths(paths), Voice(lang)
    if not files:
        raise InputError(text("Name at least one IFC file."))
    target = Path(out) if out else files[0].parent
    if not out or target.is_dir():
        target /= SETTINGS_NAME
    _refuse_existing(target)
    content = starter_text(assemble(read_model(files), Settings()), voice)
    _refuse_existing(target)  # reading a large model takes a while
    write_atomically(target, content.encode("utf-8", "replace"))
    return target


def _refuse_existing(target: Path) -> None:
    if os.path.lexists(target):
        raise InputError(
            text("{path} already exists, and was left as it is. Choose another name with --out.", path=target)
        )


def starter_text(structure: AssembledStructure, voice: Voice = ENGLISH) -> str:
    by_name: dict[str, list[MaterialUse]] = defaultdict(list)
    for use in survey_materials(structure, Settings()):
        by_name[folded(use.name)].append(use)
    # One entry of [materials] cannot serve a name that is on concrete and steel alike, or that has several grades.
    own = [uses[0] for name, uses in by_name.items() if name and len(uses) == 1]
    shared = [use for name, uses in by_name.items() if not name or len(uses) > 1 for use in uses]
    models = joined(", ", (source.name for source in structure.scene.sources)) or text("this model")
    gaps = (*_default_grades(shared, voice), _default_substance(shared, voice), _plain_rc(structure, voice))
    blocks = [
        _comment(text("Panelzone settings for {models}", models=models), voice) + _TOP,
        "[defaults]\n" + "".join(gaps) + _DEFAULTS,
        *(_material(use, voice) for use in own),
        _understood(own + shared, voice),
        _other_gaps(structure, voice),
        _storeys(structure, voice),
        _for_a_schedule(structure, voice),
        _ENTRIES,
    ]
    # The fixed comments are kept above as they read in the file, and translated whole.
    glossary = catalogue(f"{voice.language}/starter_settings")
    return _LAST_COMMENT.sub(lambda comment: glossary.get(comment[0], comment[0]), "\n".join(filter(None, blocks)))


def _for_a_schedule(structure: AssembledStructure, voice: Voice) -> str:
    if not any(member.kind in CAGED and not member.main_bars for member in structure.members):
        return ""
    said = text(
        "Some members have no bars. To lay them out with --rebar, give the office's typical details. The preset "
        "alone stands for all the values under it, and a key that you give overrides it. If the schedule has no "
        "grades, give `rebar` with the other defaults."
    )
    details = {"preset": "usual", **PRESETS["usual"]}
    lines = ["[details]", *(f"{key} = {json.dumps(value)}" for key, value in details.items())]
    return _comment(said, voice) + "".join(f"# {line}\n" for line in lines)


def _comment(words: str, voice: Voice, indent: str = "") -> str:
    lines = wrapped(re.sub(r"[\x00-\x1f\x7f]", " ", voice.say(words)), 116, indent)
    return "".join(f"# {line}\n" for line in lines)


def _to_fill_in(elements: str, why: str, voice: Voice) -> str:
    return _comment(sentences(text("{mark}, for {elements}.", mark=TO_FILL_IN, elements=elements), why), voice)


def _default_grades(uses: Sequence[MaterialUse], voice: Voice) -> Iterator[str]:
    for substance, examples in _EXAMPLES.items():
        gaps = [(u.elements, u.grade) for u in uses if u.substance == substance and isinstance(u.grade, Unknown)]
        for count, gap in gaps:
            yield _to_fill_in(elements_of(count, substance), gap.reason, voice)
        if gaps:
            yield f'# {substance} = ""  # {examples}; only for elements that state no grade\n'


def _default_substance(uses: Sequence[MaterialUse], voice: Voice) -> str:
    count = sum(use.guesses for use in uses)
    which = text("{elements} whose substance is only a guess from the shape", elements=counted(count, "element"))
    return (
        _to_fill_in(which, text("Where they differ, give it under [[members]]."), voice) + _SUBSTANCE if count else ""
    )


def _plain_rc(structure: AssembledStructure, voice: Voice) -> str:
    gaps = [gap for gap in gaps_of(structure) if "`composite = false`" in gap["remedy"]]
    if not gaps:
        return ""
    about = text(
        "For {members}: {reason} Add the file that holds the steel. Only if they are plain RC:",
        members=counted(len({member for gap in gaps for member in gap["members"]}), "member"),
        reason=gaps[0]["reason"],
    )
    return _comment(about, voice) + "# composite = false\n"


def _material(use: MaterialUse, voice: Voice) -> str:
    header, elements = f"[materials.{quoted(use.name)}]\n", elements_of(use.elements, use.substance)
    grade = f'# grade = ""  # {_EXAMPLES[use.substance]}\n'
    if use.guesses:
        which = text(
            "{elements} taken as {substance} from the shape alone",
            elements=counted(use.guesses, "element"),
            substance=SUBSTANCES[use.substance],
        )
        return _to_fill_in(which, "", voice) + header + _SUBSTANCE + grade
    if isinstance(use.grade, Unknown):
        return _to_fill_in(elements, use.grade.reason, voice) + header + grade
    if isinstance(use.grade, Steel) and (use.grade.ry is None or use.grade.strength_class is None):
        why = text(
            "{elements} of {grade}. In a composite member, the width-thickness rule needs these.",
            elements=elements,
            grade=use.grade.grade,
        )
        return (
            _comment(why, voice)
            + f"{header}# grade = {quoted(use.grade.grade)}\n"
            + "# ry =   # expected over specified yield strength, such as 1.1\n# class =   # 400, 490 or 570\n"
        )
    return ""


def _understood(uses: Sequence[MaterialUse], voice: Voice) -> str:
    lines = []
    for use in uses:
        if not isinstance(use.grade, Unknown):
            grade = use.grade.grade
            if not use.grade.source.startswith("material name"):
                grade = text("{grade}, from {source}", grade=grade, source=use.grade.source)
            lines.append(
                _comment(joined(": ", (quoted(use.name) if use.name else text("No material"), grade)), voice, "  ")
            )
    return "".join(["# Grades read from the model. An entry of [materials] replaces one.\n", *lines]) if lines else ""


def _other_gaps(structure: AssembledStructure, voice: Voice) -> str:
    lines = [
        _comment(joined(": ", (counted(len(gap["members"]), "member"), sentences(gap["reason"], gap["remedy"]))), voice)
        for gap in gaps_of(structure)
        if not re.search(r"\[(materials|defaults)", gap["remedy"])
    ]
    return "".join(["# Also missing:\n", *lines]) if lines else ""


def _storeys(structure: AssembledStructure, voice: Voice) -> str:
    names = {folded(storey.name): storey.name for storey in structure.scene.storeys if storey.name}
    if not names or not structure.members:
        return ""
    about = text(
        "With no analysis forces, gravity loads are estimated from what each floor is used for: "
        '"residential", "office", "garage", "roof" and so on. A storey also takes live_load and finishes, '
        'as in "150 kgf/m2".'
    )
    return _comment(about, voice) + "".join(f'[storeys.{quoted(name)}]\n# occupancy = ""\n' for name in names.values())
