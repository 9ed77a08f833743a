"""The Traditional Chinese catalogue has every message, and nothing else."""

import ast
import re
import string
from functools import cache

import pytest

from panelzone.model.text import amount, joined, sentences, text
from panelzone.rules.book import all_rules
from panelzone.rules.explanation import declared_words
from panelzone_bim.language import ENGLISH, Voice
from panelzone_bim.language.catalogue import catalogue, tomllib
from support.outside import REPOSITORY

# In page templates and scripts, a message is the literal in _("...").
_PAGE_MESSAGE = re.compile(r'\b_\(\s*"((?:[^"\\]|\\.)*)"')


@cache
def templates():
    found = {words.template: "a rule's declaration" for rule in all_rules() for words in declared_words(rule)}
    for folder in ("core", "bim"):
        for path in (REPOSITORY / folder).rglob("*.py"):
            for node in ast.walk(ast.parse(path.read_text("utf-8"))):
                if isinstance(node, ast.Call) and getattr(node.func, "id", "") == "text" and node.args:
                    literal = node.args[0]
                    assert isinstance(literal, ast.Constant), f"{path}:{node.lineno}: text() needs a literal"
                    found[literal.value] = f"{path.name}:{node.lineno}"
        for path in (*(REPOSITORY / folder).rglob("*.html"), *(REPOSITORY / folder).rglob("*.js")):
            found.update((key.replace('\\"', '"'), path.name) for key in _PAGE_MESSAGE.findall(path.read_text("utf-8")))
    return found


def fields(template):
    return {name for _, name, _, _ in string.Formatter().parse(template) if name}


def test_every_message_is_translated():
    assert {key: where for key, where in templates().items() if key not in catalogue("zh-TW")} == {}


def test_no_translation_is_left_over():
    assert sorted(set(catalogue("zh-TW")) - set(templates())) == []


def test_translations_take_the_same_arguments():
    assert [key for key, value in catalogue("zh-TW").items() if fields(key) != fields(value)] == []


def test_a_message_has_one_translation():
    files = (REPOSITORY / "bim/panelzone_bim/language/zh-TW").glob("*.toml")
    keys = [key for file in files for key in tomllib.loads(file.read_text("utf-8"))]
    assert sorted({key for key in keys if keys.count(key) > 1}) == []


@pytest.mark.parametrize("term", ["主筋", "補助筋", "箍筋", "角隅繫筋", "承壓面板", "梁柱接頭"])
def test_the_codes_own_terms_are_used(term):
    assert any(term in value for value in catalogue("zh-TW").values())


def test_units_change_inside_a_sentence_and_names_stay():
    words = sentences(text("{name}: {a} against {b}", name="model", a=amount(980.665, "kN"), b=amount(300.5, "mm")))
    assert ENGLISH.say(words) == words == "model: 980.7 kN against 300.5 mm"
    assert Voice(units="kgf").say(words) == "model: 100 tf against 30.05 cm"
    assert Voice("zh-TW").say(joined(", ", ["model", text("model")])) == "model、模型"
