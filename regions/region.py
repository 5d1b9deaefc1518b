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
from .geometry import Plane, on_sphere_km
from .growth import Growth
from .services import Service
from .settings import DemandSettings, GrowthSettings, HeatSettings, RegionSettings, ResidueSettings
from .user_layers.settings import LayerSettings, TableSettings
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

    def demand_kw(self, service: Service) -> Array:
        """The mean load within reach of plants, for each site and period."""
        growth = self.growth.of_sites(self.sites.is_town) * self.growth.wealth
        growth[self.sites.is_given.to_numpy(bool)] = 1.0
        return self.sites[f"reachable_{service}_kw"].to_numpy()[:, None] * growth

    def lasting_kw(self, service: Service) -> Array:
        """What is left for new plants, and will still be there in every later period."""
        left_kw = self.demand_kw(service) - self.sites[f"existing_{service}_kw"].to_numpy()[:, None]
        return np.maximum(np.minimum.accumulate(left_kw[:, ::-1], axis=1)[:, ::-1], 0)

    def unserved_goods(self) -> tuple[Array, Array]:
        """Each site's `Goods` less what existing plants serve, and the share of its load in them.

        The amounts are the base year's. Existing plants do not grow, so the shares are the last's.
        """
        sites, cold_kw = self.sites, self.sites.cold_chain_kw.to_numpy()
        growth = share(self.demand_kw(Service.COLD_CHAIN)[:, -1], of=cold_kw)
        kw = np.array([cold_kw, sites.ice_kw, cold_kw - sites.ice_kw])
        now, ice = sites.existing_cold_chain_kw, sites.existing_ice_kw
        whole, of_ice, rooms = np.clip(
            1 - share(np.array([now, ice, now - ice]), of=kw * growth), 0, 1
        )
        left = [
            whole if part == "open_kw" else of_ice if part.startswith("ice_") else rooms
            for part in Goods._fields
        ]
        return sites[list(Goods._fields)].to_numpy(float) * np.transpose(left), whole
