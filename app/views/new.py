"""A new study: of a region, of a site, or from a file."""

import os
import shutil
from functools import cache
from pathlib import Path
from typing import Any

from flask import Blueprint, redirect, render_template, request, url_for
from werkzeug import Response

from ...datasets import atlas, limits
from ...datasets.disk.saving import rename
from ...datasets.errors import InputError, plain
from ...datasets.language import mark, word, worded
from ...datasets.text import read_text
from ...planning.study.editing import new_text, own_figures
from ...planning.study.io import load_study
from ...planning.study.site import SiteStudy
from ...regions.area import Area, find_state
from ...regions.single_site.place import locate
from ..fields import fields_of, read_form
from ..findings import MOST_TOWNS, rings_of
from ..plans import SavedPlan
from ..state import workspace
from ..study_files import files_named
from ..uploads import places_for

pages = Blueprint("new", __name__)
_OF_A_SITE = ("site.lat", "site.lon", "load.kind", "site.households")


@cache
def _world() -> list[dict[str, Any]]:
    return [
        {"name": name, "rings": rings_of(outline, 0.15)}
        for name, outline in atlas.country_outlines().sort_index().items()
    ]


@pages.get("/atlas")
def world() -> list[dict[str, Any]]:
    return _world()


@pages.get("/atlas/country")
def country() -> dict[str, Any]:
    found = atlas.read_country(request.args["name"])
    towns = found.places.nlargest(MOST_TOWNS, "population")
    return {
        "rings": rings_of(found.outline, 0.02),
        "states": [
            {"name": name, "rings": rings_of(shape, 0.01)}
            for name, shape in found.states.geometry.sort_index().items()
        ],
        "towns": towns[["name", "lat", "lon"]].to_numpy().tolist(),
    }


def _page(template: str, **values: Any) -> str:
    names = sorted((each["name"] for each in _world()), key=lambda name: plain(word(name)))
    return render_template(template, countries=names, **values)


@pages.route("/new/region", methods=["GET", "POST"])
def region() -> Response | tuple[str, int]:
    if request.method == "GET":
        return _page("new_region.html", error=""), 200
    try:
        found = atlas.read_country(request.form["country"])
        names = [found.name]
        if typed := request.form.get("state", "").strip():
            names.append(find_state(typed, Area(found).state_names, f"in {found.name}"))
    except InputError as error:
        return _page("new_region.html", error=str(error)), 422
    text = new_text({"region.name": "/".join(names)})
    item = workspace().new_study(", ".join(reversed(names)), text)
    return redirect(url_for("settings.main", name=item.name))


@pages.route("/new/site", methods=["GET", "POST"])
def site() -> Response | tuple[str, int]:
    """With `result`, the site keeps the figures that were changed for that plan."""
    is_village, asked = "village" in request.args, request.method == "POST"
    fields = fields_of(SiteStudy(), (), local=False)
    names = [n for n in _OF_A_SITE if n != ("load.kind" if is_village else "site.households")]
    keys, fields = read_form({name: fields[name] for name in names}, request.values)
    error, failed = "", any(field.error for field in fields.values())
    if asked and not failed:
        try:
            return _new_site(keys, is_village)
        except InputError as refusal:
            error = str(refusal)
    values = {"fields": fields.values(), "error": error, "is_village": is_village}
    return _page("new_site.html", **values), 422 if asked else 200


def _new_site(keys: dict[str, object], is_village: bool) -> Response:
    keys = {name: value for name, value in keys.items() if value is not None}
    if not {"site.lat", "site.lon"} <= keys.keys():
        raise InputError(
            worded("Give the place: click it on the map, or type its latitude and longitude.")
        )
    if is_village and "site.households" not in keys:
        raise InputError(worded("Give the number of households."))
    if name := request.args.get("result"):
        keys = own_figures(SavedPlan.of(workspace(), name, False).study, SiteStudy) | keys
    place, found = locate(load_study(None, keys, SiteStudy).site)
    words = (
        mark("Mini-grid at {place}, {country}")
        if is_village
        else mark("Site at {place}, {country}")
    )
    title = worded(words, place=place, country=found.name)
    return redirect(
        url_for("settings.main", name=workspace().new_study(title, new_text(keys)).name)
    )


@pages.post("/new/file")
def from_file() -> Response:
    """A study file, with the files that it names."""
    uploads = [upload for upload in request.files.getlist("files") if upload.filename]
    studies = [each for each in uploads if str(each.filename).lower().endswith(".toml")]
    if len(studies) != 1:
        raise InputError(
            worded("Choose one study file, which ends in .toml, and any files that it names.")
        )
    name = Path(str(studies[0].filename))
    item, title = workspace().reserve("study", name.stem)
    try:
        studies[0].save(aside := item.folder / ".uploaded")
        limits.require_size(aside, limits.STUDY_BYTES)
        text = read_text(aside)
        named = files_named(text, item.folder / name.name)
        rename(aside, item.main_file)
        others = {str(each.filename): each for each in uploads if each is not studies[0]}
        for sent, paths in places_for(others, named, item.folder).items():
            for path in paths:
                path.parent.mkdir(parents=True, exist_ok=True)
                others[sent].seek(0)
                others[sent].save(path)
    except InputError as error:
        shutil.rmtree(item.folder)
        message = str(error).replace(str(aside), name.name)
        raise InputError(message.replace(f"{item.folder}{os.sep}", "")) from None
    item.describe(title=title)
    return redirect(url_for("settings.main", name=item.name))
