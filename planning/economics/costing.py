"""Prices applied to plants: the one place that turns equipment and energy into money."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property, partial

import numpy as np

from ...plants.arrays import Array, share
from ...plants.costs import Cost
from ...plants.equipment import Carrier
from ...plants.fuels import DIESEL_KWH_PER_LITRE, WOOD
from ..study.economics import Prices, Trends
from ..study.project import OperationSettings, Project
from .capital import Purchase, purchase, with_soft_costs
from .placement import Plants
from .scope_of_supply import sizes_to_buy, staff
from .variable_costs import VariableCosts, billed


@dataclass(frozen=True, eq=False)
class Costing:
    """Residues are priced apart from the running costs, as they differ from site to site.

    `grid_price_factor` multiplies all of a grid's rates and charges.
    """

    costs: Mapping[str, Cost]
    prices: Prices
    trends: Trends
    project: Project
    operation: OperationSettings
    pipe_m_per_kw: float
    grid_price_factor: float = 1.0

    @cached_property
    def usd_per_kwh(self) -> dict[Carrier, float]:
        """In the base year."""
        prices = self.prices
        return {
            Carrier.WOOD: prices.wood_usd_per_t * WOOD.t_per_mwh / 1000,
            Carrier.GAS: prices.gas_usd_per_kwh or 0.0,
            Carrier.DIESEL: prices.diesel_usd_per_litre / DIESEL_KWH_PER_LITRE,
            Carrier.GRID: prices.grid_usd_per_kwh or 0.0,
        }

    def haulage_usd_per_t_km(self, travel_hours: Array) -> Array:
        prices = self.prices
        return prices.haulage_usd_per_t_km * (1 + prices.haulage_rise_per_hour * travel_hours)

    def sizes(self, plants: Plants) -> dict[str, Array]:
        scope = self._scope
        return plants.known(scope, lambda: sizes_to_buy(plants.design, plants.at, *scope))

    @property
    def _scope(self) -> tuple[Project, float]:
        return self.project, self.pipe_m_per_kw

    def purchases(self, plants: Plants) -> list[Purchase]:
        starts, units = plants.calendar.starts, plants.design.units
        years = starts[plants.at.build] - starts[0]
        found = [
            plants.known(
                (item, cost, self._scope),
                partial(purchase, item, size, cost, years, units.get(item)),
            )
            for item, size in self.sizes(plants).items()
            if (cost := self.costs.get(item)) is not None
        ]
        return with_soft_costs(found, self.project.soft_cost_share)

    def staff(self, plants: Plants, purchases: list[Purchase]) -> Array:
        sizes = {each.item: each.size for each in purchases}
        return staff(plants.design, plants.at, sizes, self.operation)

    def fixed_usd(self, plants: Plants, purchases: list[Purchase]) -> dict[str, Array]:
        """For each plant, the running costs of a year that do not follow its output."""
        parts = {"upkeep": sum((p.om_usd for p in purchases), np.zeros(len(plants.at.build)))}
        if wage_usd := self.operation.wage_usd_per_year:
            parts["staff"] = wage_usd * self.staff(plants, purchases)
        if rent_usd := plants.design.land_m2 * self.prices.land_usd_per_m2_year:
            parts["land"] = rent_usd * plants.at.load_kw
        return parts

    def variable(self, plants: Plants) -> VariableCosts:
        """Costs are positive, so the sale of power is negative."""
        prices, trends, trend, at = self.prices, self.trends, plants.calendar.trend, plants.at
        grid, usd_per_kwh = trend(trends.grid_price_per_year), self.usd_per_kwh
        remote = (1 + prices.diesel_rise_per_hour * at.travel_hours) * at.diesel_factor
        # What a unit of each amount costs, its trend, and its factor at each plant.
        rates: dict[str, tuple[float, Array | float, Array | float]] = {
            "upkeep": (1.0, 1.0, 1.0),
            "wood": (usd_per_kwh[Carrier.WOOD], trend(trends.residue_per_year), 1.0),
            "diesel": (usd_per_kwh[Carrier.DIESEL], trend(trends.diesel_per_year), remote),
            "gas": (usd_per_kwh[Carrier.GAS], 1.0, 1.0),
            "grid": (self.grid_price_factor, grid, at.grid_factor),
            "power_sale": (-(prices.grid_sale_usd_per_kwh or 0), grid, 1.0),
            "heat": (1.0, 1.0, at.heat_usd_per_kwh),
            "water": (prices.water_usd_per_m3, 1.0, at.water_factor),
        }
        parts, amounts = billed(plants.design, self._om_usd_per_mwh)
        by_year, factors = (np.empty((len(parts), len(each))) for each in (grid, at.build))
        for n, (usd, its_trend, factor) in enumerate(map(rates.__getitem__, parts)):
            by_year[n], factors[n] = usd * its_trend, factor
        return VariableCosts(plants, parts, plants.calendar.by_year(amounts) * by_year, factors)

    @cached_property
    def _om_usd_per_mwh(self) -> tuple[tuple[str, float], ...]:
        return tuple(
            (n, usd) for n, cost in self.costs.items() if (usd := cost.variable_usd_per_mwh)
        )

    def annual_usd(self, plants: Plants) -> Array:
        """The running costs, with capital and fixed costs as an even charge on the output."""
        by_use = plants.calendar.by_use[plants.at.build]
        return self.variable(plants).total() + self._level_usd(plants)[:, None] * by_use

    def _level_usd(self, plants: Plants) -> Array:
        """Capital and fixed costs, as an equal payment in each year."""

        def find() -> Array:
            purchases, calendar, build = self.purchases(plants), plants.calendar, plants.at.build
            level_usd = sum(self.fixed_usd(plants, purchases).values(), np.zeros(len(build)))
            for each in purchases:
                level_usd += each.capex_usd * calendar.level_share(each.cost)[build]
            return level_usd

        costs = tuple(map(self.costs.get, self.sizes(plants)))
        return plants.known(
            (costs, self._scope, self.operation, self.prices.land_usd_per_m2_year), find
        )

    def levelised_usd_per_kwh(self, plants: Plants) -> Array:
        """Discounted costs, without residues, over discounted output."""
        calendar, discount = plants.calendar, plants.calendar.discount()
        fixed_usd = self._level_usd(plants) * (calendar.by_use @ discount)[plants.at.build]
        usd = sum(self.variable(plants).present(discount).values(), fixed_usd)
        return share(usd, of=plants.weighed(lambda design: design.output_kwh, discount))
