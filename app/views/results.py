"""A result: its report, what can be done from its map, other prices, and its files."""

import re
import tempfile
import threading
import zipfile
from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path
from typing import Any

from flask import Blueprint, redirect, render_template, request, send_file, url_for
from werkzeug import Response
from werkzeug.exceptions import NotFound
from werkzeug.security import safe_join

from ...datasets.errors import InputError
from ...datasets.language import language, worded
from ...planning import Result, appraise
from ...planning.result import INPUTS
from ...planning.result.names import ALL_TECHNOLOGIES, PUBLISHED
from ...planning.result.record import study_as_run
from ...planning.study.editing import edited
from ...planning.study.keys import keys_of
from ...planning.study.ranges import FAR
from ...reports import load_result
from ...reports.messages.financing import cover_text, irr_text
from ...reports.messages.numbers import amount
from ..fields import UNSET, Field, fields_of, number_typed, read_form
from ..guards import REPORTS
from ..plans import SavedPlan
from ..state import state, workspace
from ..study_files import StudyFile
from .settings import start

pages = Blueprint("results", __name__)
_RESULT = "/result/<name>"
_MOVED = (
    *("prices.diesel_usd_per_litre", "prices.fee_factor", "operation.use_share"),
    *("finance.discount_rate", "finance.fee_indexation", "finance.devaluation_per_year"),
)
# Each figure that one place may have of its own, and the study's key for all places.
_OWN = {
    "local.diesel_usd_per_litre": "prices.diesel_usd_per_litre",
    "local.grid_usd_per_kwh": "prices.grid_usd_per_kwh",
    "local.use_share": "operation.use_share",
    "local.storage_usd_per_t_day": "prices.storage_usd_per_t_day",
    "local.ice_usd_per_kg": "prices.ice_usd_per_kg",
}
MOST_ROWS = 100
_DRAWING = threading.Lock()


def _plan(name: str) -> SavedPlan:
    return SavedPlan.of(workspace(), name, {"1": True, "0": False}.get(request.args.get("all", "")))


def _page(template: str, plan: SavedPlan, **values: Any) -> str:
    study = workspace().find("study", plan.item.about.get("study"))
    return render_template(
        template, plan=plan, item=plan.item, study=study, origin=plan.origin, **values
    )


def _queued(title: str, task: str, **order: Any) -> Response:
    return redirect(url_for("jobs.job", job_id=state().runs.submit(title, task, **order).id))


@pages.get(_RESULT)
def report(name: str) -> str:
    return _page("report.html", _plan(name))


@pages.get(f"{_RESULT}/page")
def page(name: str) -> Response:
    """The report as it is saved, or in another language as it is made anew."""
    plan = _plan(name)
    path = plan.folder / "report.html"
    if not (path.is_file() and workspace().holds(path)):
        raise NotFound(worded("The result has no such file."))
    with path.open("rb") as file:
        written = re.search(rb'<html lang="([a-z]+)', file.read(400))
    if not written or written[1].decode() != language():
        from ...reports.files import page_of

        path = state().scratch / f"{name}-{plan.second}-{plan.item.changed}-{language()}.html"
        # Matplotlib draws in one thread at a time.
        with _DRAWING:
            if not path.exists():
                path.write_text(page_of(load_result(plan.folder)), encoding="utf-8")
    response = send_file(path, as_attachment="save" in request.args, download_name="report.html")
    response.headers["Content-Security-Policy"] = REPORTS
    return response


@pages.get(f"{_RESULT}/files/<path:file>")
def files(name: str, file: str) -> Response:
    path = Path(safe_join(str(_plan(name).item.folder), file) or "")
    if not (path.is_file() and workspace().holds(path)):
        raise NotFound(worded("The result has no such file."))
    shown = path.name == "report.html" and "save" not in request.args
    response = send_file(path, as_attachment=not shown)
    response.headers["Content-Security-Policy"] = REPORTS
    return response


