"""Every text for people has its Portuguese."""

import ast
import re
from collections import defaultdict

import pytest

from catalogues import ROOT, sources, template_nodes, texts_by_catalogue, translations
from regionco2.messages.message import fields
from regionco2.outputs.text.names import findings_catalogue

TEXTS = texts_by_catalogue()
# Two words side by side, one of which only a sentence has.
SMALL_WORD = r"(?:[Tt]he|of|is|are|and|has|have|not|in|to|or|for|with|from|than|[Uu]se|[Gg]ive|row|was|its|[Nn]o)"
PROSE = re.compile(rf"(?<![\w|-]){SMALL_WORD} [\w\"(-]|[\w,.:\")] {SMALL_WORD}(?![\w|-])|^ ?{SMALL_WORD} $")


def short(path):
    return path.relative_to(ROOT).as_posix()


@pytest.mark.parametrize("path", TEXTS, ids=short)
def test_every_text_has_its_portuguese_with_the_same_fields(path):
    said = translations(path)
    assert TEXTS[path] - set(said) == set(), "run `make messages`, and translate these"
    assert set(said) - TEXTS[path] == set(), "run `make messages`"
    assert [text for text in said if set(fields(text)) != set(fields(said[text]))] == []


def test_a_text_has_one_translation():
    versions = defaultdict(set)
    for path in TEXTS:
        for text, said in translations(path).items():
            versions[text].add(said)
    assert {text: said for text, said in versions.items() if len(said) > 1} == {}


def loose_prose(path):
    """Yield the English that is neither a template, nor a docstring, nor an error for programmers."""
    source = path.read_text(encoding="utf-8")
    tree, lines = ast.parse(source), source.split("\n")
    fine = [node for node in template_nodes(path, tree) if isinstance(node, ast.Constant)]
    for node in ast.walk(tree):
        is_docstring = isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant)
        is_for_programmers = isinstance(node, ast.Raise) and not re.search("InputError|error", ast.unparse(node)[:40])
        is_for_programmers |= isinstance(node, ast.Call) and getattr(node.func, "attr", "") == "ignore"
        if is_docstring or is_for_programmers or "# not shown" in lines[getattr(node, "lineno", 1) - 1]:
            fine += ast.walk(node)
    for node in set(ast.walk(tree)) - set(fine):
        if isinstance(node, ast.Constant) and isinstance(node.value, str) and PROSE.search(node.value):
            yield f"{short(path)}:{node.lineno}: {node.value[:60]}"


def calls(*names):
    for path in sources("*.py"):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Call) and getattr(node.func, "id", "") in names:
                yield path, node


def plain_errors():
    for path, call in calls("InputError", "stage"):
        if isinstance(call.args[0], ast.Constant | ast.JoinedStr):
            yield f"{short(path)}:{call.lineno}: {ast.unparse(call)[:60]}"


def test_no_english_stands_outside_a_message():
    """A statement whose English nobody is shown, such as a list of headers to look for, says `# not shown`."""
    # The eCRF is an exchange format, always in English.
    paths = [path for path in sources("*.py") if path.name != "ecrf.py"]
    assert sorted([*plain_errors(), *(text for path in paths for text in loose_prose(path))]) == []


def test_the_search_for_english_finds_some(tmp_path, monkeypatch):
    monkeypatch.setitem(globals(), "ROOT", tmp_path)
    (tmp_path / "a.py").write_text('x = Message("No rows of {a}.")\ny = f"{a} has no rows"\n')
    assert list(loose_prose(tmp_path / "a.py")) == ["a.py:2:  has no rows"]


def test_every_kind_of_finding_has_a_title():
    codes = [call.args[1 if call.func.id == "finding" else 2] for _, call in calls("finding", "findings_for")]
    assert {code.value for code in codes if isinstance(code, ast.Constant)} - set(findings_catalogue().index) == set()
