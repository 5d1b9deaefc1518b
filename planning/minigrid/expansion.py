"""What a mini-grid buys, and when, to serve a growing village at least cost.

It buys every few years, and whenever something wears out. To own a thing until the next purchase
costs what buying it now costs more than buying it then. So each purchase can be chosen alone, by a
search on the hourly rule itself, with its losses at part load and its least loads.
"""

from collections.abc import Callable, Collection, Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.optimize import minimize

from ...plants.arrays import Array
from ...plants.costs import Cost
from ...plants.engines.diesel_set import fuel_by_size
from ..economics.discounting import annuity_factor
from ..economics.minigrid import Terms
from ..sizing.statement import UNMET_USD_PER_KWH
from ..sizing.verification import MOST_UNMET
from .dispatch import FLOWS
from .village import ITEMS, Village

# Assumed: equipment is not added more often than this, but to replace what has worn out.
STAGE_YEARS = 5
PV, BATTERY, DIESEL, GASIFIER = range(len(ITEMS))
# For each kW of mean load: where searches start, mostly on sun or on engines, and their steps.
_GUESSES = np.array([[6.0, 10.0, 0.2, 0.7], [3.0, 1.5, 1.4, 1.0]])
_STEPS = np.array([3.0, 5.0, 1.0, 0.6])
# What is unmet beyond the limit counts this many times more.
_BEYOND_LIMIT = 20.0
# A hollow that costs this share more on the sampled days is not searched on all of them.
_NEAR = 0.1
_UNMET, _DIESEL_FUEL = FLOWS.index("unmet"), FLOWS.index("diesel_fuel")


@dataclass(frozen=True, eq=False)
class Life:
    """By year from the base year and by item: what is `bought`, and the `sizes` that run."""

    village: Village
    bought: Array
    sizes: Array

    @cached_property
    def figures(self) -> dict[str, Array]:
        """As the books take them, for one village."""
        totals = [self.village.totals(sizes, year) for year, sizes in enumerate(self.sizes)]
        kwh = (
            np.column_stack([totals, self.village.demand_kwh])
            * (np.arange(len(totals)) > 0)[:, None]
        )
        names = (*ITEMS, *FLOWS, "load", "drawn")
        return dict(zip(names, np.column_stack([self.bought, kwh]).T[:, None], strict=True))

    def flows(self, year: int) -> dict[str, Array]:
        return self.village.flows(self.sizes[year], year)


def supplies_of(offers: Callable[[str], bool]) -> list[tuple[str, ...]]:
    """The sets of equipment to try, out of what a study offers."""
    hybrid = tuple(filter(offers, ITEMS[:GASIFIER]))
    return [hybrid, (*hybrid, "gasifier")] if offers("gasifier") else [hybrid]


