"""The demand, and the residues, that existing plants take before any new one is planned."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np
import pandas as pd

from ...datasets.errors import InputError
from ...datasets.findings import Log
from ...datasets.language import worded
from ...datasets.reasons import few
from ...plants.arrays import Array, share
from ..cold_chain.commodities import ICE, SEASONAL_CROPS, VACCINE
from ..cold_chain.stores import Store
from ..geometry import on_sphere_km
from ..services import Service

# Assumed: two surveys of one market put it no farther apart than this.
SAME_PLACE_KM = 0.5
# What is left of a demand is none at all below this share of it.
_ROUNDING = 1e-6


class Reach(NamedTuple):
    """In a straight line: for modelled demand, among the user's places, and for residues."""

    catchment_km: float
    shared_km: float
    haul_km: float


def add_existing(
    sites: pd.DataFrame, plants: pd.DataFrame, stores: Mapping[int, Store], reach: Reach, log: Log
) -> None:
    """Each plant serves the nearest demand that is left: the user's places first, and then the
    modelled demand around it. Rooms meet only a need of storage, and ice makers only one of ice.
    """
    if plants.empty:
        return
    # The order of the file's rows must not decide who is served.
    plants = plants.sort_values(list(plants.columns.drop("line")))
    position, is_given = on_sphere_km(sites.lon, sites.lat), sites.is_given.to_numpy(bool)
    keeps = sites.climate.map({zone: store.name for zone, store in stores.items()}).to_numpy()
    ice_kw, space_kw = sites.ice_kw.to_numpy(), sites.reachable_space_cooling_kw.to_numpy()
    whole_kw = np.array([np.maximum(sites.cold_chain_kw - ice_kw, 0), ice_kw, space_kw])
    t_per_kw = share(sites[["storage_t", "ice_t_per_day"]].to_numpy().T, of=whole_kw[:2])
    if plants[["storage_t", "ice_t_per_day"]].any(axis=None) and not t_per_kw.any():
        raise InputError(
            worded(
                "Its stores are in tonnes, and the study wants none. Set demand.cold_rooms = "
                "true, or give them in kW."
            )
        )
    left_kw, left_t, idle = whole_kw.copy(), sites.residue_t.to_numpy().copy(), []
    seasonal_t = sites.seasonal_need_t.to_numpy().copy()
    for plant, at in zip(plants.itertuples(), on_sphere_km(plants.lon, plants.lat), strict=True):
        # Modelled demand lies at the middle of its site, so it is measured from there.
        km = np.linalg.norm(
            position - np.where(is_given[:, None], at, position[plant.site]), axis=1
        )
        near = _customers(plant, km, is_given, keeps, reach)
        if is_seasonal := plant.commodity in SEASONAL_CROPS and plant.storage_t > 0:
            # It keeps a harvest, and so meets no modelled need of short stays.
            near, fields = near[is_given[near]], near[~is_given[near]]
            spare_t = max(plant.storage_t - left_kw[0, near] @ t_per_kw[0, near], 0)
            seasonal_t[fields] *= _share_left(seasonal_t[fields], spare_t)
        parts = [2] if plant.service == Service.SPACE_COOLING else [0, 1]
        if plant.storage_t or plant.ice_t_per_day:
            parts = [part for part, t in enumerate((plant.storage_t, plant.ice_t_per_day)) if t]
        for part, tonnes in enumerate((plant.storage_t, plant.ice_t_per_day)):
            left_kw[part, near] *= _share_left(left_kw[part, near] * t_per_kw[part, near], tonnes)
        cells = np.ix_(np.array(parts), near)
        left_kw[cells] *= _share_left(left_kw[cells].sum(axis=0), plant.mean_kw)
        if not whole_kw[cells].any() and not (is_seasonal and len(fields)):
            idle.append(plant.line)
        fields = _nearest_first(km, ~is_given & (km <= reach.haul_km + _ROUNDING))
        left_t[fields] *= _share_left(left_t[fields], plant.biomass_t)

    room_kw, sites["existing_ice_kw"], sites["existing_space_cooling_kw"] = whole_kw - left_kw
    sites["existing_seasonal_t"] = sites.seasonal_need_t - seasonal_t
    is_met = ~left_kw[:2].any(axis=0)
    sites["existing_cold_chain_kw"] = sites.cold_chain_kw.where(
        is_met, room_kw + sites.existing_ice_kw
    )
    burnt = share(sites.residue_t.to_numpy() - left_t, of=sites.residue_t)
    sites[["residue_t", "residue_mwh", "mill_t", "mill_mwh"]] *= 1 - burnt[:, None]
    if is_given.any():
        served, wanting = (left_kw < whole_kw).any(axis=0) & is_given, left_kw.any(axis=0)
        log.note(
            "places_served_now", fully=(served & ~wanting).sum(), partly=(served & wanting).sum()
        )
    if idle:
        log.warn("existing_idle", rows=few(sorted(idle)))


def listed_stock(plants: pd.DataFrame) -> pd.Series:
    """Their tonnes in all, by kind."""
    seasonal_t = plants.storage_t * plants.commodity.isin(SEASONAL_CROPS)
    kinds = plants.assign(storage_t=plants.storage_t - seasonal_t, seasonal_t=seasonal_t)
    return kinds[["storage_t", "ice_t_per_day", "seasonal_t"]].sum()


def _customers(plant: pd.Series, km: Array, is_given: Array, keeps: Array, reach: Reach) -> Array:
    """The sites that it can serve, in their order. Pipes and vaccines stay at one place."""
    at_place = is_given & (km <= min(SAME_PLACE_KM, km[is_given].min(initial=np.inf) + _ROUNDING))
    if plant.service == Service.SPACE_COOLING:
        places, modelled = is_given & (km <= SAME_PLACE_KM), km <= _ROUNDING
    elif plant.commodity == VACCINE:
        places, modelled = (keeps == VACCINE) & (km <= SAME_PLACE_KM), np.zeros_like(is_given)
    else:
        of_its_kind = keeps == plant.commodity if plant.commodity not in ("", ICE) else True
        places = is_given & (km <= max(reach.shared_km, SAME_PLACE_KM)) & of_its_kind
        if (at_place & (keeps == VACCINE)).any() and not plant.commodity:
            places &= at_place
        else:
            places &= keeps != VACCINE
        modelled = km <= reach.catchment_km + _ROUNDING
    return np.concatenate([_nearest_first(km, places), _nearest_first(km, ~is_given & modelled)])


def _nearest_first(km: Array, among: Array) -> Array:
    found = np.flatnonzero(among)
    return found[np.argsort(km[found], kind="stable")]


def _share_left(amounts: Array, taken: float) -> Array:
    """Of each amount, once this much is taken from them in their order."""
    left = 1 - share(np.diff(np.minimum(np.cumsum(amounts), taken), prepend=0), of=amounts)
    return left * (left > _ROUNDING)
