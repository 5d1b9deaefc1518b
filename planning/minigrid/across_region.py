"""The mini-grid of each site of a region that has no grid, with and without its cold chain.

Each climate gets a mini-grid for a few ratios of cold to power. A site's own lies between two of
them, and is priced at its own size. Its cooling is compression, which is what buys power.
"""

from dataclasses import dataclass, replace
from functools import partial

import numpy as np
import pandas as pd

from ...plants.arrays import Array, share
from ...plants.costs import BASELINE_CHILLER
from ...plants.equipment import Conditions
from ...regions.demand import power_shape
from ...regions.growth import demand_growth_per_year
from ...regions.region import Region
from ...regions.services import Service
from ..economics.minigrid import MinigridBooks, Terms, Villages
from ..economics.outlook import Outlook
from ..economics.power_supply import supply_of
from ..result.columns import MINIGRID
from ..runtime.cache import Cache, key_of
from ..simulation.system import Kit
from ..sizing.basis import Basis
from ..sizing.design_case import DesignCase
from ..study.schema import Study
from .anchor import ON_POWER, drawn_kw, off_grid, sized_store
from .expansion import SearchPrices, least_cost_life, supplies_of
from .village import Village, growth_by_year

# A mini-grid takes no more cooling than the last of these, for each kW of its village.
RATIOS = (0.0, 0.5, 3.0)
# The mean load of the village that they are planned for.
TYPICAL_KW = 30.0
WITH_COOLING = ("lcoe_usd_per_kwh", "tariff_usd_per_kwh", "capex_usd", "cooling_power_mwh_per_year")
_EACH = ("_kw", "_kwh", "_usd", "_per_year", "households")
_RATES = ("usd_per_kwh", "per_connection_usd")


@dataclass(frozen=True, eq=False)
class _Order:
    """All that the mini-grids of a climate follow from, beside its `DesignCase`."""

    load_kw: Array
    growth: Array
    prices: SearchPrices
    supply: tuple[str, ...]
    kit: Kit
    basis: Basis
    use: float


def minigrids(
    region: Region,
    study: Study,
    outlook: Outlook,
    basis: Basis,
    cache: Cache,
) -> pd.DataFrame:
    """By the index of the sites. A cell's sums are those of all its villages."""
    if (table := _sites(region, study)).empty:
        return pd.DataFrame()
    pool, years = region.supply.pool_of_site[table.index], study.horizon.years
    villages = Villages(
        (table.homes / table.grids).to_numpy(),
        table.diesel.to_numpy(),
        (table.residue_usd_per_t - study.prices.residue_usd_per_t).fillna(0).to_numpy(),
        region.supply.local_km[pool],
        table.travel_hours.to_numpy(),
        1 / region.supply.mwh_per_t[pool],
    )
    terms = Terms(
        outlook, study.minigrid, villages, study.equipment.engine_size_exponent, years[-1]
    )
    middle = Villages(*(np.median(each, keepdims=True).round(2) for each in villages))
    growth, people = study.growth, region.area.country.population[study.growth.population]
    rate = demand_growth_per_year(people, years, growth.income_per_year, growth.income_elasticity)
    standing = float(share(table.standing_kw.sum(), of=table.cold_chain_kw.sum()))
    order = partial(
        _Order,
        TYPICAL_KW * power_shape() / (1 - study.minigrid.loss_share),
        growth_by_year(rate, terms.calendar.years),
        SearchPrices.of(replace(terms, at=middle)),
        kit=Kit(BASELINE_CHILLER, None, tuple(filter(study.offers, ON_POWER))),
        basis=replace(off_grid(basis, study), offered=()),
        use=study.operation.steady_running(round(standing, 2)),
    )
    zones, zone = np.unique(table.climate, return_inverse=True)
    cases = [_case(region, study, int(number)) for number in zones]
    typical = [_typical(cases, order(each), cache) for each in supplies_of(study.offers)]
    scale = (table.load_kw / table.grids).to_numpy() / TYPICAL_KW

    def cheapest(ratio: Array) -> pd.DataFrame:
        weights = np.array([np.interp(ratio, RATIOS, one) for one in np.eye(len(RATIOS))]).T
        weights = weights * scale[:, None]
        best, *others = (
            MinigridBooks(
                {n: np.einsum("vr,vry->vy", weights, of[zone]) for n, of in each.items()}, terms
            )
            for each in typical
        )
        found = pd.DataFrame(best.columns(), table.index)
        for other in others:
            has_fuel = other.years()["biomass_t"].max(axis=1) * table.grids <= table.residue_t
            is_cheaper = other.cost_with_carbon_usd < best.cost_with_carbon_usd
            found = found.mask(has_fuel & is_cheaper, pd.DataFrame(other.columns(), table.index))
        summed = [n for n in found if n.endswith(_EACH) and not n.endswith(_RATES)]
        found = found.assign(**{name: found[name] * table.grids for name in summed})
        return found[list(MINIGRID)].round(MINIGRID) + 0.0

    alone, anchored = cheapest(np.zeros(len(table))), cheapest(table.ratio.to_numpy())
    alone.insert(0, "minigrids", table.grids.astype(int))
    fall = share(
        alone.tariff_usd_per_kwh - anchored.tariff_usd_per_kwh, of=alone.tariff_usd_per_kwh
    )
    return alone.drop(columns="cooling_power_mwh_per_year").assign(
        **{
            f"with_cooling_{name.removeprefix('cooling_')}": anchored[name] for name in WITH_COOLING
        },
        tariff_fall_share=np.round(fall, 4),
    )


