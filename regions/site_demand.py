"""The mean load of each service at each site."""

from collections.abc import Callable
from functools import partial

import numpy as np
import pandas as pd

from ..plants.arrays import HOURS_PER_YEAR, Array
from ..plants.weather import Weather
from .cold_chain.stores import Goods
from .demand import Demand
from .perishables import PERISHABLES
from .services import Service
from .site_table import EXISTING

_SHIFTS_K = np.array([-20, -12, -8, -5, -3, -2, -1, 0, 1, 2, 3, 5, 8])


def add_demand(sites: pd.DataFrame, demand: Demand, weathers: tuple[Weather, ...]) -> None:
    settings, people = demand.settings, sites.population
    floor_m2 = people * np.where(
        sites.is_town, settings.town_floor_m2_per_person, settings.rural_floor_m2_per_person
    )
    sites[list(Goods._fields)] = 0.0
    for service, users, reach in (
        (Service.SPACE_COOLING, floor_m2, settings.reach_share),
        (Service.COLD_CHAIN, people, 1.0),
        (Service.SOIL_COOLING, people * settings.soil_bed_m2_per_person, 1.0),
    ):
        if service is Service.COLD_CHAIN and settings.cold_rooms:
            load_kw = _add_goods(sites, demand, weathers)
        elif users.any():
            load_kw = users * _by_warmth(sites, weathers, partial(_mean_kw, demand, service))[:, 0]
        else:
            load_kw = np.zeros(len(sites))
        sites[f"{service}_kw"] = load_kw
        sites[f"reachable_{service}_kw"] = sites[f"{service}_kw"] * reach
    power_kwh = people * np.where(
        sites.is_town, settings.town_power_kwh_per_person, settings.rural_power_kwh_per_person
    )
    sites["community_kw"] = power_kwh * settings.reach_share / HOURS_PER_YEAR
    if "power_kwh" in sites:
        sites["community_kw"] = (sites.power_kwh / HOURS_PER_YEAR).fillna(sites.community_kw)
    sites[f"reachable_{Service.POWER}_kw"] = sites.community_kw
    sites[EXISTING] = 0.0


def _mean_kw(demand: Demand, service: Service, weather: Weather) -> list[float]:
    return [demand.load(service, weather).hourly_kw.mean()]


def _add_goods(sites: pd.DataFrame, demand: Demand, weathers: tuple[Weather, ...]) -> Array:
    """For the food that each site eats, grows and lands. Returns the mean load of it all."""
    grown_t = {food: sites[f"{food}_t"].to_numpy() for food in PERISHABLES}
    chilled_t = demand.chilled_t(sites.population.to_numpy(), grown_t)
    stores = [demand.store(food, 1.0) for food in chilled_t]

    def for_a_tonne(weather: Weather) -> list[float]:
        return [part for store in stores for part in store.goods(weather)]

    each = _by_warmth(sites, weathers, for_a_tonne).reshape(len(sites), len(stores), -1)
    sites[list(Goods._fields)] = np.einsum("sfg,fs->sg", each, np.array(list(chilled_t.values())))
    # These stores are open all year.
    return sites.open_kw.to_numpy()


def _by_warmth(
    sites: pd.DataFrame, weathers: tuple[Weather, ...], figures: Callable[[Weather], list[float]]
) -> Array:
    """A site takes the shape of its load from its climate, and the amount from its own warmth."""
    parts, rows = [], []
    for index, weather in enumerate(weathers):
        rows.append(np.flatnonzero(sites.climate == index))
        warmer_k = sites.temperature_c.to_numpy()[rows[-1]] - weather.air_c.mean()
        first, last = np.searchsorted(_SHIFTS_K, [warmer_k.min(), warmer_k.max()])
        shifts_k = _SHIFTS_K[max(first - 1, 0) : last + 1]
        table = np.array([figures(weather.warmer(k)) for k in shifts_k])
        parts.append(np.column_stack([np.interp(warmer_k, shifts_k, each) for each in table.T]))
    return np.vstack(parts)[np.argsort(np.concatenate(rows))]
