"""What one design would cost, earn and emit in each catchment, at each size and date."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from ..plants.arrays import Array, share
from ..plants.equipment import Carrier
from ..regions.region import Region
from ..regions.services import Service
from .accounts import Accounts
from .design import Design
from .ledger import Ledger
from .markets import Market
from .placement import Incumbent
from .study import Study

# A plant that would burn more than this share of the residues within reach is also listed in
# smaller parts, so that what larger ones leave over can still be used.
HUNGRY_SHARE = 0.08
SPLITS = (1, 3)
# A plant that is sized to a limit must not pass it by rounding.
JUST_UNDER = 1 - 1e-6


def counted_people(region: Region, ledger: Ledger) -> Array:
    """Those whom the goal counts, for each site and period."""
    towns, kind = region.sites.is_town.to_numpy(bool), ledger.study.goal.access_of
    return (
        region.people * {"all": np.ones_like(towns), "town": towns, "rural": ~towns}[kind][:, None]
    )


def access_year(study: Study) -> int:
    """Unless it is set, the last year in which plants are built: none meets the growth after it."""
    return study.goal.access_year or int(study.horizon.years[-2])


def access_period(ledger: Ledger) -> int:
    """The last period whose plants stand by the year of the target."""
    return int(np.searchsorted(ledger.study.horizon.years, access_year(ledger.study), "right")) - 1


@dataclass(frozen=True, eq=False)
class Valuer:
    """`reachable_mwh` is the residue that each site could buy.

    `people_per_kw` is how many of the people who count one kW serves, in each catchment.
    """

    incumbent: Incumbent
    market: Market
    region: Region
    ledger: Ledger
    reachable_mwh: Array
    people_per_kw: Array

    @classmethod
    def of(
        cls,
        incumbent: Incumbent,
        market: Market,
        region: Region,
        ledger: Ledger,
        reachable_mwh: Array,
    ) -> "Valuer":
        period = access_period(ledger)
        people = market.catchments.members @ counted_people(region, ledger)[:, period]
        each = share(people, of=market.demand_kw[:, period]) * (
            market.service is Service.COLD_CHAIN
        )
        return cls(incumbent, market, region, ledger, reachable_mwh, each)

    def value(self, design: Design, catchments: Array, first_slices: range) -> dict[str, Any]:
        """For each build period from each slice on, at the sizes that serve all of the demand.

        A plant that could never get the fuel for that is as large as its fuel allows.
        """
        market, ledger, study = self.market, self.ledger, self.ledger.study
        catchments = catchments[market.community_kw[catchments] >= design.community_kw]
        builds = range(len(ledger.calendar.starts) - 1)
        build, first, split, catchment = np.meshgrid(
            builds, first_slices, SPLITS, catchments, indexing="ij"
        )
        whole_kw = market.lasting_kw[catchment, build]
        whole_kw = whole_kw - market.lasting_kw[catchment, first - 1] * (first > 0)
        count = fewest_plants(whole_kw * design.rated_kw, study) * split
        load_kw, part = whole_kw / count, 1 / count
        fed_kw = np.full(load_kw.shape, np.inf)
        reachable_mwh, mwh_per_kw = (
            self.reachable_mwh[market.catchments.hub[catchment]],
            self._tightest_mwh_per_kw(design)[build],
        )
        np.divide(JUST_UNDER * reachable_mwh, mwh_per_kw, out=fed_kw, where=mwh_per_kw > 0)
        starved = load_kw > fed_kw
        possible = (split == 1) | (~starved & (load_kw * split > HUNGRY_SHARE * fed_kw))
        part[starved], count[starved] = fed_kw[starved] / whole_kw[starved], 1
        load_kw = np.minimum(load_kw, fed_kw)
        possible &= (load_kw * design.rated_kw >= study.siting.smallest_plant_kw) & (build >= first)

        columns = self.at_size(design, catchment[possible], build[possible], load_kw[possible])
        grids = {"first_slice": first, "split": split, "count": count, "part": part}
        columns |= {name: grid[possible] for name, grid in grids.items()}
        if (
            study.goal.kind == "npv"
            and not is_rationed_by_period(ledger)
            and not study.goal.has_target
        ):
            # Waiting claims more demand, money and fuel, so it must earn more to be listed.
            whole_usd = np.full(possible.shape, -np.inf)
            whole_usd[possible] = columns["value_usd"] * columns["count"]
            listed = (whole_usd >= np.maximum.accumulate(whole_usd))[possible]
            listed |= columns["value_usd"] <= 0
            columns = {name: values[listed] for name, values in columns.items()}
        return columns | {"uses_community": design.community_kw > 0, "needed_anyway": True}

    def _tightest_mwh_per_kw(self, design: Design) -> Array:
        """Fuel and harvests both drift, so the tightest period from each on is what counts."""
        mwh_per_kw = design.bought_kwh[Carrier.BIOMASS] / 1000 / self.region.growth.crops
        return np.maximum.accumulate(mwh_per_kw[::-1])[::-1]

    def at_size(
        self, design: Design, catchment: Array, build: Array, load_kw: Array
    ) -> dict[str, Any]:
        """One plant for each of these. Residues come from the hub's own pool."""
        market, ledger, supply = self.market, self.ledger, self.region.supply
        study, calendar, hub = ledger.study, ledger.calendar, market.catchments.hub[catchment]
        at = market.placed(catchment, load_kw, build)
        fuel_mwh = at.scaled(design.bought_kwh[Carrier.BIOMASS] / 1000)
        fuel_t = fuel_mwh * supply.t_per_mwh[supply.pool_of_site[hub]][:, None]
        accounts = Accounts(
            design, self.incumbent, at, fuel_t, fuel_t * supply.local_haul_km, ledger
        )
        earned_usd, paid_usd, costs_usd = accounts.values_usd()
        people = load_kw * self.people_per_kw[catchment] * (build <= access_period(ledger))
        value_usd, weight = earned_usd + paid_usd + costs_usd, calendar.period_weight()
        merit = {
            "npv": value_usd,
            "least_cost": costs_usd - (accounts.co2_t * ledger.carbon_usd_per_t) @ weight,
            "co2": accounts.co2_avoided_t @ calendar.period_weight(0),
            "people": people,
        }[study.goal.kind]
        columns = {
            "catchment": catchment,
            "hub": hub,
            "build": build,
            "load_kw": load_kw,
            "capex_usd": accounts.capex_usd,
            "value_usd": value_usd,
            "merit": merit,
            "people": people,
            "output_kwh": accounts.output_kwh @ weight,
            "worth_usd": earned_usd,
            "cost_usd": -costs_usd,
            "avoided_t": accounts.co2_avoided_t @ weight,
            "co2_t": accounts.in_first_year(accounts.co2_t),
            "whole_fuel_mwh": market.lasting_kw[catchment, -1]
            * self._tightest_mwh_per_kw(design)[0],
            "spare_usd": np.full(len(hub), np.inf),
            "spare_fuel_mwh": np.zeros(len(hub)),
        }
        if (rate := study.limits.least_irr) is not None:
            columns["spare_usd"] = sum(accounts.values_usd(rate))
            columns["spare_fuel_mwh"] = fuel_mwh @ calendar.period_weight(rate)
        return columns


def fewest_plants(rated_kw: Array, study: Study) -> Array:
    return np.maximum(np.ceil(rated_kw / study.siting.largest_plant_kw), 1)


def is_rationed_by_period(ledger: Ledger) -> bool:
    limits = ledger.study.limits
    return any(
        limit is not None
        for limit in (limits.budget_usd_per_period, limits.plants_per_period, limits.co2_t_per_year)
    )
