"""A study's own files: to add them, to see what was understood, and to edit its places."""

import io
import re
from dataclasses import replace
from pathlib import Path
from typing import Any

from flask import Blueprint, flash, redirect, render_template, request, send_file, url_for
from werkzeug import Response
from werkzeug.exceptions import NotFound

from ...datasets.disk.access import SHAPEFILE_PARTS
from ...datasets.errors import InputError
from ...datasets.language import language, mark, word, worded
from ...datasets.reading.choices import Choice, stated_in, with_choice
from ...regions.user_layers.settings import LAYER_OF
from ...regions.user_layers.templates import TEMPLATES
from ...reports.messages.names import described
from ..fields import number_shown
from ..jobs import Job
from ..sheets import EDITED, rows_in, typed_rows, workbook_of
from ..state import state, workspace
from ..study_files import ChangedElsewhere, StudyFile, file_keys
from ..uploads import unused_name
from .settings import study_file, study_page

pages = Blueprint("data", __name__)
_PLACES = {"layers.demand": mark("Demand sites"), "layers.heat_sources": mark("Heat sources")}
_FIRST = ("layers.demand", "layers.heat_sources", "load.file")
LAYER_PAGE = "/study/<name>/data/<key>"


def layers_of(file: StudyFile) -> dict[str, str]:
    """What each key of a file is for, the usual ones first."""
    keys = file_keys(file.kind)
    return {
        name: f"{word(title_of(name))}: {described(keys[name].figure.about)}"
        for name in sorted(keys, key=lambda name: name not in _FIRST)
    }


def title_of(key: str) -> str:
    own = key.removeprefix("layers.").removeprefix("tables.")
    return _PLACES.get(key) or own.replace("_", " ").replace(".", " ").capitalize()


def _given(file: StudyFile) -> dict[str, str]:
    named = {key: str(file.entries[key]) for key in layers_of(file) if key in file.entries}
    return {key: name for key, name in named.items() if name.lower() != "none"}


def check_of(file: StudyFile) -> Job:
    """The reading of this very text. That of any earlier one is of no more use.

    It is a copy, as a job that ended while its page was made would show half of its outcome.
    """
    checks, order = state().checks, {"study": file.item.name, "text": file.text}
    with workspace().lock:
        for job in reversed(checks.jobs):
            if job.order == order and job.state != "cancelled" and job.language == language():
                return replace(job)
            if job.order["study"] == file.item.name:
                checks.cancel(job)
        return replace(checks.submit(file.item.title, "check", **order))


def known_key(file: StudyFile, key: str) -> str:
    if key not in layers_of(file):
        raise NotFound(worded("This kind of study has no such layer."))
    if file.version != request.values.get("version", file.version):
        raise ChangedElsewhere
    return key


def _with_file(file: StudyFile, key: str, typed: str | None) -> StudyFile:
    """What was said of the columns of one file does not hold for another."""
    is_other = key in LAYER_OF and _file_of(_given(file).get(key, "")) != _file_of(typed or "")
    return file.with_changes(
        {key: typed} | ({f"columns.{LAYER_OF[key]}": None} if is_other else {})
    )


def _point(file: StudyFile, key: str, value: str | None) -> str:
    """The address of the page that shows the change."""
    new = _with_file(file, key, value)
    if value is not None:
        new.require_confined()
    new.save(file.version)
    earlier, name = _given(file).get(key), file.item.name
    if earlier and _file_of(earlier) != _file_of(value or ""):
        undo = url_for("data.use", name=name, key=key, file=earlier, version=new.version)
        flash(
            worded(
                "The study no longer uses {earlier}. Nothing is deleted.",
                earlier=_in_words(earlier),
            ),
            undo,
        )
    return url_for("data.data", name=name)


def _file_of(typed: str) -> str:
    return typed.partition("#")[0]


def _in_words(typed: str) -> str:
    is_ours = re.fullmatch(rf"{EDITED}-(demand|heat_sources)(-\d+)?\.xlsx", typed)
    return worded("the places that you saved on the map") if is_ours else _file_of(typed)


def on_trial(file: StudyFile) -> dict[str, str]:
    """The `key` and the new `file` of an upload that would replace another, and is read first."""
    if "file" not in request.args:
        return {}
    key = (request.view_args or {}).get("key") or request.args["key"]
    return {"key": known_key(file, key), "file": request.args["file"]}


def tried(file: StudyFile) -> StudyFile:
    trial = on_trial(file)
    return _with_file(file, trial["key"], trial["file"]) if trial else file


@pages.get("/study/<name>/data")
def data(name: str) -> str:
    file = study_file(name)
    layers = layers_of(file)
    return study_page(
        "data.html",
        file,
        layers=layers,
        trial=on_trial(file),
        given=_given(file),
        with_columns=LAYER_OF,
        with_roles=(*_PLACES, "layers.existing_plants"),
        stated={key: stated_in(typed) for key, typed in _given(file).items()},
        editable={key: title for key, title in _PLACES.items() if key in layers},
        blanks=[key for key in TEMPLATES if key in layers],
    )


