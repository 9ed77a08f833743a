"""Members that read as plain RC although the model says that there is steel in them."""

from __future__ import annotations

from collections.abc import Sequence

from panelzone.assembly.unexplained.surroundings import Surroundings
from panelzone.geometry.boxes import BoxIndex
from panelzone.grades.composite import says_composite
from panelzone.grades.names import quoted
from panelzone.grades.substance import substances_of
from panelzone.model.given.settings import Settings
from panelzone.model.members import Segment
from panelzone.model.scene import Element, Scene
from panelzone.model.text import text
from panelzone.model.unknown import Unknown

_LONGEST_QUOTE = 60
_SHORTEST_SECTION = 1000.0
_WELD = 20.0
_REMEDY = text(
    "Add the file that holds the steel. If it is plain RC, set `composite = false` under [[members]] or [defaults]."
).asks("composite")


def without_their_steel(
    scene: Scene, segments: Sequence[Segment], around: Surroundings, settings: Settings
) -> dict[Segment, Unknown]:
    """Words on a member speak for it. Words elsewhere speak for every column, if none has any and no steel is there."""
    plain = [one for one in segments if one.kind == "rc" and one.steel_section is None and one.options.composite]
    if not plain:
        return {}
    about = {mention.about: mention.words for mention in scene.mentions if mention.about}
    # Where the model has steel in its concrete, one material name may well serve the SRC and the RC members alike.
    has_steel = any(one.role == "column" and one.concrete_section and one.steel_section for one in segments)
    wholes = {solid.element.id: solid.element for solid in scene.solids}
    with_steel = _with_steelwork({element.id for one in plain for element in one.member.elements}, around)
    found = {}
    for segment in plain:
        elements = [wholes.get(element.id, element) for element in segment.member.elements]
        is_encased = any(element not in segment.elements for element in segment.member.elements) and has_steel
        words = next(filter(None, (_words_on(element, about, not has_steel) for element in elements)), "")
        if words and not is_encased:
            found[segment] = Unknown(
                text("The model says {words} of this member, but it has no steel section.", words=_quote(words)),
                _REMEDY,
            )
        elif any(element.id not in with_steel and _names_both(element, settings) for element in elements):
            found[segment] = Unknown(
                text("The member's materials include steel, but no steel section was found in it."),
                text("Export the steel as a solid of its own, or set `composite = false` under [[members]].").asks(
                    "composite"
                ),
            )
    if any(segment.role == "column" for segment in found) or has_steel:
        return found
    if (words := _words_anywhere(scene)) and not _is_rcs(plain, segments, around):
        doubt = Unknown(
            text("The model says {words}, but no column holds a steel section.", words=_quote(words)), _REMEDY
        )
        found.update((segment, doubt) for segment in plain if segment.role == "column")
    return found


def _with_steelwork(ids: set[str], around: Surroundings) -> set[str]:
    """Those that hold a section, or a plate on one. A loose plate may be all that is left of a lost section."""
    pieces = [item.piece for item in around.items if item.substance == "steel" and item.piece]
    sections = BoxIndex([piece.bounds for piece in pieces if piece.form.size[2] >= _SHORTEST_SECTION])
    named = (piece for piece in pieces if piece.element.id in ids)
    return {piece.element.id for piece in named if len(sections.touching(piece.bounds, _WELD))}


def _is_rcs(plain: Sequence[Segment], segments: Sequence[Segment], around: Surroundings) -> bool:
    """Steel beams that run into the columns show that the steel is there. A stair or a canopy does not."""
    beams = {e for one in segments if one.role == "beam" and one.kind == "steel" for e in one.elements}
    columns = [one for one in plain if one.role == "column"] if beams else []
    met = sum(any(item.element in beams for item in around.items_in(one, 0.0, one.height)) for one in columns)
    return met > 0 and met >= 0.25 * len(columns)


def _words_on(element: Element, about: dict[str, str], with_materials: bool) -> str:
    own = (
        element.name,
        element.type_name,
        element.tag,
        *element.marks,
        *(element.material.names if with_materials else ()),
    )
    stated = about.get(element.id) or about.get(element.assembly, "")
    return next(filter(says_composite, own), "" if stated in element.material.names else stated)


def _names_both(element: Element, settings: Settings) -> bool:
    return {"concrete", "steel"} <= substances_of(element, settings)


def _words_anywhere(scene: Scene) -> str:
    elements = (*(solid.element for solid in scene.solids), *scene.bars.descriptions[0])
    names = {words for e in elements for words in (e.name, e.type_name, *e.material.names)}
    said = (*(mention.words for mention in scene.mentions), *filter(says_composite, sorted(names)))
    return next(iter(said), "")


def _quote(words: str) -> str:
    return quoted(words if len(words) <= _LONGEST_QUOTE else words[:_LONGEST_QUOTE] + "…")
