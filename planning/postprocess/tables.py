"""An outcome into the tables of a result, with the names and units that users see."""

from concurrent.futures import ThreadPoolExecutor

import geopandas as gpd
import numpy as np
import pandas as pd

from ...plants.arrays import HOURS_PER_YEAR, Array, share
from ...regions.biomass.mixes import main_fuels
from ...regions.perishables import PERISHABLES
from ...regions.services import COOLING, Service
from ..result import Result
from ..result.columns import SITES, as_declared
from ..result.vocabulary import ABSORPTION_CHILLERS, LIMITED, NO_FUEL
from ..runtime.workers import Workers
from ..siting.pathway.same_customers import is_absorption
from ..study.io import study_as_toml
from . import shapes
from .assumptions import assumptions
from .context import grid_columns, site_kinds
from .explanations import explain
from .given_places import of_given_places
from .outcome import Outcome
from .pathway.need_table import need_table, of_sites, of_states
from .pathway.supply_curve import supply_curve
from .plant_tables import Priced, priced
from .prospects import prospects
from .saved_designs import as_data
from .summary import summarise

_HERE = Workers()


def tabulate(
    outcome: Outcome, workers: Workers = _HERE, site_prospects: pd.DataFrame | None = None
) -> Result:
    """`site_prospects` has the prospects of its sites, if they are known already."""
    region, study, served = outcome.region, outcome.study, outcome.served
    appraisal = outcome.appraisal
    # Shapely lets go of Python while it joins shapes, so another core can do that meanwhile.
    drawing = ThreadPoolExecutor(1)
    outlines = drawing.submit(shapes.catchment_outlines, region, served)
    drawing.shutdown(wait=False)
    plant_id = _identifiers("P", len(appraisal.plants))
    # The user's places are listed in the order of their file.
    order, given = np.arange(len(region.sites)), np.flatnonzero(region.sites.is_given)
    order[given] = given[np.argsort(region.sites.line.to_numpy()[given], kind="stable")]
    site_id = _identifiers("S", len(order))[np.argsort(order)]
    identity = _identity(outcome, plant_id, site_id)
    need = need_table(outcome)
    money = priced(identity, outcome.fixed, appraisal, study, outcome.outlook, need, workers)
    plants = money.plants
    catchments = plants[["plant_id", "service", "build_year"]].assign(
        sites=np.bincount(served.plant, minlength=len(plants)),
        population=np.bincount(
            served.plant,
            region.sites.population.to_numpy()[served.site] * served.share,
            len(plants),
        )
        .round()
        .astype(int),
    )
    sites = _sites(outcome, served, plant_id, site_id).join(explain(outcome, served, plant_id))
    site_prospects = prospects(outcome) if site_prospects is None else site_prospects
    foods = {f"{food}_t_per_year": region.sites[f"{food}_t"] for food in PERISHABLES}
    sites = sites.join([grid_columns(region.sites, study), site_prospects, of_sites(outcome)])
    sites = with_subsidies(as_declared(sites.assign(**foods), SITES), plants)
    summary = summarise(outcome, money)
    return Result(
        summary=summary,
        plants=at_points(plants),
        sites=at_points(sites.iloc[order].reset_index(drop=True)),
        catchments=_with_shapes(catchments, outlines.result()),
        supply=_supply(outcome),
        states=with_totals(_peopled_states(outcome, money.people, need), sites, money),
        **money.tables,
        assumptions=assumptions(study, region.residues),
        study_toml=study_as_toml(study),
        designs=as_data(outcome.fixed),
        need=need,
        supply_curve=supply_curve(outcome) if study.goal.closes_gap else None,
    )