@pages.get("/study/<name>/findings")
def findings(name: str) -> str:
    file = study_file(name)
    job, trial = check_of(tried(file)), on_trial(file)
    key_of = {Path(_file_of(typed)).name: key for key, typed in _given(tried(file)).items()}
    # A doubt in an archive, or in one of several files, may name none of them.
    doubts = [(key_of[f], *rest) for f, *rest in job.outcome.get("doubts", ()) if f in key_of]
    earlier = _in_words(_given(file).get(trial["key"], worded("no file"))) if trial else ""
    values = {"doubts": doubts, "layers": layers_of(file), "trial": trial, "earlier": earlier}
    return render_template("findings.html", file=file, job=job, **values)


@pages.get("/study/<name>/preview.png")
def preview(name: str) -> Response:
    picture = check_of(tried(study_file(name))).outcome.get("picture", "none")
    if not (path := workspace().private / "previews" / picture).is_file():
        raise NotFound
    return send_file(path)


@pages.post("/study/<name>/data")
def upload(name: str) -> Response:
    file = study_file(name)
    key = known_key(file, request.form["key"])
    if not (uploads := [each for each in request.files.getlist("files") if each.filename]):
        raise InputError(worded("Choose a file first."))
    if len(uploads) == 1:
        uploads[0].save(path := unused_name(file.item.folder, str(uploads[0].filename)))
    else:
        # Several are the parts of a Shapefile, or a set such as the weather of several stations.
        (path := unused_name(file.item.folder, key.rpartition(".")[2])).mkdir()
        for each in uploads:
            each.save(unused_name(path, str(each.filename)))
        main = [part for part in path.iterdir() if part.suffix.lower() not in SHAPEFILE_PARTS]
        path = main[0] if len(main) == 1 else path
    typed = path.relative_to(file.item.folder).as_posix()
    if key in _given(file):
        return redirect(url_for("data.data", name=name, key=key, file=typed))
    return redirect(_point(file, key, typed))


@pages.post(f"{LAYER_PAGE}/use")
def use(name: str, key: str) -> Response:
    file = study_file(name)
    return redirect(_point(file, known_key(file, key), request.args["file"]))


@pages.post(f"{LAYER_PAGE}/remove")
def remove(name: str, key: str) -> Response:
    file = study_file(name)
    return redirect(_point(file, known_key(file, key), None))


@pages.post(f"{LAYER_PAGE}/choose")
def choose(name: str, key: str) -> Response:
    file = study_file(name)
    if (typed := request.args.get("file") or _given(file).get(known_key(file, key))) is None:
        raise ChangedElsewhere
    for choice in (*Choice._fields, "band"):
        if choice in request.form:
            typed = with_choice(typed, choice, request.form[choice].strip())
    if "file" in request.args:
        return redirect(url_for("data.data", name=name, key=key, file=typed))
    return redirect(_point(file, key, typed))


@pages.get("/templates/<key>.xlsx")
def blank(key: str) -> Response:
    if key not in TEMPLATES:
        raise NotFound
    name = f"{key.removeprefix('layers.').removesuffix('.file')}.xlsx"
    return send_file(io.BytesIO(workbook_of(key)), as_attachment=True, download_name=name)


@pages.get(f"{LAYER_PAGE}/places")
def places(name: str, key: str) -> str:
    file = study_file(name)
    if known_key(file, key) not in _PLACES:
        raise NotFound
    return study_page("places.html", file, key=key, title=_PLACES[key])


@pages.get(f"{LAYER_PAGE}/rows")
def rows(name: str, key: str) -> str:
    """The editor itself, once the region is known, and what the user's own file holds."""
    file = study_file(name)
    if known_key(file, key) not in _PLACES:
        raise NotFound
    file.require_confined()
    typed, job = _given(file).get(key, ""), check_of(file)
    found = rows_in(file.item.folder / typed, key) if typed else []
    is_ours = found is not None
    if not is_ours:
        found = job.outcome.get("places", {}).get(key)
        found = found and [*job.outcome["unplaced"].get(key, ()), *found]
    texts = found and [{column: _text(cell) for column, cell in row.items()} for row in found]
    values = {"rows": texts, "columns": TEMPLATES[key], "is_ours": is_ours, "was": typed}
    return render_template("rows.html", file=file, key=key, job=job, **values)


def _text(cell: object) -> str:
    return number_shown(cell, 12) if isinstance(cell, float) else "" if cell is None else str(cell)


@pages.post(f"{LAYER_PAGE}/rows")
def save_rows(name: str, key: str) -> tuple[dict[str, Any], int]:
    """Only a change to these very places stands in its way. The page then merges the two."""
    sent = request.get_json()
    if known_key(study_file(name), key) not in _PLACES:
        raise NotFound
    if not isinstance(sent, list) or not all(isinstance(row, dict) for row in sent):
        raise InputError(worded("The places must come as a list of rows."))
    read, mistakes = typed_rows(key, sent)
    if mistakes or "check" in request.args:
        return {"mistakes": mistakes}, 200 if "check" in request.args else 422
    with workspace().lock:
        file = study_file(name)
        if (typed := _given(file).get(key, "")) != request.args.get("was", typed):
            return {"changed": True}, 409
        if not read:
            return {"next": _point(file, key, None)}, 200
        path = unused_name(file.item.folder, f"{EDITED}-{key.rpartition('.')[2]}.xlsx")
        path.write_bytes(workbook_of(key, read))
        return {"next": _point(file, key, path.name)}, 200
