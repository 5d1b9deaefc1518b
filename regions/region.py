"""The region that a plan is made for, and the parts of a study that it follows from."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from ..datasets.findings import Findings
from ..datasets.reasons import Reason
from ..plants.arrays import Array, share
from ..plants.fuels import Fuel
from ..plants.weather import Weather
from .area import Area
from .biomass.crops import Residue
from .biomass.pools import ResiduePools
from .cold_chain.commodities import Commodity
from .cold_chain.stores import Goods, Store
from .demand import Demand
from .gap.placed_stock import Stock
from .geometry import Plane, on_sphere_km
from .growth import Growth
from .services import Service
from .settings import (
    DemandSettings,
    GrowthSettings,
    HeatSettings,
    LocalSettings,
    RegionSettings,
    ResidueSettings,
    StockSettings,
)
from .site_demand import seasonal_goods
from .user_layers.settings import ColumnSettings, LayerSettings, TableSettings
from .user_layers.source_sites import Supplied


@dataclass(frozen=True)
class RegionInputs:
    """The parts of a study that a region follows from."""

    years: tuple[int, ...]
    region: RegionSettings
    layers: LayerSettings
    tables: TableSettings
    demand: DemandSettings
    residues: ResidueSettings
    growth: GrowthSettings
    heat: HeatSettings
    commodities: tuple[tuple[str, Commodity], ...]
    stock: StockSettings
    local: LocalSettings
    columns: ColumnSettings


@dataclass(frozen=True, eq=False)
class Region:
    """Sites in the base year, their weather and residues, and how they grow.

    `sites` has the columns of `site_table`, and `harvests_t` a column for each crop. The zones of
    the user's places come last among the `weathers`, and each has its load in `stores`. After them
    come those of heat sources, each with its heat in `supplied`.
    """

    area: Area
    name: str
    plane: Plane
    sites: pd.DataFrame
    harvests_t: pd.DataFrame
    residues: tuple[Residue, ...]
    main_residue: Fuel
    weathers: tuple[Weather, ...]
    stores: dict[int, Store]
    supplied: dict[int, Supplied]
    demand: Demand
    stock: Stock
    supply: ResiduePools
    growth: Growth
    findings: Findings
    notes: tuple[Reason, ...]

    @cached_property
    def position_km(self) -> Array:
        return on_sphere_km(self.sites.lon, self.sites.lat)

    @cached_property
    def hub_position_km(self) -> Array:
        return on_sphere_km(self.sites.hub_lon, self.sites.hub_lat)

    @cached_property
    def people(self) -> Array:
        """For each site and period."""
        return self.sites.population.to_numpy()[:, None] * self.growth.of_sites(self.sites.is_town)

    @cached_property
    def customers(self) -> Array:
        """The people whom the demand is for. At the user's places they stay as given."""
        given = self.sites.is_given.to_numpy(bool)[:, None]
        growth = np.where(given, 1.0, self.growth.of_sites(self.sites.is_town))
        return self.sites.customers.to_numpy()[:, None] * growth

    def growth_of(self, service: Service) -> Array:
        """Of its demand, for each site and period. At the user's places it stays as given."""
        growth = self.growth.of_sites(self.sites.is_town) * self.growth.wealth
        if service == Service.SEASONAL_STORAGE:
            growth[:] = self.growth.crops
        growth[self.sites.is_given.to_numpy(bool)] = 1.0
        return growth

    @cached_property
    def _seasonal_goods(self) -> Array:
        return seasonal_goods(self.sites, self.demand, self.weathers)

    def demand_kw(self, service: Service) -> Array:
        """The mean load within reach of plants, for each site and period."""
        if service == Service.SEASONAL_STORAGE:
            now_kw = Goods(*self._seasonal_goods.T).open_kw
        else:
            now_kw = self.sites[f"reachable_{service}_kw"].to_numpy()
        return now_kw[:, None] * self.growth_of(service)

    def served_share(self, service: Service) -> Array:
        """Of that load, by what stands. Its owners renew and enlarge it, so it keeps this share."""
        sites = self.sites
        if service == Service.SEASONAL_STORAGE:
            return share(sites.existing_seasonal_t, of=sites.seasonal_need_t).clip(0, 1)
        served_kw, whole_kw = (sites[f"{n}_{service}_kw"] for n in ("existing", "reachable"))
        return share(served_kw, of=whole_kw).clip(0, 1)

    def lasting_kw(self, service: Service) -> Array:
        """What is left for new plants, and will still be there in every later period."""
        left_kw = self.demand_kw(service) * (1 - self.served_share(service))[:, None]
        return np.minimum.accumulate(left_kw[:, ::-1], axis=1)[:, ::-1]

    @cached_property
    def served_shares(self) -> tuple[Array, Array]:
        """Of each site's rooms and of its ice, by what stands."""
        sites, is_met = self.sites, self.served_share(Service.COLD_CHAIN) == 1
        room_kw, ice_kw = sites.cold_chain_kw - sites.ice_kw, sites.existing_ice_kw
        rooms, ice = (
            np.where(is_met, 1, share(served_kw, of=whole_kw).clip(0, 1).round(9))
            for served_kw, whole_kw in (
                (sites.existing_cold_chain_kw - ice_kw, room_kw),
                (ice_kw, sites.ice_kw),
            )
        )
        return rooms, ice

    def goods(self, service: Service) -> Array:
        """The parts of each site's `Goods`, in the base year."""
        if service == Service.SEASONAL_STORAGE:
            return self._seasonal_goods
        return self.sites[list(Goods._fields)].to_numpy(float)

    def unserved_goods(self, service: Service) -> Array:
        """The same, less what the stock serves."""
        served = self.served_share(service)
        if service == Service.SEASONAL_STORAGE:
            return self.goods(service) * (1 - served[:, None])
        rooms, ice = self.served_shares
        parts = [
            served if part == "open_kw" else ice if part.startswith("ice_") else rooms
            for part in Goods._fields
        ]
        return self.goods(service) * (1 - np.transpose(parts))
