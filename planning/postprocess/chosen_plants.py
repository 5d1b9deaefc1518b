"""The projects that siting chose, as plants with their fuel and their customers."""

from dataclasses import replace

import numpy as np
import pandas as pd

from ...plants.arrays import Array, share
from ...regions.region import Region
from ...regions.services import Service
from ..economics.footprint import Residues
from ..economics.markets import Market
from ..siting.pathway.schedule import build_years
from ..siting.phasing import phased
from ..siting.projects import ProjectList
from ..siting.search import Solution
from ..study.schema import Study
from .fixed_plan import FixedPlan, Group
from .pathway.usual import business_as_usual


def chosen_plants(
    projects: ProjectList, solution: Solution, region: Region, markets: dict[Service, Market]
) -> pd.DataFrame:
    """Each plant's project, and the `year` in which it is built."""
    plants = projects.table.loc[np.repeat(projects.table.index, solution.built)]
    plants, criteria = plants.reset_index(drop=True), projects.criteria
    if "slot" in plants:
        return plants.sort_values("slot", kind="stable", ignore_index=True)
    if criteria.goal.closes_gap:
        plants["year"], first = build_years(plants, projects, markets, region), "load_kw"
    else:
        plants["year"], first = criteria.years[plants.build], "value_usd"
    return phased(plants, projects).sort_values(
        ["year", first], ascending=[True, False], kind="stable", ignore_index=True
    )


def fixed_plan(
    plants: pd.DataFrame,
    projects: ProjectList,
    solution: Solution,
    region: Region,
    markets: dict[Service, Market],
    study: Study,
) -> tuple[FixedPlan, pd.DataFrame]:
    """With the residues by plant, pool and period."""
    deliveries = _deliveries(plants, projects, solution, region)
    extra_usd = region.supply.extra_usd_per_t(study.prices.residue_usd_per_t)
    residues = _residues(deliveries, projects.fuel_mwh(plants), extra_usd)
    groups = []
    for number, alike in plants.groupby("design"):
        library, market = projects.valuers[number].library, projects.valuers[number].market
        rows, catchment = alike.index.to_numpy(), alike.catchment.to_numpy()
        design, at = projects.designs[number], projects.placed(number, alike)
        # A plant that closes a gap is sized ahead of its demand, and so would its baseline be.
        customers = (
            market.at_own_prices(catchment, at)
            if study.goal.closes_gap
            else market.whole(catchment, at.build)
        )
        build = alike.year.to_numpy() - study.horizon.base_year
        group = Group(
            rows=rows,
            design=design,
            at=replace(at, build=build),
            residues=Residues(*(part[rows] for part in residues)),
            customers=replace(customers, build=build),
            class_shares=market.class_shares[:, catchment],
            community_ratio=market.community_ratio[catchment],
            baselines=library.baseline,
            on_pv=[
                d
                for d in library.on_pv
                if (d.supply, d.price_class) == (design.supply, design.price_class)
            ],
        )
        groups.append(group)
    services = projects.services(plants)
    people_per_kw = _people_per_kw(plants, services, region, markets)
    chilled_t = sum(region.demand.food_kg_per_person.values()) / 1000 * region.growth.wealth
    chilled_t *= 0 if study.demand.cold_rooms else study.demand.chilled_food_share
    fixed = FixedPlan(
        groups,
        markets[Service.COLD_CHAIN].supply.outage_hours,
        people_per_kw,
        people_per_kw * chilled_t * (services == Service.COLD_CHAIN)[:, None],
        study.operation,
        study.prices.grid_usd_per_kwh,
        business_as_usual(region, study),
    )
    return fixed, deliveries


def _people_per_kw(
    plants: pd.DataFrame, services: Array, region: Region, markets: dict[Service, Market]
) -> Array:
    """For each plant and period: the people whose whole demand for its service one kW meets."""
    per_kw = np.zeros((len(plants), region.customers.shape[1]))
    for service, rows in plants.groupby(services).indices.items():
        market, catchment = markets[service], plants.catchment.to_numpy()[rows]
        members, left = market.catchments.members[catchment], 1 - region.served_share(service)
        people = members @ (left[:, None] * region.customers)
        if service in (Service.SPACE_COOLING, Service.POWER):
            people[~market.is_given[catchment]] *= region.demand.settings.reach_share
        per_kw[rows] = share(people, of=members @ (left[:, None] * region.demand_kw(service)))
    return per_kw


def _residues(deliveries: pd.DataFrame, fuel_mwh: Array, extra_usd_per_t: Array) -> Residues:
    def total(per_t: Array | float) -> Array:
        summed = np.zeros(fuel_mwh.shape)
        np.add.at(summed, (deliveries.plant, deliveries.period), deliveries.t * per_t)
        return summed

    fuel_t, per_t = total(1.0), (deliveries.km, extra_usd_per_t[deliveries.pool])
    return Residues(share(fuel_t, of=fuel_mwh), *(share(total(each), of=fuel_t) for each in per_t))


def _deliveries(
    plants: pd.DataFrame, projects: ProjectList, solution: Solution, region: Region
) -> pd.DataFrame:
    """Plants at an importing hub share its hauls in proportion to what they burn."""
    supply, fuel_mwh = region.supply, projects.fuel_mwh(plants)
    plant, period = np.nonzero(fuel_mwh)
    site = plants.hub.to_numpy()[plant]
    needs = pd.DataFrame(
        {"plant": plant, "period": period, "site": site, "need": fuel_mwh[plant, period]}
    )
    imports = projects.importing[site]
    local = needs[~imports].assign(
        pool=supply.pool_of_site[site[~imports]], km=lambda t: supply.local_km[t.pool], part=1.0
    )
    haul, when = np.nonzero(solution.hauled_mwh)
    hauled = projects.hauls.iloc[haul].assign(period=when, mwh=solution.hauled_mwh[haul, when])
    hauled = hauled.assign(
        part=share(hauled.mwh, of=hauled.groupby(["site", "period"]).mwh.transform("sum"))
    )
    table = pd.concat(
        [local, needs[imports].merge(hauled, on=["site", "period"])], ignore_index=True
    )
    table["t"] = table.need * table.part * supply.t_per_mwh[table.pool]
    return table[["plant", "period", "pool", "km", "t"]]
