"""What each form writes into a project."""

import os
import re
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import pandas as pd
import tomlkit

from regionco2.inputs.files import load_inputs
from regionco2.inputs.survey import survey_file
from regionco2.messages.errors import InputError
from regionco2.messages.message import Message
from regionco2.sources.cache import replacing
from regionco2.tables import SourceFile
from regionco2.tables.source import open_file
from regionco2.text import defuse_formula
from regionco2.web import forms
from regionco2.web.project import Project, listed, within

Form = Mapping[str, str]
# The tables that forms keep, by the name of their form; and the lists of the region file, by their keys.
TABLE_FILES = {"site": "data/sites.csv", "allocation": "allocation.csv"}
LISTS = {"adjustment": ("adjustments",), "measure": ("plan", "measures"), "gpc_figure": ("gpc", "figures")}


def _inline(values: Mapping[str, Any]) -> Any:
    table = tomlkit.inline_table()
    table.update(values)
    return table


def _table_at(document: Any, *keys: str) -> Any:
    for key in keys:
        document = document.setdefault(key, tomlkit.table())
    return document


def _append(document: Any, keys: tuple[str, ...], entry: Mapping[str, Any]) -> None:
    parent = _table_at(document, *keys[:-1])
    if keys[-1] not in parent:
        parent[keys[-1]] = tomlkit.aot()
    parent[keys[-1]].append(dict(entry))


def _update(table: Any, names: list[str], values: Mapping[str, Any]) -> None:
    """A value that has not changed is left alone, with its comment."""
    for name in names:
        if name not in values:
            table.pop(name, None)
        elif table.get(name) != values[name]:
            table[name] = values[name]


def save_settings(project: Project, form: Form) -> None:
    with project.editing() as document:
        _update(document, [field.name for field in forms.settings()], forms.read(forms.settings(), form))


def save_plan(project: Project, form: Form) -> None:
    values = forms.read(forms.PLAN, form)
    with project.editing() as document:
        plan = _table_at(document, "plan")
        _update(plan, ["base_year", "end_year"], values)
        _update(_table_at(plan, "growth"), ["default"], values)
        _update(_table_at(plan, "target"), ["reduction", *["year"] * ("reduction" not in values)], values)


def add_entry(project: Project, kind: str, form: Form) -> None:
    values = forms.read(
        {"adjustment": forms.ADJUSTMENT, "measure": forms.MEASURE, "gpc_figure": forms.GPC_FIGURE}[kind], form
    )
    needed = {"assign": ["sector"], "switch": ["fuel", "to", "energy_ratio"], "blend": ["fuel"]}
    for name in needed.get(values.get("action") or values.get("kind", ""), ()):
        if name not in values:
            raise InputError(Message("{name} is missing.", name=next(f.label for f in forms.MEASURE if f.name == name)))
    if action := values.pop("action", ""):
        detail = {name: values.pop(name) for name in ("quantity", "unit", "sector") if name in values}
        values[action] = _inline(detail | ({"to": "state"} if action == "move" else {}))
    with project.editing() as document:
        _append(document, LISTS[kind], values)


def entries_of(project: Project, kind: str) -> list[dict[str, Any]]:
    if kind in TABLE_FILES:
        return _rows(project, kind).to_dict("records")
    found = project.document().unwrap()
    for key in LISTS[kind]:
        found = found.get(key, {})
    return list(found) if isinstance(found, list) else []


def remove_entry(project: Project, kind: str, at: int) -> None:
    if not 0 <= at < len(entries_of(project, kind)):
        return
    if kind in TABLE_FILES:
        _save_rows(project, kind, _rows(project, kind).drop(index=at))
        return
    with project.editing() as document:
        del _table_at(document, *LISTS[kind])[at]


def _rows(project: Project, kind: str) -> pd.DataFrame:
    """The file may have been saved by a spreadsheet since, so it is read as a run reads it."""
    path = within(project.home, project.folder / TABLE_FILES[kind])
    rows = [row for sheet in open_file(path).sheets[:1] for row in sheet.rows if any(row)] if path.exists() else []
    return pd.DataFrame(rows[1:]).fillna("").rename(columns=dict(enumerate(rows[0]))) if rows else pd.DataFrame()


