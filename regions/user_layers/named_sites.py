"""Finds the site that a user means by a name or by coordinates."""

import re

import numpy as np
import pandas as pd
from scipy.spatial import KDTree

from ...datasets.errors import InputError, all_of, nearest, plain, some_of
from ...datasets.language import worded
from ...plants.arrays import Array
from ..geometry import on_sphere_km
from ..settings import LocalSettings

_COORDINATES = re.compile(r"\s*([-+]?\d+\.?\d*)\s*[, ]\s*([-+]?\d+\.?\d*)\s*")
# Coordinates mean a town or a place of the user's only if they are this near to it.
AT_PLACE_KM = 2.0


def sites_named(key: str, texts: list[str] | None, sites: pd.DataFrame, cell_km: float) -> Array:
    found, problems = [], []
    for text in texts or []:
        try:
            found.append(_site_named(text, sites, cell_km))
        except InputError as error:
            problems.append(f"{key}: {error}")
    if problems:
        raise all_of(problems)
    return np.unique(np.array(found, int))


def with_outskirts(named: Array, sites: pd.DataFrame) -> Array:
    """These sites, and the cell that each town among them stands in."""
    cells, towns = sites[sites.area_km2 > 0], sites.loc[named].query("is_town and area_km2 == 0")
    if cells.empty or towns.empty or cells.is_cluster.any():
        return named
    around = KDTree(cells[["x_km", "y_km"]]).query(towns[["x_km", "y_km"]])[1]
    return np.union1d(named, cells.index[around])


def with_local(sites: pd.DataFrame, local: LocalSettings, cell_km: float) -> pd.DataFrame:
    """With the figures that the study gives for single places, over any that its files give."""
    for name, by_place in vars(local).items():
        found: dict[int, str] = {}
        for text, value in (by_place or {}).items():
            (site,) = sites_named(f"local.{name}", [text], sites, cell_km)
            if (other := found.setdefault(site, text)) != text:
                raise InputError(
                    worded(
                        'local.{name}: "{other}" and "{text}" are one place. Keep one.',
                        name=name,
                        other=other,
                        text=text,
                    )
                )
            sites = sites.assign(**{name: sites[name].mask(sites.stands_at == site, value)})
    return sites


def _site_named(text: str, sites: pd.DataFrame, cell_km: float) -> int:
    """By "Zaria", "Zaria, Kaduna", a site's id, or "latitude, longitude"."""
    sites = sites[sites.stands_at == sites.index]
    if sites.is_given.any() and not sites.may_host[~sites.is_given].any():
        sites = sites[sites.is_given]
    if at := _COORDINATES.fullmatch(text):
        return _site_at(float(at[1]), float(at[2]), sites, cell_km)
    if (number := re.fullmatch(r"[sS](\d{4,9})", text)) and int(number[1]) - 1 in sites.index:
        return int(number[1]) - 1
    wanted, name = plain(text), sites.hub_name.map(plain)
    found = sites[(name == wanted) | (name + sites.admin1.map(plain) == wanted)]
    found = found[found.is_given] if found.is_given.any() else found
    if found.empty:
        hint = nearest(text, set(sites.hub_name))
        raise InputError(
            worded(
                'no site is called "{text}". Did you mean "{hint}"? Or give coordinates.',
                text=text,
                hint=hint,
            )
        )
    if len(found) > 1:
        each = (f'"{s.hub_lat:.3f}, {s.hub_lon:.3f}" in {s.admin1}' for s in found.itertuples())
        raise InputError(
            worded(
                '{count} sites are called "{text}". Give one of {names}.',
                count=len(found),
                text=text,
                names=some_of(each),
            )
        )
    return int(found.index[0])


def _site_at(lat: float, lon: float, sites: pd.DataFrame, cell_km: float) -> int:
    here = on_sphere_km(np.array([lon]), np.array([lat]))
    km = np.linalg.norm(on_sphere_km(sites.hub_lon, sites.hub_lat) - here, axis=1)
    km[km > np.where(sites.area_km2 > 0, cell_km, AT_PLACE_KM)] = np.inf
    if np.isinf(km).all():
        raise InputError(
            worded("there is no site at latitude {lat:g} and longitude {lon:g}.", lat=lat, lon=lon)
        )
    return int(sites.index[km.argmin()])