@dataclass(frozen=True, eq=False)
class SearchPrices:
    """What the search needs of the terms of one village. `flow_usd` is by year and flow.

    From the year `needed_until` on, equipment is worth only `salvage_share` of its value.
    """

    costs: tuple[Cost, ...]
    levels: Array
    flow_usd: Array
    gasifier_staff_usd: Array
    rate: float
    with_soft_costs: float
    engine_size_exponent: float
    needed_until: int
    salvage_share: float

    @classmethod
    def of(cls, terms: Terms, needed_until: int | None = None) -> "SearchPrices":
        """`needed_until` is the number of the last year before a grid takes over the supply."""
        costs, years = (
            tuple(terms.outlook.costing.costs[item] for item in ITEMS),
            terms.calendar.years,
        )
        usd, carbon_usd = terms.usd_per_kwh, terms.own_years(terms.outlook.carbon_usd_per_t)
        fuels = {"diesel_fuel": usd["diesel_usd"], "grid": usd["grid_usd"]}
        fuels["gasifier_fuel"] = usd["residue_usd"] + usd["haulage_usd"]
        flow_usd = np.zeros((len(years), len(FLOWS)))
        for flow, each in fuels.items():
            flow_usd[:, FLOWS.index(flow)] = (each + carbon_usd * terms.co2_t_per_kwh[flow])[0]
        for item, cost in zip(ITEMS, costs, strict=True):
            flow_usd[:, FLOWS.index(f"{item}_made")] = cost.variable_usd_per_mwh / 1000
        flow_usd[:, _UNMET] = UNMET_USD_PER_KWH
        return cls(
            costs,
            np.array([cost.level(years, years[0]) for cost in costs]),
            flow_usd,
            terms.staff_usd(True) - terms.staff_usd(False),
            terms.calendar.rate,
            terms.with_soft_costs,
            terms.engine_size_exponent,
            needed_until or len(years) - 1,
            terms.salvage_share if needed_until is None else 0.0,
        )

    @cached_property
    def discount(self) -> Array:
        return (1 + self.rate) ** -np.arange(len(self.flow_usd), dtype=float)

    def owning(self, item: int, now: int, later: int) -> float:
        """Of each dollar of the base year's price: buying `now`, less buying at `later`."""
        cost, needed = self.costs[item], self.needed_until
        last, worn = len(self.discount) - 1, now + cost.life_years
        end = needed if now < needed else last
        annuity = self.with_soft_costs / float(annuity_factor(self.rate, cost.life_years))

        def from_year(year: int, until: int) -> float:
            used = (annuity + cost.upkeep_share) * self.discount[year + 1 : until + 1].sum()
            return float(self.levels[item, year] * used)

        def lost(year: int) -> float:
            left = (
                annuity_factor(self.rate, max(year + cost.life_years - end, 0)) * self.discount[end]
            )
            share_lost = (1 - self.salvage_share) * (worn > end == needed) * (year < end)
            return float(self.levels[item, year] * annuity * left * share_lost)

        more = from_year(now, min(worn, end)) - from_year(later, min(worn, end))
        # Where prices rise fast it would seem to pay to buy what is not needed yet.
        return max(more + lost(now) - lost(later), from_year(now, later) / 4)


