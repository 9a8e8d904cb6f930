"""Find every text for people, and bring the catalogues up to date: ``make messages``."""

import ast
import csv
import re
from collections import defaultdict
from pathlib import Path

from babel.messages.catalog import Catalog
from babel.messages.pofile import read_po, write_po

from regionco2.bundled import SHOWN_COLUMNS

ROOT = Path(__file__).resolve().parent.parent
PAGE_TEXT = re.compile(r'\b[_t]\(\s*"((?:[^"\\]|\\.)+)"')
FIELD = re.compile(r"\{[^{}]*\}")
HEADER = 'msgid ""\nmsgstr "Language: pt_BR\\nContent-Type: text/plain; charset=utf-8\\n"\n\n'


def sources(pattern):
    return sorted(path for top in ("regionco2", "plugins", "regions") for path in (ROOT / top).rglob(pattern))


def catalogue_of(path):
    """Each package of the core has a catalogue, and so has each plugin."""
    top, package, *rest = path.relative_to(ROOT).parts
    if top == "regionco2":
        return ROOT / top / "locale/pt_BR" / f"{package if rest else 'messages'}.po"
    return ROOT / top / (package if top == "plugins" else "") / "locale/pt_BR/messages.po"


def template_nodes(path, tree):
    """Yield the nodes that hold a template: the first argument of ``Message`` or a language, and the help."""
    is_cli = path.parent.name == "cli"
    for node in ast.walk(tree):
        if isinstance(node, ast.Call):
            if getattr(node.func, "id", getattr(node.func, "attr", "")) in ("Message", "language"):
                yield from node.args[:1]
            yield from (keyword.value for keyword in node.keywords if is_cli and keyword.arg == "help")


def python_texts(path):
    tree = ast.parse(path.read_text(encoding="utf-8"))
    return [node.value for node in template_nodes(path, tree) if isinstance(node, ast.Constant)]


def command_texts():
    from regionco2.cli import app

    return [command.callback.__doc__ for command in app.registered_commands]


def table_texts(path):
    with path.open(encoding="utf-8", newline="") as stream:
        return [row[name] for row in csv.DictReader(stream) for name in SHOWN_COLUMNS if row.get(name)]


def texts_by_catalogue():
    texts = defaultdict(set, {catalogue_of(ROOT / "regionco2/cli/__init__.py"): set(command_texts())})
    for path in sources("*.py"):
        texts[catalogue_of(path)].update(python_texts(path))
    for path in [*sources("*.html"), *sources("*.js")]:
        texts[catalogue_of(path)].update(PAGE_TEXT.findall(path.read_text(encoding="utf-8")))
    for path in sources("data/**/*.csv"):
        texts[catalogue_of(path)].update(table_texts(path))
    with_words = {path: {text for text in found if has_words(text)} for path, found in texts.items()}
    return {path: found for path, found in with_words.items() if found}


def has_words(text):
    return bool(re.search(r"[A-Za-z]{2}", FIELD.sub("", text)))


def translations(path):
    if not path.exists():
        return {}
    with path.open("rb") as stream:
        return {entry.id: entry.string for entry in read_po(stream) if entry.id and entry.string}


def update(more=None):
    """Write each catalogue anew, sorted. A text keeps its translation when it moves to another package."""
    known = {text: said for path in sources("*.po") for text, said in translations(path).items()}
    for path, texts in texts_by_catalogue().items():
        catalogue, said = Catalog(), known | translations(path) | (more or {})
        for text in sorted(texts):
            catalogue.add(text, said.get(text, "")).flags.clear()
        path.parent.mkdir(parents=True, exist_ok=True)
        with path.open("wb") as stream:
            stream.write(HEADER.encode())
            write_po(stream, catalogue, width=0, omit_header=True)


if __name__ == "__main__":
    update()
