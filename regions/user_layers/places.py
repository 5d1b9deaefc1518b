"""Where plants may stand, and how far each site is from the grid and a city."""

from pathlib import Path

import numpy as np
import pandas as pd
import shapely
from scipy.spatial import KDTree

from ...datasets.errors import InputError
from ...datasets.findings import Findings, Log
from ...datasets.language import worded
from ...datasets.tables import Table
from ...datasets.vector_formats import Features
from ...datasets.vectors import AREAS, POINTS, read_features
from ...plants.arrays import Array
from ..area import Area
from ..geometry import Plane
from .people import NAME, ground_of
from .settings import LayerSettings

# A candidate this near a town can serve its buildings.
TOWN_REACH_KM = 5.0


def add_places(
    sites: pd.DataFrame, layers: LayerSettings, area: Area, plane: Plane, findings: Findings
) -> tuple[pd.DataFrame, pd.DataFrame | None]:
    """Adds `may_host`, and the `hub_` name and place of its plant. Any candidates come too."""
    sites = sites.assign(
        may_host=sites.population > 0, hub_name=sites["name"], hub_lon=sites.lon, hub_lat=sites.lat
    )
    zones, candidates = shapely.STRtree([]), None
    if layers.exclusions is not None:
        with findings.reading("layers.exclusions") as log:
            zones = shapely.STRtree(
                read_features(Path(layers.exclusions), AREAS, area.frame, log).shapes
            )
            barred = _within(zones, shapely.points(sites.lon, sites.lat))
            sites["may_host"] &= ~barred
            log.note("sites_excluded", count=barred.sum())
    if layers.candidates is not None:
        with findings.reading("layers.candidates") as log:
            candidates = _candidates(Path(layers.candidates), sites, zones, area, plane, log)
            sites = _at_candidates(sites, candidates, area, log)
    return sites, candidates


def outside_exclusions(layers: LayerSettings, area: Area, lon: Array, lat: Array) -> Array:
    if layers.exclusions is None:
        return np.ones(len(lon), bool)
    zones = read_features(Path(layers.exclusions), AREAS, area.frame, Log()).shapes
    return ~_within(shapely.STRtree(zones), shapely.points(lon, lat))


def _within(zones: shapely.STRtree, points: Array) -> Array:
    return np.isin(np.arange(len(points)), zones.query(points, "intersects")[0])


def located(
    features: Features, sites: pd.DataFrame, area: Area, plane: Plane
) -> tuple[Array, Array]:
    """Each point's place in the plane, and whether it lies in the region or just off its edge.

    Near a border, a column of countries' codes is surer than the atlas's outline.
    """
    position = plane.to_km(shapely.get_coordinates(features.shapes))
    is_own = of_country(features.table, area)
    is_whole = is_own is not None and not area.state and area.units is None
    wider = shapely.buffer(shapely.simplify(ground_of(sites), 0.3), 20.0 if is_whole else 2.0)
    shapely.prepare(wider)
    return position, shapely.contains_xy(wider, *position.T) & (True if is_own is None else is_own)


def of_country(table: Table, area: Area) -> Array | None:
    """Whether each row has its code, if any has."""
    if (column := table.take("iso3c?|countryiso3|iso|country")) is None:
        return None
    is_own = np.array(table.texts(column)) == area.country.iso3
    return is_own if is_own.any() else None


def _at_candidates(
    sites: pd.DataFrame, candidates: pd.DataFrame, area: Area, log: Log
) -> pd.DataFrame:
    """A site's plant stands at the nearest candidate that is on its land, or beside its town."""
    position = candidates[["x_km", "y_km"]].to_numpy()
    centres, landed = sites[["x_km", "y_km"]].to_numpy(), np.flatnonzero(sites.area_km2 > 0)
    away_km, closest = KDTree(position).query(centres)
    host = np.where(sites.is_town & (away_km <= TOWN_REACH_KM), closest, -1)
    away_km, home = KDTree(centres[landed]).query(position)
    nearest_last = np.argsort(-away_km, kind="stable")
    host[landed[home[nearest_last]]] = nearest_last
    log.note(
        "candidates", count=len(candidates), region=area.name, sites=np.count_nonzero(host >= 0)
    )
    return _hosted(sites, candidates, host)


def places_at_candidates(
    sites: pd.DataFrame, candidates: pd.DataFrame, reach_km: float, log: Log
) -> pd.DataFrame:
    """The plant of each of the user's places stands at the nearest candidate within this reach."""
    places = sites[sites.is_given]
    away_km, closest = KDTree(candidates[["x_km", "y_km"]]).query(places[["x_km", "y_km"]])
    host = np.where(away_km <= reach_km, closest, -1)
    log.note(
        "places_at_candidates", count=np.count_nonzero(host >= 0), places=len(places), km=reach_km
    )
    return pd.concat([sites[~sites.is_given], _hosted(places, candidates, host)])


def _hosted(sites: pd.DataFrame, candidates: pd.DataFrame, host: Array) -> pd.DataFrame:
    """`host` has the candidate of each site, or -1."""
    hubs = {
        f"hub_{part}": np.where(host >= 0, candidates[part].to_numpy()[host], sites[f"hub_{part}"])
        for part in ("name", "lon", "lat")
    }
    return sites.assign(may_host=host >= 0, **hubs)


def _candidates(
    path: Path, sites: pd.DataFrame, zones: shapely.STRtree, area: Area, plane: Plane, log: Log
) -> pd.DataFrame:
    """The `name`, `lon`, `lat`, `x_km` and `y_km` of those in the region and not excluded."""
    features = read_features(path, POINTS, area.frame, log, each_point=True)
    position, inside = located(features, sites, area, plane)
    if not (allowed := inside & ~_within(zones, features.shapes)).any():
        raise InputError(
            worded(
                "No place of {path} lies in {name} and outside the exclusions.",
                path=path,
                name=area.name,
            )
        )
    named, table = features.table.take(NAME), features.table
    table.report_unused()
    names = np.array(
        [(named is not None and cells[named]) or f"Candidate {line}" for line, cells in table.rows],
        object,
    )
    lon, lat = shapely.get_coordinates(features.shapes).round(6).T
    own = {"name": names, "lon": lon, "lat": lat, "x_km": position[:, 0], "y_km": position[:, 1]}
    return pd.DataFrame(own)[allowed]
