"""The plants of a plan, with all that is needed to appraise them at any prices."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from ...plants.arrays import Array, share
from ...regions.services import Service
from ..economics.appraisal import Appraisal, Portfolio, appraise
from ..economics.baseline import cheapest_baseline, levelised_costs
from ..economics.cashflow import Accounts
from ..economics.footprint import Residues
from ..economics.outlook import Outlook
from ..economics.placement import Placement
from ..economics.power_supply import NO_GRID
from ..simulation.design import Design
from ..study.project import OperationSettings
from .pathway.usual import Usual


@dataclass(frozen=True, eq=False)
class Group:
    """The plants of one design, which are these `rows` of the plan, and their `customers`.

    `class_shares` has the customers' supply, by class, plant and year. The `baselines` and the
    designs `on_pv` are the other ways to serve them.
    """

    rows: Array
    design: Design
    at: Placement
    residues: Residues
    customers: Placement
    class_shares: Array
    community_ratio: Array
    baselines: list[Design]
    on_pv: list[Design]

    def baselines_on(self, supply: int) -> list[Design]:
        return [design for design in self.baselines if design.supply == supply]


@dataclass(frozen=True, eq=False)
class FixedPlan:
    """`operation` and `grid_usd_per_kwh` are those that it was planned for.

    For each plant and period, a kW of its load serves `people_per_kw`. Where its rooms are not
    sized, that kW also chills `chilled_t_per_kw` of food a year. `usual` is what happens without
    the plan, which format 2 did not work out. Plants are built in any year of a calendar.
    """

    groups: list[Group]
    outage_hours: Array
    people_per_kw: Array
    chilled_t_per_kw: Array
    operation: OperationSettings
    grid_usd_per_kwh: float | None
    usual: Usual | None

    def portfolio(self, outlook: Outlook) -> Portfolio:
        """The baseline is the cheapest at these prices, and charges as for the planned use."""
        accounts, outlook = [], outlook.by_year
        as_planned = replace(outlook, calendar=replace(outlook.calendar, operation=self.operation))
        for group in self.groups:
            by_class = list(map(group.baselines_on, range(len(group.class_shares))))
            baseline = cheapest_baseline(by_class, group.customers, group.class_shares, as_planned)
            if outlook.calendar.operation != self.operation:
                baseline = replace(baseline, planned=self.operation)
            own = Accounts.of(group.design, group.at, baseline, group.residues, outlook)
            accounts.append((group.rows, own))
        return Portfolio(accounts)

    def appraised(self, outlook: Outlook) -> Appraisal:
        portfolio, columns = self.portfolio(outlook), [pd.DataFrame()]
        for group, (_, own) in zip(self.groups, portfolio.groups, strict=True):
            figures = self._supply(group, own) | dict(_alternatives(group, own))
            columns.append(pd.DataFrame(figures, group.rows))
        appraisal = appraise(portfolio, len(outlook.calendar.years))
        plants = appraisal.plants.join(pd.concat(columns))
        return replace(appraisal, plants=_as_bought(plants, outlook))

    def _supply(self, group: Group, accounts: Accounts) -> dict[str, Array | float]:
        at, supply, outlook = group.at, group.design.supply, accounts.outlook
        prices, starts = outlook.costing.prices, outlook.calendar.starts
        from_year = np.maximum(at.grid_year, outlook.calendar.build_years[at.build]) + 1
        grid_usd_per_kwh = (prices.grid_usd_per_kwh or 0) * at.grid_factor
        return {
            "grid_from_year": np.where(at.grid_year < starts[-1], from_year, np.nan),
            "customers_grid_share": accounts.plants.in_steady_year(
                group.class_shares[NO_GRID + 1 :].sum(axis=0)
            ),
            "travel_hours": at.travel_hours,
            "outage_hours_per_year": self.outage_hours[supply],
            "diesel_usd_per_litre": prices.diesel_usd_per_litre * at.diesel_factor,
            "grid_usd_per_kwh": np.nan if supply == NO_GRID else grid_usd_per_kwh,
        }


def _as_bought(plants: pd.DataFrame, outlook: Outlook) -> pd.DataFrame:
    """A plant that needs less than the smallest chiller on sale has that one."""
    if plants.empty:
        return plants
    least_kw = plants.chiller.map(lambda core: outlook.costing.costs[core].smallest_size)
    return plants.assign(cooling_kw=plants.cooling_kw.clip(least_kw * (plants.cooling_kw > 0)))


def _alternatives(group: Group, accounts: Accounts) -> Iterator[tuple[str, Array]]:
    """The least cost of each other way to serve the same customers in the same years."""

    def costs(designs: list[Design]) -> Array:
        return levelised_costs(designs, group.customers, accounts.outlook)

    if group.design.service is Service.POWER:
        usd = accounts.plants.present(accounts.income.baseline_usd)
        kwh = accounts.plants.present(accounts.plants.output_kwh)
        yield "lcoe_incumbent_usd_per_kwh", usd / kwh
        return
    yield "lcoc_diesel_usd_per_kwh", costs(group.baselines_on(NO_GRID)).min(axis=0)
    if len(used := np.flatnonzero(group.class_shares[NO_GRID + 1 :].any(axis=(1, 2))) + 1):
        least = [costs(group.baselines_on(int(supply))).min(axis=0) for supply in used]
        weights = group.class_shares[used].sum(axis=2)
        mean = share((weights * least).sum(axis=0), of=weights.sum(axis=0))
        yield "lcoc_grid_usd_per_kwh", np.where(weights.any(axis=0), mean, np.nan)
    if group.on_pv:
        fits = np.array([d.community_ratio <= group.community_ratio for d in group.on_pv])
        yield "lcoc_pv_usd_per_kwh", np.fmin.reduce(np.where(fits, costs(group.on_pv), np.nan))
