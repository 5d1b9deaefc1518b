"""The demand that plants could serve: each catchment of each service, and its load."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ...plants.arrays import Array, share
from ...regions.biomass.pools import MEAN_RADIUS
from ...regions.catchments import Catchments, of_places, overlapping, single_sites
from ...regions.cold_chain.stores import Goods
from ...regions.gap.service_areas import LUMPY_SHARE, service_areas
from ...regions.region import Region
from ...regions.services import OF_STORES, Service
from ...regions.user_layers.named_sites import sites_named
from ..simulation.design import Design
from ..study.policy import Goal
from ..study.schema import Study
from .periods import Calendar
from .placement import NO_FEE, Placement
from .power_supply import NO_GRID, PowerSupply, supply_of
from .price_classes import PriceClasses, find_price_classes

# This much community load, for each kW of cooling, has about all the heat that ammonia can use.
AMPLE_COMMUNITY = 6.0
# A design for this much less community load than a town has costs about 3 % more than it need.
WIDEST_STEP = 0.8
# No design's rating is more than this many times its mean load, short of a freak climate.
MOST_PEAK_OVER_MEAN = 10.0
DRY_RAIN_MM = 400.0
# Designs on a source's heat may take up to this much for each kW. Plants are then cut to fit it.
AMPLE_HEAT = 30.0
_OF_SOURCES = ("source", "heat_kw", "heat_usd_per_kwh", "heat_pipe_m")


class SourceHeat(NamedTuple):
    """For each catchment, the heat at its hub, and the `source` of it. With none, `kw` is zero."""

    source: Array
    kw: Array
    usd_per_kwh: Array
    pipe_m: Array


@dataclass(frozen=True, eq=False)
class Market:
    """For each catchment. `load_kw` is its mean load in the base year, and the rest is its hub's.

    By period, `demand_kw` is that load, and `lasting_kw` the part that new plants can count on.
    `community_ratio` is the hub's mean electric load for each kW of the catchment's cooling. By
    class of supply and year, `class_shares` has the part of the load that each class serves. The
    `price_factors` are the customers' prices of diesel and of grid power, over the study's.
    `goods` has the parts of `Goods` for each kW, and `is_given` marks the user's own places.
    `carry_km` is the mean way by road from its customers to its hub. With `has_gap_to_close`, its
    catchments are served whether or not they pay. `share_of_gap` is each one's part of the modelled
    gap.
    """

    service: Service
    catchments: Catchments
    demand_kw: Array
    lasting_kw: Array
    climate: Array
    community_ratio: Array
    at_town: Array
    travel_hours: Array
    supply: PowerSupply
    class_shares: Array
    price_factors: tuple[Array, Array]
    water_factor: Array
    goods: Array
    is_given: Array
    heat: SourceHeat
    carry_km: Array
    use_factor: Array
    fees_usd: tuple[Array, Array]
    prices: PriceClasses
    has_gap_to_close: bool
    share_of_gap: Array

    @cached_property
    def is_lumpy(self) -> Array:
        """It has so much of the gap that to serve all of it could overshoot the target."""
        return self.share_of_gap > LUMPY_SHARE

    @cached_property
    def grid_year(self) -> Array:
        return self.supply.grid_year[self.catchments.hub]

    @cached_property
    def grid_share(self) -> Array:
        return self.class_shares[NO_GRID + 1 :].sum(axis=0)

    def class_at(self, catchment: Array, year: Array | int) -> Array:
        """Of the supply that a plant built there in that year starts on."""
        grid_class = self.supply.grid_class[self.catchments.hub[catchment]]
        return np.where(self.grid_year[catchment] <= year, grid_class, NO_GRID)

    def suits(self, design: Design, catchment: Array, build: Array | int, years: Array) -> Array:
        """Whether it was made for the supply and the prices of plants that are built there then."""
        prices = self.prices.at(self.catchments.hub[catchment], build)
        return (self.class_at(catchment, years[build]) == design.supply) & (
            prices == design.price_class
        )

    def has_heat_for(self, design: Design, catchment: Array) -> Array:
        """Whether its community is as large, for its load, as the design counts on."""
        return self.community_ratio[catchment] >= design.community_ratio

    @cached_property
    def is_district(self) -> Array:
        """A part of a service area, which is a catchment too."""
        claimed = self.catchments.claimed
        of_wider = (np.diff(claimed.indptr) > 1) @ claimed > 0
        return (np.diff(claimed.indptr) == 1) & (claimed @ of_wider > 0) & ~self.is_given

    @cached_property
    def standing_share(self) -> Array:
        return Goods(*self.goods.T).standing_kw

    @property
    def load_kw(self) -> Array:
        return self.demand_kw[:, 0]

    def slices_kw(self, catchment: Array, first: Array, last: Array) -> tuple[Array, Array]:
        """The load of the slices before the `first`, and of those from it to the `last`."""
        earlier_kw = np.where(first > 0, self.lasting_kw[catchment, first - 1], 0)
        return earlier_kw, self.lasting_kw[catchment, last] - earlier_kw

    def placed(
        self, catchment: Array, load_kw: Array, build: Array, first: Array, last: Array
    ) -> Placement:
        """Plants for the slices of demand from the `first` to the `last`."""
        earlier_kw, whole_kw = self.slices_kw(catchment, first, last)
        filled = share(self.lasting_kw[catchment] - earlier_kw[:, None], of=whole_kw[:, None])
        starts = np.arange(filled.shape[1])
        filled[(starts < build[:, None]) | (starts >= last[:, None])] = 1.0
        hours, grid_year = self.travel_hours[catchment], self.grid_year[catchment]
        hub = self.catchments.hub[catchment]
        factors = self.supply.diesel_factor[hub], self.supply.grid_factor[hub]
        own = self.water_factor, self.goods, self.heat.usd_per_kwh, self.heat.pipe_m, self.carry_km
        return Placement(
            load_kw,
            build,
            hours,
            grid_year,
            filled,
            *factors,
            *(each[catchment] for each in (*own, self.use_factor, *self.fees_usd)),
        )

    def whole(self, catchment: Array, build: Array) -> Placement:
        """One plant for all the load that each catchment has in that period, at its own prices."""
        at = self.placed(catchment, self.demand_kw[catchment, build], build, 0 * build, build)
        return self.at_own_prices(catchment, at)

    def at_own_prices(self, catchment: Array, at: Placement) -> Placement:
        """Those of the customers, and not those of the hub."""
        diesel, grid = (factor[catchment] for factor in self.price_factors)
        return replace(at, diesel_factor=diesel, grid_factor=grid)

    def worth_designing(self, among: Array, smallest_plant_kw: float) -> bool:
        load_kw = self.lasting_kw[among, -1]
        large = self.is_given[among] | (load_kw * MOST_PEAK_OVER_MEAN >= smallest_plant_kw)
        return bool((large & (load_kw > 0)).any())

    def community_steps(self, among: Array) -> list[float]:
        """Amounts of community load to design for: none, and what most and many towns have."""
        ratios, steps = self._town_ratios(among), [0.0]
        for ratio in np.quantile(ratios, [0.1, 0.6], method="lower") if len(ratios) else ():
            if ratio > max(1.25 * steps[-1], 0.2):
                steps.append(float(ratio))
        return steps

    def further_steps(self, among: Array) -> list[float]:
        """For the towns that those leave far from a step. They are few, but often the largest."""
        usual = self.community_steps(among)
        further: list[float] = []
        for ratio in np.unique(self._town_ratios(among)).tolist():
            if ratio - max(step for step in usual + further if step <= ratio) > WIDEST_STEP:
                further.append(ratio)
        return further

    def _town_ratios(self, among: Array) -> Array:
        in_towns = among & self.at_town & (self.community_ratio > 0)
        return np.minimum(self.community_ratio[in_towns], AMPLE_COMMUNITY)


def find_markets(region: Region, study: Study) -> dict[Service, Market]:
    return markets_of(_catchments(region, study), region, study)


def markets_of(
    catchments_of: dict[Service, Catchments], region: Region, study: Study
) -> dict[Service, Market]:
    sites, supply = region.sites, supply_of(region.sites, study)
    calendar = Calendar(study.horizon.years, study.finance.discount_rate)
    on_grid = calendar.years > supply.grid_year[:, None]
    in_class = np.where(on_grid, supply.grid_class[:, None], NO_GRID)
    # Where the statistics say that people have no power, no engine runs to give heat.
    has_power = (supply.grid_year <= study.horizon.base_year) | (study.grid.coverage != "atlas")
    detour = study.region.detour_factor
    markets, prices = {}, find_price_classes(study, supply, sites.travel_hours.to_numpy())
    for service, catchments in catchments_of.items():
        hubs, site_kw = sites.iloc[catchments.hub], region.demand_kw(service)
        demand_kw = catchments.members @ site_kw
        class_kw = [
            catchments.members @ (calendar.by_year(site_kw) * (in_class == number))
            for number in range(len(supply.outage_hours))
        ]
        class_shares = np.array([share(kw, of=calendar.by_year(demand_kw)) for kw in class_kw])
        class_shares[NO_GRID] = 1 - class_shares[NO_GRID + 1 :].sum(axis=0).round(12)
        diesel, grid = (
            1 + share(catchments.members @ (site_kw[:, 0] * (factor - 1)), of=demand_kw[:, 0])
            for factor in (supply.diesel_factor, supply.grid_factor)
        )
        beside_kw = hubs.community_kw * has_power[catchments.hub] * (service is not Service.POWER)
        has_goods = (site_kw[:, 0] > 0) & study.demand.cold_rooms
        has_goods &= sites.is_given.to_numpy(bool) | (service in OF_STORES)
        goods = region.unserved_goods(service if service in OF_STORES else Service.COLD_CHAIN)
        gap_kw = site_kw[:, 0] * (1 - region.served_share(service))
        unserved_kw = catchments.members @ gap_kw
        is_given = sites.is_given.to_numpy(bool)[hubs.stands_at]
        markets[service] = Market(
            service=service,
            catchments=catchments,
            demand_kw=demand_kw,
            lasting_kw=catchments.members @ region.lasting_kw(service),
            climate=hubs.climate.to_numpy(),
            community_ratio=np.where(
                hubs.heat_kw > 0, AMPLE_HEAT, share(beside_kw, of=demand_kw[:, 0])
            ),
            at_town=hubs.is_town.to_numpy(bool),
            travel_hours=hubs.travel_hours.to_numpy(),
            supply=supply,
            class_shares=class_shares,
            price_factors=(diesel, grid),
            water_factor=np.where(hubs.rain_mm < DRY_RAIN_MM, study.prices.dry_water_factor, 1.0),
            goods=share(catchments.members @ (goods * has_goods[:, None]), of=unserved_kw[:, None]),
            is_given=is_given,
            heat=SourceHeat(*(hubs[name].to_numpy() for name in _OF_SOURCES)),
            carry_km=detour * _carry_km(region, catchments, goods, study) * (service in OF_STORES),
            use_factor=(hubs.use_share / study.operation.use_share).fillna(1.0).to_numpy(),
            fees_usd=(
                hubs.storage_usd_per_t_day.fillna(NO_FEE).to_numpy(),
                hubs.ice_usd_per_kg.fillna(NO_FEE).to_numpy(),
            ),
            prices=prices,
            share_of_gap=~is_given * share(unserved_kw, of=gap_kw.sum()),
            has_gap_to_close=service in services_with_gap(study.goal),
        )
    return markets


def services_with_gap(goal: Goal) -> list[Service]:
    """Those whose gap the goal closes."""
    wanted = {
        Service.COLD_CHAIN: True,
        Service.SEASONAL_STORAGE: goal.seasonal_storage,
        Service.SPACE_COOLING: goal.space_cooling,
    }
    return [service for service, is_wanted in wanted.items() if is_wanted and goal.closes_gap]


def _catchments(region: Region, study: Study) -> dict[Service, Catchments]:
    sites, cell_km, detour = region.sites, study.region.cell_km, study.region.detour_factor
    required = sites_named("siting.require", study.siting.require, sites, cell_km)
    forbidden = sites_named("siting.forbid", study.siting.forbid, sites, cell_km)
    hub_km, reach_km = region.hub_position_km, study.demand.catchment_km / detour

    def modelled(service: Service) -> Catchments:
        if study.goal.closes_gap:
            gap_kw = region.lasting_kw(service)[:, 0]
            return service_areas(sites, hub_km, gap_kw, reach_km, required, forbidden)
        return overlapping(sites, region.position_km, hub_km, cell_km, reach_km, required)

    own = of_places(sites, region.position_km, study.demand.shared_km / detour)
    found = {
        Service.SPACE_COOLING: single_sites(sites),
        Service.COLD_CHAIN: modelled(Service.COLD_CHAIN).beside(own),
    }
    if study.goal.seasonal_storage:
        found[Service.SEASONAL_STORAGE] = modelled(Service.SEASONAL_STORAGE)
    if study.cools_soil:
        found[Service.SOIL_COOLING] = single_sites(sites)
    if study.offers("orc"):
        found[Service.POWER] = single_sites(sites)
    return found


def _carry_km(region: Region, catchments: Catchments, goods: Array, study: Study) -> Array:
    """In a straight line. The people of the hub's own cell do not all live at its middle, and those
    of a cell that is served in part live within reach.
    """
    sites, members = region.sites, catchments.members.tocoo()
    hub, site = catchments.hub[members.row], members.col
    km = np.linalg.norm(region.hub_position_km[hub] - region.position_km[site], axis=1)
    if study.goal.closes_gap:
        reach_km = max(study.demand.catchment_km, study.demand.shared_km)
        km = np.minimum(km, reach_km / study.region.detour_factor)
    km = np.maximum(km, MEAN_RADIUS * np.sqrt(sites.area_km2.to_numpy()[site]))
    own = Goods(*goods[site].T)
    tonnes = (own.intake_t + own.ice_t) * members.data
    t_km, tonnes = (
        np.bincount(members.row, each, len(catchments.hub)) for each in (tonnes * km, tonnes)
    )
    return share(t_km, of=tonnes)
