"""Requests in, pages out. A refused form comes back with its reason and with what was typed."""

import datetime
import io
import zipfile
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any
from urllib.parse import quote

import jinja2
from starlette.exceptions import HTTPException
from starlette.requests import Request
from starlette.responses import FileResponse, HTMLResponse, JSONResponse, RedirectResponse, Response

from regionco2.bundled import data_path
from regionco2.geography.registry import resolve_municipality
from regionco2.inputs.fetching import add_by_hand
from regionco2.messages.errors import InputError
from regionco2.messages.message import Message
from regionco2.outputs.write import FILE_NAMES
from regionco2.sources import download_cache
from regionco2.sources.gather import written_by_a_run
from regionco2.tables.source import open_file
from regionco2.text import slug
from regionco2.version import VERSION
from regionco2.web import entries, forms, members, screens
from regionco2.web.guard import language_of
from regionco2.web.jobs import Job
from regionco2.web.project import EXAMPLES, Project, has_extent, unused, within

Form = dict[str, str]
_POLICY = "default-src 'self'; img-src 'self' data:; style-src 'self' 'unsafe-inline'; form-action 'self'"
_TEMPLATES = jinja2.Environment(
    loader=jinja2.FileSystemLoader(data_path("regionco2.web", "pages")),
    autoescape=True,
    trim_blocks=True,
    lstrip_blocks=True,
)
_SEVERAL_FILES = {"svg": "*.svg", "pdf": "*.pdf", "towns": "towns/*", "png": "*.png"}


def _redirect(*parts: str, fragment: str = "") -> Response:
    return RedirectResponse(_address(*parts) + f"#{fragment}" * bool(fragment), 303)


def _address(*parts: str) -> str:
    return "/p/" + "/".join(quote(part, safe="") for part in parts)


