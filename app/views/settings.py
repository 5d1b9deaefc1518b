"""A study's figures: the main ones, any other by search, and its file as text."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

from flask import Blueprint, flash, redirect, render_template, request, url_for
from werkzeug import Response

from ...datasets.errors import InputError
from ...datasets.language import worded
from ...planning.study.country import RATE
from ...planning.study.ranges import CONFIRMED
from ..fields import MAIN, Field, fields_of, matching, read_form
from ..local_prices import NOTED, at_new_rate
from ..state import state, workspace
from ..study_files import ChangedElsewhere, StudyFile

pages = Blueprint("settings", __name__, url_prefix="/study/<name>")
Page = Response | tuple[str, int]
Fields = dict[str, Field]
_METHODS = ["GET", "POST"]


def study_file(name: str) -> StudyFile:
    return StudyFile.of(workspace(), workspace().item("study", name))


def start(file: StudyFile, task: str = "run") -> Response:
    file.require_confined()
    job = state().runs.submit(file.item.title, task, study=file.item.name, text=file.text)
    return redirect(url_for("jobs.job", job_id=job.id))


def study_page(template: str, file: StudyFile, **values: Any) -> str:
    results = [r for r in workspace().items("result") if r.about.get("study") == file.item.name]
    return render_template(template, file=file, results=results, **values)


@pages.route("", methods=_METHODS)
def main(name: str) -> Page:
    def groups(fields: Fields) -> dict[str, list[Field]]:
        if fields["finance.currency"].key.value == "USD":
            del fields[RATE]
        return {title: [fields[n] for n in names if n in fields] for title, names in MAIN.items()}

    return _form(study_file(name), "main.html", groups)


@pages.route("/settings", methods=_METHODS)
def search(name: str) -> Page:
    """With no search, it shows the keys that the study sets."""

    def groups(fields: Fields) -> dict[str, list[Field]]:
        query = request.args.get("q", "").strip()
        found: dict[str, list[Field]] = {}
        for field in matching(fields, query):
            if query or field.is_stated or field.typed is not None:
                found.setdefault(field.name.rpartition(".")[0], []).append(field)
        return found

    return _form(study_file(name), "search.html", groups)


def _form(file: StudyFile, template: str, groups: Callable[[Fields], dict[str, list]]) -> Page:
    try:
        fields = fields_of(file.study, file.entries, local=not workspace().preferences.get("usd"))
    except InputError as error:
        return study_page("unsound.html", file, message=str(error)), 200
    message, code = "", 200
    if request.method == "POST":
        changes, fields = read_form(fields, request.form)
        try:
            if not any(field.error for field in fields.values()):
                return _save(file, changes, fields)
            message, code = worded("Nothing was saved. Check the fields that are marked."), 422
        except InputError as error:
            message, code = str(error), 409 if isinstance(error, ChangedElsewhere) else 422
            for name in [name for name in changes if name in message and name != CONFIRMED]:
                fields[name] = replace(fields[name], error=message)
    values = {"currency": file.study.finance.currency, "message": message}
    sections = list(dict.fromkeys(name.partition(".")[0] for name in fields))
    return study_page(template, file, groups=groups(fields), sections=sections, **values), code


def _save(file: StudyFile, changes: dict[str, object], fields: Fields) -> Response:
    new = file.with_changes(changes)
    if new.kind is not file.kind:
        raise InputError(worded("A site needs its latitude and its longitude."))
    local = at_new_rate(file, new, fields)
    moved = {name: usd for name, usd in local.items() if usd != new.entries[name]}
    new = new.with_changes(moved)
    new.require_sound()
    new.save(request.form["version"])
    if changes:
        file.item.describe(**{NOTED: local})
    if moved.keys() - changes.keys():
        currency = new.study.finance.currency
        flash(
            worded(
                "The prices that you typed in {currency} stay the same in {currency}.",
                currency=currency,
            )
        )
    if task := {"run": "run", "scenarios": "scenarios"}.get(request.form.get("then", "")):
        return start(new, task)
    flash(worded("Saved.") if changes else worded("Nothing was changed."))
    return redirect(request.full_path.removesuffix("?"))


@pages.route("/text", methods=_METHODS)
def text(name: str) -> Page:
    file = study_file(name)
    typed, message, code = file.text, "", 200
    if request.method == "POST":
        typed = request.form["text"].replace("\r\n", "\n")
        try:
            new = replace(file, text=typed)
            new.require_sound()
            new.save(request.form["version"])
            flash("Saved.")
            return redirect(request.path)
        except InputError as error:
            message, code = str(error), 409 if isinstance(error, ChangedElsewhere) else 422
    return study_page("text.html", file, typed=typed, message=message, clash=code == 409), code


@pages.post("/run")
def run(name: str) -> Response:
    if (file := study_file(name)).version != request.form["version"]:
        raise ChangedElsewhere
    return start(file)