def _peopled_states(outcome: Outcome, served: Array, need: pd.DataFrame) -> gpd.GeoDataFrame:
    """With what no price changes. The people whom plants have `served` count where they live."""
    region, years, pairs = outcome.region, outcome.study.horizon.years, outcome.served
    states, admin1 = shapes.states(region), region.sites.admin1.to_numpy()
    left = (1 - region.served_share(Service.COLD_CHAIN))[:, None] * region.customers
    living = pd.DataFrame(left[pairs.site] * pairs[["share"]].to_numpy(float))
    parts = share(living.to_numpy(), of=living.groupby(pairs.plant).transform("sum").to_numpy())
    counts = {
        "people": (region.people, admin1),
        "people_served": (parts * served[pairs.plant][:, years - years[0]], admin1[pairs.site]),
    }
    tables = [
        pd.DataFrame(people, state, [f"{name}_{year}" for year in years])
        .groupby(level=0)
        .sum()
        .round()
        for name, (people, state) in counts.items()
    ]
    tables = [each.reindex(states.admin1, fill_value=0) for each in tables]
    return states.join(pd.concat([*tables, of_states(need, years)], axis=1), "admin1")


def with_subsidies(sites: pd.DataFrame, plants: pd.DataFrame) -> pd.DataFrame:
    """For each tonne that the plants which serve a site can hold, in the years they are built."""
    pairs = sites.served_by.str.split().explode().dropna()
    own = plants.set_index("plant_id").loc[pairs, ["npv_usd", "storage_t"]].set_axis(pairs.index)
    sums = (
        own[own.storage_t > 0]
        .assign(usd=lambda t: (-t.npv_usd).clip(lower=0))
        .groupby(level=0)
        .sum()
    )
    return sites.assign(subsidy_usd_per_t=(sums.usd / sums.storage_t).round() + 0.0)


def with_totals(states: gpd.GeoDataFrame, sites: pd.DataFrame, money: Priced) -> gpd.GeoDataFrame:
    """The base year's people and resources, and the plants, with their NPV in the base year."""
    summed = ["population", "residue_t_per_year", *(f"{food}_t_per_year" for food in PERISHABLES)]
    table = sites.groupby("admin1")[summed].sum()
    connected = (sites.population * sites.grid_share).groupby(sites.admin1).sum()
    table.insert(1, "grid_share", (connected / table.population).fillna(0))
    built = money.plants.assign(plants=1, npv_usd=money.plants.npv_in_base_year_usd)
    built = built.groupby("admin1")[
        ["plants", "cooling_kw", "capex_usd", "npv_usd", "subsidy_usd"]
    ].sum()
    table = table.join(built.reindex(table.index, fill_value=0)).round(4)
    table = table.join(money.by_state.reindex(table.index, fill_value=0))
    return states.filter(
        regex=r"^(admin1|geometry|people_(served_)?\d+|(storage|ice|served)_.*)$"
    ).join(table.reindex(states.admin1, fill_value=0), "admin1")


def _identifiers(letter: str, count: int) -> Array:
    return np.array(
        [f"{letter}{n:0{max(len(str(count)), 4)}}" for n in range(1, count + 1)], object
    )


def at_points(table: pd.DataFrame) -> gpd.GeoDataFrame:
    return _with_shapes(table, gpd.points_from_xy(table.lon, table.lat))


def _with_shapes(table: pd.DataFrame, geometry: Array) -> gpd.GeoDataFrame:
    return gpd.GeoDataFrame(table, geometry=gpd.GeoSeries(geometry, table.index), crs=4326)


def _identity(outcome: Outcome, plant_id: Array, site_id: Array) -> pd.DataFrame:
    plants = outcome.appraisal.plants
    hubs = outcome.region.sites.iloc[plants.hub].reset_index(drop=True)
    return pd.DataFrame(
        {
            "plant_id": plant_id,
            "site": hubs.hub_name,
            "admin1": hubs.admin1,
            "lon": hubs.hub_lon,
            "lat": hubs.hub_lat,
            "site_id": site_id[plants.hub],
            "build_year": plants.year,
            "heat_source": hubs["name"].where(plants.heat_kw > 0, ""),
            "heat_c": hubs.heat_c.where(plants.heat_kw > 0),
            "heat_pipe_m": hubs.heat_pipe_m * (plants.heat_kw > 0),
            "build_order": np.argsort(outcome.projects.criteria.order_of(plants)) + 1,
            "why_compression": _why_compression(outcome),
        }
    ).join([of_given_places(outcome), _residues_burnt(outcome)])