def _sites(region: Region, study: Study) -> pd.DataFrame:
    """Those that get mini-grids, with the `homes`, `load_kw` and number of `grids` of each."""
    grid, sites, supply = study.minigrid, region.sites, supply_of(region.sites, study)
    reached = sites.population * np.where(sites.is_cluster, 1, study.demand.reach_share)
    homes = reached / sites.household_size.fillna(grid.people_per_household)
    # An OnSSET file's own demand is that of all its people already.
    whole = sites.power_kwh.isna() & sites.is_cluster
    load_kw = sites.community_kw / np.where(whole, study.demand.reach_share, 1)
    takes = (supply.grid_year > study.horizon.base_year) & (homes >= grid.least_households)
    takes &= (load_kw > 0) & (sites.source < 0) & ~sites.is_given.astype(bool)
    count = np.where(sites.is_cluster | sites.is_town, 1, np.ceil(reached / grid.people_per_grid))
    return sites.copy().assign(
        homes=homes, load_kw=load_kw, grids=count, diesel=supply.diesel_factor,
        ratio=share(sites[f"reachable_{Service.COLD_CHAIN}_kw"].to_numpy(), of=load_kw.to_numpy()),
    )[takes]  # fmt: skip


def _case(region: Region, study: Study, zone: int) -> DesignCase:
    load_in = partial(region.demand.load, Service.COLD_CHAIN)
    conditions = Conditions(region.weathers[zone], residue=region.main_residue)
    return DesignCase(Service.COLD_CHAIN, zone, load_in, conditions, 0.0, study.equipment, 1)


def _typical(cases: list[DesignCase], order: _Order, cache: Cache) -> dict[str, Array]:
    """Each figure of the books, by climate, ratio and year."""
    key = key_of("minigrids", [case.inputs for case in cases], order)
    if (found := cache.recall(key)) is None:
        found = [_of_climate(replace(case), order) for case in cases]
        cache.keep(key, found)
    return {name: np.array([each[name] for each in found]) for name in found[0]}


def _of_climate(case: DesignCase, order: _Order) -> dict[str, list]:
    village = Village.of(order.load_kw, order.growth, case.conditions, case.equipment)
    lives = [alone := least_cost_life(village, order.prices, order.supply)]
    left, years = alone.flows(min(3, len(order.growth) - 1)), np.ones(len(order.growth))
    for ratio in RATIOS[1:]:
        if not case.base_load.hourly_kw.any():
            lives.append(alone)
            continue
        store = sized_store(case, order.kit, ratio * TYPICAL_KW, alone, order.basis)
        # Where the cooling cannot cope, what it does draw is still what the mini-grid sells.
        drawn = drawn_kw((store.coping([left]) or store).run(left, order.use))
        both = village.with_cooling(drawn[None], 0 * years, years)
        lives.append(least_cost_life(both, order.prices, order.supply))
    return {name: [life.figures[name][0].tolist() for life in lives] for name in alone.figures}