def least_cost_life(village: Village, prices: SearchPrices, supply: Collection[str]) -> Life:
    count = len(village.years)
    bought, sizes = np.zeros((count, len(ITEMS))), np.zeros((count, len(ITEMS)))
    offered, now = np.isin(ITEMS, list(supply)), 0
    lives = np.array([cost.life_years for cost in prices.costs])
    while now < count - 1:
        wears_out = np.flatnonzero((np.diff(sizes[now + 1 :], axis=0) < 0).any(axis=1)) + now + 1
        due = [*wears_out, now + lives[offered].min(), prices.needed_until, count - 1]
        later = int(
            min(year for year in (*due, (now // STAGE_YEARS + 1) * STAGE_YEARS) if year > now)
        )
        stage = _Stage(village, prices, sizes[now + 1].copy(), now, later)
        bought[now] = stage.best(offered, _GUESSES)
        for item, life in enumerate(lives.tolist()):
            sizes[now + 1 : now + 1 + life, item] += bought[now, item]
        now = later
    return Life(village, bought, sizes)


@dataclass(frozen=True, eq=False)
class _Stage:
    """The years after `now`, up to and with `later`, in which the `standing` sizes still run."""

    village: Village
    prices: SearchPrices
    standing: Array
    now: int
    later: int

    @cached_property
    def mean_kw(self) -> float:
        return float(self.village.demand_kwh[self.later].sum()) / 8760

    @cached_property
    def _owning(self) -> list[float]:
        return [self.prices.owning(item, self.now, self.later) for item in range(len(ITEMS))]

    @cached_property
    def _sample(self) -> dict[int, Array]:
        """The first, middle and last year, each with the discounted prices that it stands for."""
        years = np.arange(self.now + 1, self.later + 1)
        tried = np.unique(years[[0, len(years) // 2, -1]])
        usd = self.prices.flow_usd[years] * self.prices.discount[years, None]
        weights = [np.interp(years, tried, one) for one in np.eye(len(tried))]
        return {int(year): weight @ usd for year, weight in zip(tried, weights, strict=True)}

    def cost_usd(self, added: Array, sampled: bool) -> float:
        prices, sizes = self.prices, self.standing + added
        usd = sum(
            float(cost.capex_usd(size)) * owning
            for cost, size, owning in zip(prices.costs, added.tolist(), self._owning, strict=True)
            if size
        )
        if sizes[GASIFIER]:
            usd += (prices.gasifier_staff_usd * prices.discount)[
                self.now + 1 : self.later + 1
            ].sum()
        factor = fuel_by_size(sizes[DIESEL], prices.engine_size_exponent)
        for year, flow_usd in self._sample.items():
            kwh = self.village.totals(sizes, year, sampled)
            kwh[_DIESEL_FUEL] *= factor
            beyond_kwh = kwh[_UNMET] - MOST_UNMET * self.village.demand_kwh[year].sum()
            usd += kwh @ flow_usd + _BEYOND_LIMIT * flow_usd[_UNMET] * max(beyond_kwh, 0)
        return float(usd)

    def best(self, offered: Array, guesses: Array) -> Array:
        """A gasifier has a high price at any size, so it is tried both ways."""
        options = [
            offered & (np.arange(len(ITEMS)) != GASIFIER),
            *[offered] * int(offered[GASIFIER]),
        ]
        searched = (added for free in options for added in self._searched(free, guesses))
        found = [each for added in searched for each in self._roundings(added)]
        return min(map(self._within_limit, found), key=lambda added: self.cost_usd(added, False))

    def _searched(self, free: Array, guesses: Array) -> Iterator[Array]:
        least = np.zeros(len(ITEMS))
        least[GASIFIER] = self.prices.costs[GASIFIER].smallest_size * free[GASIFIER]

        def added(per_kw: Array) -> Array:
            sizes = least.copy()
            sizes[free] += np.abs(per_kw) * self.mean_kw
            return sizes

        def search(start: Array, step: float, sampled: bool) -> tuple[float, Array]:
            corners = start + np.vstack([0 * start, np.diag(step * _STEPS[free])])
            options = {
                "initial_simplex": corners,
                "xatol": 0.4 * step,
                "fatol": 1e-3,
                "maxfev": 200,
            }
            found = minimize(
                lambda per_kw: np.log(self.cost_usd(added(per_kw), sampled) + 1),
                start,
                method="Nelder-Mead",
                options=options,
            )
            return float(found.fun), np.abs(found.x)

        # An engine's losses at part load give the cost several hollows, so it starts in each.
        starts = (
            np.maximum(each - (self.standing + least) / self.mean_kw, 0)[free] for each in guesses
        )
        rough = sorted((search(each, 0.4, True) for each in starts), key=lambda pair: pair[0])
        is_same = (np.abs(rough[0][1] - rough[-1][1]) < 0.3 * _STEPS[free]).all()
        for _, start in rough[: 1 if is_same or rough[-1][0] > rough[0][0] + _NEAR else None]:
            yield added(search(start, 0.15, False)[1])

    def _roundings(self, added: Array) -> Iterator[Array]:
        """In sizes that are sold; and without what is hardly worth an order."""
        smallest = np.array([cost.smallest_size for cost in self.prices.costs])
        is_slight = (added < 0.04 * self.mean_kw * _STEPS) & (np.arange(len(ITEMS)) != GASIFIER)
        yield (sold := np.maximum(added, smallest) * (added > 0) * ~(is_slight & (smallest == 0)))
        if added[DIESEL] and (is_slight[DIESEL] or added[DIESEL] < smallest[DIESEL]):
            yield sold * (np.arange(len(ITEMS)) != DIESEL)

    def _within_limit(self, added: Array) -> Array:
        """With the back-up that the whole of each year needs."""
        added, village, step = added.copy(), self.village, 0.02 * self.mean_kw
        for year in range(self.later, self.now, -1):
            most_kwh = MOST_UNMET * village.demand_kwh[year].sum()
            while village.totals(self.standing + added, year)[_UNMET] > most_kwh:
                added[DIESEL] = max(added[DIESEL] + step, self.prices.costs[DIESEL].smallest_size)
                step *= 1.3
        return added