@dataclass
class Views:
    home: Path
    jobs: dict[str, Job] = field(default_factory=dict)

    def project(self, request: Request) -> Project:
        project = Project(self.home, request.path_params["id"])
        if project not in Project.all_in(self.home):
            raise HTTPException(404)
        return project

    def _run_folder(self, project: Project, name: str) -> Path:
        if name not in project.runs():
            raise HTTPException(404)
        return project.folder / "out" / name

    def _page(self, request: Request, template: str, content: Callable[[], dict[str, Any]], **more: Any) -> Response:
        language = replace(language_of(request), gives_hints=False)
        try:
            shown = content()
        except InputError as error:
            template, shown = "base.html", {"error": more.get("error") or error.message}
        context = (
            {
                "_": language,
                "version": VERSION,
                "here": quote(request.url.path),
                "screen": template.removesuffix(".html"),
            }
            | more
            | shown
        )
        page = _TEMPLATES.get_template(template).render(context)
        return HTMLResponse(page, 400 if context.get("error") else 200, {"Content-Security-Policy": _POLICY})

    def start(self, request: Request, form: Form) -> Response:
        if form.get("name") or form.get("example") in EXAMPLES:
            project = Project.create(
                self.home, form.get("name", ""), form.get("example", "") * (form.get("example") in EXAMPLES)
            )
            return _redirect(project.id, "run" if form.get("example") else "region")
        return self._page(request, "start.html", lambda: {"projects": Project.all_in(self.home), "home": self.home})

    def screen(self, request: Request, form: Form) -> Response:
        """Show the region, data or run screen; with a form, first do what it asks."""
        project, name, error = self.project(request), request.path_params["screen"], ""
        contents = {
            "region": lambda: screens.region_screen(project, request.query_params.get("q", "")),
            "data": lambda: screens.data_screen(project, download_cache.state()),
            "run": lambda: {
                "runs": project.runs(),
                "settings": forms.settings(),
                "values": project.document().unwrap(),
            },
        }
        if name not in contents:
            raise HTTPException(404)
        if form:
            try:
                self._act(project, form, language_of(request).code)
                return _redirect(project.id, name, fragment=form.get("section", ""))
            except InputError as refusal:
                error = refusal.message
        job = self._job_to_show(project)
        return self._page(request, f"{name}.html", contents[name], project=project, error=error, typed=form, job=job)

    def _act(self, project: Project, form: Form, code: str) -> None:
        action, kind = form.get("do", ""), form.get("section", "")
        match action:
            case "share":
                values = forms.read(forms.SHARE, form)
                members.set_share(project, resolve_municipality(values["town"]), values["share"])
            case "add_region":
                members.add_region(project, form.get("name", ""))
            case "draw":
                members.draw(project, form.get("corners", ""))
            case "clear":
                members.clear(project)
            case "add" if kind in (*entries.TABLE_FILES, *entries.LISTS):
                (entries.add_row if kind in entries.TABLE_FILES else entries.add_entry)(project, kind, form)
            case "remove" if kind in (*entries.TABLE_FILES, *entries.LISTS) and form.get("at", "").isdecimal():
                entries.remove_entry(project, kind, int(form["at"]))
            case "plan":
                entries.save_plan(project, form)
            case "describe" | "remove_file" | "use_file" | "prefer_file":
                for path in (path for path in screens.data_files(project) if path.name == form.get("file")):
                    edits = {
                        "remove_file": entries.remove_file,
                        "use_file": entries.use_file,
                        "prefer_file": entries.prefer_file,
                    }
                    edits[action](project, path) if action in edits else entries.describe_file(project, path, form)
            case "fetch":
                self._begin(project, [code, "fetch"], _address(project.id, "data"))
            case "run":
                entries.save_settings(project, form)
                if not has_extent(project.document()):
                    raise InputError(Message("The region has no municipality yet. Choose it first."))
                out = within(self.home, unused(project.folder / "out" / f"{datetime.datetime.now():%Y-%m-%d_%H-%M}"))
                self._begin(project, [code, "run", str(project.file), str(out)], _address(project.id, "runs", out.name))
            case "cancel" if project.id in self.jobs:
                self.jobs[project.id].cancel()

    def _begin(self, project: Project, arguments: list[str], then: str) -> None:
        if project.id in self.jobs and self.jobs[project.id].state == "running":
            raise InputError(Message("This project is still busy. Wait, or cancel that first."))
        self.jobs[project.id] = Job.start(arguments, then)

    def _job_to_show(self, project: Project) -> Job | None:
        """A job that has ended is shown once."""
        job = self.jobs.get(project.id)
        return job if job and job.state == "running" else self.jobs.pop(project.id, None)

    def job(self, request: Request, _: Form) -> Response:
        job = self.jobs.get(self.project(request).id)
        return JSONResponse({"state": job.state, "stage": job.stage, "then": job.then} if job else {"state": "none"})

    def take(self, project: Project, use: str, path: Path) -> None:
        """Put an uploaded file to its use."""
        if use == "region":
            members.take_file(project, path)
        elif use == "data":
            entries.use_file(project, path)
        else:
            try:
                download_cache.unpack(path) if download_cache.is_pack(open_file(path)) else add_by_hand(path)
            finally:
                path.unlink()

    def result(self, request: Request, form: Form) -> Response:
        project, language, error = self.project(request), language_of(request), ""
        folder = self._run_folder(project, request.path_params["run"])
        if form.get("format") in FILE_NAMES:
            try:
                self._begin(
                    project,
                    [language.code, "write", str(folder), form["format"]],
                    _address(project.id, "runs", folder.name),
                )
                return _redirect(project.id, "runs", folder.name)
            except InputError as refusal:
                error = refusal.message
        job = self._job_to_show(project)
        return self._page(
            request,
            "result.html",
            lambda: screens.result_screen(folder, language),
            project=project,
            run=folder.name,
            job=job,
            error=error,
        )

    def download(self, request: Request, _: Form) -> Response:
        """Only files that a run's manifest lists are ever served."""
        project, name = self.project(request), request.path_params["format"]
        folder = self._run_folder(project, request.path_params["run"])
        written = [file for file in written_by_a_run(folder) if (folder / file).is_file()]
        if FILE_NAMES.get(name) not in written:
            raise HTTPException(404)
        if "view" in request.query_params and name == "html":
            return FileResponse(folder / FILE_NAMES[name])
        if name not in _SEVERAL_FILES:
            return FileResponse(folder / FILE_NAMES[name], filename=f"{project.id}-{FILE_NAMES[name]}")
        content = io.BytesIO()
        with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as archive:
            for file in (file for file in written if Path(file).match(_SEVERAL_FILES[name])):
                archive.write(folder / file, file)
        headers = {"Content-Disposition": f'attachment; filename="{slug(project.id)}-{name}.zip"'}
        return Response(content.getvalue(), headers=headers, media_type="application/zip")

    def compare(self, request: Request, _: Form) -> Response:
        project = self.project(request)
        a, b = (self._run_folder(project, request.query_params.get(side, "")) for side in "ab")
        return self._page(
            request, "compare.html", lambda: screens.comparison_screen(a, b, language_of(request)), project=project
        )
