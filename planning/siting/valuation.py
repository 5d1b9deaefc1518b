"""What one design would cost, earn and emit in each catchment, at each size and date."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from ...plants.arrays import Array, share
from ...plants.costs import ABSORPTION_CHILLERS
from ...plants.equipment import Carrier
from ...regions.region import Region
from ...regions.services import Service
from ..economics.baseline import Baseline
from ..economics.cashflow import Accounts
from ..economics.footprint import Residues
from ..economics.markets import Market
from ..economics.outlook import Outlook
from ..economics.placement import Placement
from ..simulation.design import Design
from ..sizing.design_library import DesignLibrary
from .criteria import Criteria
from .project_table import at_best

# A plant that would burn more than this share of the residues within reach is also listed in
# smaller parts, so that what larger ones leave over can still be used.
HUNGRY_SHARE, PARTS = 0.08, 3
# A catchment with a large share of the gap may be served in part, in twelfths. Its steps are the
# widest of these that are no more than this share of the gap.
STEPS, STRIDES, STEP_SHARE = 12, np.array([6, 4, 3, 2, 1]), 0.035
# A plant may buy the smallest machine if it needs this share of it.
LEAST_NEED_SHARE = 0.5
ROUNDING = 1e-6
# A plant that is sized to a limit must not pass it by rounding.
JUST_UNDER = 1 - ROUNDING


def _parts_offered(market: Market, catchments: Array) -> Array:
    """From one twelfth to eleven, by catchment."""
    too_wide = STRIDES[:-1, None] / STEPS * market.share_of_gap[catchments] > STEP_SHARE
    stride = STRIDES[too_wide.sum(axis=0)]
    return market.is_lumpy[catchments] & (np.arange(1, STEPS)[:, None] % stride == 0)


@dataclass(frozen=True, eq=False)
class Valuer:
    """For one library's `catchments`. `reachable_mwh` is the residue that each site could buy, and
    `bargain_usd_per_mwh` what the cheapest of it saves over its own pool's, in each year.
    """

    library: DesignLibrary
    market: Market
    catchments: Array
    region: Region
    outlook: Outlook
    criteria: Criteria
    reachable_mwh: Array
    bargain_usd_per_mwh: Array

    @cached_property
    def is_given(self) -> bool:
        return bool(self.market.is_given[self.catchments].any())

    @cached_property
    def _people_per_kw(self) -> Array:
        """How many of the people who count one kW serves, in each catchment."""
        market, criteria = self.market, self.criteria
        if market.service is not Service.COLD_CHAIN:
            return np.zeros(len(market.demand_kw))
        left = 1 - self.region.served_share(market.service)
        gap_kw = left * criteria.in_access_year(self.region.demand_kw(market.service))
        people = market.catchments.members @ (left * criteria.counted_people(self.region))
        return share(people, of=market.catchments.members @ gap_kw)

    @cached_property
    def _baseline(self) -> Baseline:
        """Of each catchment from each period on. It is the same for every design."""
        builds = np.arange(len(self.outlook.calendar.build_years))
        catchment, build = (a.ravel() for a in np.meshgrid(self.catchments, builds, indexing="ij"))
        return self.library.baseline_of(self.market, catchment, build, self.outlook)

    def least_load_kw(self, design: Design) -> float:
        """The study allows no smaller plant, or the smallest machine would be far too large."""
        sold_from_kw = self.outlook.costing.costs[design.core].smallest_size
        allowed_kw = ROUNDING if self.is_given else self.criteria.siting.smallest_plant_kw
        rated_kw = design.rated_kw
        if self.criteria.goal.closes_gap and design.core in ABSORPTION_CHILLERS:
            # Else a target would buy a far dearer machine, only because it is large enough.
            rated_kw = min(rated_kw, max(each.rated_kw for each in self.library.baseline))
        return max(LEAST_NEED_SHARE * sold_from_kw / design.rated_kw, allowed_kw / rated_kw)

    @cached_property
    def _most_running(self) -> float:
        """Of any plant of this library, as a share of full use."""
        here = self.market.climate == self.library.baseline[0].climate
        standing, calendar = self.market.standing_share[here].max(), self.outlook.calendar
        use = calendar.use * self.market.use_factor[here].max()
        return float((use + standing * (calendar.uptime - use)).max())

    def _timings(self) -> Array:
        """Each build period, with the last slice of demand that its plants are sized for.

        People are counted only once a plant runs, and by then there are more of them. So where
        they count, the last plants that are in time may be sized for the end of their period. A gap
        is counted at the end of each period, so a plant is sized for that of its own or a later
        one.
        """
        periods = len(self.outlook.calendar.build_years)
        if self.criteria.goal.closes_gap:
            return np.array(
                [(b, last) for b in range(periods) for last in range(b + 1, periods + 1)]
            )
        timings = [(build, build) for build in range(periods)]
        last = self.criteria.last_timely_period
        if self.criteria.counts_people and self.market.service is Service.COLD_CHAIN:
            timings.append((last, last + 1))
        return np.array(timings)

    def value(
        self, design: Design, catchments: Array, first_slices: range
    ) -> dict[str, Any] | None:
        """For each build period from each slice on, at the sizes that serve all of the demand.

        A plant that could never get the fuel for that is as large as its fuel allows.
        """
        market, criteria, timings = self.market, self.criteria, self._timings()
        catchments = catchments[market.community_ratio[catchments] >= design.community_ratio]
        slices = np.array(first_slices)
        heat_kw, mwh_per_kw = design.sizes.get("process_heat"), self.tightest_mwh_per_kw(design)
        splits = [1, *[PARTS] * bool(heat_kw or mwh_per_kw.any())]
        in_part = criteria.goal.closes_gap and market.is_lumpy[catchments].any()
        splits += [-n for n in range(1, STEPS)] * bool(in_part)
        # By timing, first slice, split and catchment.
        builds = timings[:, 0, None, None, None]
        fits = market.suits(design, catchments, builds, criteria.years)
        latest = builds + criteria.goal.closes_gap
        fits = (fits & (latest >= slices[:, None, None])).repeat(len(splits), axis=2)
        if in_part:
            fits[:, :, np.array(splits) < 0] &= _parts_offered(market, catchments)
        if not fits.any():
            return None
        cell = np.nonzero(fits)
        timing, first, catchment = cell[0], slices[cell[1]], catchments[cell[3]]
        split = np.array(splits)[cell[2]]
        build, last = timings[timing, 0], timings[timing, 1]
        whole_kw, lasting_kw = market.slices_kw(catchment, first, last)[1], market.lasting_kw
        served = np.where(split < 0, -split / STEPS, 1.0)
        count = criteria.fewest_plants(served * whole_kw * design.rated_kw) * np.maximum(split, 1)
        part = served / count
        load_kw = whole_kw * part
        fed_kw = np.full(load_kw.shape, np.inf)
        hub, mwh_per_kw = market.catchments.hub[catchment], mwh_per_kw[build]
        reachable_mwh = self.reachable_mwh[hub]
        np.divide(JUST_UNDER * reachable_mwh, mwh_per_kw, out=fed_kw, where=mwh_per_kw > 0)
        if heat_kw:
            fed_kw = np.minimum(fed_kw, JUST_UNDER * market.heat.kw[catchment] / heat_kw)
        starved = load_kw > fed_kw
        is_hungry = load_kw * split > HUNGRY_SHARE * fed_kw
        possible = (split == 1) | (~starved & ((split < 0) | is_hungry))
        part[starved], count[starved] = fed_kw[starved] / whole_kw[starved], 1
        load_kw = np.minimum(load_kw, fed_kw)
        required = criteria.is_required(hub, build) & (load_kw > 0)
        possible &= required | (load_kw >= self.least_load_kw(design))
        if criteria.goal.closes_gap:
            # Where demand no longer grows, all later slices are in the same plant.
            at_end = last == len(criteria.years) - 1
            possible &= at_end | (lasting_kw[catchment, last] < lasting_kw[catchment, -1])
        else:
            possible &= (last == build) | (
                lasting_kw[catchment, build] < lasting_kw[catchment, last]
            )
        if not possible.any():
            return None

        sizes = (catchment, load_kw, build, first, last)
        columns = self.at_size(design, *(grid[possible] for grid in sizes))
        columns |= {"split": split[possible], "count": count[possible], "part": part[possible]}
        needs_every_date = criteria.is_rationed_by_period or criteria.counts_people
        if criteria.goal.kind in ("npv", "benefit") and criteria.may_prune and not needs_every_date:
            # Waiting claims more demand, money and fuel, so it must earn more to be listed.
            whole_usd, best_usd = np.full(fits.shape, -np.inf), at_best(columns)
            cell = tuple(axis[possible] for axis in cell)
            whole_usd[cell] = best_usd * columns["count"]
            listed = (whole_usd >= np.maximum.accumulate(whole_usd))[cell] | (best_usd <= 0)
            columns = {name: values[listed] for name, values in columns.items()}
        return columns | {"uses_community": design.uses_community, "needed_anyway": True}

    def is_fed(self, design: Design, catchment: Array, load_kw: Array, build: Array) -> Array:
        """Whether the residues and the heat within reach are enough for this load alone."""
        market, load_kw = self.market, JUST_UNDER * load_kw
        fuel_mwh = load_kw * self.tightest_mwh_per_kw(design)[build]
        has_heat = load_kw * design.sizes.get("process_heat", 0) <= market.heat.kw[catchment]
        return has_heat & (fuel_mwh <= self.reachable_mwh[market.catchments.hub[catchment]])

    def tightest_mwh_per_kw(self, design: Design) -> Array:
        """Fuel and harvests both drift, so the tightest period from each on is what counts."""
        kwh = [d.bought_kwh[Carrier.BIOMASS][:-1] for d in (design, design.once_on_grid or design)]
        mwh_per_kw = np.max(kwh, axis=0) / 1000 * self._most_running
        mwh_per_kw /= self.region.growth.least_crops
        return np.maximum.accumulate(mwh_per_kw[::-1])[::-1]

    def accounts(
        self,
        design: Design,
        catchment: Array,
        at: Placement,
        baseline: Baseline,
    ) -> Accounts:
        """On residues from each hub's own pool."""
        hub = self.market.catchments.hub[catchment]
        residues = Residues.at_hubs(self.region.supply, hub, self.outlook)
        return Accounts.of(design, at, baseline, residues, self.outlook)

    def at_size(
        self,
        design: Design,
        catchment: Array,
        load_kw: Array,
        build: Array,
        first: Array,
        last: Array,
    ) -> dict[str, Any]:
        """One plant for each of these."""
        market, outlook, criteria = self.market, self.outlook, self.criteria
        calendar = outlook.calendar
        hub, discount = market.catchments.hub[catchment], calendar.discount()
        customers = np.searchsorted(self.catchments, catchment) * len(calendar.build_years) + build
        baseline = self._baseline.of(customers)
        at = market.placed(catchment, load_kw, build, first, last)
        accounts = self.accounts(design, catchment, at, baseline)
        values = accounts.present_values()
        people = self._people_per_kw[catchment]
        if people.any():
            people = people * accounts.plants.firm_kw[:, criteria.access_year - calendar.years[0]]
        # A design that is the baseline itself must not seem to pay by rounding.
        npv_usd = values.npv_usd * (np.abs(values.npv_usd) > ROUNDING * np.abs(values.costs_usd))
        match criteria.goal.kind:
            case "npv":
                objective = npv_usd
            case "least_cost" | "close_gap":
                objective = -values.costs_usd - accounts.footprint.co2_t @ (
                    outlook.carbon_usd_per_t * discount
                )
            case "co2":
                objective = accounts.footprint.co2_avoided_t.sum(axis=1)
            case "people":
                objective = people
            case _:
                gained_usd = accounts.income.benefit_usd + accounts.annual_usd.get(
                    "carbon_credit_usd", 0
                )
                objective = gained_usd @ discount - values.costs_usd
        columns = {
            "catchment": catchment,
            "hub": hub,
            "build": build,
            "load_kw": load_kw,
            "first_slice": first,
            "last_slice": last,
            "firm_kw": accounts.plants.firm_kw[:, -1],
            "heat_kw": load_kw * design.sizes.get("process_heat", 0),
            "capex_usd": accounts.capital.capex_usd,
            "value_usd": npv_usd,
            "objective": objective,
            "bargain_usd": np.zeros(len(hub)),
            "people": people,
            "output_kwh": accounts.plants.output_kwh @ discount,
            "worth_usd": values.income_usd,
            "cost_usd": values.costs_usd,
            "avoided_t": accounts.footprint.co2_avoided_t @ discount,
            "co2_t": accounts.plants.in_steady_year(accounts.footprint.co2_t),
            "whole_fuel_mwh": market.lasting_kw[catchment, -1]
            * self.tightest_mwh_per_kw(design)[0],
            "spare_usd": np.full(len(hub), np.inf),
            "spare_fuel_mwh": np.zeros(len(hub)),
        }
        if criteria.goal.kind in ("npv", "benefit") and accounts.footprint.burns_residues:
            saved_usd = accounts.footprint.biomass_mwh * self.bargain_usd_per_mwh[hub]
            columns["bargain_usd"] = saved_usd @ discount
        if (rate := criteria.limits.least_irr) is not None:
            columns["spare_usd"] = accounts.present_values(rate).npv_usd
            columns["spare_fuel_mwh"] = accounts.footprint.biomass_mwh @ calendar.discount(rate)
        return columns
