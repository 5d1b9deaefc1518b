"""The list of studies, results and examples, with rename, copy and delete."""

from pathlib import Path
from typing import cast
from urllib.parse import quote

from flask import Blueprint, flash, redirect, render_template, request, url_for
from werkzeug import Response
from werkzeug.exceptions import Conflict, NotFound

from ...datasets.errors import InputError
from ...datasets.language import LANGUAGES, word, worded
from ...planning.study.io import entries_in, kind_with
from ..plans import SavedPlan
from ..state import state, workspace
from ..study_files import file_keys
from ..workspace import MOST_TITLE_LETTERS, Kind, Stored

pages = Blueprint("home", __name__)
EXAMPLES = Path(__file__).parents[2] / "examples"
RECENT_RUNS = 10
_ITEM = "/<any(study, result):kind>/<name>"


def examples() -> dict[str, str]:
    """Each by its name, with the first line of its file, which says what it is about."""
    return {
        path.stem: path.read_text(encoding="utf-8").partition("\n")[0].lstrip("# ")
        for path in sorted(EXAMPLES.glob("*.toml"))
    }


@pages.get("/")
def home() -> str:
    jobs = state().runs.jobs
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
        jobs=[j for j in jobs if j.is_active or (j.state != "done" and j in jobs[-RECENT_RUNS:])],
        examples=examples(),
        folder=workspace().root,
    )


@pages.get("/prefer")
def prefer() -> Response:
    """The language, or the currency of the fields. It leads back to the page."""
    if request.args.get("language") in LANGUAGES:
        workspace().prefer(language=request.args["language"])
    if "usd" in request.args:
        workspace().prefer(usd=request.args["usd"] == "1")
    back = request.referrer or ""
    at = f"#{quote(request.args['at'])}" if "at" in request.args else ""
    return redirect((back if back.startswith(request.host_url) else "/") + at)


@pages.post("/examples/<name>")
def open_example(name: str) -> Response:
    if name not in examples():
        raise NotFound(worded("There is no such example."))
    path = EXAMPLES / f"{name}.toml"
    text = path.read_text(encoding="utf-8")
    entries = entries_in(text, path)
    files = [str(entries[key]) for key in entries.keys() & file_keys(kind_with(entries))]
    title = word(name.replace("-", " ").capitalize())
    item = workspace().new_study(title, text, {file: EXAMPLES / file for file in files})
    return redirect(url_for("settings.main", name=item.name))


@pages.post(f"{_ITEM}/rename")
def rename(kind: Kind, name: str) -> Response:
    if not (title := request.form["title"].strip()[:MOST_TITLE_LETTERS]):
        raise InputError(worded("Give it a name."))
    with workspace().lock:
        item = workspace().item(kind, name)
        if item.title != request.form["was"]:
            raise Conflict(worded('It was renamed in another tab, to "{title}".', title=item.title))
        item.describe(title=title)
    return redirect(url_for("home.home"))


@pages.post(f"{_ITEM}/copy")
def copy(kind: Kind, name: str) -> Response:
    item = workspace().item(kind, name)
    new = workspace().copy(
        item, request.form.get("title", "").strip() or worded("{title}, copy", title=item.title)
    )
    flash(worded('"{title}" is a copy of "{title2}".', title=new.title, title2=item.title))
    return redirect(
        url_for("settings.main", name=new.name) if kind == "study" else url_for("home.home")
    )


@pages.post(f"{_ITEM}/delete")
def delete(kind: Kind, name: str) -> Response:
    if not workspace().find(kind, name) and workspace().find(kind, name, deleted=True):
        return redirect(url_for("home.home"))
    item = workspace().item(kind, name)
    if _is_in_use(item):
        raise Conflict(
            worded('A run needs "{title}". Cancel it, or wait for it to end.', title=item.title)
        )
    title = item.title
    workspace().move(item, deleted=True)
    flash(
        worded('"{title}" is deleted.', title=title), url_for("home.restore", kind=kind, name=name)
    )
    return redirect(url_for("home.home"))


def _is_in_use(item: Stored) -> bool:
    orders = [job.order for job in state().runs.jobs if job.is_active]
    return any(
        item.name in (order.get(item.kind), *order.get(f"{item.kind}s", ())) for order in orders
    )


@pages.post(f"{_ITEM}/restore")
def restore(kind: Kind, name: str) -> Response:
    item = workspace().item(kind, name, deleted=True)
    flash(worded('"{title}" is back.', title=item.title))
    workspace().move(item, deleted=False)
    return redirect(url_for("home.home"))
