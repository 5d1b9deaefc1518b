"""Fetches the public layers that a study does not yet have, and points the study at them."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from pathlib import Path

import numpy as np

from ..datasets.disk.saving import written_whole
from ..datasets.download import BadRequest, Downloader
from ..datasets.errors import InputError
from ..datasets.language import worded
from ..datasets.services import WORLDPOP_YEAR, Hosts, Services
from ..datasets.text import read_text
from ..regions.single_site.place import find_place, located
from ..regions.user_layers.settings import LayerSettings
from .pipeline import region_of
from .study.editing import edited
from .study.io import kind_of_study, load_study
from .study.keys import keys_of
from .study.schema import BaseStudy, Study
from .study.site import SiteStudy

FOLDER = "data"
# The pause between calls to one service, which keeps well inside its rate limit.
PAUSE_S = 1.0


@dataclass
class Fetched:
    keys: dict[str, object] = field(default_factory=dict)
    kept: list[str] = field(default_factory=list)
    problems: list[str] = field(default_factory=list)


def fetch_layers(path: Path, downloader: Downloader, hosts: Hosts) -> Fetched:
    """A service that fails does not stop the others."""
    if not path.is_file():
        raise InputError(
            worded(
                "{path} is no study file. Write one with: coolsite init REGION FOLDER", path=path
            )
        )
    study, fetched = load_study(path, {}, kind_of_study(str(path))), Fetched()
    iso3, points = _places(study)
    services, keys = Services(iso3, path.parent / FOLDER, downloader, hosts), keys_of(study)

    def weather() -> Path:
        failures, got = [], 0
        for service in (services.nasa_power, services.pvgis):
            files, refusals = [], []
            try:
                for lon, lat in points:
                    try:
                        files.append(service(lon, lat))
                    except BadRequest as error:
                        refusals.append(f"At {lat:g}, {lon:g}, {error}")
                    downloader.sleep(PAUSE_S)
                if not files:
                    raise InputError(refusals[0])
                failures += [
                    worded("{text}. Sites there take the nearest file.", text=text.rstrip("."))
                    for text in refusals
                ]
                got += 1
            except InputError as error:
                failures.append(str(error))
                # With some climates missing, their sites would take the weather of others.
                for file in files:
                    file.unlink()
        if not got:
            raise InputError(" ".join(failures))
        fetched.problems += failures
        return services.folder / "weather"

    steps: dict[str, Callable[[], Path]] = {
        "region.boundary": services.geoboundaries,
        "layers.population": services.worldpop,
        "layers.crops": services.faostat,
        "layers.weather": weather,
    }
    for key, step in steps.items():
        if key not in keys:
            continue
        if keys[key].value is not None or (key == "layers.weather" and study.layers.sun):
            fetched.kept.append(key)
            continue
        try:
            new: dict[str, object] = {key: step().relative_to(path.parent).as_posix()}
            if key == "region.boundary":
                region_of(_coarse(load_study(path, {key: path.parent / str(new[key])}, Study)))
            if key == "layers.population":
                new["layers.population_year"] = WORLDPOP_YEAR
            _point(path, new)
            fetched.keys |= new
        except InputError as error:
            fetched.problems.append(str(error))
        except OSError as error:
            fetched.problems.append(
                worded(
                    "{filename} cannot be written: {strerror}.",
                    filename=error.filename or path,
                    strerror=error.strerror,
                )
            )
    return fetched


def _coarse(study: Study) -> Study:
    region = replace(study.region, cell_km=max(study.region.cell_km, 10))
    return replace(study, region=region, layers=LayerSettings(crs=study.layers.crs))


def _places(study: BaseStudy) -> tuple[str, list[tuple[float, float]]]:
    """The country, and in each climate the peopled site that is most like it."""
    if isinstance(study, SiteStudy):
        site = located(study.site, study.layers)
        country = find_place(site, LayerSettings(), study.tables, study.columns).country
        return country.iso3, [(site.lon or 0.0, site.lat or 0.0)]
    assert isinstance(study, Study)
    region, points = region_of(_coarse(study)), []
    for climate, weather in enumerate(region.weathers):
        sites = region.sites[region.sites.climate == climate].nlargest(30, "population")
        site = sites.iloc[np.abs(sites.temperature_c - weather.air_c.mean()).argmin()]
        points.append((round(float(site.lon), 2), round(float(site.lat), 2)))
    return region.area.country.iso3, points


def _point(path: Path, keys: dict[str, object]) -> None:
    """The file keeps its comments and its order."""
    text = edited(read_text(path), keys)
    with written_whole(path) as part:
        part.write_text(text, encoding="utf-8")
