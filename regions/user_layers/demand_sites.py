"""The user's places as sites of the region, each in a zone of like weather and like load."""

from collections import defaultdict
from dataclasses import replace
from functools import cache

import numpy as np
import pandas as pd
from scipy.spatial import KDTree

from ...datasets.errors import InputError, all_of
from ...datasets.findings import Log
from ...datasets.language import worded
from ...datasets.reasons import few
from ...plants.arrays import Array, share
from ...plants.weather import Weather
from ..cold_chain.commodities import ICE, SECTOR_OF, SECTORS, SPACE
from ..cold_chain.stores import Goods, Store
from ..cold_chain.wants import StoreLoad, Want, need_of
from ..demand import Demand
from ..perishables import GROWN_COLUMNS
from ..services import COOLING, OF_SITES, Service
from ..site_table import BY_SECTOR, EXISTING, SEASONAL
from .demand import GivenPlaces

# Places share designs if their peaks, over their means, are within one such step.
PEAK_STEP = 1.12
DEMAND_COLUMNS = [
    *(f"{service}_kw" for service in COOLING),
    *(f"reachable_{service}_kw" for service in OF_SITES),
    *EXISTING,
    *Goods._fields,
    *BY_SECTOR,
    *SEASONAL,
]
_OF_THE_LAND = [
    *("population", "customers", "area_km2", "community_kw"),
    *("residue_t", "residue_mwh", "mill_t", "mill_mwh", *GROWN_COLUMNS),
]
# For a site that is added to those of the land, and has nothing of theirs.
EMPTY = dict.fromkeys([*DEMAND_COLUMNS, *_OF_THE_LAND], 0.0) | {"land": None}


def with_places(
    sites: pd.DataFrame,
    weathers: tuple[Weather, ...],
    given: GivenPlaces,
    may_host: Array,
    demand: Demand,
    log: Log,
) -> tuple[pd.DataFrame, tuple[Weather, ...], dict[int, Store]]:
    """The sites with the places after them, the weather of every zone, and each new zone's load.

    A place has the climate, grid and prices of the nearest site, unless its row gives its own. They
    are put in an order of their own, so that the order of the file's rows decides no tie.
    """
    table = given.table
    order = np.lexsort(
        (list(map(repr, given.wants)), table["name"].to_numpy(str), table.lat, table.lon)
    )
    table, may_host = table.iloc[order].reset_index(drop=True), np.asarray(may_host)[order]
    given = replace(given, table=table, wants=[given.wants[n] for n in order])
    nearest = KDTree(sites[["x_km", "y_km"]]).query(table[["x_km", "y_km"]])[1]
    places = sites.iloc[nearest].reset_index(drop=True)
    needs = _needs(given, places.climate.tolist(), demand, weathers, log)
    zones: dict[tuple, list[int]] = defaultdict(list)
    for number, (need, climate) in enumerate(zip(needs, places.climate, strict=True)):
        zones[climate, *_shape_of(need)].append(number)
    stores = {}
    for (climate, *_), members in zones.items():
        places.loc[members, "climate"] = len(weathers)
        stores[len(weathers)] = max((needs[n] for n in members), key=lambda n: n.mean_kw).store
        weathers += (weathers[climate],)

    places = places.assign(**EMPTY, stands_at=len(sites) + places.index)
    places[list(Goods._fields)] = np.array([need.goods for need in needs])
    sector = np.array([SECTOR_OF.get(need.store.name, "") for need in needs])
    for name in SECTORS:
        places[f"{name}_storage_t"] = (places.storage_t - places.seasonal_t) * (sector == name)
    places["fish_ice_t_per_day"] = places.ice_t_per_day * (sector == "fish")
    mean_kw = np.array([need.mean_kw for need in needs])
    of_space = np.array([need.store.name == SPACE for need in needs])
    for service, own in ((Service.SPACE_COOLING, of_space), (Service.COLD_CHAIN, ~of_space)):
        places[f"{service}_kw"] = places[f"reachable_{service}_kw"] = mean_kw * own
    for name in table.columns.drop("line"):
        places[name] = table[name].fillna(places[name]) if name in places else table[name]
    places = places.assign(
        **{f"hub_{name}": table[name] for name in ("name", "lon", "lat")},
        customers=_customers(given.wants, places, demand, sites.population.sum()),
        has_own_hours=table.outage_hours.notna() if "outage_hours" in table else False,
        is_given=True,
        line=table.line,
        is_town=False,
        may_host=may_host,
    )
    log.note(
        "places_want",
        count=len(places),
        storage_t=places.storage_t.sum(),
        ice_t=places.ice_t_per_day.sum(),
        mean_kw=mean_kw.sum(),
    )
    wanted = {
        "wanted_storage_t": places.storage_t,
        "wanted_ice_t_per_day": places.ice_t_per_day,
        "wanted_kw": mean_kw,
    }
    log.rows = log.rows.join(pd.DataFrame(wanted).set_axis(order))
    if not demand.settings.keep_modelled:
        sites = sites.assign(**dict.fromkeys([*DEMAND_COLUMNS, "customers"], 0.0), may_host=False)
    return pd.concat([sites, places], ignore_index=True), weathers, stores


def _customers(wants: list[Want], places: pd.DataFrame, demand: Demand, most: float) -> Array:
    """Where a row gives no people: those whose whole need of cold rooms, or else of ice, its
    tonnes would meet. Nobody is counted for vaccines.
    """
    each_t = demand.chilled_t(1.0, {})
    ice_t, food_t = each_t.pop(ICE), sum(each_t.values())
    fed = np.where(
        places.intake_t > 0,
        places.intake_t * share(1, of=food_t),
        places.ice_t * share(1, of=ice_t),
    )
    given = np.array([want.people for want in wants], float)
    fed = fed * (places.public_kw == 0).to_numpy() * np.isnan(given)
    return np.nan_to_num(given) + fed * min(float(share(most, of=fed.sum())), 1)


def _shape_of(need: StoreLoad) -> tuple:
    store = need.store
    peak = store.peak_ratio and round(np.log(store.peak_ratio) / np.log(PEAK_STEP))
    supply_c = None if store.supply_c is None else round(store.supply_c)
    return store.name, store.months, supply_c, peak, round(4 * need.goods.ice_kw / need.mean_kw)


def _needs(
    given: GivenPlaces, climates: list[int], demand: Demand, weathers: tuple[Weather, ...], log: Log
) -> list[StoreLoad]:
    @cache
    def need(want: Want, climate: int) -> StoreLoad:
        return need_of(want, demand, weathers[climate])

    needs, problems, warned = {}, [], defaultdict(list)
    for number in np.argsort(given.table.line.to_numpy(), kind="stable").tolist():
        want, line = given.wants[number], given.table.line[number]
        try:
            needs[number] = need(
                replace(want, people=None) if want.has_tonnes else want, climates[number]
            )
        except InputError as error:
            problems.append(
                worded("{path}, row {line}: {error}", path=given.path, line=line, error=error)
            )
            continue
        for warning in needs[number].warnings:
            warned[tuple(warning.items())].append(line)
    if problems:
        raise all_of(problems[:20])
    for what, rows in warned.items():
        log.warn("in_rows", file=given.path.name, rows=few(rows), what=dict(what))
    return [needs[number] for number in sorted(needs)]
