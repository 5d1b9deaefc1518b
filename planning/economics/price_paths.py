"""Each price in each year: from its table of years, or else from its trend."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np

from ...plants.arrays import Array
from ...plants.costs import DUTY_PAID, Cost
from ...plants.equipment import Carrier
from ...plants.fuels import DIESEL_KWH_PER_LITRE, WOOD
from ..study.paths import OTHER_PRICES, OUTAGES, TREND_OF, YearPath
from ..study.schema import BaseStudy

GRID = "prices.grid_usd_per_kwh"
# These follow the dollar, as equipment does. Every other price is set in local money.
_OF_THE_DOLLAR = ("prices.diesel_", "prices.gas_", "policy.carbon_", "finance.social_", "grid.")
# Each carrier's price, and what turns that into USD a kWh. Residues differ in their weight.
OF_CARRIERS = {
    Carrier.WOOD: ("prices.wood_usd_per_t", WOOD.t_per_mwh / 1000),
    Carrier.GAS: ("prices.gas_usd_per_kwh", 1.0),
    Carrier.DIESEL: ("prices.diesel_usd_per_litre", 1 / DIESEL_KWH_PER_LITRE),
    Carrier.GRID: (GRID, 1.0),
}


@dataclass(frozen=True, eq=False)
class PricePaths:
    """By the keys of a study. `now` is the base year's value, and zero where it is unset.

    If that has been changed since the path was given, the whole path moves with it.
    """

    base_year: int
    now: Mapping[str, float]
    paths: Mapping[str, YearPath]
    rates: Mapping[str, float]
    devaluation_per_year: float

    @classmethod
    def of(cls, study: BaseStudy) -> "PricePaths":
        now = {f"prices.{k}": v for k, v in vars(study.prices).items() if not isinstance(v, str)}
        for key in (*OTHER_PRICES, *OUTAGES):
            section, name = key.split(".")
            now[key] = getattr(getattr(study, section), name)
        rates = {key: getattr(study.trends, trend) for key, trend in TREND_OF.items()}
        return cls(
            study.horizon.base_year,
            {k: v or 0.0 for k, v in now.items()},
            study.paths,
            rates,
            study.finance.devaluation_per_year,
        )

    def local_level(self, years: Array) -> Array:
        """What a local price that only follows inflation is worth in dollars."""
        return (1.0 + self.devaluation_per_year) ** (self.base_year - years)

    def _in_dollars(self, key: str, years: Array) -> Array | float:
        return 1.0 if key.startswith(_OF_THE_DOLLAR) else self.local_level(years)

    def level(self, key: str, years: Array) -> Array:
        """What each unit of the base year's value has become."""
        return self._real_level(key, years) * self._in_dollars(key, years)

    def _real_level(self, key: str, years: Array) -> Array:
        """In its own currency. A grid's charges follow its rate."""
        if (path := self.paths.get(key)) is not None:
            start = path.at(self.base_year)
            return path.at(years) / start if start else np.ones(len(years))
        if key.startswith("prices.grid_") and key != GRID:
            return self._real_level(GRID, years)
        return (1.0 + self.rates.get(key, 0.0)) ** (years - self.base_year)

    def at(self, key: str, years: Array) -> Array:
        if (path := self.paths.get(key)) is not None and not path.at(self.base_year):
            return (path.at(years) + self.now[key]) * self._in_dollars(key, years)
        return self.now[key] * self.level(key, years)

    def usd_per_kwh(self, carrier: Carrier, years: Array) -> Array:
        key, factor = OF_CARRIERS[carrier]
        return factor * self.at(key, years)

    def is_ever_paid(self, key: str) -> bool:
        return bool(self.now[key]) or key in self.paths


def costs_on_site(study: BaseStudy) -> dict[str, Cost]:
    """With duty, and with any path that the study gives."""
    costs = {}
    for item, cost in study.costs.items():
        if path := study.paths.get(f"costs.{item}.usd_per_unit"):
            cost = replace(cost, path=(path.years, path.values))
        costs[item] = cost if item in DUTY_PAID else cost.priced(1 + study.project.duty_share)
    return costs
