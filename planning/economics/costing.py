"""Prices applied to plants: the one place that turns equipment and energy into money."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property, partial

import numpy as np

from ...plants.arrays import Array, share
from ...plants.costs import Cost
from ...plants.equipment import Carrier
from ..study.economics import Prices
from ..study.project import OperationSettings, Project
from .capital import Purchase, purchase, with_soft_costs
from .memo import Memo
from .periods import Calendar
from .placement import Plants
from .price_paths import GRID, PricePaths
from .scope_of_supply import shares_bought, sizes_to_buy, staff
from .variable_costs import GRID_CHARGES, VariableCosts, billed

WAGE, RENT = "operation.wage_usd_per_year", "prices.land_usd_per_m2_year"
CARRIAGE = "prices.carriage_usd_per_t_km"


@dataclass(frozen=True, eq=False)
class Costing:
    """Residues are priced apart from the running costs, as they differ from site to site.

    `grid_price_factor` multiplies all of a grid's rates and charges.
    """

    costs: Mapping[str, Cost]
    prices: Prices
    paths: PricePaths
    project: Project
    operation: OperationSettings
    pipe_m_per_kw: float
    grid_price_factor: float = 1.0
    _known: Memo = field(default_factory=Memo, init=False)

    def sizes(self, plants: Plants) -> dict[str, Array]:
        scope = self._scope
        return plants.known(scope, lambda: sizes_to_buy(plants.design, plants.at, *scope))

    @property
    def _scope(self) -> tuple[Project, float]:
        return self.project, self.pipe_m_per_kw

    def price(self, key: str, calendar: Calendar) -> Array:
        """For each year. It is shared, and must not be changed in place."""
        return self._known((key, len(calendar.years)), lambda: self.paths.at(key, calendar.years))

    def purchases(self, plants: Plants) -> list[Purchase]:
        design, at = plants.design, plants.at

        def bought(item: str, size: Array, cost: Cost) -> Purchase:
            level = plants.calendar.price_level(cost)[at.build]
            whole = purchase(item, size, cost, level, design.units.get(item))
            parts = plants.known(self.project, lambda: shares_bought(design, at, self.project))
            return whole.times(parts[item]) if item in parts else whole

        found = [
            plants.known((item, cost, self._scope), partial(bought, item, size, cost))
            for item, size in self.sizes(plants).items()
            if (cost := self.costs.get(item)) is not None
        ]
        return with_soft_costs(found, self.project.soft_cost_share)

    def staff(self, plants: Plants, purchases: list[Purchase]) -> Array:
        sizes = {each.item: each.size for each in purchases}
        return staff(plants.design, plants.at, sizes, self.operation, self.project)

    def land_m2(self, plants: Plants) -> Array:
        yard_m2 = self.project.yard_m2_per_t * plants.at.per_kw.storage_t
        return (plants.design.land_m2 + yard_m2) * plants.at.load_kw

    def fixed(self, plants: Plants, purchases: list[Purchase]) -> dict[str, tuple[Array, Array]]:
        """The running costs that do not follow output: each plant's amount, and a yearly price."""
        calendar = plants.calendar
        upkeep_usd = sum((p.om_usd for p in purchases), np.zeros(len(plants.at.build)))
        parts = {"upkeep": (upkeep_usd, calendar.trend(0.0))}
        if self.paths.is_ever_paid(WAGE):
            managed = self.staff(plants, purchases) * (1 + self.operation.management_share)
            parts["staff"] = managed, self.price(WAGE, calendar)
        if self.paths.is_ever_paid(RENT):
            parts["land"] = self.land_m2(plants), self.price(RENT, calendar)
        return parts

    def variable(self, plants: Plants) -> VariableCosts:
        """Costs are positive, so the sale of power is negative."""
        at, calendar, paths = plants.at, plants.calendar, self.paths
        remote = self.prices.diesel_rise(at.travel_hours) * at.diesel_factor
        # The factor on each part's price at each plant.
        local: dict[str, Array] = {
            "diesel": remote * plants.engine_factor,
            "heat": at.heat_usd_per_kwh,
            "water": at.water_factor,
            **dict.fromkeys(("grid", *GRID_CHARGES), at.grid_factor),
        }
        own_paths = tuple(part for part, key in GRID_CHARGES.items() if key in paths.paths)
        parts, amounts = billed(plants.design, self._om_usd_per_mwh, own_paths)
        usd = self._known(len(calendar.years), lambda: self._unit_usd(calendar))
        by_year, factors = (
            np.empty((len(parts), len(each))) for each in (calendar.years, at.build)
        )
        for n, part in enumerate(parts):
            by_year[n], factors[n] = usd[part], local.get(part, 1.0)
        carriage_usd = None
        if at.carried_t_km is not None and paths.is_ever_paid(CARRIAGE):
            carriage_usd = plants.met_kw * at.carried_t_km[:, None] * self.price(CARRIAGE, calendar)
        return VariableCosts(
            plants, parts, calendar.by_year(amounts) * by_year, factors, carriage_usd
        )

    def _unit_usd(self, calendar: Calendar) -> dict[str, Array | float]:
        """What a unit of each part's amount costs in each year.

        The grid's is its whole bill in the base year. A charge with a path of its own adds what it
        has come to beyond its share of that.
        """
        paths, years = self.paths, calendar.years
        grid = paths.level(GRID, years)
        return {
            **{
                "upkeep": 1.0,
                "heat": paths.local_level(years),
                "grid": self.grid_price_factor * grid,
            },
            **{
                str(c): paths.usd_per_kwh(c, years)
                for c in (Carrier.WOOD, Carrier.DIESEL, Carrier.GAS)
            },
            **{
                part: self.grid_price_factor * (paths.at(key, years) - paths.now[key] * grid)
                for part, key in GRID_CHARGES.items()
            },
            "power_sale": -paths.at("prices.grid_sale_usd_per_kwh", years),
            "water": paths.at("prices.water_usd_per_m3", years),
        }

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
            fixed = self.fixed(plants, purchases).values()
            level_usd = np.add.reduce(
                [each * calendar.over_lives(usd)[build] for each, usd in fixed]
            )
            for each in purchases:
                level_usd += each.capex_usd * calendar.level_share(each.cost)[build]
            return level_usd

        costs = tuple(map(self.costs.get, self.sizes(plants)))
        rates = (self.price(key, plants.calendar).tobytes() for key in (WAGE, RENT))
        return plants.known((costs, self._scope, self.operation, *rates), find)

    def levelised_usd_per_kwh(self, plants: Plants) -> Array:
        """Discounted costs, without residues, over discounted output."""
        calendar, discount = plants.calendar, plants.calendar.discount()
        fixed_usd = self._level_usd(plants) * (calendar.by_use @ discount)[plants.at.build]
        usd = sum(self.variable(plants).present(discount).values(), fixed_usd)
        return share(usd, of=plants.output_kwh @ discount)
