"""The screen on which a user says what the columns of a table hold."""

from typing import Any, NamedTuple

from flask import Blueprint, redirect, render_template, request, url_for
from werkzeug import Response
from werkzeug.exceptions import NotFound

from ...datasets.errors import plain
from ...datasets.language import worded
from ...datasets.reading.roles import IGNORE, Role, value_key
from ...regions.user_layers.roles import ROLES
from ...regions.user_layers.settings import LAYER_OF
from ..study_files import StudyFile
from .data import LAYER_PAGE, check_of, known_key, layers_of, on_trial, tried
from .settings import study_file, study_page

pages = Blueprint("columns", __name__)
_OTHER_UNITS = {
    "t": ("kg", "50 kg bags"),
    "t/day": ("kg/day", "t/week", "t/month", "t/year", "20 kg/day", "litres/day"),
    "t/year": ("t/day", "t/month", "kg/day"),
    "kW": ("W", "MW", "RT", "kWh/day"),
    "C": ("F",),
}


class Chooser(NamedTuple):
    """For a heading, or for a value under one. `found` is what holds if nothing is stated."""

    key: str
    chosen: str
    found: str
    is_asked: bool
    unit: str = ""
    role: Role | None = None


def _layer(file: StudyFile, key: str) -> str:
    if known_key(file, key) not in LAYER_OF:
        raise NotFound(worded("This file has no columns to match."))
    return LAYER_OF[key]


@pages.get(f"{LAYER_PAGE}/columns")
def screen(name: str, key: str) -> str:
    _layer(file := study_file(name), key)
    return study_page(
        "columns.html", file, key=key, title=layers_of(file)[key], trial=on_trial(file)
    )


@pages.get(f"{LAYER_PAGE}/sheet")
def sheet(name: str, key: str) -> str:
    layer = _layer(file := study_file(name), key)
    job, roles = check_of(now := tried(file)), ROLES[layer]
    seen, stated = job.outcome.get("sheets", {}).get(key), now.entries.get(f"columns.{layer}", {})
    assert isinstance(stated, dict)
    columns, values = _choosers(seen, stated, roles) if seen else ([], [])
    units = {r.name: (r.unit, *_OTHER_UNITS.get(r.unit, ())) for r in roles if r.unit}
    shown = {"seen": seen, "columns": columns, "values": values, "roles": roles, "units": units}
    return render_template("sheet.html", file=file, key=key, job=job, trial=on_trial(file), **shown)


def _choosers(
    seen: dict[str, Any], stated: dict[str, str], roles: tuple[Role, ...]
) -> tuple[list[Chooser], list[Chooser]]:
    columns, values = [], []
    for heading in filter(None, seen["headings"]):
        own = next((str(text) for k, text in stated.items() if plain(k) == plain(heading)), "")
        name, _, unit = (part.strip() for part in own.partition(";"))
        is_asked = heading in seen["asked"]
        found = "" if own or is_asked else seen["roles"].get(heading, "")
        columns.append(Chooser(heading, name or found, found, is_asked, unit))
        role = next((each for each in roles if each.name == (name or found)), None)
        for text, meaning in seen["values"].get(heading, {}).items():
            key = value_key(heading, text)
            if key in seen["asked"] or plain(text) != plain(meaning):
                values.append(Chooser(key, meaning, meaning, key in seen["asked"], role=role))
        values += [
            Chooser(key, str(meaning), "", False, role=role)
            for key, meaning in stated.items()
            if key.startswith(value_key(heading, ""))
        ]
    return columns, values


@pages.post(f"{LAYER_PAGE}/columns")
def save(name: str, key: str) -> Response:
    """The study keeps only what differs from what is found without it."""
    layer = _layer(file := study_file(name), key)
    rows = zip(*map(request.form.getlist, ("key", "found", "chosen", "unit")), strict=False)
    stated = {
        heading: f"{chosen}; {unit.strip()}" if unit.strip() and chosen else chosen or IGNORE
        for heading, found, chosen, unit in rows
        if chosen != found or (chosen and unit.strip())
    }
    ignored = tuple(value_key(heading, "") for heading, role in stated.items() if role == IGNORE)
    stated = {heading: said for heading, said in stated.items() if not heading.startswith(ignored)}
    new = tried(file).with_changes({f"columns.{layer}": stated or None})
    new.require_confined()
    new.save(file.version)
    return redirect(url_for("columns.screen", name=name, key=key))