@pages.get(f"{_RESULT}/downloads")
def downloads(name: str) -> str:
    plan = _plan(name)
    own = plan.published / ALL_TECHNOLOGIES if plan.second else plan.published
    documents = {p.name: p for p in (*plan.published.glob("*.*"), *own.glob("*.*"))}

    def sizes(paths: Iterable[Path]) -> dict[str, int]:
        return {p.relative_to(plan.item.folder).as_posix(): p.stat().st_size for p in sorted(paths)}

    files, published = sizes(plan.folder.glob("[!.]*.*")), sizes(documents.values())
    return _page("downloads.html", plan, files=files, published=published)


@pages.get(f"{_RESULT}/<any(everything, published):part>.zip")
def archive(name: str, part: str) -> Response:
    plan = _plan(name)
    folder = plan.published if part == PUBLISHED else plan.item.folder
    file = tempfile.TemporaryFile()  # noqa: SIM115 (the response closes it)
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as packed:
        for path in sorted(folder.rglob("*")):
            if path.is_file() and workspace().holds(path):
                packed.write(path, path.relative_to(folder))
    file.seek(0)
    return send_file(file, as_attachment=True, download_name=f"{name}-{part}.zip")


@pages.post(f"{_RESULT}/publish")
def publish(name: str) -> Response:
    plan = _plan(name)
    return _queued(
        worded("Documents of {title}", title=plan.item.title),
        "publish",
        result=name,
        second=plan.second,
    )


@pages.post(f"{_RESULT}/plant")
def plant(name: str) -> Response:
    plan, plant_id = _plan(name), request.form["plant"]
    title = f"{plant_id} of {plan.item.title}"
    return _queued(title, "plant", result=name, second=plan.second, plant=plant_id)


def _as_study(name: str) -> StudyFile:
    """A new one, with every key as the result had it."""
    plan = SavedPlan.of(workspace(), name, False)
    if plan.item.holds == "comparison":
        raise InputError(worded("A comparison has no study of its own."))
    inputs = {
        path.relative_to(plan.folder).as_posix(): path
        for path in (plan.folder / INPUTS).rglob("*")
        if path.is_file() and workspace().holds(path)
    }
    large = {key: f"../{name}" for key, name in plan.large_inputs.items()}
    item = workspace().new_study(plan.item.title, edited(study_as_run(plan.folder), large), inputs)
    plan.item.describe(study=item.name)
    return StudyFile.of(workspace(), item)


@pages.post(f"{_RESULT}/study")
def as_study(name: str) -> Response:
    return redirect(url_for("settings.main", name=_as_study(name).item.name))


def _chosen_place() -> str:
    return ", ".join(f"{number_typed(request.values[part], 360):.4f}" for part in ("lat", "lon"))


def _study_of(name: str) -> StudyFile:
    item = workspace().find("study", _plan(name).item.about.get("study"))
    return StudyFile.of(workspace(), item) if item else _as_study(name)


@pages.route(f"{_RESULT}/place", methods=["GET", "POST"])
def place(name: str) -> Response | str:
    """Give one site its own prices, use or fee in the result's study, and plan that again."""
    plan, where = _plan(name), _chosen_place()
    item = workspace().find("study", plan.item.about.get("study"))
    study = StudyFile.of(workspace(), item).study if item else plan.study
    keys, usual, fields = keys_of(study), fields_of(study, (), local=True), {}
    for own, of_all in _OWN.items():
        value = (keys[own].value or {}).get(where)
        key = replace(usual[of_all].key, value=value, path=None)
        fields[of_all] = replace(usual[of_all], key=key, is_stated=value is not None)
    typed, fields = read_form(fields, request.form)
    if request.method == "GET" or any(field.error for field in fields.values()):
        return _page("place.html", plan, fields=fields.values(), usual=usual)
    changes = {
        own: {
            at: each
            for at, each in {**(keys[own].value or {}), where: typed[of_all]}.items()
            if each not in (None, UNSET)
        }
        or None
        for own, of_all in _OWN.items()
        if of_all in typed
    }
    new = (file := _study_of(name)).with_changes(changes)
    new.save(file.version)
    return start(new)


