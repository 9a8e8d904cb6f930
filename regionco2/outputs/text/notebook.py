"""An inventory as a small HTML table, for notebooks."""

from html import escape

from regionco2.outputs.text.language import Language
from regionco2.outputs.text.terminal import inventory_parts
from regionco2.results.result import Result


def inventory_html(result: Result, language: Language) -> str:
    title, table, notes = inventory_parts(result, language)
    rows = "".join(
        "<tr>" + "".join(f"<{'td' if at else 'th'}>{escape(cell)}</{'td' if at else 'th'}>" for cell in row) + "</tr>"
        for at, row in enumerate(table)
    )
    warnings = language(
        "Warnings, listed in .checks: {count}", count=int((result.checks["severity"] == "warning").sum())
    )
    items = "".join(f"<li>{escape(note)}</li>" for note in [*notes, warnings])
    return f"<p><strong>{escape(title)}</strong></p><table>{rows}</table><ul>{items}</ul>"
