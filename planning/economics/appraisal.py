"""The one path from plants to their money, for a plan, a site study and a change of prices."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from ...plants.arrays import Array
from ...plants.costs import ITEMS
from ..result.columns import (
    CASHFLOWS,
    EQUIPMENT,
    FINANCING,
    LIFE_CASHFLOWS,
    OPERATION,
    PORTFOLIO_PLANTS,
    Columns,
    as_declared,
)
from .cashflow import Accounts, PresentValues
from .indicators import diesel_saved_litres, particles_kg
from .outlook import RESIDUE, Outlook
from .plant_columns import describe

_AMOUNTS: dict[str, Callable[[Accounts], Array]] = {
    "firm_kw": lambda accounts: accounts.plants.firm_kw,
    "output_mwh": lambda accounts: accounts.plants.output_kwh / 1000,
    "biomass_t": lambda accounts: accounts.footprint.biomass_t,
    "co2_t": lambda accounts: accounts.footprint.co2_t,
    "co2_avoided_t": lambda accounts: accounts.footprint.co2_avoided_t,
    "diesel_saved_litres": diesel_saved_litres,
    "water_m3": lambda accounts: accounts.plants.yearly(lambda design: design.water_m3),
    "land_m2": lambda each: (
        each.outlook.costing.land_m2(each.plants)[:, None] * each.plants.running
    ),
    "pm25_kg": lambda accounts: particles_kg(accounts)[0],
    "pm25_replaced_kg": lambda accounts: particles_kg(accounts)[1],
    "storage_t": lambda each: each.plants.firm_kw * each.plants.at.per_kw.storage_t[:, None],
    "ice_t_per_day": lambda each: (
        each.plants.firm_kw * each.plants.at.per_kw.ice_t_per_day[:, None]
    ),
    "food_saved_t": lambda each: (
        each.income.saved("at_risk_t") * (each.plants.at.per_kw.public_kw == 0)[:, None]
    ),
    "food_saved_usd": lambda each: (
        each.income.saved("at_risk_usd")
        * each.outlook.local_level
        * (each.plants.at.per_kw.public_kw == 0)[:, None]
    ),
    "food_co2_saved_t": lambda accounts: accounts.income.saved("at_risk_co2_t"),
    # Against business as usual, in which only a plant that replaces another has a baseline.
    "co2_added_t": lambda each: (
        -each.footprint.co2_avoided_t if each.income.replaces else each.footprint.co2_t
    ),
    "refrigerant_co2_t": lambda each: (
        each.outlook.emissions.refrigerant_co2_t(each.plants) * (not each.income.replaces)
    ),
}


@dataclass(frozen=True, eq=False)
class Portfolio:
    """Fixed plants. Each of the `groups` is the rows of one design's plants, and their accounts.

    A part of a portfolio keeps the rows of the `whole`, and has zeros in the others.
    """

    groups: list[tuple[Array, Accounts]]
    whole: int | None = None

    def __len__(self) -> int:
        return self.whole or sum(len(rows) for rows, _ in self.groups)

    def only(self, wanted: Callable[[Accounts], bool]) -> "Portfolio":
        return Portfolio([group for group in self.groups if wanted(group[1])], len(self))

    @property
    def has_row(self) -> Array:
        found = np.zeros(len(self), bool)
        for rows, _ in self.groups:
            found[rows] = True
        return found

    def under(self, outlook: Outlook) -> "Portfolio":
        """The same plants and baselines, at other prices."""
        return Portfolio([(rows, each.under(outlook)) for rows, each in self.groups], self.whole)

    def present_values(self) -> PresentValues:
        values = np.zeros((len(PresentValues._fields), len(self)))
        for rows, accounts in self.groups:
            values[:, rows] = accounts.present_values()
        return PresentValues(*values)

    def with_outages(self, ratio: float) -> "Portfolio":
        return Portfolio(
            [(rows, each.with_outages(ratio)) for rows, each in self.groups], self.whole
        )

    def of_each(self, figure: Callable[[Accounts], Array]) -> Array:
        found = np.zeros(len(self))
        for rows, accounts in self.groups:
            found[rows] = figure(accounts)
        return found


@dataclass(frozen=True, eq=False)
class Appraisal:
    """`plants` has a row for each plant, and the next four a row for each `plant` and year.

    `equipment` has one for each `plant` and item.
    Each array of `by_year` has a row for each plant, and its amount in each year of the plan.
    """

    portfolio: Portfolio
    plants: pd.DataFrame
    cashflows: pd.DataFrame
    operation: pd.DataFrame
    financing: pd.DataFrame
    life_cashflows: pd.DataFrame | None
    equipment: pd.DataFrame
    by_year: dict[str, Array]

    def tables(self, column: str, names: Array) -> dict[str, Any]:
        """Those of a result that have several rows for a plant, which this `column` names."""
        found = {
            name: getattr(self, name)
            for name in ("cashflows", "operation", "financing", "life_cashflows", "equipment")
        }
        return {
            name: table.assign(plant=pd.array(names[table.plant.to_numpy(int)], "str")).rename(
                columns={"plant": column}
            )
            for name, table in found.items()
            if table is not None
        }


def appraise(portfolio: Portfolio, years: int) -> Appraisal:
    """`years` counts those of the plan, from the base year to the end year."""
    by_year = {name: np.zeros((len(portfolio), years)) for name in _AMOUNTS}
    described, yearly = [], defaultdict(list)
    is_small = len(portfolio) <= PORTFOLIO_PLANTS
    # What a copy works out goes with it, and the portfolio stays small.
    for rows, accounts in ((rows, each.under(each.outlook)) for rows, each in portfolio.groups):
        for name, amount in _AMOUNTS.items():
            by_year[name][rows] = amount(accounts)
        for name, of, parts in _yearly_parts(accounts, is_small):
            row, column = np.nonzero((of.plants.age == 0) | of.plants.running)
            keys = {"plant": rows[row], "year": of.outlook.calendar.years[column]}
            yearly[name].append(pd.DataFrame(keys | {n: parts[n][row, column] for n in parts}))
        described.append(pd.DataFrame(describe(accounts), rows))
    if not portfolio.groups:
        described.append(pd.DataFrame(columns=["service", "capex_usd", "cost_usd"]))

    def table(name: str, columns: Columns) -> pd.DataFrame:
        rows = pd.concat(yearly[name] or [pd.DataFrame(columns=["plant", "year"])])
        rows = rows.sort_values(["plant", "year"], ignore_index=True)
        return as_declared(rows, {"plant": int, **columns}) + 0

    return Appraisal(
        portfolio,
        pd.concat(described).sort_index(),
        table("cashflows", CASHFLOWS),
        table("operation", OPERATION),
        table("financing", FINANCING),
        table("life_cashflows", LIFE_CASHFLOWS) if is_small else None,
        _equipment(portfolio),
        by_year,
    )


def _equipment(portfolio: Portfolio) -> pd.DataFrame:
    tables = [pd.DataFrame(columns=["plant", "size"])]
    for plants, accounts in portfolio.groups:
        capital = accounts.capital
        life = accounts.outlook.over_life(accounts.life_years).calendar
        for each in capital.purchases:
            replacements, price, years_left = (
                figure[capital.build] for figure in capital.calendar.last_purchase(each.cost)
            )
            row = {"plant": plants, "item": each.item, "size": each.size, "count": each.units}
            row |= {"unit": ITEMS[each.item].unit if each.item in ITEMS else "lot"}
            row |= {"capex_usd": each.capex_usd, "life_years": each.cost.life_years}
            row |= {"replacements": replacements, "last_price_usd": price * each.capex_usd}
            row |= {"years_left": years_left}
            replacements, price, years_left = (
                figure[capital.build] for figure in life.last_purchase(each.cost)
            )
            row |= {"replacements_in_life": replacements, "years_left_after_life": years_left}
            tables.append(pd.DataFrame(row | {"last_price_in_life_usd": price * each.capex_usd}))
    table = pd.concat(tables[1:] or tables).query("size > 0")
    table = table.sort_values("plant", kind="stable", ignore_index=True)
    return as_declared(table, {"plant": int, **EQUIPMENT})


def _yearly_parts(
    accounts: Accounts, with_life: bool
) -> Iterator[tuple[str, Accounts, dict[str, Array]]]:
    """For each table: its name, the accounts whose years it has, and its columns."""
    life = accounts.over_life
    yield "cashflows", accounts, accounts.cash
    yield "operation", accounts, _operation(accounts)
    # A plant that a grant pays for in full has no equity, and its losses are the subsidy's.
    own_usd = -(accounts.cash["investment_usd"] + accounts.cash["grant_usd"]).sum(axis=1)
    has_equity = (own_usd > accounts.further_grant_usd)[:, None]
    blend = {"blend_equity_real_usd": accounts.blended["equity_real_usd"] * has_equity}
    yield "financing", life, accounts.financed | blend
    if with_life:
        yield "life_cashflows", life, life.cash | _operation(life)


def _operation(accounts: Accounts) -> dict[str, Array]:
    none = np.zeros(accounts.plants.age.shape)
    return {
        "output_mwh": accounts.plants.output_kwh / 1000,
        "biomass_t": accounts.footprint.biomass_t,
        "standing_share": accounts.plants.standing_share,
        "own_carbon_usd": none - accounts.own_carbon_usd,
        "leak_carbon_usd": none - accounts.leak_carbon_usd,
        "residue_price_level": accounts.plants.running * accounts.outlook.level(RESIDUE),
        "variable_upkeep_usd": none - accounts.variable.by_part().get("upkeep", none),
    }