@pages.post(f"{_RESULT}/rule")
def rule(name: str) -> Response:
    """Require or forbid a site in the result's study, and plan that again."""
    place, file = _chosen_place(), _study_of(name)
    changes: dict[str, object] = {}
    for each in ("require", "forbid"):
        places = [p for p in keys_of(file.study)[f"siting.{each}"].value or [] if p != place]
        if each == request.form["rule"]:
            places.append(place)
        changes[f"siting.{each}"] = places or None
    new = file.with_changes(changes)
    new.save(file.version)
    return start(new)


def _movable(plan: SavedPlan) -> tuple[dict[str, Field], dict[str, tuple[float, float]]]:
    """The fields, and the ends of each one's slider."""
    fields, ends = fields_of(plan.study, (), local=True), {}
    for name in _MOVED:
        key = fields[name].key
        low, high = key.figure.valid or (0, 1)
        high = min(high, 3 * key.value) or high
        if usual := fields[name].usual:
            # A slider stays clear of the figures that must be confirmed.
            low, high = (
                max(low, min(1.01 * usual.low / FAR, key.value)),
                min(high, 0.99 * usual.high * FAR),
            )
        ends[name] = low * fields[name].scale, high * fields[name].scale
    return {name: fields[name] for name in _MOVED}, ends


@pages.route(f"{_RESULT}/prices", methods=["GET", "POST"])
def prices(name: str) -> Response | str:
    """To post them keeps the re-priced plan as a result."""
    plan = _plan(name)
    fields, ends = _movable(plan)
    changes, fields = read_form(fields, request.form)
    if request.method == "POST" and not any(field.error for field in fields.values()):
        changes = {name: "none" if value is None else value for name, value in changes.items()}
        return _queued(
            worded("{title}, re-priced", title=plan.item.title),
            "appraise",
            result=name,
            changes=changes,
        )
    return _page("prices.html", plan, fields=fields.values(), ends=ends)


@pages.get(f"{_RESULT}/priced")
def priced(name: str) -> str:
    plan = _plan(name)
    changes, fields = read_form(_movable(plan)[0], request.args)
    if mistakes := [f"{field.label}: {field.error}" for field in fields.values() if field.error]:
        raise InputError(" ".join(mistakes))
    planned = replace(plan.result, all_technologies=None)
    changes = {name: "none" if value is None else value for name, value in changes.items()}
    if planned.summary["financing"] is None:
        planned = appraise(planned, {"risk.draws": 0})
    now = appraise(planned, changes | {"risk.draws": 0}) if changes else planned
    plants = now.plants.assign(planned_npv_usd=planned.plants.npv_usd).head(MOST_ROWS)
    return render_template(
        "priced.html",
        tiles=list(zip(_figures(now), _figures(planned), strict=True)),
        on_baseline=int((now.plants.income_basis == "baseline").sum()),
        paying=int((now.plants.npv_usd > 0).sum()),
        count=len(now.plants),
        plants=plants.to_dict("records"),
        is_changed=bool(changes),
    )


def _figures(plan: Result) -> list[tuple[str, str]]:
    summary, funds = plan.summary, plan.summary["financing"]
    return [
        (
            amount(summary["npv_usd"]),
            worded("USD net present value in {base_year}", base_year=summary["base_year"]),
        ),
        (amount(summary["subsidy_usd"]), worded("USD of subsidy for every plant to break even")),
        (amount(funds["debt_usd"]), worded("USD of debt")),
        (cover_text(funds["cover"]), worded("debt service cover in the worst year")),
        (irr_text(funds["equity_irr"]), worded("equity IRR, real and after tax")),
    ]


@pages.post("/compare")
def compare() -> Response:
    """The oldest is the reference."""
    items = [workspace().item("result", name) for name in request.form.getlist("results")]
    if len(items) < 2:
        raise InputError(worded("Tick at least two plans to compare."))
    names = [item.name for item in sorted(items, key=lambda item: item.changed)]
    second = request.form.get("plans") == ALL_TECHNOLOGIES
    return _queued("Comparison", "compare", results=names, second=second)
