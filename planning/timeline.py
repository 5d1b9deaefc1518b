"""The years and periods of a plan, and what money in each is worth in the base year.

A plant is paid for in its build year, and runs from the next until the end year.
"""

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from ..plants.arrays import Array, share
from ..plants.costs import Cost
from .discounting import salvage_share


@dataclass(frozen=True, eq=False)
class Calendar:
    """`starts` has the first year of each period, and the end year."""

    starts: Array
    rate: float
    _capital: dict[tuple[int, float], dict[str, Array]] = field(default_factory=dict)
    _values: dict[tuple[int, float, float | None], Array] = field(default_factory=dict)

    @cached_property
    def years(self) -> Array:
        return np.arange(self.starts[0], self.starts[-1] + 1)

    @cached_property
    def runs_in(self) -> Array:
        """Periods by years: 1 where the year is run as that period. The end year has no years."""
        period = np.searchsorted(self.starts, self.years) - 1
        return (np.arange(len(self.starts))[:, None] == period) * 1.0

    def trend(self, per_year: float) -> Array:
        """Each period keeps the price of its start."""
        return (1 + per_year) ** (self.starts - self.starts[0])

    def discount(self, rate: float | None = None) -> Array:
        return (1 + (self.rate if rate is None else rate)) ** -(self.years - self.years[0]).astype(
            float
        )

    def period_weight(self, rate: float | None = None) -> Array:
        """Value in the base year of 1 in each year of a period."""
        return self.runs_in @ self.discount(rate)

    def capital(self, cost: Cost) -> dict[str, Array]:
        """Build periods by years: what is paid, or got back, for each 1 of a first price."""
        life, change = key = cost.life_years, cost.change_per_year
        if key not in self._capital:
            age = self.years - self.starts[:, None]
            price, span = (1 + change) ** age.astype(float), age[:, -1]
            last_bought = np.maximum(span - 1, 0) // life * life
            left = [salvage_share(self.rate, life, int(years)) for years in -span % life]
            salvage = np.zeros(age.shape)
            salvage[:, -1] = (1 + change) ** last_bought * left
            self._capital[key] = {
                "investment_usd": -1.0 * (age == 0),
                "replacement_usd": -price * ((age > 0) & (age % life == 0) & (age < span[:, None])),
                "salvage_usd": salvage,
            }
        return self._capital[key]

    def capital_value(self, cost: Cost, rate: float | None = None) -> Array:
        """For each build period, all of that as a cost in the base year."""
        if (key := (cost.life_years, cost.change_per_year, rate)) not in self._values:
            paid = -np.sum(list(self.capital(cost).values()), axis=0)
            self._values[key] = paid @ self.discount(rate)
        return self._values[key]

    @cached_property
    def _weight_to_come(self) -> Array:
        return np.cumsum(self.period_weight()[::-1])[::-1]

    def level_share(self, cost: Cost) -> Array:
        """The same as an equal payment in every year that the plant runs."""
        return share(self.capital_value(cost), of=self._weight_to_come)
