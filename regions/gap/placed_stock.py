"""Places the cold stores that are known only as a total, and finds the need that they can meet."""

from typing import NamedTuple

import numpy as np
import pandas as pd
from scipy.spatial import KDTree

from ...plants.arrays import Array, share
from ..geometry import on_sphere_km
from ..reach import thinned, within_reach
from ..settings import StockSettings

ROUNDS, REMOTE_KM = 50, 1000.0


class Stock(NamedTuple):
    """All that stands in a region, used or not. `basis` says where its storage is known from:
    the user's "list", the study's figure for the "region", or the "country"'s.
    """

    storage_t: float
    seasonal_t: float
    basis: str


class CountryShares(NamedTuple):
    """A region's part of the people in its country's towns, and of its potatoes and onions."""

    towns: float
    seasonal: float


def add_stock(
    sites: pd.DataFrame,
    settings: StockSettings,
    of_country: CountryShares,
    listed: pd.Series | None,
    reach_km: float,
) -> Stock:
    """What the user has `listed` is part of a figure for the region, and replaces the country's."""
    basis = "country" if listed is None else "list"
    if listed is None:
        listed = pd.Series(0.0, ["storage_t", "ice_t_per_day", "seasonal_t"])
        storage_t = settings.country_storage_t * of_country.towns
        seasonal_t = settings.country_seasonal_t * of_country.seasonal
    else:
        storage_t, seasonal_t = listed.storage_t, listed.seasonal_t
    if settings.storage_t is not None:
        storage_t, basis = max(settings.storage_t, listed.storage_t), "region"
    if settings.seasonal_storage_t is not None:
        seasonal_t = max(settings.seasonal_storage_t, listed.seasonal_t)

    is_modelled = ~sites.is_given.to_numpy(bool)
    ice_kw = (sites.ice_kw - sites.existing_ice_kw).to_numpy() * is_modelled
    room_kw = (sites.cold_chain_kw - sites.existing_cold_chain_kw).to_numpy() * is_modelled - ice_kw
    room_t = room_kw.clip(0) * share(sites.storage_t, of=sites.cold_chain_kw - sites.ice_kw)
    if not (sites.storage_t + sites.ice_t_per_day)[is_modelled].any():
        return Stock(listed.storage_t, listed.seasonal_t, "list")
    of_rooms = of_ice = _met_share(sites, room_t, storage_t - listed.storage_t, reach_km)
    if settings.ice_t_per_day is not None:
        ice_t = ice_kw * share(sites.ice_t_per_day, of=sites.ice_kw)
        of_ice = _met_share(sites, ice_t, settings.ice_t_per_day - listed.ice_t_per_day, reach_km)
    sites["existing_ice_kw"] += ice_kw * of_ice
    served_kw = sites.existing_cold_chain_kw + room_kw * of_rooms + ice_kw * of_ice
    is_met = is_modelled & ((of_rooms == 1) | (room_t == 0)) & ((of_ice == 1) | (ice_kw == 0))
    sites["existing_cold_chain_kw"] = served_kw.mask(is_met, sites.cold_chain_kw)
    # Such stores stand where the crop is grown.
    wanting_t = sites.seasonal_need_t - sites.existing_seasonal_t
    closed = min(float(share(seasonal_t - listed.seasonal_t, of=wanting_t.sum())), 1.0)
    sites["existing_seasonal_t"] += closed * wanting_t
    return Stock(storage_t, seasonal_t, basis)


def shares_of_stock(sites: pd.DataFrame) -> Array:
    """Stores stand in the towns, by their people. Land that is far from every listed town, such as
    an overseas territory, has the same stock for each person as the whole.
    """
    people, is_town = sites.population.to_numpy(float), sites.is_town.to_numpy(bool)
    position_km = on_sphere_km(sites.lon, sites.lat)
    towns = KDTree(position_km[is_town & (people > 0)])
    is_remote = np.isinf(towns.query(position_km, distance_upper_bound=REMOTE_KM)[0])
    remote = share(people, of=people.sum()) * is_remote
    return remote + (1 - remote.sum()) * share(people * is_town, of=people[is_town].sum())


def _met_share(sites: pd.DataFrame, need_t: Array, stock_t: float, reach_km: float) -> Array:
    """Of each site's need. Stores serve their own site first.
    What is left serves the sites within reach, in proportion to what they still need.
    """
    spare_t = max(stock_t, 0) * shares_of_stock(sites)
    met_t = np.minimum(spare_t, need_t)
    if len(stores := np.flatnonzero(spare_t := spare_t - met_t)):
        position_km = on_sphere_km(sites.lon, sites.lat)
        # Towns that lie close together supply the same land.
        centres = thinned(sites.assign(is_town=False), stores, reach_km)
        nearest = KDTree(position_km[centres]).query(position_km[stores])[1]
        spare_t = np.bincount(nearest, spare_t[stores], len(centres)).astype(float)
        near = within_reach(position_km[centres], centres, sites, reach_km)
        for _ in range(ROUNDS):
            reachable_t = (near.share * need_t[near.site] - met_t[near.site]).clip(0).round(9)
            in_all_t = np.bincount(near.origin, reachable_t, len(centres))
            offered_t = reachable_t * np.minimum(share(spare_t, of=in_all_t), 1)[near.origin]
            wanted_t = np.zeros(len(sites))
            np.maximum.at(wanted_t, near.site, reachable_t * (offered_t > 0))
            accepted = share(wanted_t, of=np.bincount(near.site, offered_t, len(sites)))
            given_t = offered_t * np.minimum(accepted, 1)[near.site]
            spare_t = (spare_t - np.bincount(near.origin, given_t, len(centres))).clip(0).round(9)
            met_t = met_t + np.bincount(near.site, given_t, len(sites))
    return share(met_t, of=need_t).clip(0, 1).round(6)