def add_row(project: Project, kind: str, form: Form) -> None:
    values, rows = forms.read(forms.SITE if kind == "site" else forms.ALLOCATION, form), _rows(project, kind)
    named = project.document().get("allocation", "") if kind == "allocation" else ""
    is_another = Path(named).suffix and named != TABLE_FILES[kind]
    if is_another or set(rows) - {field.name for field in (*forms.SITE, *forms.ALLOCATION)}:
        message = Message("{file} is a table of your own, which this form cannot extend. Add the row in a spreadsheet.")
        raise InputError(message.format(file=named or TABLE_FILES[kind]))
    # Six decimals cannot be taken for thousands.
    cells = {
        name: f"{value:.6f}" if isinstance(value, float) else str(int(value) if value is True else value)
        for name, value in values.items()
    }
    if kind == "allocation":
        cells = {"fuel": cells["fuel"], "category": "*"} | cells
        rows = rows[(rows["fuel"] != cells["fuel"]) | (rows["category"] != cells["category"])] if len(rows) else rows
    _save_rows(project, kind, pd.concat([rows, pd.DataFrame([cells])], ignore_index=True).fillna(""))


def _save_rows(project: Project, kind: str, rows: pd.DataFrame) -> None:
    name = TABLE_FILES[kind]
    with project.editing() as document:
        if rows.empty:
            project.set_aside(project.folder / name)
            _forget(project, document, project.folder / name)
            return
        safe = rows.map(lambda cell: cell if re.fullmatch(r"-[\d.,]+", cell) else defuse_formula(cell))
        content = safe.to_csv(index=False, lineterminator="\n").encode("utf-8-sig")
        load_inputs([SourceFile(Path(name).name, content)])
        with replacing(project.folder / name) as partial:
            partial.write_bytes(content)
        if kind == "allocation":
            document["allocation"] = name
        elif name not in listed(document, "data"):
            document["data"].append(name)


def use_file(project: Project, path: Path) -> None:
    """List a file among the project's data, if it can be read. If not, the screen shows why."""
    with project.editing() as document:
        if not survey_file(path, decimal=project.given(document).settings.decimal).error:
            listed(document, "data").append(path.relative_to(project.folder).as_posix())


def describe_file(project: Project, path: Path, form: Form) -> None:
    """Write the ``[[tables]]`` entry of a table whose columns the user has picked."""
    values = forms.read(forms.columns(()), form)
    picked = {
        kind: {name.removeprefix(kind): str(value) for name, value in values.items() if name.startswith(kind)}
        for kind in ("column_", "value_")
    }
    entry = {
        "path": path.relative_to(project.folder).as_posix(),
        "columns": _inline(picked["column_"]),
        "values": _inline(picked["value_"]),
    }
    with project.editing() as document:
        _append(document, ("tables",), entry | {name: values[name] for name in ("decimal",) if name in values})
        if error := survey_file(path, project.given(document).settings.tables).error:
            raise InputError(error)


def prefer_file(project: Project, path: Path) -> None:
    """Let a file stand where others disagree with it."""
    with project.editing() as document:
        if path not in project.given(document).settings.prefer:
            listed(document, "prefer").append(os.path.relpath(path, project.folder).replace(os.sep, "/"))


def remove_file(project: Project, path: Path) -> None:
    with project.editing() as document:
        _forget(project, document, path)
    if path.exists() and path.parent == project.folder / "data":
        project.set_aside(path)


def _forget(project: Project, document: Any, path: Path) -> None:
    if project.folder / document.get("allocation", "") == path:
        del document["allocation"]
    for key in document.keys() & {"data", "prefer", "tables"}:
        items = listed(document, key)
        for at in reversed(range(len(items))):
            if project.folder / (items[at]["path"] if key == "tables" else items[at]) == path:
                del items[at]
