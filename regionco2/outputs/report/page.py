"""Lay out blocks as a page. Users' text reaches it only through the template's escaping, or as data."""

import base64
import io
import re
from dataclasses import replace
from functools import cache
from pathlib import Path
from typing import Any

import jinja2

from regionco2.analyses.trend import trend
from regionco2.bundled import data_path
from regionco2.outputs.report import method
from regionco2.outputs.report.blocks import Picture
from regionco2.outputs.report.change import why_it_changed
from regionco2.outputs.report.contents import details, opening
from regionco2.outputs.report.payload import payload
from regionco2.outputs.report.scenario import plan_section
from regionco2.outputs.report.year import Year
from regionco2.outputs.text.language import Language
from regionco2.outputs.text.words import fuel_list, region_name
from regionco2.results.result import Result
from regionco2.text import year_spans
from regionco2.version import VERSION

_FOLDER = data_path("regionco2.outputs.report", "page.html").parent
_SCRIPT_TEXT = re.compile(r'\bt\(\s*"([^"]+)"')
_PLAIN_MODULES = ("dom", "figures", "plain")
_REPORT_MODULES = (*_PLAIN_MODULES, "data", "charts", "map", "detail", "towns", "main")
_FINDINGS_SHOWN = 50
# In a longer run, only the change to the last year is explained: each takes a pass over the rows.
_MOST_YEARS_EXPLAINED = 10


@cache
def _environment() -> jinja2.Environment:
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(_FOLDER), autoescape=True, undefined=jinja2.StrictUndefined, trim_blocks=True,
        lstrip_blocks=True, auto_reload=False,
    )  # fmt: skip
    environment.filters |= {"kind": lambda block: type(block).__name__, "as_image": _as_image}
    return environment


def _data_address(media_type: str, content: bytes) -> str:
    return f"data:{media_type};base64,{base64.b64encode(content).decode()}"


def _as_image(picture: Picture) -> str:
    image = io.BytesIO()
    picture.draw().savefig(image, format="svg", metadata={"Date": None, "Creator": None})
    return _data_address("image/svg+xml", image.getvalue())


@cache
def _scripts(modules: tuple[str, ...], language: Language) -> dict[str, Any]:
    """An import map lets the modules import each other by name, inside one file."""
    sources = {name: (_FOLDER / f"{name}.js").read_text(encoding="utf-8") for name in modules}
    return {
        "imports": {name: _data_address("text/javascript", source.encode()) for name, source in sources.items()},
        "entry": modules[-1],
        "words": {text: language(text) for source in sources.values() for text in _SCRIPT_TEXT.findall(source)},
    }


def write_page(path: Path, language: Language, template: str = "page.html", **content: Any) -> None:
    """``page.html`` takes a ``title``, a ``kicker`` and ``blocks``."""
    scripts = _scripts(_PLAIN_MODULES if template == "page.html" else _REPORT_MODULES, language)
    lang = "pt-BR" if language.code == "pt" else "en"
    page = _environment().get_template(template).render(_=language, lang=lang, version=VERSION, **scripts, **content)
    path.write_bytes(page.encode(errors="replace"))


def write_report(result: Result, path: Path, language: Language) -> None:
    language, over_time = replace(language, gives_hints=False), trend(result)
    years = {year: Year(result, year, language) for year in result.years}
    last_change = list(why_it_changed(years[result.last_year])) if len(years) > _MOST_YEARS_EXPLAINED else []
    unlike = [
        f"{fuel_list([fuel], language)} ({language.name('trend_gap', why)})" for fuel, why in over_time.left_out.items()
    ]
    write_page(
        path,
        language,
        "report.html",
        title=region_name(result, language),
        kicker=f"{language('CO2 inventory')} · {language('energy')} · {year_spans(result.years)}",
        year=result.last_year,
        is_one_town=len(result.region.shares) == 1,
        by_year={
            year: {
                "opening": list(opening(at, over_time)),
                "details": [
                    *(why_it_changed(at) if len(years) <= _MOST_YEARS_EXPLAINED else last_change),
                    *details(at),
                ],
                "method": list(method.method(at)),
            }
            for year, at in years.items()
        },
        unlike="; ".join(unlike),
        plan=list(plan_section(result, language)),
        checks=list(method.checks(result, language, _FINDINGS_SHOWN)),
        files=list(method.input_files(result, language)),
        payload=payload(result, over_time, language),
    )