def _residues_burnt(outcome: Outcome) -> pd.DataFrame:
    """The mix that each plant gets over its life."""
    supply, got = outcome.region.supply, outcome.deliveries.query("t > 0")
    pool, plant = got.pool.to_numpy(int), got.plant
    parts = {
        "mj_per_kg": 3.6 * supply.mwh_per_t,
        "moisture": supply.moisture,
        "ash_share": supply.ash_share,
    }
    means = {
        f"residue_{name}": (got.t * of_pool[pool]).groupby(plant).sum() / got.t.groupby(plant).sum()
        for name, of_pool in parts.items()
    }
    main = main_fuels(plant.to_numpy(), supply.main_residue[pool], got.t.to_numpy())
    return pd.DataFrame({"main_residue": main, **means}).reindex(outcome.appraisal.plants.index)


def _why_compression(outcome: Outcome) -> pd.Series | str:
    """Where absorption could have served, a limit or the lack of residues has kept it out."""
    plants = outcome.appraisal.plants
    if "why" not in plants or plants.empty:
        return ""
    why = plants.why.mask(plants.chiller.isin(ABSORPTION_CHILLERS), "")
    is_offered = plants.slot.isin(
        outcome.projects.table.slot[is_absorption(outcome.projects)[outcome.projects.table.design]]
    )
    is_limited = bool(outcome.held_back_by) or not outcome.projects.criteria.may_prune
    return why.mask((why == NO_FUEL) & is_offered & is_limited, LIMITED)


def _sites(outcome: Outcome, served: pd.DataFrame, plant_id: Array, site_id: Array) -> pd.DataFrame:
    sites = outcome.region.sites
    mwh = {service: sites[f"{service}_kw"] * HOURS_PER_YEAR / 1000 for service in COOLING}
    servers = pd.Series(plant_id[served.plant], dtype=object).groupby(served.site).agg(" ".join)
    return pd.DataFrame(
        {
            "site_id": site_id,
            **sites[["name", "admin1", "lon", "lat"]],
            "population": sites.population,
            "ghi_kwh_per_m2_year": sites.ghi_kwh_per_m2_year,
            "temperature_c": sites.temperature_c,
            "cooling_demand_mwh_per_year": np.sum(list(mwh.values()), axis=0),
            "residue_t_per_year": sites.residue_t,
            "served_by": servers.reindex(sites.index),
            "kind": site_kinds(sites),
            "area_km2": sites.area_km2,
            **{f"{service}_mwh_per_year": demand for service, demand in mwh.items()},
            "mill_residue_t_per_year": sites.mill_t,
            "heat_kw": sites.heat_kw,
            "heat_c": sites.heat_c.where(sites.heat_kw > 0),
            "wanted_storage_t": sites.storage_t - sites.seasonal_t,
            "wanted_seasonal_storage_t": sites.seasonal_t + sites.seasonal_need_t,
            "wanted_ice_t_per_day": sites.ice_t_per_day,
        }
    )


def _supply(outcome: Outcome) -> gpd.GeoDataFrame:
    """Each pool that has any residue, with what it spares and what is burnt every five years."""
    region, deliveries = outcome.region, outcome.deliveries
    spare_t = region.supply.energy_mwh * region.supply.t_per_mwh
    pools = np.flatnonzero(spare_t > 0)
    table = pd.DataFrame({"pool_id": _identifiers("R", len(pools))})
    for period, year in enumerate(outcome.study.horizon.years):
        now = deliveries[deliveries.period == period - 1]
        table[f"available_t_{year}"] = spare_t[pools] * region.growth.crops[period]
        table[f"used_t_{year}"] = np.bincount(now.pool, now.t, minlength=len(spare_t))[pools]
    return _with_shapes(table.round(3), shapes.pool_outlines(region, pools))
