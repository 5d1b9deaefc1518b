"""Keeps what is built in each year within that year's budget."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import pandas as pd

from ...datasets.reasons import reason
from ...plants.arrays import Array
from ..economics.placement import Plants
from .projects import ProjectList
from .rows import Constraint


def capex_by_year(projects: ProjectList, table: pd.DataFrame) -> Array:
    """What one plant of each of these rows costs, in each year in which plants can be built."""
    outlook = projects.outlook.by_year
    years = len(outlook.calendar.build_years)
    usd = np.zeros((len(table), years))
    for number, rows in table.groupby("design").indices.items():
        at = projects.placed(number, table.iloc[np.repeat(rows, years)])
        at = replace(at, build=np.tile(np.arange(years), len(rows)))
        bought = outlook.costing.purchases(Plants(projects.designs[number], at, outlook.calendar))
        usd[rows] = np.sum([each.capex_usd for each in bought], axis=0).reshape(-1, years)
    return usd


def yearly_budgets(projects: ProjectList) -> Iterator[Constraint]:
    """Projects are chosen by period, within the sum of its budgets. One that costs more than any
    of those cannot be built. Where they have their years already, each year has its own row.
    """
    table, starts = projects.table, projects.criteria.years
    if (budgets := projects.criteria.yearly_budgets_usd) is None:
        return
    if "year" in table:
        column = table.year.to_numpy(int) - starts[0]
        usd = capex_by_year(projects, table)[np.arange(len(table)), column]
        for n in np.unique(column).tolist():
            name = reason("budget_of_year", year=starts[0] + n)
            yield Constraint(name, usd * (column == n), budgets[n])
        return
    for period, own in enumerate(np.split(budgets, starts[1:-1] - starts[0])):
        usd = table.capex_usd.to_numpy() * (table.build == period).to_numpy()
        usd = np.where(usd > own.max(), usd + 100 * own.sum(), usd)
        yield Constraint(reason("budget_of_year", year=starts[period]), usd, own.sum())


def phased(plants: pd.DataFrame, projects: ProjectList) -> pd.DataFrame:
    """Each has its wished `year`. The most urgent get theirs, and the others the nearest earlier
    one of their period with money left, or else the next later. One that finds none is left out.
    """
    criteria = projects.criteria
    if (left_usd := criteria.yearly_budgets_usd) is None or plants.empty:
        return plants
    usd, base_year = capex_by_year(projects, plants), criteria.years[0]
    wished, first = plants.year.to_numpy() - base_year, criteria.years[plants.build] - base_year
    found, left_usd = np.full(len(plants), -1), left_usd.astype(float)
    for n in criteria.order_of(plants).tolist():
        turns = np.r_[wished[n] : first[n] - 1 : -1, wished[n] + 1 : len(left_usd)]
        if len(fits := turns[usd[n, turns] <= left_usd[turns]]):
            found[n] = fits[0]
            left_usd[fits[0]] -= usd[n, fits[0]]
    return plants.assign(year=base_year + found)[found >= 0]
