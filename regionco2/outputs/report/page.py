"""Fill the report's template."""

import re
from pathlib import Path

import jinja2

from regionco2.analyses.summary import summarise
from regionco2.analyses.trend import trend
from regionco2.bundled import data_path
from regionco2.outputs.report.payload import payload
from regionco2.outputs.report.sections import sections
from regionco2.outputs.text.language import Language
from regionco2.results.result import Result

_SCRIPTS = ["common.js", "data.js", "map.js", "charts.js", "detail.js", "table.js", "main.js"]
SCRIPT_TEXT = re.compile(r'\bt\(\s*"([^"]+)"')


def _read(name: str) -> str:
    return data_path("regionco2.outputs.report", name).read_text(encoding="utf-8")


def write_report(result: Result, path: Path, language: Language) -> None:
    """Users' text reaches the page only through the template's escaping, or inside the encoded payload."""
    script, summary, over_time = "\n".join(map(_read, _SCRIPTS)), summarise(result), trend(result)
    words = {text: language(text) for text in SCRIPT_TEXT.findall(script)}
    environment = jinja2.Environment(
        autoescape=True, finalize=language.say, undefined=jinja2.StrictUndefined, trim_blocks=True, lstrip_blocks=True
    )
    page = environment.from_string(_read("report.html")).render(
        _=language,
        style=_read("report.css"),
        script=script,
        payload=payload(result, summary, over_time, words, language),
        **sections(result, summary, over_time, language),
    )
    path.write_bytes(page.encode(errors="replace"))
