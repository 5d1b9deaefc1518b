"""The list of studies, results and examples, with rename, copy and delete."""

from pathlib import Path
from typing import cast

from flask import Blueprint, flash, redirect, render_template, request, url_for
from werkzeug import Response
from werkzeug.exceptions import Conflict, NotFound

from ...datasets.errors import InputError
from ...planning.study.io import entries_in, kind_with
from ..plans import SavedPlan
from ..state import state, workspace
from ..study_files import file_keys
from ..workspace import MOST_TITLE_LETTERS, Kind, Stored

pages = Blueprint("home", __name__)
EXAMPLES = Path(__file__).parents[2] / "examples"
_ITEM = "/<any(study, result):kind>/<name>"


def _examples() -> dict[str, str]:
    """Each by its name, with the first line of its file, which says what it is about."""
    return {
        path.stem: path.read_text(encoding="utf-8").partition("\n")[0].lstrip("# ")
        for path in sorted(EXAMPLES.glob("*.toml"))
    }


@pages.get("/")
def home() -> str:
    kinds = cast(tuple[Kind, ...], ("study", "result"))
    results = [
        (item, *(SavedPlan.of(workspace(), item.name, second) for second in (False, True)))
        for item in workspace().items("result")
    ]
    return render_template(
        "home.html",
        studies=workspace().items("study"),
        results=results,
        deleted=[item for kind in kinds for item in workspace().items(kind, deleted=True)],
        jobs=[job for job in state().runs.jobs[-5:] if job.state == "failed" or job.is_active],
        examples=_examples(),
        folder=workspace().root,
    )


@pages.post("/examples/<name>")
def open_example(name: str) -> Response:
    if name not in _examples():
        raise NotFound("There is no such example.")
    path = EXAMPLES / f"{name}.toml"
    text = path.read_text(encoding="utf-8")
    entries = entries_in(text, path)
    files = [str(entries[key]) for key in entries.keys() & file_keys(kind_with(entries))]
    title = name.replace("-", " ").capitalize()
    item = workspace().new_study(title, text, {file: EXAMPLES / file for file in files})
    return redirect(url_for("settings.main", name=item.name))


@pages.post(f"{_ITEM}/rename")
def rename(kind: Kind, name: str) -> Response:
    if not (title := request.form["title"].strip()[:MOST_TITLE_LETTERS]):
        raise InputError("Give it a name.")
    with workspace().lock:
        item = workspace().item(kind, name)
        if item.title != request.form["was"]:
            raise Conflict(f'It was renamed in another tab, to "{item.title}".')
        item.describe(title=title)
    return redirect(url_for("home.home"))


@pages.post(f"{_ITEM}/copy")
def copy(kind: Kind, name: str) -> Response:
    item = workspace().item(kind, name)
    new = workspace().copy(item, request.form.get("title", "").strip() or f"{item.title}, copy")
    flash(f'"{new.title}" is a copy of "{item.title}".')
    return redirect(
        url_for("settings.main", name=new.name) if kind == "study" else url_for("home.home")
    )


@pages.post(f"{_ITEM}/delete")
def delete(kind: Kind, name: str) -> Response:
    item = workspace().item(kind, name)
    if _is_in_use(item):
        raise Conflict(f'A run needs "{item.title}". Cancel it, or wait for it to end.')
    title = item.title
    workspace().move(item, deleted=True)
    flash(f'"{title}" is deleted.', url_for("home.restore", kind=kind, name=name))
    return redirect(url_for("home.home"))


def _is_in_use(item: Stored) -> bool:
    orders = [job.order for job in state().runs.jobs if job.is_active]
    return any(
        item.name in (order.get(item.kind), *order.get(f"{item.kind}s", ())) for order in orders
    )


@pages.post(f"{_ITEM}/restore")
def restore(kind: Kind, name: str) -> Response:
    item = workspace().item(kind, name, deleted=True)
    flash(f'"{item.title}" is back.')
    workspace().move(item, deleted=False)
    return redirect(url_for("home.home"))
